"""Turns a partition into the bytes of its file, and files back into items."""

import pickle
from collections.abc import Iterator
from io import BytesIO
from typing import Any

from percik import pickling
from percik.tasks.chunks import CHUNK_ITEMS, in_lists


def as_lines(items: Iterator[Any]) -> list[bytes]:
    return [
        "".join([f"{line_of(item)}\n" for item in part]).encode(errors="replace")
        for part in in_lists(items, CHUNK_ITEMS)
    ]


def line_of(item: object) -> str:
    return item.decode(errors="replace") if isinstance(item, bytes) else str(item)


def as_gzipped_lines(items: Iterator[Any]) -> list[bytes]:
    import gzip

    return [gzip.compress(b"".join(as_lines(items)), mtime=0)]


def as_pickles(items: Iterator[Any]) -> list[bytes]:
    return [pickling.dumps_data(part) for part in in_lists(items, CHUNK_ITEMS)]


def from_pickles(files: Iterator[tuple[str, bytes]]) -> Iterator[Any]:
    for path, content in files:
        if content.startswith(b"SEQ"):
            raise ValueError(
                f"{path} is one of Hadoop's sequence files, which Percik cannot read. "
                "Save the data as Parquet or as text."
            )
        stream = BytesIO(content)
        while stream.tell() < len(content):
            yield from pickle.load(stream)


def records_of(length: int, files: Iterator[tuple[str, bytes]]) -> Iterator[bytes]:
    for path, content in files:
        if len(content) % length:
            raise ValueError(f"{path} ends in the middle of a record of {length} bytes.")
        yield from (content[start : start + length] for start in range(0, len(content), length))
