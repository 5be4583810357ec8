"""Vectors of doubles. `_values` and `_indices` are `array.array`, and never need NumPy."""

import math
import operator
import struct
from array import array
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator
from itertools import islice, pairwise, repeat
from typing import Any, ClassVar, Final, Self

from percik.ml.arrays import Element, doubles, integers, numpy_or_list
from percik.ml.number_text import rounded
from percik.sums import add_up

HASHED_ENTRIES: Final = 128

Operation = Callable[[float, float], float]


class Vector:
    """What dense and sparse vectors share."""

    __UDT__: ClassVar[Any]
    _values: "array[float]"

    def _dense(self) -> "array[float]":
        raise NotImplementedError

    def _entries(self) -> Iterable[tuple[int, float]]:
        """The stored values with their indices."""
        raise NotImplementedError

    def _nonzeros(self) -> Iterator[tuple[int, float]]:
        return (entry for entry in self._entries() if entry[1] != 0)

    def __len__(self) -> int:
        raise NotImplementedError

    def toArray(self) -> Any:
        """All the elements: a NumPy array, or a list where NumPy cannot be had."""
        return numpy_or_list(self._dense())

    @property
    def values(self) -> Any:
        """The stored values, which for a sparse vector go with `indices`."""
        return numpy_or_list(self._values)

    def numNonzeros(self) -> int:
        return len(self._values) - self._values.count(0)

    def norm(self, p: float | None) -> float:
        """The p-norm: 1 adds the absolute values, and 2 gives the Euclidean length."""
        sizes = list(map(abs, self._values))
        if p is None or p == 2:
            return math.sqrt(add_up(size * size for size in sizes))
        if p == 0:
            return float(self.numNonzeros())
        if math.isinf(p):
            return max(sizes, default=0.0) if p > 0 else min(sizes)
        return math.pow(add_up(size**p for size in sizes), 1 / p)

    def dot(self, other: Any) -> Any:
        """The dot product with a vector, a list or an array."""
        if getattr(other, "ndim", 1) > 1:
            _check_sizes(self, other.shape[0])
            return self.toArray() @ other
        elements = self._matching(other)
        return add_up((value * elements[index] for index, value in self._entries()), 0.0)

    def squared_distance(self, other: Any) -> float:
        gaps = map(operator.sub, self._dense(), self._matching(other))
        return add_up((gap * gap for gap in gaps), 0.0)

    def _matching(self, other: Any) -> "array[float]":
        elements = _elements_of(other)
        _check_sizes(self, len(elements))
        return elements

    def __iter__(self) -> Iterator[float]:
        return map(Element, self._dense())

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        import numpy

        return numpy.array(self._dense(), dtype=dtype)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Vector) or len(self) != len(other):
            return False
        return list(self._nonzeros()) == list(other._nonzeros())

    def __hash__(self) -> int:
        code = 31 + len(self)
        for index, value in islice(self._nonzeros(), HASHED_ENTRIES):
            bits: int = struct.unpack("Q", struct.pack("d", value))[0]
            code = 31 * (31 * code + index) + (bits ^ (bits >> 32))
        return code


def _elements_of(values: Any) -> "array[float]":
    return values._dense() if isinstance(values, Vector) else doubles(values)


def _check_sizes(vector: Vector, size: int) -> None:
    if len(vector) != size:
        raise AssertionError("dimension mismatch")


def _divide(left: float, right: float) -> float:
    return left / right if right else left * math.copysign(math.inf, right)


def _remainder(left: float, right: float) -> float:
    return left % right if right else math.nan


def _elementwise(operation: Operation, reflected: bool = False) -> Callable[..., "DenseVector"]:
    def method(self: "DenseVector", other: Any) -> "DenseVector":
        others = _elements_of(other if hasattr(other, "__len__") else [other])
        if len(others) not in (1, len(self)):
            raise ValueError(f"The vectors differ in size: {len(self)} and {len(others)}.")
        right = repeat(others[0]) if len(others) == 1 else others
        operands = (right, self._values) if reflected else (self._values, right)
        return type(self)(array("d", map(operation, *operands)))

    return method


class DenseVector(Vector):
    """A vector that stores every element. Arithmetic works element by element."""

    def __init__(self, ar: bytes | Iterable[float]) -> None:
        self._values = _elements_of(ar)

    def _dense(self) -> "array[float]":
        return self._values

    def _entries(self) -> Iterable[tuple[int, float]]:
        return enumerate(self._values)

    def __len__(self) -> int:
        return len(self._values)

    @property
    def size(self) -> int:
        return len(self._values)

    @property
    def shape(self) -> tuple[int]:
        return (len(self._values),)

    @property
    def ndim(self) -> int:
        return 1

    def tolist(self) -> list[float]:
        return self._values.tolist()

    def __getitem__(self, item: Any) -> Any:
        if hasattr(item, "__len__") or isinstance(item, slice):
            return self.toArray()[item]
        if not -len(self) <= item < len(self):
            raise IndexError(f"A vector of size {len(self)} has no index {item}.")
        return Element(self._values[item])

    def __getattr__(self, item: str) -> Any:
        """The members of a NumPy array, such as `argmax` and `sum`."""
        # pandas prints a sequence in square brackets only if it has __setitem__.
        if not item.startswith("_") or item == "__setitem__":
            elements = self.toArray()
            if item == "array":
                return elements
            if not isinstance(elements, list) and hasattr(elements, item):
                return getattr(elements, item)
        raise AttributeError(
            f"'DenseVector' object has no attribute '{item}'. "
            "The members of a NumPy array, such as argmax, need NumPy: import it first."
        )

    def __neg__(self) -> Self:
        return type(self)(array("d", map(operator.neg, self._values)))

    __add__ = _elementwise(operator.add)
    __sub__ = _elementwise(operator.sub)
    __mul__ = _elementwise(operator.mul)
    __truediv__ = _elementwise(_divide)
    __mod__ = _elementwise(_remainder)
    __radd__ = __add__
    __rsub__ = _elementwise(operator.sub, reflected=True)
    __rmul__ = __mul__
    __rtruediv__ = _elementwise(_divide, reflected=True)
    __rmod__ = _elementwise(_remainder, reflected=True)

    def __reduce__(self) -> tuple[type[Self], tuple[bytes]]:
        return type(self), (self._values.tobytes(),)

    def __str__(self) -> str:
        return f"[{','.join(map(str, self._values))}]"

    def __repr__(self) -> str:
        return f"DenseVector([{', '.join(map(rounded, self._values))}])"


