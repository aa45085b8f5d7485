"""A log's readings as arrays of runs by thermocouples, and the points that bad ones spoil."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd
from uncertainties import unumpy

from .._assessment.quantities import QUANTITIES, plausible_range
from .._core.labels import paired_labels
from .._core.progress import progress
from .._core.slips import Setting, warn_of_slip
from .._core.types import Array, Mask, checked
from .._core.units import SI, has_units
from .._core.wording import first_few
from .._properties.fluid import Fluid, setting_of
from .._properties.states import saturation
from .._tube import Tube
from . import _taps
from ._readings import impossible
from ._steps import Reading, bulk_state, deviation, nominal, reading, tube_mass_flux, wall_heat_flux

_OF_A_RUN = ["power", "voltage", "current", "mass_flow", "inlet_pressure", "outlet_pressure"]
_OF_A_RUN += ["inlet_temperature", "inlet_quality", "losses"]
_ODD, _WRONG = 3, 10  # times by which a measured drop differs from the computed one
_LEAST_SUBCOOLING = 0.2  # K, that a thermocouple can tell from none


def _numbers(value: Any) -> Any:
    """A column of a log, with NaN for text such as "OVER"."""
    if isinstance(value, pd.DataFrame):
        return value.apply(_numbers)
    if isinstance(value, pd.Series) and (value.dtype.kind == "O" or value.hasnans):
        cells = value.astype(object).where(value.notna(), np.nan)
        return cells.map(lambda c: pd.to_numeric(c, "coerce") if isinstance(c, str) else c)
    return value


class Runs:
    """``si`` holds the readings, and ``kept`` marks the points that can still be reduced."""

    def __init__(
        self, fluid: str | Fluid, given: dict[str, Any], uncertainty: Mapping[str, Any]
    ) -> None:
        self.fluid, walls = fluid, given["outer_temperature"]
        if unknown := [name for name in uncertainty if name not in given]:
            raise ValueError(
                f"uncertainty must name some of {', '.join(given)}, not {unknown[0]!r}"
            )
        if isinstance(walls, list | tuple) and any(isinstance(w, pd.Series) for w in walls):
            raise ValueError(
                "outer_temperature must be a table, as in log[['T1', 'T2']], not a list of Series"
            )
        by_run = {name: given[name] for name in _OF_A_RUN if name in given}
        if isinstance(walls, pd.DataFrame | pd.Series):
            walls = pd.DataFrame(walls)
            by_run["outer_temperature"] = walls.iloc[:, 0]
            paired_labels({"position": given["position"], "outer_temperature": walls.iloc[0]})
        paired_labels(
            by_run | {f"uncertainty of {n}": uncertainty[n] for n in uncertainty if n in by_run}
        )
        setting = setting_of(fluid, given["diameter"], given.get("inlet_temperature"))
        self.si = si = {
            name: _with_uncertainty(name, value, uncertainty.get(name), setting)
            for name, value in given.items()
        }
        sensors = np.size(si["position"])
        si["position"] = np.ravel(si["position"])
        if np.ndim(si["outer_temperature"]) < 2 and np.size(si["outer_temperature"]) % sensors == 0:
            si["outer_temperature"] = np.reshape(
                si["outer_temperature"], (1, -1) if sensors > 1 else (-1, 1)
            )
        shape = np.shape(si["outer_temperature"])
        if len(shape) != 2 or shape[1] != sensors:
            raise ValueError(
                "outer_temperature must have a row for each run and a column for each of the"
                f" {sensors} positions, not the shape {shape}"
            )
        for name in (name for name in _OF_A_RUN if name in si):
            if np.size(si[name]) not in (1, shape[0]):
                raise ValueError(
                    f"{name} must be one value, or one for each of the {shape[0]} runs, not of"
                    f" shape {np.shape(si[name])}"
                )
            si[name] = np.broadcast_to(np.reshape(si[name], (-1, 1)), (shape[0], 1))
        indexes = (
            v.index for v in by_run.values() if isinstance(v, pd.Series) and len(v) == shape[0]
        )
        self.runs = next(indexes, pd.RangeIndex(shape[0]))
        self.sensors = list(getattr(walls, "columns", range(1, sensors + 1)))
        self.kept = np.ones(shape, bool)
        self.reasons: dict[Any, str] = {}
        self.left_out: list[str] = []
        self.doubts: dict[str, Mask] = {}
        self.faults: dict[str, Mask] = {}  # by the name of a reading, where it is impossible
        self._screen()

    def _screen(self) -> None:
        """Reject the points that depend on a missing or impossible reading."""
        si = self.si
        if "voltage" in si:
            si["power"] = si["voltage"] * si["current"]
        quality = si.pop("inlet_quality", np.full((len(self.runs), 1), np.nan))
        is_liquid = np.isnan(nominal(quality))
        si["inlet_temperature"] = np.where(is_liquid, si.get("inlet_temperature", np.nan), np.nan)
        si["inlet_quality"] = quality
        for name, why, bad in impossible(self.fluid, si):
            self.reject(bad, f"{name} is {why}")
            self.faults.setdefault(name, bad)
            si[name] = np.where(bad, np.nan, si[name])
        inlet = si["inlet_temperature"], si["inlet_pressure"]
        si["inlet_quality"] = np.where(
            is_liquid, bulk_state(self.fluid, *inlet, 0.0)[1], si["inlet_quality"]
        )
        for name, value in si.items():
            blank = np.isnan(nominal(value))
            if name != "inlet_quality":
                self.reject(
                    blank & (is_liquid | (name != "inlet_temperature")), f"{name} has no value"
                )
        self.reject(nominal(si["power"]) == 0, "the tube is not heated")
        flux = nominal(tube_mass_flux(si["mass_flow"], si["diameter"]))
        low, high = QUANTITIES["mass_flux"].limits
        self.reject(
            (flux < low) | (flux > high),
            f"mass_flow gives a mass flux outside {plausible_range('mass_flux')}",
        )
        boiling = saturation(self.fluid, pressure=nominal(inlet[1])).temperature
        subcooling = boiling - nominal(inlet[0])
        self.note(
            subcooling < np.maximum(2 * deviation(inlet[0]), _LEAST_SUBCOOLING),
            "the inlet is too near saturation to be surely liquid. If not, give inlet_quality",
        )

    def pressures(
        self, tube: Tube, z: Array, friction: str | None, g: float
    ) -> tuple[Reading, Array]:
        """The pressure at each point, and each run's measured over its computed drop."""
        si, shapes = self.si, []
        flux = wall_heat_flux(si["power"], si["diameter"], si["heated_length"], si["losses"])
        runs = {"mass_flux": tube_mass_flux(si["mass_flow"], si["diameter"]), "heat_flux": flux}
        runs["inlet_quality"] = si["inlet_quality"]
        runs = {name: nominal(value)[:, 0] for name, value in runs.items()}
        taps = np.hstack([nominal(si["inlet_pressure"]), nominal(si["outlet_pressure"])])
        with progress("Solving", "runs", len(taps)) as bar:
            for i, ends in enumerate(taps):
                run, shape = {name: values[i] for name, values in runs.items()}, None
                if friction is not None and self.kept[i].any() and run["inlet_quality"] < 1:
                    shape = _taps.solved(tube, self.fluid, z, friction, ends, gravity=g, **run)
                shapes.append(shape or _taps.straight(tube, z))
                bar.update()
        share, doubt, head, whole_head, computed = (
            np.reshape(part, (len(taps), -1)) for part in zip(*shapes, strict=True)
        )
        drop = si["inlet_pressure"] - si["outlet_pressure"] - whole_head
        measured, noise = nominal(drop), np.maximum(3 * deviation(drop), 0.005 * taps[:, :1])
        ratio = measured / computed
        far = np.abs(measured - computed) > noise
        self.reject(
            (measured < -noise) & ((tube.inclination >= 0) | far),
            "the pressure rises along the tube",
        )
        self.reject(
            far & ((ratio > _WRONG) | (ratio < 1 / _WRONG)),
            f"the measured drop differs from the computed one by a factor of over {_WRONG}; check"
            " both pressures, and that the tube runs from tap to tap",
        )
        self.note(
            far & ((ratio > _ODD) | (ratio < 1 / _ODD)),
            f"the measured drop differs from the computed one by a factor of over {_ODD}. A loss at"
            " the inlet or outlet would distort the local pressure",
        )
        self.note(
            np.isnan(computed) & (friction is not None),
            "the solver cannot reach the outlet, so that the pressure was taken as a straight line",
        )
        error = unumpy.uarray(np.zeros(taps[:, :1].shape), 1) * doubt * np.nan_to_num(measured)
        pressure = si["inlet_pressure"] - head - share * drop + error
        return np.where(self.kept, pressure, np.nan), ratio

    def judge_channels(self, impossible_walls: Mask) -> None:
        """Judge each channel over the whole log: an open one wanders between its overloads.

        If most of its readings are impossible, all from the first of those on are rejected. If a
        tenth are, or are missing from a thermocouple, its other points are doubted.
        """
        self.faults["outer_temperature"] |= impossible_walls
        for name in ("outer_temperature", "inlet_temperature", "inlet_pressure", "outlet_pressure"):
            faults = failures = self.faults[name]
            if name == "outer_temperature":
                failures = faults | np.isnan(nominal(self.si[name]))
            self.reject(
                (np.cumsum(faults, axis=0) > 0) & (faults.mean(axis=0) > 0.5),
                f"most of this channel's readings of {name} are impossible, so that it may be open",
            )
            self.note(
                failures.sum(axis=0) >= max(2, len(faults) / 10),
                f"this channel of {name} fails in other runs, and may be stray in these",
            )

    def reject(self, where: Mask, reason: str) -> None:
        """Leave points out. A point keeps its first reason."""
        lost = self.kept & where
        self.reasons |= {(self.runs[i], self.sensors[j]): reason for i, j in np.argwhere(lost)}
        if lost.any():
            self.left_out.append(f"{self._named(lost)}: {reason}")
        self.kept &= ~lost

    def note(self, where: Mask, text: str) -> None:
        self.doubts[text] = where

    def _named(self, points: Mask) -> str:
        """The runs of some points, with the thermocouples of a run that has others too."""
        runs = []
        for i in np.flatnonzero(points.any(axis=1)):
            sensors = ", ".join(str(self.sensors[j]) for j in np.flatnonzero(points[i]))
            runs.append(str(self.runs[i]) if points[i].all() else f"{self.runs[i]} ({sensors})")
        return f"{'runs' if len(runs) > 1 else 'run'} {first_few(runs, 8)}"

    def notes(self) -> Iterator[str]:
        for text, where in self.doubts.items():
            if (points := self.kept & where).any():
                yield f"{self._named(points)}: {text}."
        if self.reasons:
            yield f"left out {self.listing()}"

    def listing(self) -> str:
        return "\n  ".join(
            [f"{(~self.kept).sum():,} of {self.kept.size:,} points:", *self.left_out]
        )

    def require_points(self) -> None:
        if not self.kept.any():
            raise ValueError(f"no point can be reduced. Check the units. Left out {self.listing()}")


def _with_uncertainty(name: str, value: Any, uncertainty: Any, setting: Setting) -> Reading:
    """A reading in SI, with a standard uncertainty added that is in SI or like "0.5 %"."""
    unit = SI.get(name, "")
    si = np.asarray(
        reading(name, value if has_units(value) else np.array(_numbers(value)), unit, finite=False)
    )
    if not has_units(value) and name not in ("diameter", "heated_length"):
        known = nominal(si)[np.isfinite(nominal(si))]  # one faulty reading must not hide a slip
        if known.size:
            warn_of_slip(name, np.minimum(known, np.quantile(known, 0.8)), unit, setting)
    if uncertainty is None:
        return si
    plain = np.nan_to_num(nominal(si), posinf=0, neginf=0)
    if isinstance(uncertainty, str) and (
        share := re.fullmatch(r"\s*(\d*\.?\d+)\s*%\s*", uncertainty)
    ):
        uncertainty = float(share[1]) / 100 * np.abs(plain)
    size = np.nan_to_num(checked(f"{name}_uncertainty", uncertainty, unit, at_least=0))
    return si + size * unumpy.uarray(np.zeros(np.broadcast_shapes(si.shape, size.shape)), 1)
