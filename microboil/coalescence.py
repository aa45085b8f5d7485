"""The inner quantities of the coalescing bubble model of Consolini and Thome (2010).

The model holds between the quality x_c at which bubbles start to merge and the quality x_a at
which the flow becomes annular. :func:`microboil.heat_transfer.coalescence` gives the coefficient
alone; :func:`cycle` gives everything behind it.
"""

from dataclasses import dataclass

import numpy as np

from ._core.labels import paired
from ._core.types import Array, ArrayLike, checked, common_shape
from ._flow.flow import Flow
from .regimes import annular_quality, coalescing_quality

__all__ = ["Cycle", "cycle", "relative_film", "taylor_film"]

_BETA = 1.0
_XI = 0.002
_CHI = 3.0
_ANNULAR_COEFFICIENT = 1.4e-4


@dataclass(frozen=True, eq=False)
class Cycle:
    """The passage of one coalescing bubble, as returned by :func:`cycle`.

    The first five attributes depend on the quality, and are NaN outside x_c ≤ x < x_a. The
    others do not depend on it.

    Attributes
    ----------
    htc
        Heat transfer coefficient of the simplified form, W/(m² K). NaN if the film at x_c dries
        before the bubble has passed.
    htc_full
        That of the full form, W/(m² K). NaN if the film at this quality dries.
    frequency
        Bubbles per second, Hz.
    nose_film, tail_film
        Film thickness at the two ends of a bubble, m. Zero where the wall is dry.
    x_c, x_a
        Qualities at which coalescence starts and annular flow starts. x_a may exceed 1, or lie
        below x_c, in which case there is no coalescing regime.
    max_frequency
        The frequency at x_c, Hz.
    shear_stress
        On the film's surface, Pa.
    initial_film
        Film thickness of a newly formed bubble, m.
    boiling_number
        The model's own, q / (ρv h_lv D f_max).
    psi
        Liquid that merging bubbles give to the film, over that which evaporates.
    """

    htc: Array
    htc_full: Array
    frequency: Array
    nose_film: Array
    tail_film: Array
    x_c: Array
    x_a: Array
    max_frequency: Array
    shear_stress: Array
    initial_film: Array
    boiling_number: Array
    psi: Array


@paired
def cycle(
    flow: Flow,
    *,
    beta: ArrayLike = _BETA,
    xi: ArrayLike = _XI,
    chi: ArrayLike = _CHI,
    annular_coefficient: ArrayLike = _ANNULAR_COEFFICIENT,
    pressure_ratio: ArrayLike = 1.0,
) -> Cycle:
    """Regime limits, frequency, film thickness and both coefficients of the coalescence model.

    Parameters
    ----------
    flow
        The local state.
    beta
        Exponent of the frequency's fall from its maximum at x_c to zero at x_a.
    xi
        Share of a broken slug's liquid that joins the film. The sources print 0.002 and 0.02.
    chi
        Exponent that sets how soon the simplified form returns to its value at x_c.
    annular_coefficient, pressure_ratio
        Set x_a, as in :func:`microboil.regimes.annular_quality`.
    """
    x_c = coalescing_quality(flow)
    beta = checked("beta", beta, above=0)
    xi = checked("xi", xi, at_least=0, at_most=1)
    chi = checked("chi", chi, at_least=0)
    coefficient = checked("annular_coefficient", annular_coefficient, above=0)
    x_a = annular_quality(flow, coefficient=coefficient, pressure_ratio=pressure_ratio)
    shape = common_shape(flow=flow, beta=beta, xi=xi, chi=chi, x_a=x_a)
    sat, diameter, x = flow.sat, flow.diameter, flow.quality

    with np.errstate(all="ignore"):
        # 0.004 (q / σ) (σ³ / (q² D³ ρv))^0.25, arranged to take its limit at q = 0.
        f_max = 0.004 * np.sqrt(flow.heat_flux) / (sat.sigma * diameter**3 * sat.rho_v) ** 0.25
        boiling = flow.heat_flux / (sat.rho_v * sat.h_lv * diameter * f_max)
        shear = _shear_stress(flow, x_c)
        initial = flow.mass_flux * sat.mu_l / (sat.rho_l * shear)
        psi = np.where(x_a > x_c, xi * beta * (1 - x_c) / (x_a - x_c), np.nan)
        film = _Film(x_c, sat.rho_l / sat.rho_v, initial / diameter, boiling, psi)

        remaining = _remaining(x, x_c, x_a)
        decay = remaining**beta
        nose, tail = film.ends(x, decay)
        conductance = sat.k_l / diameter
        # Adding 0 × decay keeps the NaN, which a power of zero would turn into 1.
        simplified = film.nusselt(x_c, np.ones(())) * decay ** (remaining**chi) + 0 * decay
        values = {
            "htc": conductance * simplified,
            "htc_full": conductance * film.nusselt(x, decay),
            "frequency": f_max * decay,
            "nose_film": np.maximum(nose, 0) * diameter + 0 * decay,
            "tail_film": np.maximum(tail, 0) * diameter,
            "x_c": x_c,
            "x_a": x_a,
            "max_frequency": f_max,
            "shear_stress": shear,
            "initial_film": initial,
            "boiling_number": boiling,
            "psi": psi,
        }
    return Cycle(**{name: _finite(value, shape) for name, value in values.items()})


