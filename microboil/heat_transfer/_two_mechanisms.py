"""Small-channel correlations that combine nucleate boiling with convection."""

from collections.abc import Callable
from typing import Literal

import numpy as np

from .._core.types import Array, ArrayLike, one_of
from .._flow.flow import Flow
from .._flow.methods import UNLIKE_HALOCARBONS, Range, heated_share, needs_gravity
from ..single_phase import dittus_boelter, gnielinski, hausen
from ._conventional import kandlikar_multipliers
from ._registry import method
from ._superheat import at_heat_flux, expansion_coefficient, forster_zuber, superheat_to_critical
from ._terms import (
    TRANSITION,
    cooper_pool,
    laminar_friction,
    laminar_nusselt,
    liquid_htc,
    martinelli,
    martinelli_blasius,
    ramp,
    roughness_um,
)

_ZHANG_RANGE = Range(
    diameter=(0.78e-3, 6e-3),
    mass_flux=(23.4, 2939),
    heat_flux=(2.95e3, 2511e3),
    pressure=(1.01e5, 8.66e5),
    fluids="water, R11, R12, R113",
    note="The text of Mahmoud and Karayiannis ends at 12.1 bar, both tables at 8.66.",
    round_only=False,
)


@method(
    reference="kandlikar2004",
    scale="micro",
    evidence="two sources",
    fitted_on=Range(
        diameter=(0.19e-3, 32e-3),
        mass_flux=(13, 8179),
        heat_flux=(0.3e3, 2280e3),
        pressure=(0.4e5, 64e5),
        fluids="water and refrigerants",
        note="Table 5 ends at 3.2 mm.",
        round_only=False,
    ),
    caveat="At high quality it can drop tenfold as Re_lo falls through 100.",
)
def kandlikar_balasubramanian(flow: Flow, *, fluid_factor: float = 1.0) -> Array:
    """Kandlikar and Balasubramanian (2004): Kandlikar's method for laminar flow too, W/(m² K).

    Parameters
    ----------
    flow
        The flow.
    fluid_factor
        Multiplies the boiling number term. It depends on the fluid and the wall.
    """
    reynolds = np.maximum(flow.Re_lo, 3000)
    turbulent = gnielinski(reynolds, flow.sat.Pr_l, 4 * (1.58 * np.log(reynolds) - 3.28) ** -2)
    turbulent = turbulent * np.where(reynolds >= 1e4, reynolds / (reynolds - 1000), 1)
    laminar = laminar_nusselt(flow)
    nusselt = laminar + ramp(flow.Re_lo, 1600, 3000) * (turbulent - laminar)
    nucleate, convective = kandlikar_multipliers(flow, fluid_factor)
    multiplier = np.where(flow.Re_lo <= 100, nucleate, np.maximum(nucleate, convective))
    return multiplier * nusselt * flow.sat.k_l / flow.diameter


def _zhang_friction(flow: Flow, reynolds: Array) -> Array:
    """Fanning factor times Re²: laminar to 1000, turbulent from 2000, the factor linear between."""
    start, end = flow.poiseuille / 4000, 0.046 * 2000**-0.2
    between = (start + ramp(reynolds, 1000, 2000) * (end - start)) * reynolds**2
    turbulent = 0.046 * reynolds**1.8
    laminar = laminar_friction(flow, reynolds)
    return np.where(reynolds < 1000, laminar, np.where(reynolds > 2000, turbulent, between))


def _zhang_enhancement(flow: Flow) -> Array:
    X = martinelli(flow, _zhang_friction(flow, flow.Re_l), _zhang_friction(flow, flow.Re_v))
    liquid, vapour = ramp(flow.Re_l, 1000, 2000), ramp(flow.Re_v, 1000, 2000)
    chisholm = (1 - vapour) * (5 + 5 * liquid) + vapour * (12 + 8 * liquid)
    return np.maximum(0.64 * np.sqrt(1 + chisholm / X + 1 / X**2), 1)


