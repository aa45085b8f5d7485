"""Untidy files, all synthetic. Each must give the right values, or questions that lead to them."""

import re
import warnings
from pathlib import Path

import numpy as np
import openpyxl
import pytest

import microboil as mb
from microboil._reading import _limits

CASES = Path(__file__).parent / "files" / "cases"
COLUMNS = {
    "fluid": ["R134a"] * 3,
    "D [mm]": [1.1] * 3,
    "G [kg/m2s]": [300] * 3,
    "q [kW/m2]": [15] * 3,
    "x": [0.1, 0.2, 0.4],
    "p [bar]": [6] * 3,
    "h [kW/m2K]": [5.2, 5.4, 5.9],
}
SI = {
    "diameter": [1.1e-3] * 3,
    "mass_flux": [300] * 3,
    "heat_flux": [15e3] * 3,
    "quality": [0.1, 0.2, 0.4],
    "pressure": [6e5] * 3,
    "htc": [5200, 5400, 5900],
}
NAN = float("nan")


def text(without="", *, above="", below="", separator=",", **more):
    """The usual table, less the columns that begin with some letters, and with more at its end."""
    columns = {k: v for k, v in COLUMNS.items() if k[0] not in without} | more
    columns = {k: v if isinstance(v, list) else [v] * 3 for k, v in columns.items()}
    rows = columns, *zip(*columns.values(), strict=True)
    head, *body = (separator.join(map(str, row)) for row in rows)
    return "\n".join(filter(None, [above, head, below, *body])) + "\n"


def filled_in(refusal, options, answers):
    """The arguments of a refusal's call. It may add nothing to the user's own but blanks."""
    call = refusal.splitlines()[-1].strip()
    assert call.startswith("mb.read_measurements("), refusal
    arguments = eval(call.replace("mb.read_measurements", "(lambda _, **given: given)"))
    for name, value in arguments.items():
        if value is ...:
            arguments[name] = answers[name]
        elif isinstance(value, dict):
            for key, entry in value.items():
                assert entry is ... or entry == options[name][key], refusal
                value[key] = answers[name][key] if entry is ... else entry
        else:
            assert value == options[name], refusal
    return arguments


def read(file, answers=None, **options):
    """The points, the refusal if its questions had to be answered, and the warnings."""
    refusal, known = "", {"fluid": "R134a", "ambient_pressure": 101325}
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        try:
            points = mb.read_measurements(file, **options)
        except ValueError as error:
            refusal = str(error)
            options = filled_in(refusal, options, known | (answers or {}))
            points = mb.read_measurements(file, **options)
    return points, refusal, "\n".join(str(warning.message) for warning in said)


def unit(**units):
    return {"answers": {"units": units}}


def column(**columns):
    return {"answers": {"columns": columns}}


def check(file, expected, says="", **options):
    """Right values; and a message with `says` in it, or else none at all."""
    points, refusal, notes = read(file, **options)
    for name, values in expected.items():
        close = (
            pytest.approx(values, rel=1e-4, nan_ok=True) if name not in ("run", "fluid") else values
        )
        assert list(points[name]) == close, name
    assert re.search(says, refusal + notes, re.DOTALL) if says else not refusal + notes, (
        refusal + notes
    )
    return points


@pytest.fixture
def file(tmp_path):
    def file(content):
        (tmp_path / "runs.csv").write_text(content, encoding="utf-8")
        return tmp_path / "runs.csv"

    return file


@pytest.fixture
def workbook(tmp_path):
    def workbook(content, change=lambda sheet: None):
        book = openpyxl.Workbook()
        for line in content.splitlines():
            cells = line.split(",")
            book.active.append(
                [float(c) if re.fullmatch(r"[\d.]+", c) else c or None for c in cells]
            )
        change(book.active)
        book.save(tmp_path / "runs.xlsx")
        return tmp_path / "runs.xlsx"

    return workbook


