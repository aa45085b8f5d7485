"""Critical heat flux of an evenly heated channel, in W/m² of heated wall.

Every method is called as ``method(flow, inlet_quality=0.0)``, and ``METHODS`` holds them by name.

- ``flow`` has the saturated fluid at the outlet pressure, and a finite ``heated_length``. Its
  quality and heat flux are not used.
- ``inlet_quality`` is the equilibrium quality where heating starts: negative for a subcooled
  liquid. ``in_range`` takes it too.
- The diameter is the heated one, ``flow.diameter / flow.perimeter_ratio``.

The equations and ranges are the usual ones: no original paper was consulted.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import wraps

import numpy as np

from ._core.labels import paired, paired_labels
from ._core.types import Array, ArrayLike, checked, common_shape
from ._core.warning import internal_values
from ._flow.flow import Flow, require_flow
from ._flow.methods import UNLIKE_HALOCARBONS, Bounds, Limit, Range, Registry, needs_gravity

__all__ = ["METHODS", "bowring", "hall_mudawar", "katto_ohno", "shah", "shah_bridged", "wojtan"]

_Formula = Callable[[Flow, Array], Array]
_SHAH_SWITCH = 1e6  # the Y at which the upstream form changes and the local one starts
_QUOTED = "The range as usually quoted; the original paper was not consulted."


def _guarded(formula: _Formula) -> Callable[..., Array]:
    """Check the arguments, and give NaN for a vapour inlet or a result that is not positive."""

    @paired
    @wraps(formula)
    def function(flow: Flow, inlet_quality: ArrayLike = 0.0) -> Array:
        require_flow(flow)
        hint = "The critical heat flux depends on it: give it to Flow."
        checked("heated_length", flow.heated_length, hint=hint)
        inlet = checked("inlet_quality", inlet_quality)
        shape = common_shape(flow=flow, inlet_quality=inlet)
        with np.errstate(all="ignore"):
            result = np.broadcast_to(formula(flow, inlet), shape)
        return np.where((inlet < 1) & (result > 0) & (result < np.inf), result, np.nan)[()]

    return function


METHODS = Registry(__name__, _guarded)
method = METHODS.method


def _diameter(flow: Flow) -> Array:
    return flow.diameter / flow.perimeter_ratio


def _slenderness(flow: Flow) -> Array:
    return flow.heated_length / _diameter(flow)


@dataclass(frozen=True)
class _CrisisRange(Range):
    """A range that also bounds the tube's length, its inlet, and its outlet at the crisis."""

    name: str = ""
    slenderness: Bounds | None = None
    heated_length: Bounds | None = None
    density_ratio: Bounds | None = None
    inlet_quality: Bounds = (-np.inf, 0)
    critical_quality: Bounds = (-np.inf, 1)

    def _limits(self, flow: Flow, inlet_quality: ArrayLike = 0.0) -> Iterator[Limit]:
        sat, inlet = flow.sat, checked("inlet_quality", inlet_quality)
        paired_labels({"flow": flow, "inlet_quality": inlet_quality})
        with internal_values():
            boiling = METHODS[self.name](flow, inlet) / (flow.mass_flux * sat.h_lv)
        outlet = inlet + 4 * boiling * _slenderness(flow)
        for name, value, bounds, unit, scale in [
            ("heated diameter", _diameter(flow), self.diameter, "mm", 1e-3),
            ("heated length", flow.heated_length, self.heated_length, "m", 1),
            ("heated length in diameters", _slenderness(flow), self.slenderness, "", 1),
            ("ratio of densities", sat.rho_v / sat.rho_l, self.density_ratio, "", 1),
            ("inlet quality", inlet, self.inlet_quality, "", 1),
            ("outlet quality at the crisis", outlet, self.critical_quality, "", 1),
        ]:
            if bounds:
                yield Limit(name, value, bounds, unit, scale)
        yield from self._state_limits(flow)


