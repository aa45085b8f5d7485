"""Statistics on synthetic points whose errors are known by construction."""

import json
import math
import warnings
from functools import partial
from pathlib import Path

import ht
import numpy as np
import pandas as pd
import pint
import pytest
from CoolProp.CoolProp import PropsSI
from hypothesis import given
from hypothesis import strategies as st
from uncertainties import ufloat, unumpy

import microboil as mb
from microboil._assessment import sample as _sample
from microboil._core import progress as _progress

CONDITIONS = {
    "fluid": "R134a",
    "diameter": 1e-3,
    "mass_flux": 300.0,
    "heat_flux": 2e4,
    "quality": 0.2,
    "pressure": 6e5,
}


def points(**columns):
    return pd.DataFrame(CONDITIONS | columns)


def flat(flow):
    return 1000.0


def with_errors(errors, **columns):
    """Points at which `flat` is wrong by so many per cent."""
    return points(htc=1000 / (1 - np.asarray(errors) / 100), **columns)


def test_the_statistics_and_the_sign_of_the_error():
    # Errors of +50, +20, 0 and −100 %.
    row = mb.assess(points(htc=[2000, 1250, 1000, 500]), flat).loc["flat"]
    assert list(row[["n", "mpe", "mape", "within_30"]]) == pytest.approx([4, -7.5, 42.5, 50])


def test_the_band_includes_its_edges():
    assert mb.assess(with_errors([30, -30, 30.1, -30.1]), flat).within_30.item() == 50


def test_mixed_fluids_agree_with_ht_point_by_point(monkeypatch):
    monkeypatch.setattr(_sample, "_BATCH", 2)
    mixed = points(fluid=["R134a", "Water", "R134a", "R245fa", "R134a"], pressure=np.r_[2:7] * 1e5)
    mixed.index = [9, 3, 3, 0, 1]
    mixed["htc"] = [
        ht.Cooper(P=p, Pc=PropsSI("Pcrit", fluid), MW=1e3 * PropsSI("M", fluid), q=2e4)
        for fluid, p in zip(mixed.fluid, mixed.pressure, strict=True)
    ]
    predicted = mb.predict(mixed.drop(columns="htc"), "cooper")
    pd.testing.assert_series_equal(predicted.cooper, mixed.htc, check_names=False, rtol=1e-4)
    assert mb.assess(mixed, "cooper").mape.item() < 0.01


def test_the_kind_follows_the_columns_and_the_methods():
    both = points(htc=[5e3, 6e3], pressure_gradient=9e3)
    ranked = mb.assess(both)
    assert set(ranked.index) == set(mb.heat_transfer.METHODS)
    assert ranked.mape.dropna().round(6).is_monotonic_increasing
    friction = both.drop(columns=["htc", "heat_flux"])
    assert set(mb.assess(friction).index) == set(mb.friction.METHODS)
    asked = mb.assess(both, ["kim_mudawar", mb.friction.friedel])
    assert list(asked.index) == ["kim_mudawar", "friedel"]
    assert asked.mape.iloc[0] == mb.assess(both, kind="friction").mape["kim_mudawar"]
    assert mb.assess(both, {"mine": flat}, kind="friction").mpe["mine"] == pytest.approx(800 / 9)


def test_optional_columns_reach_the_flow_and_blanks_take_the_default():
    table = points(gravity=[1.62, np.nan])
    assert list(mb.predict(table, {"g": lambda flow: flow.gravity}).g) == [1.62, 9.80665]
    table = points(poiseuille=[56.9, np.nan])
    assert list(mb.predict(table, {"Po": lambda flow: flow.poiseuille}).Po) == [56.9, 64]


def test_the_share_in_range_is_blank_where_no_range_is_known():
    # Lazarek and Black had one tube, of 3.1 mm.
    table = points(diameter=[3.1e-3, 1e-3, 1e-3, 1e-3], pressure=3e5, htc=5e3)
    assert mb.assess(table, "lazarek_black").in_range.item() == 25
    assert math.isnan(mb.assess(table, flat).in_range.item())
    assert math.isnan(mb.assess(table.assign(pressure_gradient=9e3), "homogeneous").in_range.item())