BY_NUMBER = {"mass_flux": 1, "pressure": 2, "heat_flux": 3, "quality": 4, "htc": 5}
USUAL = {"diameter": "mm", "mass_flux": "kg/m2s", "heat_flux": "kW/m2", "pressure": "bar"}
USUAL |= {"htc": "kW/m2K"}
IN_SI = USUAL | {"heat_flux": "W/m2", "pressure": "Pa", "htc": "W/m2K"}
DROP = {"answers": {"columns": {"pressure_gradient": "dP"}, "tap_length": 0.25}}
STORED = [
    ("merged_predicted_measured.xlsx", {"htc": [5200, 5400, 5600]}, "", {}),
    ("second_block_other_units.csv", {"heat_flux": [15e3] * 3, "pressure": [6e5] * 3}, "row 5", {}),
    ("gauge_above_heading.csv", {"pressure": [701325] * 3}, "", {"ambient_pressure": 101325}),
    ("gauge_bar_g.csv", {"pressure": [701325]}, "gauge", {}),
    ("gravity_g_g0.csv", {"gravity": [0.0980665]}, "", {}),
    ("sentinel.csv", {"pressure_gradient": [NAN, NAN, 12e3]}, "-999", {}),
    ("hidden_row.xlsx", {"htc": [5200, 5400, 5600]}, "row 3.*hidden=False", {}),
    ("hidden_row.xlsx", {"htc": [5200, 5600]}, "", {"hidden": False}),
    ("mean_rows_per_run.csv", {"htc": [5200, 5400, 5600] * 2}, "average", {}),
    ("labels_become_numbers.csv", {"run": ["1D1", "1E1", "+2"]}, "", {}),
    ("scaled_format.xlsx", {"heat_flux": [15e3] * 3}, "divided by 1,000", unit(heat_flux="W/m2")),
    ("martinelli_beside_quality.csv", {"quality": [0.5]}, "could both be", column(quality=8)),
    ("two_diameters.csv", {"diameter": [2e-3]}, "could both be", column(diameter=1)),
    (
        "drop_not_gradient.csv",
        {"pressure_gradient": [2e4]},
        "friction alone.*between its taps",
        DROP,
    ),
    ("r513a.csv", {"fluid": ["R513A", "R134a"]}, "", {"fluid": None}),
    ("three_header_rows.csv", {"htc": [5200, 5400, 5600], "diameter": [1.1e-3] * 3}, "", {}),
    ("unit_twice.csv", {"mass_flux": [300]}, "", {}),
    ("unit_twice_quoted.csv", {"mass_flux": [300], "diameter": [1e-3]}, "", {}),
    (
        "columns_by_number.csv",
        {"htc": [9000, 9800]},
        "no unit",
        {"columns": BY_NUMBER, "diameter": 1e-3} | unit(**IN_SI),
    ),
    ("outlet_quality.csv", {"quality": [0.2]}, "end of the tube", {}),
    ("conditions_only.csv", {"heat_flux": [150e3, 180e3]}, "", {}),
]
for name in ("old_excel.xls", "open_document.ods"):  # merged diameters, a hidden row, per cent
    values = {"diameter": [1.016e-3] * 3, "quality": [0.1, 0.2, 0.3], "run": ["1E1"] * 3}
    STORED += [(name, values, "sheet 'Data'.*row 4.*hidden", {})]
    STORED += [(name, {"htc": [5200, 5700]}, "", {"hidden": False})]


@pytest.mark.parametrize(("name", "expected", "says", "options"), STORED)
def test_stored_cases(name, expected, says, options):
    check(CASES / name, expected, says, **{"fluid": "R134a"} | options)


def test_a_blend_is_warmer_as_it_boils():
    # By a flash of the mixture; its bubble point alone would give 4351, 2858 and 2410.
    points = mb.read_measurements(CASES / "r407c_wall.csv")
    assert list(points.htc) == pytest.approx([4930, 4940, 4910], rel=0.03)


def test_conditions_alone_serve_for_predict(file):
    assert mb.predict(check(file(text("h")), {}), "cooper").cooper.notna().all()
    check(file(text("h", **{"h [kW/m2K]": ""})), {"quality": SI["quality"]}, "conditions alone")


BODY = text().split("\n", 1)[1]
BOTH = "".join(f"{row[:-4]},9.9,{row[-3:]}\n" for row in BODY.split())
FIRST = "fluid,D [mm],G [kg/m2s],q [kW/m2],x,p [bar]"
HEADERS = {
    "roles above": f",,,,,,Predicted,Measured\n{FIRST},h [kW/m2K],h [kW/m2K]\n{BOTH}",
    "roles below": f"{FIRST},h [kW/m2K],h [kW/m2K]\n,,,,,,Chen,Exp.\n{BOTH}",
    "name over roles": f",,,,,,h [kW/m2K],\n{FIRST},model,measured\n{BOTH}",
    "roles and units": "fluid,D,G,q,x,p,h,\n,,,,,,calc,exp\n,mm,kg/m2s,kW/m2,-,bar,kW/m2K,kW/m2K\n"
    + BOTH,
    "roles among units": f"fluid,D,G,q,x,p,h [kW/m2K],\n,mm,kg/m2s,kW/m2,-,bar,pred.,meas.\n{BOTH}",
    "roles in brackets": f"{FIRST},h (predicted) [kW/m2K],h (measured) [kW/m2K]\n{BOTH}",
    "roles last": f"{FIRST},h [kW/m2K] predicted,h [kW/m2K] measured\n{BOTH}",
    "an uncertainty": f"{FIRST},h [kW/m2K],\n,,,,,,±,value\n{BOTH}",
    "groups": f",Conditions,,,,,Models,Experiment\n{FIRST},h [kW/m2K],h [kW/m2K]\n{BOTH}",
    "symbols first": ",D,G,q,x,p,h\nFluid,bore,flow,load,,level,result\n"
    f",[mm],[kg/m2s],[kW/m2],[-],[bar],[kW/m2K]\n{BODY}",
    "units first": f",mm,kg/m2s,kW/m2,-,bar,kW/m2K\nfluid,D,G,q,x,p,h\n{BODY}",
    "broken names": "Fluid,Inner,Mass,Heat,Vapour,Saturation,Heat transfer\n"
    f",diameter,flux,flux,quality,pressure,coefficient\n,mm,kg/m2s,kW/m2,-,bar,kW/m2K\n{BODY}",
    "channel tags": "fluid,D,G,q,x,p,h\n,,FT1,JT1,,PT1,calc\n,mm,kg/m2s,kW/m2,-,bar,kW/m2K\n"
    + BODY,
    "title": text(above="Measured and predicted h,,,,,,\nFluid,R134a,,,,,"),
    "outer diameter": "fluid,D [mm],,G [kg/m2s],q [kW/m2],x,p [bar],h [kW/m2K]\n,outer,inner,,,,,\n"
    + BODY.replace("1.1", "1.6,1.1"),
}


@pytest.mark.parametrize("form", HEADERS)
def test_headers_of_several_rows(file, workbook, form):
    check(file(HEADERS[form]), SI)
    check(workbook(HEADERS[form]), SI)


