"""The stored statistics of measurements: complete, no copy of the points, and true to the files."""

import pickle

import numpy as np
import pandas as pd
import pytest

import microboil as mb
from microboil import external
from microboil._measured import loaders
from tools import evidence

SETS = [None, "nrc-chf", "keniar", "milan-air-water", "r134a-workbook", "qu-mudawar-2003"]
STORED = mb.datasets.load("evidence")


def need(*names):
    try:
        found = all(map(external.locate, names))
    except ValueError as error:
        if "is missing" not in str(error):
            raise
        found = False
    if not found:
        pytest.skip("the measurement files are absent")


def test_every_method_has_one_headline_and_every_quantity_one_method_to_use():
    headlines = STORED[STORED.headline]
    assert sorted(zip(headlines.quantity, headlines.method, strict=True)) == sorted(evidence.LABELS)
    assert list(STORED[STORED.use].quantity) == list(evidence.CHOSEN)
    assert not STORED.duplicated(evidence.KEYS).any()


def test_the_counts_are_those_of_the_compilers():
    used = STORED[STORED.use]
    assert list(used.n) == [323, 145 + 119, 155, 100, 502, 86, 24579 - 258]
    assert (mb.datasets.load("crisis_counts").groupby("method").n.sum() == 24579 - 258).all()


def test_the_bins_hold_no_single_points_and_lose_none():
    bins = mb.datasets.load("evidence_bins")
    assert bins.n.min() >= 5
    keys = ["quantity", "dataset", "method", "variant", "variable"]
    totals = bins.groupby(keys, dropna=False).n.sum().reset_index()
    both = totals.merge(STORED[STORED.subset == "all"], on=keys[:-1], suffixes=("", "_all"))
    assert len(both) == len(totals)
    assert (both.n == both.n_all).all()


@pytest.mark.parametrize(
    ("dataset", "subset", "method", "mape"),
    [
        ("nrc-chf", "all", "shah", 10.5),
        ("nrc-chf", "3 mm or less", "katto_ohno", 25.8),
        ("nrc-chf", "all", "bowring", 9.5),
        ("nrc-chf", "subcooled outlet", "hall_mudawar", 7.3),
        ("keniar", "all", "lockhart_martinelli", 38),
        ("milan-air-water", "all", "kim_mudawar", 12),
        ("r134a-workbook", "all", "chen", 7),
    ],
)
def test_scores_agree_with_a_calculation_made_outside_the_package(dataset, subset, method, mape):
    row = (
        STORED.set_index(["dataset", "subset", "method"]).sort_index().loc[dataset, subset, method]
    )
    assert row.mape.item() == pytest.approx(mape, abs=0.5 if isinstance(mape, int) else 0.05)


def test_the_stored_tables_are_those_of_the_files(tmp_path):
    need(*SETS)
    evidence.write(tmp_path)
    assert len(list(tmp_path.iterdir())) == 4
    for file in tmp_path.iterdir():
        recomputed, stored = pd.read_csv(file), mb.datasets.load(file.stem)
        message = f"{file.name}, which `python -m tools.evidence` rewrites,"
        pd.testing.assert_frame_equal(recomputed, stored, rtol=1e-3, atol=1e-5, obj=message)


def test_without_the_files_nothing_is_written(tmp_path, monkeypatch):
    monkeypatch.setattr(external, "locate", lambda name=None: None)
    with pytest.raises(ValueError, match="make data"):
        evidence.write(tmp_path)
    assert not list(tmp_path.iterdir())


def test_the_burn_outs_obey_the_heat_balance():
    need("nrc-chf")
    points = external.load("nrc-chf")
    latent = mb.saturation("water", pressure=points.pressure).h_lv
    heat = 4 * points.critical_heat_flux * points.heated_length / points.diameter
    outlet = points.inlet_quality + heat / (points.mass_flux * latent)
    assert (outlet - points.quality).abs().quantile(0.9) < 0.02


def test_the_heat_sink_takes_up_the_heat_of_its_base():
    need("qu-mudawar-2003")
    runs = external.load("qu-mudawar-2003")
    wall = 21 * (231e-6 + 2 * 712e-6) * 44.8e-3
    np.testing.assert_allclose(runs.heat_flux * wall, runs.base_heat_flux * 10e-3 * 44.8e-3)
    stored = STORED.set_index(["dataset", "subset", "method", "variant"]).sort_index()
    row = stored.loc["qu-mudawar-2003", "all", "zhang_hibiki_mishima", "rouhani_axelsson"]
    table = mb.assess_tubes(None, None, runs, row.name[2], void_fraction=row.name[3])
    assert (table.n.item(), table.mape.item()) == pytest.approx((19, row.mape), rel=1e-3)


def test_the_air_and_water_give_the_authors_own_multipliers():
    need("milan-air-water")
    folder, points = external.locate("milan-air-water"), external.load("milan-air-water")
    theirs = pd.read_csv(folder / "X_test.csv", index_col=0).join(
        pd.read_csv(folder / "y_test.csv", index_col=0)
    )
    ours = points.loc[theirs.index.str.extract(r"smooth (\d+)")[0].astype(int)]
    head = (ours.mass_flux * (1 - ours.quality)) ** 2 / 996.4  # water at 27.5 °C
    liquid = 2 * theirs["f_l [-]"].to_numpy() * head / ours.diameter
    np.testing.assert_allclose(ours.pressure_gradient / liquid, theirs.iloc[:, -1], rtol=1e-3)


def pickled(file, content):
    """A file in the layout of Keniar's, which NumPy 1 wrote."""
    array = np.array(content, dtype=object)
    with file.open("wb") as stream:
        np.lib.format.write_array_header_1_0(
            stream, np.lib.format.header_data_from_array_1_0(array)
        )
        stream.write(pickle.dumps(array, protocol=3).replace(b"numpy._core", b"numpy.core"))
    return file


def test_arrays_are_unpickled_and_nothing_else(tmp_path):
    read = loaders._pickled_dictionary(pickled(tmp_path / "a.npy", {"G50": np.eye(2), "ID": 1e-3}))
    assert (read["G50"].tolist(), read["ID"]) == ([[1, 0], [0, 1]], 1e-3)
    with pytest.raises(ValueError, match=r"holds builtins\.range, and only NumPy arrays"):
        loaders._pickled_dictionary(pickled(tmp_path / "b.npy", {"G50": range(3)}))
