"""K-means, Gaussian mixtures and topics."""

import math
from array import array
from collections.abc import Iterable
from typing import Any, Final

from pyspark.core.rdd import RDD
from pyspark.mllib.linalg import Vector, _computed_matrix, _convert_to_vector
from pyspark.mllib.stat import MultivariateGaussian

from percik import bridge
from percik.lacking import NO_STREAMS, Advice, lacking, refuse_module_member
from percik.ml.arrays import doubles, numpy_or_list
from percik.mllib.frames import applied, check_rdd, stage, vectors_frame
from percik.mllib.linear import require
from percik.mllib.models import Stored, StoredWrapper, Wrapper, seed_or_random

__all__ = [
    "LDA",
    "BisectingKMeans",
    "BisectingKMeansModel",
    "GaussianMixture",
    "GaussianMixtureModel",
    "KMeans",
    "KMeansModel",
    "LDAModel",
]

_LACKING: Final[Advice] = {
    ("PowerIterationClustering", "PowerIterationClusteringModel"): "Use KMeans.",
    ("StreamingKMeans", "StreamingKMeansModel"): NO_STREAMS,
}


class KMeansModel(Stored):
    """A point belongs to the cluster whose centre is nearest."""

    def __init__(self, centers: Iterable[Any]) -> None:
        self._centers = [_convert_to_vector(center)._dense() for center in centers]

    @property
    def clusterCenters(self) -> list[Any]:
        return list(map(numpy_or_list, self._centers))

    centers = clusterCenters

    @property
    def k(self) -> int:
        return len(self._centers)

    def predict(self, x: Any) -> Any:
        """The cluster of a vector, or an RDD of them for an RDD."""
        if isinstance(x, RDD):
            return x.map(self.predict)
        point = _convert_to_vector(x)._dense()
        if len(point) != len(self._centers[0]):
            raise AssertionError("dimension mismatch")
        return min(range(self.k), key=lambda cluster: math.dist(point, self._centers[cluster]))

    def computeCost(self, rdd: RDD[Any]) -> float:
        """The sum of the points' squared distances from their nearest centres."""
        return float(bridge.call("mllib.costOf", vectors_frame("computeCost", rdd), self._centers))

    def _state(self) -> dict[str, Any]:
        return {"centers": [center.tolist() for center in self._centers]}


class KMeans:
    @classmethod
    def train(
        cls,
        rdd: RDD[Any],
        k: int,
        maxIterations: int = 100,
        initializationMode: str = "k-means||",
        seed: int | None = None,
        initializationSteps: int = 2,
        epsilon: float = 1e-4,
        initialModel: KMeansModel | None = None,
        distanceMeasure: str = "euclidean",
    ) -> KMeansModel:
        """Starts from the centres of `initialModel`, if there is one."""
        require(k >= 1, "k", "1 or more", k)
        points = vectors_frame("KMeans", rdd)
        start = None
        if initialModel is not None:
            if not isinstance(initialModel, KMeansModel):
                raise TypeError("initialModel must be a KMeansModel. Use KMeansModel(centers).")
            start = initialModel._centers
            size = len(rdd.first())
            require(
                len(start) == k, "The number of initial centres", f"k, which is {k}", len(start)
            )
            for center in start:
                require(len(center) == size, "An initial centre's size", str(size), len(center))
        params = {
            "maxIter": int(maxIterations),
            "initMode": initializationMode,
            "initSteps": int(initializationSteps),
            "tol": float(epsilon),
            "seed": seed_or_random(seed),
            "distanceMeasure": distanceMeasure,
        }
        return KMeansModel(bridge.call("mllib.findCentres", points, int(k), params, start))


class _Clusters(Wrapper):
    def predict(self, x: Any) -> Any:
        """The cluster of a vector, or an RDD of them for an RDD. It cannot run in a lambda."""
        if isinstance(x, RDD):
            return applied(self._model, x, "prediction", int)
        return self._model.predict(_convert_to_vector(x))


class BisectingKMeansModel(_Clusters):
    @property
    def clusterCenters(self) -> list[Any]:
        return list(self._model.clusterCenters())

    centers = clusterCenters

    @property
    def k(self) -> int:
        return len(self.clusterCenters)

    def computeCost(self, x: Any) -> float:
        """The squared distance of a vector from its centre, or the sum of those for an RDD."""
        if isinstance(x, RDD):
            return float(self._model.computeCost(vectors_frame("computeCost", x)))
        return _convert_to_vector(x).squared_distance(self.clusterCenters[self.predict(x)])


