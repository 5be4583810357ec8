"""The members of models and summaries, with PySpark's signatures and types.

The tables go by a member's name. One that is in none of them takes any arguments, and its
numbers are floats.
"""

import re
from collections.abc import Callable
from typing import Any, Final

from pyspark.ml.param import TypeConverters

from percik import bridge
from percik.ml import compression
from percik.ml.accessors import named, shape_of
from percik.ml.values import from_engine, to_engine

ARGUMENTS: Final = {
    "clusterCenters": "",
    "computeCost": "dataset",
    "describeTopics": "maxTermsPerTopic=10",
    "estimatedDocConcentration": "",
    "evaluate": "dataset",
    "fMeasureByLabel": "beta=1.0",
    "findSynonyms": "word, num",
    "findSynonymsArray": "word, num",
    "getVectors": "",
    "indexOf": "term",
    "isDistributed": "",
    "isLargerBetter": "",
    "logLikelihood": "dataset",
    "logPerplexity": "dataset",
    "predict": "value",
    "predictLeaf": "value",
    "predictProbability": "value",
    "predictRaw": "value",
    "recommendForAllItems": "numUsers",
    "recommendForAllUsers": "numItems",
    "recommendForItemSubset": "dataset, numUsers",
    "recommendForUserSubset": "dataset, numItems",
    "residuals": "residualsType='deviance'",
    "topicsMatrix": "",
    "vocabSize": "",
    "weightedFMeasure": "beta=1.0",
}

INTEGERS: Final = re.compile(
    r"num[A-Z].*|total[A-Z].*|.*Sizes?|categoryMaps|degreesOfFreedom|depth|docFreq|indexOf|k|rank"
    r"|residualDegreeOfFreedom.*|selectedFeatures"
)

# Properties in the engine that PySpark has as methods.
CALLED: Final = {
    ("LinearSVCModel", "summary"),
    ("MultilayerPerceptronClassificationModel", "summary"),
}


def _centers(model: Any, centers: list[list[float]]) -> list[Any]:
    return [TypeConverters.toVector(center).toArray() for center in centers]


def _category_maps(model: Any, maps: dict[int, dict[float, int]]) -> object:
    return {at: {float(value): index for value, index in maps[at].items()} for at in maps}


def _debug_string(model: Any, text: str) -> str:
    return repr(model) + text[text.index("\n") :]


def _gaussians(model: Any, gaussians: list[dict[str, Any]]) -> list[Any]:
    from pyspark.ml.stat import MultivariateGaussian

    return [MultivariateGaussian(**gaussian) for gaussian in gaussians]


def _prediction(model: Any, prediction: float) -> float:
    return int(prediction) if type(model).__module__.endswith("clustering") else prediction


def _summary(is_training: bool) -> Callable[[Any, Any], Any]:
    def summary_of(model: Any, remote: Any) -> Any:
        from percik.ml import summaries

        return summaries.summary_of(model, remote, is_training)

    return summary_of


def _trees(model: Any, trees: list[Any]) -> list[Any]:
    for tree in trees:
        prefix = "dtc" if "Classification" in tree._kind else "dtr"
        tree._resetUid(prefix + tree.uid.removeprefix(tree._kind))
    return trees


# Each takes the owner and the member's value.
FINISHES: Final[dict[str, Callable[[Any, Any], Any]]] = {
    "categoryMaps": _category_maps,
    "clusterCenters": _centers,
    "evaluate": _summary(is_training=False),
    "findSynonymsArray": lambda _, pairs: [tuple(pair) for pair in pairs],
    "gaussians": _gaussians,
    "predict": _prediction,
    "summary": _summary(is_training=True),
    "toDebugString": _debug_string,
    "trees": _trees,
    **compression.FINISHES,
}


def _typed(owner: Any, name: str, result: object) -> Any:
    value = from_engine(result, int if INTEGERS.fullmatch(name) else float)
    return FINISHES[name](owner, value) if name in FINISHES else value


def read(owner: Any, name: str) -> Any:
    return _typed(owner, name, bridge.call("stages.read", owner._engine_stage(), name))


def _method(kind: str, name: str) -> Callable[..., Any]:
    parameters = ARGUMENTS.get(name, "*args")
    in_order = re.sub(r"=[^,]*", "", parameters)
    shape = shape_of(f"{kind}.{name}", parameters, f"[{in_order}]")

    def method(self: Any, *args: object, **kwargs: object) -> Any:
        given = shape(self, *args, **kwargs)
        if parameters == "value":
            given = [TypeConverters.toVector(given[0])]
        result = bridge.call("stages.call", self._engine_stage(), name, to_engine(given))
        return _typed(self, name, result)

    vars(method)["__wrapped__"] = shape
    return named(method, f"{kind}.{name}", None)


def descriptor(kind: str, name: str, form: str) -> Any:
    """`form` is "method" or "property", as the member is in the engine."""
    if form == "method":
        return _method(kind, name)
    reader = named(lambda self: read(self, name), f"{kind}.{name}", None)
    return reader if (kind, name) in CALLED else property(reader)
