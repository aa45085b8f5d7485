"""Measured points on the flow pattern map."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from .. import regimes
from .._assessment.sample import Sample
from .._core.types import Array
from .._flow.flow import Flow
from ._comparison import checked_groups, group_panels
from ._style import COLOURS

_REGIMES = ("isolated bubble", "coalescing bubble", "annular", "post dry-out", "liquid", "vapour")


def _dryout(flow: Flow) -> Array:
    known = np.isfinite(flow.heated_length).all()
    return regimes.critical_quality(flow) if known else regimes.dryout_quality(flow)


def flow_map(points: pd.DataFrame, *, by: Any = None) -> Figure:
    """Points on Revellin and Thome's map of mass flux against quality.

    There is a panel for each fluid and diameter. Its lines are for the median pressure and heat
    flux of its points, and each has the colour of the regime that begins there. A point is marked
    by the regime at its own conditions. The line of dry-out is the map's own where the points have
    a ``heated_length``, and otherwise Kim and Mudawar's.

    Parameters
    ----------
    points
        As in :func:`microboil.assess`. They need no measured column.
    by
        Further groups to give panels of their own, as in :func:`microboil.assess`.
    """
    sample = Sample(points, "heat_transfer", None, measured=False)
    if not sample.described.any():
        raise ValueError("points has no row with all its conditions")
    table = pd.DataFrame(sample.columns | sample.optional, points.index).assign(
        fluid=points["fluid"]
    )
    regime = np.full(sample.size, "undefined", object)
    for rows, flow in sample.batches(sample.described):
        regime[rows] = regimes.revellin_thome(flow, dryout=_dryout(flow))
    bore = (1e3 * table["diameter"]).map("{:.3g} mm".format)
    more = [] if by is None else by if isinstance(by, list) else [by]
    groups, labels = checked_groups(points, ["fluid", bore, *more])
    drawn = np.unique(groups[sample.described])
    fig, axes = group_panels([labels[group] for group in drawn])
    for ax, group in zip(axes, drawn, strict=True):
        inside = sample.described & (groups == group)
        part = table[inside]
        mass_flux = np.linspace(part["mass_flux"].min() / 2, 1.3 * part["mass_flux"].max(), 100)
        state = {**part.drop(columns="fluid").median(), "fluid": part["fluid"].iloc[0]}
        line = Sample(pd.DataFrame(state | {"mass_flux": mass_flux}), "friction", 1, measured=False)
        _, flow = next(line.batches(line.described))
        dry = _dryout(flow)
        annular = np.minimum(regimes.annular_quality(flow), dry)
        coalescing = np.minimum(regimes.coalescing_quality(flow), annular)
        for quality, colour in zip((coalescing, annular, dry), COLOURS[1:], strict=False):
            ax.plot(quality, mass_flux, color=colour, linewidth=1.2)
        for name, colour, marker in zip(_REGIMES, COLOURS, "osD^<>", strict=False):
            if len(found := part[regime[inside] == name]):
                ax.plot(
                    "quality", "mass_flux", marker, data=found, color=colour, ms=3.2, label=name
                )
        ax.set_xlim(min(part["quality"].min(), 0) - 0.02, max(part["quality"].max(), 1) + 0.02)
    handles = {line.get_label(): line for ax in axes for line in ax.lines}
    hidden = (regime == "undefined").sum()
    fig.legend(
        handles=[handles[name] for name in _REGIMES if name in handles],
        title=f"not shown: {hidden} incomplete" if hidden else None,
        loc="outside upper center",
        ncols=6,
    )
    fig.supxlabel("Quality $x$")
    fig.supylabel("Mass flux $G$, kg/(m² s)")
    return fig
