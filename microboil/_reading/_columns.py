"""From columns of text to the quantities in SI, and the other columns as they are."""

import re
import unicodedata
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from .._assessment.quantities import QUANTITIES
from .._core.progress import progress
from ._headings import words
from ._numbers import Numbers, bare_numbers, decimal_marks, read_numbers
from ._options import FRICTION_ALONE, Options
from ._report import Report
from ._rows import note_doubtful_rows, reject_strays, reject_summaries
from ._source import Source
from ._table import Table

_LABELS = re.compile(
    r"^(run|test|series|case|sample|label|name|id|point|tag|code|batch|lot)( \w+)?$"
)
_DIRECTION_WORDS = re.compile(r"(up|down)(wards?|hill)?|horiz\w*\.?|vert\w*\.?|flow|[()_]|-(?!\d)")
_NO_NUMBER = re.compile(r"0\d+|\+\d+|\d+[de]\d+", re.IGNORECASE)
_UNLIKE_ITS_NUMBER = re.compile(r"0\d.*|.*\.(\d+0)?|.*[^\d.-].*")


def convert(
    table: Table,
    chosen: Mapping[str, int],
    units: Mapping[str, Any],
    options: Options,
    report: Report,
) -> tuple[dict[str, Source], dict[str, Any]]:
    """The quantities in SI, NaN where blank, and the other columns by their headings."""
    sources: dict[str, Source] = {}
    spare: dict[int, Numbers | None] = {}
    with progress("Converting", "cells", len(table.text) * len(table.rows)) as bar:
        for i, (text, typed) in enumerate(zip(table.text, table.typed, strict=True)):
            for name in (name for name in chosen if chosen[name] == i and name != "fluid"):
                has_words = name == "inclination" and not table.columns[i].is_from_vertical
                numbers = read_numbers(_angles(text) if has_words else text, typed)
                sources[name] = Source(name, table, i, numbers, units.get(name), options, report)
            if i not in chosen.values() and (table.columns[i].heading or (text != "").any()):
                spare[i] = bare_numbers(text, typed)
            bar.update(len(text))
    reject_strays(table, options, report, [*chosen.values()], [i for i in spare if spare[i]])
    labels = [i for i in spare if not spare[i]] + [chosen[n] for n in chosen if n == "fluid"]
    if sources:
        reject_summaries(table, labels, [s.numbers.values for s in sources.values()], report)
    for source in sources.values():
        source.blank_given()
        source.reject_unreadable()
    columns = [source.numbers for source in sources.values()]
    for column in columns:
        column.mark[~report.usable] = 0
        column.grouped = any(other.grouped for other in columns)
    marks = {options.decimal} if options.decimal else decimal_marks(columns)
    if table.sheet.separator == "," and not marks and not any(c.doubts(",").any() for c in columns):
        marks = {"."}
    for source in sources.values():
        source.blank_markers()
        source.settle_marks(marks)
        source.convert()
    for source in sources.values():
        source.check_size()
        if source.is_drop and "tap_length" not in {*chosen, *options.constants}:
            report.ask(
                f"column {source.heading!r} is a pressure drop. Give the distance between its taps"
                f" in m, or its column with columns={{'tap_length': heading}}. {FRICTION_ALONE}",
                "tap_length",
            )
    note_doubtful_rows(table, chosen.values(), report)
    return sources, _others(table, spare, marks, report)


def _angles(text: Any) -> Any:
    codes, cells = pd.factorize(text.astype(object))
    return np.array([_angle(cell) for cell in cells], text.dtype)[codes]


def _angle(cell: str) -> str:
    """Write "upward" as "90°" and "45 down" as "-45". Other text is left to be rejected."""
    text = cell.lower()
    number = _DIRECTION_WORDS.sub("", text).strip()
    if "down" in text:
        return "-" + (number.lstrip("-−") or "90°")
    if "up" in text:
        return "+" + (number.lstrip("+") or "90°")
    return (number or "0°") if "horiz" in text else cell


def _others(
    table: Table, spare: Mapping[int, Numbers | None], marks: set[str], report: Report
) -> dict[str, Any]:
    """The usable rows of the other columns: as numbers where that loses nothing, else as text."""
    others: dict[str, Any] = {}
    keep = report.usable
    for i, column in spare.items():
        text = table.text[i]
        if column is None and not keep.all():  # the words may all be in rows that were left out
            column = bare_numbers(np.where(keep, text, ""), table.typed[i])
        name = base = table.columns[i].heading or f"column {i + 1}"
        copy = 1
        while name in others or name in QUANTITIES:
            copy += 1
            name = f"{base} ({copy})"
        if column is not None and _is_numeric(base, np.where(keep, text, ""), column, marks):
            whole = (column.values[keep] == np.round(column.values[keep])).all()
            others[name] = np.where(keep, column.values, 0).astype(int) if whole else column.values
        else:
            codes, labels = pd.factorize(text.astype(object))
            alike = [unicodedata.normalize("NFC", s).replace("\xa0", " ") or None for s in labels]
            others[name] = pd.Series(np.array(alike, dtype=object)[codes]).infer_objects()
    return others


def _is_numeric(heading: str, text: Any, column: Numbers, marks: set[str]) -> bool:
    """Settle a spare column's marks. Labels such as 007, 1E1, or 1.10 beside 1.1, stay text."""
    if (np.abs(column.values) > 1e15).any():
        return False
    odd = text[~np.strings.isdigit(text) | np.strings.startswith(text, "0")]
    is_label = _LABELS.search(words(heading))
    if any(map((_UNLIKE_ITS_NUMBER if is_label else _NO_NUMBER).fullmatch, odd[:20_000].tolist())):
        return False
    zero, marked = np.strings.endswith(text, "0"), (column.mark > 0) & (text != "")
    if np.isin(column.values[marked & zero], column.values[marked & ~zero]).any():
        return False
    own = decimal_marks([column]) or marks
    if len(own) != 1:
        return not column.doubts(",").any() and not (own and column.doubtful.any())
    column.settle("," if own == {"."} else ".")
    return True
