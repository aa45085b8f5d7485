"""A synthetic log, made with another method of friction than the reduction assumes."""

import warnings
from pathlib import Path

import ht
import numpy as np
import pandas as pd
import pint
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import microboil as mb
from microboil.reduction import reduce_log

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

TUBE = mb.Tube(1e-3, 0.3, 0.25)
POSITION = np.array([0.1, 0.17, 0.24])
WALLS = ["T1", "T2", "T3"]
HTC = 8000.0


def run(mass_flux, heat_flux, tube=TUBE, **inlet):
    """A row of readings for a coefficient of HTC, and the true pressures."""
    with warnings.catch_warnings(action="ignore", category=mb.CrisisWarning):
        options = {"mass_flux": mass_flux, "heat_flux": heat_flux, "saturated_friction": "friedel"}
        table = mb.solve_tube(tube, "R134a", inlet_pressure=6e5, **options, **inlet).table
    z = POSITION + tube.heated_span[0]
    power = heat_flux * np.pi * 1e-3 * 0.25
    outer = np.interp(z, table.z, table.bulk_temperature) + heat_flux / HTC
    outer += power * ht.R_cylinder(Di=1e-3, Do=2e-3, k=15, L=0.25)
    row = {"U": 2.0, "I": power / 2, "flow": mass_flux * np.pi / 4 * 1e-6, "p_in": 6e5}
    row |= {"p_out": table.pressure.iloc[-1], "T_in": inlet.get("inlet_temperature", np.nan)}
    return row | dict(zip(WALLS, outer, strict=True)), np.interp(z, table.z, table.pressure)


@pytest.fixture(scope="module")
def log():
    rows = [run(G, 60 * G, inlet_temperature=288.0)[0] for G in (400, 600, 800)]
    return pd.DataFrame(rows, index=["a", "b", "c"])


def reduce(log, tube=TUBE, **changes):
    readings = {"voltage": log.U, "current": log.I, "mass_flow": log.flow}
    readings |= {"inlet_pressure": log.p_in, "outlet_pressure": log.p_out}
    readings |= {"inlet_temperature": log.T_in, "outer_temperature": log[WALLS]}
    wall = {"heating": "coating", "outer_diameter": 2e-3, "conductivity": 15, "position": POSITION}
    return reduce_log("R134a", tube, **readings | wall | changes)


def test_the_coefficient_comes_back_and_a_straight_line_biases_it(log):
    points = reduce(log)
    assert list(points.run) == list("aaabbbccc") and list(points.thermocouple) == WALLS * 3
    assert points.htc.to_numpy() == pytest.approx(HTC, rel=0.012)
    assert (reduce(log, friction=None).htc / HTC - 1).abs().max() > 0.04
    assert mb.assess(points, {"true": lambda flow: HTC}, dryout=1).n.item() == 9


@settings(max_examples=8)
@given(st.floats(0.02, 0.3), st.sampled_from([-np.pi / 2, 0, np.pi / 2]))
def test_a_two_phase_inlet_at_any_inclination(quality, inclination):
    tube = mb.Tube(1e-3, 0.3, 0.25, inclination=inclination)
    row, pressure = run(400, 2e4, tube, inlet_quality=quality)
    points = reduce(pd.DataFrame([row]), tube, inlet_quality=quality)
    assert points.pressure.to_numpy() == pytest.approx(pressure, abs=0.05 * (6e5 - row["p_out"]))
    assert (points.quality > quality).all() and points.quality.is_monotonic_increasing


def test_uncertainties_against_finite_differences(log):
    given = {"outer_temperature": 0.1, "current": "1 %", "outlet_pressure": 1e3}
    moved = [
        log.assign(**log[WALLS] + 0.001),
        log.assign(I=log.I * 1.0001),
        log.assign(p_out=log.p_out + 10),
    ]
    plain = reduce(log, friction=None)
    parts = [100 * (reduce(each, friction=None).htc - plain.htc) for each in moved]
    expected = np.linalg.norm([*parts, plain.htc_uncertainty], axis=0)
    found = reduce(log, friction=None, uncertainty=given)
    assert found.htc_uncertainty.to_numpy() == pytest.approx(expected, rel=0.01)
    assert (found.heat_flux_uncertainty / found.heat_flux).to_numpy() == pytest.approx(0.01)


