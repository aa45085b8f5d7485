"""A table of a tube's runs, solved with each choice of friction."""

import inspect
import numbers
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from .. import friction, subcooled_friction
from .._core.progress import progress
from .._core.slips import warn_of_slip
from .._core.units import SI
from .._core.warning import internal_values, silenced, warn
from .._properties.fluid import setting_of
from .._properties.states import saturation
from .._tube import CrisisWarning, Profile, TubeError, solve_tube
from .quantities import MeasurementWarning
from .sample import check_names, named_choices, numbers_of, resolve
from .set_aside import LARGE_SHARE

_FRICTION = ("subcooled_friction", "saturated_friction")
# One of each group is needed. Where a run has both, the first is used.
_NEEDED = (
    ("outlet_pressure", "inlet_pressure"),
    ("inlet_temperature", "inlet_quality"),
    *((name,) for name in ("mass_flux", "heat_flux", "tube", "fluid")),
)
_NUMBERS = [name for names in _NEEDED for name in names if name not in ("tube", "fluid")]
_OUTLETS = ("liquid", "subcooled", "saturated", "unsolved")

Arguments = dict[str, Any]


def _choice(runs: pd.DataFrame, choice: Any, free: list[str]) -> tuple[str, Arguments]:
    """A method's name, and the solver's arguments for it. ``free`` are the regions to give it."""
    if isinstance(choice, Mapping):
        return "given", dict(choice)
    if isinstance(choice, tuple | list):
        if len(choice) != 2:
            raise ValueError(f"a pair of methods is (subcooled, saturated), not {choice!r}")
        (first, one), (second, other) = (
            _choice(runs, part, [region]) for part, region in zip(choice, _FRICTION, strict=True)
        )
        return f"{first} + {second}", one | other
    if not free:
        raise ValueError("give either methods, or both subcooled_friction and saturated_friction")
    if isinstance(choice, str) and choice in subcooled_friction.METHODS and _FRICTION[0] in free:
        return choice, {_FRICTION[0]: choice}
    (predictor,) = resolve(runs, [choice], "friction")[1]
    return predictor.name, dict.fromkeys(free, predictor.name if predictor.method else choice)


def _choices(runs: pd.DataFrame, methods: Any, options: Arguments) -> dict[str, Arguments]:
    free = [region for region in _FRICTION if region not in options]
    if methods is None:
        methods = list(friction.METHODS) if free else [{}]
    elif isinstance(methods, Mapping) and not set(methods).isdisjoint(_FRICTION):
        methods = [methods]
    named = [(name, *_choice(runs, choice, free)) for name, choice in named_choices(methods)]
    check_names([name or own for name, own, _ in named])
    return {name or own: arguments for name, own, arguments in named}


def _conditions(runs: pd.DataFrame, options: Arguments) -> list[Arguments | None]:
    """The solver's arguments for each run, or None if one of them is blank."""
    known = inspect.signature(solve_tube).parameters
    if unknown := [name for name in options if name not in known]:
        raise ValueError(f"options must be arguments of solve_tube, and {unknown[0]!r} is none")
    if lacking := [names for names in _NEEDED if {*runs, *options}.isdisjoint(names)]:
        needed = ", ".join(" or ".join(names) for names in lacking)
        raise ValueError(f"runs lacks {needed}: give each as a column in SI, or as an argument")
    columns = [name for name in runs if name in known]
    setting = setting_of(options.get("fluid"))
    for name in _NUMBERS:
        if isinstance(options.get(name), numbers.Real):
            warn_of_slip(name, options[name], SI.get(name, ""), setting)
    for name in columns:
        if columns.count(name) > 1:
            raise ValueError(f"runs has more than one column named {name!r}")
        if name in options and (name not in ("tube", "fluid") or runs[name].nunique() > 1):
            raise ValueError(f"{name} is both an argument and a column of runs: give only one")
        if name in _NUMBERS and runs[name].dtype.kind in "if":
            warn_of_slip(name, runs[name].dropna().to_numpy(float), SI.get(name, ""), setting)
    conditions: list[Arguments | None] = []
    for position in range(len(runs)):
        cells = {name: runs[name].iloc[position] for name in columns}
        given = {name: cell for name, cell in cells.items() if pd.isna(cell) is not True} | options
        present = [[name for name in names if name in given] for names in _NEEDED]
        for names in present:
            if len(names) > 1:
                del given[names[1]]
        conditions.append(given if all(present) else None)
    return conditions