def _zhang_convection(flow: Flow) -> Callable[[Array], Array]:
    """Zhang's convective term, as a function of the wall superheat."""
    sat = flow.sat
    scale = _zhang_enhancement(flow) * sat.k_l / flow.diameter
    weight = ramp(flow.Re_l, 2000, 2300)
    turbulent = scale * weight * dittus_boelter(np.maximum(flow.Re_l, 2300), sat.Pr_l)
    scale = scale * (1 - weight)
    buoyancy = flow.gravity * expansion_coefficient(sat) * (sat.rho_l / sat.mu_l) ** 2
    collier = (
        0.17
        * np.minimum(flow.Re_l, 2000) ** 0.33
        * sat.Pr_l**0.43
        * (buoyancy * flow.diameter**3) ** 0.1
    )
    return lambda superheat: (
        turbulent + scale * np.maximum(collier * superheat**0.1, laminar_nusselt(flow))
    )


def _zhang_suppression(flow: Flow) -> Array:
    return 1 / (1 + 2.53e-6 * flow.Re_l**1.17)


@method(
    reference="zhang2004",
    scale="micro",
    evidence="two sources",
    fitted_on=_ZHANG_RANGE,
)
def zhang(flow: Flow) -> Array:
    """Zhang, Hibiki and Mishima (2004): Chen's sum for laminar phases too, W/(m² K).

    The wall superheat is solved for at the flow's heat flux; the result is NaN where the wall would
    be above the critical temperature. In Collier's laminar Nusselt number, the Prandtl number at
    the wall is taken as the bulk's, and the expansion coefficient comes from the fluid's saturated
    liquid density (zero, if that was given as a constant).
    """
    convective = _zhang_convection(flow)
    nucleate = forster_zuber(flow.sat, _zhang_suppression(flow))
    ceiling = superheat_to_critical(flow.sat)
    return at_heat_flux(
        flow, lambda superheat: convective(superheat) + nucleate(superheat), ceiling
    )


@method(
    reference="karayiannis2008",
    scale="micro",
    evidence="two sources",
    fitted_on=_ZHANG_RANGE,
)
def zhang_cooper(flow: Flow) -> Array:
    """:func:`zhang` with Cooper's pool boiling term (Karayiannis et al., 2008), W/(m² K)."""
    convective = _zhang_convection(flow)
    nucleate = _zhang_suppression(flow) * cooper_pool(flow.sat, flow.heat_flux, roughness_um(flow))
    return at_heat_flux(flow, lambda superheat: convective(superheat) + nucleate, np.inf)


@method(
    reference="saitoh2007",
    scale="micro",
    evidence="two sources",
    fitted_on=Range(
        diameter=(0.5e-3, 11e-3),
        mass_flux=(150, 450),
        heat_flux=(5e3, 39e3),
        pressure=(3.5e5, 5e5),
        fluids="R134a",
        note="Table 5 ends at 1.1 mm and starts at 0.5 kW/m².",
        not_for=UNLIKE_HALOCARBONS,
    ),
    caveat="It jumps where the Reynolds number of a phase passes 1000.",
)
def saitoh(flow: Flow) -> Array:
    """Saitoh, Daiguji and Hihara (2007): Chen's sum with a vapour Weber number, W/(m² K).

    The pool boiling term is Stephan and Abdelsalam's for refrigerants. It needs a departure
    diameter, so without gravity the result is NaN.
    """
    sat = flow.sat
    friction = (
        np.where(Re < 1000, laminar_friction(flow, Re), 0.046 * Re**1.8)
        for Re in (flow.Re_l, flow.Re_v)
    )
    enhancement = 1 + martinelli(flow, *friction) ** -1.05 / (1 + flow.We_v**-0.4)
    suppression = 1 / (1 + 0.4 * (1e-4 * flow.Re_l * enhancement**1.25) ** 1.4)
    turbulent = 0.023 * flow.Re_l**0.8 * np.cbrt(sat.Pr_l)
    liquid = np.where(flow.Re_l < 1000, laminar_nusselt(flow), turbulent) * sat.k_l / flow.diameter
    departure = 0.511 * np.sqrt(2 * sat.sigma / (flow.gravity * (sat.rho_l - sat.rho_v)))
    pool = (
        (207 * sat.k_l / departure)
        * (flow.heat_flux * departure / (sat.k_l * sat.temperature)) ** 0.745
        * (sat.rho_v / sat.rho_l) ** 0.581
        * sat.Pr_l**0.533
    )
    return needs_gravity(flow, enhancement * liquid + suppression * pool)


