"""Python values as constants in an expression, with the types that Spark gives them."""

from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any, Final

from pyspark.errors import PySparkTypeError, PySparkValueError
from pyspark.sql import types
from pyspark.sql.types import DataType

from percik import bridge
from percik.bridge import Remote
from percik.columns.building import build_column
from percik.columns.fitting import numpy_type
from percik.lacking import lacking

# A datetime is also a date, so it comes first.
PLAIN_TYPES: Final[dict[type, DataType]] = {
    bool: types.BooleanType(),
    float: types.DoubleType(),
    str: types.StringType(),
    bytes: types.BinaryType(),
    bytearray: types.BinaryType(),
    datetime: types.TimestampType(),
    date: types.DateType(),
    timedelta: types.DayTimeIntervalType(),
}


def operand(value: object) -> object:
    """For the TypeScript API, where it takes a column or a constant."""
    if value is None or type(value) in (str, bool):
        return value
    if type(value) is int and -(2**63) <= value < 2**63:
        return value
    # JavaScript would take a whole float for an int.
    if type(value) is float and not value.is_integer():
        return value
    return literal(value)


def literal(value: Any) -> Remote:
    """The engine's column for a constant, or for a Column."""
    from pyspark.sql.column import Column

    if _is_enum(value):
        return literal(value.value)
    remote: Remote
    if isinstance(value, Column):
        remote = value._remote
    elif isinstance(value, (list, tuple)):
        if any(isinstance(item, Column) for item in value):
            raise PySparkValueError(
                "A constant list cannot hold a Column. Use array() for that.", "COLUMN_IN_LIST"
            )
        remote = bridge.call("functions.array", *map(literal, value))
    else:
        remote = bridge.call("columns.literal", build_column([value], _literal_type(value)))
    return remote


def _is_enum(value: object) -> bool:
    return type(type(value)).__module__ == "enum"


def _literal_type(value: Any) -> DataType:
    if value is None:
        return types.NullType()
    if type(value).__module__ == "numpy":
        return _numpy_type(value)
    for python_type, data_type in PLAIN_TYPES.items():
        if isinstance(value, python_type):
            return data_type
    if isinstance(value, int):
        return types.IntegerType() if -(2**31) <= value < 2**31 else types.LongType()
    if isinstance(value, Decimal) and value.is_finite():
        scale = max(0, -int(value.as_tuple().exponent))
        return types.DecimalType(max(value.adjusted() + 1, 0) + scale or 1, scale)
    if isinstance(value, time):
        raise lacking("the type TIME", "Use a datetime, or a timedelta since midnight.")
    advice = " Use create_map() for a map." if isinstance(value, dict) else ""
    raise PySparkTypeError(
        f"A {type(value).__name__} cannot be a constant in an expression. "
        f"Give a Column, or a plain value such as a number, a string or a date.{advice}",
        "UNSUPPORTED_LITERAL",
    )


def _numpy_type(value: Any) -> DataType:
    if value.ndim > 0:
        first = value[0] if len(value) else value.dtype.type()
        return types.ArrayType(_literal_type(first))
    return numpy_type(value.dtype) or _literal_type(value.item())
