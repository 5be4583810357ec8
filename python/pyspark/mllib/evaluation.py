"""Measures of predictions. Each takes an RDD of (prediction, label), with a weight or without."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property, partial
from typing import Any, Final

from pyspark.core.rdd import RDD
from pyspark.errors import IllegalArgumentException
from pyspark.ml.linalg import VectorUDT
from pyspark.mllib.linalg import DenseMatrix, DenseVector, _computed_matrix
from pyspark.sql.types import DoubleType, StructField

from percik import bridge
from percik.lacking import refuse_module_member
from percik.mllib.frames import check_rdd, frame_of, stage
from percik.mllib.linear import require
from percik.sums import add_up

__all__ = [
    "BinaryClassificationMetrics",
    "MulticlassMetrics",
    "RankingMetrics",
    "RegressionMetrics",
]

_FIELDS: Final = [StructField(name, DoubleType()) for name in ("prediction", "label", "weight")]

Ranking = Sequence[Any]
RankingMeasure = Callable[[Ranking, Ranking, int], float]


def _scored_row(item: Sequence[Any]) -> tuple[float, float, float]:
    return float(item[0]), float(item[1]), float(item[2]) if len(item) > 2 else 1.0


def _row_with_probabilities(item: Sequence[Any]) -> tuple[Any, ...]:
    return *_scored_row(item), DenseVector(item[3])


def _measured(kind: str, rows: Any, metric: str, **params: object) -> float:
    return float(stage(kind, metricName=metric, weightCol="weight", **params).evaluate(rows))


class BinaryClassificationMetrics:
    """The prediction is a score, and the label is 0 or 1."""

    def __init__(self, scoreAndLabels: RDD[Any]) -> None:
        self._rows = frame_of(type(self).__name__, scoreAndLabels, _scored_row, *_FIELDS).cache()

    def _area(self, metric: str) -> float:
        return _measured(
            "BinaryClassificationEvaluator",
            self._rows,
            metric,
            rawPredictionCol="prediction",
            numBins=0,
        )

    @property
    def areaUnderROC(self) -> float:
        return self._area("areaUnderROC")

    @property
    def areaUnderPR(self) -> float:
        return self._area("areaUnderPR")

    def unpersist(self) -> None:
        """Frees the scores that it keeps."""
        self._rows.unpersist()


class RegressionMetrics:
    def __init__(self, predictionAndObservations: RDD[Any]) -> None:
        self._rows = frame_of(type(self).__name__, predictionAndObservations, _scored_row, *_FIELDS)

    @cached_property
    def explainedVariance(self) -> float:
        return _measured("RegressionEvaluator", self._rows, "var")

    @cached_property
    def meanAbsoluteError(self) -> float:
        return _measured("RegressionEvaluator", self._rows, "mae")

    @cached_property
    def meanSquaredError(self) -> float:
        return _measured("RegressionEvaluator", self._rows, "mse")

    @property
    def rootMeanSquaredError(self) -> float:
        return math.sqrt(self.meanSquaredError)

    @cached_property
    def r2(self) -> float:
        return _measured("RegressionEvaluator", self._rows, "r2")


class MulticlassMetrics:
    """For `logLoss`, each item has a fourth part: the probability of each class."""

    def __init__(self, predictionAndLabels: RDD[Any]) -> None:
        self._items = predictionAndLabels
        self._rows = frame_of(type(self).__name__, predictionAndLabels, _scored_row, *_FIELDS)

    @cached_property
    def _metrics(self) -> bridge.Remote:
        evaluator = stage("MulticlassClassificationEvaluator", weightCol="weight")
        metrics: bridge.Remote = evaluator._engine_stage().call("getMetrics", self._rows)
        return metrics

    def confusionMatrix(self) -> DenseMatrix:
        """A row for each true label, ascending, and a column for each of those as a prediction."""
        labels = self._metrics.get("labels")
        cells = self._metrics.call("confusionMatrix").call("toArray")
        kept = [at for at, label in enumerate(labels) if self._metrics.call("support", label)]
        return _computed_matrix(len(kept), len(kept), [cells[i][j] for j in kept for i in kept])

    def truePositiveRate(self, label: float) -> float:
        return self.recall(label)

    def falsePositiveRate(self, label: float) -> float:
        return float(self._metrics.call("falsePositiveRate", float(label)))

    def precision(self, label: float) -> float:
        return float(self._metrics.call("precision", float(label)))

    def recall(self, label: float) -> float:
        return float(self._metrics.call("recall", float(label)))

    def fMeasure(self, label: float, beta: float | None = None) -> float:
        return float(self._metrics.call("fMeasure", float(label), bridge.or_absent(beta)))

    @property
    def accuracy(self) -> float:
        return float(self._metrics.get("accuracy"))

    @property
    def weightedTruePositiveRate(self) -> float:
        return self.weightedRecall

    @property
    def weightedFalsePositiveRate(self) -> float:
        return float(self._metrics.get("weightedFalsePositiveRate"))

    @property
    def weightedRecall(self) -> float:
        return float(self._metrics.get("weightedRecall"))

    @property
    def weightedPrecision(self) -> float:
        return float(self._metrics.get("weightedPrecision"))

    def weightedFMeasure(self, beta: float | None = None) -> float:
        return float(self._metrics.call("weightedFMeasure", bridge.or_absent(beta)))

    def logLoss(self, eps: float = 1e-15) -> float:
        if len(self._items.first()) < 4:
            raise IllegalArgumentException(
                "logLoss needs items of the form (prediction, label, weight, probabilities)."
            )
        fields = [*_FIELDS, StructField("probability", VectorUDT())]
        rows = frame_of("logLoss", self._items, _row_with_probabilities, *fields)
        return _measured("MulticlassClassificationEvaluator", rows, "logLoss", eps=eps)


def _hits(ranked: Ranking, relevant: Ranking, k: int) -> list[int]:
    """The ranks of the relevant items among the first `k`, from 1."""
    wanted = set(relevant)
    return [rank for rank, item in enumerate(ranked[:k], 1) if item in wanted]


def _precision(ranked: Ranking, relevant: Ranking, k: int) -> float:
    return len(_hits(ranked, relevant, k)) / k


def _recall(ranked: Ranking, relevant: Ranking, k: int) -> float:
    return len(_hits(ranked, relevant, k)) / len(set(relevant))


def _average_precision(ranked: Ranking, relevant: Ranking, k: int) -> float:
    total = add_up(found / rank for found, rank in enumerate(_hits(ranked, relevant, k), 1))
    return total / min(len(set(relevant)), k)


def _ndcg(ranked: Ranking, relevant: Ranking, k: int) -> float:
    best = range(1, min(len(set(relevant)), k) + 1)
    gain = add_up(1 / math.log(rank + 1) for rank in _hits(ranked, relevant, k))
    return gain / add_up(1 / math.log(rank + 1) for rank in best)


def _of_query(measure: RankingMeasure, k: int | None, query: Sequence[Any]) -> float:
    ranked = list(query[0])
    relevant = list(query[1])
    if not relevant:
        return 0.0
    return measure(ranked, relevant, k or max(len(ranked), len(relevant)))


class RankingMetrics:
    """Each item is a query: the items as they were ranked, and those that are relevant."""

    def __init__(self, predictionAndLabels: RDD[Any]) -> None:
        check_rdd(type(self).__name__, predictionAndLabels)
        self._queries = predictionAndLabels

    def _mean(self, measure: RankingMeasure, k: int | None) -> float:
        require(k is None or k > 0, "k", "1 or more", k)
        return float(self._queries.map(partial(_of_query, measure, k)).mean())

    def precisionAt(self, k: int) -> float:
        return self._mean(_precision, int(k))

    def recallAt(self, k: int) -> float:
        return self._mean(_recall, int(k))

    @property
    def meanAveragePrecision(self) -> float:
        return self._mean(_average_precision, None)

    def meanAveragePrecisionAt(self, k: int) -> float:
        return self._mean(_average_precision, int(k))

    def ndcgAt(self, k: int) -> float:
        """The normalised discounted cumulative gain of the first `k`."""
        return self._mean(_ndcg, int(k))


def __getattr__(name: str) -> object:
    refuse_module_member(__name__, name, {("MultilabelMetrics",): "Compare the sets in a map."})
