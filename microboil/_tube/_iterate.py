"""Sweep until the pressures agree with the drops, or until it is clear where the flow fails."""

import math
from dataclasses import replace

import numpy as np

from .._core.types import Array
from .._properties.fluid import line_of
from .._recommend import ratio_needed
from ._case import Case
from ._crisis import find_crisis
from ._sweep import Sweep, running_sum

_TOLERANCE = 5e-4  # of the pressure drop; the result is a sweep further on, and much closer
_PATIENCE = 60
_MOST_SWEEPS = 150
_STEEP = 0.005  # of the pressure, lost in one cell
_MEMORY = 3  # sweeps
_CAUTIOUS = (-1.0, 0.7)  # weights with which a step cannot leap past a choking point
_LOWEST = 1e-3  # of the inlet pressure
_PROPERTIES = ("rho_l", "rho_v", "h_lv", "mu_l", "k_l", "cp_l", "sigma", "mu_v")


class TubeError(ValueError):
    """The flow cannot reach the outlet.

    Attributes
    ----------
    cause : str
        ``"liquid runs out"``, ``"pressure collapses"`` or ``"undefined"`` (a property or a
        method has no value).
    position : float
        Where, in m from the inlet.
    z_crisis : float
        Where the boiling crisis comes before that, m; NaN if none was found.
    chf_ratio : float
        The least ratio of critical to actual heat flux before that; NaN if it is not known.
    """

    __module__ = "microboil"

    z_crisis = chf_ratio = math.nan

    def __init__(self, cause: str, position: float, message: str) -> None:
        super().__init__(cause, position, message)
        self.cause, self.position = cause, position

    def __str__(self) -> str:
        return str(self.args[2])


def _where(sweep: Sweep, position: float) -> str:
    return f"at z = {position:.4g} m of {sweep.case.tube.length:.4g} m"


def _after_crisis(sweep: Sweep, cause: str, position: float, message: str) -> TubeError:
    """The error, and how near the crisis is: mending its cause alone could leave the wall dry."""
    crisis = find_crisis(sweep, int(np.searchsorted(sweep.z, position)))
    ratio, reached = float(np.fmin.reduce(crisis.ratio)), crisis.position < math.inf
    if reached:
        message += f". A boiling crisis comes first, at z = {crisis.position:.4g} m"
    elif ratio < math.inf:
        message += f". Up to there, the critical heat flux is {ratio:.2f} times the actual one"
        if ratio < ratio_needed(crisis.method, sweep.case.tube.diameter, sweep.pressure.min()):
            message += ", which is too near a boiling crisis to design for"
    error = TubeError(cause, position, message)
    error.z_crisis = crisis.position if reached else math.nan
    error.chf_ratio = math.nan if crisis.flow is None else ratio
    return error


def _runs_out(sweep: Sweep) -> TubeError:
    position = sweep.case.grid.first_zero(sweep.equilibrium_quality - 1)
    return _after_crisis(
        sweep,
        "liquid runs out",
        position,
        f"the liquid runs out {_where(sweep, position)}, where the equilibrium quality reaches 1:"
        " lower heat_flux or raise mass_flux",
    )


def _collapses(sweep: Sweep, node: int) -> TubeError:
    position = float(sweep.z[node])
    return _after_crisis(
        sweep,
        "pressure collapses",
        position,
        f"the pressure collapses {_where(sweep, position)}: the flow chokes, or uses up its inlet"
        " pressure. Raise the pressure or the diameter, or lower mass_flux or heat_flux",
    )


def _chokes(case: Case, outlet: float) -> TubeError:
    return _after_crisis(
        Sweep(case, np.full_like(case.grid.z, outlet)),
        "pressure collapses",
        case.tube.length,
        f"the flow chokes before its pressure falls to {outlet:.6g} Pa: it leaves the tube at a"
        " higher one. Raise outlet_pressure or the diameter, or lower mass_flux or heat_flux",
    )


def _too_high(sweep: Sweep, node: int) -> TubeError:
    position = float(sweep.z[node])
    message = f"the pressure rises beyond the saturation line of {sweep.case.fluid.name}"
    return TubeError("undefined", position, f"{message} {_where(sweep, position)}")


def _undefined(sweep: Sweep, node: int) -> TubeError:
    methods, position = sweep.case.methods.names, float(sweep.z[node])
    lacking = [name for name in _PROPERTIES if np.isnan(getattr(sweep.local_sat, name)[node])]
    lacking += [name for name in _PROPERTIES if np.isnan(getattr(sweep.sat, name)[node])]
    if lacking:
        what = f"{lacking[0]} of {sweep.case.fluid.name}"
        remedy = f"give it with microboil.Fluid(..., {lacking[0]}=...)"
    else:
        key = "saturated_friction" if sweep.equilibrium_quality[node] > 0 else "subcooled_friction"
        key = "void_fraction" if np.isnan(sweep.void_fraction[node]) else key
        what = f"{key}={methods[key]!r}"
        remedy = "choose another"
    message = f"{what} has no value {_where(sweep, position)}: {remedy}"
    return TubeError("undefined", position, message)


def _first(flags: np.ndarray) -> int:
    """The index of the first true flag, or the number of flags."""
    return int(flags.argmax()) if flags.any() else flags.size


def _failure(sweep: Sweep, node: int, lost: bool) -> TubeError:
    """Why the flow stops at a node. A property lost far below the inlet pressure is a symptom."""
    if lost and sweep.pressure[node] > sweep.case.inlet_pressure / 4:
        return _undefined(sweep, node)
    if (sweep.equilibrium_quality[:node] >= 1).any():
        return _runs_out(sweep)
    return _collapses(sweep, node)


