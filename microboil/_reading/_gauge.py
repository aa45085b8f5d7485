"""Which rows of a pressure are gauge: by its unit, its header, a remark, or another column."""

import re

import numpy as np
import pandas as pd

from .._core.types import Mask
from ._headings import GAUGE, is_gauge, words
from ._report import Report
from ._table import Table
from ._units import conversion

_OF_PRESSURE = re.compile(
    r"\b(press\w*|p|\w*dr[uü]ck\w*|(bar|[km]?pa|psi)[ag]?)\b|^(gau?ge|abs\w*)$"
)
# An instrument, or a relative something else.
_OTHER_SENSE = re.compile(r"pressure gau?ges?|\brel\w* (?!press|to (the )?a[tm])\w+")


def _says_gauge(remark: str) -> bool | None:
    """True if a remark calls a pressure gauge, False if absolute, and None if neither."""
    text = words(remark)
    return is_gauge(_OTHER_SENSE.sub("", text)) if _OF_PRESSURE.search(text) else None


def gauge_rows(table: Table, position: int, told: str, report: Report) -> tuple[Mask, str]:
    """Which rows of a pressure column are gauge, and the remark that says so, if one does.

    The column's unit counts first, then its heading and the label above it. If none of them says
    "gauge" or "absolute", the file's remarks and any column of such words are read.
    """
    sheet, column, rows = table.sheet, table.columns[position], table.rows
    suffix = sheet.formats.get(position, (1, ""))[1]
    units = (conversion(unit, "pressure") for unit in (told, *column.units, suffix))
    said = [to_si.gauge for to_si in units if to_si]
    said += [column.name in GAUGE or is_gauge(column.text), is_gauge(column.group)]
    if (own := next((datum for datum in said if datum is not None), None)) is not None:
        return np.full(len(rows), own), ""
    gauge, source = np.zeros(len(rows), bool), ""
    for row, remark in sheet.remarks.items():
        if (datum := _says_gauge(remark)) is not None:
            # A footnote covers all the rows, and any other remark those below it.
            below = (rows > row) | (row > sheet.last_point)
            gauge[below], source = datum, f", by {remark[:60]!r}" if datum else source
            if (~below & report.usable).any():
                report.notes.append(f"{remark[:60]!r} was applied below row {row} only.")
    for text in table.text:
        if _says_gauge(text[0]) is not None:
            codes, labels = pd.factorize(text.astype(object))
            gauge |= np.array([bool(_says_gauge(label)) for label in labels])[codes]
    return gauge, source
