"""What becomes of a value whose Python type is not the column's own."""

import math
from collections.abc import Callable, Sequence
from datetime import date, datetime, timedelta
from decimal import Decimal
from types import NoneType
from typing import Any, Final

from pyspark.errors import PySparkTypeError
from pyspark.sql import types
from pyspark.sql.types import DataType

# Gives None for a value that does not fit.
Fit = Callable[[Any], Any]

INTEGRAL_BITS: Final = {"byte": 8, "short": 16, "integer": 32, "long": 64}


def fitted(values: Sequence[Any], data_type: DataType, lenient: bool) -> Sequence[Any]:
    """The values, each either None or of the Python type that the column is built from."""
    own_type, fit = _rule(data_type, lenient)
    if set(map(type, values)) <= {own_type, NoneType}:
        return values
    # Spark fails on a wrong value for these, even as the result of a UDF.
    may_drop = lenient and not isinstance(data_type, (types.DatetimeType, types.AnsiIntervalType))

    def fit_one(value: Any) -> Any:
        plain = _without_numpy(value)
        if plain is None:
            return None
        result = fit(plain)
        if result is None and not may_drop:
            raise misfit(value, data_type)
        return result

    return [value if type(value) is own_type else fit_one(value) for value in values]


def misfit(value: object, data_type: DataType) -> Exception:
    return PySparkTypeError(
        f"A column of type {data_type.simpleString()} cannot hold the {type(value).__name__} "
        f"{value!r}. Convert the value, or declare another type.",
        "CANNOT_ACCEPT_OBJECT_IN_TYPE",
    )


def _without_numpy(value: Any) -> Any:
    if type(value).__module__ != "numpy":
        return value
    is_time = value.dtype.kind in "Mm"
    # Python's times stop at microseconds, and NumPy gives an int for anything finer.
    return (value.astype(f"{value.dtype.kind}8[us]") if is_time else value).tolist()


def _rule(data_type: DataType, lenient: bool) -> tuple[type, Fit]:
    if isinstance(data_type, types.BooleanType):
        return bool, _only(bool)
    if isinstance(data_type, types.IntegralType):
        return int, _whole if lenient else _any_whole
    if isinstance(data_type, types.DecimalType):
        return Decimal, _only(Decimal) if lenient else _any_decimal
    if isinstance(data_type, types.FractionalType):
        return float, _only(float) if lenient else _only(float, int, Decimal, then=float)
    if isinstance(data_type, (types.StringType, types.CharType, types.VarcharType)):
        return str, java_text
    if isinstance(data_type, types.BinaryType):
        return bytes, _bytes
    if isinstance(data_type, types.DateType):
        return date, _only(date)
    if isinstance(data_type, types.DatetimeType):
        return datetime, _only(datetime)
    if isinstance(data_type, types.DayTimeIntervalType):
        return timedelta, _only(timedelta)
    if isinstance(data_type, types.ArrayType):
        return list, _items
    if isinstance(data_type, types.MapType):
        return dict, _only(dict)
    return NoneType, _only()


def _only(*classes: type, then: Fit = lambda value: value) -> Fit:
    return lambda value: then(value) if isinstance(value, classes) else None


def _whole(value: object) -> int | None:
    return int(value) if isinstance(value, int) and not isinstance(value, bool) else None


def _any_whole(value: object) -> int | None:
    is_whole = isinstance(value, int) or isinstance(value, float) and value.is_integer()
    return int(value) if is_whole else None  # type: ignore[call-overload]


def _any_decimal(value: object) -> Decimal | None:
    return Decimal(str(value)) if type(value) in (int, float) else _only(Decimal)(value)


def _bytes(value: object) -> bytes | None:
    if isinstance(value, str):
        return value.encode(errors="replace")
    return bytes(value) if isinstance(value, (bytes, bytearray)) else None


def _items(value: Any) -> list[Any] | None:
    is_array = type(value).__module__ == "array"
    return list(value) if is_array or isinstance(value, (list, tuple)) else None


def java_text(value: object) -> str:
    """Spark makes text of any value, in Java's spelling."""
    if value is None:
        return "null"
    if isinstance(value, str):
        return str.__str__(value)
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return _java_double(value)
    if isinstance(value, (list, set, frozenset)):
        return f"[{', '.join(map(java_text, value))}]"
    if isinstance(value, dict):
        entries = [f"{java_text(key)}={java_text(item)}" for key, item in value.items()]
        return f"{{{', '.join(entries)}}}"
    return str(value)


def _java_double(value: float) -> str:
    exact = Decimal(float.__repr__(value))
    if not math.isfinite(value):
        return str(exact)
    if value == 0 or 1e-3 <= abs(value) < 1e7:
        return float.__repr__(value)
    digits = "".join(map(str, exact.as_tuple().digits)).rstrip("0")
    return f"{'-' if value < 0 else ''}{digits[0]}.{digits[1:] or '0'}E{exact.adjusted()}"


def wrapped(value: int, data_type: DataType, lenient: bool) -> int | None:
    """Spark keeps the low bits of a long that a UDF gives, and drops a number beyond a long."""
    half = 1 << (INTEGRAL_BITS[data_type.typeName()] - 1)
    if -half <= value < half:
        return value
    if not lenient:
        raise misfit(value, data_type)
    return (value + half) % (2 * half) - half if -(2**63) <= value < 2**63 else None
