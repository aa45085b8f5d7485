"""The boiling crisis in a solved tube, and the cautions that go with the result."""

import math
import pickle
from pathlib import Path

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from hypothesis import given
from hypothesis import strategies as st

import microboil as mb

pytestmark = pytest.mark.filterwarnings("ignore::microboil.CrisisWarning")

METHODS = mb.critical_heat_flux.METHODS
WATER = {"inlet_pressure": 9.1e5, "inlet_temperature": 301, "mass_flux": 5500}
R134A = {"outlet_pressure": 7e5, "inlet_temperature": 290, "mass_flux": 400}
BURNER = mb.Tube(3e-3, 0.1)


def r134a(heat_flux, tube=None, **changes):
    tube = tube or mb.Tube(2e-3, 0.2)
    return mb.solve_tube(tube, "R134a", heat_flux=heat_flux, **R134A | changes)


def says(profile, words):
    return any(words in caution for caution in profile.cautions)


@pytest.mark.parametrize("name", METHODS)
@pytest.mark.parametrize("length", [4e-3, 0.012, 0.1, 0.4])
@pytest.mark.parametrize("mass_flux", [150, 5500])
def test_even_heating_gives_the_plain_method(name, length, mass_flux):
    tube, flux = mb.Tube(3e-3, length + 0.1, length), 300 * mass_flux
    conditions = WATER | {"mass_flux": mass_flux, "critical_heat_flux": name}
    profile = mb.solve_tube(tube, "water", heat_flux=flux, **conditions)
    end = profile.table[profile.table.heat_flux > 0].iloc[-1]
    sat = mb.saturation("water", pressure=end.pressure)
    inlet = (PropsSI("H", "P", 9.1e5, "T", 301, "Water") - sat.enthalpy_l) / sat.h_lv
    method = mb.critical_heat_flux.shah_bridged if name == "shah" else METHODS[name]
    critical = method(mb.Flow(sat, 3e-3, mass_flux, heated_length=length), inlet)
    all_vapour = (1 - inlet) * sat.h_lv * mass_flux * 3e-3 / (4 * length)
    assert profile.chf_ratio == pytest.approx(min(critical, all_vapour) / flux, rel=1e-3)


@pytest.mark.parametrize("name", ["shah", "katto_ohno"])
def test_the_ratio_never_promises_more_heat_than_the_liquid_can_take(name):
    conditions = {"inlet_temperature": None, "inlet_quality": 0, "mass_flux": 50}
    profile = r134a(500, mb.Tube(1e-3, 4), critical_heat_flux=name, **conditions)
    inlet = PropsSI("H", "P", profile.inlet_pressure, "Q", 0, "R134a")
    room = 50 * math.pi / 4 * 1e-3**2 * (PropsSI("H", "P", 7e5, "Q", 1, "R134a") - inlet)
    assert profile.chf_ratio * 500 * math.pi * 1e-3 * 4 <= 1.001 * room


def test_a_heater_shorter_than_any_measured_gets_no_credit_for_it():
    shortest, *shorter = (
        r134a(1e6, mb.Tube(2e-3, 0.01, length), mass_flux=100).chf_ratio
        for length in (2.6e-3, 1e-3, 1e-4)
    )
    assert shorter == pytest.approx([shortest] * 2, rel=1e-3)


@pytest.mark.parametrize(
    ("tube", "fluid", "conditions", "flux"),
    [
        (BURNER, "water", WATER, 16e6),
        (mb.Tube(2e-3, 0.01), "FC-72", {**WATER, "inlet_pressure": 3e5, "mass_flux": 1000}, 2e6),
        (mb.Tube(2e-3, 0.2), "R134a", R134A, 1.7e5),
    ],
)
def test_a_crisis_cannot_look_safe(tube, fluid, conditions, flux):
    with pytest.warns(mb.CrisisWarning, match="Boiling crisis at z = ") as said:
        profile = mb.solve_tube(tube, fluid, heat_flux=flux, **conditions)
    assert [warning.filename for warning in said] == [__file__]
    table = profile.table
    assert profile.chf_ratio <= 1
    assert profile.dryout
    assert profile.dryout_margin <= 0
    assert profile.z_dryout <= profile.z_crisis
    assert table.post_crisis.equals(table.z >= profile.z_crisis)
    assert table.wall_temperature.max() > table.saturation_temperature.max() + 100
    assert "Boiling crisis" in repr(profile)


