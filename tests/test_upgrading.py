"""Each way to an older value that book/citing.md gives.

The expected numbers were printed by version 0.1.0 or 0.2.0, called with its defaults.
"""

import numpy as np
import pandas as pd
import pytest
from CoolProp.CoolProp import PropsSI

import microboil as mb
from microboil import critical_heat_flux, friction, heat_transfer, subcooled, void_fraction

TUBE = mb.Tube(1e-3, 0.1)
MOON = 1.62


def check(*, older, today, was):
    """The way back gives what was printed then, and the default gives something else."""
    assert older == pytest.approx(was, rel=1e-4)
    assert today != pytest.approx(was, rel=1e-3)


def flow_of(fluid, *conditions):
    return mb.Flow(mb.saturation(fluid, pressure=5e5), *conditions)


def solve(tube=TUBE, **changes):
    case = {"inlet_pressure": 7e5, "inlet_quality": 0.05, "mass_flux": 400, "heat_flux": 5e4}
    return mb.solve_tube(tube, "R134a", **case | changes)


def superheat(profile, node=-1):
    row = profile.table.iloc[node]
    return row.wall_temperature - row.bulk_temperature


# Values of version 0.1.0


@pytest.mark.parametrize(
    ("name", "conditions", "keywords", "was"),
    [
        ("bertsch", ("R134a", 1e-3, 800, 5e4, 0.5), {"form": "sources"}, 29800.84),
        ("mahmoud_karayiannis_2012", ("R134a", 5e-4, 400, 5e4, 0.5), {"form": "sources"}, 103014.3),
        ("steiner_taborek", ("Water", 1e-2, 100, 5e5, 0.05), {"reference_htc": 3500}, 16440.71),
    ],
)
def test_the_older_form_of_a_method(name, conditions, keywords, was):
    method, flow = heat_transfer.METHODS[name], flow_of(*conditions)
    check(older=method(flow, **keywords), today=method(flow), was=was)


def test_coolprops_own_property():
    viscosity = PropsSI("V", "P", 5e5, "Q", 0, "R22")
    older = mb.saturation("R22", pressure=5e5, mu_l=viscosity)
    check(older=older.mu_l, today=mb.saturation("R22", pressure=5e5).mu_l, was=1.706915e-4)


def test_the_wet_wall_beyond_the_crisis():
    with pytest.warns(mb.CrisisWarning):
        profile = solve(heat_flux=1.5e5)
    wet = 1.5e5 / heat_transfer.liu_winterton(profile.flow)[-1]
    check(older=wet, today=superheat(profile), was=10.62008)


def test_a_blend_at_its_bubble_point():
    profile = mb.solve_tube(
        TUBE, "R407C", inlet_pressure=9e5, inlet_quality=0.05, mass_flux=400, heat_flux=5e4
    )
    bubble_point, bulk = profile.flow.sat.temperature[-1], profile.table.bulk_temperature.iloc[-1]
    check(older=bubble_point, today=bulk, was=288.0325)


def test_the_three_verdicts_come_first():
    assert mb.ledger.VERDICTS[:3] == ("reproduced", "differs", "needs the unpublished data")
    assert mb.ledger.VERDICTS[3:] == ("inconclusive",)


# Values of version 0.2.0


def test_liu_and_wintertons_subcooled_wall():
    profile = solve(inlet_quality=-0.2, heat_flux=2.75e4, heat_transfer="li_wu")
    outlet = profile.table.iloc[-1]
    bulk = mb.liquid("R134a", pressure=outlet.pressure, temperature=outlet.bulk_temperature)
    nusselt = mb.single_phase.local_nusselt(400 * 1e-3 / bulk.mu, bulk.Pr, z_over_d=100)
    wall = subcooled.wall_temperature(
        profile.flow, profile.table.bulk_temperature, liquid_htc=nusselt * bulk.k / 1e-3
    )
    check(older=wall[-1] - outlet.bulk_temperature, today=superheat(profile), was=12.06123)


@pytest.mark.parametrize(
    ("changes", "was"),
    [({"mass_flux": 1400, "heat_flux": 3e4}, 12.15645), ({"gravity": MOON}, 2.367954)],
)
def test_shahs_plain_critical_heat_flux(changes, was):
    profile = solve(inlet_quality=-0.05, **changes)
    # The inlet's enthalpy, as a quality at the outlet's pressure.
    outlet = profile.flow.sat[-1]
    inlet_quality = (profile.table.enthalpy.iloc[0] - outlet.enthalpy_l) / outlet.h_lv
    ratio = critical_heat_flux.shah(profile.flow, inlet_quality) / profile.flow.heat_flux
    check(older=ratio[-1], today=profile.chf_ratio, was=was)


