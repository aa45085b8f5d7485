"""Where the macro scale ends: threshold diameters and bubble departure diameters, in metres.

All but the fixed size classes are multiples of the capillary length, so without gravity they are
infinite: every tube is then a micro-tube. Each takes the saturated fluid and gravity in m/s².
"""

import numpy as np
from numpy.typing import NDArray
from scipy.constants import Boltzmann, gas_constant

from ._core.labels import paired
from ._core.types import STANDARD_GRAVITY, Array, ArrayLike, checked
from ._flow.flow import Flow, require_flow
from ._properties.states import Saturation, require_saturation

__all__ = [
    "brauner_moalem_maron",
    "bretherton",
    "capillary_length",
    "cheng_wu",
    "fritz",
    "jensen_memmel",
    "kandlikar_grande",
    "kawaji_chung",
    "kew_cornwell",
    "knudsen",
    "knudsen_hard_sphere",
    "kutateladze_gogonin",
    "li_wang",
    "mehendale",
    "nishikawa",
    "shah",
    "tibirica_ribatski_film",
    "tibirica_ribatski_plug",
    "triplett",
    "ullmann_brauner",
]


def _size_class(diameter: ArrayLike, lower_bounds: dict[str, float]) -> NDArray[np.str_]:
    """Name the first class, from the largest down, whose lower bound the diameter reaches."""
    size = checked("diameter", diameter, "m", above=0)
    reached = [size >= bound for bound in lower_bounds.values()]
    return np.select(reached, list(lower_bounds), "undefined")[()]


def mehendale(diameter: ArrayLike) -> NDArray[np.str_]:
    """Size class of Mehendale et al. (2000); a diameter on a bound takes the larger class.

    ``"macro"`` from 6 mm, ``"compact"`` from 1 mm, ``"meso"`` from 0.1 mm, ``"micro"`` from
    1 µm, and ``"undefined"`` below.
    """
    return _size_class(diameter, {"macro": 6e-3, "compact": 1e-3, "meso": 1e-4, "micro": 1e-6})


def kandlikar_grande(diameter: ArrayLike) -> NDArray[np.str_]:
    """Size class of Kandlikar and Grande (2003); a diameter on a bound takes the larger class.

    ``"conventional"`` from 3 mm, ``"mini"`` from 0.2 mm, ``"micro"`` from 10 µm,
    ``"transitional"`` from 0.1 µm, and ``"molecular"`` below.
    """
    bounds = {"conventional": 3e-3, "mini": 2e-4, "micro": 1e-5, "transitional": 1e-7}
    return _size_class(diameter, {**bounds, "molecular": 0.0})


def shah(area_density: ArrayLike = 700.0) -> Array:
    """Shah (1986): the diameter of a tube with ``area_density`` m² of wall per m³ of fluid."""
    return 4 / checked("area_density", area_density, "m²/m³", above=0)


@paired
def knudsen(sat: Saturation, diameter: ArrayLike) -> Array:
    """Knudsen number of the vapour, with the mean free path taken from its viscosity."""
    require_saturation(sat)
    speed = np.sqrt(2 * gas_constant / sat.molar_mass * sat.temperature / np.pi)
    return sat.mu_v / (sat.rho_v * speed * checked("diameter", diameter, "m", above=0))


@paired
def knudsen_hard_sphere(
    sat: Saturation, diameter: ArrayLike, molecule_diameter: ArrayLike
) -> Array:
    """Knudsen number of the vapour, as an ideal gas of spheres of ``molecule_diameter`` m."""
    require_saturation(sat)
    section = np.pi * checked("molecule_diameter", molecule_diameter, "m", above=0) ** 2
    free_path = Boltzmann * sat.temperature / (np.sqrt(2) * section * sat.pressure)
    return free_path / checked("diameter", diameter, "m", above=0)


@paired
def capillary_length(sat: Saturation, gravity: ArrayLike = STANDARD_GRAVITY) -> Array:
    """The length at which buoyancy equals surface tension, √(σ / (g (ρl − ρv)))."""
    require_saturation(sat)
    buoyancy = checked("gravity", gravity, "m/s²", at_least=0) * (sat.rho_l - sat.rho_v)
    with np.errstate(divide="ignore"):
        return np.sqrt(sat.sigma / buoyancy)


def kew_cornwell(sat: Saturation, gravity: ArrayLike = STANDARD_GRAVITY) -> Array:
    """Kew and Cornwell (1997): bubbles are confined from a confinement number of 0.5."""
    return 2 * capillary_length(sat, gravity)


def triplett(sat: Saturation, gravity: ArrayLike = STANDARD_GRAVITY) -> Array:
    """Triplett et al. (1999): a confinement number of 1."""
    return capillary_length(sat, gravity)


def ullmann_brauner(sat: Saturation, gravity: ArrayLike = STANDARD_GRAVITY) -> Array:
    """Ullmann and Brauner (2007): their Eötvös number, an eighth of the Bond number, is 0.2."""
    return np.sqrt(8 * 0.2) * capillary_length(sat, gravity)


def bretherton(sat: Saturation, gravity: ArrayLike = STANDARD_GRAVITY) -> Array:
    """Bretherton (1961): a long bubble no longer rises in a closed vertical tube.

    The Bond number on the radius, not the diameter, is 0.84.
    """
    return 2 * np.sqrt(0.84) * capillary_length(sat, gravity)


