"""Turns texts into vectors, and vectors into other vectors.

Each `transform` takes one item or an RDD. Only HashingTF's can run inside a lambda.
"""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from functools import cached_property
from typing import Any, Self

from pyspark.core.rdd import RDD
from pyspark.mllib.linalg import SparseVector, Vector, _convert_to_vector
from pyspark.mllib.regression import LabeledPoint
from pyspark.sql.types import ArrayType, StringType, StructField

from percik.hashing import hashes_of, portable_hash
from percik.mllib.frames import (
    IN_AND_OUT,
    frame_of,
    points_frame,
    stage,
    transformed,
    vectors_frame,
)
from percik.mllib.models import OnDriver, StoredWrapper, Wrapper, seed_or_random

__all__ = [
    "IDF",
    "ChiSqSelector",
    "ChiSqSelectorModel",
    "ElementwiseProduct",
    "HashingTF",
    "IDFModel",
    "Normalizer",
    "StandardScaler",
    "StandardScalerModel",
    "Word2Vec",
    "Word2VecModel",
]


class VectorTransformer(OnDriver):
    _model: Any

    def transform(self, vector: Any) -> Any:
        """The new vector for a vector, or an RDD of them for an RDD."""
        return transformed(self._model, vector)


class Normalizer(VectorTransformer):
    """Scales each vector to a p-norm of 1."""

    def __init__(self, p: float = 2.0) -> None:
        if not p >= 1:
            raise AssertionError(f"p must be 1 or more, but is {p}.")
        self.p = float(p)
        self._model = stage("Normalizer", p=self.p, **IN_AND_OUT)


class ElementwiseProduct(VectorTransformer):
    """Multiplies each element by the one at its place in `scalingVector`."""

    def __init__(self, scalingVector: Any) -> None:
        self.scalingVector = _convert_to_vector(scalingVector)
        self._model = stage("ElementwiseProduct", scalingVec=self.scalingVector, **IN_AND_OUT)


class StandardScalerModel(Wrapper, VectorTransformer):
    def setWithMean(self, withMean: bool) -> Self:
        self._model._set(withMean=withMean)
        return self

    def setWithStd(self, withStd: bool) -> Self:
        self._model._set(withStd=withStd)
        return self

    @property
    def withMean(self) -> bool:
        return bool(self._model.getWithMean())

    @property
    def withStd(self) -> bool:
        return bool(self._model.getWithStd())

    @property
    def mean(self) -> Vector:
        return _convert_to_vector(self._model.mean._dense())

    @property
    def std(self) -> Vector:
        return _convert_to_vector(self._model.std._dense())


class StandardScaler:
    """Learns to take each feature's mean away, and to divide by its standard deviation."""

    def __init__(self, withMean: bool = False, withStd: bool = True) -> None:
        self.withMean = withMean
        self.withStd = withStd

    def fit(self, dataset: RDD[Any]) -> StandardScalerModel:
        scaler = stage("StandardScaler", withMean=self.withMean, withStd=self.withStd, **IN_AND_OUT)
        return StandardScalerModel(scaler.fit(vectors_frame("StandardScaler", dataset)))


class ChiSqSelectorModel(Wrapper, VectorTransformer):
    """Keeps the chosen features."""


class ChiSqSelector:
    """Chooses the categorical features that depend most on the label."""

    def __init__(
        self,
        numTopFeatures: int = 50,
        selectorType: str = "numTopFeatures",
        percentile: float = 0.1,
        fpr: float = 0.05,
        fdr: float = 0.05,
        fwe: float = 0.05,
    ) -> None:
        self.numTopFeatures = numTopFeatures
        self.selectorType = selectorType
        self.percentile = percentile
        self.fpr = fpr
        self.fdr = fdr
        self.fwe = fwe

    def setNumTopFeatures(self, numTopFeatures: int) -> Self:
        self.numTopFeatures = int(numTopFeatures)
        return self

    def setSelectorType(self, selectorType: str) -> Self:
        self.selectorType = selectorType
        return self

    def setPercentile(self, percentile: float) -> Self:
        self.percentile = float(percentile)
        return self

    def setFpr(self, fpr: float) -> Self:
        self.fpr = float(fpr)
        return self

    def setFdr(self, fdr: float) -> Self:
        self.fdr = float(fdr)
        return self

    def setFwe(self, fwe: float) -> Self:
        self.fwe = float(fwe)
        return self

    def fit(self, data: RDD[LabeledPoint]) -> ChiSqSelectorModel:
        selector = stage(
            "ChiSqSelector",
            numTopFeatures=self.numTopFeatures,
            selectorType=self.selectorType,
            percentile=self.percentile,
            fpr=self.fpr,
            fdr=self.fdr,
            fwe=self.fwe,
            outputCol=IN_AND_OUT["outputCol"],
        )
        return ChiSqSelectorModel(selector.fit(points_frame("ChiSqSelector", data)))


