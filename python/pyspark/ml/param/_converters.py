"""Checks of the values that parameters are given."""

from array import array
from collections.abc import Callable
from typing import Any, NoReturn, TypeVar

from pyspark.ml.linalg import DenseVector, Matrix, Vector

T = TypeVar("T")


def _refuse(value: object, wanted: str) -> NoReturn:
    raise TypeError(f"It must be {wanted}, but is {value!r}.")


def _is_number(value: Any) -> bool:
    is_numpy_number = getattr(value, "ndim", None) == 0 and value.dtype.kind in "iuf"
    return is_numpy_number or (isinstance(value, (int, float)) and not isinstance(value, bool))


def _list_of(convert: Callable[[Any], T], value: object, wanted: str) -> list[T]:
    try:
        return [convert(item) for item in TypeConverters.toList(value)]
    except TypeError:
        pass
    _refuse(value, f"a list of {wanted}")


class TypeConverters:
    """Each gives the value as its type, or raises a TypeError."""

    @staticmethod
    def identity(value: T) -> T:
        return value

    @staticmethod
    def toBoolean(value: Any) -> bool:
        return value if isinstance(value, bool) else _refuse(value, "True or False")

    @staticmethod
    def toFloat(value: Any) -> float:
        return float(value) if _is_number(value) else _refuse(value, "a number")

    @staticmethod
    def toInt(value: Any) -> int:
        is_whole = _is_number(value) and float(value).is_integer()
        return int(value) if is_whole else _refuse(value, "a whole number")

    @staticmethod
    def toString(value: Any) -> str:
        return str(value) if isinstance(value, str) else _refuse(value, "a string")

    @staticmethod
    def toList(value: Any) -> list[Any]:
        if isinstance(value, list):
            return value
        if isinstance(value, (tuple, range, array, Vector)) or hasattr(value, "__array__"):
            return list(value)
        _refuse(value, "a list")

    @staticmethod
    def toListFloat(value: Any) -> list[float]:
        return _list_of(TypeConverters.toFloat, value, "numbers")

    @staticmethod
    def toListListFloat(value: Any) -> list[list[float]]:
        return _list_of(TypeConverters.toListFloat, value, "lists of numbers")

    @staticmethod
    def toListInt(value: Any) -> list[int]:
        return _list_of(TypeConverters.toInt, value, "whole numbers")

    @staticmethod
    def toListString(value: Any) -> list[str]:
        return _list_of(TypeConverters.toString, value, "strings")

    @staticmethod
    def toVector(value: Any) -> Vector:
        if isinstance(value, Vector):
            return value
        return DenseVector(_list_of(TypeConverters.toFloat, value, "numbers, or a vector"))

    @staticmethod
    def toMatrix(value: Any) -> Matrix:
        return value if isinstance(value, Matrix) else _refuse(value, "a matrix")
