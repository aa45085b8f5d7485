"""Arguments with labels: pandas' Series and DataFrames, and xarray's arrays.

The package pairs values by position, and its results are plain arrays. It does not reorder, since
nobody could then tell the order of a result. So labels that disagree are refused.
"""

import inspect
import re
from collections.abc import Callable, Mapping
from functools import wraps
from itertools import combinations, product
from typing import Any, NamedTuple, TypeVar, cast

import numpy as np

from .types import common_shape

Function = TypeVar("Function", bound=Callable[..., Any])

_BARE = {float, int, str, bool, type(None), np.float64, np.ndarray}


class Axis(NamedTuple):
    place: int  # counted from the last, as NumPy broadcasts
    dimension: Any  # xarray's name for it
    labels: Any  # a pandas Index
    is_columns: bool = False

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickled as a plain tuple, which names no private class."""
        return tuple, (list(self),)


Labels = Mapping[str, tuple[Axis, ...]]


def _axes(value: Any) -> tuple[Axis, ...]:
    """The labelled axes of a value. One of length 1 cannot be paired wrongly, and is left out."""
    if hasattr(value, "dims") and hasattr(value, "indexes"):
        found = [(dimension, value.indexes.get(dimension), False) for dimension in value.dims]
    elif hasattr(value, "axes") and hasattr(value, "iloc"):
        found = [(None, index, i == 1) for i, index in enumerate(value.axes)]
    else:
        return ()
    return tuple(Axis(i - len(found), *axis) for i, axis in enumerate(found) if value.shape[i] != 1)


def paired_labels(arguments: Mapping[str, Any], known: Labels | None = None) -> Labels:
    """The labels of some arguments, with those ``known``, or a ValueError if any disagree.

    A flow or a state of a fluid brings the labels of the arguments that it was made from. An
    argument replaces the known labels of its name.
    """
    labels = {}
    if known:
        labels = {n: axes for n, axes in known.items() if re.split(r"[.[]", n)[0] not in arguments}
    for name, value in arguments.items():
        if type(value) in _BARE:
            continue
        if type(value) in (list, tuple):
            if value and _axes(value[0]):
                labels |= {f"{name}[{i}]": _axes(item) for i, item in enumerate(value)}
        elif inherited := getattr(type(value), "_labels", None) is not None and value._labels:
            labels |= {f"{name}.{inner}": axes for inner, axes in inherited.items()}
        elif axes := _axes(value):
            labels[name] = axes
    if len(labels) < 2:
        return labels
    for (first, these), (second, those) in combinations(labels.items(), 2):
        for one, other in product(these, those):
            _require_agreement(f"{first} and {second}", Axis(*one), Axis(*other))
    return labels


def require_same_labels(state: Any, index: Any) -> None:
    """A labelled mask, too, would pick from a flow or a state by position."""
    if _axes(index) and np.asarray(index).dtype == bool and index.ndim == len(state.shape):
        paired_labels({"the mask": index}, state._labels)


def _require_agreement(names: str, one: Axis, other: Axis) -> None:
    together = one.place == other.place
    named = one.dimension is not None and other.dimension is not None
    if named and together != (one.dimension == other.dimension):
        raise ValueError(
            f"{names} do not lie on the same dimensions in the same order ({one.dimension!r} is "
            f"axis {one.place} of one, and {other.dimension!r} axis {other.place} of the other), "
            "and would be paired by position. Pass them through xarray.broadcast first"
        )
    if not together or one.labels is None or other.labels is None:
        return
    if one.labels.equals(other.labels):
        return
    if one.is_columns and other.is_columns and not one.labels.isin(other.labels).any():
        return  # such as T1, T2 beside p1, p2: only their order can pair them
    shown = " and ".join(
        f"{axis.labels[:4].tolist()}{'...' if len(axis.labels) > 4 else ''}"
        for axis in (one, other)
    )
    how = "a, b = xarray.align(a, b)" if named else "a, b = a.align(b)"
    raise ValueError(
        f"{names} have different indexes ({shown}), and would be paired by position. Align them "
        f"first, with {how}, or pass .to_numpy() if their order is what pairs them"
    )


def paired(function: Function) -> Function:
    """Make a function refuse arguments whose labels disagree, or whose shapes do not broadcast."""
    names = list(inspect.signature(function).parameters)

    @wraps(function)
    def checking(*args: Any, **kwargs: Any) -> Any:
        arguments = dict(zip(names, args, strict=False), **kwargs)
        paired_labels(arguments)
        common_shape(**arguments)
        return function(*args, **kwargs)

    return cast(Function, checking)
