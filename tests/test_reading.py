"""Text files of measurements. All are synthetic."""

import json
import re
import warnings
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from CoolProp.CoolProp import PropsSI
from hypothesis import given
from hypothesis import strategies as st

import microboil as mb
from microboil._core import progress as _progress
from microboil._reading import _limits

pytestmark = pytest.mark.filterwarnings("error::microboil.MeasurementWarning")

ROOT = Path(__file__).parents[1]
POINT = {
    "fluid": "R134a",
    "diameter": 1.1e-3,
    "mass_flux": 300,
    "heat_flux": 15e3,
    "quality": 0.2,
    "pressure": 6e5,
    "htc": 5200,
}
CLEAN = """\
run,fluid,D [mm],G (kg/m2s),q'' kW/m²,x [%],P_sat [bar],h [W/m²K]
A,R134a,1.1,300,15,20,6,5200.5
B,R245fa,2,1200,80.5,-3,2.5,12500
"""
EXPECTED = pd.DataFrame(
    {
        "fluid": ["R134a", "R245fa"],
        "diameter": [1.1e-3, 2e-3],
        "mass_flux": [300.0, 1200.0],
        "heat_flux": [15e3, 80.5e3],
        "quality": [0.2, -0.03],
        "pressure": [6e5, 2.5e5],
        "htc": [5200.5, 12500.0],
        "run": ["A", "B"],
    }
)
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
HEADER, BODY = CLEAN.split("\n", 1)


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        file = tmp_path / "runs.csv"
        file.write_bytes(content if isinstance(content, bytes) else content.encode())
        return mb.read_measurements(file, **options)

    return read


def one_row(without=(), **more):
    """A file of POINT, with columns removed, replaced or added."""
    cells = {k: v for k, v in POINT.items() if k not in without} | more
    return "\n".join("\t".join(map(str, row)) for row in (cells, cells.values()))


def test_a_file_of_version_0_1_still_opens():
    points = mb.read_measurements(ROOT / "tests" / "files" / "measurements_0.1.csv")
    expected = {
        "fluid": ["R134a", "FC-72"],
        "diameter": [1.1e-3, 2e-3],
        "mass_flux": [300.0, 1126.0],
        "heat_flux": [15.5e3, 80e3],
        "quality": [0.2, 0.055],
        "pressure": [6e5, 3.08e5],
        "htc": [5200.0, 4750.0],
        "pressure_gradient": [13.1e3, np.nan],
        "heated_length": [0.15, 0.06],
        "Run": ["A", "B"],
    }
    pd.testing.assert_frame_equal(points, pd.DataFrame(expected))


def test_the_template_is_read_whole_and_every_row_says_synthetic():
    raw = mb.datasets.load("measurements_template")
    points = mb.read_measurements(mb.datasets.path("measurements_template"))
    assert points.htc.to_numpy() == pytest.approx(1e3 * raw["h [kW/m2K]"].to_numpy())
    assert points.origin.str.contains("SYNTHETIC").all()


SAVED = {
    "clean": CLEAN,
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")},
    **{name: CLEAN.encode(name) for name in ("cp1252", "cp850")},
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", "|"),
    "aligned": CLEAN.replace(",", "   "),
    "spaces": CLEAN.replace("q'' kW/m²", "q [kW/m2]").replace(",", " "),
    "semicolons": EUROPEAN,
    "Excel's hint": "sep=;\n" + EUROPEAN,
    "thousands by comma": CLEAN.replace("5200.5", '"5,200.5"').replace("1200", '"1,200"'),
    "thousands by point": EUROPEAN.replace("5200,5", "5.200,5").replace("12500", "12.500"),
    "thousands by space": EUROPEAN.replace("12500", "12\u202f500").replace("1200", "1'200"),
    "title": "Rig 2, March\nD [mm],1.1\n\n" + CLEAN,
    "empty rows": CLEAN.replace("\n", "\n\n,,,,,,,\n"),
    "stray spaces": CLEAN.replace(",", " \xa0, "),
    "trailing separators": CLEAN.replace("\n", ",,\n"),
    "capitals": HEADER.upper().replace("RUN", "run") + "\n" + BODY,
    "row of units": "run,fluid,D,G,q,x,p,h\n,,mm,kg/(m2 s),[kW/m2],%,(bar),W/m2/K\n" + BODY,
    "units in cells": CLEAN.replace("1.1", "1100 µm").replace(",6,", ",600 kPa,"),
    "true minus and exponent": CLEAN.replace("-3", "−3").replace("12500", "1.25E+04"),
}


