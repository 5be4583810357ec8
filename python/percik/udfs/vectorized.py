"""Runs functions that take pandas objects: of batches of rows, and of the rows of a group."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any, Final, cast

import pandas as pd
from pyspark.errors import PySparkRuntimeError, PySparkTypeError
from pyspark.sql.types import ArrayType, StructType

from percik.columns import ColumnData
from percik.series.building import column_of, joined, struct_column
from percik.series.reading import null_mask, reader_of
from percik.udfs import kinds
from percik.udfs.task import Argument, Runner

#: Spark's default for spark.sql.execution.arrow.maxRecordsPerBatch.
BATCH_ROWS: Final = 10_000


def batches_of(length: int) -> list[slice]:
    return [slice(start, min(start + BATCH_ROWS, length)) for start in range(0, length, BATCH_ROWS)]


def spans_of(lists: ColumnData) -> list[slice]:
    """Where the elements of each row are. A null row has none."""
    is_view = "starts" in lists
    ends = (
        zip(lists["starts"], lists["ends"], strict=True) if is_view else pairwise(lists["offsets"])
    )
    return [
        slice(0, 0) if is_null else slice(start, end)
        for (start, end), is_null in zip(ends, null_mask(lists), strict=False)
    ]


def row_type_of(lists: Argument) -> StructType:
    return cast(StructType, cast(ArrayType, lists.data_type).elementType)


def wrong_result(wanted: str, result: object) -> Exception:
    return PySparkTypeError(
        f"The function must give {wanted}, but it gave {type(result).__name__}.", "UDF_RETURN_TYPE"
    )


def fields_of(frame: Any, schema: StructType, may_have_more: bool = False) -> list[Any]:
    """A Series for each field: by name if the columns have names, and otherwise by position."""
    if not isinstance(frame, pd.DataFrame):
        raise wrong_result("a pandas DataFrame", frame)
    labels = list(frame.columns)
    names = schema.fieldNames()
    if not labels and frame.empty:
        return [pd.Series([], dtype=object)] * len(names)
    series = [column for _, column in frame.items()]
    has_names = any(isinstance(label, str) for label in labels)
    fits = len(labels) == len(names) or (may_have_more and len(labels) > len(names))
    if fits and not has_names:
        return series[: len(names)]
    if fits and set(names) <= set(labels):
        return series if labels == names else [series[labels.index(name)] for name in names]
    raise PySparkRuntimeError(
        f"The function gave the columns {labels}, but its schema has {names}. Make them agree.",
        "RESULT_COLUMN_NAMES_MISMATCH" if has_names else "RESULT_COLUMN_SCHEMA_MISMATCH",
    )


def _check_length(given: int, wanted: int) -> None:
    if given != wanted:
        raise PySparkRuntimeError(
            f"The function got {wanted} rows, but gave {given}. It must give one for each.",
            "RESULT_ROWS_MISMATCH",
        )


class BatchRunner(Runner):
    """Series to Series."""

    def run(self, arguments: list[Argument], length: int, keywords: list[str]) -> ColumnData:
        readers = [reader_of(*argument) for argument in arguments]
        batches = (
            tuple(reader.read(rows, in_nanoseconds=True) for reader in readers)
            for rows in batches_of(length)
        )
        results = list(self.results_of(batches, keywords))
        if isinstance(self.return_type, StructType):
            records = [fields_of(result, self.return_type) for result in results]
            column = struct_column(records, self.return_type)
        else:
            column = column_of(joined(list(map(self._series_of, results))), self.return_type)
        _check_length(column["length"], length)
        return column

    def results_of(self, batches: Iterator[tuple[Any, ...]], keywords: list[str]) -> Iterable[Any]:
        call = self.caller(keywords)
        return [call(*batch) for batch in batches]

    @staticmethod
    def _series_of(result: Any) -> Any:
        if isinstance(result, (pd.DataFrame, str)) or not hasattr(result, "__len__"):
            raise wrong_result("a pandas Series", result)
        return pd.Series(result)


class BatchIteratorRunner(BatchRunner):
    """An iterator of Series, or of tuples of them, to an iterator of Series."""

    def results_of(self, batches: Iterator[tuple[Any, ...]], keywords: list[str]) -> Iterable[Any]:
        results = self.func(batch[0] if len(batch) == 1 else batch for batch in batches)
        if isinstance(results, (pd.Series, pd.DataFrame)) or not isinstance(results, Iterable):
            raise wrong_result("an iterator", results)
        return results


class AggregateRunner(Runner):
    """The Series of a group to one value."""

    def run(self, arguments: list[Argument], length: int, keywords: list[str]) -> ColumnData:
        [groups] = arguments
        members = zip(groups.column["elements"]["children"], row_type_of(groups), strict=True)
        readers = [reader_of(column, field.dataType) for column, field in members]
        results = [
            self.result_of([reader.read(rows, in_nanoseconds=True) for reader in readers], keywords)
            for rows in spans_of(groups.column)
        ]
        return column_of(pd.Series(results, dtype=object), self.return_type)

    def result_of(self, series: list[Any], keywords: list[str]) -> Any:
        return self.caller(keywords)(*series)


class AggregateIteratorRunner(AggregateRunner):
    """An iterator of a group's Series, or of tuples of them, to one value."""

    def result_of(self, series: list[Any], keywords: list[str]) -> Any:
        return self.func(iter([series[0] if len(series) == 1 else tuple(series)]))


RUNNERS: Final[dict[int, type[Runner]]] = {
    kinds.SCALAR: BatchRunner,
    kinds.SCALAR_ITER: BatchIteratorRunner,
    kinds.GROUPED_AGG: AggregateRunner,
    kinds.GROUPED_AGG_ITER: AggregateIteratorRunner,
}
