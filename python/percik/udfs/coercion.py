"""Fits a function's results to its declared type, as Spark does when they travel by Arrow."""

from collections.abc import Callable, Mapping
from datetime import date, datetime, timedelta
from decimal import ROUND_HALF_EVEN, Context, Decimal
from itertools import chain
from types import NoneType
from typing import Any, Final

from pyspark.sql import types

Coerce = Callable[[Any], Any]

EPOCH: Final = date(1970, 1, 1)
BOOLEAN_TEXTS: Final = {"true": True, "1": True, "false": False, "0": False}
#: What a conversion raises for a value that it cannot take.
REFUSALS: Final = (TypeError, ValueError, ArithmeticError, LookupError)
#: Results that are all of this class need no look at each.
READY_CLASSES: Final = {
    types.StringType: str,
    types.IntegerType: int,
    types.LongType: int,
    types.DoubleType: float,
    types.FloatType: float,
    types.BooleanType: bool,
    types.DateType: date,
    types.TimestampType: datetime,
}


class WrongResult(TypeError):
    """A value cannot be held in a column of the type that was declared."""


def _are_ready(values: list[Any], data_type: types.DataType) -> bool:
    classes = set(map(type, values)) - {NoneType}
    if isinstance(data_type, types.ArrayType) and classes == {list}:
        return _are_ready(list(chain.from_iterable(filter(None, values))), data_type.elementType)
    return classes <= {READY_CLASSES.get(type(data_type))}


def coerced(values: list[Any], data_type: types.DataType) -> list[Any]:
    if _are_ready(values, data_type):
        return values
    coerce = _coercer(data_type)
    results = []
    for value in values:
        try:
            results.append(coerce(value))
        except REFUSALS:
            raise WrongResult(
                f"The value {value!r:.100}, of type {type(value).__name__}, does not fit the "
                f"declared type {data_type.simpleString()}. Convert it, or declare another type."
            ) from None
    return results


def _coercer(data_type: types.DataType) -> Coerce:
    coerce = _coercer_of_present(data_type)
    return lambda value: None if value is None else coerce(value)


def _coercer_of_present(data_type: types.DataType) -> Coerce:
    match data_type:
        case types.IntegralType():
            return _integer
        case types.StringType():
            return _text
        case types.DoubleType() | types.FloatType():
            return float
        case types.BooleanType():
            return _boolean
        case types.DateType():
            return _date
        case types.TimestampType() | types.TimestampNTZType():
            return _only(datetime)
        case types.DayTimeIntervalType():
            return _only(timedelta)
        case types.BinaryType():
            return _only(bytes, bytearray)
        case types.NullType():
            return _only()
        case types.DecimalType():
            return _decimal_coercer(data_type)
        case types.ArrayType():
            return _array_coercer(data_type)
        case types.MapType():
            return _map_coercer(data_type)
        case types.StructType():
            return _struct_coercer(data_type)
    return lambda value: value


def _only(*classes: type) -> Coerce:
    def checked(value: object) -> object:
        if isinstance(value, classes):
            return value
        raise TypeError

    return checked


def _text(value: object) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


def _boolean(value: Any) -> bool:
    return BOOLEAN_TEXTS[value.lower()] if isinstance(value, str) else float(value) != 0


def _date(value: Any) -> date:
    if isinstance(value, datetime):
        return value.date()
    if isinstance(value, (str, bool)):
        raise TypeError
    return value if isinstance(value, date) else EPOCH + timedelta(int(value))


def _integer(value: Any) -> int:
    if isinstance(value, bool):
        raise TypeError
    return int(value)


def _decimal_coercer(data_type: types.DecimalType) -> Coerce:
    step = Decimal(1).scaleb(-data_type.scale)
    context = Context(prec=data_type.precision, rounding=ROUND_HALF_EVEN)
    checked = _only(Decimal)
    return lambda value: None if checked(value).is_nan() else value.quantize(step, context=context)


def _array_coercer(data_type: types.ArrayType) -> Coerce:
    coerce = _coercer(data_type.elementType)

    def array(value: Any) -> list[Any]:
        if isinstance(value, (str, Mapping)):
            raise TypeError
        return [coerce(item) for item in value]

    return array


def _map_coercer(data_type: types.MapType) -> Coerce:
    coerce_key = _coercer_of_present(data_type.keyType)
    coerce_value = _coercer(data_type.valueType)
    return lambda value: {coerce_key(key): coerce_value(item) for key, item in dict(value).items()}


def _struct_coercer(data_type: types.StructType) -> Coerce:
    coercers = [_coercer(field.dataType) for field in data_type.fields]

    def struct(value: Any) -> tuple[Any, ...]:
        if not isinstance(value, (tuple, list)):
            members = value if isinstance(value, Mapping) else vars(value)
            value = [members.get(name) for name in data_type.names]
        return tuple(coerce(member) for coerce, member in zip(coercers, value, strict=True))

    return struct
