"""Finding a header, and reading each column's name, unit and other words down its rows."""

import re
from collections import Counter
from collections.abc import Collection, Container, Iterable, Sequence
from dataclasses import dataclass, replace

from ._headings import NAMES, Heading, asides, is_gauge, meaning, parse, squeezed, stem, words
from ._numbers import BLANKS, is_number
from ._units import bare, conversion, is_unit, normal

Row = tuple[int, list[str]]  # its number as an editor shows it, and its cells

# Words that say which of several columns of one quantity this is.
MEASURED = re.compile(r"\b(measured|measurements?|meas|exp|experiments?|experimental|observed)\b")
NOT_MEASURED = re.compile(
    r"\b(pred\w*|model\w*|correlations?|theor\w*|sim|simulat\w*|cfd|fit|fitted|unc|uncert\w*|err"
    r"|errors?|std|sd|deviation|tolerance|accuracy)\b|±"
)
PLACE = re.compile(r"\b(in|inlet|entrance|out|outlet|exit)\b")

# The start of a number, but not of a unit ("1/s", "10^3 Pa") or of a channel's name ("101 (C)").
_VALUE = re.compile(r"\s*([-+−] *)?[.,]?(?!1\s*(/|$)|10(\^|[³⁴⁵⁶])|\d{3,4} ?[(<])\d")
_SETTING = re.compile(r"\s\d[\d.,]* ?[A-Za-z°]")  # as in a curve's name, "R134a 30 kW/m2"
_UNITS_LABEL = re.compile(r"(units?|einheit(en)?):?", re.IGNORECASE)
_MOST_ROWS = 4  # of a header, on either side of the row with the most names


@dataclass(frozen=True)
class Column:
    heading: str  # for messages, and for the result
    name: str = ""  # a key of NAMES
    units: tuple[str, ...] = ()
    cells: tuple[str, ...] = ()  # its other cells in the header
    group: str = ""  # a label above the columns to its left, which may cover it too
    direct: bool = True  # whether the name stands in the header's main row
    aside: str = ""  # what its heading says beside the name and the unit

    @property
    def unit(self) -> str | None:
        return next(filter(is_unit, self.units), self.units[0] if self.units else None)

    @property
    def quantity(self) -> str | None:
        return meaning(Heading(self.name, self.unit))

    @property
    def text(self) -> str:
        return normal(" ".join([self.heading, *self.cells]))

    @property
    def context(self) -> str:
        return words(" ".join([self.aside, *self.cells]))

    @property
    def is_from_vertical(self) -> bool:
        return bool(re.search(r"(from|to) (the )?vert", self.text, re.IGNORECASE))


class Finder:
    """Knows a header by its known names, and by the columns that the user has named."""

    def __init__(self, given: Collection[object], skip: Container[int] = ()) -> None:
        self.given = {squeezed(name) for name in given if isinstance(name, str)}
        self.numbers = {n - 1 for n in given if isinstance(n, int) and n > 0}
        self.skip = skip

    def knows(self, cell: str) -> bool:
        return bool(parse(cell).name or {squeezed(cell), squeezed(stem(cell))} & self.given)

    def score(self, cells: Sequence[str]) -> int:
        """How many known names a row has, or 1 for a row of words over the numbered columns."""
        filled = [cell for cell in map(str.strip, cells[:1000]) if cell]
        text = [cell for cell in filled if not is_number(cell)]
        known = {parse(cell).name or cell for cell in text if self.knows(cell)}
        numbered = self.numbers and all(i < len(cells) and cells[i].strip() for i in self.numbers)
        if 2 * len(text) <= len(filled):  # a line of settings, such as "D [mm], 1.1, p [bar], 8"
            return 0
        return len(known) or int(bool(numbered) and text == filled)

    def best(self, rows: Sequence[Row]) -> tuple[int, int]:
        """The position and score of the row with the most names, or with the most units of two."""
        at, best, data = 0, 0, 0
        for i, (_, cells) in enumerate(rows):
            score = self.score(cells)
            if score > best or (
                score == best > 0
                and i == at + 1
                and _count_units(cells) > _count_units(rows[at][1])
            ):
                at, best, data = i, score, 0
            elif best > 1 and sum(map(is_number, map(str.strip, cells[:1000]))) >= best - 1:
                data += 1
                if data > 1 or best > 4:  # one short row of numbers may be the rig's settings
                    break  # a later header is a second table's
        return at, best

    def first_numbers(self, rows: Sequence[Row]) -> int | None:
        """The position of the first row of the data, which is mostly numbers."""
        for i, (_, cells) in enumerate(rows):
            filled = [cell for cell in cells if cell.strip()]
            is_wide = len(cells) > max(self.numbers, default=1)
            if is_wide and 2 * sum(map(bool, map(_VALUE.match, filled))) > len(filled):
                while i and len(rows[i - 1][1]) == len(cells) and _has_number(rows[i - 1][1]):
                    i -= 1
                if _has_number(cells):
                    return i
        return None

    def header(self, rows: Sequence[Row]) -> int | None:
        """The position of the header: the row of known names, or else that above the numbers."""
        at, score = self.best(rows)
        if score > 1 or (first := self.first_numbers(rows)) is None:
            return at if score else None
        is_named = score and any(map(self.knows, rows[at][1]))
        if is_named and at >= first - _MOST_ROWS and (at == first or not _has_number(rows[at][1])):
            return at
        # A title or a line of settings has fewer cells than the data.
        least = max(len(rows[first][1]) - 1, max(self.numbers, default=1) + 1)
        if first == 0 or len(rows[first - 1][1]) < least:
            return None
        names, units = rows[max(first - 2, 0)][1], rows[first - 1][1]
        has_units = first > 1 and len(names) >= least and is_units_row(names, units, self)
        return first - 2 if has_units else first - 1

    def numeric(self, header: Sequence[str]) -> list[int]:
        """The positions of the columns that should hold numbers."""
        found = [
            i
            for i, cell in enumerate(header)
            if (self.knows(cell) or i in self.numbers) and not _is_fluid(cell)
        ]
        return found or list(range(len(header)))


