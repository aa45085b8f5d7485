"""Which column holds which quantity."""

import re
from collections.abc import Collection, Container, Mapping, Sequence
from dataclasses import replace
from itertools import product

from .. import friction, heat_transfer
from .._assessment.quantities import QUANTITIES
from .._core.wording import first_few
from . import _header
from ._header import NOT_MEASURED, PLACE, Column
from ._headings import LOCAL, NAMES, OPTIONAL, OUTLET, VOCABULARY, is_gauge, squeezed, stem, words
from ._options import FRICTION_ALONE, HEAT_TRANSFER, MEASURED, STATE, Options
from ._report import Messages, written
from ._units import conversion

_OUTER = re.compile(r"\b(outer|outside|external|ext|od|(?<=^d )o(ut)?|(?<=w )o(ut)?)\b")
# Words that make a column something other than the quantity that its name suggests.
_UNFIT = {
    "diameter": _OUTER,
    "wall_temperature": _OUTER,
    "pressure": re.compile(r"\b(drop|difference|diff|loss|dp)\b"),
    "pressure_gradient": re.compile(r"\b(acc\w*|mom\w*|grav\w*|\w*static)\b"),
    "quality": re.compile(r"^x (value|time|[dl]h?)\b|\b(pos\b|position|coord|axis|axial|dist)"),
}
# A column under a method's author is likely a prediction, and a total is more than friction.
_AUTHORS = {w for name in (*heat_transfer.METHODS, *friction.METHODS) for w in name.split("_")}
_AUTHORS = {word for word in _AUTHORS if word.isalpha()} - {"three", "zone"}
_TOTAL = re.compile(r"\b(total|tot|overall|gesamt|ges)\b")
_CONDITIONS = {
    "pressure_gradient": f" {FRICTION_ALONE}",
    "wall_temperature": " It must be the inner wall.",
}
_RATIOS = {"heated_length": r"lh?/dh?", "roughness": r"(e|ε|k|ra)/d"}
# Subscripts that make another column a candidate too, as q_net is beside q.
_VERSION = re.compile(r"\b(eff\w*|net|base|footprint|corr|corrected|actual|true|\d)\b")
_QUALITY_IN_WORDS = re.compile(
    r"(vapou?r|steam|mass) (weight )?(frac|content)|dryness|\bqual|dampf(ge|an)|titre|titolo"
)
# The headings that put X (perhaps a position, or Martinelli's parameter) and D_h in doubt.
_RIVALS = {
    "diameter": re.compile(r"^d[ _]?(e|eq|eqv|equiv|hy|w)(\b|_)|equivalent", re.IGNORECASE),
    "quality": re.compile(r"^(?!X|.*(?i:[ _]in\b|inlet))"),
}


def _positions(columns: Sequence[Column], wanted: str | int) -> list[int]:
    """The columns that the user means by a heading, with or without its unit, or by a number."""
    if not isinstance(wanted, str):
        return [wanted - 1] if 1 <= wanted <= len(columns) else []
    target = squeezed(wanted)
    for fits in (
        lambda c: c.heading == wanted.strip(),
        lambda c: squeezed(c.heading) == target,
        lambda c: squeezed(stem(c.heading)) == target.strip("'\""),
        lambda c: target in map(squeezed, c.cells),
        lambda c: squeezed(c.heading).startswith(target) and target.endswith(("]", ")")),
    ):
        if found := [i for i, column in enumerate(columns) if fits(column)]:
            return found
    return []


def _list(columns: Sequence[Column]) -> str:
    return first_few([repr(column.heading[:40]) for column in columns if column.heading], 40)


def _position(columns: Sequence[Column], wanted: str | int, argument: str = "columns") -> int:
    if len(found := _positions(columns, wanted)) != 1:
        advice = " Give the number of one." if found else ""
        raise ValueError(
            f"{argument} names {wanted!r}, but the columns are {_list(columns)}.{advice}"
        )
    return found[0]


