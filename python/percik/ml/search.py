"""Tries each combination of parameters on each fold.

The engine does it where it can, since it runs several fits at once. Where a stage is the user's
own, the same folds are tried here in turn.
"""

import math
from collections.abc import Iterable
from itertools import pairwise
from typing import Any, NamedTuple

from pyspark.ml.param import ParamMap, Params
from pyspark.ml.pipeline import _stages_in
from pyspark.sql.column import Column
from pyspark.sql.dataframe import DataFrame

from percik import bridge
from percik.engine_errors import IN_STAGES, reported_as
from percik.ml.stages import EngineEstimator, is_engines
from percik.ml.values import from_engine, to_engine
from percik.sums import add_up


class Search(NamedTuple):
    best_model: Any
    #: By combination, and then by fold.
    metrics: list[list[float]]
    #: By fold, and then by combination.
    sub_models: list[list[Any]] | None


def mean_of(values: list[float]) -> float:
    return add_up(values) / len(values)


def tuned_stages(estimator: Any) -> dict[str, Any]:
    """The stages whose parameters a grid may vary, by their uids."""
    stages = [estimator]
    for stage in _stages_in(estimator):
        stages += [stage, *(stage._inner_stages().values() if is_engines(stage) else [])]
    return {stage.uid: stage for stage in stages}


def engine_can_run(tuner: Any) -> bool:
    estimator = tuner.getEstimator()
    if not all(map(is_engines, [*_stages_in(estimator), tuner.getEvaluator()])):
        return False
    stages = tuned_stages(estimator)
    return all(
        is_engines(stages.get(param.parent))
        and not isinstance(value, Params)
        and stages[param.parent]._matters(param.name, value)
        for params in tuner.getEstimatorParamMaps()
        for param, value in params.items()
    )


def _engine_map(params: ParamMap) -> list[dict[str, object]]:
    return [
        {"parent": param.parent, "name": param.name, "value": to_engine(param._converted(value))}
        for param, value in params.items()
    ]


def _best_index(tuner: Any, metrics: list[list[float]]) -> int:
    sign = 1 if tuner.getEvaluator().isLargerBetter() else -1
    scores = [sign * mean_of(folds) for folds in metrics]
    candidates = [index for index, score in enumerate(scores) if not math.isnan(score)]
    return max(candidates, key=scores.__getitem__, default=0)


def search_in_engine(tuner: Any, kind: str, dataset: DataFrame, **own: object) -> Search:
    estimator = tuner.getEstimator()
    maps = tuner.getEstimatorParamMaps()
    params = {
        "estimator": to_engine(estimator),
        "estimatorParamMaps": [_engine_map(each) for each in maps],
        "evaluator": to_engine(tuner.getEvaluator()),
        "seed": tuner.getSeed(),
        "collectSubModels": tuner.getCollectSubModels(),
        **own,
    }
    with reported_as(IN_STAGES):
        remote = bridge.call("stages.make", kind, tuner.uid, params).call("fit", dataset)
    found = from_engine(bridge.call("stages.read", remote, "state"))
    metrics = [[float(metric) for metric in folds] for folds in found["metrics"]]

    def adopted(model: Any, params: ParamMap) -> Any:
        pairs = zip(_stages_in(estimator.copy(params)), _stages_in(model), strict=True)
        for stage, fitted in pairs:
            if isinstance(stage, EngineEstimator):
                stage._pass_on(fitted)
            else:
                stage._copyValues(fitted)
        return model

    best_model = adopted(found["bestModel"], maps[_best_index(tuner, metrics)])
    tried = found["subModels"]
    return Search(best_model, metrics, tried and [list(map(adopted, it, maps)) for it in tried])


def search_here(tuner: Any, dataset: DataFrame, draw: Column, edges: Iterable[float]) -> Search:
    """A fold holds out the rows whose `draw` lies from one of the `edges` up to the next."""
    estimator = tuner.getEstimator()
    evaluator = tuner.getEvaluator()
    maps = tuner.getEstimatorParamMaps()
    name = f"{tuner.uid}_draw"
    drawn = dataset.withColumn(name, draw).cache()
    metrics: list[list[float]] = [[] for _ in maps]
    sub_models = []
    try:
        for low, high in pairwise(edges):
            is_held = (drawn[name] >= low) & (drawn[name] < high)
            models = estimator.fit(drawn.filter(~is_held).drop(name), maps)
            validation = drawn.filter(is_held).drop(name)
            for scores, model, params in zip(metrics, models, maps, strict=True):
                scores.append(float(evaluator.evaluate(model.transform(validation, params))))
            if tuner.getCollectSubModels():
                sub_models.append(models)
    finally:
        drawn.unpersist()
    best_model = estimator.fit(dataset, maps[_best_index(tuner, metrics)])
    return Search(best_model, metrics, sub_models or None)
