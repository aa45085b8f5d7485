"""The heat flux as the user gives it: a number, a function of position, or a table."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from .._core.labels import paired_labels
from .._core.slips import Setting, warn_of_slip
from .._core.types import Array, ArrayLike, checked, single
from .._core.units import has_units
from .._core.warning import users_code
from ._geometry import Tube

HeatFlux = (
    float
    | Callable[[Array], ArrayLike]
    | Callable[[float], float]
    | Sequence[ArrayLike]
    | Mapping[Any, Any]
)

_ACCEPTED = (
    "heat_flux takes W/m², zero or more (a cooled wall is not modelled), as one number, a function"
    " of z, or a table in columns: (starts, ends, values) for modules with no heat between them,"
    " (edges, values) with one more edge than values for steps, or (positions, values) of equal"
    " length for straight lines between points. Rows of (start, end, value) or (position, value)"
    " serve too."
)
_ROUNDING = 1e-9  # of the tube's length


def is_table(heat_flux: Any) -> bool:
    return isinstance(heat_flux, list | tuple | Mapping) or bool(getattr(heat_flux, "ndim", 0))


def uniform_flux(heat_flux: Any, setting: Setting) -> float:
    if heat_flux is None or isinstance(heat_flux, str | set):
        raise ValueError(f"heat_flux cannot be {heat_flux!r}. {_ACCEPTED}")
    return single("heat_flux", heat_flux, "W/m²", setting, at_least=0, hint=_ACCEPTED)


def on_arrays(function: Callable[..., ArrayLike], setting: Setting) -> Callable[[Array], Array]:
    """Check what a user's function of z returns. One written for single numbers serves too."""
    is_first = True

    def heat_flux(z: Array) -> Array:
        nonlocal is_first
        values: Any
        with users_code():
            try:
                values = function(z.copy())
            except (TypeError, ValueError):
                values = [function(position) for position in z.tolist()]
        flux = checked("heat_flux(z)", values, "W/m²", at_least=0, hint=_ACCEPTED)
        if flux.shape not in (z.shape, ()):
            raise ValueError(
                f"heat_flux(z) must give one value for each z, not shape {flux.shape} for {z.shape}"
            )
        flux = flux + np.zeros_like(z)
        if np.isnan(flux).any():
            position = z[np.isnan(flux)][0]
            raise ValueError(f"heat_flux(z) must be a number, not nan at z = {position:.6g} m")
        if is_first and not has_units(values):
            warn_of_slip("heat_flux", flux.max(), "W/m²", setting)
        is_first = False
        return flux

    return heat_flux


def _columns(table: Any) -> list[Any]:
    """Positions first and values last, from a DataFrame, a Series, a dictionary or a sequence."""
    if hasattr(table, "columns") or (isinstance(table, Mapping) and "heat_flux" in table):
        for names in (["start", "end"], ["z"], ["position"]):
            if all(name in table for name in [*names, "heat_flux"]):
                return [table[name] for name in [*names, "heat_flux"]]
        raise ValueError(
            "a table of heat_flux with named columns needs z and heat_flux, or start, end and"
            f" heat_flux, not {', '.join(map(str, table))}"
        )
    if isinstance(table, Mapping):
        return [list(table), list(table.values())]
    if hasattr(table, "iloc") and table.index.dtype.kind == "f":
        return [table.index.to_numpy(), table.array]
    listed = len(table) in (2, 3) and all(map(is_table, list(table)[:-1]))
    if not listed:
        raise ValueError(
            f"heat_flux is an array of {len(table)} items, with no column of positions. {_ACCEPTED}"
        )
    if len({len(column) for column in table if is_table(column)}) == 1:
        paired_labels({f"column {i + 1} of heat_flux": column for i, column in enumerate(table)})
    return list(table)


