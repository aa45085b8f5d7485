"""Where its methods meet, the solver's answer does not jump: on the ground or without gravity."""

import math
import pickle

import numpy as np
import pandas as pd
import pytest

import microboil as mb
from microboil.critical_heat_flux import shah, shah_bridged

pytestmark = pytest.mark.filterwarnings("ignore::microboil.CrisisWarning")

G0, UP = 9.80665, math.pi / 2
BOEMIA = {"inlet_pressure": 3.09e5, "inlet_temperature": 359.15, "mass_flux": 1126}
R134A = {"outlet_pressure": 7e5, "inlet_temperature": 295, "mass_flux": 600, "heat_flux": 1e5}
PRESSURES = {"R134a": (4, 12), "FC-72": (1, 4), "R1233zd(E)": (1.5, 5), "R1234ze(E)": (4, 9)}
PRESSURES |= {"Ammonia": (5, 15), "CO2": (15, 50), "Water": (1.2, 30)}


def boemia(**changes):
    tube = mb.Tube(1.016e-3, 0.1, 0.06)
    return mb.solve_tube(tube, "FC-72", **BOEMIA | {"heat_flux": 1.2e5} | changes)


def r134a(inclination=UP, **changes):
    return mb.solve_tube(mb.Tube(2e-3, 0.2, inclination=inclination), "R134a", **R134A | changes)


def serious(profile):
    return {caution.code for caution in profile.cautions if caution.serious}


def random_tube(seed):
    """A tube, its fluid, and conditions with the recommended methods."""
    draw = np.random.RandomState(seed).uniform
    fluid = list(PRESSURES)[seed % len(PRESSURES)]
    pressure, diameter = 1e5 * draw(*PRESSURES[fluid]), 10 ** draw(-3.4, -2.2)
    slenderness, mass_flux = draw(20, 250), 10 ** draw(1.8, 3.3)
    sat, subcooling = mb.saturation(fluid, pressure=pressure), draw(1, 25)
    heat = sat.cp_l * subcooling * draw(0.5, 1) + sat.h_lv * draw(0, 0.5)
    tube = mb.Tube(diameter, slenderness * diameter, inclination=UP * (seed % 2))
    conditions = {"outlet_pressure": pressure, "inlet_temperature": sat.temperature - subcooling}
    conditions |= {"mass_flux": mass_flux, "heat_flux": heat * mass_flux / (4 * slenderness)}
    return tube, fluid, conditions | mb.recommend(fluid, diameter=diameter, pressure=pressure)


@pytest.fixture(scope="module")
def tubes():
    solved = []
    for tube, fluid, conditions in map(random_tube, range(84)):
        try:
            solved.append((mb.solve_tube(tube, fluid, **conditions), fluid, conditions))
        except mb.TubeError:
            continue
    assert len(solved) > 70
    return solved


def test_a_small_step_in_a_flux_moves_the_answer_little(tubes):
    for profile, fluid, conditions in tubes:
        for name in ("mass_flux", "heat_flux"):
            moved = mb.solve_tube(
                profile.tube, fluid, **conditions | {name: 1.01 * conditions[name]}
            )
            assert moved.chf_ratio == pytest.approx(profile.chf_ratio, rel=0.04)
            wet = ~(moved.table.post_crisis | profile.table.post_crisis)
            change = (moved.table.wall_temperature - profile.table.wall_temperature)[wet]
            assert fluid == "Water" or (change.abs() < 2).all()


def test_losing_gravity_is_no_gain(tubes):
    for profile, fluid, conditions in tubes:
        faint, none = (
            mb.solve_tube(profile.tube, fluid, gravity=g, **conditions) for g in (1e-9, 0)
        )
        assert none.methods == profile.methods
        assert none.chf_ratio <= 1.001 * profile.chf_ratio
        assert none.chf_ratio == pytest.approx(faint.chf_ratio, rel=1e-3)
        assert none.pressure_drop == pytest.approx(faint.pressure_drop, rel=5e-3)