def _shah_quality_factor(x: Array, Y: Array, high_pressure: Array) -> Array:
    F3 = (1.25e5 / Y) ** (0.833 * x)
    F1 = 1 + 0.0052 * (-x) ** 0.88 * np.minimum(Y, 1.4e7) ** 0.41
    F2 = np.where(F1 <= 4, F1**-0.42, 0.55)
    saturated = F3 * (1 + (F3**-0.29 - 1) * high_pressure)
    return np.where(x >= 0, saturated, F1 * (1 - (1 - F2) * high_pressure))


def _shah_lower(upstream: Array, inlet: Array, length: Array, Y: Array, reduced: Array) -> Array:
    """The lower of the upstream boiling number and the local one, which is implicit."""
    level = np.maximum(1, 1.54 - 0.032 * length) * np.maximum(
        np.maximum(15 * Y**-0.612, 0.082 * Y**-0.3 * (1 + 1.45 * reduced**4.03)),
        0.00024 * Y**-0.105 * (1 + 1.15 * reduced**3.39),
    )
    high_pressure = np.maximum(reduced - 0.6, 0) / 0.35

    def excess(log_boiling: Array) -> Array:
        outlet = inlet + 4 * length * np.exp(log_boiling)
        return log_boiling - np.log(level * _shah_quality_factor(outlet, Y, high_pressure))

    # The excess rises with a slope of 1 or more, so a step back by its own size brackets the root.
    # The Illinois method then needs about eight steps, at a fraction of the cost of SciPy's.
    far = np.log(upstream)
    at_far = np.maximum(excess(far), 0)
    near = far - at_far
    at_near = np.where(at_far == 0, 0, excess(near))
    for _ in range(60):
        moving = (np.abs(at_near) > 1e-9) & (np.abs(near - far) > 1e-9)
        if not moving.any():
            break
        new = np.where(moving, near - at_near * (near - far) / (at_near - at_far), near)
        at_new = np.where(moving, excess(new), 0)
        crossed = at_new * at_near < 0
        far, at_far = np.where(crossed, near, far), np.where(crossed, at_near, at_far / 2)
        near, at_near = new, at_new
    return np.exp(near)


def _shah_parameter(flow: Flow) -> Array:
    """Shah's Y, which grows as the mass flux to the power 1.8."""
    sat = flow.sat
    peclet = flow.mass_flux * _diameter(flow) * sat.cp_l / sat.k_l
    Y = peclet * (flow.Fr_lo * flow.perimeter_ratio) ** 0.4 * (sat.mu_l / sat.mu_v) ** 0.6
    return needs_gravity(flow, Y)


def _shah_boiling_number(flow: Flow, inlet: Array, Y: Array, local_weight: Array) -> Array:
    """Beyond the switch, ``local_weight`` is 1 where the local form counts, and 0 where not."""
    length, reduced = _slenderness(flow), flow.sat.reduced_pressure
    n = np.where(Y <= _SHAH_SWITCH, length**-0.54, 0.12 / np.sqrt(1 - inlet))
    n = length**-0.33 if flow.sat.fluid.name == "Helium" else n
    upstream = 0.124 * length**-0.89 * np.minimum(1e4 / Y, 1) ** n * (1 - inlet)
    weight = np.where(Y > _SHAH_SWITCH, local_weight, 0)
    if not weight.any():
        return upstream
    boiling, weight, *state = np.broadcast_arrays(upstream, weight, inlet, length, Y, reduced)
    boiling, local = boiling.copy(), weight > 0
    lower = _shah_lower(boiling[local], *(value[local] for value in state))
    boiling[local] *= (lower / boiling[local]) ** weight[local]
    return boiling


def _shah_length_ratio(flow: Flow) -> Array:
    """The heated length over the longest for which Shah tries the local form."""
    return _slenderness(flow) * flow.sat.reduced_pressure**1.14 / 160


