"""Numbers are kept in `array.array`, and handed to users in NumPy's arrays where it can be had."""

import math
from array import array
from collections.abc import Iterable
from typing import Any

from percik import packages


class PlainList(list[Any]):
    """Given where NumPy cannot be had. Programs nearly always go on with `.tolist()`."""

    def tolist(self) -> list[Any]:
        return list(self)


class Element(float):
    """A number taken from a vector. UDFs often unwrap PySpark's with `.item()`."""

    __slots__ = ()

    def item(self) -> float:
        return float(self)

    def __reduce__(self) -> tuple[type[float], tuple[float]]:
        return float, (float(self),)


def doubles(values: Any) -> "array[float]":
    """Takes any numbers or their bytes. An array of doubles is kept, not copied."""
    if isinstance(values, array) and values.typecode == "d":
        return values
    if isinstance(values, bytes):
        return array("d", values)
    if hasattr(values, "dtype") and hasattr(values, "tobytes"):
        return array("d", values.astype("float64").tobytes())
    items = values if isinstance(values, (list, tuple)) else list(values)
    try:
        return array("d", items)
    except TypeError:
        return array("d", [math.nan if item is None else float(item) for item in items])


def integers(values: Any) -> "array[int]":
    if isinstance(values, array) and values.typecode == "i":
        return values
    return array("i", values if isinstance(values, bytes) else map(int, values))


def numpy_or_list(values: "array[Any]") -> Any:
    """NumPy's array shares the memory of `values`."""
    numpy = packages.optional("numpy")
    return PlainList(values) if numpy is None else numpy.asarray(values)


def numpy_or_lists(rows: Iterable[Iterable[float]]) -> Any:
    lists = PlainList(list(row) for row in rows)
    numpy = packages.optional("numpy")
    return lists if numpy is None else numpy.array(lists, dtype="float64")
