"""Blends that CoolProp mixes from components, with transport properties from mixing rules."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from .._core.types import Array
from .line import GETTERS, HIGHEST_INTERPOLATED, Line, State
from .names import coolprop

_LOWEST = 1e3  # Pa
_QUANTITIES = ("temperature", "rho", "cp", "enthalpy")
_QUALITIES = (1 - np.cos(np.linspace(0, np.pi, 13)[1:-1])) / 2  # a glide bends most near its ends
# CoolProp has no surface tension for a mixture, and its liquid viscosity and conductivity can be
# NaN or 60 % too high, so all five come from the components.
_RULES = {
    "mu_l": "geometric mean by mole",
    "k_l": "geometric mean by mass",
    "sigma": "mean by mole",
    "mu_v": "Herning and Zipperer's mean",
    "k_v": "Herning and Zipperer's mean",
}


class BlendLine(Line):
    """Splines through CoolProp's bubble and dew points, whose solver fails here and there."""

    is_blend = True
    estimated = tuple(_RULES)
    ends = "the lowest and the highest tabulated"

    def __init__(self, fluid: str, pure_line: Callable[[str], Line]) -> None:
        from scipy.interpolate import CubicSpline

        super().__init__(fluid)
        state = self._two_phase.raw
        self.molar_mass = state.molar_mass()
        self._components = [pure_line(name) for name in state.fluid_names()]
        self._moles = np.array(state.get_mole_fractions())
        self._critical_temperature, self.critical_pressure = self._critical_point()

        ends = self._coordinate(np.array([_LOWEST, HIGHEST_INTERPOLATED * self.critical_pressure]))
        knots = np.linspace(ends[0], ends[1], 150)
        below, above = np.split(self._pressure_of(knots), [75])  # flashes are surest in between
        lines = [[self._follow(x, below[::-1])[::-1], self._follow(x, above)] for x in (0.0, 1.0)]
        points = np.stack([np.vstack(halves) for halves in lines], axis=1)
        bubble = points[:, 0, 0]
        good = (points[:, :, :3] > 0).all(axis=(1, 2)) & (bubble >= state.Tmin())
        knots, points = knots[good], points[good]
        points[:, :, 1:3] = np.log(points[:, :, 1:3])  # density and specific heat
        self._spline = CubicSpline(knots, points)
        self._inverse = CubicSpline(bubble[good], knots)
        self.temperature_limits = tuple(bubble[good][[0, -1]].tolist())
        self.pressure_limits = tuple(self._pressure_of(knots[[0, -1]]).tolist())

    def _critical_point(self) -> tuple[float, float]:
        """Where the phases' densities cross on the envelope, or else by CoolProp's slow search."""
        state = State(self._fluid).raw  # its own: a state that holds an envelope flashes wrongly
        try:
            state.build_phase_envelope("")
            curve = state.get_phase_envelope_data()
            excess = np.subtract(curve.rhomolar_vap, curve.rhomolar_liq)
            for i in np.flatnonzero(np.diff(np.sign(excess))):
                share = excess[i] / (excess[i] - excess[i + 1])
                t, p = (v[i] + share * (v[i + 1] - v[i]) for v in (curve.T, curve.p))
                if abs(t / state.T_reducing() - 1) < 0.05:  # or it is an azeotrope, or a fault
                    return t, p
        except ValueError:
            pass
        found = [c for c in State(self._fluid).raw.all_critical_points() if c.stable and c.p > 0]
        if not found:
            raise ValueError(f"CoolProp finds no critical point for {self.name}")
        point = min(found, key=lambda c: abs(c.T - state.T_reducing()))
        return point.T, point.p

    def _follow(self, quality: float, pressures: Array) -> Array:
        """The bubble or the dew line. Each flash starts from the last, which keeps it true."""
        library, state = coolprop(), self._two_phase.raw
        guess: Any = None
        rows = np.full((len(pressures), len(_QUANTITIES)), np.nan)
        for row, pressure in zip(rows, pressures, strict=True):
            for start in (guess, None):
                try:
                    if start is None:
                        state.update(library.PQ_INPUTS, pressure, quality)
                    else:
                        state.update_with_guesses(library.PQ_INPUTS, pressure, quality, start)
                    liquid = state.saturated_liquid_keyed_output(library.iDmolar)
                    vapour = state.saturated_vapor_keyed_output(library.iDmolar)
                    jumps = guess and abs(liquid / guess.rhomolar_liq - 1) > 0.1
                    if jumps or not liquid > 1.5 * vapour:  # a false solution
                        continue
                    row[:] = [getattr(state, GETTERS[name])() for name in _QUANTITIES]
                except ValueError:
                    continue
                guess = library.PyGuessesStructure()
                guess.T, guess.rhomolar_liq, guess.rhomolar_vap = state.T(), liquid, vapour
                guess.x, guess.y = state.mole_fractions_liquid(), state.mole_fractions_vapor()
                break
        return rows

    @cached_property
    def _glide(self) -> Callable[[Array], Array]:
        """The share of the glide, by the pressure's coordinate and the share of the latent heat."""
        from scipy.interpolate import PchipInterpolator, RegularGridInterpolator

        low, high = self._coordinate(np.array(self.pressure_limits))
        shares, rows = np.linspace(0, 1, 101), {}
        for knot in np.linspace(low, high, 20):
            pressure, path = self._pressure_of(knot), []
            for name in ("enthalpy", "temperature"):
                first, last = (self.direct(f"{name}_{phase}", pressure) for phase in "lv")
                path.append([first, *self._two_phase(name, "PQ", pressure, _QUALITIES), last])
            found = np.array(path)[:, np.isfinite(path).all(axis=0)]
            if found.shape[1] > 9 and (np.diff(found) > 0).all():  # or the flashes failed
                heat, warming = (found - found[:, :1]) / np.ptp(found, axis=1, keepdims=True)
                rows[knot] = PchipInterpolator(heat, warming)(shares)
        known = list(rows.values()) or [shares]  # an azeotrope's glide may be lost in rounding
        grid, table = ([low - 1, *rows, high + 1], shares), [known[0], *rows.values(), known[-1]]
        return RegularGridInterpolator(grid, table, bounds_error=False)

    def share_of_glide(self, pressure: Array, quality: Array) -> Array:
        """How far the boiling blend has warmed from its bubble point to its dew point."""
        points = np.stack(np.broadcast_arrays(self._coordinate(pressure), quality), axis=-1)
        return np.clip(self._glide(points), 0, 1).reshape(points.shape[:-1])

    def direct(self, name: str, pressure: Array) -> Array:
        if name == "h_lv":
            return self.direct("enthalpy_v", pressure) - self.direct("enthalpy_l", pressure)
        quantity, _, phase = name.partition("_")
        if name in _RULES:
            return self._mixed(name, self.direct(f"temperature_{phase}", pressure))
        points = self._spline(self._coordinate(pressure))
        values = points[..., int(phase == "v"), _QUANTITIES.index(quantity)]
        return np.exp(values) if quantity in ("rho", "cp") else values

    def _mixed(self, name: str, temperature: Array) -> Array:
        """Each component is saturated at the blend's reduced temperature, or at its own coldest."""
        reduced, values = temperature / self._critical_temperature, []
        for line in self._components:
            coldest, critical = line.temperature_limits
            pressure = line.pressure(np.maximum(reduced * critical, coldest + 0.01))
            values.append(line.saturated(name, pressure, line.locate(pressure))[0])
        power = {"k_l": 1, "mu_v": 0.5, "k_v": 0.5}.get(name, 0)
        weights = self._moles * np.array([line.molar_mass for line in self._components]) ** power
        if "geometric" in _RULES[name]:
            return np.asarray(np.exp(np.average(np.log(values), axis=0, weights=weights)))
        return np.asarray(np.average(values, axis=0, weights=weights))

    def source(self, name: str) -> str:
        if name not in _RULES:
            return "CoolProp"
        if lacking := [c.name for c in self._components if c.source(name).startswith("neither")]:
            return f"neither CoolProp nor thermo, for its {' and '.join(lacking)}"
        components = ", ".join(line.name for line in self._components)
        return f"estimate: {_RULES[name]} of {components} at the same reduced temperature"

    def _direct_pressure(self, temperature: Array) -> Array:
        return self._pressure_of(self._inverse(temperature))

    def compressed(self, name: str, pressure: Array, temperature: Array) -> Array:
        """A property of the subcooled liquid. An estimate ignores the pressure."""
        if name in _RULES:
            return self._mixed(name, temperature)
        return self._liquid(name.removesuffix("_l"), "PT", pressure, temperature)
