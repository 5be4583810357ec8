"""`open` and `os.open` for stored files."""

import errno
import io
import os
from itertools import count
from typing import IO, Any, Final

from percik import paths
from percik.files import places, raw, store

MODE_FLAGS: Final = {
    "r": 0,
    "w": os.O_CREAT | os.O_TRUNC,
    "x": os.O_CREAT | os.O_EXCL,
    "a": os.O_CREAT | os.O_APPEND,
}

RawFile = raw.Reader | raw.Writer

#: The files that `os.open` gave, by numbers far above any of the system's.
descriptors: dict[int, RawFile] = {}
_descriptor_numbers = count(1 << 24)


def flags_of(mode: str) -> int:
    kinds = [letter for letter in mode if letter in MODE_FLAGS]
    is_known = set(mode) <= set("rwxabt+") and len(set(mode)) == len(mode)
    if not is_known or len(kinds) != 1 or ("b" in mode and "t" in mode):
        raise ValueError(f"invalid mode: {mode!r}")
    if "+" in mode:
        return MODE_FLAGS[kinds[0]] | os.O_RDWR
    return MODE_FLAGS[kinds[0]] | (os.O_RDONLY if "r" in mode else os.O_WRONLY)


def open_raw(path: paths.AnyPath, flags: int) -> RawFile:
    """A file that is written gets the folders above it, which its author's machine had."""
    name = os.fspath(path)
    if not flags & (os.O_WRONLY | os.O_RDWR | os.O_CREAT):
        source = places.readable(path)
        if source.is_folder:
            raise store.os_error(errno.EISDIR, name)
        return raw.Reader(name, source)
    place = paths.locate(path)
    found = places.status(place)
    if found and found.is_folder:
        raise store.os_error(errno.EISDIR, name)
    if found and flags & os.O_EXCL:
        raise store.os_error(errno.EEXIST, name)
    if not found and not flags & os.O_CREAT:
        raise store.not_found(name)
    paths.mark_written(place)
    kept = store.read(place, 0, found.size) if found and not flags & os.O_TRUNC else None
    return raw.Writer(name, place, flags, kept)


def open_descriptor(path: paths.AnyPath, flags: int, mode: int = 0o777, **_: object) -> int:
    number = next(_descriptor_numbers)
    descriptors[number] = open_raw(path, flags)
    return number


def close_descriptor(number: int) -> None:
    descriptors.pop(number).close()


def open_stream(
    file: paths.AnyPath | int,
    mode: str = "r",
    buffering: int = -1,
    encoding: str | None = None,
    errors: str | None = None,
    newline: str | None = None,
    closefd: bool = True,
    opener: Any = None,
) -> IO[Any]:
    flags = flags_of(mode)
    if "b" in mode and encoding is not None:
        raise ValueError("binary mode doesn't take an encoding argument")
    if opener is not None:
        # It may open one of the interpreter's own files, so `open` must choose again.
        return open(opener(file, flags), mode, buffering, encoding, errors, newline)
    source = descriptors.pop(file) if isinstance(file, int) else open_raw(file, flags)
    stream: IO[Any] = _buffered(source, flags)
    if "b" not in mode:
        stream = io.TextIOWrapper(stream, encoding or "utf-8", errors, newline)
        vars(stream)["mode"] = mode
    if isinstance(source, raw.Writer):
        source.serve(stream)
    return stream


def _buffered(source: RawFile, flags: int) -> IO[bytes]:
    if flags & os.O_RDWR:
        return io.BufferedRandom(source)
    if flags & os.O_WRONLY:
        return io.BufferedWriter(source)
    return io.BufferedReader(source)
