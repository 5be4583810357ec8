"""Sums that are the same in every version of Python."""

from collections.abc import Iterable


def add_up(items: Iterable[float], start: float = 0) -> float:
    """Adds from left to right. Python's own `sum` has rounded floats otherwise since 3.12."""
    total = start
    for item in items:
        total = total + item
    return total
