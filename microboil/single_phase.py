"""Friction and heat transfer of one phase, in a round tube unless a shape's constant is given.

These are functions of dimensionless groups. Arguments broadcast, and NaN gives NaN.
"""

import math

import numpy as np
from scipy.special import wrightomega

from ._core.labels import paired
from ._core.types import Array, ArrayLike, checked

__all__ = [
    "darcy_colebrook",
    "darcy_factor",
    "dittus_boelter",
    "gnielinski",
    "hausen",
    "local_nusselt",
]

_LAMINAR_END = 2000.0
_TURBULENT_START = 4000.0
_TWO_OVER_LN10 = 2 / math.log(10)


def _checked_roughness(relative_roughness: ArrayLike) -> Array:
    hint = "It is the roughness divided by the diameter."
    return checked("relative_roughness", relative_roughness, at_least=0, below=0.5, hint=hint)


def _colebrook(Re: Array, roughness: Array | float) -> tuple[Array, Array]:
    """Colebrook's Darcy factor, and its derivative with respect to Re."""
    a, b = roughness / 3.7, 2.51 * _TWO_OVER_LN10 / Re
    # Colebrook's bracket is b w, where w + ln w = a / b − ln b: Wright's omega function.
    w = wrightomega(a / b - np.log(b))
    darcy = 1 / (_TWO_OVER_LN10 * np.log(b * w)) ** 2
    return darcy, -2 * darcy / (Re * (w + 1))


def _darcy(Re: Array, roughness: Array | float) -> Array:
    """:func:`darcy_factor` without its checks."""
    turbulent, slope = _colebrook(np.maximum(Re, _TURBULENT_START), roughness)
    if (Re >= _TURBULENT_START).all():
        return turbulent
    width = _TURBULENT_START - _LAMINAR_END
    t = (np.minimum(Re, _TURBULENT_START) - _LAMINAR_END) / width
    start, start_slope = 64 / _LAMINAR_END, -64 / _LAMINAR_END**2
    # Hermite's form of the cubic. From Re = 4000, t = 1 and it is Colebrook's value alone.
    from_laminar = (1 - t) ** 2 * (start + t * (2 * start + width * start_slope))
    from_turbulent = t**2 * (turbulent + (1 - t) * (2 * turbulent - width * slope))
    return np.where(Re <= _LAMINAR_END, 64 / Re, from_laminar + from_turbulent)


def _shape_factor(Re: Array, poiseuille: Array) -> Array | float:
    """The friction of a channel over that of a round tube of its hydraulic diameter."""
    if not poiseuille.ndim and poiseuille == 64:
        return 1.0
    return 1 + (poiseuille / 64 - 1) * (1 - _turbulent_share(Re))


def _turbulent_share(Re: Array) -> Array:
    return np.minimum(np.maximum(Re - _LAMINAR_END, 0) / (_TURBULENT_START - _LAMINAR_END), 1)


@paired
def darcy_colebrook(Re: ArrayLike, relative_roughness: ArrayLike = 0.0) -> Array:
    """Darcy friction factor of turbulent flow, from the equation of Colebrook (1939).

    Parameters
    ----------
    Re
        Reynolds number. The equation is solved at any positive value, and meant for 4000 or more.
    relative_roughness
        Roughness over diameter.
    """
    return _colebrook(checked("Re", Re, above=0), _checked_roughness(relative_roughness))[0]


@paired
def darcy_factor(
    Re: ArrayLike, relative_roughness: ArrayLike = 0.0, *, poiseuille: ArrayLike = 64.0
) -> Array:
    """Darcy friction factor at any Reynolds number, continuous in value and slope.

    It is 64 / Re up to Re = 2000 and Colebrook's from 4000. Between them it is the cubic in Re
    that takes the value and the slope of each law at its end. At Re = 0 it is infinite.

    Parameters
    ----------
    Re
        Reynolds number.
    relative_roughness
        Roughness over diameter.
    poiseuille
        The laminar factor times Re, for a channel that is not round. Its effect fades linearly
        between Re = 2000 and 4000.
    """
    reynolds, roughness = checked("Re", Re, at_least=0), _checked_roughness(relative_roughness)
    laminar = checked("poiseuille", poiseuille, above=0)
    with np.errstate(divide="ignore", over="ignore"):
        return (_darcy(reynolds, roughness) * _shape_factor(reynolds, laminar))[()]


