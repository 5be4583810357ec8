"""Stages that run one after another."""

from collections.abc import Iterator, Sequence
from typing import Any, Self

from pyspark import keyword_only
from pyspark.ml.base import Estimator, Model, Transformer
from pyspark.ml.param import Param, ParamMap, Params
from pyspark.ml.util import DefaultParamsReadable, DefaultParamsWritable, MLWriter
from pyspark.sql.dataframe import DataFrame

from percik import bridge
from percik.bridge import Remote
from percik.ml import saving
from percik.ml.values import to_engine


class Pipeline(Estimator, DefaultParamsReadable, DefaultParamsWritable):
    """Fits each estimator on what the stages before it make of the data."""

    stages = Param(Params._dummy(), "stages", "The estimators and transformers, in order.")
    _input_kwargs: dict[str, Any]

    @keyword_only
    def __init__(self, *, stages: list[Any] | None = None) -> None:
        super().__init__()
        self._set(**self._input_kwargs)

    @keyword_only
    def setParams(self, *, stages: list[Any] | None = None) -> Self:
        return self._set(**self._input_kwargs)

    def setStages(self, value: list[Any]) -> Self:
        return self._set(stages=value)

    def getStages(self) -> list[Any]:
        stages: list[Any] = self.getOrDefault(self.stages)
        return stages

    def _fit(self, dataset: DataFrame) -> "PipelineModel":
        stages = self.getStages()
        for stage in stages:
            if not isinstance(stage, (Estimator, Transformer)):
                raise TypeError(f"A pipeline takes estimators and transformers, not {stage!r}.")
        to_fit = sum(isinstance(stage, Estimator) for stage in stages)
        fitted = []
        for stage in stages:
            if isinstance(stage, Estimator):
                to_fit -= 1
                stage = stage.fit(dataset)
            fitted.append(stage)
            if to_fit:
                dataset = stage.transform(dataset)
        return PipelineModel(fitted)

    def copy(self, extra: ParamMap | None = None) -> Self:
        twin = super().copy(extra)
        return twin.setStages([stage.copy(extra) for stage in twin.getStages()])

    def _engine_stage(self) -> Remote:
        return _engine_pipeline("Pipeline", self, self.getStages())

    def _save_in(self, folder: str, writer: MLWriter) -> None:
        _save_stages(self, self.getStages(), folder)

    @classmethod
    def _load_from(cls, folder: str, metadata: dict[str, Any]) -> Any:
        return cls(stages=_load_stages(folder, metadata))._resetUid(metadata["uid"])


class PipelineModel(Model, DefaultParamsReadable, DefaultParamsWritable):
    """A fitted pipeline. `stages` holds its models and transformers."""

    def __init__(self, stages: list[Any]) -> None:
        super().__init__()
        self.stages = stages

    def _transform(self, dataset: DataFrame) -> DataFrame:
        for stage in self.stages:
            dataset = stage.transform(dataset)
        return dataset

    def copy(self, extra: ParamMap | None = None) -> Self:
        return type(self)([stage.copy(extra) for stage in self.stages])

    def _engine_stage(self) -> Remote:
        return _engine_pipeline("PipelineModel", self, self.stages)

    def _save_in(self, folder: str, writer: MLWriter) -> None:
        _save_stages(self, self.stages, folder)

    @classmethod
    def _load_from(cls, folder: str, metadata: dict[str, Any]) -> Any:
        return cls(_load_stages(folder, metadata))._resetUid(metadata["uid"])


def _stages_in(stage: Any) -> Iterator[Any]:
    """The stages of a pipeline or of its model, at any depth, or else the stage itself."""
    if type(stage) not in (Pipeline, PipelineModel):
        yield stage
        return
    for inner in stage.getStages() if type(stage) is Pipeline else stage.stages:
        yield from _stages_in(inner)


def _engine_pipeline(kind: str, pipeline: Params, stages: list[Any]) -> Remote:
    remote: Remote = bridge.call("stages.make", kind, pipeline.uid, {"stages": to_engine(stages)})
    return remote


def _stage_folders(folder: str, uids: Sequence[str]) -> list[str]:
    digits = len(str(len(uids)))
    return [f"{folder}/stages/{position:0{digits}}_{uid}" for position, uid in enumerate(uids)]


def _save_stages(pipeline: Params, stages: list[Any], folder: str) -> None:
    uids = [stage.uid for stage in stages]
    params: dict[str, object] = {"stageUids": uids}
    if not all(type(inner).__module__.startswith("pyspark.") for inner in _stages_in(pipeline)):
        # It tells PySpark not to leave the reading to Java.
        params["language"] = "Python"
    saving.write_metadata(pipeline, folder, params=params)
    for stage, inner_folder in zip(stages, _stage_folders(folder, uids), strict=True):
        saving.save_stage(stage, inner_folder)


def _load_stages(folder: str, metadata: dict[str, Any]) -> list[Any]:
    folders = _stage_folders(folder, metadata["paramMap"]["stageUids"])
    return [saving.load_stage(inner_folder) for inner_folder in folders]
