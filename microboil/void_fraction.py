"""Void fraction: the share of a tube's cross-section that the vapour fills.

Each model is a function of a :class:`~microboil.Flow` whose quality is the actual one. In
subcooled boiling, take that from :mod:`microboil.subcooled`. ``METHODS`` holds them by name.
"""

import numpy as np

from ._core.types import Array
from ._flow.flow import Flow
from ._flow.methods import Range, Registry, needs_gravity

__all__ = ["METHODS", "drift_flux", "homogeneous", "rouhani_axelsson"]

METHODS = Registry(__name__)


def _vapour_share(flow: Flow) -> Array:
    """The vapour's share of the volume flow, written so that it cannot round to above 1."""
    x = flow.quality
    return x / (x + (1 - x) * flow.sat.rho_v / flow.sat.rho_l)


def _rise_velocity(flow: Flow) -> Array:
    """The velocity scale of a bubble that rises in still liquid, m/s."""
    sat = flow.sat
    return (sat.sigma * flow.gravity * (sat.rho_l - sat.rho_v) / sat.rho_l**2) ** 0.25


@np.errstate(all="ignore")
def _nabizadeh(flow: Flow, froude: Array) -> Array:
    """The Froude number is in a fitted term, and the flow's own gravity drives the drift."""
    x, density_ratio = flow.quality, flow.sat.rho_v / flow.sat.rho_l
    n = np.sqrt(0.6 * (1 - density_ratio))
    share = _vapour_share(flow)
    c0 = share * (1 + froude**-0.1 * density_ratio**n * (1 / x - 1) ** (11 * n / 9) / n)
    drift = 1.41 * _rise_velocity(flow)
    return np.where(x == 0, 0.0, share / (c0 + drift * flow.rho_h / flow.mass_flux))


@METHODS.method(
    label="Drift flux (Nabizadeh)",
    reference="nabizadeh1980",
    scale="macro",
    evidence="one source",
    fitted_on=Range(fluids="water and Freon"),
)
def drift_flux(flow: Flow) -> Array:
    """The drift flux model of Zuber and Findlay (1965), with Nabizadeh's distribution parameter.

    It is NaN at zero gravity, where the Froude number in that parameter is infinite and the
    equations would fill the tube with vapour at any quality. The drift velocity does not vanish
    with the liquid, so the result stays a little below 1 at a quality of 1.
    """
    return needs_gravity(flow, _nabizadeh(flow, flow.Fr_lo))


@METHODS.method(
    reference="gugliermetti",
    scale="model",
    evidence="another implementation",
    fitted_on=Range(),
)
def homogeneous(flow: Flow) -> Array:
    """Both phases move at one velocity, so the void is the vapour's share of the volume flow."""
    return _vapour_share(flow)


@METHODS.method(
    label="Rouhani-Axelsson (Steiner)",
    reference="steiner1993",
    scale="macro",
    evidence="another implementation",
    fitted_on=Range(note="horizontal tubes"),
)
def rouhani_axelsson(flow: Flow) -> Array:
    """The drift flux model of Rouhani and Axelsson, as modified by Steiner (1993)."""
    liquid = 1 - flow.quality
    c0 = 1 + 0.12 * liquid
    drift = 1.18 * liquid * _rise_velocity(flow)
    return _vapour_share(flow) / (c0 + drift * flow.rho_h / flow.mass_flux)
