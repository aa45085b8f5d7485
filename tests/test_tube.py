"""solve_tube against balances, closed forms and an independent march."""

import math

import fluids
import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from hypothesis import event, given
from hypothesis import strategies as st

import microboil as mb
from benchmarks.tube import one_pass_march

pytestmark = pytest.mark.filterwarnings(
    "ignore::microboil.CrisisWarning", "ignore::microboil.UnitWarning"
)

D = 1.016e-3
TUBE = mb.Tube(D, 0.1, 0.06)
BOEMIA = {"inlet_pressure": 3.09e5, "inlet_temperature": 359.15, "mass_flux": 1126}
HOMOGENEOUS = {"saturated_friction": "homogeneous", "void_fraction": "homogeneous"}
# Constant properties, and so small a specific heat that a fall in pressure makes no vapour.
RHO_L, RHO_V, MU, H_LV = 1000.0, 20.0, 1e-3, 2e5
IDEAL = {"rho_l": RHO_L, "rho_v": RHO_V, "mu_l": MU, "mu_v": MU, "h_lv": H_LV, "cp_l": 1e-3}


def boemia(heat_flux=1.2e5, tube=TUBE, **changes):
    return mb.solve_tube(tube, "FC-72", heat_flux=heat_flux, **BOEMIA | changes)


def hotspot(z):
    return np.where((z >= 0.04123) & (z < 0.04141), 9e5, 2e4)


@pytest.mark.parametrize(
    ("heat_flux", "integral"),
    [
        (1.2e5, 1.2e5 * 0.06),
        (5e4, 5e4 * 0.06),
        (lambda z: 1e5, 1e5 * 0.06),
        (lambda z: 2e5 * np.sin(np.pi * (z - 0.02) / 0.06), 2e5 * 0.12 / np.pi),
        (lambda z: 2e5 * math.exp(-(((z - 0.05) / 3e-4) ** 2)), 2e5 * 3e-4 * math.sqrt(math.pi)),
        (lambda z: 1.5e5 if z < 0.0333 else 0, 1.5e5 * 0.0133),
        (hotspot, 2e4 * 0.06 + 8.8e5 * 0.00018),
    ],
    ids=["saturated", "subcooled", "constant", "sine", "peak", "step", "hotspot"],
)
def test_energy_balance_closes(heat_flux, integral):
    profile = boemia(heat_flux)
    outlet, fluid = profile.table.iloc[-1], "n-Perfluorohexane"
    saturated = outlet.equilibrium_quality >= 0
    state = ("Q", outlet.equilibrium_quality) if saturated else ("T", outlet.bulk_temperature)
    rise = PropsSI("H", "P", outlet.pressure, *state, fluid)
    rise -= PropsSI("H", "P", 3.09e5, "T", 359.15, fluid)
    assert profile.heat_load == pytest.approx(math.pi * D * integral, rel=1e-5)
    assert rise * 1126 * D / 4 == pytest.approx(integral, rel=1e-4)


def test_a_hotspot_narrower_than_a_cell_is_resolved():
    profile = boemia(hotspot, cells=20)
    hottest = profile.table.loc[profile.table.wall_temperature.idxmax()]
    assert profile.z_onb == pytest.approx(0.04123, abs=1e-9)
    assert 0.04123 <= hottest.z <= 0.04141
    assert (np.diff(profile.table.z) > 0).all()


@pytest.mark.parametrize("inclination", [0, 0.5, -math.pi / 2])
def test_homogeneous_model_matches_its_closed_form(inclination):
    length, mass_flux, x_in, x_out = 0.3, 300, 0.1, 0.7
    profile = mb.solve_tube(
        mb.Tube(D, length, inclination=inclination),
        mb.Fluid("water", k_l=0.1, sigma=0.02, **IDEAL),
        inlet_pressure=1e6,
        inlet_quality=x_in,
        mass_flux=mass_flux,
        heat_flux=(x_out - x_in) * H_LV * mass_flux * D / (4 * length),
        **HOMOGENEOUS,
    )
    v_in, v_out = (x / RHO_V + (1 - x) / RHO_L for x in (x_in, x_out))
    friction = 64 * MU / (mass_flux * D) * length / D * mass_flux**2 * (v_in + v_out) / 4
    acceleration = mass_flux**2 * (v_out - v_in)
    gravity = 9.80665 * math.sin(inclination) * length * math.log(v_out / v_in) / (v_out - v_in)
    parts = [profile.friction, profile.acceleration, profile.gravity]
    assert parts == pytest.approx([friction, acceleration, gravity], rel=1e-4)
    assert profile.pressure_drop == pytest.approx(friction + acceleration + gravity, rel=1e-4)


