"""solve_tube where a region is missing, where the flow fails, and on bad input."""

import math
import pickle

import numpy as np
import pytest

import microboil as mb

pytestmark = pytest.mark.filterwarnings(
    "ignore::microboil.CrisisWarning", "ignore::microboil.UnitWarning"
)

D = 1.016e-3
TUBE = mb.Tube(D, 0.1, 0.06)
BOEMIA = {"inlet_pressure": 3.09e5, "inlet_temperature": 359.15, "mass_flux": 1126}
HOMOGENEOUS = {"saturated_friction": "homogeneous", "void_fraction": "homogeneous"}


def boemia(heat_flux=1.2e5, tube=TUBE, fluid="FC-72", **changes):
    return mb.solve_tube(tube, fluid, heat_flux=heat_flux, **BOEMIA | changes)


def two_phase(quality, heat_flux=0.0, tube=TUBE, **changes):
    return boemia(heat_flux, tube, inlet_temperature=None, inlet_quality=quality, **changes)


@pytest.mark.parametrize("heat_flux", [0, lambda z: 0 * z, 5e3])
def test_no_boiling(heat_flux):
    profile = boemia(heat_flux)
    table = profile.table
    assert np.isnan([profile.z_onb, profile.z_osv, profile.z_saturation]).all()
    assert not profile.dryout
    assert math.isnan(profile.dryout_margin)
    assert (table.region == "liquid").all()
    assert (table[["quality", "void_fraction"]] == 0).all(axis=None)
    assert (table.wall_temperature > table.bulk_temperature).equals(table.heat_flux > 0)
    assert table.htc.notna().equals(table.heat_flux > 0)


def test_a_wall_given_as_smooth_has_a_temperature_everywhere():
    smooth = boemia(tube=mb.Tube(D, 0.1, 0.06, roughness=0)).table.wall_temperature
    assert smooth.tolist() == pytest.approx(boemia().table.wall_temperature.tolist())


@pytest.mark.parametrize("start", [0, 0.013, 0.04])
def test_boiling_from_the_first_heated_point(start):
    profile = boemia(1.6e5, mb.Tube(D, 0.1, 0.06, heated_start=start))
    table = profile.table
    assert profile.z_onb == start
    assert table.quality[table.z <= start].max() == pytest.approx(0, abs=1e-15)
    assert table.z[table.heat_flux > 0].agg(["min", "max"]).tolist() == pytest.approx(
        [start, start + 0.06]
    )
    assert table.z.iloc[[0, -1]].tolist() == [0, 0.1]
    assert np.isfinite(table.wall_temperature).all()


def test_the_heated_length_is_centred_by_default():
    assert TUBE.heated_span == pytest.approx((0.02, 0.08))
    assert mb.Tube(D, 0.3).heated_span == (0, 0.3)
    assert mb.Tube(D, 0.3, 0.2, heated_start=0.1).heated_span == (0.1, 0.3)


def test_the_heat_flux_function_is_asked_only_about_the_heated_length():
    def heat_flux(z):
        assert ((z >= 0.02) & (z <= 0.08)).all()
        return np.full_like(z, 1.2e5)

    assert boemia(heat_flux).pressure_drop == pytest.approx(boemia().pressure_drop, rel=1e-9)


@pytest.mark.parametrize("quality", [0, 0.2])
@pytest.mark.parametrize("method", ["chisholm", "kim_mudawar_subcooled"])
def test_two_phase_inlet(quality, method):
    profile = two_phase(quality, 5e4, subcooled_friction=method)
    assert profile.z_onb == profile.z_osv == profile.z_saturation == 0
    assert profile.table.quality[0] == pytest.approx(quality)
    assert profile.table.quality.equals(profile.table.equilibrium_quality)


def test_a_negative_inlet_quality_is_a_subcooled_liquid():
    quality = mb.liquid("FC-72", pressure=3.09e5, temperature=359.15).equilibrium_quality
    assert two_phase(quality, 1.2e5).pressure_drop == pytest.approx(boemia().pressure_drop)


def test_an_unheated_liquid_flashes_at_its_vapour_pressure():
    temperature = mb.saturation("FC-72", pressure=3.08e5).temperature
    profile = boemia(0, inlet_temperature=temperature)
    pressure = np.interp(profile.z_saturation, profile.table.z, profile.table.pressure)
    assert pressure == pytest.approx(3.08e5, abs=10)
    assert profile.z_onb == profile.z_saturation


