"""All the steps at once, on readings that broadcast."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from .._assessment.quantities import QUANTITIES, MeasurementWarning
from .._core.labels import paired
from .._core.types import Mask, checked, one_of
from .._core.units import SI
from .._core.warning import internal_values, warn
from .._properties.fluid import Fluid, as_fluid, line_of, setting_of
from .._properties.states import saturation
from ._steps import (
    Reading,
    bulk_state,
    coated_wall_temperature,
    heat_transfer_coefficient,
    joule_wall_temperature,
    nominal,
    reading,
    tube_mass_flux,
    wall_heat_flux,
)

_ROUNDING = 1e-3  # K; a liquid this little above saturation is saturated


def impossible(fluid: str | Fluid, si: Mapping[str, Reading]) -> Iterator[tuple[str, str, Mask]]:
    """For each reading that a faulty sensor can spoil: its name, the fault, and where."""
    fluid = as_fluid(fluid)
    values = {name: np.asarray(nominal(value)) for name, value in si.items()}
    lowest, highest = line_of(fluid).pressure_limits
    boiling = lowest, highest, f"outside {lowest:.4g} to {highest:.4g} Pa, where {fluid.name} boils"
    hottest = QUANTITIES["wall_temperature"].limits[1]
    for name, (low, high, why) in {
        "mass_flow": (np.finfo(float).tiny, np.inf, "not a positive number"),
        "power": (0, np.inf, "negative or infinite"),
        **dict.fromkeys(("pressure", "inlet_pressure", "outlet_pressure"), boiling),
        "outer_temperature": (1, hottest, f"outside 1 to {hottest:g} K"),
        "inlet_temperature": (line_of(fluid).temperature_limits[0], hottest, "that of no liquid"),
        "losses": (-1, 1, "not a fraction of the power"),
        "inlet_quality": (-1, 1 + 1e-12, "outside −1 to 1"),
    }.items():
        if name in values:
            bad = (values[name] < low) | (values[name] >= high)
            values[name] = np.where(bad, np.nan, values[name])
            yield name, why, bad
    if "inlet_temperature" in values:
        sat = saturation(fluid, pressure=values.get("inlet_pressure", values.get("pressure")))
        why = "above saturation, so that the inlet's quality is unknown (give inlet_quality)"
        yield "inlet_temperature", why, values["inlet_temperature"] > sat.temperature + _ROUNDING


@dataclass(frozen=True)
class Reduced:
    """The result of :func:`reduce_readings`. Each value has the shape of its own inputs.

    Attributes
    ----------
    mass_flux, heat_flux
        kg/(m² s), and W/m² at the inner wall.
    wall_temperature, bulk_temperature
        Of the inner wall and of the fluid, K.
    quality
        Equilibrium quality, negative in subcooled flow.
    htc
        Heat transfer coefficient, W/(m² K).
    """

    __module__ = "microboil.reduction"

    mass_flux: Reading
    heat_flux: Reading
    wall_temperature: Reading
    bulk_temperature: Reading
    quality: Reading
    htc: Reading


@paired
def reduce_readings(
    fluid: str | Fluid,
    *,
    heating: Literal["joule", "coating"],
    diameter: Reading,
    outer_diameter: Reading,
    heated_length: Reading,
    conductivity: Reading,
    position: Reading,
    power: Reading,
    mass_flow: Reading,
    inlet_temperature: Reading | None = None,
    inlet_quality: Reading | None = None,
    outer_temperature: Reading,
    pressure: Reading,
    inlet_pressure: Reading | None = None,
    losses: Reading = 0.0,
) -> Reduced:
    """Reduce the readings of a uniformly heated tube. All arguments broadcast.

    Parameters
    ----------
    fluid
        Its name, or a :class:`microboil.Fluid`.
    heating
        ``"joule"`` if the wall carries the current, ``"coating"`` if a film on it does.
    diameter, outer_diameter, heated_length
        In metres.
    conductivity
        Of the wall, W/(m K).
    position
        Of the thermocouple, in m from the start of heating, at most ``heated_length``.
    power
        Electrical, W.
    mass_flow
        kg/s.
    inlet_temperature, outer_temperature
        Of the liquid at the inlet and of the outer wall at ``position``, K.
    inlet_quality
        In place of ``inlet_temperature``, for a two-phase inlet.
    pressure, inlet_pressure
        At ``position`` and at the inlet, Pa; equal if the second is not given.
    losses
        Fraction of the power that does not reach the fluid; see :func:`loss_fraction`.

    Warns
    -----
    MeasurementWarning
        If some values of a reading are impossible. Their own results are NaN.
    """
    given = {name: value for name, value in locals().items() if name not in ("fluid", "heating")}
    one_of("heating", heating, ("joule", "coating"))
    optional = ("inlet_temperature", "inlet_quality", "inlet_pressure")
    setting = setting_of(fluid, diameter, inlet_temperature)
    si = {
        name: reading(name, value, SI.get(name, ""), setting=setting, finite=False)
        for name, value in given.items()
        if value is not None or name not in optional
    }
    return _reduced(fluid, heating, si)


@internal_values()
def _reduced(fluid: str | Fluid, heating: str, si: dict[str, Reading]) -> Reduced:
    for name, why, bad in impossible(fluid, si):
        if bad.any() and not bad.all():  # one that is wrong throughout is refused below
            si[name] = np.where(bad, np.nan, si[name])
            first = tuple(np.argwhere(bad)[0].tolist())
            warn(
                f"{name} is {why}, in {bad.sum():,} of {bad.size:,} values (the first at {first})."
                " Their results are NaN.",
                MeasurementWarning,
            )

    mass_flux = tube_mass_flux(si["mass_flow"], si["diameter"])
    heat_flux = wall_heat_flux(si["power"], si["diameter"], si["heated_length"], si["losses"])
    sizes = si["diameter"], si["outer_diameter"]
    wall = si["outer_temperature"], heat_flux, *sizes, si["conductivity"]
    if heating == "joule":
        wall_temperature = joule_wall_temperature(*wall, si["losses"])
    else:
        wall_temperature = coated_wall_temperature(*wall)

    distance = reading("position", si["position"], "m", at_least=0)
    share, hint = nominal(distance / si["heated_length"]), "It counts from the start of heating."
    checked("position / heated_length", share, at_most=1 + 1e-9, hint=hint)
    bulk_temperature, quality = bulk_state(
        fluid,
        si.get("inlet_temperature"),
        si["pressure"],
        4 * heat_flux * distance / (mass_flux * si["diameter"]),
        si.get("inlet_pressure"),
        inlet_quality=si.get("inlet_quality"),
    )
    htc = heat_transfer_coefficient(heat_flux, wall_temperature, bulk_temperature)
    return Reduced(mass_flux, heat_flux, wall_temperature, bulk_temperature, quality, htc)
