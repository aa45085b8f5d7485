"""Shah's general correlation of 2022, which spans small and conventional channels."""

import numpy as np

from .._core.types import Array
from .._flow.flow import Flow
from .._flow.methods import Range
from ._registry import method
from ._terms import if_stratified, liquid_htc, nearly_stratified


@method(
    reference="shah2022",
    scale="micro",
    evidence="two sources",
    fitted_on=Range(
        diameter=(0.38e-3, 41e-3),
        mass_flux=(15, 2437),
        reduced_pressure=(0.0046, 0.787),
        fluids="31 fluids",
        note="Before dry-out. The range as usually quoted; the original paper was not consulted.",
        round_only=False,
    ),
    caveat="In a horizontal channel it can drop by half as Fr_lo falls through 0.04.",
    caveat_where=nearly_stratified,
)
def shah_2022(flow: Flow) -> Array:
    """Shah (2022): the largest of three multipliers, raised by surface tension, W/(m² K).

    Carbon dioxide has its own nucleate term. A channel within 45° of horizontal is corrected for
    stratification below Fr_lo = 0.04, and there surface tension adds nothing.
    """
    carbon_dioxide = flow.sat.fluid.name == "CarbonDioxide"
    nucleate = 1820 * flow.Bo**0.68 if carbon_dioxide else 1 + 560 * flow.Bo**0.65
    J = flow.Cv * if_stratified(flow, 0.04, 0.38 * flow.Fr_lo**-0.3)
    multiplier = np.maximum(2 / J**0.8, nucleate * (1 + 0.16 / J**0.87))
    wetted = if_stratified(flow, 0.04, np.zeros(()))
    tension = np.maximum(1, wetted * (2.1 - 0.008 * flow.We_vo - 110 * flow.Bo))
    # As x tends to 1 the liquid vanishes faster than the multiplier grows.
    return tension * np.where(flow.quality == 1, 0, multiplier) * liquid_htc(flow)
