"""Logistic regression, linear support vector machines and naive Bayes."""

import math
from collections.abc import Iterable
from typing import Any, Self

from pyspark.core.rdd import RDD
from pyspark.mllib.linalg import DenseVector, _convert_to_vector
from pyspark.mllib.regression import LabeledPoint, LinearModel

from percik.lacking import NO_STREAMS, refuse_module_member
from percik.ml.arrays import doubles, numpy_or_list, numpy_or_lists
from percik.mllib import linear
from percik.mllib.frames import first_point, points_frame, stage
from percik.mllib.models import Stored

__all__ = [
    "LogisticRegressionModel",
    "LogisticRegressionWithLBFGS",
    "LogisticRegressionWithSGD",
    "NaiveBayes",
    "NaiveBayesModel",
    "SVMModel",
    "SVMWithSGD",
]


def _place_of_largest(scores: list[float]) -> int:
    return max(range(len(scores)), key=scores.__getitem__)


class LinearClassificationModel(LinearModel):
    def __init__(self, weights: Any, intercept: float) -> None:
        super().__init__(weights, intercept)
        self._threshold: float | None = None

    @property
    def threshold(self) -> float | None:
        return self._threshold

    def setThreshold(self, value: float) -> None:
        """The score above which a model of two classes predicts 1."""
        self._threshold = value

    def clearThreshold(self) -> None:
        """Makes `predict` give the score itself."""
        self._threshold = None

    def _decided(self, score: float) -> float:
        return score if self._threshold is None else int(score > self._threshold)

    def _state(self) -> dict[str, Any]:
        return {**super()._state(), "threshold": self._threshold}

    @classmethod
    def _restored(cls, state: dict[str, Any], folder: str) -> Self:
        threshold = state.pop("threshold")
        model = cls(**state)
        model._threshold = threshold
        return model


class LogisticRegressionModel(LinearClassificationModel):
    """With more than two classes, `weights` has a run for each class but the first."""

    def __init__(self, weights: Any, intercept: float, numFeatures: int, numClasses: int) -> None:
        super().__init__(weights, intercept)
        self._threshold = 0.5
        self._size = int(numFeatures)
        values = self._weights._dense()
        width = len(values) // (numClasses - 1)
        runs = [values[k * width : (k + 1) * width] for k in range(numClasses - 1)]
        # A run that is longer than the features ends with its intercept.
        self._classes = [LinearModel(run[: self._size], sum(run[self._size :])) for run in runs]

    @property
    def numFeatures(self) -> int:
        return self._size

    @property
    def numClasses(self) -> int:
        return len(self._classes) + 1

    def predict(self, x: Any) -> Any:
        """The class of a vector, or an RDD of them for an RDD."""
        if isinstance(x, RDD):
            return x.map(self.predict)
        if self.numClasses > 2:
            vector = _convert_to_vector(x)
            return _place_of_largest([0.0, *(each._margin(vector) for each in self._classes)])
        margin = self._margin(x)
        odds = math.exp(-abs(margin))
        return self._decided((1 if margin > 0 else odds) / (1 + odds))

    def _state(self) -> dict[str, Any]:
        return {**super()._state(), "numFeatures": self._size, "numClasses": self.numClasses}

    def __repr__(self) -> str:
        return (
            f"pyspark.mllib.LogisticRegressionModel: intercept = {self._intercept}, "
            f"numFeatures = {self._size}, numClasses = {self.numClasses}, "
            f"threshold = {self._threshold}"
        )


class LogisticRegressionWithSGD:
    """Logistic regression of the labels 0 and 1, by gradient descent."""

    @classmethod
    def train(
        cls,
        data: RDD[LabeledPoint],
        iterations: int = 100,
        step: float = 1.0,
        miniBatchFraction: float = 1.0,
        initialWeights: Any = None,
        regParam: float = 0.01,
        regType: str | None = "l2",
        intercept: bool = False,
        validateData: bool = True,
        convergenceTol: float = 0.001,
    ) -> LogisticRegressionModel:
        weights, bias = linear.descend(
            cls.__name__,
            data,
            linear.LOGISTIC,
            iterations=iterations,
            step=step,
            miniBatchFraction=miniBatchFraction,
            initialWeights=initialWeights,
            regParam=regParam,
            regType=regType,
            intercept=intercept,
            validateData=validateData,
            tolerance=convergenceTol,
        )
        return LogisticRegressionModel(weights, bias, len(weights), 2)


