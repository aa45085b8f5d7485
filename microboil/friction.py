"""Frictional pressure gradient of a two-phase flow, in Pa/m and positive.

Every method takes a :class:`~microboil.Flow`, and ``METHODS`` holds them by name. All but
:func:`kim_mudawar` build on :func:`microboil.single_phase.darcy_factor`, so they follow the
flow's roughness and shape, and do not jump where a phase turns turbulent. Their main
constants are keyword arguments with the published values, which :func:`microboil.fit` can refit.
"""

from typing import Literal

import numpy as np

from ._core.types import Array, ArrayLike, checked, one_of
from ._flow.flow import Flow
from ._flow.methods import UNLIKE_HALOCARBONS, Range, Registry, heated_share, needs_gravity
from .single_phase import _darcy, _shape_factor

_QUOTED = "The range as usually quoted; the original paper was not consulted."
_ZHANG_RATES = {"boiling": 0.358, "vapour": 0.142, "gas": 0.674}

METHODS = Registry(__name__)
method = METHODS.method


def _gradient(flow: Flow, Re: Array, rho: Array, mu: Array) -> Array:
    """Darcy-Weisbach gradient of one fluid, written with f Re so that no flow gives zero."""
    roughness: Array | float = 0.0
    if flow.roughness is not None:
        roughness = checked("roughness / diameter", flow.roughness / flow.diameter, below=0.5)
    floor = np.maximum(Re, 1.0)
    shape = _shape_factor(Re, flow.poiseuille)
    return shape * _darcy(floor, roughness) * floor * Re * mu**2 / (2 * rho * flow.diameter**3)


def _liquid(flow: Flow, Re: Array) -> Array:
    return _gradient(flow, Re, flow.sat.rho_l, flow.sat.mu_l)


def _vapour(flow: Flow, Re: Array) -> Array:
    return _gradient(flow, Re, flow.sat.rho_v, flow.sat.mu_v)


def _separated(liquid: Array, vapour: Array, C: Array) -> Array:
    """The liquid's gradient times 1 + C/X + 1/X², in a form that holds at x = 0 and x = 1."""
    return liquid + C * np.sqrt(liquid * vapour) + vapour


@method(
    reference="fluids",
    scale="model",
    evidence="another implementation",
    fitted_on=Range(
        note="Not fitted. Best where the phases move together, as in bubbly flow.", round_only=False
    ),
)
def homogeneous(flow: Flow) -> Array:
    """One fluid of the mixture's density, with McAdams's (harmonic) mean viscosity."""
    viscosity = 1 / (flow.quality / flow.sat.mu_v + (1 - flow.quality) / flow.sat.mu_l)
    return _gradient(flow, flow.Re_l + flow.Re_v, flow.rho_h, viscosity)


@method(
    reference="lockhart1949",
    scale="macro",
    evidence="another implementation",
    fitted_on=Range(note="Isothermal two-component flow. The sources report no range."),
)
def lockhart_martinelli(
    flow: Flow, *, c_ll: float = 5.0, c_tl: float = 10.0, c_lt: float = 12.0, c_tt: float = 20.0
) -> Array:
    """Lockhart and Martinelli (1949), with the constants of Chisholm (1967).

    C is ``c_ll`` for two laminar phases, ``c_tl`` if only the liquid is turbulent, ``c_lt`` if only
    the vapour is, and ``c_tt`` if both are. As in Gugliermetti's thesis, it is interpolated where
    the Reynolds number of a phase lies between 2000 and 4000.
    """
    turbulent_l = np.clip(flow.Re_l / 2000 - 1, 0, 1)
    turbulent_v = np.clip(flow.Re_v / 2000 - 1, 0, 1)
    C = (1 - turbulent_v) * (c_ll + (c_tl - c_ll) * turbulent_l)
    C = C + turbulent_v * (c_lt + (c_tt - c_lt) * turbulent_l)
    return _separated(_liquid(flow, flow.Re_l), _vapour(flow, flow.Re_v), C)


