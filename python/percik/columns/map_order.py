"""The order of a map's entries, in rows that pass between Python and Spark.

Spark carries them in Java's hash tables, so programs print them in the order of the buckets.
"""

import operator
from array import array
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, Final

from pyspark.sql.types import ArrayType, DataType, LongType, MapType, Row, StructType, _create_row

Keys = tuple[Any, ...]
# Takes the keys, and whether they are longs.
Order = Callable[[Keys, bool], Sequence[Any]]
Reorder = Callable[[Any], Any]

WORD: Final = 0xFFFFFFFF
LOAD_FACTOR: Final = 0.75
DEFAULT_BUCKETS: Final = 16
REMEMBERED_ORDERS: Final = 256


def as_collected(rows: list[Row], schema: StructType) -> list[Row]:
    reorder = _reorderer(schema, _collected_order)
    return list(map(reorder, rows)) if reorder else rows


def as_given_to_spark(rows: Sequence[Any], schema: StructType) -> Sequence[Any]:
    reorder = _reorderer(schema, lambda keys, _: _given_order(keys))
    return list(map(reorder, rows)) if reorder else rows


def _reorderer(data_type: DataType, order: Order) -> Reorder | None:
    """None for a type that holds no map. A value that does not fit its type is left as it is."""
    if isinstance(data_type, MapType):
        return _map_reorderer(data_type, order)
    if isinstance(data_type, StructType):
        return _struct_reorderer(data_type, order)
    item = _reorderer(data_type.elementType, order) if isinstance(data_type, ArrayType) else None
    if item is None:
        return None
    return lambda items: list(map(item, items)) if isinstance(items, (list, tuple)) else items


def _unchanged(value: Any) -> Any:
    return value


def _map_reorderer(map_type: MapType, order: Order) -> Reorder:
    reorder_value = _reorderer(map_type.valueType, order) or _unchanged
    has_long_keys = isinstance(map_type.keyType, LongType)

    def reorder(entries: Any) -> Any:
        # Keys of other types keep their order.
        if not isinstance(entries, dict) or not set(map(type, entries)) <= {str, int}:
            return entries
        return {key: reorder_value(entries[key]) for key in order(tuple(entries), has_long_keys)}

    return reorder


def _struct_reorderer(schema: StructType, order: Order) -> Reorder | None:
    members = [_reorderer(field.dataType, order) or _unchanged for field in schema]
    if all(member is _unchanged for member in members):
        return None
    names = schema.fieldNames()

    def reorder(record: Any) -> Any:
        values = () if record is None else schema._values_of(record)
        if len(values) != len(members):
            return record
        return _create_row(names, map(operator.call, members, values))

    return reorder


@lru_cache(REMEMBERED_ORDERS)
def _collected_order(keys: Keys, has_long_keys: bool) -> Sequence[Any]:
    return _by_bucket(keys, len(keys) / LOAD_FACTOR, has_long_keys)


@lru_cache(REMEMBERED_ORDERS)
def _given_order(keys: Keys) -> Sequence[Any]:
    """The entries are put in one table from last to first, and that is copied into another."""
    needed = len(keys) / LOAD_FACTOR
    first = _by_bucket(keys[::-1], max(DEFAULT_BUCKETS, needed), False)
    return _by_bucket(first, int(needed + 1), False)


def _by_bucket(keys: Sequence[Any], least_buckets: float, has_long_keys: bool) -> Sequence[Any]:
    buckets = 1
    while buckets < least_buckets:
        buckets *= 2

    def bucket_of(key: str | int) -> int:
        code = _hash_code(key, has_long_keys)
        return (code ^ code >> 16) % buckets

    return sorted(keys, key=bucket_of)


def _hash_code(key: str | int, is_long: bool) -> int:
    if isinstance(key, int):
        is_wide = is_long or not -(2**31) <= key < 2**31
        return (key ^ key >> 32 if is_wide else key) & WORD
    code = 0
    for unit in array("H", key.encode("utf-16-le", "replace")):
        code = (31 * code + unit) & WORD
    return code
