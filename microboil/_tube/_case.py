"""What is known of a tube before its pressures are: the conditions, and the enthalpy along it."""

import math
from dataclasses import dataclass

import numpy as np

from .._core.lazy import lazy
from .._core.types import STANDARD_GRAVITY, Array, single
from .._flow.flow import Flow
from .._properties.fluid import Fluid, line_of
from .._properties.states import Liquid, Saturation, liquid, saturation
from ._bulk import BulkTable
from ._geometry import Tube
from ._grid import Grid
from ._methods import Methods


@dataclass(frozen=True)
class Case:
    """All that stays the same from sweep to sweep.

    One of ``inlet_temperature`` and ``inlet_quality`` is None. ``crisis_methods`` are in order of
    preference. The table of the liquid reaches ``headroom`` above ``inlet_pressure``, for a case
    in which that is only a guess.
    """

    tube: Tube
    fluid: Fluid
    grid: Grid
    inlet_pressure: float
    inlet_temperature: float | None
    inlet_quality: float | None
    mass_flux: float
    gravity: float
    prandtl_power: float
    methods: Methods
    crisis_methods: tuple[str, ...]
    headroom: float = 0.0

    @lazy
    def sat(self) -> Saturation:
        """At the inlet pressure."""
        return saturation(self.fluid, pressure=self.inlet_pressure)

    @lazy
    def flow(self) -> Flow:
        """The channel and its mass flux on the ground, from which the flow at the nodes is made."""
        tube, section = self.tube, self.tube._section
        return Flow(
            self.sat,
            tube.diameter,
            self.mass_flux,
            self.grid.heat_flux,
            heated_length=tube.heated_length or tube.length,
            roughness=tube.roughness,
            gravity=STANDARD_GRAVITY,
            inclination=tube.inclination,
            perimeter_ratio=section.perimeter_ratio,
            poiseuille=section.poiseuille,
            laminar_nusselt=section.laminar_nusselt,
        )

    @lazy
    def _inlet(self) -> tuple[Liquid, float]:
        """The liquid that enters, and the enthalpy of the whole inlet flow."""
        sat, fluid, quality = self.sat, self.fluid, self.inlet_quality
        if quality is None:
            state = Liquid(sat, np.array(self.inlet_temperature))
            return state, float(sat.enthalpy_l + state.equilibrium_quality * sat.h_lv)
        if quality >= 0:
            return Liquid(sat, sat.temperature), float(sat.enthalpy_l + quality * sat.h_lv)
        # At a guessed pressure, a quality that is valid in the end may be too cold.
        enthalpy = float(sat.enthalpy_l + max(quality, self._least_quality) * sat.h_lv)
        return liquid(fluid, pressure=self.inlet_pressure, enthalpy=enthalpy), enthalpy

    @lazy
    def _least_quality(self) -> float:
        coldest = np.array(line_of(self.fluid).temperature_limits[0])
        return float(Liquid(self.sat, coldest).equilibrium_quality)

    def check_inlet(self, pressure: float) -> None:
        """Refuse an inlet that is not possible at the inlet pressure, once that is known."""
        name = self.fluid.name
        if self.inlet_temperature is not None:
            sat = self.sat
            if pressure != self.inlet_pressure:
                sat = saturation(self.fluid, pressure=pressure)
            hint = (
                f"That is where {name} is liquid at the inlet pressure, {pressure:.6g} Pa."
                " For a two-phase inlet, give inlet_quality."
            )
            hottest = float(sat.temperature) + 1e-3
            single("inlet_temperature", self.inlet_temperature, "K", at_most=hottest, hint=hint)
        elif (self.inlet_quality or 0) < 0:
            hint = f"That is the coldest {name} known."
            single("inlet_quality", self.inlet_quality, above=self._least_quality, hint=hint)

    @lazy
    def heat_gained(self) -> Array:
        """The rise in enthalpy from the inlet to each node, J/kg."""
        return self.grid.heat * self.tube.heated_perimeter / (self.mass_flux * self.tube.area)

    def enthalpy(self, sat: Saturation) -> Array:
        """At each node. A given inlet quality is that at the first pressure of ``sat``."""
        if self.inlet_quality is None:
            return self._inlet[1] + self.heat_gained
        return sat.enthalpy_l[0] + self.inlet_quality * sat.h_lv[0] + self.heat_gained

    @lazy
    def liquid(self) -> BulkTable:
        (inlet, enthalpy), tube = self._inlet, self.tube
        head = float(inlet.rho) * self.gravity * tube.length * max(-math.sin(tube.inclination), 0)
        halfway = (self.inlet_pressure + line_of(self.fluid).pressure_limits[1]) / 2
        peak = min(self.inlet_pressure + self.headroom + head, halfway)
        return BulkTable(inlet, peak, enthalpy + self.heat_gained)
