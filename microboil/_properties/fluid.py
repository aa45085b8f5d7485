"""A fluid: what the libraries know of it, and what the user says instead."""

import math
from collections.abc import Callable, Mapping
from typing import Any, cast

import numpy as np

from .._core.labels import paired_labels
from .._core.slips import SaturationLine, Setting
from .._core.types import NO_LIMIT, Array, ArrayLike, checked
from .._core.warning import users_code, warn
from .libraries import library_line
from .line import Line
from .names import advice_on

PROPERTIES = {
    "rho_l": "kg/m³",
    "rho_v": "kg/m³",
    "mu_l": "Pa s",
    "mu_v": "Pa s",
    "k_l": "W/(m K)",
    "k_v": "W/(m K)",
    "cp_l": "J/(kg K)",
    "cp_v": "J/(kg K)",
    "h_lv": "J/kg",
    "sigma": "N/m",
    "critical_pressure": "Pa",
    "molar_mass": "kg/mol",
}

Property = ArrayLike | Callable[[Array], ArrayLike]


class PropertyWarning(UserWarning):
    """A property was asked for beyond the end of its data, and is NaN there."""

    __module__ = "microboil"


def checked_properties(properties: Mapping[str, Property]) -> dict[str, Any]:
    for name in properties:
        if name not in PROPERTIES:
            raise ValueError(f"unknown property {name!r}; choose from {', '.join(PROPERTIES)}")
    return {
        name: value if callable(value) else checked_property(name, value)
        for name, value in properties.items()
    }


def checked_property(name: str, value: ArrayLike) -> Array:
    heaviest = 5.0 if name == "molar_mass" else NO_LIMIT  # catches kg/kmol
    return checked(name, value, PROPERTIES[name], above=0, below=heaviest)


def given_at(name: str, function: Callable[[Array], ArrayLike], temperature: Array) -> Array:
    """The checked values of the user's function for a property."""
    with users_code():
        return checked_property(name, function(temperature))


