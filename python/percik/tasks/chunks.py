"""The engine holds an RDD's items in chunks, which it never opens. See `rdd/python/chunks.ts`."""

import json
import pickle
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from itertools import chain, islice
from typing import TYPE_CHECKING, Any, Final

from percik import pickling

if TYPE_CHECKING:
    from pyspark.sql.types import StructType

CHUNK_ITEMS: Final = 16_384

Chunk = dict[str, Any]


def in_lists(items: Iterable[Any], size: int) -> Iterator[list[Any]]:
    rest = iter(items)
    while part := list(islice(rest, size)):
        yield part


def chunk_of(items: list[Any], dumps: Callable[[object], bytes] = pickling.dumps_data) -> Chunk:
    return {"form": "pickle", "pythonItems": len(items), "bytes": dumps(items)}


def chunks_of(items: Iterable[Any]) -> list[Chunk]:
    return [chunk_of(part) for part in in_lists(items, CHUNK_ITEMS)]


def items_of(chunks: Iterable[Chunk]) -> Iterator[Any]:
    """They are new objects each time, so a user's function may change them."""
    return chain.from_iterable(OPENERS[chunk["form"]](chunk) for chunk in chunks)


def bytes_of(chunk: Chunk) -> bytes:
    """A large chunk comes with a JavaScript function that gives its bytes."""
    held = chunk["bytes"]
    content: bytes = held if isinstance(held, bytes) else held.call("call")
    return content


def lines_of(chunk: Chunk) -> list[Any]:
    content = bytes_of(chunk)
    if b"\r" in content:
        content = content.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    lines = (
        content.decode(errors="replace").split("\n") if chunk["asText"] else content.split(b"\n")
    )
    return lines[: chunk["pythonItems"]]


def file_of(chunk: Chunk) -> list[Any]:
    data = bytes_of(chunk)
    content = data.decode(errors="replace") if chunk["asText"] else data
    return [(f"file:{chunk['path']}", content)]


def rows_of(chunk: Chunk) -> list[Any]:
    from percik.columns.reading import read_rows

    return read_rows(chunk["batch"], schema_from(chunk["schema"]))


@lru_cache(maxsize=16)
def schema_from(text: str) -> "StructType":
    from pyspark.sql.types import StructType

    return StructType.fromJson(json.loads(text))


OPENERS: Final[dict[str, Callable[[Chunk], list[Any]]]] = {
    "pickle": lambda chunk: pickle.loads(bytes_of(chunk)),
    "lines": lines_of,
    "file": file_of,
    "rows": rows_of,
}
