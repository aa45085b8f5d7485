"""Subcooled flow boiling: where it starts, how much vapour it makes, and how hot the wall is.

Functions of a :class:`~microboil.Flow` ignore its quality, and all arguments broadcast. The
pressure is that of the flow; :func:`~microboil.solve_tube` lets it fall along the tube.
"""

from dataclasses import dataclass

import numpy as np

from . import heat_transfer
from ._core.labels import paired
from ._core.types import Array, ArrayLike, Mask, checked
from ._core.warning import internal_values
from ._flow.flow import Flow, at_each_point, require_flow
from ._properties.fluid import setting_of
from ._properties.states import Saturation, liquid
from .single_phase import _local_nusselt, dittus_boelter, local_nusselt

__all__ = [
    "Boundaries",
    "boundaries",
    "delhaye_factor",
    "delhaye_quality",
    "joined_wall_temperature",
    "levy_quality",
    "onb_superheat",
    "osv_quality",
    "osv_subcooling",
    "saturation_length",
    "wall_temperature",
]

_PECLET_LIMIT = 70_000.0
_BISECTIONS = 20


def _entry_nusselt(
    reynolds: Array, prandtl: Array, z_over_d: Array, developed: Array | float
) -> Array:
    """The liquid's local Nusselt number, held constant over the first heated diameter.

    Boundary layer theory makes it infinite where heating starts, which no real wall shows.
    """
    return _local_nusselt(reynolds, prandtl, np.maximum(z_over_d, 1.0), developed)


@paired
def onb_superheat(flow: Flow, *, prandtl_power: float = 1.0) -> Array:
    """Wall superheat at the onset of nucleate boiling (ONB), K, by Frost and Dzakowic (1967).

    Parameters
    ----------
    flow
        Gives the heat flux and the saturated properties.
    prandtl_power
        The power of the liquid's Prandtl number. Gugliermetti takes 0.95 for FC-72.
    """
    require_flow(flow)
    power = checked("prandtl_power", prandtl_power, at_least=0)
    return at_each_point(flow, _onb_superheat(flow.sat, flow.heat_flux, power))


def _onb_superheat(sat: Saturation, heat_flux: Array, power: Array | float) -> Array:
    square = 8 * sat.sigma * heat_flux * sat.temperature / (sat.k_l * sat.h_lv * sat.rho_v)
    return np.sqrt(square) * sat.Pr_l**power


def _osv_resistance(
    mass_flux: Array | float, diameter: Array | float, k: Array, cp: Array
) -> Array:
    """Saha and Zuber's subcooling over the heat flux, m² K/W."""
    peclet = mass_flux * cp * diameter / k
    thermal = 0.0022 * diameter / k + 0 * peclet
    return np.where(peclet > _PECLET_LIMIT, 153.8 / (mass_flux * cp), thermal)


def osv_subcooling(flow: Flow) -> Array:
    """Bulk subcooling at the onset of significant void (OSV), K, by Saha and Zuber (1974).

    Up to a Péclet number of 70 000 it is set by a Nusselt number, and above by a Stanton number.
    The liquid's properties are those of ``flow.sat``.
    """
    require_flow(flow)
    resistance = _osv_resistance(flow.mass_flux, flow.diameter, flow.sat.k_l, flow.sat.cp_l)
    return at_each_point(flow, flow.heat_flux * resistance)


def osv_quality(flow: Flow) -> Array:
    """Equilibrium quality at the onset of significant void, −cp ΔT / h_lv. It is not positive."""
    return -osv_subcooling(flow) * flow.sat.cp_l / flow.sat.h_lv


def _temperature(name: str, value: ArrayLike, flow: Flow) -> Array:
    require_flow(flow)
    return checked(name, value, "K", setting_of(flow.sat.fluid), above=0)


def _inlet_quality(flow: Flow, inlet_temperature: ArrayLike) -> Array:
    temperature = _temperature("inlet_temperature", inlet_temperature, flow)
    with internal_values():
        inlet = liquid(flow.sat.fluid, pressure=flow.sat.pressure, temperature=temperature)
    return at_each_point(flow, np.minimum(inlet.equilibrium_quality, 0))


def _length(flow: Flow, quality_rise: Array) -> Array:
    """The heated length over which the equilibrium quality rises by so much."""
    with np.errstate(divide="ignore", invalid="ignore"):
        length = quality_rise * flow.diameter / (4 * flow.Bo * flow.perimeter_ratio)
    return np.where(quality_rise == 0, 0.0, length)[()]


