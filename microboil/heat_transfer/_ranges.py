"""The conditions that each correlation was fitted on, in SI.

A bound comes from Tables A1 and A2 of Mahmoud and Karayiannis (2013) where they give one, and
otherwise from Table 5 of Gugliermetti's thesis or Table 2.1 of Aguiar (2017). A note says where
the sources disagree.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from .._flow.flow import Flow
from .._flow.methods import UNLIKE_HALOCARBONS, Bounds, Limit, Range

SMALLEST_BRUNEL_TUBE = 0.55e-3  # m; up to here a tube is taken for the one of 0.52 mm

_CONVENTIONAL = (3e-3, np.inf)
_OUR_DIAMETER = "No source gives its diameters: 3 mm, where conventional channels start, is ours."


@dataclass(frozen=True)
class _BoilingNumberRange(Range):
    boiling_number: Bounds = (0.0, 1.0)

    def _limits(self, flow: Flow) -> Iterator[Limit]:
        yield from super()._limits(flow)
        yield Limit("boiling number", flow.Bo, self.boiling_number)


@dataclass(frozen=True)
class _FirstLawRange(Range):
    def _limits(self, flow: Flow) -> Iterator[Limit]:
        yield from super()._limits(flow)
        quality = np.where(flow.diameter <= SMALLEST_BRUNEL_TUBE, flow.quality, 0)
        yield Limit("quality in a tube of 0.55 mm or less", quality, (-np.inf, 0.3))


CHEN = Range(
    diameter=_CONVENTIONAL,
    heat_flux=(6.2e3, 2400e3),
    quality=(0.01, 0.71),
    pressure=(1e5, 34.8e5),
    fluids="water and five organic liquids",
    note=f"Table 5 has 0.55–37.92 bar. {_OUR_DIAMETER}",
)
SHAH = Range(
    diameter=(5e-3, 15e-3),
    mass_flux=(70, 11071),
    heat_flux=(0.1e3, 1215e3),
    reduced_pressure=(0.004, 0.8),
    fluids="19 studies",
    note="Table 5 has R12 alone, at 0.4–33.08 bar; the thesis's text gives the reduced pressures "
    "in bar.",
)
GUNGOR_WINTERTON = Range(
    diameter=(2.95e-3, 32e-3),
    mass_flux=(60, 8179),
    heat_flux=(2e3, 4579e3),
    pressure=(0.08e5, 202.6e5),
    fluids="water, five refrigerants, ethylene glycol",
    note="Table 5 starts at 5 mm.",
)
KANDLIKAR = Range(
    diameter=(4.6e-3, 32e-3),
    mass_flux=(13, 8179),
    heat_flux=(4.7e3, 2280e3),
    quality=(0.001, 0.987),
    pressure=(0.4e5, 64.2e5),
    fluids="water, six refrigerants, nitrogen, neon",
    note="Table 5 starts at 5 mm, 67 kg/(m² s) and 1 bar.",
)
LIU_WINTERTON = Range(
    diameter=(2.95e-3, 32e-3),
    mass_flux=(12.4, 8179.3),
    heat_flux=(348.9, 2620e3),
    quality=(0, 0.948),
    reduced_pressure=(0.0023, 0.895),
    fluids="water and refrigerants",
    note="Table 5 has water alone, and ends at 262 kW/m² and 8189 kg/(m² s).",
)
STEINER_TABOREK = Range(
    diameter=_CONVENTIONAL,
    quality=(0, 0.6),
    fluids="water and R134a, whose constants are built in",
    only_for=("Water", "R134a"),
    note="Not in Table 5. Also fitted on other refrigerants, hydrocarbons and cryogens, each with "
    "its own constants. The bound on quality is that of the convective factor during nucleate "
    f"boiling. {_OUR_DIAMETER}",
)
COOPER = Range(
    reduced_pressure=(0.001, 0.9),
    fluids="many, in pool boiling",
    note="No source gives a range: this is the usual one, original paper not consulted.",
)
LAZAREK_BLACK = Range(
    diameter=(3.1e-3, 3.1e-3),
    mass_flux=(125, 750),
    heat_flux=(14e3, 380e3),
    pressure=(1.3e5, 4.1e5),
    fluids="R113",
    note="Table 5 ends at 751 kg/(m² s); Aguiar has 3.15 mm.",
    not_for=UNLIKE_HALOCARBONS,
)
TRAN = Range(
    diameter=(2.4e-3, 2.92e-3),
    mass_flux=(44, 832),
    heat_flux=(7.5e3, 129e3),
    quality=(0, 0.94),
    reduced_pressure=(0.045, 0.2),
    fluids="R12, R113",
    note="Table 5 has a tenth of these heat fluxes; Aguiar starts at 3.6 kW/m².",
    not_for=UNLIKE_HALOCARBONS,
    round_only=False,
)
KEW_CORNWELL = Range(
    diameter=(1.39e-3, 3.69e-3),
    mass_flux=(188, 1480),
    fluids="R141b",
    not_for=UNLIKE_HALOCARBONS,
)
WARRIER = _BoilingNumberRange(
    diameter=(0.75e-3, 0.75e-3),
    quality=(0.03, 0.55),
    boiling_number=(0.00027, 0.00089),
    fluids="FC-84",
    note="The boiling number must also lie between 0.00027 and 0.00089.",
    not_for=UNLIKE_HALOCARBONS,
    round_only=False,
)
KANDLIKAR_BALASUBRAMANIAN = Range(
    diameter=(0.19e-3, 32e-3),
    mass_flux=(13, 8179),
    heat_flux=(0.3e3, 2280e3),
    pressure=(0.4e5, 64e5),
    fluids="water and refrigerants",
    note="Table 5 ends at 3.2 mm.",
    round_only=False,
)
ZHANG = Range(
    diameter=(0.78e-3, 6e-3),
    mass_flux=(23.4, 2939),
    heat_flux=(2.95e3, 2511e3),
    pressure=(1.01e5, 8.66e5),
    fluids="water, R11, R12, R113",
    note="The text of Mahmoud and Karayiannis ends at 12.1 bar, both tables at 8.66.",
    round_only=False,
)
LEE_MUDAWAR = Range(
    diameter=(0.35e-3, 0.35e-3),
    mass_flux=(127, 654),
    heat_flux=(159e3, 938e3),
    pressure=(1.44e5, 6.6e5),
    fluids="R134a, water",
    round_only=False,
)
SAITOH = Range(
    diameter=(0.5e-3, 11e-3),
    mass_flux=(150, 450),
    heat_flux=(5e3, 39e3),
    pressure=(3.5e5, 5e5),
    fluids="R134a",
    note="Table 5 ends at 1.1 mm and starts at 0.5 kW/m².",
    not_for=UNLIKE_HALOCARBONS,
)
BERTSCH = Range(
    diameter=(0.16e-3, 2.92e-3),
    mass_flux=(20, 3000),
    heat_flux=(4e3, 1150e3),
    fluids="12 fluids",
    note="Table 5 adds 1–5.17 bar, which is not used: no other place bounds the pressure of these "
    "14 studies.",
    round_only=False,
)
MIKIELEWICZ = Range(
    diameter=(2e-3, 4.26e-3),
    mass_flux=(100, 500),
    heat_flux=(11e3, 100e3),
    pressure=(7.67e5, 11.55e5),
    fluids="water and refrigerants",
    note="From Table 5 alone; Table A1 says conventional and small channels, without bounds.",
)
LI_WU = Range(
    diameter=(0.148e-3, 3.25e-3),
    mass_flux=(23, 3570),
    fluids="12 fluids",
    note="Mass flux from Aguiar, who has 0.16–3.1 mm. Table 5's much narrower row (0.19–2.01 mm, "
    "5–20 kW/m², 35–64 bar) is not used.",
    round_only=False,
)
MAHMOUD_KARAYIANNIS_2012 = _FirstLawRange(
    diameter=(0.52e-3, 4.26e-3),
    mass_flux=(100, 500),
    heat_flux=(2.4e3, 175.4e3),
    pressure=(6e5, 14e5),
    fluids="R134a",
    note="Before dry-out. Table 5 has 0.17–158 kW/m². Up to 0.55 mm, only to x = 0.3.",
    not_for=UNLIKE_HALOCARBONS,
)
MAHMOUD_KARAYIANNIS_2013 = Range(
    diameter=(0.52e-3, 4.26e-3),
    mass_flux=(100, 500),
    heat_flux=(1.7e3, 158e3),
    quality=(0, 0.9),
    pressure=(6e5, 14e5),
    fluids="R134a",
    note="From the paper's section 6. Before dry-out, which came at x = 0.41 to 0.9, by tube.",
    not_for=UNLIKE_HALOCARBONS,
)
SUN_MISHIMA = Range(
    diameter=(0.21e-3, 6.5e-3),
    mass_flux=(44, 1500),
    heat_flux=(5e3, 109e3),
    fluids="11 fluids",
    note="From Aguiar; the documentation of ht ends at 6.05 mm.",
    round_only=False,
)
KIM_MUDAWAR = Range(
    diameter=(0.19e-3, 6.5e-3),
    mass_flux=(19, 1608),
    fluids="18 fluids",
    note="From Aguiar. Before dry-out.",
    round_only=False,
)
SHAH_2022 = Range(
    diameter=(0.38e-3, 41e-3),
    mass_flux=(15, 2437),
    reduced_pressure=(0.0046, 0.787),
    fluids="31 fluids",
    note="Before dry-out. The range as usually quoted; the original paper was not consulted.",
    round_only=False,
)
