"""The actions that work on items of any kind."""

from __future__ import annotations

import heapq
import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import partial, reduce
from itertools import chain, islice
from typing import Any, Final

from percik import bridge, paths
from percik.bridge import Remote
from percik.engine_errors import IN_RDD_FILES, reported_as
from percik.lacking import lacking
from percik.rdds.lineage import Lineage
from percik.tasks import files, items, summaries
from percik.tasks.chunks import items_of
from percik.tasks.partitions import Packer

GZIP: Final = "org.apache.hadoop.io.compress.GzipCodec"
# `take` tries one partition, and then so many times as many each round.
SCAN_GROWTH: Final = 4

Function = Callable[[Any], Any]
Merge = Callable[[Any, Any], Any]


def no_answer(caller: str) -> ValueError:
    return ValueError(f"{caller}() has no answer for an empty RDD. Check isEmpty() first.")


def check_depth(depth: int) -> None:
    if depth < 1:
        raise ValueError(f"The depth must be at least 1, but is {depth}.")


def merge_as_tree(totals: list[Any], merge: Merge, depth: int) -> Any:
    """In the order of Spark's tree, which matters to a function that does not commute."""
    branches = max(math.ceil(len(totals) ** (1 / depth)), 2)
    width: float = len(totals)
    while width > branches + width / branches:
        width /= branches
        groups = int(width)
        totals = [reduce(merge, totals[start::groups]) for start in range(groups)]
    return reduce(merge, totals)