def test_the_dry_wall_is_dougall_and_rohsenows():
    end = r134a(1.7e5).table.iloc[-1]
    mu, k, prandtl, rho_v = (
        PropsSI(n, "P", 7e5, "Q", 1, "R134a") for n in ("V", "L", "Prandtl", "D")
    )
    x, ratio = end.quality, rho_v / PropsSI("D", "P", 7e5, "Q", 0, "R134a")
    htc = 0.023 * (400 * 2e-3 / mu * (x + ratio * (1 - x))) ** 0.8 * prandtl**0.4 * k / 2e-3
    assert end.wall_temperature - end.saturation_temperature == pytest.approx(1.7e5 / htc, rel=0.02)


def test_a_subcooled_flow_has_a_ratio_and_no_margin_in_quality():
    profile = mb.solve_tube(BURNER, "water", heat_flux=8e6, **WATER)
    assert profile.chf_ratio > 1.5
    assert math.isnan(profile.dryout_margin)
    assert not profile.dryout
    assert not profile.table.post_crisis.any()
    assert mb.solve_tube(BURNER, "water", **WATER).chf_ratio == math.inf


@pytest.mark.parametrize("name", ["shah", "katto_ohno"])
@pytest.mark.parametrize("faint", [0, 1e-3])
def test_a_faint_lead_in_and_tail_do_not_dilute_a_heated_length(name, faint):
    alone = r134a(2e5, mb.Tube(2e-3, 1, 0.03, heated_start=0.9), critical_heat_flux=name)
    table = ([0, 0.9, 0.93, 1], [faint, 2e5, faint])
    within = r134a(table, mb.Tube(2e-3, 1), critical_heat_flux=name)
    assert within.chf_ratio == pytest.approx(alone.chf_ratio, rel=0.01)


@given(
    fluxes=st.lists(st.floats(1e3, 6e4), min_size=2, max_size=6),
    name=st.sampled_from(["shah", "katto_ohno", "wojtan"]),
)
def test_uneven_heating_lies_between_its_mean_and_its_peak_applied_evenly(fluxes, name):
    uneven, peak, mean = (
        r134a(flux, critical_heat_flux=name).chf_ratio
        for flux in ((np.linspace(0, 0.2, len(fluxes) + 1), fluxes), max(fluxes), np.mean(fluxes))
    )
    assert 0.98 * peak <= uneven <= 1.02 * mean


def test_a_trace_of_unevenness_or_of_inlet_vapour_changes_nothing():
    even = r134a(5e4).chf_ratio
    for fluxes in ([5e4, 5.001e4], [5.001e4, 5e4]):
        assert r134a(([0, 0.1, 0.2], fluxes)).chf_ratio == pytest.approx(even, rel=1e-3)
    below, above = (
        r134a(5e4, inlet_temperature=None, inlet_quality=x).chf_ratio for x in (-1e-4, 1e-4)
    )
    assert below == pytest.approx(above, rel=1e-3)


@pytest.mark.parametrize("width", [1e-4, 2e-3])
def test_a_short_intense_hotspot_is_a_crisis_where_it_lies(width):
    profile = r134a(([0, 0.1, 0.1 + width, 0.2], [2e4, 3e6, 2e4]))
    assert profile.z_crisis == pytest.approx(0.1, abs=width)
    assert says(profile, "uneven heating")
    peak = r134a(lambda z: 2e4 + 3e6 * np.exp(-(((z - 0.1005) / width) ** 2)))
    assert peak.table.heat_flux.max() > 2.8e6
    assert peak.chf_ratio < 1


def test_a_two_phase_inlet_is_the_rest_of_a_longer_tube():
    whole = r134a(5e4, inlet_temperature=None, inlet_quality=0)
    middle = np.interp(0.1, whole.table.z, whole.table.equilibrium_quality)
    half = r134a(5e4, mb.Tube(2e-3, 0.1), inlet_temperature=None, inlet_quality=middle)
    assert half.chf_ratio == pytest.approx(whole.chf_ratio, rel=1e-3)
    assert says(half, "two-phase inlet")
    assert not says(whole, "two-phase inlet")


