"""States of a fluid: saturated, and subcooled liquid. Properties are computed on first use."""

from typing import Any, cast

import numpy as np

from .._core.labels import Labels, paired_labels, require_same_labels
from .._core.lazy import lazy
from .._core.slips import Setting
from .._core.types import Array, ArrayLike, checked, common_shape, either
from .._core.warning import internal_values
from .blends import BlendLine
from .fluid import PROPERTIES, Fluid, Property, as_fluid, checked_properties, given_at, setting_of
from .interpolation import Place
from .libraries import library_line
from .line import Line
from .names import is_mixture, library_name

_ROUNDING = 1e-3  # K; a liquid this little above saturation is taken as saturated
_ALL_BUT = 1 - 1e-12  # 0.01 °C converts to a hair below the triple point of water


def _looked_up(name: str, doc: str) -> "lazy[Array]":
    def get(state: "Saturation | Liquid") -> Array:
        return state._property(name)

    get.__doc__ = doc
    return lazy(get)


class Saturation:
    """A fluid on its saturation line, made by :func:`saturation`. Index it like an array.

    Attributes
    ----------
    fluid : Fluid
        The fluid.
    pressure : array
        Pa.
    shape : tuple
        The shape of the state.
    """

    __module__ = "microboil"

    rho_l = _looked_up("rho_l", "Liquid density, kg/m³.")
    rho_v = _looked_up("rho_v", "Vapour density, kg/m³.")
    mu_l = _looked_up("mu_l", "Liquid viscosity, Pa s.")
    mu_v = _looked_up("mu_v", "Vapour viscosity, Pa s.")
    k_l = _looked_up("k_l", "Liquid thermal conductivity, W/(m K).")
    k_v = _looked_up("k_v", "Vapour thermal conductivity, W/(m K).")
    cp_l = _looked_up("cp_l", "Liquid specific heat, J/(kg K).")
    cp_v = _looked_up("cp_v", "Vapour specific heat, J/(kg K).")
    h_lv = _looked_up("h_lv", "Latent heat, J/kg.")
    sigma = _looked_up("sigma", "Surface tension, N/m.")
    enthalpy_l = _looked_up("enthalpy_l", "Liquid enthalpy, J/kg, from an arbitrary zero.")
    critical_pressure = _looked_up("critical_pressure", "Critical pressure, Pa.")
    molar_mass = _looked_up("molar_mass", "Molar mass, kg/mol.")
    _labels: Labels = {}

    def __init__(
        self, fluid: Fluid, pressure: Array, temperature: Array | None, given: dict[str, Any]
    ) -> None:
        self.fluid = fluid
        self.pressure: Array = pressure[()]
        self._temperature = temperature
        self._given = fluid._given | given
        self.shape = pressure.shape
        if given:
            self.shape = common_shape(pressure=pressure, **given)

    @lazy
    def temperature(self) -> Array:
        """Saturation temperature (of a blend, its bubble point), K."""
        if self._temperature is not None:
            return self._temperature[()]
        if hasattr(self.fluid._curve, "temperature"):
            return self.fluid._curve.temperature(self.pressure)
        return self._from_library("temperature")

    @lazy
    def glide(self) -> Array:
        """Dew point less bubble point at this pressure, K. It is 0 for a pure fluid."""
        if not self.fluid._curve.is_blend:
            return 0 * self.pressure
        return np.maximum(
            self._from_library("temperature_v") - self._from_library("temperature"), 0
        )

    def temperature_at(self, quality: ArrayLike) -> Array:
        """Temperature of the boiling fluid, K: that of saturation, or a point on a blend's glide.

        ``quality`` is the share of the latent heat that has been taken up. Below 0 the result is
        the bubble point, and above 1 the dew point. The glide follows CoolProp: it is straight for
        a blend with an equation of its own, such as R407C, and curved for the others.
        """
        paired_labels({"sat": self, "quality": quality})
        x = checked("quality", quality)
        common_shape(sat=self, quality=x)
        share, line = np.minimum(np.maximum(x, 0), 1), self.fluid._curve
        if isinstance(line, BlendLine):
            share = line.share_of_glide(self.pressure, share)
        return self.temperature + share * self.glide

    @lazy
    def reduced_pressure(self) -> Array:
        """Pressure over critical pressure."""
        return self.pressure / self.critical_pressure

    @lazy
    def Pr_l(self) -> Array:
        """Liquid Prandtl number."""
        return self.cp_l * self.mu_l / self.k_l

    @lazy
    def Pr_v(self) -> Array:
        """Vapour Prandtl number."""
        return self.cp_v * self.mu_v / self.k_v

    @property
    def sources(self) -> dict[str, str]:
        """Where each property comes from."""
        line = self.fluid._curve
        return {name: "given" if name in self._given else line.source(name) for name in PROPERTIES}

    @property
    def estimated(self) -> tuple[str, ...]:
        """The properties that are estimates from a mixing rule, which ``sources`` names."""
        return tuple(name for name in self.fluid._curve.estimated if name not in self._given)

    def pressure_at(self, temperature: ArrayLike) -> Array:
        """The same fluid's saturation pressure at another temperature, Pa; NaN off its line."""
        t = checked("temperature", temperature, "K", setting_of(self.fluid), finite=False)
        return self.fluid._curve.pressure(t)[()]

    def replace(self, **properties: Property) -> "Saturation":
        """Return a copy with some properties replaced by numbers, arrays or functions of T."""
        given = self._given | checked_properties(properties)
        state = Saturation(self.fluid, np.asarray(self.pressure), self._temperature, given)
        state._labels = paired_labels(properties, self._labels)
        if "critical_pressure" in given:
            checked("pressure / critical_pressure", state.reduced_pressure, below=1)
        if {"rho_l", "rho_v"} <= given.keys():
            checked("rho_v / rho_l", state.rho_v / state.rho_l, below=1)
        return state

    def __getitem__(self, index: Any) -> "Saturation":
        require_same_labels(self, index)
        return self._pick(index, self.shape)

    def __repr__(self) -> str:
        state = f"shape {self.shape}" if self.shape else f"{self.pressure:.6g} Pa"
        return f"<Saturation of {self.fluid.name}, {state}>"

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_place"}

    def _pick(self, index: Any, shape: tuple[int, ...]) -> "Saturation":
        def pick(value: Any) -> Any:
            keep = value is None or callable(value)
            return value if keep else np.asarray(np.broadcast_to(value, shape)[index])

        given = {name: pick(value) for name, value in self._given.items()}
        return Saturation(self.fluid, pick(self.pressure), pick(self._temperature), given)

    @lazy
    def _place(self) -> Place:
        return cast(Line, self.fluid._curve).locate(self.pressure)

    def _from_library(self, name: str) -> Array:
        library = self.fluid._require_library(name)
        values, has_gaps = library.saturated(name, self.pressure, self._place)
        if has_gaps and not name.startswith("temperature"):
            self.fluid._warn_of_gaps(name, values, self.temperature)
        return values

    def _property(self, name: str) -> Array:
        if name in self._given:
            return _at(name, self._given[name], self)
        if name == "enthalpy_l" and "cp_l" in self._given:
            return self.fluid._integrated_enthalpy(self._given["cp_l"], self.temperature)
        if name in ("critical_pressure", "molar_mass"):
            return np.array(getattr(self.fluid._require_library(name), name))[()]
        return self._from_library(name)


