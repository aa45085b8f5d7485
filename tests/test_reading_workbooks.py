"""Synthetic xlsx workbooks of measurements."""

import zipfile

import openpyxl
import pytest

import microboil as mb
from microboil._reading import _limits

pytestmark = pytest.mark.filterwarnings("error::microboil.MeasurementWarning")

HEADER = ["run", "fluid", "D [mm]", "G [kg/m2s]", "q [kW/m2]", "x", "p [bar]", "h [kW/m2K]"]
ROW = ["A", "R134a", 1.016, 300, 15, 0.2, 6, 5.2]
SI = ["R134a", 1.016e-3, 300, 15e3, 0.2, 6e5, 5200, "A"]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return book


@pytest.fixture
def saved(tmp_path):
    def saved(book, edits=()):
        """Save a workbook, with replacements in its XML for what openpyxl cannot write."""
        book.save(tmp_path / "plain.xlsx")
        with (
            zipfile.ZipFile(tmp_path / "plain.xlsx") as old,
            zipfile.ZipFile(tmp_path / "runs.xlsx", "w", zipfile.ZIP_DEFLATED) as new,
        ):
            parts = {name: old.read(name).decode() for name in old.namelist()}
            for before, after in dict(edits).items():
                assert any(before in text for text in parts.values())
                parts = {name: text.replace(before, after) for name, text in parts.items()}
            for name, text in parts.items():
                new.writestr(name, text)
        return tmp_path / "runs.xlsx"

    return saved


def test_the_table_is_found_among_notes_and_margins(saved):
    rows = [["Rig 2"], [], [None, *HEADER], [], [None, *ROW]]
    points = mb.read_measurements(saved(workbook(Notes=[["pump changed"]], Data=rows)))
    assert points.to_numpy().tolist() == [pytest.approx(SI)]


def test_two_sheets_of_measurements_need_a_choice(saved):
    file = saved(workbook(One=[HEADER, ROW], Two=[HEADER, ROW, ROW]))
    with pytest.raises(
        ValueError, match=r"(?s)runs.xlsx, sheet 'One': the sheets \['Two'\].*sheet="
    ):
        mb.read_measurements(file)
    assert [len(mb.read_measurements(file, sheet=s)) for s in ("two", 0)] == [2, 1]
    with pytest.raises(ValueError, match="sheet must be one of"):
        mb.read_measurements(file, sheet="Three")


@pytest.mark.parametrize("heading", ["x", "x [%]"])
def test_a_cell_shown_as_per_cent_is_not_divided_twice(saved, heading):
    book = workbook(Data=[HEADER, ROW])
    book["Data"]["F1"], book["Data"]["F2"].number_format = heading, "0%"
    assert mb.read_measurements(saved(book)).quality[0] == pytest.approx(0.2)


def test_a_merged_cell_counts_for_each_of_its_rows(saved):
    names = ["run", "fluid", "D", "G", "q", "x", "p", "h"]
    units = [None, None, "mm", "kg/m2s", "kW/m2", None, "bar", "kW/m2K"]
    book = workbook(Data=[names, units, ROW, ROW, ["B", *ROW[1:]], [*ROW[:2], None, *ROW[3:]]])
    for cells in ("A1:A2", "F1:F2", "A3:A4", "C3:C5"):
        book["Data"].merge_cells(cells)
    with pytest.warns(mb.MeasurementWarning, match="sheet 'Data'.*\n  row 6: no value for 'D"):
        points = mb.read_measurements(saved(book))
    assert list(points.run) == ["A", "A", "B"]
    assert list(points.diameter) == pytest.approx([1.016e-3] * 3)


def test_a_formula_is_read_by_its_stored_result_and_never_evaluated(saved):
    book = workbook(Data=[HEADER, ["=1+1", *ROW[1:-1], "=2+2"], [*ROW[:-1], "=3+3"]])
    book["Data"]["A2"].data_type = "s"
    file = saved(book, {"<f>2+2</f>": "<f>2+2</f><v>7</v>"})
    with pytest.warns(mb.MeasurementWarning, match="row 3: .*formula with no stored result"):
        points = mb.read_measurements(file)
    assert points[["run", "htc"]].to_numpy().tolist() == [["=1+1", 7000]]


def test_a_wrong_declared_size_loses_no_row(saved):
    file = saved(workbook(Data=[HEADER, ROW, ROW]), {'ref="A1:H3"': 'ref="A1:B2"'})
    assert len(mb.read_measurements(file)) == 2


def test_the_limit_is_on_what_a_workbook_unpacks_to(saved, monkeypatch):
    file = saved(workbook(Data=[HEADER, ROW]), {"<sheetData>": "<sheetData>" + " " * 10**6})
    monkeypatch.setattr(_limits, "UNPACKED_BYTES", 10 * file.stat().st_size)
    with pytest.raises(ValueError, match="bytes when unpacked"):
        mb.read_measurements(file)


def test_a_damaged_workbook_is_refused(saved):
    file = saved(workbook(Data=[HEADER, ROW]))
    file.write_bytes(file.read_bytes()[:2000])
    with pytest.raises(ValueError, match="runs.xlsx: it is not a readable xlsx"):
        mb.read_measurements(file)


def test_a_change_in_openpyxl_is_not_blamed_on_the_workbook(saved, monkeypatch):
    file = saved(workbook(Data=[HEADER, ROW]))
    monkeypatch.delattr(openpyxl.worksheet._reader.WorkSheetParser, "parse_row")
    with pytest.raises(AttributeError, match="parse_row"):
        mb.read_measurements(file)


@pytest.mark.filterwarnings("error::UserWarning")
def test_an_extension_of_excel_raises_no_warning(saved):
    extension = {"</worksheet>": '<extLst><ext uri="{0}"/></extLst></worksheet>'}
    assert len(mb.read_measurements(saved(workbook(Data=[HEADER, ROW]), extension))) == 1


def test_a_damaged_sheet_is_refused(saved):
    with pytest.raises(ValueError, match="not a readable xlsx"):
        mb.read_measurements(saved(workbook(Data=[HEADER, ROW]), {"</row>": "</rw>"}))
