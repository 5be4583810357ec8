"""Vectors and matrices print and compute as PySpark's do."""

import pickle

from pyspark.ml.linalg import DenseMatrix, Matrices, SparseVector, Vectors

dense = Vectors.dense(0, 2.123456, -3, 1e-7)
sparse = Vectors.sparse(4, {3: 1e-7, 1: 2.123456, 2: -3})
print(dense, repr(dense), sparse, repr(sparse), sep="\n")
print(dense == sparse, len({dense, sparse}), dense == list(dense), len(sparse), sparse.size)
print(dense + 1, 1 - dense, dense * dense, dense / 2, -dense, dense % 2, dense + [1, 2, 3, 4])
print(dense[-2], sparse[0], sparse[-2], sparse.numNonzeros(), sparse.toArray().tolist())
print(dense.dot([1, 0, 1, 0]), sparse.dot(SparseVector(4, [2], [2])), Vectors.norm(dense, 1))
print(Vectors.squared_distance(Vectors.zeros(2), Vectors.sparse(2, [(1, 3)])))

matrices = [
    Matrices.dense(2, 2, [1, 2.5, -3, 4]),
    DenseMatrix(2, 2, [1.123456, 2, 3000, float("nan")], True),
    DenseMatrix(1, 12, [i / 7 for i in range(12)]),
    DenseMatrix(40, 40, range(1600)),
    Matrices.dense(5, 4, range(20)).toSparse(),
]
for matrix in matrices:
    print(matrix, repr(matrix), matrix[0, 1], sep="\n")
print([pickle.loads(pickle.dumps(it)) == it for it in (dense, sparse, matrices[0], matrices[-1])])

mistakes = (lambda: dense[4], lambda: dense.dot([1]), lambda: SparseVector(2, [1, 0], [1, 1]))
for mistake in mistakes:
    try:
        mistake()
    except (AssertionError, IndexError, TypeError) as error:
        print(type(error).__name__)
