"""Whole tables, to and from pandas."""

from collections.abc import Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, Any, Final

import pandas as pd
from pyspark.errors import PySparkValueError
from pyspark.sql.types import DataType, StructType

from percik import bridge
from percik.schemas import engine_schema
from percik.series.building import column_of, python_values
from percik.series.inference import NoCommonType, type_of_series
from percik.series.reading import FrameReader
from percik.udfs.coercion import WrongResult

if TYPE_CHECKING:
    from pyspark.sql.dataframe import DataFrame
    from pyspark.sql.session import SparkSession

ARROW_SETTING: Final = "spark.sql.execution.arrow.pyspark.enabled"


def to_pandas(df: "DataFrame") -> pd.DataFrame:
    batch = bridge.call("pandas.wholeBatch", df)
    if not batch["columns"]:
        return pd.DataFrame(index=range(batch["length"]))
    return FrameReader(batch["columns"], df.schema).read()


def from_pandas(
    session: "SparkSession", pdf: pd.DataFrame, schema: DataType | Sequence[str] | None
) -> "DataFrame":
    """Columns are taken by position, and the index is left out."""
    columns = [series for _, series in pdf.items()]
    declared = [str(label) for label in pdf.columns] if schema is None else schema
    uses_arrow = str(session.conf.get(ARROW_SETTING)).lower() == "true"
    if uses_arrow and len(pdf) > 0:
        try:
            return _from_columns(session, columns, declared)
        except (NoCommonType, WrongResult):
            pass
    # As in Spark, without Arrow a table is read as a list of rows, where NaN stays a number.
    rows = list(zip(*map(python_values, columns), strict=True))
    return session.createDataFrame(rows, declared)


def _from_columns(
    session: "SparkSession", columns: list[Any], declared: DataType | Sequence[str]
) -> "DataFrame":
    if not isinstance(declared, (Sequence, StructType)):
        raise NoCommonType
    if len(declared) > len(columns):
        raise PySparkValueError(
            f"The schema has {len(declared)} columns, but the data has only {len(columns)}.",
            "AXIS_LENGTH_MISMATCH",
        )
    schema = declared if isinstance(declared, StructType) else _inferred(columns, declared)
    length = len(columns[0])
    partitions = min(length, session.sparkContext.defaultParallelism)
    starts = [index * length // partitions for index in range(partitions + 1)]
    batches = [
        {
            "length": end - start,
            "columns": [
                column_of(series.iloc[start:end], field.dataType)
                for series, field in zip(columns, schema, strict=False)
            ],
        }
        for start, end in pairwise(starts)
    ]
    for position, field in enumerate(schema):
        if not field.nullable and columns[position].isna().any():
            raise PySparkValueError(
                f'The column "{field.name}" has missing values, which its schema does not allow. '
                "Fill them, or make the field nullable.",
                "FIELD_NOT_NULLABLE_WITH_NAME",
            )
    return session._frame(bridge.call("frames.fromBatches", engine_schema(schema), batches))


def _inferred(columns: list[Any], names: Sequence[str]) -> StructType:
    schema = StructType()
    for name, series in zip(names, columns, strict=False):
        schema.add(name, type_of_series(series))
    return schema
