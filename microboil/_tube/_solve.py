"""The entry point: check the arguments, set up the case, solve it."""

import math
from contextlib import suppress
from dataclasses import replace

from .._core.types import STANDARD_GRAVITY, either, single
from .._core.warning import internal_values, silenced, warn
from .._properties.fluid import Fluid, PropertyWarning, as_fluid, line_of, setting_of
from ._case import Case
from ._cautions import crisis_sentence
from ._crisis import CrisisWarning
from ._geometry import Tube
from ._grid import make_grid
from ._heating import HeatFlux
from ._iterate import TubeError, from_inlet, from_outlet
from ._methods import Choice, choose
from ._profile import Profile, make_profile
from ._sweep import Sweep


def _pressure(fluid: Fluid, inlet: float | None, outlet: float | None) -> float:
    """The one pressure that is given."""
    either(inlet, outlet, "inlet_pressure or outlet_pressure (Pa)")
    name, value = ("inlet_pressure", inlet) if outlet is None else ("outlet_pressure", outlet)
    lowest, highest = line_of(fluid).pressure_limits
    hint = f"That is the range of the saturation line of {fluid.name}."
    return single(name, value, "Pa", setting_of(fluid), above=lowest, below=highest, hint=hint)


@silenced(PropertyWarning)
def _solved(case: Case, outlet_given: bool) -> Sweep:
    """A trial pressure may lie beyond a property's data. A gap that remains is an error."""
    return from_outlet(case, case.inlet_pressure) if outlet_given else from_inlet(case)


@internal_values()
def _profile(case: Case, outlet_given: bool) -> Profile:
    pressure, on_earth = case.inlet_pressure, None
    if not outlet_given:
        case.check_inlet(pressure)
    sweep = _solved(case, outlet_given)
    if outlet_given:
        pressure += sweep.total_drop[-1]
        sweep.case.check_inlet(pressure)
    if case.gravity < STANDARD_GRAVITY and case.tube.inclination:
        with suppress(TubeError):  # on the ground, its weight may stop the flow
            on_earth = _solved(replace(case, gravity=STANDARD_GRAVITY), outlet_given)
    return make_profile(sweep, pressure, on_earth)