@paired
def saturation_length(flow: Flow, inlet_temperature: ArrayLike) -> Array:
    """Heated length that brings the liquid to saturation, m. It is infinite without heating.

    Parameters
    ----------
    flow
        Gives the pressure, diameter, mass flux and (uniform) heat flux.
    inlet_temperature
        Of the liquid where heating starts, K.
    """
    return _length(flow, np.abs(_inlet_quality(flow, inlet_temperature)))


@dataclass(frozen=True, eq=False)
class Boundaries:
    """Where the regions of a uniformly heated tube meet. The result of :func:`boundaries`.

    Attributes
    ----------
    z_onb, z_osv, z_saturation
        Distances from the start of heating, m, to the onset of nucleate boiling, the onset of
        significant void and saturation. They come in that order.
    inlet_quality, onb_quality, osv_quality
        The equilibrium quality where heating starts and at the two onsets. None is positive.
    """

    z_onb: Array
    z_osv: Array
    z_saturation: Array
    inlet_quality: Array
    onb_quality: Array
    osv_quality: Array


@paired
def boundaries(
    flow: Flow, inlet_temperature: ArrayLike, *, prandtl_power: float = 0.95
) -> Boundaries:
    """Locate the onsets and saturation in a long, uniformly heated tube at constant pressure.

    Boiling starts where the wall, cooled by the liquid alone, reaches :func:`onb_superheat`: no
    earlier than heating does, and no later than saturation. Significant void starts at
    :func:`osv_quality`, and no earlier than boiling.

    Parameters
    ----------
    flow
        Gives the pressure, diameter, mass flux and heat flux.
    inlet_temperature
        Of the liquid where heating starts, K.
    prandtl_power
        See :func:`onb_superheat`. The default is Gugliermetti's, as in ``solve_tube``.
    """
    inlet, sat = _inlet_quality(flow, inlet_temperature), flow.sat
    onset = sat.temperature + onb_superheat(flow, prandtl_power=prandtl_power)

    @internal_values()
    def boils(quality: Array) -> Mask:
        enthalpy = sat.enthalpy_l + quality * sat.h_lv
        bulk = liquid(sat.fluid, pressure=sat.pressure, enthalpy=enthalpy)
        reynolds = flow.mass_flux * flow.diameter / bulk.mu
        nusselt = _entry_nusselt(
            reynolds, bulk.Pr, _length(flow, quality - inlet) / flow.diameter, flow.laminar_nusselt
        )
        return bulk.temperature + flow.heat_flux * flow.diameter / (nusselt * bulk.k) >= onset

    low, high = inlet, np.where(boils(inlet), inlet, 0 * onset)
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        boiling = boils(middle)
        low, high = np.where(boiling, low, middle), np.where(boiling, middle, high)
    onb = np.maximum(high, inlet)
    osv = np.maximum(osv_quality(flow), onb)
    z_onb, z_osv, z_saturation = (_length(flow, x - inlet) for x in (onb, osv, 0.0))
    return Boundaries(z_onb, z_osv, z_saturation, inlet, onb, osv)


def _past_onset(quality: Array, onset: Array) -> tuple[Array, Array]:
    """The deficit of equilibrium quality at an onset, and the rise since then in deficits."""
    deficit = np.maximum(-onset, 0)
    with np.errstate(all="ignore"):
        rise = np.maximum(1 + quality / deficit, 0)
    # With no deficit the rise is multiplied by zero, so any finite value serves.
    return deficit, np.where(deficit == 0, 0.0, rise)


def _tanh_profile(quality: Array, onset: Array) -> Array:
    deficit, rise = _past_onset(quality, onset)
    return deficit * (rise - np.tanh(rise))


def _exponential_profile(quality: Array, onset: Array) -> Array:
    deficit, rise = _past_onset(quality, onset)
    return deficit * (rise + np.expm1(-rise))


def _bounded(actual: Array, equilibrium: Array) -> Array:
    return np.clip(np.maximum(actual, equilibrium), 0, 1)


