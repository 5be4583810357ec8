"""Python values from the engine's columns."""

from collections.abc import Callable, Iterable
from datetime import date, timedelta
from decimal import Context
from importlib import import_module
from itertools import islice, repeat
from typing import Any, Final

from pyspark.errors import PySparkNotImplementedError
from pyspark.sql import types
from pyspark.sql.types import DataType, Row, StructType
from pyspark.sql.types._atomic import EPOCH, EPOCH_ORDINAL
from pyspark.sql.types._row import make_rows

from percik.columns import Batch, ColumnData
from percik.columns.map_order import as_collected
from percik.columns.timestamps import EXACT_LIMIT, micros_of
from percik.columns.validity import null_rows

DECIMALS: Final = Context(prec=38)
WIDE_DECIMAL_BYTES: Final = 16


def read_rows(batch: Batch, schema: StructType) -> list[Row]:
    return as_collected(_rows(batch["columns"], schema, batch["length"], []), schema)


def read_column(column: ColumnData, data_type: DataType) -> list[Any]:
    return _read(column, data_type, [])


def _read(column: ColumnData, data_type: DataType, outer_nulls: list[int]) -> list[Any]:
    """A null row may hold anything, and so may the members of a null struct."""
    nulls = null_rows(column["validity"], column["length"]) + outer_nulls
    values = _read_present(column, data_type, nulls)
    for row in nulls:
        values[row] = None
    return values


def _read_present(column: ColumnData, data_type: DataType, nulls: list[int]) -> list[Any]:
    length: int = column["length"]
    if isinstance(data_type, types.NullType) or length == 0:
        return [None] * length
    if isinstance(data_type, (types.YearMonthIntervalType, types.CalendarIntervalType)):
        raise PySparkNotImplementedError(
            f"A value of type {data_type.simpleString()} has no form in Python. "
            "Cast the column to a string first.",
            "NOT_IMPLEMENTED",
        )
    if isinstance(data_type, StructType):
        return _rows(column["children"], data_type, length, nulls)
    if isinstance(data_type, types.ArrayType):
        return _cut(read_column(column["elements"], data_type.elementType), column)
    if isinstance(data_type, types.MapType):
        return _maps(column, data_type)
    if isinstance(data_type, types.UserDefinedType):
        return _vectors(column, data_type, nulls)
    if column["layout"] == "bytes":
        return _texts(column)
    if isinstance(data_type, types.BooleanType):
        return list(map(bool, column["values"][:length]))
    numbers = _numbers(column, nulls)
    if isinstance(data_type, types.DecimalType):
        return list(map(DECIMALS.scaleb, numbers, repeat(-data_type.scale)))
    if isinstance(data_type, types.DateType):
        return _convert_distinct(numbers, lambda days: date.fromordinal(days + EPOCH_ORDINAL))
    if isinstance(data_type, types.DatetimeType):
        if max(numbers) >= EXACT_LIMIT or min(numbers) <= -EXACT_LIMIT:
            numbers = list(map(micros_of, numbers))
        return list(map(EPOCH.__add__, _timedeltas(numbers)))
    if isinstance(data_type, types.DayTimeIntervalType):
        return list(_timedeltas(numbers))
    return numbers


def _rows(
    columns: list[ColumnData], schema: StructType, length: int, nulls: list[int]
) -> list[Row]:
    members = [
        _read(column, field.dataType, nulls) for column, field in zip(columns, schema, strict=True)
    ]
    records = zip(*members, strict=True) if members else repeat((), length)
    return make_rows(schema.fieldNames(), records)


def _numbers(column: ColumnData, nulls: list[int]) -> list[Any]:
    """Null rows give zero."""
    stored = column["values"]
    if column["layout"] == "decimal" and stored.typecode == "q":
        raw = stored.tobytes()
        numbers = [
            int.from_bytes(raw[start : start + WIDE_DECIMAL_BYTES], "little", signed=True)
            for start in range(0, len(raw), WIDE_DECIMAL_BYTES)
        ]
    else:
        numbers = stored.tolist()
    del numbers[column["length"] :]
    for row in nulls:
        numbers[row] = 0
    is_whole_in_doubles = column["layout"] != "number" and stored.typecode == "d"
    return list(map(int, numbers)) if is_whole_in_doubles else numbers


def _timedeltas(micros: list[Any]) -> Iterable[timedelta]:
    return map(timedelta, repeat(0), repeat(0), micros)


def _convert_distinct(keys: Iterable[int], convert: Callable[[int], Any]) -> list[Any]:
    converted = {key: convert(key) for key in set(keys)}
    return list(map(converted.__getitem__, keys))


def _slices(offsets: Iterable[int]) -> Iterable[slice]:
    return map(slice, offsets, islice(offsets, 1, None))


def _texts(column: ColumnData) -> list[Any]:
    codes = column["codes"][: column["length"]]
    offsets = column["dictionary"]["offsets"]
    raw: bytes = column["dictionary"]["bytes"]
    is_text = column["type"] == "string"
    # In ASCII, bytes and characters have the same positions, so it is decoded in one go.
    source = raw.decode("ascii") if is_text and raw.isascii() else raw
    must_decode = is_text and source is raw

    def entry(code: int) -> Any:
        part = raw[offsets[code] : offsets[code + 1]]
        return part.decode(errors="replace") if is_text else part

    if len(offsets) > 2 * len(codes):
        return _convert_distinct(codes, entry)
    entries: list[Any] = list(map(source.__getitem__, _slices(offsets)))
    if must_decode:
        entries = list(map(bytes.decode, entries, repeat("utf-8"), repeat("replace")))
    return list(map(entries.__getitem__, codes))


def _cut(elements: list[Any], column: ColumnData) -> list[Any]:
    is_view = "starts" in column
    spans = map(slice, column["starts"], column["ends"]) if is_view else _slices(column["offsets"])
    return list(map(elements.__getitem__, islice(spans, column["length"])))


def _maps(column: ColumnData, map_type: types.MapType) -> list[Any]:
    key_column, value_column = column["elements"]["children"]
    keys = read_column(key_column, map_type.keyType)
    if isinstance(map_type.keyType, types.ArrayType):
        keys = [key and tuple(key) for key in keys]
    entries = list(zip(keys, read_column(value_column, map_type.valueType), strict=True))
    return list(map(dict, _cut(entries, column)))


def _vectors(column: ColumnData, vector_type: types.UserDefinedType, nulls: list[int]) -> list[Any]:
    linalg = import_module(vector_type.module())
    size = column["size"]
    stored = column["values"]
    csr = column["csr"]
    sparse_rows = column["sparseRows"]
    absent = set(nulls)

    def from_block(row: int, is_sparse: bool) -> Any:
        values = stored[row * size : (row + 1) * size]
        if not is_sparse:
            return linalg.DenseVector(values)
        indices = [index for index, value in enumerate(values) if value != 0]
        return linalg.SparseVector(size, indices, filter(None, values))

    def from_csr(row: int, is_sparse: bool) -> Any:
        span = slice(csr["offsets"][row], csr["offsets"][row + 1])
        if is_sparse:
            return linalg.SparseVector._unchecked(size, csr["indices"][span], stored[span])
        values = [0.0] * size
        for index, value in zip(csr["indices"][span], stored[span], strict=True):
            values[index] = value
        return linalg.DenseVector(values)

    vector_at = from_csr if csr else from_block
    return [
        None if row in absent else vector_at(row, bool(sparse_rows and sparse_rows[row]))
        for row in range(column["length"])
    ]
