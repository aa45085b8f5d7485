"""Refitting a method's constants to measured points."""

import inspect
import numbers
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

from .._core.progress import progress
from .._core.slips import UnitWarning
from .._core.types import Array, Mask, checked
from .._core.warning import internal_values, silenced, warn
from .._flow.flow import Flow
from .._flow.guard import plain_constant
from .._flow.methods import numeric_defaults
from .sample import Choice, Kind, Predictor, Region, Rows, Sample, groups_of, resolve
from .set_aside import warn_of_set_aside
from .statistics import percent_error, terms

_LOG_LIMIT = np.log(1e4)  # a constant may move by this factor
_RIDGE = 1e-4  # weight of the start: it holds a constant that the data leave free, and no other
_UNDEFINED = np.log(100.0)  # the residual of a point that trial constants cannot predict
_LEAST_SCATTER = 0.01  # no measurement is better, and exact data would hide a loose constant
_LARGEST_ERROR = 50.0  # per cent standard error, at which a 95 % interval reaches zero
# Arguments that describe the rig, or say only where a method applies.
_NOT_EMPIRICAL = {"perimeter_ratio", "pressure_ratio", "annular_coefficient"}


class FitWarning(UserWarning):
    """The data cannot fix a constant, or the search did not settle."""

    __module__ = "microboil"


@dataclass(frozen=True, eq=False, repr=False)
class Fit:
    """The result of :func:`fit`. Call it on a flow, or pass it to :func:`assess` as a method.

    A fit gets no credit on the points that it was fitted on. There :func:`assess` and the plots
    take the prediction that was made with the point held out. :func:`predict` always
    uses the fitted constants, and so does a function of your own that calls the fit.

    Attributes
    ----------
    method, kind : str
        The method's name, and ``"heat_transfer"`` or ``"friction"``.
    constants : dict
        The fitted values, as keyword arguments of the method.
    table : pandas.DataFrame
        For each constant: ``start``, ``fitted``, ``standard_error`` (per cent of the fitted
        value; infinite if the data say nothing), the least and greatest value of the folds
        (``fold_min``, ``fold_max``), and whether the data fix it (``determined``).
    errors : pandas.DataFrame
        ``n``, ``mpe``, ``mape`` and ``within_30`` in the rows ``start``, ``fitted`` and
        ``cross_validated``. The last is the one to expect of new data.
    left_out : dict
        The number of points that were not used, by the reason, as in :func:`assess`.
    """

    __module__ = "microboil"

    method: str
    kind: Kind
    constants: dict[str, float]
    table: pd.DataFrame
    errors: pd.DataFrame
    left_out: dict[str, int]
    _function: Callable[..., Array] = field(repr=False)
    _held_out: "pd.Series[float] | None" = None  # by the keys of the sample

    @property
    def __name__(self) -> str:
        return f"{self.method}_fitted"

    def __call__(self, flow: Flow) -> Array:
        with silenced(UnitWarning):  # the constants are the search's, not the user's
            return self._function(flow, **self.constants)

    def __repr__(self) -> str:
        left_out = _counts_in_words(self.left_out)
        table = self.table.to_string(float_format="{:.3g}".format)
        errors = self.errors.round(1).to_string()
        return f"Fit of {self.method} (points left out: {left_out})\n\n{table}\n\n{errors}"


