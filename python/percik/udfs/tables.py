"""Functions from pandas DataFrames to pandas DataFrames, of groups and of partitions.

The engine runs each as a UDF that gives an array of rows, which `inline` then spreads out.
"""

from array import array
from collections.abc import Callable, Iterable, Sequence
from inspect import getfullargspec
from itertools import accumulate
from typing import TYPE_CHECKING, Any

import pandas as pd
from pyspark.errors import PySparkValueError
from pyspark.sql import functions as F
from pyspark.sql.types import ArrayType, StructType

from percik.arguments import wrong_type
from percik.columns import ColumnData
from percik.schemas import engine_type, parse_type
from percik.series.building import struct_column
from percik.series.reading import FrameReader, SeriesReader, reader_of
from percik.udfs import calls, kinds
from percik.udfs.task import Argument, Runner
from percik.udfs.vectorized import batches_of, fields_of, row_type_of, spans_of, wrong_result

if TYPE_CHECKING:
    from pyspark.sql.dataframe import DataFrame
    from pyspark.sql.group import GroupedData

#: A run of result rows, as a Series for each field.
Record = list[Any]


class TableRunner(Runner):
    def __init__(self, func: Callable[..., Any], schema: StructType | str) -> None:
        parsed = parse_type(schema) if isinstance(schema, str) else schema
        if not callable(func):
            raise wrong_type("func", "a function", func)
        if not isinstance(parsed, StructType) or len(parsed) == 0:
            raise wrong_type(
                "schema", 'a StructType, or columns such as "id long, v double"', schema
            )
        super().__init__(func, ArrayType(parsed))
        self.schema = parsed

    def records_of(self, results: Any, may_have_more: bool = False) -> list[Record]:
        if isinstance(results, pd.DataFrame) or not isinstance(results, Iterable):
            raise wrong_result("an iterator of pandas DataFrames", results)
        return [fields_of(frame, self.schema, may_have_more) for frame in results]

    def lists_of(self, records: Sequence[Record], sizes: Sequence[int]) -> ColumnData:
        return {
            "layout": "list",
            "type": engine_type(self.return_type),
            "length": len(sizes),
            "validity": None,
            "offsets": array("i", accumulate(sizes, initial=0)),
            "elements": struct_column(records, self.schema),
        }

    def spread(self, frame: "DataFrame", definition: str, columns: Sequence[object]) -> "DataFrame":
        function = calls.EngineFunction(definition, kinds.name_of(self.func), self)
        return frame.select(F.inline(function.call(columns)))


def _size_of(records: Iterable[Record]) -> int:
    return sum(len(record[0]) for record in records)


class PartitionRunner(TableRunner):
    def run(self, arguments: list[Argument], length: int, keywords: list[str]) -> ColumnData:
        reader = reader_of(*arguments[0])
        batches = (reader.read(rows, in_nanoseconds=True) for rows in batches_of(length))
        records = self.records_of(self.func(batches), may_have_more=True)
        # The partition's first row carries all the results.
        return self.lists_of(records, [_size_of(records)] + [0] * (length - 1))


class GroupRunner(TableRunner):
    """Its arguments are the keys, and then an array of the group's rows for each table."""

    def __init__(self, func: Callable[..., Any], schema: StructType | str, tables: int) -> None:
        super().__init__(func, schema)
        wanted = len(getfullargspec(func).args) - hasattr(func, "__self__")
        if wanted not in (tables, tables + 1):
            raise PySparkValueError(
                f"The function must take {tables} or {tables + 1} arguments: perhaps the key, and "
                f"then the group's rows. It takes {wanted}.",
                "INVALID_PANDAS_UDF",
            )
        self.tables = tables
        self.takes_key = wanted > tables
        self.takes_iterator = tables == 1 and kinds.takes_iterator(func)

    def run(self, arguments: list[Argument], length: int, keywords: list[str]) -> ColumnData:
        keys = [SeriesReader(*key) for key in arguments[: -self.tables]]
        tables = arguments[-self.tables :]
        readers = [
            FrameReader(table.column["elements"]["children"], row_type_of(table))
            for table in tables
        ]
        spans = [spans_of(table.column) for table in tables]
        results = []
        for group in range(length):
            frames = [
                reader.read(rows[group], in_nanoseconds=True)
                for reader, rows in zip(readers, spans, strict=True)
            ]
            results.append(self._apply(keys, group, frames))
        records = [record for result in results for record in result]
        return self.lists_of(records, list(map(_size_of, results)))

    def _apply(self, keys: list[SeriesReader], group: int, frames: list[Any]) -> list[Record]:
        # With no keys there is a group even where there are no rows.
        if all(len(frame) == 0 for frame in frames):
            return []
        inputs: list[Any] = [iter(frames)] if self.takes_iterator else frames
        if self.takes_key:
            inputs = [tuple(key.read(slice(group, group + 1))[0] for key in keys), *inputs]
        result = self.func(*inputs)
        return self.records_of(result if self.takes_iterator else [result])


def _gathered(groups: "GroupedData", prefix: str) -> tuple["DataFrame", list[str]]:
    """A row for each group: its keys, whose names are also given, and an array of its rows."""
    table = groups.agg(F.collect_list(F.struct("*")))
    keys = [f"{prefix}_key_{i}" for i in range(len(table.columns) - 1)]
    return table.toDF(*keys, f"{prefix}_rows"), keys


def _apply_in_order(runner: GroupRunner, table: "DataFrame") -> "DataFrame":
    """Spark meets the groups in the order of their keys, which shows in a small result."""
    keys = table.columns[: -runner.tables]
    ordered = table.orderBy(*keys) if keys else table
    return runner.spread(ordered, calls.OF_ROWS, table.columns)


def map_partitions(
    frame: "DataFrame", func: Callable[..., Any], schema: StructType | str
) -> "DataFrame":
    return PartitionRunner(func, schema).spread(frame, calls.OF_PARTITIONS, [F.struct("*")])


def map_groups(
    groups: "GroupedData", func: Callable[..., Any], schema: StructType | str
) -> "DataFrame":
    table, _ = _gathered(groups, "group")
    return _apply_in_order(GroupRunner(func, schema, tables=1), table)


def map_cogroups(
    first: "GroupedData", second: "GroupedData", func: Callable[..., Any], schema: StructType | str
) -> "DataFrame":
    left, left_keys = _gathered(first, "left")
    right, right_keys = _gathered(second, "right")
    if len(left_keys) != len(right_keys):
        raise PySparkValueError(
            f"One table has {len(left_keys)} keys, and the other {len(right_keys)}. "
            "Group both by the same number of columns."
        )
    pairs = list(zip(left_keys, right_keys, strict=True))
    matches = [F.col(one).eqNullSafe(F.col(other)) for one, other in pairs]
    both = left.join(right, matches or F.lit(True), "full")
    keys = [F.coalesce(one, other).alias(one) for one, other in pairs]
    table = both.select(*keys, "left_rows", "right_rows")
    return _apply_in_order(GroupRunner(func, schema, tables=2), table)
