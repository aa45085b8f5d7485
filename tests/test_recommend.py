"""One first choice for every case, with its evidence."""

import pickle

import pytest

import microboil as mb

MSH, ZHM = "muller_steinhagen_heck", "zhang_hibiki_mishima"


@pytest.mark.parametrize(
    ("fluid", "millimetres", "bar", "boiling", "friction"),
    [
        ("FC-72", 1, 3, "li_wu", "lockhart_martinelli"),
        ("n-Perfluorohexane", 3, 1, "li_wu", "lockhart_martinelli"),
        ("FC-72", 4, 1.5, "shah_2022", MSH),
        ("R134a", 1, 7, "sun_mishima", MSH),
        ("R1233zd(E)", 0.35, 1.2, "sun_mishima", MSH),
        ("R410A", 2, 12, "sun_mishima", MSH),
        ("R134a", 8, 7, "shah_2022", MSH),
        ("R744", 2, 20, "shah_2022", MSH),
        ("R717", 1, 8, "shah_2022", MSH),
        ("water", 0.35, 1.17, "shah_2022", ZHM),
        ("water", 0.35, 20, "shah_2022", MSH),
        ("water", 2, 1.17, "shah_2022", MSH),
    ],
)
def test_the_rule(fluid, millimetres, bar, boiling, friction):
    choice = mb.recommend(fluid, diameter=millimetres * 1e-3, pressure=bar * 1e5)
    assert choice == {
        "heat_transfer": boiling,
        "subcooled_friction": "chisholm" if boiling == "li_wu" else friction,
        "saturated_friction": friction,
        "void_fraction": "rouhani_axelsson" if friction == ZHM else "drift_flux",
        "critical_heat_flux": "shah",
    }
    assert all(choice.cross_check[key] != choice[key] for key in choice)
    assert str(choice).count("likely error") == str(choice).count("Cross-check") == 4
    assert ("one series" in " ".join(str(choice).split())) == (friction == ZHM)
    assert str(pickle.loads(pickle.dumps(choice))) == str(choice)
    tube, conditions = mb.Tube(choice.diameter, 0.02), {"mass_flux": 200, "heat_flux": 2e4}
    for methods in (choice, choice.cross_check):
        ends = {"outlet_pressure": bar * 1e5, "inlet_quality": 0}
        profile = mb.solve_tube(tube, fluid, **ends | methods | conditions)
        assert methods.items() <= profile.methods.items()


def test_the_errors_are_the_published_ones():
    assert "Li-Wu, with a likely error of 13 %" in str(
        mb.recommend("FC-72", diameter=1e-3, pressure=3e5)
    )
    assert "error of 14 to" in str(mb.recommend("R134a", diameter=1e-3, pressure=7e5))


@pytest.mark.parametrize("diameter", [1e-3, 8e-3])
def test_the_ratio_needed_is_the_least_that_covers_the_burn_outs(diameter):
    counts = mb.datasets.load("crisis_counts").query("method == 'shah_bridged'")
    counts = counts[counts.diameter_max_mm <= (3 if diameter < 3e-3 else 16)]
    needed = mb.recommend("water", diameter=diameter, pressure=5e6).ratio_needed
    covered = [counts.n[counts.ratio <= needed - less].sum() / counts.n.sum() for less in (0.01, 0)]
    assert covered[0] < 0.95 <= covered[1]


def test_a_wide_tube_at_low_pressure_needs_the_ratio_of_its_like():
    if (points := mb.external.load("nrc-chf")) is None:
        pytest.skip("the measurement files are absent")
    points = points.query("pressure <= 10e5 and inlet_quality <= 0")
    sat = mb.saturation("water", pressure=points.pressure)
    flow = mb.Flow(sat, points.diameter, points.mass_flux, heated_length=points.heated_length)
    ratios = (
        mb.critical_heat_flux.shah_bridged(flow, points.inlet_quality) / points.critical_heat_flux
    )
    needed = mb.recommend("water", diameter=8e-3, pressure=2e5).ratio_needed
    assert (ratios <= needed - 0.05).mean() < 0.95 <= (ratios <= needed).mean()


def test_the_choice_for_a_heat_sink_meets_its_measurements():
    if (runs := mb.external.load("qu-mudawar-2003")) is None:
        pytest.skip("the measurement files are absent")
    for run in runs.drop(columns="base_heat_flux").iloc[::6].to_dict("records"):
        measured = run.pop("pressure_drop")
        choice = mb.recommend("water", diameter=run["tube"].diameter, pressure=1.17e5)
        assert mb.solve_tube(**run, **choice).pressure_drop == pytest.approx(measured, rel=0.15)


def test_a_fluid_with_no_critical_pressure_gets_methods_that_need_none():
    properties = {"rho_l": 1500, "rho_v": 20, "mu_l": 4e-4, "mu_v": 1e-5, "k_l": 0.06}
    properties |= {"cp_l": 1100, "h_lv": 9e4, "sigma": 0.008}
    fluid = mb.Fluid("Mine", vapour_pressure=([280, 380], [2e4, 5e5]), **properties)
    choice = mb.recommend(fluid, diameter=1e-3, pressure=2e5)
    assert choice["critical_heat_flux"] == "katto_ohno"
    assert "Design for a ratio of 1.85" in " ".join(str(choice).split())


@pytest.mark.parametrize(
    ("fluid", "diameter", "pressure", "message"),
    [
        ("R134", 1e-3, 7e5, "R134"),
        ("R134a", -1e-3, 7e5, "diameter"),
        ("R134a", [1e-3, 2e-3], 7e5, "diameter"),
        ("R134a", 1e-3, 7e6, "pressure"),
    ],
)
def test_an_impossible_case_is_refused(fluid, diameter, pressure, message):
    with pytest.raises(ValueError, match=message):
        mb.recommend(fluid, diameter=diameter, pressure=pressure)


@pytest.mark.parametrize(("name", "value"), [("diameter", 1.0), ("pressure", 500.0)])
def test_a_slip_of_units_is_doubted(name, value):
    with pytest.warns(mb.UnitWarning, match=name):
        mb.recommend("R134a", **{"diameter": 1e-3, "pressure": 7e5, name: value})
