"""Flow regimes in small tubes: their boundaries, and two maps that name the regime.

A boundary is a vapour quality that does not depend on ``flow.quality``. It is returned as its
equation gives it: above 1 it is never reached, and below 0 it is passed as soon as boiling starts.
"""

from typing import Literal

import numpy as np
from numpy.typing import NDArray

from ._core.labels import paired
from ._core.types import STANDARD_GRAVITY, Array, ArrayLike, Mask, checked, one_of
from ._flow.flow import Flow, at_each_point, require_flow
from ._flow.methods import heated_share
from .critical_heat_flux import wojtan
from .single_phase import darcy_factor

__all__ = [
    "akbar",
    "akbar_boundaries",
    "annular_quality",
    "coalescing_quality",
    "critical_heat_flux",
    "critical_quality",
    "dryout_quality",
    "gravity_matters",
    "revellin_thome",
]

_Version = Literal["original", "updated"]
_COALESCING_EXPONENT = {"original": 0.41, "updated": 0.39}
_AKBAR_LIQUID_WEBER = 3.0
_MA_REYNOLDS = 1e4
_ZHANG_VELOCITY = 1.5  # m/s


@paired
def dryout_quality(flow: Flow, perimeter_ratio: ArrayLike | None = None) -> Array:
    """Quality of dry-out, at which the film begins to break, after Kim and Mudawar (2013).

    The heat transfer coefficient falls from here on, ahead of the boiling crisis.

    Parameters
    ----------
    flow
        The flow; its quality is not used.
    perimeter_ratio
        Heated over wetted perimeter, in place of the flow's.
    """
    require_flow(flow)
    ratio = heated_share(flow, perimeter_ratio)
    sat = flow.sat
    unheated = 1.4 * flow.We_lo**0.03 * sat.reduced_pressure**0.08
    heating = 15 * (flow.Bo * ratio) ** 0.15 * flow.Ca**0.35 * (sat.rho_v / sat.rho_l) ** 0.06
    return at_each_point(flow, unheated - heating)


def coalescing_quality(flow: Flow, *, version: _Version = "updated") -> Array:
    """Quality at which isolated bubbles begin to coalesce, 0.763 (Re_lo Bo / We_vo)^n.

    Parameters
    ----------
    flow
        The flow; its quality is not used.
    version
        ``"updated"`` is the map as revised by Ong and Thome, with n = 0.39, which the coalescence
        model uses. ``"original"`` is that of Revellin and Thome, with n = 0.41 (usual form,
        original paper not consulted).
    """
    require_flow(flow)
    one_of("version", version, _COALESCING_EXPONENT)
    group = flow.Re_lo * flow.Bo / flow.We_vo
    return at_each_point(flow, 0.763 * group ** _COALESCING_EXPONENT[version])


@paired
def annular_quality(
    flow: Flow, *, coefficient: ArrayLike = 1.4e-4, pressure_ratio: ArrayLike = 1.0
) -> Array:
    """Quality at which the flow becomes annular, c r^0.45 Re_lo^1.47 We_lo^−1.23.

    The defaults give the line of Revellin and Thome, which does not depend on the heat flux.

    Parameters
    ----------
    flow
        The flow; its quality is not used.
    coefficient
        The constant c. Gugliermetti prints 1.4e-4 without the pressure ratio and 4.1e-4 with it.
    pressure_ratio
        r, the factor of the updated map: the pressure of the fluid over that of R134a. The
        sources do not say at which state to take it, so it is left to the caller.
    """
    require_flow(flow)
    factor = checked("coefficient", coefficient, above=0)
    factor = factor * checked("pressure_ratio", pressure_ratio, above=0) ** 0.45
    return at_each_point(flow, factor * flow.Re_lo**1.47 * flow.We_lo**-1.23)


def critical_heat_flux(flow: Flow) -> Array:
    """Saturated critical heat flux of a uniformly heated tube, W/m².

    It is that of the map, :func:`microboil.critical_heat_flux.wojtan`, and needs a finite
    ``flow.heated_length``. For design, see the other methods of that module.
    """
    return wojtan(flow)


def critical_quality(flow: Flow) -> Array:
    """The line of the boiling crisis on the Revellin-Thome map, whose authors call it dry-out.

    It is the outlet quality of a tube that takes in saturated liquid and is heated at
    :func:`critical_heat_flux`, so it does not depend on ``flow.heat_flux``.
    """
    heat = 4 * critical_heat_flux(flow) * flow.heated_length * flow.perimeter_ratio / flow.diameter
    return heat / (flow.mass_flux * flow.sat.h_lv)


