"""The method to use for each part of a tube, and the evidence behind it."""

import math
import re
import textwrap
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, Any

from . import critical_heat_flux, friction, heat_transfer, void_fraction
from ._core.types import single
from ._core.warning import internal_values
from ._properties.fluid import Fluid, setting_of
from ._properties.states import saturation

if TYPE_CHECKING:
    import pandas as pd

_NARROW = 3e-3  # m
_LOW_PRESSURE = 10e5  # Pa; the end of the first bin of the stored burn-outs
# About three times the bore and the pressure of Qu and Mudawar's one series.
_HEAT_SINK_BORE, _HEAT_SINK_PRESSURE = 1e-3, 3e5
_UNHEATED = "keniar", "milan-air-water"
_PARTS = {
    "heat_transfer": ("Heat transfer", heat_transfer.METHODS),
    "saturated_friction": ("Friction", friction.METHODS),
    "void_fraction": ("Void fraction", void_fraction.METHODS),
    "critical_heat_flux": ("Critical heat flux", critical_heat_flux.METHODS),
}


@cache
def _stored(name: str) -> "pd.DataFrame":
    from . import datasets

    return datasets.load(name)


def _score(quantity: str, method: str, **others: str) -> Any:
    """The first row of the table of evidence with these values."""
    rows = _stored("evidence")
    wanted = {"quantity": quantity, "method": method, "subset": "all"} | others
    for column, value in wanted.items():
        rows = rows[rows[column] == value]
    return rows.iloc[0]


def _crisis_score(method: str, subset: str) -> Any:
    """Shah's is that of the form which a solved tube uses."""
    if method == "shah":
        return _score("bridged critical heat flux", "shah_bridged", subset=subset)
    return _score("critical heat flux", method, subset=subset)


@cache
def _ratio_needed(method: str, narrow: bool, low_pressure: bool) -> float:
    scores = [_crisis_score(method, "3 mm or less" if narrow else "all")]
    if low_pressure:
        bins = _stored("evidence_bins").query("variable == 'pressure' and bin == 0")
        scores.append(bins.set_index("method").loc[scores[0].method])
    return math.ceil(20 * max(score.ratio_95 for score in scores)) / 20


def ratio_needed(method: str, diameter: float, pressure: float) -> float:
    """The ratio to the critical heat flux, in steps of 0.05, that covers 95 % of like burn-outs."""
    return _ratio_needed(method, diameter <= _NARROW, pressure <= _LOW_PRESSURE)


def _on_heat_transfer(name: str) -> tuple[str, str]:
    """The likely error of a method, and the evidence for it."""
    if name == "li_wu":
        boemia = _stored("boemia_heat_transfer").set_index("method").mape_both_percent
        return f"{boemia[name]:.0f} %", (
            "Published, for saturated FC-72 in 1 mm at low quality, in the thesis's BOEMIA rig."
        )
    wide = _score("saturated coefficient", name)
    if name == "sun_mishima":
        paulo = _stored("sao_paulo_assessment").set_index("method").mape_percent
        return f"{paulo[name]:.0f} to {wide.mape:.0f} %", (
            "The lower error is published, for R134a in 0.5 and 1.1 mm (Aguiar). The higher is on"
            f" {wide.n} measured points of R134a in {wide.diameter_max_mm:.1f} mm."
        )
    return f"{wide.mape:.0f} % or more", (
        f"On {wide.n} measured points of R134a in {wide.diameter_max_mm:.1f} mm. It is chosen for"
        " the 31 fluids that it was fitted on, and is tested here on no other."
    )


