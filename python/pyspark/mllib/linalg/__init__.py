"""The vectors and matrices of the RDD-based API. They are `pyspark.ml`'s, with a little more."""

import re
from collections.abc import Sequence
from typing import Any, Final, TypeVar

from pyspark.ml import linalg as ml

from percik.lacking import Advice, refuse_module_member

__all__ = [
    "DenseMatrix",
    "DenseVector",
    "Matrices",
    "Matrix",
    "SparseMatrix",
    "SparseVector",
    "Vector",
    "Vectors",
]

_Dense = TypeVar("_Dense", bound=ml.DenseMatrix)
_Sparse = TypeVar("_Sparse", bound=ml.SparseMatrix)

_DENSE_TEXT: Final = re.compile(r"\[([^\]]*)\]")
_SPARSE_TEXT: Final = re.compile(r"\(\s*(\d+)\s*,\s*\[([^\]]*)\]\s*,\s*\[([^\]]*)\]")


class VectorUDT(ml.VectorUDT):
    """The type of a column of these vectors."""

    @classmethod
    def module(cls) -> str:
        return __name__

    @classmethod
    def scalaUDT(cls) -> str:
        return "org.apache.spark.mllib.linalg.VectorUDT"

    def deserialize(self, datum: Sequence[Any]) -> Any:
        return _convert_to_vector(super().deserialize(datum))


class Vector(ml.Vector):
    """What dense and sparse vectors share."""

    __UDT__ = VectorUDT()

    def asML(self) -> ml.Vector:
        """The same vector, for `pyspark.ml`."""
        raise NotImplementedError


class DenseVector(Vector, ml.DenseVector):
    """A vector that stores every element."""

    @staticmethod
    def parse(s: str) -> "DenseVector":
        """Reads a text such as "[1.0,2.0]"."""
        found = _DENSE_TEXT.search(s)
        if found is None:
            raise ValueError(f"{s!r} is not a dense vector. Write one as [1.0,2.0].")
        return DenseVector(map(float, _words(found[1])))

    def asML(self) -> ml.DenseVector:
        return ml.DenseVector(self._values)


class SparseVector(Vector, ml.SparseVector):
    """A vector that stores some elements, and takes the others for zero."""

    @staticmethod
    def parse(s: str) -> "SparseVector":
        """Reads a text such as "(4,[0,3],[1.0,2.0])"."""
        found = _SPARSE_TEXT.search(s)
        if found is None:
            raise ValueError(f"{s!r} is not a sparse vector. Write one as (4,[0,3],[1.0,2.0]).")
        return SparseVector(int(found[1]), _words(found[2]), map(float, _words(found[3])))

    def asML(self) -> ml.SparseVector:
        return ml.SparseVector._unchecked(self.size, self._indices, self._values)


class Vectors(ml.Vectors):
    """Makes vectors."""

    _dense_class = DenseVector
    _sparse_class = SparseVector

    @staticmethod
    def fromML(vec: ml.Vector) -> Vector:
        """The same vector as one of `pyspark.ml`."""
        if not isinstance(vec, ml.Vector):
            raise TypeError(f"fromML needs a vector of pyspark.ml, not {type(vec).__name__}.")
        return _convert_to_vector(vec)

    @staticmethod
    def stringify(vector: Vector) -> str:
        """The text that `parse` reads."""
        return str(vector)

    @staticmethod
    def parse(s: str) -> Vector:
        """Reads a dense or a sparse vector, as `str` writes it."""
        return SparseVector.parse(s) if "(" in s else DenseVector.parse(s)


class Matrix(ml.Matrix):
    """What dense and sparse matrices share."""

    def asML(self) -> ml.Matrix:
        """The same matrix, for `pyspark.ml`."""
        raise NotImplementedError


class DenseMatrix(Matrix, ml.DenseMatrix):
    """A matrix that stores every element."""

    def __reduce__(self) -> tuple[Any, tuple[object, ...]]:
        # As in PySpark, a matrix that has travelled prints 0 for False.
        values = self._values.tobytes()
        return DenseMatrix, (self.numRows, self.numCols, values, int(self.isTransposed))

    def toSparse(self) -> "SparseMatrix":
        return _sparse_as(SparseMatrix, super().toSparse())

    def asML(self) -> ml.DenseMatrix:
        return _dense_as(ml.DenseMatrix, self)


class SparseMatrix(Matrix, ml.SparseMatrix):
    """A matrix in compressed sparse column form."""

    def toDense(self) -> DenseMatrix:
        return _dense_as(DenseMatrix, super().toDense())

    def asML(self) -> ml.SparseMatrix:
        return _sparse_as(ml.SparseMatrix, self)


class Matrices(ml.Matrices):
    """Makes matrices."""

    _dense_class = DenseMatrix
    _sparse_class = SparseMatrix

    @staticmethod
    def fromML(mat: ml.Matrix) -> Matrix:
        """The same matrix as one of `pyspark.ml`."""
        if isinstance(mat, ml.DenseMatrix):
            return _dense_as(DenseMatrix, mat)
        if isinstance(mat, ml.SparseMatrix):
            return _sparse_as(SparseMatrix, mat)
        raise TypeError(f"fromML needs a matrix of pyspark.ml, not {type(mat).__name__}.")


def _words(text: str) -> list[str]:
    return [word for word in text.split(",") if word.strip()]


def _dense_as(kind: type[_Dense], matrix: ml.DenseMatrix) -> _Dense:
    return kind(matrix.numRows, matrix.numCols, matrix._values, matrix.isTransposed)


def _sparse_as(kind: type[_Sparse], matrix: ml.SparseMatrix) -> _Sparse:
    arrays = (matrix._starts, matrix._indices, matrix._values)
    return kind(matrix.numRows, matrix.numCols, *arrays, matrix.isTransposed)


def _computed_matrix(rows: int, columns: int, values: Any) -> DenseMatrix:
    """A matrix that Spark computed prints 0 where any other prints False."""
    return DenseMatrix(rows, columns, values, 0)  # type: ignore[arg-type]


def _convert_to_vector(values: Any) -> Vector:
    if isinstance(values, Vector):
        return values
    if isinstance(values, ml.SparseVector):
        return SparseVector._unchecked(values.size, values._indices, values._values)
    if hasattr(values, "tocsc") and values.shape[1] == 1:
        column = values.tocsc()
        return SparseVector(values.shape[0], zip(column.indices, column.data, strict=True))
    if isinstance(values, (str, bytes, dict)) or not hasattr(values, "__len__"):
        raise TypeError(f"A vector or a list of numbers is needed, not {type(values).__name__}.")
    return DenseVector(values)


def __getattr__(name: str) -> object:
    advice: Advice = {
        ("QRDecomposition",): "Use RowMatrix.computeSVD.",
        ("MatrixUDT",): "A column cannot hold matrices. Keep their values in an array.",
    }
    refuse_module_member(__name__, name, advice)
