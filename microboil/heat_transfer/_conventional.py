"""Correlations fitted on conventional tubes, and Cooper's for pool boiling."""

import numpy as np

from .._core.types import Array, checked
from .._flow.flow import Flow
from .._flow.methods import Range
from ..single_phase import dittus_boelter, gnielinski
from ._registry import method
from ._superheat import at_heat_flux, forster_zuber, superheat_to_critical
from ._terms import (
    cooper_pool,
    if_stratified,
    laminar_nusselt,
    liquid_htc,
    nearly_stratified,
    roughness_um,
)

_CONVENTIONAL = (3e-3, np.inf)
_OUR_DIAMETER = "No source gives its diameters: 3 mm, where conventional channels start, is ours."
_NARROWEST_STRATIFIED = 2.95e-3
_STRATIFICATION_JUMP = (
    "In a wide horizontal tube it drops by half or more as Fr_lo falls through 0.05."
)
# Steiner and Taborek's reference coefficient, W/(m² K), and heat flux, W/m². Those of water are
# as usually quoted; the original paper was not consulted.
_R134A_REFERENCE = {"reference_htc": 3500.0, "reference_heat_flux": 20e3}
_WATER_REFERENCE = {"reference_htc": 25580.0, "reference_heat_flux": 150e3}


@method(
    reference="chen1966",
    scale="macro",
    evidence="two sources",
    fitted_on=Range(
        diameter=_CONVENTIONAL,
        heat_flux=(6.2e3, 2400e3),
        quality=(0.01, 0.71),
        pressure=(1e5, 34.8e5),
        fluids="water and five organic liquids",
        note=f"Table 5 has 0.55–37.92 bar. {_OUR_DIAMETER}",
    ),
)
def chen(flow: Flow) -> Array:
    """Chen (1966): enhanced liquid convection plus suppressed pool boiling, W/(m² K).

    The pool boiling term is Forster and Zuber's, so the wall superheat is solved for at the flow's
    heat flux. The result is NaN where the wall would be above the critical temperature.
    """
    enhancement = np.where(flow.X_tt >= 10, 1, 2.35 * (0.213 + 1 / flow.X_tt) ** 0.736)
    # As x tends to 1 the liquid vanishes faster than the enhancement grows.
    enhancement = np.where(flow.quality == 1, 0, enhancement)
    suppression = 1 / (1 + 2.53e-6 * (flow.Re_l * enhancement**1.25) ** 1.17)
    convective = enhancement * liquid_htc(flow)
    nucleate = forster_zuber(flow.sat, suppression)
    ceiling = superheat_to_critical(flow.sat)
    return at_heat_flux(flow, lambda superheat: convective + nucleate(superheat), ceiling)


@method(
    reference="shah1982",
    scale="macro",
    evidence="two sources",
    fitted_on=Range(
        diameter=(5e-3, 15e-3),
        mass_flux=(70, 11071),
        heat_flux=(0.1e3, 1215e3),
        reduced_pressure=(0.004, 0.8),
        fluids="19 studies",
        note="Table 5 has R12 alone, at 0.4–33.08 bar; the thesis's text gives the reduced "
        "pressures in bar.",
    ),
)
def shah(flow: Flow) -> Array:
    """Shah (1982): the larger of a nucleate and a convective multiplier of the liquid, W/(m² K).

    A tube within 45° of horizontal is corrected for stratification below Fr_lo = 0.04.
    """
    n = flow.Cv * if_stratified(flow, 0.04, 0.38 * flow.Fr_lo**-0.3)
    root = np.sqrt(flow.Bo)
    developed = np.where(flow.Bo > 0.3e-4, 230 * root, 1 + 46 * root)
    exponent = np.where(n > 0.1, 2.74 * n**-0.1, 2.47 * n**-0.15)
    suppressed = np.where(flow.Bo >= 11e-4, 14.7, 15.43) * root * np.exp(exponent)
    nucleate = np.where(n > 1, developed, suppressed)
    return np.maximum(nucleate, 1.8 * n**-0.8) * liquid_htc(flow)


def _winterton_stratification(flow: Flow) -> tuple[Array, Array]:
    """The factors on the convective and on the nucleate term in slow horizontal flow.

    They set in with a jump, so they are kept from a tube that is narrower than any of their data,
    or in which surface tension holds the liquid round the wall (a confinement number above 0.5).
    """
    capillary = (flow.diameter < _NARROWEST_STRATIFIED) | (flow.Co > 0.5)
    froude = np.where(capillary, 1.0, if_stratified(flow, 0.05, flow.Fr_lo))
    return froude ** (0.1 - 2 * froude), np.sqrt(froude)