def _naming(columns: Sequence[Column], quantity: str, i: int) -> str:
    """The argument that reads a column as a quantity, as it is typed."""
    heading = columns[i].heading
    is_unique = heading and _positions(columns, heading) == [i]
    return written(columns={quantity: heading if is_unique else i + 1})


def _is_unfit(text: str, quantity: str) -> bool:
    """Whether words make a column something else, as "predicted" or "outer" do."""
    other = _UNFIT.get(quantity)
    return bool(NOT_MEASURED.search(text) or (other and other.search(text)))


def _doubt(column: Column, quantity: str) -> str:
    """Why a column should serve only if no other does."""
    if quantity in LOCAL and (column.name in OUTLET or PLACE.search(column.context)):
        return "it is that at an end of the tube, and may differ where the point was measured."
    text = column.context
    if quantity in MEASURED:
        text = text or words(column.group)
        if quantity == "pressure_gradient" and _TOTAL.search(text):
            return f"it is marked {text!r}. {FRICTION_ALONE}"
        if _AUTHORS & {*text.split()} and not _header.MEASURED.search(text):
            return f"it is marked {text!r}."
    return f"it is marked {text!r}." if _is_unfit(text, quantity) else ""


def _name_words(column: Column) -> str:
    """The words of a column's header, without its unit."""
    return f"{words(stem(column.heading))} {column.context}".strip()


def _suggests(column: Column, quantity: str) -> bool:
    """Whether a column's name resembles that of a quantity."""
    text, hint = _name_words(column), VOCABULARY[quantity].get("hint")
    if quantity == "quality" and _QUALITY_IN_WORDS.search(text):
        return True
    return bool(hint and re.search(hint, text)) or NAMES.get(column.name, {}).get(quantity, False)


def _has_unit_of(column: Column, quantity: str) -> bool:
    """A pressure drop counts for a gradient."""
    kinds = [quantity, "pressure"] if quantity == "pressure_gradient" else [quantity]
    return column.unit is not None and any(conversion(column.unit, kind) for kind in kinds)


def _alike(columns: Sequence[Column], quantity: str, taken: Container[int]) -> list[int]:
    """The free columns whose name or unit suggests a quantity, the likeliest first."""
    found = {}
    for i, column in enumerate(columns):
        text, hinted = _name_words(column), _suggests(column, quantity)
        if i in taken or _is_unfit(f"{words(column.heading)} {text}", quantity):
            continue
        if quantity == "pressure_gradient" and _TOTAL.search(f"{text} {words(column.group)}"):
            continue
        is_named = hinted or quantity in NAMES.get(column.name, ())
        if _has_unit_of(column, quantity) and (is_named or "/" in str(column.unit)):
            found[i] = (not hinted, bool(PLACE.search(text) or is_gauge(text)))
        elif hinted and column.unit in (None, "-"):
            found[i] = (True, True)
    return sorted(found, key=found.__getitem__)


def _is_ambiguous(column: Column) -> bool:
    """X may be a position or Martinelli's parameter, and D_h the heated diameter."""
    return column.name == "dh" or (column.name == "x" and "X" in column.heading)


def _candidates(
    columns: Sequence[Column], quantity: str, found: list[int], taken: Collection[int]
) -> list[int]:
    """Narrow columns of one name down to the one marked as measured, or add an X's rivals."""
    own = {i: f"{words(columns[i].heading)} {columns[i].context}" for i in found}
    measured = [i for i in found if _header.MEASURED.search(own[i])]
    if len(measured) != 1 and all(columns[i].cells or columns[i].group for i in found):
        measured = [i for i in found if _header.MEASURED.search(words(columns[i].group))]
    found = measured if len(measured) == 1 else found
    if len(found) == 1 and _is_ambiguous(columns[found[0]]):
        others = _alike(columns, quantity, {*taken, *found})
        return found + [i for i in others if _RIVALS[quantity].search(columns[i].heading)]
    return found


