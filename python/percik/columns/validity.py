"""Bitmaps in which bit `row % 8` of byte `row // 8` is set where the row has a value."""

from collections.abc import Sequence
from itertools import repeat
from operator import is_not
from typing import Final

CLEAR_BITS: Final = [[bit for bit in range(8) if not byte >> bit & 1] for byte in range(256)]
FLAGS_TO_DIGITS: Final = bytes.maketrans(b"\0\1", b"01")


def null_rows(validity: bytes | None, length: int) -> list[int]:
    if validity is None:
        return []
    rows = [
        8 * position + bit
        for position, byte in enumerate(validity[: (length + 7) // 8])
        if byte != 0xFF
        for bit in CLEAR_BITS[byte]
    ]
    while rows and rows[-1] >= length:
        rows.pop()
    return rows


def validity_of(values: Sequence[object]) -> bytes | None:
    flags = bytes(map(is_not, values, repeat(None)))
    if 0 not in flags:
        return None
    bits = int(flags[::-1].translate(FLAGS_TO_DIGITS), 2)
    return bits.to_bytes((len(flags) + 7) // 8, "little")
