"""The engine's columns from Python values."""

from array import array
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import ROUND_HALF_UP, Context, Decimal, InvalidOperation
from itertools import accumulate, chain, count, repeat
from typing import Any, Final

from pyspark.errors import PySparkValueError
from pyspark.sql import types
from pyspark.sql.types import DataType, Row, StructType
from pyspark.sql.types._atomic import EPOCH_ORDINAL

from percik.columns import Batch, ColumnData
from percik.columns.fitting import INTEGRAL_BITS, fitted, misfit
from percik.columns.map_order import as_given_to_spark
from percik.columns.timestamps import EXACT_LIMIT, stored_micros
from percik.columns.validity import validity_of
from percik.schemas import engine_type, is_vector

WIDE_DECIMAL_BYTES: Final = 16
SEQUENCES: Final = {tuple, list, Row}


def build_batch(rows: Sequence[Any], schema: StructType) -> Batch:
    """A row is a tuple, a list or a Row, read by position, or a dict or object, read by name."""
    return {"length": len(rows), "columns": _members(as_given_to_spark(rows, schema), schema)}


def build_column(values: Sequence[Any], data_type: DataType) -> ColumnData:
    """A value of another type is converted if that is plain, and is otherwise an error."""
    name = engine_type(data_type)
    if not isinstance(data_type, (StructType, types.UserDefinedType)):
        values = fitted(values, data_type)
    if isinstance(data_type, types.IntegralType):
        _check_range(values, data_type)
    if is_vector(data_type):
        values = [_vector_or_none(value, data_type) for value in values]
    validity = validity_of(values)
    storage = _storage(values, data_type, validity is not None)
    return {"type": name, "length": len(values), "validity": validity, **storage}


def _storage(values: Sequence[Any], data_type: DataType, has_nulls: bool) -> ColumnData:
    def filled(filler: object) -> Sequence[Any]:
        return [filler if value is None else value for value in values] if has_nulls else values

    if isinstance(data_type, (types.BooleanType, types.NullType)):
        return {"layout": "number", "values": bytes(filled(False))}
    if isinstance(data_type, types.LongType):
        return {"layout": "long", "values": _longs(filled(0))}
    if isinstance(data_type, (types.IntegralType, types.YearMonthIntervalType)):
        return {"layout": "number", "values": array("i", filled(0))}
    if isinstance(data_type, types.DecimalType):
        return {"layout": "decimal", "values": _decimals(filled(Decimal(0)), data_type)}
    if isinstance(data_type, types.FractionalType):
        code = "f" if isinstance(data_type, types.FloatType) else "d"
        return {"layout": "number", "values": array(code, filled(0.0))}
    if isinstance(data_type, types.DateType):
        ordinals = map(date.toordinal, filled(date.fromordinal(EPOCH_ORDINAL)))
        return {"layout": "number", "values": array("i", [day - EPOCH_ORDINAL for day in ordinals])}
    if isinstance(data_type, types.DatetimeType):
        return {"layout": "number", "values": _timestamps(values, data_type)}
    if isinstance(data_type, types.DayTimeIntervalType):
        micros = [data_type.toInternal(value) or 0 for value in values]
        return {"layout": "long", "values": _longs(micros)}
    if isinstance(data_type, types.ArrayType):
        lists = filled([])
        elements = build_column(list(chain.from_iterable(lists)), data_type.elementType)
        return {"layout": "list", "offsets": _offsets(lists), "elements": elements}
    if isinstance(data_type, types.MapType):
        return _maps(filled({}), data_type)
    if isinstance(data_type, StructType):
        records = filled((None,) * len(data_type))
        return {"layout": "struct", "children": _members(records, data_type)}
    if isinstance(data_type, types.UserDefinedType):
        return _vectors(values)
    return _texts(values, is_binary=isinstance(data_type, types.BinaryType))


def _members(records: Sequence[Any], schema: StructType) -> list[ColumnData]:
    if not set(map(type, records)) <= SEQUENCES:
        nothing = (None,) * len(schema)
        records = [nothing if each is None else schema._values_of(each) for each in records]
    for length in set(map(len, records)) - {len(schema)}:
        raise PySparkValueError(
            f"A row has {length} values, but {schema.simpleString()} has {len(schema)} fields.",
            "FIELD_STRUCT_LENGTH_MISMATCH",
        )
    # Slicing one flat list is quicker than zip(*records), which makes an iterator for each row.
    flat = list(chain.from_iterable(records))
    return [
        build_column(flat[position :: len(schema)], field.dataType)
        for position, field in enumerate(schema)
    ]


