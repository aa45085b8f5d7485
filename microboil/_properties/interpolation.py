"""A piecewise cubic that stands in for a slow function wherever it has been checked against it."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._core.types import Array

_NODES = np.array([0, 0.25, 0.75, 1])
_CHECKS = np.array([0.125, 0.5, 0.875])
_FEW = 1000  # points, for which the number of calls to NumPy matters more than the memory
_TOLERANCE = 2e-5  # a fifth of the 1e-4 that is promised between the check points too


@dataclass(frozen=True)
class Place:
    """Where some points lie on a grid. It is found once, and serves every table on that grid."""

    cell: NDArray[np.intp] | int
    offset: Array


@dataclass(frozen=True)
class Grid:
    """Equal cells from ``start`` to ``stop``, none wider than ``step``."""

    start: float
    stop: float
    step: float

    @cached_property
    def cells(self) -> int:
        return math.ceil((self.stop - self.start) / self.step)

    @cached_property
    def samples(self) -> Array:
        """The coordinates at which a table needs its function: one row for each cell."""
        offsets = np.arange(self.cells)[:, None] + np.concatenate([_NODES, _CHECKS])
        return self.start + offsets * (self.stop - self.start) / self.cells

    def locate(self, coordinate: Array) -> Place:
        """Points off the grid, NaN among them, go to one extra cell that holds NaN."""
        scaled = (coordinate - self.start) * (self.cells / (self.stop - self.start))
        inside = (scaled >= 0) & (scaled < self.cells)
        if not scaled.ndim:  # for one point, NumPy's calls would cost more than the arithmetic
            return Place(int(scaled) if inside else self.cells, scaled % 1 if inside else scaled)
        scaled[~inside] = self.cells
        cell = scaled.astype(np.intp)
        scaled -= cell
        return Place(cell, scaled)


class Table:
    """Cubics through a function's values at :attr:`Grid.samples`.

    A cell that misses its check points (at a kink, or where the function ends) gives NaN, and
    the caller then asks the function itself. Errors are relative to the value plus ``floor``.
    """

    def __init__(self, values: Array, floor: float = 0.0) -> None:
        at_nodes, at_checks = np.split(values, [len(_NODES)], axis=1)
        coefficients = at_nodes @ np.linalg.inv(np.vander(_NODES)).T
        error = np.abs(coefficients @ np.vander(_CHECKS, len(_NODES)).T - at_checks)
        trusted = (error <= _TOLERANCE * (np.abs(at_checks) + floor)).all(axis=1)
        coefficients[~trusted] = np.nan
        self._coefficients = np.vstack([coefficients, np.full(len(_NODES), np.nan)]).T.copy()
        self._rows = self._coefficients.T.tolist()

    def __call__(self, place: Place) -> Array:
        cell, offset = place.cell, place.offset
        others: Iterable[Any]
        if isinstance(cell, int):
            result, *others = self._rows[cell]
        elif cell.size < _FEW:
            result, *others = self._coefficients.take(cell, axis=1)
        else:  # one buffer serves in turn: fresh memory costs as much as the arithmetic
            result, buffer = self._coefficients[0].take(cell), np.empty(cell.shape)
            others = (c.take(cell, out=buffer, mode="clip") for c in self._coefficients[1:])
        for coefficient in others:
            result *= offset
            result += coefficient
        return result

    def or_else(
        self, place: Place, function: Callable[[Array], Array], argument: Array
    ) -> tuple[Array, bool]:
        """The table's values, or the function's where it has none, and whether that happened."""
        values = self(place)
        rest = values != values
        if not (rest.any() if rest.ndim else rest):
            return values, False
        values = np.asarray(values)
        values[rest] = function(np.asarray(argument)[rest])
        return values[()], True
