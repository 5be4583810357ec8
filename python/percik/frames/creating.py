"""DataFrames from Python's own data."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from pyspark.errors import PySparkTypeError, PySparkValueError
from pyspark.sql.types import DataType, StructField, StructType

from percik import bridge
from percik.columns.building import build_batch
from percik.columns.fitting import numpy_type
from percik.frames.arguments import check_type
from percik.frames.base import Frame
from percik.inference import infer_schema, verifier
from percik.schemas import engine_schema, parse_type

if TYPE_CHECKING:
    from pyspark.sql.dataframe import DataFrame
    from pyspark.sql.session import SparkSession

LARGEST_RUN = 1024


def _is_instance(value: object, module: str, name: str) -> bool:
    """Loads no module: until one is loaded, nothing is of its classes."""
    kind = getattr(sys.modules.get(module), name, None)
    return kind is not None and isinstance(value, kind)


def create_frame(
    session: SparkSession,
    data: Any,
    schema: DataType | str | Sequence[str] | None,
    sampling_ratio: float | None,
    verifies: bool,
) -> DataFrame:
    if isinstance(data, Frame):
        raise PySparkTypeError("The data is a DataFrame already. Use it as it is.", "INVALID_TYPE")
    check_type("schema", schema, DataType, str, list, tuple, type(None))
    declared = parse_type(schema) if isinstance(schema, str) else schema
    if isinstance(declared, tuple):
        declared = list(declared)
    if _is_instance(data, "pyspark.core.rdd", "RDD"):
        from percik.rdd_frames import frame_of

        return frame_of(session, data, declared, sampling_ratio, verifies)
    if _is_instance(data, "pandas", "DataFrame"):
        from pyspark.sql.pandas.conversion import from_pandas

        return from_pandas(session, data, declared)
    if _is_instance(data, "numpy", "ndarray"):
        return _from_array(session, data, declared)
    return _from_items(session, data, declared, verifies)


def _from_array(
    session: SparkSession, array: Any, schema: DataType | Sequence[str] | None
) -> DataFrame:
    if array.ndim not in (1, 2):
        raise PySparkValueError(
            f"The array has {array.ndim} dimensions. Give one with 1 or 2.",
            "INVALID_NDARRAY_DIMENSION",
        )
    table = array.reshape(-1, 1) if array.ndim == 1 else array
    names = ["value"] if table.shape[1] == 1 else None
    declared = schema or names
    rows = table.tolist()
    # Python's own numbers would all be taken for longs and doubles.
    number_type = numpy_type(array.dtype) if array.dtype.kind in "if" else None
    if number_type and not isinstance(declared, DataType):
        inferred = infer_schema(rows[:1], None if declared is None else list(declared))
        declared = StructType([StructField(name, number_type) for name in inferred.names])
    return _from_items(session, rows, declared, verifies=False)


def _from_items(
    session: SparkSession,
    items: Iterable[Any],
    schema: DataType | Sequence[str] | None,
    verifies: bool,
) -> DataFrame:
    rows = list(items)
    if not isinstance(schema, DataType):
        return frame_of_rows(
            session, rows, infer_schema(rows, None if schema is None else list(schema))
        )
    if not isinstance(schema, StructType):
        rows = [(value,) for value in rows]
        schema = StructType().add("value", schema)
    if verifies:
        verify = verifier(schema)
        for row in rows:
            verify(row)
    return frame_of_rows(session, rows, schema)


def _slices(rows: list[Any], count: int) -> list[list[Any]]:
    """As PySpark does: the rows are cut into runs, and those are shared among the partitions."""
    run = max(1, min(len(rows) // count, LARGEST_RUN))
    runs = -(-len(rows) // run)
    starts = [index * runs // count * run for index in range(count + 1)]
    return [rows[starts[index] : starts[index + 1]] for index in range(count)]


def frame_of_rows(session: SparkSession, rows: list[Any], schema: StructType) -> DataFrame:
    slices = _slices(rows, session.sparkContext.defaultParallelism)
    batches = [build_batch(part, schema) for part in slices]
    is_parallelized = True
    remote = bridge.call("frames.fromBatches", engine_schema(schema), batches, is_parallelized)
    return session._frame(remote)