def brauner_moalem_maron(sat: Saturation, gravity: ArrayLike = STANDARD_GRAVITY) -> Array:
    """Brauner and Moalem Maron (1992), from the stability of stratified flow: Bd = (2π)²."""
    return 2 * np.pi * capillary_length(sat, gravity)


def cheng_wu(sat: Saturation, gravity: ArrayLike = STANDARD_GRAVITY) -> tuple[Array, Array]:
    """Cheng and Wu (2006): the micro to meso and meso to macro diameters, Bd = 0.05 and 3."""
    length = capillary_length(sat, gravity)
    return np.sqrt(0.05) * length, np.sqrt(3) * length


def li_wang(sat: Saturation, gravity: ArrayLike = STANDARD_GRAVITY) -> tuple[Array, Array]:
    """Li and Wang (2003): the critical and the threshold diameter.

    The flow is symmetrical below the first, and ruled by gravity above the second. The factor
    of the first, 0.224, is the one that Cheng and Wu restate as Bd = 0.05.
    """
    length = capillary_length(sat, gravity)
    return 0.224 * length, 1.75 * length


@paired
def tibirica_ribatski_plug(
    sat: Saturation, gravity: ArrayLike = STANDARD_GRAVITY, *, contact_angle: ArrayLike
) -> Array:
    """Tibiriçá and Ribatski (2015): the widest horizontal tube that holds a still liquid plug.

    ``contact_angle`` is in radians, from 0 to π/2.
    """
    angle = checked("contact_angle", contact_angle, "rad", at_least=0, at_most=np.pi / 2)
    return np.sqrt(8 * np.cos(angle)) * capillary_length(sat, gravity)


def tibirica_ribatski_film(sat: Saturation, gravity: ArrayLike = STANDARD_GRAVITY) -> Array:
    """Tibiriçá and Ribatski (2015): a uniform annular film, gravity 5 % of surface tension."""
    return capillary_length(sat, gravity) / np.sqrt(20)


def kawaji_chung(flow: Flow) -> dict[str, Array]:
    """The six groups of Kawaji and Chung (2004), each divided by its limit.

    The flow is at the micro scale when all six are much less than 1. The keys are ``Bd``,
    ``We_l``, ``We_v``, ``Re_l``, ``Re_v`` and ``Ca_l``; velocities are superficial. The result
    is NaN for a quality outside 0 to 1.
    """
    require_flow(flow)
    ratios = {
        "Bd": flow.Bd / 4,
        "We_l": flow.We_l,
        "We_v": flow.We_v,
        "Re_l": flow.Re_l / 2000,
        "Re_v": flow.Re_v / 2000,
        "Ca_l": flow.Ca * (1 - flow.quality),
    }
    return {name: np.where(flow._is_two_phase, ratio, np.nan)[()] for name, ratio in ratios.items()}


@paired
def fritz(
    sat: Saturation, gravity: ArrayLike = STANDARD_GRAVITY, *, contact_angle: ArrayLike
) -> Array:
    """Departure diameter in pool boiling after Fritz (1935). ``contact_angle`` is in radians."""
    angle = checked("contact_angle", contact_angle, "rad", above=0, at_most=np.pi)
    return 0.0208 * np.degrees(angle) * capillary_length(sat, gravity)


def nishikawa(sat: Saturation, gravity: ArrayLike = STANDARD_GRAVITY) -> Array:
    """Departure diameter in pool boiling after Nishikawa, as printed by Gugliermetti."""
    length = capillary_length(sat, gravity)
    return (0.12 + 0.08 * (sat.cp_l * sat.temperature / sat.h_lv) ** (2 / 3)) * length


def _growth_group(sat: Saturation, length: Array, superheat: ArrayLike) -> Array:
    """K = (Ja / Pr)² / Ar, with the Archimedes number on the capillary length."""
    sensible = sat.rho_l * sat.cp_l * checked("superheat", superheat, "K", at_least=0)
    jakob = sensible / (sat.rho_v * sat.h_lv)
    archimedes = sat.rho_l * sat.sigma * length / sat.mu_l**2
    return (jakob / sat.Pr_l) ** 2 / archimedes


@paired
def kutateladze_gogonin(
    sat: Saturation, gravity: ArrayLike = STANDARD_GRAVITY, *, superheat: ArrayLike
) -> Array:
    """Departure diameter in pool boiling after Kutateladze and Gogonin (1979).

    ``superheat`` is that of the wall, K.
    """
    length = capillary_length(sat, gravity)
    return 0.25 * np.sqrt(1 + 1e5 * _growth_group(sat, length, superheat)) * length


@paired
def jensen_memmel(
    sat: Saturation, gravity: ArrayLike = STANDARD_GRAVITY, *, superheat: ArrayLike
) -> Array:
    """Departure diameter in pool boiling after Jensen and Memmel (1986).

    ``superheat`` is that of the wall, K. The power is 2/3 (usual form, original paper not
    consulted).
    """
    length = capillary_length(sat, gravity)
    return 0.19 * (1.8 + 1e5 * _growth_group(sat, length, superheat)) ** (2 / 3) * length
