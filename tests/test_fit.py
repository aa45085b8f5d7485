"""Fits to synthetic points, made with known constants."""

import pickle

import numpy as np
import pandas as pd
import pytest

import microboil as mb

pytestmark = pytest.mark.filterwarnings("error::microboil.FitWarning")


def synthetic(method, scatter=0.0, size=60, **constants):
    rng = np.random.default_rng(0)
    conditions = {
        "diameter": rng.uniform(0.8e-3, 2e-3, size),
        "mass_flux": rng.uniform(150, 500, size),
        "heat_flux": rng.uniform(8e3, 6e4, size),
        "quality": rng.uniform(0.03, 0.35, size),
    }
    pressure = rng.uniform(3e5, 12e5, size)
    flow = mb.Flow(mb.saturation("R134a", pressure=pressure), **conditions)
    htc = method(flow, **constants) * np.exp(rng.normal(0, scatter, size))
    return pd.DataFrame({"fluid": "R134a", **conditions, "pressure": pressure, "htc": htc})


def power_law(flow, factor=10.0, exponent=0.5):
    return factor * flow.heat_flux**exponent


def level(flow, value=1000.0):
    return value


def test_kandlikars_fluid_factor_comes_back():
    points = synthetic(mb.heat_transfer.kandlikar, fluid_factor=1.63)
    fit = mb.fit(points, "kandlikar")
    assert fit.constants == pytest.approx({"fluid_factor": 1.63}, rel=1e-4)
    assert fit.errors.mape["start"] > 10 and fit.errors.mape["cross_validated"] < 0.01
    assert mb.assess(points, fit).mape["kandlikar_fitted"] < 0.01
    assert "cross_validated" in repr(fit)


def test_the_five_three_zone_constants_come_back():
    true = {
        "min_film": 1e-7,
        "film_factor": 0.6,
        "reference_flux": 9000,
        "pressure_exponent": -0.2,
        "frequency_exponent": 2.0,
    }
    fit = mb.fit(synthetic(mb.heat_transfer.three_zone, **true), "three_zone", folds=2)
    assert fit.constants == pytest.approx(true, rel=0.01)


def test_a_power_law_agrees_with_linear_regression():
    points = synthetic(power_law, 0.1, factor=5, exponent=0.7)
    line, covariance = np.polyfit(np.log(points.heat_flux), np.log(points.htc), 1, cov=True)
    fit = mb.fit(points, power_law)
    assert list(fit.table.fitted) == pytest.approx([np.exp(line[1]), line[0]], rel=1e-3)
    errors = 100 * np.sqrt(np.diag(covariance)) / [line[0], 1]
    assert list(fit.table.standard_error) == pytest.approx(errors[::-1], rel=1e-2)


def test_a_constant_may_change_its_sign():
    points = synthetic(power_law, factor=3e4, exponent=-0.2)
    fit = mb.fit(points, power_law, {"factor": 1e3, "exponent": 0.2})
    assert fit.constants == pytest.approx({"factor": 3e4, "exponent": -0.2}, rel=1e-3)


def test_cross_validation_holds_out_whole_runs():
    # Each run predicts the other, with errors of −300 % and +75 %.
    # The fit is the geometric mean.
    points = synthetic(level, size=8).assign(htc=[1e3, 4e3] * 4, run=["a", "b"] * 4)
    fit = mb.fit(points, level, hold_out="run")
    assert fit.constants["value"] == pytest.approx(2000, rel=1e-3)
    assert list(fit.errors.mape) == pytest.approx([37.5, 75, 187.5], rel=1e-3)
    assert list(fit.table.loc["value", ["fold_min", "fold_max"]]) == pytest.approx([1e3, 4e3], 1e-3)


def test_one_heat_flux_cannot_fix_its_exponent():
    points = synthetic(level, 0.05).assign(heat_flux=2e4)
    with pytest.warns(mb.FitWarning, match="cannot fix factor, exponent"):
        mb.fit(points, power_law)
    assert mb.fit(points, power_law, "factor").table.determined.all()


def test_only_the_loose_constant_is_named():
    with pytest.warns(mb.FitWarning, match="cannot fix idle:"):
        fit = mb.fit(synthetic(level, value=3e3), lambda flow, value=1e3, idle=2.0: value)
    assert fit.constants == pytest.approx({"value": 3e3, "idle": 2}, rel=1e-3)