def _offsets(parts: Iterable[Any]) -> "array[int]":
    return array("i", accumulate(map(len, parts), initial=0))


def _check_range(values: Sequence[Any], data_type: DataType) -> None:
    limit = 1 << (INTEGRAL_BITS[data_type.typeName()] - 1)
    present = list(filter(None, values))
    for extreme in (min(present, default=0), max(present, default=0)):
        if not -limit <= extreme < limit:
            raise misfit(extreme, data_type)


def _longs(values: Sequence[int]) -> "array[int]":
    try:
        return array("i", values)
    except OverflowError:
        return array("q", values)


def _decimals(values: Sequence[Decimal], data_type: types.DecimalType) -> "array[int]":
    context = Context(prec=data_type.precision, rounding=ROUND_HALF_UP)
    unit = Decimal(1).scaleb(-data_type.scale)

    def unscaled(value: Decimal) -> int:
        try:
            return int(context.scaleb(context.quantize(value, unit), data_type.scale))
        except (InvalidOperation, ValueError):
            raise misfit(value, data_type) from None

    wholes = list(map(unscaled, values))
    try:
        return array("i", wholes)
    except OverflowError:
        parts = [whole.to_bytes(WIDE_DECIMAL_BYTES, "little", signed=True) for whole in wholes]
        return array("q", b"".join(parts))


def _timestamps(values: Sequence[Any], data_type: DataType) -> "array[float]":
    micros = [each or 0 for each in map(data_type.toInternal, values)]
    is_exact = max(map(abs, micros), default=0) < EXACT_LIMIT
    return array("d", micros if is_exact else map(stored_micros, micros))


def _texts(values: Sequence[Any], is_binary: bool) -> ColumnData:
    distinct = dict.fromkeys(values)
    distinct.pop(None, None)
    entries = list(distinct) or [b"" if is_binary else ""]
    code_of = dict(zip(entries, count(), strict=False))
    code_of[None] = 0
    is_distinct = True
    if is_binary:
        raw = b"".join(entries)
    elif (text := "".join(entries)).isascii():
        raw = text.encode()
    else:
        entries = list(map(str.encode, entries, repeat("utf-8"), repeat("replace")))
        raw = b"".join(entries)
        # Every lone surrogate became the same question mark.
        is_distinct = raw.count(b"?") == text.count("?")
    return {
        "layout": "bytes",
        "codes": array("i", list(map(code_of.__getitem__, values))),
        "dictionary": {"offsets": _offsets(entries), "bytes": raw, "distinct": is_distinct},
    }


def _maps(maps: Sequence[dict[Any, Any]], map_type: types.MapType) -> ColumnData:
    keys = build_column(list(chain.from_iterable(maps)), map_type.keyType)
    if keys["validity"] is not None:
        raise PySparkValueError(
            f"Every key of a {map_type.simpleString()} must be of that type, and not None.",
            "NULL_MAP_KEY",
        )
    values = list(chain.from_iterable(map(dict.values, maps)))
    entry_type = StructType().add("key", map_type.keyType).add("value", map_type.valueType)
    entries = {
        "layout": "struct",
        "type": engine_type(entry_type),
        "length": len(values),
        "validity": None,
        "children": [keys, build_column(values, map_type.valueType)],
    }
    return {"layout": "list", "offsets": _offsets(maps), "elements": entries}


def _vector_or_none(value: Any, vector_type: DataType) -> Any:
    if value is None or is_vector(getattr(type(value), "__UDT__", None)):
        return value
    raise misfit(value, vector_type)


def _vectors(vectors: Sequence[Any]) -> ColumnData:
    sizes = sorted({len(vector) for vector in vectors if vector is not None}) or [0]
    if len(sizes) > 1:
        raise PySparkValueError(
            f"A vector column holds vectors of sizes {sizes[0]} and {sizes[1]}. "
            "Give every row the same size."
        )
    size = sizes[0]
    sparse_rows = bytes(hasattr(vector, "_indices") for vector in vectors)
    values = array("d")
    if 1 not in sparse_rows:
        for vector in vectors:
            values.extend(repeat(0.0, size) if vector is None else vector._values)
        return {"layout": "vector", "size": size, "values": values, "csr": None, "sparseRows": None}
    offsets = array("i", [0])
    indices = array("i")
    for vector, is_sparse in zip(vectors, sparse_rows, strict=True):
        if vector is not None:
            indices.extend(vector._indices if is_sparse else range(size))
            values.extend(vector._values)
        offsets.append(len(values))
    csr = {"offsets": offsets, "indices": indices}
    return {
        "layout": "vector",
        "size": size,
        "values": values,
        "csr": csr,
        "sparseRows": sparse_rows,
    }