@pytest.mark.parametrize("form", SAVED)
def test_however_a_table_is_saved_it_reads_the_same(read, form):
    points = read(SAVED[form])
    pd.testing.assert_frame_equal(points, EXPECTED)
    assert points.attrs["rejected"] == {}


def test_a_guessed_code_page_is_announced_and_can_be_given(read):
    content = one_row(run="Łódź").encode("cp1250")
    with pytest.warns(mb.MeasurementWarning, match="read as cp1252.*row 2.*encoding="):
        read(content)
    assert read(content, encoding="cp1250").run[0] == "Łódź"


def test_one_stray_byte_does_not_garble_the_rest(read):
    content = one_row(run="élévation à côté", note="a@").encode().replace(b"@", b"\xe9")
    with pytest.warns(mb.MeasurementWarning, match="not valid UTF-8"):
        assert read(content).run[0] == "élévation à côté"


@pytest.mark.parametrize(
    ("name", "heading", "cell", "si"),
    [
        ("diameter", "ID [in]", 0.04, 1.016e-3),
        ("diameter", "Dh_um", 500, 5e-4),
        ("mass_flux", "G [kg m-2 s-1]", 250, 250),
        ("mass_flux", "G [lb/(h ft2)]", 1e5, 135.623),
        ("heat_flux", "Heat flux (W/cm^2)", 1.5, 15e3),
        ("heat_flux", "q [MW/m2]", 0.1, 1e5),
        ("heat_flux", "q [mW/mm2]", 20, 2e4),
        ("quality", "X_avg", 0.3, 0.3),
        ("pressure", "p (psia)", 100, 689476),
        ("pressure", "P [MPA]", 0.5, 5e5),
        ("pressure", "p in bar", 5, 5e5),
        ("pressure", "pressure_in_bar", 5, 5e5),
        ("mass_flux", "G_in [kg/m2s]", 250, 250),
        ("htc", "h [kW/m²K]", 5, 5e3),
        ("htc", "α [W/(m² °C)]", 4000, 4000),
        ("htc", "h_exp [Btu/hr-ft2-F]", 1000, 5678.26),
        ("pressure_gradient", "dp/dz [kPa/m]", 3, 3e3),
        ("pressure_gradient", "dp/dz [kPa/m]", -3, 3e3),
        ("pressure_gradient", "ΔP/L [mbar/m]", 30, 3e3),
        ("gravity", "Gravity [g]", 1.8, 17.652),
        ("inclination", "Inclination [°]", 90, np.pi / 2),
    ],
)
def test_units_become_si(read, name, heading, cell, si):
    assert read(one_row([name], **{heading: cell}))[name][0] == pytest.approx(si, rel=1e-5)


def test_every_heading_in_the_manual_is_read_as_it_says(read):
    cells = json.loads((ROOT / "notebooks" / "assess_your_data.ipynb").read_bytes())["cells"]
    text = "".join(line for cell in cells for line in cell["source"])
    rows = re.findall(r"^\| `(\w+)` \| (`.*?`) \|", text, re.MULTILINE)
    assert len(rows) == 15
    values = POINT | {"saturation_temperature": "294.7 K", "wall_temperature": "300 K"}
    values |= {"wall_superheat": "3 K", "pressure_gradient": "900 Pa/m", "roughness": "1 um"}
    values |= {"heated_length": "1 m", "gravity": "1 g", "inclination": "1 rad", "quality": "20 %"}
    values |= {"diameter": "1 mm", "mass_flux": "300 kg/m2s", "heat_flux": "9 kW/m2"}
    values |= {"pressure": "6 bar", "htc": "5 kW/m2K"}
    for name, headings in rows:
        for heading in [name, *re.findall("`(.*?)`", headings)]:
            without = [name, "htc"] if name.startswith("wall") else [name]
            assert name in read(one_row(without, **{heading: values[name]})), heading


@pytest.mark.parametrize(("heading", "cell"), [("Tsat °C", 20), ("T_sat (°F)", 68)])
def test_a_saturation_temperature_gives_the_pressure(read, heading, cell):
    points = read(one_row(["pressure"], **{heading: cell}))
    assert points.pressure[0] == pytest.approx(PropsSI("P", "T", 293.15, "Q", 0, "R134a"), rel=1e-4)


