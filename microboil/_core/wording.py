"""Lists in messages."""

from collections.abc import Iterable, Sequence


def listed(items: Iterable[object]) -> str:
    """Join items as in "a, b and c"."""
    *first, last = map(str, items)
    return f"{', '.join(first)} and {last}" if first else last


def first_few(items: Sequence[str], most: int, separator: str = ", ") -> str:
    """Join the first ``most`` items, and say how many more there are."""
    more = f"{separator}and {len(items) - most:,} more" if len(items) > most else ""
    return separator.join(items[:most]) + more