def _modules(starts: Array, ends: Array, values: Array, slack: float) -> tuple[Array, Array]:
    if not starts.size == ends.size == values.size:
        raise ValueError(
            f"heat_flux has {starts.size} starts, {ends.size} ends and {values.size} values:"
            " a table of modules needs as many of each"
        )
    order = np.argsort(starts)
    edges = np.column_stack([starts, ends])[order].ravel()
    if (ends <= starts).any() or (np.diff(edges) < -slack).any():
        raise ValueError(
            "each module of heat_flux must end after it starts, and overlap no other, not"
            f" starts {starts} and ends {ends}"
        )
    none = np.zeros_like(values)
    flux = np.column_stack([none, values[order], values[order], none]).ravel()
    return np.maximum.accumulate(edges).repeat(2), flux


def _is_rows(table: Any) -> bool:
    """Whether a table could be rows of two or three numbers."""
    if not isinstance(table, list | tuple | np.ndarray):
        return False
    return {len(row) if is_table(row) else 0 for row in table} in ({2}, {3})


def corners(table: Any, tube: Tube, setting: Setting) -> tuple[Array, Array]:
    """A table as the corners of a broken line. A step has two at one position."""
    if not _is_rows(table):
        return _corners(_columns(table), tube, setting)
    transposed = [list(column) for column in zip(*table, strict=True)]
    if len(table) not in (2, 3):
        return _corners(transposed, tube, setting)
    # So small a table could be either. Read the wrong way, a heat flux lies far beyond the tube.
    try:
        return _corners(_columns(table), tube, setting)
    except ValueError:
        with suppress(ValueError):
            return _corners(transposed, tube, setting)
        raise


def _corners(columns: list[Any], tube: Tube, setting: Setting) -> tuple[Array, Array]:
    *places, given = columns
    slack = _ROUNDING * tube.length
    hint = f"They are in metres from the inlet. {_ACCEPTED}"
    name, limits = "the positions of heat_flux", (-slack, tube.length + slack)
    positions = [checked(name, place, "m", hint=hint) for place in places]
    values = checked("heat_flux", given, "W/m²", at_least=0, hint=_ACCEPTED)
    if len(positions) == 2 and not values.ndim:
        values = np.full(positions[0].shape, values)
    for column in (*positions, values):
        if column.ndim != 1 or not column.size or np.isnan(column).any():
            raise ValueError(
                f"each column of heat_flux must be a list of numbers, not {column}. {_ACCEPTED}"
            )
    if outside := [z for z in np.concatenate(positions) if not limits[0] <= z <= limits[1]]:
        raise ValueError(
            f"{name} must lie from 0 to {tube.length:.6g} m, not {outside[0]:.6g}. {hint}"
        )
    if not has_units(given):  # only here, where the table is known to be read the right way
        warn_of_slip("heat_flux", values, "W/m²", setting)

    (start, end), z = tube.heated_span, positions[0]
    if len(positions) == 2:
        z, values = _modules(z, positions[1], values, slack)
    elif (np.diff(z) < 0).any():
        raise ValueError(f"{name} must rise along the tube, not {z}")
    elif z.size == values.size + 1:
        z, values = z.repeat(2), np.concatenate([[0], values.repeat(2), [0]])
    elif z.size != values.size:
        raise ValueError(f"heat_flux has {z.size} positions and {values.size} values. {_ACCEPTED}")
    elif z[0] > start + slack or z[-1] < end - slack:
        raise ValueError(
            f"as many positions as values are joined by straight lines, and must span the heated"
            f" length, {start:.6g} to {end:.6g} m, not {z[0]:.6g} to {z[-1]:.6g}. {_ACCEPTED}"
        )
    heated = (values[1:] + values[:-1] > 0) & (np.diff(z) > 0)
    if (heated & ((z[:-1] < start - slack) | (z[1:] > end + slack))).any():
        raise ValueError(
            f"heat_flux puts heat outside the tube's heated length, {start:.6g} to {end:.6g} m"
            " from the inlet. Shorten the table, or leave heated_length out of the Tube"
        )
    return z, values
