"""Rows of a workbook. Formulas are never evaluated: their stored results are read.

calamine reads xls and ods. openpyxl reads xlsx, because it also gives the number formats.
"""

import io
import re
import zipfile
import zlib
from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache
from itertools import islice, product
from typing import Any
from xml.etree.ElementTree import iterparse

import openpyxl
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.utils import column_index_from_string
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser
from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from . import _limits
from ._header import Finder, Row
from ._report import Messages
from ._table import NO_RESULT, Sheet, Stored, Table, gather

Merged = dict[int, dict[int, int]]  # by first row and column, the last row of a merged cell

# What a damaged file raises. Any other error from openpyxl's private parser means that the parser
# has changed, so the wider set is caught only while the file is opened, by public functions.
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, SyntaxError, IndexError, CalamineError)
_UNOPENED = (*_DAMAGE, OSError, KeyError, TypeError, RuntimeError, ArithmeticError)
_UNREADABLE = (
    "it is not a readable xlsx, .xls or .ods workbook ({}). Open it and save it again, without a"
    " password."
)
_RECALCULATE = re.compile(rb'fullCalcOnLoad="(1|true)"')
_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})"')
_STATISTIC = re.compile(
    r"(?:AVERAGE|SUM|MEDIAN|MIN|MAX|STDEV[\w.]*|SUBTOTAL)\((?:\d+,)?([A-Z]+)(\d+):\1(\d+)\)"
)
# The records of an xls file that begin a sheet, and that describe a row with its hidden bit set.
_XLS_SHEET = b"\x09\x08\x10\x00\x00\x06\x10\x00"
_XLS_HIDDEN = re.compile(rb"\x08\x02\x10\x00(..).{10}[\x20-\x3f\x60-\x7f\xa0-\xbf\xe0-\xff]", re.S)


def _per_cent(value: float, shift: int = 2) -> Stored:
    """A cell that is shown as a percentage carries its own unit."""
    return Stored(f"{Decimal(repr(value)).scaleb(shift):f}%")


@lru_cache(maxsize=256)
def _format(code: str) -> tuple[int | None, int, str]:
    """How far a per cent sign moves the point, the factor of trailing commas, and quoted text."""
    code = code.split(";")[0]
    signs = re.sub(r'"[^"]*"|\\.|\[[^]]*\]', "", code)
    commas = re.search(r"[0#?](,+)[^0#?]*$", signs)
    shift = (2 if "%" in signs else 0) if "%" in code else None
    return shift, 1000 ** len(commas[1]) if commas else 1, "".join(re.findall('"(.*?)"', code))


class _Parser(WorkSheetParser):
    """Gives only the cells that the file has, with their formulas beside their results."""

    def parse_cell(self, element: Any) -> Any:
        return super().parse_cell(element), element.findtext(FORMULA_TAG)

    def parse_extensions(self, element: Any) -> None:
        """Skip them: openpyxl would warn that it cannot save them."""


