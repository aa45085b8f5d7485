"""From rows of cells to tables. A later header or row of units that differs starts a new one."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import chain, islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._core.progress import progress
from .._core.types import Mask
from . import _limits
from ._header import Column, Finder, Row, has_values, is_units_row, read_header
from ._headings import squeezed, stem
from ._units import bare, is_unit

NO_RESULT = "#FORMULA!"

_TEXT = np.dtypes.StringDType()
_CHUNK_CELLS = 20_000


class Stored(str):
    """The text of a cell that a workbook stores as a number."""

    __slots__ = ()


@dataclass
class Sheet:
    """What a text file or a workbook's sheet says apart from the cells of its tables."""

    title: str = ""
    separator: str = ""  # none in a workbook
    height: int = 0  # of a text file, its line breaks
    remarks: dict[int, str] = field(default_factory=dict)  # titles and footnotes, by row
    last_point: int = 0  # the last row with a value
    strays: dict[int, str] = field(default_factory=dict)  # rows that are known to be no points
    hidden_rows: set[int] = field(default_factory=set)
    struck_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    # By column: a factor that its number format divides by, and the text that it appends.
    formats: dict[int, tuple[int, str]] = field(default_factory=dict)


@dataclass
class Table:
    sheet: Sheet
    header_row: int
    columns: list[Column]
    rows: NDArray[np.int64]
    lengths: NDArray[np.int64]  # cells in each row
    filled: NDArray[np.int64]  # the same, less the empty ones beyond the last column
    text: list[NDArray]
    typed: list[Mask]


class _Blocks:
    """A stream of rows, divided wherever the header changes."""

    def __init__(self, rows: Iterator[Row], finder: Finder, sheet: Sheet) -> None:
        self.finder, self.sheet, self.aligned = finder, sheet, not sheet.separator
        top = list(islice(rows, _limits.HEADER_ROWS))
        if not top:
            raise ValueError("it is empty.")
        if (at := finder.header(top)) is not None:
            self.header = top[at]
            self.columns, start, end = read_header(top, at, finder, aligned=self.aligned)
        elif finder.numbers:
            start = end = finder.first_numbers(top) or 0
            self.header = 0, [f"column {i + 1}" for i in range(len(top[start][1]))]
            self.columns = [Column(heading) for heading in self.header[1]]
        else:
            raise ValueError(
                f"no row among the first {_limits.HEADER_ROWS} names a known column, such as"
                f" 'D [mm]' or 'quality'; row {top[0][0]} begins {' '.join(top[0][1])[:60]!r}."
                " Add a header, or say what each column is, by its heading or its number from 1,"
                " as in columns={'mass_flux': 1}."
            )
        sheet.remarks |= {number: " ".join(cells).strip() for number, cells in top[:start]}
        self.rows, self.more = chain(top[end:], rows), True

    def body(self) -> Iterator[Row]:
        """The rows up to the next header, which then becomes the present one."""
        self.more, numeric = False, self.finder.numeric(self.header[1])
        text_rows: list[Row] = []
        for row in self.rows:
            if not has_values(row[1], numeric) and len(text_rows) < _limits.HEADER_ROWS:
                text_rows.append(row)
                continue
            if text_rows:
                yield from self._between(text_rows, row)
                if self.more:
                    return
                text_rows = []
            self.sheet.last_point = row[0]
            yield row
        yield from self._between(text_rows, None)

    def _between(self, text_rows: list[Row], after: Row | None) -> list[Row]:
        """Look for a header among rows without values, and return those of the table so far."""
        room = max(_limits.HEADER_ROWS - len(self.sheet.remarks), 0)
        for number, row in text_rows[:room]:
            if not "".join(row[2:]).strip():
                self.sheet.remarks[number] = " ".join(row).strip()
        at, score = self.finder.best(text_rows)
        main = [cell.strip() for cell in self.header[1]]
        units = [i for i, (_, c) in enumerate(text_rows) if is_units_row(main, c, self.finder)]
        if score > 1 or (
            score and not units and self.finder.numbers and len(text_rows[at][1]) == len(main)
        ):
            header = text_rows[at]
            columns, start, end = read_header(text_rows, at, self.finder, aligned=self.aligned)
        elif units:
            start, end, header = units[-1], units[-1] + 1, (text_rows[units[-1]][0], main)
            cells = chain(map(bare, text_rows[start][1]), [""] * len(self.columns))
            columns = [
                replace(old, heading=f"{stem(old.heading)} [{unit}]", units=(unit,))
                if unit not in ("", "-", *old.units) and (old.units or is_unit(unit))
                else old
                for old, unit in zip(self.columns, cells, strict=False)
            ]
        else:
            return text_rows
        for i, (old, new) in enumerate(zip(self.columns, columns, strict=False)):
            # What a repeated heading leaves out is as it was.
            same = squeezed(main[i] if i < len(main) else "") == squeezed(stem(new.heading))
            same |= squeezed(stem(old.heading)) == squeezed(stem(new.heading))
            if same and not new.cells:
                new = replace(new, cells=old.cells, group=old.group, name=old.name)
                columns[i] = new if new.units and new.units != old.units else old
        if columns == self.columns or after is None:
            self.sheet.strays |= {number: "a second header" for number, _ in text_rows[start:end]}
            return text_rows
        self.header, self.columns, self.more = header, columns, True
        self.rows = chain([*text_rows[end:], after], self.rows)
        return text_rows[:start]


def gather(rows: Iterator[Row], finder: Finder, sheet: Sheet) -> list[Table]:
    """Find the headers, and collect the columns under each."""
    filled = (row for row in rows if "".join(row[1]).strip() and row[0] not in finder.skip)
    blocks, tables, cells = _Blocks(filled, finder, sheet), [], 0
    with progress("Reading", "rows", sheet.height or None) as bar:
        while blocks.more:
            number, columns = blocks.header[0], blocks.columns
            parts = _collect(blocks.body(), len(columns), cells, blocks.aligned, bar)
            if parts:
                tables.append(Table(sheet, number, columns, *parts))
                cells += len(columns) * len(parts[0])
    if not tables:
        raise ValueError(f"it has a header in row {number}, but no rows under it.")
    return tables


def _collect(rows: Iterator[Row], width: int, before: int, aligned: bool, bar: Any) -> Any:
    """The fields of a Table from ``rows`` on, or None if there are no rows."""
    count, texts, types, facts = 0, [], [], []
    while chunk := list(islice(rows, max(_CHUNK_CELLS // width, 1))):
        count += len(chunk)
        _limits.refuse_above(_limits.CELLS, before + count * width, "cells or more")
        cells = [row for _, row in chunk]
        lengths = [width] * len(cells) if aligned else [len(row) for row in cells]
        filled = lengths.copy()
        for i, row in enumerate(cells):
            if len(row) != width:
                if len(row) > width and not "".join(row[width:]).strip():
                    filled[i] = width
                cells[i] = row[:width] + [""] * (width - len(row))
        texts.append(np.strings.strip(np.array(cells, dtype=_TEXT)))
        facts.append(np.array([[number for number, _ in chunk], lengths, filled]))
        if aligned:
            types.append(np.array([[type(cell) is Stored for cell in row] for row in cells]))
        bar.update(len(chunk))
    if not count:
        return None
    text = [np.concatenate([part[:, i] for part in texts]) for i in range(width)]
    typed = list(np.concatenate(types).T) if aligned else [np.zeros(count, bool)] * width
    return *np.concatenate(facts, axis=1), text, typed
