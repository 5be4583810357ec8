"""Summaries, correlations and chi-squared tests."""

import math
from collections.abc import Sequence
from typing import Any, Final, NamedTuple

from pyspark.core.rdd import RDD
from pyspark.errors import IllegalArgumentException
from pyspark.mllib.linalg import Matrix, Vector, _convert_to_vector

from percik import bridge
from percik.lacking import Advice, lacking, refuse_module_member
from percik.ml.arrays import numpy_or_list
from percik.mllib.frames import check_rdd, first_point, points_frame, vectors_frame
from percik.mllib.linear import require
from percik.sums import add_up

__all__ = [
    "ChiSqTestResult",
    "MultivariateGaussian",
    "MultivariateStatisticalSummary",
    "Statistics",
]

_USE_CHI_SQUARED: Final = "Count the values in bins, and use Statistics.chiSqTest."
_LACKING: Final[Advice] = {
    ("KernelDensity",): "Use the RDD's histogram.",
    ("KolmogorovSmirnovTestResult",): _USE_CHI_SQUARED,
}

_METRICS: Final = ("count", "mean", "variance", "numNonZeros", "max", "min", "normL1", "normL2")
_FITS: Final = "observed follows the same distribution as expected."
_INDEPENDENT: Final = "the occurrence of the outcomes is statistically independent."
# The words for a p-value up to each limit.
_STRENGTHS: Final = ((0.01, "Very strong"), (0.05, "Strong"), (0.1, "Low"))


class MultivariateGaussian(NamedTuple):
    mu: Vector
    sigma: Matrix


class MultivariateStatisticalSummary:
    """Each method but `count` gives a number for each column."""

    def __init__(self, java_model: Any) -> None:
        self._summary = java_model

    def _each(self, metric: str) -> Any:
        return numpy_or_list(self._summary[metric]._dense()[:])

    def count(self) -> int:
        return int(self._summary["count"])

    def mean(self) -> Any:
        return self._each("mean")

    def variance(self) -> Any:
        return self._each("variance")

    def numNonzeros(self) -> Any:
        return self._each("numNonZeros")

    def max(self) -> Any:
        return self._each("max")

    def min(self) -> Any:
        return self._each("min")

    def normL1(self) -> Any:
        return self._each("normL1")

    def normL2(self) -> Any:
        return self._each("normL2")


class ChiSqTestResult:
    method = "pearson"

    def __init__(self, java_model: tuple[float, int, str]) -> None:
        self.statistic, self.degreesOfFreedom, self.nullHypothesis = java_model
        self.pValue = float(
            bridge.call("mllib.chiSquarePValue", self.statistic, self.degreesOfFreedom)
        )

    def __str__(self) -> str:
        strength = next((word for limit, word in _STRENGTHS if self.pValue <= limit), "No")
        return (
            f"Chi squared test summary:\nmethod: {self.method}\n"
            f"degrees of freedom = {self.degreesOfFreedom} \n"
            f"statistic = {bridge.call('mllib.formatDouble', self.statistic)} \n"
            f"pValue = {bridge.call('mllib.formatDouble', self.pValue)} \n"
            f"{strength} presumption against null hypothesis: {self.nullHypothesis}."
        )


def _pearson(observed: Sequence[float], expected: Sequence[float]) -> float:
    if min(*observed, *expected) < 0:
        raise IllegalArgumentException("A chi-squared test takes counts, which cannot be negative.")
    statistic = 0.0
    for seen, due in zip(observed, expected, strict=True):
        if not seen and not due:
            raise IllegalArgumentException(
                "A chi-squared test cannot use a category that is neither seen nor expected. "
                "Leave it out."
            )
        statistic += (seen - due) ** 2 / due if due else math.inf
    return statistic


def _goodness_of_fit(observed: Any, expected: Any) -> ChiSqTestResult:
    seen = _convert_to_vector(observed)._dense()
    shares = (
        [1 / len(seen)] * len(seen) if expected is None else _convert_to_vector(expected)._dense()
    )
    if len(shares) != len(seen):
        raise ValueError(f"There are {len(seen)} observed counts, but {len(shares)} expected ones.")
    require(add_up(shares) > 0, "The sum of the expected counts", "more than 0", add_up(shares))
    scale = add_up(seen) / add_up(shares)
    statistic = _pearson(seen, [share * scale for share in shares])
    return ChiSqTestResult((statistic, len(seen) - 1, _FITS))


def _independence(counts: Matrix) -> ChiSqTestResult:
    rows = counts._rows()
    columns = list(zip(*rows, strict=True))
    row_sums = list(map(sum, rows))
    total = add_up(row_sums)
    require(total > 0, "The sum of the counts", "more than 0", total)
    seen = [count for column in columns for count in column]
    due = [across * down / total for down in map(sum, columns) for across in row_sums]
    degrees = (len(rows) - 1) * (len(columns) - 1)
    return ChiSqTestResult((_pearson(seen, due), degrees, _INDEPENDENT))


def _correlations(vectors: RDD[Any], method: str | None) -> Any:
    from pyspark.ml.stat import Correlation

    found = Correlation.corr(vectors_frame("corr", vectors), "features", method or "pearson")
    return found.collect()[0][0]


class Statistics:
    @staticmethod
    def colStats(rdd: RDD[Any]) -> MultivariateStatisticalSummary:
        """Summarises each column of an RDD of vectors, in one pass."""
        from pyspark.ml.stat import Summarizer

        rows = vectors_frame("colStats", rdd)
        summary = rows.select(Summarizer.metrics(*_METRICS).summary(rows["features"])).first()[0]
        if summary is None or not summary["count"]:
            raise IllegalArgumentException("colStats got no rows. Check the filters before it.")
        return MultivariateStatisticalSummary(summary)

    @staticmethod
    def corr(x: RDD[Any], y: RDD[float] | None = None, method: str | None = None) -> Any:
        """The correlation of two RDDs of numbers, or the matrix for one RDD of vectors."""
        if isinstance(y, str):
            raise TypeError(f'Give the method by its name, as in method="{y}".')
        check_rdd("corr", x)
        if y is None:
            return _correlations(x, method).toArray()
        return float(_correlations(x.zip(y), method)[0, 1])

    @staticmethod
    def chiSqTest(observed: Any, expected: Any = None) -> Any:
        """Tests a vector's fit, a matrix's independence, or each feature of labelled points."""
        if isinstance(observed, Matrix):
            return _independence(observed)
        if not isinstance(observed, RDD):
            return _goodness_of_fit(observed, expected)
        from pyspark.ml.stat import ChiSquareTest

        first_point("chiSqTest", observed)
        tests = ChiSquareTest.test(points_frame("chiSqTest", observed), "features", "label", True)
        return [
            ChiSqTestResult((test.statistic, test.degreesOfFreedom, _INDEPENDENT))
            for test in tests.collect()
        ]

    @staticmethod
    def kolmogorovSmirnovTest(data: RDD[float], distName: str = "norm", *params: float) -> Any:
        """Percik does not have it."""
        raise lacking("Statistics.kolmogorovSmirnovTest", _USE_CHI_SQUARED)


def __getattr__(name: str) -> object:
    refuse_module_member(__name__, name, _LACKING)