@paired
def relative_film(
    quality: ArrayLike,
    *,
    x_c: ArrayLike,
    x_a: ArrayLike,
    density_ratio: ArrayLike,
    initial_film: ArrayLike,
    boiling_number: ArrayLike,
    psi: ArrayLike,
    beta: ArrayLike = _BETA,
) -> tuple[Array, Array]:
    """Film thickness over diameter at a bubble's nose and tail, with the closures left free.

    Parameters
    ----------
    quality
        The result is NaN outside x_c ≤ x < x_a.
    density_ratio
        ρl / ρv.
    initial_film
        Thickness of a new bubble's film over the diameter.
    x_c, x_a, boiling_number, psi, beta
        As in :class:`Cycle` and :func:`cycle`.

    Returns
    -------
    nose, tail
        Zero where the wall is dry.
    """
    given = {
        "quality": checked("quality", quality),
        "x_c": checked("x_c", x_c, above=0),
        "x_a": checked("x_a", x_a, above=0),
        "density_ratio": checked("density_ratio", density_ratio, above=1, hint="It is ρl / ρv."),
        "initial_film": checked("initial_film", initial_film, above=0, below=0.5),
        "boiling_number": checked("boiling_number", boiling_number, at_least=0),
        "psi": checked("psi", psi, at_least=0),
        "beta": checked("beta", beta, above=0),
    }
    shape = common_shape(**given)
    x, x_c, x_a, ratio, initial, boiling, psi, beta = given.values()
    with np.errstate(all="ignore"):
        decay = _remaining(x, x_c, x_a) ** beta
        nose, tail = _Film(x_c, ratio, initial, boiling, psi).ends(x, decay)
        return _finite(np.maximum(nose, 0) + 0 * decay, shape), _finite(np.maximum(tail, 0), shape)


def taylor_film(capillary: ArrayLike) -> Array:
    """Taylor's law: film thickness over diameter around an adiabatic bubble in a viscous liquid.

    ``capillary`` is µl W / σ, with W the velocity of the bubble's nose.
    """
    power = checked("capillary", capillary, at_least=0) ** (2 / 3)
    return 0.67 * power / (1 + 2.5 * 1.34 * power)


@dataclass(frozen=True, eq=False)
class _Film:
    """The film at one place, in terms of a bubble's age s = 4 q t / (ρv h_lv D)."""

    x_c: Array
    density_ratio: Array
    initial: Array
    boiling: Array
    psi: Array

    def ends(self, x: Array, decay: Array) -> tuple[Array, Array]:
        """δ / D at the nose and the tail; negative where the film has run out."""
        theta_3, nose, tail = self._ages(x, decay)
        at_nose, at_tail = (
            (theta_3 / age - (1 - self.psi) * age) / (8 * self.density_ratio)
            for age in (nose, tail)
        )
        return at_nose, at_tail

    def nusselt(self, x: Array, decay: Array) -> Array:
        """The mean of D / δ from nose to tail, or NaN if the film does not last."""
        theta_3, nose, tail = self._ages(x, decay)
        at_nose, at_tail = (theta_3 - (1 - self.psi) * age**2 for age in (nose, tail))
        # ln((1 − Θ1) / (1 − Θ2)) / (1 − ψ), arranged to be regular at ψ = 1.
        spread = (tail**2 - nose**2) / at_tail
        growth = (1 - self.psi) * spread
        logarithm = spread * np.where(growth == 0, 1, np.log1p(growth) / growth)
        mean = self.density_ratio * decay * logarithm / self.boiling
        return np.where((at_nose > 0) & (at_tail > 0), mean, np.nan)

    def _ages(self, x: Array, decay: Array) -> tuple[Array, Array, Array]:
        """Θ3, and the bubble's age as its nose and its tail pass."""
        ratio = self.density_ratio
        theta_3 = 8 * self.initial * ratio**2 * x - self.psi * np.log1p(ratio * self.x_c) ** 2
        nose = np.log1p(ratio * x)
        return theta_3, nose, nose + 4 * self.boiling / decay


def _remaining(x: Array, x_c: Array, x_a: Array) -> Array:
    """The part of the coalescing regime that lies ahead: 1 at x_c, 0 at x_a, NaN outside."""
    return np.where((x >= x_c) & (x < x_a) & (x <= 1), (x_a - x) / (x_a - x_c), np.nan)


def _shear_stress(flow: Flow, x_c: Array) -> Array:
    """Blasius friction of the vapour at x_c, plus an empirical part due to evaporation."""
    sat = flow.sat
    fanning_vapour = 0.079 * (flow.Re_vo * x_c) ** -0.25
    properties = (sat.rho_l / sat.rho_v) ** -1.74 * (sat.mu_l / sat.mu_v) ** 1.43
    blowing = -np.expm1(-flow.Bo * flow.Re_lo)
    fanning_evaporation = 304 * flow.Re_lo**-1.16 * properties * blowing / x_c**2
    return (fanning_evaporation + fanning_vapour) * (flow.mass_flux * x_c) ** 2 / (2 * sat.rho_v)


def _finite(value: Array, shape: tuple[int, ...]) -> Array:
    return np.where(np.isfinite(np.broadcast_to(value, shape)), value, np.nan)[()]
