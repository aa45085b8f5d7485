"""Wall superheat under a periodic heat flux, after section 6.6 of Aguiar (2017).

Boiling is taken to follow the heat flux at once, at fixed pressure, mass flux and quality, while
the wall lags behind it. Wherever a ``method`` is asked for, give a name from
``heat_transfer.METHODS`` or any function of a :class:`~microboil.Flow` that returns W/(m² K).
"""

import math
from bisect import bisect
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import optimize, signal

from . import heat_transfer
from ._core.labels import paired_labels
from ._core.types import Array, ArrayLike, checked, one_of, single
from ._core.warning import internal_values, users_code
from ._flow.flow import Flow, require_flow
from ._properties.fluid import setting_of

__all__ = [
    "Lag",
    "Response",
    "boiling_curve",
    "identify_lag",
    "superheat_slope",
    "wall_response",
    "waveform",
]

_Method = str | Callable[[Flow], Array]

_SHAPES = {"sine": np.sin, "square": signal.square, "sawtooth": signal.sawtooth}
_STEPS = 400  # the least number of steps in a period, and the points of a tabulated boiling curve


@dataclass(frozen=True, eq=False)
class Response:
    """One period of the settled oscillation.

    Attributes
    ----------
    time
        The start of each step, s.
    heat_flux
        Supplied to the wall during the step, W/m².
    superheat
        Of the wall at the start of the step, K.
    """

    time: Array
    heat_flux: Array
    superheat: Array

    @property
    def mean(self) -> float:
        """Time-averaged superheat, K."""
        return float(self.superheat.mean())

    @property
    def amplitude(self) -> float:
        """Half the difference between the highest and the lowest superheat, K."""
        return float(np.ptp(self.superheat) / 2)

    @property
    def htc(self) -> Array:
        """Supplied heat flux over superheat, W/(m² K), which a test would report."""
        with np.errstate(all="ignore"):
            return np.where(self.superheat > 0, self.heat_flux / self.superheat, np.nan)


@dataclass(frozen=True)
class Lag:
    """A first-order lag K / (τ s + 1), fitted to a record.

    Attributes
    ----------
    time_constant
        τ, s.
    gain
        K, the slope of the boiling curve, K/(W/m²).
    error
        Root mean square of the residual over the standard deviation of the record. Aguiar keeps
        a fit if its normalised error is below 0.2.
    """

    time_constant: float
    gain: float
    error: float

    @property
    def cutoff_frequency(self) -> float:
        """1 / (2π τ), Hz."""
        return 1 / (2 * math.pi * self.time_constant)


def waveform(shape: str, mean: float, amplitude: float) -> Array:
    """One period of a heat flux, W/m², as its values at the middle of 400 equal steps.

    Parameters
    ----------
    shape
        ``"sine"``; ``"square"``, high for the first half; or ``"sawtooth"``, rising.
    mean, amplitude
        The heat flux swings between mean − amplitude and mean + amplitude, W/m².
    """
    one_of("shape", shape, _SHAPES)
    mean = single("mean", mean, "W/m²", above=0)
    amplitude = single("amplitude", amplitude, "W/m²", at_least=0, at_most=mean)
    return mean + amplitude * _SHAPES[shape](2 * np.pi * (np.arange(_STEPS) + 0.5) / _STEPS)


def boiling_curve(flow: Flow, method: _Method = "kim_mudawar") -> Array:
    """Steady wall superheat q / h at the flow's heat flux, K."""
    require_flow(flow)
    function = method if callable(method) else heat_transfer.METHODS[method]
    with users_code(), np.errstate(all="ignore"):
        superheat = flow.heat_flux / function(flow)
    unheated = (flow.heat_flux == 0) & flow._is_two_phase
    return np.where(unheated, 0.0, np.where(np.isfinite(superheat), superheat, np.nan))[()]


@internal_values()
def superheat_slope(flow: Flow, method: _Method = "kim_mudawar") -> Array:
    """Slope of the superheat against the heat flux, K/(W/m²), by a central difference.

    This is Aguiar's equation 6.6. It is NaN at zero heat flux.
    """
    require_flow(flow)
    step = 1e-3 * flow.heat_flux
    above, below = (
        boiling_curve(flow.replace(heat_flux=flow.heat_flux + change), method)
        for change in (step, -step)
    )
    with np.errstate(all="ignore"):
        return (above - below) / (2 * step)


