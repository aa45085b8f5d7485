"""One sweep along the tube: from a guess of the pressures to the drops that they imply."""

import math

import numpy as np

from .. import subcooled, subcooled_friction
from .._core.lazy import lazy
from .._core.types import Array
from .._flow.flow import Flow
from .._properties.states import Saturation, saturation
from ..single_phase import _darcy, _shape_factor
from ._case import Case

# Two-phase friction at the very start of boiling is the limit of a vanishing quality.
_TRACE = 1e-12
# A method without that limit is joined to the liquid's gradient by a straight line from here.
_LEAST_QUALITY = {"xu_fang": 0.01}


def running_sum(per_cell: Array) -> Array:
    return np.concatenate(([0.0], np.cumsum(per_cell)))


def _integral(gradient: Array, lengths: Array) -> Array:
    """The trapezium rule over a part of each cell. What lies outside those parts may be NaN."""
    return running_sum(np.where(lengths > 0, (gradient[1:] + gradient[:-1]) / 2 * lengths, 0))


def _share(excess: Array) -> Array:
    """The share of each cell in which ``excess``, linear between nodes, is not negative."""
    high, low = np.maximum(excess[1:], excess[:-1]), np.minimum(excess[1:], excess[:-1])
    return np.where(low >= 0, 1.0, np.maximum(high, 0) / np.maximum(high - low, 1e-300))


def _at_last_onset(values: Array, excess: Array) -> Array:
    """For each node, ``values`` where ``excess`` last turned positive, or else at the inlet."""
    turns = np.append(False, (excess[1:] > 0) & (excess[:-1] <= 0))
    crossing = values - np.append(0, np.diff(values) * _share(excess))
    return crossing[np.maximum.accumulate(turns * np.arange(values.size))]


