"""From the readings of a heated tube to heat flux, temperatures, quality and h.

Any reading may be a number, an array, or either with an uncertainty from the ``uncertainties``
library (``ufloat``, ``unumpy.uarray``). The results then carry first-order uncertainties, with
their correlations. Fluid properties count as exact. Conduction along the wall is neglected.
:func:`reduce_log` turns a whole log into a table of points.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
