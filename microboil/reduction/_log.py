"""From a rig's log, a row for each steady run, to a table of points."""

from collections.abc import Mapping
from typing import Any, Literal

import numpy as np
import pandas as pd

from .._assessment.quantities import MeasurementWarning
from .._core.types import STANDARD_GRAVITY, single
from .._core.warning import internal_values, warn
from .._properties.fluid import Fluid
from .._properties.states import saturation
from .._reading._report import Reasons
from .._tube import Tube
from ..friction import METHODS
from ._readings import reduce_readings
from ._runs import Runs
from ._steps import Reading, deviation, nominal

_NOT_READINGS = ("fluid", "tube", "heating", "uncertainty", "friction", "gravity")
_USED_UP = ("voltage", "current", "inlet_temperature", "outlet_pressure")  # before the last steps
_LEAST_NUSSELT = 48 / 11  # of laminar flow under an even heat flux
_DRY = 150  # K of superheat, which no wet wall reaches
_COLD = 10  # K below the fluid, which no error of calibration explains


@internal_values()  # Runs doubts each reading in a way that one faulty value cannot spoil
def reduce_log(
    fluid: str | Fluid,
    tube: Tube,
    *,
    heating: Literal["joule", "coating"],
    outer_diameter: Reading,
    conductivity: Reading,
    position: Reading,
    outer_temperature: Reading,
    mass_flow: Reading,
    inlet_pressure: Reading,
    outlet_pressure: Reading,
    inlet_temperature: Reading | None = None,
    inlet_quality: Reading | None = None,
    power: Reading | None = None,
    voltage: Reading | None = None,
    current: Reading | None = None,
    losses: Reading = 0.0,
    uncertainty: Mapping[str, Any] | None = None,
    friction: str | None = "muller_steinhagen_heck",
    gravity: float = STANDARD_GRAVITY,
) -> pd.DataFrame:
    """Reduce the steady runs of a uniformly heated round tube to points that ``assess`` takes.

    Each reading is one value, or a column with a value for each run. The local pressure is that
    of :func:`microboil.solve_tube`, with its friction and acceleration scaled to the measured
    drop. A missing or impossible reading costs the points that depend on it. A channel
    that fails in a tenth of the runs is doubted in the others, and one whose readings are mostly
    impossible is left out from its first such reading on.

    Parameters
    ----------
    fluid, heating, outer_diameter, conductivity, mass_flow, losses
        As in :func:`reduce_readings`.
    tube
        From the inlet's pressure tap to the outlet's, with its heated length.
    position
        Of each thermocouple, in m from the start of heating.
    outer_temperature
        K, with a row for each run and a column for each thermocouple.
    inlet_pressure, outlet_pressure
        Absolute, Pa.
    inlet_temperature, inlet_quality
        The temperature of a liquid in K, or the quality of a two-phase inlet. Given both, a run
        takes its quality unless that is NaN. :func:`bulk_state` gives that after a preheater.
    power, voltage, current
        The power in W, or else the voltage in V and the current in A.
    uncertainty
        Standard uncertainties by the names above, and of ``diameter`` and ``heated_length``: in
        SI, or as text such as ``"0.5 %"``, which is a share of the value in SI (of kelvin, for a
        temperature). They add to any that a reading carries itself.
    friction
        The method of saturated friction that shapes the pressure, or None for a straight line.
        The shape's uncertainty is its distance from those of other methods, or of a parabola.
    gravity
        m/s².

    Returns
    -------
    pandas.DataFrame
        A row for each run and thermocouple: ``run``, ``thermocouple``, ``position``, the columns
        of :func:`microboil.assess`, ``wall_temperature`` and ``bulk_temperature``, all in SI. Each
        result has its standard uncertainty beside it, as in ``htc_uncertainty``. ``drop_ratio``
        is the measured over the computed drop, and NaN where a straight line was used.
        ``attrs["rejected"]`` maps each (run, thermocouple) that was left out to the reason.

    Warns
    -----
    MeasurementWarning
        If points were left out, or a run's inlet or pressure is in doubt.
    """
    given = {name: value for name, value in locals().items() if name not in _NOT_READINGS}
    given = {name: value for name, value in given.items() if value is not None}
    if not isinstance(tube, Tube) or not np.isclose(tube.heated_perimeter, np.pi * tube.diameter):
        raise ValueError(f"tube must be a round microboil.Tube, not {tube!r}")
    if given.keys() & {"power", "voltage", "current"} not in ({"power"}, {"voltage", "current"}):
        raise ValueError("give either power (W), or both voltage (V) and current (A)")
    if inlet_temperature is None and inlet_quality is None:
        raise ValueError("give inlet_temperature (K), or inlet_quality for a two-phase inlet")
    if friction is not None:
        METHODS[friction]  # refuses an unknown name
    start, end = tube.heated_span
    given |= {"diameter": tube.diameter, "heated_length": end - start}
    log = Runs(fluid, given, uncertainty or {})
    si = log.si
    z = start + nominal(si["position"])
    g = single("gravity", gravity, "m/s²", at_least=0)
    si["pressure"], ratio = log.pressures(tube, z, friction, g)
    log.require_points()

    steps = {name: value for name, value in si.items() if name not in _USED_UP}
    results = vars(reduce_readings(fluid, heating=heating, **steps)) | {"pressure": si["pressure"]}
    log.reject(nominal(results["quality"]) > 1, "the quality is above 1")
    log.reject(np.isnan(nominal(results["htc"])), "the wall is no hotter than the fluid")
    least = _LEAST_NUSSELT * saturation(fluid, pressure=nominal(si["pressure"])).k_v / tube.diameter
    too_hot = nominal(results["htc"]) < least
    log.reject(too_hot, "the wall is too hot even for vapour alone")
    excess = nominal(results["wall_temperature"] - results["bulk_temperature"])
    log.note(excess > _DRY, f"a wall is over {_DRY} K above the fluid: it is dry, or misread")
    log.judge_channels(too_hot | (excess < -_COLD))
    log.require_points()

    columns: dict[str, Any] = {
        "run": np.array(log.runs.to_flat_index())[:, None],
        "thermocouple": np.array(log.sensors),
    }
    columns |= {"position": z - start, "fluid": np.array(fluid, object), "diameter": tube.diameter}
    for name, value in results.items():
        columns |= {name: nominal(value), f"{name}_uncertainty": deviation(value)}
    columns |= {"heated_length": end - start, "inclination": tube.inclination, "gravity": g}
    columns |= {"drop_ratio": ratio} | ({"roughness": tube.roughness} if tube.roughness else {})
    kept = {
        name: np.broadcast_to(value, log.kept.shape)[log.kept] for name, value in columns.items()
    }
    points = pd.DataFrame(kept).infer_objects()
    points.attrs["rejected"] = Reasons(log.reasons)
    for note in log.notes():
        warn(note, MeasurementWarning)
    return points