def test_a_printout_is_short_and_holds_all_that_is_serious(tubes):
    assert np.median([len(str(profile).split()) for profile, *_ in tubes]) <= 70
    for profile, *_ in tubes:
        printed, flags = " ".join(str(profile).split()), [c.serious for c in profile.cautions]
        assert flags == sorted(flags, reverse=True) == [c in printed for c in profile.cautions]
        assert f"{flags.count(False)} lesser caution" in printed
        assert all(f'"{caution.code}"' in mb.Caution.__doc__ for caution in profile.cautions)


@pytest.mark.parametrize("name", sorted(set(mb.heat_transfer.METHODS) - {"coalescence"}))
def test_the_wall_has_no_step_at_saturation(name):
    table = boemia(heat_transfer=name).table
    first = (table.equilibrium_quality >= 0).idxmax()
    assert abs(table.wall_temperature.diff()[first]) < 0.5


def test_more_flow_does_not_heat_a_hotspot():
    slot = mb.Tube.rectangular(0.2e-3, 2e-3, 0.03, heated_sides=3)
    friction = dict.fromkeys(["subcooled_friction", "saturated_friction"], "muller_steinhagen_heck")
    conditions = {"outlet_pressure": 2.16e5, "inlet_temperature": 308.15, **friction}
    conditions["heat_flux"] = ([0, 0.0125, 0.0175, 0.03], [1e5, 2.86e5, 1e5])
    profiles = [
        mb.solve_tube(slot, "R1233zd(E)", mass_flux=G, heat_transfer="shah_2022", **conditions)
        for G in range(1100, 1500, 25)
    ]
    assert np.abs(np.diff([p.table.wall_temperature.max() for p in profiles])).max() < 0.7


@pytest.mark.parametrize("saturated", [300.0, 1500.0, 2e4])
@pytest.mark.parametrize("heat_flux", [2e3, 1e4, 5e4])
def test_the_joined_wall_runs_from_the_liquids_into_the_methods(saturated, heat_flux):
    sat, subcooling = mb.saturation("FC-72", pressure=1e5), np.linspace(80, 0, 8001)
    flow, bulk = mb.Flow(sat, 1e-3, 300, heat_flux), sat.temperature - subcooling
    wall = mb.subcooled.joined_wall_temperature(flow, bulk, saturated, liquid_htc=1000)
    assert wall[0] == pytest.approx(bulk[0] + heat_flux / 1000)
    assert wall[-1] == pytest.approx(sat.temperature + heat_flux / saturated)
    assert np.abs(np.diff(wall)).max() < 0.1
    assert saturated < 1000 or (wall <= bulk + heat_flux / 1000 + 1e-9).all()


def test_joined_to_liu_winterton_a_boiling_wall_is_theirs():
    flow = mb.Flow(mb.saturation("water", pressure=1e5), 0.01, 500, 1e6, inclination=UP)
    joined = mb.subcooled.joined_wall_temperature(flow, 360, mb.heat_transfer.liu_winterton(flow))
    assert joined == pytest.approx(mb.subcooled.wall_temperature(flow, 360), abs=1e-6)


@pytest.mark.parametrize("name", ["shah_2022", "liu_winterton", "gungor_winterton"])
def test_the_wall_does_not_jump_where_a_level_flow_stratifies(name):
    conditions = {"outlet_pressure": 7e5, "inlet_quality": 0.2, "heat_flux": 1e4, "cells": 4}
    walls = [
        mb.solve_tube(
            mb.Tube(8e-3, 0.2), "R134a", mass_flux=G, heat_transfer=name, **conditions
        ).table.wall_temperature.iloc[-1]
        for G in np.geomspace(62, 112, 60)
    ]
    assert np.abs(np.diff(walls)).max() < 0.1 * np.ptp(walls)


def test_more_flow_does_not_bring_the_crisis():
    tube = mb.Tube(2.483e-3, 0.524, 0.4876, inclination=UP)
    conditions = {"outlet_pressure": 129.63e3, "inlet_temperature": 319.92, "heat_flux": 67.7e3}
    slower, faster = (mb.solve_tube(tube, "FC-72", mass_flux=G, **conditions) for G in (949, 950))
    assert slower.chf_ratio == pytest.approx(0.99, abs=0.01)
    assert faster.chf_ratio == pytest.approx(slower.chf_ratio, rel=2e-3)


