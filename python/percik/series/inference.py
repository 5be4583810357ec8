"""The types that Spark finds for the columns of a pandas DataFrame."""

from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import Any, Final

import numpy as np
import pandas as pd
from pyspark.sql import types
from pyspark.sql.types import DataType

from percik.columns.fitting import numpy_type
from percik.series.building import values_of

# The first that fits is taken, since a bool is also an int, and a datetime a date.
BY_CLASS: Final[dict[type, type[DataType]]] = {
    bool: types.BooleanType,
    int: types.LongType,
    float: types.DoubleType,
    str: types.StringType,
    bytes: types.BinaryType,
    datetime: types.TimestampType,
    date: types.DateType,
    timedelta: types.DayTimeIntervalType,
}


class NoCommonType(Exception):
    """Spark then reads the table as it reads a list of rows."""


def type_of_series(series: Any) -> DataType:
    if series.dtype.kind == "u":
        raise NoCommonType
    if isinstance(series.dtype, pd.StringDtype):
        return types.StringType()
    # pandas' own types with nulls, such as Int32, each stand for one of NumPy's.
    dtype = getattr(series.dtype, "numpy_dtype", series.dtype)
    return numpy_type(dtype) or _type_of_values(values_of(series))


def _type_of_values(values: list[Any]) -> DataType:
    present = [value for value in values if value is not None]
    classes = set(map(type, present))
    if not classes:
        return types.NullType()
    if all(issubclass(each, (list, tuple, set, np.ndarray)) for each in classes):
        return types.ArrayType(_type_of_values([item for items in present for item in items]))
    if classes == {dict}:
        return _struct_of(present)
    if classes == {Decimal}:
        return _decimal_of(present)
    found = set(map(_type_of_class, classes))
    if len(found) == 1:
        return found.pop()()
    if all(issubclass(each, types.IntegralType) for each in found):
        return types.LongType()
    if all(issubclass(each, types.NumericType) for each in found):
        return types.DoubleType()
    raise NoCommonType


def _type_of_class(value_class: type) -> type[DataType]:
    of_numpy = issubclass(value_class, np.generic) and numpy_type(np.dtype(value_class))
    if of_numpy:
        return type(of_numpy)
    for known, data_type in BY_CLASS.items():
        if issubclass(value_class, known):
            return data_type
    raise NoCommonType


def _struct_of(records: list[dict[Any, Any]]) -> DataType:
    struct = types.StructType()
    for name in dict.fromkeys(name for record in records for name in record):
        if not isinstance(name, str):
            raise NoCommonType
        struct.add(name, _type_of_values([record.get(name) for record in records]))
    return struct


def _decimal_of(numbers: list[Decimal]) -> DataType:
    scale = max(0, *(-int(number.as_tuple().exponent) for number in numbers))
    whole_digits = max(0, *(number.adjusted() + 1 for number in numbers))
    return types.DecimalType(max(1, whole_digits + scale), scale)
