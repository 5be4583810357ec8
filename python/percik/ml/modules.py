"""Fills a module of `pyspark.ml` with the engine's classes, each when it is first asked for."""

import sys
from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import Any, Final, NoReturn

from percik import bridge
from percik.lacking import Advice, refuse_module_member

# Spark's classes that the engine lacks, each with its model, if it has one. The engine has the
# advice, in `src/ml/missing-classes.ts`.
LACKING: Final[dict[str, dict[str, str | None]]] = {
    "pyspark.ml.classification": {"FMClassifier": "FMClassificationModel"},
    "pyspark.ml.clustering": {"PowerIterationClustering": None},
    "pyspark.ml.evaluation": {"MultilabelClassificationEvaluator": None, "RankingEvaluator": None},
    "pyspark.ml.feature": {
        "BucketedRandomProjectionLSH": "BucketedRandomProjectionLSHModel",
        "DCT": None,
        "MinHashLSH": "MinHashLSHModel",
        "TargetEncoder": "TargetEncoderModel",
        "UnivariateFeatureSelector": "UnivariateFeatureSelectorModel",
        "VarianceThresholdSelector": "VarianceThresholdSelectorModel",
        "VectorSizeHint": None,
    },
    "pyspark.ml.fpm": {"PrefixSpan": None},
    "pyspark.ml.regression": {
        "AFTSurvivalRegression": "AFTSurvivalRegressionModel",
        "FMRegressor": "FMRegressionModel",
        "IsotonicRegression": "IsotonicRegressionModel",
    },
}

ALIASES: Final = {"OneHotEncoderEstimator": "OneHotEncoder", "LDAModel": "LocalLDAModel"}

ADVICE: Final[Advice] = {
    ("DistributedLDAModel",): 'Fit LDA with the optimizer "online", which gives a LocalLDAModel.',
}


def _lacking_class(module: str, name: str, stage: str) -> type:
    """It can be imported, as notebooks import far more than they use."""

    def refuse(*args: object, **kwargs: object) -> NoReturn:
        bridge.new(f"ml.{stage}")
        raise AssertionError(f"The engine has {stage}, but does not declare it.")

    members = {
        "__module__": module,
        "__doc__": f"Percik does not have {name}.",
        "__init__": refuse,
        "load": staticmethod(refuse),
    }
    return type(name, (), members)


@cache
def _makers(module: str) -> dict[str, Callable[[], type]]:
    from percik.ml import classes, summaries

    makers: dict[str, Callable[[], type]] = {}
    for stage, model in LACKING.get(module, {}).items():
        for name in filter(None, [stage, model]):
            makers[name] = partial(_lacking_class, module, name, stage)
    for entry in bridge.call("stages.list", module.removeprefix("pyspark.")):
        makers[entry["kind"]] = partial(classes.class_named, entry["kind"])
        for name in summaries.names_for(entry["kind"]) if entry["hasSummary"] else []:
            makers[name] = partial(summaries.class_named, module, name)
    for alias, name in ALIASES.items():
        if name in makers:
            makers[alias] = makers[name]
    return makers


def generated(
    module: str, own: Sequence[str] = ()
) -> tuple[Callable[[str], Any], Callable[[], list[str]]]:
    """The module's `__getattr__` and `__dir__`. `own` are the public names that it defines."""

    def names() -> list[str]:
        return [*own, *_makers(module)]

    def member(name: str) -> Any:
        if name == "__all__":
            return names()
        if not name[0].isupper() or name not in _makers(module):
            refuse_module_member(module, name, ADVICE)
        made = _makers(module)[name]()
        setattr(sys.modules[module], name, made)
        return made

    return member, names
