"""Makes the engine's batches of rows."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from pyspark.sql.types import StructType

from percik.columns import Batch
from percik.columns.building import build_batch
from percik.inference import partial_schema, verifier
from percik.tasks.chunks import Chunk
from percik.udfs.without_arrow import kept


def as_rows(values: Iterator[Any]) -> Iterator[tuple[Any]]:
    return ((value,) for value in values)


def from_rows(schema: StructType, verifies: bool, items: Iterator[Any]) -> list[Batch]:
    """Unless it is verified, a value of another type becomes null, as in Spark."""
    rows = list(items)
    if verifies:
        verify = verifier(schema)
        for row in rows:
            verify(row)
    else:
        rows = [kept(row, schema) for row in rows]
    return [build_batch(rows, schema)]


def mapped(function: Callable[[Batch], Batch], chunks: list[Chunk]) -> list[Batch]:
    return [function(chunk["batch"]) for chunk in chunks]


def one_of_each_schema(rows: Iterator[Any]) -> Iterable[Any]:
    return {repr(partial_schema([row])): row for row in rows}.values()
