"""Units as engineers write them.

pint's own parser evaluates arithmetic, and reads ``kg/m2s`` and ``W/mK`` differently from an
engineer. So it never sees a file's text: that is split here into known unit names with
one-digit powers, and pint converts their product.
"""

import math
import re
import unicodedata
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

from .._assessment.quantities import QUANTITIES

# Units that are written only by pint's own symbol, in any case.
_SYMBOLS = "cm nm ft kg g min W kW MW J kJ N kN kgf Pa hPa kPa MPa mbar atm psi torr mmHg rad"
# For the others, pint's name and the spellings in lower case.
_SPELLINGS = {
    "meter": "m meter meters metre metres",
    "millimeter": "mm millimeter millimeters millimetre millimetres",
    "micrometer": "μm um micron microns",
    "inch": "in inch inches",
    "standard_gravity": "g0 gn",
    "pound": "lb lbm",
    "second": "s sec",
    "hour": "h hr",
    "milliwatt": "milliw",
    "Btu_it": "btu",
    "kilocal_it": "kcal",
    "bar": "bar bars",
    "kelvin": "k °k kelvin",
    "degC": "c °c oc degc celsius",
    "degF": "f °f degf fahrenheit",
    "degree": "° deg degree degrees",
    "percent": "% pct percent",
}
_NAMES = {symbol.lower(): symbol for symbol in _SYMBOLS.split()}
_NAMES |= {word: name for name, words in _SPELLINGS.items() for word in words.split()}
_FACTOR = re.compile(rf"({'|'.join(sorted(_NAMES, key=len, reverse=True))})(-?[1-4])?[ -]*|/ *")
_PURE_NUMBER = {"", "-", "--", "/", "1", "0-1", "kg/kg", "fraction", "dimensionless", "none"}
_DATUM = re.compile(
    r"(.*(?:pa|bar|psi|atm|cm2|hg|torr))[ -]*"
    r"(?:a|abs|absolute?|(g|ga|gau?ge|rel|relative?|e|eff|man|ü|ue?))"
)
_FLOW = re.compile(r"[snmμ]?l ?/ ?(s|min|hr?)|cc ?/ ?min|gpm|s?lpm|sccm")
_LEADING_POWER = re.compile(r"[\[( ]*(?:10\^\{?|1e)([-+−]?\d)\}?[ *·]*(?![\[(\d ])", re.I)
_ANGLES = {"degree", "rad"}
_LONGEST = 40

_Factors = list[tuple[str, int]]


@dataclass(frozen=True)
class Conversion:
    """SI value = value × scale + offset, plus the ambient pressure for a gauge reading."""

    scale: float = 1.0
    offset: float = 0.0
    gauge: bool | None = None  # None if the unit does not say


@cache
def _registry() -> Any:
    import pint

    registry: Any = pint.UnitRegistry()
    registry.define("ten = 10")
    return registry


def normal(text: str) -> str:
    """One spelling for each sign. A raised power of ten stays a power."""
    text = re.sub("(?<=10)(?=[⁻¹²³⁴-⁹])", "^", text)
    return unicodedata.normalize("NFKC", re.sub("[˚ºﾟ]", "°", text))


def _plain(text: str) -> str:
    """A unit in lower case, without LaTeX, brackets or signs of multiplication."""
    text = normal(text).replace("mW", "milliw").lower()
    text = re.sub(r"\\(mathrm|text|cdot|,)", " ", text).replace("^\\circ", "°")
    text = re.sub(r"[−–—]", "-", text)
    text = re.sub(r"\^|\*\*|[${}]", "", text)
    text = re.sub(r"[\s()\[\]_.,·⋅∙•*×]+", " ", text).strip()
    text = re.sub(r"^k (?=w|pa)", "k", text)  # a prefix set apart, and no kelvin
    text = re.sub(r"(°|\bdeg(rees?)?) ?(?=(c|f|k|celsius)\b)", "°", text)
    return (
        re.sub(r" ?\bper\b ?(?!cent)", "/", text).replace("per cent", "%").replace("°celsius", "c")
    )


def _split(text: str) -> tuple[_Factors, bool | None] | None:
    """The names and powers in a unit, and whether it is a gauge pressure.

    All that follows a slash divides.
    """
    if len(text) > _LONGEST:
        return None
    power = _LEADING_POWER.match(text := normal(text))
    factors = [("ten", int(power[1].replace("−", "-")))] if power else []
    text = _plain(text[power.end() :] if power else text).removeprefix("in ")
    if text in _PURE_NUMBER:
        return factors, None
    if _FLOW.fullmatch(text):  # no quantity is one, so that its size does not matter
        text = "m3/s"
    datum = _DATUM.fullmatch(text)
    text = datum[1] if datum else text
    sign, at = 1, 0
    while at < len(text):
        if not (match := _FACTOR.match(text, at)):
            return None
        if match[1]:
            factors.append((_NAMES[match[1]], sign * int(match[2] or 1)))
        else:
            sign = -1
        at = match.end()
    return factors, bool(datum[2]) if datum else None


def is_unit(text: str) -> bool:
    return _split(text) is not None


def bare(unit: str) -> str:
    """A unit without the brackets around it."""
    unit = unit.strip()
    enclosed = unit[:1] + unit[-1:] in ("[]", "()") and (unit[0] == "[" or unit.count("(") < 2)
    return unit[1:-1].strip() if enclosed else unit


def _product(factors: _Factors) -> Any:
    """The size of a unit, with temperatures as differences."""
    names = (f"delta_{name}" if name in ("degC", "degF") else name for name, _ in factors)
    units = (_registry().Unit(name) ** p for name, (_, p) in zip(names, factors, strict=True))
    return math.prod(units, start=_registry().Quantity(1.0))


@lru_cache(maxsize=4096)
def conversion(text: str, quantity: str) -> Conversion | None:
    """How to bring a quantity from a unit to SI, or None if that is not one of its units."""
    split, target = _split(text), _split(QUANTITIES[quantity].unit)
    if split is None or target is None or quantity == "fluid":
        return None
    factors, gauge = split
    names = [name for name, _ in factors]
    # pint holds angles and per cent to be equally dimensionless.
    if bool(_ANGLES.intersection(names)) != (quantity == "inclination"):
        return None
    if "percent" in names and (quantity != "quality" or len(names) > 1):
        return None
    if quantity == "quality" and "meter" in names:
        return None
    if quantity == "gravity" and factors in ([("g", 1)], []):
        factors = [("standard_gravity", 1)]
    si = _product(target[0])
    readings = [factors]
    if len(factors) > 1 and all(power > 0 for _, power in factors):  # "kg_m2_s" has lost its slash
        readings.append(factors[:1] + [(name, -power) for name, power in factors[1:]])
    for reading in readings:
        size = _product(reading)
        if size.dimensionality == si.dimensionality:
            scale = float(f"{size.to(si.units).magnitude:.15g}")
            if not quantity.endswith("_temperature"):
                return Conversion(scale, gauge=gauge)
            if len(names) == 1:
                return Conversion(scale, _registry().Quantity(0.0, names[0]).to("K").magnitude)
    return None
