"""The RDD: a lazy list of Python objects, cut into partitions that the executors work on."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import accumulate
from operator import itemgetter
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from percik import bridge
from percik.hashing import portable_hash
from percik.lacking import NO_JVM, lacks
from percik.rdds.lineage import Lineage, NamedStep, check_partitions
from percik.rdds.pairs import Pairs, PartitionFunction, check_rdds
from percik.tasks import dealing, items, pairs, partitions
from percik.tasks.partitions import Opener

if TYPE_CHECKING:
    from pyspark.sql import DataFrame

__all__ = ["RDD"]

T = TypeVar("T")
U = TypeVar("U")


@lacks(
    {
        (
            "saveAsHadoopDataset",
            "saveAsHadoopFile",
            "saveAsNewAPIHadoopDataset",
            "saveAsNewAPIHadoopFile",
            "saveAsSequenceFile",
        ): "It has none of Hadoop's formats. Use saveAsTextFile, or toDF().write.",
        ("pipe",): "A browser cannot start other programs. Use map with a Python function.",
        ("barrier",): "Tasks cannot wait for each other. Use mapPartitions.",
        ("withResources", "getResourceProfile"): "It needs no such tuning. Leave that out.",
        ("collectWithJobGroup",): "Use collect.",
        ("_jrdd",): NO_JVM,
    }
)
class RDD(Pairs, Generic[T]):
    """Transformations only describe work. An action, such as `collect`, runs it."""

    def map(self, f: Callable[[T], U], preservesPartitioning: bool = False) -> RDD[U]:
        """What the function gives for each item."""
        return self._apply("map", items.mapped, f, preservesPartitioning)

    def flatMap(self, f: Callable[[T], Iterable[U]], preservesPartitioning: bool = False) -> RDD[U]:
        """All the items of what the function gives for each item."""
        return self._apply("flatMap", items.flat_mapped, f, preservesPartitioning)

    def filter(self, f: Callable[[T], bool]) -> RDD[T]:
        """The items for which the function is true."""
        return self._apply("filter", items.filtered, f, keeps_keys=True)

    def mapPartitions(
        self, f: Callable[[Iterator[T]], Iterable[U]], preservesPartitioning: bool = False
    ) -> RDD[U]:
        """The function takes an iterator over a partition, and gives or yields the new items."""
        return self._then("mapPartitions", f, preservesPartitioning)

    def mapPartitionsWithIndex(
        self, f: Callable[[int, Iterator[T]], Iterable[U]], preservesPartitioning: bool = False
    ) -> RDD[U]:
        """Like `mapPartitions`, but the function first takes the partition's number."""
        return self._apply("mapPartitionsWithIndex", items.with_index, f, preservesPartitioning)

    def mapPartitionsWithSplit(
        self, f: Callable[[int, Iterator[T]], Iterable[U]], preservesPartitioning: bool = False
    ) -> RDD[U]:
        """The older name of `mapPartitionsWithIndex`."""
        return self.mapPartitionsWithIndex(f, preservesPartitioning)

    def keyBy(self, f: Callable[[T], U]) -> RDD[tuple[U, T]]:
        """Each item as the pair `(f(item), item)`."""
        return self._apply("keyBy", items.keyed, f)

    def glom(self) -> RDD[list[T]]:
        """Each partition as one list."""
        return self._then("glom", items.glommed)

    def groupBy(
        self,
        f: Callable[[T], U],
        numPartitions: int | None = None,
        partitionFunc: PartitionFunction = portable_hash,
    ) -> RDD[tuple[U, Iterable[T]]]:
        keyed = self._apply("groupBy", items.keyed, f)
        return keyed._grouped("groupBy", numPartitions, partitionFunc)

    def sortBy(
        self, keyfunc: Callable[[T], Any], ascending: bool = True, numPartitions: int | None = None
    ) -> RDD[T]:
        keyed = self._apply("sortBy", items.keyed, keyfunc)
        ordered = keyed._sorted("sortBy", ascending, numPartitions, pairs.itself)
        return ordered._apply("sortBy", items.mapped, itemgetter(1))

    def distinct(self, numPartitions: int | None = None) -> RDD[T]:
        keys = self._then("distinct", pairs.distinct_keys)
        placed = keys._partitioned("distinct", numPartitions, portable_hash)
        return placed._then("distinct", pairs.keys_once)

    def countApproxDistinct(self, relativeSD: float = 0.05) -> int:
        """The exact number of different items."""
        return self.distinct().count()

    def union(self, other: RDD[U]) -> RDD[T | U]:
        """The items of both, with repeats."""
        check_rdds("union", [other])
        return self._united([other])

    def __add__(self, other: RDD[U]) -> RDD[T | U]:
        return self.union(other)

    def intersection(self, other: RDD[T]) -> RDD[T]:
        """The different items that are in both."""
        groups = self._items_side_by_side("intersection", other, None)
        return groups._then("intersection", pairs.keys_in_both)

    def subtract(self, other: RDD[T], numPartitions: int | None = None) -> RDD[T]:
        """The items that the other lacks, with their repeats."""
        groups = self._items_side_by_side("subtract", other, numPartitions)
        return groups._then("subtract", pairs.only_left)._apply(
            "subtract", items.mapped, itemgetter(0)
        )

    def cartesian(self, other: RDD[U]) -> RDD[tuple[T, U]]:
        """Every pair of an item from each."""
        check_rdds("cartesian", [other])
        cross = partial(items.crossed, (self._batch_size, other._batch_size))
        return self._paired("cartesian", other, cross, is_crossed=True)

    def zip(self, other: RDD[U]) -> RDD[tuple[T, U]]:
        """Pairs items by their place. Both must have partitions of the same sizes."""
        check_rdds("zip", [other])
        if self.getNumPartitions() != other.getNumPartitions():
            raise ValueError(
                f"RDDs with {self.getNumPartitions()} and {other.getNumPartitions()} partitions "
                "cannot be zipped. Make one from the other with map, or join them by zipWithIndex."
            )
        return self._paired("zip", other, partitions.zipped, is_crossed=False)

    def zipWithIndex(self) -> RDD[tuple[T, int]]:
        """Each item with its place, from 0. A job first counts the partitions' items."""
        sizes = self._sizes("zipWithIndex") if self.getNumPartitions() > 1 else []
        starts = list(accumulate(sizes, initial=0))
        return self._then("zipWithIndex", partial(items.numbered, starts, 1))

    def zipWithUniqueId(self) -> RDD[tuple[T, int]]:
        """Each item with a number of its own. Those have gaps, and so need no count."""
        count = self.getNumPartitions()
        return self._then("zipWithUniqueId", partial(items.numbered, list(range(count)), count))

    def repartition(self, numPartitions: int) -> RDD[T]:
        """Deals the items out in turn, ten at a time."""
        count = check_partitions(numPartitions)
        description = "MapPartitionsRDD[{}] at coalesce at NativeMethodAccessorImpl.java:0"
        dealt = self._shuffled("repartition", partial(dealing.in_turn, count), count, description)
        dealt._batch_size = dealing.NEIGHBOURS
        return dealt

    def coalesce(self, numPartitions: int, shuffle: bool = False) -> RDD[T]:
        """Fewer partitions, each made of some neighbours. With `shuffle`, it is `repartition`."""
        if shuffle:
            return self.repartition(numPartitions)
        return self._coalesced(check_partitions(numPartitions))

    def toDF(self, schema: Any = None, sampleRatio: float | None = None) -> DataFrame:
        """Rows, tuples, lists or dicts as a DataFrame. `schema` may be just the columns' names."""
        from pyspark.sql import SparkSession

        return SparkSession.builder.getOrCreate().createDataFrame(self, schema, sampleRatio)

    def _items_side_by_side(self, caller: str, other: RDD[T], count: int | None) -> RDD[Any]:
        check_rdds(caller, [other])
        own = self._apply(caller, items.paired_with, None)
        return own._side_by_side(caller, [other._apply(caller, items.paired_with, None)], count)

    def _paired(self, caller: str, other: RDD[U], pair: Opener, is_crossed: bool) -> RDD[Any]:
        inputs = [self._chunks, other._chunks]
        shipped = self._ship([], open=pair)
        chunks = bridge.call("rdds.map", caller, inputs, "python", shipped, is_crossed)
        count = self.getNumPartitions() * (other.getNumPartitions() if is_crossed else 1)
        return self._derived(chunks, "org.apache.spark.api.java.JavaPairRDD@{:x}", count, [other])


class PipelinedRDD(RDD[Any]):
    """Narrow steps in a row, which run in one call of Python for each partition."""

    def __init__(self, source: Lineage, steps: tuple[NamedStep, ...]) -> None:
        description = "PythonRDD[{}] at RDD at PythonRDD.scala:59"
        super().__init__(source.ctx, partial(source._through, steps), description, None, [source])
        self._steps = steps
