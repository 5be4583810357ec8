"""Decision trees, random forests and boosted trees.

`categoricalFeaturesInfo` gives the number of categories of each feature that has them, by index.
"""

import json
from collections.abc import Mapping
from typing import Any, ClassVar, Final

from pyspark.core.rdd import RDD
from pyspark.errors import IllegalArgumentException
from pyspark.mllib.linalg import _convert_to_vector
from pyspark.mllib.regression import LabeledPoint
from pyspark.sql.types import StructField

from percik import bridge
from percik.lacking import lacking
from percik.ml.values import from_engine
from percik.mllib.frames import FEATURES, applied, first_point, points_frame, stage
from percik.mllib.linear import require
from percik.mllib.models import OnDriver, Stored, seed_or_random

__all__ = [
    "DecisionTree",
    "DecisionTreeModel",
    "GradientBoostedTrees",
    "GradientBoostedTreesModel",
    "RandomForest",
    "RandomForestModel",
]

_LOSSES: Final = {
    "logLoss": "logistic",
    "leastSquaresError": "squared",
    "leastAbsoluteError": "absolute",
}

Categories = Mapping[int, int]


class _Trees(OnDriver, Stored):
    #: The start of the name of the engine's model.
    _family: ClassVar[str]
    _indent: ClassVar[str]

    def __init__(self, java_model: str) -> None:
        """Takes the engine's `Forest`, as JSON."""
        self._forest = java_model
        has_classes = json.loads(java_model)["numClasses"] > 0
        self._role = "classifier" if has_classes else "regressor"
        kind = f"{self._family}{'Classification' if has_classes else 'Regression'}Model"
        made = bridge.call("mllib.treeModel", kind, java_model, self._indent)
        self._model = from_engine(made["model"])
        self._trees: list[dict[str, Any]] = made["trees"]

    def predict(self, x: Any) -> Any:
        """The prediction for a vector, or an RDD of them for an RDD. It cannot run in a lambda."""
        if isinstance(x, RDD):
            return applied(self._model, x, "prediction", float)
        return self._model.predict(_convert_to_vector(x))

    def _state(self) -> dict[str, Any]:
        return {"java_model": self._forest}


class DecisionTreeModel(_Trees):
    _family = "DecisionTree"
    _indent = "  "

    def numNodes(self) -> int:
        return int(self._trees[0]["nodes"])

    def depth(self) -> int:
        return int(self._trees[0]["depth"])

    def toDebugString(self) -> str:
        """The tree's rules."""
        return f"{self!r}\n{self._trees[0]['rules']}"

    def __repr__(self) -> str:
        size = f"depth {self.depth()} with {self.numNodes()} nodes"
        return f"DecisionTreeModel {self._role} of {size}"


class TreeEnsembleModel(_Trees):
    _indent = "    "

    def numTrees(self) -> int:
        return len(self._trees)

    def totalNumNodes(self) -> int:
        return sum(tree["nodes"] for tree in self._trees)

    def toDebugString(self) -> str:
        """The rules of every tree."""
        rules = (f"  Tree {number}:\n{tree['rules']}" for number, tree in enumerate(self._trees))
        return f"{self!r}\n{''.join(rules)}"

    def __repr__(self) -> str:
        return f"TreeEnsembleModel {self._role} with {self.numTrees()} trees\n"


class RandomForestModel(TreeEnsembleModel):
    """Its trees vote for a class, or their numbers are averaged."""

    _family = "RandomForest"


class GradientBoostedTreesModel(TreeEnsembleModel):
    """Its trees' weighted numbers are added up."""

    _family = "GBT"


def _slot(index: int, categories: Categories) -> dict[str, Any]:
    if index not in categories:
        return {"name": str(index)}
    return {"name": str(index), "categories": list(map(str, range(categories[index])))}


def _grown(
    kind: str, data: RDD[LabeledPoint], categories: Categories, classes: int = 0, **params: object
) -> str:
    size = len(first_point(kind, data).features)
    for index, count in categories.items():
        require(0 <= index < size, "A categorical feature's index", f"below {size}", index)
        require(count >= 2, f"The number of categories of feature {index}", "2 or more", count)
    marks = {"slots": [_slot(index, categories) for index in range(size)]} if categories else {}
    points = points_frame(kind, data, StructField(FEATURES.name, FEATURES.dataType, metadata=marks))
    forest: str = bridge.call("mllib.forestOf", stage(kind, **params).fit(points))
    found = json.loads(forest)["numClasses"]
    if classes and found > classes:
        raise IllegalArgumentException(
            f"numClasses is {classes}, but there is a label {found - 1}. "
            "Number the classes from 0, or raise numClasses."
        )
    return forest


def _checked_classes(count: int) -> int:
    require(count >= 2, "numClasses", "2 or more", count)
    return count