def _has_number(cells: Sequence[str]) -> bool:
    return any(is_number(cell.strip()) for cell in cells)


def _count_units(cells: Sequence[str]) -> int:
    return sum(bool(parse(cell).name and parse(cell).unit) for cell in cells[:1000])


def _is_fluid(cell: str) -> bool:
    return "fluid" in NAMES.get(parse(cell).name, ())


def has_values(cells: Sequence[str], positions: Iterable[int]) -> bool:
    for i in positions:  # noqa: SIM110 (this runs for every row, and a generator is slower)
        if i < len(cells) and _VALUE.match(cells[i]):
            return True
    return False


def is_units_row(header: Sequence[str], cells: Sequence[str], finder: Finder) -> bool:
    """Whether a row holds the header's units.

    Its cells vote, because one alone may mislead: h is a symbol and an hour, FT1 a tag and a foot.
    """
    votes = 0
    for i in finder.numeric(header):
        if (cell := cells[i].strip() if i < len(cells) else "") in ("1", header[i], *BLANKS):
            continue
        if cell != "G" and any(
            conversion(cell, key) for key in NAMES.get(parse(header[i]).name, ())
        ):
            votes += 3
        else:
            votes += 1 if is_unit(cell) and cell.lower() not in ("in", "g", "h", "min") else -1
    return votes > 0


def read_header(
    rows: Sequence[Row], at: int, finder: Finder, *, aligned: bool
) -> tuple[list[Column], int, int]:
    """The columns of the header around one row, and the positions of its start and end."""
    main = [" ".join(cell.split()) for cell in rows[at][1]]
    numeric = finder.numeric(main)
    margin = next(i for i, cell in enumerate(main) if cell)
    start, end = at, at + 1
    while start > max(at - _MOST_ROWS, 0) and rows[start - 1][0] == rows[start][0] - 1:
        cells = rows[start - 1][1]
        rest = [cell for cell in cells[margin + 1 :] if cell.strip()]
        is_label = cells[0].strip().endswith(":") or _is_fluid(cells[0])
        is_title = not rest or (is_label and len(rest) == 1)  # "Fluid:, R134a"
        is_short = not aligned and cells[0].strip() and len(cells) < len(main) - 1
        if is_title or is_short or has_values(cells, range(len(cells))):
            break
        start -= 1
    while end < min(at + 1 + _MOST_ROWS, len(rows)):
        number, cells = rows[end]
        if has_values(cells, numeric) or cells[0].startswith("# "):
            break
        if is_units_row(main, cells, finder):
            if not aligned and len(cells) < len(main if main[-1] else main[:-1]):
                raise ValueError(
                    f"row {number} has {len(cells)} units for {len(main)} columns. Write '-' under"
                    " a column that has none."
                )
        elif not any(
            cell.strip().lower() not in BLANKS and not re.match(r"\s*[#\d]", cell)
            for i, cell in enumerate(cells)
            if i > margin and (i in numeric or i >= len(main) or not main[i])
        ):
            break
        end += 1
    band = [cells for _, cells in rows[start:end]]
    for _, (label, *cells) in reversed(rows[:start]):  # a row of units among a logger's settings
        is_units = _UNITS_LABEL.fullmatch(label.strip()) and is_units_row(
            main, ["", *cells], finder
        )
        if is_units or label == "Y_Unit_Label":
            band.append(["", *(f"[{bare(cell)}]" if cell.strip() else "" for cell in cells)])
            break
    return _columns(band, at - start, finder), start, end


