"""Parameters, arguments and results on their way to and from the engine."""

from array import array
from collections.abc import Callable
from typing import Any

from pyspark.ml.linalg import DenseMatrix, DenseVector, SparseVector
from pyspark.ml.param import Params
from pyspark.sql.dataframe import DataFrame
from pyspark.sql.session import SparkSession

from percik import bridge
from percik.lacking import lacking


def session() -> SparkSession:
    return SparkSession.getActiveSession() or SparkSession.builder.getOrCreate()


def to_engine(value: Any) -> Any:
    if isinstance(value, DenseVector):
        return bridge.call("ml.Vectors.dense", value._values)
    if isinstance(value, SparseVector):
        return bridge.call("ml.Vectors.sparse", value.size, value._indices, value._values)
    if isinstance(value, DenseMatrix):
        columns = [element for column in zip(*value._rows(), strict=True) for element in column]
        return bridge.call("ml.Matrices.dense", value.numRows, value.numCols, columns)
    if isinstance(value, (list, tuple)):
        return [to_engine(item) for item in value]
    if isinstance(value, dict):
        return {name: to_engine(item) for name, item in value.items()}
    if not isinstance(value, Params):
        return value
    if not hasattr(value, "_engine_stage"):
        raise lacking(
            f"a way to run your own {type(value).__name__} inside a built-in stage",
            "Give one of the built-in classes.",
        )
    return value._engine_stage()


def from_engine(value: Any, number: Callable[[Any], Any] = lambda value: value) -> Any:
    """Reads what `exported` makes in `src/python/services/stage-values.ts`.

    JavaScript has one type of number, so `number` says whether a float or an int is meant.
    """
    if isinstance(value, (list, array)):
        return [from_engine(item, number) for item in value]
    if isinstance(value, (int, float)) and not isinstance(value, bool):
        return number(value)
    if not isinstance(value, dict):
        return value
    form = value["form"]
    if form == "vector" and value["indices"] is None:
        return DenseVector(value["values"])
    if form == "vector":
        return SparseVector(value["size"], value["indices"], value["values"])
    if form == "matrix":
        return DenseMatrix(value["numRows"], value["numCols"], value["columns"])
    if form == "table":
        return DataFrame(value["remote"], session())
    if form == "stage":
        return _stage_of(value)
    if form == "record":
        return {key: from_engine(item, number) for key, item in value["entries"]}
    return value["remote"]


def _stage_of(value: dict[str, Any]) -> Any:
    from pyspark.ml.pipeline import Pipeline, PipelineModel

    from percik.ml.classes import class_named
    from percik.ml.stages import EngineModel

    params = from_engine(value["params"])
    if value["kind"] == "PipelineModel":
        return PipelineModel(params.get("stages", []))
    if value["kind"] == "Pipeline":
        return Pipeline(**params)
    stage = class_named(value["kind"])()._resetUid(value["uid"])
    if stage.hasParam("outputCol"):
        stage._setDefault(outputCol=f"{stage.uid}__output")
    if isinstance(stage, EngineModel):
        stage._remote = value["remote"]
    return stage._set(**{name: params[name] for name in params if stage.hasParam(name)})
