"""The values of one key, after `groupByKey` or `cogroup`."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

__all__ = ["ResultIterable"]

T = TypeVar("T")


class ResultIterable(Iterable[T]):
    """Give it to `list` to see the values."""

    def __init__(self, data: list[T]) -> None:
        self.data = data

    def __iter__(self) -> Iterator[T]:
        return iter(self.data)

    def __len__(self) -> int:
        return len(self.data)

    def __reduce__(self) -> tuple[type, tuple[list[T]]]:
        return ResultIterable, (self.data,)
