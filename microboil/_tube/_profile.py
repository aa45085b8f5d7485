"""The solved tube."""

import math
import textwrap
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from .. import heat_transfer, regimes, subcooled
from .._core.types import Array
from .._flow.flow import Flow
from ._cautions import Caution, find_cautions
from ._crisis import Crisis, dry_wall_temperature, find_crisis
from ._geometry import Tube
from ._iterate import TubeError
from ._sweep import Sweep

if TYPE_CHECKING:
    import pandas as pd

_REGIONS = np.array(["liquid", "partly developed", "fully developed", "saturated"])


@dataclass(frozen=True, eq=False, repr=False)
class Profile:
    """The flow along a tube, as found by :func:`solve_tube`.

    Positions are in m from the inlet, and NaN if the tube ends first.

    Attributes
    ----------
    tube : Tube
        The tube.
    methods : dict
        The names of the methods used, by the argument of :func:`solve_tube` that chooses each.
        That for ``heat_transfer`` sets the wall in subcooled boiling too.
    chf_ratio : float
        The critical over the actual heat flux, where that is least: the factor by which all the
        heating may grow. At 1 or less there is a boiling crisis. It is infinite without heat.
        With a two-phase inlet, the heat that made its vapour counts among that heating.
    z_crisis : float
        Where that ratio first falls to 1: the boiling crisis, at which the wall overheats.
    pressure_drop : float
        Inlet less outlet pressure, Pa.
    friction, acceleration, gravity : float
        The parts of ``pressure_drop``, Pa. That of gravity is negative in downflow.
    heat_load : float
        The heat taken up by the fluid, W.
    z_onb, z_osv, z_saturation : float
        The onset of nucleate boiling, the onset of significant void, and saturation of the bulk.
        They come in that order, and coincide where a region is absent.
    z_dryout : float
        Where dry-out starts: the first dry patches, from which the coefficient falls. That is at
        the quality of Kim and Mudawar (2013), and at the crisis at the latest.
    dryout_margin : float
        The least excess of their dry-out quality over the equilibrium quality, along the part
        that is heated and saturated, and NaN without such a part. It is not positive if the wall
        dries: after a crisis it is at most the quality there less that at the end of heating. A
        positive margin is no sign of safety, for which see ``chf_ratio``.
    flow : Flow
        The nodes, with saturated properties, the equilibrium quality and the real gravity: pass it
        to any heat transfer method, or to its ``in_range``.
    """

    __module__ = "microboil"

    tube: Tube
    methods: Mapping[str, str]
    pressure_drop: float
    friction: float
    acceleration: float
    gravity: float
    heat_load: float
    z_onb: float
    z_osv: float
    z_saturation: float
    z_dryout: float
    dryout_margin: float
    flow: Flow
    _columns: dict[str, np.ndarray]
    chf_ratio: float = math.nan
    z_crisis: float = math.nan
    _crisis: Crisis | None = None

    @property
    def inlet_pressure(self) -> float:
        """In pascals."""
        return float(self._columns["pressure"][0])

    @property
    def outlet_pressure(self) -> float:
        """In pascals."""
        return float(self._columns["pressure"][-1])

    @property
    def local_chf_ratio(self) -> Array:
        """The critical over the actual heat flux at each node; infinite where it is not heated."""
        return np.full(self.flow.shape, math.nan) if self._crisis is None else self._crisis.ratio

    @cached_property
    def cautions(self) -> list[Caution]:
        """A sentence on each reason to doubt this result. The serious ones come first."""
        return find_cautions(self)

    @property
    def dryout(self) -> bool:
        """Whether the wall has dry patches anywhere, as it always has after a boiling crisis."""
        return not math.isnan(self.z_dryout)

    @cached_property
    def table(self) -> "pd.DataFrame":
        """A row for each node, in SI. A step in the heat flux has a node on either side.

        ``z``, ``pressure``, ``heat_flux``, ``enthalpy``
            Position from the inlet, and the state there.
        ``equilibrium_quality``, ``quality``, ``void_fraction``
            ``quality`` is the actual one.
        ``bulk_temperature``, ``saturation_temperature``, ``wall_temperature``
            The bulk temperature is that of the mixture at equilibrium. For a blend, it and the
            saturation temperature follow the quality.
        ``htc``
            Heat flux over the excess of wall over bulk temperature; NaN without heating.
        ``friction``, ``acceleration``, ``gravity``
            The parts of the pressure drop from the inlet to the node.
        ``region``
            ``"liquid"``, subcooled boiling that is ``"partly developed"`` or
            ``"fully developed"``, or ``"saturated"``.
        ``dryout``
            True from ``z_dryout`` on. Up to the crisis, the wall is still taken as wet.
        ``post_crisis``
            True from ``z_crisis`` on. The wall temperature there is a rough estimate for a dry
            wall, by Dougall and Rohsenow (1963), and never below that of a wet one. It is infinite
            where that estimate passes 2000 K, which no wall survives, or the vapour's properties
            are not known. Pressure and void are those of a wet wall.
        """
        import pandas as pd

        return pd.DataFrame(self._columns)

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_crisis": self._crisis and vars(self._crisis)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Version 0.2 stored its cautions as plain strings, which are all taken as serious."""
        vars(self).update(state)
        if isinstance(crisis := state.get("_crisis"), dict):
            vars(self)["_crisis"] = Crisis(**crisis)
        if "cautions" in state:
            vars(self)["cautions"] = [
                text if isinstance(text, Caution) else Caution(text, "stored", serious=True)
                for text in state["cautions"]
            ]

    def __repr__(self) -> str:
        quality = self._columns["equilibrium_quality"][-1]
        dry = f", dry-out from z = {self.z_dryout:.3g} m" if self.dryout else ""
        lines = [
            f"<Profile of {self.flow.sat.fluid.name}: CHF ratio {self.chf_ratio:.3g}, pressure drop"
            f" {self.pressure_drop / 1e3:.3g} kPa, outlet quality {quality:.3g}{dry}>"
        ]
        serious = [caution for caution in self.cautions if caution.serious]
        lines += map(textwrap.TextWrapper(88, "- ", "  ", break_on_hyphens=False).fill, serious)
        if lesser := len(self.cautions) - len(serious):
            count = f"{lesser} lesser caution{'s' if lesser > 1 else ''} in .cautions"
            lines.append(f"And {count}." if serious else f"Nothing serious; {count}.")
        return "\n".join(lines)


