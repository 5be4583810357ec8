"""Sets of items that often occur together."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from pyspark.core.rdd import RDD
from pyspark.sql.dataframe import DataFrame

from percik.lacking import refuse_module_member
from percik.mllib.frames import check_rdd, session, stage
from percik.mllib.models import StoredWrapper

__all__ = ["FPGrowth", "FPGrowthModel"]


class FPGrowthModel(StoredWrapper):
    def freqItemsets(self) -> "RDD[FPGrowth.FreqItemset]":
        """Each frequent set, with the number of baskets that hold it."""
        itemsets: DataFrame = self._model.freqItemsets
        return itemsets.rdd.map(FPGrowth.FreqItemset._make)


def _basket_row(items: Iterable[Any]) -> tuple[list[Any]]:
    return (list(items),)


class FPGrowth:
    class FreqItemset(NamedTuple):
        items: list[Any]
        freq: int

    @classmethod
    def train(
        cls, data: RDD[Any], minSupport: float = 0.3, numPartitions: int = -1
    ) -> FPGrowthModel:
        """Finds the sets that are in at least the share `minSupport` of the baskets."""
        check_rdd("FPGrowth", data)
        partitions = numPartitions if numPartitions > 0 else data.getNumPartitions()
        estimator = stage("FPGrowth", minSupport=minSupport, numPartitions=partitions)
        return FPGrowthModel(
            estimator.fit(session().createDataFrame(data.map(_basket_row), ["items"]))
        )


def __getattr__(name: str) -> object:
    advice = "For items in any order, use FPGrowth."
    refuse_module_member(__name__, name, {("PrefixSpan", "PrefixSpanModel"): advice})