def _columns(band: list[list[str]], at: int, finder: Finder) -> list[Column]:
    """Read down each column of a header's rows, of which row ``at`` has the most names."""
    width = max(map(len, band))
    band = [[" ".join(cell.split()) for cell in row] + [""] * (width - len(row)) for row in band]
    of_units = [is_units_row(band[at], row, finder) for row in band]
    # A row above that has few names holds labels or settings, and names no column by itself.
    of_names = [r >= at or finder.score(row) > 2 for r, row in enumerate(band)]
    columns, left = [], [""] * len(band)
    for stack in zip(*band, strict=True):
        own, units, others, names = stack[at], [], [], []
        last = at if own else -1
        for r, cell in enumerate(stack):
            role = any(p.search(words(cell)) for p in (MEASURED, NOT_MEASURED, PLACE))
            role |= bool(is_gauge(cell))
            if not cell or cell == own or cell in stack[:r]:  # merged over several rows
                continue
            if (of_units[r] and (is_unit(cell) or not role)) or re.fullmatch(r"\[.*\]", cell):
                units.append(bare(cell))
            else:
                others.append(cell)
                last = max(last, r)
                if of_names[r] or role or not own:
                    names.append(cell)
        # A label covers the empty cells to its right, merged or not, if they have words below.
        group = []
        for r, cell in enumerate(stack):
            if cell or r > last:
                left[r:] = stack[r:]
                break
            if left[r] and not of_units[r]:
                group.append(left[r])
        columns.append(_column(own, units, others, names, " ".join(group)))
    while not columns[-1].heading:
        columns.pop()
    repeats = Counter(column.heading for column in columns)
    return [
        replace(c, heading=f"{c.heading} {' '.join(c.cells) or c.group}".strip())
        if c.heading and (repeats[c.heading] > 1 or any(_shares(c, d) for d in columns))
        else c
        for c in columns
    ]


def _shares(column: Column, other: Column) -> bool:
    """Whether a column's heading is also the label of another's group."""
    return bool(column.cells) and column.heading == other.group


def _column(own: str, units: list[str], others: list[str], names: list[str], group: str) -> Column:
    """Name a column by its cell in the main row, the cells around that, or its group's label."""
    text = " ".join([own, *others]).strip()
    whole = [f"{stem(own)} {stem(cell)}" for cell in others]
    whole += [f"{stem(cell)} {stem(own)}" for cell in others] + [f"{stem(group)} {stem(text)}"]
    # "Pressure" over "gradient" is one name, and "Temperature" over "wall".
    joined = next((name for name in whole if own and parse(name).name and others), "")
    found = [joined, own, *names, whole[-1] if text else ""]
    under_group = group and text and not any(parse(cell).name for cell in found[:-1])
    if under_group and (not own or any(p.search(words(own)) for p in (MEASURED, PLACE))):
        found.append(group)
    source = next((cell for cell in found if parse(cell).name), "")
    labels = [cell for cell in others if not _SETTING.search(cell)]
    stated = [parse(cell).unit for cell in (own, *labels, group if under_group and source else "")]
    heading = own or " ".join([group if source == group else "", *others]).strip()
    name = parse(source).name
    if _is_fluid(source) or (units == ["-"] and "quality" not in NAMES.get(name, ())):
        units = []
    if heading and units and not (parse(own).name and parse(own).unit):
        heading += f" [{units[0]}]"
    units = [bare(unit) for unit in stated[:1] if unit] + units or [u for u in stated if u][:1]
    direct = source in (own, joined) or not own or source == group
    return Column(heading, name, tuple(units), tuple(others), group, direct, asides(own))