@pytest.mark.filterwarnings("ignore::microboil.MeasurementWarning")
def test_other_regions_are_reported_apart():
    table = with_errors([10, 20, 50, 60, np.nan], quality=[0.2, -0.1, 0.97, 1.1, 0.2])
    row = mb.assess(table, flat).iloc[0]
    assert list(row[["n", "n_subcooled", "n_post_dryout", "n_missing"]]) == [1, 1, 2, 1]
    assert list(row[["mape", "mape_post_dryout"]]) == pytest.approx([10, 55])
    for options, mape in [
        ({"region": "subcooled"}, 20),
        ({"region": "post_dryout"}, 55),
        ({"region": "all"}, 35),
        ({"dryout": 1}, 30),
        ({"dryout": "seen"}, 50),
    ]:
        seen = table.assign(seen=[0.1, 1, 1, 1, 1])
        assert mb.assess(seen, flat, **options).mape.item() == pytest.approx(mape)


@pytest.mark.parametrize(
    ("columns", "words", "remedy"),
    [
        ({"quality": [0.2, 0.2, 0.97]}, "1 past dry-out.*x = 0.97.*dryout=1", {"dryout": 1}),
        ({"quality": [0.2, 0.2, -0.1]}, "1 subcooled.*region='all'", {"region": "all"}),
        ({"mass_flux": [300, 300, np.nan]}, "1 with no mass_flux", None),
    ],
)
def test_a_large_share_set_aside_is_put_in_words(columns, words, remedy):
    table = points(htc=5e3, **columns)
    with pytest.warns(mb.MeasurementWarning, match=rf"1 of 3 points \(33 %\).*\n  {words}"):
        assert mb.assess(table, flat).n.item() == 2
    with warnings.catch_warnings(action="error"):
        mb.assess(pd.concat([table, table[:2], table[:2]]), flat)
        assert remedy is None or mb.assess(table, flat, **remedy).n.item() == 3


def test_a_method_that_is_judged_on_few_points_is_named():
    table = points(htc=5e3, quality=[0.05, 0.2, 0.3])
    with pytest.warns(mb.MeasurementWarning, match="of 3 points, picky gives no value at 2"):
        mb.assess(table, {"picky": lambda flow: np.where(flow.quality < 0.1, 5e3, np.nan)})


def test_values_with_uncertainties_count_by_their_nominal_values():
    plain = points(htc=[2e3, 3e3, 4e3, np.nan, 5e3, 6e3], quality=np.linspace(0.1, 0.3, 6))
    uncertain = plain.assign(htc=unumpy.uarray(plain.htc, 50), diameter=ufloat(1e-3, 1e-5))
    pd.testing.assert_frame_equal(mb.assess(uncertain, "li_wu"), mb.assess(plain, "li_wu"))
    fitted = mb.fit(uncertain, lambda flow, h=1e3: h + 0 * flow.quality).constants["h"]
    assert fitted == pytest.approx(720 ** (1 / 5) * 1e3, rel=1e-3)  # the geometric mean


def test_quantities_are_converted():
    Q = pint.UnitRegistry().Quantity
    plain = points(htc=[5e3, 6e3], quality=[0.2, 0.6])
    table = plain.assign(pressure=pd.Series([Q(6, "bar")] * 2, dtype=object))
    found = mb.assess(table, "li_wu", dryout=Q(50, "percent"))
    pd.testing.assert_frame_equal(found, mb.assess(plain, "li_wu", dryout=0.5))


def test_real_extremes_raise_no_doubt():
    with warnings.catch_warnings(action="error"):
        mb.predict(points(fluid=["Water"], pressure=1e3, diameter=0.1), "cooper")


