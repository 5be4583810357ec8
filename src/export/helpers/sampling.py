import numpy as np
from pyspark.ml import Estimator, Pipeline, PipelineModel
from pyspark.ml.linalg import Vectors
from pyspark.sql import functions as F

from .stage import Stage


def by_class_size(rows, label_col, compute):
    """For each row, a number that follows from the size of its class and the sizes of all."""
    label = F.col(label_col).cast("double")
    sizes = dict(rows.groupBy(label).count().collect())
    numbers = [float(compute(size, sizes.values())) for size in sizes.values()]
    return F.element_at(F.lit(numbers), F.array_position(F.lit(list(sizes)), label).cast("int"))


def with_copies(rows, chosen):
    """Repeats the rows of small classes. `_copy` is 0 for a row as it was, and counts its copies."""
    lacking = lambda own, sizes: max(0, chosen.ratio * max(sizes) / own - 1)
    copies = F.floor(by_class_size(rows, chosen.labelCol, lacking) + F.rand(chosen.seed))
    counted = rows.withColumn("_copy", copies.cast("int"))
    return counted.withColumn("_copy", F.explode(F.sequence(F.lit(0), "_copy")))


class RandomOverSampler(Stage):
    """Repeats the rows of the smaller classes."""

    takes = "labelCol seed ratio"

    def resample(self, rows):
        return with_copies(rows, self.chosen()).drop("_copy")


class RandomUnderSampler(Stage):
    """Drops rows of the larger classes."""

    takes = "labelCol seed ratio"

    def resample(self, rows):
        chosen = self.chosen()
        kept = lambda own, sizes: min(sizes) / chosen.ratio / own
        return rows.filter(F.rand(chosen.seed) < by_class_size(rows, chosen.labelCol, kept))


def with_copies_moved(partition, chosen, categories):
    """Moves each copy toward one of its original's nearest rows, among 1,024 of its class."""
    rows, classes = [row.asDict() for row in partition], {}
    for row in rows:
        if row["_copy"] == 0:
            classes.setdefault(row[chosen.labelCol], []).append(row[chosen.featuresCol].toArray())
    classes = {label: np.array(points) for label, points in classes.items()}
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
            moved = np.where(is_category, own if share < 0.5 else other, own + share * (other - own))
            row[chosen.featuresCol] = Vectors.dense(moved)
        yield row


class SMOTE(Stage):
    """Adds rows to the smaller classes, each between a real row and a near one of its class."""

    takes = "labelCol seed ratio featuresCol k"

    def resample(self, rows):
        chosen = self.chosen()
        slots = rows.schema[chosen.featuresCol].metadata.get("ml_attr", {}).get("attrs", {})
        categories = [slot["idx"] for slot in slots.get("nominal", []) + slots.get("binary", [])]
        draws = {"_pick": F.rand(chosen.seed + 2**32), "_share": F.rand(chosen.seed + 2**33)}
        copies = with_copies(rows, chosen).withColumns(draws)
        moved = copies.rdd.mapPartitions(lambda part: with_copies_moved(part, chosen, categories))
        return rows.sparkSession.createDataFrame(moved, copies.schema).drop("_copy", *draws)


class ResamplingPipeline(Pipeline):
    """A pipeline in which a resampler changes the training rows, and is left out of the model."""

    def _fit(self, rows):
        fitted = []
        for stage in self.getStages():
            if hasattr(stage, "resample"):
                rows = stage.resample(rows)
            else:
                fitted.append(stage.fit(rows) if isinstance(stage, Estimator) else stage)
                rows = fitted[-1].transform(rows)
        return PipelineModel(fitted)
