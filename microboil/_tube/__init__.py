"""A heated tube from inlet to outlet."""

from ._cautions import Caution
from ._crisis import CrisisWarning
from ._geometry import Tube
from ._iterate import TubeError
from ._profile import Profile
from ._solve import solve_tube

__all__ = ["Caution", "CrisisWarning", "Profile", "Tube", "TubeError", "solve_tube"]
