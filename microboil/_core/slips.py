"""Warnings for values that are possible, but far more likely to be in the wrong unit.

Only what the user passed is doubted, never a value under the mark of ``internal_values``.
"""

import math
import re
from collections.abc import Callable
from functools import cache
from math import inf
from typing import Any, NamedTuple, Protocol

import numpy as np

from .units import in_si
from .warning import warn

_VACUUM = 500.0  # Pa; below the triple point of water
_COLD, _CHILLED = 230.0, 250.0  # K
_WIDEST = 0.2  # m
_GAP = 300.0  # a ratio that no two neighbours among a set of pressures or diameters have


class UnitWarning(UserWarning):
    """A value is far more likely a slip of units than meant. A pint quantity is never doubted."""

    __module__ = "microboil"


class SaturationLine(Protocol):
    """What modules other than the properties may ask about the states at which a fluid boils."""

    is_given: bool  # through the user's points; a library's excludes its upper limits
    critical_pressure: float
    temperature_limits: tuple[float, float]
    pressure_limits: tuple[float, float]

    def pressure(self, temperature: Any) -> Any: ...


class Setting(NamedTuple):
    """What else a call says, by which a value is judged. Numbers may be as the user gave them."""

    line: SaturationLine | None = None
    bore: Any = None
    bulk_temperature: Any = None
    is_new_fluid: bool = False  # one that the user is describing, and that has no line yet


NO_SETTING = Setting()


class Usual(NamedTuple):
    """Values from ``low`` to below ``high`` pass. ``units`` has the factor to SI of each suspect.

    ``confirm`` takes a value outside that range, and says if its setting leaves it odd.
    With ``strays``, a few values that lie far from the rest of an array are doubted too.
    ``in_file`` is the range for the median of a file's column whose unit or decimal mark is in
    doubt. It can be narrower, since people seldom write a file in SI.
    """

    low: float
    high: float
    typical: float
    units: dict[str, float]
    confirm: Callable[[float, Setting], bool] = lambda value, setting: True
    strays: bool = False
    in_file: tuple[float, float] = (0, inf)


def _median(value: Any, unit: str) -> float:
    """The median of an argument in SI, or NaN if it has none."""
    try:
        values = np.ravel(in_si("", value, unit))
        numbers = np.array([getattr(v, "nominal_value", v) for v in values], dtype=float)
    except (TypeError, ValueError):  # its own check will say what is wrong with it
        return math.nan
    numbers = numbers[~np.isnan(numbers)]
    return float(np.median(numbers)) if numbers.size else math.nan


def _odd_pressure(pressure: float, setting: Setting) -> bool:
    """A near vacuum, or a refrigerant far colder than it is used: water at 1 kPa is neither."""
    if (line := setting.line) is None or line.is_given:
        return pressure < _VACUUM
    cold = (
        line.temperature_limits[0] < _CHILLED and not line.pressure(np.array(_CHILLED)) < pressure
    )
    return pressure < _VACUUM or (cold and 1e3 * pressure < line.critical_pressure)


def _odd_temperature(temperature: float, setting: Setting) -> bool:
    """The fluid would be frozen, or boil only in a near vacuum.

    One that the user is describing is doubted too, since the libraries have the usual cryogens.
    """
    if (line := setting.line) is None:
        return temperature > 5 and setting.is_new_fluid
    coldest, hottest = line.temperature_limits
    if line.is_given:
        return temperature < coldest - 100
    frozen = temperature < coldest or line.pressure(np.array(temperature)) < _VACUUM
    return bool(frozen and hottest > _COLD)


def _odd_wall(temperature: float, setting: Setting) -> bool:
    """A heated wall is not far colder than the fluid."""
    if temperature < _median(setting.bulk_temperature, "K") - 100:
        return True
    return temperature < _COLD and _odd_temperature(temperature, setting)