@method(
    reference="bertsch2009",
    scale="micro",
    evidence="another implementation",
    fitted_on=Range(
        diameter=(0.16e-3, 2.92e-3),
        mass_flux=(20, 3000),
        heat_flux=(4e3, 1150e3),
        fluids="12 fluids",
        note="Table 5 adds 1–5.17 bar, which is not used: no other place bounds the pressure of "
        "these 14 studies.",
        round_only=False,
    ),
)
def bertsch(
    flow: Flow, *, form: Literal["usual", "sources"] = "usual", laminar_only: bool | None = None
) -> Array:
    """Bertsch, Groll and Garimella (2009): a sum weighted by quality and confinement, W/(m² K).

    Without gravity the result is NaN.

    Parameters
    ----------
    flow
        The flow. Its heated length enters Hausen's laminar Nusselt number.
    form
        ``"usual"`` takes Hausen's equation for both phases at every Reynolds number, as three open
        implementations do. ``"sources"`` follows Mahmoud and Karayiannis (2013), with Dittus and
        Boelter's for a turbulent phase, which can triple the result at high quality.
    laminar_only
        The same choice: true for ``"usual"``, false for ``"sources"``. It prevails if given.
    """
    sat, x = flow.sat, flow.quality
    one_of("form", form, ("usual", "sources"))
    hausen_only = form == "usual" if laminar_only is None else laminar_only

    def alone(reynolds: Array, prandtl: Array, conductivity: Array) -> Array:
        laminar = hausen(reynolds * prandtl * flow.diameter / flow.heated_length)
        is_laminar = (reynolds < TRANSITION) | hausen_only
        nusselt = np.where(is_laminar, laminar, dittus_boelter(reynolds, prandtl))
        return nusselt * conductivity / flow.diameter

    liquid, vapour = alone(flow.Re_lo, sat.Pr_l, sat.k_l), alone(flow.Re_vo, sat.Pr_v, sat.k_v)
    enhancement = 1 + 80 * (x**2 - x**6) * np.exp(-0.6 * flow.Co)
    nucleate = (1 - x) * cooper_pool(sat, flow.heat_flux, roughness_um(flow))
    return needs_gravity(flow, nucleate + enhancement * ((1 - x) * liquid + x * vapour))


@method(
    reference="mikielewicz2010",
    scale="micro",
    evidence="one source",
    fitted_on=Range(
        diameter=(2e-3, 4.26e-3),
        mass_flux=(100, 500),
        heat_flux=(11e3, 100e3),
        pressure=(7.67e5, 11.55e5),
        fluids="water and refrigerants",
        note="From Table 5 alone; Table A1 says conventional and small channels, without bounds.",
    ),
    caveat="It jumps, often severalfold, where Re_lo passes 2300.",
)
def mikielewicz(flow: Flow) -> Array:
    """Mikielewicz (2010): convection from a friction multiplier, plus pool boiling, W/(m² K).

    The flow is laminar below Re_lo = 2300. The result is NaN without gravity, and where the
    multiplier is below 1, as it can be in strong confinement and close to x = 1.
    """
    sat, x = flow.sat, flow.quality
    laminar, viscosities = flow.Re_lo < TRANSITION, sat.mu_l / sat.mu_v
    f_1 = sat.rho_v / sat.rho_l * np.where(laminar, viscosities, viscosities**0.25)
    f_2 = np.where(
        laminar, sat.k_v / sat.k_l, sat.cp_l / sat.cp_v * (sat.k_l / sat.k_v) ** 1.5 / viscosities
    )
    multiplier = (1 + 2 * (1 / f_1 - 1) * x / flow.Co) * np.cbrt(1 - x) + x**3 / f_2
    nusselt = np.where(laminar, laminar_nusselt(flow), dittus_boelter(flow.Re_lo, sat.Pr_l))
    convective = nusselt * sat.k_l / flow.diameter * multiplier ** np.where(laminar, 1, 0.45)
    damping = 2.53e-3 * flow.Re_lo**1.17 * flow.Bo**0.6 * (multiplier - 1) ** -0.65
    pool = cooper_pool(sat, flow.heat_flux, roughness_um(flow))
    nucleate = np.where(flow.heat_flux == 0, 0, pool / np.sqrt(1 + damping))
    return needs_gravity(flow, np.hypot(convective, nucleate))


