"""Reads types from Spark's JSON form."""

import json
from typing import Any, Final

from pyspark.errors import PySparkValueError
from pyspark.sql.types import _atomic as atomic
from pyspark.sql.types._base import DataType, UserDefinedType

PLAIN_TYPES: Final[list[DataType]] = [
    atomic.NullType(),
    atomic.BooleanType(),
    atomic.ByteType(),
    atomic.ShortType(),
    atomic.IntegerType(),
    atomic.LongType(),
    atomic.FloatType(),
    atomic.DoubleType(),
    atomic.StringType(),
    atomic.BinaryType(),
    atomic.DateType(),
    atomic.TimestampType(),
    atomic.TimestampNTZType(),
    atomic.CalendarIntervalType(),
    *(atomic.DayTimeIntervalType(start, end) for start in range(4) for end in range(start, 4)),
    *(atomic.YearMonthIntervalType(start, end) for start in range(2) for end in range(start, 2)),
]
BY_NAME: Final = {data_type.jsonValue(): data_type for data_type in PLAIN_TYPES}
SIZED_TYPES: Final = {
    "decimal": atomic.DecimalType,
    "char": atomic.CharType,
    "varchar": atomic.VarcharType,
}


def _parse_datatype_json_string(json_string: str) -> DataType:
    return _parse_datatype_json_value(json.loads(json_string))


def _parse_datatype_json_value(json_value: Any) -> DataType:
    from pyspark.sql.types._nested import ArrayType, MapType, StructType

    if isinstance(json_value, str):
        return _named(json_value)
    kind = json_value["type"]
    if kind == "struct":
        return StructType.fromJson(json_value)
    if kind == "array":
        return ArrayType.fromJson(json_value)
    if kind == "map":
        return MapType.fromJson(json_value)
    if kind == "udt":
        return UserDefinedType.fromJson(json_value)
    raise _unknown(kind)


def _named(name: str) -> DataType:
    if name in BY_NAME:
        return BY_NAME[name]
    word, _, sizes = name.removesuffix(")").partition("(")
    try:
        data_type: DataType = SIZED_TYPES[word](*[int(size) for size in sizes.split(",") if size])
    except (KeyError, TypeError, ValueError):
        raise _unknown(name) from None
    return data_type


def _unknown(name: object) -> Exception:
    return PySparkValueError(
        f'There is no type "{name}" here. Give an object such as IntegerType(), or the name that '
        'printSchema() shows, such as "integer".',
        "CANNOT_PARSE_DATATYPE",
    )
