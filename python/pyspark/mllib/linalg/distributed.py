"""A matrix whose rows are an RDD."""

import math
from array import array
from typing import Any, Final

from pyspark.core.rdd import RDD
from pyspark.errors import IllegalArgumentException
from pyspark.mllib.linalg import (
    DenseMatrix,
    DenseVector,
    Vector,
    _computed_matrix,
    _convert_to_vector,
)
from pyspark.mllib.stat import MultivariateStatisticalSummary, Statistics
from pyspark.sql.dataframe import DataFrame

from percik import bridge
from percik.lacking import Advice, lacks, refuse_module_member
from percik.ml.values import from_engine
from percik.mllib.frames import IN_AND_OUT, check_rdd, stage, transformed, vectors_frame
from percik.mllib.linear import require

__all__ = ["DistributedMatrix", "RowMatrix", "SingularValueDecomposition"]

_LACKING: Final[Advice] = {
    ("BlockMatrix", "CoordinateMatrix", "IndexedRow", "IndexedRowMatrix", "MatrixEntry"): (
        "Use RowMatrix, or a DataFrame with a row for each entry."
    )
}


class DistributedMatrix:
    def numRows(self) -> int:
        raise NotImplementedError

    def numCols(self) -> int:
        raise NotImplementedError


@lacks(
    {
        ("columnSimilarities",): "Divide computeGramianMatrix's entries by the columns' lengths.",
        ("tallSkinnyQR",): "Use computeSVD.",
    }
)
class RowMatrix(DistributedMatrix):
    """Takes an RDD of vectors, or a DataFrame of one column. A size of 0 is found when needed."""

    def __init__(self, rows: RDD[Any] | DataFrame, numRows: int = 0, numCols: int = 0) -> None:
        if isinstance(rows, DataFrame):
            require(len(rows.columns) == 1, "The DataFrame", "one column of vectors", rows)
            rows = rows.rdd.map(lambda row: row[0])
        check_rdd("RowMatrix", rows)
        self._rows = rows.map(_convert_to_vector)
        self._height = int(numRows)
        self._width = int(numCols)

    @property
    def rows(self) -> RDD[Vector]:
        return self._rows

    def numRows(self) -> int:
        self._height = self._height or self._rows.count()
        return self._height

    def numCols(self) -> int:
        self._width = self._width or len(self._rows.first())
        return self._width

    def computeColumnSummaryStatistics(self) -> MultivariateStatisticalSummary:
        return Statistics.colStats(self._rows)

    def computeCovariance(self) -> DenseMatrix:
        found = bridge.call("mllib.covarianceOf", self._frame())
        return _computed_matrix(found["size"], found["size"], found["values"])

    def computeGramianMatrix(self) -> DenseMatrix:
        """The transpose of the matrix, times the matrix."""
        found = bridge.call("mllib.gramianOf", self._frame(), False)
        return _computed_matrix(found["size"], found["size"], found["values"])

    def computePrincipalComponents(self, k: int) -> DenseMatrix:
        """A column for each of the `k` axes along which the rows vary most."""
        axes = stage("PCA", k=k, **IN_AND_OUT).fit(self._frame()).pc
        return _computed_matrix(axes.numRows, axes.numCols, axes._values)

    def computeSVD(
        self, k: int, computeU: bool = False, rCond: float = 1e-9
    ) -> "SingularValueDecomposition":
        """Up to `k` singular values. Those below `rCond` times the largest are left out."""
        size = self.numCols()
        require(0 < k <= size, "k", f"from 1 to {size}", k)
        pairs = bridge.call("mllib.gramianOf", self._frame(), True)["pairs"][:k]
        roots = [math.sqrt(max(pair["value"], 0)) for pair in pairs]
        values = [root for root in roots if root > 0 and root >= rCond * roots[0]]
        axes = [pair["vector"] for pair in pairs[: len(values)]]
        right = _computed_matrix(size, len(axes), [each for axis in axes for each in axis])
        scaled = [each / value for axis, value in zip(axes, values, strict=True) for each in axis]
        left = self.multiply(DenseMatrix(size, len(axes), scaled)) if computeU else None
        return SingularValueDecomposition((left, DenseVector(values), right))

    def multiply(self, matrix: DenseMatrix) -> "RowMatrix":
        """This matrix times a local one."""
        if not isinstance(matrix, DenseMatrix):
            raise ValueError("multiply needs a DenseMatrix. Make one with Matrices.dense.")  # noqa: TRY004 (PySpark's class)
        if matrix.numRows != self.numCols():
            raise IllegalArgumentException(
                f"Rows of {self.numCols()} numbers need a matrix of as many rows, "
                f"but it has {matrix.numRows}."
            )
        columns = zip(*matrix._rows(), strict=True)
        # The engine's PCAModel multiplies each row by its axes, whatever they are.
        learnt = {
            "axes": array("d", [each for column in columns for each in column]),
            "shares": array("d", [0.0]) * matrix.numCols,
            "converged": True,
        }
        model = from_engine(bridge.call("stages.makeModel", "PCAModel", learnt))._set(**IN_AND_OUT)
        return RowMatrix(transformed(model, self._rows), self._height, matrix.numCols)

    def _frame(self) -> Any:
        return vectors_frame("RowMatrix", self._rows)


class SingularValueDecomposition:
    """The matrix is about U times the diagonal s times the transpose of V."""

    def __init__(self, java_model: tuple[RowMatrix | None, DenseVector, DenseMatrix]) -> None:
        self.U, self.s, self.V = java_model


def __getattr__(name: str) -> object:
    refuse_module_member(__name__, name, _LACKING)