@method(
    reference="friedel1979",
    scale="macro",
    evidence="another implementation",
    fitted_on=Range(diameter=(4e-3, np.inf), note="Poor where µl/µv exceeds 1000."),
)
def friedel(
    flow: Flow,
    *,
    coefficient: float = 3.24,
    froude_exponent: float = 0.045,
    weber_exponent: float = 0.035,
) -> Array:
    """Friedel (1979): a multiplier of the all-liquid gradient. It needs gravity."""
    sat, x = flow.sat, flow.quality
    liquid, vapour = _liquid(flow, flow.Re_lo), _vapour(flow, flow.Re_vo)
    froude = flow.Fr_lo * (sat.rho_l / flow.rho_h) ** 2
    weber = flow.We_lo * sat.rho_l / flow.rho_h
    viscosities = sat.mu_v / sat.mu_l
    E = (1 - x) ** 2 + x**2 * vapour / liquid
    F = x**0.78 * (1 - x) ** 0.224
    H = (sat.rho_l / sat.rho_v) ** 0.91 * viscosities**0.19 * (1 - viscosities) ** 0.7
    mixing = coefficient * F * H / (froude**froude_exponent * weber**weber_exponent)
    return needs_gravity(flow, liquid * (E + mixing))


@method(
    reference="chisholm1973",
    scale="macro",
    evidence="another implementation",
    fitted_on=Range(note="Evaporating flow in smooth tubes. The sources report no range."),
    caveat="It jumps between the ranges of its table of B.",
)
def chisholm(flow: Flow, *, b_factor: float = 1.0) -> Array:
    """Chisholm (1973): the B-coefficient method. ``b_factor`` multiplies the B of its table."""
    G, x = flow.mass_flux, flow.quality
    liquid, vapour = _liquid(flow, flow.Re_lo), _vapour(flow, flow.Re_vo)
    Y = np.sqrt(vapour / liquid)
    low = np.where(G < 1900, np.minimum(4.8, 2400 / G), 55 / np.sqrt(G))
    middle = np.where(G <= 600, 520 / np.sqrt(G), 21) / Y
    B = np.where(Y <= 9.5, low, np.where(Y <= 28, middle, 15000 / (Y**2 * np.sqrt(G))))
    return liquid + (vapour - liquid) * (b_factor * B * (x * (1 - x)) ** 0.875 + x**1.75)


@method(
    reference="chawla1967",
    scale="macro",
    evidence="one source",
    fitted_on=Range(note="Refrigerants in horizontal tubes. Not for qualities near zero."),
    caveat="At low quality it falls below the gradient of the liquid alone.",
)
def chawla(flow: Flow, *, slip_coefficient: float = 9.1) -> Array:
    """Chawla (1967): a multiplier of the all-vapour gradient, from a slip ratio. It needs gravity.

    The slip ratio takes the Reynolds and Froude numbers of the liquid flowing alone, which
    makes the multiplier 1 at x = 1. This is the usual form; the original paper was not consulted.
    The result falls to zero at x = 0, below the gradient of the liquid.
    """
    sat, x = flow.sat, flow.quality
    froude = flow.Fr_lo * (1 - x) ** 2
    properties = (sat.rho_v / sat.rho_l) ** 0.1 * np.sqrt(sat.mu_l / sat.mu_v)
    # The liquid's share of the section over the vapour's: S (1 − x) ρv / (x ρl).
    areas = (flow.Re_l * froude) ** (1 / 6) * properties / slip_coefficient
    return needs_gravity(flow, _vapour(flow, flow.Re_vo) * x**1.75 * (1 + areas) ** 2.375)


@method(
    label="Müller-Steinhagen-Heck",
    reference="muller1986",
    scale="macro",
    evidence="another implementation",
    fitted_on=Range(note="The sources report no range."),
)
def muller_steinhagen_heck(flow: Flow, *, coefficient: float = 2.0) -> Array:
    """Müller-Steinhagen and Heck (1986): a curve from the all-liquid to the all-vapour gradient."""
    x = flow.quality
    liquid, vapour = _liquid(flow, flow.Re_lo), _vapour(flow, flow.Re_vo)
    return (liquid + coefficient * (vapour - liquid) * x) * np.cbrt(1 - x) + vapour * x**3