def test_a_prediction_alone_is_no_measurement(file):
    assert "htc" not in check(file(text(below=",,,,,,predicted")), {}, "no measured value")


def test_words_down_a_column_make_one_name(file):
    content = "fluid,D [mm],G [kg/m2s],q [kW/m2],x,Temperature [°C],\n,,,,,sat,wall\n"
    check(file(content + "R134a,1,300,15,0.2,20,23"), {"htc": [5000]})


OTHER = text("qp", **{"q [W/cm2]": 1.5, "p [MPa]": 0.6})
SPLIT = "fluid,D,G,q,x,p,h\n,mm,kg/m2s,kW/m2,-,bar,kW/m2K\n" + BODY
IN_KPA = BODY.replace(",6,", ",600,")
BLOCKS = {
    "another order": text() + "\nSeries 2\n" + OTHER,
    "units alone": SPLIT + ",mm,kg/m2s,kW/m2,-,kPa,kW/m2K\n" + IN_KPA,
    "one unit alone": text() + ",,,,,kPa,\n" + IN_KPA,
    "fewer columns": text(note="a") + OTHER,
    "more columns": text() + text("p", note="b", **{"p [kPa]": 600}),
}


@pytest.mark.parametrize("form", BLOCKS)
@pytest.mark.parametrize("options", [{}, {"units": {"pressure": "bar"}, "columns": {"htc": 7}}])
def test_a_second_table_has_its_own_units(file, form, options):
    twice = {name: values * 2 for name, values in SI.items()}
    check(file(BLOCKS[form]), twice, "another table", **options)


def test_a_table_of_something_else_is_left_out_and_can_be_skipped(file):
    content = text() + "Uncertainties\nG [%],q [%],h [%]\n2,3,9\n"
    check(file(content), SI, "row 7: in another table, from row 6")
    check(file(content), SI, skip=range(5, 8))


def test_a_repeated_header_keeps_its_units(file):
    check(file(SPLIT + "fluid,D,G,q,x,p,h\n" + BODY), {"pressure": [6e5] * 6}, "a second header")


UNITS = "bar-g|bar(g)|bar g|Bar G|bar_g|barü|bar (ü)|bar rel.|bar gauge|bar(e)|bar eff"
NAMES = "p_g [bar]|P_rel [bar]|Pressure (gauge) [bar]|p [bar] (g)|p [bar] gauge|p_sat_gauge [bar]"
GAUGE = [text("p", **{f"p [{unit}]": 5}) for unit in UNITS.split("|")]
GAUGE += [text("p", **{name: 5}) for name in [*NAMES.split("|"), "Overpressure [bar]", "p_barg"]]
LOW = {"p [bar]": 5}
GAUGE += [
    text("p", p="500 kPa(g)"),
    text("p", p=5, below=",,,,,,bar(g)"),
    text("p", **LOW, below=",,,,,,(gauge)"),
    text("p", **LOW, above=",,,,,,Relative"),
    text("p", **{"p_in [bar]": 5.1}, **LOW, above=",,,,,,Gauge pressures,"),
    text("p", **LOW, above="All pressures are gauge\n"),
    text("p", **LOW, above="# p in barg"),
    text("p", **LOW) + "Note: gauge pressure\n",
    text("p", **LOW, datum="gauge"),
]


@pytest.mark.parametrize("content", GAUGE, ids=range(len(GAUGE)))
@pytest.mark.parametrize("options", [{}, {"units": {"pressure": "bar"}}])
def test_gauge_however_it_is_marked(file, content, options):
    check(file(content), {"pressure": [601325] * 3}, "gauge pressure", **options)


def test_what_is_not_gauge(file):
    check(file(text(above="Pressure gauge: 0-10 bar")), SI)
    check(file(text("p", above="Converted from gauge pressure", **{"p [bara]": 6})), SI)
    check(file(text(above=",,,,,Gauge,")), SI, units={"pressure": "bar abs"})


@pytest.mark.parametrize(
    ("content", "options", "says"),
    [
        (text(), {"ambient_pressure": 1e5}, "ambient_pressure was not used.*'bar gauge'"),
        (text(), {"fluid": {"PF": "FC-72"}}, "'PF' was not used"),
        (text(), {"tap_length": 0.2}, "tap_length was not used"),
        (text(), {"hidden": False}, "hidden was not used"),
        (text(), {"skip": 70}, "skip was not used"),
        (text("p", p="6 bar"), {"units": {"pressure": "kPa"}}, "'kPa' was not used"),
        (text(T=300), {"columns": {"htc": "h", "wall_temperature": "T"}}, "was not used"),
    ],
)
def test_an_argument_without_effect_is_named(file, content, options, says):
    check(file(content), SI, says, **options)


@pytest.mark.parametrize(
    ("name", "headings", "cell", "si"),
    [
        ("gravity", "g/g0|g/g_0 [-]|a/g|g-level|Gravity [-]|g/gE|g [g0]|g [-]", 0.16, 1.569064),
        ("gravity", "g [m/s2]|Acceleration [m/s²]", 1.62, 1.62),
        (
            "inclination",
            "Incl. (°)|Tilt [deg]|Orientation [deg]",
            90,
            np.pi / 2,
        ),
        ("inclination", "Inclination", "vertical downflow", -np.pi / 2),
        ("heated_length", "L_heat [mm]|Heating length (mm)|Lh_mm|Length heated [mm]", 80, 0.08),
        ("roughness", "ε [µm]|eps (um)|Wall roughness [µm]|R_a [µm]", 2, 2e-6),
    ],
)
def test_usual_headings_of_optional_columns(file, name, headings, cell, si):
    for heading in headings.split("|"):
        check(file(text(**{heading: cell})), {name: [si] * 3})


