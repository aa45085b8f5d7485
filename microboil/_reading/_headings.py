"""What one heading says: a name that is known, and a unit."""

import re
import tomllib
import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from ._units import conversion, is_unit, normal

VOCABULARY = tomllib.loads(Path(__file__).with_name("vocabulary.toml").read_text(encoding="utf-8"))
# To pass over one of these for its unit would put a default in its place, unannounced.
OPTIONAL = ("heated_length", "roughness", "gravity", "inclination")
# These change along a tube, so that the inlet's or the outlet's value is not the point's.
LOCAL = ("quality", "pressure", "saturation_temperature")

_LONGEST = 120
_GREEK = str.maketrans({"δ": "d", "∆": "d", "α": "alpha", "φ": "phi", "ṁ": "mdot"})
_PUNCTUATION = re.compile(r"""\\(mathrm|text)|[\s_\-−–.,:/'"`′‘’“”$\\(){}\u0301\u0307]""")
_MEASURED = "(?:measured|meas|experimental|exp|local|loc|average|avg|mean)?"
_QUALIFIED = re.compile(f"{_MEASURED}(.+?){_MEASURED}")
_BRACKETS = re.compile(r"\[[^][]*\]|\((?:[^()]|\([^()]*\))*\)")
_DATUM = re.compile(
    r"\b((?P<absolute>abs(olut\w*)?|bara|psia)|(?<!strain )gau?ge|rel(ative)?|atü"
    r"|overpressure|überdruck|(bar|psi|[km]pa) ?g|p g|(above|over|minus|p p) (the )?(atm|amb)\w*)\b"
)
_FOOTNOTE = re.compile(r"(?<=[\])]) ?(\(\d\)|± ?\d.*)$")
_UNIT_START = re.compile(r"[\s_\[({,/:°%]")


def _affixed(quantities: tuple[str, ...], before: str, after: str) -> dict[str, dict[str, bool]]:
    """Entries for NAMES: each name of these quantities with one of some prefixes or suffixes."""
    return {
        name: {key: True}
        for key in quantities
        for stem in VOCABULARY[key]["words"] + VOCABULARY[key]["symbols"]
        for name in [word + stem for word in before.split()] + [stem + w for w in after.split()]
    }


GAUGE = _affixed(("pressure",), "gauge gage relative over", "gauge gage rel g ü")
OUTLET = _affixed(LOCAL, "outlet exit", "out outlet exit")


def _index() -> dict[str, dict[str, bool]]:
    """For each known name, its quantities, and whether it means them with no unit to help."""
    index: dict[str, dict[str, bool]] = {}
    for key, entry in VOCABULARY.items():
        words = entry["words"] + entry.get("ratios", [])
        symbols, weak = entry.get("symbols", []), entry.get("weak", [])
        pairs = [n for w in words for s in symbols + weak + words[:1] for n in (w + s, s + w)]
        for name in words + symbols + pairs + weak:
            index.setdefault(name, {})[key] = name not in weak
    return index | GAUGE | OUTLET


NAMES = _index()


@dataclass(frozen=True)
class Heading:
    name: str = ""  # a key of NAMES, or empty if unknown
    unit: str | None = None


def squeezed(text: str) -> str:
    """Text without the differences of case, spacing and encoding that no reader notices."""
    return "".join(unicodedata.normalize("NFKC", text).casefold().split())


def stem(text: str) -> str:
    """A heading without its brackets and quotation marks."""
    return re.split(r"[\[(]", text)[0].strip(" '\"")


def words(text: str) -> str:
    """The runs of letters and of digits in a heading, in lower case, with a space between."""
    text = unicodedata.normalize("NFKC", text[:_LONGEST]).lower().translate(_GREEK)
    return " ".join(re.findall(r"[^\W\d_]+|\d+|±", text))


def is_gauge(text: str) -> bool | None:
    """Whether words say that a pressure is gauge, or absolute. The first such word counts."""
    found = _DATUM.search(re.sub(r"\b(not|no|nicht) \w+", "", words(text)))
    return not found["absolute"] if found else None


