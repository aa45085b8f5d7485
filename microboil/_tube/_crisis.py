"""The boiling crisis along a tube, from methods that know only even heating, and the dry wall."""

import math
from dataclasses import dataclass

import numpy as np

from .._core.types import Array
from .._core.warning import silenced
from .._flow.flow import Flow
from .._properties.fluid import PropertyWarning
from ..critical_heat_flux import METHODS, shah_bridged
from ..single_phase import dittus_boelter
from ._sweep import Sweep, running_sum

_SHORTEST = 5  # diameters; the shortest tubes behind both Shah's and Katto and Ohno's methods
_SHORTEST_MEASURED = 1.3  # diameters; the shortest behind any method
_NO_LENGTH = 0.01  # diameters; this stands for the point where heating starts
_NO_HEAT = 1e-100  # W/m²; under less, lengths and ratios would overflow
_MELTED = 2000.0  # K; hotter than any wall can be
_WITNESSES = 32  # evenly spaced nodes with which the others are compared


class CrisisWarning(UserWarning):
    """A solved tube reaches the critical heat flux."""

    __module__ = "microboil"


@dataclass(frozen=True, eq=False)
class Crisis:
    """The critical over the actual heat flux at each node, and where it first falls to 1.

    ``flow`` and ``inlet_quality`` are those of the evenly heated tube that stands for the node
    with the least ratio. Without heat there is none, and the ratio is infinite.
    """

    method: str
    ratio: Array
    position: float = math.inf
    flow: Flow | None = None
    inlet_quality: float = 0.0


def _no_nearer_than_later(critical: Array, flux: Array) -> Array:
    """The ratio at each node, given that a later node with as much flux is no safer.

    A method need not fall steadily with length, and Shah's tends to zero in a very short tube.
    This leaves the verdict on an evenly heated length to its end, as in the methods' data.
    """
    later = np.append(flux[1:] < 0.99 * flux[:-1], True)
    later[:: max(flux.size // _WITNESSES, 1)] = True
    (index,) = np.nonzero(later)
    theirs = critical[index, None] / np.maximum(flux[index, None], flux)
    theirs *= index[:, None] > np.arange(flux.size)
    return np.maximum(critical / flux, np.fmax.reduce(theirs, axis=0))


@np.errstate(over="ignore")  # under a vanishing flux, the ratio is infinite
def _by_method(sweep: Sweep, name: str, reach: int) -> Crisis:
    case, tube, grid = sweep.case, sweep.case.tube, sweep.case.grid
    ratio = np.full_like(grid.z, math.inf)
    (nodes,) = np.nonzero(grid.heat_flux[:reach] > _NO_HEAT)
    if not nodes.size:
        return Crisis(name, ratio)
    # The mean flux so far is weighted by heat, so that neither gaps nor faint heating dilute it.
    heat = grid.heat[nodes]
    per_cell = (grid.heat_flux[1:] + grid.heat_flux[:-1]) / 2 * np.diff(grid.heat)
    flux = np.maximum(grid.heat_flux[nodes], running_sum(per_cell)[nodes] / (heat + 1e-300))

    inlet = ((sweep.enthalpy[0] - sweep.sat.enthalpy_l) / sweep.sat.h_lv)[nodes]
    # Vapour that enters counts as made upstream, at the same flux.
    made = np.maximum(inlet, 0) * sweep.sat.h_lv[nodes] * case.mass_flux * tube.area
    length = np.maximum((heat + made / tube.heated_perimeter) / flux, _NO_LENGTH * tube.diameter)
    inlet = np.minimum(inlet, 0)

    # A short hotspot is also tried as a longer one, and gets the lower limit.
    diameter = 4 * tube.area / tube.heated_perimeter
    shortest = max(tube.heated_length or tube.length, _SHORTEST_MEASURED * diameter)
    shortest = min(shortest, _SHORTEST * diameter)
    (short,) = np.nonzero(length < shortest)
    tried = np.append(np.arange(nodes.size), short)
    lengths = np.append(length, np.full(short.size, shortest))
    even = case.flow.replace(
        sat=sweep.sat[nodes[tried]], heat_flux=flux[tried], heated_length=lengths
    )
    method = shah_bridged if name == "shah" else METHODS[name]
    critical = method(even, inlet[tried])
    critical[short] = np.minimum(critical[short], critical[nodes.size :])
    # In a long tube a method can ask for more heat than would evaporate all the liquid.
    all_vapour = (1 - inlet) * sweep.sat.h_lv[nodes] * case.mass_flux * diameter / (4 * length)
    ratio[nodes] = _no_nearer_than_later(np.minimum(critical[: nodes.size], all_vapour), flux)

    least = nodes.size - 1 - int(np.argmin(ratio[nodes][::-1]))
    position = grid.first_zero(1 - ratio)
    nearest = even.replace(sat=even.sat[least], heat_flux=flux[least], heated_length=length[least])
    return Crisis(name, ratio, position, nearest, float(inlet[least]))


def find_crisis(sweep: Sweep, reach: int | None = None) -> Crisis:
    """The crisis over the first ``reach`` nodes, by the case's first method with a value."""
    *preferred, last = sweep.case.crisis_methods
    reach = sweep.z.size if reach is None else reach
    for name in preferred:
        try:
            crisis = _by_method(sweep, name, reach)
        except ValueError:  # a user's own fluid, without a property that this method needs
            continue
        if not np.isnan(crisis.ratio).any():
            return crisis
    return _by_method(sweep, last, reach)


def dry_wall_temperature(flow: Flow, boiling_point: Array) -> Array:
    """The wall beyond the crisis, K, by Dougall and Rohsenow (1963).

    A subcooled bulk counts as saturated liquid. The result is infinite where the wall would melt,
    or the vapour's properties are not known: NaN would drop out of a search for the hottest wall.
    """
    sat, x = flow.sat, np.clip(flow.quality, 0, 1)
    reynolds = flow.Re_vo * (x + (1 - x) * sat.rho_v / sat.rho_l)
    try:
        with silenced(PropertyWarning):
            htc = dittus_boelter(reynolds, sat.Pr_v) * sat.k_v / flow.diameter
    except ValueError:
        htc = np.full(flow.shape, np.nan)
    wall = boiling_point + flow.heat_flux / htc
    return np.where(wall < _MELTED, wall, math.inf)
