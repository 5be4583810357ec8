"""Spark keeps some of a model's vectors and matrices sparse, which shows when they are printed."""

from collections.abc import Callable
from typing import Any, Final

from pyspark.ml.linalg import DenseMatrix, Matrix, SparseMatrix, SparseVector, Vector

# The bytes that Spark reckons with when it chooses a form.
ARRAY_BYTES: Final = 12
DOUBLE_BYTES: Final = 8
INDEX_BYTES: Final = 4


# A matrix from a model has a number for `isTransposed`, and prints it so.
BY_COLUMNS: Final[Any] = 0
BY_ROWS: Final[Any] = 1


def sparse(vector: Vector) -> SparseVector:
    return SparseVector(len(vector), vector._nonzeros())


def smallest(vector: Vector) -> Vector:
    return sparse(vector) if 1.5 * (vector.numNonzeros() + 1) < len(vector) else vector


def by_rows(matrix: DenseMatrix) -> DenseMatrix:
    values = [value for row in matrix._rows() for value in row]
    return DenseMatrix(matrix.numRows, matrix.numCols, values, BY_ROWS)


def by_columns(matrix: DenseMatrix) -> DenseMatrix:
    return DenseMatrix(matrix.numRows, matrix.numCols, matrix._values, BY_COLUMNS)


def _is_smaller_sparse(values: Any, lines: int) -> bool:
    """`lines` is the number of rows or columns, whichever the sparse form goes by."""
    entries = len(values) - values.count(0)
    size = entries * (DOUBLE_BYTES + INDEX_BYTES) + (lines + 1) * INDEX_BYTES + 2 * ARRAY_BYTES
    return bool(size <= len(values) * DOUBLE_BYTES)


def _coefficient_matrix(model: Any, matrix: DenseMatrix) -> Matrix:
    rows = matrix.numRows
    columns = matrix.numCols
    dense = by_rows(matrix)
    if not _is_smaller_sparse(matrix._values, min(rows, columns)):
        return dense
    if 1 < rows >= columns:
        return matrix.toSparse()
    turned = DenseMatrix(columns, rows, dense._values).toSparse()
    return SparseMatrix(rows, columns, turned._starts, turned._indices, turned._values, BY_ROWS)


def _coefficients(model: Any, vector: Vector) -> Vector:
    if model._kind != "LogisticRegressionModel":
        return smallest(vector)
    return sparse(vector) if _is_smaller_sparse(vector._values, 1) else vector


SMALLEST: Final = (
    "interceptVector",
    "maxAbs",
    "mean",
    "median",
    "originalMax",
    "originalMin",
    "range",
    "std",
)

FINISHES: Final[dict[str, Callable[[Any, Any], Any]]] = {
    **dict.fromkeys(SMALLEST, lambda _, vector: smallest(vector)),
    "coefficientMatrix": _coefficient_matrix,
    "coefficients": _coefficients,
    "featureImportances": lambda _, vector: sparse(vector),
    "pc": lambda _, matrix: by_columns(matrix),
    "sigma": lambda _, matrix: by_rows(matrix) if matrix.numRows else by_columns(matrix),
    "theta": lambda _, matrix: by_rows(matrix),
    "topicsMatrix": lambda _, matrix: by_columns(matrix),
}