@pytest.mark.parametrize(
    ("name", "heading", "cell", "si"),
    [
        ("gravity", "a_res [m/s2]", 0.1, 0.1),
        ("inclination", "θ [°]", 45, np.pi / 4),
        ("inclination", "Angle (deg)", 45, np.pi / 4),
        ("inclination", "Flow direction", "upward", np.pi / 2),
        ("inclination", "Orientation", "horizontal", 0),
        ("roughness", "Rq [µm]", 2, 2e-6),
        ("heated_length", "L_eff [mm]", 80, 0.08),
    ],
)
def test_a_column_that_may_be_an_optional_one_is_named(file, name, heading, cell, si):
    path = file(text(**{heading: cell}))
    check(path, SI, re.escape(f"columns={{{name!r}: {heading!r}}}"))
    check(path, {name: [si] * 3}, columns={name: heading})


def test_other_columns_raise_no_doubt(file):
    others = {"Contact angle [deg]": 30, "mass [g]": 4, "z [mm]": 30, "T_in [°C]": 18, "X_tt": 0.4}
    others |= {
        "h_pred [kW/m2K]": 9,
        "D_o [mm]": 2,
        "u(h) [%]": 8,
        "dP [kPa]": 3,
        "age": 3,
        "x_in": 0.05,
    }
    check(file(text(**others)), SI)


@pytest.mark.parametrize("marker", [-999, "-999.0", -9999, -99, 99999, "9.9E+37", -1, 0, -999.25])
def test_a_marker_is_no_value(file, marker):
    content = text(**{"dp/dz [kPa/m]": [marker, marker, 12]})
    check(file(content), SI | {"pressure_gradient": [NAN, NAN, 12e3]}, "no value")


def test_a_marker_among_values_is_kept_and_others_can_be_named(file):
    path = file(text(**{"dp/dz [Pa/m]": [-950, -999, -1100]}))
    check(path, {"pressure_gradient": [950, 999, 1100]}, "missing=-999")
    check(path, {"pressure_gradient": [950, NAN, 1100]}, missing=-999)
    check(path, {"pressure_gradient": [950, 999, 1100]}, missing=[])
    path = file(text(**{"dp/dz [Pa/m]": ["OVER", 7777, "n.d."]}))
    check(path, {"pressure_gradient": [NAN] * 3}, missing=["OVER", 7777])
    check(file(text("x", x=[0.1, -1, 0.4])), {"htc": [5200, 5900]}, "no value")


@pytest.mark.parametrize(
    "label", ["Mean", "AVG.", "Run A average", "mean of A", "Mittelwert", "St. dev.", "Subtotal"]
)
def test_summary_rows(file, label):
    content = text(run="A") + f"R134a,1.1,300,15,0.23,6,5.5,{label}\n"
    check(file(content + content.split("\n", 1)[1]), {"htc": SI["htc"] * 2}, "average")


def test_a_doubtful_label_counts_if_the_numbers_bear_it_out(file):
    check(file(text(run="A") + "R134a,1.1,300,15,0.4,6,5.9,max\n"), SI, "average")
    check(file(text(run=["min", "usual", "max"])), SI)
    check(file(text(statistic="mean", note=["", "average of three readings", ""])), SI)
    unlabelled = file(text() + "R134a,1.1,300,15,0.233,6,5.5\n")
    check(unlabelled, {}, r"skip=\[5\]")
    check(unlabelled, SI, skip=[5])


def test_a_row_of_formulas_over_its_column_is_a_summary(workbook):
    check(workbook(text() + "R134a,1.1,300,15,0.3,6,=AVERAGE(G2:G4)"), SI, "by its formula")


@pytest.mark.parametrize(
    "labels", [["1E1", "2E1", "3"], ["1.10", "1.20", "1.30"], ["1", "NA", "3"], ["+1", "-1", "0"]]
)
def test_labels_stay_text(file, labels):
    assert list(check(file(text(run=labels)), SI).run) == labels


def test_readings_stay_numbers(file):
    check(
        file(text(V=["+1.20E+01", "1.10", "3"], run=[1, 2, 3])),
        {"V": [12, 1.1, 3], "run": [1, 2, 3]},
    )


@pytest.mark.parametrize(
    ("more", "says"),
    [
        ({"q_net [kW/m2]": 14}, "'q_net .* was not"),
        ({"h_2 [kW/m2K]": 6}, "'h_2 .* was not"),
        ({"D_hyd [mm]": 2}, "could both be"),
        ({"x_out": 0.9, "p_out [bar]": 5, "L [m]": 1, "L_h [m]": 0.5}, ""),
    ],
)
def test_two_candidates(file, more, says):
    check(file(text(**more)), SI, says, **column(diameter="D"))


@pytest.mark.parametrize(
    ("separator", "cells", "x"),
    [
        ("\t", "1.200", [10, 20, 40]),
        (",", [950, "1.200", "1.200"], ["10.5", 20, 40]),
        (";", "1,200", [10, 20, 40]),
    ],
)
def test_a_thousands_mark_that_would_make_a_tiny_flow(file, separator, cells, x):
    more = {"D [um]": 1100, "G [kg/m2s]": cells, "x [%]": x, "h [W/m2K]": 5200}
    answers = {"decimal": "." if separator == ";" else ","}
    points = check(
        file(text("DGxh", separator=separator, **more)), {}, "1.2 or 1200", answers=answers
    )
    assert points.mass_flux[2] == 1200


