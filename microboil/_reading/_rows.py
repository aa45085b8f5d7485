"""The rows of a table that are no measurements, or whose cells are out of place."""

import re
from collections.abc import Collection

import numpy as np
import pandas as pd

from .._core.types import Array
from ._headings import words
from ._options import Options
from ._report import Report
from ._table import Table

_STATISTIC = (
    r"(grand |sub ?)?totals?|sum|means?|averages?|avg|ave|median|st ?d( ?dev)?|st ?dev"
    r"|standard deviation|mittelwert|mittel|moyenne|promedio|summe|平均值?"
)
# "Mean", "run A average" or "mean of test 3", but not "average of three readings".
_RUN = r"(?:(?:of |for )?(?:run |test |series )?(?:\w\b|\d+|\w \d+|all|run|test|values?))"
_SUMMARY = re.compile(rf"({_RUN} )?({_STATISTIC})( {_RUN})?")
_PERHAPS = re.compile(rf"\b({_STATISTIC}|sd|min|max|minimum|maximum|overall|summary|media)\b")
_MOST_LABELS = 10_000


def reject_strays(
    table: Table, options: Options, report: Report, read: list[int], numeric: list[int]
) -> None:
    """Reject hidden rows, remarks, repeated headers, and rows of the wrong length."""
    sheet, first, width = table.sheet, table.text[0], len(table.columns)
    hidden = np.isin(table.rows, list(sheet.hidden_rows))
    if options.hidden is False:
        report.usable &= ~hidden
    elif options.hidden is None and hidden.any():
        report.notes.append(
            f"{hidden.sum():,} of its rows (the first is row {table.rows[hidden][0]}) are hidden or"
            " filtered out, and were read like the others. Pass hidden=False to leave them out, or"
            " hidden=True to keep them."
        )
    strays = np.isin(table.rows, list(sheet.strays))
    report.reject(strays, lambda i: sheet.strays[int(table.rows[i])])
    if sheet.separator:
        comment = np.strings.startswith(first, "#") & (table.filled != width)
        report.reject(comment | np.strings.startswith(first, "# ") | (first == "#"), "a comment")
    report.reject(
        np.isin(table.rows, list(sheet.remarks)),
        lambda i: f"a remark, {sheet.remarks[int(table.rows[i])][:60]!r}; check what it covers",
    )
    numeric = [i for i in numeric if table.columns[i].heading != "Comment"]  # LabVIEW's, if empty
    needed, usual = max(read + numeric, default=0) + 1, int(np.bincount(table.lengths).argmax())
    if len(sheet.separator) == 1 and max(read, default=0) < usual < needed:
        needed = usual
        report.notes.append(
            f"most of its rows have {usual} cells under {width} headings. The missing cells were"
            f" taken to be the last, from {table.columns[usual].heading!r} on."
        )
    bad = (table.filled > width) | (table.lengths < needed)
    if needed < width:  # an extra cell could push a number into the notes at the end
        bad |= (table.lengths > max(width, usual)) & (table.text[-1] != "")
    report.reject(
        bad,
        lambda i: (
            f"{table.lengths[i]} cells under {width} headings; look for a missing or an"
            " extra separator"
        ),
    )


def note_doubtful_rows(table: Table, read: Collection[int], report: Report) -> None:
    """Note the points that are struck through, and a last line that may have been cut short."""
    sheet, last = table.sheet, int(table.lengths[-1]) - 1
    if struck := table.rows[np.isin(table.rows, list(sheet.struck_rows)) & report.usable].tolist():
        report.notes.append(
            f"row {struck[0]} has numbers that are struck through. Such rows were read like the"
            f" others. Pass skip={struck} to leave them out."
        )
    if sheet.separator and table.rows[-1] > sheet.height and last in read and report.usable[-1]:
        *above, cell = table.text[last][-4:].tolist()
        if above and len(cell) < min(map(len, above)):
            report.notes.append(
                f"its last line has no end, and {cell!r} is shorter than the cells above it. If it"
                f" was cut short, pass skip=[{table.rows[-1]}]. If not, add a line break."
            )


def reject_summaries(table: Table, labels: list[int], values: list[Array], report: Report) -> None:
    """Reject the rows that are labelled as totals or averages.

    A label such as "max" may also name a point, so it counts only if the row is that statistic of
    the rows above. A row with no label that is their mean is kept, with a note.
    """
    size = len(table.rows)
    sure, perhaps, blank = (np.zeros(size, bool) for _ in range(3))
    for text in (table.text[i] for i in labels):
        codes, names = pd.factorize(text.astype(object))
        if len(names) > _MOST_LABELS:
            continue
        for found, test in ((sure, _SUMMARY.fullmatch), (perhaps, _PERHAPS.search)):
            marked = np.array([bool(test(words(name))) for name in names])[codes]
            # A label on over three quarters of the rows describes the points, as "mean" may.
            if 3 * (~marked & report.usable).sum() >= marked.sum():
                found |= marked
        blank |= (text == "") & (2 * (text == "").sum() < size)
    blank[-1] = True
    numbers = np.transpose(values)
    points = np.flatnonzero(report.usable & ~sure & ~perhaps)
    for i in np.flatnonzero((perhaps | blank) & ~sure & report.usable)[:1000].tolist():
        above = numbers[points[points < i][-_MOST_LABELS:]]
        if perhaps[i]:
            sure[i] = sure[max(i - 1, 0)] or _is_statistic(numbers[i], above, extremes=True)
        elif _is_statistic(numbers[i], above, extremes=False):
            report.notes.append(
                f"row {table.rows[i]} was read as a point, but is the mean of the rows above it. If"
                f" it is no measurement, pass skip=[{table.rows[i]}]."
            )
    report.reject(sure, "a total or an average, by its label")


def _is_statistic(row: Array, above: Array, *, extremes: bool) -> bool:
    """Whether a row is the mean, or an extreme, of the last few above it, in columns that vary."""
    last = above[::-1][:, ~np.isnan(row)]
    row, count = row[~np.isnan(row)], np.arange(1, len(above) + 1)
    low, high = np.minimum.accumulate(last), np.maximum.accumulate(last)
    varied = ((high > low).sum(axis=1) >= 2) & (count >= (2 if extremes else 3))
    mean = np.cumsum(last, axis=0) / count[:, None]
    statistics = np.array([mean, low, high] if extremes else [mean])
    close = np.abs(statistics - row) <= 0.01 * (high - low) + 1e-9 * np.abs(row)
    return bool((varied & close.all(axis=2)).any())