@method(
    reference="gungor1986",
    scale="macro",
    evidence="two sources",
    fitted_on=Range(
        diameter=(2.95e-3, 32e-3),
        mass_flux=(60, 8179),
        heat_flux=(2e3, 4579e3),
        pressure=(0.08e5, 202.6e5),
        fluids="water, five refrigerants, ethylene glycol",
        note="Table 5 starts at 5 mm.",
    ),
    caveat=_STRATIFICATION_JUMP,
    caveat_where=nearly_stratified,
)
def gungor_winterton(flow: Flow) -> Array:
    """Gungor and Winterton (1986): Chen's sum, with Cooper's pool boiling, W/(m² K).

    Roughness has no effect. A tube within 45° of horizontal is corrected for stratification below
    Fr_lo = 0.05, unless it is a capillary: under 2.95 mm, or with a confinement number above 0.5.
    """
    enhancement = 1 + 24000 * flow.Bo**1.16 + 1.37 * flow.X_tt**-0.86
    suppression = 1 / (1 + 1.15e-6 * enhancement**2 * flow.Re_l**1.17)
    on_convective, on_nucleate = _winterton_stratification(flow)
    convective = on_convective * enhancement * liquid_htc(flow)
    nucleate = on_nucleate * suppression * cooper_pool(flow.sat, flow.heat_flux)
    return np.where(flow.quality == 1, 0, convective + nucleate)


def kandlikar_multipliers(
    flow: Flow, fluid_factor: float, on_convection: Array | float = 1.0
) -> tuple[Array, Array]:
    """Kandlikar's nucleate and convective multipliers of the all-liquid coefficient."""
    boiling = checked("fluid_factor", fluid_factor, at_least=0) * flow.Bo**0.7
    # The share of the liquid vanishes at x = 1 faster than either power of Cv grows.
    convection = np.where(flow.quality == 1, 1, flow.Cv)
    share = (1 - flow.quality) ** 0.8
    nucleate = 0.6683 * convection**-0.2 * on_convection + 1058 * boiling
    convective = 1.136 * convection**-0.9 * on_convection + 667.2 * boiling
    return share * nucleate, share * convective


@method(
    reference="kandlikar1990",
    scale="macro",
    evidence="two sources",
    fitted_on=Range(
        diameter=(4.6e-3, 32e-3),
        mass_flux=(13, 8179),
        heat_flux=(4.7e3, 2280e3),
        quality=(0.001, 0.987),
        pressure=(0.4e5, 64.2e5),
        fluids="water, six refrigerants, nitrogen, neon",
        note="Table 5 starts at 5 mm, 67 kg/(m² s) and 1 bar.",
    ),
)
def kandlikar(flow: Flow, *, fluid_factor: float = 1.0) -> Array:
    """Kandlikar (1990): the larger of a nucleate and a convective regime, W/(m² K).

    A tube within 45° of horizontal is corrected for stratification below Fr_lo = 0.04.

    Parameters
    ----------
    flow
        The flow.
    fluid_factor
        Multiplies the boiling number term. It depends on the fluid and the wall.
    """
    froude_factor = if_stratified(flow, 0.04, (25 * flow.Fr_lo) ** 0.3)
    multiplier = np.maximum(*kandlikar_multipliers(flow, fluid_factor, froude_factor))
    return multiplier * dittus_boelter(flow.Re_lo, flow.sat.Pr_l) * flow.sat.k_l / flow.diameter


@method(
    reference="liu1991",
    scale="macro",
    evidence="another implementation",
    fitted_on=Range(
        diameter=(2.95e-3, 32e-3),
        mass_flux=(12.4, 8179.3),
        heat_flux=(348.9, 2620e3),
        quality=(0, 0.948),
        reduced_pressure=(0.0023, 0.895),
        fluids="water and refrigerants",
        note="Table 5 has water alone, and ends at 262 kW/m² and 8189 kg/(m² s).",
    ),
    caveat=_STRATIFICATION_JUMP,
    caveat_where=nearly_stratified,
)
def liu_winterton(flow: Flow) -> Array:
    """Liu and Winterton (1991): convection and pool boiling added in quadrature, W/(m² K).

    Cooper's term is taken at the flow's heat flux, and roughness has no effect. A tube within 45°
    of horizontal is corrected for stratification below Fr_lo = 0.05, unless it is a capillary:
    under 2.95 mm, or with a confinement number above 0.5.
    """
    sat = flow.sat
    enhancement = (1 + flow.quality * sat.Pr_l * (sat.rho_l / sat.rho_v - 1)) ** 0.35
    suppression = 1 / (1 + 0.055 * enhancement**0.1 * flow.Re_lo**0.16)
    on_convective, on_nucleate = _winterton_stratification(flow)
    all_liquid = dittus_boelter(flow.Re_lo, sat.Pr_l) * sat.k_l / flow.diameter
    return np.hypot(
        on_convective * enhancement * all_liquid,
        on_nucleate * suppression * cooper_pool(sat, flow.heat_flux),
    )


