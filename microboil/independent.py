"""The models beside other laboratories' measurements, point by point and in summary.

The files come from :mod:`microboil.external`. Their summary is stored with the package, so that
the book builds without them. In a checkout that has the files, ``python -m tools.evidence``
rewrites it with the other stored statistics.
"""

import argparse
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.io import loadmat

from . import external, heat_transfer, single_phase, subcooled, void_fraction
from ._core.types import Array, ArrayLike, checked
from ._flow.flow import Flow
from ._properties.states import saturation

__all__ = ["SETS", "darcy_as_printed", "points", "status", "summary"]

#: The set of files behind each test.
SETS = {
    "friction": "stanton-pannell-1914",
    "onset": "reiss-2024",
    "void": "reiss-2024",
    "wall": "phillips-2014",
}

# The profiles carry no diameter. These are from the same authors' onsets; of Sekoguchi's three
# tubes, 13.6 mm is the one run at a like pressure, mass flux and heat flux.
_PROFILE_DIAMETERS = {"Rouhani": 13e-3, "Zeitoun": 12.7e-3, "Sekoguchi": 13.6e-3}
_COLD_INLET = 293.15


def darcy_as_printed(Re: ArrayLike) -> Array:
    """Darcy factor of a smooth tube with the cubic printed in section 4.2 of the thesis.

    It serves comparisons only: use :func:`microboil.single_phase.darcy_factor`. The cubic takes
    its values at Re = 1100 and 8000 but its slopes at 2000 and 4000, and jumps at those two.
    """
    reynolds = checked("Re", Re, above=0)
    colebrook = single_phase.darcy_colebrook
    # In thousands of Re, which keeps the system well conditioned.
    values = [[r**3, r**2, r, 1] for r in (1.1, 8)]
    slopes = [[3 * r**2, 2 * r, 1, 0] for r in (2, 4)]
    targets = [64 / 1100, colebrook(8000), -0.064 / 2**2, 500 * (colebrook(4001) - colebrook(3999))]
    cubic = np.polyval(np.linalg.solve(values + slopes, np.array(targets)), reynolds / 1000)
    transition = (reynolds >= 2000) & (reynolds <= 4000)
    return np.where(transition, cubic, single_phase.darcy_factor(reynolds))[()]


def _rows(
    group: ArrayLike, abscissa: ArrayLike, measured: ArrayLike, models: Mapping[str, ArrayLike]
) -> pd.DataFrame:
    shared = {"group": group, "abscissa": abscissa, "measured": measured}
    return pd.concat(
        pd.DataFrame({"model": model, **shared, "predicted": predicted})
        for model, predicted in models.items()
    )


def _friction(folder: Path) -> pd.DataFrame:
    file = folder / "stanton-pannell-1914/wall_shear_stress_measurements.csv"
    table = pd.read_csv(file, skipinitialspace=True)
    Re = table["Reynolds number"].to_numpy()
    regime = np.select([Re < 2000, Re <= 4000], ["laminar", "transition"], "turbulent")
    models = {
        "continuous": single_phase.darcy_factor(Re),
        "printed": darcy_as_printed(Re),
        "laminar": 64 / Re,
        "colebrook": single_phase.darcy_colebrook(Re),
    }
    return _rows(regime, Re, 8 * table["Friction coefficient"].to_numpy(), models)


def _onsets(folder: Path) -> pd.DataFrame:
    table = pd.read_csv(folder / "reiss-2024/OSV_database.csv", skiprows=[1])
    parts = []
    for fluid, rows in table.groupby("Fluide"):
        sat = saturation(str(fluid), pressure=rows["Pressure"] * 1e5)
        mass_flux = rows["G"].fillna(rows["u_in"] * sat.rho_l)
        flow = Flow(sat, rows["Dh"] * 1e-3, mass_flux, rows["q"] * 1e3)
        peclet = flow.Re_lo * sat.Pr_l
        correct = subcooled.osv_subcooling(flow)
        thermal = 0.0022 * flow.heat_flux * flow.diameter / sat.k_l
        models = {"saha_zuber": correct, "printed": np.where(peclet < 700_000, thermal, correct)}
        measured = rows["DT_OSV"].fillna(-rows["X_OSV"] * sat.h_lv / sat.cp_l)
        parts.append(_rows(rows["Source"].str.split("_").str[0], peclet, measured, models))
    return pd.concat(parts)


