"""The column types of vectors and matrices."""

from collections.abc import Sequence
from typing import Any, Final

from pyspark.ml.linalg._matrices import DenseMatrix, SparseMatrix
from pyspark.ml.linalg._vectors import DenseVector, SparseVector
from pyspark.sql.types import (
    ArrayType,
    BooleanType,
    ByteType,
    DoubleType,
    IntegerType,
    StructField,
    StructType,
    UserDefinedType,
)

SPARSE: Final = 0
DENSE: Final = 1


class VectorUDT(UserDefinedType):
    """The type of a column of vectors."""

    @classmethod
    def sqlType(cls) -> StructType:
        return StructType(
            [
                StructField("type", ByteType(), False),
                StructField("size", IntegerType()),
                StructField("indices", ArrayType(IntegerType(), False)),
                StructField("values", ArrayType(DoubleType(), False)),
            ]
        )

    @classmethod
    def module(cls) -> str:
        return "pyspark.ml.linalg"

    @classmethod
    def scalaUDT(cls) -> str:
        return "org.apache.spark.ml.linalg.VectorUDT"

    def serialize(self, obj: Any) -> tuple[Any, ...]:
        if isinstance(obj, SparseVector):
            return SPARSE, obj.size, obj._indices.tolist(), obj._values.tolist()
        if isinstance(obj, DenseVector):
            return DENSE, None, None, obj._values.tolist()
        raise TypeError(f"A vector is needed, not {type(obj).__name__}. Use Vectors.dense(…).")

    def deserialize(self, datum: Sequence[Any]) -> DenseVector | SparseVector:
        form, size, indices, values = datum
        return DenseVector(values) if form == DENSE else SparseVector(size, indices, values)

    def simpleString(self) -> str:
        return "vector"


class MatrixUDT(UserDefinedType):
    """The type of a column of matrices."""

    @classmethod
    def sqlType(cls) -> StructType:
        return StructType(
            [
                StructField("type", ByteType(), False),
                StructField("numRows", IntegerType(), False),
                StructField("numCols", IntegerType(), False),
                StructField("colPtrs", ArrayType(IntegerType(), False)),
                StructField("rowIndices", ArrayType(IntegerType(), False)),
                StructField("values", ArrayType(DoubleType(), False)),
                StructField("isTransposed", BooleanType(), False),
            ]
        )

    @classmethod
    def module(cls) -> str:
        return "pyspark.ml.linalg"

    @classmethod
    def scalaUDT(cls) -> str:
        return "org.apache.spark.ml.linalg.MatrixUDT"

    def serialize(self, obj: Any) -> tuple[Any, ...]:
        if not isinstance(obj, (DenseMatrix, SparseMatrix)):
            raise TypeError(f"A matrix is needed, not {type(obj).__name__}. Use Matrices.dense(…).")
        shape = (obj.numRows, obj.numCols)
        values = obj._values.tolist()
        if isinstance(obj, DenseMatrix):
            return DENSE, *shape, None, None, values, obj.isTransposed
        return SPARSE, *shape, obj._starts.tolist(), obj._indices.tolist(), values, obj.isTransposed

    def deserialize(self, datum: Sequence[Any]) -> DenseMatrix | SparseMatrix:
        form, rows, columns, starts, indices, values, is_transposed = datum
        if form == DENSE:
            return DenseMatrix(rows, columns, values, is_transposed)
        return SparseMatrix(rows, columns, starts, indices, values, is_transposed)

    def simpleString(self) -> str:
        return "matrix"
