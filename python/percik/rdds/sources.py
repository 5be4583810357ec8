"""The RDDs that are made from a collection or from files."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, Any, Final

from pyspark.core.rdd import RDD

from percik import bridge, paths, pickling
from percik.bridge import Remote
from percik.engine_errors import IN_RDD_FILES, reported_as
from percik.rdds.lineage import check_partitions
from percik.tasks import items
from percik.tasks.chunks import CHUNK_ITEMS, Chunk, chunk_of, in_lists

if TYPE_CHECKING:
    from pyspark.core.context import SparkContext

LARGEST_BATCH: Final = 1024
# Commas part several paths, but not inside the braces of a pattern.
BETWEEN_PATHS: Final = re.compile(r",(?![^{]*})")


def parallelize(context: SparkContext, collection: Iterable[Any], slices: int) -> RDD[Any]:
    """PySpark cuts the items into batches first, and shares the batches among the partitions."""
    count = check_partitions(int(slices))
    if isinstance(collection, range):
        # `len` fails beyond 32 bits.
        length = max(0, -((collection.start - collection.stop) // collection.step))
        edges = [part * length // count for part in range(count + 1)]
        ranges = [[collection[start:end]] for start, end in pairwise(edges)]
        return from_slices(context, ranges)._then("parallelize", items.flattened)
    every = list(collection)
    size = max(1, min(len(every) // count, context._batch_size or LARGEST_BATCH))
    batches = -(-len(every) // size)
    edges = [part * batches // count * size for part in range(count + 1)]
    rdd = from_slices(context, [every[start:end] for start, end in pairwise(edges)])
    rdd._batch_size = size
    return rdd


def from_slices(context: SparkContext, slices: Sequence[list[Any]]) -> RDD[Any]:
    label = "ParallelCollectionRDD at parallelize"
    chunks = bridge.call("rdds.parallelize", label, [chunks_from(part) for part in slices])
    description = "ParallelCollectionRDD[{}] at readRDDFromFile at PythonRDD.scala:326"
    return RDD(context, lambda: chunks, description, len(slices))


def chunks_from(part: list[Any]) -> list[Chunk]:
    return [chunk_of(some, pickling.dumps_or_explain) for some in in_lists(part, CHUNK_ITEMS)]


def empty(context: SparkContext) -> RDD[Any]:
    chunks = bridge.call("rdds.parallelize", "EmptyRDD", [])
    description = "EmptyRDD[{}] at emptyRDD at NativeMethodAccessorImpl.java:0"
    return RDD(context, lambda: chunks, description, 0)


def from_files(
    context: SparkContext, caller: str, path: str, least: int | None, as_text: bool
) -> RDD[Any]:
    """As in Spark, the files are not looked for until they are needed."""
    name = os.fspath(path)
    by_line = caller == "textFile"

    @reported_as(IN_RDD_FILES)
    def build() -> Remote:
        found = [paths.for_reading(part) for part in BETWEEN_PATHS.split(name)]
        request = {
            "paths": found,
            "least": least or context.defaultMinPartitions,
            "asText": as_text,
        }
        reader = "lines" if by_line else "files"
        chunks: Remote = bridge.call("rdds.read", f"{caller} {name}", reader, request)
        return chunks

    description = f"MapPartitionsRDD[{{}}] at {caller} at NativeMethodAccessorImpl.java:0"
    rdd: RDD[Any] = RDD(context, build, description)
    rdd._name = name
    rdd._batch_size = 1
    return rdd
