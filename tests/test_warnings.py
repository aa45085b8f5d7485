"""Whose values are doubted, how often, and what threads do to that."""

import re
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
import pint
import pytest
from uncertainties import ufloat

import microboil as mb

Q = pint.UnitRegistry().Quantity
TUBE = mb.Tube(1e-3, 0.1)
RUN = {"inlet_pressure": 7e5, "inlet_quality": 0.0, "mass_flux": 400.0, "heat_flux": 5e4}
POINTS = pd.DataFrame(
    {
        "fluid": "R134a",
        "diameter": 1e-3,
        "mass_flux": 400.0,
        "heat_flux": np.linspace(2e4, 6e4, 8),
        "quality": 0.2,
        "pressure": 7e5,
        "htc": np.linspace(7e3, 11e3, 8),
    }
)


def flow(**changes):
    conditions = {"diameter": 1e-3, "mass_flux": 400, "heat_flux": 5e4, "quality": 0.3}
    return mb.Flow(mb.saturation("R134a", pressure=7e5), **conditions | changes)


def doubts(call):
    with warnings.catch_warnings(record=True, action="always") as caught:
        call()
    return [warning for warning in caught if warning.category is mb.UnitWarning]


def slipping(flow, factor=1.0):
    return factor * mb.heat_transfer.cooper(flow.replace(roughness=1.5))


@pytest.mark.parametrize(
    "call",
    [
        lambda: mb.predict(POINTS, slipping),
        lambda: mb.assess(pd.concat([POINTS, POINTS.assign(fluid="R22")]), slipping),
        lambda: mb.fit(POINTS, slipping),
        lambda: mb.solve_tube(TUBE, "R134a", **RUN, heat_transfer=slipping),
        lambda: mb.solve_tube(TUBE, "R134a", **RUN, saturated_friction=slipping),
        lambda: mb.predict_tubes(TUBE, "R134a", pd.DataFrame([RUN] * 3), slipping),
        lambda: mb.hotspots.superheat_slope(flow(), slipping),
    ],
)
def test_a_slip_in_the_users_method_is_named_once_at_its_own_line(call):
    (doubt,) = doubts(call)
    assert str(doubt.message).startswith("roughness is 1.5 m")
    assert (doubt.filename, doubt.lineno) == (__file__, slipping.__code__.co_firstlineno + 1)


def in_bar(anything):
    return 0 * anything + mb.saturation("propane", pressure=7).sigma


@pytest.mark.parametrize(
    "call",
    [
        lambda: mb.solve_tube(TUBE, "R134a", **RUN | {"heat_flux": lambda z: 5e4 + in_bar(z)}),
        lambda: mb.solve_tube(TUBE, mb.Fluid("R134a", sigma=in_bar), **RUN),
    ],
)
def test_a_slip_in_a_function_of_position_or_temperature_is_named_once(call):
    (doubt,) = doubts(call)
    assert doubt.lineno == in_bar.__code__.co_firstlineno + 1


@pytest.mark.parametrize(
    ("call", "value", "unit"),
    [
        (lambda v: mb.recommend("R134a", diameter=1e-3, pressure=v), 700, "Pa"),
        (
            lambda v: mb.saturation(
                "X", pressure=1e5, temperature=334, rho_l=1400, rho_v=9, h_lv=v
            ),
            110,
            "J/kg",
        ),
        (lambda v: mb.heat_transfer.three_zone(flow(), reference_flux=v), 3.3, "W/m^2"),
        (lambda v: mb.heat_transfer.three_zone(flow(), min_film=[v, v]), 0.3, "m"),
        (lambda v: mb.heat_transfer.chen(flow(heat_flux=v)[...]), 50, "W/m^2"),
        (lambda v: mb.similarity.equivalent_flow(flow(heat_flux=v), "R22"), 50, "W/m^2"),
        (lambda v: mb.subcooled.boundaries(flow(diameter=v), 290), 1, "m"),
        (lambda v: mb.Tube.rectangular(v, Q(1, "m"), 2), 1, "m"),
        (lambda v: mb.Tube.rectangular(1e-3, 1e-3, v), 100, "m"),
        (lambda v: mb.Tube.from_section(v, Q(4, "m"), 2), 1, "m^2"),
        (lambda v: repr(mb.solve_tube(TUBE, "R134a", **RUN | {"heat_flux": v})), 50, "W/m^2"),
        (
            lambda v: mb.solve_tube(TUBE, "R134a", **RUN | {"heat_flux": ([0, 0.1], [v])}),
            50,
            "W/m^2",
        ),
        (lambda v: mb.reduction.tube_mass_flux(v * ufloat(1, 0.01), 1e-3), 0.3, "kg/s"),
        (
            lambda v: mb.critical_heat_flux.METHODS["shah"].in_range(
                flow(heated_length=0.1, gravity=1), v
            ),
            -10,
            "",
        ),
    ],
)
def test_a_bare_value_is_doubted_once_and_a_quantity_never(call, value, unit):
    assert [doubt.filename for doubt in doubts(lambda: call(value))] == [__file__]
    assert not doubts(lambda: call(Q(value, unit)))


def test_the_constants_that_a_fit_tries_are_not_doubted():
    def method(flow, roughness=1e-6):
        return mb.heat_transfer.cooper(flow.replace(roughness=roughness))

    rough = POINTS.assign(htc=mb.predict(POINTS.assign(roughness=4e-4), "cooper").cooper)
    fits = []
    assert not doubts(lambda: fits.append(mb.fit(rough, method)) or fits[0](flow()))
    assert fits[0].constants["roughness"] == pytest.approx(4e-4, rel=0.01)


def test_the_names_of_the_users_variables_do_not_matter():
    def method(flow):
        fluid, diameter = "helium", 1.0  # noqa: F841
        return mb.heat_transfer.cooper(flow.replace(heat_flux=50.0, heated_length=4.0))

    (doubt,) = doubts(lambda: mb.predict(POINTS, method))
    assert str(doubt.message).startswith("heat_flux is 50")


def test_a_failure_lifts_the_mark():
    with pytest.raises(mb.TubeError):
        mb.solve_tube(mb.Tube(1e-3, 2), "R134a", **RUN)
    assert doubts(lambda: flow(diameter=1))


def beyond_the_data():
    return mb.saturation("FC-72", temperature=410).k_l


def test_a_solve_on_one_thread_silences_no_other():
    inside, done = threading.Event(), threading.Event()

    def waiting(flow):
        inside.set()
        done.wait(60)
        return mb.friction.friedel(flow)

    with ThreadPoolExecutor(1) as pool:
        solving = pool.submit(mb.solve_tube, TUBE, "R134a", **RUN, saturated_friction=waiting)
        inside.wait(60)
        try:
            with pytest.warns(mb.PropertyWarning):
                beyond_the_data()
            assert doubts(lambda: flow(diameter=1))
        finally:
            done.set()
    assert solving.result().pressure_drop > 0


def test_solves_on_many_threads_leave_the_filters_as_they_were():
    def solve(_):
        profile = mb.solve_tube(TUBE, "R134a", **RUN, cells=20)
        return profile.pressure_drop, tuple(profile.cautions)

    alone, filters = solve(0), list(warnings.filters)
    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(solve, range(40))) == {alone}
    assert warnings.filters == filters


def test_no_module_reads_a_frames_variables_or_changes_the_filters():
    pattern = re.compile("f_locals|getargvalues|catch_warnings|simplefilter|filterwarnings")
    files = Path(mb.__file__).parent.rglob("*.py")
    assert not [file for file in files if pattern.search(file.read_text(encoding="utf-8"))]
