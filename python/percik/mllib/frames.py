"""RDDs as the DataFrames that the engine's estimators take, and the results as RDDs again."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, Final

from pyspark.core.rdd import RDD
from pyspark.ml.linalg import VectorUDT
from pyspark.mllib.linalg import Vector, _convert_to_vector
from pyspark.sql.types import DoubleType, StructField, StructType

from percik.columns import Batch
from percik.columns.building import build_batch
from percik.rdd_frames import table_of

FEATURES: Final = StructField("features", VectorUDT())
LABEL: Final = StructField("label", DoubleType())
#: What a transformer reads and writes.
IN_AND_OUT: Final = {"inputCol": "features", "outputCol": "output"}

ToRow = Callable[[Any], tuple[Any, ...]]


def stage(kind: str, **params: object) -> Any:
    """A stage of `pyspark.ml`, which is not loaded where a model only predicts."""
    from percik.ml.classes import class_named

    return class_named(kind)(**params)


def session() -> Any:
    from percik.ml import values

    return values.session()


def check_rdd(caller: str, data: object) -> None:
    if not isinstance(data, RDD):
        raise TypeError(
            f"{caller} needs an RDD, but got {type(data).__name__}. "
            "Make one with sc.parallelize, or with a DataFrame's rdd."
        )


def _batches(to_row: ToRow, schema: StructType, items: Iterator[Any]) -> list[Batch]:
    return [build_batch(list(map(to_row, items)), schema)]


def frame_of(caller: str, data: RDD[Any], to_row: ToRow, *fields: StructField) -> Any:
    """A row for each item, in the same partition. `caller` names the stage and the errors."""
    check_rdd(caller, data)
    schema = StructType(list(fields))
    return table_of(session(), data._packed(caller, partial(_batches, to_row, schema)), schema)


def _vector_row(item: object) -> tuple[Vector]:
    return (_convert_to_vector(item),)


def _point_row(point: Any) -> tuple[Vector, float]:
    return _convert_to_vector(point.features), float(point.label)


def vectors_frame(caller: str, data: RDD[Any]) -> Any:
    return frame_of(caller, data, _vector_row, FEATURES)


def first_point(caller: str, data: RDD[Any]) -> Any:
    from pyspark.mllib.regression import LabeledPoint

    check_rdd(caller, data)
    first = data.first()
    if not isinstance(first, LabeledPoint):
        raise TypeError(
            f"{caller} needs an RDD of LabeledPoint, but found {type(first).__name__}. "
            "Map each item to LabeledPoint(label, features)."
        )
    return first


def points_frame(caller: str, data: RDD[Any], features: StructField = FEATURES) -> Any:
    return frame_of(caller, data, _point_row, features, LABEL)


def _finished(finish: Callable[[Any], Any], row: tuple[Any]) -> Any:
    return finish(row[0])


def applied(model: Any, x: Any, column: str, finish: Callable[[Any], Any]) -> Any:
    """What a model of `pyspark.ml` puts in the column, for one vector or for an RDD of them."""
    if isinstance(x, RDD):
        results = model.transform(vectors_frame(type(model).__name__, x))
        return results.select(column).rdd.map(partial(_finished, finish))
    one_row = session().createDataFrame([_vector_row(x)], StructType([FEATURES]))
    return finish(model.transform(one_row).first()[column])


def transformed(model: Any, x: Any) -> Any:
    return applied(model, x, IN_AND_OUT["outputCol"], _convert_to_vector)
