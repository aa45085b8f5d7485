"""Rewrite the stored statistics of other laboratories' measurements: ``python -m tools.evidence``.

The chapters draw on these tables where the files are absent. No row holds fewer than five points,
apart from plain counts.
"""

from collections.abc import Callable, Iterator
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import microboil as mb
from microboil import critical_heat_flux, external, independent
from microboil._tube._methods import choose

FOLDER = Path(__file__).parents[1] / "data" / "computed"

LIQUID, FRICTION, ONSET = "liquid friction", "two-phase friction", "onset of void"
VOID, WALL, HTC = "void fraction", "subcooled wall", "saturated coefficient"
CRISIS, DROP = "critical heat flux", "total pressure drop"
#: The wall and the crisis as `solve_tube` joins their methods.
JOINED, BRIDGED = "joined subcooled wall", "bridged critical heat flux"
REGISTRIES = {
    FRICTION: mb.friction.METHODS,
    VOID: mb.void_fraction.METHODS,
    HTC: mb.heat_transfer.METHODS,
    CRISIS: critical_heat_flux.METHODS,
}
LABELS = {
    (LIQUID, "continuous"): "Laminar law, continuous cubic and Colebrook",
    (LIQUID, "printed"): "With the cubic as printed",
    (LIQUID, "laminar"): "Laminar law alone",
    (LIQUID, "colebrook"): "Colebrook alone",
    (ONSET, "saha_zuber"): "Saha-Zuber",
    (ONSET, "printed"): "Saha-Zuber as printed",
    (WALL, "liu_winterton"): "Liu-Winterton",
    (WALL, "cooper"): "Cooper alone",
    (WALL, "liquid"): "Liquid alone",
} | {(kind, name): m.label for kind, methods in REGISTRIES.items() for name, m in methods.items()}
OTHER_LABELS = (
    {name: method.label for name, method in mb.friction.METHODS.items()}
    | {f"{name}_joined": method.label for name, method in mb.heat_transfer.METHODS.items()}
    | {"thesis": "Chisholm with Lockhart-Martinelli", "shah_bridged": "Shah, bridged"}
)
#: The method to use, as the chapters argue, and the unit of the quantity.
CHOSEN = {
    LIQUID: ("continuous", "1"),
    FRICTION: ("muller_steinhagen_heck", "Pa/m"),
    ONSET: ("saha_zuber", "K"),
    VOID: ("drift_flux", "1"),
    WALL: ("liu_winterton", "K"),
    HTC: ("shah_2022", "W/(m² K)"),
    CRISIS: ("shah", "W/m²"),
}
OTHER_UNITS = {DROP: "Pa", JOINED: "K", BRIDGED: "W/m²"}
CRISIS_EDGES = {
    "diameter": [0, 3e-3, 4e-3, 6e-3, 8e-3, 12e-3, 16e-3],
    "pressure": [0, 10e5, 40e5, 80e5, 120e5, 160e5, 200e5],
    "quality": [-0.5, 0, 0.2, 0.4, 0.6, 0.8, 1],
}
KEYS = ["quantity", "dataset", "subset", "method", "variant"]
RATIO_STEP = 0.05
_FEWEST, _RESAMPLES = 5, 2000


def _points(name: str) -> pd.DataFrame:
    if (points := external.load(name)) is None:
        raise ValueError(f"the set {name} is absent: run `make data` first")
    return points


def _beside(
    points: pd.DataFrame, quantity: str, flow: mb.Flow, *inlet: Any, **variants: dict[str, Any]
) -> pd.DataFrame:
    """The points beside each method of a quantity, and beside some with other arguments."""
    methods = REGISTRIES[quantity]
    calls = [(name, {}) for name in methods] + list(variants.items())
    return pd.concat(
        points.assign(
            quantity=quantity,
            method=name,
            variant=" ".join(f"{key}={value}" for key, value in options.items()),
            predicted=methods[name](flow, *inlet, **options),
            inside=methods[name].in_range(flow, *inlet)
            * (1 if methods[name].has_range else np.nan),
        )
        for name, options in calls
    )