def _odd_heat_flux(_: float, setting: Setting) -> bool:
    """Helium, hydrogen and neon do boil at a few W/m²."""
    return setting.line is None or setting.line.temperature_limits[1] > 50


def _odd_length(length: float, setting: Setting) -> bool:
    bore = _median(setting.bore, "m")
    return bore >= _WIDEST or length > 15e3 * bore or (math.isnan(bore) and length >= 50)


def _odd_roughness(roughness: float, setting: Setting) -> bool:
    """Moody's chart ends at a twentieth of the bore."""
    bore = _median(setting.bore, "m")
    return roughness > bore / 20 or bore >= _WIDEST or (math.isnan(bore) and roughness >= 1e-3)


def _odd_mass_flow(mass_flow: float, setting: Setting) -> bool:
    bore = _median(setting.bore, "m")
    return mass_flow > 3e4 * math.pi / 4 * bore**2 or (math.isnan(bore) and mass_flow >= 0.5)


_SMALL = {"mm": 1e-3, "µm": 1e-6}
_PRESSURES = {"bar": 1e5, "kPa": 1e3, "MPa": 1e6}
_MASS_FLUXES = {"kg/(m² h)": 1 / 3600, "g/s, as a flow": 1e3, "kg/s, as a flow": 1e6}
_FLUXES = {"kW/m²": 1e3, "W/cm²": 1e4}
_VISCOSITIES = {"mPa s": 1e-3, "µPa s": 1e-6}
# By the argument's unit, and a pattern for the end of its name.
_USUAL = {
    ("m", "diameter|width|depth|height"): Usual(
        0, _WIDEST, 1e-3, _SMALL, strays=True, in_file=(0, 0.075)
    ),
    ("m", "length|position|start"): Usual(0, 3, 0.1, {"mm": 1e-3}, _odd_length),
    ("m", "perimeter"): Usual(0, math.pi * _WIDEST, 3e-3, _SMALL),
    ("m", "roughness"): Usual(0, 3e-4, 2e-6, _SMALL, _odd_roughness),
    ("m", "film|pixel_size"): Usual(0, 2e-3, 2e-6, _SMALL),
    ("m²", "area"): Usual(0, _WIDEST**2, 1e-6, {"mm²": 1e-6, "µm²": 1e-12}),
    ("kg/(m² s)", "mass_flux"): Usual(1, 2e5, 400, _MASS_FLUXES, in_file=(8, inf)),
    ("kg/s", "mass_flow"): Usual(0, 1e-3, 1e-3, {"g/s": 1e-3}, _odd_mass_flow),
    ("W/m²", "flux|mean"): Usual(500, inf, 5e4, _FLUXES, _odd_heat_flux, in_file=(1e3, inf)),
    ("W/(m² K)", "htc"): Usual(20, inf, 5e3, {"kW/(m² K)": 1e3}, in_file=(100, inf)),
    ("Pa/m", "gradient"): Usual(0, inf, 1e4, {}, in_file=(200, inf)),
    ("m/s²", "gravity"): Usual(0, inf, 9.8, {}, in_file=(2.5, inf)),
    ("", "quality|dryout"): Usual(0, 3, 0.3, {"per cent": 0.01}),
    ("rad", "contact_angle"): Usual(0, 3.2, 1, {"degrees": math.pi / 180}),
    ("Pa", "critical_pressure"): Usual(1e5, inf, 4e6, _PRESSURES),
    ("Pa", "pressures?"): Usual(
        5e3, inf, 5e5, _PRESSURES, _odd_pressure, strays=True, in_file=(6e3, inf)
    ),
    ("K", "(outer|wall)_temperature"): Usual(450, inf, 300, {"°C": 1}, _odd_wall),
    ("K", "temperatures?"): Usual(_COLD, inf, 300, {"°C": 1}, _odd_temperature),
    ("N/m", "sigma"): Usual(0, 0.7, 0.01, {"mN/m": 1e-3}),
    ("J/kg", "h_lv"): Usual(3e3, inf, 2e5, {"kJ/kg": 1e3}),
    ("J/kg", "enthalpy|enthalpy_rise"): Usual(500, inf, 5e4, {"kJ/kg": 1e3}, _odd_heat_flux),
    ("J/(kg K)", "cp_l|cp_v"): Usual(50, inf, 1e3, {"kJ/(kg K)": 1e3}),
    ("kg/m³", "rho_l"): Usual(20, inf, 1e3, {"g/cm³": 1e3}),
    ("kg/mol", "molar_mass"): Usual(0, 1.9, 0.1, {"g/mol": 1e-3}),
    ("Pa s", "mu_l"): Usual(0, 0.05, 3e-4, _VISCOSITIES),
    ("Pa s", "mu_v"): Usual(0, 1e-3, 1e-5, _VISCOSITIES),
    ("W/(m K)", "k_l|k_v"): Usual(0, 5, 0.05, {"mW/(m K)": 1e-3}),
}