@pytest.mark.parametrize(
    ("name", "heading", "cell", "true_unit"),
    [
        ("diameter", "D", 1.1, "mm"),
        ("diameter", "D", 0.0011, "m"),
        ("diameter", "D [m]", 1.1, "mm"),
        ("diameter", "bore [mm]", 1.1, None),
        ("heat_flux", "q", 15, "kW/m2"),
        ("heat_flux", "q x 10^-4 [W/m2]", 1.5, "1e4 W/m2"),
        ("heat_flux", "q [W/cm2 net]", 1.5, "W/cm2"),
        ("htc", "h/1000 [W/m2K]", [5.2, 5.4, 5.9], "1e3 W/m2K"),
        ("pressure", "p", 0.6, "MPa"),
        ("pressure", "p [Pa]", 6, "bar"),
        ("pressure", "p_avg_abs [kPa]", 600, None),
        ("htc", "h", [5200, 5400, 5900], "W/m2K"),
        ("htc", "h TP", [5.2, 5.4, 5.9], "kW/m2K"),
        ("quality", "x", [10, 20, 40], "%"),
        ("mass_flux", "flusso [kg/m2s]", 300, None),
    ],
)
def test_the_call_has_a_blank_for_each_guess(file, name, heading, cell, true_unit):
    letter = dict(zip(SI, "DGqxph", strict=True))[name]
    answers = {"columns": {name: heading}, "units": {name: true_unit}}
    check(file(text(letter, **{heading: cell})), SI, "in place of each", answers=answers)


def test_every_question_is_asked_at_once(file):
    content = "bore,G,q,X,x_out,p [barg],h TP\n1.1,300,15,0.9,0.2,5,5.2"
    answers = {"columns": {"diameter": 1, "quality": 5, "htc": 7}, "units": USUAL}
    says = "(?=.*the fluid)(?=.*'bore')(?=.*'q' has no unit)(?=.*both be)(?=.*gauge)(?=.*'h TP')"
    expected = {"quality": [0.2], "heat_flux": [15e3], "pressure": [601325]}
    check(file(content), expected, says, answers=answers)


@pytest.mark.parametrize("blank", [{"fluid": ...}, {"units": {"htc": ...}}, {"diameter": ...}])
def test_a_blank_that_was_not_filled_is_named(file, blank):
    with pytest.raises(ValueError, match=f"{next(iter(blank))} still has a blank"):
        mb.read_measurements(file(text()), **blank)


@pytest.mark.parametrize(
    ("units", "says"),
    [({"gravity": "g"}, "no column is read as that"), ({"diameter": "mm", "D": "m"}, "two units")],
)
def test_a_unit_that_cannot_be_used_is_refused(file, units, says):
    with pytest.raises(ValueError, match=says):
        mb.read_measurements(file(text()), units=units)


@pytest.mark.parametrize(("heading", "cell"), [("dP [kPa]", 5), ("dP", "50 mbar")])
def test_a_drop_needs_a_length(file, heading, cell):
    path, answers = file(text("h", **{heading: cell})), DROP["answers"] | {"tap_length": 0.5}
    check(path, {"pressure_gradient": [1e4] * 3}, "assess_tubes.*tap_length", answers=answers)


def test_a_unit_of_another_kind_is_never_advised_away(file):
    with pytest.raises(ValueError, match="'g/s' is not a unit of mass_flux") as refusal:
        mb.read_measurements(file(text("G", **{"m [g/s]": 3})), columns={"mass_flux": "m"})
    assert "units=" not in str(refusal.value)


def test_a_file_with_no_header(file):
    columns = dict(zip(["fluid", *SI], range(1, 8), strict=True))
    for separator in ",; ":
        check(file(BODY.replace(",", separator)), SI, "no unit", columns=columns, **unit(**USUAL))


def test_a_number_format_with_another_unit_is_a_question(workbook):
    def change(sheet):
        sheet["F2"].number_format = '0.0" kPa"'

    check(workbook(text(), change), SI, "two units", **unit(pressure="bar"))


def test_empty_formatted_cells_do_not_count(file, workbook, monkeypatch):
    def change(sheet):
        for row in range(1, 60):
            sheet.cell(row, 16384).number_format = "0.00"

    monkeypatch.setattr(_limits, "CELLS", 200)
    check(workbook(text(), change), SI)
    check(file((text() + "\n" * 60).replace("\n", "," * 300 + "\n")), SI)


def test_the_laboratory_workbook():
    found = mb.external.locate("r134a-workbook")
    if not found:
        pytest.skip("the measurements are not here")
    answers = {"sheet": 0, "columns": {"htc": "h TP deneysel"}, "units": {"htc": "W/m2K"}}
    points, refusal, _ = read(found / "boiling.xlsx", answers)
    assert len(points) == 89 and "sheet=" in refusal and "h TP deneysel" in refusal
    assert points.diameter.to_numpy() == pytest.approx(8.62e-3)
    assert points.htc.between(2e3, 2e4).all() and points.heat_flux.between(5e3, 2e4).all()


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("q [10^3 W/m2]", 15),
        ("q (10⁴ W/m²)", 1.5),
        ("q [W/cm2] net", 1.5),
        ("p [1e5 Pa]", 6),
        ("p [MPa abs.] (PT2)", 0.6),
        ("D (inner) [10⁻³ m]", 1.1),
    ],
)
def test_a_unit_with_a_power_of_ten_or_among_words(file, heading, cell):
    check(file(text(heading[0], **{heading: cell})), SI)