def wall_response(
    flow: Flow,
    heat_flux: ArrayLike,
    *,
    frequency: float,
    time_constant: float,
    method: _Method = "kim_mudawar",
    linear: bool = True,
) -> Response:
    """The settled oscillation of the wall superheat under a periodic heat flux.

    Parameters
    ----------
    flow
        One operating point. The signal takes the place of its heat flux.
    heat_flux
        One period, W/m², from :func:`waveform` or your own. Each value holds for an equal share
        of the period, so ``[2e5, 5e4, 5e4, 5e4]`` is a pulse that lasts a quarter of it.
    frequency
        Hz.
    time_constant
        Of the wall at the mean heat flux, s; 0 for no inertia. A wall of heat capacity C per
        unit of inner area has C times :func:`superheat_slope`.
    method
        The heat transfer method.
    linear
        True for Aguiar's method: the tangent to the boiling curve at the mean heat flux, and a
        first-order lag. False for a lumped wall on the curve itself, with the heat capacity
        that gives the same time constant for small swings.

    Returns
    -------
    Response
        With at least 400 steps. A ValueError is raised where the method is undefined, or its
        superheat does not rise with the heat flux, since the wall then has no one stable state.
    """
    if not isinstance(flow, Flow) or flow.shape != ():
        raise ValueError(f"flow must be a microboil.Flow at a single point, not {flow!r}")
    supplied = _series(
        "heat_flux", heat_flux, "W/m²", setting=setting_of(flow.sat.fluid), at_least=0
    )
    frequency = single("frequency", frequency, "Hz", above=0)
    time_constant = single("time_constant", time_constant, "s", at_least=0)
    supplied = np.repeat(supplied, math.ceil(_STEPS / supplied.size))
    step = 1 / (frequency * supplied.size)
    with internal_values():
        mean = single("the mean of heat_flux", supplied.mean(), "W/m²", above=0)

        at_mean = flow.replace(heat_flux=mean)
        slope = float(superheat_slope(at_mean, method))
        _require_rising(slope, mean, flow, method)
        if linear or np.ptp(supplied) < 1e-6 * mean:
            superheat = boiling_curve(at_mean, method) + slope * (supplied - mean)
            if time_constant > 0:
                superheat = _periodic_lag(superheat, step / time_constant)
        else:
            # Crowded towards the low end, where a boiling curve bends most.
            fluxes = supplied.min() + np.ptp(supplied) * np.linspace(0, 1, _STEPS) ** 2
            curve = boiling_curve(flow.replace(heat_flux=fluxes), method)
            _require_rising(np.diff(curve), fluxes[:-1], flow, method)
            superheat = np.interp(supplied, fluxes, curve)
            if time_constant > 0:
                superheat = _periodic_wall(supplied, fluxes, curve, step * slope / time_constant)
    return Response(np.arange(supplied.size, dtype=float) * step, supplied, superheat)


def identify_lag(time: ArrayLike, heat_flux: ArrayLike, temperature: ArrayLike) -> Lag:
    """Fit a first-order lag to a record by least squares, as in Aguiar's section 5.8.

    The offset and the initial state are fitted too, so the record need be neither periodic nor
    settled. The result is the lag of wall and sensor together.

    Parameters
    ----------
    time
        Increasing, not necessarily in equal steps, s.
    heat_flux
        W/m², taken to vary linearly between samples.
    temperature
        The wall's temperature or its superheat, K.
    """
    paired_labels({"time": time, "heat_flux": heat_flux, "temperature": temperature})
    t = _series("time", time, "s")
    q = _series("heat_flux", heat_flux, "W/m²")
    measured = _series("temperature", temperature, "K")
    if not t.size == q.size == measured.size >= 8:
        raise ValueError(
            "time, heat_flux and temperature must have one length, of at least 8, "
            f"not {t.size}, {q.size} and {measured.size}"
        )
    checked("each step of time", np.diff(t), "s", above=0)
    for name, values in (("heat_flux", q), ("temperature", measured)):
        if np.ptp(values) == 0:
            raise ValueError(f"{name} must vary, but is {values[0]:.6g} throughout")
    t, measured = t - t[0], measured - measured.mean()
    edges, step = np.linspace(0, t[-1], 8 * (t.size - 1) + 1, retstep=True)
    forcing = np.interp(edges + step / 2, t, (q - q.mean()) / q.std())

    def fit(log_tau: float) -> tuple[float, float]:
        """At a given τ the other three unknowns are linear. Return the error and the gain."""
        tau = math.exp(log_tau)
        lagged = np.interp(t, edges, _lag(forcing, step / tau))
        basis = np.column_stack([lagged, np.exp(-t / tau), np.ones_like(t)])
        weights = np.linalg.lstsq(basis, measured)[0]
        return np.std(measured - basis @ weights) / measured.std(), weights[0] / q.std()

    trials = np.linspace(math.log(step), math.log(t[-1]), 40)
    best = int(np.argmin([fit(trial)[0] for trial in trials]))
    if best in (0, trials.size - 1):
        raise ValueError(
            f"the record shows no time constant between {step:.3g} and {t[-1]:.3g} s: "
            + ("sample faster" if best == 0 else "record for longer")
        )
    found = optimize.minimize_scalar(lambda x: fit(x)[0], bounds=trials[[best - 1, best + 1]])
    error, gain = fit(found.x)
    return Lag(math.exp(found.x), float(gain), float(error))