def fit(
    points: pd.DataFrame,
    method: Choice,
    constants: str | Iterable[str] | Mapping[str, float] | None = None,
    *,
    kind: Kind | None = None,
    folds: int = 5,
    hold_out: Any = None,
    region: Region = "saturated",
    dryout: float | str | None = None,
    seed: int = 0,
) -> Fit:
    """Refit a method's constants, and estimate its error on points that it has not seen.

    The fit minimises the squares of ln(predicted / measured), by a local search. It is repeated
    from the same start with each fold of the points held out, and the predictions of the
    held-out points give the cross-validated error.

    Parameters
    ----------
    points, kind, region, dryout
        As in :func:`assess`.
    method
        A method's name, or a function of a :class:`Flow` with numbers as keyword defaults.
    constants
        The names of those to fit, or a dictionary of their starting values. By default all
        empirical ones, from their published values.
    folds
        The number of parts for cross-validation; fewer if there are fewer groups.
    hold_out
        Groups to hold out whole, such as the column ``"run"``. Without it single points are held
        out, and their neighbours in the same run make the error look too small.
    seed
        Of the division into folds.

    Warns
    -----
    FitWarning
        If a constant's standard error exceeds 50 %, or the search ends at its limits.
    """
    kind, (predictor,) = resolve(points, [method], kind)
    start = _starting_values(predictor, constants)
    if not isinstance(folds, numbers.Integral) or folds < 2:
        raise ValueError(f"folds must be a whole number of 2 or more, not {folds!r}")
    sample = Sample(points, kind, dryout)
    chosen = sample.within(region)
    initial = np.full(sample.size, np.nan)
    with internal_values():
        for rows, flow in sample.batches(chosen):
            initial[rows] = predictor(flow, **start)
    used = initial > 0
    reasons = {"undefined": chosen & ~used} | sample.left_out(region)
    left_out = {why: int(where.sum()) for why, where in reasons.items()}
    if used.sum() < len(start) + 2:
        raise ValueError(
            f"this fit needs {len(start) + 2} points or more, and {predictor.name} predicts"
            f" {used.sum()} (left out: {_counts_in_words(left_out)})"
        )
    warn_of_set_aside(sample, region, {predictor.name: reasons["undefined"]})
    units = (
        np.arange(sample.size) if hold_out is None else groups_of(points, hold_out, "hold_out")[0]
    )
    fold = _assign_folds(units[used], folds, seed)

    with progress("Fitting", "trials") as bar:
        problem = _Problem(sample, used, predictor, start, bar.update)
        best, settled = problem.solve(np.ones(len(fold), bool))
        held_out, refits = np.empty(len(fold)), []
        for part in range(fold.max() + 1):
            refits.append(problem.solve(fold != part)[0])
            held_out[fold == part] = problem.predict(refits[-1])[fold == part]
        spread = problem.standard_errors(best)

    columns = {"start": list(start.values()), "fitted": best, "standard_error": spread}
    table = pd.DataFrame(columns, index=pd.Index(list(start), name="constant")).assign(
        fold_min=np.min(refits, axis=0),
        fold_max=np.max(refits, axis=0),
        determined=(spread <= _LARGEST_ERROR) & ~problem.at_limit(best),
    )
    stages = {"start": initial[used], "fitted": problem.predict(best), "cross_validated": held_out}
    errors = pd.DataFrame(
        [_summary(problem.measured, values) for values in stages.values()],
        index=pd.Index(list(stages), name="constants"),
    )
    _warn(table, errors, settled)
    fitted = dict(zip(start, best.tolist(), strict=True))
    by_point = pd.Series(held_out, sample.keys[used])
    by_point = by_point[~by_point.index.duplicated()]
    return Fit(predictor.name, kind, fitted, table, errors, left_out, predictor.function, by_point)


def _counts_in_words(left_out: Mapping[str, int]) -> str:
    return ", ".join(f"{n} {why}" for why, n in left_out.items() if n) or "none"


def _starting_values(predictor: Predictor, constants: Any) -> dict[str, float]:
    parameters = list(inspect.signature(predictor.function).parameters.values())[1:]
    method = predictor.method
    defaults = method.constants if method else numeric_defaults(predictor.function)
    if constants is None:
        constants = [name for name in defaults if not method or name not in _NOT_EMPIRICAL]
    if not isinstance(constants, Iterable):
        raise ValueError(
            f"constants must be names, or a dictionary of starting values, not {constants!r}"
        )
    names = [constants] if isinstance(constants, str) else list(constants)
    if not names:
        raise ValueError(
            f"{predictor.name} has no constants to fit. Wrap it in a function that has, such as"
            " lambda flow, factor=1.0: factor * method(flow)"
        )
    given = constants if isinstance(constants, Mapping) else {}
    known = [p.name for p in parameters if p.name in defaults or p.default is p.empty]
    start = {}
    for name in names:
        if name not in known or (name not in given and name not in defaults):
            raise ValueError(
                f"constants must be among those of {predictor.name} ({', '.join(known) or 'none'}),"
                f" each with a default or a starting value, not {name!r}"
            )
        with internal_values():
            value = checked(name, plain_constant(name, given.get(name, defaults.get(name))))
        if value.ndim or np.isnan(value):
            raise ValueError(f"{name} must start from one number, not {given.get(name)!r}")
        start[name] = float(value)
    return start


def _assign_folds(units: Rows, folds: int, seed: int) -> Rows:
    """Each point's fold. The points of a unit stay together."""
    distinct, unit = np.unique(units, return_inverse=True)
    if len(distinct) < 2:
        raise ValueError("hold_out must divide the usable points into 2 groups or more, not 1")
    return np.random.default_rng(seed).permutation(len(distinct))[unit] % folds