class _Xlsx:
    def __init__(self, data: bytes, archive: zipfile.ZipFile) -> None:
        # A writer that leaves the formulas to Excel may store zeros for their results.
        recalculate = _RECALCULATE.search(archive.read("xl/workbook.xml"))
        self.no_result = (None, 0) if recalculate else (None,)
        self.book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, keep_links=False)
        self.visible = {page.title: page.sheet_state == "visible" for page in self.book.worksheets}

    def merged(self, title: str) -> Merged:
        merged: Merged = defaultdict(dict)
        with self.book[title]._get_source() as source:  # they follow the rows in the file
            tail = b""
            while block := source.read(1 << 20):
                for letters, first, last in _MERGED.findall(tail + block):
                    merged[int(first)][column_index_from_string(letters.decode()) - 1] = int(last)
                tail = block[-50:]
        return merged

    def rows(self, sheet: Sheet) -> Iterator[Row]:
        book, page = self.book, self.book[sheet.title]
        sheet.height = page.max_row or 0
        with page._get_source() as source:
            formats = book._date_formats, book._timedelta_formats
            parser = _Parser(source, page._shared_strings, True, book.epoch, *formats)
            for number, cells in parser.parse():
                if parser.row_dimensions.pop(str(number), {}).get("hidden") in ("1", "true"):
                    sheet.hidden_rows.add(number)
                row: list[str] = []
                for cell, formula in cells:
                    if text := self._shown(cell, formula, page, sheet):
                        row += [""] * (cell["column"] - len(row))
                        row[cell["column"] - 1] = text
                yield number, row
            for span in parser.column_dimensions.values():
                if span.get("hidden") in ("1", "true"):
                    last = min(int(span.get("max", span["min"])), 16384)
                    sheet.hidden_columns.update(range(int(span["min"]) - 1, last))

    def _shown(self, cell: dict[str, Any], formula: str | None, page: Any, sheet: Sheet) -> str:
        value = cell["value"]
        if formula and (over := _STATISTIC.fullmatch(formula.removeprefix("_xlfn."))):
            above = int(over[2]) < int(over[3]) < cell["row"]
            if above and column_index_from_string(over[1]) == cell["column"]:
                sheet.strays[cell["row"]] = "a total or an average, by its formula"
        if formula is not None and value in self.no_result and cell["data_type"] == "n":
            return NO_RESULT
        if type(value) not in (int, float):
            return "" if value is None else str(value)
        if cell["style_id"]:
            styled = ReadOnlyCell(page, **cell)
            if styled.font.strike:
                sheet.struck_rows.add(cell["row"])
            shift, factor, text = _format(styled.number_format)
            if shift is not None:
                return _per_cent(value, shift)
            if factor > 1 or text.strip():
                sheet.formats.setdefault(cell["column"] - 1, (factor, text.strip()))
        return Stored(value)


class _Other:
    """An xls, xlsb or ods workbook. What calamine leaves out is looked up in the file."""

    def __init__(self, data: bytes, content: Any = None) -> None:
        self.hidden: dict[str, set[int]] = defaultdict(set)
        self.per_cent: dict[str, set[tuple[int, int]]] = defaultdict(set)
        self.spans: dict[str, Merged] = defaultdict(lambda: defaultdict(dict))
        if content is not None:
            self._scan_ods(content)
        self.book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        self.visible = {
            page.name: page.visible == SheetVisibleEnum.Visible
            for page in self.book.sheets_metadata
            if page.typ == SheetTypeEnum.WorkSheet
        }
        for title, part in zip(self.visible, data.split(_XLS_SHEET)[1:], strict=False):
            self.hidden[title] = {
                int.from_bytes(r, "little") + 1 for r in _XLS_HIDDEN.findall(part)
            }

    def _scan_ods(self, content: Any) -> None:
        def get(element: Any, name: str, default: Any = 1) -> Any:
            return next((v for k, v in element.items() if k.endswith("}" + name)), default)

        title, number, size = "", 1, 0
        for event, element in iterparse(content, ("start", "end")):
            if event == "start" and element.tag.endswith("}table"):
                title, number = get(element, "name"), 1
            if event == "start" or not element.tag.endswith("}table-row"):
                continue
            rows = range(number, number + int(get(element, "number-rows-repeated")))
            number, at = rows.stop, 0
            for cell in element:
                columns = range(at, at + int(get(cell, "number-columns-repeated")))
                at = columns.stop
                if kind := get(cell, "value-type", ""):
                    size += len(rows) * len(columns)
                    _limits.refuse_above(_limits.CELLS, max(size, rows[-1] * at), "cells or more")
                    if kind == "percentage":
                        self.per_cent[title].update(product(rows, columns))
                    if (span := int(get(cell, "number-rows-spanned"))) > 1:
                        self.spans[title][rows[0]][columns[0]] = rows[0] + span - 1
                    if get(element, "visibility", "visible") != "visible":
                        self.hidden[title].update(rows)
            element.clear()

    def merged(self, title: str) -> Merged:
        ranges = self.book.get_sheet_by_name(title).merged_cell_ranges or ()
        for (first, column), (last, _) in ranges:
            self.spans[title][first + 1][column] = last + 1
        return self.spans[title]

    def rows(self, sheet: Sheet) -> Iterator[Row]:
        values = self.book.get_sheet_by_name(sheet.title).to_python(skip_empty_area=False)
        sheet.height, sheet.hidden_rows = len(values), self.hidden[sheet.title]
        for number, cells in enumerate(values, 1):
            row = [str(cell) for cell in cells]
            for i, cell in enumerate(cells):
                if isinstance(cell, int | float) and not isinstance(cell, bool):
                    shown = (number, i) in self.per_cent[sheet.title]
                    row[i] = _per_cent(cell) if shown else Stored(row[i].removesuffix(".0"))
            yield number, row


