"""How well methods predict measured points."""

from typing import Any

import numpy as np
import pandas as pd

from .sample import REGIONS, Choices, Kind, Region, Sample, resolve
from .scoring import Scoring, leaders
from .set_aside import warn_of_set_aside
from .statistics import percent_error


def predict(
    points: pd.DataFrame,
    methods: Choices = None,
    *,
    kind: Kind | None = None,
    dryout: float | str | None = None,
) -> pd.DataFrame:
    """Each method's prediction at each point. The arguments are those of :func:`assess`.

    The points need no measured column.

    Returns
    -------
    pandas.DataFrame
        With the index of ``points``. ``region`` is ``"subcooled"``, ``"saturated"`` or
        ``"post_dryout"``. A column for each method follows, in W/(m² K) or Pa/m, with NaN where
        the method is undefined or a condition is missing.
    """
    kind, predictors = resolve(points, methods, kind)
    sample = Sample(points, kind, dryout, measured=False)
    values, _ = sample.predict(predictors)
    names = [predictor.name for predictor in predictors]
    result = pd.DataFrame(values.T, index=points.index, columns=names, copy=False)
    result.insert(0, "region", pd.Categorical.from_codes(sample.regions, pd.Index(REGIONS)))
    return result


def assess(
    points: pd.DataFrame,
    methods: Choices = None,
    *,
    kind: Kind | None = None,
    by: Any = None,
    region: Region = "saturated",
    dryout: float | str | None = None,
    bootstrap: int = 0,
    resample: Any = None,
    against: str | None = None,
    seed: int = 0,
) -> pd.DataFrame:
    """Compare methods with measured heat transfer coefficients or frictional gradients.

    The error of a point is (measured − predicted) / measured. By default the statistics cover
    saturated boiling before dry-out, for which the methods were made; the other points are
    counted beside them.

    Parameters
    ----------
    points
        From :func:`read_measurements`, or any DataFrame in SI with ``fluid``, ``diameter``,
        ``mass_flux``, ``heat_flux`` (optional for friction), ``quality``, ``pressure``, and
        ``htc`` or ``pressure_gradient``. The columns ``heated_length``, ``roughness``,
        ``gravity``, ``inclination``, ``perimeter_ratio``, ``poiseuille`` and ``laminar_nusselt``
        are used where they have a value, as in :class:`Flow`. A value with an uncertainty counts
        by its nominal value: no point is weighted.
    methods
        A method's name or any function of a :class:`Flow`, a list of those, or a dictionary that
        names them. All of the package's by default. A function is called on arrays, one fluid at
        a time. A :class:`Fit` is scored by its held-out predictions at the points that it has seen.
    kind
        ``"heat_transfer"`` or ``"friction"``. By default it follows from the methods, or else
        from the measured column; with both columns it is heat transfer.
    by
        Groups: a column's name, a Series such as ``pandas.cut(points.quality, 3)``, or a list.
    region
        The points to assess: ``"saturated"``, ``"post_dryout"``, ``"subcooled"`` (x < 0) or
        ``"all"``.
    dryout
        The quality beyond which a point is past dry-out: a number, or a column's name. By
        default that of :func:`microboil.regimes.dryout_quality`, and 1 on an unheated wall.
    bootstrap
        The number of resamples for 95 % intervals, such as 2000.
    resample
        Groups to resample whole, given like ``by``. The points of one run share their errors, so
        that resampling single points, the default, makes the intervals too narrow.
    against
        The method from which ``gap`` is measured. By default the one with the least MAPE, among
        those that predict nine tenths or more as many points as any other.
    seed
        Of the resampling.

    Returns
    -------
    pandas.DataFrame
        A row for each method, or for each group and method: in the order given, or by rising
        MAPE if ``methods`` is not given. Errors and shares are in per cent.

        ``n``, ``mpe``, ``mape``, ``within_30``
            Points assessed, their mean error and mean absolute error, and the share within
            ±30 %.
        ``in_range``
            The share of them inside the conditions that the method was fitted on. NaN if none
            are reported.
        ``n_undefined``, ``n_subcooled``, ``n_post_dryout``, ``n_missing``
            Points left out: the method gives no value, they lie in another region (which is
            ``n_saturated`` too, if that is not the one assessed), or they lack a condition or a
            positive measured value. With ``n`` they add up to the rows of ``points``.
        ``mape_post_dryout``
            The MAPE of the points past dry-out, when the region is ``"saturated"``.
        ``mpe_low``, ``mpe_high``, and likewise for ``mape`` and ``within_30``
            With ``bootstrap``: the 95 % intervals.
        ``against``, ``gap``, ``gap_low``, ``gap_high``, ``differs``
            With ``bootstrap``: the method's MAPE less that of ``against``, on the points that
            both predict; its paired interval; and whether that excludes zero.

    Warns
    -----
    MeasurementWarning
        With the reasons and remedies, if a fifth or more of the points are set aside other than
        by your own ``region`` or ``dryout``; or if a method that you named, or that leads the
        ranking, gives no value at a fifth or more of the rest. Also for the heat transfer of a
        blend that glides by over 1 K.
    """
    kind, predictors = resolve(points, methods, kind)
    names = [predictor.name for predictor in predictors]
    scoring = Scoring(points, names, by, bootstrap, resample, against, seed)
    sample = Sample(points, kind, dryout)
    chosen, others = sample.within(region), sample.left_out(region)
    errors, inside = sample.predict(predictors)
    for error in errors:  # in place, to spare memory
        error[:] = percent_error(sample.measured, error)
    watched = range(len(names)) if methods is not None else leaders(errors, chosen)
    warn_of_set_aside(sample, region, {names[i]: chosen & np.isnan(errors[i]) for i in watched})
    ranges = [row if p.has_range else None for p, row in zip(predictors, inside, strict=True)]
    return scoring.table(errors, ranges, chosen, others, ranked=methods is None)
