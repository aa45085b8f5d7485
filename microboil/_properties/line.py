"""A saturation line whose properties are tabulated when first asked for."""

import math
import threading
from abc import ABC, abstractmethod
from functools import cache, cached_property
from typing import Any

import numpy as np

from .._core.types import Array
from .interpolation import Grid, Place, Table
from .names import components, coolprop, shown_name

GETTERS = {
    "temperature": "T",
    "pressure": "p",
    "rho": "rhomass",
    "mu": "viscosity",
    "k": "conductivity",
    "cp": "cpmass",
    "enthalpy": "hmass",
    "sigma": "surface_tension",
}
HIGHEST_INTERPOLATED = 0.95  # reduced pressure


class State:
    """One of CoolProp's states, which threads take turns to use.

    It keeps the zero of enthalpy that it was made with, whatever CoolProp's reference state is
    set to later. A line makes all of its states at once, so that its enthalpies agree.
    """

    def __init__(self, fluid: str, phase: str | None = None) -> None:
        shares = components(fluid) if "&" in fluid else {fluid: 1.0}
        self.raw = coolprop().AbstractState("HEOS", "&".join(shares))
        if len(shares) > 1:
            self.raw.set_mole_fractions([share / sum(shares.values()) for share in shares.values()])
        self._lock = threading.RLock()
        if phase:  # or CoolProp refuses states near saturation
            self.raw.specify_phase(getattr(coolprop(), f"iphase_{phase}"))

    def __call__(self, quantity: str, inputs: str, first: Any, second: Any) -> Array:
        """A quantity at each pair of inputs, such as "PQ". Where CoolProp refuses, it is NaN."""
        pair, getter = getattr(coolprop(), f"{inputs}_INPUTS"), getattr(self.raw, GETTERS[quantity])

        update = self.raw.update

        def at(one: float, other: float) -> float:
            if math.isnan(one + other):
                return math.nan
            try:
                update(pair, one, other)
                return getter()
            except ValueError:
                return math.nan

        points = np.empty((2, *np.broadcast(first, second).shape))
        points[0], points[1] = first, second
        with self._lock:
            values = list(map(at, *points.reshape(2, -1).tolist()))
        return np.array(values, dtype=float).reshape(points.shape[1:])


class Line(ABC):
    """What a pure fluid and a blend share.

    A blend is taken at one pressure: the liquid at its bubble point, the vapour at its dew point.
    Nothing is cached until it is complete, so an interrupt or a second thread leaves no trace.
    """

    critical_pressure: float
    molar_mass: float
    temperature_limits: tuple[float, float]
    pressure_limits: tuple[float, float]
    is_blend: bool
    is_given = False
    estimated: tuple[str, ...] = ()
    ends = "the lowest tabulated and the critical"

    def __init__(self, fluid: str) -> None:
        self._fluid, self.name = fluid, shown_name(fluid)
        self._two_phase, self._liquid = State(fluid), State(fluid, "liquid")

    @abstractmethod
    def direct(self, name: str, pressure: Array) -> Array:
        """A saturated property, not from the tables."""

    @abstractmethod
    def compressed(self, name: str, pressure: Array, temperature: Array) -> Array:
        """A property of the subcooled liquid."""

    @abstractmethod
    def source(self, name: str) -> str:
        """Where a property comes from."""

    @abstractmethod
    def _direct_pressure(self, temperature: Array) -> Array: ...

    def _coordinate(self, pressure: Array) -> Array:
        """ln(p / (p_c − p)) spreads out both ends of the line, where properties change fastest."""
        return np.log(pressure / (self.critical_pressure - pressure))

    def _pressure_of(self, coordinate: Array) -> Array:
        return self.critical_pressure / (1 + np.exp(-coordinate))

    @cached_property
    def _grid(self) -> Grid:
        lowest, highest = self.pressure_limits
        ends = np.array([lowest, min(highest, HIGHEST_INTERPOLATED * self.critical_pressure)])
        start, stop = self._coordinate(ends).tolist()
        return Grid(start, stop, step=0.1)

    @cached_property
    def _samples(self) -> Array:
        return self._pressure_of(self._grid.samples)

    @np.errstate(all="ignore")
    def locate(self, pressure: Array) -> Place:
        return self._grid.locate(self._coordinate(pressure))

    def saturated(self, name: str, pressure: Array, place: Place) -> tuple[Array, bool]:
        """A property, interpolated where that is within 1e-4, and whether it may have gaps."""
        return self._table(name).or_else(place, lambda p: self.direct(name, p), pressure)

    @cache
    def _table(self, name: str) -> Table:
        floor = 1e4 if name == "enthalpy_l" else 0.0  # J/kg: its zero is arbitrary
        return Table(self.direct(name, self._samples), floor)

    @cached_property
    def _pressure_table(self) -> tuple[Grid, Table]:
        low, high = self.temperature_limits
        grid = Grid(low, high, step=(high - low) / 400)
        return grid, Table(self._direct_pressure(grid.samples))

    def pressure(self, temperature: Array) -> Array:
        """The vapour pressure, or NaN off the saturation line."""
        grid, table = self._pressure_table
        return table.or_else(grid.locate(temperature), self._pressure_on_line, temperature)[0]

    def _pressure_on_line(self, temperature: Array) -> Array:
        low, high = self.temperature_limits
        on_line = (temperature >= low) & (temperature < high)
        pressure = np.full(temperature.shape, np.nan)
        pressure[on_line] = self._direct_pressure(temperature[on_line])
        return pressure