@pytest.mark.parametrize(("mass_flux", "roughness"), [(500, 0), (6000, 0), (6000, 2e-5)])
@pytest.mark.parametrize("inclination", [0, math.pi / 2, -math.pi / 2])
def test_adiabatic_liquid_matches_darcy_weisbach(mass_flux, roughness, inclination):
    tube = mb.Tube(2e-3, 0.5, roughness=roughness, inclination=inclination)
    profile = mb.solve_tube(
        tube, "water", inlet_pressure=5e5, inlet_temperature=300, mass_flux=mass_flux
    )
    rho, mu = (PropsSI(name, "P", 5e5, "T", 300, "Water") for name in "DV")
    darcy = fluids.friction_factor(mass_flux * 2e-3 / mu, roughness / 2e-3)
    assert profile.friction == pytest.approx(darcy * 250 * mass_flux**2 / (2 * rho), rel=1e-4)
    assert profile.gravity == pytest.approx(rho * 9.80665 * 0.5 * math.sin(inclination), rel=1e-4)
    assert abs(profile.acceleration) < 1e-4 * profile.friction


def test_bulk_temperature_follows_local_pressure_and_enthalpy():
    inlet = {"inlet_pressure": 2e6, "inlet_temperature": 285, "mass_flux": 15000}
    table = mb.solve_tube(mb.Tube(1e-3, 0.4), "water", heat_flux=4e6, **inlet).table[::20]
    expected = PropsSI("T", "P", table.pressure.to_numpy(), "H", table.enthalpy.to_numpy(), "Water")
    assert table.pressure.iloc[-1] < 1.2e6
    assert table.bulk_temperature.to_numpy() == pytest.approx(expected, abs=2e-3)


@pytest.mark.parametrize("heat_flux", [1e4, 3e4, 5e4, 1.2e5])
def test_agrees_with_the_plain_loop_of_the_benchmark(heat_flux):
    expected = one_pass_march(heat_flux)
    assert boemia(heat_flux).pressure_drop == pytest.approx(expected, rel=5e-3)


@pytest.mark.parametrize("name", [*mb.friction.METHODS, *mb.subcooled_friction.METHODS])
@pytest.mark.parametrize("heat_flux", [4e4, 1.2e5, hotspot])
def test_doubling_the_grid_changes_the_pressure_drop_by_under_half_a_per_cent(name, heat_flux):
    methods = {"subcooled_friction": name}
    if name in mb.friction.METHODS:
        methods["saturated_friction"] = name
    coarse, fine = boemia(heat_flux, **methods), boemia(heat_flux, cells=400, **methods)
    assert len(fine.table) > 1.9 * len(coarse.table)
    assert coarse.pressure_drop == pytest.approx(fine.pressure_drop, rel=5e-3)


def test_boundaries_are_those_of_constant_pressure_in_a_wide_tube():
    tube = mb.Tube(0.02, 4, 3.5, heated_start=0.25)
    profile = mb.solve_tube(
        tube, "water", inlet_pressure=7e6, inlet_temperature=450, mass_flux=500, heat_flux=4e5
    )
    flow = mb.Flow(mb.saturation("water", pressure=7e6), 0.02, 500, 4e5)
    expected = mb.subcooled.boundaries(flow, 450)
    assert profile.z_onb - 0.25 == pytest.approx(expected.z_onb, rel=1e-3)
    assert profile.z_saturation - 0.25 == pytest.approx(expected.z_saturation, rel=1e-3)
    # The tube takes the liquid's properties at the onset, and not at saturation.
    assert profile.z_osv - 0.25 == pytest.approx(expected.z_osv, rel=0.03)
    regions = ["liquid", "partly developed", "fully developed", "saturated"]
    assert profile.table.region.unique().tolist() == regions


