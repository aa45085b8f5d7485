"""Saturated flow boiling heat transfer coefficients, in W/(m² K).

Each method is a function of a :class:`~microboil.Flow`, and an entry of ``METHODS``, which also
holds its reference and the range that it was fitted on. Fitted constants are keyword arguments
with their published defaults. A result is NaN where the method is undefined.

A correlation's bounds come from Tables A1 and A2 of Mahmoud and Karayiannis (2013) where they give
one, and otherwise from Table 5 of Gugliermetti's thesis or Table 2.1 of Aguiar (2017). A note says
where the sources disagree.
"""

# The order of these imports is the order of METHODS.
# isort: off
from ._registry import METHODS as METHODS
from ._conventional import chen as chen
from ._conventional import cooper as cooper
from ._conventional import gungor_winterton as gungor_winterton
from ._conventional import kandlikar as kandlikar
from ._conventional import liu_winterton as liu_winterton
from ._conventional import shah as shah
from ._conventional import steiner_taborek as steiner_taborek
from ._power_laws import kew_cornwell as kew_cornwell
from ._power_laws import lazarek_black as lazarek_black
from ._power_laws import lee_mudawar as lee_mudawar
from ._power_laws import li_wu as li_wu
from ._power_laws import mahmoud_karayiannis_2012 as mahmoud_karayiannis_2012
from ._power_laws import sun_mishima as sun_mishima
from ._power_laws import tran as tran
from ._power_laws import warrier as warrier
from ._two_mechanisms import bertsch as bertsch
from ._two_mechanisms import kandlikar_balasubramanian as kandlikar_balasubramanian
from ._two_mechanisms import kim_mudawar as kim_mudawar
from ._two_mechanisms import mahmoud_karayiannis_2013 as mahmoud_karayiannis_2013
from ._two_mechanisms import mikielewicz as mikielewicz
from ._two_mechanisms import saitoh as saitoh
from ._two_mechanisms import zhang as zhang
from ._two_mechanisms import zhang_cooper as zhang_cooper
from ._models import coalescence as coalescence
from ._models import three_zone as three_zone
from ._shah_2022 import shah_2022 as shah_2022

# isort: on

__all__ = ["METHODS", *sorted(METHODS)]
