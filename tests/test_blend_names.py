"""R515B, and blends in CoolProp's own notation."""

import pickle

import pytest
from CoolProp.CoolProp import QT_INPUTS, AbstractState, PropsSI

import microboil as mb


@pytest.mark.parametrize("name", ["R515B", "r-515b"])
def test_r515b_is_its_two_components(name):
    mixture = AbstractState("HEOS", "R1234ze(E)&R227ea")
    mixture.set_mass_fractions([0.911, 0.089])
    mixture.update(QT_INPUTS, 0, 313.15)
    sat = pickle.loads(pickle.dumps(mb.saturation(name, temperature=313.15)))
    assert sat.fluid.name == "R515B"
    assert sat.pressure == pytest.approx(766e3, abs=500)
    assert sat.rho_l == pytest.approx(mixture.rhomass(), rel=2e-4)
    assert sat.glide < 0.1
    assert "sigma" in sat.estimated


def test_a_tube_of_r515b_is_like_one_of_its_main_component():
    conditions = {"outlet_pressure": 7e5, "inlet_temperature": 300, "mass_flux": 400}
    conditions |= mb.recommend("R515B", diameter=1e-3, pressure=7e5)
    blend, pure = (
        mb.solve_tube(mb.Tube(1e-3, 0.1), fluid, heat_flux=5e4, **conditions)
        for fluid in ("R515B", "R1234ze(E)")
    )
    assert blend.pressure_drop == pytest.approx(pure.pressure_drop, rel=0.1)


@pytest.mark.parametrize(
    "name", ["R32[0.7]&R125[0.3]", "HEOS::R32[0.7]&R125[0.3]", "R32[0.2]&R125[0.3]&R134a[0.5]"]
)
def test_coolprops_notation(name):
    sat = mb.saturation(name, pressure=8e5)
    bubble, dew = (PropsSI("T", "P", 8e5, "Q", quality, name) for quality in (0, 1))
    assert [sat.temperature, sat.temperature + sat.glide] == pytest.approx([bubble, dew], abs=0.01)
    assert mb.saturation(sat.fluid.name, pressure=8e5).h_lv == sat.h_lv


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("R32&R125", "needs a mole fraction"),
        ("R32[70]&R125[30]", "add to 1"),
        ("R32[1]&R125[0]", "must be positive"),
        ("R32[0.5]&R999[0.5]", "'R999' is not"),
        ("R32[0.5]&R-32[0.5]", "different pure fluids"),
        ("R1233zd(E)[0.5]&Helium[0.5]", "lacks the data to mix"),
    ],
)
def test_a_bad_blend_is_refused(name, message):
    with pytest.raises(ValueError, match=message):
        mb.saturation(name, pressure=8e5)