@pytest.mark.parametrize("quality", [0.2, -0.05])
def test_a_wall_temperature_gives_h_against_the_bulk(read, quality):
    liquid, vapour = (PropsSI("H", "P", 6e5, "Q", x, "R134a") for x in (0, 1))
    bulk = PropsSI("T", "P", 6e5, "H", liquid + quality * (vapour - liquid), "R134a")
    points = read(one_row(["htc"], quality=quality, **{"Tw [°C]": 25}))
    assert points.htc[0] == pytest.approx(15e3 / (298.15 - bulk), rel=2e-3)


def test_a_superheat_is_a_difference(read):
    assert read(one_row(["htc"], **{"ΔTsat [°C]": 3})).htc[0] == pytest.approx(5000)


def test_friction_alone_is_adiabatic_unless_a_column_hints_otherwise(read):
    friction = {"without": ["htc", "heat_flux"], "pressure_gradient": 4000}
    points = read(one_row(**friction))
    assert points.heat_flux[0] == 0 and "htc" not in points
    heated = one_row(**friction, **{"flusso [kW/m2]": 20})
    with pytest.warns(mb.MeasurementWarning, match="'flusso .*unit of heat_flux"):
        read(heated)
    assert read(heated, columns={"heat_flux": "flusso"}).heat_flux[0] == 2e4
    assert read(heated, columns={"heat_flux": None}).heat_flux[0] == 0


def test_symbols_with_the_unit_of_something_else_are_kept_unconverted(read):
    others = {"x [mm]": 30, "h [kJ/kg]": 250, "P [W]": 8, "Q (W)": 7, "ID": 4}
    points = read(one_row(**others))
    assert points.iloc[0].to_dict() == POINT | others


def test_labels_stay_as_they_were_typed(read):
    labels = {"a": ["007", "7"], "b": ["1.1", "1.10"], "c": ["=1+1", "<b>"], "e": ["$x_", "NA"]}
    points = read(pd.DataFrame(POINT | labels).to_csv(index=False))
    assert points[list(labels)].to_dict("list") == labels


def test_arguments_supply_what_the_file_lacks(read):
    text = "bore,G,x,p [barg],alpha_1,alpha_2\n1.1,300,0.2,5,9,5.2"
    points = read(
        text,
        fluid="R-134a",
        heat_flux=15e3,
        columns={"diameter": 1, "htc": "alpha_2"},
        units={"diameter": "mm", "G": "kg/m2s", "htc": "kW/m2K"},
        ambient_pressure=1e5,
    )
    assert points.iloc[0].to_dict() == pytest.approx(POINT | {"alpha_1": 9})


def test_a_constant_fills_blanks_and_a_mapping_renames_fluids(read):
    own = mb.Fluid("FC-72", k_l=0.057)
    text = CLEAN.replace("1.1", "").replace("R134a", "PF")
    points = read(text, diameter=2e-3, fluid={"pf": own})
    assert list(points.diameter) == [2e-3, 2e-3] and list(points.fluid) == [own, "R245fa"]


def test_a_mapping_may_number_the_fluids(read):
    assert read(one_row(fluid=1), fluid={1: "R245fa"}).fluid[0] == "R245fa"


@pytest.mark.parametrize(
    ("name", "heading", "cell", "si"),
    [
        ("quality", "x_in [%]", 5, 0.05),
        ("pressure", "P_in (bar)", 7, 7e5),
        ("pressure", "p_in_bar", 7, 7e5),
    ],
)
def test_an_inlet_value_is_not_taken_for_the_local_one(read, name, heading, cell, si):
    assert read(one_row(**{heading: cell})).iloc[0].to_dict() == POINT | {heading: cell}
    alone = one_row([name], **{heading: cell})
    with pytest.raises(ValueError, match=f"no column gives the {name}"):
        read(alone)
    assert read(alone, columns={name: heading})[name][0] == pytest.approx(si)


