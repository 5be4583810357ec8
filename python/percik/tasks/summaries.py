"""Steps that sum a partition up, for an action to finish on the driver."""

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from typing import Any

Items = Iterator[Any]
Merge = Callable[[Any, Any], Any]


def whole(function: Callable[[Items], object], items: Items) -> list[Any]:
    return [function(items)]


def unless_empty(function: Callable[[Items], object], items: Items) -> list[Any]:
    for first in items:
        return [function(chain([first], items))]
    return []


def count(items: Items) -> int:
    total = 0
    for _ in items:
        total += 1
    return total


def fold(merge: Merge, total: object, items: Items) -> object:
    for item in items:
        total = merge(total, item)
    return total


def reduce(merge: Merge, items: Items) -> object:
    return fold(merge, next(items), items)


def tally(items: Items) -> dict[Any, int]:
    return dict(Counter(items))


def is_comparable(value: object) -> bool:
    """None and NaN are not."""
    return value is not None and not (isinstance(value, float) and math.isnan(value))


def extremes(items: Items) -> tuple[Any, Any]:
    least = greatest = next(items)
    for item in items:
        if item < least:
            least = item
        elif item > greatest:
            greatest = item
    return least, greatest


def histogram(edges: Sequence[Any], width: float | None, items: Items) -> list[int]:
    """With a width, the buckets are even. The last holds its upper edge too."""
    counts = [0] * (len(edges) - 1)
    least = edges[0]
    greatest = edges[-1]
    last = len(counts) - 1
    for item in items:
        if item is not None and least <= item <= greatest:
            bucket = int((item - least) / width) if width else bisect_right(edges, item) - 1
            counts[min(bucket, last)] += 1
    return counts
