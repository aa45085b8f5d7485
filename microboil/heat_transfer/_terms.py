"""Terms that several correlations share."""

import math

import numpy as np

from .._core.types import Array, ArrayLike, Mask
from .._flow.flow import Flow
from .._properties.states import Saturation
from ..single_phase import dittus_boelter

TRANSITION = 2300.0  # Reynolds number, for the methods whose sources give none


def cooper_pool(sat: Saturation, heat_flux: ArrayLike, roughness: ArrayLike = 1.0) -> Array:
    """Cooper's pool boiling coefficient, W/(m² K), with the roughness in µm."""
    reduced = sat.reduced_pressure
    fluid = reduced ** (0.12 - 0.2 * np.log10(roughness)) * (-np.log10(reduced)) ** -0.55
    return 55 * fluid / np.sqrt(1e3 * sat.molar_mass) * np.asarray(heat_flux) ** 0.67


def roughness_um(flow: Flow) -> Array:
    """The roughness in µm: 1 if none is given, and NaN for a wall with no cavities."""
    if flow.roughness is None:
        return np.array(1.0)
    return np.where(flow.roughness > 0, 1e6 * flow.roughness, np.nan)


def laminar_nusselt(flow: Flow) -> Array:
    """That of developed flow in the flow's channel: for a round tube, the 4.36 of the papers."""
    return flow.laminar_nusselt * (4.36 / (48 / 11))


def laminar_friction(flow: Flow, reynolds: Array) -> Array:
    """The Fanning factor times Re² of laminar flow in the flow's channel."""
    return flow.poiseuille / 4 * reynolds


def if_stratified(flow: Flow, froude: float, value: Array) -> Array:
    """``value`` where the tube is nearer horizontal than vertical and Fr_lo is below a threshold.

    It is 1 elsewhere, and NaN where a missing condition leaves the question open.
    """
    slope = np.abs(flow.inclination)
    stratified = (slope < math.pi / 4) & (flow.Fr_lo < froude)
    wetted = (slope >= math.pi / 4) | (flow.Fr_lo >= froude)
    return np.where(stratified, value, np.where(wetted, 1.0, np.nan))


def nearly_stratified(flow: Flow) -> Mask:
    """Where half the mass flux would bring a correction for stratification into play."""
    return (np.abs(flow.inclination) < math.pi / 4) & (flow.Fr_lo < 4 * 0.05)


def liquid_nusselt(flow: Flow) -> Array:
    """Dittus and Boelter's Nusselt number for the liquid flowing alone."""
    return dittus_boelter(np.maximum(flow.Re_l, 0), flow.sat.Pr_l)


def liquid_htc(flow: Flow) -> Array:
    """Dittus and Boelter's coefficient for the liquid flowing alone, W/(m² K)."""
    return liquid_nusselt(flow) * flow.sat.k_l / flow.diameter


def ramp(value: Array, start: float, end: float) -> Array:
    """Zero up to ``start``, one from ``end``, and linear between."""
    return np.clip((value - start) / (end - start), 0, 1)


def martinelli(flow: Flow, liquid_friction: Array, vapour_friction: Array) -> Array:
    """The Martinelli parameter from its definition, given each phase's Fanning factor times Re².

    That product, unlike the factor itself, stays finite where a phase vanishes.
    """
    sat = flow.sat
    return np.sqrt(liquid_friction / vapour_friction * sat.rho_v / sat.rho_l) * sat.mu_l / sat.mu_v


def martinelli_blasius(flow: Flow) -> Array:
    """The Martinelli parameter, each phase laminar below Re = 2000 and after Blasius above."""
    liquid, vapour = (
        np.where(Re < 2000, laminar_friction(flow, Re), 0.079 * Re**1.75)
        for Re in (flow.Re_l, flow.Re_v)
    )
    return martinelli(flow, liquid, vapour)