def test_a_doubtful_number_follows_the_argument_or_the_file(read):
    whole = "D [mm];G [kg/m2s];x [%];p [bar];dp/dz [Pa/m]\n1;1,234;20;6;900"
    with pytest.raises(ValueError, match=r"row 2, column 'G .*1\.234 or 1234.*decimal="):
        read(whole, fluid="R134a")
    assert read(whole, fluid="R134a", decimal=".").mass_flux[0] == 1234
    assert read(whole, fluid="R134a", decimal=",").mass_flux[0] == 1.234
    with pytest.warns(mb.MeasurementWarning, match="read as thousands"):
        assert read(whole.replace(";6;", ";6.5;"), fluid="R134a").mass_flux[0] == 1234


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (CLEAN.replace("D [mm]", "D"), {}, "column 'D' has no unit.*units="),
        (CLEAN.replace("D [mm]", "D [m]"), {}, r"row 2: 'D \[m\]'.*1\.1 m.*units="),
        (CLEAN.replace("x [%]", "x"), {}, "row 2.*plausible quality.*'%'"),
        (CLEAN.replace("[bar]", "[2**9**9]"), {}, "no unit of pressure"),
        (CLEAN.replace("[bar]", "[barg]"), {}, "gauge.*ambient_pressure="),
        (CLEAN.replace("x [%]", "z"), {}, "no column gives the quality.*columns="),
        (one_row(**{"h [kW/m2K]": 5}), {}, "columns 7 .* and 8 .*both be the htc.*columns="),
        (CLEAN.replace("A,", '"A,') + BODY, {}, "row 2.*quotation mark"),
        (CLEAN, {"fluid": "R22"}, "fluid='R22' was passed, but row 2"),
        (CLEAN, {"diameter": 2e-3}, "diameter=0.002 was passed, but row 2"),
        (CLEAN, {"columns": {"htc": "alpha"}}, "'alpha', but the columns are 'run'"),
        (CLEAN, {"sheet": "Run 1"}, "text file"),
        (CLEAN, {"encoding": "ascii"}, "not ascii text"),
        (one_row(fluid="R134"), {}, "none of its.*\n  row 2: unknown fluid 'R134'"),
        (HEADER, {}, "no rows"),
        ("", {}, "empty"),
        ("1,2,3\n4,5,6", {}, "Add a header"),
        (b"\xd0\xcf\x11\xe0", {}, r"\.xls"),
        (b"\x89PNG" + b"\0\1\2\3\4\5" * 50, {}, "neither text nor"),
    ],
    ids=lambda value: "file" if not isinstance(value, str) or "\n" in value else value[:30],
)
def test_a_refusal_names_the_file_the_place_and_the_remedy(read, content, options, message):
    with pytest.raises(ValueError, match=rf"^runs\.csv: .*{message}"):
        read(content, **options)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"diameter": 1.1}, "diameter must be one number in SI"),
        ({"diamter": 1e-3}, "unknown argument 'diamter'"),
        ({"columns": {"alpha": "htc"}}, "columns must map quantities"),
        ({"units": "mm"}, "units must map"),
        ({"ambient_pressure": np.nan}, "ambient_pressure must be a number"),
        ({"decimal": ";"}, "decimal must be"),
        ({"fluid": "R134"}, "unknown fluid"),
    ],
)
def test_bad_arguments(read, options, message):
    with pytest.raises(ValueError, match=message):
        read(CLEAN, **options)


def test_bad_paths(tmp_path):
    with pytest.raises(FileNotFoundError, match="absent.csv"):
        mb.read_measurements(tmp_path / "absent.csv")
    with pytest.raises(ValueError, match="folder"):
        mb.read_measurements(tmp_path)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (one_row(heat_flux=15), "'heat_flux' has no unit and was read as W/m²"),
        (one_row(["quality"], **{"x [%]": 0.2}), "per cent, but no value exceeds 1"),
        (one_row(saturation_temperature=303.15), r"row 2: \+8\.4 K"),
    ],
    ids=["small", "fractions", "mismatch"],
)
def test_a_likely_mistake_is_warned_of(read, content, message):
    with pytest.warns(mb.MeasurementWarning, match=message):
        read(content)


