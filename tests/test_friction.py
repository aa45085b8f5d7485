import math

import fluids
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import microboil as mb
from microboil import friction, subcooled_friction

RHO_L, MU_L, MU_V, SIGMA = 1200.0, 2e-4, 1.2e-5, 0.008


def make_flow(diameter, mass_flux, quality, rho_v=30.0, **conditions):
    properties = {"rho_l": RHO_L, "rho_v": rho_v, "mu_l": MU_L, "mu_v": MU_V, "sigma": SIGMA}
    sat = mb.saturation("R134a", pressure=6e5, h_lv=1.8e5, **properties)
    return mb.Flow(sat, diameter, mass_flux, quality=quality, **conditions)


def by_fluids(name, flow):
    D, x = float(flow.diameter), float(flow.quality)
    return fluids.two_phase_dP(
        m=float(flow.mass_flux) * math.pi * D**2 / 4,
        x=x,
        rhol=RHO_L,
        rhog=float(flow.sat.rho_v),
        mul=MU_L,
        mug=MU_V,
        sigma=SIGMA,
        D=D,
        roughness=float(flow.roughness or 0),
        Method=name,
    )


def darcy_weisbach(flow, rho, mu, share=1.0):
    G, D = float(flow.mass_flux) * share, float(flow.diameter)
    return fluids.friction_factor(G * D / mu) * G**2 / (2 * rho * D)


# fluids has no transition, so these keep every Reynolds number outside 2000 to 4000.
OUTSIDE_TRANSITION = [(5e-3, 800, 0.3), (0.5e-3, 40, 0.2), (1e-3, 300, 0.5), (5e-3, 400, 0.005)]


@pytest.mark.parametrize("conditions", OUTSIDE_TRANSITION)
@pytest.mark.parametrize("roughness", [None, 2e-6])
@pytest.mark.parametrize(
    ("name", "theirs", "tolerance"),
    [
        ("chisholm", "Chisholm", 1e-9),
        ("muller_steinhagen_heck", "Muller_Steinhagen_Heck", 1e-9),
        ("mishima_hibiki", "Mishima_Hibiki", 1e-9),
        ("kim_mudawar", "Kim_Mudawar", 1e-9),
        ("zhang_hibiki_mishima", "Zhang_Hibiki_Mishima flow boiling", 1e-9),
        ("hwang_kim", "Hwang_Kim", 1e-9),
        ("tran", "Tran", 1e-9),
        ("xu_fang", "Xu_Fang", 1e-9),
        ("friedel", "Friedel", 5e-3),  # fluids has the Froude power 0.0454, for 0.045.
    ],
)
def test_methods_match_fluids(name, theirs, tolerance, roughness, conditions):
    flow = make_flow(*conditions, roughness=roughness)
    assert friction.METHODS[name](flow) == approx(by_fluids(theirs, flow), rel=tolerance)


@pytest.mark.parametrize("conditions", OUTSIDE_TRANSITION)
def test_lockhart_martinelli_matches_fluids(conditions, monkeypatch):
    flow = make_flow(*conditions)
    expected = by_fluids("Lockhart_Martinelli", flow)
    assert friction.lockhart_martinelli(flow) == approx(expected, rel=0.07)

    def their_factor(Re, _):
        return np.where(Re < 2000, 64 / Re, 0.184 * Re**-0.2)

    monkeypatch.setattr(friction, "_darcy", their_factor)
    assert friction.lockhart_martinelli(flow) == approx(expected, rel=1e-9)


@pytest.mark.parametrize("rho_v", [30, 3, 0.3])
@pytest.mark.parametrize("mass_flux", [300, 550, 1000, 2500])
def test_every_cell_of_chisholms_table_matches_fluids(mass_flux, rho_v):
    flow = make_flow(5e-3, mass_flux, 0.2, rho_v)
    assert friction.chisholm(flow) == approx(by_fluids("Chisholm", flow), rel=1e-9)


def test_homogeneous_matches_the_mixture_properties_of_fluids():
    flow = make_flow(2e-3, 500, 0.3)
    void = fluids.homogeneous(0.3, RHO_L, 30)
    density = fluids.two_phase_voidage.density_two_phase(void, RHO_L, 30)
    viscosity = fluids.two_phase_voidage.McAdams(0.3, MU_L, MU_V)
    assert friction.homogeneous(flow) == approx(darcy_weisbach(flow, density, viscosity))


def test_lockhart_martinelli_constant_is_the_mean_of_four_in_mid_transition():
    # Re_l = 600 × 0.001 / 2e-4 and Re_v = 36 × 0.001 / 1.2e-5 are both 3000.
    darcy = mb.single_phase.darcy_factor(3000)
    liquid, vapour = darcy * 600**2 / (2e-3 * RHO_L), darcy * 36**2 / (2e-3 * 30)
    expected = liquid + (5 + 10 + 12 + 20) / 4 * math.sqrt(liquid * vapour) + vapour
    assert friction.lockhart_martinelli(make_flow(1e-3, 636, 36 / 636)) == approx(expected)


