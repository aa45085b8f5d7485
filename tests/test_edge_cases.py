"""What every heat transfer and friction method does at the edges of its domain."""

from typing import Any

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import microboil as mb

METHODS = {
    f"{family}.{name}": method
    for family in ("heat_transfer", "friction")
    for name, method in getattr(mb, family).METHODS.items()
}
NEED_GRAVITY = {
    "heat_transfer.bertsch",
    "heat_transfer.li_wu",
    "heat_transfer.mahmoud_karayiannis_2012",
    "heat_transfer.mahmoud_karayiannis_2013",
    "heat_transfer.mikielewicz",
    "heat_transfer.saitoh",
    "friction.chawla",
    "friction.friedel",
    "friction.hwang_kim",
    "friction.tran",
    "friction.xu_fang",
    "friction.zhang_hibiki_mishima",
}
# Methods with no finite limit at an end of the quality range, from the powers of x and 1 − x in
# their equations. The coalescence model is defined at neither end.
NO_LIMIT = {
    0: {"lee_mudawar", "coalescence", "friction.xu_fang"},
    1: {
        "shah",
        "kew_cornwell",
        "zhang",
        "zhang_cooper",
        "saitoh",
        "mahmoud_karayiannis_2013",
        "kim_mudawar",
        "coalescence",
    },
}

pytestmark = pytest.mark.filterwarnings("error", "ignore::microboil.UnitWarning")
every_method = pytest.mark.parametrize("name", METHODS)


def between(low: float, high: float) -> st.SearchStrategy[float]:
    return st.floats(np.log(low), np.log(high)).map(np.exp)


@st.composite
def flows(draw: st.DrawFn) -> mb.Flow:
    fluid, low, high = draw(
        st.sampled_from([("R134a", 1e5, 20e5), ("FC-72", 0.5e5, 5e5), ("water", 0.2e5, 100e5)])
    )
    return mb.Flow(
        mb.saturation(fluid, pressure=draw(between(low, high))),
        diameter=draw(between(1e-4, 3e-2)),
        mass_flux=draw(between(10, 5000)),
        heat_flux=draw(between(1e2, 2e5)),
        quality=draw(st.floats(0.001, 0.999)),
        heated_length=draw(st.just(np.inf) | between(0.01, 2)),
        roughness=draw(st.none() | between(1e-7, 5e-6)),
        inclination=draw(st.sampled_from([0, np.pi / 2])),
    )


@pytest.fixture(scope="module")
def typical() -> mb.Flow:
    """A flow in which every method is defined."""
    return mb.Flow(mb.saturation("R134a", temperature=304.15), 0.8e-3, 500, 5e4, 0.12)


@every_method
def test_a_scalar_flow_gives_a_positive_number(name: str, typical: mb.Flow) -> None:
    result = METHODS[name](typical)
    assert isinstance(result, float)
    assert result > 0


@settings(max_examples=20)
@given(flows(), st.floats(1e-12, 10))
def test_a_quality_outside_0_to_1_is_nan_at_that_point_alone(flow: mb.Flow, beyond: float) -> None:
    mixed = flow.replace(quality=[-beyond, flow.quality, 1 + beyond, np.nan])
    for name, method in METHODS.items():
        expected = [np.nan, method(flow), np.nan, np.nan]
        assert_allclose(method(mixed), expected, rtol=1e-7, err_msg=name)
        assert not method.in_range(mixed)[[0, 2, 3]].any(), name


@given(flows())
def test_no_corner_raises_warns_or_gives_an_infinite_or_negative_result(flow: mb.Flow) -> None:
    corners = flow.replace(
        quality=np.reshape([0, 1e-300, flow.quality, 1 - 1e-16, 1], (-1, 1, 1, 1)),
        heat_flux=np.reshape([0, 1e-6, flow.heat_flux, 1e8], (-1, 1, 1)),
        gravity=np.reshape([0, 1e-6, 9.81], (-1, 1)),
        roughness=[0, 1e-6],
    )
    for name, method in METHODS.items():
        result = method(corners)
        assert result.shape == corners.shape, name
        assert (np.isnan(result) | ((result >= 0) & (result < np.inf))).all(), name


@every_method
@pytest.mark.parametrize("end", [0, 1])
def test_an_end_of_the_quality_range_gives_the_limit_if_there_is_one(
    name: str, end: int, typical: mb.Flow
) -> None:
    distances = np.array([1e-6, 1e-9, 1e-12, 1e-15, 0])
    *nearby, at_end = METHODS[name](typical.replace(quality=abs(end - distances)))
    if name.removeprefix("heat_transfer.") in NO_LIMIT[end]:
        assert np.isnan(at_end)
        assert np.isnan(nearby).all() or nearby[-1] > 1.1 * nearby[-2]
    else:
        # The slowest power, Gungor and Winterton's (1 − x)^0.026, falls 16 % at each step.
        gaps = np.abs(np.array(nearby) - at_end)
        assert gaps[-1] <= max(0.85 * gaps[-2], 1e-6 * at_end)


