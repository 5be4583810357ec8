"""Choosing parameters by how well they do on rows that were held out."""

import math
from collections.abc import Iterable
from itertools import product
from typing import Any, Self

from pyspark import keyword_only
from pyspark.ml.base import Estimator, Model
from pyspark.ml.param import Param, ParamMap, Params, TypeConverters
from pyspark.ml.param.shared import HasCollectSubModels, HasParallelism, HasSeed
from pyspark.ml.util import DefaultParamsReadable, DefaultParamsWritable, MLWriter
from pyspark.sql import functions
from pyspark.sql.column import Column
from pyspark.sql.dataframe import DataFrame

from percik.ml import saving, search
from percik.ml.accessors import getter_of, params_setter, setter_of

__all__ = [
    "CrossValidator",
    "CrossValidatorModel",
    "ParamGridBuilder",
    "TrainValidationSplit",
    "TrainValidationSplitModel",
]


class ParamGridBuilder:
    """Makes every combination of some values."""

    def __init__(self) -> None:
        self._param_grid: dict[Param, list[Any]] = {}

    def addGrid(self, param: Param, values: Iterable[Any]) -> Self:
        if not isinstance(param, Param):
            raise TypeError(f"addGrid takes a parameter, such as lr.regParam, not {param!r}.")
        self._param_grid[param] = list(values)
        return self

    def baseOn(self, *args: Any) -> Self:
        """Gives parameters the same value in every combination. Takes a dict, or pairs."""
        for param, value in args[0].items() if isinstance(args[0], dict) else args:
            self.addGrid(param, [value])
        return self

    def build(self) -> list[ParamMap]:
        """The parameter that was added last varies fastest."""
        grid = self._param_grid
        return [
            {param: param._converted(value) for param, value in zip(grid, values, strict=True)}
            for values in product(*grid.values())
        ]


def _declared(name: str, doc: str, converter: Any = None) -> tuple[Param, Any, Any]:
    """A parameter, its getter and its setter."""
    return Param(Params._dummy(), name, doc, converter), getter_of(name, doc), setter_of(name, doc)


class _ValidatorParams(HasSeed, Params, DefaultParamsReadable, DefaultParamsWritable):  # type: ignore[misc]
    estimator, getEstimator, setEstimator = _declared("estimator", "What to tune.")
    estimatorParamMaps, getEstimatorParamMaps, setEstimatorParamMaps = _declared(
        "estimatorParamMaps", "The combinations of parameters to try."
    )
    evaluator, getEvaluator, setEvaluator = _declared("evaluator", "What scores each fit.")

    def _save_search(self, folder: str, facts: dict[str, Any] | None = None) -> None:
        params = saving.json_params({**self._paramMap, self.estimatorParamMaps: None})
        params["estimatorParamMaps"] = [
            [saving.grid_entry(param, value) for param, value in each.items()]
            for each in self.getEstimatorParamMaps()
        ]
        saving.write_metadata(self, folder, facts, params)
        saving.save_stage(self.getEstimator(), f"{folder}/estimator")
        saving.save_stage(self.getEvaluator(), f"{folder}/evaluator")

    def _load_search(self, folder: str, metadata: dict[str, Any]) -> Self:
        saving.restore_params(self._resetUid(metadata["uid"]), metadata, ["estimatorParamMaps"])
        estimator = saving.load_stage(f"{folder}/estimator")
        evaluator = saving.load_stage(f"{folder}/evaluator")
        stages = {**search.tuned_stages(estimator), evaluator.uid: evaluator}
        maps = [
            dict(saving.grid_pair(stages, entry) for entry in entries)
            for entries in metadata["paramMap"]["estimatorParamMaps"]
        ]
        return self._set(estimator=estimator, estimatorParamMaps=maps, evaluator=evaluator)