@pytest.mark.parametrize("seed", range(28))
def test_bridged_shah_is_continuous_and_never_the_higher(seed):
    tube, fluid, conditions = random_tube(seed)
    sat, inlet = mb.saturation(fluid, pressure=conditions["outlet_pressure"]), -0.01 * seed
    steps = 1.01 ** np.arange(600)
    by_flow = mb.Flow(sat, tube.diameter, 30 * steps, heated_length=tube.length)
    by_length = mb.Flow(sat, tube.diameter, 4000, heated_length=10 * tube.diameter * steps)
    for flow in (by_flow, by_length):
        bridged, plain = shah_bridged(flow, inlet), shah(flow, inlet)
        assert (bridged <= plain * (1 + 1e-9)).all()
        assert np.abs(np.diff(np.log(bridged))).max() < 0.03
        assert np.isclose(bridged, plain).mean() > 0.7


@pytest.mark.parametrize("gravity", [0, 0.0097, 0.0099, 0.098, 1.62, 18])
def test_fitted_groups_keep_the_earths_gravity(gravity):
    methods = {"heat_transfer": "li_wu", "saturated_friction": "friedel"}
    there, here = r134a(gravity=gravity, **methods), r134a(**methods)
    assert there.chf_ratio == pytest.approx(here.chf_ratio, rel=1e-3)
    assert there.table.htc.iloc[-1] == pytest.approx(here.table.htc.iloc[-1], rel=1e-3)
    assert there.friction == pytest.approx(here.friction, rel=5e-3)
    assert there.gravity == pytest.approx(here.gravity * gravity / G0, rel=0.1)
    assert there.flow.gravity == gravity
    assert "gravity" in serious(there)


def test_buoyancy_drives_the_drift_and_a_lighter_column_earns_no_margin():
    slow = {"mass_flux": 100, "heat_flux": 1e4}
    void = [r134a(gravity=g, **slow).table.void_fraction.iloc[-1] for g in (G0, 1.62, 0)]
    assert void == sorted(set(void))
    tall, inlet = (
        mb.Tube(4e-3, 1, inclination=UP),
        {"inlet_pressure": 1e5, "inlet_temperature": 305},
    )
    here, there = (mb.solve_tube(tall, "FC-72", gravity=g, **inlet, **slow) for g in (G0, 0))
    assert there.outlet_pressure > here.outlet_pressure + 5e3
    assert there.chf_ratio <= here.chf_ratio


def test_gravity_matters_in_a_slow_flow_alone():
    sat = mb.saturation("FC-72", pressure=1e5)
    # Laminar: the shear is 8 µ U / D, so drag rules from U = (ρl − ρv) g D² / (72 µ).
    least = sat.rho_l * (sat.rho_l - sat.rho_v) * G0 * 0.5e-3**2 / (72 * sat.mu_l)
    narrow = mb.Flow(sat, 0.5e-3, [0.99 * least, 1.01 * least], gravity=[[0], [G0], [2 * G0]])
    assert mb.regimes.gravity_matters(narrow).tolist() == [[True, False]] * 2 + [[True, True]]
    wide = mb.Flow(sat, 0.02, sat.rho_l * np.array([1.49, 1.51, np.nan]))
    assert mb.regimes.gravity_matters(wide).tolist() == [True, False, True]
    assert "gravity" not in serious(r134a(gravity=0, mass_flux=2500))


def test_a_fit_that_holds_gravity_is_out_of_range_far_from_the_earths():
    sat, gravity = mb.saturation("R134a", pressure=7e5), [0, 0.1, 1.62, 9.78, 18]
    flow = mb.Flow(sat, 2e-3, 300, 3e4, 0.3, heated_length=0.1, gravity=gravity)
    holding = [mb.heat_transfer.METHODS["li_wu"], mb.friction.METHODS["zhang_hibiki_mishima"]]
    for method in [*holding, mb.critical_heat_flux.METHODS["shah"]]:
        assert method.in_range(flow).tolist() == [False, False, False, True, False]
        assert method.range_status(flow)[1] == "outside"
        assert "gravity" in method.range_reasons(flow)[-1]
    assert mb.heat_transfer.METHODS["sun_mishima"].in_range(flow).all()


