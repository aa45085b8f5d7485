"""Small-channel correlations that are direct fits in dimensionless groups."""

from typing import Literal

import numpy as np

from .._core.types import Array, one_of
from .._flow.flow import Flow
from .._flow.methods import UNLIKE_HALOCARBONS, Range, needs_gravity
from ..single_phase import dittus_boelter
from ._ranges import SMALLEST_BRUNEL_TUBE, _BoilingNumberRange, _FirstLawRange
from ._registry import method
from ._terms import laminar_nusselt, liquid_nusselt, martinelli_blasius


@method(
    reference="lazarek1982",
    scale="micro",
    evidence="another implementation",
    fitted_on=Range(
        diameter=(3.1e-3, 3.1e-3),
        mass_flux=(125, 750),
        heat_flux=(14e3, 380e3),
        pressure=(1.3e5, 4.1e5),
        fluids="R113",
        note="Table 5 ends at 751 kg/(m² s); Aguiar has 3.15 mm.",
        not_for=UNLIKE_HALOCARBONS,
    ),
)
def lazarek_black(
    flow: Flow,
    *,
    coefficient: float = 30.0,
    reynolds_exponent: float = 0.857,
    boiling_exponent: float = 0.714,
) -> Array:
    """Lazarek and Black (1982): a power law in the Reynolds and boiling numbers, W/(m² K)."""
    nusselt = coefficient * flow.Re_lo**reynolds_exponent * flow.Bo**boiling_exponent
    return nusselt * flow.sat.k_l / flow.diameter


@method(
    reference="tran1996",
    scale="micro",
    evidence="two sources",
    fitted_on=Range(
        diameter=(2.4e-3, 2.92e-3),
        mass_flux=(44, 832),
        heat_flux=(7.5e3, 129e3),
        quality=(0, 0.94),
        reduced_pressure=(0.045, 0.2),
        fluids="R12, R113",
        note="Table 5 has a tenth of these heat fluxes; Aguiar starts at 3.6 kW/m².",
        not_for=UNLIKE_HALOCARBONS,
        round_only=False,
    ),
)
def tran(flow: Flow, *, coefficient: float = 8.4e5) -> Array:
    """Tran, Wambsganss and France (1996): a power law with no effect of mass flux, W/(m² K).

    The coefficient is itself in W/(m² K).
    """
    densities = flow.sat.rho_l / flow.sat.rho_v
    return coefficient * (flow.Bo**2 * flow.We_lo) ** 0.3 * densities**-0.4


@method(
    reference="kew1997",
    scale="micro",
    evidence="two sources",
    fitted_on=Range(
        diameter=(1.39e-3, 3.69e-3),
        mass_flux=(188, 1480),
        fluids="R141b",
        not_for=UNLIKE_HALOCARBONS,
    ),
    caveat="It grows without limit as the quality nears 1, where a real wall dries.",
)
def kew_cornwell(
    flow: Flow, *, coefficient: float = 30.0, quality_exponent: float = -0.143
) -> Array:
    """Kew and Cornwell (1997): Lazarek and Black's law, made to rise with quality, W/(m² K)."""
    return lazarek_black(flow, coefficient=coefficient) * (1 - flow.quality) ** quality_exponent


@method(
    reference="warrier2002",
    scale="micro",
    evidence="two sources",
    fitted_on=_BoilingNumberRange(
        diameter=(0.75e-3, 0.75e-3),
        quality=(0.03, 0.55),
        boiling_number=(0.00027, 0.00089),
        fluids="FC-84",
        note="The boiling number must also lie between 0.00027 and 0.00089.",
        not_for=UNLIKE_HALOCARBONS,
        round_only=False,
    ),
)
def warrier(flow: Flow) -> Array:
    """Warrier, Dhir and Momoda (2002): a multiplier of the laminar coefficient, W/(m² K).

    At low boiling number and high quality the multiplier is negative, and the result NaN.
    """
    multiplier = 1 + 6 * flow.Bo ** (1 / 16) - 5.3 * (1 - 855 * flow.Bo) * flow.quality**0.65
    return multiplier * laminar_nusselt(flow) * flow.sat.k_l / flow.diameter


