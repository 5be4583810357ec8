"""Python values to and from the engine's columns, whose layouts `src/engine/columns` gives."""

from typing import Any

ColumnData = dict[str, Any]
Batch = dict[str, Any]
