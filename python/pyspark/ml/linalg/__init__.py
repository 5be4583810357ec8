"""Vectors and matrices. They need neither NumPy nor the engine."""

from pyspark.ml.linalg._matrices import DenseMatrix, Matrices, Matrix, SparseMatrix
from pyspark.ml.linalg._udts import MatrixUDT as MatrixUDT
from pyspark.ml.linalg._udts import VectorUDT as VectorUDT
from pyspark.ml.linalg._vectors import DenseVector, SparseVector, Vector, Vectors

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

Vector.__UDT__ = VectorUDT()
Matrix.__UDT__ = MatrixUDT()

# `type(vector)` and pickles give the public path.
for _name in [*__all__, "VectorUDT", "MatrixUDT"]:
    globals()[_name].__module__ = __name__
