"""Charts of how values are spread. The engine reads every row, and only the summary is drawn."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Final

from pyspark.errors import PySparkValueError
from pyspark.sql import functions as F
from pyspark.sql.types import NumericType

from percik.plots.chart import Chart
from percik.plots.pairs import Names, check_numeric, chosen, listed

if TYPE_CHECKING:
    from pyspark.sql.dataframe import DataFrame

DENSITY_POINTS: Final = 200
MOST_OUTLIERS: Final = 1000
#: A whisker reaches at most this many lengths of the box.
WHISKER_REACH: Final = 1.5
QUARTILES: Final = {"lower quartile": 0.25, "median": 0.5, "upper quartile": 0.75}

#: For each column, a table of its finite numbers, which is named "value".
Samples = dict[str, "DataFrame"]


def _samples_of(frame: "DataFrame", column: Names | None) -> Samples:
    if column is None:
        column = [field.name for field in frame.schema if isinstance(field.dataType, NumericType)]
    if not column:
        raise PySparkValueError("This chart needs a column of numbers. Cast one, or name one.")
    check_numeric(frame, column)
    value = F.col("value").cast("double").alias("value")
    is_finite = F.abs("value") < math.inf
    return {
        name: chosen(frame, name).toDF("value").select(value).where(is_finite)
        for name in listed(column)
    }


def _ends_of(sample: "DataFrame") -> list[float]:
    ends = sample.agg(F.min("value"), F.max("value")).collect()[0]
    return [end for end in ends if end is not None]


def _range_of(samples: Samples) -> tuple[float, float]:
    ends = [end for sample in samples.values() for end in _ends_of(sample)] or [0.0]
    low = min(ends)
    high = max(ends)
    return (low, high) if low < high else (low - 0.5, high + 0.5)


def _evenly(low: float, high: float, count: int) -> list[float]:
    return [low + (high - low) * i / max(1, count - 1) for i in range(count)]


def _only_name(samples: Samples) -> str:
    return next(iter(samples)) if len(samples) == 1 else "value"


def histogram(frame: "DataFrame", column: Names | None, bins: int) -> Chart:
    if not isinstance(bins, int) or bins < 1:
        raise PySparkValueError(f"bins must be a whole number of 1 or more, not {bins!r}.")
    samples = _samples_of(frame, column)
    low, high = _range_of(samples)
    edges = _evenly(low, high, bins + 1)
    rows: list[list[float]] = [edges[i : i + 2] for i in range(bins)]
    # The greatest value belongs to the last bin.
    bin_number = F.least(F.width_bucket("value", F.lit(low), F.lit(high), bins), F.lit(bins))
    for sample in samples.values():
        counts = {row[0]: row[1] for row in sample.groupBy(bin_number).count().collect()}
        for number, row in enumerate(rows, start=1):
            row.append(counts.get(number, 0))
    table = {"columns": ["from", "to", *samples], "rows": rows}
    labels = {"xLabel": _only_name(samples), "yLabel": "count"}
    return Chart("histogram", f"Histogram of {', '.join(samples)}", table | labels)


def _box_of(sample: "DataFrame", precision: float) -> list[tuple[str, float]]:
    quartiles: list[Any] = sample.approxQuantile("value", list(QUARTILES.values()), precision)
    if not quartiles:
        return []
    lower, _, upper = quartiles
    reach = WHISKER_REACH * (upper - lower)
    is_within = F.col("value").between(lower - reach, upper + reach)
    whiskers = _ends_of(sample.where(is_within))
    distance = F.abs(F.col("value") - (lower + upper) / 2)
    farthest = sample.where(~is_within).distinct().orderBy(distance.desc()).take(MOST_OUTLIERS)
    return [
        *zip(QUARTILES, quartiles, strict=True),
        *zip(("lower whisker", "upper whisker"), whiskers, strict=True),
        *(("outlier", row[0]) for row in farthest),
    ]


def boxes(frame: "DataFrame", column: Names | None, precision: float) -> Chart:
    samples = _samples_of(frame, column)
    rows = [
        [name, statistic, value]
        for name, sample in samples.items()
        for statistic, value in _box_of(sample, precision)
    ]
    table = {"columns": ["column", "statistic", "value"], "rows": rows, "xLabel": ""}
    return Chart("box", f"Box plot of {', '.join(samples)}", table)


def _density_at(points: list[float], sample: "DataFrame", bandwidth: float) -> list[float | None]:
    tallies = sample.groupBy("value").agg(F.count("*").alias("rows"))
    pairs = tallies.select("*", F.explode(F.array(*map(F.lit, points))).alias("point"))
    distance = (F.col("point") - F.col("value")) / bandwidth
    height = F.exp(distance * distance / -2) / (bandwidth * math.sqrt(2 * math.pi))
    means = pairs.groupBy("point").agg(F.sum(height * F.col("rows")) / F.sum("rows"))
    by_point = {row[0]: row[1] for row in means.collect()}
    return [by_point.get(point) for point in points]


def densities(
    frame: "DataFrame", column: Names | None, bandwidth: float, ind: Sequence[float] | int | None
) -> Chart:
    if not isinstance(bandwidth, (int, float)) or bandwidth <= 0:
        raise PySparkValueError(f"bw_method must be a number above 0, not {bandwidth!r}.")
    samples = _samples_of(frame, column)
    if ind is None or isinstance(ind, int):
        low, high = _range_of(samples)
        margin = (high - low) / 2
        points = _evenly(low - margin, high + margin, ind or DENSITY_POINTS)
    else:
        points = [float(point) for point in ind]
    curves = [_density_at(points, sample, bandwidth) for sample in samples.values()]
    table: dict[str, Any] = {
        "columns": ["value", *samples],
        "rows": [list(row) for row in zip(points, *curves, strict=True)],
        "xLabel": _only_name(samples),
        "yLabel": "density",
    }
    return Chart("line", f"Density of {', '.join(samples)}", table)