def _wet_wall_temperature(sweep: Sweep) -> Array:
    """The chosen method's wall in a saturated bulk, and before that one which runs into it."""
    flow, q, x = sweep.equilibrium_flow, sweep.case.grid.heat_flux, sweep.equilibrium_quality
    try:
        htc = sweep.case.methods.htc(flow)
    except ValueError:
        if ((q > 0) & ((x >= 0) | (sweep.onb_excess > 0))).any():
            raise
        return sweep.liquid_wall_temperature  # a user's own fluid need not have what boiling needs
    if (undefined := np.isnan(htc) & (x < 0) & (q > 0)).any():
        htc = np.where(undefined, heat_transfer.liu_winterton(flow.replace(quality=0.0)), htc)
    subcooling = sweep.boiling_point - sweep.bulk.temperature
    joined = subcooled._joined_superheat(q, subcooling, sweep.liquid_htc, htc, sweep.onb_superheat)
    wall = sweep.boiling_point + np.where(x < 0, joined, q / htc)
    return np.where(q > 0, wall, sweep.bulk.temperature)


def _dryout(sweep: Sweep, z_crisis: float) -> tuple[float, float]:
    """Where the wall begins to dry, and the least margin in quality."""
    flow, position, margin = sweep.equilibrium_flow, math.inf, math.nan
    heated = flow.heat_flux > 0
    if (boiling := heated & (flow.quality >= 0)).any():
        # The correlation is one of saturated boiling: a negative value means dry-out at saturation.
        excess = flow.quality - np.maximum(regimes.dryout_quality(flow), 0)
        position = sweep.case.grid.first_zero(np.where(heated, excess, -math.inf))
        margin = -float(excess[boiling].max())
    if z_crisis < math.inf:
        beyond = flow.quality[heated][-1] - np.interp(z_crisis, sweep.z, flow.quality)
        margin = float(np.fmin(margin, min(-beyond, 0.0)))
    return min(position, z_crisis), margin