def _gnielinski_or_laminar(flow: Flow, reynolds: Array, prandtl: Array) -> Array:
    return np.maximum(gnielinski(np.maximum(reynolds, 1000), prandtl), laminar_nusselt(flow))


@method(
    reference="steiner1992",
    scale="macro",
    evidence="one source",
    fitted_on=Range(
        diameter=_CONVENTIONAL,
        quality=(0, 0.6),
        fluids="water and R134a, whose constants are built in",
        only_for=("Water", "R134a"),
        note="Not in Table 5. Also fitted on other refrigerants, hydrocarbons and cryogens, each "
        "with its own constants. The bound on quality is that of the convective factor during "
        f"nucleate boiling. {_OUR_DIAMETER}",
    ),
    caveat="It jumps at the heat flux where nucleate boiling starts.",
    defaults=_R134A_REFERENCE,
)
def steiner_taborek(
    flow: Flow, *, reference_htc: float | None = None, reference_heat_flux: float | None = None
) -> Array:
    """Steiner and Taborek (1992): convection and nucleate boiling added as cubes, W/(m² K).

    Nucleate boiling counts only above the heat flux of its onset. Gnielinski's single-phase
    Nusselt number is held at the laminar one or more, so that the method gives a value there.

    Parameters
    ----------
    flow
        The flow.
    reference_htc, reference_heat_flux
        The fluid's nucleate boiling coefficient, W/(m² K), at a reduced pressure of 0.1 and at
        this heat flux, W/m². If neither is given, water takes its own, 25 580 at 150 000.
        Otherwise the defaults are those of R134a, 3500 at 20 000, which for any other fluid give
        only a rough value that is not in range.
    """
    given = {"reference_htc": reference_htc, "reference_heat_flux": reference_heat_flux}
    known = {name: value for name, value in given.items() if value is not None}
    water = flow.sat.fluid.name == "Water" and not known
    reference_htc, reference_heat_flux = (
        _WATER_REFERENCE if water else _R134A_REFERENCE | known
    ).values()
    h_0 = checked("reference_htc", reference_htc, "W/(m² K)", at_least=0)
    q_0 = checked("reference_heat_flux", reference_heat_flux, "W/m²", above=0)
    sat, x = flow.sat, flow.quality
    reduced, mass, densities = sat.reduced_pressure, 1e3 * sat.molar_mass, sat.rho_l / sat.rho_v
    h_lo = _gnielinski_or_laminar(flow, flow.Re_lo, sat.Pr_l) * sat.k_l / flow.diameter
    h_vo = _gnielinski_or_laminar(flow, flow.Re_vo, sat.Pr_v) * sat.k_v / flow.diameter

    wet = (1 - x) ** 1.5 + 1.9 * x**0.6 * densities**0.35
    dry = h_vo / h_lo * (1 + 8 * (1 - x) ** 0.7 * densities**0.67)
    unboiling = h_lo * ((1 - x) ** 0.01 * wet**-2.2 + x**0.01 * dry**-2) ** -0.5

    nucleate = (
        h_0
        * (2.816 * reduced**0.45 + (3.4 + 1.7 / (1 - reduced**7)) * reduced**3.7)
        * (flow.heat_flux / q_0) ** (0.8 - 0.1 * np.exp(1.75 * reduced))
        * (flow.diameter / 0.01) ** -0.4
        * roughness_um(flow) ** 0.133
        * np.minimum(0.377 + 0.199 * np.log(mass) + 2.8427e-5 * mass**2, 2.5)
    )
    boiling = np.cbrt(nucleate**3 + (h_lo * wet**1.1) ** 3)
    onset = 2 * sat.sigma * sat.temperature * h_lo / (0.3e-6 * sat.rho_v * sat.h_lv)
    return np.select(
        [flow.heat_flux <= onset, flow.heat_flux > onset], [unboiling, boiling], np.nan
    )


@method(
    reference="cooper1984",
    scale="pool",
    evidence="another implementation",
    fitted_on=Range(
        reduced_pressure=(0.001, 0.9),
        fluids="many, in pool boiling",
        note="No source gives a range: this is the usual one, original paper not consulted.",
    ),
)
def cooper(flow: Flow, *, coefficient: float = 55.0) -> Array:
    """Cooper (1984): pool boiling from reduced pressure, molar mass and roughness, W/(m² K).

    The roughness is 1 µm unless the flow gives one. At zero roughness the result is NaN.
    """
    return coefficient / 55 * cooper_pool(flow.sat, flow.heat_flux, roughness_um(flow))
