"""Labelled points, and linear models that are trained by gradient descent."""

from typing import Any, Final

from pyspark.core.rdd import RDD
from pyspark.mllib.linalg import Vector, _convert_to_vector

from percik.lacking import NO_STREAMS, Advice, refuse_module_member
from percik.mllib import linear
from percik.mllib.models import Stored

__all__ = [
    "LabeledPoint",
    "LassoModel",
    "LassoWithSGD",
    "LinearModel",
    "LinearRegressionModel",
    "LinearRegressionWithSGD",
    "RidgeRegressionModel",
    "RidgeRegressionWithSGD",
]

_LACKING: Final[Advice] = {
    ("IsotonicRegression", "IsotonicRegressionModel"): "Use DecisionTree.trainRegressor.",
    ("StreamingLinearAlgorithm", "StreamingLinearRegressionWithSGD"): NO_STREAMS,
}


class LabeledPoint:
    """A vector of features, with the number or class to be learnt."""

    def __init__(self, label: float, features: Any) -> None:
        self.label = float(label)
        self.features = _convert_to_vector(features)

    def __reduce__(self) -> tuple[type, tuple[float, Vector]]:
        return LabeledPoint, (self.label, self.features)

    def __str__(self) -> str:
        return f"({self.label},{self.features})"

    def __repr__(self) -> str:
        return f"LabeledPoint({self.label}, {self.features})"


class LinearModel(Stored):
    """A weight for each feature, and an intercept."""

    def __init__(self, weights: Any, intercept: float) -> None:
        self._weights = _convert_to_vector(weights)
        self._intercept = float(intercept)

    @property
    def weights(self) -> Vector:
        return self._weights

    @property
    def intercept(self) -> float:
        return self._intercept

    def _margin(self, x: Any) -> float:
        return float(_convert_to_vector(x).dot(self._weights)) + self._intercept

    def _state(self) -> dict[str, Any]:
        return {"weights": self._weights._dense().tolist(), "intercept": self._intercept}

    def __repr__(self) -> str:
        return f"(weights={self._weights}, intercept={self._intercept!r})"


class LinearRegressionModelBase(LinearModel):
    def predict(self, x: Any) -> Any:
        """The prediction for a vector, or an RDD of them for an RDD."""
        return x.map(self._margin) if isinstance(x, RDD) else self._margin(x)


class LinearRegressionModel(LinearRegressionModelBase):
    """What LinearRegressionWithSGD gives."""


class LassoModel(LinearRegressionModelBase):
    """What LassoWithSGD gives."""


class RidgeRegressionModel(LinearRegressionModelBase):
    """What RidgeRegressionWithSGD gives."""


class LinearRegressionWithSGD:
    """Least squares. If the weights come out huge or NaN, scale the features or lower `step`."""

    @classmethod
    def train(
        cls,
        data: RDD[LabeledPoint],
        iterations: int = 100,
        step: float = 1.0,
        miniBatchFraction: float = 1.0,
        initialWeights: Any = None,
        regParam: float = 0.0,
        regType: str | None = None,
        intercept: bool = False,
        validateData: bool = True,
        convergenceTol: float = 0.001,
    ) -> LinearRegressionModel:
        weights, bias = linear.descend(
            cls.__name__,
            data,
            linear.SQUARED,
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
        return LinearRegressionModel(weights, bias)


class LassoWithSGD:
    """Least squares with an L1 penalty."""

    @classmethod
    def train(
        cls,
        data: RDD[LabeledPoint],
        iterations: int = 100,
        step: float = 1.0,
        regParam: float = 0.01,
        miniBatchFraction: float = 1.0,
        initialWeights: Any = None,
        intercept: bool = False,
        validateData: bool = True,
        convergenceTol: float = 0.001,
    ) -> LassoModel:
        weights, bias = linear.descend(
            cls.__name__,
            data,
            linear.SQUARED,
            iterations=iterations,
            step=step,
            miniBatchFraction=miniBatchFraction,
            initialWeights=initialWeights,
            regParam=regParam,
            regType="l1",
            intercept=intercept,
            validateData=validateData,
            tolerance=convergenceTol,
        )
        return LassoModel(weights, bias)


class RidgeRegressionWithSGD:
    """Least squares with an L2 penalty."""

    @classmethod
    def train(
        cls,
        data: RDD[LabeledPoint],
        iterations: int = 100,
        step: float = 1.0,
        regParam: float = 0.01,
        miniBatchFraction: float = 1.0,
        initialWeights: Any = None,
        intercept: bool = False,
        validateData: bool = True,
        convergenceTol: float = 0.001,
    ) -> RidgeRegressionModel:
        weights, bias = linear.descend(
            cls.__name__,
            data,
            linear.SQUARED,
            iterations=iterations,
            step=step,
            miniBatchFraction=miniBatchFraction,
            initialWeights=initialWeights,
            regParam=regParam,
            regType="l2",
            intercept=intercept,
            validateData=validateData,
            tolerance=convergenceTol,
        )
        return RidgeRegressionModel(weights, bias)


def __getattr__(name: str) -> object:
    refuse_module_member(__name__, name, _LACKING)
