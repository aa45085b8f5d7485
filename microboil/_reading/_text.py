"""Rows of a text file, whatever its encoding and separator."""

import csv
import io
import json
import re
from collections.abc import Iterator
from itertools import islice

from . import _limits
from ._header import Finder, Row, has_values
from ._numbers import is_number
from ._table import Sheet, Table, gather

_CODE_PAGES = ("cp1252", "cp850", "mac_roman", "cp932", "gbk", "cp949", "cp950")
_UNIT_SIGNS = re.compile(r"[°ºﾟ] ?[CF]|℃|m[²³]|[µμ]m|㎡")
_SAMPLE = 200_000
_GAPS, _SPACES = "gaps", "spaces"
_WORD = re.compile(r'"[^"]*"(?!\S)|(?:\[[^\]]{0,40}\]|\((?:[^()]|\([^()]{0,40}\)){0,40}\)|\S)+')
# What LabVIEW writes above each segment of a file, apart from its units and notes.
_LABVIEW = re.compile(
    r"^(Channels|Samples|Date|Time|X_Dimension|X0|Delta_X|\*+End_of_Header\*+)[\t,][^\r\n]*", re.M
)
# A line such as "0,11, 5,12" or "0,11,5,12".
_COMMA_TWICE = re.compile(r"-?\d+,[\deE+-]+(,\s+-?\d+,[\deE+-]+)+|-?0,\d+(,-?\d+,\d+)+")


def _decode(data: bytes, encoding: str | None, notes: list[str]) -> str:
    head = data[:_SAMPLE]
    if encoding is None and (wide := json.detect_encoding(head)) != "utf-8":
        encoding = wide  # by a byte order mark, or by the zeros of UTF-16 and UTF-32
    try:
        return data.decode(encoding or "utf-8").removeprefix("\ufeff")
    except LookupError:
        raise ValueError(f"encoding must be a name such as 'cp1250', not {encoding!r}.") from None
    except UnicodeError as error:
        if encoding is not None:
            raise ValueError(f"it is not {encoding} text ({error}). Pass encoding=...") from None

    def signs(name: str) -> int:
        return len(_UNIT_SIGNS.findall(head.decode(name, "replace")))

    # No file names its code page. Take the one in which the signs of units make sense, unless
    # this is UTF-8 with a stray byte.
    as_utf8 = head.decode("utf-8", "replace")
    mostly_utf8 = len(re.findall(r"[^\x00-\x7f]", as_utf8)) > 4 * as_utf8.count("\ufffd")
    guess = "utf-8" if mostly_utf8 or signs("utf-8") else max(_CODE_PAGES, key=signs)
    text = data.decode(guess, "replace")
    if odd := re.search("\ufffd", text) or re.search(r"[^\x00-\x7f°º℃²³µμ·±\xa0]", text):
        around = text[max(odd.start() - 8, 0) : odd.end() + 8]
        notes.append(
            f"it is not valid UTF-8, and was read as {guess}. If {around!r} in row"
            f" {text.count(chr(10), 0, odd.start()) + 1} is garbled, pass encoding=..."
        )
    return text


def _lines(text: str) -> Iterator[str]:
    """Split at CR, LF or both. StringIO would take four bytes for each character."""
    return io.TextIOWrapper(io.BytesIO(text.encode()), encoding="utf-8", newline=None)


def _words(line: str) -> list[str]:
    """Split at spaces, but keep a unit in brackets with the name before it."""
    if not any(sign in line for sign in '[("'):
        return line.split()
    words: list[str] = []
    for word in _WORD.findall(line):
        if words and word[0] in "[(" and words[-1][-1:] not in "])-":
            words[-1] += f" {word}"
        else:
            words.append(word[1:-1] if word[0] == word[-1] == '"' else word)
    return words


