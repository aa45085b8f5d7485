"""Array types, and the one check that every numeric argument goes through."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .slips import NO_SETTING, Setting, UnitWarning, likely_unit, odd_value, usual, warn_of_slip
from .units import has_units, in_si, other_unit_noted
from .warning import is_internal, warn

__all__ = ["STANDARD_GRAVITY", "Array", "ArrayLike", "Mask", "checked", "common_shape", "single"]

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]

STANDARD_GRAVITY = 9.80665


def checked(
    name: str,
    value: ArrayLike,
    unit: str = "",
    setting: Setting = NO_SETTING,
    *,
    above: float | None = None,
    at_least: float | None = None,
    below: float | None = None,
    at_most: float | None = None,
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
    limits = above, at_least, below, at_most, finite
    if _breaks(least, most, *limits):
        bad = _breaks(array, array, *limits)
        first = float(array[bad].flat[0])
        words = zip(("above", "at least", "below", "at most"), limits, strict=False)
        allowed = [f"{word} {limit:.6g}" for word, limit in words if limit is not None]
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


def _breaks(
    least: Any,
    most: Any,
    above: float | None,
    at_least: float | None,
    below: float | None,
    at_most: float | None,
    finite: bool,
) -> Any:
    """Whether limits are broken: by the extremes of an array, or, given it twice, by each value."""
    return (
        (finite and (least == -math.inf) | (most == math.inf))
        | (above is not None and least <= above)
        | (at_least is not None and least < at_least)
        | (below is not None and most >= below)
        | (at_most is not None and most > at_most)
    )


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


def common_shape(**values: Any) -> tuple[int, ...]:
    """Broadcast the shapes of named values, or raise a ValueError that names those that clash."""
    shapes = {name: getattr(value, "shape", ()) for name, value in values.items()}
    if len(distinct := set(shapes.values()) - {()}) <= 1:
        return distinct.pop() if distinct else ()
    try:
        return np.broadcast_shapes(*shapes.values())
    except ValueError:
        listed = ", ".join(f"{name} {shape}" for name, shape in shapes.items() if shape)
        raise ValueError(f"these shapes do not broadcast together: {listed}") from None
