"""Matrices of doubles, stored column by column, or row by row if `isTransposed`."""

import sys
from array import array
from collections.abc import Iterable, Iterator
from itertools import islice, pairwise
from typing import Any, ClassVar, Self

from percik.ml.arrays import Element, doubles, integers, numpy_or_list, numpy_or_lists
from percik.ml.number_text import SHORT_LIST, abridged, grid_text, rounded


class Matrix:
    """What dense and sparse matrices share."""

    __UDT__: ClassVar[Any]
    _values: "array[float]"

    def __init__(self, numRows: int, numCols: int, isTransposed: bool = False) -> None:
        self.numRows = numRows
        self.numCols = numCols
        self.isTransposed = isTransposed

    def _rows(self) -> "list[array[float]]":
        raise NotImplementedError

    def _check_place(self, row: int, column: int) -> None:
        if not (0 <= row < self.numRows and 0 <= column < self.numCols):
            shape = f"{self.numRows} by {self.numCols}"
            raise IndexError(f"A matrix of {shape} has no element ({row}, {column}).")

    @property
    def values(self) -> Any:
        return numpy_or_list(self._values)

    def toArray(self) -> Any:
        """The rows: a NumPy array, or lists where NumPy cannot be had."""
        return numpy_or_lists(self._rows())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Matrix) and self._rows() == other._rows()


class DenseMatrix(Matrix):
    """A matrix that stores every element."""

    def __init__(
        self,
        numRows: int,
        numCols: int,
        values: bytes | Iterable[float],
        isTransposed: bool = False,
    ) -> None:
        super().__init__(numRows, numCols, isTransposed)
        self._values = doubles(values)
        if len(self._values) != numRows * numCols:
            raise AssertionError(
                f"A matrix of {numRows} by {numCols} cannot be made of {len(self._values)} values."
            )

    def _rows(self) -> "list[array[float]]":
        if self.isTransposed:
            width = self.numCols
            return [self._values[row * width : (row + 1) * width] for row in range(self.numRows)]
        return [self._values[row :: self.numRows] for row in range(self.numRows)]

    def toSparse(self) -> "SparseMatrix":
        starts = [0]
        rows: list[int] = []
        values: list[float] = []
        for column in zip(*self._rows(), strict=True):
            rows += [row for row, value in enumerate(column) if value]
            values += filter(None, column)
            starts.append(len(values))
        return SparseMatrix(self.numRows, self.numCols, starts, rows, values)

    def __getitem__(self, indices: tuple[int, int]) -> float:
        row, column = indices
        self._check_place(row, column)
        place = row * self.numCols + column if self.isTransposed else column * self.numRows + row
        return Element(self._values[place])

    def __reduce__(self) -> tuple[type[Self], tuple[object, ...]]:
        return type(self), (self.numRows, self.numCols, self._values.tobytes(), self.isTransposed)

    def __str__(self) -> str:
        # A program that has loaded NumPy may have changed its print options.
        grid = repr(self.toArray()) if "numpy" in sys.modules else grid_text(self._rows())
        indent = " " * (len("DenseMatrix") - len("array"))
        # PySpark ends the first line even if it is the only one.
        first, _, rest = grid.removeprefix("array").replace("\n", "\n" + indent).partition("\n")
        return f"DenseMatrix{first}\n{rest}"

    def __repr__(self) -> str:
        values = abridged(self._values, rounded)
        return f"DenseMatrix({self.numRows}, {self.numCols}, [{values}], {self.isTransposed})"


class SparseMatrix(Matrix):
    """A matrix in compressed sparse column form."""

    def __init__(
        self,
        numRows: int,
        numCols: int,
        colPtrs: bytes | Iterable[int],
        rowIndices: bytes | Iterable[int],
        values: bytes | Iterable[float],
        isTransposed: bool = False,
    ) -> None:
        super().__init__(numRows, numCols, isTransposed)
        self._starts = integers(colPtrs)
        self._indices = integers(rowIndices)
        self._values = doubles(values)
        expected = (numRows if isTransposed else numCols) + 1
        if len(self._starts) != expected:
            raise ValueError(f"colPtrs must have {expected} items, but has {len(self._starts)}.")
        if len(self._indices) != len(self._values):
            raise ValueError("rowIndices and values must have the same length.")

    @property
    def colPtrs(self) -> Any:
        return numpy_or_list(self._starts)

    @property
    def rowIndices(self) -> Any:
        return numpy_or_list(self._indices)

    def _entries(self) -> Iterator[tuple[int, int, float]]:
        """The row, column and value of each stored element."""
        for outer, (start, end) in enumerate(pairwise(self._starts)):
            for inner, value in zip(self._indices[start:end], self._values[start:end], strict=True):
                yield (outer, inner, value) if self.isTransposed else (inner, outer, value)

    def _rows(self) -> "list[array[float]]":
        rows = [array("d", [0.0]) * self.numCols for _ in range(self.numRows)]
        for row, column, value in self._entries():
            rows[row][column] = value
        return rows

    def toDense(self) -> DenseMatrix:
        values = [value for column in zip(*self._rows(), strict=True) for value in column]
        return DenseMatrix(self.numRows, self.numCols, values)

    def __getitem__(self, indices: tuple[int, int]) -> float:
        self._check_place(*indices)
        outer, inner = indices if self.isTransposed else reversed(indices)
        places = range(self._starts[outer], self._starts[outer + 1])
        found = (self._values[place] for place in places if self._indices[place] == inner)
        return Element(next(found, 0.0))

    def __reduce__(self) -> tuple[type[Self], tuple[object, ...]]:
        arrays = (self._starts.tobytes(), self._indices.tobytes(), self._values.tobytes())
        return type(self), (self.numRows, self.numCols, *arrays, self.isTransposed)

    def __str__(self) -> str:
        shown = islice(self._entries(), SHORT_LIST)
        lines = [f"({row},{column}) {rounded(value)}" for row, column, value in shown]
        if len(self._values) > SHORT_LIST:
            lines += ["..", ".."]
        form = "CSR" if self.isTransposed else "CSC"
        return f"{self.numRows} X {self.numCols} {form}Matrix\n" + "\n".join(lines)

    def __repr__(self) -> str:
        return (
            f"SparseMatrix({self.numRows}, {self.numCols}, [{abridged(self._starts, str)}], "
            f"[{abridged(self._indices, str)}], [{abridged(self._values, rounded)}], "
            f"{self.isTransposed})"
        )


class Matrices:
    """Makes matrices."""

    _dense_class: ClassVar[type[DenseMatrix]] = DenseMatrix
    _sparse_class: ClassVar[type[SparseMatrix]] = SparseMatrix

    @classmethod
    def dense(cls, numRows: int, numCols: int, values: bytes | Iterable[float]) -> DenseMatrix:
        """The values go down the first column, then down the second, and so on."""
        return cls._dense_class(numRows, numCols, values)

    @classmethod
    def sparse(
        cls,
        numRows: int,
        numCols: int,
        colPtrs: bytes | Iterable[int],
        rowIndices: bytes | Iterable[int],
        values: bytes | Iterable[float],
    ) -> SparseMatrix:
        return cls._sparse_class(numRows, numCols, colPtrs, rowIndices, values)