@pytest.mark.parametrize(
    ("column", "value", "lost", "reason"),
    [
        ("T_in", 294.77, 3, "above saturation"),  # R134a boils at 294.72 K under 6 bar
        ("T_in", np.nan, 3, "inlet_temperature has no value"),
        ("T2", np.nan, 1, "outer_temperature has no value"),
        ("T2", "OVER", 1, "outer_temperature has no value"),
        ("T2", 9.9e37, 1, "outer_temperature is outside"),
        ("T2", -725.85, 1, "outer_temperature is outside"),
        ("T2", 280.0, 1, "no hotter"),
        ("T2", 1643.15, 1, "too hot"),  # the end of a type K thermocouple's range
        ("flow", 9.999, 3, "mass flux outside"),
        ("flow", 0.0, 3, "mass_flow is not"),
        ("flow", 2e-5, 3, "quality is above 1"),
        ("I", 0.0, 3, "not heated"),
        ("p_in", -999e5, 3, "inlet_pressure is outside"),
        ("p_out", 7e5, 3, "pressure rises"),
        ("p_out", 1e5, 3, "factor of over 10"),
    ],
)
@pytest.mark.parametrize("uncertainty", [None, {"outer_temperature": 0.1, "mass_flow": "1%"}])
def test_a_bad_reading_costs_its_own_points(log, column, value, lost, reason, uncertainty):
    spoiled = log.astype({column: object if isinstance(value, str) else float})
    spoiled.loc["b", column] = value
    with pytest.warns(mb.MeasurementWarning, match=f"{lost} of 9 points:\n  run b.*{reason}"):
        points = reduce(spoiled, uncertainty=uncertainty)
    assert len(points) == 9 - lost and reason in points.attrs["rejected"]["b", "T2"]
    assert points.htc.to_numpy() == pytest.approx(HTC, rel=0.012)


def test_a_gap_in_a_nullable_column_costs_one_point(log):
    gappy = log.astype("Float64")
    gappy.loc["b", "T2"] = pd.NA
    with pytest.warns(mb.MeasurementWarning, match="1 of 9 points"):
        assert reduce(gappy).htc.to_numpy() == pytest.approx([HTC] * 8, rel=0.012)


def test_doubtful_runs_are_named(log):
    with pytest.warns(mb.MeasurementWarning, match=r"run c \(T3\): a wall is over 150 K"):
        assert len(reduce(log.assign(T3=log.T3 + [0, 0, 200]))) == 9
    with pytest.warns(mb.MeasurementWarning, match="run a: the inlet is too near saturation"):
        assert len(reduce(log.assign(T_in=[294.7, 288, 288]))) == 9
    with pytest.warns(mb.MeasurementWarning, match="runs a, b, c: the measured drop differs"):
        reduce(log.assign(p_out=log.p_in - 4 * (log.p_in - log.p_out)))


def test_quantities_and_arrays_give_the_same(log):
    Q = pint.UnitRegistry().Quantity
    walls, flow = Q(log[WALLS].to_numpy() - 273.15, "degC"), Q(1e3 * log.flow.to_numpy(), "g/s")
    found = reduce(log, outer_temperature=walls, mass_flow=flow, position=Q(1e3 * POSITION, "mm"))
    assert found.htc.to_numpy() == pytest.approx(reduce(log).htc.to_numpy())


