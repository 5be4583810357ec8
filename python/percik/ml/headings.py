"""How a model prints: its class, its uid, and a few facts."""

import math
from typing import Any, Final

# Each is a parameter, a member, or one of the `MEASURES`. Any other model gives its sizes.
FACTS: Final = {
    "ALSModel": ("rank",),
    "BisectingKMeansModel": ("k", "distanceMeasure", "numFeatures"),
    "ChiSqSelectorModel": ("numSelectedFeatures",),
    "CountVectorizerModel": ("vocabularySize",),
    "DecisionTreeClassificationModel": ("depth", "numNodes", "numClasses", "numFeatures"),
    "DecisionTreeRegressionModel": ("depth", "numNodes", "numFeatures"),
    "FPGrowthModel": ("numTrainingRecords",),
    "GBTClassificationModel": ("numTrees", "numClasses", "numFeatures"),
    "GBTRegressionModel": ("numTrees", "numFeatures"),
    "GaussianMixtureModel": ("k", "numFeatures"),
    "GeneralizedLinearRegressionModel": ("family", "link", "numFeatures"),
    "IDFModel": ("numDocs", "numFeatures"),
    "ImputerModel": ("strategy", "missingValue"),
    "KMeansModel": ("k", "distanceMeasure", "numFeatures"),
    "LocalLDAModel": ("k", "numFeatures"),
    "MaxAbsScalerModel": ("numFeatures",),
    "MinMaxScalerModel": ("numFeatures", "min", "max"),
    "MultilayerPerceptronClassificationModel": ("numLayers", "numClasses", "numFeatures"),
    "NaiveBayesModel": ("modelType", "numClasses", "numFeatures"),
    "OneHotEncoderModel": ("dropLast", "handleInvalid"),
    "PCAModel": ("k",),
    "RandomForestClassificationModel": ("numTrees", "numClasses", "numFeatures"),
    "RandomForestRegressionModel": ("numTrees", "numFeatures"),
    "RobustScalerModel": ("numFeatures", "withCentering", "withScaling"),
    "StandardScalerModel": ("numFeatures", "withMean", "withStd"),
    "StringIndexerModel": ("handleInvalid",),
    "VectorIndexerModel": ("numFeatures", "handleInvalid"),
    "Word2VecModel": ("numWords", "vectorSize"),
}

# Where a count is found in the engine's model, by the fact, or by the class and the fact.
MEASURES: Final = {
    "numLayers": "params.layers.length",
    "numSelectedFeatures": "selectedFeatures.length",
    "numTrainingRecords": "state.rows",
    "numTrees": "treeWeights.length",
    "numWords": "state.words.length",
    "vocabularySize": "vocabulary.length",
    "BisectingKMeansModel.k": "summary.k",
    "IDFModel.numFeatures": "idf.size",
    "KMeansModel.k": "state.k",
    "MaxAbsScalerModel.numFeatures": "maxAbs.size",
    "MinMaxScalerModel.numFeatures": "originalMin.size",
    "RobustScalerModel.numFeatures": "median.size",
    "StandardScalerModel.numFeatures": "mean.size",
}


def _fact(model: Any, name: str) -> str:
    path = MEASURES.get(f"{model._kind}.{name}") or MEASURES.get(name)
    if path:
        return str(model._remote.get(path))
    if (model._kind, name) == ("LocalLDAModel", "numFeatures"):
        return str(model.vocabSize())
    value = model.getOrDefault(name) if model.hasParam(name) else getattr(model, name)
    if isinstance(value, bool):
        return str(value).lower()
    return "NaN" if isinstance(value, float) and math.isnan(value) else str(value)


def heading_of(model: Any) -> str:
    kind = model._kind
    if kind == "OneVsRestModel":
        return str(model.uid)
    names = FACTS.get(kind) or [it for it in ("numClasses", "numFeatures") if hasattr(model, it)]
    # Spark writes this one class's uid with spaces.
    facts = [f"uid = {model.uid}" if kind == "GBTClassificationModel" else f"uid={model.uid}"]
    unset = [name for name in names if model.hasParam(name) and not model.isDefined(name)]
    facts += [f"{name}={_fact(model, name)}" for name in names if name not in unset]
    for label, name in {"numInputCols": "inputCols", "numOutputCols": "outputCols"}.items():
        if model.hasParam(name) and model.isSet(name):
            facts.append(f"{label}={len(model.getOrDefault(name))}")
    return f"{kind}: {', '.join(facts)}"
