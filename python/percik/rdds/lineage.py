"""How an RDD is made, and whether it is kept.

As in PySpark, narrow steps are fused, and are pickled when an action or a shuffle first needs them.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial
from itertools import groupby
from typing import TYPE_CHECKING, Any, Final, NamedTuple, NoReturn, Self

from pyspark.errors import (
    IllegalArgumentException,
    PySparkRuntimeError,
    UnsupportedOperationException,
)
from pyspark.storagelevel import StorageLevel

from percik import bridge, shipping
from percik.bridge import Remote
from percik.tasks.chunks import chunks_of, items_of
from percik.tasks.partitions import Opener, Packer, Pipeline, Step

if TYPE_CHECKING:
    from pyspark.core.context import SparkContext
    from pyspark.core.rdd import RDD

MOST_PARTITIONS: Final = 10_000


class Partitioner(NamedTuple):
    """Says that each pair is in the partition of its key."""

    numPartitions: int
    partitionFunc: Callable[[Any], int]

    def __call__(self, k: object) -> int:
        return self.partitionFunc(k) % self.numPartitions


class NamedStep(NamedTuple):
    # The method that the user called.
    caller: str
    run: Step


def check_partitions(count: Any) -> int:
    if not hasattr(count, "__index__") or not 1 <= count <= MOST_PARTITIONS:
        raise IllegalArgumentException(
            f"The number of partitions must be a whole number from 1 to {MOST_PARTITIONS}, "
            f"but is {count!r}."
        )
    return int(count)


def label_of(callers: Sequence[str]) -> str:
    return " → ".join(caller for caller, _ in groupby(callers))


class Lineage:
    def __init__(
        self,
        ctx: SparkContext,
        build: Callable[[], Remote],
        description: str,
        partitions: int | None = None,
        parents: Sequence[Lineage] = (),
    ) -> None:
        """`description` is how PySpark prints it, with {} for the id."""
        ctx._check_running()
        self.ctx = ctx
        self.is_cached = False
        self.is_checkpointed = False
        self.partitioner: Partitioner | None = None
        self._build = build
        self._description = description
        self._partitions = partitions
        self._parents = parents
        # The steps that lead from the only parent to this RDD, if it is a narrow one.
        self._steps: tuple[NamedStep, ...] = ()
        # How many items PySpark would pickle together, or 0 for a growing number.
        self._batch_size = 0
        self._level = StorageLevel.NONE
        self._name: str | None = None
        self._checkpoint_file: str | None = None
        self._is_local_checkpoint = False

    @cached_property
    def _chunks(self) -> Remote:
        """The engine's RDD."""
        return self._build()

    @cached_property
    def _id(self) -> int:
        return next(self.ctx._rdd_ids)

    @property
    def context(self) -> SparkContext:
        return self.ctx

    def id(self) -> int:
        return self._id

    def name(self) -> str | None:
        return self._name

    def setName(self, name: str) -> Self:
        """The lineage and the list of caches then show it."""
        self._chunks.call("setName", name)
        self._name = name
        return self

    def __repr__(self) -> str:
        described = self._description.format(self._id)
        return described if self._name is None else f"{self._name} {described}"

    def __reduce__(self) -> NoReturn:
        raise PySparkRuntimeError(
            "An RDD exists only on the driver, so a function that runs on the executors cannot "
            "use one. Collect or broadcast its items first, or join the two RDDs.",
            "RDD_TRANSFORM_ONLY_VALID_ON_DRIVER",
        )

    def toDebugString(self) -> bytes:
        """The lineage, with a step to the right at each shuffle."""
        return str(self._chunks.call("toDebugString")).replace("→", "->").encode()

    def getNumPartitions(self) -> int:
        if self._partitions is None and self._steps:
            self._partitions = self._parents[0].getNumPartitions()
        if self._partitions is None:
            self._partitions = int(self._chunks.call("getNumPartitions"))
        return self._partitions

    def cache(self) -> Self:
        """Keeps each partition on the executor that first computes it."""
        return self.persist()

    def persist(self, storageLevel: StorageLevel = StorageLevel.MEMORY_ONLY) -> Self:
        """Whatever the level, items stay in memory, and spill to disk where it is short."""
        if self._level not in (StorageLevel.NONE, storageLevel):
            raise UnsupportedOperationException(
                "This RDD has another storage level already. Call unpersist() first."
            )
        self._keep()
        self._level = storageLevel
        self.is_cached = True
        return self

    def unpersist(self, blocking: bool = False) -> Self:
        if self in self.ctx._kept and not self.is_checkpointed:
            self.ctx._kept.remove(self)
            self._chunks.call("unpersist")
        self._level = StorageLevel.NONE
        self.is_cached = False
        return self

    def getStorageLevel(self) -> StorageLevel:
        return self._level

    def checkpoint(self) -> None:
        """Keeps the partitions from the next action on. The lineage stays, to remake lost ones."""
        folder = self.ctx.getCheckpointDir()
        if folder is None:
            raise PySparkRuntimeError(
                "No folder for checkpoints is set. Call sc.setCheckpointDir first."
            )
        self._checkpoint_file = f"{folder}/rdd-{self._id}"
        self._await_checkpoint()

    def localCheckpoint(self) -> None:
        """Like `checkpoint`, but needs no folder."""
        self._is_local_checkpoint = True
        self._await_checkpoint()

    def isCheckpointed(self) -> bool:
        return self.is_checkpointed and self not in self.ctx._awaited_checkpoints

    def isLocallyCheckpointed(self) -> bool:
        return self._is_local_checkpoint

    def getCheckpointFile(self) -> str | None:
        return self._checkpoint_file if self.isCheckpointed() else None

    def cleanShuffleDependencies(self, blocking: bool = False) -> None:
        """Shuffles are dropped by themselves, once newer ones need the room."""

    def _keep(self) -> None:
        self._chunks.call("cache")
        self.ctx._kept.add(self)

    def _await_checkpoint(self) -> None:
        self._keep()
        self.is_checkpointed = True
        self.ctx._awaited_checkpoints.add(self)

    def _note_checkpoints(self) -> None:
        """After an action, which has made the checkpoints that it passed."""
        awaited = self.ctx._awaited_checkpoints
        waiting: list[Lineage] = [self]
        seen = {self}
        while awaited and waiting:
            rdd = waiting.pop()
            awaited.discard(rdd)
            waiting += [parent for parent in rdd._parents if parent not in seen]
            seen.update(rdd._parents)

    def _fused(self) -> tuple[Lineage, tuple[NamedStep, ...]]:
        """Where a further step reads from, and the steps that then come before it."""
        if self._steps and not self.is_cached and not self.is_checkpointed:
            return self._parents[0], self._steps
        return self, ()

    def _then(self, caller: str, step: Step, keeps_keys: bool = False) -> RDD[Any]:
        from pyspark.core.rdd import PipelinedRDD

        source, steps = self._fused()
        rdd = PipelinedRDD(source, (*steps, NamedStep(caller, step)))
        rdd.partitioner = self.partitioner if keeps_keys else None
        return rdd

    def _apply(
        self, caller: str, step: Callable[..., Any], function: object, keeps_keys: bool = False
    ) -> RDD[Any]:
        """Adds a step that takes the user's function first."""
        return self._then(caller, partial(step, function), keeps_keys)

    def _ship(
        self, steps: Sequence[NamedStep], pack: Packer = chunks_of, open: Opener = items_of
    ) -> shipping.Shipped:
        runs = tuple(step.run for step in steps)
        return shipping.ship(Pipeline(open, runs, pack, self.ctx._local_properties))

    def _through(self, steps: Sequence[NamedStep], pack: Packer = chunks_of) -> Remote:
        """The engine's RDD of what one call of Python makes of each of this one's partitions."""
        label = label_of([step.caller for step in steps])
        mapped: Remote = bridge.call(
            "rdds.map", label, [self._chunks], "python", self._ship(steps, pack)
        )
        return mapped

    def _packed(self, caller: str, pack: Packer) -> Remote:
        source, steps = self._fused()
        return source._through([*steps, NamedStep(caller, iter)], pack)

    def _derived(
        self, chunks: Remote, description: str, partitions: int, others: Sequence[Lineage] = ()
    ) -> RDD[Any]:
        from pyspark.core.rdd import RDD

        return RDD(self.ctx, lambda: chunks, description, partitions, [self, *others])

    def _shuffled(self, caller: str, deal: Packer, count: int, description: str) -> RDD[Any]:
        source, steps = self._fused()
        before = label_of([step.caller for step in steps])
        shipped = self._ship(steps, deal)
        chunks = bridge.call("rdds.shuffle", caller, source._chunks, before, shipped, count)
        return self._derived(chunks, description, count)

    def _run(self, chunks: Remote, partitions: Sequence[int] | None = None) -> list[Any]:
        """Runs a job on an RDD of the engine's that is made from this one."""
        self.ctx._check_running()
        results: list[Any] = bridge.call("rdds.run", chunks, partitions)
        self._note_checkpoints()
        return results

    def _fetch(self, partitions: Sequence[int] | None = None) -> Iterator[Any]:
        return items_of(self._run(self._chunks, partitions))