def test_a_friction_fit_counts_what_it_left_out_and_stays_friction():
    points = synthetic(mb.friction.friedel, size=12)
    points["pressure_gradient"] = 1.3 * points.htc
    points.loc[0, "quality"], points.loc[1, "pressure_gradient"] = -0.1, np.nan
    fit = mb.fit(points, lambda flow, k=1.0: k * mb.friction.friedel(flow), kind="friction")
    assert fit.constants["k"] == pytest.approx(1.3, rel=1e-4)
    assert fit.left_out == {"undefined": 0, "subcooled": 1, "post_dryout": 0, "missing": 1}
    assert mb.assess(points, fit).mape.item() < 0.01


@pytest.mark.parametrize(
    ("method", "options", "message"),
    [
        ("chen", {}, "no constants to fit"),
        ("kandlikar", {"constants": "factor"}, r"\(fluid_factor\).*not 'factor'"),
        ("kandlikar", {"constants": 1.5}, "constants must be names"),
        ("kandlikar", {"folds": 1}, "folds must be"),
        ("kandlikar", {"hold_out": "fluid"}, "2 groups or more"),
        ("three_zone", {}, "needs 7 points or more"),
    ],
)
def test_bad_input(method, options, message):
    with pytest.raises(ValueError, match=message):
        mb.fit(synthetic(level, size=5), method, **options)


@pytest.mark.parametrize("constants", [["reference_htc"], {"reference_htc": 3000}])
def test_a_constant_whose_default_follows_the_fluid_is_refitted(constants):
    conditions = {"diameter": 8e-3, "mass_flux": 300, "quality": 0.2}
    heat_flux = np.linspace(3e4, 9e4, 20)
    flow = mb.Flow(mb.saturation("R134a", pressure=6e5), heat_flux=heat_flux, **conditions)
    htc = mb.heat_transfer.steiner_taborek(flow, reference_htc=4200)
    table = pd.DataFrame(conditions | {"heat_flux": heat_flux, "htc": htc})
    fitted = mb.fit(table.assign(fluid="R134a", pressure=6e5), "steiner_taborek", constants)
    assert fitted.constants["reference_htc"] == pytest.approx(4200, rel=1e-3)


def uniform(flow, value=1e3):
    return value + 0 * flow.quality


def test_a_fit_is_scored_on_its_own_points_as_if_it_had_not_seen_them():
    """Each of three runs is predicted by the geometric mean of the other two."""
    table = pd.DataFrame({"htc": [1e3, 4e3, 16e3], "run": list("abc"), "quality": 0.2})
    table = table.assign(fluid="R134a", diameter=1e-3, mass_flux=300, heat_flux=2e4, pressure=6e5)
    with pytest.warns(mb.FitWarning):
        fit = pickle.loads(pickle.dumps(mb.fit(table, uniform, hold_out="run")))
    mixed = pd.concat([table.iloc[[2, 0, 0]], table.tail(1).assign(run="new", htc=5e3)])
    errors = mb.assess(mixed, fit, by="run").mpe.droplevel("method")
    assert errors.to_dict() == pytest.approx({"a": -700, "c": 87.5, "new": 20}, rel=1e-3)
    assert mb.assess(table, fit).mape.item() == pytest.approx(fit.errors.mape.cross_validated)
    np.testing.assert_allclose(mb.predict(table, fit).uniform_fitted, 4e3, rtol=1e-3)
    drawn = mb.plots.parity(table, fit).axes[0].lines[-1].get_ydata()
    np.testing.assert_allclose(drawn, [8, 4, 2], rtol=1e-3)


@pytest.mark.filterwarnings("ignore::microboil.FitWarning")
@pytest.mark.parametrize("name", [name for name in mb.friction.METHODS if name != "homogeneous"])
def test_the_constants_of_a_friction_method_come_back(name):
    method, rng = mb.friction.METHODS[name], np.random.default_rng(0)
    true = {key: 1.2 * value for key, value in method.constants.items() if key != "perimeter_ratio"}
    state = {"diameter": rng.uniform(2e-4, 3e-3, 80), "mass_flux": rng.uniform(20, 900, 80)}
    state["quality"] = rng.uniform(0.01, 0.9, 80) ** 2
    gradient = method(mb.Flow(mb.saturation("R134a", pressure=6e5), **state), **true)
    table = pd.DataFrame(state).assign(fluid="R134a", pressure=6e5, pressure_gradient=gradient)
    assert mb.fit(table, name, folds=2).constants == pytest.approx(true, rel=0.01)