@method(
    reference="shah1987",
    scale="macro",
    evidence="one source",
    fitted_on=_CrisisRange(
        name="shah",
        diameter=(0.315e-3, 37.5e-3),
        mass_flux=(4, 29051),
        reduced_pressure=(0.0014, 0.96),
        slenderness=(1.3, 940),
        inlet_quality=(-4, 0),
        critical_quality=(-2.6, 1),
        fluids="23 fluids",
        note=f"{_QUOTED} Upflow. The form used here is for a liquid inlet.",
    ),
    caveat="It can jump where Y passes a million, and where it changes between its two forms.",
)
def shah(flow: Flow, inlet_quality: ArrayLike = 0.0) -> Array:
    """Shah (1987), for any fluid: an upstream and a local form. It needs gravity."""
    local = np.where(_shah_length_ratio(flow) <= 1, 1.0, 0.0)
    boiling = _shah_boiling_number(flow, np.asarray(inlet_quality), _shah_parameter(flow), local)
    return boiling * flow.mass_flux * flow.sat.h_lv


@_guarded
def shah_bridged(flow: Flow, inlet_quality: ArrayLike = 0.0) -> Array:
    """:func:`shah` without its jumps, and nowhere above it. This is what ``solve_tube`` uses.

    - A flow slower than that at Y = 10⁶ gets no more flux than one just faster than that.
    - A faster flow gains on one just slower by at most the square of the mass flux.
    - The local form fades out between its greatest length and one and a half times that.

    These rules are the package's own, and none is fitted.
    """
    inlet, Y = np.asarray(inlet_quality), _shah_parameter(flow)
    local = np.clip(3 - 2 * _shah_length_ratio(flow), 0, 1)
    speed = (Y / _SHAH_SWITCH) ** (1 / 1.8)  # the mass flux over that at the switch
    across = _SHAH_SWITCH * np.where(speed <= 1, 1 + 1e-12, 1)
    bound = _shah_boiling_number(flow, inlet, across, local) * np.maximum(speed, 1 / speed)
    boiling = np.minimum(_shah_boiling_number(flow, inlet, Y, local), bound)
    return boiling * flow.mass_flux * flow.sat.h_lv


@method(
    reference="katto1984",
    scale="macro",
    evidence="two sources",
    fitted_on=_CrisisRange(
        name="katto_ohno",
        diameter=(1e-3, 38e-3),
        slenderness=(5, 880),
        density_ratio=(0.0003, 0.41),
        fluids="water, refrigerants, cryogens and others",
        note=f"{_QUOTED} Upflow. Two statements of it differ in K2, K3 and from ρv/ρl = 0.15.",
    ),
    caveat="It can jump where the ratio of densities passes 0.15.",
)
def katto_ohno(flow: Flow, inlet_quality: ArrayLike = 0.0) -> Array:
    """Katto and Ohno (1984), for any fluid: five regimes. Gravity does not enter it."""
    sat, length = flow.sat, _slenderness(flow)
    r, W = sat.rho_v / sat.rho_l, sat.sigma * sat.rho_l / (flow.mass_flux**2 * flow.heated_length)
    C = np.clip(0.25 + 0.0009 * (length - 50), 0.25, 0.34)
    long_tube = W**0.433 * length**0.27 / (1 + 0.0031 * length)
    b1 = C * W**0.043 / length
    b2 = 0.10 * r**0.133 * np.cbrt(W) / (1 + 0.0031 * length)
    b3 = 0.098 * r**0.133 * long_tube
    b4 = 0.0384 * r**0.6 * W**0.173 / (1 + 0.28 * W**0.233 * length)
    b5 = 0.234 * r**0.513 * long_tube
    K1 = 1.043 / (4 * C * W**0.043)
    K2 = 5 / 6 * (0.0124 + 1 / length) / (r**0.133 * np.cbrt(W))
    K3 = 1.12 * (1.52 * W**0.233 + 1 / length) / (r**0.6 * W**0.173)
    dense = np.where(b1 < b5, b1, np.maximum(b4, b5))
    saturated = np.where(r < 0.15, np.minimum(np.minimum(b1, b2), b3), dense)
    K = np.where(K1 > K2, K1, np.where(r < 0.15, K2, np.minimum(K2, K3)))
    return saturated * (1 - K * np.asarray(inlet_quality)) * flow.mass_flux * sat.h_lv