@method(
    reference="mishima1996",
    scale="micro",
    evidence="another implementation",
    fitted_on=Range(
        diameter=(1e-3, 4e-3),
        fluids="air and water",
        note=_QUOTED,
        round_only=False,
    ),
)
def mishima_hibiki(flow: Flow, *, coefficient: float = 21.0, rate: float = 319.0) -> Array:
    """Mishima and Hibiki (1996): C = coefficient (1 − exp(−rate D)), with D in metres."""
    C = coefficient * (1 - np.exp(-rate * flow.diameter))
    return _separated(_liquid(flow, flow.Re_l), _vapour(flow, flow.Re_v), C)


def _kim_mudawar_gradient(flow: Flow, Re: Array, rho: Array, mu: Array) -> Array:
    """The gradient of one phase, with the friction factors that Kim and Mudawar fitted with."""
    turbulent = np.where(Re < 20000, 0.079 * Re**0.75, 0.046 * Re**0.8)
    fanning_Re = np.where(Re < 2000, flow.poiseuille / 4, turbulent)
    return 2 * fanning_Re * Re * mu**2 / (rho * flow.diameter**3)


@method(
    reference="kim2013friction",
    scale="micro",
    evidence="another implementation",
    fitted_on=Range(
        diameter=(0.0695e-3, 6.22e-3),
        mass_flux=(4, 8528),
        reduced_pressure=(0.0052, 0.91),
        note="The data behind the adiabatic C. The sources give no range for the boiling factor.",
        round_only=False,
    ),
    caveat="It jumps where the Reynolds number of a phase passes 2000.",
    defaults={"perimeter_ratio": 1.0},
)
def kim_mudawar(
    flow: Flow, perimeter_ratio: ArrayLike | None = None, *, c_factor: float = 1.0
) -> Array:
    """Kim and Mudawar (2013): their adiabatic C of 2012, raised by the heat flux.

    It keeps its authors' friction factors for a smooth wall, and jumps where the Reynolds number
    of a phase passes 2000.

    Parameters
    ----------
    flow
        The local state.
    perimeter_ratio
        Heated over wetted perimeter, in place of the flow's.
    c_factor
        Multiplies their C.
    """
    sat, Re = flow.sat, flow.Re_lo
    B = flow.Bo * heated_share(flow, perimeter_ratio)
    suratman = sat.rho_v * sat.sigma * flow.diameter / sat.mu_v**2
    densities = sat.rho_l / sat.rho_v
    turbulent_v = flow.Re_v >= 2000
    turbulent_liquid = (1 + 60 * flow.We_lo**0.32 * B**0.78) * np.where(
        turbulent_v,
        0.39 * Re**0.03 * suratman**0.10 * densities**0.35,
        8.7e-4 * Re**0.17 * suratman**0.50 * densities**0.14,
    )
    laminar_liquid = (1 + 530 * flow.We_lo**0.52 * B**1.09) * np.where(
        turbulent_v,
        0.0015 * Re**0.59 * suratman**0.19 * densities**0.36,
        3.5e-5 * Re**0.44 * suratman**0.50 * densities**0.48,
    )
    return _separated(
        _kim_mudawar_gradient(flow, flow.Re_l, sat.rho_l, sat.mu_l),
        _kim_mudawar_gradient(flow, flow.Re_v, sat.rho_v, sat.mu_v),
        c_factor * np.where(flow.Re_l >= 2000, turbulent_liquid, laminar_liquid),
    )