@pytest.mark.parametrize(
    ("heading", "title"),
    [
        ("p [bar above atm]", ""),
        ("p [bar] over ambient", ""),
        ("p - p_atm [bar]", ""),
        ("p [bar]", "All pressures are relative to the atmosphere"),
        ("p [bar]", "Pressures are gauge and not absolute"),
        ("p [bar]", "Pressures: gauge (add 1 bar for absolute)"),
        ("p [bar]", "Drücke als Überdruck"),
    ],
)
def test_gauge_in_other_words(file, heading, title):
    path = file(text("p", above=title, **{heading: 6}))
    answers = {"units": {"pressure": "bar"}, "columns": {"pressure": heading}}
    check(path, {"pressure": [701325] * 3}, "gauge", answers=answers)


@pytest.mark.parametrize(
    "title", ["Pressures are absolute and not gauge", "Relative error of the pressure: 1 %"]
)
def test_a_remark_that_does_not_say_gauge(file, title):
    check(file(text(above=title)), SI)


def test_gauge_for_some_rows_only(file):
    blocks = text() + "\nSecond series (pressures gauge)\n" + text()
    check(file(blocks), {"pressure": [6e5] * 3 + [701325] * 3}, "below row 6 only.*a remark, 'Sec")
    by_row = text(datum=["abs", "gauge", "abs"])
    check(file(by_row), {"pressure": [6e5, 701325, 6e5]}, "gauge")


@pytest.mark.parametrize(
    ("heading", "below", "name"),
    [
        ("h [kW/m2K]", "Chen,Kim-Mudawar,This work", "htc"),
        ("dp/dz [kPa/m]", "total,acceleration,friction", "pressure_gradient"),
    ],
)
def test_the_right_one_of_three_under_a_heading(workbook, heading, below, name):
    content = text("h", below="," * 6 + below, **{heading: 9, "": 1, " ": 8})
    check(workbook(content), {name: [8e3] * 3})


@pytest.mark.parametrize("heading", ["Tw_out [°C]", "h [kW/m2K] predicted", "dp/dz_acc [kPa/m]"])
def test_what_is_no_measurement_is_not_proposed_as_one(file, heading):
    points, refusal, notes = read(file(text("h", **{heading: 30})))
    assert not refusal and heading in notes and not {"htc", "pressure_gradient"} & {*points}


def test_a_flow_or_an_outer_diameter_is_not_proposed(file):
    path = file(text("D", **{"D_o [mm]": 2, "Q [l/min]": 3}))
    check(path, SI, r"diameter=\.\.\.\)", answers={"diameter": 1.1e-3})


def test_rows_that_all_lack_their_last_empty_cell(file):
    content = text(result="").replace(",\n", "\n")
    check(file(content), SI, "7 cells under 8 headings.*'result'")


def test_an_angle_from_the_vertical(file):
    content = text(**{"Inclination [deg] from vertical": [0, 90, 180]})
    check(file(content), {"inclination": [np.pi / 2, 0, -np.pi / 2]}, "from the vertical")


def test_a_ratio_of_lengths_is_named(file):
    check(file(text(**{"L/D": 100})), SI, "'L/D' is a ratio")
    check(file(text(**{"L/D": 100})), SI, heated_length=0.11)


def test_no_unit_is_advised_for_a_wrong_sign(file):
    content = text(**{"dp/dz [kPa/m]": [-5, -5, 12]})
    points, refusal, notes = read(file(content))
    assert list(points.pressure_gradient) == [12e3] and not refusal and "left out 2" in notes


@pytest.mark.parametrize("options", [{"decimal": ","}, {"missing": -5}, {"missing": "OVER"}])
def test_a_mark_that_the_file_lacks_is_named(file, options):
    check(file(text()), SI, f"{next(iter(options))} was not used", **options)


@pytest.mark.parametrize("marker", ["OVER", "#DIV/0!", "0 (open)"])
def test_a_marker_in_words_keeps_the_rest_of_its_row(file, marker):
    content = text(**{"dp/dz [kPa/m]": [marker, 9, 12]})
    check(file(content), SI | {"pressure_gradient": [NAN, 9e3, 12e3]}, missing=marker)


def test_an_unheated_row_keeps_its_gradient_beside_wall_temperatures(file):
    more = {"q [kW/m2]": [0, 15, 15], "dT_sat [K]": [0, 3, ""], "dp/dz [kPa/m]": 9}
    check(file(text("hq", **more)), {"htc": [NAN, 5000, NAN], "pressure_gradient": [9e3] * 3})


def test_a_hidden_column_is_named_if_it_is_read(workbook):
    def hide(sheet):
        sheet.column_dimensions["G"].hidden = True

    check(workbook(text(), hide), SI, "is hidden, and was read as the htc")


# Loggers' files, digitisers' exports and slips of the pen.
GIVEN = {"fluid": "R134a", "diameter": 1e-3, "mass_flux": 400, "heat_flux": 3e4, "pressure": 7e5}
LOCAL = GIVEN | {"quality": 0.3}
CURVE = GIVEN | {"columns": {"quality": 1, "htc": 2}, "units": {"htc": "kW/m2K"}}
R134A = {"fluid": "R134a"}
# R134a boils at 26.713 °C under 7 bar, so walls at 31.7 and 32.2 °C give these at 30 kW/m².
FROM_WALL = {"htc": [3e4 / (31.7 - 26.7132), 3e4 / (32.2 - 26.7132)]}
FROM_CURVE = {"quality": [0.1134, 0.2145, 0.3567], "htc": [5123, 5456, 5678]}
WATER = {"fluid": "Water", "diameter": 1e-3, "mass_flux": 1000}
LABELLED = {"heat_flux": [1.5e6] * 2, "pressure": [1.2e6] * 2, "htc": [45100, 46200]}