def test_slips_of_units_are_named(log):
    with pytest.warns(UserWarning, match="outer_temperature.*°C"), pytest.raises(ValueError):
        reduce(log, outer_temperature=log[WALLS] - 273.15)
    with pytest.raises(UserWarning, match="mass_flow.*g/s"):
        reduce(log, mass_flow=1e3 * log.flow)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda log: {"mass_flow": log.flow[::-1]}, "different indexes"),
        (lambda log: {"outer_temperature": log[WALLS][::-1]}, "different indexes"),
        (lambda log: {"power": 10}, "either power"),
        (lambda log: {"outer_temperature": [log.T1, log.T2, log.T3]}, "list of Series"),
        (lambda log: {"position": [0.1, 0.2]}, "a column for each of the 2 positions"),
        (lambda log: {"position": [0.1, 0.2, 0.28]}, "start of heating"),
        (lambda log: {"mass_flow": [3e-4, 4e-4]}, "one for each of the 3 runs"),
        (lambda log: {"uncertainty": {"wall": 0.1}}, "uncertainty must name"),
        (lambda log: {"friction": "fridel"}, "did you mean 'friedel'"),
        (lambda log: {"tube": mb.Tube.rectangular(1e-3, 1e-3, 0.3)}, "round"),
    ],
)
def test_bad_input(log, change, message):
    with pytest.raises(ValueError, match=message):
        reduce(log, **change(log))


def stored_log(name):
    return pd.read_csv(Path(__file__).parent / "files" / "cases" / name)


def reduce_steel_tube(log):
    log = log.apply(pd.to_numeric, errors="coerce")
    readings = {"power": log.W, "mass_flow": log.flow / 1e3, "inlet_temperature": log.T_in + 273.15}
    readings |= {"inlet_pressure": 1e5 * log.p_in, "outlet_pressure": 1e5 * log.p_out}
    readings |= {"outer_temperature": log[["T1", "T2"]] + 273.15, "position": [0.12, 0.22]}
    wall = {"heating": "joule", "outer_diameter": 1.3e-3, "conductivity": 15}
    with pytest.warns(mb.MeasurementWarning) as said:
        points = reduce_log("R134a", TUBE, **readings, **wall, friction=None)
    sound = points[points.thermocouple == "T2"]
    assert sound.htc.to_numpy() == pytest.approx([6745] * len(sound), abs=1)
    return points, "\n".join(str(warning.message) for warning in said)


def test_an_open_thermocouple_gives_no_points():
    points, said = reduce_steel_tube(stored_log("floating_thermocouple.csv"))
    assert list(points.thermocouple) == ["T2"] * 5
    assert "runs 2 (T1), 4 (T1): most of this channel" in said


def test_a_word_in_a_log_costs_one_point():
    points, said = reduce_steel_tube(stored_log("text_in_log.csv"))
    assert list(points.thermocouple) == ["T1", "T2", "T2"] and "channel" not in said


@pytest.mark.parametrize(
    ("readings", "kept"),
    [
        ([88.4, 9.9e37, 57.1, 9.9e37, 9.9e37], [0]),  # it may have been sound until it failed
        ([9.9e37, 88.4, 57.1, 9.9e37, 41.0], [1, 2, 4]),
        (["BURNOUT", "+++++++", 57.1, "BURNOUT", "BURNOUT"], [2]),
        ([-60.0, 88.4, -12.0, 1372.0, 57.1], []),
    ],
)
def test_a_channel_that_often_fails_is_left_out_or_doubted(readings, kept):
    points, said = reduce_steel_tube(stored_log("floating_thermocouple.csv").assign(T1=readings))
    assert list(points.run[points.thermocouple == "T1"]) == kept and len(points) == 5 + len(kept)
    assert ("(T1): this channel of outer_temperature fails" if kept else "may be open") in said


def test_the_inlets_thermocouple_is_a_channel_too():
    log = stored_log("floating_thermocouple.csv")
    points, _ = reduce_steel_tube(log.assign(T1=25.6, T_in=[15, -9.9e37, 3, -9.9e37, -9.9e37]))
    assert list(points.run) == [0, 0]