@method(
    reference="bowring1972",
    scale="macro",
    evidence="two sources",
    fitted_on=_CrisisRange(
        name="bowring",
        diameter=(2e-3, 45e-3),
        mass_flux=(136, 18600),
        pressure=(2e5, 190e5),
        heated_length=(0.15, 3.7),
        fluids="water",
        only_for=("Water",),
        note=f"{_QUOTED} Upflow.",
    ),
)
def bowring(flow: Flow, inlet_quality: ArrayLike = 0.0) -> Array:
    """Bowring (1972): a dimensional fit, which means nothing for any fluid but water."""
    D, G, P = _diameter(flow), flow.mass_flux, flow.sat.pressure / 6.895e6

    def e(power: float, rate: float) -> Array:
        return P**power * np.exp(rate * (1 - P))

    F1 = np.where(P < 1, (e(18.942, 20.89) + 0.917) / 1.917, e(-0.368, 0.648))
    F2 = F1 / np.where(P < 1, (e(1.316, 2.444) + 0.309) / 1.309, e(-0.448, 0.245))
    F3 = np.where(P < 1, (e(17.023, 16.658) + 0.667) / 1.667, P**0.219)
    A = 2.317 * F1 / (1 + 0.0143 * F2 * np.sqrt(D) * G)
    C = 0.077 * F3 * D * G / (1 + 0.347 * F3 * P**1.649 * (G / 1356) ** (2 - 0.5 * P))
    return D * G * flow.sat.h_lv / 4 * (A - np.asarray(inlet_quality)) / (C + flow.heated_length)


@method(
    reference="hall2000",
    scale="micro",
    evidence="two sources",
    fitted_on=_CrisisRange(
        name="hall_mudawar",
        diameter=(0.25e-3, 15e-3),
        mass_flux=(300, 30000),
        pressure=(1e5, 200e5),
        slenderness=(2, 200),
        inlet_quality=(-2, 0),
        critical_quality=(-1, 0),
        fluids="water",
        only_for=("Water",),
        note=f"{_QUOTED} The outlet must still be subcooled at the crisis.",
    ),
)
def hall_mudawar(flow: Flow, inlet_quality: ArrayLike = 0.0) -> Array:
    """Hall and Mudawar (2000), in its inlet form: water that leaves the tube still subcooled."""
    r = flow.sat.rho_v / flow.sat.rho_l
    saturated = 0.0722 * (flow.We_lo / flow.perimeter_ratio) ** -0.312 * r**0.644
    slope = 0.900 * r**-0.724 * saturated
    boiling = (saturated - slope * np.asarray(inlet_quality)) / (1 + 4 * slope * _slenderness(flow))
    return boiling * flow.mass_flux * flow.sat.h_lv


@method(
    reference="wojtan2006",
    scale="micro",
    evidence="one source",
    fitted_on=_CrisisRange(
        name="wojtan",
        diameter=(0.5e-3, 0.8e-3),
        mass_flux=(400, 1600),
        heated_length=(0.02, 0.07),
        inlet_quality=(-0.15, 0),
        fluids="R134a, R245fa",
        not_for=UNLIKE_HALOCARBONS,
        note=f"{_QUOTED} The least inlet quality stands for its 15 K of subcooling.",
    ),
    caveat="It ignores the state of the inlet.",
)
def wojtan(flow: Flow, inlet_quality: ArrayLike = 0.0) -> Array:
    """Wojtan, Revellin and Thome (2006), for a saturated outlet. The inlet does not enter it."""
    sat = flow.sat
    weber = flow.We_lo * flow.heated_length / flow.diameter
    boiling = 0.437 * (sat.rho_v / sat.rho_l) ** 0.073 * weber**-0.24 * _slenderness(flow) ** -0.72
    return boiling * flow.mass_flux * sat.h_lv