def _known(text: str) -> str:
    """The key of NAMES that a text spells, with or without a word such as "local", or ""."""
    name = re.sub("^a_?z? ?/ ?g", "gg", text.lower())  # a/g is g/g0, but "age" is neither
    name = _PUNCTUATION.sub("", name.translate(_GREEK))
    if name not in NAMES and (match := _QUALIFIED.fullmatch(name)):
        name = match[1]
    return name if name in NAMES else ""


def _is_inlet(name: str, rest: str) -> bool:
    """The "in" of "x_in [%]" and "p_in_bar" is a subscript; that of "p in bar" leads to a unit."""
    subscript = r"_in(\b|_)| ?\(in\)" if len(name) == 1 else r"_in\b| ?\(in\)"
    return bool(re.match(subscript, rest, re.IGNORECASE) and set(LOCAL) & set(NAMES[name]))


@lru_cache(maxsize=4096)
def parse(text: str) -> Heading:
    """Split a heading into a known name and a unit, which may be one that nobody knows."""
    if len(text) > _LONGEST:
        return Heading()
    text = _FOOTNOTE.sub("", normal(text)).lstrip("# ").strip()
    text = text.strip("'\"") if text[:1] in "'\"" else text
    text = re.sub(r"\[[^][]*[,;]([^][]+)\]", _unit_alone, text)
    splits = [
        (name, text[match.start() :].lstrip(" \t\r\n_,/:"))
        for match in reversed(list(_UNIT_START.finditer(text)))
        if (name := _known(text[: match.start()])) and not _is_inlet(name, text[match.start() :])
    ]
    # "q (W)" is a power and "D (in)" is in inches, but "q_w" and "D_in" are names.
    for name, rest in splits:
        if rest.startswith(("[", "(")) and is_unit(rest):
            return Heading(name, rest if rest.strip("[]() ") else None)
    if name := _known(text):
        return Heading(name)
    options = [
        Heading(n, unit) for n, unit in splits if is_unit(unit) and unit.lower() not in ("in", "1")
    ]
    if options:  # "q W/m2" could also be q_w in 1/m2
        return next(filter(meaning, options), options[-1])
    # What stands around the unit, as in "h (measured) [W/m2K] run 2", is left to `asides`.
    if units := list(filter(is_unit, _BRACKETS.findall(text))):
        options = [Heading(_known(stem(text)), unit) for unit in reversed(units)]
        return max(options, key=lambda h: (h.unit not in ("(g)", "(in)"), bool(meaning(h))))
    for name, rest in splits:
        if re.fullmatch(r"\[.*\]|\([^()]*[/\d°].*\)", rest):
            return Heading(name, rest)
    return Heading(unit=None if "=" in text else _unit_at_end(text))  # "q=30 kW/m2" is a setting


@lru_cache(maxsize=4096)
def asides(text: str) -> str:
    """What a heading says from its first bracket on, apart from its unit."""
    rest = re.sub(r"^[^\[(]*", "", _FOOTNOTE.sub("", normal(text[:_LONGEST])))
    return rest.replace(unit, " ", 1) if (unit := parse(text).unit) and is_unit(unit) else rest


def _unit_alone(brackets: re.Match[str]) -> str:
    """The unit in "[mass flux, kg/m2s]"."""
    return f"[{brackets[1]}]" if is_unit(brackets[1]) and not is_unit(brackets[0]) else brackets[0]


def _unit_at_end(text: str) -> str | None:
    """The unit in a heading whose name is not known. A last letter alone is a subscript."""
    for match in _UNIT_START.finditer(text):
        rest = text[match.start() :].lstrip(" _,/:")
        subscript = re.fullmatch(r"in|1|[gfhjnsw]?", rest, re.IGNORECASE) and rest != "F"
        if not subscript and is_unit(rest) and any(conversion(rest, key) for key in VOCABULARY):
            return rest
    return last[0] if (last := re.search(r"\[.+\]$", text)) else None


def meaning(heading: Heading) -> str | None:
    """The quantity that a heading stands for. A unit of another kind rules one out."""
    for quantity, sure in NAMES.get(heading.name, {}).items():
        if heading.unit is None or quantity == "fluid" or not is_unit(heading.unit):
            if sure:
                return quantity
        elif conversion(heading.unit, quantity) or (sure and quantity in OPTIONAL):
            return quantity
    return None
