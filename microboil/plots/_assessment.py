"""Predictions against measurements, as small multiples."""

import math
import textwrap
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from .._assessment.sample import Choices, Kind, Predictor, Sample, groups_of, resolve
from .._assessment.statistics import percent_error
from .._core.types import Array, single
from ._style import COLOURS, panels, style, subplots

_MARKERS = "os^Dv"
_MOST_GROUPS = 40
_RASTER_FROM = 5000  # points, above which markers are stored as an image even in a PDF
_QUANTITIES = {"heat_transfer": "$h$, kW/(m² K)", "friction": "frictional gradient, kPa/m"}
_CONDITIONS = {
    "quality": ("Quality $x$", 1.0),
    "heat_flux": ("Heat flux $q$, kW/m²", 1e3),
    "mass_flux": ("Mass flux $G$, kg/(m² s)", 1.0),
}


class _Comparison:
    """What both plots show: the predictions, and how each point is marked."""

    def __init__(
        self,
        points: pd.DataFrame,
        methods: Choices,
        kind: Kind | None,
        by: Any,
        dryout: float | str | None,
    ) -> None:
        self.kind, self.predictors = resolve(points, methods, kind)
        self.sample = sample = Sample(points, self.kind, dryout)
        self.groups, self.labels = np.zeros(sample.size, np.intp), None
        if by is not None:
            self.groups, self.labels = groups_of(points, by)
            if len(self.labels) > _MOST_GROUPS:
                raise ValueError(
                    f"by must make at most {_MOST_GROUPS} groups, not {len(self.labels)}; divide"
                    " a continuous column with pandas.cut"
                )
        if not sample.complete.any():
            raise ValueError("points has no row with all its conditions and a measured value")
        self.predicted = sample.predict(self.predictors)[0]
        self.predicted[:, ~sample.complete] = np.nan
        self.wet = sample.within("saturated")

    def name(self, predictor: Predictor, width: int) -> str:
        method = predictor.method
        name = method.label if method and method.name == predictor.name else predictor.name
        return "\n".join(textwrap.wrap(name, width, max_lines=2, placeholder="…"))

    def _look(self, group: int, predictor: Predictor | None = None) -> dict[str, Any]:
        colour = COLOURS[group % len(COLOURS)]
        if self.labels is None and predictor is not None:
            method, is_friction = predictor.method, self.kind == "friction"
            colour = style(method.name, friction=is_friction)["color"] if method else "0.3"
        marker = _MARKERS[group % len(_MARKERS)]
        return {"color": colour, "marker": marker, "linestyle": "none", "markersize": 3.2}

    def draw(self, ax: Axes, predictor: Predictor, x: Array, y: Array) -> None:
        for group in range(1 if self.labels is None else len(self.labels)):
            for is_wet in (True, False):
                rows = (self.groups == group) & (self.wet == is_wet) & ~np.isnan(y)
                if rows.any():
                    ax.plot(
                        x[rows],
                        y[rows],
                        **self._look(group, predictor),
                        fillstyle="full" if is_wet else "none",
                        markeredgewidth=0 if is_wet else 0.6,
                        alpha=0.8,
                        rasterized=len(x) > _RASTER_FROM,
                    )

    def explain(self, fig: Figure) -> None:
        """A legend of the groups and the open markers, and a count of the points not shown."""
        entries = [] if self.labels is None else list(enumerate(self.labels))
        handles = [Line2D([], [], **self._look(group)) for group, _ in entries]
        names = [_label(key) for _, key in entries]
        drawn = ~np.isnan(self.predicted).all(axis=0)
        others = self.sample.left_out("saturated")
        words = {"subcooled": "subcooled", "post_dryout": "past dry-out", "missing": "incomplete"}
        if apart := [
            f"{n} {words[k]}" for k, rows in others.items() if (n := (rows & drawn).sum())
        ]:
            handles.append(
                Line2D([], [], color="0.3", marker="o", linestyle="none", fillstyle="none")
            )
            names.append(", ".join(apart))
        hidden = [f"{n} {words[k]}" for k, rows in others.items() if (n := (rows & ~drawn).sum())]
        if hidden:
            handles.append(Line2D([], [], linestyle="none"))
            names.append(f"not shown: {', '.join(hidden)}")
        if handles:
            columns = max(1, min(len(names), 120 // (6 + min(max(map(len, names)), 60))))
            legend = fig.legend(
                handles, [""] * len(names), loc="outside upper center", ncols=columns
            )
            for text, name in zip(legend.get_texts(), names, strict=True):
                text.set(text=name[:60], parse_math=False, usetex=False)

    def count(self, predicted: Array) -> str:
        n, total = (self.wet & ~np.isnan(predicted)).sum(), self.wet.sum()
        return f"n = {n}" if n == total else f"n = {n} of {total}"


def _label(key: Any) -> str:
    parts = key if isinstance(key, tuple) else (key,)
    return ", ".join("(blank)" if pd.isna(part) else " ".join(str(part).split()) for part in parts)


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
    """
    share = _checked_band(band) / 100
    shown = _Comparison(points, methods, kind, by, dryout)
    measured, predicted = shown.sample.measured / 1e3, shown.predicted / 1e3
    least, most = (f(measured[shown.sample.complete]) for f in (np.min, np.max))
    low = max(np.nanmin(predicted, initial=least), least / 10) / 1.2
    high = min(np.nanmax(predicted, initial=most), most * 10) * 1.2
    ends = np.array([low, high])

    count = len(shown.predictors)
    columns = count if count <= 3 else min(math.ceil(math.sqrt(count)), 5)
    row_height = min(6.6 / columns + 0.1, 3.4)
    fig, axes = panels(count, columns=columns, row_height=row_height, sharex=True, sharey=True)
    fig.set_figheight(fig.get_figheight() + 0.7)  # for the legend and the label
    for ax, predictor, values in zip(axes, shown.predictors, predicted, strict=True):
        ax.fill_between(ends, ends * (1 - share), ends * (1 + share), color="0.88", linewidth=0)
        ax.plot(ends, ends, color="0.4", linewidth=0.8)
        shown.draw(ax, predictor, measured, np.clip(values, low, high))
        error = percent_error(measured, values)[shown.wet & ~np.isnan(values)]
        mape = f"MAPE {np.abs(error).mean():.0f} %\n" if error.size else ""
        note = mape + shown.count(values)
        ax.text(0.04, 0.97, note, transform=ax.transAxes, va="top", fontsize="x-small")
        title = shown.name(predictor, 90 // columns)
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
    fig.supxlabel(f"Measured {_QUANTITIES[shown.kind]}")
    fig.supylabel(f"Predicted {_QUANTITIES[shown.kind]}")
    shown.explain(fig)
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
    shown = _Comparison(points, methods, kind, by, dryout)
    count = len(shown.predictors)
    height = max(1.6 * count + 0.8, 2.8)
    fig, axes = subplots(count, 3, height=height, sharex="col", sharey="row", squeeze=False)
    for row, predictor, values in zip(axes, shown.predictors, shown.predicted, strict=True):
        error = percent_error(shown.sample.measured, values)
        floor = 2 * np.nanmin(error[shown.wet], initial=-125) if shown.wet.any() else -np.inf
        below = f", {n} at the lower edge" if (n := (error < floor).sum()) else ""
        error = np.maximum(error, floor)
        for ax, (name, (_, unit)) in zip(row, _CONDITIONS.items(), strict=True):
            ax.axhspan(-band, band, color="0.88", linewidth=0, zorder=0)
            ax.axhline(0, color="0.4", linewidth=0.8)
            shown.draw(ax, predictor, shown.sample.columns[name] / unit, error)
        title = shown.name(predictor, 45)
        row[0].set_title(title, loc="left", parse_math=False, usetex=False)
        row[-1].set_title(shown.count(values) + below, loc="right", fontsize="small")
    for ax, (label, _) in zip(axes[-1], _CONDITIONS.values(), strict=True):
        ax.set_xlabel(label)
        ax.xaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 2.5, 5, 10]))
    fig.supylabel("(measured − predicted) / measured, %")
    shown.explain(fig)
    return fig