class Actions(Lineage):
    def collect(self) -> list[Any]:
        """All the items, in a list on the driver."""
        return list(self._fetch())

    def toLocalIterator(self, prefetchPartitions: bool = False) -> Iterator[Any]:
        """The items, of which only one partition at a time comes to the driver."""
        for partition in range(self.getNumPartitions()):
            yield from self._fetch([partition])

    def count(self) -> int:
        return sum(self._sizes("count"))

    def take(self, num: int) -> list[Any]:
        """The first items. It reads no more partitions than it must."""
        taken: list[Any] = []
        partitions = range(self.getNumPartitions())
        scanned = 0
        while len(taken) < num and scanned < len(partitions):
            wanted = num - len(taken)
            batch = partitions[scanned : scanned + max(1, scanned * SCAN_GROWTH)]
            taken += islice(items_of(self._run(self._heads(wanted), list(batch))), wanted)
            scanned += len(batch)
        return taken

    def first(self) -> Any:
        for item in self.take(1):
            return item
        raise ValueError("RDD is empty")

    def isEmpty(self) -> bool:
        return not self.take(1)

    def foreach(self, f: Function) -> None:
        """Calls the function on the executors. What it prints goes to the standard error."""
        self._apply("foreach", items.visited, f).collect()

    def foreachPartition(self, f: Callable[[Iterable[Any]], Any]) -> None:
        self._apply("foreachPartition", items.visited_whole, f).collect()

    def reduce(self, f: Merge) -> Any:
        """Merges the items of each partition, and then those results."""
        return reduce(f, self._some_summaries("reduce", partial(summaries.reduce, f)))

    def treeReduce(self, f: Merge, depth: int = 2) -> Any:
        check_depth(depth)

        def merge(left: list[Any], right: list[Any]) -> list[Any]:
            return [f(left[0], right[0])] if left and right else left or right

        # An empty partition still has its place in the tree.
        total_if_any = partial(summaries.unless_empty, partial(summaries.reduce, f))
        totals = self._summaries("treeReduce", total_if_any)
        if not any(totals):
            raise no_answer("treeReduce")
        return merge_as_tree(totals, merge, depth)[0]

    def fold(self, zeroValue: Any, op: Merge) -> Any:
        """`zeroValue` starts each partition, and then the whole."""
        totals = self._summaries("fold", partial(summaries.fold, op, zeroValue))
        return reduce(op, totals, zeroValue)

    def aggregate(self, zeroValue: Any, seqOp: Merge, combOp: Merge) -> Any:
        """`seqOp` takes a partition's items into a total, and `combOp` merges those totals."""
        totals = self._summaries("aggregate", partial(summaries.fold, seqOp, zeroValue))
        return reduce(combOp, totals, zeroValue)

    def treeAggregate(self, zeroValue: Any, seqOp: Merge, combOp: Merge, depth: int = 2) -> Any:
        """Like `aggregate`, but `zeroValue` starts only the partitions."""
        check_depth(depth)
        totals = self._summaries("treeAggregate", partial(summaries.fold, seqOp, zeroValue))
        return merge_as_tree(totals, combOp, depth) if totals else zeroValue

    def max(self, key: Function | None = None) -> Any:
        greatest = partial(max, key=key)
        return greatest(self._some_summaries("max", greatest))

    def min(self, key: Function | None = None) -> Any:
        least = partial(min, key=key)
        return least(self._some_summaries("min", least))

    def top(self, num: int, key: Function | None = None) -> list[Any]:
        """The greatest items, the greatest first."""
        best = partial(heapq.nlargest, num, key=key)
        return best(chain.from_iterable(self._summaries("top", best)))

    def takeOrdered(self, num: int, key: Function | None = None) -> list[Any]:
        """The least items, in order."""
        if num < 0:
            raise ValueError(f"takeOrdered cannot take {num} items. Give 0 or more.")
        best = partial(heapq.nsmallest, num, key=key)
        return best(chain.from_iterable(self._summaries("takeOrdered", best)))

    def countByValue(self) -> dict[Any, int]:
        """How often each item occurs."""
        return self._tally("countByValue")

    def saveAsTextFile(self, path: str, compressionCodecClass: str | None = None) -> None:
        """Writes a new folder, with a file for each partition and a line for each item."""
        if not compressionCodecClass:
            self._save("saveAsTextFile", files.as_lines, path)
        elif compressionCodecClass == GZIP:
            self._save("saveAsTextFile", files.as_gzipped_lines, path, ".gz")
        else:
            raise lacking(f"the codec {compressionCodecClass}", f"Use {GZIP}, or none.")

    def saveAsPickleFile(self, path: str, batchSize: int = 10) -> None:
        """Writes a new folder for `sc.pickleFile`. Real Spark cannot read it."""
        self._save("saveAsPickleFile", files.as_pickles, path)

    def _save(self, caller: str, pack: Packer, path: str, suffix: str = "") -> None:
        self.ctx._check_running()
        with reported_as(IN_RDD_FILES):
            bridge.call("rdds.save", self._packed(caller, pack), paths.for_writing(path), suffix)
        self._note_checkpoints()

    def _without_python(self, caller: str, operation: str, data: object = None) -> Remote | None:
        """The engine does some work by itself, if no function of the user's is to run first."""
        if self._fused()[1]:
            return None
        chunks: Remote = bridge.call("rdds.map", caller, [self._chunks], operation, data)
        return chunks

    def _heads(self, most: int) -> Remote:
        heads = self._without_python("take", "firstChunks", most)
        return heads or self._apply("take", items.first, most)._chunks

    def _sizes(self, caller: str) -> list[int]:
        counts = self._without_python(caller, "countInChunks")
        return self._run(counts) if counts else self._summaries(caller, summaries.count)

    def _summaries(self, caller: str, summarize: Function) -> list[Any]:
        """What a function makes of each partition."""
        return self._apply(caller, summaries.whole, summarize).collect()

    def _some_summaries(self, caller: str, summarize: Function) -> list[Any]:
        """The same for the partitions that have items, of which there must be one."""
        found = self._apply(caller, summaries.unless_empty, summarize).collect()
        if not found:
            raise no_answer(caller)
        return found

    def _tally(self, caller: str) -> dict[Any, int]:
        counts: dict[Any, int] = defaultdict(int)
        for part in self._summaries(caller, summaries.tally):
            for value, times in part.items():
                counts[value] += times
        return counts