@pytest.mark.parametrize(
    ("name", "expected", "says", "options"),
    [
        ("unit_label.lvm", LABELLED, "", WATER),
        ("angle_with_words.csv", {"inclination": np.radians([30, -45])}, "", R134A),
        ("position_as_quality.csv", {"quality": [0.1, 0.2]}, "both be", R134A | column(quality=7)),
        ("title_names_other_fluid.csv", {"htc": [5210]}, "R245fa' names another fluid", R134A),
        ("last_line_cut.csv", {}, r"'142' is shorter.*skip=\[4\]", R134A),
        ("last_line_cut.csv", {"htc": [12650, 13100]}, "", R134A | {"skip": [4]}),
        ("struck_through.xlsx", {}, r"struck through.*skip=\[4\]", R134A),
        ("time_as_quality.lvm", FROM_WALL, r"quality=\.\.\.\)", GIVEN | {"answers": LOCAL}),
        ("settings_above.csv", FROM_WALL, "", LOCAL | {"columns": {"wall_temperature": 3}}),
        ("semicolon_tab.csv", FROM_CURVE, "", CURVE | {"decimal": ","}),
        ("curve_names.csv", FROM_CURVE, "", CURVE),
        ("tabs_split_at_spaces.lvm", {"Tube Skin [Deg C]": [31.7, 32.2]}, "columns are", LOCAL),
        (
            "tabs_split_at_spaces.lvm",
            FROM_WALL,
            "",
            LOCAL | {"columns": {"wall_temperature": "Tube Skin"}},
        ),
        ("spaced_sign.csv", FROM_WALL | {"quality": [0.3, 0.4]}, "", GIVEN),
        ("numpy_savetxt.txt", {"quality": [0.1, 0.2], "htc": [5210] * 2}, "", R134A),
        ("plus_minus.csv", {"htc": [5210]}, "±, which was not read", R134A),
    ],
)
def test_files_of_loggers_and_digitisers(name, expected, says, options):
    check(CASES / name, expected, says, **options)


def test_a_time_or_a_position_is_not_offered_as_the_quality(file):
    refusal = read(CASES / "time_as_quality.lvm", LOCAL, **GIVEN)[1]
    assert "'quality': 'X_Value'" not in refusal
    for heading in ("x/L", "x_pos", "X axis"):
        refusal = read(file(text("x", **{heading: 0.5})), LOCAL)[1]
        assert refusal.endswith("quality=...)") and f"'quality': {heading!r}" not in refusal


def test_a_total_drop_is_sent_to_assess_tubes(file):
    options = {"fluid": "R134a", "diameter": 1e-3}
    points, refusal, notes = read(CASES / "total_drop.csv", **options, **column(pressure="p_in"))
    assert "pressure_gradient" not in points and "'pressure_gradient':" not in refusal
    assert "mb.assess_tubes" in refusal and "mb.assess_tubes" in notes
    for heading in [
        "Total pressure drop [bar]",
        "Δp_tot",
        "dp/dz_total [kPa/m]",
        "dP (overall) [Pa]",
    ]:
        assert "pressure_gradient" not in check(file(text("h", **{heading: 5})), {}, "assess_tubes")
    check(file(text("h", **{"dp/dz [kPa/m] total": 5})), {}, "marked 'total'.*assess_tubes")


def test_each_segment_of_a_labview_file_has_its_own_units(file):
    whole = (CASES / "unit_label.lvm").read_text(encoding="utf-8")
    segment = whole[whole.index("Channels") :].replace("kPa", "bar").replace("1200", "12")
    twice = {name: values * 2 for name, values in LABELLED.items()}
    check(file(whole + "\n" + segment), twice, "another table", **WATER)
    check(file(whole.replace("\t", ",")), LABELLED, "", **WATER)
    check(file(whole.replace("kPa", "Volts")), LABELLED, "Volts", **WATER, **unit(pressure="kPa"))


def test_a_row_of_units_among_settings(file):
    above = "Units:,mm,kg/m2s,kW/m2,-,bar,kW/m2K\nGain,1,1,1,1,1,1\n"
    check(file(f"{above}fluid,diameter,mass_flux,heat_flux,x,pressure,htc\n{BODY}"), SI)
    check(file(text(above="Units,SI\n\n")), SI)


@pytest.mark.parametrize(
    ("cell", "degrees"),
    [("Upflow 60°", 60), ("15 (down)", -15), ("-45 downward", -45), ("horizontal (0°)", 0)]
    + [("vertical-up", 90), ("10 above horizontal", None), ("-30 up", None), ("inclined up", None)],
)
def test_an_angle_with_words(file, cell, degrees):
    path = file(text(**{"inclination [deg]": [0, 0, cell]}))
    if degrees is None:
        check(path, {"inclination": [0, 0]}, "row 4: .*not a number")
    else:
        check(path, {"inclination": np.radians([0, 0, degrees])})


@pytest.mark.parametrize("heading", ["Vapour mass fraction [%]", "dryness", "Dampfgehalt [-]"])
def test_a_quality_in_words_puts_an_x_in_doubt(file, heading):
    check(file(text(**{heading: 0.5})), SI, "'x' was read as the quality")
    path = file(text("x", X=SI["quality"], **{heading: 0.5}))
    check(path, SI, "could both be", **column(quality="X"))
    check(file(text("x", X=SI["quality"], **{"void fraction": 0.5})), SI)


