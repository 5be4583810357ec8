"""What becomes of a value whose Python type is not the column's own."""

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

NUMPY_TYPES: Final[dict[str, DataType]] = {
    "bool": types.BooleanType(),
    "int8": types.ByteType(),
    "int16": types.ShortType(),
    "int32": types.IntegerType(),
    "int64": types.LongType(),
    "float32": types.FloatType(),
    "float64": types.DoubleType(),
    "datetime64": types.TimestampType(),
    "timedelta64": types.DayTimeIntervalType(),
}


def numpy_type(dtype: Any) -> DataType | None:
    return NUMPY_TYPES.get(dtype.name.partition("[")[0])


def fitted(values: Sequence[Any], data_type: DataType) -> Sequence[Any]:
    """The values, each either None or of the Python type that the column is built from."""
    own_type, fit = _rule(data_type)
    if set(map(type, values)) <= {own_type, NoneType}:
        return values

    def fit_one(value: Any) -> Any:
        plain = _without_numpy(value)
        if plain is None:
            return None
        result = fit(plain)
        if result is None:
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


def _rule(data_type: DataType) -> tuple[type, Fit]:
    numbers = (int, float, Decimal)
    if isinstance(data_type, types.BooleanType):
        return bool, _only(bool)
    if isinstance(data_type, types.IntegralType):
        return int, _converted(_exact_whole, *numbers)
    if isinstance(data_type, types.DecimalType):
        return Decimal, _converted(_decimal, *numbers)
    if isinstance(data_type, types.FractionalType):
        return float, _converted(float, *numbers)
    if isinstance(data_type, (types.StringType, types.CharType, types.VarcharType)):
        return str, _text
    if isinstance(data_type, types.BinaryType):
        return bytes, _bytes
    if isinstance(data_type, types.DateType):
        return date, _only(date)
    if isinstance(data_type, types.DatetimeType):
        return datetime, _moment
    if isinstance(data_type, types.DayTimeIntervalType):
        return timedelta, _only(timedelta)
    if isinstance(data_type, types.ArrayType):
        return list, _items
    if isinstance(data_type, types.MapType):
        return dict, _only(dict)
    return NoneType, _only()


def _only(*classes: type) -> Fit:
    return lambda value: value if isinstance(value, classes) else None


def _converted(convert: Fit, *classes: type) -> Fit:
    def fit(value: object) -> Any:
        try:
            return convert(value) if isinstance(value, classes) else None
        except (ValueError, ArithmeticError):
            return None

    return fit


def _exact_whole(value: float) -> int | None:
    return int(value) if int(value) == value else None


def _decimal(value: object) -> Decimal:
    return Decimal(str(value))


def _moment(value: object) -> datetime | None:
    # The missing time of pandas is a datetime too, whose year is NaN.
    return value if isinstance(value, datetime) and isinstance(value.year, int) else None


def _bytes(value: object) -> bytes | None:
    if isinstance(value, str):
        return value.encode(errors="replace")
    return bytes(value) if isinstance(value, (bytes, bytearray)) else None


def _items(value: Any) -> list[Any] | None:
    is_array = type(value).__module__ == "array"
    return list(value) if is_array or isinstance(value, (list, tuple)) else None


def _text(value: object) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)
