"""Predictions against measurements, as small multiples."""

import math
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from .. import friction
from .._assessment.runs import Runs
from .._assessment.sample import MEASURED, Choices, Kind, Sample, resolve
from .._assessment.scoring import mapes
from .._assessment.statistics import percent_error
from .._core.types import Array, single
from ._comparison import Comparison, checked_groups, group_panels, method_style, wrapped
from ._style import COLOURS, panels, style, subplots

_QUANTITIES = {"heat_transfer": "$h$, kW/(m² K)", "friction": "frictional gradient, kPa/m"}
_CONDITIONS = {
    "quality": ("Quality $x$", 1.0),
    "heat_flux": ("Heat flux $q$, kW/m²", 1e3),
    "mass_flux": ("Mass flux $G$, kg/(m² s)", 1.0),
}
_RUN_CONDITIONS = (
    ("diameter", 1e-3, "mm"),
    ("pressure", 1e5, "bar"),
    ("mass_flux", 1.0, "kg/(m² s)"),
    ("heat_flux", 1e3, "kW/m²"),
)


def _compare(
    points: pd.DataFrame, methods: Choices, kind: Kind | None, by: Any, dryout: float | str | None
) -> tuple[Sample, Comparison, list[dict[str, Any]], Array]:
    """The points, their markers, and each method's style and predictions."""
    kind, predictors = resolve(points, methods, kind)
    sample = Sample(points, kind, dryout)
    shown = Comparison(points, by, sample.within("saturated"), sample.left_out("saturated"))
    predicted = np.where(sample.complete, sample.predict(predictors)[0], np.nan)
    return sample, shown, [method_style(p, kind) for p in predictors], predicted


def _friction_style(name: str) -> dict[str, Any]:
    if name in friction.METHODS:
        return style(name, friction=True)
    labels = [friction.METHODS[n].label if n in friction.METHODS else n for n in name.split(" + ")]
    return {"color": "0.3", "label": " + ".join(labels)}


def _checked_band(band: float) -> float:
    return single("band", band, "%", at_least=1, below=100)


def parity(
    points: pd.DataFrame,
    methods: Choices = None,
    *,
    kind: Kind | None = None,
    by: Any = None,
    dryout: float | str | None = None,
    band: float = 30,
    **solver: Any,
) -> Figure:
    """Predicted against measured values on common logarithmic axes, a panel for each method.

    Each panel gives the number and the MAPE of the saturated points before dry-out. Other points
    have open markers, and the legend counts those that cannot be shown. A prediction more than
    ten times beyond the measured range is drawn on the edge of its panel.

    Parameters
    ----------
    points, methods, kind, dryout
        As in :func:`microboil.assess`.
    by
        Groups to tell apart by colour and marker, as in :func:`microboil.assess`.
    band
        Half the width of the shaded error band, per cent.
    **solver
        For total pressure drops: ``tube``, ``fluid`` and any options, as in
        :func:`microboil.assess_tubes`. ``points`` are then its ``runs``, and ``methods`` and ``by``
        are as there.
    """
    share = _checked_band(band) / 100
    given = set(getattr(points, "columns", ()))
    if solver or ("pressure_drop" in given and given.isdisjoint(MEASURED.values())):
        runs = Runs(solver.pop("tube", None), solver.pop("fluid", None), points, methods, solver)
        shown = Comparison(runs.labelled, by, runs.complete, {"missing": ~runs.complete})
        looks = [_friction_style(name) for name in runs.choices]
        measured, predicted = runs.measured, np.where(runs.complete, runs.predicted, np.nan)
        quantity = "pressure drop, kPa"
    else:
        sample, shown, looks, predicted = _compare(points, methods, kind, by, dryout)
        measured, quantity = sample.measured, _QUANTITIES[sample.kind]
    measured, predicted = measured / 1e3, predicted / 1e3
    least, most = (f(measured[~shown.set_apart["missing"]]) for f in (np.min, np.max))
    low = max(np.nanmin(predicted, initial=least), least / 10) / 1.2
    high = min(np.nanmax(predicted, initial=most), most * 10) * 1.2
    ends = np.array([low, high])

    count = len(looks)
    columns = count if count <= 3 else min(math.ceil(math.sqrt(count)), 5)
    row_height = min(6.6 / columns + 0.1, 3.4)
    fig, axes = panels(count, columns=columns, row_height=row_height, sharex=True, sharey=True)
    fig.set_figheight(fig.get_figheight() + 0.7)  # for the legend and the label
    for ax, look, values in zip(axes, looks, predicted, strict=True):
        ax.fill_between(ends, ends * (1 - share), ends * (1 + share), color="0.88", linewidth=0)
        ax.plot(ends, ends, color="0.4", linewidth=0.8)
        shown.draw(ax, look["color"], measured, np.clip(values, low, high))
        error = percent_error(measured, values)[shown.scored & ~np.isnan(values)]
        mape = f"MAPE {np.abs(error).mean():.0f} %\n" if error.size else ""
        note = mape + shown.count(values)
        ax.text(0.04, 0.97, note, transform=ax.transAxes, va="top", fontsize="x-small")
        title = wrapped(look["label"], 90 // columns)
        ax.set_title(
            title, parse_math=False, usetex=False, fontsize="small" if columns > 3 else None
        )
        ax.set_box_aspect(1)
    first = axes[0]
    first.set(xscale="log", yscale="log", xlim=ends, ylim=ends)
    for axis in (first.xaxis, first.yaxis):
        dense = high / low < (15 if columns > 3 else 200)
        axis.set_major_locator(LogLocator(subs=(1, 2, 5) if dense else (1,), numticks=10))
        axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        axis.set_minor_formatter(NullFormatter())
    fig.supxlabel(f"Measured {quantity}")
    fig.supylabel(f"Predicted {quantity}")
    shown.legend(fig, np.isfinite(predicted).sum(axis=0) > 0)
    return fig


def residuals(
    points: pd.DataFrame,
    methods: Choices = None,
    *,
    kind: Kind | None = None,
    by: Any = None,
    dryout: float | str | None = None,
    band: float = 30,
) -> Figure:
    """Errors against quality, heat flux and mass flux, a row of panels for each method.

    The error is (measured − predicted) / measured, so that a point above zero is underpredicted.
    The arguments and the markers are those of :func:`parity`. An open marker that would stretch
    the axis far beyond the full ones is drawn at its lower end, and counted.
    """
    band = _checked_band(band)
    sample, shown, looks, predicted = _compare(points, methods, kind, by, dryout)
    count = len(looks)
    height = max(1.6 * count + 0.8, 2.8)
    fig, axes = subplots(count, 3, height=height, sharex="col", sharey="row", squeeze=False)
    for row, look, values in zip(axes, looks, predicted, strict=True):
        error = percent_error(sample.measured, values)
        floor = 2 * np.nanmin(error[shown.scored], initial=-125) if shown.scored.any() else -np.inf
        below = f", {n} at the lower edge" if (n := (error < floor).sum()) else ""
        error = np.maximum(error, floor)
        for ax, (name, (_, unit)) in zip(row, _CONDITIONS.items(), strict=True):
            ax.axhspan(-band, band, color="0.88", linewidth=0, zorder=0)
            ax.axhline(0, color="0.4", linewidth=0.8)
            shown.draw(ax, look["color"], sample.columns[name] / unit, error)
        title = wrapped(look["label"], 45)
        row[0].set_title(title, loc="left", parse_math=False, usetex=False)
        row[-1].set_title(shown.count(values) + below, loc="right", fontsize="small")
    for ax, (label, _) in zip(axes[-1], _CONDITIONS.values(), strict=True):
        ax.set_xlabel(label)
        ax.xaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 2.5, 5, 10]))
    fig.supylabel("(measured − predicted) / measured, %")
    shown.legend(fig, np.isfinite(predicted).sum(axis=0) > 0)
    return fig