def test_an_unheated_wall_does_not_dry():
    table = points(heat_flux=0.0, quality=[0.99], pressure_gradient=9e3)
    assert mb.assess(table, "friedel").n.item() == 1


@given(
    st.lists(
        st.tuples(
            st.floats(-0.5, 1.3) | st.just(np.nan),
            st.sampled_from([np.nan, 0, 900, 5e3]),
            st.sampled_from(["a", "b", None]),
        ),
        min_size=1,
        max_size=8,
    )
)
@pytest.mark.filterwarnings("ignore::microboil.MeasurementWarning")
def test_every_point_is_counted_once(rows):
    quality, htc, run = zip(*rows, strict=True)
    table = mb.assess(points(quality=quality, htc=htc, run=run), ["coalescence", flat], by="run")
    counted = table.filter(regex="^n(_|$)").sum(axis=1).groupby("method").sum()
    assert list(counted) == [len(rows)] * 2


def test_groups():
    table = with_errors([10, 20, -40, 5], run=["b", "b", "a", None], quality=[0.1, 0.3, 0.1, 0.1])
    assert list(mb.assess(table, flat, by="run").mpe) == pytest.approx([-40, 15, 5])
    high = table.quality > 0.2
    split = mb.assess(table.iloc[[1, 0]], flat, by=["run", high])
    assert split.mpe["b", True, "flat"] == pytest.approx(20)


@pytest.mark.parametrize("size", [400, 5000])
def test_the_interval_of_a_mean_is_that_of_the_normal_law(size):
    errors = np.random.default_rng(1).normal(5, 10, size)
    row = mb.assess(with_errors(errors), flat, bootstrap=1000).iloc[0]
    half = 1.96 * errors.std() / math.sqrt(size)
    assert [row.mpe - row.mpe_low, row.mpe_high - row.mpe] == pytest.approx([half] * 2, rel=0.15)


def test_copies_within_a_run_do_not_narrow_an_interval_over_runs():
    errors = np.random.default_rng(2).normal(0, 10, 40)
    table = with_errors(errors.repeat(25), run=np.arange(40).repeat(25))
    row = mb.assess(table, flat, bootstrap=1000, resample="run").iloc[0]
    assert row.mpe_high - row.mpe_low == pytest.approx(3.92 * errors.std() / 40**0.5, rel=0.15)
    with pytest.warns(mb.MeasurementWarning, match="only 3 groups"):
        mb.assess(table[table.run < 3], flat, bootstrap=100, resample="run")


def test_a_steady_gap_differs_though_the_intervals_overlap():
    errors = np.linspace(5, 60, 30)
    table = with_errors(errors, mass_flux=np.tile([300.0, 301.0], 15))
    methods = {
        "worse": lambda flow: 990.0,
        "flat": flat,
        "erratic": lambda flow: np.where(flow.mass_flux > 300, 950.0, 1045.0),
    }
    result = mb.assess(table, methods, bootstrap=500)
    assert set(result.against) == {"flat"} and list(result.differs) == [True, False, False]
    assert result.gap["worse"] == pytest.approx(np.mean(1 - errors / 100))
    assert result.mape_low["worse"] < result.mape_high["flat"]
    pd.testing.assert_frame_equal(result, mb.assess(table, methods, bootstrap=500))