def solve_tube(
    tube: Tube,
    fluid: str | Fluid,
    *,
    inlet_pressure: float | None = None,
    outlet_pressure: float | None = None,
    inlet_temperature: float | None = None,
    inlet_quality: float | None = None,
    mass_flux: float,
    heat_flux: HeatFlux = 0.0,
    gravity: float = STANDARD_GRAVITY,
    subcooled_friction: Choice = "chisholm",
    saturated_friction: Choice = "lockhart_martinelli",
    heat_transfer: Choice = "liu_winterton",
    void_fraction: Choice | None = None,
    critical_heat_flux: str | None = None,
    quality_profile: str = "delhaye",
    prandtl_power: float = 0.95,
    cells: int = 200,
) -> Profile:
    """Follow a steady flow through a tube: liquid, subcooled boiling and saturated boiling.

    Enthalpy follows from the heat put in (kinetic and potential energy are neglected), and
    pressure from friction, acceleration and gravity, all with local properties. The defaults for
    friction, void and quality are the choices of Gugliermetti's thesis: for design, pass those of
    :func:`recommend`. Wherever the wall is too cold to boil, the flow is at equilibrium: vapour in
    a subcooled bulk condenses at once.

    In place of a name, each method for friction, heat transfer and void may be a :class:`Fit` or
    your own function of a :class:`Flow` of arrays. It must have a value at a quality near zero.

    Read ``chf_ratio`` and ``cautions`` of the result first. The methods for the critical heat
    flux know only evenly heated tubes, so each heated point is judged as the outlet of one that
    has taken up the same heat:

    - Its flux is the larger of the local one and the mean so far, weighted by heat. Neither a
      faint lead-in nor a gap can then hide a hotspot, and a weaker tail gets no relief.
    - A hotspot gets no credit for being shorter than five diameters, nor the whole heated length
      for being shorter than 1.3, where the methods' data end.
    - Vapour that enters counts as made upstream, at that flux.
    - No point is nearer to the crisis than a later one with as much flux.
    - The critical heat flux is at most that which would evaporate all the liquid.

    For even heating and a liquid inlet this is the plain method within those bounds, at the
    pressure where heating ends. No measurement here tests it for uneven heating.

    Parameters
    ----------
    tube
        The geometry.
    fluid
        A name such as ``"FC-72"``, or a :class:`Fluid`.
    inlet_pressure, outlet_pressure
        One of the two, Pa.
    inlet_temperature, inlet_quality
        One of the two: the temperature of a liquid in K, or an equilibrium quality below 1
        (negative for a subcooled liquid) at the inlet's own pressure.
    mass_flux
        kg/(m² s): the mass flow over ``tube.area``.
    heat_flux
        W/m² on the heated wall, zero or more. With z in metres from the tube's inlet, it is:

        - a number, for the whole heated length;
        - ``(starts, ends, values)``: modules, each at its own flux, with no heat between them;
        - ``(edges, values)``, with one more edge than values: steps;
        - ``(positions, values)``, as many of each: straight lines between points that span the
          heated length. A position given twice makes a step;
        - a list or array of rows, each ``(position, value)`` or ``(start, end, value)``;
        - a DataFrame with the columns ``start``, ``end`` and ``heat_flux``, or ``z`` and
          ``heat_flux``. A dictionary or a Series of values by position gives straight lines;
        - a function of z, which may have steps. It is sampled at 4096 intervals of the heated
          length, and a feature narrower than one of them can be missed.
    gravity
        m/s². It acts on the weight of the fluid and the drift of the vapour. The methods were
        fitted on the ground, so they are given the Earth's gravity, as is your own function for
        heat transfer or friction. Under less gravity, a sloping tube is also solved on the ground,
        and keeps the lower ratio to the critical heat flux. A serious caution says if gravity is
        likely to matter in ways that the methods do not know.
    subcooled_friction
        A name from ``friction.METHODS``, used with the actual quality, or from
        ``subcooled_friction.METHODS``. The latter include the acceleration of their region,
        which is then reported as friction.
    saturated_friction
        A name from ``friction.METHODS``, used with the actual quality. Xu and Fang's grows without
        limit as that nears zero, so below 0.01 it is joined to the liquid's by a straight line.
    heat_transfer
        A name from ``heat_transfer.METHODS``. The saturated wall is NaN where it is undefined. The
        subcooled wall runs from the liquid's into this method's, by
        :func:`~microboil.subcooled.joined_wall_temperature`; into Liu and Winterton's if this one
        has no value at saturation. A method's drop where a level flow stratifies is spread over
        Froude numbers up to twice its threshold. ``"three_zone"``, ``"mikielewicz"`` and
        ``"lee_mudawar"`` change severalfold below a quality of 0.01, and keep their value there.
    void_fraction
        A name from ``void_fraction.METHODS``. The default is ``"drift_flux"``.
    critical_heat_flux
        A name from ``critical_heat_flux.METHODS``. The default is ``"shah"``, or ``"katto_ohno"``
        for a fluid without the properties that it needs. Shah's is taken without its jumps, as
        :func:`~microboil.critical_heat_flux.shah_bridged`.
    quality_profile
        The actual quality: ``"delhaye"`` (with :func:`subcooled.delhaye_factor
        <microboil.subcooled.delhaye_factor>`), ``"levy"``, or ``"equilibrium"`` for no vapour
        before saturation.
    prandtl_power
        In the superheat at the onset of boiling. Frost and Dzakowic's own value is 1.
    cells
        About how many cells the tube is divided into.

    Returns
    -------
    Profile
        The ratio to the critical heat flux, cautions, the pressure drop and its parts, the region
        boundaries, and a table of the nodes.

    Raises
    ------
    TubeError
        A ValueError with the position where the liquid runs out, the pressure collapses, or a
        property or a method has no value. It also says how near a boiling crisis is.

    Warns
    -----
    CrisisWarning
        If the heat flux reaches the critical one.

    Examples
    --------
    >>> tube = Tube(diameter=1.016e-3, length=0.1, heated_length=0.06)
    >>> profile = solve_tube(tube, "FC-72", inlet_pressure=3.09e5, inlet_temperature=359.15,
    ...                      mass_flux=1126, heat_flux=1.2e5)
    >>> profile.chf_ratio > 1 and profile.z_onb < profile.z_saturation
    True
    """
    if not isinstance(tube, Tube):
        raise ValueError(f"tube must be a microboil.Tube, not {tube!r}")
    fluid = as_fluid(fluid)
    pressure = _pressure(fluid, inlet_pressure, outlet_pressure)
    either(inlet_temperature, inlet_quality, "inlet_temperature (K) or inlet_quality")
    temperature = quality = None
    if inlet_temperature is None:
        quality = single("inlet_quality", inlet_quality, below=1)
    else:
        coldest, hottest = line_of(fluid).temperature_limits
        hint = f"That is where {fluid.name} can be liquid."
        temperature = single(
            "inlet_temperature",
            inlet_temperature,
            "K",
            setting_of(fluid),
            at_least=coldest,
            at_most=hottest,
            hint=hint,
        )
    gravity = single("gravity", gravity, "m/s²", at_least=0)
    if not single("cells", cells, at_least=2, at_most=1e6).is_integer():
        raise ValueError(f"cells must be a whole number, not {cells!r}")
    crisis_methods = ("shah", "katto_ohno") if critical_heat_flux is None else (critical_heat_flux,)
    choices = {
        "subcooled_friction": subcooled_friction,
        "saturated_friction": saturated_friction,
        "heat_transfer": heat_transfer,
        "void_fraction": "drift_flux" if void_fraction is None else void_fraction,
        "quality_profile": quality_profile,
        "critical_heat_flux": crisis_methods[0],
    }
    case = Case(
        tube=tube,
        fluid=fluid,
        mass_flux=single("mass_flux", mass_flux, "kg/(m² s)", above=0),
        grid=make_grid(tube, heat_flux, int(cells), setting_of(fluid)),
        inlet_pressure=pressure,
        inlet_temperature=temperature,
        inlet_quality=quality,
        gravity=gravity,
        prandtl_power=single("prandtl_power", prandtl_power, at_least=0),
        methods=choose(choices),
        crisis_methods=crisis_methods,
    )
    profile = _profile(case, outlet_given=outlet_pressure is not None)
    if not math.isnan(profile.z_crisis):
        warn(crisis_sentence(profile), CrisisWarning)
    return profile
