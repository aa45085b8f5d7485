"""Each step of the reduction, on numbers with or without uncertainties."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from uncertainties import UFloat, unumpy

from .._core.labels import paired
from .._core.slips import Setting
from .._core.types import Array, checked, either
from .._core.units import has_units, in_si
from .._core.warning import internal_values
from .._properties.fluid import Fluid, setting_of
from .._properties.states import liquid, saturation

# A number or an array, with or without uncertainties. That library has no type annotations.
Reading: TypeAlias = Any


def is_uncertain(value: Reading) -> bool:
    array = np.asarray(value)
    return array.dtype == object and any(isinstance(item, UFloat) for item in array.flat)


def nominal(value: Reading) -> Array:
    return unumpy.nominal_values(value) if np.asarray(value).dtype == object else value


def deviation(value: Any) -> Any:
    """The standard uncertainties, NaN for a missing value."""
    with np.errstate(invalid="ignore"):
        return unumpy.std_devs(value)


def reading(name: str, value: Reading, unit: str = "", **limits: Any) -> Reading:
    """In SI, with the nominal value checked, and the uncertainty kept if there is one."""
    si = in_si(name, value, unit)
    if not is_uncertain(si):
        return checked(name, value, unit, **limits)[()]
    with internal_values(when=has_units(value)):
        checked(name, nominal(si), unit, **limits)
    return np.asarray(si)[()] if np.ndim(si) else si


def _losses(losses: Reading) -> Reading:
    return reading("losses", losses, below=1, hint="Give a fraction of the power, not per cent.")


@internal_values()
def _linearised(function: Callable[..., Array], *inputs: tuple[Reading, float]) -> Reading:
    """Carry uncertainties through a function of plain arrays, given each input and its step."""
    plain = [nominal(value) for value, _ in inputs]
    centre = result = function(*plain)
    for i, (value, step) in enumerate(inputs):
        if is_uncertain(value):
            moved = function(*plain[:i], plain[i] + step, *plain[i + 1 :])
            result = result + (value - plain[i]) * ((moved - centre) / step)
    return result


@paired
def tube_mass_flux(mass_flow: Reading, diameter: Reading) -> Reading:
    """Mass flux in kg/(m² s), from the mass flow in kg/s and the inner diameter in m."""
    section = np.pi / 4 * reading("diameter", diameter, "m", above=0) ** 2
    return (
        reading("mass_flow", mass_flow, "kg/s", setting=Setting(bore=diameter), above=0) / section
    )


@paired
def loss_fraction(power: Reading, mass_flow: Reading, enthalpy_rise: Reading) -> Reading:
    """Share of the power that does not reach the fluid, from a test with liquid alone.

    The power is in W, the mass flow in kg/s, and the enthalpy rise from inlet to outlet in J/kg.
    """
    mass_flow = reading("mass_flow", mass_flow, "kg/s", above=0)
    absorbed = mass_flow * reading("enthalpy_rise", enthalpy_rise, "J/kg")
    return 1 - absorbed / reading("power", power, "W", above=0)


@paired
def wall_heat_flux(
    power: Reading, diameter: Reading, heated_length: Reading, losses: Reading = 0.0
) -> Reading:
    """Heat flux at the inner wall in W/m², from the power in W less the fraction ``losses``."""
    perimeter = np.pi * reading("diameter", diameter, "m", above=0)
    length = reading("heated_length", heated_length, "m", setting=Setting(bore=diameter), above=0)
    return reading("power", power, "W", at_least=0) * (1 - _losses(losses)) / (perimeter * length)


def _wall(
    heat_flux: Reading, diameter: Reading, outer_diameter: Reading, conductivity: Reading
) -> tuple[Reading, Reading, Reading]:
    """The temperature scale q D / 2k of a wall, its ratio of diameters, and the log of that."""
    diameter = reading("diameter", diameter, "m", above=0)
    ratio = reading("outer_diameter", outer_diameter, "m", above=0) / diameter
    checked("outer_diameter / diameter", nominal(ratio), above=1)
    conductivity = reading("conductivity", conductivity, "W/(m K)", above=0)
    scale = reading("heat_flux", heat_flux, "W/m²", at_least=0) * diameter / (2 * conductivity)
    return scale, ratio, unumpy.log(ratio)[()] if is_uncertain(ratio) else np.log(ratio)


@paired
def joule_wall_temperature(
    outer_temperature: Reading,
    heat_flux: Reading,
    diameter: Reading,
    outer_diameter: Reading,
    conductivity: Reading,
    losses: Reading = 0.0,
) -> Reading:
    """Inner wall temperature of a metal tube that carries the heating current, K.

    Heat is released evenly through the wall. The fraction ``losses`` leaves by the outer face,
    and the rest is ``heat_flux`` at the inner face. Units are as in :func:`reduce_readings`.
    """
    scale, ratio, log = _wall(heat_flux, diameter, outer_diameter, conductivity)
    drop = scale * (log - (0.5 - log / (ratio**2 - 1)) / (1 - _losses(losses)))
    return reading("outer_temperature", outer_temperature, "K", above=0) - drop


@paired
def coated_wall_temperature(
    outer_temperature: Reading,
    heat_flux: Reading,
    diameter: Reading,
    outer_diameter: Reading,
    conductivity: Reading,
) -> Reading:
    """Inner wall temperature of a tube heated by a film on its outer face, K.

    All of ``heat_flux`` crosses the whole wall, and the losses never enter it. Units are as in
    :func:`reduce_readings`.
    """
    scale, _, log = _wall(heat_flux, diameter, outer_diameter, conductivity)
    return reading("outer_temperature", outer_temperature, "K", above=0) - scale * log


@paired
def bulk_state(
    fluid: str | Fluid,
    inlet_temperature: Reading | None,
    pressure: Reading,
    enthalpy_rise: Reading,
    inlet_pressure: Reading | None = None,
    *,
    inlet_quality: Reading | None = None,
) -> tuple[Reading, Reading]:
    """Bulk temperature in K and equilibrium quality, from the state at the inlet.

    The temperature is that of the liquid while the quality is negative, that of saturation
    from 0 to 1 (with a blend's glide), and NaN beyond. ``enthalpy_rise`` is in J/kg since the
    inlet, 4 q z / (G D). ``pressure`` is the local one in Pa, and also that of the inlet unless
    another is given. For a two-phase inlet, give ``inlet_quality``, and None for the temperature.
    """
    either(inlet_temperature, inlet_quality, "inlet_temperature (K) or inlet_quality")
    setting = setting_of(fluid)
    first = local = reading("pressure", pressure, "Pa", setting=setting, above=0)
    if inlet_pressure is not None:
        first = reading("inlet_pressure", inlet_pressure, "Pa", setting=setting, above=0)

    def mixture(p: Array, x: Array) -> Array:
        sat = saturation(fluid, pressure=p)
        return sat.enthalpy_l + x * sat.h_lv

    if inlet_quality is None:  # the steps lead away from saturation, so that a liquid stays one
        enthalpy = _linearised(
            lambda p, T: liquid(fluid, pressure=p, temperature=T).enthalpy,
            (first, 10.0),
            (reading("inlet_temperature", inlet_temperature, "K", setting=setting, above=0), -0.01),
        )
    else:
        entering = reading("inlet_quality", inlet_quality, at_most=1)
        enthalpy = _linearised(mixture, (first, 10.0), (entering, 0.01))
    enthalpy = enthalpy + reading("enthalpy_rise", enthalpy_rise, "J/kg", setting=setting)

    def quality(p: Array, i: Array) -> Array:
        sat = saturation(fluid, pressure=p)
        return (i - sat.enthalpy_l) / sat.h_lv

    def temperature(p: Array, i: Array) -> Array:
        x = quality(p, i)
        p, i = np.broadcast_arrays(p, i)
        result = np.where(x <= 1, saturation(fluid, pressure=p).temperature_at(x), np.nan)
        if (cold := x < 0).any():
            result[cold] = liquid(fluid, pressure=p[cold], enthalpy=i[cold]).temperature
        return result[()]

    state = (local, 10.0), (enthalpy, -10.0)
    return _linearised(temperature, *state), _linearised(quality, *state)


@paired
def heat_transfer_coefficient(
    heat_flux: Reading, wall_temperature: Reading, bulk_temperature: Reading
) -> Reading:
    """q / (T_w − T_b) in W/(m² K); NaN where the wall is not hotter than the fluid."""
    setting = Setting(bulk_temperature=bulk_temperature)
    wall = reading("wall_temperature", wall_temperature, "K", setting=setting, above=0)
    difference = wall - reading("bulk_temperature", bulk_temperature, "K", above=0)
    difference = np.where(nominal(difference) > 0, difference, np.nan)[()]
    return reading("heat_flux", heat_flux, "W/m²", at_least=0) / difference
