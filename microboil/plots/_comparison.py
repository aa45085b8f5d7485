"""What the plots of an assessment share: the values to show, their markers and their legend."""

import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from .._assessment.sample import Predictor, Rows, groups_of
from .._core.types import Array, Mask
from ._style import COLOURS, panels, style

_MARKERS = "os^Dv"
_MOST_GROUPS = 40
_RASTER_FROM = 5000  # points, above which markers are stored as an image even in a PDF
_WORDS = {"post_dryout": "past dry-out", "missing": "incomplete"}


def checked_groups(points: pd.DataFrame, by: Any) -> tuple[Rows, list[str]]:
    """Each point's group, and the groups' labels as text."""
    groups, keys = groups_of(points, by)
    if len(keys) > _MOST_GROUPS:
        raise ValueError(
            f"by must make at most {_MOST_GROUPS} groups, not {len(keys)}; name a column of runs,"
            " or divide a continuous column with pandas.cut"
        )
    return groups, [_label(key) for key in keys]


def _label(key: Any) -> str:
    parts = key if isinstance(key, tuple) else (key,)
    return ", ".join("(blank)" if pd.isna(part) else " ".join(str(part).split()) for part in parts)


def group_panels(titles: Sequence[str]) -> tuple[Figure, list[Axes]]:
    """A panel for each group, with room for a legend above."""
    count = len(titles)
    columns = count if count <= 3 else 2 if count == 4 else 3 if count <= 9 else 4
    fig, axes = panels(count, columns=columns, row_height=2.8 if count <= 2 else 1.8)
    fig.set_figheight(fig.get_figheight() + 0.7)
    for ax, title in zip(axes, titles, strict=True):
        ax.set_title(wrapped(title, 96 // columns), parse_math=False, usetex=False, size="small")
    return fig, axes


def wrapped(text: str, width: int) -> str:
    return "\n".join(textwrap.wrap(text, width, max_lines=3, placeholder="…"))


def method_style(predictor: Predictor, kind: str) -> dict[str, Any]:
    """The book's colour and label for a method of the package, and grey for any other."""
    if predictor.method is None:
        return {"color": "0.3", "label": predictor.name}
    look = style(predictor.method.name, friction=kind != "heat_transfer")
    return look if predictor.name == predictor.method.name else look | {"label": predictor.name}


class Comparison:
    """Markers for points. The scored ones are full, and those ``set_apart`` are open."""

    def __init__(
        self, points: pd.DataFrame, by: Any, scored: Mask, set_apart: Mapping[str, Mask]
    ) -> None:
        if set_apart["missing"].all():
            raise ValueError("points has no row with all its conditions and a measured value")
        self.scored, self.set_apart = scored, set_apart
        self.groups, self.labels = np.zeros(len(points), np.intp), list[str]()
        if by is not None:
            self.groups, self.labels = checked_groups(points, by)

    def _look(self, group: int, colour: str = "0.3") -> dict[str, Any]:
        colour = COLOURS[group % len(COLOURS)] if self.labels else colour
        marker = _MARKERS[group % len(_MARKERS)]
        return {"color": colour, "marker": marker, "linestyle": "none", "markersize": 3.2}

    def draw(self, ax: Axes, colour: str, x: Array, y: Array) -> None:
        for group in range(len(self.labels) or 1):
            for is_scored in (True, False):
                rows = (self.groups == group) & (self.scored == is_scored) & ~np.isnan(y)
                if rows.any():
                    ax.plot(
                        x[rows],
                        y[rows],
                        **self._look(group, colour),
                        fillstyle="full" if is_scored else "none",
                        markeredgewidth=0 if is_scored else 0.6,
                        alpha=0.8,
                        rasterized=len(x) > _RASTER_FROM,
                    )

    def _counted(self, among: Mask) -> str:
        counts = {why: (rows & among).sum() for why, rows in self.set_apart.items()}
        return ", ".join(f"{n} {_WORDS.get(why, why)}" for why, n in counts.items() if n)

    def legend(self, fig: Figure, drawn: Mask, lines: Sequence[dict[str, Any]] = ()) -> None:
        """The lines, the groups and the open markers, and a count of the points not drawn."""
        looks = [*lines, *(self._look(i) | {"label": name} for i, name in enumerate(self.labels))]
        if apart := self._counted(drawn):
            looks.append(self._look(0) | {"color": "0.3", "fillstyle": "none", "label": apart})
        if hidden := self._counted(~drawn):
            looks.append({"linestyle": "none", "label": f"not shown: {hidden}"})
        if names := [look["label"][:60] for look in looks]:
            handles = [Line2D([], [], **look) for look in looks]
            columns = min(len(names), 120 // (6 + max(map(len, names))))
            legend = fig.legend(
                handles, [" " for _ in names], loc="outside upper center", ncols=columns
            )
            for text, name in zip(legend.get_texts(), names, strict=True):
                text.set(text=name, parse_math=False, usetex=False)

    def count(self, predicted: Array) -> str:
        n, total = (self.scored & ~np.isnan(predicted)).sum(), self.scored.sum()
        return f"n = {n}" if n == total else f"n = {n} of {total}"