@paired
def revellin_thome(
    flow: Flow,
    *,
    version: _Version = "updated",
    pressure_ratio: ArrayLike = 1.0,
    dryout: ArrayLike | None = None,
) -> NDArray[np.str_]:
    """Name the regime on the diabatic map of Revellin and Thome.

    Where two boundaries cross, the later regime prevails: the flow then goes from isolated
    bubbles straight to annular, for example.

    Parameters
    ----------
    flow
        The flow.
    version, pressure_ratio
        As in :func:`coalescing_quality` and :func:`annular_quality`.
    dryout
        The quality of dry-out, such as ``dryout_quality(flow)``. The default is the map's own
        :func:`critical_quality`, which needs a finite ``flow.heated_length``.

    Returns
    -------
    numpy.ndarray of str
        ``"liquid"`` (x ≤ 0), ``"isolated bubble"``, ``"coalescing bubble"``, ``"annular"``,
        ``"post dry-out"`` or ``"vapour"`` (x ≥ 1); ``"undefined"`` where an input is NaN.
    """
    coalescing = coalescing_quality(flow, version=version)
    annular = annular_quality(flow, pressure_ratio=pressure_ratio)
    dry = critical_quality(flow) if dryout is None else checked("dryout", dryout)
    x = flow.quality
    regimes = {
        "liquid": x <= 0,
        "vapour": x >= 1,
        "undefined": np.isnan(x + coalescing + annular + dry),
        "post dry-out": x >= dry,
        "annular": x >= annular,
        "coalescing bubble": x >= coalescing,
    }
    return np.select(list(regimes.values()), list(regimes), "isolated bubble")[()]


def gravity_matters(flow: Flow) -> Mask:
    """Whether a change of gravity is likely to change the boiling of this flow.

    It is false if either of these holds, for the whole flow as liquid:

    - Drag outweighs buoyancy on any bubble that fits in the tube: 9 τ / ((ρl − ρv) g) exceeds the
      diameter, with τ the wall's shear stress. This is the package's own rough estimate.
    - The flow passes both limits that Gugliermetti quotes for FC-72: a Reynolds number of 10 000
      for heat transfer (Ma et al.), and 1.5 m/s for the critical heat flux (Zhang et al.).

    The question is whether a result from the ground carries over. So g is the Earth's, or the
    flow's if that is greater. Where an input is NaN the answer is true.
    """
    require_flow(flow)
    sat, gravity = flow.sat, np.maximum(flow.gravity, STANDARD_GRAVITY)
    velocity = flow.mass_flux / sat.rho_l
    shear = darcy_factor(flow.Re_lo, poiseuille=flow.poiseuille) / 8 * sat.rho_l * velocity**2
    swept = 9 * shear / ((sat.rho_l - sat.rho_v) * gravity) > flow.diameter
    fast = (flow.Re_lo > _MA_REYNOLDS) & (velocity > _ZHANG_VELOCITY)
    return np.full(flow.shape, ~(swept | fast))[()]


def akbar_boundaries(liquid_weber: ArrayLike) -> tuple[Array, Array]:
    """The two vapour Weber numbers that bound the transition zone of Akbar's map.

    Parameters
    ----------
    liquid_weber
        Superficial Weber number of the liquid, ``flow.We_l``.

    Returns
    -------
    lower, upper
        Surface tension dominates up to ``lower``. Above ``upper`` the flow is annular if
        ``liquid_weber`` is at most 3. Beyond that both are 1, and above them the flow is dispersed.
    """
    weber = checked("liquid_weber", liquid_weber, at_least=0)
    fast = weber > _AKBAR_LIQUID_WEBER
    lower = np.where(fast, 1.0, 0.11 * weber**0.315)
    upper = np.where(fast, 1.0, 11 * weber**0.14)
    return lower[()], upper[()]


def akbar(flow: Flow) -> NDArray[np.str_]:
    """Name the zone on the Weber number map of Akbar et al., drawn for air and water near 1 mm.

    The dispersed zone starts at We_v = 1 (usual form, original paper not consulted).
    Gugliermetti prints 3, which leaves a strip of the map in no zone.

    Returns
    -------
    numpy.ndarray of str
        ``"liquid"`` (x ≤ 0), ``"surface tension"`` (bubbly, plug and slug flow),
        ``"transition"``, ``"annular"``, ``"dispersed"`` or ``"vapour"`` (x ≥ 1);
        ``"undefined"`` where an input is NaN.
    """
    require_flow(flow)
    x = at_each_point(flow, flow.quality)
    lower, upper = akbar_boundaries(flow.We_l)
    fast = flow.We_l > _AKBAR_LIQUID_WEBER
    zones = {
        "liquid": x <= 0,
        "vapour": x >= 1,
        "undefined": np.isnan(flow.We_l + flow.We_v),
        "surface tension": flow.We_v <= lower,
        "annular": ~fast & (flow.We_v >= upper),
        "dispersed": fast & (flow.We_v > upper),
    }
    return np.select(list(zones.values()), list(zones), "transition")[()]