class Fluid:
    """A fluid with some or all of its properties given by the user.

    It is accepted wherever a fluid's name is.

    Parameters
    ----------
    name
        A CoolProp fluid or refrigerant blend, as people write it (``"FC-72"``, ``"R-134a"``,
        ``"water"``, ``"R513A"``, ``"R515B"``), a blend in CoolProp's notation with mole fractions
        (``"R32[0.7]&R125[0.3]"``), or any other name if ``vapour_pressure`` is given.
    vapour_pressure
        For a fluid that the libraries lack: temperatures (K) and their pressures (Pa), two or
        more of each. ln p is interpolated in 1/T, and never extrapolated.
    **properties
        Any of ``rho_l``, ``rho_v``, ``mu_l``, ``mu_v``, ``k_l``, ``k_v``, ``cp_l``, ``cp_v``,
        ``h_lv``, ``sigma``, ``critical_pressure`` and ``molar_mass`` (kg/mol), in SI. Each is a
        number, or a function of an array of temperatures.

    Examples
    --------
    >>> maker = Fluid("FC-72", k_l=0.057)
    >>> other = Fluid("Mine", vapour_pressure=([300, 350], [2e4, 1.5e5]), rho_l=1700, h_lv=9e4)
    """

    __module__ = "microboil"

    def __init__(
        self,
        name: str,
        *,
        vapour_pressure: tuple[ArrayLike, ArrayLike] | None = None,
        **properties: Property,
    ) -> None:
        if not isinstance(name, str):
            raise ValueError(f"fluid must be a name or a microboil.Fluid, not {name!r}")
        self._given = checked_properties(properties) if properties else {}
        for key, value in self._given.items():
            if np.ndim(value):
                raise ValueError(f"a Fluid's {key} must be one number or a function of temperature")
        line = library_line(name) if vapour_pressure is None else _Curve(*vapour_pressure)
        if line is None:
            raise ValueError(
                f"unknown fluid {name!r}{advice_on(name)}: fluid must be the name of one of"
                " CoolProp's fluids or refrigerant blends, or a microboil.Fluid with its own"
                " vapour_pressure and properties"
            )
        self._curve = line
        self.name = name if isinstance(line, _Curve) else line.name

    def __repr__(self) -> str:
        given = f" with {', '.join(self._given)} given" if self._given else ""
        return f"<Fluid {self.name}{given}>"

    def __getstate__(self) -> dict[str, Any]:
        points = vars(self._curve) if self._curve.is_given else None
        return {"name": self.name, "_given": self._given, "points": points}

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle of version 0.1 or 0.2 holds the line itself."""
        vars(self).update(state)
        if points := vars(self).pop("points", None):
            self._curve = _Curve.__new__(_Curve)
            vars(self._curve).update(points)
        elif "_curve" not in state:
            self._curve = cast(Line, library_line(self.name))

    def _integrated_enthalpy(self, cp_l: Any, temperature: Array) -> Array:
        """The integral of a given specific heat, from the coldest state of the fluid."""
        coldest = self._curve.temperature_limits[0]
        span = np.asarray(temperature - coldest)
        if not callable(cp_l):
            return cp_l * span
        nodes, weights = np.polynomial.legendre.leggauss(8)
        samples = coldest + span[..., None] * (nodes + 1) / 2
        return span * (given_at("cp_l", cp_l, samples) * weights).sum(axis=-1) / 2

    def _require_library(self, name: str) -> Line:
        if isinstance(self._curve, _Curve):
            name = "cp_l" if name == "enthalpy_l" else name
            raise ValueError(
                f"{name} of {self.name!r} is needed and was not given: pass {name}=... in "
                f"{PROPERTIES[name]}"
            )
        return self._curve

    def _warn_of_gaps(self, name: str, values: Array, temperature: Array) -> None:
        if (gaps := np.isnan(values) & ~np.isnan(temperature)).any():
            lost = np.broadcast_to(temperature, values.shape)[gaps]
            where = " to ".join(dict.fromkeys(f"{t:.1f}" for t in (lost.min(), lost.max())))
            remedy = f" To give your own, pass {name}=..." if name in PROPERTIES else ""
            source = self._curve.source(name)
            warn(
                f"{name} of {self.name} is not known at {where} K, and is NaN at {lost.size} of "
                f"{values.size} points (source: {source}).{remedy}",
                PropertyWarning,
                subject=f"{name} of {self.name}",
            )


def as_fluid(fluid: str | Fluid) -> Fluid:
    return fluid if isinstance(fluid, Fluid) else Fluid(fluid)


def line_of(fluid: Fluid) -> SaturationLine:
    """A fluid's saturation line. Only this folder reads a fluid's private attributes."""
    return fluid._curve


def setting_of(fluid: object, bore: Any = None, bulk_temperature: Any = None) -> Setting:
    """The setting in which to judge slips of units. ``fluid`` need not have been checked."""
    if isinstance(fluid, Fluid):
        return Setting(fluid._curve, bore, bulk_temperature)
    line = library_line(fluid) if isinstance(fluid, str) else None
    return Setting(line, bore, bulk_temperature, is_new_fluid=line is None and fluid is not None)


class _Curve:
    """A vapour pressure curve through the user's points."""

    is_given, is_blend, estimated = True, False, ()
    critical_pressure = math.nan

    def __init__(self, temperature: ArrayLike, pressure: ArrayLike) -> None:
        paired_labels({"vapour_pressure's temperatures": temperature, "pressures": pressure})
        t = checked(
            "vapour_pressure's temperatures", temperature, "K", Setting(is_new_fluid=True), above=0
        )
        p = checked("vapour_pressure's pressures", pressure, "Pa", above=0)
        rule = "vapour_pressure must be two or more temperatures and as many pressures, both rising"
        if t.ndim != 1 or t.shape != p.shape or t.size < 2:
            raise ValueError(f"{rule}, not {t.size} and {p.size}")
        if not ((np.diff(t) > 0) & (np.diff(p) > 0)).all():
            raise ValueError(f"{rule}, not {t} and {p}")
        self._x, self._y = -1 / t, np.log(p)
        self.temperature_limits = (float(t[0]), float(t[-1]))
        self.pressure_limits = (float(p[0]), float(p[-1]))

    def pressure(self, temperature: Array) -> Array:
        return np.exp(np.interp(-1 / temperature, self._x, self._y, math.nan, math.nan))

    def temperature(self, pressure: Array) -> Array:
        return -1 / np.interp(np.log(pressure), self._y, self._x)

    def source(self, name: str) -> str:
        return "missing"
