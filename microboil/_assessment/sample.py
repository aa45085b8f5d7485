"""A table of points, checked and ready for any method: its flows, regions and predictions."""

import math
import numbers
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .. import friction, heat_transfer
from .._core.progress import progress
from .._core.slips import find_slip
from .._core.types import Array, ArrayLike, Mask, checked, one_of
from .._core.units import SI, has_units, in_si
from .._core.warning import internal_values, warn
from .._flow.flow import OPTIONAL, Flow
from .._flow.methods import Method, Registry, entry_of, name_of, own_values
from .._properties.fluid import Fluid, as_fluid, setting_of
from .._properties.states import saturation
from ..regimes import dryout_quality
from .quantities import QUANTITIES, MeasurementWarning

Kind = Literal["heat_transfer", "friction"]
Region = Literal["saturated", "post_dryout", "subcooled", "all"]
Function = Callable[[Flow], ArrayLike]
Choice = str | Function
Choices = Choice | Iterable[Choice] | Mapping[str, Choice] | None
Rows = NDArray[np.intp]

REGIONS = ("saturated", "subcooled", "post_dryout")
MEASURED = {"heat_transfer": "htc", "friction": "pressure_gradient"}

_REGISTRIES: dict[Kind, Registry] = {
    "heat_transfer": heat_transfer.METHODS,
    "friction": friction.METHODS,
}
_CONDITIONS = ("diameter", "mass_flux", "heat_flux", "quality", "pressure")
_WIDE_GLIDE = 1.0  # K
_BATCH = 50_000  # points in one flow: its groups then fit the cache, and memory stays flat


@dataclass(frozen=True)
class Predictor:
    """A method of the package (``method``), or the user's function."""

    name: str
    function: Callable[..., Any]
    method: Method | None = None

    @property
    def has_range(self) -> bool:
        """Whether the conditions of its data are reported."""
        return self.method is not None and self.method.has_range

    def __call__(self, flow: Flow, **constants: float) -> Array:
        if self.method:
            return self.method(flow, **constants)
        return own_values(self.name, self.function, flow, **constants)


def named_choices(methods: Choices) -> list[tuple[str | None, Any]]:
    if isinstance(methods, Mapping):
        return [(str(name), choice) for name, choice in methods.items()]
    if isinstance(methods, str) or not isinstance(methods, Iterable):
        return [] if methods is None else [(None, methods)]
    return [(None, choice) for choice in methods]


def _kind(points: pd.DataFrame, choices: list[Any], kind: Kind | None) -> Kind:
    """As given, or else as the methods imply, or else as the measured columns do."""
    possible = list(_REGISTRIES) if kind is None else [one_of("kind", kind, _REGISTRIES)]
    for choice in choices:
        owners = [key for key in _REGISTRIES if entry_of(choice, _REGISTRIES[key])]
        owners = [choice.kind] if getattr(choice, "kind", None) in MEASURED else owners
        if owners and not set(owners) & set(possible):
            name = getattr(choice, "__name__", choice)
            raise ValueError(f"{name!r} is a {owners[0]} method, but this is {possible[0]}")
        possible = [key for key in possible if key in owners or not owners]
    measured = [k for k in possible if MEASURED[k] in points and points[MEASURED[k]].notna().any()]
    return (measured or possible)[0]


def resolve(
    points: pd.DataFrame, methods: Choices, kind: Kind | None
) -> tuple[Kind, list[Predictor]]:
    if not isinstance(points, pd.DataFrame):
        raise ValueError(
            "points must be a DataFrame, such as read_measurements returns, not a"
            f" {type(points).__name__}"
        )
    named = named_choices(methods)
    kind = _kind(points, [choice for _, choice in named], kind)
    registry = _REGISTRIES[kind]
    predictors = []
    for name, choice in named_choices(registry) if methods is None else named:
        if method := registry[choice] if isinstance(choice, str) else entry_of(choice, registry):
            predictors.append(Predictor(name or method.name, method.function, method))
        elif callable(choice):
            predictors.append(Predictor(name or name_of(choice), choice))
        else:
            raise ValueError(f"a method must be a name or a function of a flow, not {choice!r}")
    check_names([predictor.name for predictor in predictors])
    return kind, predictors


def check_names(names: list[str]) -> None:
    if not names or len(set(names)) < len(names):
        raise ValueError(
            f"methods must be one or more with different names, not {names}; a dictionary gives"
            " each a name of your choice"
        )


