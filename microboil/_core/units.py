"""The units of arguments, and quantities with units from any registry of pint's."""

from typing import Any

import numpy as np

#: The units of the arguments and columns that are checked by name. Any other is a pure number.
SI = {
    **dict.fromkeys(["diameter", "outer_diameter", "heated_length", "position", "min_film"], "m"),
    **dict.fromkeys(["pressure", "inlet_pressure", "outlet_pressure", "pressure_drop"], "Pa"),
    **dict.fromkeys(["heat_flux", "reference_flux", "reference_heat_flux"], "W/m²"),
    **dict.fromkeys(["inlet_temperature", "outer_temperature"], "K"),
    "mass_flux": "kg/(m² s)",
    "mass_flow": "kg/s",
    "reference_htc": "W/(m² K)",
    "conductivity": "W/(m K)",
    "power": "W",
    "voltage": "V",
    "current": "A",
}
_PLAIN = {float, int, np.float64}
_DIFFERENCES = ("superheat", "subcooling", "difference", "rise", "glide", "uncertainty")


def is_quantity(value: Any) -> bool:
    return hasattr(type(value), "m_as")


def _contents(value: Any) -> Any:
    """What a labelled array holds: pint-pandas and xarray both wrap a quantity."""
    if hasattr(getattr(value, "dtype", None), "units"):
        return getattr(value, "array", value).quantity
    if hasattr(value, "dims") and is_quantity(getattr(value, "data", None)):
        return value.data
    return value


def has_units(value: Any) -> bool:
    """Whether this is a quantity, or holds one at any depth."""
    if type(value) in _PLAIN or (type(value) is np.ndarray and value.dtype != object):
        return False
    if is_quantity(_contents(value)):
        return True
    if isinstance(value, list | tuple):
        return not _PLAIN.issuperset(map(type, value)) and any(map(has_units, value))
    if hasattr(value, "columns"):
        return any(has_units(column) for _, column in value.items())
    if isinstance(value, np.ndarray) and (hasattr(value, "unit") or hasattr(value, "units")):
        return True
    holds_objects = getattr(getattr(value, "dtype", None), "kind", None) == "O"
    return holds_objects and any(map(is_quantity, np.asarray(value).flat))


def in_si(name: str, value: Any, unit: str = "") -> Any:
    """The magnitude in ``unit`` of a quantity, or of a collection of them. All else is unchanged.

    Uncertainties are kept. A name that ends in "superheat", "subcooling", "difference", "rise",
    "glide" or "uncertainty" marks a temperature as a difference.
    """
    if not has_units(value):
        return value
    if is_quantity(quantity := _contents(value)):
        return _converted(name, quantity, unit)
    if hasattr(value, "columns"):
        return np.transpose(in_si(name, [column for _, column in value.items()], unit))
    if isinstance(value, np.ndarray) and value.dtype != object:
        raise ValueError(f"{name} has units that are not pint's: give a number in {unit or 'SI'}")
    items = value if isinstance(value, list | tuple) else np.asarray(value).tolist()
    if is_quantity(items):
        return _converted(name, items, unit)
    for item in items:
        if unit and not has_units(item) and np.any(np.nan_to_num(np.array(item, dtype=float))):
            bare = np.ravel(item).tolist()[0]
            raise ValueError(f"{name} mixes quantities with a bare {bare!r}: give each its unit")
    return np.array([in_si(name, item, unit) for item in items])


def other_unit_noted(value: Any, unit: str) -> str:
    """The ``units`` in the attrs of an xarray or a Series, if pint can tell that they differ.

    They are not converted, because arithmetic changes the values and keeps the attrs.
    """
    noted = getattr(value, "attrs", {}).get("units")
    if not isinstance(noted, str) or noted == unit:
        return ""
    import pint

    try:
        one = pint.Quantity(1.0, noted).m_as(unit)
    except Exception:  # pint has many ways to refuse a text
        return ""
    return "" if abs(one - 1) < 1e-9 else noted


def _converted(name: str, quantity: Any, unit: str) -> Any:
    given, make = f"{quantity.units}", quantity._REGISTRY.Quantity
    wanted = f"in {unit} or a unit of that kind" if unit else "a pure number"
    refusal = ValueError(f"{name} must be {wanted}, not in {given}")
    try:
        magnitude = quantity.m_as({"%": "percent"}.get(unit, unit))
    except TypeError:  # pint's errors of dimension and of offset
        raise refusal from None
    # To pint an angle is a pure number, so that 60 rpm would be 6.28 Hz and 30° a quality.
    angle = "radian" in dict(make(1, quantity.units).to_root_units().unit_items())
    if angle != (unit == "rad") and quantity.units != make(1).units:
        raise refusal
    if unit == "K" and name.endswith(_DIFFERENCES):
        if make(0, quantity.units).m_as("K") != 0:
            raise ValueError(
                f"{name} is a difference of temperatures, and {given} marks a temperature: "
                "give it in K, delta_degC or delta_degF"
            )
    elif unit == "K" and any(part.startswith("delta_") for part, _ in quantity.unit_items()):
        raise ValueError(
            f"{name} is a temperature, and {given} marks a difference: give it in K, degC or degF"
        )
    return magnitude
