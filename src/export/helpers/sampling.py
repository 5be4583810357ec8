from collections.abc import Callable, Iterable, Iterator
from types import SimpleNamespace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pyspark.ml import Estimator, Pipeline, PipelineModel
from pyspark.ml.linalg import Vectors
from pyspark.sql import Column, DataFrame, Row
from pyspark.sql import functions as F

from .stage import Stage


def by_class_size(
    rows: DataFrame, label_col: str, compute: Callable[[int, Iterable[int]], float]
) -> Column:
    """For each row, a number that follows from the size of its class and the sizes of all."""
    label = F.col(label_col).cast("double")
    sizes = {row[0]: row[1] for row in rows.groupBy(label).count().collect()}
    numbers = [float(compute(size, sizes.values())) for size in sizes.values()]
    return F.element_at(F.lit(numbers), F.array_position(F.lit(list(sizes)), label).cast("int"))


def with_copies(rows: DataFrame, chosen: SimpleNamespace) -> DataFrame:
    """Repeats the rows of small classes. `_copy` is 0 for an original, and counts its copies."""
    ratio: float = chosen.ratio

    def lacking(own: int, sizes: Iterable[int]) -> float:
        return max(0, ratio * max(sizes) / own - 1)

    copies = F.floor(by_class_size(rows, chosen.labelCol, lacking) + F.rand(chosen.seed))
    counted = rows.withColumn("_copy", copies.cast("int"))
    return counted.withColumn("_copy", F.explode(F.sequence(F.lit(0), "_copy")))


class RandomOverSampler(Stage):
    """Repeats the rows of the smaller classes."""

    takes = "labelCol seed ratio"

    def resample(self, rows: DataFrame) -> DataFrame:
        return with_copies(rows, self.chosen()).drop("_copy")


class RandomUnderSampler(Stage):
    """Drops rows of the larger classes."""

    takes = "labelCol seed ratio"

    def resample(self, rows: DataFrame) -> DataFrame:
        chosen = self.chosen()
        kept = by_class_size(
            rows, chosen.labelCol, lambda own, sizes: min(sizes) / chosen.ratio / own
        )
        return rows.filter(F.rand(chosen.seed) < kept)


def with_copies_moved(
    partition: Iterable[Row], chosen: SimpleNamespace, categories: list[int]
) -> Iterator[dict[str, Any]]:
    """Moves each copy toward one of its original's nearest rows, among 1,024 of its class."""
    rows = [row.asDict() for row in partition]
    originals: dict[object, list[NDArray[np.float64]]] = {}
    for row in rows:
        if row["_copy"] == 0:
            originals.setdefault(row[chosen.labelCol], []).append(row[chosen.featuresCol].toArray())
    classes = {label: np.array(points) for label, points in originals.items()}
    seen = dict.fromkeys(classes, 0)
    for row in rows:
        label, own = row[chosen.labelCol], row[chosen.featuresCol].toArray()
        is_category = np.isin(np.arange(len(own)), categories)
        seen[label] += row["_copy"] == 0
        if row["_copy"] == 1:
            first = max(0, min(seen[label] - 512, len(classes[label]) - 1024))
            pool = classes[label][first : first + 1024]
            terms = np.where(is_category, 1.0 * (pool != own) - (own != 0), pool * (pool - 2 * own))
            order = np.argsort(terms.cumsum(axis=1)[:, -1], kind="stable")
            nearest = pool[order[order != seen[label] - 1 - first][: chosen.k]]
        if row["_copy"] > 0 and len(nearest) > 0:
            other, share = nearest[int(row["_pick"] * len(nearest))], row["_share"]
            moved = np.where(
                is_category, own if share < 0.5 else other, own + share * (other - own)
            )
            row[chosen.featuresCol] = Vectors.dense(moved)
        yield row


class SMOTE(Stage):
    """Adds rows to the smaller classes, each between a real row and a near one of its class."""

    takes = "labelCol seed ratio featuresCol k"

    def resample(self, rows: DataFrame) -> DataFrame:
        chosen = self.chosen()
        slots = rows.schema[chosen.featuresCol].metadata.get("ml_attr", {}).get("attrs", {})
        categories = [slot["idx"] for slot in slots.get("nominal", []) + slots.get("binary", [])]
        draws = {"_pick": F.rand(chosen.seed + 2**32), "_share": F.rand(chosen.seed + 2**33)}
        copies = with_copies(rows, chosen).withColumns(draws)
        moved = copies.rdd.mapPartitions(lambda part: with_copies_moved(part, chosen, categories))
        return rows.sparkSession.createDataFrame(moved, copies.schema).drop("_copy", *draws)


class ResamplingPipeline(Pipeline):
    """A pipeline in which a resampler changes the training rows, and is left out of the model."""

    def _fit(self, rows: DataFrame) -> PipelineModel:
        fitted = []
        for stage in self.getStages():
            if hasattr(stage, "resample"):
                rows = stage.resample(rows)
            else:
                fitted.append(stage.fit(rows) if isinstance(stage, Estimator) else stage)
                rows = fitted[-1].transform(rows)
        return PipelineModel(fitted)
