"""pandas objects from the engine's columns."""

from collections.abc import Callable, Sequence
from typing import Any, Final

import numpy as np
import pandas as pd
from pyspark.sql import types
from pyspark.sql.types import DataType, StructType

from percik.columns import ColumnData
from percik.columns.reading import read_column
from percik.columns.timestamps import EXACT_LIMIT

# From version 3, pandas has a type for text, and no longer holds every time in nanoseconds.
IS_PANDAS_3: Final = int(pd.__version__.split(".")[0]) >= 3
NUMBER_DTYPES: Final[dict[type[DataType], str]] = {
    types.BooleanType: "bool",
    types.ByteType: "int8",
    types.ShortType: "int16",
    types.IntegerType: "int32",
    types.LongType: "int64",
    types.FloatType: "float32",
    types.DoubleType: "float64",
}
NESTED: Final = (types.ArrayType, types.MapType, StructType)
ALL_ROWS: Final = slice(None)


def null_mask(column: ColumnData) -> Any:
    if column["validity"] is None:
        return np.zeros(column["length"], dtype=bool)
    bitmap = np.frombuffer(column["validity"], dtype=np.uint8)
    return np.unpackbits(bitmap, count=column["length"], bitorder="little") == 0


def _objects(values: Sequence[Any]) -> Any:
    """`np.array` would look inside lists and vectors."""
    return np.fromiter(values, dtype=object, count=len(values))


def _with_nulls(numbers: Any, nulls: Any) -> Any:
    """Whole numbers have no null of their own, so they become floats, and booleans objects."""
    if not nulls.any():
        return numbers
    wider = {"b": object, "i": np.float64}.get(numbers.dtype.kind, numbers.dtype)
    widened = numbers.astype(wider)
    widened[nulls] = None
    return widened


def _cell_converter(data_type: DataType) -> Callable[[Any], Any]:
    """Within a cell, an array is NumPy's, and a struct is a dict."""
    if isinstance(data_type, StructType):
        members = [(field.name, _cell_converter(field.dataType)) for field in data_type]
        return lambda row: (
            row
            and {name: convert(value) for (name, convert), value in zip(members, row, strict=True)}
        )
    if isinstance(data_type, types.MapType):
        convert = _cell_converter(data_type.valueType)
        return lambda entries: entries and {key: convert(value) for key, value in entries.items()}
    if isinstance(data_type, types.ArrayType):
        return _array_converter(data_type.elementType)
    return lambda value: value


def _array_converter(element_type: DataType) -> Callable[[Any], Any]:
    dtype = NUMBER_DTYPES.get(type(element_type))
    convert = _cell_converter(element_type)

    def array_of(items: list[Any] | None) -> Any:
        if items is None:
            return None
        if dtype is None:
            return _objects([convert(item) for item in items])
        if None not in items:
            return np.array(items, dtype)
        nulls = np.array([item is None for item in items])
        return _with_nulls(np.array([item or 0 for item in items], dtype), nulls)

    return array_of


def _stored_numbers(column: ColumnData, nulls: Any) -> Any:
    stored = column["values"]
    numbers = np.frombuffer(stored, dtype=getattr(stored, "typecode", "B"))[: column["length"]]
    return np.where(nulls, 0, numbers) if nulls.any() else numbers


def _values_of(column: ColumnData, data_type: DataType, nulls: Any) -> Any:
    if type(data_type) in NUMBER_DTYPES:
        return _stored_numbers(column, nulls).astype(NUMBER_DTYPES[type(data_type)])
    if isinstance(data_type, types.DayTimeIntervalType):
        return _stored_numbers(column, nulls).astype(np.int64).view("timedelta64[us]")
    if isinstance(data_type, (types.TimestampType, types.TimestampNTZType)):
        micros = _stored_numbers(column, nulls)
        if np.abs(micros).max(initial=0) < EXACT_LIMIT:
            return micros.astype(np.int64).view("datetime64[us]")
        return np.array(read_column(column, data_type), dtype="datetime64[us]")
    # A null struct's members may hold anything, so they are read as null.
    validity = np.packbits(~nulls, bitorder="little").tobytes() if nulls.any() else None
    values = read_column({**column, "validity": validity}, data_type)
    if isinstance(data_type, NESTED):
        values = list(map(_cell_converter(data_type), values))
    return _objects(values)


class SeriesReader:
    """Reads a column once, and gives a Series of any run of its rows."""

    def __init__(self, column: ColumnData, data_type: DataType, outer_nulls: Any = False) -> None:
        self._nulls = null_mask(column) | outer_nulls
        self._values = _values_of(column, data_type, self._nulls)
        self._is_text = isinstance(data_type, (types.StringType, types.CharType, types.VarcharType))

    def read(self, rows: slice = ALL_ROWS, in_nanoseconds: bool = not IS_PANDAS_3) -> Any:
        values = _with_nulls(self._values[rows], self._nulls[rows])
        if in_nanoseconds and values.dtype.kind == "M":
            return pd.Series(values).dt.as_unit("ns")
        return pd.Series(values, dtype="str" if self._is_text and IS_PANDAS_3 else values.dtype)


class FrameReader:
    """As `SeriesReader`, for several columns."""

    def __init__(
        self, columns: Sequence[ColumnData], schema: StructType, outer_nulls: Any = False
    ) -> None:
        self._names = schema.fieldNames()
        self._readers = [
            SeriesReader(column, field.dataType, outer_nulls)
            for column, field in zip(columns, schema, strict=True)
        ]

    def read(self, rows: slice = ALL_ROWS, in_nanoseconds: bool = not IS_PANDAS_3) -> Any:
        # Names may repeat, so the columns are first known by their positions.
        series = {i: reader.read(rows, in_nanoseconds) for i, reader in enumerate(self._readers)}
        frame = pd.DataFrame(series, copy=False)
        frame.columns = self._names
        return frame


def reader_of(column: ColumnData, data_type: DataType) -> SeriesReader | FrameReader:
    """A function gets a struct as a DataFrame."""
    if isinstance(data_type, StructType):
        return FrameReader(column["children"], data_type, null_mask(column))
    return SeriesReader(column, data_type)
