"""Runs all the narrow steps of an RDD on one partition."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from pyspark.taskcontext import TaskContext

from percik import shipping
from percik.tasks.chunks import Chunk, items_of
from percik.tasks.failures import user_code

Step = Callable[[Iterator[Any]], Iterable[Any]]
# Turns the last step's items into what the engine takes: chunks, piles, bytes or a batch.
Packer = Callable[[Iterator[Any]], list[Any]]
# Turns the chunks of each input into the first step's items.
Opener = Callable[..., Iterable[Any]]


class Pipeline(NamedTuple):
    open: Opener
    steps: tuple[Step, ...]
    pack: Packer
    properties: dict[str, str | None]


def run(shipped: shipping.Shipped, index: int, inputs: list[list[Chunk]]) -> list[Any]:
    with user_code():
        pipeline: Pipeline = shipping.receive(shipped)
        with TaskContext._running(index, pipeline.properties):
            items = pipeline.open(*inputs)
            for step in pipeline.steps:
                items = step(iter(items))
            return pipeline.pack(iter(items))


def partition_index() -> int:
    task = TaskContext.get()
    assert task is not None
    return task.partitionId()


def zipped(left: list[Chunk], right: list[Chunk]) -> Iterable[Any]:
    sizes = [sum(chunk["pythonItems"] for chunk in side) for side in (left, right)]
    if sizes[0] != sizes[1]:
        raise ValueError(
            f"Partitions of {sizes[0]} and {sizes[1]} items cannot be zipped. "
            "Make one RDD from the other with map, or join them by zipWithIndex."
        )
    return zip(items_of(left), items_of(right), strict=True)
