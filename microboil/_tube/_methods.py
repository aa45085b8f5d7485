"""The methods of one tube, chosen by name or given as functions, as the solver calls them.

Every method was fitted on the ground. So each is given the Earth's gravity, whatever the tube's,
and only the drift of the vapour and the weight of the fluid feel the real one.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from .. import critical_heat_flux, friction, heat_transfer, subcooled_friction, void_fraction
from .._core.types import Array, ArrayLike
from .._flow.flow import Flow
from .._flow.methods import Registry, entry_of, name_of, own_values

Choice = str | Callable[[Flow], ArrayLike]

REGISTRIES: dict[str, Registry] = {
    "subcooled_friction": friction.METHODS,
    "saturated_friction": friction.METHODS,
    "heat_transfer": heat_transfer.METHODS,
    "void_fraction": void_fraction.METHODS,
}
_NAMES: dict[str, list[str]] = {
    "subcooled_friction": list(subcooled_friction.METHODS),
    "quality_profile": ["delhaye", "levy", "equilibrium"],
    "critical_heat_flux": list(critical_heat_flux.METHODS),
}
# The Froude number below which a method drops abruptly in a level tube.
_STRATIFIED_BELOW = {"shah_2022": 0.04, "liu_winterton": 0.05, "gungor_winterton": 0.05}
# These change severalfold as the quality nears zero, so they are held at their value at 0.01.
_LEAST_QUALITY = dict.fromkeys(["three_zone", "mikielewicz", "lee_mudawar"], 0.01)
_FIRST_VAPOUR = 1e-9  # a quality at which any other method has its limit at saturation


@dataclass(frozen=True)
class Methods:
    """A name for each argument of ``solve_tube`` that chooses a method, and a user's functions."""

    names: dict[str, str]
    own: Mapping[str, Callable[[Flow], Array]]

    def evaluate(self, argument: str, flow: Flow) -> Array:
        if argument in self.own:
            return self.own[argument](flow)
        return REGISTRIES[argument][self.names[argument]](flow)

    def void(self, flow: Flow, gravity: float) -> Array:
        """``flow`` is on the ground, and ``gravity`` is the real one."""
        actual = flow if gravity == flow.gravity else flow.replace(gravity=gravity)
        if self.names["void_fraction"] == "drift_flux":
            return void_fraction._nabizadeh(actual, flow.Fr_lo)
        void = self.evaluate("void_fraction", actual)
        if (void > 1).any():
            name = self.names["void_fraction"]
            raise ValueError(f"void_fraction={name} must be at most 1, not {np.nanmax(void):.3g}")
        return void

    def htc(self, flow: Flow) -> Array:
        """The saturated coefficient; in a subcooled bulk, that at the start of saturation.

        A method's drop at stratification fades in from twice the Froude number at which it comes.
        """
        name = self.names["heat_transfer"]
        least = _LEAST_QUALITY.get(name, _FIRST_VAPOUR)
        flow = flow.replace(quality=np.maximum(flow.quality, least))
        htc = self.evaluate("heat_transfer", flow)
        excess = flow.Fr_lo / _STRATIFIED_BELOW.get(name, np.inf)
        if (near := (excess >= 1) & (excess < 2)).any():
            at_threshold = flow.mass_flux / np.sqrt(excess)
            below, above = (
                self.evaluate("heat_transfer", flow.replace(mass_flux=at_threshold * side))
                for side in (1 - 1e-9, 1 + 1e-9)
            )
            with np.errstate(all="ignore"):
                htc = np.where(near, htc * (below / above) ** (2 - excess), htc)
        return np.where(htc > 0, htc, np.nan)


def _registered_name(argument: str, choice: Any) -> str | None:
    """The name of a function or entry that is the package's own. Refuse one of another kind."""
    for registry in (*REGISTRIES.values(), critical_heat_flux.METHODS):
        if method := entry_of(choice, registry):
            if registry is not REGISTRIES[argument]:
                raise ValueError(f"{argument} cannot be {method.name}, a method of another kind")
            return method.name
    kind = getattr(choice, "kind", None)
    if kind in ("heat_transfer", "friction") and not argument.endswith(kind):
        raise ValueError(f"{argument} cannot be a fit of {kind}")
    return None


def choose(choices: Mapping[str, Any]) -> Methods:
    """Check each choice. A user's function is known by its name, unless a method has that."""
    names, own = {}, {}
    for argument, choice in choices.items():
        allowed = [*REGISTRIES.get(argument, ()), *_NAMES.get(argument, ())]
        if argument in REGISTRIES and callable(choice):
            if (name := _registered_name(argument, choice)) is None:
                name = f"own {name_of(choice)}" if name_of(choice) in allowed else name_of(choice)
                own[argument] = partial(own_values, f"{argument}={name}", choice)
            names[argument] = name
        elif isinstance(choice, str) and choice in allowed:
            names[argument] = choice
        else:
            function = ", or a function of a Flow" if argument in REGISTRIES else ""
            raise ValueError(
                f"{argument} must be one of {', '.join(allowed)}{function}, not {choice!r}"
            )
    return Methods(names, own)