def _lag(target: Array, step_over_tau: float) -> Array:
    """Exact response from rest, at the start of each step, to values held for one step each."""
    closed = -math.expm1(-step_over_tau)
    return signal.lfilter([0, closed], [1, closed - 1], target)


def _periodic_lag(target: Array, step_over_tau: float) -> Array:
    """Add to the response from rest the decay that makes it end where it starts."""
    from_rest = _lag(np.append(target - target.mean(), 0), step_over_tau)
    start = from_rest[-1] / -math.expm1(-step_over_tau * target.size)
    return target.mean() + from_rest[:-1] + start * np.exp(-step_over_tau * np.arange(target.size))


def _periodic_wall(supplied: Array, fluxes: Array, curve: Array, step_over_c: float) -> Array:
    """Solve C dΔT/dt = q − q_boiling(ΔT) for the start to which one period returns.

    Each step relaxes exponentially towards the steady superheat along a chord of the boiling
    curve, taken at mid-step. That is of second order, and stable however light the wall is.
    """
    steps = list(zip(supplied.tolist(), np.interp(supplied, fluxes, curve).tolist(), strict=True))
    # The curve as straight pieces in plain floats: np.interp is slow for one value at a time.
    rates = np.diff(fluxes) / np.diff(curve)
    pieces = list(zip((fluxes[:-1] - rates * curve[:-1]).tolist(), rates.tolist(), strict=True))
    knots = curve[1:-1].tolist()

    def march(start: float) -> list[float]:
        path = [start]
        for flux, steady in steps:
            gap = trial = path[-1] - steady
            for share in (0.5, 1.0):
                if abs(trial) > 1e-12:
                    offset, rate = pieces[bisect(knots, steady + trial)]
                    chord = (offset + rate * (steady + trial) - flux) / trial
                    trial = gap * math.exp(-share * step_over_c * abs(chord))
            path.append(steady + trial)
        return path

    margin = 1e-9  # K, so that rounding cannot spoil the bracket
    low, high = curve[0] - margin, curve[-1] + margin
    start = optimize.brentq(lambda x: march(x)[-1] - x, low, high, xtol=margin)
    return np.array(march(start)[:-1])


def _require_rising(rise: ArrayLike, heat_flux: ArrayLike, flow: Flow, method: _Method) -> None:
    rise, heat_flux = np.atleast_1d(rise, heat_flux)
    if not np.all(rise > 0):
        first = np.argmin(rise > 0)
        fault = "is undefined" if np.isnan(rise[first]) else "does not rise with the heat flux"
        raise ValueError(
            f"the superheat by method {getattr(method, '__name__', method)!r} {fault} near "
            f"{heat_flux[first]:.4g} W/m² at a quality of {flow.quality:.3g}; "
            "choose another method or operating point"
        )


def _series(name: str, values: ArrayLike, unit: str, **limits: Any) -> Array:
    array = checked(name, values, unit, **limits)
    if array.ndim != 1 or array.size == 0:
        raise ValueError(f"{name} must be a sequence of numbers, not of shape {array.shape}")
    if np.isnan(array).any():
        raise ValueError(f"{name} must have no gap, but is NaN at index {np.isnan(array).argmax()}")
    return array