def _friction() -> Iterator[pd.DataFrame]:
    tube, loop = _points("keniar"), _points("milan-air-water")
    parts = []
    for fluid, rows in tube.groupby("fluid"):
        sat = mb.saturation(str(fluid), pressure=rows.pressure)
        flow = mb.Flow(
            sat, rows.diameter, rows.mass_flux, 0, rows.quality, roughness=rows.roughness
        )
        parts.append(_beside(rows, FRICTION, flow, zhang_hibiki_mishima={"kind": "vapour"}))
    refrigerants = pd.concat(parts).assign(dataset="keniar")
    sat = mb.saturation("water", temperature=loop.temperature, rho_v=loop.rho_v, mu_v=loop.mu_v)
    flow = mb.Flow(sat, loop.diameter, loop.mass_flux, 0, loop.quality)
    air = _beside(loop, FRICTION, flow, zhang_hibiki_mishima={"kind": "gas"})
    air = air.assign(dataset="milan-air-water", fluid="air and water", doubtful=False)
    every = pd.concat([refrigerants, air]).rename(columns={"pressure_gradient": "measured"})
    kept = every[~every.doubtful]
    yield kept.assign(subset="all", bins=5, abscissa=kept.quality, variable="quality")
    yield every[every.dataset == "keniar"].assign(subset="with the flat curve")
    # Neither flow boils, so Zhang, Hibiki and Mishima are judged by their constants for each.
    fair = kept[(kept.method != "zhang_hibiki_mishima") | (kept.variant != "")]
    variant = fair.variant.mask(fair.variant != "", "unheated")
    yield fair.assign(dataset="keniar, milan-air-water", subset="all", variant=variant, lead=True)


def _coefficients() -> Iterator[pd.DataFrame]:
    points = _points("r134a-workbook").rename(columns={"htc": "measured"})
    sat = mb.saturation("R134a", pressure=points.pressure)
    flow = mb.Flow(sat, points.diameter, points.mass_flux, points.heat_flux, points.quality)
    points["wet"] = flow.quality <= mb.regimes.dryout_quality(flow)
    rows = _beside(points, HTC, flow, bertsch={"form": "sources"}).query("wet")
    rows = rows.assign(dataset="r134a-workbook", subset="all", lead=rows.variant == "")
    yield rows.assign(bins=4, abscissa=rows.quality, variable="quality")


def _crisis() -> Iterator[pd.DataFrame]:
    points = _points("nrc-chf").rename(columns={"critical_heat_flux": "measured", "study": "run"})
    sat = mb.saturation("water", pressure=points.pressure)
    flow = mb.Flow(sat, points.diameter, points.mass_flux, heated_length=points.heated_length)
    every = _beside(points, CRISIS, flow, points.inlet_quality)
    bridged = critical_heat_flux.shah_bridged(flow, points.inlet_quality)
    bridged = every[every.method == "shah"].assign(predicted=bridged)
    bridged = bridged.assign(quantity=BRIDGED, method="shah_bridged")
    every = pd.concat([every, bridged]).assign(dataset="nrc-chf", fluid="water")
    rows = every[every.inlet_quality <= 0]
    yield rows.assign(
        subset="all", lead=(rows.method != "hall_mudawar") & (rows.quantity == CRISIS)
    )
    yield rows[rows.diameter <= 4e-3].assign(subset="4 mm or less")
    yield rows[rows.diameter <= 3e-3].assign(subset="3 mm or less")
    yield rows[rows.inside == 1].assign(subset="in range")
    subcooled = rows[(rows.quality < 0) & (rows.mass_flux >= 300)]
    yield subcooled.assign(subset="subcooled outlet", lead=subcooled.method == "hall_mudawar")
    yield every[every.inlet_quality > 0].assign(subset="two-phase inlet")


def _joined_walls(folder: Path) -> Iterator[pd.DataFrame]:
    """Phillips's walls as a solved tube has them, with Dittus-Boelter's coefficient for liquid."""
    parts = []
    for flow, subcooling, superheat in independent._boiling_curves(folder):
        bulk = flow.sat.temperature - subcooling
        for name in mb.heat_transfer.METHODS.keys() - {
            "coalescence"
        }:  # it needs coalescing bubbles
            saturated = choose({"heat_transfer": name}).htc(flow)
            wall = mb.subcooled.joined_wall_temperature(flow, bulk, saturated)
            rises = {"measured": superheat + subcooling, "predicted": wall - bulk}
            parts.append(
                pd.DataFrame(rises).assign(method=f"{name}_joined", diameter=flow.diameter)
            )
    rows = pd.concat(parts).sort_values("method", kind="stable")
    yield rows.assign(
        quantity=JOINED, dataset="phillips-2014", fluid="water", subset="all", variant=""
    )


