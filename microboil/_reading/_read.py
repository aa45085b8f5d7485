"""The reader's steps in order, and its messages."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal

import pandas as pd

from .._assessment.quantities import MeasurementWarning
from .._core.warning import warn
from .._properties.fluid import Fluid
from . import _limits
from ._choose import choose
from ._columns import convert
from ._header import Finder
from ._headings import squeezed, stem
from ._numbers import decimal_marks
from ._options import MEASURED, Options
from ._points import complete
from ._report import Messages, Reasons, Report, listing
from ._source import Source
from ._table import Table
from ._text import read_text
from ._units import conversion


def read_measurements(
    path: str | os.PathLike[str],
    *,
    fluid: str | Fluid | Mapping[str, str | Fluid] | None = None,
    columns: Mapping[str, str | int | None] | None = None,
    units: Mapping[str, str] | None = None,
    sheet: str | int | None = None,
    decimal: Literal[".", ","] | None = None,
    encoding: str | None = None,
    ambient_pressure: float | None = None,
    missing: float | str | Iterable[float | str] | None = None,
    skip: int | Iterable[int] | None = None,
    hidden: bool | None = None,
    **constants: float,
) -> pd.DataFrame:
    """Read measured points from a text file (CSV, TSV) or a workbook (xlsx, xls, ods), in SI.

    Columns are found by their usual names and symbols, in any case, with the unit in the heading
    or in a row near it: ``D [mm]``, ``G (kg/m2s)``, ``q'' kW/m²``, ``x [%]``, ``P_sat [bar]``,
    ``Tsat °C``, ``h [kW/m²K]``, ``dp/dz [kPa/m]``. A column that is named as in the result needs
    no unit if it is in SI. The chapter "Assess your data" describes the format in full.

    A file may have 500 MB, 5 million rows and 100 million cells, not counting empty ones
    around its table, and a workbook may unpack to 1.5 GB. Nothing in it is executed.

    Parameters
    ----------
    path
        The file. Its content, not its extension, decides how it is read.
    fluid
        The fluid of a file that names none, as a name or a :class:`Fluid`. Or a mapping from
        the file's own names to either, such as ``{"PF-5060": "FC-72"}``.
    columns
        The heading of a quantity that is not recognised, or has two candidates:
        ``{"htc": "alpha_2"}``. A column's number, from 1, also serves. None reads no column as
        that quantity.
    units
        Units that the file lacks or has wrong, by quantity or by heading: ``{"diameter": "mm"}``.
    sheet
        A workbook's sheet, by name or by index from 0. Needed if several hold measurements.
    decimal
        The decimal mark, where numbers such as ``1,234`` leave it in doubt.
    encoding
        Of a text file, if it is not detected: ``"cp1250"``, for example.
    ambient_pressure
        Pa, added to a pressure that is marked as gauge (``barg``, ``psig``, ``kPa(g)``).
    missing
        What marks a cell without a value, such as -999 or ``"OVER"``. By default the usual
        markers are recognised, with a warning; an empty list takes every number as it stands.
    skip
        Rows to pass over, by the numbers that an editor shows.
    hidden
        Whether to read a workbook's hidden and filtered rows. By default they are read, with a
        warning.
    **constants
        One value in SI for all rows, or for the blank cells of a column: ``diameter``,
        ``mass_flux``, ``heat_flux``, ``quality``, ``pressure``, ``saturation_temperature``,
        ``heated_length``, ``roughness``, ``gravity``, ``inclination``, or ``tap_length``, by
        which a frictional pressure drop is divided.

    Returns
    -------
    pandas.DataFrame
        A row for each usable point: ``fluid``, ``diameter`` (m), ``mass_flux`` (kg/(m² s)),
        ``heat_flux`` (W/m²), ``quality``, ``pressure`` (Pa), and, if the file gives them, ``htc``
        (W/(m² K)) and ``pressure_gradient`` (frictional, positive, Pa/m). The other quantities
        that were read follow in SI, and then the file's other columns, unconverted.
        ``attrs["rejected"]`` maps the number of each row that was left out to the reason.

    Raises
    ------
    ValueError
        If the file is ambiguous, implausible or too large, or has no usable row. The message
        asks every question that an argument can answer, and ends with a call that has a blank,
        ``...``, for each answer.
    FileNotFoundError
        If there is no such file.

    Warns
    -----
    MeasurementWarning
        If rows were left out, or something may have been misread.
    """
    if not isinstance(path, str | os.PathLike):
        raise ValueError(f"path must be the name of a file, not a {type(path).__name__}")
    given: Any = sheet, fluid, columns or {}, units or {}, decimal, encoding, ambient_pressure
    given += missing, skip, hidden, constants
    options = Options(*given)
    file = Path(path).expanduser()
    if not file.exists():
        raise FileNotFoundError(f"there is no file {str(path)!r} (looked for {file.absolute()})")
    arguments = {n: v for n, v in vars(options).items() if n != "constants" and v not in (None, {})}
    messages = Messages(file.name, {**arguments, **options.constants})
    try:
        points = _points(_tables(file, options, messages), options, messages)
    except ValueError as error:
        messages.questions.append(str(error))
    if messages.questions:
        raise ValueError(messages.refusal(os.fspath(path)))
    for note in dict.fromkeys(messages.notes):
        warn(f"{messages.place}: {note}", MeasurementWarning)
    return points


def _tables(file: Path, options: Options, messages: Messages) -> list[Table]:
    if not file.is_file():
        raise ValueError("it is a folder or a device. Give the path of a file.")
    _limits.refuse_above(_limits.FILE_BYTES, file.stat().st_size, "bytes")
    data = file.read_bytes()
    skip = options.skip if isinstance(options.skip, range) else set(options.skip or ())
    finder = Finder(options.columns.values(), skip)
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        from ._workbook import read_workbook

        return read_workbook(data, options.sheet, finder, messages)
    if options.sheet is not None:
        raise ValueError(f"it is a text file, and has no sheet {options.sheet!r}.")
    return read_text(data, options.encoding, finder, messages.notes)


def _points(tables: list[Table], options: Options, messages: Messages) -> pd.DataFrame:
    """The usable rows of all the tables in SI, or no rows if there are questions."""
    first, parts, reasons = tables[0], [], Reasons()
    chosen, units = choose(first.columns, options, messages)
    sources: list[Source] = []
    for table in tables:
        report = Report(table.rows, messages)
        own, own_units = chosen, units
        if table is not first:
            own, own_units = _later_columns(table, first, chosen, units, options, report)
        if report.usable.any():
            converted, others = convert(table, own, own_units, options, report)
            sources += converted.values()
            if not messages.questions:
                quantities = complete(table, converted, own.get("fluid"), options, report)
                parts.append(pd.DataFrame(quantities | others)[report.usable])
        reasons |= report.reasons
    if messages.questions:
        return pd.DataFrame()
    if not (parts := [part for part in parts if len(part)]):
        raise ValueError(
            f"none of its {len(reasons):,} rows can be used. If a column is mistaken for a"
            f" quantity, pass columns={{quantity: None}}.\n  {listing(reasons)}"
        )
    points = pd.concat(parts, ignore_index=True).infer_objects()
    points.attrs["rejected"] = Reasons(sorted(reasons.items()))
    messages.notes += _unused(options, tables, chosen, sources)
    if reasons:
        messages.notes.append(
            f"left out {len(reasons):,} of {len(reasons) + len(points):,} rows, all listed in"
            f" the result's attrs['rejected']:\n  {listing(reasons)}"
        )
    return points


def _later_columns(
    table: Table,
    first: Table,
    chosen: dict[str, int],
    units: dict[str, str],
    options: Options,
    report: Report,
) -> tuple[dict[str, int], dict[str, str]]:
    """The columns and units of a table below the first. Its rows are left out if it lacks one."""
    old, new = ([squeezed(stem(c.heading)) for c in t.columns] for t in (first, table))
    own, messages, start = chosen, Messages(), table.header_row
    if old != new:
        named: dict[str, Any] = {name: at for name, at in options.columns.items() if at is None}
        moved = {n: new.index(old[i]) + 1 for n, i in chosen.items() if old[i] in new}
        named |= {name: moved[name] for name in options.columns if name in moved}
        own = choose(table.columns, replace(options, columns=named, units={}), messages)[0]
    if chosen.keys() & MEASURED and not own.keys() & MEASURED:
        messages.questions.append("it has no measured value")
    if messages.questions:
        cause = messages.questions[0].split(". ")[0]
        report.reject(report.usable.copy(), f"in another table, from row {start}: {cause}")
        return {}, {}
    report.notes += messages.notes
    report.notes.append(
        f"row {start} starts another table, which was read by its own headings and units. If it"
        f" holds no points, pass skip=range({start}, {table.rows[-1] + 1})."
    )
    # A unit that the user gave for the first table does not overrule another in this one.
    units = {name: unit for name, unit in units.items() if name in own}
    for name, unit in units.items():
        stated, to_si = table.columns[own[name]].unit, conversion(unit, name)
        if stated and stated != first.columns[chosen[name]].unit:
            units[name] = f"{stated} gauge" if to_si and to_si.gauge else stated
    return own, units


def _unused(
    options: Options, tables: list[Table], chosen: Mapping[str, int], sources: list[Source]
) -> list[str]:
    """Notes on the arguments that had no effect, since the user expected one."""
    sheet, why = tables[0].sheet, {}
    if options.ambient_pressure is not None and not any(source.is_gauge for source in sources):
        unit = next((s.unit or "Pa" for s in sources if s.name == "pressure"), None)
        remedy = f". If it is gauge, pass units={{'pressure': '{unit} gauge'}}" if unit else ""
        why["ambient_pressure"] = f"no pressure is marked as gauge{remedy}"
    if "tap_length" in options.constants and not any(source.is_drop for source in sources):
        why["tap_length"] = "no column is read as a pressure drop"
    marks = decimal_marks(source.numbers for source in sources)
    doubts = any(source.numbers.doubtful.any() for source in sources)
    if options.decimal and marks and options.decimal not in marks and not doubts:
        why["decimal"] = f"its numbers can only have {marks.pop()!r} as their decimal mark"
    if options.missing and not any(source.has_marker for source in sources):
        why["missing"] = "no column that was read has such a cell"
    if options.encoding is not None and not sheet.separator:
        why["encoding"] = "a workbook states its own"
    if options.hidden is not None and sheet.separator:
        why["hidden"] = "a text file hides no rows"
    if options.skip and sheet.height and min(options.skip) > sheet.height + 1:
        why["skip"] = f"the file has {sheet.height:,} rows"
    if isinstance(options.fluid, Mapping) and len(tables) == 1:
        names = set(map(squeezed, pd.unique(tables[0].text[chosen["fluid"]].astype(object))))
        if absent := [key for key in options.fluid if squeezed(str(key)) not in names]:
            why[f"the entry of fluid for {absent[0]!r}"] = "no row has that name"
    return [f"{argument} was not used, because {reason}." for argument, reason in why.items()]
