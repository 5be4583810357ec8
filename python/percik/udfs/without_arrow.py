"""What Spark keeps of a value that travels without Arrow, as for `spark.udf.register`."""

import math
from array import array
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import Any, Final

from pyspark.sql import types

from percik.columns.fitting import INTEGRAL_BITS

OWN_CLASSES: Final[dict[type[types.DataType], tuple[type, ...]]] = {
    types.BooleanType: (bool,),
    types.FloatType: (float,),
    types.DoubleType: (float,),
    types.DecimalType: (Decimal,),
    types.BinaryType: (bytes, bytearray, str),
    types.DateType: (date,),
    types.TimestampType: (datetime,),
    types.TimestampNTZType: (datetime,),
    types.DayTimeIntervalType: (timedelta,),
    types.ArrayType: (list, tuple, array),
    types.MapType: (dict,),
    types.NullType: (),
}


def kept(value: Any, data_type: types.DataType) -> Any:
    """None in place of each part that is of another type. Only text takes anything."""
    if type(value) is str and type(data_type) is types.StringType:
        return value
    is_of_own_class = isinstance(value, OWN_CLASSES.get(type(data_type), object))
    if value is None or not is_of_own_class:
        return None
    if isinstance(data_type, types.StringType):
        return _java_text(value)
    if isinstance(data_type, types.IntegralType):
        return _low_bits(value, INTEGRAL_BITS[data_type.typeName()])
    if isinstance(data_type, types.ArrayType):
        return [kept(item, data_type.elementType) for item in value]
    if isinstance(data_type, types.MapType):
        return {
            kept(key, data_type.keyType): kept(item, data_type.valueType)
            for key, item in value.items()
        }
    if isinstance(data_type, types.StructType):
        members = zip(data_type._values_of(value), data_type, strict=True)
        return tuple(kept(member, field.dataType) for member, field in members)
    return value


def _low_bits(value: object, bits: int) -> int | None:
    if not isinstance(value, int) or isinstance(value, bool) or not -(2**63) <= value < 2**63:
        return None
    half = 1 << (bits - 1)
    return (value + half) % (2 * half) - half


def _java_text(value: object) -> str:
    if value is None:
        return "null"
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return _java_double(value)
    if isinstance(value, (list, set, frozenset)):
        return f"[{', '.join(map(_java_text, value))}]"
    if isinstance(value, dict):
        entries = [f"{_java_text(key)}={_java_text(item)}" for key, item in value.items()]
        return f"{{{', '.join(entries)}}}"
    return str(value)


def _java_double(value: float) -> str:
    exact = Decimal(str(value))
    if not math.isfinite(value):
        return str(exact)
    if value == 0 or 1e-3 <= abs(value) < 1e7:
        return str(value)
    digits = "".join(map(str, exact.as_tuple().digits)).rstrip("0")
    return f"{'-' if value < 0 else ''}{digits[0]}.{digits[1:] or '0'}E{exact.adjusted()}"
