"""Checks Python values against a declared schema, as `createDataFrame` does."""

from array import array
from collections.abc import Callable
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import Any, Final

from pyspark.errors import PySparkTypeError, PySparkValueError
from pyspark.sql import types
from pyspark.sql.types import DataType, StructType

from percik.columns.fitting import INTEGRAL_BITS

Verify = Callable[[Any], None]

# The first entry that fits a type decides.
ACCEPTED: Final[dict[type[DataType], tuple[type, ...]]] = {
    types.BooleanType: (bool,),
    types.IntegralType: (int,),
    types.DecimalType: (Decimal,),
    types.FractionalType: (float,),
    types.BinaryType: (bytes, bytearray),
    types.DateType: (date,),
    types.DatetimeType: (datetime,),
    types.DayTimeIntervalType: (timedelta,),
    types.ArrayType: (list, tuple, array),
    types.MapType: (dict,),
    types.StringType: (object,),
    types.CharType: (object,),
    types.VarcharType: (object,),
}


def verifier(schema: StructType) -> Verify:
    """Gives a function that raises for a row that does not fit."""
    return _verifier(schema, True, "")


def _verifier(data_type: DataType, nullable: bool, place: str) -> Verify:
    accepted = _accepted(data_type)
    verify_contents = _contents_verifier(data_type, place)

    def verify(value: Any) -> None:
        if value is None:
            if not nullable:
                raise PySparkValueError(
                    f"{place}: it is not nullable, but got None.", "FIELD_NOT_NULLABLE_WITH_NAME"
                )
        elif not isinstance(value, accepted):
            raise _unacceptable(value, data_type, place)
        elif verify_contents:
            verify_contents(value)

    return verify


def _accepted(data_type: DataType) -> tuple[type, ...]:
    if isinstance(data_type, (StructType, types.UserDefinedType)):
        return (object,)
    return next((classes for kind, classes in ACCEPTED.items() if isinstance(data_type, kind)), ())


def _unacceptable(value: object, data_type: DataType, place: str) -> Exception:
    message = (
        f"{data_type} cannot hold {value!r}, which is of type {type(value).__name__}. "
        "Convert the value, or declare another type."
    )
    if place:
        return PySparkTypeError(f"{place}: {message}", "FIELD_DATA_TYPE_UNACCEPTABLE_WITH_NAME")
    return PySparkTypeError(message, "FIELD_DATA_TYPE_UNACCEPTABLE")


def _contents_verifier(data_type: DataType, place: str) -> Verify | None:
    if isinstance(data_type, types.IntegralType):
        return _range_verifier(data_type, place)
    if isinstance(data_type, types.ArrayType):
        return _each(data_type.elementType, data_type.containsNull, f"element of {place}")
    if isinstance(data_type, types.MapType):
        return _map_verifier(data_type, place)
    if isinstance(data_type, StructType):
        return _struct_verifier(data_type, place)
    return None


def _range_verifier(data_type: DataType, place: str) -> Verify:
    limit = 1 << (INTEGRAL_BITS[data_type.typeName()] - 1)

    def verify(value: int) -> None:
        if isinstance(value, bool):
            raise _unacceptable(value, data_type, place)
        if not -limit <= value < limit:
            raise PySparkValueError(
                f"{place}: {data_type} runs from {-limit} to {limit - 1}, so it cannot hold "
                f"{value}. Declare a wider type.",
                "VALUE_OUT_OF_BOUNDS",
            )

    return verify


def _each(data_type: DataType, nullable: bool, place: str) -> Verify:
    verify_item = _verifier(data_type, nullable, place)

    def verify(items: Any) -> None:
        for item in items:
            verify_item(item)

    return verify


def _map_verifier(map_type: types.MapType, place: str) -> Verify:
    verify_keys = _each(map_type.keyType, False, f"key of {place}")
    verify_values = _each(map_type.valueType, map_type.valueContainsNull, f"value of {place}")

    def verify(entries: dict[Any, Any]) -> None:
        verify_keys(entries)
        verify_values(entries.values())

    return verify


def _struct_verifier(schema: StructType, place: str) -> Verify:
    within = f" in {place}" if place else ""
    members = [
        _verifier(field.dataType, field.nullable, f"field {field.name}{within}") for field in schema
    ]

    def verify(record: Any) -> None:
        if not isinstance(record, (tuple, list, dict)) and not hasattr(record, "__dict__"):
            raise _unacceptable(record, schema, place)
        values = schema._values_of(record)
        if len(values) != len(members):
            raise PySparkValueError(
                f"{record!r} has {len(values)} values, but {schema.simpleString()} has "
                f"{len(members)} fields.",
                "FIELD_STRUCT_LENGTH_MISMATCH",
            )
        for verify_member, value in zip(members, values, strict=True):
            verify_member(value)

    return verify