def test_each_bad_row_is_listed_under_the_number_that_an_editor_shows(read):
    bad = {
        "C,R134a,1.1,300,15,20,6,#DIV/0!": "not a number",
        "C,R134a,1.1,300,15,20,6,=5000+200": "not a number",
        "C,R134a,1.1,300,15,20,6,inf": "not a number",
        "C,R134a,1.1,300,15,(3),6,5200": "not a number",
        "C,R134a,1.1,300,15,,6,5200": "no value for 'x [%]'",
        "C,R134a,1,1,300,15,20,6,5200": "9 cells under 8 headings",
        "C,R134a,1100,300,15,20,6,5200": "plausible diameter",
        "C,R134a,1.1,300,15,20,60,5200": "where R134a boils",
        "C,R134a,1.1,300,0,20,6,5200": "heat flux of zero",
        "C,R999,1.1,300,15,20,6,5200": "unknown fluid 'R999'",
        "# pump restarted": "comment",
        HEADER: "second header",
        "Mean,R134a,1.1,300,15,20,6,5200": "average",
    }
    with pytest.warns(mb.MeasurementWarning, match=r"(?s)left out 13 of 15 rows.*and 3 more"):
        points = read("Title\n" + CLEAN + "\n" + "\n".join(bad))
    pd.testing.assert_frame_equal(points, EXPECTED)
    assert list(points.attrs["rejected"]) == list(range(6, 19))
    for reason, expected in zip(points.attrs["rejected"].values(), bad.values(), strict=True):
        assert expected in reason


@given(st.lists(st.text("0123456789.,-+e %x²'", max_size=6), min_size=1, max_size=4))
def test_every_row_is_either_returned_or_listed(tmp_path_factory, cells):
    file = tmp_path_factory.mktemp("rows") / "runs.tsv"
    rows = [f"R134a\t0.0011\t300\t15000\t0.2\t600000\t{cell}" for cell in ["5200"] * 5 + cells]
    file.write_text("\n".join(["\t".join(POINT), *rows]), encoding="utf-8")
    with warnings.catch_warnings(action="ignore", category=mb.MeasurementWarning):
        points = mb.read_measurements(file, decimal=".")
    assert len(points) + len(points.attrs["rejected"]) == len(rows)
    assert points.htc.between(10, 2e6).all()


@pytest.mark.parametrize("limit", ["FILE_BYTES", "ROWS", "CELLS", "LINE"])
def test_an_oversized_file_is_refused(read, monkeypatch, limit):
    assert getattr(_limits, limit) >= 5_000_000
    monkeypatch.setattr(_limits, limit, 2)
    with pytest.raises(ValueError, match="the limit is 2. Split it"):
        read(CLEAN)


def test_a_long_file_keeps_its_order_and_shows_progress(read, monkeypatch, capsys):
    monkeypatch.setattr(_progress, "DELAY", 0)
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    monkeypatch.setattr(_progress, "tqdm", partial(_progress.tqdm, disable=False))
    htc = 1000.5 + np.arange(7000)
    text = pd.DataFrame(POINT | {"htc": htc}).to_csv(index=False).replace("6000.5", "n/a")
    with pytest.warns(mb.MeasurementWarning, match="row 5002: no value"):
        points = read(text)
    assert list(points.htc) == list(np.delete(htc, 5000))
    assert re.search("(?s)Reading.*Converting", capsys.readouterr().err)


@pytest.mark.parametrize(
    ("name", "mistaken", "usual"),
    [
        ("diameter", 0.1, 0.05),
        ("heat_flux", 800, 1200),
        ("htc", 60, 150),
        ("pressure", 700, 7000),
        ("pressure_gradient", 13, 300),
        ("mass_flux", 1.2, 20),
        ("gravity", 1, 3.7),
    ],
)
def test_a_column_with_no_unit_is_doubted_if_it_is_unusual_in_si(read, name, mistaken, usual):
    with pytest.warns(mb.MeasurementWarning, match=f"'{name}' has no unit and was read as"):
        assert read(one_row(**{name: mistaken}))[name].item() == mistaken
    with warnings.catch_warnings(action="error"):
        assert read(one_row(**{name: usual}))[name].item() == usual


def test_the_guesses_that_the_manual_names(read):
    points = read(one_row(without=["mass_flux"], G_kg_m2_s=250))
    assert points.mass_flux.item() == 250
    with pytest.warns(mb.MeasurementWarning, match=r"'q_net \[kW/m2\]' was not"):
        points = read(one_row(without=["heat_flux"], **{"q [kW/m2]": 20, "q_net [kW/m2]": 18}))
    assert points.heat_flux.item() == 2e4
    with pytest.warns(mb.MeasurementWarning, match="'L/D' is a ratio"):
        assert "heated_length" not in read(one_row(**{"L/D": 100}))
