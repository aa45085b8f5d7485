"""The two mechanistic models, both of evaporation from the film around elongated bubbles."""

from typing import Literal

from .. import coalescence as _coalescence
from .. import three_zone as _three_zone
from .._core.types import Array, ArrayLike, one_of
from .._flow.flow import Flow
from .._flow.methods import UNLIKE_HALOCARBONS, Range
from ._registry import method


@method(
    label="Three-zone",
    reference="thome2004",
    scale="model",
    evidence="another implementation",
    fitted_on=Range(
        diameter=(0.77e-3, 3.1e-3),
        mass_flux=(50, 564),
        heat_flux=(5e3, 178e3),
        quality=(0.01, 0.99),
        pressure=(124e3, 5766e3),
        fluids="R11, R12, R113, R123, R134a, R141b, CO2",
        not_for=tuple(name for name in UNLIKE_HALOCARBONS if name != "CarbonDioxide"),
        note="From section 3.1.2 of the thesis. Its Table 5 gives other limits for all but the "
        "diameter, and Ribatski et al. start the heat flux at 9.8 kW/m².",
    ),
)
def three_zone(
    flow: Flow,
    *,
    min_film: ArrayLike = _three_zone._MIN_FILM,
    film_factor: ArrayLike = _three_zone._FILM_FACTOR,
    reference_flux: ArrayLike = _three_zone._REFERENCE_FLUX,
    pressure_exponent: ArrayLike = _three_zone._PRESSURE_EXPONENT,
    frequency_exponent: ArrayLike = _three_zone._FREQUENCY_EXPONENT,
    film: Literal["mean", "logarithmic"] = "mean",
    slugs: Literal["developing", "developed"] = "developing",
) -> Array:
    """Thome, Dupont and Jacobi (2004): the time average over slug, film and dry zone.

    The arguments are those of :func:`microboil.three_zone.cycle`, which also returns the model's
    inner quantities. The defaults are the general constants of Dupont, Thome and Jacobi (2004).
    """
    constants = min_film, film_factor, reference_flux, pressure_exponent, frequency_exponent
    return _three_zone._cycle(flow, constants, film, slugs).htc


@method(
    reference="consolini2010",
    scale="model",
    evidence="one source",
    fitted_on=Range(
        diameter=(0.51e-3, 0.79e-3),
        mass_flux=(300, 2000),
        heat_flux=(1e3, 200e3),
        fluids="R134a, R236fa, R245fa",
        not_for=UNLIKE_HALOCARBONS,
        note="From section 3.2.4 of the thesis, at 30 to 32 °C; the least heat flux is from its "
        "Table 5, whose pressures cover R134a alone. Defined only between x_c and x_a.",
    ),
)
def coalescence(
    flow: Flow,
    *,
    beta: ArrayLike = _coalescence._BETA,
    xi: ArrayLike = _coalescence._XI,
    chi: ArrayLike = _coalescence._CHI,
    annular_coefficient: ArrayLike = _coalescence._ANNULAR_COEFFICIENT,
    pressure_ratio: ArrayLike = 1.0,
    form: Literal["simplified", "full"] = "simplified",
) -> Array:
    """Consolini and Thome (2010): conduction through the film of coalescing bubbles.

    NaN outside x_c ≤ x < x_a, and where the film dries before a bubble has passed. ``form`` is
    ``"simplified"``, which its authors recommend, or ``"full"``. The other arguments are those
    of :func:`microboil.coalescence.cycle`, which also returns the model's inner quantities.
    """
    one_of("form", form, ("simplified", "full"))
    bubble = _coalescence.cycle(
        flow,
        beta=beta,
        xi=xi,
        chi=chi,
        annular_coefficient=annular_coefficient,
        pressure_ratio=pressure_ratio,
    )
    return bubble.htc if form == "simplified" else bubble.htc_full
