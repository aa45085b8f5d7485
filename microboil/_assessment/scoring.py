"""The table of scores, from each method's error at each point or run."""

import numbers
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from .._core.progress import progress
from .._core.types import Array, Mask, one_of
from .._core.warning import warn
from .quantities import MeasurementWarning
from .sample import Rows, groups_of
from .statistics import MEASURES, Bootstrap, counts, means, terms

_COVERAGE = 0.9  # of the best-covered method's points, to be the one that others are held against
_FEWEST_UNITS = 5


class Scoring:
    """How to group and resample the rows of a table. The arguments are those of ``assess``."""

    def __init__(
        self,
        points: pd.DataFrame,
        names: list[str],
        by: Any,
        bootstrap: int,
        resample: Any,
        against: str | None,
        seed: int,
    ) -> None:
        _check_bootstrap(bootstrap, resample, against, names)
        self.names, self.draws, self.against, self.seed = names, bootstrap, against, seed
        self.groups, self.labels = np.zeros(len(points), np.intp), None
        if by is not None:
            self.groups, self.labels = groups_of(points, by)
        self.size = 1 if self.labels is None else len(self.labels)
        self.units, self.unit_name = np.arange(len(points)), "points"
        if resample is not None:
            self.units, self.unit_name = groups_of(points, resample, "resample")[0], "groups"

    def table(
        self,
        errors: Array,
        in_range: Sequence[Mask | None],
        chosen: Mask,
        left_out: Mapping[str, Mask],
        *,
        ranked: bool,
    ) -> pd.DataFrame:
        """A row for each group and method. ``in_range`` is None for a method with no range."""
        rows = [self._row(e, r, chosen, left_out) for e, r in zip(errors, in_range, strict=True)]
        table = pd.DataFrame({key: np.transpose([r[key] for r in rows]).ravel() for key in rows[0]})
        if self.draws:
            table = pd.concat([table, self._intervals(errors, chosen)], axis=1)
        group_of_row = np.repeat(np.arange(self.size), len(self.names))
        table.index = pd.Index(self.names * self.size, name="method")
        if (labels := self.labels) is not None:
            levels = [labels.get_level_values(i)[group_of_row] for i in range(labels.nlevels)]
            table.index = pd.MultiIndex.from_arrays([*levels, table.index])
        return table.iloc[np.lexsort((table["mape"].round(9), group_of_row))] if ranked else table

    def _row(
        self, error: Array, in_range: Mask | None, chosen: Mask, left_out: Mapping[str, Mask]
    ) -> dict[str, Any]:
        groups, size, known = self.groups, self.size, chosen & ~np.isnan(error)
        row: dict[str, Any] = {"n": counts(known, groups, size)}
        row |= {key: means(term, groups[known], size) for key, term in terms(error[known]).items()}
        row["in_range"] = np.full(size, np.nan)
        if in_range is not None:
            row["in_range"] = means(np.where(in_range[known], 100.0, 0.0), groups[known], size)
        row["n_undefined"] = counts(chosen & ~known, groups, size)
        row |= {f"n_{why}": counts(where, groups, size) for why, where in left_out.items()}
        if "post_dryout" in left_out and "saturated" not in left_out:
            dry = left_out["post_dryout"]
            row["mape_post_dryout"] = means(np.abs(error[dry]), groups[dry], size)
        return row

    def _intervals(self, errors: Array, chosen: Mask) -> pd.DataFrame:
        names, against, units = self.names, self.against, self.units
        members = _members(chosen, self.groups, self.size)
        _warn_of_few(members, units, self.unit_name)
        rng = np.random.default_rng(self.seed)
        ends = [f"{measure}_{end}" for measure in (*MEASURES, "gap") for end in ("low", "high")]
        parts = []
        with progress("Resampling", "methods", len(members) * len(names)) as bar:
            for rows in members:
                best = _best(errors, rows) if against is None else names.index(against)
                reference = np.abs(errors[best, rows])
                bootstrap, gaps = Bootstrap(units[rows], rng), []
                for error in errors:
                    term = terms(error[rows])
                    gap = term["mape"] - reference
                    for values in (*term.values(), gap):
                        bootstrap.add(values)
                    gaps.append(means(gap, np.zeros_like(rows), 1)[0])
                    bar.update()
                part = pd.DataFrame(
                    bootstrap.intervals(self.draws).reshape(len(names), -1), columns=ends
                )
                part.insert(len(ends) - 2, "against", names[best])
                part.insert(len(ends) - 1, "gap", gaps)
                parts.append(part)
        table = pd.concat(parts, ignore_index=True)
        return table.assign(differs=(table["gap_low"] > 1e-9) | (table["gap_high"] < -1e-9))


def _check_bootstrap(bootstrap: int, resample: Any, against: str | None, names: list[str]) -> None:
    if not isinstance(bootstrap, numbers.Integral) or not (
        bootstrap == 0 or 100 <= bootstrap <= 1e5
    ):
        raise ValueError(
            f"bootstrap must be a number of resamples from 100 to 100000, or 0, not {bootstrap!r}"
        )
    if not bootstrap and (resample is not None or against is not None):
        raise ValueError("resample and against need bootstrap, as in bootstrap=2000")
    if against is not None:
        one_of("against", against, names)


def _members(chosen: Mask, groups: Rows, size: int) -> list[Rows]:
    """The positions of each group's chosen points."""
    found = np.flatnonzero(chosen)
    ordered = found[np.argsort(groups[found], kind="stable")]
    return np.split(ordered, np.cumsum(counts(chosen, groups, size))[:-1])


def _warn_of_few(members: list[Rows], units: Rows, what: str) -> None:
    sizes = [len(np.unique(units[rows])) for rows in members]
    if few := [size for size in sizes if 1 < size < _FEWEST_UNITS]:
        warn(
            f"an interval rests on only {min(few)} {what}. With fewer than {_FEWEST_UNITS} it is"
            " far too narrow, and methods seem to differ when they do not.",
            MeasurementWarning,
        )


def mapes(errors: Array, rows: Rows | Mask) -> tuple[Array, Array]:
    """Each method's number of points, and its MAPE."""
    number = np.array([(~np.isnan(error[rows])).sum() for error in errors])
    total = np.array([np.nansum(np.abs(error[rows])) for error in errors])
    return number, np.where(number > 0, total / np.maximum(number, 1), np.inf).round(9)


def _best(errors: Array, rows: Rows | Mask) -> int:
    number, mape = mapes(errors, rows)
    return int(np.where(number >= _COVERAGE * number.max(), mape, np.inf).argmin())


def leaders(errors: Array, rows: Mask) -> list[int]:
    """The best of the methods that predict nearly all points, and any that rank above it."""
    mape = mapes(errors, rows)[1]
    return np.flatnonzero(mape <= mape[_best(errors, rows)]).tolist()
