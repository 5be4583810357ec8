"""The messages between Python and the engine. `src/python/wire.ts` is the other end.

A message is the length of a JSON text, that text, and then the bytes of its arrays. What JSON
lacks is written as an object with the key "$".
"""

import json
import math
from array import array
from collections.abc import Callable
from typing import Any, Final

HEADER_BYTES: Final = 4
LARGEST_EXACT_NUMBER: Final = 2**53 - 1

TYPE_CODES: Final = {
    "Int32Array": "i",
    "Float32Array": "f",
    "Float64Array": "d",
    "BigInt64Array": "q",
}
ARRAY_NAMES: Final = {code: name for name, code in TYPE_CODES.items()}


class Absent:
    """JavaScript's `undefined`, for an argument that is left out."""


ABSENT: Final = Absent()


class Handle:
    """An object that stays on the JavaScript side, known by its number."""

    __slots__ = ("id",)

    def __init__(self, id: int) -> None:
        self.id = id


class Encoder:
    def __init__(self) -> None:
        self.buffers: list[bytes] = []
        self.size = 0

    def plain(self, value: object) -> object:
        if value is None or isinstance(value, (str, bool)):
            return value
        if isinstance(value, int):
            return value if abs(value) <= LARGEST_EXACT_NUMBER else tag("bigint", str(value))
        if isinstance(value, float):
            return value if math.isfinite(value) else tag("number", json.dumps(value))
        if isinstance(value, (list, tuple)):
            return [self.plain(item) for item in value]
        if isinstance(value, dict):
            return self.mapping(value)
        if isinstance(value, (bytes, bytearray)):
            return self.buffer("Uint8Array", bytes(value))
        if isinstance(value, array):
            return self.buffer(ARRAY_NAMES[value.typecode], value.tobytes())
        if value is ABSENT:
            return tag("undefined", None)
        return self.reference(value)

    def mapping(self, value: dict[object, object]) -> object:
        is_record = all(isinstance(key, str) for key in value)
        if is_record and "$" not in value:
            return {key: self.plain(item) for key, item in value.items()}
        return tag("record" if is_record else "map", self.plain(list(value.items())))

    def buffer(self, name: str, data: bytes) -> object:
        start = self.size
        self.buffers.append(data)
        self.size += len(data)
        return tag(name, [start, self.size])

    def reference(self, value: object) -> object:
        """A wrapper, such as a Column, travels as the handle that it keeps in `_remote`."""
        handle = value if isinstance(value, Handle) else getattr(value, "_remote", None)
        if isinstance(handle, Handle):
            return tag("handle", handle.id)
        # NumPy's numbers have no base class in common with Python's.
        if type(value).__module__ == "numpy" and hasattr(value, "tolist"):
            return self.plain(value.tolist())
        raise TypeError(f"Spark cannot use a value of type {type(value).__name__} here.")


def tag(kind: str, value: object) -> dict[str, object]:
    return {"$": kind, "value": value}


def encode(value: object) -> bytes:
    encoder = Encoder()
    text = json.dumps(encoder.plain(value), check_circular=False).encode()
    return b"".join([len(text).to_bytes(HEADER_BYTES, "little"), text, *encoder.buffers])


def decode(message: bytes, handle_of: Callable[[int], Handle]) -> Any:
    """A JavaScript number that is whole arrives as an int."""
    text_end = HEADER_BYTES + int.from_bytes(message[:HEADER_BYTES], "little")
    buffers = memoryview(message)[text_end:]

    def revive(record: dict[str, Any]) -> object:
        if "$" not in record:
            return record
        kind = record["$"]
        value = record["value"]
        if kind == "handle":
            return handle_of(value)
        if kind == "undefined":
            return None
        if kind == "bigint":
            return int(value)
        if kind == "number":
            return float(value)
        if kind in ("record", "map"):
            return dict(value)
        data = buffers[value[0] : value[1]]
        if kind == "Uint8Array":
            return bytes(data)
        numbers = array(TYPE_CODES[kind])
        numbers.frombytes(data)
        return numbers

    return json.loads(message[HEADER_BYTES:text_end], object_hook=revive)
