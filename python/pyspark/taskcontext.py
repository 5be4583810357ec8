"""What a function can learn about the task that runs it."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import ClassVar

from percik.lacking import lacks

__all__ = ["TaskContext"]


@lacks(
    {
        ("stageId", "attemptNumber", "taskAttemptId"): (
            "A task must give the same answer each time that it runs. Use partitionId."
        )
    }
)
class TaskContext:
    """Inside an RDD's function, `TaskContext.get()` gives one."""

    _current: ClassVar["TaskContext | None"] = None

    def __init__(self, partition: int = 0, properties: dict[str, str | None] | None = None) -> None:
        self._partition = partition
        self._properties = properties or {}

    @classmethod
    def get(cls) -> "TaskContext | None":
        """None on the driver."""
        return cls._current

    @classmethod
    @contextmanager
    def _running(cls, partition: int, properties: dict[str, str | None]) -> Iterator[None]:
        cls._current = cls(partition, properties)
        try:
            yield
        finally:
            cls._current = None

    def partitionId(self) -> int:
        return self._partition

    def getLocalProperty(self, key: str) -> str | None:
        """What the driver gave to `sc.setLocalProperty`."""
        return self._properties.get(key)

    def cpus(self) -> int:
        return 1

    def resources(self) -> dict[str, object]:
        """Empty, since the cluster has no GPUs."""
        return {}
