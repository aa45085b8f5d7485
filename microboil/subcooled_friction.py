"""Correlations for the pressure drop of subcooled boiling (Table 9 of Gugliermetti's thesis).

Each gives a ratio: the pressure drop over the length in subcooled boiling, friction and
acceleration together, divided by that of unheated liquid over the same length. All three take
the same arguments, and ``METHODS`` holds them by name.

``length_ratio``
    The length in subcooled boiling, over the length from the start of heating to saturation.
    From 0 to 1.
``jakob``
    Jakob number of the inlet, c_p (T_sat − T_in) / h_lv.
``length_over_diameter``
    Heated length over diameter.
"""

from collections.abc import Callable, Mapping
from types import MappingProxyType

import numpy as np

from ._core.labels import paired
from ._core.types import Array, ArrayLike, checked

__all__ = ["METHODS", "kim_mudawar_subcooled", "owens_schrock", "tong"]


def _arguments(
    length_ratio: ArrayLike, jakob: ArrayLike, length_over_diameter: ArrayLike
) -> tuple[Array, ...]:
    return np.broadcast_arrays(
        checked("length_ratio", length_ratio, at_least=0, at_most=1),
        checked("jakob", jakob, above=0),
        checked("length_over_diameter", length_over_diameter, above=0),
    )


@paired
def owens_schrock(
    length_ratio: ArrayLike, jakob: ArrayLike, length_over_diameter: ArrayLike
) -> Array:
    """Owens and Schrock (1960), for water in tubes of 3 and 4.6 mm. Uses ``length_ratio`` alone."""
    ratio, _, _ = _arguments(length_ratio, jakob, length_over_diameter)
    return 0.97 + 0.028 * np.exp(6.13 * ratio)


@paired
def tong(length_ratio: ArrayLike, jakob: ArrayLike, length_over_diameter: ArrayLike) -> Array:
    """Tong, Bergles and Jensen (1997), for water in tubes of 1.05 to 2.44 mm.

    Its constant is published for tubes 25 and 50 diameters long. Here it is interpolated between
    them and held beyond. The result tends to zero, not one, where boiling begins.
    """
    ratio, _, slenderness = _arguments(length_ratio, jakob, length_over_diameter)
    return ratio**1.3 * np.exp(ratio + np.interp(slenderness, [25, 50], [1.35, 0.4]))


@paired
def kim_mudawar_subcooled(
    length_ratio: ArrayLike, jakob: ArrayLike, length_over_diameter: ArrayLike
) -> Array:
    """Kim and Mudawar (2012), for HFE 7100 in channels of 175 to 415 µm.

    The form is the thesis's, for a round tube. The result tends to zero, not one, where boiling
    begins, and grows without bound as the inlet nears saturation.
    """
    ratio, subcooling, slenderness = _arguments(length_ratio, jakob, length_over_diameter)
    return 20.73 * subcooling**-0.98 * slenderness**-0.54 * ratio


METHODS: Mapping[str, Callable[[ArrayLike, ArrayLike, ArrayLike], Array]] = MappingProxyType(
    {function.__name__: function for function in (owens_schrock, tong, kim_mudawar_subcooled)}
)