class _Validator(Estimator, _ValidatorParams, HasParallelism, HasCollectSubModels):  # type: ignore[misc]
    _input_kwargs: dict[str, Any]

    setSeed = setter_of("seed", HasSeed.seed.doc)
    setParallelism = setter_of("parallelism", HasParallelism.parallelism.doc)
    setCollectSubModels = setter_of("collectSubModels", HasCollectSubModels.collectSubModels.doc)

    def _check(self) -> None:
        for name in ("estimator", "estimatorParamMaps", "evaluator"):
            if not self.isSet(name) or not self.getOrDefault(name):
                raise ValueError(f"{type(self).__name__} needs {name}, and has none. Set it first.")

    def copy(self, extra: ParamMap | None = None) -> Self:
        twin = super().copy(extra)
        names = [name for name in ("estimator", "evaluator") if twin.isSet(name)]
        return twin._set(**{name: twin.getOrDefault(name).copy(extra) for name in names})

    def _save_in(self, folder: str, writer: MLWriter) -> None:
        self._check()
        self._save_search(folder)

    @classmethod
    def _load_from(cls, folder: str, metadata: dict[str, Any]) -> Any:
        return cls()._load_search(folder, metadata)


class _TunedModel(Model, _ValidatorParams):
    bestModel: Any
    subModels: Any

    def _transform(self, dataset: DataFrame) -> DataFrame:
        transformed: DataFrame = self.bestModel.transform(dataset)
        return transformed

    def copy(self, extra: ParamMap | None = None) -> Self:
        twin = super().copy(extra)
        twin.bestModel = self.bestModel.copy(extra)
        for name, metrics in self._metrics().items():
            setattr(twin, name, list(metrics))
        return twin

    def _metrics(self) -> dict[str, list[float]]:
        return {name: value for name, value in vars(self).items() if name.endswith("Metrics")}

    def _sub_model_folders(self) -> Any:
        """Laid out as `subModels` is."""
        raise NotImplementedError

    def _save_in(self, folder: str, writer: MLWriter) -> None:
        is_wanted = writer.optionMap.get("persistsubmodels", "true").lower() == "true"
        keeps_all = is_wanted and self.subModels is not None
        self._save_search(folder, {**self._metrics(), "persistSubModels": keeps_all})
        saving.save_stage(self.bestModel, f"{folder}/bestModel")
        if keeps_all:
            saving.save_nested(self.subModels, folder, self._sub_model_folders())

    @classmethod
    def _load_from(cls, folder: str, metadata: dict[str, Any]) -> Any:
        model = cls(saving.load_stage(f"{folder}/bestModel"))  # type: ignore[call-arg]
        model._load_search(folder, metadata)
        for name in model._metrics():
            setattr(model, name, [float(metric) for metric in metadata.get(name, [])])
        if metadata.get("persistSubModels"):
            model.subModels = saving.load_nested(folder, model._sub_model_folders())
        return model


class _CrossValidatorParams(_ValidatorParams):
    numFolds, getNumFolds, setNumFolds = _declared(
        "numFolds", "The number of folds.", TypeConverters.toInt
    )
    foldCol, getFoldCol, setFoldCol = _declared(
        "foldCol", "Each row's fold, from 0. Without it, folds are drawn.", TypeConverters.toString
    )

    def __init__(self) -> None:
        super().__init__()
        self._setDefault(numFolds=3, foldCol="")