@cache
def usual(name: str, unit: str) -> Usual | None:
    for (its_unit, ending), rule in _USUAL.items():
        if unit == its_unit and re.search(f"({ending})$", name):
            return rule
    return None


def odd_value(rule: Usual, values: Any) -> float | None:
    """The value that stands for an array that is unusual as a whole. A sweep's ends may be."""
    values = np.ravel(values)
    values = values[np.isfinite(values) & (values != 0)]
    sizes = np.abs(values)
    if ((sizes >= rule.low) & (sizes < rule.high)).all():
        return None
    values = values[np.argsort(sizes)]
    middle, largest = float(values[values.size // 2]), float(values[-1])
    if abs(middle) >= rule.high or abs(largest) < rule.low:
        return middle if abs(middle) >= rule.high else largest
    return _stray(rule, np.abs(values)) if rule.strays else None


def _stray(rule: Usual, rising: Any) -> float | None:
    """An unusual value beside a wide gap, unless the gap is only the first of equal steps."""
    steps = np.diff(rising)
    if steps.size > 1 and np.allclose(steps, steps[0], atol=0):
        return None
    for i in np.flatnonzero(rising[1:] > _GAP * rising[:-1]):
        below, above = rising[i : i + 2].tolist()
        if below < rule.low or above >= rule.high:
            return below if below < rule.low else above
    return None


def likely_unit(rule: Usual, value: float) -> str:
    """The suspects that would make the value an ordinary one, the likeliest first, if any do."""
    scale = math.log10(abs(value)) - math.log10(rule.typical)
    decades = {unit: abs(scale + math.log10(factor)) for unit, factor in rule.units.items()}
    best, *others = sorted(decades, key=decades.__getitem__)
    likely = [best, *(unit for unit in others if decades[unit] < 1.1)]
    return " or ".join(likely) if decades[best] < 2.5 else ""


def find_slip(name: str, values: Any, unit: str, setting: Setting) -> tuple[float, str] | None:
    """If these values in SI look like a slip, one that stands for them, and its likely unit."""
    rule = usual(name, unit)
    if rule is None or (value := odd_value(rule, values)) is None:
        return None
    likely = likely_unit(rule, value)
    return (value, likely) if likely and rule.confirm(value, setting) else None


def warn_of_slip(name: str, values: Any, unit: str = "", setting: Setting = NO_SETTING) -> None:
    """Warn if these values in SI look like a slip of units, even under ``internal_values``.

    ``checked`` does this by itself for the user's own arguments. Call it for a value that the
    user gave in another way, such as in a column of a table.
    """
    if slip := find_slip(name, values, unit, setting):
        value, likely = slip
        verb = "is" if np.size(values) == 1 else "has values such as"
        warn(
            f"{name} {verb} {f'{value:.6g} {unit}'.strip()}, which is unusual: is it in "
            f"{likely}? It is taken as given. Pass {unit or 'a fraction'}, or a "
            "pint quantity, which is converted and never doubted.",
            UnitWarning,
            subject=name,
        )