class SparseVector(Vector):
    """A vector that stores some elements, and takes the others for zero.

    After the size come a dict, or pairs of index and value, or the indices and then the values.
    """

    def __init__(self, size: int, *args: Any) -> None:
        if len(args) == 1:
            pairs = sorted(args[0].items() if isinstance(args[0], dict) else args[0])
            args = ([pair[0] for pair in pairs], [pair[1] for pair in pairs])
        if len(args) != 2:
            raise AssertionError("A sparse vector takes a size, and then pairs or two lists.")
        self.size = int(size)
        self._indices = integers(args[0])
        self._values = doubles(args[1])
        self._check()

    @classmethod
    def _unchecked(cls, size: int, indices: "array[int]", values: "array[float]") -> Self:
        """For the engine's own vectors, which are known to be sound."""
        vector = cls.__new__(cls)
        vector.size = size
        vector._indices = indices
        vector._values = values
        return vector

    def _check(self) -> None:
        indices = self._indices
        if len(indices) != len(self._values):
            raise AssertionError(
                f"There are {len(indices)} indices for {len(self._values)} values."
            )
        for earlier, later in pairwise(indices):
            if earlier >= later:
                raise TypeError(f"The indices must rise, but {later} comes after {earlier}.")
        for index in [*indices[:1], *indices[-1:]]:
            if not 0 <= index < self.size:
                raise AssertionError(f"A vector of size {self.size} has no index {index}.")

    @property
    def indices(self) -> Any:
        return numpy_or_list(self._indices)

    def _dense(self) -> "array[float]":
        elements = array("d", [0.0]) * self.size
        for index, value in self._entries():
            elements[index] = value
        return elements

    def _entries(self) -> Iterable[tuple[int, float]]:
        return zip(self._indices, self._values, strict=True)

    def __len__(self) -> int:
        return self.size

    def dot(self, other: Any) -> Any:
        """The dot product with a vector, a list or an array."""
        if not isinstance(other, SparseVector):
            return super().dot(other)
        _check_sizes(self, len(other))
        theirs = dict(other._entries())
        return add_up((value * theirs.get(index, 0.0) for index, value in self._entries()), 0.0)

    def squared_distance(self, other: Any) -> float:
        if not isinstance(other, SparseVector):
            return super().squared_distance(other)
        _check_sizes(self, len(other))
        gaps = dict(self._entries())
        for index, value in other._entries():
            gaps[index] = gaps.get(index, 0.0) - value
        return add_up((gap * gap for _, gap in sorted(gaps.items())), 0.0)

    def __getitem__(self, index: int) -> float:
        if not hasattr(index, "__index__"):
            raise TypeError(f"A sparse vector's index must be an int, not {type(index).__name__}.")
        if not -self.size <= index < self.size:
            raise IndexError(f"A vector of size {self.size} has no index {index}.")
        index %= self.size
        place = bisect_left(self._indices, index)
        is_stored = place < len(self._indices) and self._indices[place] == index
        return Element(self._values[place] if is_stored else 0.0)

    def __reduce__(self) -> tuple[type[Self], tuple[int, bytes, bytes]]:
        return type(self), (self.size, self._indices.tobytes(), self._values.tobytes())

    def __str__(self) -> str:
        indices = ",".join(map(str, self._indices))
        return f"({self.size},[{indices}],[{','.join(map(str, self._values))}])"

    def __repr__(self) -> str:
        entries = ", ".join(f"{index}: {rounded(value)}" for index, value in self._entries())
        return f"SparseVector({self.size}, {{{entries}}})"


class Vectors:
    """Makes vectors."""

    _dense_class: ClassVar[type[DenseVector]] = DenseVector
    _sparse_class: ClassVar[type[SparseVector]] = SparseVector

    @classmethod
    def dense(cls, *elements: Any) -> DenseVector:
        """Takes the numbers one by one, or in one list."""
        is_list = len(elements) == 1 and hasattr(elements[0], "__iter__")
        return cls._dense_class(elements[0] if is_list else elements)

    @classmethod
    def sparse(cls, size: int, *args: Any) -> SparseVector:
        """Takes a dict, or pairs of index and value, or the indices and then the values."""
        return cls._sparse_class(size, *args)

    @classmethod
    def zeros(cls, size: int) -> DenseVector:
        return cls._dense_class([0.0] * size)

    @staticmethod
    def norm(vector: Any, p: float) -> float:
        return _as_vector(vector).norm(p)

    @staticmethod
    def squared_distance(v1: Any, v2: Any) -> float:
        return _as_vector(v1).squared_distance(v2)


def _as_vector(values: Any) -> Vector:
    return values if isinstance(values, Vector) else DenseVector(values)