def _outlet(profile: Profile, measured_pressure: float) -> str:
    """The state in which the flow leaves, at the measured pressure if that is known."""
    pressure = measured_pressure if measured_pressure > 0 else profile.outlet_pressure
    sat = saturation(profile.flow.sat.fluid, pressure=pressure)
    if profile.table["enthalpy"].iloc[-1] >= sat.enthalpy_l:
        return "saturated"
    return "liquid" if np.isnan(profile.z_onb) else "subcooled"


def _in_range(profile: Profile) -> bool | None:
    """Whether the friction methods are in range all along. None if one of them has no range."""
    used = [friction.METHODS.get(str(profile.methods[region])) for region in _FRICTION]
    methods = [method for method in used if method and method.has_range]
    if len(methods) < len(used):
        return None
    flow = profile.flow.replace(quality=profile.table["quality"].to_numpy())
    return all(method.in_range(flow).all() for method in methods)


class Runs:
    """Each method's total pressure drop in each run: NaN where the run cannot be solved."""

    def __init__(self, tube: Any, fluid: Any, runs: Any, methods: Any, options: Arguments) -> None:
        if not isinstance(runs, pd.DataFrame) or runs.empty:
            raise ValueError("runs must be a DataFrame with a row for each run")
        options = options | {"tube": tube, "fluid": fluid}
        options = {name: value for name, value in options.items() if value is not None}
        self.choices, self.index = _choices(runs, methods, options), runs.index
        self.conditions = _conditions(runs, options)
        self.measured = numbers_of(runs, "pressure_drop")
        described = np.array([given is not None for given in self.conditions])
        self.complete = described & (self.measured > 0) & np.isfinite(self.measured)
        self.predicted = np.full((len(self.choices), len(runs)), np.nan)
        self.in_range = np.full(self.predicted.shape, np.nan)
        self.outlet = pd.Categorical(["unsolved"] * len(runs), _OUTLETS)
        self._failures: dict[str, list[tuple[Any, ValueError]]] = {}
        bar = progress("Solving", "tubes", int(described.sum()) * len(self.choices))
        with internal_values(), silenced(CrisisWarning), bar:
            for position, given in enumerate(self.conditions):
                if given is not None:
                    self._solve(position, given)
                    bar.update(len(self.choices))
        self._report()
        self.labelled = runs if "outlet" in runs else runs.assign(outlet=self.outlet)

    def _solve(self, position: int, given: Arguments) -> None:
        profiles = []
        for i, (name, choice) in enumerate(self.choices.items()):
            try:
                profiles.append(profile := solve_tube(**given | choice))
            except ValueError as error:
                self._failures.setdefault(name, []).append((self.index[position], error))
                continue
            self.predicted[i, position] = profile.pressure_drop
            self.in_range[i, position] = _in_range(profile)
        if profiles:
            drop = self.measured[position] if self.complete[position] else np.nan
            nearest = min(profiles, key=lambda profile: abs(profile.pressure_drop - drop))
            pressure = nearest.inlet_pressure - drop if "inlet_pressure" in given else np.nan
            self.outlet[position] = _outlet(nearest, pressure)

    def _report(self) -> None:
        """Raise if the solver accepts no run. Warn once of refused input, or of many failures."""
        lines = []
        for name, failures in self._failures.items():
            refused = [(run, error) for run, error in failures if not isinstance(error, TubeError)]
            if refused and np.isnan(self.predicted).all():
                raise refused[0][1]
            if refused or len(failures) >= LARGE_SHARE * len(self.index):
                run, error = (refused or failures)[0]
                lines.append(f"{name} fails in {len(failures)}")
                example = f"In run {run!r} with {name}: {error}"
        if lines:
            warn(
                f"of {len(self.index)} runs, {', '.join(lines)}. A method's errors are those of the"
                f" rest. {example}",
                MeasurementWarning,
            )