def _void_profile(flow: Flow, name: str, profile: pd.DataFrame) -> pd.DataFrame:
    x_eq, sat = profile["X"].to_numpy(), flow.sat
    # Delhaye's profile starts at the onset of boiling, which depends on the inlet. That is known
    # where positions are given. Elsewhere it lies between the first point and cold water.
    # The Prandtl power is Frost and Dzakowic's own: the thesis's 0.95 is for FC-72.
    known = "z" in profile
    first = np.polyfit(profile["z"], x_eq, 1)[1] if known else x_eq.min()
    warm = sat.temperature + first * sat.h_lv / sat.cp_l
    inlets = [warm, warm if known else _COLD_INLET]
    onb = subcooled.boundaries(flow, inlets, prandtl_power=1).onb_quality
    closed = subcooled.delhaye_quality(x_eq[:, None], onb, subcooled.delhaye_factor(flow, onb))
    greatest = subcooled.delhaye_quality(x_eq[:, None], onb)
    qualities = {
        "delhaye_warm": greatest[:, 0],
        "delhaye_cold": greatest[:, 1],
        "layer_warm": closed[:, 0],
        "layer_cold": closed[:, 1],
        "levy": subcooled.levy_quality(x_eq, subcooled.osv_quality(flow)),
        "equilibrium": np.maximum(x_eq, 0),
    }
    models = {
        f"{quality}+{void}": method(flow.replace(quality=x))
        for quality, x in qualities.items()
        for void, method in void_fraction.METHODS.items()
    }
    return _rows(name.replace("_", " "), x_eq, profile["alp"], models)


def _void(folder: Path) -> pd.DataFrame:
    parts = []
    conditions = pd.read_csv(folder / "reiss-2024/conditions.csv", skiprows=[1])
    for run in conditions.to_dict("records"):
        name, sat = run["Run"], saturation("water", pressure=run["P"] * 1e5)
        flow = Flow(sat, _PROFILE_DIAMETERS[name.split("_")[0]], run["G"], run["Phi"] * 1e3)
        parts.append(_void_profile(flow, name, pd.read_csv(folder / f"reiss-2024/{name}.csv")))
    return pd.concat(parts)


def _boiling_curves(folder: Path) -> Iterator[tuple[Flow, float, Array]]:
    """Each of Phillips's curves: its flow, the bulk's subcooling and the wall's superheat."""
    curves = loadmat(folder / "phillips-2014/Phillips.mat", simplify_cells=True)["Phillips"]
    for curve in curves.values():
        superheat, q = curve["totalHeatFluxExperiment"].T
        sat = saturation("water", pressure=curve["pressure"] * 1e5)
        diameter, roughness = curve["hydraulicDiameter"], curve["surfaceRoughness"]
        flow = Flow(sat, diameter, curve["massFlux"], q, roughness=roughness)
        yield flow, curve["subcooling"], superheat


def _wall(folder: Path) -> pd.DataFrame:
    parts = []
    for flow, subcooling, superheat in _boiling_curves(folder):
        sat, q = flow.sat, flow.heat_flux
        bulk = sat.temperature - subcooling
        liquid_htc = single_phase.dittus_boelter(flow.Re_lo, sat.Pr_l) * sat.k_l / flow.diameter
        models = {
            "liu_winterton": subcooled.wall_temperature(flow, bulk) - bulk,
            "cooper": q / heat_transfer.cooper(flow) + subcooling,
            "liquid": q / liquid_htc,
        }
        parts.append(_rows(f"{sat.pressure / 1e5:g} bar", q, superheat + subcooling, models))
    return pd.concat(parts)


