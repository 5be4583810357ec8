"""The methods that group rows, or give statistics of them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from pyspark.errors import PySparkValueError
from pyspark.sql.column import Column
from pyspark.sql.group import GroupedData

from percik.frames.arguments import ColumnsOrPlaces, check_type, names_of, spread
from percik.frames.base import Frame

if TYPE_CHECKING:
    from pyspark.sql.dataframe import DataFrame


class Summaries(Frame):
    def _grouped(self, method: str, cols: Sequence[object], *before: object) -> GroupedData:
        keys = self._columns_or_places(cols)
        kind = method[0].upper() + method[1:]
        return GroupedData(self._remote.call(method, *before, keys), self._whole, keys, kind)

    def groupBy(self, *cols: ColumnsOrPlaces) -> GroupedData:
        """Groups the rows that agree in these columns, for `agg`, `count` and the like."""
        return self._grouped("groupBy", cols)

    groupby = groupBy

    def rollup(self, *cols: ColumnsOrPlaces) -> GroupedData:
        """Groups by all the columns, by all but the last, and so on down to none."""
        return self._grouped("rollup", cols)

    def cube(self, *cols: ColumnsOrPlaces) -> GroupedData:
        """Groups by every selection of the columns."""
        return self._grouped("cube", cols)

    def groupingSets(
        self, groupingSets: Sequence[ColumnsOrPlaces], *cols: ColumnsOrPlaces
    ) -> GroupedData:
        """Groups by each of the sets. The result shows `cols`, as null where a set lacks them."""
        sets = [self._columns_or_places([keys]) for keys in groupingSets]
        return self._grouped("groupingSets", cols, sets)

    def agg(self, *exprs: Column | dict[str, str]) -> DataFrame:
        """Aggregates all the rows into one."""
        return self.groupBy().agg(*exprs)

    def describe(self, *cols: str | Sequence[str]) -> DataFrame:
        """The count, mean, standard deviation, minimum and maximum of each column, as text."""
        return self._derive("describe", *names_of("cols", spread(cols)))

    def summary(self, *statistics: str | Sequence[str]) -> DataFrame:
        """Like `describe`, with quartiles; or the statistics named, such as "count" and "90%"."""
        return self._derive("summary", *names_of("statistics", spread(statistics)))

    def approxQuantile(
        self, col: str | Sequence[str], probabilities: Sequence[float], relativeError: float
    ) -> list[float] | list[list[float]]:
        """Values whose ranks are within `relativeError` of the probabilities."""
        check_type("probabilities", probabilities, list, tuple)
        found = self._remote.call(
            "approxQuantile", names_of("col", col), probabilities, relativeError
        )
        quantiles = [[float(value) for value in values] for values in found]
        return quantiles[0] if isinstance(col, str) else quantiles

    def corr(self, col1: str, col2: str, method: str | None = None) -> float:
        """Pearson's correlation."""
        if method and method != "pearson":
            raise PySparkValueError(
                f'corr has only the method "pearson", not {method!r}. '
                'For ranks, use pyspark.ml.stat.Correlation with "spearman".',
                "VALUE_NOT_PEARSON",
            )
        return self._of_pair("corr", col1, col2)

    def cov(self, col1: str, col2: str) -> float:
        """The sample covariance."""
        return self._of_pair("cov", col1, col2)

    def _of_pair(self, statistic: str, col1: str, col2: str) -> float:
        check_type("col1", col1, str)
        check_type("col2", col2, str)
        return float(self._remote.call(statistic, col1, col2))

    def crosstab(self, col1: str, col2: str) -> DataFrame:
        """Counts, with a row for each value of one column and a column for each of the other."""
        check_type("col1", col1, str)
        check_type("col2", col2, str)
        return self._derive("crosstab", col1, col2)

    def freqItems(self, cols: Sequence[str], support: float | None = None) -> DataFrame:
        """Lists, for each column, the values found in at least `support` of the rows."""
        check_type("cols", cols, list, tuple)
        return self._derive("freqItems", cols, support or None)


class DataFrameStatFunctions:
    """`df.stat`: another way to some of a DataFrame's statistics."""

    __module__ = "pyspark.sql.dataframe"

    def __init__(self, df: DataFrame) -> None:
        self.df = df

    def approxQuantile(
        self, col: str | Sequence[str], probabilities: Sequence[float], relativeError: float
    ) -> list[float] | list[list[float]]:
        return self.df.approxQuantile(col, probabilities, relativeError)

    def corr(self, col1: str, col2: str, method: str | None = None) -> float:
        return self.df.corr(col1, col2, method)

    def cov(self, col1: str, col2: str) -> float:
        return self.df.cov(col1, col2)

    def crosstab(self, col1: str, col2: str) -> DataFrame:
        return self.df.crosstab(col1, col2)

    def freqItems(self, cols: Sequence[str], support: float | None = None) -> DataFrame:
        return self.df.freqItems(cols, support)

    def sampleBy(
        self, col: Column | str, fractions: dict[Any, float], seed: int | None = None
    ) -> DataFrame:
        return self.df.sampleBy(col, fractions, seed)
