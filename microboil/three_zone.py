"""The inner quantities of the three-zone model of Thome, Dupont and Jacobi (2004).

A point on the wall sees a liquid slug, then an elongated bubble with an evaporating film, then a
dry zone if the film runs out. :func:`microboil.heat_transfer.three_zone` gives the mean
coefficient alone; :func:`cycle` gives everything behind it.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields
from types import SimpleNamespace
from typing import Literal

import numpy as np

from ._core.labels import paired
from ._core.types import Array, ArrayLike, checked, common_shape, one_of
from ._flow.flow import Flow, require_flow
from ._properties.fluid import setting_of

__all__ = ["Cycle", "cycle"]

_Film = Literal["mean", "logarithmic"]
_Slugs = Literal["developing", "developed"]

# The general constants of Dupont, Thome and Jacobi (2004).
_MIN_FILM = 0.3e-6
_FILM_FACTOR = 0.29
_REFERENCE_FLUX = 3328.0
_PRESSURE_EXPONENT = -0.5
_FREQUENCY_EXPONENT = 1.74

_CONDITIONS = "diameter", "mass_flux", "heat_flux", "quality"
_PROPERTIES = "rho_l", "rho_v", "mu_l", "mu_v", "k_l", "k_v", "Pr_l", "Pr_v", "h_lv", "sigma"
# Points at a time. Fresh memory for the model's thirty arrays would cost as much as its arithmetic.
_BLOCK = 8192


@dataclass(frozen=True, eq=False)
class Cycle:
    """One passage of slug, film and dry zone, as returned by :func:`cycle`.

    Attributes
    ----------
    htc
        Heat transfer coefficient averaged over the cycle, W/(m² K).
    frequency
        Cycles per second, Hz.
    velocity
        Common velocity of slug and bubble, m/s.
    initial_film, final_film
        Film thickness at the bubble's nose and where the film ends, m.
    liquid_fraction, film_fraction, dry_fraction
        The share of the period that each zone takes. They add up to 1.
    htc_liquid, htc_film, htc_dry
        Mean coefficient of each zone, W/(m² K). NaN for a zone that does not occur.
    """

    htc: Array
    frequency: Array
    velocity: Array
    initial_film: Array
    final_film: Array
    liquid_fraction: Array
    film_fraction: Array
    dry_fraction: Array
    htc_liquid: Array
    htc_film: Array
    htc_dry: Array


@paired
def cycle(
    flow: Flow,
    *,
    min_film: ArrayLike = _MIN_FILM,
    film_factor: ArrayLike = _FILM_FACTOR,
    reference_flux: ArrayLike = _REFERENCE_FLUX,
    pressure_exponent: ArrayLike = _PRESSURE_EXPONENT,
    frequency_exponent: ArrayLike = _FREQUENCY_EXPONENT,
    film: _Film = "mean",
    slugs: _Slugs = "developing",
    frequency: ArrayLike | None = None,
) -> Cycle:
    """Frequency, film thickness, time fractions and zone coefficients of the three-zone model.

    Parameters
    ----------
    flow
        The local state. Every result is NaN where the quality is outside 0 to 1.
    min_film
        Thickness at which the film breaks, m. Pass the wall's roughness if it is known.
    film_factor
        Multiplies the initial film thickness of Moriyama and Inoue.
    reference_flux, pressure_exponent, frequency_exponent
        The frequency in Hz is (q / q0) to the power ``frequency_exponent``, where q0 is
        ``reference_flux`` (W/m²) times the reduced pressure to the power ``pressure_exponent``.
    film
        ``"mean"``: conduction across the film's mean thickness, the form that the default
        constants were fitted with. ``"logarithmic"``: the exact time average of k / δ.
    slugs
        ``"developing"``: each slug starts a new boundary layer. ``"developed"``: fully developed
        flow, with a laminar Nusselt number of 4.36.
    frequency
        A measured or otherwise known frequency, Hz, in place of the correlation.
    """
    require_flow(flow)
    constants = min_film, film_factor, reference_flux, pressure_exponent, frequency_exponent
    names = [field.name for field in fields(Cycle)]
    with np.errstate(all="ignore"):
        values = vars(_cycle(flow, constants, film, slugs, frequency, names))
    for zone in ("liquid", "film", "dry"):
        present = values[f"{zone}_fraction"] > 0
        values[f"htc_{zone}"] = np.where(present, values[f"htc_{zone}"], np.nan)
    two_phase = np.broadcast_arrays(flow._is_two_phase, values["htc"])[0]
    return Cycle(
        **{
            name: np.where(two_phase & np.isfinite(value), value, np.nan)[()]
            for name, value in values.items()
        }
    )


def _cycle(
    flow: Flow,
    constants: Sequence[ArrayLike],
    film: _Film,
    slugs: _Slugs,
    frequency: ArrayLike | None = None,
    wanted: Sequence[str] = ("htc",),
) -> SimpleNamespace:
    """The ``wanted`` attributes of a :class:`Cycle`, not masked."""
    one_of("film", film, ("mean", "logarithmic"))
    one_of("slugs", slugs, ("developing", "developed"))
    min_film, film_factor, reference_flux, pressure_exponent, frequency_exponent = constants
    setting = setting_of(flow.sat.fluid)
    inputs = {
        "min_film": checked("min_film", min_film, "m", at_least=0),
        "film_factor": checked("film_factor", film_factor, above=0),
        "reference_flux": checked("reference_flux", reference_flux, "W/m²", setting, above=0),
        "pressure_exponent": checked("pressure_exponent", pressure_exponent),
        "frequency_exponent": checked("frequency_exponent", frequency_exponent),
    }
    if frequency is not None:
        inputs["frequency"] = checked("frequency", frequency, "Hz", at_least=0)
    shape = common_shape(flow=flow, **inputs)
    if frequency is None:
        inputs["reduced_pressure"] = flow.sat.reduced_pressure
    inputs |= {name: getattr(flow, name) for name in _CONDITIONS}
    inputs |= {name: getattr(flow.sat, name) for name in _PROPERTIES}

    if math.prod(shape) <= _BLOCK:
        whole = _model(SimpleNamespace(**inputs), film, slugs)
        return SimpleNamespace(**{name: getattr(whole, name) for name in wanted})
    results = {name: np.empty(shape) for name in wanted}
    varying = {n: v for n, v in inputs.items() if np.ndim(v) == len(shape) and len(v) > 1}
    step = math.ceil(_BLOCK / math.prod(shape[1:]))
    for rows in (slice(start, start + step) for start in range(0, shape[0], step)):
        block = inputs | {name: value[rows] for name, value in varying.items()}
        part = _model(SimpleNamespace(**block), film, slugs)
        for name, result in results.items():
            result[rows] = getattr(part, name)
    return SimpleNamespace(**results)


def _model(at: SimpleNamespace, film: _Film, slugs: _Slugs) -> Cycle:
    """The model itself, ``at`` some conditions, properties and constants."""
    diameter, heat_flux = at.diameter, at.heat_flux
    if hasattr(at, "frequency"):
        f, f_over_q = at.frequency, at.frequency / heat_flux
    else:
        q_0 = at.reference_flux * at.reduced_pressure**at.pressure_exponent
        # f / q is computed first, so that it takes its limit at q = 0.
        f_over_q = (heat_flux / q_0) ** (at.frequency_exponent - 1) / q_0
        f = f_over_q * heat_flux
    thinning_per_period = 1 / (f_over_q * at.rho_l * at.h_lv)

    liquid_volume, vapour_volume = (1 - at.quality) / at.rho_l, at.quality / at.rho_v
    volume = liquid_volume + vapour_volume
    liquid, bubble = liquid_volume / volume, vapour_volume / volume
    velocity = at.mass_flux * volume
    Re_liquid = at.rho_l * velocity * diameter / at.mu_l
    We = at.rho_l * velocity**2 * diameter / at.sigma
    blend = (0.07**-8 * We ** (-8 * 0.41) + 0.1**-8) ** -0.125
    initial = at.film_factor * diameter * (9 / Re_liquid) ** 0.42 * blend

    # A film that starts thinner than the minimum never forms.
    usable = np.maximum(initial - at.min_film, 0)
    wet = np.where(usable == 0, 0, np.minimum(bubble, usable / thinning_per_period))
    dry = bubble - wet
    lost = np.where(bubble == 0, 0, np.minimum(usable, bubble * thinning_per_period))
    final = initial - lost
    if film == "mean":
        h_film = 2 * at.k_l / (initial + final)
    else:
        h_film = at.k_l * np.where(lost == 0, 1 / initial, np.log1p(lost / final) / lost)

    d_over_pair = diameter * f / velocity
    developing = slugs == "developing"
    Re_vapour = at.rho_v * velocity * diameter / at.mu_v
    nusselt_l = _slug_nusselt(Re_liquid, at.Pr_l, d_over_pair / liquid if developing else None)
    nusselt_v = _slug_nusselt(Re_vapour, at.Pr_v, d_over_pair / dry if developing else None)
    h_liquid, h_dry = nusselt_l * at.k_l / diameter, nusselt_v * at.k_v / diameter

    htc = _share(liquid, h_liquid) + _share(wet, h_film) + _share(dry, h_dry)
    return Cycle(htc, f, velocity, initial, final, liquid, wet, dry, h_liquid, h_film, h_dry)


def _share(fraction: Array, htc: Array) -> Array:
    """A zone's part of the mean. Its coefficient diverges more slowly than its length vanishes."""
    return np.where(fraction == 0, 0, fraction * htc)


def _slug_nusselt(Re: Array, Pr: Array, d_over_length: Array | None) -> Array:
    """Mean Nusselt number of a slug: a fourth-power blend of a laminar term and Gnielinski's."""
    # Gnielinski's term is negative below Re = 1000, and the even power would hide its sign.
    Re_turbulent = np.maximum(Re, 1000)
    root = np.sqrt(0.5) / (1.58 * np.log(Re_turbulent) - 3.28)  # √(Fanning factor / 2)
    Pr_two_thirds = np.cbrt(Pr) ** 2
    turbulent = root**2 * (Re_turbulent - 1000) * Pr / (1 + 12.7 * root * (Pr_two_thirds - 1))
    if d_over_length is None:
        laminar_squared = np.asarray(4.36**2)
    else:
        laminar_squared = 0.91**2 * Pr_two_thirds * Re * d_over_length
        turbulent = turbulent * (1 + np.cbrt(d_over_length) ** 2)
    return np.sqrt(np.sqrt(laminar_squared**2 + (turbulent**2) ** 2))