def _end_losses(profile: mb.Profile) -> float:
    """The loss into a channel of the heat sink less the recovery out of it, Pa.

    The plenums are taken to be as deep as the channels, which gives nearly the greatest recovery
    that a sudden expansion can have.
    """
    open_share = 21 * 231e-6 / 10e-3
    momentum_in = float((profile.flow.mass_flux**2 / profile.flow.sat.rho_l)[0])
    contraction = (1 - open_share**2 + 0.5 * (1 - open_share)) * momentum_in / 2
    return contraction - open_share * (1 - open_share) * (momentum_in + profile.acceleration)


def _drops() -> Iterator[pd.DataFrame]:
    """Each friction method in both regions, with each void fraction as its variant."""
    runs = _points("qu-mudawar-2003").rename(columns={"pressure_drop": "measured"})
    given = runs[
        ["tube", "fluid", "outlet_pressure", "inlet_temperature", "mass_flux", "heat_flux"]
    ]
    pairs = {name: (name, name) for name in mb.friction.METHODS}
    pairs["thesis"] = ("chisholm", "lockhart_martinelli")
    parts = []
    for (name, (subcooled, saturated)), void in product(pairs.items(), mb.void_fraction.METHODS):
        friction = {"subcooled_friction": subcooled, "saturated_friction": saturated}
        profiles = [
            mb.solve_tube(**run, **friction, void_fraction=void) for run in given.to_dict("records")
        ]
        part = runs.assign(method=name, variant=void, predicted=[p.pressure_drop for p in profiles])
        part["acceleration"] = [p.acceleration for p in profiles]
        parts.append(part.assign(ends=[_end_losses(p) for p in profiles]))
    rows = pd.concat(parts).assign(quantity=DROP, dataset="qu-mudawar-2003")
    rows = rows.assign(diameter=runs.tube[0].diameter)
    yield rows.assign(subset="all", bins=3, abscissa=rows.base_heat_flux, variable="base heat flux")
    yield rows.assign(subset="with end losses", predicted=rows.predicted + rows.ends)