@paired
def dittus_boelter(Re: ArrayLike, Pr: ArrayLike) -> Array:
    """Nusselt number of developed turbulent flow being heated, 0.023 Re^0.8 Pr^0.4."""
    reynolds, prandtl = checked("Re", Re, at_least=0), checked("Pr", Pr, above=0)
    return 0.023 * reynolds**0.8 * prandtl**0.4


@paired
def gnielinski(Re: ArrayLike, Pr: ArrayLike, darcy: ArrayLike | None = None) -> Array:
    """Nusselt number of developed turbulent flow, by Gnielinski (1976).

    The equation is meant for Re above 2300, and is negative below 1000.

    Parameters
    ----------
    Re, Pr
        Reynolds and Prandtl numbers.
    darcy
        Darcy friction factor. The default is that of a smooth tube, (1.82 log10 Re − 1.64)^−2.
    """
    reynolds, prandtl = checked("Re", Re, at_least=0), checked("Pr", Pr, above=0)
    factor = None if darcy is None else checked("darcy", darcy, at_least=0, finite=False)
    with np.errstate(all="ignore"):
        return _gnielinski(reynolds, prandtl, factor)


def _gnielinski(Re: Array, Pr: Array, darcy: Array | None = None) -> Array:
    eighth = ((1.82 * np.log10(Re) - 1.64) ** -2 if darcy is None else darcy) / 8
    return eighth * (Re - 1000) * Pr / (1 + 12.7 * np.sqrt(eighth) * (Pr ** (2 / 3) - 1))


def hausen(graetz: ArrayLike) -> Array:
    """Mean Nusselt number of thermally developing laminar flow at a uniform wall temperature.

    Parameters
    ----------
    graetz
        Re Pr D / L, with L the heated length. Zero gives the developed value, 3.66.
    """
    graetz = checked("graetz", graetz, at_least=0)
    return 3.66 + 0.0668 * graetz / (1 + 0.04 * graetz ** (2 / 3))


@paired
def local_nusselt(
    Re: ArrayLike,
    Pr: ArrayLike,
    z_over_d: ArrayLike = math.inf,
    *,
    laminar_nusselt: ArrayLike = 48 / 11,
) -> Array:
    """Local Nusselt number under a uniform heat flux, in laminar, transitional or turbulent flow.

    The velocity profile is taken as developed where heating starts. Up to Re = 2000 the result
    joins the developed value, 48/11, to Lévêque's entry solution, 1.302 (Re Pr D / z)^(1/3), by a
    sum of cubes. From Re = 4000 it is :func:`gnielinski` times 1 + (D / z)^(2/3) / 3, and never
    less than the laminar value. Between them it is linear in Re.

    Parameters
    ----------
    Re, Pr
        Reynolds and Prandtl numbers.
    z_over_d
        Distance from the start of heating, in diameters. The result is infinite at zero, and
        that of developed flow at infinity.
    laminar_nusselt
        The developed laminar value, for a channel that is not round.
    """
    reynolds, prandtl = checked("Re", Re, above=0), checked("Pr", Pr, above=0)
    distance = checked("z_over_d", z_over_d, at_least=0, finite=False)
    developed = checked("laminar_nusselt", laminar_nusselt, above=0)
    return _local_nusselt(reynolds, prandtl, distance, developed)


@np.errstate(all="ignore")
def _local_nusselt(Re: Array, Pr: Array, distance: Array, developed: Array | float) -> Array:
    """:func:`local_nusselt` without its checks."""
    graetz = np.minimum(Re, _LAMINAR_END) * Pr / distance
    laminar = np.cbrt(developed**3 + 1 + (1.302 * np.cbrt(graetz) - 1) ** 3)
    turbulent = _gnielinski(np.maximum(Re, _TURBULENT_START), Pr) * (1 + distance ** (-2 / 3) / 3)
    weight = _turbulent_share(Re)
    blend = (1 - weight) * laminar + weight * np.maximum(turbulent, laminar)
    return np.where(np.isinf(laminar), np.inf, blend)[()]