class DecisionTree:
    @classmethod
    def trainClassifier(
        cls,
        data: RDD[LabeledPoint],
        numClasses: int,
        categoricalFeaturesInfo: Categories,
        impurity: str = "gini",
        maxDepth: int = 5,
        maxBins: int = 32,
        minInstancesPerNode: int = 1,
        minInfoGain: float = 0.0,
    ) -> DecisionTreeModel:
        forest = _grown(
            "DecisionTreeClassifier",
            data,
            categoricalFeaturesInfo,
            _checked_classes(numClasses),
            impurity=impurity,
            maxDepth=maxDepth,
            maxBins=maxBins,
            minInstancesPerNode=minInstancesPerNode,
            minInfoGain=minInfoGain,
            seed=0,
        )
        return DecisionTreeModel(forest)

    @classmethod
    def trainRegressor(
        cls,
        data: RDD[LabeledPoint],
        categoricalFeaturesInfo: Categories,
        impurity: str = "variance",
        maxDepth: int = 5,
        maxBins: int = 32,
        minInstancesPerNode: int = 1,
        minInfoGain: float = 0.0,
    ) -> DecisionTreeModel:
        forest = _grown(
            "DecisionTreeRegressor",
            data,
            categoricalFeaturesInfo,
            impurity=impurity,
            maxDepth=maxDepth,
            maxBins=maxBins,
            minInstancesPerNode=minInstancesPerNode,
            minInfoGain=minInfoGain,
            seed=0,
        )
        return DecisionTreeModel(forest)


class RandomForest:
    supportedFeatureSubsetStrategies = ("auto", "all", "sqrt", "log2", "onethird")

    @classmethod
    def trainClassifier(
        cls,
        data: RDD[LabeledPoint],
        numClasses: int,
        categoricalFeaturesInfo: Categories,
        numTrees: int,
        featureSubsetStrategy: str = "auto",
        impurity: str = "gini",
        maxDepth: int = 4,
        maxBins: int = 32,
        seed: int | None = None,
    ) -> RandomForestModel:
        forest = _grown(
            "RandomForestClassifier",
            data,
            categoricalFeaturesInfo,
            _checked_classes(numClasses),
            numTrees=numTrees,
            bootstrap=numTrees > 1,
            featureSubsetStrategy=featureSubsetStrategy,
            impurity=impurity,
            maxDepth=maxDepth,
            maxBins=maxBins,
            seed=seed_or_random(seed),
        )
        return RandomForestModel(forest)

    @classmethod
    def trainRegressor(
        cls,
        data: RDD[LabeledPoint],
        categoricalFeaturesInfo: Categories,
        numTrees: int,
        featureSubsetStrategy: str = "auto",
        impurity: str = "variance",
        maxDepth: int = 4,
        maxBins: int = 32,
        seed: int | None = None,
    ) -> RandomForestModel:
        forest = _grown(
            "RandomForestRegressor",
            data,
            categoricalFeaturesInfo,
            numTrees=numTrees,
            bootstrap=numTrees > 1,
            featureSubsetStrategy=featureSubsetStrategy,
            impurity=impurity,
            maxDepth=maxDepth,
            maxBins=maxBins,
            seed=seed_or_random(seed),
        )
        return RandomForestModel(forest)


def _boosted(
    kind: str,
    data: RDD[LabeledPoint],
    categories: Categories,
    loss: str,
    numIterations: int,
    learningRate: float,
    maxDepth: int,
    maxBins: int,
) -> GradientBoostedTreesModel:
    require(loss in _LOSSES, "loss", f"one of {', '.join(_LOSSES)}", loss)
    if (loss == "logLoss") != (kind == "GBTClassifier"):
        raise lacking(
            f"the loss {loss} for this kind of boosted trees",
            "Use logLoss for classes, and one of the others for numbers.",
        )
    forest = _grown(
        kind,
        data,
        categories,
        lossType=_LOSSES[loss],
        maxIter=numIterations,
        stepSize=learningRate,
        maxDepth=maxDepth,
        maxBins=maxBins,
        seed=0,
    )
    return GradientBoostedTreesModel(forest)


class GradientBoostedTrees:
    @classmethod
    def trainClassifier(
        cls,
        data: RDD[LabeledPoint],
        categoricalFeaturesInfo: Categories,
        loss: str = "logLoss",
        numIterations: int = 100,
        learningRate: float = 0.1,
        maxDepth: int = 3,
        maxBins: int = 32,
    ) -> GradientBoostedTreesModel:
        """The labels are 0 and 1."""
        return _boosted(
            "GBTClassifier",
            data,
            categoricalFeaturesInfo,
            loss,
            numIterations,
            learningRate,
            maxDepth,
            maxBins,
        )

    @classmethod
    def trainRegressor(
        cls,
        data: RDD[LabeledPoint],
        categoricalFeaturesInfo: Categories,
        loss: str = "leastSquaresError",
        numIterations: int = 100,
        learningRate: float = 0.1,
        maxDepth: int = 3,
        maxBins: int = 32,
    ) -> GradientBoostedTreesModel:
        return _boosted(
            "GBTRegressor",
            data,
            categoricalFeaturesInfo,
            loss,
            numIterations,
            learningRate,
            maxDepth,
            maxBins,
        )