def test_the_methods_that_were_taken_without_weight():
    today = solve(gravity=0)
    older = solve(gravity=0, void_fraction="rouhani_axelsson", critical_heat_flux="katto_ohno")
    check(older=older.pressure_drop, today=today.pressure_drop, was=3746.070)
    check(older=older.chf_ratio, today=today.chf_ratio, was=2.681013)


def test_methods_that_are_given_the_real_gravity():
    today = solve(gravity=MOON, heat_transfer="li_wu", saturated_friction="friedel")
    older = solve(
        gravity=MOON,
        heat_transfer=lambda flow: heat_transfer.li_wu(flow.replace(gravity=MOON)),
        saturated_friction=lambda flow: friction.friedel(flow.replace(gravity=MOON)),
        void_fraction=lambda flow: void_fraction.drift_flux(flow.replace(gravity=MOON)),
    )
    check(older=older.pressure_drop, today=today.pressure_drop, was=2643.001)
    check(older=superheat(older), today=superheat(today), was=10.19833)


@pytest.mark.parametrize(
    ("name", "changes", "node", "was"),
    [
        (
            "liu_winterton",
            {"tube": mb.Tube(8e-3, 0.5), "mass_flux": 85, "heat_flux": 1e4},
            -1,
            4.638116,
        ),
        ("three_zone", {"inlet_quality": 0.002}, 0, 14.22873),
        ("mikielewicz", {"inlet_quality": 0.002}, 0, 20.45136),
        ("lee_mudawar", {"inlet_quality": 0.002}, 0, 4.336072),
    ],
)
def test_a_method_with_its_jumps(name, changes, node, was):
    profile = solve(heat_transfer=name, **changes)
    plain = profile.flow.heat_flux / heat_transfer.METHODS[name](profile.flow)
    check(older=plain[node], today=superheat(profile, node), was=was)


def test_a_range_that_ignores_gravity():
    method = heat_transfer.METHODS["li_wu"]
    flow = flow_of("R134a", 1e-3, 400, 5e4, 0.5).replace(gravity=MOON)
    assert method.fitted_on.contains(flow)
    assert not method.in_range(flow)


def test_a_fit_scored_on_the_points_that_it_saw():
    quality = np.linspace(0.05, 0.5, 20)
    points = pd.DataFrame({"quality": quality, "heat_flux": np.linspace(2e4, 8e4, 20)}).assign(
        fluid="R134a",
        diameter=1e-3,
        mass_flux=400,
        pressure=7e5,
        htc=1e4 + 2e3 * np.sin(40 * quality),
    )
    with pytest.warns(mb.FitWarning):
        fit = mb.fit(points, "li_wu")
    today = mb.assess(points, fit).mape.item()
    check(older=fit.errors.loc["fitted"].mape, today=today, was=12.59116)


@pytest.mark.parametrize(
    ("headings", "cells", "given", "answer", "column", "was"),
    [
        (
            "G [kg/m2s],h [W/m2K],X,vapor mass fraction",
            "300,5000,0.1,0.5",
            {},
            {"columns": {"quality": "X"}},
            "quality",
            0.1,
        ),
        (
            "G [kg/m2s],x,L [m],dP [kPa]",
            "300,0.2,0.25,5",
            {"columns": {"pressure_gradient": "dP"}},
            {"columns": {"pressure_gradient": "dP", "tap_length": "L"}},
            "pressure_gradient",
            2e4,
        ),
        ("G [kg/m2s],h [W/m2K],x", "1.200,5000,0.1", {}, {"decimal": "."}, "mass_flux", 1.2),
    ],
)
def test_an_answer_gives_what_the_reader_guessed(
    tmp_path, headings, cells, given, answer, column, was
):
    path = tmp_path / "points.csv"
    path.write_text(f"D [mm],q [kW/m2],p [bar],{headings}\n1,25,7,{cells}\n", encoding="utf-8")
    with pytest.raises(ValueError, match=f"{next(iter(answer))}="):
        mb.read_measurements(path, fluid="R134a", **given)
    assert mb.read_measurements(path, fluid="R134a", **answer)[column].item() == pytest.approx(was)


def test_a_frame_that_is_all_bore():
    bubbles = [(48, 80, 50, 30), (40, 200, 12, 12), (50, 300, 90, 40), (20, 150, 5, 5)]
    film = [mb.imaging.draw_frame(bubbles)]
    with pytest.warns(UserWarning, match="no walls"):
        today = mb.imaging.analyse(film, tube_diameter=1e-3)
    older = mb.imaging.analyse(film, tube_diameter=1e-3, walls=False)
    check(
        older=older.frames.void_fraction.item(),
        today=today.frames.void_fraction.item(),
        was=0.1248372,
    )