def points(folder: str | Path, tests: Iterable[str] | None = None) -> pd.DataFrame:
    """Every measured point beside each model's prediction of it.

    Parameters
    ----------
    folder
        As given by :func:`microboil.external.locate`.
    tests
        Those to make, and by default all. :data:`SETS` names the set that each one needs.

    Returns
    -------
    pandas.DataFrame
        Columns ``test``, ``model``, ``group``, ``abscissa``, ``measured`` and ``predicted``. The
        tests are ``friction`` (Darcy factor against Reynolds number), ``onset`` (subcooling at
        significant void, K, against Péclet number), ``void`` (void fraction against equilibrium
        quality) and ``wall`` (wall minus bulk temperature, K, against heat flux, W/m²). In
        ``void``, Delhaye's profile is ``delhaye`` with its factor at 1 and ``layer`` with
        :func:`microboil.subcooled.delhaye_factor`, each from a ``warm`` and a ``cold`` inlet.
    """
    if folder is None or not Path(folder).is_dir():
        raise ValueError(f"folder must hold the measurement files, not {folder!r}: run `make data`")
    compare = {"friction": _friction, "onset": _onsets, "void": _void, "wall": _wall}
    chosen = list(compare if tests is None else [tests] if isinstance(tests, str) else tests)
    if not chosen or not set(chosen) <= set(compare):
        raise ValueError(f"tests must be one or more of {', '.join(compare)}, not {tests!r}")
    tables = {test: compare[test](Path(folder)) for test in chosen}
    return pd.concat(tables, names=["test"]).reset_index("test").reset_index(drop=True)


def summary(points: pd.DataFrame) -> pd.DataFrame:
    """Errors of each model in each test of :func:`points`, by group and for the group ``all``.

    Returns
    -------
    pandas.DataFrame
        Columns ``test``, ``model``, ``group`` and ``n``; ``mpe``, ``mape`` and ``within_30`` in
        per cent; ``mean_error`` and ``mean_absolute_error`` in the unit of the test. An error is
        measured minus predicted. A point with no prediction makes its group's means NaN.
    """
    needed = ("test", "model", "group", "measured", "predicted")
    if missing := [name for name in needed if name not in getattr(points, "columns", ())]:
        raise ValueError(f"points must be a table from points(); it lacks {', '.join(missing)}")
    rows = []
    both = pd.concat([points.assign(group="all"), points])
    for (test, model, group), part in both.groupby(["test", "model", "group"], dropna=False):
        error = (part["measured"] - part["predicted"]).to_numpy()
        percent = 100 * error / part["measured"].to_numpy()
        rows.append(
            {
                "test": test,
                "model": model,
                "group": group,
                "n": len(part),
                "mpe": percent.mean(),
                "mape": np.abs(percent).mean(),
                "within_30": 100 * np.mean(np.abs(percent) <= 30),
                "mean_error": error.mean(),
                "mean_absolute_error": np.abs(error).mean(),
            }
        )
    return pd.DataFrame(rows)


def status(recomputed: "pd.Series[float] | None", stored: "pd.Series[float]") -> str:
    """A sentence for a caption: whether stored scores were computed again, and with what result.

    ``recomputed`` is None without the files. Its labels must all be among those of ``stored``.
    """
    if recomputed is None:
        return "From the stored statistics: `make data` fetches the files and adds the points."
    expected = stored.reindex(recomputed.index)
    agrees = len(expected) and np.allclose(recomputed, expected, rtol=2e-3, atol=1e-4)
    verdict = "agree with" if agrees else "**differ from**"
    return f"Recomputed from the files: the scores {verdict} the stored ones, which are shown."


def _main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(
        prog="python -m microboil.independent",
        description="Write the summary of the comparison with other laboratories' measurements.",
    )
    parser.add_argument("table", help="the CSV file to write")
    table = parser.parse_args(arguments).table
    try:
        if (folder := external.locate()) is None:
            raise ValueError("the measurement files are absent: run `make data` first")
        summary(points(folder)).to_csv(table, index=False, float_format="%.5g", lineterminator="\n")
    except (OSError, ValueError) as error:
        raise SystemExit(str(error)) from None


if __name__ == "__main__":
    _main()