def test_zero_gravity_makes_the_inclination_irrelevant():
    level, upright = (
        boemia(tube=mb.Tube(D, 0.1, 0.06, inclination=angle), gravity=0) for angle in (0, 1.5)
    )
    assert upright.gravity == 0
    assert upright.pressure_drop == level.pressure_drop
    assert level.methods["void_fraction"] == "drift_flux"
    assert np.isfinite(level.table.wall_temperature).all()


def test_a_missing_property_is_named():
    with pytest.raises(mb.TubeError, match="k_l of FC-72 has no value"):
        boemia(inlet_pressure=1.2e6)
    assert boemia(inlet_pressure=1.2e6, fluid=mb.Fluid("FC-72", k_l=0.05)).pressure_drop > 0


def test_downflow_gains_pressure_and_subcools_a_saturated_liquid():
    profile = two_phase(0, tube=mb.Tube(0.01, 1, inclination=-math.pi / 2), mass_flux=100)
    rho = mb.saturation("FC-72", pressure=3.09e5).rho_l
    assert profile.gravity == pytest.approx(-rho * 9.80665, rel=1e-3)
    assert profile.pressure_drop < 0
    assert (profile.table.region[1:] == "liquid").all()


def test_less_subcooled_vapour_costs_less_pressure():
    drops = [
        boemia(6e4, quality_profile=q).pressure_drop for q in ("equilibrium", "levy", "delhaye")
    ]
    assert drops[0] < min(drops[1:])


def test_dryout_is_flagged_where_the_quality_reaches_kim_and_mudawars():
    profile = two_phase(0.1, 5e4, mass_flux=200)
    table = profile.table
    pressure, x = (np.interp(profile.z_dryout, table.z, table[n]) for n in ("pressure", "quality"))
    sat = mb.saturation("FC-72", pressure=pressure)
    weber, capillary = (200 * n / (sat.rho_l * sat.sigma) for n in (200 * D, sat.mu_l))
    heating = (5e4 / (200 * sat.h_lv)) ** 0.15 * capillary**0.35 * (sat.rho_v / sat.rho_l) ** 0.06
    assert x == pytest.approx(1.4 * weber**0.03 * sat.reduced_pressure**0.08 - 15 * heating, 1e-4)
    assert profile.dryout
    assert profile.dryout_margin < 0
    assert table.dryout.equals(table.z >= profile.z_dryout)
    assert "dry-out" in repr(profile)


def test_no_dryout_leaves_a_positive_margin():
    profile = two_phase(0.1, 1e4, mass_flux=200)
    assert not profile.dryout
    assert profile.dryout_margin > 0


@pytest.mark.parametrize("heat_flux", [1e5, 1e7])
def test_the_error_says_where_the_liquid_runs_out(heat_flux):
    with pytest.raises(ValueError, match="the liquid runs out at z = 0.0") as caught:
        two_phase(0.2, heat_flux, mass_flux=100)
    latent = mb.saturation("FC-72", pressure=3.09e5).h_lv
    expected = 0.8 * latent * 100 * D / (4 * heat_flux)
    assert caught.value.position - 0.02 == pytest.approx(expected, rel=2e-3)
    assert pickle.loads(pickle.dumps(caught.value)).cause == "liquid runs out"


def test_the_error_says_where_friction_uses_up_the_pressure():
    fluid = mb.Fluid("water", rho_l=1000.0, rho_v=999.0, mu_l=1e-3, mu_v=1e-3)
    inlet = {"inlet_pressure": 1e6, "inlet_temperature": 274, "mass_flux": 1000}
    with pytest.raises(ValueError, match="the pressure collapses at z = ") as caught:
        mb.solve_tube(mb.Tube(2e-4, 2), fluid, **inlet)
    poiseuille = 32 * 1e-3 * 1.0 / 2e-4**2
    assert caught.value.position == pytest.approx(1e6 / poiseuille, abs=0.011)