def _nominal(values: Array, unit: str) -> pd.Categorical:
    """A label for each value: the median of its cluster. A gap of over 5 % parts two clusters."""
    ordered = pd.Series(values).sort_values()
    medians = ordered.groupby((ordered > 1.05 * ordered.shift()).cumsum()).transform("median")
    labels = medians.map(lambda median: f"{float(f'{median:.3g}'):g} {unit}")
    return pd.Categorical(labels.sort_index(), labels.unique())


def trends(
    points: pd.DataFrame,
    methods: Choices = None,
    *,
    kind: Kind | None = None,
    by: Any = None,
    dryout: float | str | None = None,
) -> Figure:
    """Measured values against quality, with a line for each method and a panel for each run.

    A line joins the predictions at the points' own conditions. The markers are those of
    :func:`parity`.

    Parameters
    ----------
    points, kind, dryout
        As in :func:`microboil.assess`.
    methods
        As in :func:`microboil.assess`. By default the three with the least MAPE.
    by
        What makes a panel, as in :func:`microboil.assess`. By default a column named run, test or
        series; without one, the fluid, diameter, pressure, mass flux and heat flux, to about 5 %.
    """
    sample, shown, looks, predicted = _compare(points, methods, kind, None, dryout)
    if methods is None:
        best = np.argsort(mapes(percent_error(sample.measured, predicted), shown.scored)[1])[:3]
        looks, predicted = [looks[i] for i in best], predicted[best]
    # The book's own styles repeat, so the lines of one figure take theirs in turn.
    for i, look in enumerate(looks):
        look |= {"color": COLOURS[i % 6], "linestyle": ("-", "--", "-.", ":")[i % 4], "marker": "."}
    runs = [name for name in points if str(name).lower() in ("run", "test", "series")]
    if by is None and not runs:
        by = ["fluid", *(_nominal(sample.columns[n] / k, unit) for n, k, unit in _RUN_CONDITIONS)]
    groups, labels = checked_groups(points, runs[0] if by is None else by)
    fig, axes = group_panels(labels)
    quality, order = sample.columns["quality"], np.argsort(sample.columns["quality"])
    for group, ax in enumerate(axes):
        inside = sample.complete & (groups == group)
        rows = order[inside[order]]
        for look, values in zip(looks, predicted, strict=True):
            ax.plot(quality[rows], values[rows] / 1e3, **look, markersize=2.5, linewidth=1.2)
        shown.draw(ax, "black", quality, np.where(inside, sample.measured / 1e3, np.nan))
        ax.locator_params(nbins=4)
        ax.set_ylim(0, 1.08 * ax.get_ylim()[1])
    fig.supxlabel("Quality $x$")
    fig.supylabel(_QUANTITIES[sample.kind])
    measured = {"color": "black", "marker": "o", "linestyle": "none", "label": "points"}
    shown.legend(fig, sample.complete, [*looks, measured])
    return fig