def _layer_factor(onb: Array, osv: Array, void: Array, density_ratio: Array) -> Array:
    """The factor, at most 1, that gives the tanh profile a homogeneous ``void`` at ``osv``."""
    vapour = np.clip(void, 0, 1) * density_ratio
    wanted, unscaled = vapour / (vapour + 1 - np.clip(void, 0, 1)), _tanh_profile(osv, onb)
    with np.errstate(all="ignore"):
        return np.where(unscaled <= wanted, 1.0, wanted / unscaled)


@paired
def delhaye_factor(
    flow: Flow, onb_quality: ArrayLike, *, liquid_htc: ArrayLike | None = None
) -> Array:
    """The factor 0.01 ξ of :func:`delhaye_quality`, from the void at the onset of significant void.

    Gugliermetti fixes it by a layer of bubbles of thickness a on the wall at that onset, whose
    void fraction is 4 a / D. His a, after Griffith, can exceed the bore of a micro-tube. Here it
    is the thickness of the superheated liquid, beyond which a bubble condenses:
    a = k_l (T_w − T_sat) / q, with the wall cooled by the liquid alone, as at the onset of
    boiling. This rule is the package's own, and has no fitted constant.

    The factor is at most 1, since a larger one never rejoins the equilibrium quality. It is 1
    where boiling starts at or after :func:`osv_quality`.

    Parameters
    ----------
    flow
        Gives the saturated properties, diameter, mass flux and heat flux.
    onb_quality
        The equilibrium quality where boiling starts, as given by :func:`boundaries`.
    liquid_htc
        Heat transfer coefficient of the liquid alone, W/(m² K). The default is that of developed
        flow, with saturated properties.
    """
    require_flow(flow)
    sat, onb = flow.sat, checked("onb_quality", onb_quality)
    if liquid_htc is None:
        nusselt = local_nusselt(flow.Re_lo, sat.Pr_l, laminar_nusselt=flow.laminar_nusselt)
        htc = nusselt * sat.k_l / flow.diameter
    else:
        htc = checked("liquid_htc", liquid_htc, "W/(m² K)", above=0)
    layer = sat.k_l * (1 / htc - _osv_resistance(flow.mass_flux, flow.diameter, sat.k_l, sat.cp_l))
    void = 4 * layer * flow.perimeter_ratio / flow.diameter
    return _layer_factor(onb, osv_quality(flow), void, sat.rho_v / sat.rho_l)[()]


@paired
def delhaye_quality(
    equilibrium_quality: ArrayLike, onb_quality: ArrayLike, factor: ArrayLike = 1.0
) -> Array:
    """Actual quality by the hyperbolic tangent profile of Delhaye et al. (2004).

    It leaves zero with zero slope at the onset of nucleate boiling, and gives way to the
    equilibrium quality where that is larger. The result is at most 1.

    Parameters
    ----------
    equilibrium_quality
        Negative where the bulk is subcooled.
    onb_quality
        The equilibrium quality where boiling starts, as given by :func:`boundaries`. Zero or more
        means no subcooled boiling.
    factor
        The profile's 0.01 ξ, from 0 to 1. Take it from :func:`delhaye_factor`, as ``solve_tube``
        does. The default is its upper bound, which makes too much vapour from a cold inlet.
    """
    quality = checked("equilibrium_quality", equilibrium_quality)
    onset = checked("onb_quality", onb_quality)
    scale = checked("factor", factor, at_least=0, at_most=1)
    return _bounded(scale * _tanh_profile(quality, onset), quality)


@paired
def levy_quality(equilibrium_quality: ArrayLike, osv_quality: ArrayLike) -> Array:
    """Actual quality by the exponential profile of Levy (1967).

    It leaves zero with zero slope at the onset of significant void. The result lies between the
    equilibrium quality (or 0) and 1.

    Parameters
    ----------
    equilibrium_quality
        Negative where the bulk is subcooled.
    osv_quality
        The equilibrium quality at the onset of significant void. Where the liquid enters warmer
        than that, give the inlet's, as :func:`boundaries` does.
    """
    quality = checked("equilibrium_quality", equilibrium_quality)
    onset = checked("osv_quality", osv_quality)
    return _bounded(_exponential_profile(quality, onset), quality)


