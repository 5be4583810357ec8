"""Looks at the cluster in this tab, and breaks it. Apache Spark has nothing like this module.

Each list that it gives can be shown as a table: `display(spark.createDataFrame(executors()))`.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from percik import bridge, paths


class Executor(NamedTuple):
    """`partitions` counts those that it holds, from caches and shuffles."""

    id: str
    partitions: int
    memory_bytes: int


class Stage(NamedTuple):
    """`read_bytes` came from files, and `shuffled_bytes` from the stages before it."""

    tasks: int
    read_bytes: int
    shuffled_bytes: int
    name: str


class Task(NamedTuple):
    """One try at one partition. Its status is "succeeded", "failed", "lost" or "aborted"."""

    stage: int
    partition: int
    executor: str
    status: str


class Job(NamedTuple):
    """What one action ran. Each job's id is one more than that of the job before it."""

    id: int
    status: str
    stages: list[Stage]
    tasks: list[Task]


class Block(NamedTuple):
    """`nodes` are the live data nodes that hold a copy."""

    id: str
    size: int
    nodes: list[str]


class Health(NamedTuple):
    """The numbers of blocks with too few copies, with a damaged copy, and with no copy."""

    under_replicated: int
    corrupt: int
    missing: int


def executors() -> list[Executor]:
    return [
        Executor(each["id"], each["heldPartitions"], round(each["memoryBytes"]))
        for each in bridge.call("spark.cluster.executors")
    ]


def kill_executor(executor: str) -> None:
    """Ends the executor with this id. An empty one takes its place."""
    bridge.call("spark.cluster.killExecutor", executor)


def kill_at_next_task() -> None:
    """Has the executor that next starts a task killed, once. Slow motion makes sure of a hit."""
    bridge.call("faults.killAtNextTask")


@contextmanager
def slow_motion(seconds: float) -> Iterator[None]:
    """Inside a `with` block, delays each task by so many seconds."""
    before = bridge.call("spark.cluster.slowMotion")
    bridge.call("spark.cluster.setSlowMotion", round(seconds * 1000))
    try:
        yield
    finally:
        bridge.call("spark.cluster.setSlowMotion", before)


def last_job() -> Job:
    """The job that started last, from any page or notebook of this tab."""
    jobs = bridge.call("spark.cluster.jobs")
    if not jobs:
        raise LookupError("No job has run in this tab yet. Run an action, such as count(), first.")
    job = bridge.call("spark.cluster.job", jobs[0]["id"])
    tasks = [
        Task(each["stageId"], each["partition"], each["executorId"], each["status"])
        for each in job["tasks"]
    ]
    return Job(job["id"], job["status"], [_stage(each) for each in job["stages"]], tasks)


def blocks(path: str) -> list[Block]:
    """The blocks of a stored file, in order."""
    return [
        Block(each["id"], each["size"], each["replicas"])
        for each in bridge.call("spark.fs.blocks", paths.for_reading(path))
    ]


def stop_data_node(node: str) -> None:
    """Its copies are out of reach until it is started again."""
    bridge.call("spark.fs.stopDataNode", node)


def start_data_node(node: str) -> None:
    bridge.call("spark.fs.startDataNode", node)


def corrupt_copy(block: str, node: str) -> None:
    """Damages the copy of the block with this id on one data node."""
    bridge.call("spark.fs.corruptReplica", block, node)


def fsck(path: str = "/") -> Health:
    """Reads every copy of every block under a path, and checks it."""
    health = bridge.call("spark.fs.fsck", paths.for_reading(path))
    return Health(health["underReplicated"], health["corrupt"], health["missing"])


def heal() -> None:
    """Waits until each block has as many sound copies as it should, as far as that can be."""
    bridge.call("spark.fs.heal")


def _stage(stage: dict[str, Any]) -> Stage:
    metrics = stage["metrics"]
    read_bytes = round(metrics["readBytes"])
    return Stage(stage["tasks"], read_bytes, round(metrics["shuffleBytes"]), stage["name"])
