"""Progress of long work."""

import sys
from typing import Any

from tqdm import tqdm

DELAY = 2.0  # s; quicker work shows nothing


def progress(description: str, unit: str, total: int | None = None) -> tqdm:
    """A bar that clears itself at the end, on a terminal or in a notebook, and not in a log."""
    options: dict[str, Any] = {"desc": description, "unit": f" {unit}", "total": total}
    in_notebook = type(sys.stderr).__module__.startswith("ipykernel")
    if not (in_notebook or (sys.stderr and sys.stderr.isatty())):
        options["disable"] = True
    return tqdm(delay=DELAY, leave=False, unit_scale=True, **options)