def choose(
    columns: Sequence[Column], options: Options, messages: Messages
) -> tuple[dict[str, int], dict[str, str]]:
    """The position of each quantity's column, and the units that the user gives for them.

    Where it has to ask, it returns the likeliest column, so that its unit is asked for too.
    """
    named, notes = options.columns, messages.notes
    chosen = {name: _position(columns, at) for name, at in named.items() if at is not None}
    unshared = [i for name, i in chosen.items() if name != "tap_length"]
    if len(set(unshared)) < len(unshared):
        raise ValueError(f"columns gives one column to two quantities: {dict(named)}.")
    keys = {_position(columns, key, "units"): key for key in options.units if key not in QUANTITIES}
    columns = [
        replace(c, units=(options.units[keys[i]],)) if i in keys else c
        for i, c in enumerate(columns)
    ]
    # By quantity and then by rank, the columns with a known name. The lowest rank is the best.
    ranked: dict[str, dict[tuple[bool, bool, bool, bool], list[int]]] = {}
    for i, column in enumerate(columns):
        # A unit from the user also corrects one of the wrong kind.
        told = [key for key in NAMES.get(column.name, ()) if key in options.units]
        key = column.quantity or next(iter(told), None)
        if not key or key in named or i in chosen.values():
            continue
        other = key in _UNFIT and _UNFIT[key].search(column.context)
        if not other and not (key in MEASURED and NOT_MEASURED.search(column.context)):
            weak = not NAMES[column.name][key] and key in OPTIONAL
            rank = (not column.quantity, bool(_doubt(column, key)), not column.direct, weak)
            ranked.setdefault(key, {}).setdefault(rank, []).append(i)
    # Of the three ways to give h, keep the one that the user named, or else the most direct.
    ways = [way for way in HEAT_TRANSFER if way in chosen or way in ranked]
    for way in sorted(ways, key=lambda way: way not in chosen)[1:]:
        ranked.pop(way, None)
        if chosen.pop(way, None) is not None:
            notes.append(f"columns names {way!r}, which was not used: another column gives h.")
    for key in sorted(ranked, key=lambda key: min(ranked[key])):  # the sure ones first
        rank = min(ranked[key])
        state = set(STATE) if key in STATE else {key}
        if rank[1] and key not in options.units and state & {*options.constants, *chosen}:
            continue
        found = _candidates(columns, key, ranked[key][rank], chosen.values())
        chosen[key] = i = found[0]
        if len(found) > 1:
            first, second = (f"{j + 1} ({columns[j].heading!r})" for j in sorted(found)[:2])
            choices = " or ".join(_naming(columns, key, j) for j in found[:4])
            question = f"columns {first} and {second} could both be the {key}. Choose {choices}."
            messages.ask(question, "columns", key)
        elif doubt := _doubt(columns[i], key):
            notes.append(
                f"column {columns[i].heading!r} was read as the {key}, but {doubt} Confirm it with"
                f" {_naming(columns, key, i)}, or pass None in its place."
            )
    _ask_for_missing(columns, chosen, options, messages)
    notes += _passed_over(columns, chosen, options, messages.call.get("columns", ()))
    if messages.questions or not chosen:
        notes.append(f"its columns are {_list(columns)}. Name those to read with columns=...")
    return chosen, _told_units(chosen, keys, options)


def _told_units(
    chosen: Mapping[str, int], keys: Mapping[int, str], options: Options
) -> dict[str, str]:
    """The user's units by quantity. ``keys`` has those that were given by heading."""
    quantities = {keys[i]: name for name, i in chosen.items() if i in keys}
    units: dict[str, str] = {}
    for key, unit in options.units.items():
        if (name := quantities.get(key, key)) not in chosen:
            raise ValueError(
                f"units names {key!r}, but no column is read as that. Say what it is with"
                " columns={quantity: heading}, or drop the unit."
            )
        if units.setdefault(name, unit) != unit:
            raise ValueError(f"units gives two units for the {name}. Drop one.")
    return units