@pytest.mark.filterwarnings("ignore::microboil.MeasurementWarning")
def test_a_method_with_few_points_is_not_the_yardstick():
    table = with_errors([20.0] * 10, quality=np.linspace(0.05, 0.3, 10))
    methods = {"picky": lambda flow: np.where(flow.quality < 0.1, 1250, np.nan), "flat": flat}
    result = mb.assess(table, methods, bootstrap=100)
    assert list(result.n_undefined) == [8, 0] and set(result.against) == {"flat"}


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        (lambda t: "runs.csv", {}, "must be a DataFrame"),
        (lambda t: t.drop(columns="quality"), {}, "lacks quality"),
        (lambda t: t.iloc[:0], {}, "no rows"),
        (lambda t: t.assign(htc="high"), {}, "'htc' of points must hold numbers"),
        (lambda t: t.assign(diameter=-1e-3), {}, "diameter must be"),
        (None, {"methods": "coper"}, "did you mean 'cooper'"),
        (None, {"methods": ["cooper", "friedel"]}, "'friedel' is a friction method"),
        (None, {"methods": [flat, flat]}, "different names"),
        (None, {"methods": lambda flow: None}, "must return a number"),
        (None, {"methods": lambda flow: 1 if flow.quality > 0 else 2}, "numpy.where"),
        (None, {"by": "run"}, "by must be a column"),
        (None, {"region": "dry"}, "region must be"),
        (None, {"dryout": 80}, "dryout must be"),
        (None, {"bootstrap": True}, "bootstrap must be"),
        (None, {"resample": "fluid"}, "need bootstrap"),
    ],
)
def test_bad_input(change, options, message):
    table = points(htc=[5e3, 6e3], quality=[0.1, 0.2])
    with pytest.raises(ValueError, match=message):
        mb.assess(change(table) if change else table, **options)


@pytest.mark.parametrize(
    ("name", "value"), [("diameter", 1.1), ("htc", 12), ("heat_flux", 20), ("pressure", 600)]
)
def test_a_table_that_is_not_in_si_is_warned_of(name, value):
    with pytest.warns(mb.MeasurementWarning, match=f"{name} is about {value}.*SI"):
        mb.assess(points(htc=[5e3]).assign(**{name: value}), "cooper")


def test_only_long_work_shows_progress(monkeypatch, capsys):
    monkeypatch.setattr(_progress, "DELAY", 600)
    mb.assess(points(htc=[5e3]), "cooper")
    assert not capsys.readouterr().err
    monkeypatch.setattr(_progress, "DELAY", 0)
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    monkeypatch.setattr(_progress, "tqdm", partial(_progress.tqdm, disable=False))
    mb.assess(points(htc=[5e3]), "cooper")
    assert "Predicting" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        ("D [mm];G [kg/m2s];x [%];Tsat °C;dp/dz [kPa/m];Fluid\n1;300;20;10;4,5;CO2", "friction"),
        ("D_mm,G_kg_m2s,q_kW_m2,x,p_bar,Tw_C,fluid\n1,300,50,0.1,1,105,water", "heat transfer"),
    ],
    ids=["friction", "wall temperature"],
)
def test_the_chapter_runs_with_only_its_path_changed(tmp_path, monkeypatch, content, kind):
    file = tmp_path / "[a]&b.csv"  # markup that Windows allows in a name
    file.write_text(content, encoding="utf-8")
    chapter = Path(__file__).parents[1] / "notebooks" / "assess_your_data.ipynb"
    cells = json.loads(chapter.read_bytes())["cells"]
    code = "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
    shown = []
    monkeypatch.setattr("IPython.display.display", lambda data, **_: shown.append(data))
    with warnings.catch_warnings():
        exec(code.replace('mb.datasets.path("measurements_template")', repr(str(file))), {})
    texts = [output["text/markdown"] for output in shown if "text/markdown" in output]
    assert f"Errors of the {kind} methods" in texts[1]
    assert all(r"Measured (\[a\]&amp;b.csv)." in text for text in texts[:7])


def test_a_blend_with_a_wide_glide_is_cautioned_and_a_pure_fluid_is_not():
    point = {"diameter": 1e-3, "mass_flux": 300, "heat_flux": 2e4, "quality": 0.2, "pressure": 6e5}
    points = pd.DataFrame(point | {"fluid": ["R407C", "R134a", "R410A"], "htc": 5000})
    with pytest.warns(mb.MeasurementWarning, match="resistance to boiling.* for R407C, with"):
        mb.assess(points, "cooper")