@pytest.mark.parametrize(
    "title", ["Boiling of water", "# R-1234ze(E), 1 mm", "Fluid:,HFE-7100,,,,,", "run_R410A_3"]
)
def test_a_title_with_another_fluid(file, title):
    check(file(text(above=title)), SI, "names another fluid")


@pytest.mark.parametrize("title", ["HFC-134a against R245fa", "R134a, cooled by water", "CH4, N2"])
def test_a_title_that_agrees_or_names_no_fluid(file, title):
    check(file(text(above=title)), SI)


def test_a_sheet_named_after_another_fluid(workbook):
    check(workbook(text(), lambda sheet: setattr(sheet, "title", "R32")), SI, "'R32' names another")


def test_a_last_line_without_an_end(file):
    check(file(text().rstrip()), SI)
    check(file(text(note=["long", "long", "x"]).rstrip()), SI)
    check(file(text()[:-3]), {}, "'5' is shorter")


def test_one_struck_number_is_enough_but_a_struck_remark_is_not(workbook):
    def strike(cell):
        return lambda sheet: setattr(sheet[cell], "font", openpyxl.styles.Font(strike=True))

    check(workbook(text(note="a"), strike("G4")), SI, r"skip=\[4\]")
    check(workbook(text(note="a"), strike("G4")), {"htc": SI["htc"][:2]}, skip=[4])
    check(workbook(text(note="a"), strike("H4")), SI)


@pytest.mark.parametrize(
    "content",
    [
        "Vendor,GRAPHTEC\nStart time,2020-01-01,10:00:00\nCH,Signal name,Input,Range,Span\n"
        "CH1,Pressure,TEMP,TC_K,100\nData\nNo.,Time,CH1,CH2\nNO.,Time,degC,V\n"
        "1,10:00:00,+ 31.7,+ 1.2\n2,10:00:01,+ 32.2,+ 1.2\n",
        "Name:,Bench,Owner:,Lab\nScan,Time,101 <Tw> (C),102 <b> (C)\n1,0,31.7,20\n2,10,32.2,20\n",
    ],
)
def test_settings_above_numbered_columns(file, content):
    check(file(content), FROM_WALL, **LOCAL, columns={"wall_temperature": 3})


def test_a_japanese_loggers_file(tmp_path):
    lines = ["CH1, , WV, TEMP, TC_K, Off, 2000, -200, ﾟC", "測定値", "番号, 日付 時間, CH1, Alarm"]
    lines += ["NO., Time, ﾟC, A1", "1, 2020/1/2 9:55, 31.7, LL", "2, 2020/1/2 9:56,  BURNOUT, LL"]
    lines += ["3, 2020/1/2 9:57, 32.2, LL", ""]
    (tmp_path / "log.csv").write_text("\n".join(lines), encoding="cp932")
    for channel in (3, "CH1"):
        named = {"wall_temperature": channel}
        check(tmp_path / "log.csv", FROM_WALL, "row 6: .*BURNOUT", **LOCAL, columns=named)


POINTS = "0.1134,5.123\n0.2145,5.456\n0.3567,5.678\n"
EXPORTS = [POINTS.replace(",", gap) for gap in (", ", "\t", " ", "; ")]
EXPORTS += [POINTS.replace(",", gap).replace(".", ",") for gap in ("; ", "\t", ";\t")]
EXPORTS += [f"{name},\nX,Y\n{POINTS}" for name in ("G = 300 kg/m2s", "R134a 7 bar", "q 30kW/m2")]
EXPORTS += [f"x,q=30 kW/m2\n{POINTS}", f"Figure 3\n{POINTS}"]


@pytest.mark.parametrize("content", EXPORTS, ids=range(len(EXPORTS)))
def test_a_digitisers_export(file, content):
    check(file(content), FROM_CURVE, **CURVE, decimal="." if "." in content else ",")


def test_a_comma_with_two_jobs_is_refused(file):
    twice = (CASES / "comma_twice.csv").read_text(encoding="utf-8")
    for content in (twice, twice.replace(" ", ""), twice.replace(" ", "\t"), "x, y\n" + twice):
        with pytest.raises(ValueError, match="both the decimal mark and the separator") as refusal:
            mb.read_measurements(file(content), **CURVE)
        assert "mb.read_measurements(" not in str(refusal.value)
    whole = file("x,h [W/m2K],T,run\n0,5200,20,1\n0,5400,20,2\n")
    check(whole, {"htc": [5200, 5400]}, **GIVEN)


@pytest.mark.parametrize("delimiter", [" ", "\t", "   "])
@pytest.mark.parametrize("comments", ["# ", "% ", "#", ""])
def test_a_file_of_numpy_savetxt(tmp_path, delimiter, comments):
    path, values = tmp_path / "runs.txt", np.transpose(list(SI.values()))
    np.savetxt(path, values, delimiter=delimiter, header=" ".join(SI), comments=comments)
    check(path, SI, fluid="R134a")


def test_a_hash_may_head_the_rows_numbers(file):
    check(file("# x htc\n1 0.1 5200\n2 0.2 5400\n"), {"htc": [5200, 5400], "#": [1, 2]}, **GIVEN)


@pytest.mark.parametrize("cell", ["5.2 +/- 0.4", "5.2±8 %", "5200 ± 400 W/m2K", "5.2+-4e-1"])
def test_a_value_with_its_uncertainty(file, cell):
    points = check(file(text("h", **{"h [kW/m2K]": cell}, T=cell)), {"htc": [5200] * 3}, "±")
    assert list(points["T"]) == [cell] * 3