def _covers(index: pd.Index, part: pd.Index) -> bool:
    return index.is_unique and bool(part.isin(index).all())


def numbers_of(points: pd.DataFrame, name: str, absent: float = math.nan) -> Array:
    """A column as floats in SI, or ``absent`` throughout if there is no such column."""
    if name not in points:
        return np.full(len(points), absent)
    unit = QUANTITIES[name].unit if name in QUANTITIES else SI.get(name, "")
    try:
        column = pd.Series(in_si(name, points[name], unit))
        if column.dtype == object:  # a value with an uncertainty counts by its nominal value
            column = column.map(lambda cell: getattr(cell, "nominal_value", cell))
        return column.to_numpy(dtype=float, na_value=np.nan)
    except (TypeError, ValueError) as error:
        raise ValueError(f"the column {name!r} of points must hold numbers: {error}") from None


def groups_of(points: pd.DataFrame, by: Any, argument: str = "by") -> tuple[Rows, pd.Index]:
    """Each point's group, and the groups' labels. A blank label makes a group too."""
    keys = []
    for key in by if isinstance(by, list | tuple) and by else [by]:
        if isinstance(key, pd.Series) and key.index.equals(points.index):
            column = key
        elif isinstance(key, pd.Series) and _covers(key.index, points.index):
            column = key.loc[points.index]
        elif isinstance(key, np.ndarray | pd.Categorical) and key.shape == (len(points),):
            column = pd.Series(key)
        elif isinstance(key, str | int) and list(points.columns).count(key) == 1:
            column = points[key]
        else:
            shown = repr(key) if isinstance(key, str | int) else f"this {type(key).__name__}"
            raise ValueError(
                f"{argument} must be a column of points ({', '.join(map(str, points))}),"
                f" a Series that covers its index, or a list of those, not {shown}"
            )
        if column.dtype == object:
            column = column.map(lambda cell: cell.name if isinstance(cell, Fluid) else cell)
        name = "group" if column.name is None else column.name
        keys.append(column.reset_index(drop=True).rename(name))
    grouped = keys[0].groupby(keys, dropna=False, observed=True, sort=True)
    return grouped.ngroup().to_numpy(), grouped.size().index


