"""The nodes along a tube, and the heat that has entered by each.

Every step in the heat flux gets a node on either side, a hair apart. The flux is then smooth
inside every other cell, and neither the energy balance nor a short hotspot depends on the grid.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from .._core.lazy import lazy
from .._core.slips import Setting
from .._core.types import Array
from .._core.warning import internal_values
from ._geometry import Tube
from ._heating import HeatFlux, corners, is_table, on_arrays, uniform_flux

_SCAN_INTERVALS = 4096
_BISECTIONS = 24
_HAIR = 1e-9  # of the heated length
_SMALLEST_SHARE = 0.05  # of the cells, for any stretch between two steps, unless there are many


@dataclass(frozen=True)
class Grid:
    """Positions, m; the heat flux there, W/m²; and its integral from the inlet, W/m."""

    z: Array
    heat_flux: Array
    heat: Array
    hair: float

    @lazy
    def widths(self) -> Array:
        return np.diff(self.z)

    def first_zero(self, excess: Array) -> float:
        """Where ``excess``, linear between nodes, first reaches zero; infinity if nowhere."""
        reached = excess >= 0
        node = int(reached.argmax())
        if not reached[node]:
            return math.inf
        width = self.z[node] - self.z[node - 1]
        if node == 0 or width < 2 * self.hair or not np.isfinite(excess[node - 1]):
            return float(self.z[node])
        return float(self.z[node] - width * excess[node] / (excess[node] - excess[node - 1]))


def _steps(heat_flux: Callable[[Array], Array], scan: Array, flux: Array) -> list[float]:
    """Find the discontinuities: changes that stay large however short the interval becomes."""
    change = np.abs(np.diff(flux))
    beside = np.pad(change, 1, mode="reflect")
    smallest = 1e-3 * flux.max()
    (suspects,) = np.nonzero(change > np.maximum(2 * np.minimum(beside[:-2], beside[2:]), smallest))
    if not suspects.size:
        return []
    low, high = scan[suspects], scan[suspects + 1]
    before, after = flux[suspects], flux[suspects + 1]
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        value = heat_flux(middle)
        left = np.abs(value - before) > np.abs(value - after)
        low, before = np.where(left, low, middle), np.where(left, before, value)
        high, after = np.where(left, middle, high), np.where(left, value, after)
    return ((low + high) / 2)[np.abs(after - before) > smallest].tolist()


def _nodes(tube: Tube, steps: list[float], cells: int, hair: float) -> Array:
    """Share the cells among the stretches by length, giving the heated ones at least half."""
    start, end = tube.heated_span
    edges = [start]
    for step in steps:
        if edges[-1] + 4 * hair < step < end - 4 * hair:
            edges.append(step)
    edges.append(end)

    smallest = min(_SMALLEST_SHARE, 1 / len(edges))

    def stretch(first: float, last: float, share: float) -> Array:
        return np.linspace(first, last, 1 + math.ceil(cells * max(share, smallest) - 1e-6))

    heated_share = max((end - start) / tube.length, 0.5)
    unheated = max(tube.length - (end - start), hair)
    pieces = []
    if start > 2 * hair:
        pieces.append(stretch(0, start - hair, (1 - heated_share) * start / unheated))
    for first, last in pairwise(edges):
        share = heated_share * (last - first) / (end - start)
        first = first if first == start else first + hair / 2
        last = last if last == end else last - hair / 2
        pieces.append(stretch(first, last, share))
    if tube.length - end > 2 * hair:
        share = (1 - heated_share) * (tube.length - end) / unheated
        pieces.append(stretch(end + hair, tube.length, share))
    return np.concatenate(pieces)


def _with_peaks(z: Array, flux: Array, scan: Array, scanned: Array) -> Array:
    """Add a node at each smooth peak of the heat flux that falls between two."""
    beside = np.pad(scanned, 1, mode="edge")
    peaks = (scanned >= beside[:-2]) & (scanned >= beside[2:])
    missed = peaks & (scanned > 1.002 * np.interp(scan, z, flux))
    return np.union1d(z, scan[missed]) if missed.any() else z


def make_grid(tube: Tube, heat_flux: HeatFlux, cells: int, setting: Setting) -> Grid:
    """Lay out about ``cells`` cells, and integrate the heat flux up to each node."""
    start, end = tube.heated_span
    hair = _HAIR * (end - start)
    if callable(heat_flux) or is_table(heat_flux):
        return _uneven_grid(tube, heat_flux, cells, hair, setting)
    uniform, z = uniform_flux(heat_flux, setting), _nodes(tube, [], cells, hair)
    inside = np.clip(z, start, end)
    return Grid(z, np.where(z == inside, uniform, 0.0), uniform * (inside - start), hair)


@internal_values()
def _uneven_grid(tube: Tube, heat_flux: Any, cells: int, hair: float, setting: Setting) -> Grid:
    start, end = tube.heated_span
    # The ends are sampled a hair inside, where a table of steps is sure to be defined.
    first, last = start + hair, end - hair
    function: Callable[[Array], Any]
    if callable(heat_flux):
        function = on_arrays(heat_flux, setting)
        breaks = np.linspace(start, end, _SCAN_INTERVALS + 1)
        scan = np.clip(breaks, first, last)
        scanned = function(scan)
        z = _nodes(tube, _steps(function, scan, scanned), cells, hair)
        z = _with_peaks(z, function(np.clip(z, first, last)), scan, scanned)
    else:
        positions, values = corners(heat_flux, tube, setting)
        function = partial(np.interp, xp=positions, fp=values)
        breaks = np.clip(positions, start, end)
        z = _nodes(tube, breaks.tolist(), cells, hair)

    inside = np.clip(z, start, end)
    fine = np.union1d(breaks, inside)
    heat = np.cumsum(function(np.clip((fine[1:] + fine[:-1]) / 2, first, last)) * np.diff(fine))
    flux = np.where(z == inside, function(np.clip(z, first, last)), 0.0)
    return Grid(z, flux, np.interp(inside, fine, np.append(0, heat)), hair)