def test_ones_own_methods():
    def slip(flow):
        return mb.void_fraction.homogeneous(flow)

    def li_wu(flow):
        return 5000

    named = boemia(saturated_friction="friedel", void_fraction="homogeneous")
    own = boemia(
        saturated_friction=lambda flow: mb.friction.friedel(flow),
        subcooled_friction=mb.friction.chisholm,
        void_fraction=slip,
        heat_transfer=li_wu,
    )
    assert own.pressure_drop == named.pressure_drop
    assert own.table.query("region == 'saturated'").htc.dropna().to_numpy() == pytest.approx(5000)
    assert [
        own.methods[name] for name in ("subcooled_friction", "void_fraction", "heat_transfer")
    ] == [
        "chisholm",
        "slip",
        "own li_wu",
    ]
    assert str(pickle.loads(pickle.dumps(own))) == str(own)


def test_a_fit_is_a_method():
    points = pd.DataFrame({"heat_flux": np.linspace(5e4, 2e5, 10), "fluid": "FC-72"})
    points = points.assign(diameter=1e-3, mass_flux=1000, quality=0.1, pressure=3e5)
    flow = mb.Flow(mb.saturation("FC-72", pressure=3e5), 1e-3, 1000, points.heat_flux, 0.1)
    fit = mb.fit(
        points.assign(htc=1.2 * mb.heat_transfer.li_wu(flow)), "li_wu", "coefficient", dryout=1
    )
    fitted, plain = (boemia(heat_transfer=m, gravity=0).table.htc.dropna() for m in (fit, "li_wu"))
    assert fitted.iloc[-1] == pytest.approx(1.2 * plain.iloc[-1], rel=1e-3)
    with pytest.raises(ValueError, match="saturated_friction cannot be a fit of heat_transfer"):
        boemia(saturated_friction=fit)


@pytest.mark.parametrize(
    ("choice", "message"),
    [
        ({"heat_transfer": lambda flow: None}, "heat_transfer=<lambda> must return a number"),
        ({"heat_transfer": mb.friction.friedel}, "cannot be friedel"),
        ({"void_fraction": lambda flow: 80}, "at most 1, not 80"),
        ({"saturated_friction": lambda flow: -1}, "saturated_friction='<lambda>' has no value"),
        ({"heat_transfer": 5000}, "or a function of a Flow, not 5000"),
    ],
)
def test_a_bad_method_of_ones_own_is_named(choice, message):
    with pytest.raises(ValueError, match=message):
        boemia(**choice)


def test_a_doubt_is_serious_only_where_it_could_change_the_decision():
    steps = lambda flux: ([0, 0.1, 0.2], [flux, 0.9 * flux])  # noqa: E731
    choice = mb.recommend("R134a", diameter=2e-3, pressure=7e5)
    ample, tight, short = (r134a(0, heat_flux=steps(q), **choice) for q in (5e4, 1e5, 1.4e5))
    assert serious(ample) == set()
    assert "Nothing serious" in str(ample)
    assert {"uneven_heating", "not_upflow"} <= serious(tight) - {"margin"}
    assert 1 < short.chf_ratio < 1.35
    assert short.cautions[0].code == "margin"
    assert "outside_range" in serious(boemia()) - serious(boemia(heat_transfer="li_wu"))


def test_a_wall_that_would_melt_has_no_temperature():
    conditions = {"inlet_pressure": 9.1e5, "inlet_temperature": 301, "mass_flux": 5500}
    wall = mb.solve_tube(
        mb.Tube(3e-3, 0.1), "water", heat_flux=2e7, **conditions
    ).table.wall_temperature
    assert wall.max() == math.inf
    assert wall[np.isfinite(wall)].max() < 2000


@pytest.mark.parametrize("end", ["inlet_pressure", "outlet_pressure"])
def test_a_choked_flow_says_how_near_the_crisis_is(end):
    conditions = {end: 1.2e5, "inlet_temperature": 350, "mass_flux": 2500, "heat_flux": 1.3e6}
    with pytest.raises(mb.TubeError, match="chokes") as caught:
        mb.solve_tube(mb.Tube(2e-3, 0.2), "water", **conditions)
    error = pickle.loads(pickle.dumps(caught.value))
    assert f"the critical heat flux is {error.chf_ratio:.2f} times the actual one" in str(error)
