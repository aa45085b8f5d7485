"""Flow boiling heat transfer and pressure drop in micro-tubes. SI throughout, kelvin included.

Each layer imports only those above it here, and ``.importlinter`` holds them to that:

====================  ==========================================================================
Layer                 Modules
====================  ==========================================================================
Arguments             ``_core``: checks, units, labels, slips of units, warnings
Properties            ``_properties``, which alone talks to CoolProp and thermo
Flow and registries   ``_flow``
The physics           ``heat_transfer``, ``friction``, ``critical_heat_flux``, ``void_fraction``,
                      ``subcooled``, ``subcooled_friction``, ``single_phase``, ``three_zone``,
                      ``coalescence``, ``hotspots``, ``scales``, ``regimes``, ``similarity``,
                      ``channels``
The choice of method  ``_recommend``, from the stored scores in ``datasets``
The tube              ``_tube``
Assessment            ``_assessment``, ``_bibliography``
Plots                 ``plots``
====================  ==========================================================================

Two groups stand on the layers, and no layer imports them. The study is ``ledger``, ``book``,
``rigs``, ``external``, ``independent`` and ``_measured``. The add-ons are ``_reading``,
``reduction`` and ``imaging``.

A public class gives its public module as ``__module__``, and its pickles hold no private class,
so that private modules can move. ``_core.moved`` serves the pickles of versions 0.1 and 0.2.
"""

import lazy_loader

from ._core import moved as _moved

__version__ = "0.3.0"

_moved.install()

# The public names are listed in __init__.pyi, and each is imported when first used.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