class CrossValidator(_Validator, _CrossValidatorParams):
    """Scores each combination on each fold, after fitting it on the others."""

    @keyword_only
    def __init__(
        self,
        *,
        estimator: Any = None,
        estimatorParamMaps: list[ParamMap] | None = None,
        evaluator: Any = None,
        numFolds: int = 3,
        seed: int | None = None,
        parallelism: int = 1,
        collectSubModels: bool = False,
        foldCol: str = "",
    ) -> None:
        super().__init__()
        self._set(**self._input_kwargs)

    setParams = params_setter("setParams", __init__.__wrapped__.__kwdefaults__)  # type: ignore[attr-defined]

    def _fit(self, dataset: DataFrame) -> "CrossValidatorModel":
        self._check()
        count = self.getNumFolds()
        if count < 2:
            raise ValueError(f"CrossValidator needs 2 folds or more, but numFolds is {count}.")
        if self.getFoldCol():
            found = self._search_given_folds(dataset, dataset[self.getFoldCol()])
        elif search.engine_can_run(self):
            found = search.search_in_engine(self, "CrossValidator", dataset, numFolds=count)
        else:
            edges = [fold * (1 / count) for fold in range(count + 1)]
            found = search.search_here(self, dataset, functions.rand(self.getSeed()), edges)
        means = [search.mean_of(folds) for folds in found.metrics]
        deviations = [
            math.sqrt(search.mean_of([(metric - mean) ** 2 for metric in folds]))
            for folds, mean in zip(found.metrics, means, strict=True)
        ]
        model = CrossValidatorModel(found.best_model, means, found.sub_models, deviations)
        return self._copyValues(model)

    def _search_given_folds(self, dataset: DataFrame, fold: Column) -> search.Search:
        count = self.getNumFolds()
        present = {row[0] for row in dataset.select(fold).distinct().limit(count + 1).collect()}
        if present != set(range(count)):
            raise ValueError(
                f"The column {self.getFoldCol()} must hold each number from 0 to {count - 1}, "
                "and no other. Change it, or numFolds."
            )
        return search.search_here(self, dataset, fold, range(count + 1))


class CrossValidatorModel(_TunedModel, _CrossValidatorParams):
    """Has `bestModel`, and for each combination its mean over the folds, in `avgMetrics`."""

    def __init__(
        self,
        bestModel: Any,
        avgMetrics: list[float] | None = None,
        subModels: list[list[Any]] | None = None,
        stdMetrics: list[float] | None = None,
    ) -> None:
        super().__init__()
        self.bestModel = bestModel
        self.avgMetrics = avgMetrics or []
        self.subModels = subModels
        self.stdMetrics = stdMetrics or []

    def _sub_model_folders(self) -> list[list[str]]:
        positions = range(len(self.getEstimatorParamMaps()))
        folds = range(self.getNumFolds())
        return [[f"subModels/fold{fold}/{position}" for position in positions] for fold in folds]


class _TrainValidationSplitParams(_ValidatorParams):
    trainRatio, getTrainRatio, setTrainRatio = _declared(
        "trainRatio", "The share of the rows to fit on.", TypeConverters.toFloat
    )

    def __init__(self) -> None:
        super().__init__()
        self._setDefault(trainRatio=0.75)


class TrainValidationSplit(_Validator, _TrainValidationSplitParams):
    """Scores each combination once, on rows that it was not fitted on."""

    @keyword_only
    def __init__(
        self,
        *,
        estimator: Any = None,
        estimatorParamMaps: list[ParamMap] | None = None,
        evaluator: Any = None,
        trainRatio: float = 0.75,
        parallelism: int = 1,
        collectSubModels: bool = False,
        seed: int | None = None,
    ) -> None:
        super().__init__()
        self._set(**self._input_kwargs)

    setParams = params_setter("setParams", __init__.__wrapped__.__kwdefaults__)  # type: ignore[attr-defined]

    def _fit(self, dataset: DataFrame) -> "TrainValidationSplitModel":
        self._check()
        ratio = self.getTrainRatio()
        if search.engine_can_run(self):
            found = search.search_in_engine(self, "TrainValidationSplit", dataset, trainRatio=ratio)
        else:
            found = search.search_here(self, dataset, functions.rand(self.getSeed()), [ratio, 1.0])
        metrics = [folds[0] for folds in found.metrics]
        sub_models = found.sub_models[0] if found.sub_models else None
        return self._copyValues(TrainValidationSplitModel(found.best_model, metrics, sub_models))


class TrainValidationSplitModel(_TunedModel, _TrainValidationSplitParams):
    """Has `bestModel`, and each combination's score in `validationMetrics`."""

    def __init__(
        self,
        bestModel: Any,
        validationMetrics: list[float] | None = None,
        subModels: list[Any] | None = None,
    ) -> None:
        super().__init__()
        self.bestModel = bestModel
        self.validationMetrics = validationMetrics or []
        self.subModels = subModels

    def _sub_model_folders(self) -> list[str]:
        return [f"subModels/{position}" for position in range(len(self.getEstimatorParamMaps()))]