def _lost(sweep: Sweep) -> np.ndarray:
    return np.isnan(sweep.total_drop + sweep.liquid_htc + sweep.sat.sigma + sweep.sat.k_l)


def _mixed_step(
    history: list[tuple[Array, Array]], weights: tuple[float, float] = (-np.inf, np.inf)
) -> Array:
    """Anderson's step from the last guess, given a few guesses and the change each called for."""
    guesses, changes = np.array(history).transpose(1, 0, 2)
    if len(history) == 1:
        return changes[-1]
    best = np.linalg.lstsq(np.diff(changes, axis=0).T, changes[-1], rcond=1e-6)[0]
    return changes[-1] - np.clip(best, *weights) @ np.diff(guesses + changes, axis=0)


def from_inlet(case: Case) -> Sweep:
    """Find the pressure field by successive substitution, starting from the inlet pressure.

    A node depends only on those before it, so the field settles from the inlet onwards, and a
    failure is real once everything upstream of it has settled. At each node the error shrinks by
    about the square of the Mach number per sweep: one that never settles is choked.
    """
    lowest, highest = line_of(case.fluid).pressure_limits
    lowest, highest = max(lowest, _LOWEST * case.inlet_pressure), highest * (1 - 1e-9)
    pressure = np.full_like(case.grid.z, case.inlet_pressure)
    history: list[tuple[Array, Array]] = []
    for count in range(_MOST_SWEEPS):
        sweep = Sweep(case, pressure)
        target = case.inlet_pressure - sweep.total_drop
        lost = _lost(sweep)
        failed = _first(lost | (target < lowest))
        dry = _first(sweep.equilibrium_quality >= 1)
        reach = min(failed, dry + 1)
        change = (target - pressure)[:reach]
        scale = max(np.abs(target[:reach] - case.inlet_pressure).max(initial=0), 1e-3)
        # A method that jumps at one node can leave two fields, each implying the other.
        unsettled = np.abs(change) > scale * _TOLERANCE * (1 if count < _PATIENCE else 10)
        if not unsettled.any():
            if failed < pressure.size and failed <= dry:
                raise _failure(sweep, failed, bool(lost[failed]))
            if dry < pressure.size:
                raise _runs_out(sweep)
            if target.max() > highest:
                break
            return sweep
        if reach == pressure.size:
            history = [*history[-1:], (pressure, change)]
            pressure = pressure + _mixed_step(history, _CAUTIOUS)
        else:
            history, pressure = [], np.full_like(pressure, target[reach - 1])
            pressure[:reach] = target[:reach]
        pressure = np.clip(pressure, lowest, highest)
        if pressure.max() == highest and count > _PATIENCE:
            break
    else:
        raise _failure(sweep, _first(unsettled), lost=False)
    raise _too_high(sweep, _first(target > highest))


def _upstream(sweep: Sweep, outlet: float) -> Array:
    """The pressures that a sweep implies, counted back from the outlet."""
    per_cell = np.nan_to_num(np.diff(sweep.total_drop))
    return outlet + running_sum(per_cell[::-1])[::-1]


def _is_supersonic(sweep: Sweep) -> bool:
    """Whether the field leaps, within one cell, over states that a choked flow cannot reach.

    In those, a rise in pressure lowers the momentum flux by more than its own size.
    """
    fall = np.append(0, -np.diff(sweep.pressure))
    if not (steep := fall > _STEEP * sweep.pressure).any():
        return False
    rises = [steep * fall * share for share in (1 / 8, 1 / 2, 1)]
    totals = [rise + Sweep(sweep.case, sweep.pressure + rise).drops[1] for rise in rises]
    return bool((np.diff([sweep.drops[1], *totals], axis=0)[:, steep] < 0).any())


@np.errstate(all="ignore")
def from_outlet(case: Case, outlet: float) -> Sweep:
    """Find the pressure field in the same way, counting the drops back from the outlet.

    The inlet's state then depends on the answer, and is found again whenever that has moved.
    """
    lowest, highest = line_of(case.fluid).pressure_limits
    highest *= 1 - 1e-6
    liquid = lowest
    if case.inlet_temperature is not None:
        liquid = min(float(line_of(case.fluid).pressure(np.array(case.inlet_temperature))), highest)
    pressure = np.full_like(case.grid.z, outlet)
    history: list[tuple[Array, Array]] = []
    for count in range(_MOST_SWEEPS):
        inlet = max(float(pressure[0]), liquid)
        if not count or abs(inlet - case.inlet_pressure) > case.headroom:
            case = replace(case, inlet_pressure=inlet, headroom=min(0.005 * inlet, 5e3))
        sweep = Sweep(case, pressure)
        target = _upstream(sweep, outlet)
        allowed = np.clip(target, lowest, highest)
        scale = max(np.abs(target - outlet).max(), 1e-3)
        limit = scale * _TOLERANCE * (1 if count < _PATIENCE else 10)
        if (np.abs(allowed - pressure) <= limit).all():
            break
        history = [*history[-_MEMORY:], (np.log(pressure), np.log(allowed / pressure))]
        factor = np.exp(np.clip(_mixed_step(history), -0.5, 0.7))
        pressure = np.clip(pressure * factor, lowest, highest)
    else:
        if target.max() > highest and target[-2] < (1 + _STEEP) * outlet:
            raise _too_high(sweep, 0)
        raise _chokes(case, outlet)
    if (sweep.equilibrium_quality >= 1).any():
        raise _runs_out(sweep)
    if _is_supersonic(sweep):
        raise _chokes(case, outlet)
    if (lost := _lost(sweep)).any():
        raise _undefined(sweep, _first(lost))
    if target.max() > highest:
        raise _too_high(sweep, _first(target > highest))
    if target.min() < lowest:
        raise _collapses(sweep, _first(target < lowest))
    return sweep