@method(
    reference="mahmoud2013",
    scale="micro",
    evidence="two sources",
    fitted_on=Range(
        diameter=(0.52e-3, 4.26e-3),
        mass_flux=(100, 500),
        heat_flux=(1.7e3, 158e3),
        quality=(0, 0.9),
        pressure=(6e5, 14e5),
        fluids="R134a",
        note="From the paper's section 6. Before dry-out, which came at x = 0.41 to 0.9, by tube.",
        not_for=UNLIKE_HALOCARBONS,
    ),
)
def mahmoud_karayiannis_2013(
    flow: Flow, *, coefficient: float = 2.812, confinement_exponent: float = -0.408
) -> Array:
    """Mahmoud and Karayiannis (2013): Chen's sum with a confinement number, W/(m² K).

    The two constants are those of the enhancement factor. In the Martinelli parameter each phase is
    taken as laminar below Re = 2000 and after Blasius above. Without gravity the result is NaN.
    """
    sat = flow.sat
    strength = coefficient * flow.Co**confinement_exponent
    enhancement = (1 + strength / martinelli_blasius(flow)) ** 0.64
    suppression = 1 / (1 + 2.56e-6 * (flow.Re_l * enhancement**1.25) ** 1.17)
    turbulent = dittus_boelter(np.maximum(flow.Re_l, 3000), sat.Pr_l)
    laminar = laminar_nusselt(flow)
    nusselt = laminar + ramp(flow.Re_l, 2000, 3000) * (turbulent - laminar)
    nucleate = suppression * cooper_pool(sat, flow.heat_flux, roughness_um(flow))
    return needs_gravity(flow, nucleate + enhancement * nusselt * sat.k_l / flow.diameter)


@method(
    reference="kim2013heat",
    scale="micro",
    evidence="another implementation",
    fitted_on=Range(
        diameter=(0.19e-3, 6.5e-3),
        mass_flux=(19, 1608),
        fluids="18 fluids",
        note="From Aguiar. Before dry-out.",
        round_only=False,
    ),
)
def kim_mudawar(
    flow: Flow,
    *,
    nucleate_coefficient: float = 2345.0,
    convective_coefficient: float = 3.5,
    perimeter_ratio: ArrayLike | None = None,
) -> Array:
    """Kim and Mudawar (2013): a nucleate and a convective multiplier in quadrature, W/(m² K).

    It is meant for qualities below :func:`microboil.regimes.dryout_quality`.

    Parameters
    ----------
    flow
        The flow.
    nucleate_coefficient, convective_coefficient
        Those of the boiling number term and of the Martinelli term.
    perimeter_ratio
        Heated over wetted perimeter, in place of the flow's.
    """
    sat, boiling = flow.sat, flow.Bo * heated_share(flow, perimeter_ratio)
    nucleate = (
        nucleate_coefficient
        * boiling**0.7
        * sat.reduced_pressure**0.38
        * (1 - flow.quality) ** -0.51
    )
    convective = (
        5.2 * boiling**0.08 * flow.We_lo**-0.54
        + convective_coefficient * flow.X_tt**-0.94 * (sat.rho_v / sat.rho_l) ** 0.25
    )
    return np.hypot(nucleate, convective) * liquid_htc(flow)
