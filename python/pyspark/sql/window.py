"""Which rows a function sees beside each row."""

import math
from collections.abc import Sequence
from typing import Final

from pyspark.sql.column import Column

from percik import bridge
from percik.arguments import wrong_type
from percik.bridge import Remote

__all__ = ["Window", "WindowSpec"]

Columns = Column | str | Sequence[Column | str]

# Programs write sys.maxsize for "unbounded", and in the browser that has only 32 bits.
UNBOUNDED_FROM: Final = 2**31 - 1


def _columns(cols: tuple[Columns, ...]) -> list[object]:
    is_list = len(cols) == 1 and isinstance(cols[0], (list, tuple))
    columns: list[object] = list(cols[0] if is_list else cols)
    for column in columns:
        if not isinstance(column, (Column, str)):
            raise wrong_type("cols", "a Column or a column's name", column)
    return columns


def _bound(offset: int) -> float:
    is_unbounded = abs(offset) >= 2**63 - 1 or offset in (
        UNBOUNDED_FROM,
        -UNBOUNDED_FROM,
        -UNBOUNDED_FROM - 1,
    )
    return math.copysign(math.inf, offset) if is_unbounded else offset


class WindowSpec:
    """A window for `Column.over`. Start one with `Window`."""

    def __init__(self, remote: Remote) -> None:
        self._remote = remote

    def partitionBy(self, *cols: Columns) -> "WindowSpec":
        """A row sees only the rows that have its values in these columns."""
        return WindowSpec(self._remote.call("partitionBy", _columns(cols)))

    def orderBy(self, *cols: Columns) -> "WindowSpec":
        """Without a frame, an aggregate then sees the rows up to and tied with the current one."""
        return WindowSpec(self._remote.call("orderBy", _columns(cols)))

    def rowsBetween(self, start: int, end: int) -> "WindowSpec":
        """A frame by position: -1 is the row before. Both ends are included."""
        return WindowSpec(self._remote.call("rowsBetween", _bound(start), _bound(end)))

    def rangeBetween(self, start: int, end: int) -> "WindowSpec":
        """A frame by the value that is ordered by: -7 takes in values up to 7 less."""
        return WindowSpec(self._remote.call("rangeBetween", _bound(start), _bound(end)))


def _whole_table() -> WindowSpec:
    return WindowSpec(bridge.get("Window"))


class Window:
    """Starts a WindowSpec, as in `Window.partitionBy("city").orderBy("day")`."""

    unboundedPreceding: Final = -(2**63)
    unboundedFollowing: Final = 2**63 - 1
    currentRow: Final = 0

    @staticmethod
    def partitionBy(*cols: Columns) -> WindowSpec:
        return _whole_table().partitionBy(*cols)

    @staticmethod
    def orderBy(*cols: Columns) -> WindowSpec:
        return _whole_table().orderBy(*cols)

    @staticmethod
    def rowsBetween(start: int, end: int) -> WindowSpec:
        return _whole_table().rowsBetween(start, end)

    @staticmethod
    def rangeBetween(start: int, end: int) -> WindowSpec:
        return _whole_table().rangeBetween(start, end)