@pytest.mark.parametrize("name", friction.METHODS)
def test_one_phase_gives_darcy_weisbach(name):
    flow = make_flow(2e-3, 600, [0, 1])
    liquid = 0 if name == "chawla" else darcy_weisbach(flow, RHO_L, MU_L)
    tolerance = 0.03 if name == "kim_mudawar" else 1e-9  # Its power laws against Colebrook.
    expected = [liquid, darcy_weisbach(flow, 30, MU_V)]
    expected = np.multiply(expected, {"tran": [1, 4.3], "xu_fang": [np.nan, 1]}.get(name, 1))
    assert friction.METHODS[name](flow) == approx(expected, rel=tolerance, nan_ok=True)


@pytest.mark.parametrize("name", sorted(set(friction.METHODS) - {"chawla", "xu_fang"}))
def test_laminar_liquid_in_a_square_channel_follows_its_poiseuille_number(name):
    flow = make_flow(1e-3, 100, 0, poiseuille=56.91)
    assert friction.METHODS[name](flow) == approx(56.91 * MU_L * 100 / (2 * RHO_L * 1e-6))
    fast = flow.replace(mass_flux=2000)
    assert friction.METHODS[name](fast) == friction.METHODS[name](fast.replace(poiseuille=64))


@pytest.mark.parametrize("name", friction.METHODS)
def test_only_methods_with_a_froude_or_confinement_number_need_gravity(name):
    weightless, earth = friction.METHODS[name](make_flow(1e-3, 500, 0.3, gravity=[0, 9.81]))
    heavy = ("friedel", "chawla", "zhang_hibiki_mishima", "hwang_kim", "tran", "xu_fang")
    assert np.isnan(weightless) if name in heavy else weightless == earth


@pytest.mark.filterwarnings("ignore::microboil.UnitWarning")
@given(
    diameter=st.floats(1e-4, 0.02),
    mass_flux=st.floats(10, 5000),
    quality=st.floats(1e-6, 1),
    heat_flux=st.floats(0, 1e6),
)
def test_every_gradient_is_positive(diameter, mass_flux, quality, heat_flux):
    flow = make_flow(diameter, mass_flux, quality, heat_flux=heat_flux)
    assert all(method(flow) > 0 for method in friction.METHODS.values())


def test_roughness_cannot_fill_the_tube():
    with pytest.raises(ValueError, match="roughness / diameter must be below 0.5, not 1"):
        friction.friedel(make_flow(1e-3, 500, 0.3, roughness=1e-3))


def test_kim_mudawar_counts_only_the_heated_perimeter():
    flow = make_flow(1e-3, 500, 0.3, heat_flux=1e5)
    half = friction.kim_mudawar(flow, perimeter_ratio=0.5)
    assert half == approx(friction.kim_mudawar(flow.replace(heat_flux=5e4)))
    assert half == friction.kim_mudawar(flow.replace(perimeter_ratio=0.5))
    assert half < friction.kim_mudawar(flow)
    with pytest.raises(ValueError, match="perimeter_ratio must be above 0 and at most 1, not 2"):
        friction.kim_mudawar(flow, perimeter_ratio=2)


@pytest.mark.parametrize(
    ("name", "arguments", "expected"),
    [
        ("owens_schrock", (0, 0.2, 50), 0.998),
        ("owens_schrock", (0.5, 0.2, 50), 0.97 + 0.028 * 21.4345),  # exp(3.065)
        ("tong", (0.5, 0.2, 25), 0.406126 * 6.35982),  # 0.5^1.3, exp(1.85)
        ("tong", (0.5, 0.2, 50), 0.406126 * 2.45960),  # exp(0.9)
        ("tong", (0.5, 0.2, 80), 0.406126 * 2.45960),
        ("kim_mudawar_subcooled", (0.5, 0.1, 100), 20.73 * 9.54993 * 0.0831764 * 0.5),
    ],
)
def test_subcooled_ratios_step_by_step(name, arguments, expected):
    assert subcooled_friction.METHODS[name](*arguments) == approx(expected, rel=1e-5)


@pytest.mark.parametrize("ratio", subcooled_friction.METHODS.values())
def test_subcooled_ratios_rise_broadcast_and_check(ratio):
    result = ratio(np.linspace(0, 1, 5), [[0.1], [0.3]], 60)
    assert result.shape == (2, 5)
    assert (np.diff(result) > 0).all()
    with pytest.raises(ValueError, match="length_ratio must be .* at most 1, not 1.2"):
        ratio(1.2, 0.1, 60)
    with pytest.raises(ValueError, match="jakob must be above 0"):
        ratio(0.5, 0, 60)
