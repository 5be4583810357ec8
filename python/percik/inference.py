"""PySpark's rules for the schema of Python values."""

from array import array
from collections.abc import Iterable, Sequence
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import reduce
from types import NoneType
from typing import Any, Final

from pyspark.errors import PySparkTypeError, PySparkValueError
from pyspark.sql import types
from pyspark.sql.types import ArrayType, DataType, MapType, NullType, StructField, StructType

from percik.columns.fitting import numpy_type
from percik.lacking import lacking
from percik.verifying import verifier

__all__ = ["has_null_type", "infer_schema", "partial_schema", "verifier"]

PLAIN_TYPES: Final[dict[type, DataType]] = {
    NoneType: NullType(),
    bool: types.BooleanType(),
    int: types.LongType(),
    float: types.DoubleType(),
    str: types.StringType(),
    bytes: types.BinaryType(),
    bytearray: types.BinaryType(),
    Decimal: types.DecimalType(38, 18),
    # A datetime is also a date, so it comes first.
    datetime: types.TimestampType(),
    date: types.DateType(),
    timedelta: types.DayTimeIntervalType(),
}
PLAIN_CLASSES: Final = frozenset(PLAIN_TYPES)

ARRAY_ELEMENTS: Final[dict[str, DataType]] = {
    "b": types.ByteType(),
    "B": types.ShortType(),
    "h": types.ShortType(),
    "H": types.IntegerType(),
    "i": types.IntegerType(),
    "I": types.LongType(),
    "l": types.LongType(),
    "q": types.LongType(),
    "f": types.FloatType(),
    "d": types.DoubleType(),
}


def infer_schema(rows: Sequence[Any], names: Sequence[str] | None = None) -> StructType:
    """One schema for all rows. `names` replace the first of the rows' own."""
    if not rows:
        raise PySparkValueError(
            "There are no rows to infer the types from. Give a schema, such as "
            '"id int, name string".',
            "CANNOT_INFER_EMPTY_SCHEMA",
        )
    schema = partial_schema(rows, names)
    unknown = [field.name for field in schema if has_null_type(field.dataType)]
    if unknown:
        raise PySparkValueError(
            f"The type of `{unknown[0]}` cannot be inferred, since its values are None or empty. "
            'Give a schema, such as "id int, name string".',
            "CANNOT_DETERMINE_TYPE",
        )
    return schema


def partial_schema(rows: Sequence[Any], names: Sequence[str] | None = None) -> StructType:
    """The same, for one row or more, but with NullType where the rows do not tell."""
    schemas = [_row_schema(row, names) for row in _representatives(rows)]
    fields = reduce(_merged_structs, schemas).fields
    if len(names or ()) > len(fields):
        raise PySparkValueError(
            f"There are {len(names or ())} names, but the rows have {len(fields)} values.",
            "AXIS_LENGTH_MISMATCH",
        )
    renamed = [
        StructField(name, field.dataType) for name, field in zip(names or (), fields, strict=False)
    ]
    return StructType(renamed + fields[len(renamed) :])


def has_null_type(data_type: DataType) -> bool:
    if isinstance(data_type, StructType):
        return any(has_null_type(field.dataType) for field in data_type)
    if isinstance(data_type, ArrayType):
        return has_null_type(data_type.elementType)
    if isinstance(data_type, MapType):
        return has_null_type(data_type.keyType) or has_null_type(data_type.valueType)
    return isinstance(data_type, NullType)


def _representatives(rows: Sequence[Any]) -> Iterable[Any]:
    """The first row of each shape, since making a schema for every row is slow."""
    first_rows: dict[object, Any] = {}
    for row in rows:
        first_rows.setdefault(_record_shape(row), row)
    return first_rows.values()


def _shape(value: Any) -> object:
    """Values of one shape have the same type."""
    kind = type(value)
    if kind in PLAIN_TYPES or hasattr(kind, "__UDT__"):
        return kind
    if kind is list:
        return kind, *dict.fromkeys(_shapes(value))
    if kind is dict:
        return kind, _shape(list(value)), _shape(list(value.values()))
    if isinstance(value, tuple):
        return _record_shape(value)
    is_numpy_scalar = kind.__module__ == "numpy" and getattr(value, "ndim", None) == 0
    return kind if is_numpy_scalar else id(value)


def _shapes(values: Iterable[Any]) -> tuple[object, ...]:
    kinds = tuple(map(type, values))
    return kinds if PLAIN_CLASSES.issuperset(kinds) else tuple(map(_shape, values))


