"""Reads and writes points as text, and converts columns of vectors."""

from functools import partial
from typing import Any, Final

from pyspark.core.context import SparkContext
from pyspark.core.rdd import RDD
from pyspark.errors import IllegalArgumentException
from pyspark.mllib.linalg import DenseVector, SparseVector, Vector, Vectors, _convert_to_vector
from pyspark.mllib.regression import LabeledPoint
from pyspark.sql.dataframe import DataFrame

from percik.lacking import Advice, lacking, refuse_module_member
from percik.schemas import MLLIB_MARK, is_vector

_NO_MATRICES: Final = "A column cannot hold matrices. Keep their values in an array."
_LACKING: Final[Advice] = {
    ("LinearDataGenerator",): "Draw the points with Python's random module.",
    ("Saveable", "Loader", "JavaSaveable", "JavaLoader"): "Give your class its own save and load.",
}

Entries = tuple[float, list[tuple[int, float]]]


def _libsvm_entries(line: str) -> Entries:
    label, *words = line.split()
    pairs = (word.partition(":") for word in words)
    return float(label), [(int(index) - 1, float(value)) for index, _, value in pairs]


def _least_size(entries: Entries) -> int:
    return max((index + 1 for index, _ in entries[1]), default=0)


def _sparse_point(size: int, entries: Entries) -> LabeledPoint:
    return LabeledPoint(entries[0], SparseVector(size, entries[1]))


def _libsvm_line(point: LabeledPoint) -> str:
    words = (f"{index + 1}:{value}" for index, value in point.features._entries())
    return " ".join([str(point.label), *words])


def _parsed_point(line: str) -> LabeledPoint:
    if line.startswith("("):
        label, _, features = line[1:-1].partition(",")
        return LabeledPoint(float(label), Vectors.parse(features))
    label, _, features = line.partition(",")
    return LabeledPoint(float(label), [float(word) for word in features.split()])


def _with_vectors(dataset: DataFrame, names: tuple[str, ...], marks: dict[str, Any]) -> DataFrame:
    if not isinstance(dataset, DataFrame):
        raise TypeError(f"A DataFrame is needed, not {type(dataset).__name__}.")
    vectors = {field.name: field for field in dataset.schema if is_vector(field.dataType)}
    for name in names or vectors:
        if name not in vectors:
            raise IllegalArgumentException(f"There is no column of vectors named {name!r}.")
        dataset = dataset.withMetadata(name, {**vectors[name].metadata, **marks})
    return dataset


class MLUtils:
    @staticmethod
    def loadLibSVMFile(
        sc: SparkContext, path: str, numFeatures: int = -1, minPartitions: int | None = None
    ) -> RDD[LabeledPoint]:
        """Reads lines such as "1 3:0.5 7:2", in which the indices start from 1."""
        parsed = sc.textFile(path, minPartitions).map(_libsvm_entries)
        size = numFeatures if numFeatures > 0 else parsed.cache().map(_least_size).max()
        return parsed.map(partial(_sparse_point, size))

    @staticmethod
    def saveAsLibSVMFile(data: RDD[LabeledPoint], dir: str) -> None:
        data.map(_libsvm_line).saveAsTextFile(dir)

    @staticmethod
    def loadLabeledPoints(
        sc: SparkContext, path: str, minPartitions: int | None = None
    ) -> RDD[LabeledPoint]:
        """Reads what `saveAsTextFile` wrote of labelled points."""
        return sc.textFile(path, minPartitions).map(_parsed_point)

    @staticmethod
    def loadVectors(sc: SparkContext, path: str) -> RDD[Vector]:
        """Reads what `saveAsTextFile` wrote of vectors."""
        return sc.textFile(path).map(Vectors.parse)

    @staticmethod
    def appendBias(data: Any) -> Any:
        """The vector with a 1 after its last element."""
        vector = _convert_to_vector(data)
        if isinstance(vector, SparseVector):
            return SparseVector(len(vector) + 1, [*vector._entries(), (len(vector), 1.0)])
        return DenseVector([*vector, 1.0])

    @staticmethod
    def convertVectorColumnsToML(dataset: DataFrame, *cols: str) -> DataFrame:
        """Makes these columns, or all, hold the vectors of `pyspark.ml`."""
        return _with_vectors(dataset, cols, {})

    @staticmethod
    def convertVectorColumnsFromML(dataset: DataFrame, *cols: str) -> DataFrame:
        """Makes these columns, or all, hold the vectors of `pyspark.mllib`."""
        return _with_vectors(dataset, cols, {MLLIB_MARK: True})

    @staticmethod
    def convertMatrixColumnsToML(dataset: DataFrame, *cols: str) -> DataFrame:
        """Percik does not have it."""
        raise lacking("MLUtils.convertMatrixColumnsToML", _NO_MATRICES)

    @staticmethod
    def convertMatrixColumnsFromML(dataset: DataFrame, *cols: str) -> DataFrame:
        """Percik does not have it."""
        raise lacking("MLUtils.convertMatrixColumnsFromML", _NO_MATRICES)


def __getattr__(name: str) -> object:
    refuse_module_member(__name__, name, _LACKING)
