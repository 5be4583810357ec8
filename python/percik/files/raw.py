"""Open stored files, as the raw streams that `io` buffers and decodes."""

import errno
import io
import os
import weakref
from typing import IO, Any, Final

from percik.files import store

# Each piece is a request to a data node, so it should be worth one.
PIECE_BYTES: Final = 1 << 20

_writers: "weakref.WeakSet[Writer]" = weakref.WeakSet()


class Reader(io.RawIOBase):
    """Fetches a piece at a time. A buffer above it would not do, since text is read past that."""

    mode = "rb"

    def __init__(self, name: object, status: store.Status) -> None:
        self.name = name
        self.path = status.path
        self._size = status.size
        self._position = 0
        self._piece = b""
        self._piece_start = 0

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def tell(self) -> int:
        return self._position

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        position = offset + (0, self._position, self._size)[whence]
        if position < 0:
            raise store.os_error(errno.EINVAL, self.name)
        self._position = position
        return position

    def readinto(self, buffer: Any) -> int:
        if not 0 <= self._position - self._piece_start < len(self._piece):
            self._piece = self._fetch(self._position + max(len(buffer), PIECE_BYTES))
            self._piece_start = self._position
        start = self._position - self._piece_start
        content = self._piece[start : start + len(buffer)]
        buffer[: len(content)] = content
        self._position += len(content)
        return len(content)

    def readall(self) -> bytes:
        content = self._fetch(self._size)
        self._position += len(content)
        return content

    def _fetch(self, end: int) -> bytes:
        return store.read(self.path, self._position, end) if self._position < self._size else b""


class Writer(io.RawIOBase):
    """A stored file cannot change in place, so this holds all of it, and stores it anew."""

    def __init__(self, name: object, path: str, flags: int, content: bytes | None) -> None:
        """`content` is None for a file that is new or emptied."""
        self.name = name
        # None once the file is deleted. It can still be used, as on a disk.
        self.path: str | None = path
        self._is_readable = bool(flags & os.O_RDWR)
        self._appends = bool(flags & os.O_APPEND)
        self.mode = ("ab" if self._appends else "wb") + ("+" if self._is_readable else "")
        self._content = io.BytesIO(content or b"")
        self._is_changed = content is None
        self._outermost: weakref.ref[IO[Any]] | None = None
        if self._appends:
            self._content.seek(0, os.SEEK_END)
        _writers.add(self)

    def readable(self) -> bool:
        return self._is_readable

    def writable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        return self._content.seek(offset, whence)

    def readinto(self, buffer: Any) -> int:
        return self._content.readinto(buffer)

    def write(self, data: Any) -> int:
        if self._appends:
            self._content.seek(0, os.SEEK_END)
        self._is_changed = True
        return self._content.write(data)

    def truncate(self, size: int | None = None) -> int:
        self._is_changed = True
        return self._content.truncate(size)

    def close(self) -> None:
        if self.closed:
            return
        _writers.discard(self)
        try:
            self._store()
        finally:
            self._content.close()
            super().close()

    def serve(self, stream: IO[Any]) -> None:
        """Notes the stream that the program writes to, whose buffers may hold the latest bytes."""
        self._outermost = weakref.ref(stream)

    def store_so_far(self) -> None:
        stream = self._outermost() if self._outermost else None
        try:
            if stream is not None:
                stream.flush()
        except ValueError:
            # The program has detached this stream, and writes to the one beneath it.
            self._outermost = None
        self._store()

    def _store(self) -> None:
        if self._is_changed and self.path is not None:
            self._is_changed = False
            store.write(self.path, self._content.getvalue())


def writers_within(folder: str) -> list[Writer]:
    return [each for each in _writers if each.path and store.is_within(each.path, folder)]


def store_open_files(folder: str = "/") -> None:
    """Stores what has been written to the files that are still open."""
    for writer in writers_within(folder):
        writer.store_so_far()
