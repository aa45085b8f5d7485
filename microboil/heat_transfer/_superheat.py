"""Coefficients that depend on the wall superheat, solved at a given heat flux."""

from collections.abc import Callable

import numpy as np

from .._core.types import Array
from .._core.warning import internal_values
from .._flow.flow import Flow
from .._properties.fluid import line_of
from .._properties.states import Saturation, saturation

_TOLERANCE = 1e-9  # of the heat balance
_SMALLEST = 1e-30  # K


def forster_zuber(sat: Saturation, factor: Array) -> Callable[[Array], Array]:
    """Forster and Zuber's pool boiling coefficient times a factor, as a function of superheat."""
    group = factor * (
        0.00122
        * (sat.k_l**0.79 * sat.cp_l**0.45 * sat.rho_l**0.49)
        / (sat.sigma**0.5 * sat.mu_l**0.29 * (sat.h_lv * sat.rho_v) ** 0.24)
    )
    line = line_of(sat.fluid)
    pressure = line.pressure(np.asarray(sat.temperature))

    def htc(superheat: Array) -> Array:
        excess = np.maximum(line.pressure(np.asarray(sat.temperature + superheat)) - pressure, 0)
        return group * superheat**0.24 * excess**0.75

    return htc


def superheat_to_critical(sat: Saturation) -> Array:
    """The superheat at which the vapour pressure curve ends, K."""
    return np.maximum(line_of(sat.fluid).temperature_limits[1] - 1e-6 - sat.temperature, _SMALLEST)


@internal_values()
def expansion_coefficient(sat: Saturation) -> Array:
    """The liquid's thermal expansion coefficient, 1/K, from its density along the line."""
    lowest = line_of(sat.fluid).pressure_limits[0]
    step = np.where(0.98 * sat.pressure > lowest, 0.98, 1.02)
    here, near = (saturation(sat.fluid, pressure=sat.pressure * ratio) for ratio in (1, step))
    return np.maximum(np.log(near.rho_l / here.rho_l) / (here.temperature - near.temperature), 0)


def at_heat_flux(flow: Flow, htc: Callable[[Array], Array], ceiling: Array | float) -> Array:
    """The value of ``htc(superheat)`` at which it carries the flow's heat flux.

    The result is NaN where that needs a superheat above ``ceiling``.

    For these correlations ln(h ΔT) rises with ln ΔT at a slope of 1 (convection alone) to about 3
    (nucleate boiling), so the secant method in logarithms, with its slope held within bounds, takes
    about six steps. A point stops when it has converged, whatever its neighbours do.
    """
    heated = flow.heat_flux > 0
    target, top = np.log(np.where(heated, flow.heat_flux, 1)), np.log(ceiling)
    guess = np.broadcast_to(np.minimum(np.log(5.0), top), flow.shape)
    value = htc(np.exp(guess))
    error = np.log(value) + guess - target
    slope: Array | float = 1.5
    for _ in range(50):
        step = np.where(np.abs(error) > _TOLERANCE, np.minimum(-error / slope, top - guess), 0)
        step = np.where(np.isfinite(step), step, 0)
        if not step.any():
            break
        guess = guess + step
        value = htc(np.exp(guess))
        previous, error = error, np.log(value) + guess - target
        slope = np.clip((error - previous) / step, 1, 20)
    # Below a microkelvin, rounding in the vapour pressure can keep the error above the tolerance.
    solved = np.where(np.abs(error) < 1e-4, value, np.nan)
    if heated.all():
        return solved
    return np.where(flow.heat_flux == 0, htc(np.zeros(())), np.where(heated, solved, np.nan))