def require_saturation(sat: object) -> None:
    if not isinstance(sat, Saturation):
        raise ValueError(f"sat must be the result of microboil.saturation, not {sat!r}")


def _at(name: str, given: Any, state: "Saturation | Liquid") -> Array:
    """A given property at a state."""
    if callable(given):
        given = given_at(name, given, state.temperature)
    return np.broadcast_to(given, state.shape)[()]


def saturation(
    fluid: str | Fluid,
    *,
    pressure: ArrayLike | None = None,
    temperature: ArrayLike | None = None,
    **properties: Property,
) -> Saturation:
    """The saturated liquid and vapour of a fluid, at a pressure or at a temperature.

    Properties come from CoolProp, and from thermo's fits to REFPROP where CoolProp has none:
    see :attr:`Saturation.sources`. Beyond the end of a fit, a property is NaN and a
    :class:`PropertyWarning` says so. Up to a reduced pressure of 0.95 the values are
    interpolated, to within 1e-4.

    A blend's liquid is at its bubble point, which is its ``temperature``, and its vapour at its
    dew point. Its transport properties may be estimates: see :attr:`Saturation.estimated`. The
    methods omit a mixture's own resistance to boiling, and so tend to overpredict where there is a
    glide. The zero of enthalpy is CoolProp's when the fluid is first used, and stays so.

    Parameters
    ----------
    fluid
        A name such as ``"FC-72"``, ``"R-134a"``, ``"CO2"`` or ``"R515B"``, a blend in CoolProp's
        notation with mole fractions (``"R32[0.7]&R125[0.3]"``), or a :class:`Fluid`.
    pressure, temperature
        One of the two, in Pa or K: a number or an array.
    **properties
        Values to use instead of the libraries', as in :meth:`Saturation.replace`. A fluid that
        they lack (or a blend that has only estimates) takes one pressure, its temperature and the
        properties that you need; its vapour pressure nearby follows Clausius and Clapeyron.
    """
    if (
        isinstance(fluid, str)
        and properties
        and pressure is not None
        and temperature is not None
        and ((known := library_name(fluid)) is None or is_mixture(known))
    ):
        described = _fluid_around(fluid, pressure, temperature, properties)
        with internal_values():
            return saturation(described, pressure=pressure).replace(**properties)
    fluid = as_fluid(fluid)
    either(pressure, temperature, "pressure (Pa) or temperature (K)")
    if temperature is None:
        p, t = _on_line(fluid, "pressure", pressure), None
    else:
        t = _on_line(fluid, "temperature", temperature)
        t = np.asarray(np.maximum(t, fluid._curve.temperature_limits[0]))
        p = np.asarray(fluid._curve.pressure(t))
    state = Saturation(fluid, p, t, {})
    state._labels = paired_labels({"pressure": pressure, "temperature": temperature})
    return state.replace(**properties) if properties or fluid._given else state


