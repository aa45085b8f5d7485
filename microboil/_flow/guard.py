"""The checks and the edge cases that every function of a flow shares."""

import inspect
import math
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

import numpy as np

from .._core.labels import paired_labels
from .._core.types import Array, checked, common_shape
from .._core.units import SI, has_units
from .._core.warning import internal_values
from .._properties.fluid import setting_of
from .flow import Flow, require_flow

Formula = TypeVar("Formula", bound=Callable[..., Array])

# The constants that have a unit. Any other must be a pure number.
_UNITS = {n: SI[n] for n in ("min_film", "reference_flux", "reference_heat_flux", "reference_htc")}


def plain_constant(name: str, value: Any, fluid: Any = None) -> Any:
    """Lists, labelled arrays and quantities become plain arrays. A choice stays as it is."""
    if type(value) in (float, int) and name not in _UNITS:
        return value
    is_array = isinstance(value, list | tuple) or hasattr(value, "to_numpy") or has_units(value)
    if is_array or (name in _UNITS and value is not None):
        return checked(name, value, _UNITS.get(name, ""), setting_of(fluid), finite=False)
    return value


def guarded(formula: Formula) -> Formula:
    """Make a formula quiet, of the flow's shape, and NaN wherever it is undefined.

    Undefined means a quality outside 0 to 1, or a result that is negative or infinite.
    """
    quiet = np.errstate(all="ignore")(formula)
    is_ours = formula.__module__.startswith("microboil.")
    names = list(inspect.signature(formula).parameters)[1:]

    @wraps(formula)
    def function(flow: Flow, *args: Any, **kwargs: Any) -> Any:
        require_flow(flow)
        if args or kwargs:
            named = dict(zip(names, args, strict=False))
            paired_labels({"flow": flow, **named, **kwargs})
            if is_ours:  # a constant of a user's own may be a list of any length
                common_shape(flow=flow, **named | kwargs)
            fluid = flow.sat.fluid
            args = (*(plain_constant(n, v, fluid) for n, v in named.items()), *args[len(named) :])
            kwargs = {n: plain_constant(n, v, fluid) for n, v in kwargs.items()}
            # The formula checks its constants again, and must not doubt a unit twice.
            with internal_values(when=not _UNITS.keys().isdisjoint(named | kwargs)):
                result = quiet(flow, *args, **kwargs)
        else:
            result = quiet(flow)
        if isinstance(result, float) and not flow.shape:  # one point, without NumPy's overhead
            return np.float64(
                result if 0 <= flow.quality <= 1 and 0 <= result < math.inf else np.nan
            )
        defined = flow._is_two_phase & (result >= 0) & (result < math.inf)
        return np.where(defined, result, np.nan)[()]

    return cast(Formula, function)