def _on_friction(name: str, void: str) -> tuple[str, str]:
    if name == "lockhart_martinelli":
        boemia = _stored("boemia_pressure_drop").query("tube_length_mm == 'both'")
        errors = boemia.set_index(["region", "method"]).mape_percent
        return f"{errors['subcooled', 'chisholm']:.0f} to {errors['saturated', name]:.0f} %", (
            "Published, for total drops of FC-72 in 1 mm, with a subcooled and a saturated outlet"
            " (BOEMIA). The subcooled length takes Chisholm's method."
        )
    sink = _score("total pressure drop", name, variant=void)
    if name == "zhang_hibiki_mishima":
        others = [_score("two-phase friction", name, dataset=d) for d in _UNHEATED]
        return f"{sink.mape:.0f} to {max(row.mape for row in others):.0f} %", (
            f"The lower error is on {sink.n} total drops of water boiling in 0.35 mm at 1.2 bar"
            " (Qu and Mudawar), the higher on flows that do not boil. That is one series: do not"
            " carry this choice to flows unlike it."
        )
    unheated = _score("two-phase friction", name, dataset=", ".join(_UNHEATED))
    return f"{unheated.mape:.0f} %", (
        f"On {unheated.n} measured points in 1.55 and 8.9 mm, none of them boiling. For water"
        f" boiling in 0.35 mm it is {sink.mape:.0f} % too high, so doubt it well below 1 mm."
    )


def _on_void(name: str) -> tuple[str, str]:
    row = _score("void fraction", name, variant="layer_cold")
    evidence = f"On {row.n} measured points of subcooled water in 13 mm."
    if name == "rouhani_axelsson":
        evidence += " It is chosen for the total drop that it gives with this friction."
    return f"{row.mean_absolute_error:.2f}", evidence


def _on_the_crisis(name: str, diameter: float, ratio: float) -> tuple[str, str]:
    row = _crisis_score(name, "3 mm or less" if diameter <= _NARROW else "all")
    return f"{row.mape:.0f} %", (
        f"On {row.n} measured burn-outs of water in {row.diameter_min_mm:g} to"
        f" {row.diameter_max_mm:g} mm. Design for a ratio of {ratio:g}."
    )


@dataclass(frozen=True, eq=False, repr=False)
class Recommendation(Mapping[str, str]):
    """The result of :func:`recommend`: pass it to :func:`solve_tube` as ``**choice``, or print it.

    Attributes
    ----------
    fluid : str
    diameter, pressure : float
        The case, in m and Pa.
    cross_check : dict
        A second method for each argument. A design that fails by these is a doubtful one.
    """

    __module__ = "microboil"

    fluid: str
    diameter: float
    pressure: float
    cross_check: dict[str, str]
    _methods: dict[str, str]

    def __getitem__(self, argument: str) -> str:
        return self._methods[argument]

    def __iter__(self) -> Iterator[str]:
        return iter(self._methods)

    def __len__(self) -> int:
        return len(self._methods)

    def __or__(self, other: Mapping[str, Any]) -> dict[str, Any]:
        return {**self, **other}

    def __ror__(self, other: Mapping[str, Any]) -> dict[str, Any]:
        return {**other, **self}

    @property
    def ratio_needed(self) -> float:
        """The least ``chf_ratio`` to design for, which covers 95 % of the measured burn-outs."""
        return ratio_needed(self["critical_heat_flux"], self.diameter, self.pressure)

    @property
    def table(self) -> "pd.DataFrame":
        """A row for each quantity, with ``method``, ``error``, ``evidence`` and ``cross_check``.

        The error is a likely mean one. The methods were chosen on the same evidence, so expect
        no better.
        """
        import pandas as pd

        evidence = {
            "heat_transfer": _on_heat_transfer(self["heat_transfer"]),
            "saturated_friction": _on_friction(self["saturated_friction"], self["void_fraction"]),
            "void_fraction": _on_void(self["void_fraction"]),
            "critical_heat_flux": _on_the_crisis(
                self["critical_heat_flux"], self.diameter, self.ratio_needed
            ),
        }
        rows = {
            title: (methods[self[key]].label, *evidence[key], methods[self.cross_check[key]].label)
            for key, (title, methods) in _PARTS.items()
        }
        columns = ["method", "error", "evidence", "cross_check"]
        return pd.DataFrame.from_dict(rows, orient="index", columns=columns)

    def __repr__(self) -> str:
        lines = [
            f"For {self.fluid} in {1e3 * self.diameter:.3g} mm at {self.pressure / 1e5:.3g} bar"
        ]
        for quantity, row in self.table.iterrows():
            lines.append(f"{quantity}: {row.method}, with a likely error of {row.error}")
            text = f"{row.evidence} Cross-check with {row.cross_check}."
            lines.append(textwrap.indent(textwrap.fill(text, 84, break_on_hyphens=False), "    "))
        return "\n".join(lines)


