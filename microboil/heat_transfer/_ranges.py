"""Ranges with a bound of their own kind. Pickles of version 0.2 name them by this module."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from .._flow.flow import Flow
from .._flow.methods import Bounds, Limit, Range

SMALLEST_BRUNEL_TUBE = 0.55e-3  # m; up to here a tube is taken for the one of 0.52 mm


@dataclass(frozen=True)
class _BoilingNumberRange(Range):
    boiling_number: Bounds = (0.0, 1.0)

    def _limits(self, flow: Flow) -> Iterator[Limit]:
        yield from super()._limits(flow)
        yield Limit("boiling number", flow.Bo, self.boiling_number)


@dataclass(frozen=True)
class _FirstLawRange(Range):
    def _limits(self, flow: Flow) -> Iterator[Limit]:
        yield from super()._limits(flow)
        quality = np.where(flow.diameter <= SMALLEST_BRUNEL_TUBE, flow.quality, 0)
        yield Limit("quality in a tube of 0.55 mm or less", quality, (-np.inf, 0.3))
