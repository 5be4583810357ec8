"""Between DataFrames and RDDs. Rows stay on the executors, and in their partitions."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, Final

from pyspark.core.rdd import RDD
from pyspark.sql.types import DataType, Row, StructType

from percik import bridge
from percik.bridge import Remote
from percik.columns import Batch
from percik.inference import has_null_type, infer_schema, partial_schema
from percik.schemas import engine_schema
from percik.tasks import batches

if TYPE_CHECKING:
    from pyspark.sql import DataFrame, SparkSession

# Without a sampling ratio, so many rows are read at most for the columns' types.
ROWS_FOR_TYPES: Final = 100


def rdd_of(frame: DataFrame) -> RDD[Row]:
    chunks = bridge.call("rdds.rows", frame, frame.schema.json())
    description = "MapPartitionsRDD[{}] at javaToPython at NativeMethodAccessorImpl.java:0"
    return RDD(frame.sparkSession.sparkContext, lambda: chunks, description)


def frame_of(
    session: SparkSession,
    rdd: RDD[Any],
    schema: DataType | Sequence[str] | None,
    samplingRatio: float | None,
    verifySchema: bool,
) -> DataFrame:
    if not isinstance(schema, DataType):
        schema = schema_for(rdd, None if schema is None else list(schema), samplingRatio)
        verifySchema = False
    if not isinstance(schema, StructType):
        rdd = rdd._then("toDF", batches.as_rows)
        schema = StructType().add("value", schema)
    pack = partial(batches.from_rows, schema, verifySchema)
    return table_of(session, rdd._packed("toDF", pack), schema)


def map_batches(
    frame: DataFrame, function: Callable[[Batch], Batch], schema: StructType, caller: str
) -> DataFrame:
    """On the executors, turns the batch of each partition into one with the columns of `schema`.

    `caller` is the method that the user called, which names the stage.
    """
    rows = rdd_of(frame)
    shipped = rows._ship([], pack=list, open=partial(batches.mapped, function))
    mapped = bridge.call("rdds.map", caller, [rows._chunks], "python", shipped)
    return table_of(frame.sparkSession, mapped, schema)


def table_of(session: SparkSession, of_batches: Remote, schema: StructType) -> DataFrame:
    return session._frame(bridge.call("rdds.table", of_batches, engine_schema(schema)))


def schema_for(rdd: RDD[Any], names: list[str] | None, ratio: float | None) -> StructType:
    """Without a ratio, it reads on from the first row only while a type is unknown."""
    rows = [rdd.first()]
    if ratio is not None:
        sample = rdd.sample(False, ratio) if ratio < 1 else rdd
        rows += sample._then("toDF", batches.one_of_each_schema).collect()
    elif has_null_type(partial_schema(rows, names)):
        for row in rdd.take(ROWS_FOR_TYPES)[1:]:
            rows.append(row)
            if not has_null_type(partial_schema(rows, names)):
                break
    return infer_schema(rows, names)
