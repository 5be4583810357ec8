"""The count, mean and spread of numbers, found in one pass."""

import math
import sys
from collections.abc import Iterable
from copy import deepcopy
from typing import Any

__all__ = ["StatCounter"]


def _is_array(value: object) -> bool:
    return bool(getattr(value, "ndim", 0))


def _root(value: Any) -> Any:
    return sys.modules["numpy"].sqrt(value) if _is_array(value) else math.sqrt(value)


class StatCounter:
    """What `rdd.stats()` gives. The values may be NumPy arrays too."""

    def __init__(self, values: Iterable[float] | None = None) -> None:
        self.n = 0
        self.mu: Any = 0.0
        # The sum of the squared distances from the mean.
        self.m2: Any = 0.0
        self.maxValue: Any = -math.inf
        self.minValue: Any = math.inf
        for value in () if values is None else values:
            self.merge(value)

    def merge(self, value: float) -> "StatCounter":
        """Takes in one more value."""
        distance = value - self.mu
        self.n += 1
        self.mu = self.mu + distance / self.n
        self.m2 = self.m2 + distance * (value - self.mu)
        self._widen(value, value)
        return self

    def mergeStats(self, other: "StatCounter") -> "StatCounter":
        """Takes in all the values of another."""
        if not isinstance(other, StatCounter):
            raise TypeError(f"mergeStats takes a StatCounter, not a {type(other).__name__}.")
        if self.n == 0:
            vars(self).update(vars(other))
        elif other.n > 0:
            total = self.n + other.n
            distance = other.mu - self.mu
            self.mu = self._mean_with(other)
            self.m2 = self.m2 + (other.m2 + distance * distance * self.n * other.n / total)
            self.n = total
            self._widen(other.minValue, other.maxValue)
        return self

    def _mean_with(self, other: "StatCounter") -> Any:
        """Where one has far more values, moving its mean a little loses the fewest digits."""
        total = self.n + other.n
        distance = other.mu - self.mu
        if other.n * 10 < self.n:
            return self.mu + distance * other.n / total
        if self.n * 10 < other.n:
            return other.mu - distance * self.n / total
        return (self.mu * self.n + other.mu * other.n) / total

    def _widen(self, least: Any, greatest: Any) -> None:
        if type(self.mu) is not float and _is_array(self.mu):
            self.minValue = sys.modules["numpy"].minimum(self.minValue, least)
            self.maxValue = sys.modules["numpy"].maximum(self.maxValue, greatest)
            return
        # A NaN takes over, and then stays.
        if least < self.minValue or math.isnan(least):
            self.minValue = float(least)
        if greatest > self.maxValue or math.isnan(greatest):
            self.maxValue = float(greatest)

    def copy(self) -> "StatCounter":
        return deepcopy(self)

    def count(self) -> int:
        return self.n

    def mean(self) -> Any:
        return self.mu

    def sum(self) -> Any:
        return self.n * self.mu

    def min(self) -> Any:
        return self.minValue

    def max(self) -> Any:
        return self.maxValue

    def variance(self) -> Any:
        """Divides by the count."""
        return self.m2 / self.n if self.n > 0 else math.nan

    def sampleVariance(self) -> Any:
        """Divides by one less than the count."""
        return self.m2 / (self.n - 1) if self.n > 1 else math.nan

    def stdev(self) -> Any:
        return _root(self.variance())

    def sampleStdev(self) -> Any:
        return _root(self.sampleVariance())

    def asDict(self, sample: bool = False) -> dict[str, Any]:
        """As in PySpark, the spread is that of a sample unless `sample` is true."""
        return {
            "count": self.count(),
            "mean": self.mean(),
            "sum": self.sum(),
            "min": self.min(),
            "max": self.max(),
            "stdev": self.stdev() if sample else self.sampleStdev(),
            "variance": self.variance() if sample else self.sampleVariance(),
        }

    def __repr__(self) -> str:
        return (
            f"(count: {self.count()}, mean: {self.mean()}, stdev: {self.stdev()}, "
            f"max: {self.max()}, min: {self.min()})"
        )