class Sample:
    """Points with their measured values. NaN is missing; an impossible value is an error."""

    def __init__(
        self, points: pd.DataFrame, kind: Kind, dryout: float | str | None, *, measured: bool = True
    ) -> None:
        self.points, self.kind, self.size = points, kind, len(points)
        needed = ["fluid", *_CONDITIONS] + ([MEASURED[kind]] if measured else [])
        if kind == "friction":
            needed.remove("heat_flux")
        if lacking := [name for name in needed if name not in points]:
            raise ValueError(
                f"points must have the columns {', '.join(needed)}, in SI, and lacks"
                f" {', '.join(lacking)}; read_measurements finds and converts them in a file"
            )
        if twice := [n for n in points.columns[points.columns.duplicated()] if n in QUANTITIES]:
            raise ValueError(f"points has more than one column named {twice[0]!r}")
        if not self.size:
            raise ValueError("points has no rows")
        self.columns = {name: numbers_of(points, name, 0.0) for name in _CONDITIONS}
        self.optional = {n: numbers_of(points, n) for n in OPTIONAL if n in points}
        self.measured = checked(
            MEASURED[kind], numbers_of(points, MEASURED[kind]), hint="Use NaN where it is missing."
        )
        if not measured:
            self.measured = np.full(self.size, np.nan)
        self._codes, self._fluids = pd.factorize(points["fluid"])
        self.described: Mask = (self._codes >= 0) & ~np.isnan(sum(self.columns.values()))
        self.complete: Mask = self.described & (self.measured > 0)
        self.dryout = self._dryout_limit(dryout)
        self._warn_of_units()

    def _dryout_limit(self, dryout: float | str | None) -> Array | None:
        if dryout is None:
            return None
        if isinstance(dryout, str) and dryout in self.points:
            return checked(dryout, numbers_of(self.points, dryout), at_least=0, at_most=1)
        if isinstance(limit := in_si("dryout", dryout), numbers.Real) and 0 < float(limit) <= 1:
            return np.full(self.size, float(limit))
        raise ValueError(
            f"dryout must be a quality above 0 and at most 1, or a column's name, not {dryout!r}"
        )

    def _warn_of_units(self) -> None:
        columns = self.columns | self.optional | {MEASURED[self.kind]: self.measured}
        names = [n for n in columns if n in QUANTITIES and n in self.points]
        names = [name for name in names if not has_units(self.points[name])]
        for code, fluid in enumerate(self._fluids):
            rows, setting = self.described & (self._codes == code), setting_of(fluid)
            for name in names:
                unit = QUANTITIES[name].unit
                if slip := find_slip(name, columns[name][rows], unit, setting):
                    value, likely = slip
                    warn(
                        f"{name} is about {value:.3g} for {getattr(fluid, 'name', fluid)}, which is"
                        f" unusual in SI. Is it in {likely}?",
                        MeasurementWarning,
                    )

    def batches(self, where: Mask) -> Iterator[tuple[Rows, Flow]]:
        """Flows of one fluid each that together cover some points, and their positions."""
        rough = ~np.isnan(self.optional.get("roughness", np.full(self.size, np.nan)))
        for code, entry in enumerate(self._fluids):
            fluid = as_fluid(entry)
            for is_rough in (False, True):
                found = np.flatnonzero(where & (self._codes == code) & (rough == is_rough))
                for start in range(0, found.size, _BATCH):
                    rows = found[start : start + _BATCH]
                    yield rows, self._flow(fluid, rows, is_rough)

    @internal_values()
    def _flow(self, fluid: Fluid, rows: Rows, is_rough: bool) -> Flow:
        given = {name: values[rows] for name, values in self.columns.items()}
        for name, values in self.optional.items():
            if name != "roughness":
                given[name] = np.where(np.isnan(values[rows]), OPTIONAL[name], values[rows])
            elif is_rough:
                given[name] = values[rows]
        return Flow(saturation(fluid, pressure=given.pop("pressure")), **given)

    @cached_property
    def regions(self) -> NDArray[np.int8]:
        """Each point's position in REGIONS, or −1 if a condition is missing."""
        quality = self.columns["quality"]
        limit = np.ones(self.size) if self.dryout is None else self.dryout
        if self.dryout is None:  # an unheated wall stays wet
            for rows, flow in self.batches(self.described & (self.columns["heat_flux"] > 0)):
                limit[rows] = dryout_quality(flow)
        dry = (quality > limit) | (quality > 1)
        return np.select([~self.described, quality < 0, dry], [-1, 1, 2], 0).astype(np.int8)

    @cached_property
    def keys(self) -> pd.Index:
        """A hash of each point's conditions and measured value, to know it in another table."""
        values = pd.DataFrame(self.columns | {"measured": self.measured}, dtype=np.float32)
        return pd.Index(pd.util.hash_pandas_object(values, index=False))

    def within(self, region: str) -> Mask:
        """The complete points of a region."""
        if one_of("region", region, (*REGIONS, "all")) == "all":
            return self.complete
        return self.complete & (self.regions == REGIONS.index(region))

    def left_out(self, region: str) -> dict[str, Mask]:
        """The points outside a region, by the reason."""
        others = [] if region == "all" else [name for name in REGIONS if name != region]
        return {name: self.within(name) for name in others} | {"missing": ~self.complete}

    @internal_values()
    def predict(self, predictors: list[Predictor]) -> tuple[Array, Mask]:
        """Each method's values, and whether it is in its fitted range: a row for each method.

        At a measured point that a ``Fit`` was fitted on, its value is the held-out prediction.
        """
        values = np.full((len(predictors), self.size), np.nan)
        inside = np.zeros(values.shape, bool)
        total = int(self.described.sum()) * len(predictors)
        blends = set()
        with progress("Predicting", "values", total) as bar:
            for rows, flow in self.batches(self.described):
                if self.kind == "heat_transfer" and np.max(flow.sat.glide) > _WIDE_GLIDE:
                    blends.add(flow.sat.fluid.name)
                for i, predictor in enumerate(predictors):
                    values[i, rows] = predictor(flow)
                    if predictor.method:
                        inside[i, rows] = predictor.method.in_range(flow)
                    bar.update(rows.size)
        for row, predictor in zip(values, predictors, strict=True):
            if (held_out := getattr(predictor.function, "_held_out", None)) is not None:
                seen = held_out.index.get_indexer(self.keys)
                row[seen >= 0] = held_out.to_numpy()[seen[seen >= 0]]
        if blends:
            warn(
                f"the methods omit a mixture's resistance to boiling, so they may be too high for"
                f" {', '.join(sorted(blends))}, with a glide of over {_WIDE_GLIDE:g} K.",
                MeasurementWarning,
            )
        return values, inside
