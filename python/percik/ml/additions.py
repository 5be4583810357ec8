"""The members that PySpark has and the engine spells otherwise. They are copied into each class."""

from typing import Any, Final

from percik import bridge
from percik.ml.values import from_engine, session


def _model_of(cls: Any, learnt: object, **params: object) -> Any:
    model = from_engine(bridge.call("stages.makeModel", cls._kind, learnt))
    return model._set(**bridge.given(**params))


class Als:
    def setNumBlocks(self: Any, value: int) -> Any:
        """Sets both numUserBlocks and numItemBlocks."""
        return self._set(numUserBlocks=value, numItemBlocks=value)


class CountVectorizerModel:
    @classmethod
    def from_vocabulary(
        cls,
        vocabulary: list[str],
        inputCol: str,
        outputCol: str | None = None,
        minTF: float | None = None,
        binary: bool | None = None,
    ) -> Any:
        """A model that counts these terms, with no fit."""
        terms = list(vocabulary)
        if not terms:
            raise ValueError("The vocabulary is empty. Give at least one term.")
        model = _model_of(cls, terms, inputCol=inputCol, outputCol=outputCol)
        return model._set(vocabSize=len(terms), **bridge.given(minTF=minTF, binary=binary))


class Ensemble:
    @property
    def getNumTrees(self: Any) -> int:
        return len(self.treeWeights)


class ImputerModel:
    @property
    def surrogateDF(self: Any) -> Any:
        """One row, with the value that fills each input column."""
        values = self.surrogates
        return session().createDataFrame([tuple(values.values())], list(values))


class KMeansModel:
    @property
    def numFeatures(self: Any) -> int:
        return len(self._remote.call("clusterCenters")[0])


class LinearRegressionModel:
    @property
    def scale(self) -> float:
        """Only the Huber loss, which Percik lacks, gives another scale than 1."""
        return 1.0


class LogisticRegression:
    """`threshold` and `thresholds` say the same of two classes, so each stands for the other."""

    def setThreshold(self: Any, value: float) -> Any:
        """The probability above which a binary model predicts 1."""
        self.clear(self.thresholds)
        return self._set(threshold=value)

    def setThresholds(self: Any, value: list[float]) -> Any:
        """What each class's probability is divided by."""
        self.clear(self.threshold)
        return self._set(thresholds=value)

    def getThreshold(self: Any) -> Any:
        if not self.isSet("thresholds"):
            return self.getOrDefault("threshold")
        thresholds = self.getOrDefault("thresholds")
        if len(thresholds) != 2:
            raise ValueError("Only a model of two classes has one threshold. Use getThresholds.")
        return 1 / (1 + thresholds[0] / thresholds[1])

    def getThresholds(self: Any) -> Any:
        if self.isSet("threshold") and not self.isSet("thresholds"):
            return [1 - self.getThreshold(), self.getThreshold()]
        return self.getOrDefault("thresholds")


class RFormulaModel:
    def __repr__(self: Any) -> str:
        return f"RFormulaModel: uid={self.uid}, resolvedFormula={self._resolved()}"

    def __str__(self: Any) -> str:
        return f"RFormulaModel({self._resolved()}) (uid={self.uid})"

    def _resolved(self: Any) -> str:
        formula = self._remote.get("state")
        terms = [it[0] if len(it) == 1 else "{" + ",".join(it) + "}" for it in formula["terms"]]
        return (
            f"ResolvedRFormula(label={formula['label']}, terms=[{','.join(terms)}], "
            f"hasIntercept={str(formula['hasIntercept']).lower()})"
        )


class RFormula:
    def __str__(self: Any) -> str:
        formula = self.getFormula() if self.isDefined("formula") else ""
        return f"RFormula({formula}) (uid={self.uid})"


class StopWordsRemover:
    @staticmethod
    def loadDefaultStopWords(language: str) -> list[str]:
        return list(bridge.call("ml.StopWordsRemover.loadDefaultStopWords", language))


class StringIndexerModel:
    @classmethod
    def from_labels(
        cls,
        labels: list[str],
        inputCol: str,
        outputCol: str | None = None,
        handleInvalid: str | None = None,
    ) -> Any:
        """A model that numbers these labels in this order, with no fit."""
        return _model_of(
            cls, [list(labels)], inputCol=inputCol, outputCol=outputCol, handleInvalid=handleInvalid
        )

    @classmethod
    def from_arrays_of_labels(
        cls,
        arrayOfLabels: list[list[str]],
        inputCols: list[str],
        outputCols: list[str] | None = None,
        handleInvalid: str | None = None,
    ) -> Any:
        """As `from_labels`, for several columns."""
        lists = [list(labels) for labels in arrayOfLabels]
        return _model_of(
            cls, lists, inputCols=inputCols, outputCols=outputCols, handleInvalid=handleInvalid
        )


ADDITIONS: Final[dict[str, type]] = {
    "ALS": Als,
    "CountVectorizerModel": CountVectorizerModel,
    "GBTClassificationModel": Ensemble,
    "GBTRegressionModel": Ensemble,
    "ImputerModel": ImputerModel,
    "KMeansModel": KMeansModel,
    "LinearRegressionModel": LinearRegressionModel,
    "LogisticRegression": LogisticRegression,
    "LogisticRegressionModel": LogisticRegression,
    "RFormula": RFormula,
    "RFormulaModel": RFormulaModel,
    "RandomForestClassificationModel": Ensemble,
    "RandomForestRegressionModel": Ensemble,
    "StopWordsRemover": StopWordsRemover,
    "StringIndexerModel": StringIndexerModel,
}