class Sweep:
    """The state at every node, given the pressure there."""

    def __init__(self, case: Case, pressure: Array) -> None:
        self.case, self.z, self.pressure = case, case.grid.z, pressure
        self.sat = sat = saturation(case.fluid, pressure=pressure)
        self.enthalpy = case.enthalpy(sat)
        self.equilibrium_quality = x = (self.enthalpy - sat.enthalpy_l) / sat.h_lv
        if case.inlet_quality is not None:
            x[0] = case.inlet_quality
        self.boiling_point = sat.temperature_at(x) if sat.glide.any() else sat.temperature
        self.bulk = bulk = case.liquid.at(sat, self.boiling_point, x < 0)
        self.reynolds = case.mass_flux * case.tube.diameter / bulk.mu
        # For friction and void, the liquid is at the bulk temperature.
        known = {"rho_l": bulk.rho, "mu_l": bulk.mu, "k_l": bulk.k, "cp_l": bulk.cp}
        known |= {name: getattr(sat, name) for name in ("rho_v", "mu_v", "sigma", "h_lv")}
        self.local_sat = Saturation(case.fluid, pressure, sat.temperature, known)
        vars(self.local_sat).update(known)  # they have its shape already, and need no lookup

    @lazy
    def equilibrium_flow(self) -> Flow:
        """Saturated properties and the equilibrium quality, as heat transfer methods expect."""
        return self.case.flow.replace(sat=self.sat, quality=np.minimum(self.equilibrium_quality, 1))

    @lazy
    def liquid_htc(self) -> Array:
        bulk, tube = self.bulk, self.case.tube
        z_over_d = (self.z - tube.heated_span[0]) / tube.diameter
        prandtl, developed = bulk.cp * bulk.mu / bulk.k, tube._section.laminar_nusselt
        nusselt = subcooled._entry_nusselt(self.reynolds, prandtl, z_over_d, developed)
        return nusselt * bulk.k / tube.diameter

    @lazy
    def liquid_wall_temperature(self) -> Array:
        return self.bulk.temperature + self.case.grid.heat_flux / self.liquid_htc

    @lazy
    def onb_superheat(self) -> Array:
        return subcooled._onb_superheat(self.sat, self.case.grid.heat_flux, self.case.prandtl_power)

    @lazy
    def onb_excess(self) -> Array:
        """By how much the wall, cooled by the liquid alone, is hotter than boiling needs, K."""
        return self.liquid_wall_temperature - self.boiling_point - self.onb_superheat

    @lazy
    def _osv_resistance(self) -> Array:
        case, bulk = self.case, self.bulk
        return subcooled._osv_resistance(case.mass_flux, case.tube.diameter, bulk.k, bulk.cp)

    @lazy
    def osv_excess(self) -> Array:
        """Like ``onb_excess``, for a wall that boils and a bulk warm enough to keep the vapour."""
        allowed = self.case.grid.heat_flux * self._osv_resistance
        return np.minimum(self.bulk.temperature + allowed - self.boiling_point, self.onb_excess)

    @lazy
    def vapour_excess(self) -> Array:
        """Positive where the chosen profile has more vapour than equilibrium can."""
        profile = self.case.methods.names["quality_profile"]
        if profile == "equilibrium":
            return np.full_like(self.z, -1.0)
        return self.osv_excess if profile == "levy" else self.onb_excess

    @lazy
    def quality(self) -> Array:
        """The actual quality: the profile of the local heat flux, within what the heat can make.

        Where the wall does not boil it is the equilibrium one: condensation takes no length.
        """
        x, excess, bulk = self.equilibrium_quality, self.vapour_excess, self.bulk
        if not ((excess > 0) & (x < 0)).any():
            return np.clip(x, 0, 1)
        subcooling = self.boiling_point - bulk.temperature
        per_kelvin = np.where(
            subcooling > 0.5, -x / np.maximum(subcooling, 0.5), bulk.cp / self.sat.h_lv
        )
        # Under a falling flux the onset that fits it moves up, and the vapour fades to nothing.
        onset = np.maximum(_at_last_onset(x, excess), np.minimum(x, 0) - excess * per_kelvin)
        if self.case.methods.names["quality_profile"] == "levy":
            profile = subcooled._exponential_profile(x, onset)
        else:
            osv = -self.case.grid.heat_flux * self._osv_resistance * per_kelvin
            layer = bulk.k * (1 / self.liquid_htc - self._osv_resistance)
            void = layer * self.case.tube.heated_perimeter / self.case.tube.area
            densities = self.sat.rho_v / bulk.rho
            profile = subcooled._tanh_profile(x, onset)
            profile *= subcooled._layer_factor(onset, osv, void, densities)
        profile = np.where(excess > 0, profile, 0.0)
        # After a rise in the flux, vapour grows no faster than if all the heat went to make it.
        made = running_sum(np.maximum(np.diff(x), 0))
        spare = np.maximum(profile, x) - made
        least = np.minimum.accumulate(spare)
        return subcooled._bounded(
            np.where(least < spare, np.minimum(made + least, profile), profile), x
        )

    @lazy
    def flow(self) -> Flow:
        return self.case.flow.replace(sat=self.local_sat, quality=np.maximum(self.quality, _TRACE))

    @lazy
    def void_fraction(self) -> Array:
        if not self.quality.any():
            return np.zeros_like(self.z)
        void = self.case.methods.void(self.flow, self.case.gravity)
        return np.where(self.quality > 0, void, 0.0)

    def _region_lengths(self) -> tuple[Array, Array, Array]:
        """The length of each cell that is liquid, in subcooled boiling, and saturated."""
        width = self.case.grid.widths
        saturated = width * _share(self.equilibrium_quality)
        by_ratio = self.case.methods.names["subcooled_friction"] in subcooled_friction.METHODS
        boiling = _share(self.onb_excess if by_ratio else self.vapour_excess)
        heated = self.case.grid.heat_flux[1:] > 0
        two_phase = np.maximum(width * boiling * heated, saturated)
        return width - two_phase, two_phase - saturated, saturated

    def _subcooled_ratio(self, name: str, in_subcooled: Array) -> Array:
        """Subcooled over liquid pressure drop, for the length that has boiled up to each node."""
        tube, x = self.case.tube, self.equilibrium_quality
        jakob = max(-float(np.interp(tube.heated_span[0], self.z, x)), _TRACE)
        # Under a uniform flux, lengths are proportional to changes of the equilibrium quality.
        progress = running_sum(np.diff(x) * in_subcooled / self.case.grid.widths) / jakob
        slenderness = (tube.heated_length or tube.length) / tube.diameter
        return subcooled_friction.METHODS[name](np.clip(progress, 0, 1), jakob, slenderness)

    def _gradient(self, argument: str, liquid_gradient: Array) -> Array:
        methods = self.case.methods
        if (least := _LEAST_QUALITY.get(methods.names[argument])) is None:
            return methods.evaluate(argument, self.flow)
        held = methods.evaluate(
            argument, self.flow.replace(quality=np.maximum(self.quality, least))
        )
        return liquid_gradient + (held - liquid_gradient) * np.minimum(self.quality / least, 1)

    @lazy
    def drops(self) -> tuple[Array, Array, Array]:
        """The pressure lost to friction, acceleration and gravity between inlet and each node."""
        case, tube, rho_l = self.case, self.case.tube, self.bulk.rho
        x, void, rho_v = self.quality, self.void_fraction, self.sat.rho_v
        with np.errstate(all="ignore"):
            vapour = np.where(void == 0, 0.0, x**2 / (rho_v * void))
            liquid = np.where(void == 1, 0.0, (1 - x) ** 2 / (rho_l * (1 - void)))
        acceleration = case.mass_flux**2 * np.diff(vapour + liquid)

        in_liquid, in_subcooled, in_saturated = self._region_lengths()
        darcy = _darcy(self.reynolds, (tube.roughness or 0) / tube.diameter)
        darcy *= _shape_factor(self.reynolds, case.flow.poiseuille)
        liquid_gradient = darcy * case.mass_flux**2 / (2 * rho_l * tube.diameter)
        wall = _integral(liquid_gradient, in_liquid)
        if in_subcooled.any():
            name = case.methods.names["subcooled_friction"]
            if name in subcooled_friction.METHODS:
                ratio = self._subcooled_ratio(name, in_subcooled)
                wall += ratio * _integral(liquid_gradient, in_subcooled)
                # The ratio includes acceleration, so none is regained where the vapour condenses.
                # In the cell that reaches saturation, the subcooled part is extrapolated from the
                # cell before.
                before = np.append(
                    0, (acceleration / self.case.grid.widths)[:-1] * (in_subcooled[:-1] > 0)
                )
                bubbly = (in_subcooled > 0) | (x[:-1] > 0)
                acceleration = np.where(
                    in_saturated > 0, acceleration - in_subcooled * before, acceleration * ~bubbly
                )
            else:
                wall += _integral(
                    self._gradient("subcooled_friction", liquid_gradient), in_subcooled
                )
        if in_saturated.any():
            gradient = self._gradient("saturated_friction", liquid_gradient)
            wall += _integral(gradient, in_saturated)

        weight = (void * rho_v + (1 - void) * rho_l) * case.gravity * math.sin(tube.inclination)
        return wall, running_sum(acceleration), _integral(weight, self.case.grid.widths)

    @lazy
    def total_drop(self) -> Array:
        friction, acceleration, gravity = self.drops
        return friction + acceleration + gravity