@method(
    reference="lee2005",
    scale="micro",
    evidence="two sources",
    fitted_on=Range(
        diameter=(0.35e-3, 0.35e-3),
        mass_flux=(127, 654),
        heat_flux=(159e3, 938e3),
        pressure=(1.44e5, 6.6e5),
        fluids="R134a, water",
        round_only=False,
    ),
    caveat="Its three laws do not join: it jumps, by up to tenfold or more, at x = 0.05 and 0.55.",
)
def lee_mudawar(flow: Flow) -> Array:
    """Lee and Mudawar (2005): three power laws in the Martinelli parameter, W/(m² K).

    They apply up to x = 0.05, up to 0.55 and beyond, and do not join. Each phase is laminar below
    Re = 2000, with the Nusselt number of the flow's channel.
    """
    sat, X = flow.sat, martinelli_blasius(flow)
    liquid = np.where(flow.Re_l < 2000, laminar_nusselt(flow), liquid_nusselt(flow))
    turbulent_vapour = dittus_boelter(np.maximum(flow.Re_v, 0), sat.Pr_v)
    vapour = np.where(flow.Re_v < 2000, laminar_nusselt(flow), turbulent_vapour)
    low = 3.856 * X**0.267
    middle = 436.48 * flow.Bo**0.522 * flow.We_lo**0.351 * X**0.665
    wet = np.where(flow.quality <= 0.05, low, middle) * liquid * sat.k_l
    dry = np.maximum(108.6 * X**1.665, 1) * vapour * sat.k_v
    return np.where(flow.quality <= 0.55, wet, dry) / flow.diameter


@method(
    reference="li2010",
    scale="micro",
    evidence="another implementation",
    fitted_on=Range(
        diameter=(0.148e-3, 3.25e-3),
        mass_flux=(23, 3570),
        fluids="12 fluids",
        note="Mass flux from Aguiar, who has 0.16–3.1 mm. Table 5's much narrower row "
        "(0.19–2.01 mm, 5–20 kW/m², 35–64 bar) is not used.",
        round_only=False,
    ),
)
def li_wu(
    flow: Flow,
    *,
    coefficient: float = 334.0,
    boiling_exponent: float = 0.3,
    bond_exponent: float = 0.4,
) -> Array:
    """Li and Wu (2010): a power law in the boiling, Bond and liquid Reynolds numbers, W/(m² K).

    ``bond_exponent`` is the power of Bd Re_l^0.36. Without gravity the result is NaN.
    """
    nusselt = coefficient * flow.Bo**boiling_exponent * (flow.Bd * flow.Re_l**0.36) ** bond_exponent
    return needs_gravity(flow, nusselt * flow.sat.k_l / flow.diameter)


@method(
    reference="mahmoud2012",
    scale="micro",
    evidence="two sources",
    fitted_on=_FirstLawRange(
        diameter=(0.52e-3, 4.26e-3),
        mass_flux=(100, 500),
        heat_flux=(2.4e3, 175.4e3),
        pressure=(6e5, 14e5),
        fluids="R134a",
        note="Before dry-out. Table 5 has 0.17–158 kW/m². Up to 0.55 mm, only to x = 0.3.",
        not_for=UNLIKE_HALOCARBONS,
    ),
)
def mahmoud_karayiannis_2012(
    flow: Flow, *, coefficient: float = 3320.0, form: Literal["usual", "sources"] = "usual"
) -> Array:
    """Mahmoud and Karayiannis (2012): a power law that includes confinement, W/(m² K).

    Without gravity the result is NaN.

    Parameters
    ----------
    flow
        The flow.
    coefficient
        That of the first law.
    form
        The sources print a second law for the 0.52 mm tube above x = 0.3, which starts at about
        five times the first. ``"sources"`` uses it up to 0.55 mm. ``"usual"`` carries the first
        law on instead. Neither is in range there.
    """
    nusselt = coefficient * flow.Bo**0.63 * flow.We_lo**0.2 * flow.Re_l**0.11 / flow.Co**0.6
    if one_of("form", form, ("usual", "sources")) == "sources":
        second = 5324 * (flow.Bo**0.3 * flow.We_lo**0.25 / flow.Cv**0.25) ** 1.79
        smallest = flow.diameter <= SMALLEST_BRUNEL_TUBE
        nusselt = np.where(smallest & (flow.quality > 0.3), second, nusselt)
    return needs_gravity(flow, nusselt * flow.sat.k_l / flow.diameter)


@method(
    reference="sun2009",
    scale="micro",
    evidence="another implementation",
    fitted_on=Range(
        diameter=(0.21e-3, 6.5e-3),
        mass_flux=(44, 1500),
        heat_flux=(5e3, 109e3),
        fluids="11 fluids",
        note="From Aguiar; the documentation of ht ends at 6.05 mm.",
        round_only=False,
    ),
)
def sun_mishima(
    flow: Flow,
    *,
    coefficient: float = 6.0,
    reynolds_exponent: float = 1.05,
    boiling_exponent: float = 0.54,
) -> Array:
    """Sun and Mishima (2009): Lazarek and Black's form with a Weber number, W/(m² K)."""
    divisor = flow.We_lo**0.191 * (flow.sat.rho_l / flow.sat.rho_v) ** 0.142
    nusselt = coefficient * flow.Re_lo**reynolds_exponent * flow.Bo**boiling_exponent / divisor
    return nusselt * flow.sat.k_l / flow.diameter
