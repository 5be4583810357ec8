import numpy as np
from pyspark.sql import Column, DataFrame, Window
from pyspark.sql import functions as F


def tally_of(tables: list[DataFrame], column: str) -> tuple[bool, DataFrame]:
    """Each different value, with its count in the reference (`n0`) and now (`n1`)."""
    sides = []
    is_category = tables[0].select(column).dtypes[0][1] in ("string", "boolean")
    for side, rows in enumerate(tables):
        is_time = rows.select(column).dtypes[0][1] in ("date", "timestamp")
        number = (F.col(column).cast("timestamp") if is_time else F.col(column)).try_cast("double")
        finite = F.when(F.abs(number) < float("inf"), number)
        value = F.col(column).cast("string") if is_category else finite
        sides.append(rows.select(value.alias("value"), F.lit(side).alias("side")).dropna())
    counts = [F.count_if(F.col("side") == side).alias(f"n{side}") for side in (0, 1)]
    return is_category, sides[0].union(sides[1]).groupBy("value").agg(*counts).cache()


def count_true(conditions: list[Column]) -> Column:
    return sum((condition.cast("int") for condition in conditions), F.lit(0))


def psi(
    before: DataFrame, after: DataFrame, column: str, buckets: int = 10, by_quantile: bool = False
) -> float:
    """The population stability index of a column. Above 0.1 is taken as drift."""
    is_category, counts = tally_of([before, after], column)
    value = F.col("value")
    known = counts.filter("n0 > 0")
    width = 1.0
    if is_category:
        names = [row.value for row in known.orderBy(F.desc("n0"), value).take(50)]
        bucket = F.when(F.col("n0") == 0, -1).otherwise(F.array_position(F.lit(names), value))
        wanted = None
    elif by_quantile:
        total = known.agg(F.sum("n0")).collect()[0][0]
        ranked = known.withColumn("below", F.sum("n0").over(Window.orderBy(value)))
        reached = [F.col("below") * buckets >= step * total for step in range(1, buckets)]
        quantiles = set(ranked.agg(*[F.min(F.when(each, value)) for each in reached]).collect()[0])
        bucket = count_true([value > quantile for quantile in quantiles])
        wanted = range(len(quantiles) + 1)
    else:
        least, most = known.agg(F.min(value), F.max(value)).collect()[0]
        edges = np.histogram_bin_edges([least, most], buckets).tolist()
        passed = count_true([value >= edge for edge in edges[1:-1]])
        bucket = F.when(value.between(edges[0], edges[-1]), passed)
        wanted = range(buckets)
        width = edges[1] - edges[0] or 1
    totals = counts.groupBy(bucket).agg(F.sum("n0"), F.sum("n1")).collect()
    counts.unpersist()
    found = {row[0]: row[1:] for row in totals}
    table = np.array([found.get(key, (0, 0)) for key in wanted or found], dtype=float)
    densities = table / np.maximum(table.sum(axis=0), 1) / width + 1e-6
    old, new = (densities / densities.sum(axis=0)).T
    return float(np.sum((new - old) * np.log(new / old)))