def recommend(fluid: str | Fluid, *, diameter: float, pressure: float) -> Recommendation:
    """The methods to use for a fluid in a tube, as arguments for :func:`solve_tube`.

    - **Heat transfer.** Up to 3 mm, Li-Wu for FC-72 and Sun-Mishima for a halocarbon refrigerant
      (R134a and its like): each did best in the published assessment of its fluid. For all else,
      Shah's method of 2022, which has the widest data.
    - **Friction and void.** Müller-Steinhagen-Heck with the drift flux model, but for two cases
      that have measurements of their own. FC-72 up to 3 mm takes the thesis's friction: Chisholm,
      then Lockhart-Martinelli. Water up to 1 mm and 3 bar takes Zhang-Hibiki-Mishima, with
      Rouhani-Axelsson's void.
    - **Critical heat flux.** Shah's, or Katto and Ohno's for a fluid with no critical pressure.

    Parameters
    ----------
    fluid
        A name such as ``"FC-72"``, or a :class:`Fluid`.
    diameter
        Inner diameter, m; the hydraulic one if the channel is not round.
    pressure
        At either end of the tube, Pa.

    Examples
    --------
    >>> recommend("R134a", diameter=1e-3, pressure=7e5)["heat_transfer"]
    'sun_mishima'
    """
    diameter = single("diameter", diameter, "m", above=0)
    pressure = single("pressure", pressure, "Pa", setting_of(fluid), above=0)
    with internal_values():
        sat = saturation(fluid, pressure=pressure)
    name, narrow = sat.fluid.name, diameter <= _NARROW

    # Each is a first choice and its cross-check.
    pairs = {
        "heat_transfer": ("shah_2022", "kim_mudawar" if narrow else "gungor_winterton"),
        "subcooled_friction": ("muller_steinhagen_heck", "kim_mudawar"),
        "saturated_friction": ("muller_steinhagen_heck", "kim_mudawar"),
        "void_fraction": ("drift_flux", "rouhani_axelsson"),
        "critical_heat_flux": ("shah", "katto_ohno"),
    }
    if narrow and name == "FC-72":
        pairs["heat_transfer"] = "li_wu", "sun_mishima"
        pairs["subcooled_friction"] = "chisholm", "muller_steinhagen_heck"
        pairs["saturated_friction"] = "lockhart_martinelli", "muller_steinhagen_heck"
    elif narrow and re.match(r"RC?\d", name):
        pairs["heat_transfer"] = "sun_mishima", "kim_mudawar"
    elif name == "Water" and diameter <= _HEAT_SINK_BORE and pressure <= _HEAT_SINK_PRESSURE:
        pairs["subcooled_friction"] = "zhang_hibiki_mishima", "mishima_hibiki"
        pairs["saturated_friction"] = "zhang_hibiki_mishima", "mishima_hibiki"
        pairs["void_fraction"] = "rouhani_axelsson", "drift_flux"
    try:
        sat.reduced_pressure  # noqa: B018
    except ValueError:
        pairs["critical_heat_flux"] = "katto_ohno", "wojtan"
    first, second = ({key: pair[rank] for key, pair in pairs.items()} for rank in (0, 1))
    return Recommendation(name, diameter, pressure, second, first)
