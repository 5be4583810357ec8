"""How vectors and matrices print their numbers."""

import math
from collections.abc import Callable, Sequence
from typing import Any, Final

SHORT_LIST: Final = 16

# NumPy's default print options, which PySpark's matrices follow.
PRECISION: Final = 8
LINE_WIDTH: Final = 75
MOST_ELEMENTS: Final = 1000
EDGE_ITEMS: Final = 3


def rounded(value: float) -> str:
    text = str(round(value, 4))
    whole, point, rest = text.partition(".")
    return whole + point + rest[:4]


def abridged(values: Sequence[Any], text_of: Callable[[Any], str]) -> str:
    if len(values) <= SHORT_LIST:
        return ", ".join(map(text_of, values))
    half = SHORT_LIST // 2
    return ", ".join([*map(text_of, values[:half]), "...", *map(text_of, values[-half:])])


def grid_text(rows: Sequence[Sequence[float]]) -> str:
    """What NumPy's `repr` gives for these rows."""
    if not rows or not rows[0]:
        return f"array([], shape=({len(rows)}, {len(rows[0]) if rows else 0}), dtype=float64)"
    is_long = len(rows) * len(rows[0]) > MOST_ELEMENTS

    def edges(items: Sequence[Any]) -> list[Any]:
        if is_long and len(items) > 2 * EDGE_ITEMS:
            return [*items[:EDGE_ITEMS], None, *items[-EDGE_ITEMS:]]
        return list(items)

    shown = [row and edges(row) for row in edges(rows)]
    text_of = _aligned([value for row in shown if row for value in row if value is not None])
    lines = [
        _wrapped(["..." if value is None else text_of(value) for value in row]) if row else "..."
        for row in shown
    ]
    text = "array([" + ",\n       ".join(lines) + "]"
    if not is_long:
        return text + ")"
    shape = f"shape=({len(rows)}, {len(rows[0])}))"
    fits = len(text.rpartition("\n")[2]) + len(", ") + len(shape) <= LINE_WIDTH
    return text + (", " if fits else ",\n      ") + shape


def _wrapped(words: list[str]) -> str:
    indent = len("array([[")
    room = LINE_WIDTH - indent - len("]])")
    lines = [words[0]]
    for word in words[1:]:
        if len(lines[-1]) + len(", ") + len(word) > room:
            lines.append(word)
        else:
            lines[-1] += ", " + word
    return "[" + (",\n" + " " * indent).join(lines) + "]"


def _aligned(values: list[float]) -> Callable[[float], str]:
    """Writes each of `values` at the same width, with the points under each other."""
    finite = [value for value in values if math.isfinite(value)]
    sizes = [abs(value) for value in finite if value] or [1.0]
    is_scientific = max(sizes) >= 1e8 or min(sizes) < 1e-4 or max(sizes) / min(sizes) > 1000
    style = "e" if is_scientific else "f"
    mantissas = [f"{value:.{PRECISION}{style}}".partition("e")[0] for value in finite]
    digits = max((len(text.rstrip("0").partition(".")[2]) for text in mantissas), default=0)

    def unpadded(value: float) -> str:
        text = f"{value:#.{digits}{style}}"
        return text if is_scientific else text.rstrip("0").ljust(len(text))

    width = max(len(unpadded(value)) for value in values)
    return lambda value: unpadded(value).rjust(width)