@method(
    reference="zhang2010",
    scale="micro",
    evidence="another implementation",
    fitted_on=Range(
        diameter=(0.07e-3, 6.25e-3),
        fluids="water, refrigerants, air and water",
        note=_QUOTED,
        round_only=False,
    ),
    caveat="It is meant for a laminar liquid, and its constant depends on the kind of flow.",
)
def zhang_hibiki_mishima(
    flow: Flow, *, kind: Literal["boiling", "vapour", "gas"] = "boiling", coefficient: float = 21.0
) -> Array:
    """Zhang, Hibiki and Mishima (2010): C falls with the confinement number. It needs gravity.

    Parameters
    ----------
    flow
        The local state.
    kind
        ``"boiling"``, or an unheated flow of a liquid with its ``"vapour"`` or with a ``"gas"``.
    coefficient
        The C of a wide channel.
    """
    one_of("kind", kind, _ZHANG_RATES)
    C = coefficient * (1 - np.exp(-_ZHANG_RATES[kind] / flow.Co))
    return needs_gravity(flow, _separated(_liquid(flow, flow.Re_l), _vapour(flow, flow.Re_v), C))


@method(
    reference="hwang2006",
    scale="micro",
    evidence="another implementation",
    fitted_on=Range(
        diameter=(0.244e-3, 0.792e-3),
        fluids="R134a",
        not_for=UNLIKE_HALOCARBONS,
        note="The diameters are from the documentation of fluids.",
    ),
)
def hwang_kim(flow: Flow, *, coefficient: float = 0.227, reynolds_exponent: float = 0.452) -> Array:
    """Hwang and Kim (2006): C = 0.227 Re_lo^0.452 X^−0.32 Co^−0.82. It needs gravity."""
    liquid, vapour = _liquid(flow, flow.Re_l), _vapour(flow, flow.Re_v)
    # The powers of X are written out, so that the term vanishes with either phase.
    both = (
        coefficient * flow.Re_lo**reynolds_exponent * flow.Co**-0.82 * liquid**0.34 * vapour**0.66
    )
    return needs_gravity(flow, liquid + both + vapour)


@method(
    reference="tran2000",
    scale="micro",
    evidence="another implementation",
    fitted_on=Range(
        diameter=(2.4e-3, 2.92e-3),
        quality=(0, 0.95),
        fluids="R134a, R12, R113",
        not_for=UNLIKE_HALOCARBONS,
        note="The diameters are from the documentation of fluids, the rest as usually quoted.",
        round_only=False,
    ),
    caveat="At x = 1 it gives 4.3 times the gradient of the vapour.",
)
def tran(flow: Flow, *, coefficient: float = 4.3) -> Array:
    """Tran et al. (2000): Chisholm's form with the confinement number for B. It needs gravity."""
    x, liquid, vapour = flow.quality, _liquid(flow, flow.Re_lo), _vapour(flow, flow.Re_vo)
    mixing = flow.Co * (x * (1 - x)) ** 0.875 + x**1.75
    return needs_gravity(flow, liquid + (coefficient * vapour - liquid) * mixing)


@method(
    reference="xu2013",
    scale="micro",
    evidence="another implementation",
    fitted_on=Range(
        diameter=(0.1e-3, 10.07e-3),
        mass_flux=(20, 800),
        fluids="nine refrigerants",
        not_for=("Water", "HeavyWater"),
        note=f"Condensing flow. {_QUOTED}",
        round_only=False,
    ),
    caveat="It was fitted on condensing flow, and grows without limit as the quality nears zero.",
)
def xu_fang(flow: Flow, *, coefficient: float = 0.00775) -> Array:
    """Xu and Fang (2013), for condensing flow. It needs gravity.

    One term grows as x^−0.475, so the result is NaN at x = 0.
    """
    x, liquid, vapour = flow.quality, _liquid(flow, flow.Re_lo), _vapour(flow, flow.Re_vo)
    expansion = flow.sat.rho_l / flow.rho_h
    froude, weber = flow.Fr_lo * expansion**2, flow.We_lo * expansion
    inertia = coefficient * x**-0.475 * froude**0.535 * weber**0.188
    mixed = liquid * (1 + inertia) + 2 * x**1.17 * (vapour - liquid)
    return needs_gravity(flow, vapour * x**3 + (1 - x**2.59) ** 0.632 * mixed)


__all__ = ["METHODS", *sorted(METHODS)]
