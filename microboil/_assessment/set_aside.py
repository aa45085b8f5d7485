"""Words for the points that the statistics leave out, when they are many."""

from collections.abc import Mapping

import numpy as np

from .._core.types import Mask
from .._core.warning import warn
from .quantities import MeasurementWarning
from .sample import MEASURED, Sample

LARGE_SHARE = 0.2  # of the points
_DRY = (
    "past dry-out, which Kim and Mudawar's correlation predicts (the lowest is at x = {:.2f}). If"
    " the wall was wet, pass dryout=1 to keep them, or the quality at which you saw it dry"
)
_SUPERHEATED = "superheated (x > 1), where no method applies. Leave them out"
_SUBCOOLED = "subcooled (x < 0). Pass region='all' to include them, or leave them out"
_MISSING = "with no {}. Fill those in, or drop the rows"


def warn_of_set_aside(sample: Sample, region: str, undefined: Mapping[str, Mask]) -> None:
    """Say why and what to do. What the user's own ``region`` or ``dryout`` excludes is no news."""
    apart = sample.left_out(region)
    reasons: list[tuple[Mask, str]] = []
    if region == "saturated":
        if sample.dryout is None and (dry := apart["post_dryout"]).any():
            lowest = sample.columns["quality"][dry].min()
            reasons.append((dry, _DRY.format(lowest) if lowest <= 1 else _SUPERHEATED))
        reasons.append((apart["subcooled"], _SUBCOOLED))
    blank = {name: np.isnan(values) for name, values in sample.columns.items()}
    blank["fluid"] = sample.points["fluid"].isna().to_numpy()
    blank[f"positive {MEASURED[sample.kind]}"] = ~(sample.measured > 0)
    lacking = [name for name, where in blank.items() if where.any()]
    reasons.append((apart["missing"], _MISSING.format(" or ".join(lacking))))
    if (count := sum(where.sum() for where, _ in reasons)) >= LARGE_SHARE * sample.size:
        lines = "".join(f"\n  {where.sum():,} {why}." for where, why in reasons if where.any())
        share = f"{count:,} of {sample.size:,} points ({100 * count / sample.size:.0f} %)"
        warn(f"{share} are set aside, and enter no statistic:{lines}", MeasurementWarning)
    total = sample.within(region).sum()
    if few := [
        f"{name} gives no value at {where.sum():,}"
        for name, where in undefined.items()
        if where.any() and where.sum() >= LARGE_SHARE * total
    ]:
        warn(
            f"of {total:,} points, {', '.join(few)}. A method's errors are those of the rest. To"
            " compare methods fairly, keep the rows at which predict gives a value for each.",
            MeasurementWarning,
        )
