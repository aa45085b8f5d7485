"""Regime boundaries against calculations written out step by step, and the order of regimes."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import microboil as mb
from microboil import regimes

ORDER = ["liquid", "isolated bubble", "coalescing bubble", "annular", "post dry-out", "vapour"]


@pytest.fixture(scope="module")
def flow():
    """Round properties: Re_lo = 2500, We_lo = 25, We_vo = 1000, Bo = 5e-4, Ca = 0.01, p_r = 0.2."""
    pressure = 0.2 * mb.saturation("R134a", pressure=7e5).critical_pressure
    sat = mb.saturation(
        "R134a", pressure=pressure, rho_l=1000, rho_v=25, mu_l=2e-4, sigma=0.01, h_lv=2e5
    )
    return mb.Flow(sat, 1e-3, 500, 5e4, 0.2, heated_length=0.1)


@pytest.mark.parametrize(
    ("boundary", "arguments", "expected"),
    [
        (regimes.dryout_quality, {}, 1.4 * 1.10138 * 0.87919 - 15 * 0.31978 * 0.19953 * 0.80145),
        (regimes.dryout_quality, {"perimeter_ratio": 0.5}, 1.35565 - 0.76705 * 0.90125),
        # Re_lo Bo / We_vo = 1.25e-3, whose logarithm is -6.68461.
        (regimes.coalescing_quality, {}, 0.763 * np.exp(-2.60700)),
        (regimes.coalescing_quality, {"version": "original"}, 0.763 * np.exp(-2.74069)),
        # 1.47 ln 2500 = 11.50135 and 1.23 ln 25 = 3.95922.
        (regimes.annular_quality, {}, 1.4e-4 * np.exp(7.54213)),
        (regimes.annular_quality, {"pressure_ratio": 0.5}, 0.26403 * 0.73204),
        (regimes.annular_quality, {"coefficient": 4.1e-4}, 4.1e-4 * 1885.9),
        # L / D = 100, the Weber number on the length is 2500, and G h_lv = 1e8 W/m².
        (regimes.critical_heat_flux, {}, 0.437 * 0.76392 * 0.15293 * 0.036308 * 1e8),
        (regimes.critical_quality, {}, 4 * 100 * 1.8536e-3),
    ],
)
def test_boundaries_step_by_step(flow, boundary, arguments, expected):
    assert boundary(flow, **arguments) == pytest.approx(expected, rel=2e-4)


def test_coalescing_quality_equals_the_dimensional_form_of_the_sources(flow):
    group = 5e4 * 25 * 0.01 / (2e-4 * 2e5 * 500**2)
    assert regimes.coalescing_quality(flow) == pytest.approx(0.763 * group**0.39)


def test_boundaries_have_the_shape_of_the_flow_and_ignore_its_quality(flow):
    along = flow.replace(quality=[-0.2, 0.5, 1.2])
    for boundary in (regimes.dryout_quality, regimes.annular_quality, regimes.critical_quality):
        assert boundary(along).tolist() == [boundary(flow)] * 3


def test_every_regime_is_named(flow):
    along = flow.replace(quality=[0, 0.03, 0.1, 0.5, 0.9, 1, np.nan])
    assert regimes.revellin_thome(along).tolist() == [*ORDER, "undefined"]


def test_the_options_of_the_map_move_its_lines(flow):
    assert regimes.revellin_thome(flow) == "coalescing bubble"
    assert regimes.revellin_thome(flow, pressure_ratio=0.5) == "annular"
    assert regimes.revellin_thome(flow.replace(heated_length=np.inf), dryout=0.1) == "post dry-out"
    between = flow.replace(quality=0.053)
    assert regimes.revellin_thome(between) == "isolated bubble"
    assert regimes.revellin_thome(between, version="original") == "coalescing bubble"


@pytest.mark.filterwarnings("ignore::microboil.UnitWarning")
@given(st.floats(20, 5000), st.floats(0, 1e6), st.floats(1e-4, 5e-3))
def test_a_heated_flow_never_returns_to_an_earlier_regime(flow, mass_flux, heat_flux, diameter):
    along = flow.replace(
        mass_flux=mass_flux, heat_flux=heat_flux, diameter=diameter, quality=np.linspace(-0.1, 1.1)
    )
    ranks = [ORDER.index(name) for name in regimes.revellin_thome(along)]
    assert ranks == sorted(ranks)


@pytest.mark.filterwarnings("ignore::microboil.UnitWarning")
@given(st.floats(20, 5000), st.floats(1, 1e6))
def test_more_heat_brings_dryout_forward(flow, mass_flux, heat_flux):
    low, high = regimes.dryout_quality(
        flow.replace(mass_flux=mass_flux, heat_flux=[heat_flux, 2 * heat_flux])
    )
    assert high < low


def test_akbar_boundaries():
    lower, upper = regimes.akbar_boundaries([0.01, 1, 3, 3.1])
    assert lower == pytest.approx([0.11 * 0.23442, 0.11, 0.11 * 1.41350, 1], rel=1e-4)
    assert upper == pytest.approx([11 * 0.52481, 11, 11 * 1.16626, 1], rel=1e-4)


@pytest.mark.parametrize(
    ("mass_flux", "quality", "zone"),
    [
        (500, 0.02, "surface tension"),  # We_l = 24, We_v = 0.4
        (500, 0.04, "dispersed"),  # 23, 1.6
        (100, 0.03, "surface tension"),  # 0.94, 0.036
        (100, 0.1, "transition"),  # 0.81, 0.4
        (100, 0.6, "annular"),  # 0.16, 14
        (100, -0.1, "liquid"),
        (100, 1, "vapour"),
        (np.nan, 0.5, "undefined"),
    ],
)
def test_akbar_zones(flow, mass_flux, quality, zone):
    assert regimes.akbar(flow.replace(mass_flux=mass_flux, quality=quality)) == zone


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda f: regimes.dryout_quality(f, 1.5), "perimeter_ratio.*at most 1.*1.5"),
        (lambda f: regimes.coalescing_quality(f, version="new"), "version.*'new'"),
        (lambda f: regimes.annular_quality(f, pressure_ratio=0), "pressure_ratio"),
        (lambda f: regimes.revellin_thome(f.replace(heated_length=np.inf)), "heated_length"),
        (lambda f: regimes.akbar(f.sat), "flow must be"),
        (lambda f: regimes.akbar_boundaries(-1), "liquid_weber"),
    ],
)
def test_bad_input(flow, call, message):
    with pytest.raises(ValueError, match=message):
        call(flow)


def test_the_dryout_line_enters_the_acetone_map_where_ribatski_says():
    """Ribatski et al. (2007): in their channel, post dry-out flow appears above 0.8 MW/m²."""
    sat = mb.saturation("Acetone", temperature=333.15)
    channel = mb.Flow(sat, 0.201e-3, np.arange(100, 1000, 5), heated_length=0.016)
    dries = regimes.critical_quality(channel) < 1
    assert regimes.critical_heat_flux(channel)[dries].min() == pytest.approx(0.8e6, rel=0.05)


def test_dryout_reads_the_flows_perimeters_unless_told_otherwise():
    flow = mb.Flow(mb.saturation("R134a", pressure=6e5), 1e-3, 300, 6e4)
    slot, halved = flow.replace(perimeter_ratio=0.5), flow.replace(heat_flux=3e4)
    assert mb.regimes.dryout_quality(slot) == pytest.approx(mb.regimes.dryout_quality(halved))
    assert mb.regimes.dryout_quality(slot, perimeter_ratio=1) == mb.regimes.dryout_quality(flow)