def _record_shape(record: Any) -> object:
    if isinstance(record, types.Row):
        return tuple(vars(record).get("__fields__", ())), _shapes(record)
    if isinstance(record, (tuple, list)):
        return type(record), _shapes(record)
    members = record if isinstance(record, dict) else getattr(record, "__dict__", {})
    return type(record), tuple(members), _shapes(members.values())


def _named_values(row: Any, names: Sequence[str] | None) -> Iterable[tuple[str, Any]]:
    if isinstance(row, dict):
        return sorted(row.items())
    if isinstance(row, (tuple, list)):
        own_names = getattr(row, "__fields__", None) or getattr(row, "_fields", None)
        given = list(own_names or names or ())
        numbered = [f"_{position + 1}" for position in range(len(given), len(row))]
        return zip(given + numbered, row, strict=False)
    if hasattr(row, "__dict__"):
        return sorted(vars(row).items())
    raise PySparkTypeError(
        f"A row cannot be of type {type(row).__name__}. Give tuples, Rows or dicts, such as "
        '[(1,), (2,)], or else the type of the one column, such as "int".',
        "CANNOT_INFER_SCHEMA_FOR_TYPE",
    )


def _row_schema(row: Any, names: Sequence[str] | None = None) -> StructType:
    schema = StructType()
    for name, value in _named_values(row, names):
        try:
            schema.add(name, _type_of(value))
        except PySparkTypeError as error:
            raise PySparkTypeError(
                f"The type of `{name}` cannot be inferred. {error._message}",
                "CANNOT_INFER_TYPE_FOR_FIELD",
            ) from None
    return schema


def _type_of(value: Any) -> DataType:
    known = PLAIN_TYPES.get(type(value)) or getattr(type(value), "__UDT__", None)
    if known:
        return known
    if type(value).__module__ == "numpy":
        return _numpy_type(value)
    if isinstance(value, dict):
        return MapType(_common_type(value), _common_type(value.values()))
    if isinstance(value, list):
        return ArrayType(_common_type(value))
    if isinstance(value, array) and value.typecode in ARRAY_ELEMENTS:
        return ArrayType(ARRAY_ELEMENTS[value.typecode], False)
    for python_type, data_type in PLAIN_TYPES.items():
        if isinstance(value, python_type):
            return data_type
    if isinstance(value, time):
        raise lacking("the type TIME", "Use a datetime, or a timedelta since midnight.")
    if isinstance(value, tuple) or hasattr(value, "__dict__"):
        return _row_schema(value)
    raise PySparkTypeError(f"Spark has no type for a {type(value).__name__}.")


def _numpy_type(value: Any) -> DataType:
    if value.ndim > 0:
        return ArrayType(_common_type(value))
    return numpy_type(value.dtype) or _type_of(value.item())


def _common_type(values: Iterable[Any]) -> DataType:
    classes = dict.fromkeys(map(type, values))
    is_plain = PLAIN_CLASSES.issuperset(classes)
    found = map(PLAIN_TYPES.__getitem__, classes) if is_plain else map(_type_of, values)
    unknown: DataType = NullType()
    return reduce(_merged, found, unknown)


def _merged(first: DataType, second: DataType, place: str = "") -> DataType:
    if first is second or isinstance(second, NullType):
        return first
    if isinstance(first, NullType):
        return second
    if isinstance(first, StructType) and isinstance(second, StructType):
        return _merged_structs(first, second)
    if isinstance(first, ArrayType) and isinstance(second, ArrayType):
        return ArrayType(_merged(first.elementType, second.elementType, place))
    if isinstance(first, MapType) and isinstance(second, MapType):
        key = _merged(first.keyType, second.keyType, place)
        return MapType(key, _merged(first.valueType, second.valueType, place))
    if type(first) is type(second):
        return first
    both = (first, second)
    is_atomic = all(isinstance(each, types.AtomicType) for each in both)
    if is_atomic and types.StringType() in both:
        return types.StringType()
    raise PySparkTypeError(
        f"Values{place} are of both {type(first).__name__} and {type(second).__name__}. "
        "Give them one type: for example, write 1.0 and not 1 among floats.",
        "CANNOT_MERGE_TYPE",
    )


def _merged_structs(first: StructType, second: StructType) -> StructType:
    """Fields are matched by name, or by position if both have the same names, which may repeat."""
    if first.names == second.names:
        others = [field.dataType for field in second]
    else:
        by_name = {field.name: field.dataType for field in second}
        others = [by_name.get(name, NullType()) for name in first.names]
    shared = [
        StructField(field.name, _merged(field.dataType, other, f" of `{field.name}`"))
        for field, other in zip(first, others, strict=True)
    ]
    return StructType(shared + [field for field in second if field.name not in first.names])
