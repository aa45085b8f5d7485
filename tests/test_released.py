"""What people have stored or cited from versions 0.1 and 0.2 still holds."""

import copy
import pickle
import re
from pathlib import Path

import pandas as pd
import pytest

import microboil as mb

FILES = Path(__file__).parent / "files"


def test_pickled_results_open_and_work():
    stored = pickle.loads((FILES / "results_0.1.pickle").read_bytes())
    flow, profile = stored["flow"], stored["profile"]
    assert mb.heat_transfer.li_wu(flow.replace(quality=0.3)) == pytest.approx(10153, abs=1)
    assert mb.friction.friedel(flow) > 0
    assert profile.pressure_drop == pytest.approx(18576.78)
    assert profile.dryout
    assert profile.table.z.iloc[-1] == profile.tube.length == 0.1
    assert "FC-72" in repr(profile)
    assert "FC-72" in str(profile)


def stored_by_0_2():
    pytest.importorskip("pandas", "3", reason="it holds tables that an older pandas cannot read")
    return pickle.loads((FILES / "results_0.2.pickle").read_bytes())


@pytest.mark.parametrize(
    "again",
    [lambda stored: stored, lambda stored: pickle.loads(pickle.dumps(stored)), copy.deepcopy],
    ids=["as stored", "pickled again", "copied"],
)
def test_the_results_of_0_2_open_and_work(again):
    """Numbers with many digits are what version 0.2 printed. The others are known from outside."""
    stored = again(stored_by_0_2())
    flow, profile, slot = stored["flow"], stored["profile"], stored["slot"]
    assert stored["method"](flow.replace(heat_flux=5e4)) == pytest.approx(10153, abs=1)
    assert stored["crisis_method"](flow) == pytest.approx(150975.3)
    for (kind, name), method in stored["methods"].items():
        assert method.function is getattr(getattr(mb, kind), name)
        assert method.in_range(flow) == getattr(mb, kind).METHODS[name].in_range(flow)
    assert mb.bibtex(stored["method"]).startswith("@article{li2010,")
    assert stored["saturation"].temperature_at(0.5) == pytest.approx(299.86, abs=0.01)
    assert stored["liquid"].mu == pytest.approx(8.54e-4, 1e-3)
    assert mb.saturation(stored["given"], pressure=1e5).k_l == 0.057
    assert mb.saturation(stored["curve"], temperature=350).pressure == pytest.approx(1.5e5)
    assert stored["blend"].rho_v == pytest.approx(36.80401)
    with pytest.raises(ValueError, match="different indexes"):
        stored["labelled"].replace(mass_flux=pd.Series([300, 400], index=[3, 7]))

    assert slot == mb.Tube.rectangular(0.3e-3, 1e-3, 0.02, heated_sides=3)
    assert profile.table.friction.iloc[-1] == profile.friction
    assert profile.local_chf_ratio.min() == pytest.approx(2.602976)
    assert [caution.code for caution in profile.cautions] == ["stored"] * 5
    assert "R134a" in repr(profile)
    assert stored["error"].cause == "liquid runs out"
    assert stored["error"].position == pytest.approx(0.0880671)

    assert stored["fit"](flow) == pytest.approx(9228.029)
    assert stored["cycle"].htc == pytest.approx(10430.85)
    assert stored["coalescence"].htc == pytest.approx(8619.757)
    assert stored["boundaries"].z_saturation == pytest.approx(0.02783463)
    assert stored["response"].amplitude == pytest.approx(0.3319183)
    assert stored["reduced"].htc == pytest.approx(6398.941)
    assert list(stored["points"].attrs["rejected"]) == [4]


def test_a_new_pickle_names_no_private_module():
    results = stored_by_0_2()
    del results["method"], results["crisis_method"], results["methods"]
    choice = mb.recommend("R134a", diameter=1e-3, pressure=7e5)
    run = {"inlet_pressure": 7e5, "inlet_quality": 0, "mass_flux": 400, "heat_flux": 1e5}
    profile = mb.solve_tube(results["slot"], "R134a", **run, **choice)
    assert profile.cautions
    registries = [mb.heat_transfer, mb.friction, mb.critical_heat_flux, mb.void_fraction]
    methods = [method for module in registries for method in module.METHODS.values()]
    pickled = pickle.dumps([results, choice, profile, methods], protocol=2)
    assert not re.findall(rb"microboil[\w.]*\._\w+|microboil[\w.]*\n_\w+", pickled)
    *_, opened, same = pickle.loads(pickled)
    assert [c.code for c in opened.cautions] == [c.code for c in profile.cautions]
    assert all(one is other for one, other in zip(same, methods, strict=True))


@pytest.mark.parametrize("name", ["R515B", "R32[0.7]&R125[0.3]", "R410A", "R410A.mix", "PF-5060"])
def test_a_pickled_fluid_finds_its_own_line_again(name):
    opened = pickle.loads(pickle.dumps(mb.Fluid(name)))
    assert mb.saturation(opened, pressure=5e5).rho_v == mb.saturation(name, pressure=5e5).rho_v


def test_the_ledger_keeps_its_ids_and_columns():
    ledger, released = mb.ledger.load(), pd.read_csv(FILES / "claims_0.1.csv")
    assert len(released.merge(ledger, on=["chapter", "id"])) == len(released) == 198
    columns = "chapter id source place claim published computed rule tolerance verdict reason"
    assert list(ledger.columns[:11]) == columns.split()