class _Problem:
    """The least-squares problem of one method on fixed points."""

    def __init__(
        self,
        sample: Sample,
        used: Mask,
        predictor: Predictor,
        start: dict[str, float],
        on_trial: Callable[[], Any],
    ) -> None:
        place = np.cumsum(used) - 1
        self.batches = [(place[rows], flow) for rows, flow in sample.batches(used)]
        self.measured = sample.measured[used]
        self.predictor, self.names, self.on_trial = predictor, list(start), on_trial
        self.start = np.array(list(start.values()))
        self.scale = np.where(self.start == 0, 1.0, np.abs(self.start))

    @silenced(UnitWarning)  # a trial constant is no slip, even in the user's own function
    def predict(self, values: Array) -> Array:
        self.on_trial()
        predicted = np.full(len(self.measured), np.nan)
        constants = dict(zip(self.names, values.tolist(), strict=True))
        try:
            for rows, flow in self.batches:
                predicted[rows] = self.predictor(flow, **constants)
        except (ValueError, ArithmeticError):  # it ran at the start, so these values are refused
            predicted[:] = np.nan
        return predicted

    def _log_ratio(self, values: Array) -> Array:
        with np.errstate(all="ignore"):
            return np.log(self.predict(values) / self.measured)

    def _search(self, rows: Mask, values_at: Callable[[Array], Array], limit: float) -> Any:
        def residuals(step: Array) -> Array:
            ratio = self._log_ratio(values_at(step - 1))[rows]
            return np.append(np.where(np.isfinite(ratio), ratio, _UNDEFINED), _RIDGE * (step - 1))

        # The unknowns start from 1 because the solver sizes its first step by them.
        first = np.ones(len(self.names))
        found = least_squares(residuals, first, bounds=(1 - limit, 1 + limit), ftol=1e-6)
        # The solver also stops at the edge of a method's domain, with the slope still steep.
        curvature = (found.jac**2).sum(axis=0)
        move = np.clip(found.grad / curvature, -0.5, 0.5)
        gain = (found.grad * move - curvature * move**2 / 2).max()
        return (
            values_at(found.x - 1),
            found.cost,
            found.status > 0 and gain < found.cost / 20 + 1e-6,
        )

    def solve(self, rows: Mask) -> tuple[Array, bool]:
        """The best constants for some points, and whether the search settled."""

        def by_factors(step: Array) -> Array:
            return np.where(self.start == 0, step, self.start * np.exp(step))

        values, cost, settled = self._search(rows, by_factors, _LOG_LIMIT)
        # Factors suit constants of any size, but cannot take one through zero.
        if (np.abs(values) < 0.05 * np.abs(self.start)).any():
            scale = np.maximum(self.scale, np.abs(values))
            other = self._search(rows, lambda step: values + scale * step, np.inf)
            if other[1] < 0.99 * cost:
                return other[0], other[2]
        return values, settled

    def at_limit(self, values: Array) -> Mask:
        with np.errstate(all="ignore"):
            step = np.where(self.start == 0, values, np.log(values / self.start))
        return np.abs(np.abs(step) - _LOG_LIMIT) < 1e-2

    def standard_errors(self, values: Array) -> Array:
        """In per cent of each value, from the fit linearised about it."""
        slopes = np.transpose(
            [
                (self._log_ratio(values * (1 + step)) - self._log_ratio(values * (1 - step))) / 2e-5
                for step in 1e-5 * np.eye(len(values))
            ]
        )
        slopes[~np.isfinite(slopes)] = 0
        ratio = self._log_ratio(values)
        ratio = ratio[np.isfinite(ratio)]
        scatter = np.sqrt((ratio**2).sum() / max(len(ratio) - len(values), 1))
        _, singular_values, directions = np.linalg.svd(slopes, full_matrices=False)
        # The small term keeps a direction that the data leave free from spoiling the others.
        variances = 1 / ((singular_values / max(scatter, _LEAST_SCATTER)) ** 2 + 1e-6)
        errors = 100 * np.sqrt(variances @ directions**2)
        return np.where(errors > 1000, np.inf, errors)


def _summary(measured: Array, predicted: Array) -> dict[str, float]:
    error = percent_error(measured, predicted)
    error = error[~np.isnan(error)]
    measures = {key: term.mean() if error.size else np.nan for key, term in terms(error).items()}
    return {"n": error.size, **measures}


def _warn(table: pd.DataFrame, errors: pd.DataFrame, settled: bool) -> None:
    messages = []
    if loose := list(table.index[~table["determined"]]):
        messages.append(
            f"these data cannot fix {', '.join(loose)}: very different values fit about as well."
            " Fit fewer constants, or add points at other conditions."
        )
    if not settled:
        messages.append(
            "the search stopped short of a minimum. Fit fewer constants, or start elsewhere."
        )
    if lost := errors["n"].max() - errors["n"].min():
        messages.append(f"with refitted constants the method gives no value at {lost} points.")
    for message in messages:
        warn(message, FitWarning)
