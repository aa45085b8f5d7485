"""The column of one quantity: its markers of gaps, its decimal mark, its unit and its size."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._assessment.quantities import QUANTITIES, plausible_range
from .._core.slips import usual
from .._core.types import Mask
from ._gauge import gauge_rows
from ._headings import VOCABULARY
from ._numbers import Numbers, decimal_marks
from ._options import Options
from ._report import Report, written
from ._table import NO_RESULT, Table
from ._units import Conversion, conversion, is_unit, normal

# Numbers that loggers and people write for a gap.
_NINES = np.array([999, 999.9, 999.99, 999.25, 9999, 9999.9, 9999.99, 99999, 999999])
_MARKERS = [*_NINES, *-_NINES, -99, -99.9, -99.99, 32767, -32767, -32768, 65535]
_MARKERS += [-777, -888, -7777, -8888, 8888]
_IN_THOUSANDS = ("mass_flux", "heat_flux", "pressure", "htc", "pressure_gradient")  # in SI
_SCALED = re.compile(r"(?:10\^\{?|\b1e)[-+−]?(\d)|[/*×x·] ?1(0{2,6})\b", re.I)
_PLUS_MINUS = re.compile(r"(±|\+/?-) ?[\d.,]+([eE][+-]?\d+)?( ?%)?")


@dataclass
class Source:
    """The column of one quantity, on its way to SI."""

    name: str
    table: Table
    position: int
    numbers: Numbers
    told: str | None  # its unit, if the user gave one
    options: Options
    report: Report

    def __post_init__(self) -> None:
        self.column, self.quantity = self.table.columns[self.position], QUANTITIES[self.name]
        rule = usual(self.name, self.quantity.unit)
        self.usual_range = rule.in_file if rule else (0, np.inf)
        self.heading = self.column.heading or f"column {self.position + 1}"
        self.values = np.full(len(self.table.rows), np.nan)
        self.is_gauge = self.has_marker = False
        self.unit = self.column.unit if self.told is None else self.told or "-"
        if self.unit is None and self.column.name in VOCABULARY["gravity"]["ratios"]:
            self.unit = "g"
        self._drop_uncertainties()
        # A pressure drop serves for a gradient, once it is divided by a length.
        stated = [self.unit] if self.unit is not None else list(self.numbers.units)[:1]
        self.is_drop = self.name == "pressure_gradient" and any(
            conversion(unit, "pressure") for unit in stated
        )
        self.kind = "pressure" if self.is_drop else self.name
        is_si = self.name == "quality" or self.column.name == self.name.replace("_", "")
        default = Conversion() if is_si else None
        self.to_si = default if self.unit is None else conversion(self.unit, self.kind)

    def cell(self, i: int) -> str:
        return str(self.table.text[self.position][i])

    def _note(self, text: str) -> None:
        self.report.notes.append(f"column {self.heading!r} {text}")

    def _drop_uncertainties(self) -> None:
        """Read "5210 ± 417" as 5210, and keep any unit that follows."""
        units = self.numbers.units
        for text in list(filter(_PLUS_MINUS.search, units)):
            cells = units.pop(text)
            if unit := _PLUS_MINUS.sub("", text).strip():
                units.setdefault(unit, []).extend(cells)
            self._note("has an uncertainty after ±, which was not read.")

    def _bare(self) -> Mask:
        """The usable cells with a number and no unit of their own."""
        bare = ~np.isnan(self.numbers.values) & self.report.usable
        for cells in self.numbers.units.values():
            bare[cells] = False
        return bare

    def reject_unreadable(self) -> None:
        numbers = self.numbers
        for unit, cells in numbers.units.items():
            numbers.unreadable[cells] |= conversion(unit, self.kind) is None

        def reason(i: int) -> str:
            if self.cell(i) == NO_RESULT:
                return (
                    f"{self.heading!r} is a formula with no stored result; open the workbook in a"
                    " spreadsheet program and save it"
                )
            return f"{self.heading!r} is {self.cell(i)[:40]!r}, which is not a number"

        self.report.reject(numbers.unreadable, reason)

    def blank_given(self) -> None:
        """Blank the cells that the user names as ``missing``."""
        if given := self.options.missing:
            numbers, texts = self.numbers, [m for m in given if isinstance(m, str)]
            cells = np.isin(numbers.values, [m for m in given if not isinstance(m, str)])
            cells |= np.isin(self.table.text[self.position].astype(object), texts)
            numbers.values[cells], numbers.unreadable[cells], numbers.mark[cells] = np.nan, False, 0
            numbers.units = {u: at for u, at in numbers.units.items() if not cells[at].all()}
            self.has_marker = bool(cells.any())

    def blank_markers(self) -> None:
        """Blank numbers such as −999, unless the column's other values are of that size."""
        if self.options.missing is not None:
            return
        values = self.numbers.values
        present = self.report.usable & ~np.isnan(values)
        suspect = np.isin(values, _MARKERS) | (np.abs(values) > 1e29)
        if self.name in ("quality", "htc", "pressure_gradient"):
            suspect |= values == -1
        suspect &= present & ~self.numbers.doubtful
        others = values[present & ~suspect]
        for marker in np.unique(values[suspect]).tolist():
            cells, ratio = values == marker, others / marker
            if (np.abs(ratio - 1) < 0.02).sum() >= cells.sum():  # as many others lie within 2 %
                continue
            count = f"has {marker:g} in {cells.sum():,} of its rows, which was read as"
            fills_column = not others.size and -2 < marker < 1e5
            has_peers = (ratio > 0.1).any() and (marker != -1 or self.name != "quality")
            if not (fills_column or has_peers):
                values[cells] = np.nan
                self._note(
                    f"{count} no value. Confirm it with missing={marker:g}, or pass missing=[]."
                )
            elif marker != -1:
                self._note(f"{count} a value. If it marks a gap, pass missing={marker:g}.")

    def settle_marks(self, marks: set[str]) -> None:
        """Decide what the mark in a number such as 1,234 is: by its column, or else by the file."""
        column, told = self.numbers, self.options.decimal is not None
        shown = set() if told else decimal_marks([column])
        own = shown or marks
        for mark, other in (".,", ",."):
            doubts = column.doubts(mark) & self.report.usable
            if (i := self.report.first(doubts)) is None or (own == {mark} and (told or shown)):
                continue
            # Read as decimal, the numbers would be unusually small.
            scale = self.to_si.scale if self.to_si else np.inf
            size = np.median(np.abs(column.values[doubts])) * scale
            in_thousands = self.name in _IN_THOUSANDS and not self.is_drop
            tiny = in_thousands and size < self.usual_range[0]
            favours_comma = self.table.sheet.separator == ";" or column.doubts(",").any()
            is_decimal = own == {mark} or (not own and mark == "." and not favours_comma)
            place = f"row {self.table.rows[i]}, column {self.heading!r}: {self.cell(i)!r}"
            choice = f"may mean {column.values[i]:g} or {1000 * column.values[i]:.0f}"
            if is_decimal and not tiny:
                continue
            if is_decimal or len(own) != 1:
                question = f"{place} {choice}. Say which mark is the decimal one, with decimal=..."
                self.report.ask(question, "decimal")
                column.values[doubts] = np.nan
            else:
                column.settle(mark)
                if not told and not column.grouped:
                    self.report.notes.append(
                        f"{place} and its like were read as thousands ({column.values[i]:.0f}),"
                        f" because other numbers have the decimal mark {other!r}. Pass"
                        f" decimal={other!r} to confirm that, or decimal={mark!r}."
                    )

    def _unit_advice(self) -> str:
        units = " or ".join(map(repr, VOCABULARY[self.name]["units"]))
        return (
            f"Give the unit of its numbers, such as {units}, with units={{{self.name!r}: ...}}, or"
            f" pass {written(columns={self.name: None})} if it is not the {self.name}."
        )

    def _ask_for_unit(self, fault: str) -> None:
        self.report.ask(f"{fault}. {self._unit_advice()}", "units", self.name)
        self.to_si = None

    def _unit_fault(self) -> str:
        """What is wrong, unless the header and the number format agree on one known unit."""
        unit = self.unit
        if self.to_si is None:
            return f"has no unit of {self.name} that is known here" if unit else "has no unit"
        factor, suffix = self.table.sheet.formats.get(self.position, (1, ""))
        stated = {u: conversion(u, self.kind) for u in (*self.column.units, suffix) if u.strip("-")}
        if self.told:
            if (own := self.column.unit) and is_unit(own) and not stated.get(own, True):
                self._note(f"was read in {unit!r} as you asked, but {own!r} is another quantity's.")
        elif factor > 1:
            return f"is formatted to show the numbers that it stores divided by {factor:,}"
        elif power := _SCALED.search(self.column.text.replace(normal(unit or "\0"), "")):
            return f"is scaled by {power[0]!r}: put that power before the unit, as in '1e3 W/m2'"
        elif len({(c.scale, c.offset) for c in stated.values() if c}) > 1:
            return f"has two units: {' and '.join(stated)}"
        return ""

    def convert(self) -> None:
        """Set ``values`` in SI. Those whose unit is in question stay NaN."""
        numbers, bare, report = self.numbers, self._bare(), self.report
        if bare.any() and self.to_si is None and is_unit(self.unit or "?") and not self.told:
            raise ValueError(
                f"column {self.heading!r}: {self.unit!r} is not a unit of {self.name}. Add a column"
                f" in {self.quantity.unit or '-'}, or pass {written(columns={self.name: None})}."
            )
        if bare.any() and (fault := self._unit_fault()):
            self._ask_for_unit(f"column {self.heading!r} {fault}")
        elif not bare.any() and self.told and numbers.units:
            self._note(f"has a unit in each cell, so that {self.told!r} was not used.")
        gauge, source = np.zeros_like(bare), ""
        if self.name == "pressure":
            gauge, source = gauge_rows(self.table, self.position, self.told or "", report)
        # A cell's own unit comes before its column's.
        parts: list[Any] = [(at, conversion(unit, self.kind)) for unit, at in numbers.units.items()]
        for cells, to_si in [*parts, (bare, self.to_si)]:
            if to_si is not None:
                with np.errstate(over="ignore"):
                    self.values[cells] = numbers.values[cells] * to_si.scale + to_si.offset
                if to_si.gauge is not None:
                    gauge[cells] = to_si.gauge
        self.is_gauge = self.name == "pressure" and bool((gauge & report.usable).any())
        if self.is_gauge:
            self.values[gauge] += self.options.ambient_pressure or np.nan
            if self.options.ambient_pressure is None:
                report.ask(
                    f"column {self.heading!r} is marked as a gauge pressure{source}. Give the"
                    " pressure that it is counted from, as in ambient_pressure=101325. If it is"
                    " absolute, say so in its unit, as in units={'pressure': 'bar abs'}.",
                    "ambient_pressure",
                )
        per_cent = self.name == "quality" and self.to_si and self.to_si.scale < 1 and not self.told
        if per_cent and 0 < np.abs(numbers.values[bare]).max(initial=0) <= 1:
            self._note(
                "was read as per cent, but no value exceeds 1. If they are fractions, pass"
                " units={'quality': '-'}."
            )
        if self.name == "inclination" and self.column.is_from_vertical:
            self.values = np.pi / 2 - self.values
            self._note("was read as counted from the vertical, with 0 for upward flow.")
        if self.name == "pressure_gradient":
            distinct = np.unique(self.values[self.report.usable])
            if (distinct < 0).sum() > (distinct > 0).sum():  # dp/dz with its mathematical sign
                self.values = -self.values
        is_hidden = self.position in self.table.sheet.hidden_columns
        if is_hidden and self.name not in self.options.columns:
            self._note(f"is hidden, and was read as the {self.name}. Name another with columns=...")

    def check_size(self) -> None:
        """Ask for the unit of a column that is implausible as a whole; leave out single rows."""
        name, quantity, values, report = self.name, self.quantity, self.values, self.report
        present = report.usable & ~np.isnan(values)
        zero = present & (values == 0) & (name in ("htc", "pressure_gradient"))
        if 0 < zero.sum() < present.sum():
            values[zero], present[zero] = np.nan, False
            self._note(f"has 0 in {zero.sum():,} of its rows, which was read as no value.")
        bad = present & ((values < quantity.limits[0]) | (values > quantity.limits[1]))

        def reason(i: int) -> str:
            size = f"{values[i]:.6g} {quantity.unit}".rstrip()
            return (
                f"{self.heading!r} is {self.cell(i)!r}, or {size}, but a plausible {name} is"
                f" {plausible_range(name)}"
            )

        # With a wrong unit a few values may still pass: 0.5 in a column of per cent, or 0 degrees.
        share = 0.5 if self.unit or name not in ("quality", "inclination") else 0.2
        signed = quantity.limits[0] < 0 or name.endswith("temperature")
        signed = signed or (values < 0)[present].all()
        wrong = bad & ((values >= 0) | signed)  # no unit mends a sign
        if wrong.sum() > share * present.sum() and (first := report.first(bad)) is not None:
            count = f"{bad.sum():,} of {present.sum():,} rows are outside"
            self._ask_for_unit(f"row {self.table.rows[first]}: {reason(first)} ({count})")
            return
        report.reject(bad, lambda i: f"{reason(i)}; check the value and its unit")
        positive = values[present & (values > 0) & self._bare()]
        low, high = self.usual_range
        if not self.unit and positive.size and not low <= np.median(positive) <= high:
            text = f"has no unit and was read as {quantity.unit}, in which it is unusual."
            self._note(f"{text} {self._unit_advice()}")