def _parts(points: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """The tests of :mod:`microboil.independent`."""
    described = {
        "friction": (LIQUID, "water, air, oil", 3.61e-3, 126.2e-3, "Reynolds number", 24),
        "onset": (ONSET, "water, R22", 3.85e-3, 34.3e-3, "Péclet number", 10),
        "void": (VOID, "water", 12.7e-3, 13.6e-3, "equilibrium quality", 4),
        "wall": (WALL, "water", 10e-3, 10e-3, "heat flux", 8),
    }
    for test, (quantity, fluid, least, greatest, variable, bins) in described.items():
        rows = points[points.test == test].rename(columns={"model": "method", "group": "run"})
        rows = rows.assign(quantity=quantity, dataset=independent.SETS[test], fluid=fluid)
        rows = rows.assign(diameter=least, widest=greatest, variable=variable, variant="")
        if test == "void":
            rows[["variant", "method"]] = rows.method.str.split("+", expand=True)
        # Of the two inlets that bracket the solver's closure, the cold one scores worse.
        lead, by_run = rows.variant.isin(["", "layer_cold"]), test in ("void", "wall")
        yield rows.assign(subset="all", lead=lead, bins=0 if by_run else bins, run=np.nan)
        if by_run:
            yield rows.assign(subset=rows.run, bins=bins, run=np.nan, only_binned=True)
        elif test == "friction":
            yield rows[rows.run == "transition"].assign(subset="transition", run=np.nan)


def _errors(rows: pd.DataFrame) -> dict[str, float]:
    """Errors of the defined points. Their interval resamples whole runs or studies, if known."""
    known = rows.dropna(subset="predicted")
    ratio, runs = known.predicted / known.measured, known.run.nunique()
    size = 100 * (ratio - 1).abs()
    low = high = np.nan
    if runs > 1:
        sums, counts = size.groupby(known.run).agg(["sum", "size"]).to_numpy().T
        drawn = np.random.RandomState(0).randint(runs, size=(_RESAMPLES, runs))
        low, high = np.percentile(sums[drawn].sum(1) / counts[drawn].sum(1), [2.5, 97.5])
    return {
        "n": len(known),
        "runs": runs or np.nan,
        "mape": size.mean(),
        "mape_low": low,
        "mape_high": high,
        **{f"ratio_{share:02}": ratio.quantile(share / 100) for share in (5, 50, 95)},
    }


def _score(rows: pd.DataFrame) -> dict[str, Any]:
    quantity, method = rows.iloc[0][["quantity", "method"]]
    chosen, unit = CHOSEN.get(quantity) or (None, OTHER_UNITS[quantity])
    excess, headline = rows.predicted - rows.measured, bool(rows.lead.all())
    return {
        "label": LABELS.get((quantity, method)) or OTHER_LABELS[method],
        "headline": headline,
        "use": headline and method == chosen,
        "fluid": ", ".join(rows.fluid.unique()),
        "diameter_min_mm": 1e3 * rows.diameter.min(),
        "diameter_max_mm": 1e3 * rows.widest.fillna(rows.diameter).max(),
        **_errors(rows),
        "n_undefined": rows.predicted.isna().sum(),
        "in_range": 100 * rows.inside.mean(),
        "mean_absolute_error": excess.abs().mean(),
        "excess_05": excess.quantile(0.05),
        "excess_95": excess.quantile(0.95),
        "unit": unit,
        "acceleration_share": 100 * (rows.acceleration / rows.measured).mean(),
        "end_share": 100 * (rows.ends / rows.measured).mean(),
    }


def _bin(rows: pd.DataFrame) -> dict[str, Any]:
    means = rows[["abscissa", "measured", "predicted"]].mean()
    return {**_errors(rows), **means.add_suffix("_mean").to_dict()}


def _each(rows: pd.DataFrame, keys: list[str], row: Callable[..., dict[str, Any]]) -> pd.DataFrame:
    groups = rows.groupby(keys, sort=False)
    return pd.DataFrame(dict(zip(keys, key, strict=True)) | row(part) for key, part in groups)


def _binned(rows: pd.DataFrame) -> pd.DataFrame:
    """Bins of equal counts, but for the burn-outs, whose edges are round numbers."""
    even = rows[rows.bins > 0]
    along = even.groupby(KEYS).abscissa
    count = along.transform("size")
    bins = np.minimum(even.bins, count // _FEWEST)
    parts = [even.assign(bin=((along.rank(method="first") - 1) * bins // count).astype(int))]
    crisis = rows[rows.quantity.isin([CRISIS, BRIDGED]) & (rows.subset == "all")]
    for name, edges in CRISIS_EDGES.items():
        place = pd.cut(crisis[name], edges, labels=False).astype(int)
        parts.append(crisis.assign(variable=name, abscissa=crisis[name], bin=place))
    keys = [*KEYS, "variable", "bin"]
    return _each(pd.concat(parts), keys, _bin).query(f"n >= {_FEWEST}").sort_values(keys)


def _counted(rows: pd.DataFrame) -> pd.DataFrame:
    """The burn-outs of each study, counted by predicted over measured flux."""
    rows = rows[rows.quantity.isin([CRISIS, BRIDGED]) & (rows.subset == "all")]
    rows = rows[rows.method.isin(["shah", "shah_bridged", "katto_ohno"])]
    ratio = np.ceil(np.maximum(rows.predicted / rows.measured, 1) / RATIO_STEP) * RATIO_STEP
    bore = np.select([rows.diameter <= 3e-3, rows.diameter <= 4e-3], [3, 4], 16)
    rows = rows.assign(study=rows.run.astype(int), diameter_max_mm=bore, ratio=ratio.round(2))
    return (
        rows.groupby(["method", "study", "diameter_max_mm", "ratio"]).size().reset_index(name="n")
    )


def tables() -> dict[str, pd.DataFrame]:
    """Every stored table by its name, computed from the files."""
    if (folder := external.locate()) is None:
        raise ValueError("the measurement files are absent: run `make data` first")
    points = independent.points(folder)
    rows = pd.concat([*_parts(points), *_friction(), *_coefficients(), *_crisis()])
    rows = pd.concat([rows, *_drops(), *_joined_walls(folder)])
    rows = rows.reset_index(drop=True).assign(lead=lambda table: table.lead.eq(True))
    scores = _each(rows[rows.only_binned.isna()], KEYS, _score)
    return {
        "independent_summary": independent.summary(points),
        "evidence": scores.sort_values(
            "quantity", key=lambda q: q.map([*CHOSEN, *OTHER_UNITS].index), kind="stable"
        ),
        "evidence_bins": _binned(rows),
        "crisis_counts": _counted(rows),
    }


def write(folder: Path = FOLDER) -> None:
    for name, table in tables().items():
        table.to_csv(folder / f"{name}.csv", index=False, float_format="%.5g", lineterminator="\n")


if __name__ == "__main__":
    try:
        write()
    except ValueError as error:
        raise SystemExit(str(error)) from None
