"""Flow boiling heat transfer and pressure drop in micro-tubes. SI throughout, kelvin included."""

import lazy_loader

from ._core import moved as _moved

__version__ = "0.3.0"

_moved.install()

# The public names are listed in __init__.pyi, and each is imported when first used.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