def _known_crisis(sweep: Sweep, on_earth: Sweep | None) -> Crisis:
    crisis = find_crisis(sweep)
    if (unknown := np.isnan(crisis.ratio)).any():
        position = float(sweep.z[unknown][0])
        raise TubeError(
            "undefined",
            position,
            f"critical_heat_flux={crisis.method!r} has no value at z = {position:.4g} m: choose"
            " another, or leave the choice to solve_tube",
        )
    if on_earth is None:
        return crisis
    ratio = np.fmin(crisis.ratio, find_crisis(on_earth).ratio)
    return replace(crisis, ratio=ratio, position=sweep.case.grid.first_zero(1 - ratio))


def make_profile(sweep: Sweep, inlet_pressure: float, on_earth: Sweep | None) -> Profile:
    """Add what the pressure does not depend on: wall temperature, regions and the crisis.

    The ratio to the critical heat flux is held to that of ``on_earth``, if there is one.
    """
    case, z, bulk = sweep.case, sweep.z, sweep.bulk.temperature
    friction, acceleration, gravity = sweep.drops
    drop, heat_flux = sweep.total_drop, case.grid.heat_flux
    wall, crisis = _wet_wall_temperature(sweep), _known_crisis(sweep, on_earth)
    if (post_crisis := z >= crisis.position).any():
        dry = dry_wall_temperature(sweep.equilibrium_flow, sweep.boiling_point)
        wall = np.where(post_crisis & (heat_flux > 0), np.fmax(wall, dry), wall)
    z_dryout, margin = _dryout(sweep, crisis.position)
    region = (sweep.onb_excess > 0).astype(int) + (sweep.osv_excess > 0)
    z_saturation = case.grid.first_zero(sweep.equilibrium_quality)
    z_onb = min(case.grid.first_zero(sweep.onb_excess), z_saturation)
    z_osv = min(case.grid.first_zero(sweep.osv_excess), z_saturation)
    columns = {
        "z": z,
        "pressure": inlet_pressure - drop,
        "heat_flux": heat_flux,
        "enthalpy": sweep.enthalpy,
        "equilibrium_quality": sweep.equilibrium_quality,
        "quality": sweep.quality,
        "void_fraction": sweep.void_fraction,
        "bulk_temperature": bulk,
        "saturation_temperature": sweep.boiling_point,
        "wall_temperature": wall,
        "htc": heat_flux / np.where(wall > bulk, wall - bulk, np.nan),
        "friction": friction,
        "acceleration": acceleration,
        "gravity": gravity,
        "region": _REGIONS[np.where(sweep.equilibrium_quality >= 0, 3, region)],
        "dryout": z >= z_dryout,
        "post_crisis": post_crisis,
    }

    def reached(position: float) -> float:
        return position if position < math.inf else math.nan

    return Profile(
        tube=case.tube,
        methods=case.methods.names | {"critical_heat_flux": crisis.method},
        pressure_drop=float(drop[-1]),
        friction=float(friction[-1]),
        acceleration=float(acceleration[-1]),
        gravity=float(gravity[-1]),
        heat_load=case.tube.heated_perimeter * float(case.grid.heat[-1]),
        z_onb=reached(z_onb),
        z_osv=reached(z_osv),
        z_saturation=reached(z_saturation),
        z_dryout=reached(z_dryout),
        dryout_margin=margin,
        flow=sweep.equilibrium_flow.replace(gravity=case.gravity),
        _columns=columns,
        chf_ratio=float(crisis.ratio.min()),
        z_crisis=reached(crisis.position),
        _crisis=crisis,
    )
