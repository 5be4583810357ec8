"""The actions on numbers."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial, reduce
from itertools import pairwise
from typing import Any, Final, Self

from pyspark.statcounter import StatCounter

from percik.rdds.actions import Actions
from percik.sums import add_up
from percik.tasks import items, summaries

# Buckets whose widths differ by less are even.
WIDTH_TOLERANCE: Final = 1e-10


class BoundedFloat(float):
    """An estimate with its range. Percik's are exact, so the range holds only the number."""

    confidence: float
    low: float
    high: float

    def __new__(cls, mean: float, confidence: float, low: float, high: float) -> Self:
        number = super().__new__(cls, mean)
        number.confidence = confidence
        number.low = low
        number.high = high
        return number


def exactly(number: float) -> BoundedFloat:
    return BoundedFloat(number, 1.0, number, number)


def check_edges(edges: Sequence[Any]) -> None:
    if len(edges) < 2:
        raise ValueError("A histogram needs at least two edges.")
    if not all(map(summaries.is_comparable, edges)):
        raise ValueError("The edges of a histogram cannot be None or NaN.")
    if any(lower >= upper for lower, upper in pairwise(edges)):
        raise ValueError("Each edge of a histogram must be greater than the one before it.")


def even_width(edges: Sequence[Any]) -> float | None:
    """None unless all buckets are of one width."""
    try:
        widths = [upper - lower for lower, upper in pairwise(edges)]
        is_even = max(widths) - min(widths) < WIDTH_TOLERANCE
    except TypeError:
        return None
    return (edges[-1] - edges[0]) / len(widths) if is_even else None


def width_for(least: Any, greatest: Any, buckets: int) -> float:
    """It is a whole number where that fits."""
    try:
        width: float = (greatest - least) / buckets
    except TypeError:
        raise TypeError("Only numbers can be cut into buckets. Give a list of edges.") from None
    if math.isinf(width):
        raise ValueError("An infinite range cannot be cut into buckets. Give a list of edges.")
    return int(width) if int(width) * buckets == greatest - least else width


class Statistics(Actions):
    def sum(self) -> Any:
        return add_up(self._summaries("sum", add_up))

    def stats(self) -> StatCounter:
        """The count, mean, spread, least and greatest, in one pass."""
        return self._stats("stats")

    def mean(self) -> Any:
        return self._stats("mean").mean()

    def variance(self) -> Any:
        """Divides by the count."""
        return self._stats("variance").variance()

    def stdev(self) -> Any:
        return self._stats("stdev").stdev()

    def sampleVariance(self) -> Any:
        """Divides by one less than the count."""
        return self._stats("sampleVariance").sampleVariance()

    def sampleStdev(self) -> Any:
        return self._stats("sampleStdev").sampleStdev()

    def histogram(self, buckets: int | list[Any] | tuple[Any, ...]) -> tuple[Any, list[int]]:
        """The edges and the counts. Give a number of even buckets, or the edges themselves."""
        if isinstance(buckets, int):
            return self._even_histogram(buckets)
        if not isinstance(buckets, (list, tuple)):
            raise TypeError("histogram takes a number of buckets, or a list of their edges.")
        check_edges(buckets)
        return buckets, self._bucket_counts(buckets, even_width(buckets))

    def countApprox(self, timeout: int, confidence: float = 0.95) -> int:
        """The exact count, however long that takes."""
        return self.count()

    def sumApprox(self, timeout: int, confidence: float = 0.95) -> BoundedFloat:
        """The exact sum, however long that takes."""
        return exactly(float(self.sum()))

    def meanApprox(self, timeout: int, confidence: float = 0.95) -> BoundedFloat:
        """The exact mean, however long that takes."""
        return exactly(self.mean())

    def _stats(self, caller: str) -> StatCounter:
        parts = self._summaries(caller, StatCounter)
        return reduce(StatCounter.mergeStats, parts, StatCounter())

    def _even_histogram(self, buckets: int) -> tuple[list[Any], list[int]]:
        if buckets < 1:
            raise ValueError(f"A histogram needs at least one bucket, but was asked for {buckets}.")
        values = self._apply("histogram", items.filtered, summaries.is_comparable)
        ranges = values._some_summaries("histogram", summaries.extremes)
        least = min(low for low, _ in ranges)
        greatest = max(high for _, high in ranges)
        if least == greatest or buckets == 1:
            return [least, greatest], [values.count()]
        width = width_for(least, greatest, buckets)
        edges = [*(least + bucket * width for bucket in range(buckets)), greatest]
        return edges, self._bucket_counts(edges, width)

    def _bucket_counts(self, edges: Sequence[Any], width: float | None) -> list[int]:
        parts = self._summaries("histogram", partial(summaries.histogram, edges, width))
        return [sum(part[bucket] for part in parts) for bucket in range(len(edges) - 1)]
