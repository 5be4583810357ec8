"""Statistics of columns of vectors."""

from collections.abc import Callable
from typing import Any

from pyspark.ml.linalg import Matrix, Vector
from pyspark.sql.column import Column
from pyspark.sql.dataframe import DataFrame

from percik import bridge
from percik.ml.accessors import named
from percik.ml.checks import check_dataset
from percik.ml.matrix_frame import MatrixFrame
from percik.ml.values import from_engine


class ChiSquareTest:
    @staticmethod
    def test(
        dataset: DataFrame, featuresCol: str, labelCol: str, flatten: bool = False
    ) -> DataFrame:
        """Whether each feature is independent of the label. `flatten` gives a row for each."""
        check_dataset(ChiSquareTest(), "test", dataset)
        remote = bridge.call("ml.ChiSquareTest.test", dataset, featuresCol, labelCol, flatten)
        return DataFrame(remote, dataset.sparkSession)


class Correlation:
    @staticmethod
    def corr(dataset: DataFrame, column: str, method: str = "pearson") -> DataFrame:
        """One row, with the matrix of the correlations. The other `method` is "spearman"."""
        check_dataset(Correlation(), "corr", dataset)
        found = bridge.call("stages.correlate", dataset, column, method)
        frame = dataset.sparkSession.createDataFrame([(found["text"],)], [f"{method}({column})"])
        return MatrixFrame(frame, from_engine(found["matrix"]))


class KolmogorovSmirnovTest:
    @staticmethod
    def test(dataset: DataFrame, sampleCol: str, distName: str, *params: float) -> Any:
        """Percik does not have it."""
        return bridge.call("ml.KolmogorovSmirnovTest.test")


class MultivariateGaussian:
    def __init__(self, mean: Vector, cov: Matrix) -> None:
        self.mean = mean
        self.cov = cov


class SummaryBuilder:
    """What `Summarizer.metrics` gives."""

    def __init__(self, jSummaryBuilder: bridge.Remote) -> None:
        self._summary = jSummaryBuilder

    def summary(self, featuresCol: Column, weightCol: Column | None = None) -> Column:
        """An aggregate that gives a struct, with a field for each metric."""
        return Column(self._summary.call("call", None, featuresCol, bridge.or_absent(weightCol)))


def _aggregate(metric: str) -> Callable[..., Column]:
    def aggregate(col: Column, weightCol: Column | None = None) -> Column:
        return Column(bridge.call(f"ml.Summarizer.{metric}", col, bridge.or_absent(weightCol)))

    return staticmethod(named(aggregate, f"Summarizer.{metric}", None))


class Summarizer:
    """Aggregates over each position of a vector column, for `select` or `agg`."""

    count = _aggregate("count")
    max = _aggregate("max")
    mean = _aggregate("mean")
    min = _aggregate("min")
    normL1 = _aggregate("normL1")
    normL2 = _aggregate("normL2")
    numNonZeros = _aggregate("numNonZeros")
    std = _aggregate("std")
    sum = _aggregate("sum")
    variance = _aggregate("variance")

    @staticmethod
    def metrics(*metrics: str) -> SummaryBuilder:
        """Several of these in one pass, by their names."""
        return SummaryBuilder(bridge.call("ml.Summarizer.metrics", *metrics)["summary"])
