"""The saturation lines of CoolProp's fluids, with gaps filled and faults mended from thermo."""

import math
from functools import cache, lru_cache

import numpy as np

from .._core.types import Array
from .blends import BlendLine
from .fits import PREFERRED, TRANSPORT, Fit, refprop_fit
from .line import Line, State
from .names import coolprop, is_mixture, library_name

# CoolProp's corresponding-states vapour transport bends sharply just before it fails, so the
# fit takes over at this multiple of the highest pressure at which it failed.
_JOIN_MARGIN = 1.1
_DILUTE = 1e-2  # mol/m³


@lru_cache(maxsize=1024)
def library_line(name: str) -> Line | None:
    """The saturation line of the fluid that people call ``name``, if CoolProp can compute it."""
    fluid = library_name(name)
    if fluid and is_mixture(fluid):
        try:
            State(fluid)
        except ValueError:
            return None
    return _line(fluid) if fluid else None


@cache
def _line(fluid: str) -> Line:
    """The pickles of versions 0.1 and 0.2 call this by name."""
    return BlendLine(fluid, _line) if is_mixture(fluid) else LibraryLine(fluid)


class LibraryLine(Line):
    """A pure fluid, or a blend for which CoolProp has an equation of its own."""

    def __init__(self, fluid: str) -> None:
        super().__init__(fluid)
        state = self._two_phase.raw
        self.is_blend = coolprop().get_fluid_param_string(fluid, "pure") == "false"
        self.critical_pressure = state.p_critical()
        self.molar_mass = state.molar_mass()
        self.temperature_limits = (state.Tmin(), state.T_critical())
        lowest = float(self._direct_pressure(np.array(state.Tmin())))
        self.pressure_limits = (lowest, self.critical_pressure)
        self._sampled: dict[str, Array] = {}

    def direct(self, name: str, pressure: Array) -> Array:
        fit = self._fill(name)
        if fit is None:
            return self._mended(name, pressure)
        values = fit(self._from_coolprop("temperature", pressure))
        if math.isinf(join := self._join(name)):
            return values
        # The fit is for the dilute gas. CoolProp's excess over it at the join is carried down
        # in proportion to the vapour density, so the line has no jump and the right limit.
        at_join = np.array(join)
        excess = self._mended(name, at_join) / fit(self.direct("temperature", at_join)) - 1
        values *= 1 + excess * self.direct("rho_v", pressure) / self.direct("rho_v", at_join)
        values[pressure >= join] = self._mended(name, pressure[pressure >= join])
        return values

    def _from_coolprop(self, name: str, pressure: Array) -> Array:
        if name == "h_lv":
            return self._from_coolprop("enthalpy_v", pressure) - self.direct("enthalpy_l", pressure)
        if pressure is self._samples and name in self._sampled:
            return self._sampled[name]
        quantity, _, phase = name.partition("_")
        values = self._two_phase(quantity, "PQ", pressure, 1.0 if phase == "v" else 0.0)
        return values if quantity == "enthalpy" else np.where(values > 0, values, np.nan)

    def _mended(self, name: str, pressure: Array) -> Array:
        values = self._from_coolprop(name, pressure)
        if self._preferred(name):
            values = values * self._factor(name, self._from_coolprop("temperature", pressure))
        return np.asarray(values)

    def _preferred(self, name: str) -> Fit | None:
        return self._fit(name) if (self._fluid, name) in PREFERRED else None

    def _factor(self, name: str, temperature: Array) -> Array | float:
        """What brings CoolProp to a preferred fit. The effect of pressure stays CoolProp's.

        A liquid takes the fit's value when saturated, and keeps the last factor beyond its end.
        For each vapour concerned, the two differ by a nearly constant factor in the dilute gas.
        """
        if (fit := self._preferred(name)) is None:
            return 1.0
        if not name.endswith("_v"):
            nearest = np.clip(temperature, fit.low, fit.high)
            return fit(nearest) / self._two_phase(name.removesuffix("_l"), "QT", 0.0, nearest)
        return self._vapour_factor(name, fit)

    @cache
    def _vapour_factor(self, name: str, fit: Fit) -> float:
        samples = np.linspace(0.55, 0.9, 8) * self.temperature_limits[1]
        dilute = State(self._fluid, "gas")(name.removesuffix("_v"), "DmolarT", _DILUTE, samples)
        return float(np.nanmedian(fit(samples) / dilute))

    @cache
    def _fit(self, name: str) -> Fit | None:
        return refprop_fit(coolprop().get_fluid_param_string(self._fluid, "CAS"), name)

    def _fill(self, name: str) -> Fit | None:
        """The fit that fills a gap in CoolProp."""
        return self._fit(name) if name in TRANSPORT and self._join(name) > 0 else None

    @cache
    def _join(self, name: str) -> float:
        """The pressure below which CoolProp fails: infinite with no model, and 0 with no gap."""
        if np.isnan(self._from_coolprop(name, self._samples[-12:, 0])).all():
            return math.inf
        if name.endswith("_v"):
            found = []
            for stretch in np.array_split(self._samples, 8)[::-1]:
                found.append(self._from_coolprop(name, stretch))
                if (failed := np.isnan(found[-1])).any():
                    return _JOIN_MARGIN * float(stretch[failed].max())
            self._sampled[name] = np.vstack(found[::-1])  # its table needs the same values
        return 0.0

    def source(self, name: str) -> str:
        source = "CoolProp"
        if fit := self._preferred(name):
            reason = f"as {PREFERRED[self._fluid, name]} is nearer to it than to CoolProp"
            scaled = "CoolProp scaled to " if name.endswith("_v") else ""
            source = f"{scaled}{fit.source}, {reason}"
        if fit := self._fill(name):
            join = self._join(name)
            joined = f"{source} from {join / 1e3:.3g} kPa; below that, joined to "
            return fit.source if math.isinf(join) else joined + fit.source
        missing = name in TRANSPORT and math.isinf(self._join(name))
        return "neither CoolProp nor thermo" if missing else source

    def _direct_pressure(self, temperature: Array) -> Array:
        return self._two_phase("pressure", "QT", 0.0, temperature)

    def compressed(self, name: str, pressure: Array, temperature: Array) -> Array:
        """A property of the subcooled liquid. One that CoolProp lacks ignores the pressure."""
        if fit := self._fill(name):
            return fit(temperature)
        values = self._liquid(name.removesuffix("_l"), "PT", pressure, temperature)
        return np.asarray(values * self._factor(name, temperature))
