"""Bubbles, void fraction and flow pattern from backlit images of a transparent tube.

The routine follows chapter 7 of Dall'Olio (2008). It has been verified on drawn frames, and
tried on photographs of slug flow without boiling and on frames of a heat pipe. A frame may have up
to 50 million pixels. It needs the optional extra ``images``.
"""

import lazy_loader

try:
    import skimage  # noqa: F401
    import tifffile  # noqa: F401
except ImportError as error:
    raise ImportError(
        f"microboil.imaging needs scikit-image and tifffile ({error}). They are the extra "
        "'images': in the project's folder run  pip install \".[images]\"  "
        "or, anywhere,  pip install scikit-image tifffile"
    ) from error

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
