"""Carrying the conditions of a boiling flow over to another fluid, in the same channel.

The criteria are those of Delhaye et al. (2004), as the thesis states them: equal density ratio,
Weber number, boiling number and equilibrium quality.
"""

import numpy as np
from scipy.optimize.elementwise import find_root

from ._core.types import Array, checked
from ._core.warning import internal_values
from ._flow.flow import Flow, require_flow
from ._properties.fluid import Fluid, as_fluid, line_of
from ._properties.states import Saturation, require_saturation, saturation

__all__ = ["equivalent_flow", "equivalent_saturation"]


@internal_values()
def equivalent_saturation(sat: Saturation, fluid: str | Fluid) -> Saturation:
    """The state of ``fluid`` that has the vapour-to-liquid density ratio of ``sat``."""
    require_saturation(sat)
    other = as_fluid(fluid)

    def ratio(pressure: Array) -> Array:
        state = saturation(other, pressure=pressure)
        return state.rho_v / state.rho_l

    ends = np.array(line_of(other).pressure_limits) * [1.0001, 0.999]
    least, most = ratio(ends)
    hint = f"{other.name} has no saturated state with that ratio."
    target = checked("rho_v / rho_l", sat.rho_v / sat.rho_l, above=least, below=most, hint=hint)
    root = find_root(
        lambda log_p, wanted: np.log(ratio(np.exp(log_p)) / wanted),
        tuple(np.log(ends)),
        args=(target,),
    )
    state = saturation(other, pressure=np.exp(root.x))
    state._labels = sat._labels
    return state


@internal_values()
def equivalent_flow(flow: Flow, fluid: str | Fluid) -> Flow:
    """The similar flow of ``fluid``. Its quality, negative at a subcooled inlet, is unchanged."""
    require_flow(flow)
    old, new = flow.sat, equivalent_saturation(flow.sat, fluid)
    mass_flux = flow.mass_flux * np.sqrt(new.sigma * new.rho_l / (old.sigma * old.rho_l))
    similar = flow.replace(sat=new, mass_flux=mass_flux, heat_flux=flow.Bo * mass_flux * new.h_lv)
    similar._labels = flow._labels
    return similar
