"""The methods of an RDD of pairs."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial, reduce
from operator import itemgetter
from typing import TYPE_CHECKING, Any, Final, cast

from percik import bridge
from percik.hashing import portable_hash
from percik.rdds.actions import Function, Merge
from percik.rdds.lineage import Lineage, Partitioner, check_partitions
from percik.rdds.sampling import Sampling
from percik.tasks import dealing, items, pairs
from percik.tasks.pairs import itself

if TYPE_CHECKING:
    from pyspark.core.rdd import RDD

# A sort draws so many keys for each partition, to find where the partitions meet.
KEYS_DRAWN: Final = 20

PartitionFunction = Callable[[Any], int]


def check_rdds(caller: str, others: Sequence[object]) -> None:
    for other in others:
        if not isinstance(other, Lineage):
            raise TypeError(
                f"{caller} takes another RDD, but got a {type(other).__name__}. "
                "Use sc.parallelize for a list, or .rdd for a DataFrame."
            )


class Pairs(Sampling):
    def keys(self) -> RDD[Any]:
        return self._apply("keys", items.mapped, itemgetter(0))

    def values(self) -> RDD[Any]:
        return self._apply("values", items.mapped, itemgetter(1))

    def mapValues(self, f: Function) -> RDD[Any]:
        return self._apply("mapValues", pairs.values_mapped, f, keeps_keys=True)

    def flatMapValues(self, f: Function) -> RDD[Any]:
        """A pair for each of the values that the function gives."""
        return self._apply("flatMapValues", pairs.values_flat_mapped, f, keeps_keys=True)

    def collectAsMap(self) -> dict[Any, Any]:
        """A dict on the driver. Where a key repeats, its last value stands."""
        return dict(self.collect())

    def countByKey(self) -> dict[Any, int]:
        return self._apply("countByKey", items.mapped, itemgetter(0))._tally("countByKey")

    def lookup(self, key: Any) -> list[Any]:
        """The values of one key."""
        partitions = None if self.partitioner is None else [self.partitioner(key)]
        return list(self._apply("lookup", pairs.values_of_key, key)._fetch(partitions))

    def reduceByKeyLocally(self, func: Merge) -> dict[Any, Any]:
        """Like `reduceByKey`, but gives a dict on the driver."""
        totals = self._apply("reduceByKeyLocally", pairs.reduced, func).collect()
        return dict(pairs.reduced(func, totals))

    def partitionBy(
        self, numPartitions: int | None, partitionFunc: PartitionFunction = portable_hash
    ) -> RDD[Any]:
        """Moves each pair to the partition that its key's number gives."""
        return self._partitioned("partitionBy", numPartitions, partitionFunc)

    def reduceByKey(
        self,
        func: Merge,
        numPartitions: int | None = None,
        partitionFunc: PartitionFunction = portable_hash,
    ) -> RDD[Any]:
        """Merges the values of each key, first within each partition and then across them."""
        step = partial(pairs.reduced, func)
        return self._by_key("reduceByKey", step, step, numPartitions, partitionFunc)

    def combineByKey(
        self,
        createCombiner: Function,
        mergeValue: Merge,
        mergeCombiners: Merge,
        numPartitions: int | None = None,
        partitionFunc: PartitionFunction = portable_hash,
    ) -> RDD[Any]:
        """Starts a total from a key's first value, adds its other values, and merges the totals."""
        before = partial(pairs.combined, createCombiner, mergeValue)
        after = partial(pairs.reduced, mergeCombiners)
        return self._by_key("combineByKey", before, after, numPartitions, partitionFunc)

    def aggregateByKey(
        self,
        zeroValue: Any,
        seqFunc: Merge,
        combFunc: Merge,
        numPartitions: int | None = None,
        partitionFunc: PartitionFunction = portable_hash,
    ) -> RDD[Any]:
        """A copy of `zeroValue` starts each key in each partition."""
        before = partial(pairs.combined, partial(pairs.started_from, zeroValue, seqFunc), seqFunc)
        after = partial(pairs.reduced, combFunc)
        return self._by_key("aggregateByKey", before, after, numPartitions, partitionFunc)

    def foldByKey(
        self,
        zeroValue: Any,
        func: Merge,
        numPartitions: int | None = None,
        partitionFunc: PartitionFunction = portable_hash,
    ) -> RDD[Any]:
        """A copy of `zeroValue` starts each key in each partition."""
        before = partial(pairs.combined, partial(pairs.started_from, zeroValue, func), func)
        after = partial(pairs.reduced, func)
        return self._by_key("foldByKey", before, after, numPartitions, partitionFunc)

    def groupByKey(
        self, numPartitions: int | None = None, partitionFunc: PartitionFunction = portable_hash
    ) -> RDD[Any]:
        """Each key with all its values. To see them, add `.mapValues(list)`."""
        return self._grouped("groupByKey", numPartitions, partitionFunc)

    def cogroup(self, other: RDD[Any], numPartitions: int | None = None) -> RDD[Any]:
        """Each key with its values in this RDD, and those in the other."""
        groups = self._side_by_side("cogroup", [other], numPartitions)
        return groups._then("cogroup", pairs.cogrouped, keeps_keys=True)

    def groupWith(self, other: RDD[Any], *others: RDD[Any]) -> RDD[Any]:
        """Like `cogroup`, for any number of RDDs."""
        groups = self._side_by_side("groupWith", [other, *others], None)
        return groups._then("groupWith", pairs.cogrouped, keeps_keys=True)

    def join(self, other: RDD[Any], numPartitions: int | None = None) -> RDD[Any]:
        """`(key, (left, right))` for every two pairs with the same key."""
        return self._join("join", other, numPartitions)

    def leftOuterJoin(self, other: RDD[Any], numPartitions: int | None = None) -> RDD[Any]:
        return self._join("leftOuterJoin", other, numPartitions, keeps_left=True)

    def rightOuterJoin(self, other: RDD[Any], numPartitions: int | None = None) -> RDD[Any]:
        return self._join("rightOuterJoin", other, numPartitions, keeps_right=True)

    def fullOuterJoin(self, other: RDD[Any], numPartitions: int | None = None) -> RDD[Any]:
        return self._join("fullOuterJoin", other, numPartitions, keeps_left=True, keeps_right=True)

    def subtractByKey(self, other: RDD[Any], numPartitions: int | None = None) -> RDD[Any]:
        """The pairs whose keys the other lacks."""
        groups = self._side_by_side("subtractByKey", [other], numPartitions)
        return groups._then("subtractByKey", pairs.only_left, keeps_keys=True)

    def sortByKey(
        self,
        ascending: bool | None = True,
        numPartitions: int | None = None,
        keyfunc: Function = itself,
    ) -> RDD[Any]:
        """As in Spark, two jobs run at once, to find where the partitions should meet."""
        return self._sorted("sortByKey", bool(ascending), numPartitions, keyfunc)

    def repartitionAndSortWithinPartitions(
        self,
        numPartitions: int | None = None,
        partitionFunc: PartitionFunction = portable_hash,
        ascending: bool = True,
        keyfunc: Function = itself,
    ) -> RDD[Any]:
        caller = "repartitionAndSortWithinPartitions"
        placed = self._partitioned(caller, numPartitions, partitionFunc)
        sort = partial(pairs.sorted_by_key, keyfunc, ascending)
        return placed._then(caller, sort, keeps_keys=True)

    def _partitions_after_shuffle(self, given: int | None) -> int:
        if given is not None:
            return check_partitions(given)
        if self.ctx._conf.contains("spark.default.parallelism"):
            return self.ctx.defaultParallelism
        return max(1, self.getNumPartitions())

    def _partitioned(self, caller: str, given: int | None, place: PartitionFunction) -> RDD[Any]:
        partitioner = Partitioner(self._partitions_after_shuffle(given), place)
        if self.partitioner == partitioner:
            return cast("RDD[Any]", self)
        count = partitioner.numPartitions
        description = "MapPartitionsRDD[{}] at mapPartitions at PythonRDD.scala:197"
        placed = self._shuffled(caller, partial(dealing.by_key, place, count), count, description)
        placed.partitioner = partitioner
        return placed

    def _by_key(
        self,
        caller: str,
        before: Function,
        after: Function,
        count: int | None,
        place: PartitionFunction = portable_hash,
    ) -> RDD[Any]:
        totals = self._then(caller, before, keeps_keys=True)
        placed = totals._partitioned(caller, count, place)
        return placed._then(caller, after, keeps_keys=True)

    def _grouped(
        self, caller: str, count: int | None, place: PartitionFunction = portable_hash
    ) -> RDD[Any]:
        return self._by_key(caller, pairs.grouped, pairs.groups_merged, count, place)

    def _united(self, others: Sequence[Lineage]) -> RDD[Any]:
        """RDDs whose keys are placed alike are united partition by partition, and stay so."""
        rdds = [self, *others]
        chunks = [rdd._chunks for rdd in rdds]
        place = "[{}] at union at NativeMethodAccessorImpl.java:0"
        if self.partitioner and all(rdd.partitioner == self.partitioner for rdd in others):
            joined = bridge.call("rdds.map", "union", chunks, "joinChunks", None)
            count = self.getNumPartitions()
            united = self._derived(joined, f"PartitionerAwareUnionRDD{place}", count, others)
            united.partitioner = self.partitioner
        else:
            count = sum(rdd.getNumPartitions() for rdd in rdds)
            joined = bridge.call("rdds.union", chunks)
            united = self._derived(joined, f"UnionRDD{place}", count, others)
        if all(rdd._batch_size == self._batch_size for rdd in others):
            united._batch_size = self._batch_size
        return united

    def _side_by_side(self, caller: str, others: Sequence[RDD[Any]], count: int | None) -> RDD[Any]:
        """Each key with a list of its values for each RDD."""
        check_rdds(caller, others)
        sides = [
            rdd._apply(caller, pairs.tagged, side, keeps_keys=True)
            for side, rdd in enumerate([self, *others])
        ]
        united = reduce(lambda left, right: left._united([right]), sides)
        groups = united._grouped(caller, count)
        return groups._apply(caller, pairs.sides_parted, len(sides), keeps_keys=True)

    def _join(
        self,
        caller: str,
        other: RDD[Any],
        count: int | None,
        keeps_left: bool = False,
        keeps_right: bool = False,
    ) -> RDD[Any]:
        groups = self._side_by_side(caller, [other], count)
        return groups._then(caller, partial(pairs.joined, keeps_left, keeps_right), keeps_keys=True)

    def _sorted(self, caller: str, ascending: bool, given: int | None, order: Function) -> RDD[Any]:
        count = self._partitions_after_shuffle(given)
        sort = partial(pairs.sorted_by_key, order, ascending)
        if count == 1:
            whole = self._coalesced(1) if self.getNumPartitions() > 1 else self
            return whole._then(caller, sort, keeps_keys=True)
        size = sum(self._sizes(caller))
        if size == 0:
            return self._then(caller, sort, keeps_keys=True)
        sample = self._sample(caller, False, min(count * KEYS_DRAWN / size, 1.0), seed=1)
        keys = sorted(map(order, sample._apply(caller, items.mapped, itemgetter(0)).collect()))
        bounds = [keys[len(keys) * part // count] for part in range(1, count)]
        place = partial(dealing.range_of, bounds, order, ascending)
        placed = self._partitioned(caller, count, place)
        return placed._then(caller, sort, keeps_keys=True)

    def _coalesced(self, count: int) -> RDD[Any]:
        description = "CoalescedRDD[{}] at coalesce at NativeMethodAccessorImpl.java:0"
        partitions = min(count, self.getNumPartitions())
        merged = self._derived(self._chunks.call("coalesce", count), description, partitions)
        merged._batch_size = self._batch_size
        return merged