class PCAModel(Wrapper, VectorTransformer):
    """Projects vectors on the principal axes."""


class PCA:
    """Finds the `k` axes along which the vectors vary most."""

    def __init__(self, k: int) -> None:
        self.k = int(k)

    def fit(self, data: RDD[Any]) -> PCAModel:
        return PCAModel(stage("PCA", k=self.k, **IN_AND_OUT).fit(vectors_frame("PCA", data)))


class HashingTF:
    """Counts terms, each at the place of its hash. That is Python's, unlike `pyspark.ml`'s."""

    def __init__(self, numFeatures: int = 1 << 20) -> None:
        self.numFeatures = numFeatures
        self.binary = False

    def setBinary(self, value: bool) -> Self:
        """Whether a term counts only once in a document."""
        self.binary = value
        return self

    def indexOf(self, term: Hashable) -> int:
        return portable_hash(term) % self.numFeatures

    def transform(self, document: Iterable[Hashable] | RDD[Any]) -> Any:
        """The counts of a list of terms, or an RDD of them for an RDD."""
        if isinstance(document, RDD):
            return document.map(self.transform)
        counts = Counter(code % self.numFeatures for code in hashes_of(list(document)))
        return SparseVector(self.numFeatures, dict.fromkeys(counts, 1) if self.binary else counts)


class IDFModel(Wrapper):
    def transform(self, x: Any) -> Any:
        """Weighs a vector of counts, or each of an RDD."""
        return transformed(self._model, x)

    def idf(self) -> Vector:
        return _convert_to_vector(self._model.idf._dense())

    def docFreq(self) -> list[int]:
        return list(self._model.docFreq)

    def numDocs(self) -> int:
        return int(self._model.numDocs)


class IDF:
    """Learns how rare each term is. One in fewer than `minDocFreq` documents weighs 0."""

    def __init__(self, minDocFreq: int = 0) -> None:
        self.minDocFreq = minDocFreq

    def fit(self, dataset: RDD[Any]) -> IDFModel:
        estimator = stage("IDF", minDocFreq=self.minDocFreq, **IN_AND_OUT)
        return IDFModel(estimator.fit(vectors_frame("IDF", dataset)))


class Word2VecModel(StoredWrapper):
    @cached_property
    def _vectors(self) -> dict[str, Vector]:
        return dict(self._model.getVectors().collect())

    def transform(self, word: str) -> Vector:
        """The vector of one word."""
        if word not in self._vectors:
            raise ValueError(f"{word!r} has no vector, since it occurs fewer than minCount times.")
        return _convert_to_vector(self._vectors[word])

    def findSynonyms(self, word: Any, num: int) -> Iterator[tuple[str, float]]:
        """The words nearest to a word or a vector, each with its cosine similarity."""
        wanted = word if isinstance(word, str) else _convert_to_vector(word)
        synonyms: list[tuple[str, float]] = self._model.findSynonymsArray(wanted, num)
        return iter(synonyms)

    def getVectors(self) -> dict[str, list[float]]:
        return {word: vector._dense().tolist() for word, vector in self._vectors.items()}


def _sentence_row(words: Iterable[str]) -> tuple[list[str]]:
    return (list(words),)


class Word2Vec:
    """Learns a vector for each word, from an RDD of lists of words."""

    def __init__(self) -> None:
        self.vectorSize = 100
        self.learningRate = 0.025
        self.numPartitions = 1
        self.numIterations = 1
        self.seed: int | None = None
        self.minCount = 5
        self.windowSize = 5

    def setVectorSize(self, vectorSize: int) -> Self:
        self.vectorSize = int(vectorSize)
        return self

    def setLearningRate(self, learningRate: float) -> Self:
        self.learningRate = float(learningRate)
        return self

    def setNumPartitions(self, numPartitions: int) -> Self:
        self.numPartitions = int(numPartitions)
        return self

    def setNumIterations(self, numIterations: int) -> Self:
        self.numIterations = int(numIterations)
        return self

    def setSeed(self, seed: int) -> Self:
        self.seed = int(seed)
        return self

    def setMinCount(self, minCount: int) -> Self:
        self.minCount = int(minCount)
        return self

    def setWindowSize(self, windowSize: int) -> Self:
        self.windowSize = int(windowSize)
        return self

    def fit(self, data: RDD[Any]) -> Word2VecModel:
        estimator = stage(
            "Word2Vec",
            vectorSize=self.vectorSize,
            stepSize=self.learningRate,
            numPartitions=self.numPartitions,
            maxIter=self.numIterations,
            seed=seed_or_random(self.seed),
            minCount=self.minCount,
            windowSize=self.windowSize,
            **IN_AND_OUT,
        )
        words = StructField(IN_AND_OUT["inputCol"], ArrayType(StringType()))
        return Word2VecModel(estimator.fit(frame_of("Word2Vec", data, _sentence_row, words)))
