"""How well friction methods predict the total pressure drop of a tube."""

from typing import Any

import numpy as np
import pandas as pd

from .._properties.fluid import Fluid
from .._tube import Tube
from .runs import Runs
from .scoring import Scoring
from .statistics import percent_error


def predict_tubes(
    tube: Tube | None,
    fluid: str | Fluid | None,
    runs: pd.DataFrame,
    methods: Any = None,
    **options: Any,
) -> pd.DataFrame:
    """Each method's total pressure drop in each run. See :func:`assess_tubes` for the arguments.

    The runs need no measured column.

    Returns
    -------
    pandas.DataFrame
        With the index of ``runs``: the state at the ``outlet``, then a column for each method, in
        Pa, with NaN where the run cannot be solved.
    """
    solved = Runs(tube, fluid, runs, methods, options)
    table = pd.DataFrame(solved.predicted.T, index=runs.index, columns=list(solved.choices))
    table.insert(0, "outlet", solved.outlet)
    return table


def assess_tubes(
    tube: Tube | None,
    fluid: str | Fluid | None,
    runs: pd.DataFrame,
    methods: Any = None,
    by: Any = None,
    *,
    bootstrap: int = 0,
    resample: Any = None,
    against: str | None = None,
    seed: int = 0,
    **options: Any,
) -> pd.DataFrame:
    """Compare friction methods with measured total pressure drops, by solving each run.

    The total is friction, acceleration and weight between the tube's ends, with no loss at its
    inlet or outlet. The error of a run is (measured − predicted) / measured. A run is scored
    even if the solver expects a boiling crisis in it. A :class:`Fit` has seen local gradients and
    no total drop, so its score is fair only if those gradients came from other runs.

    Parameters
    ----------
    tube, fluid
        As in :func:`solve_tube`. Either may be None, if it is a column of ``runs``.
    runs
        A row for each run, in SI: the measured ``pressure_drop``, and arguments of
        :func:`solve_tube` as columns. It needs ``mass_flux``, ``heat_flux``, ``outlet_pressure``
        or else ``inlet_pressure``, and ``inlet_temperature`` or else ``inlet_quality``.
    methods
        One method, a list of them, or a dictionary that names them. By default all of
        ``friction.METHODS``. A method is:

        - a name, a function of a :class:`Flow` or a :class:`Fit`, used in both subcooled and
          saturated boiling. A name from ``subcooled_friction.METHODS`` serves in the first alone,
          beside the solver's default;
        - inside a list or dictionary, a pair ``(subcooled, saturated)``, such as
          ``{"thesis": ("chisholm", "lockhart_martinelli")}``;
        - a mapping of the solver's arguments, such as :func:`recommend` returns.
    by
        As in :func:`assess`. Unless ``runs`` has such a column, ``"outlet"`` groups by the state
        in which the flow leaves: ``"liquid"`` if it never boils, ``"subcooled"``, ``"saturated"``,
        or ``"unsolved"``. Saturation is judged at the measured outlet pressure, so a run is in
        the same group for every method.
    bootstrap, resample, against, seed
        As in :func:`assess`.
    **options
        Arguments of :func:`solve_tube` for every run, such as ``void_fraction``. With
        ``subcooled_friction`` or ``saturated_friction``, ``methods`` serve in the other region.

    Returns
    -------
    pandas.DataFrame
        As from :func:`assess`. ``n_undefined`` counts the runs that cannot be solved with a
        method, and ``n_missing`` those that lack a condition or a positive measured drop.
        ``in_range`` is the share of runs that stay in the method's range all along the tube.

    Warns
    -----
    MeasurementWarning
        Once, with a reason, if a method fails in a fifth of the runs or more, or if a run has an
        impossible value.

    Examples
    --------
    Two synthetic runs of unheated water, whose laminar drops are 3.2 and 6.4 kPa:

    >>> runs = pd.DataFrame({"mass_flux": [1000, 2000], "pressure_drop": [3.5e3, 7e3]})
    >>> table = assess_tubes(Tube(1e-3, 0.1), "water", runs, "friedel", heat_flux=0,
    ...                      outlet_pressure=1e5, inlet_temperature=293.15)
    >>> round(table.mape.item())
    8
    """
    if isinstance(runs, pd.DataFrame) and "pressure_drop" not in runs:
        raise ValueError("runs must have the column pressure_drop, in Pa")
    solved = Runs(tube, fluid, runs, methods, options)
    scoring = Scoring(solved.labelled, list(solved.choices), by, bootstrap, resample, against, seed)
    errors = percent_error(solved.measured, solved.predicted)
    ranges = [None if np.isnan(row).all() else row == 1 for row in solved.in_range]
    missing = {"missing": ~solved.complete}
    return scoring.table(errors, ranges, solved.complete, missing, ranked=methods is None)
