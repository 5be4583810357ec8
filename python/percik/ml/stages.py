"""The bases of the engine's own stages.

Python holds a stage's parameters, and hands them to the engine when the stage is used. A model
also holds the engine's model, in `_remote`.
"""

from typing import Any, ClassVar, Self

from pyspark.errors import PySparkNotImplementedError
from pyspark.ml.base import Estimator, Model, Transformer
from pyspark.ml.evaluation import Evaluator
from pyspark.ml.param import ParamMap, Params
from pyspark.ml.util import DefaultParamsReadable, DefaultParamsWritable, MLWriter
from pyspark.sql.dataframe import DataFrame

from percik import bridge
from percik.bridge import Remote
from percik.engine_errors import IN_STAGES, reported_as
from percik.lacking import LackingAttributeError
from percik.ml import headings, members, saving
from percik.ml.accessors import capitalized
from percik.ml.values import from_engine, to_engine


class EngineStage(Params, DefaultParamsReadable, DefaultParamsWritable):
    _kind: ClassVar[str]
    _defaults: ClassVar[dict[str, Any]]
    #: Spark's parameters that the engine lacks, and whether each only tunes Spark's cluster.
    _lacking: ClassVar[dict[str, bool]]

    def __init__(self) -> None:
        super().__init__()
        for name, default in self._defaults.items():
            self._defaultParamMap.pop(self.getParam(name), None)
            if default is not None:
                self._setDefault(**{name: default})

    def _engine_params(self) -> dict[str, Any]:
        """What the engine must be told, as it has the same defaults but for two."""
        values = {param.name: value for param, value in self._paramMap.items()}
        values = {name: value for name, value in values.items() if self._matters(name, value)}
        if self.hasParam("seed") and "seed" not in values:
            values["seed"] = self._defaultParamMap[self.getParam("seed")]
        if self.hasParam("outputCol") and not values.keys() & {"outputCol", "outputCols"}:
            values["outputCol"] = self._defaultParamMap[self.getParam("outputCol")]
        return values

    def _matters(self, name: str, value: object) -> bool:
        if value is None or (name == "weightCol" and value == ""):
            return False
        if name in self._lacking:
            return not self._lacking[name] and value != self._defaults[name]
        # A subclass may have parameters of its own.
        return name in self._defaults or name in ("outputCol", "seed")

    def _engine_stage(self) -> Remote:
        stage: Remote = bridge.call(
            "stages.make", self._kind, self.uid, to_engine(self._engine_params())
        )
        return stage

    def _inner_stages(self) -> dict[str, Params]:
        """The parameters that are stages, such as OneVsRest's classifier."""
        values = self._paramMap.items()
        return {param.name: value for param, value in values if isinstance(value, Params)}

    def copy(self, extra: ParamMap | None = None) -> Self:
        twin = super().copy(extra)
        return twin._set(**{name: it.copy(extra) for name, it in twin._inner_stages().items()})

    def _save_in(self, folder: str, writer: MLWriter) -> None:
        saving.write_metadata(self, folder)
        for name, stage in self._inner_stages().items():
            saving.save_stage(stage, f"{folder}/{name}")

    @classmethod
    def _load_from(cls, folder: str, metadata: dict[str, Any]) -> Any:
        stage = super()._load_from(folder, metadata)
        if stage.hasParam("classifier") and saving.exists(f"{folder}/classifier"):
            stage._set(classifier=saving.load_stage(f"{folder}/classifier"))
        return stage

    @property
    def _java_obj(self) -> "JavaView":
        return JavaView(self)


class EngineTransformer(EngineStage, Transformer):
    def _transform(self, dataset: DataFrame) -> DataFrame:
        # A query's mistakes are reported as those of any other.
        with reported_as({} if self._kind == "SQLTransformer" else IN_STAGES):
            remote = self._engine_stage().call("transform", dataset)
        return DataFrame(remote, dataset.sparkSession)


class EngineEstimator(EngineStage, Estimator):
    def _fit(self, dataset: DataFrame) -> Any:
        with reported_as(IN_STAGES):
            model = from_engine(bridge.call("stages.call", self._engine_stage(), "fit", [dataset]))
        self._pass_on(model)
        return model

    def __getattr__(self, name: str) -> Any:
        """Before Spark 3, OneHotEncoder was a transformer."""
        if name == "transform":
            raise AttributeError(
                f"{self._kind} is an estimator, so it has no transform. "
                "Fit it first, as in .fit(df).transform(df)."
            )
        return object.__getattribute__(self, name)

    def _pass_on(self, model: EngineStage) -> None:
        """The engine does not know which parameters were set, nor those that it lacks."""
        if isinstance(model, EngineModel):
            self._copyValues(model)
            model._parent = self.copy()


class EngineEvaluator(EngineStage, Evaluator):
    def _evaluate(self, dataset: DataFrame) -> float:
        with reported_as(IN_STAGES):
            return float(self._engine_stage().call("evaluate", dataset))


class EngineModel(EngineTransformer, Model):
    _remote: Remote
    #: The parameters that `_remote` was last given.
    _told: dict[str, Any] | None = None
    _parent: EngineEstimator | None = None

    def _engine_stage(self) -> Remote:
        values = self._engine_params()
        if values != self._told:
            self._remote = bridge.call("stages.retune", self._remote, self.uid, to_engine(values))
            self._told = values
        return self._remote

    def __getattr__(self, name: str) -> Any:
        """A field of the engine's model, which its class does not declare."""
        if name == "_remote":
            raise AttributeError(
                f"This {self._kind} has learnt nothing. Get one from fit, or from load."
            )
        try:
            is_field = name[0] != "_" and bridge.call("stages.hasField", self._remote, name)
        except PySparkNotImplementedError as error:
            raise LackingAttributeError(str(error)) from None
        if is_field:
            return members.read(self, name)
        return object.__getattribute__(self, name)

    def _save_in(self, folder: str, writer: MLWriter) -> None:
        bridge.call("stages.save", self._engine_stage(), folder)

    @classmethod
    def _load_from(cls, folder: str, metadata: dict[str, Any]) -> Any:
        return from_engine(bridge.call("stages.load", folder, metadata["uid"]))

    def __repr__(self) -> str:
        return headings.heading_of(self)


class JavaView:
    """What older programs reach through `_java_obj`: the getters, and the model's estimator."""

    def __init__(self, stage: EngineStage) -> None:
        self._stage = stage

    def parent(self) -> "JavaView | None":
        estimator = getattr(self._stage, "_parent", None)
        return estimator and JavaView(estimator)

    def __getattr__(self, name: str) -> Any:
        """In Java, every member is a method."""
        stage = self._stage
        if not hasattr(stage, name) and name.startswith("get"):
            learnt = (each for each in dir(stage) if f"get{capitalized(each)}" == name)
            name = next(learnt, name)
        member = getattr(stage, name)
        return member if callable(member) else lambda: member


def is_engines(stage: object) -> bool:
    """A subclass of a built-in stage may have changed what it does, so it is the user's own."""
    return isinstance(stage, EngineStage) and "_kind" in vars(type(stage))
