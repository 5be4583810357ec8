"""Standard output and error. They reach the page in order, and in batches when there is much."""

import io
import math
import sys
from contextlib import suppress
from time import monotonic
from typing import Any, Final

from percik import bridge

MOST_CELL_CHARACTERS: Final = 200_000
BATCH_CHARACTERS: Final = 65_536
# No timer can send what waits, so lines go at once until they come faster than this.
LINES_A_SECOND: Final = 20


class Printer:
    """Holds what was printed and is not yet sent."""

    def __init__(self) -> None:
        self._name = "stdout"
        self._pieces: list[str] = []
        self._waiting = 0
        self._room: float = MOST_CELL_CHARACTERS
        self._allowance: float = LINES_A_SECOND
        self._allowed_at = 0.0

    def begin(self, is_limited: bool) -> None:
        self._room = MOST_CELL_CHARACTERS if is_limited else math.inf
        self._allowance = LINES_A_SECOND

    def clear(self) -> None:
        self._room = max(self._room, MOST_CELL_CHARACTERS)

    def write(self, name: str, text: str) -> None:
        if self._room < 0:
            return
        if len(text) > self._room:
            self._write_last(name, text[: int(self._room)])
            return
        self._room -= len(text)
        self._add(name, text)
        if self._waiting >= BATCH_CHARACTERS:
            self.send()
        elif "\n" in text:
            self.send_unless_hurried()

    def send_unless_hurried(self) -> None:
        now = monotonic()
        earned = (now - self._allowed_at) * LINES_A_SECOND
        self._allowance = min(self._allowance + earned, LINES_A_SECOND)
        self._allowed_at = now
        if self._allowance >= 1:
            self._allowance -= 1
            self.send()

    def send(self) -> None:
        if not self._pieces:
            return
        text = "".join(self._pieces)
        self._pieces.clear()
        self._waiting = 0
        bridge.call("outputs.emit", {"output_type": "stream", "name": self._name, "text": text})

    def _add(self, name: str, text: str) -> None:
        if name != self._name:
            self.send()
            self._name = name
        if not self._pieces:
            bridge.before_next_request.append(self.send)
        self._pieces.append(text)
        self._waiting += len(text)

    def _write_last(self, name: str, text: str) -> None:
        self._room = -1
        self._add(name, f"{text}\n")
        self._add(
            "stderr",
            f"A cell shows only the first {MOST_CELL_CHARACTERS:,} characters that it prints. "
            "It goes on running. Print less, or write to a file.\n",
        )
        self.send()


printer: Final = Printer()


class Stream(io.TextIOBase):
    encoding = "utf-8"
    errors = "strict"

    def __init__(self, name: str) -> None:
        self._name = name
        self.name = f"<{name}>"
        self.buffer = ByteStream(self)

    def writable(self) -> bool:
        return True

    def write(self, text: str) -> int:
        if not isinstance(text, str):
            raise TypeError(f"write() argument must be str, not {type(text).__name__}")
        if text:
            printer.write(self._name, text)
        return len(text)

    def flush(self) -> None:
        printer.send_unless_hurried()

    def close(self) -> None:
        """Later cells need it, so it stays open."""

    def reconfigure(self, **settings: object) -> None:
        """The page takes text and not bytes, so no setting has anything to change."""


class ByteStream(io.BufferedIOBase):
    def __init__(self, stream: Stream) -> None:
        self._stream = stream

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        self._stream.write(bytes(data).decode(errors="replace"))
        return len(data)

    def close(self) -> None:
        """Later cells need it, so it stays open."""


stdout: Final = Stream("stdout")
stderr: Final = Stream("stderr")


def finish() -> None:
    """A program may have put a buffer of its own in front of a stream."""
    for stream in (sys.stdout, sys.stderr):
        with suppress(AttributeError, ValueError):
            stream.flush()
    printer.send()