def _rows(text: str, separator: str, *, trial: bool = False) -> Iterator[Row]:
    if separator in (_GAPS, _SPACES):
        split = _words if separator == _SPACES else lambda line: re.split(r"\s\s+", line.strip())
        uncommented = (line for line in _lines(text[:_SAMPLE]) if line.strip()[:1] not in "#%")
        width = len(split(next(uncommented, "")))
        for number, line in enumerate(_lines(text), 1):
            cells = split(line)
            # A comment sign before a header, as numpy.savetxt writes it, heads no column.
            is_header = cells[:1] in (["#"], ["%"]) and not any(map(is_number, cells))
            yield number, cells[1:] if is_header and len(cells) == width + 1 else cells
        return
    reader = csv.reader(_lines(text), delimiter=separator, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            # A cell may hold line breaks, but one that holds whole rows has swallowed them.
            if reader.line_num > number and any(
                "\n" in cell and cell.count(separator) >= max(len(cells) - 1, 3) for cell in cells
            ):
                raise csv.Error(f"a cell runs on to row {reader.line_num}")
            yield number, cells
            number = reader.line_num + 1
    except csv.Error as error:
        if not trial:
            raise ValueError(
                f"row {number}: {error}. Look there for a quotation mark that is not closed."
            ) from None


def _separator(text: str, finder: Finder) -> str:
    """The separator that shows the most of a header. Spaces are the last resort."""
    if hint := re.match(r'"?sep=([^\r\n"])"?\s', text[:20]):
        return hint[1]

    def merit(separator: str) -> tuple[int, int, float]:
        """The header's known names, the rows as long as it, and the last row's share of numbers."""
        rows = (row for row in _rows(text[:_SAMPLE], separator, trial=True) if any(row[1]))
        top = list(islice(rows, _limits.HEADER_ROWS)) or [(1, [""])]
        at, score = finder.header(top) or 0, finder.best(top)[1]
        width, last = len(top[at][1]), top[-1][1]
        fitting = (
            sum(len(cells) == width for _, cells in top[at + 1 :]) if score or width > 1 else 0
        )
        return score, fitting, sum(is_number(cell.strip()) for cell in last) / len(last)

    merits = {separator: merit(separator) for separator in "\t;,|"}
    score, fitting, _ = max(merits.values())
    if score < 2 and not (finder.numbers and fitting):
        # A split inside headings can find known words too, but then the rows do not fit.
        spaced = {separator: merit(separator) for separator in (_GAPS, _SPACES)}
        fit = {separator: found for separator, found in spaced.items() if found[1]}
        merits |= fit if fit or re.search("[\t;]", text[:_SAMPLE]) else spaced
    return max(merits, key=merits.__getitem__)


def read_text(data: bytes, encoding: str | None, finder: Finder, notes: list[str]) -> list[Table]:
    text = _decode(data, encoding, notes).rstrip("\x1a")
    if text.count("\0", 0, _SAMPLE) > 10:
        raise ValueError("it is neither text nor a workbook. Save it as CSV or xlsx.")
    if text.startswith("LabVIEW Measurement"):
        text = _LABVIEW.sub("", text)
    top = [line.strip() for line in islice(_lines(text[:_SAMPLE]), 20) if line.strip()]
    header_fits = top and not has_values(top[:1], [0]) and top[0].count(",") >= top[-1].count(",")
    if top and not header_fits and all(map(_COMMA_TWICE.fullmatch, top[1:] or top)):
        raise ValueError(
            f"in {top[-1][:40]!r} the comma seems to be both the decimal mark and the separator."
            " Save it with semicolons between the columns, or with decimal points."
        )
    separator = _separator(text, finder)
    _limits.refuse_above(_limits.LINE, max(map(len, _lines(text)), default=0), "letters in a line")
    lines = max(text.count("\n"), text.count("\r"))
    _limits.refuse_above(_limits.ROWS, lines, "rows")
    return gather(_rows(text, separator), finder, Sheet(separator=separator, height=lines))