@paired
def wall_temperature(
    flow: Flow, bulk_temperature: ArrayLike, *, liquid_htc: ArrayLike | None = None
) -> Array:
    """Wall temperature in subcooled boiling, K, by Liu and Winterton (1991).

    Convection, driven by the excess of the wall over the bulk temperature, and suppressed pool
    boiling, driven by its excess over saturation, add as squares. A wall that stays below
    saturation is cooled by convection alone.

    Parameters
    ----------
    flow
        Gives the saturated properties, diameter, mass flux, heat flux and roughness.
    bulk_temperature
        In kelvin. NaN results where it is above saturation.
    liquid_htc
        Heat transfer coefficient of the liquid alone, W/(m² K). The default is the authors'
        choice, Dittus-Boelter, with saturated properties.
    """
    subcooling, convective = _liquid_side(flow, bulk_temperature, liquid_htc)
    nucleate = heat_transfer.cooper(flow.replace(quality=0.0)) / (1 + 0.055 * flow.Re_lo**0.16)
    superheat = _in_quadrature(flow.heat_flux, subcooling, convective, nucleate)
    return at_each_point(flow, flow.sat.temperature + superheat)


@paired
def joined_wall_temperature(
    flow: Flow,
    bulk_temperature: ArrayLike,
    saturated_htc: ArrayLike,
    *,
    liquid_htc: ArrayLike | None = None,
    prandtl_power: float = 0.95,
) -> Array:
    """A subcooled wall that runs from the liquid's into that of any saturated method, K.

    This is the wall of ``solve_tube``. Convection and boiling add as squares, as in
    :func:`wall_temperature`, but the boiling term is the one that gives ``saturated_htc`` once the
    bulk is saturated. Two straight lines in the subcooling close the gaps that remain:

    - The liquid alone cools the wall up to :func:`onb_superheat`. If boiling needs less than that,
      the superheat falls from there towards zero at saturation, until it meets the boiling wall.
      It falls by at most a kelvin for each kelvin of subcooling, so it starts earlier if need be.
    - If ``saturated_htc`` is below ``liquid_htc``, the wall gains the difference over that span.

    The rule is the package's own, and has no fitted constant.

    Parameters
    ----------
    flow, bulk_temperature, liquid_htc
        As in :func:`wall_temperature`.
    saturated_htc
        The method's coefficient for this flow at a quality of zero, W/(m² K).
    prandtl_power
        See :func:`onb_superheat`.
    """
    subcooling, convective = _liquid_side(flow, bulk_temperature, liquid_htc)
    saturated = checked("saturated_htc", saturated_htc, "W/(m² K)", above=0)
    onset = onb_superheat(flow, prandtl_power=prandtl_power)
    superheat = _joined_superheat(flow.heat_flux, subcooling, convective, saturated, onset)
    return at_each_point(flow, flow.sat.temperature + superheat)


def _liquid_side(
    flow: Flow, bulk_temperature: ArrayLike, liquid_htc: ArrayLike | None
) -> tuple[Array, Array]:
    """The bulk's subcooling, which is NaN above saturation, and the liquid's coefficient."""
    bulk = _temperature("bulk_temperature", bulk_temperature, flow)
    sat = flow.sat
    subcooling = np.where(sat.temperature - bulk > -1e-6, sat.temperature - bulk, np.nan)
    if liquid_htc is None:
        return subcooling, dittus_boelter(flow.Re_lo, sat.Pr_l) * sat.k_l / flow.diameter
    return subcooling, checked("liquid_htc", liquid_htc, "W/(m² K)", above=0)


def _in_quadrature(q: Array, subcooling: Array, convective: Array, nucleate: Array) -> Array:
    """The superheat at which convection and boiling, added as squares, carry the heat flux."""
    squares = convective**2 + nucleate**2
    root = np.sqrt(np.maximum(q**2 * squares - (convective * nucleate * subcooling) ** 2, 0))
    boiling = (root - convective**2 * subcooling) / squares
    return np.where(q > convective * subcooling, boiling, q / convective - subcooling)


def _joined_superheat(
    q: Array, subcooling: Array, convective: Array, saturated: Array, onset: Array
) -> Array:
    nucleate = np.sqrt(np.maximum(saturated**2 - convective**2, 0))
    boiling = _in_quadrature(q, subcooling, convective, nucleate)
    # The subcooling at the onset of boiling, over which the wall passes from the liquid's.
    span = np.maximum(np.maximum(q / convective - onset, onset), 1e-300)
    remaining = np.minimum(subcooling, span) / span
    wall = np.minimum(q / convective - subcooling, np.maximum(boiling, onset * remaining))
    return wall + np.maximum(q / saturated - q / convective, 0) * (1 - remaining)