def _open(data: bytes) -> _Xlsx | _Other:
    if not data.startswith(b"PK"):
        return _Other(data)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()  # zipfile never unpacks more than the size declared here
        _limits.refuse_above(
            _limits.UNPACKED_BYTES, sum(part.file_size for part in parts), "bytes when unpacked"
        )
        for part in parts:
            streamed = r"xl/(worksheets/[^/]+|media/.+|calcChain.xml)|content.xml|Pictures/.+"
            if not re.fullmatch(streamed, part.filename):
                _limits.refuse_above(
                    _limits.PART_BYTES, part.file_size, f"bytes in its part {part.filename!r}"
                )
        if "xl/workbook.xml" in archive.namelist():
            return _Xlsx(data, archive)
        if "content.xml" in archive.namelist():
            return _Other(data, archive.open("content.xml"))
        if "xl/workbook.bin" in archive.namelist():
            return _Other(data)
    raise ValueError("it is a zip archive but no workbook. Save it as xlsx or CSV.")


def _rows(book: _Xlsx | _Other, sheet: Sheet) -> Iterator[Row]:
    """The rows that hold something, with a merged cell counted for each of its rows."""
    merged = book.merged(sheet.title)
    carried: dict[int, tuple[int, str]] = {}
    for number, row in book.rows(sheet):
        for i, last in merged.get(number, {}).items():
            carried[i] = last, row[i] if i < len(row) else ""
        if any(row):
            _limits.refuse_above(_limits.ROWS, number, "rows or more")
            for i, (last, text) in carried.items():
                if number <= last:
                    row += [""] * (i + 1 - len(row))
                    row[i] = text
            yield number, row


def _titles(book: _Xlsx | _Other, sheet: str | int | None, finder: Finder) -> list[str]:
    """The sheet that the user names, or else the visible ones that have a header."""
    titles = list(book.visible)
    if type(sheet) is int and 0 <= sheet < len(titles):
        return [titles[sheet]]
    for title in titles:
        if isinstance(sheet, str) and title.strip().lower() == sheet.strip().lower():
            return [title]
    if sheet is not None:
        raise ValueError(f"sheet must be one of {titles}, or its index from 0, not {sheet!r}.")
    titles = [title for title in titles if book.visible[title]] or titles
    tops = (list(islice(_rows(book, Sheet(title)), _limits.HEADER_ROWS)) for title in titles)
    scores = [finder.best(top)[1] for top in tops] if len(titles) > 1 else [0]
    return [t for t, score in zip(titles, scores, strict=True) if score >= min(max(scores), 3)]


def read_workbook(
    data: bytes, sheet: str | int | None, finder: Finder, messages: Messages
) -> list[Table]:
    try:
        book = _open(data)
    except _UNOPENED as error:
        raise ValueError(_UNREADABLE.format(error)) from None
    try:
        title, *others = _titles(book, sheet, finder)
        messages.place += f", sheet {title!r}"
        if others:
            messages.ask(f"the sheets {others} may hold measurements too. Choose one.", "sheet")
        page = Sheet(title)
        return gather(_rows(book, page), finder, page)
    except _DAMAGE as error:
        raise ValueError(_UNREADABLE.format(error)) from None
