"""Hands the training of a linear model to the engine: `src/ml/linear/mllib-training.ts`."""

from array import array
from typing import Any, Final

from pyspark.core.rdd import RDD
from pyspark.errors import IllegalArgumentException
from pyspark.mllib.linalg import DenseVector, _convert_to_vector

from percik import bridge
from percik.mllib.frames import first_point, points_frame

SQUARED: Final = {"name": "squared", "centre": 0, "scale": 1}
LOGISTIC: Final = {"name": "logistic"}
HINGE: Final = {"name": "hinge"}

Trained = tuple[DenseVector, float]


def require(holds: bool, name: str, wanted: str, value: object) -> None:
    if not holds:
        raise IllegalArgumentException(f"{name} must be {wanted}, but is {value!r}.")


def train(
    program: str,
    caller: str,
    data: RDD[Any],
    *,
    iterations: int,
    initialWeights: Any,
    regParam: float,
    regType: str | None,
    intercept: bool,
    tolerance: float,
    classes: int = 2,
    **settings: object,
) -> Trained:
    require(iterations >= 0, "iterations", "0 or more", iterations)
    require(regParam >= 0, "regParam", "0 or more", regParam)
    require(regType in ("l1", "l2", None), "regType", '"l1", "l2" or None', regType)
    require(tolerance >= 0, "The tolerance", "0 or more", tolerance)
    size = len(first_point(caller, data).features)
    if initialWeights is None:
        count = size if classes == 2 else (classes - 1) * (size + bool(intercept))
        initialWeights = array("d", [0.0]) * count
    training = {
        "firstWeights": _convert_to_vector(initialWeights)._dense(),
        "hasIntercept": bool(intercept),
        "penalty": regType,
        "regParam": float(regParam),
        "maxIter": int(iterations),
        "tol": float(tolerance),
        "classes": classes,
        **settings,
    }
    found = bridge.call(f"mllib.{program}", points_frame(caller, data), caller, training)
    return DenseVector(found["weights"]), float(found["intercept"])


def descend(
    caller: str,
    data: RDD[Any],
    loss: object,
    *,
    step: float,
    miniBatchFraction: float,
    validateData: bool,
    **settings: Any,
) -> Trained:
    require(step > 0, "step", "more than 0", step)
    require(0 < miniBatchFraction <= 1, "miniBatchFraction", "in (0, 1]", miniBatchFraction)
    return train(
        "descend",
        caller,
        data,
        loss=loss,
        stepSize=float(step),
        batchFraction=float(miniBatchFraction),
        labelLimit=2 if validateData and loss is not SQUARED else None,
        **settings,
    )
