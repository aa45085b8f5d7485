import numpy as np
import pytest
from fluids import core
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import microboil as mb

CONDITIONS = {"diameter": 1e-3, "mass_flux": 400, "heat_flux": 5e4, "quality": 0.3}


@pytest.fixture(scope="module")
def sat():
    return mb.saturation("R134a", pressure=7e5)


def test_groups_against_fluids(sat):
    flow, velocity = mb.Flow(sat, **CONDITIONS), 400 / sat.rho_l
    expected = {
        "Re_l": core.Reynolds(V=0.7 * velocity, D=1e-3, rho=sat.rho_l, mu=sat.mu_l),
        "Re_v": core.Reynolds(V=120 / sat.rho_v, D=1e-3, rho=sat.rho_v, mu=sat.mu_v),
        "We_l": core.Weber(V=0.7 * velocity, L=1e-3, rho=sat.rho_l, sigma=sat.sigma),
        "We_v": core.Weber(V=120 / sat.rho_v, L=1e-3, rho=sat.rho_v, sigma=sat.sigma),
        "Fr_lo": core.Froude(V=velocity, L=1e-3, squared=True),
        "Ca": core.Capillary(V=velocity, mu=sat.mu_l, sigma=sat.sigma),
        "Bo": core.Boiling(G=400, q=5e4, Hvap=sat.h_lv),
        "Bd": core.Bond(sat.rho_l, sat.rho_v, sat.sigma, L=1e-3),
        "Co": core.Confinement(1e-3, sat.rho_l, sat.rho_v, sat.sigma),
    }
    for name, value in expected.items():
        assert getattr(flow, name) == pytest.approx(value), name


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"diameter": -1e-3}, "diameter must be above 0 m, not -0.001"),
        ({"mass_flux": [100, 0]}, r"mass_flux must be above 0 .* \(1 of 2 values are not\)"),
        ({"heat_flux": np.inf}, "heat_flux must be finite"),
        ({"quality": None}, "quality must be a number"),
        ({"gravity": -9.8}, "gravity must be at least 0"),
        ({"inclination": 90}, "radians"),
        ({"quality": [0.1, 0.2], "mass_flux": [1, 2, 3]}, r"mass_flux \(3,\), quality \(2,\)"),
    ],
)
def test_impossible_conditions_are_named(sat, change, message):
    with pytest.raises(ValueError, match=message):
        mb.Flow(sat, **(CONDITIONS | change))


def test_a_flow_broadcasts_and_is_indexed_with_its_fluid():
    sat = mb.saturation("R134a", pressure=[[5e5], [7e5]])
    flow = mb.Flow(sat, 1e-3, 400, 5e4, [0.1, 0.2, 0.3])
    assert flow.shape == (2, 3)
    assert (flow[1, 2].sat.pressure, flow[1, 2].quality) == (7e5, 0.3)


def test_a_flow_does_not_follow_later_changes_to_its_arguments(sat):
    quality = np.array([0.1, 0.2])
    flow = mb.Flow(sat, 1e-3, 400, quality=quality)
    quality[0] = 0.9
    assert flow.quality[0] == 0.1


def test_a_range_checks_each_bound_and_allows_for_a_single_tube(sat):
    fitted = mb.Range(diameter=(1e-3, 1e-3), mass_flux=(100, 400))
    flow = mb.Flow(sat, [1.04e-3, 1.06e-3, 1e-3, 1e-3], [400, 400, 401, 200], 0, [0.1] * 3 + [-0.1])
    assert fitted.contains(flow).tolist() == [True, False, False, False]


def test_an_unknown_method_gets_a_suggestion():
    with pytest.raises(ValueError, match="unknown method 'liwu' .did you mean 'li_wu'"):
        mb.heat_transfer.METHODS["liwu"]
    assert "liwu" not in mb.heat_transfer.METHODS


@given(st.floats(1e5, 1e7), st.sampled_from(["FC-72", "R134a"]))
def test_a_similar_flow_has_the_same_groups(pressure, fluid):
    water = mb.Flow(mb.saturation("water", pressure=pressure), 0.01, 500, 1e6, -0.1)
    other = mb.similarity.equivalent_flow(water, fluid)
    assert other.sat.fluid.name == fluid
    groups = [(f.sat.rho_v / f.sat.rho_l, f.We_lo, f.Bo, f.quality) for f in (water, other)]
    assert_allclose(*groups, rtol=1e-6)


def test_similarity_says_when_there_is_no_equivalent_state():
    with pytest.raises(ValueError, match="CarbonDioxide has no saturated state with that ratio"):
        mb.similarity.equivalent_saturation(mb.saturation("water", pressure=1e5), "CO2")


def test_a_masked_value_is_missing(sat):
    mass_flux = np.ma.masked_equal([400, -999, 800], -999)
    mass_flux[2] = np.ma.masked
    assert_allclose(mb.Flow(sat, 1e-3, mass_flux).mass_flux, [400, np.nan, np.nan])


def test_a_complex_array_is_refused(sat):
    with pytest.raises(ValueError, match="mass_flux must be a number"):
        mb.Flow(sat, 1e-3, np.array([400 + 1j]))


def test_a_given_property_cannot_be_changed_through_a_copy_of_its_state():
    sat = mb.saturation("R134a", pressure=[7e5, 8e5], rho_l=[1200, 1190])
    with pytest.raises(ValueError, match="read-only"):
        sat.replace(k_l=0.08).rho_l[0] = 1.2
    assert sat.rho_l.tolist() == [1200, 1190]