def test_a_homogeneous_flow_chokes_where_its_momentum_balance_turns_back():
    """Integrated over pressure, the length has a maximum: that of the choked tube."""
    pressure = np.linspace(2e5, 4e4, 400)
    sat = mb.saturation("water", pressure=pressure)
    quality = (sat.enthalpy_l[0] + 0.1 * sat.h_lv[0] - sat.enthalpy_l) / sat.h_lv
    flow = mb.Flow(sat, 1e-3, 600, quality=quality)
    gradient = mb.friction.homogeneous(flow)
    to_friction = -np.diff(pressure + 600**2 / flow.rho_h)
    longest = np.cumsum(2 * to_friction / (gradient[1:] + gradient[:-1])).max()

    def solve(length):
        inlet = {"inlet_pressure": 2e5, "inlet_quality": 0.1, "mass_flux": 600}
        return mb.solve_tube(mb.Tube(1e-3, length), "water", **inlet, **HOMOGENEOUS)

    assert solve(0.98 * longest).pressure_drop > 5e4
    with pytest.raises(mb.TubeError, match="the pressure collapses") as caught:
        solve(1.5 * longest)
    assert caught.value.position == pytest.approx(longest, rel=0.02)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"diameter": -1}, "diameter must be above 0 m, not -1"),
        ({"diameter": [1e-3, 2e-3]}, "diameter must be a single number"),
        ({"length": math.nan}, "length must be a number, not nan"),
        ({"heated_length": 0.2}, "heated_length must be above 0 and at most 0.1 m, not 0.2"),
        ({"heated_start": 0.05}, "heated_start must be at least 0 and at most 0.04 m"),
        ({"roughness": 1}, "roughness must be at least 0 and below"),
        ({"inclination": 90}, "radians"),
    ],
)
def test_bad_tube(changes, message):
    with pytest.raises(ValueError, match=message):
        mb.Tube(**{"diameter": D, "length": 0.1, "heated_length": 0.06} | changes)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"tube": 0.1}, "tube must be a microboil.Tube"),
        ({"fluid": "custard"}, "unknown fluid 'custard'"),
        ({"inlet_pressure": 5e6}, "inlet_pressure must be above .* not 5e"),
        ({"inlet_temperature": 86}, "inlet_temperature must be at least .* K, not 86"),
        ({"inlet_temperature": 400}, "For a two-phase inlet, give inlet_quality"),
        ({"inlet_temperature": None}, "either inlet_temperature .* or inlet_quality"),
        ({"inlet_quality": 0.1}, "not both"),
        ({"inlet_temperature": None, "inlet_quality": 1}, "inlet_quality must be below 1"),
        ({"inlet_temperature": None, "inlet_quality": -9}, "inlet_quality must be above"),
        ({"mass_flux": 0}, "mass_flux must be above 0"),
        ({"mass_flux": [1, 2]}, "mass_flux must be a single number"),
        ({"heat_flux": -1}, "heat_flux must be at least 0"),
        ({"heat_flux": math.inf}, "heat_flux must be finite"),
        ({"heat_flux": lambda z: 0.05 - z}, r"heat_flux\(z\) must be at least 0"),
        ({"heat_flux": lambda z: z * math.nan}, "not nan at z = 0.02"),
        ({"heat_flux": lambda z: [1, 2]}, "one value for each z"),
        ({"gravity": -9.81}, "gravity must be at least 0"),
        ({"cells": 1}, "cells must be at least 2"),
        ({"cells": 20.5}, "cells must be a whole number"),
        ({"prandtl_power": "high"}, "prandtl_power must be a number"),
        ({"subcooled_friction": "x"}, "subcooled_friction must be one of .*owens_schrock"),
        ({"saturated_friction": "tong"}, "saturated_friction must be one of .* not 'tong'"),
        ({"heat_transfer": None}, "heat_transfer must be one of"),
        ({"void_fraction": "zivi"}, "void_fraction must be one of drift_flux"),
        ({"quality_profile": "tanh"}, "quality_profile must be one of delhaye"),
    ],
)
def test_bad_conditions(changes, message):
    with pytest.raises(ValueError, match=message):
        boemia(**changes)


@pytest.mark.parametrize("inlet_quality", [-0.125, 0.0])
def test_a_vanishing_heat_flux_is_far_from_the_crisis(inlet_quality):
    case = {"inlet_pressure": 1.5e5, "inlet_quality": inlet_quality, "mass_flux": 30}
    profile = mb.solve_tube(mb.Tube(8e-3, 0.08), "water", heat_flux=1e-317, **case)
    assert profile.chf_ratio > 1e100