def test_a_subcooled_correlation_multiplies_the_liquid_drop_and_includes_acceleration():
    fluid = mb.Fluid("water", rho_l=900.0, mu_l=2e-4)
    tube = mb.Tube(0.01, 0.5)
    inlet = {"inlet_pressure": 5e6, "inlet_temperature": 480, "mass_flux": 1000}
    profile = mb.solve_tube(tube, fluid, heat_flux=1e6, subcooled_friction="owens_schrock", **inlet)
    gradient = fluids.friction_factor(1000 * 0.01 / 2e-4) * 1000**2 / (2 * 900 * 0.01)
    flow = mb.Flow(mb.saturation("water", pressure=5e6), 0.01, 1000, 1e6)
    boiling = 0.5 - profile.z_onb
    ratio = 0.97 + 0.028 * math.exp(6.13 * boiling / mb.subcooled.saturation_length(flow, 480))
    assert ratio > 1.2
    assert profile.friction == pytest.approx(gradient * (profile.z_onb + ratio * boiling), rel=5e-3)
    assert profile.acceleration == pytest.approx(0, abs=1e-3)


@pytest.mark.parametrize("name", mb.heat_transfer.METHODS)
def test_the_saturated_wall_follows_the_chosen_method(name):
    table = boemia(heat_transfer=name).table
    row = table[table.heat_flux > 0].iloc[-1]
    sat = mb.saturation("FC-72", pressure=row.pressure)
    flow = mb.Flow(sat, D, 1126, 1.2e5, row.equilibrium_quality, heated_length=0.06)
    expected = sat.temperature + 1.2e5 / mb.heat_transfer.METHODS[name](flow)
    assert row.wall_temperature == pytest.approx(expected, abs=0.01, nan_ok=True)


@given(
    fluid=st.sampled_from(["water", "R134a", "FC-72"]),
    pressure=st.floats(1.5e5, 7e5),
    diameter=st.floats(5e-4, 1e-2),
    slenderness=st.floats(10, 200),
    heated_share=st.floats(0.05, 1),
    mass_flux=st.floats(30, 1500),
    inlet_quality=st.floats(-0.15, 0.3),
    quality_rise=st.floats(0, 0.7),
    inclination=st.floats(-math.pi / 2, math.pi / 2),
    gravity=st.sampled_from([0, 0.1, 9.81, 18]),
    quality_profile=st.sampled_from(["delhaye", "levy", "equilibrium"]),
    void_fraction=st.sampled_from([None, "homogeneous", "rouhani_axelsson"]),
)
def test_any_valid_input_gives_a_physical_profile_or_says_where_it_fails(
    fluid, pressure, diameter, slenderness, heated_share, inclination, quality_rise, **keywords
):
    length = slenderness * diameter
    tube = mb.Tube(diameter, length, heated_share * length, inclination=inclination)
    heat = quality_rise * mb.saturation(fluid, pressure=pressure).h_lv * keywords["mass_flux"]
    keywords |= {"inlet_pressure": pressure, "heat_flux": heat / (4 * slenderness * heated_share)}
    try:
        profile = mb.solve_tube(tube, fluid, **keywords)
    except mb.TubeError as error:
        event(error.cause)
        assert error.cause != "undefined"
        assert 0 < error.position <= length
        return
    table = profile.table
    assert np.isfinite(
        table.drop(columns=["htc", "region", "wall_temperature"]).to_numpy(float)
    ).all()
    assert np.isfinite(table.wall_temperature[~table.post_crisis]).all()
    assert table.void_fraction.between(0, 1).all()
    assert table.quality.between(0, 1).all()
    assert (table.quality >= table.equilibrium_quality).all()
    assert (table.wall_temperature >= table.bulk_temperature).all()
    parts = profile.friction + profile.acceleration + profile.gravity
    assert pressure - table.pressure.iloc[-1] == pytest.approx(parts, abs=1e-6)
    assert profile.pressure_drop == pytest.approx(parts)