def test_a_named_method_without_a_value_is_refused():
    fluid = mb.Fluid("R134a", mu_v=lambda temperature: math.nan * temperature)
    with pytest.raises(mb.TubeError, match="critical_heat_flux='shah' has no value"):
        mb.solve_tube(BURNER, fluid, heat_flux=1e3, critical_heat_flux="shah", **R134A)
    with pytest.raises(ValueError, match="critical_heat_flux must be one of shah"):
        r134a(5e4, critical_heat_flux="zuber")


def test_a_fluid_with_few_properties_is_still_judged():
    properties = {"rho_l": 1500, "rho_v": 20, "mu_l": 4e-4, "mu_v": 1e-5, "k_l": 0.06}
    properties |= {"cp_l": 1100, "h_lv": 9e4, "sigma": 0.008}
    fluid = mb.Fluid("Mine", vapour_pressure=([280, 380], [2e4, 5e5]), **properties)
    conditions = {"inlet_pressure": 2e5, "inlet_temperature": 300, "mass_flux": 500}
    profile = mb.solve_tube(BURNER, fluid, heat_flux=1e3, **conditions)
    assert profile.methods["critical_heat_flux"] == "katto_ohno"
    assert 1 < profile.chf_ratio < math.inf
    assert "CHF ratio" in repr(profile)
    fluid = mb.Fluid("R134a", k_v=lambda temperature: math.nan * temperature)
    burnt = mb.solve_tube(mb.Tube(2e-3, 0.2), fluid, heat_flux=1.7e5, **R134A)
    assert burnt.table.wall_temperature.max() == math.inf
    assert says(burnt, "given as infinite")


def test_a_tube_that_runs_dry_names_the_crisis_before_it():
    with pytest.raises(mb.TubeError, match="liquid runs out.*boiling crisis comes first") as caught:
        r134a(4e5)
    assert 0 < pickle.loads(pickle.dumps(caught.value)).z_crisis < caught.value.position


def test_cautions_name_ranges_and_disagreement():
    tube, pressure = mb.Tube(2e-3, 2), mb.saturation("CO2", temperature=243.15).pressure
    fluxes = {"mass_flux": 1.5e-3 / tube.area, "heat_flux": 200 / tube.heated_area}
    profile = mb.solve_tube(tube, "CO2", outlet_pressure=pressure, inlet_quality=0.05, **fluxes)
    stored = pickle.loads(pickle.dumps(profile))
    assert says(
        profile, "Liu-Winterton for heat transfer is outside its data: the diameter is 2 mm"
    )
    assert says(profile, "No range of data is reported for Lockhart-Martinelli")
    assert says(profile, "friction methods disagree")
    assert not says(profile, "scatter")
    assert all(caution.endswith(".") for caution in profile.cautions)
    assert stored.cautions == profile.cautions
    assert [(c.code, c.serious) for c in stored.cautions] == [
        (c.code, c.serious) for c in profile.cautions
    ]


def test_cautions_name_the_scatter_the_fluid_and_the_shape():
    assert says(mb.solve_tube(BURNER, "water", heat_flux=14e6, **WATER), "inside the scatter")
    assert says(r134a(5e4, critical_heat_flux="bowring"), "the fluid is R134a")
    assert says(r134a(5e4, mb.Tube.rectangular(1e-3, 2e-3, 0.1)), "only round tubes: Shah")
    assert says(r134a(5e4, mb.Tube.from_section(2e-6, 7e-3, 0.1)), "of a round tube")
    assert not says(r134a(5e4), "round")
    assert mb.solve_tube(BURNER, "water", **WATER).cautions == []
    blend = mb.solve_tube(
        BURNER, "R448A", inlet_pressure=6e5, inlet_quality=0.1, mass_flux=300, heat_flux=2e4
    )
    assert says(blend, "glide")
    assert says(blend, "estimates")


def test_a_narrow_tube_is_held_to_the_scatter_of_narrow_tubes():
    for diameter, inside in [(2e-3, True), (6e-3, False)]:
        tube, method = mb.Tube(diameter, 100 * diameter), {"critical_heat_flux": "katto_ohno"}
        flux = 5e4 * r134a(5e4, tube, **method).chf_ratio / 1.7
        assert says(r134a(flux, tube, **method), "inside the scatter") == inside


