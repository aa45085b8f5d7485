"""Total pressure drops: the scores, the groups, and what a bad run costs."""

import numpy as np
import pandas as pd
import pytest

import microboil as mb

pytestmark = pytest.mark.filterwarnings("error")

TUBE = mb.Tube(diameter=1.016e-3, length=0.1, heated_length=0.06)
THESIS = {"thesis": ("chisholm", "lockhart_martinelli")}


@pytest.fixture(scope="module")
def runs():
    """Synthetic: a liquid, a subcooled and four saturated outlets, 25 % above the defaults."""
    table = pd.DataFrame({"heat_flux": [1e3, 4e4, 1.1e5, 1.2e5, 1.3e5, 1.4e5]}, list("abcdef"))
    table = table.assign(inlet_pressure=3.09e5, inlet_temperature=353.15, mass_flux=1126.0)
    drops = [mb.solve_tube(TUBE, "FC-72", **run).pressure_drop for run in table.to_dict("records")]
    return table.assign(pressure_drop=1.25 * np.array(drops))


def test_unheated_laminar_water_is_scored_against_poiseuille():
    exact = 32 * 1.0016e-3 * np.array([500, 1000]) / 998.2 * 0.1 / 1e-3**2
    table = pd.DataFrame({"mass_flux": [500, 1000], "pressure_drop": exact * [2, 0.8]})
    state = {"heat_flux": 0, "outlet_pressure": 1e5, "inlet_temperature": 293.15}
    row = mb.assess_tubes(mb.Tube(1e-3, 0.1), "water", table, "friedel", **state).loc["friedel"]
    assert list(row[["n", "mpe", "mape", "within_30"]]) == pytest.approx([2, 12.5, 37.5, 50], 5e-3)


def test_a_pair_is_grouped_by_the_outlet(runs):
    table = mb.assess_tubes(TUBE, "FC-72", runs, THESIS, by="outlet").xs("thesis", level="method")
    assert table.n.to_dict() == {"liquid": 1, "subcooled": 1, "saturated": 4}
    np.testing.assert_allclose(table.mpe, 20)


def test_every_way_to_choose_the_same_friction_agrees(runs):
    pair = {"subcooled_friction": "tong", "saturated_friction": "friedel"}
    expected = mb.solve_tube(TUBE, "FC-72", **runs.iloc[-1, :-1], **pair).pressure_drop
    for methods, options in [
        ([("tong", mb.friction.friedel)], {}),
        (pair, {}),
        (None, pair),
        ("friedel", {"subcooled_friction": "tong"}),
        ("tong", {"saturated_friction": "friedel"}),
    ]:
        table = mb.predict_tubes(TUBE, "FC-72", runs.tail(1), methods, **options)
        assert table.iloc[0].tolist() == ["saturated", expected]


def test_a_function_and_a_fit_pass_through_to_the_solver(runs):
    local = pd.DataFrame({"quality": np.linspace(0.05, 0.5, 6), "fluid": "FC-72", "pressure": 3e5})
    local = local.assign(diameter=1e-3, mass_flux=1000)
    local["pressure_gradient"] = mb.predict(local, "friedel").friedel
    fit = mb.fit(local, "friedel", {"coefficient": 2.0})
    methods = {"named": "friedel", "fit": fit, "own": lambda flow: mb.friction.friedel(flow)}
    drops = mb.predict_tubes(TUBE, "FC-72", runs.tail(2), methods)
    np.testing.assert_allclose(drops[["fit", "own"]], drops[["named", "named"]], rtol=1e-3)


def test_a_recommendation_is_one_method(runs):
    choice = mb.recommend("FC-72", diameter=1e-3, pressure=3e5)
    expected = mb.solve_tube(TUBE, "FC-72", **runs.iloc[-1, :-1], **choice).pressure_drop
    assert mb.predict_tubes(TUBE, "FC-72", runs.tail(1), choice).given.item() == expected


def test_all_methods_are_ranked_with_intervals(runs):
    table = mb.assess_tubes(TUBE, "FC-72", runs, bootstrap=200, cells=20)
    assert set(table.index) == set(mb.friction.METHODS)
    assert table.mape.round(6).is_monotonic_increasing
    assert (table.mape_low <= table.mape).all()
    assert table.in_range["mishima_hibiki"] == 100
    assert table.in_range["friedel"] == 0
    assert np.isnan(table.in_range["chisholm"])


def test_a_bad_run_costs_itself_alone_and_a_crisis_is_quiet(runs):
    spoilt = runs.copy()
    spoilt.loc["a", "heat_flux"] = 5e6  # the liquid runs out
    spoilt.loc["b", "mass_flux"] = np.nan
    spoilt.loc["c", ["heat_flux", "mass_flux"]] = 8.5e4, 250
    with pytest.warns(mb.CrisisWarning):
        mb.solve_tube(TUBE, "FC-72", **spoilt.iloc[2, :-1])
    row = mb.assess_tubes(TUBE, "FC-72", spoilt, THESIS).loc["thesis"]
    assert list(row[["n", "n_undefined", "n_missing"]]) == [4, 1, 1]


def test_an_impossible_run_is_named_once(runs):
    spoilt = runs.assign(mass_flux=runs.mass_flux.mask(runs.index == "c", -1))
    with pytest.warns(mb.MeasurementWarning, match="In run 'c' .*mass_flux") as caught:
        table = mb.assess_tubes(TUBE, "FC-72", spoilt, ["friedel", "chisholm"])
    assert (len(caught), list(table.n)) == (1, [5, 5])


def test_the_tube_may_differ_from_run_to_run(runs):
    liquid = runs.loc[["a", "a"]].assign(heat_flux=0, tube=[mb.Tube(1e-3, 0.1), mb.Tube(1e-3, 0.2)])
    short, long = mb.predict_tubes(None, "FC-72", liquid, "friedel").friedel
    assert long == pytest.approx(2 * short, rel=1e-3)


def test_the_outlet_is_judged_at_the_measured_pressure(runs):
    flashing = runs.loc[["b", "b"]].assign(pressure_drop=[2e3, 1.5e5])
    outlets = mb.predict_tubes(TUBE, "FC-72", flashing, "friedel").outlet
    assert list(outlets) == ["subcooled", "saturated"]


@pytest.mark.parametrize(
    ("drop", "options", "message"),
    [
        ("pressure_drop", {}, "column pressure_drop"),
        ("heat_flux", {}, "lacks heat_flux"),
        ("inlet_pressure", {}, "lacks outlet_pressure or inlet_pressure"),
        ([], {"mass_flux": 500}, "both an argument and a column"),
        ([], {"void": "homogeneous"}, "'void' is none"),
        ([], {"methods": "friedel", "void_fraction": "none"}, "void_fraction"),
        ([], {"methods": "friedl"}, "did you mean 'friedel'"),
        ([], {"methods": "cooper"}, "heat_transfer method"),
        ([], {"methods": [("tong",)]}, "a pair of methods"),
    ],
)
def test_bad_input_is_refused(runs, drop, options, message):
    with pytest.raises(ValueError, match=message):
        mb.assess_tubes(TUBE, "FC-72", runs.drop(columns=drop), **options)