def _ask_for_missing(
    columns: Sequence[Column], chosen: dict[str, int], options: Options, messages: Messages
) -> None:
    """Ask for each quantity that is needed, and add its likeliest column to ``chosen``."""
    present = {*chosen, *options.constants}
    if options.fluid and not isinstance(options.fluid, Mapping):
        present.add("fluid")

    def ask_for_column(names: Sequence[str], lack: str) -> bool:
        for name in (name for name in names if name not in options.columns):
            if likely := _alike(columns, name, chosen.values()):
                choices = " or ".join(_naming(columns, name, i) for i in likely[:3])
                otherwise = written(columns={name: None}) if name in MEASURED else f"{name}=..."
                question = f"{lack} by a known heading. Perhaps {choices}, or else {otherwise}"
                messages.ask(f"{question} instead.{_CONDITIONS.get(name, '')}", "columns", name)
                chosen[name] = likely[0]
                return True
        return False

    if not {*present, *options.columns} & {*MEASURED}:
        ask_for_column(MEASURED, "no column gives a measured value")
    needs: list[Sequence[str]] = [["fluid"], ["diameter"], ["mass_flux"], ["quality"], STATE]
    if chosen.keys() & HEAT_TRANSFER:
        needs.append(["heat_flux"])
    elif not chosen.keys() & MEASURED and "heat_flux" not in present:
        ask_for_column(["heat_flux"], "no column gives the heat_flux")
    for need in needs:
        lack = f"no column gives the {' or '.join(need)}"
        if not present.intersection(need) and not ask_for_column(need, lack):
            messages.ask(
                f"{lack} by a known heading and a unit that fits. Name one with"
                f" columns={{{need[0]!r}: heading}}, or give one value for all rows.",
                need[0],
            )


def _passed_over(
    columns: Sequence[Column], chosen: Mapping[str, int], options: Options, asked: Collection[str]
) -> list[str]:
    """Notes on the columns that were not read, where that would otherwise pass unseen."""
    notes, settled = [], {*options.columns, *options.constants, *asked}
    if "htc" not in chosen and {*chosen, *settled} & {*HEAT_TRANSFER}:
        settled.add("htc")
    free = [column for i, column in enumerate(columns) if i not in chosen.values()]
    for name in (name for name in QUANTITIES if name not in settled and name != "fluid"):
        for i in _alike(columns, name, chosen.values()):
            heading, advice = columns[i].heading, _naming(columns, name, i)
            text = words(stem(heading))
            is_rival = _QUALITY_IN_WORDS.search(text) and not PLACE.search(text)
            if name not in chosen and name in ("heat_flux", "htc", *OPTIONAL):
                notes.append(
                    f"column {heading!r} has the name or the unit of {name}, but was not read as"
                    f" that. Pass {advice} if it is, or {written(columns={name: None})}."
                )
            elif name in chosen and (_VERSION.search(text) or is_rival):
                notes.append(
                    f"{columns[chosen[name]].heading!r} was read as the {name}, and {heading!r} was"
                    f" not. Confirm that with {_naming(columns, name, chosen[name])}, or pass"
                    f" {advice}."
                )
    for column, name in product(free, _RATIOS.keys() - {*chosen, *settled}):
        if re.fullmatch(_RATIOS[name], re.sub(r"[\s_]", "", stem(column.heading).lower())):
            notes.append(
                f"column {column.heading!r} is a ratio, and was not used. Give {name} in m, as a"
                f" column or an argument, or pass {written(columns={name: None})}."
            )
    if not {*chosen, *settled} & {*MEASURED}:
        for column, name in product(free, MEASURED):
            is_named = _suggests(column, name) or name in NAMES.get(column.name, ())
            if is_named and (column.unit is None or _has_unit_of(column, name)):
                notes.append(
                    f"it has no measured value, so that its conditions alone were read, and"
                    f" {column.heading!r} was not.{_CONDITIONS.get(name, '')} If it is the"
                    f" measured {name}, name it with columns=..."
                )
    if not {*chosen, *settled} & {"heat_flux", *MEASURED}:
        notes.append("it gives no heat flux, so the wall was taken as unheated. Pass heat_flux=...")
    return notes