def test_a_crisis_by_another_method_in_its_range_is_not_hidden():
    hopeful, default = r134a(1.4e5, critical_heat_flux="katto_ohno"), r134a(1.4e5)
    assert default.chf_ratio < 1 < hopeful.chf_ratio
    assert says(hopeful, f"{default.chf_ratio:.2f} by Shah")
    assert not says(r134a(5e4), "another method")


def test_cautions_on_slope_come_only_where_they_bear():
    def wide(mass_flux, inclination):
        return r134a(2e4, mb.Tube(8e-3, 0.5, inclination=inclination), mass_flux=mass_flux)

    assert says(wide(80, 0), "Fr_lo")
    assert not says(wide(80, math.pi / 2), "Fr_lo")
    assert not says(wide(400, 0), "Fr_lo")
    assert says(wide(80, -math.pi / 2), "downflow")
    assert not says(wide(80, 0), "downflow")


@pytest.mark.parametrize("form", [list, np.array])
@pytest.mark.parametrize("count", [1, 2, 3, 5])
def test_a_table_of_heat_flux_may_come_in_rows(form, count):
    modules = [(0.04 * i, 0.04 * i + 0.02, 1e4 * (i + 1)) for i in range(count)]
    expected = math.pi * 2e-3 * 0.02 * sum(flux for *_, flux in modules)
    assert r134a(form(modules)).heat_load == pytest.approx(expected)
    ramp = [(z, 1e5 * z) for z in np.linspace(0, 0.2, count + 1)]
    assert r134a(form(ramp)).heat_load == pytest.approx(math.pi * 2e-3 * 0.2 * 1e4)


def test_a_profile_stored_without_a_ratio_says_so():
    stored = pickle.loads((Path(__file__).parent / "files/results_0.1.pickle").read_bytes())
    assert math.isnan(stored["profile"].chf_ratio)
    assert says(stored["profile"], "without a check of the boiling crisis")


@pytest.fixture(scope="module")
def burn_outs():
    if (points := mb.external.load("nrc-chf")) is None:
        pytest.skip("the measurement files are absent")
    return points


def ratios(points, factor, end):
    """The ratio of each tube that solves, at so many times its measured burn-out."""
    found = []
    for point in points.itertuples():
        tube = mb.Tube(point.diameter, point.heated_length, inclination=math.pi / 2)
        conditions = {end: point.pressure, "inlet_quality": point.inlet_quality}
        conditions |= {"mass_flux": point.mass_flux, "heat_flux": factor * point.critical_heat_flux}
        try:
            found.append(mb.solve_tube(tube, "water", cells=20, **conditions).chf_ratio)
        except mb.TubeError as error:
            assert error.cause != "undefined"
    return np.array(found)


@pytest.mark.parametrize("end", ["inlet_pressure", "outlet_pressure"])
def test_measured_burn_outs_in_small_tubes_are_found(burn_outs, end):
    small = burn_outs.query("diameter <= 4e-3 and inlet_quality < 0")
    assert len(small) == 738
    above, below = ratios(small, 1.5, end), ratios(small, 0.6, end)
    assert above.size > 350
    assert below.size > 680
    assert np.mean(above <= 1) >= 0.95
    assert np.mean(below <= 1) <= 0.02


def test_measured_burn_outs_with_a_two_phase_inlet_are_found(burn_outs):
    above = ratios(burn_outs.query("inlet_quality > 0"), 1.5, "outlet_pressure")
    assert above.size > 200
    assert np.mean(above <= 1) >= 0.95


def test_a_wall_that_the_method_cannot_give_is_a_serious_caution():
    profile = r134a(5e4, heat_transfer=lambda flow: np.where(flow.quality < 0.2, 5e3, np.nan))
    unknown = profile.table.query("heat_flux > 0 and equilibrium_quality >= 0.2")
    (caution,) = (c for c in profile.cautions if c.code == "no_wall")
    assert caution.serious
    assert f"no value at {len(unknown)} of {len(profile.table)} nodes" in caution


def test_a_subcooled_ratio_says_that_its_range_is_not_checked():
    assert says(r134a(5e4, subcooled_friction="tong"), "subcooled_friction='tong' was fitted")
    assert not says(r134a(5e4), "subcooled_friction=")