@settings(max_examples=20)
@given(flows())
def test_without_gravity_only_the_methods_that_need_it_are_nan(flow: mb.Flow) -> None:
    both = flow.replace(gravity=[0, flow.gravity])
    for name, method in METHODS.items():
        weightless, grounded = method(both)
        assert_allclose(grounded, method(flow), rtol=1e-7, err_msg=name)
        if name in NEED_GRAVITY:
            assert np.isnan(weightless), name
        elif not np.isnan(grounded):
            nearly = method(flow.replace(gravity=1e-30))
            assert weightless == pytest.approx(nearly, rel=1e-6), name


@every_method
def test_no_heat_flux_gives_the_limit(name: str, typical: mb.Flow) -> None:
    heat_fluxes = [typical.heat_flux, 1e-60, 0]
    heated, nearly, unheated = METHODS[name](typical.replace(heat_flux=heat_fluxes))
    if name == "heat_transfer.coalescence":  # no bubbles form, so none can merge
        assert np.isnan(unheated)
    else:
        assert_allclose(unheated, nearly, atol=1e-3 * heated)


@settings(max_examples=15)
@given(flows(), st.lists(st.tuples(between(10, 5000), st.floats(0, 1)), min_size=2, max_size=3))
def test_an_array_gives_what_its_points_give(flow: mb.Flow, points: list[Any]) -> None:
    mass_flux, quality = np.transpose(points)
    pressure = flow.sat.pressure * np.linspace(0.9, 1, len(points))
    sat = mb.saturation(flow.sat.fluid, pressure=pressure)
    many = flow.replace(sat=sat, mass_flux=mass_flux, quality=quality)
    singles = [many[index] for index in range(len(points))]
    for name, method in METHODS.items():
        assert_allclose(method(many), [method(one) for one in singles], rtol=1e-7, err_msg=name)
        assert_array_equal(method.in_range(many), [method.in_range(one) for one in singles])


@every_method
@pytest.mark.parametrize("missing", ["diameter", "mass_flux", "heat_flux"])
def test_a_missing_value_is_never_replaced_by_a_guess(
    name: str, missing: str, typical: mb.Flow
) -> None:
    value = getattr(typical, missing)
    known, other, unknown = METHODS[name](typical.replace(**{missing: [value, value / 2, np.nan]}))
    assert known == pytest.approx(METHODS[name](typical))
    assert np.isnan(unknown) or unknown == known == other


@pytest.mark.parametrize("name", ["shah", "gungor_winterton", "kandlikar", "liu_winterton"])
def test_stratification_is_not_guessed_from_a_missing_value(name: str, typical: mb.Flow) -> None:
    method = mb.heat_transfer.METHODS[name]
    slow = typical.replace(diameter=5e-3, mass_flux=20)  # Fr_lo = 0.006
    assert np.isnan(method(slow.replace(gravity=np.nan)))
    assert np.isnan(method(slow.replace(inclination=np.nan)))
    # Neither a vertical nor a fast flow stratifies, whatever the missing value is.
    upright = slow.replace(inclination=np.pi / 2)
    assert method(upright.replace(gravity=np.nan)) == method(upright)
    assert method(typical.replace(inclination=np.nan)) == method(typical)


def test_a_constant_may_be_a_list(typical: mb.Flow) -> None:
    doubled = mb.heat_transfer.li_wu(typical, coefficient=[334, 668])
    assert_allclose(doubled / mb.heat_transfer.li_wu(typical), [1, 2])


def test_a_range_needs_a_flow(typical: mb.Flow) -> None:
    with pytest.raises(ValueError, match=r"flow must be a microboil\.Flow"):
        mb.heat_transfer.METHODS["chen"].in_range(typical.sat)


@every_method
def test_no_points_give_no_results(name: str, typical: mb.Flow) -> None:
    assert METHODS[name](typical.replace(mass_flux=[])).shape == (0,)


@pytest.mark.parametrize("name", [n for n, m in METHODS.items() if m.fitted_on.diameter])
def test_outside_the_fitted_range_there_is_a_value_and_a_flag(name: str, typical: mb.Flow) -> None:
    method = METHODS[name]
    flow = typical.replace(diameter=0.9 * method.fitted_on.diameter[0])
    assert not method.in_range(flow)
    assert np.isfinite(method(flow))
