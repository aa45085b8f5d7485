"""A two-phase flow in a tube, and its dimensionless groups."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from .._core.labels import Labels, paired_labels, require_same_labels
from .._core.lazy import lazy
from .._core.slips import NO_SETTING, Setting
from .._core.types import STANDARD_GRAVITY, Array, ArrayLike, Mask, checked, common_shape
from .._core.warning import internal_values
from .._properties.fluid import setting_of
from .._properties.states import Saturation, require_saturation

_UPRIGHT = math.pi / 2 + 1e-3
# The unit and the limits of each condition. Those of the inclination catch one in degrees.
_CONDITIONS: dict[str, dict[str, Any]] = {
    "diameter": {"unit": "m", "above": 0},
    "mass_flux": {"unit": "kg/(m² s)", "above": 0},
    "heat_flux": {"unit": "W/m²", "at_least": 0},
    "quality": {},
    "heated_length": {"unit": "m", "above": 0, "finite": False},
    "roughness": {"unit": "m", "at_least": 0},
    "gravity": {"unit": "m/s²", "at_least": 0},
    "inclination": {
        "unit": "rad",
        "at_least": -_UPRIGHT,
        "at_most": _UPRIGHT,
        "hint": "Give it in radians from the horizontal: upflow is pi / 2.",
    },
    "perimeter_ratio": {"above": 0, "at_most": 1},
    "poiseuille": {"above": 0},
    "laminar_nusselt": {"above": 0},
}


def _group(formula: Callable[["Flow"], Array]) -> "lazy[Array]":
    """Compute a group once. At x = 0, x = 1 or g = 0 it takes its limit, which may be infinite."""
    return lazy(np.errstate(all="ignore")(formula))


class Flow:
    """The local state of a boiling flow. All arguments broadcast against each other.

    Groups are computed once, so change a flow with :meth:`replace`, not by assignment. A pint
    quantity is converted. Series or xarrays must have the same labels, as must those of ``sat``.

    Parameters
    ----------
    sat
        The saturated fluid, from :func:`saturation`.
    diameter
        Inner diameter, m; the hydraulic one if the channel is not round.
    mass_flux
        kg/(m² s).
    heat_flux
        At the inner wall, W/m².
    quality
        Vapour mass fraction. Methods give NaN outside 0 to 1.
    heated_length
        In metres. The default, infinity, means thermally developed flow.
    roughness
        In metres. By default 1 µm in nucleate boiling, and a smooth wall in friction.
    gravity
        m/s².
    inclination
        Radians from the horizontal: π/2 is upflow, −π/2 downflow.
    perimeter_ratio
        Heated over wetted perimeter: 1 for a channel that is heated all round.
    poiseuille, laminar_nusselt
        The Darcy factor times Re, and the Nusselt number under a uniform heat flux, of developed
        laminar flow in the channel. The defaults are those of a round tube.
    """

    __module__ = "microboil"

    sat: Saturation
    shape: tuple[int, ...]
    diameter: Array
    mass_flux: Array
    heat_flux: Array
    quality: Array
    heated_length: Array
    roughness: Array | None
    gravity: Array
    inclination: Array
    # A flow that was pickled without these is that of a round tube.
    perimeter_ratio, poiseuille, laminar_nusselt = np.array(1.0), np.array(64.0), np.array(48 / 11)
    _labels: Labels = {}

    def __init__(
        self,
        sat: Saturation,
        diameter: ArrayLike,
        mass_flux: ArrayLike,
        heat_flux: ArrayLike = 0.0,
        quality: ArrayLike = 0.0,
        *,
        heated_length: ArrayLike = math.inf,
        roughness: ArrayLike | None = None,
        gravity: ArrayLike = STANDARD_GRAVITY,
        inclination: ArrayLike = 0.0,
        perimeter_ratio: ArrayLike = 1.0,
        poiseuille: ArrayLike = 64.0,
        laminar_nusselt: ArrayLike = 48 / 11,
    ) -> None:
        given = {
            "diameter": diameter,
            "mass_flux": mass_flux,
            "heat_flux": heat_flux,
            "quality": quality,
            "heated_length": heated_length,
            "roughness": roughness,
            "gravity": gravity,
            "inclination": inclination,
            "perimeter_ratio": perimeter_ratio,
            "poiseuille": poiseuille,
            "laminar_nusselt": laminar_nusselt,
        }
        self._set(sat, given, {})

    def _set(self, sat: Saturation, given: dict[str, Any], known: Labels) -> None:
        require_saturation(sat)
        self.sat = sat
        self._labels = paired_labels({"sat": sat, **given}, known)
        values = vars(self)
        setting = setting_of(sat.fluid, bore=given.get("diameter", values.get("diameter")))
        for name, value in given.items():
            default, ready = _DEFAULTS[name]
            values[name] = ready if value is default else checked_condition(name, value, setting)
        arrays = {name: value for name, value in values.items() if type(value) is np.ndarray}
        self.shape = common_shape(sat=sat, **arrays) if arrays else sat.shape

    def replace(self, **changes: Any) -> "Flow":
        """Return a copy with some arguments changed."""
        sat = changes.pop("sat", self.sat)
        if unknown := changes.keys() - _CONDITIONS.keys():
            raise TypeError(
                f"a Flow has no {unknown.pop()!r}: it has sat, {', '.join(_CONDITIONS)}"
            )
        flow = Flow.__new__(Flow)
        vars(flow).update({name: getattr(self, name) for name in _CONDITIONS})
        flow._set(sat, changes, self._labels)
        return flow

    def __getitem__(self, index: Any) -> "Flow":
        require_same_labels(self, index)
        picked = {
            name: np.broadcast_to(value, self.shape)[index]
            for name in _CONDITIONS
            if (value := getattr(self, name)) is not None
        }
        with internal_values():
            return Flow(self.sat._pick(index, self.shape), **picked)

    def __repr__(self) -> str:
        return f"<Flow of {self.sat.fluid.name}, shape {self.shape}>"

    @property
    def _is_two_phase(self) -> Mask:
        """Where the quality lies from 0 to 1, in the flow's shape."""
        return np.full(self.shape, (self.quality >= 0) & (self.quality <= 1))

    @_group
    def Re_lo(self) -> Array:
        """Reynolds number of the whole flow as liquid, G D / µl."""
        return self.mass_flux * self.diameter / self.sat.mu_l

    @_group
    def Re_vo(self) -> Array:
        """Reynolds number of the whole flow as vapour, G D / µv."""
        return self.mass_flux * self.diameter / self.sat.mu_v

    @_group
    def Re_l(self) -> Array:
        """Reynolds number of the liquid flowing alone, G (1 − x) D / µl."""
        return self.Re_lo * (1 - self.quality)

    @_group
    def Re_v(self) -> Array:
        """Reynolds number of the vapour flowing alone, G x D / µv."""
        return self.Re_vo * self.quality

    @_group
    def We_lo(self) -> Array:
        """Weber number of the whole flow as liquid, G² D / (ρl σ)."""
        return self.mass_flux**2 * self.diameter / (self.sat.rho_l * self.sat.sigma)

    @_group
    def We_vo(self) -> Array:
        """Weber number of the whole flow as vapour, G² D / (ρv σ)."""
        return self.We_lo * self.sat.rho_l / self.sat.rho_v

    @_group
    def We_l(self) -> Array:
        """Weber number of the liquid flowing alone, G² (1 − x)² D / (ρl σ)."""
        return self.We_lo * (1 - self.quality) ** 2

    @_group
    def We_v(self) -> Array:
        """Weber number of the vapour flowing alone, G² x² D / (ρv σ)."""
        return self.We_vo * self.quality**2

    @_group
    def Fr_lo(self) -> Array:
        """Froude number of the whole flow as liquid, G² / (ρl² g D)."""
        return (self.mass_flux / self.sat.rho_l) ** 2 / (self.gravity * self.diameter)

    @_group
    def Ca(self) -> Array:
        """Capillary number of the whole flow as liquid, µl G / (ρl σ)."""
        return self.sat.mu_l * self.mass_flux / (self.sat.rho_l * self.sat.sigma)

    @_group
    def Bo(self) -> Array:
        """Boiling number, q / (G h_lv)."""
        return self.heat_flux / (self.mass_flux * self.sat.h_lv)

    @_group
    def Bd(self) -> Array:
        """Bond number, g (ρl − ρv) D² / σ."""
        return self.gravity * (self.sat.rho_l - self.sat.rho_v) * self.diameter**2 / self.sat.sigma

    @_group
    def Co(self) -> Array:
        """Confinement number, 1 / √Bd."""
        return 1 / np.sqrt(self.Bd)

    @_group
    def Cv(self) -> Array:
        """Convection number, ((1 − x) / x)^0.8 (ρv / ρl)^0.5."""
        return (1 / self.quality - 1) ** 0.8 * np.sqrt(self.sat.rho_v / self.sat.rho_l)

    @_group
    def X_tt(self) -> Array:
        """Martinelli parameter for two turbulent phases.

        ((1 − x) / x)^0.9 (ρv / ρl)^0.5 (µl / µv)^0.1.
        """
        sat = self.sat
        properties = np.sqrt(sat.rho_v / sat.rho_l) * (sat.mu_l / sat.mu_v) ** 0.1
        return (1 / self.quality - 1) ** 0.9 * properties

    @_group
    def rho_h(self) -> Array:
        """Density of the homogeneous mixture, kg/m³."""
        return 1 / (self.quality / self.sat.rho_v + (1 - self.quality) / self.sat.rho_l)


def checked_condition(name: str, value: ArrayLike, setting: Setting = NO_SETTING) -> Array:
    """One point is kept as a NumPy scalar, whose arithmetic is ten times as fast as an array's."""
    return checked(name, value, setting=setting, **_CONDITIONS[name])[()]


#: The optional conditions, with their defaults.
OPTIONAL: dict[str, Any] = Flow.__init__.__kwdefaults__ or {}
# Each default, and its checked form, so that one point does not pay for checking them again.
_DEFAULTS: dict[str, tuple[Any, Any]] = dict.fromkeys(_CONDITIONS, (object(), None)) | {
    name: (value, None if value is None else checked_condition(name, value))
    for name, value in OPTIONAL.items()
}


def at_each_point(flow: Flow, values: Array) -> Array:
    """Give a result at least the flow's shape, even if it ignores some of the conditions."""
    return values + np.zeros(flow.shape)


def require_flow(flow: object) -> None:
    if not isinstance(flow, Flow):
        raise ValueError(f"flow must be a microboil.Flow, not {flow!r}")