def _on_line(fluid: Fluid, name: str, value: Any) -> Array:
    low, high = getattr(fluid._curve, f"{name}_limits")
    unit, setting = "Pa" if name == "pressure" else "K", Setting(fluid._curve)
    if fluid._curve.is_given:
        hint = f"That is the range of the vapour pressure curve of {fluid.name}."
        return checked(name, value, unit, setting, at_least=low, at_most=high, hint=hint)
    hint = f"Those are {cast(Line, fluid._curve).ends} {name} of {fluid.name}."
    return checked(name, value, unit, setting, at_least=low * _ALL_BUT, below=high, hint=hint)


def _fluid_around(
    name: str, pressure: ArrayLike, temperature: ArrayLike, properties: dict[str, Any]
) -> Fluid:
    """A fluid known at one state, with the Clausius-Clapeyron curve through that state."""
    p = checked("pressure", pressure, "Pa", setting_of(name), above=0)
    t = checked("temperature", temperature, "K", setting_of(name), above=0)
    given = checked_properties(properties)
    needed = [given.get(key) for key in ("rho_l", "rho_v", "h_lv")]
    if p.ndim or t.ndim or any(getattr(value, "ndim", 1) for value in needed):
        raise ValueError(
            f"{name} takes either pressure (Pa) or temperature (K), not both"
            if library_line(name)
            else f"unknown fluid {name!r}: give one number each for pressure, temperature, rho_l,"
            " rho_v and h_lv, or use microboil.Fluid for a whole saturation line"
        )
    checked("rho_v / rho_l", given["rho_v"] / given["rho_l"], below=1)
    slope = given["h_lv"] / (p * (1 / given["rho_v"] - 1 / given["rho_l"]))  # d ln p / d ln T
    hint = "It is about 10 for most fluids: is the pressure in Pa?"
    checked("h_lv / (pressure (1 / rho_v - 1 / rho_l))", slope, below=1000, hint=hint)
    ratio = np.array([0.6, 1.0, 1.4])
    curve = t * ratio, p * np.exp(slope * (1 - 1 / ratio))
    with internal_values():
        return Fluid(name, vapour_pressure=curve, **given)


