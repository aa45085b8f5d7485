"""Array types, and the checks that every argument goes through."""

import math
from collections.abc import Collection
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .slips import NO_SETTING, Setting, UnitWarning, likely_unit, odd_value, usual, warn_of_slip
from .units import has_units, in_si, other_unit_noted
from .warning import is_internal, warn

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]

STANDARD_GRAVITY = 9.80665
NO_LIMIT = math.nan  # no comparison with it is true


def checked(
    name: str,
    value: ArrayLike | None,
    unit: str = "",
    setting: Setting = NO_SETTING,
    *,
    above: float = NO_LIMIT,
    at_least: float = NO_LIMIT,
    below: float = NO_LIMIT,
    at_most: float = NO_LIMIT,
    finite: bool = True,
    hint: str = "",
) -> Array:
    """Return a float copy of ``value`` in ``unit``, or raise a ValueError on what is allowed.

    A pint quantity is converted, and with no ``unit`` must be a pure number. A bare number that
    looks like a slip of units in its ``setting`` gives a warning, unless it is under the mark of
    ``internal_values``. NaN passes: it stands for a missing value, and gives NaN results at that
    point alone. A masked value becomes NaN.
    """
    if isinstance(value, (float, int)):
        array, bare = np.array(value, dtype=float), True
        least = most = float(value)
    else:
        bare = not has_units(value)
        array = _floats(name, value if bare else in_si(name, value, unit))
        if bare and (noted := other_unit_noted(value, unit)):
            warn(
                f"{name} has attrs that say it is in {noted}, but is taken as "
                f"{unit or 'a fraction'}. Convert it and mend its attrs, or pass a pint quantity.",
                UnitWarning,
            )
        least = float(np.fmin.reduce(array, axis=None, initial=math.nan))
        most = float(np.fmax.reduce(array, axis=None, initial=math.nan))
    rule = usual(name, unit) if bare else None
    too_low, too_high = least <= above or least < at_least, most >= below or most > at_most
    if too_low or too_high or (finite and math.inf in (-least, most)):
        bad = (array <= above) | (array < at_least) | (array >= below) | (array > at_most)
        bad |= finite & np.isinf(array)
        first = float(array[bad].flat[0])
        limits = {"above": above, "at least": at_least, "below": below, "at most": at_most}
        allowed = [f"{word} {limit:.6g}" for word, limit in limits.items() if not math.isnan(limit)]
        if finite and math.isinf(first):
            allowed.insert(0, "finite")
        suspect = max(first, 10 if unit == "K" else 0)  # only a temperature changes its sign
        likely = rule and odd_value(rule, suspect) and likely_unit(rule, suspect)
        if likely and not is_internal():
            hint = f"{hint} Is it in {likely}?".lstrip()
        count = f" ({bad.sum()} of {array.size} values are not)" if array.size > 1 else ""
        demand = f"{name} must be {' and '.join(allowed)} {unit}".rstrip()
        raise ValueError(f"{demand}, not {first:.6g}{count}. {hint}".rstrip())
    if rule and not (rule.low <= least and most < rule.high):
        size = max(most, -least)
        small = 0 < (least if rule.strays else size) < rule.low
        if (small or (size >= rule.high and least < math.inf)) and not is_internal():
            warn_of_slip(name, array, unit, setting)
    return array


def _floats(name: str, value: Any) -> Array:
    try:
        if value is None or getattr(getattr(value, "dtype", None), "kind", "") in ("c", "m", "M"):
            raise TypeError
        array = np.array(value, dtype=float)
    except (TypeError, ValueError):
        raise ValueError(f"{name} must be a number or an array of numbers, not {value!r}") from None
    if type(value) is not np.ndarray and isinstance(value, np.ma.MaskedArray):
        array[np.ma.getmaskarray(value)] = np.nan
    return array


def single(
    name: str, value: Any, unit: str = "", setting: Setting = NO_SETTING, **limits: Any
) -> float:
    """Like :func:`checked`, for an argument that must be one number and cannot be missing."""
    array = checked(name, value, unit, setting, **limits)
    if array.ndim:
        raise ValueError(
            f"{name} must be a single number, not an array of shape {array.shape}: "
            "take one case at a time"
        )
    if math.isnan(array):
        raise ValueError(f"{name} must be a number, not nan")
    return float(array)


def one_of(name: str, value: Any, allowed: Collection[Any]) -> Any:
    """Return an argument that is one of some choices, or raise a ValueError that lists them."""
    if value not in tuple(allowed):  # a tuple, since the value may be unhashable
        choices = f"one of {', '.join(map(str, allowed))}"
        if len(allowed) == 2:
            choices = " or ".join(map(repr, allowed))
        raise ValueError(f"{name} must be {choices}, not {value!r}")
    return value


def either(first: Any, second: Any, names: str) -> None:
    """Raise a ValueError unless exactly one of two arguments is None."""
    if (first is None) == (second is None):
        raise ValueError(f"give either {names}, not both and not neither")


def common_shape(**values: Any) -> tuple[int, ...]:
    """Broadcast the shapes of named values, or raise a ValueError that names those that clash."""
    shapes = {name: _shape(value) for name, value in values.items()}
    if len(distinct := set(shapes.values()) - {()}) <= 1:
        return distinct.pop() if distinct else ()
    try:
        return np.broadcast_shapes(*shapes.values())
    except ValueError:
        listed = ", ".join(f"{name} {shape}" for name, shape in shapes.items() if shape)
        raise ValueError(f"these shapes do not broadcast together: {listed}") from None


def _shape(value: Any) -> tuple[int, ...]:
    """``np.shape`` would convert a list, and strip the units from its quantities."""
    if isinstance(value, (list, tuple)):
        return (len(value), *_shape(value[0])) if value else (0,)
    return getattr(value, "shape", ())