class LogisticRegressionWithLBFGS:
    """Logistic regression of the labels from 0 to `numClasses` - 1."""

    @classmethod
    def train(
        cls,
        data: RDD[LabeledPoint],
        iterations: int = 100,
        initialWeights: Any = None,
        regParam: float = 0.0,
        regType: str | None = "l2",
        intercept: bool = False,
        corrections: int = 10,
        tolerance: float = 1e-6,
        validateData: bool = True,
        numClasses: int = 2,
    ) -> LogisticRegressionModel:
        linear.require(numClasses >= 2, "numClasses", "2 or more", numClasses)
        linear.require(corrections > 0, "corrections", "1 or more", corrections)
        classes = int(numClasses)
        weights, bias = linear.train(
            "fitByLbfgs",
            cls.__name__,
            data,
            iterations=iterations,
            initialWeights=initialWeights,
            regParam=regParam,
            regType=regType,
            intercept=intercept,
            tolerance=tolerance,
            classes=classes,
            corrections=int(corrections),
            labelLimit=classes if validateData else None,
        )
        size = len(weights) // (classes - 1) - (classes > 2 and bool(intercept))
        return LogisticRegressionModel(weights, bias, size, classes)


class SVMModel(LinearClassificationModel):
    """What SVMWithSGD gives."""

    def __init__(self, weights: Any, intercept: float) -> None:
        super().__init__(weights, intercept)
        self._threshold = 0.0

    def predict(self, x: Any) -> Any:
        """The class of a vector, or an RDD of them for an RDD."""
        return x.map(self.predict) if isinstance(x, RDD) else self._decided(self._margin(x))


class SVMWithSGD:
    """A linear support vector machine for the labels 0 and 1, by gradient descent."""

    @classmethod
    def train(
        cls,
        data: RDD[LabeledPoint],
        iterations: int = 100,
        step: float = 1.0,
        regParam: float = 0.01,
        miniBatchFraction: float = 1.0,
        initialWeights: Any = None,
        regType: str | None = "l2",
        intercept: bool = False,
        validateData: bool = True,
        convergenceTol: float = 0.001,
    ) -> SVMModel:
        weights, bias = linear.descend(
            cls.__name__,
            data,
            linear.HINGE,
            iterations=iterations,
            step=step,
            miniBatchFraction=miniBatchFraction,
            initialWeights=initialWeights,
            regParam=regParam,
            regType=regType,
            intercept=intercept,
            validateData=validateData,
            tolerance=convergenceTol,
        )
        return SVMModel(weights, bias)


class NaiveBayesModel(Stored):
    """For each label, `pi` has the log of its prior, and `theta` that of each feature's share."""

    def __init__(self, labels: Any, pi: Any, theta: Iterable[Any]) -> None:
        self._labels = doubles(labels)
        self._pi = doubles(pi)
        self._theta = [DenseVector(row) for row in theta]

    @property
    def labels(self) -> Any:
        return numpy_or_list(self._labels)

    @property
    def pi(self) -> Any:
        return numpy_or_list(self._pi)

    @property
    def theta(self) -> Any:
        return numpy_or_lists(row._values for row in self._theta)

    def predict(self, x: Any) -> Any:
        """The likeliest label of a vector, or an RDD of them for an RDD."""
        if isinstance(x, RDD):
            return x.map(self.predict)
        vector = _convert_to_vector(x)
        classes = zip(self._pi, self._theta, strict=True)
        return self._labels[_place_of_largest([prior + vector.dot(row) for prior, row in classes])]

    def _state(self) -> dict[str, Any]:
        theta = [row.tolist() for row in self._theta]
        return {"labels": self._labels.tolist(), "pi": self._pi.tolist(), "theta": theta}


class NaiveBayes:
    """Multinomial naive Bayes. The features are counts, and `lambda_` is added to each."""

    @classmethod
    def train(cls, data: RDD[LabeledPoint], lambda_: float = 1.0) -> NaiveBayesModel:
        try:
            first_point(cls.__name__, data)
        except TypeError as error:
            # PySpark raises another class here than in the other trainers.
            raise ValueError(str(error)) from None
        # The labels may be any numbers, and the engine wants them numbered from 0.
        labels = sorted(data.map(lambda point: point.label).countByValue())
        places = {label: place for place, label in enumerate(labels)}
        numbered = data.map(lambda point: LabeledPoint(places[point.label], point.features))
        model = stage("NaiveBayes", smoothing=lambda_).fit(points_frame(cls.__name__, numbered))
        count = len(labels)
        return NaiveBayesModel(labels, model.pi._dense()[:count], model.theta._rows()[:count])


def __getattr__(name: str) -> object:
    refuse_module_member(__name__, name, {("StreamingLogisticRegressionWithSGD",): NO_STREAMS})