class BisectingKMeans:
    """Splits clusters in two until there are `k`."""

    @classmethod
    def train(
        cls,
        rdd: RDD[Any],
        k: int = 4,
        maxIterations: int = 20,
        minDivisibleClusterSize: float = 1.0,
        seed: int = -1888008604,
    ) -> BisectingKMeansModel:
        estimator = stage(
            "BisectingKMeans",
            k=k,
            maxIter=maxIterations,
            minDivisibleClusterSize=minDivisibleClusterSize,
            seed=seed_or_random(seed),
        )
        return BisectingKMeansModel(estimator.fit(vectors_frame("BisectingKMeans", rdd)))


def _as_array(vector: Vector) -> "array[float]":
    return vector._dense()


class GaussianMixtureModel(_Clusters, StoredWrapper):
    @property
    def weights(self) -> Any:
        return numpy_or_list(doubles(self._model.weights))

    @property
    def gaussians(self) -> list[MultivariateGaussian]:
        return [
            MultivariateGaussian(
                _convert_to_vector(each.mean),
                _computed_matrix(each.cov.numRows, each.cov.numCols, each.cov._values),
            )
            for each in self._model.gaussians
        ]

    @property
    def k(self) -> int:
        return len(self._model.weights)

    def predictSoft(self, x: Any) -> Any:
        """The probability of each Gaussian for a vector, or an RDD of them for an RDD."""
        if isinstance(x, RDD):
            return applied(self._model, x, "probability", _as_array)
        return self._model.predictProbability(_convert_to_vector(x)).toArray()


class GaussianMixture:
    @classmethod
    def train(
        cls,
        rdd: RDD[Any],
        k: int,
        convergenceTol: float = 1e-3,
        maxIterations: int = 100,
        seed: int | None = None,
        initialModel: GaussianMixtureModel | None = None,
    ) -> GaussianMixtureModel:
        if initialModel is not None:
            raise lacking("an initialModel for GaussianMixture", "Give a seed instead.")
        estimator = stage(
            "GaussianMixture",
            k=k,
            tol=convergenceTol,
            maxIter=maxIterations,
            seed=seed_or_random(seed),
        )
        return GaussianMixtureModel(estimator.fit(vectors_frame("GaussianMixture", rdd)))


class LDAModel(StoredWrapper):
    def topicsMatrix(self) -> Any:
        """A row for each term, and a column for each topic."""
        return self._model.topicsMatrix().toArray()

    def vocabSize(self) -> int:
        return int(self._model.vocabSize())

    def describeTopics(
        self, maxTermsPerTopic: int | None = None
    ) -> list[tuple[list[int], list[float]]]:
        """For each topic, its terms' indices and their weights, the heaviest first."""
        most = self.vocabSize() if maxTermsPerTopic is None else maxTermsPerTopic
        topics = self._model.describeTopics(most).collect()
        return [(topic.termIndices, topic.termWeights) for topic in topics]


class LDA:
    """Finds topics in pairs of a document's number and its counts of terms."""

    @classmethod
    def train(
        cls,
        rdd: RDD[Any],
        k: int = 10,
        maxIterations: int = 20,
        docConcentration: float = -1.0,
        topicConcentration: float = -1.0,
        seed: int | None = None,
        checkpointInterval: int = 10,
        optimizer: str = "em",
    ) -> LDAModel:
        """A concentration of -1 is chosen for you."""
        check_rdd("LDA", rdd)
        if optimizer.lower() == "em":
            raise lacking("LDA's optimizer em", 'Give optimizer="online".')
        estimator = stage(
            "LDA",
            k=k,
            maxIter=maxIterations,
            seed=seed_or_random(seed),
            checkpointInterval=checkpointInterval,
            optimizer=optimizer,
            optimizeDocConcentration=False,
        )
        if docConcentration != -1:
            estimator.setDocConcentration([docConcentration])
        if topicConcentration != -1:
            estimator.setTopicConcentration(topicConcentration)
        return LDAModel(estimator.fit(vectors_frame("LDA", rdd.values())))


def __getattr__(name: str) -> object:
    refuse_module_member(__name__, name, _LACKING)