class Liquid:
    """A liquid at or below its saturation temperature, made by :func:`liquid`.

    Attributes
    ----------
    sat : Saturation
        The saturated fluid at the same pressure.
    pressure, temperature : array
        Pa and K.
    shape : tuple
        The shape of the state.
    """

    __module__ = "microboil"

    rho = _looked_up("rho_l", "Density, kg/m³.")
    mu = _looked_up("mu_l", "Viscosity, Pa s.")
    k = _looked_up("k_l", "Thermal conductivity, W/(m K).")
    cp = _looked_up("cp_l", "Specific heat, J/(kg K).")
    enthalpy = _looked_up("enthalpy_l", "Enthalpy, J/kg, from the zero of ``sat.enthalpy_l``.")

    def __init__(self, sat: Saturation, temperature: Array) -> None:
        self.sat = sat
        self.pressure = sat.pressure
        self.shape = common_shape(pressure=sat, temperature=temperature)
        self.temperature: Array = np.minimum(temperature, sat.temperature)

    @property
    def Pr(self) -> Array:
        """Prandtl number."""
        return self.cp * self.mu / self.k

    @property
    def subcooling(self) -> Array:
        """Saturation temperature less temperature, K."""
        return self.sat.temperature - self.temperature

    @property
    def equilibrium_quality(self) -> Array:
        """Enthalpy above the saturated liquid's, over the latent heat. It is never positive."""
        quality = np.minimum((self.enthalpy - self.sat.enthalpy_l) / self.sat.h_lv, 0)
        return np.where(self.subcooling == 0, 0.0, quality)[()]

    def __repr__(self) -> str:
        return f"<Liquid {self.sat.fluid.name}, shape {self.shape}>"

    def _property(self, name: str) -> Array:
        fluid, given = self.sat.fluid, self.sat._given
        if name in given:
            return _at(name, given[name], self)
        if name == "enthalpy_l" and "cp_l" in given:
            return fluid._integrated_enthalpy(given["cp_l"], self.temperature)
        values = fluid._require_library(name).compressed(name, self.pressure, self.temperature)
        fluid._warn_of_gaps(name, values, self.temperature)
        return values[()]


def liquid(
    fluid: str | Fluid,
    *,
    pressure: ArrayLike,
    temperature: ArrayLike | None = None,
    enthalpy: ArrayLike | None = None,
) -> Liquid:
    """The subcooled liquid at a pressure (Pa) and a temperature (K) or an enthalpy (J/kg).

    Zero subcooling is allowed. A property that comes from thermo or from the user is the
    saturated liquid's at the same temperature.
    """
    paired_labels({"pressure": pressure, "temperature": temperature, "enthalpy": enthalpy})
    sat = saturation(fluid, pressure=pressure)
    setting = setting_of(sat.fluid)
    either(temperature, enthalpy, "temperature (K) or enthalpy (J/kg)")
    if temperature is None:
        return _at_enthalpy(sat, checked("enthalpy", enthalpy, "J/kg", setting))
    coldest = sat.fluid._curve.temperature_limits[0]
    hint = f"That is the lowest tabulated temperature of {sat.fluid.name}."
    t = checked("temperature", temperature, "K", setting, at_least=coldest * _ALL_BUT, hint=hint)
    state = Liquid(sat, np.maximum(t, coldest))
    _refuse_above("temperature", t, sat.temperature, _ROUNDING, "K")
    return state


def _refuse_above(name: str, value: Array, limit: Array, margin: Array | float, unit: str) -> None:
    value, limit = np.broadcast_arrays(value, limit)
    if (over := value > limit + margin).any():
        raise ValueError(
            f"{name} of a liquid must be at most its saturation value, {limit[over][0]:.6g} {unit}"
            f" at that pressure, not {value[over][0]:.6g}"
        )


@internal_values()
def _at_enthalpy(sat: Saturation, enthalpy: Array) -> Liquid:
    """Newton's method, down from saturation."""
    common_shape(pressure=sat, enthalpy=enthalpy)
    _refuse_above("enthalpy", enthalpy, sat.enthalpy_l, _ROUNDING * sat.cp_l, "J/kg")
    coldest = sat.fluid._curve.temperature_limits[0]
    target = sat.temperature + (enthalpy - sat.enthalpy_l) / sat.cp_l
    for _ in range(50):
        state = Liquid(sat, np.maximum(target, coldest))
        target = np.minimum(
            state.temperature + (enthalpy - state.enthalpy) / state.cp, sat.temperature
        )
        if not (np.abs(np.maximum(target, coldest) - state.temperature) > 1e-4).any():
            break
    hint = f"The enthalpy is below that of the coldest tabulated {sat.fluid.name}."
    checked("temperature", target, "K", at_least=coldest - _ROUNDING, hint=hint)
    return Liquid(sat, np.maximum(target, coldest))
