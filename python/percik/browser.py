"""Joins the bridge to Pyodide. Nothing else in the package knows that it runs there."""

import random
import signal
import time
from collections.abc import Callable
from types import FrameType
from typing import Any

from pyodide.ffi import can_run_sync, run_sync, to_js

from percik import bridge, entry, packages

# A JavaScript function.
Foreign = Callable[..., Any]


def answer(message: Any) -> Any:
    return to_js(entry.answer(message.to_bytes()))


def start_executor(ask: Foreign) -> None:
    bridge.connect(lambda request: ask(to_js(request)).to_bytes())
    _begin_life()


def start_driver(ask: Foreign, pause: Foreign, note_delivered: Foreign) -> None:
    """See `src/python/interrupts.ts` for the last two."""

    def exchange(request: bytes) -> Any:
        reply = ask(to_js(request))
        return (run_sync(reply) if hasattr(reply, "then") else reply).to_bytes()

    def sleep(seconds: float) -> None:
        if seconds < 0:
            raise ValueError("sleep length must be non-negative")
        if run_sync(pause(float(seconds) * 1000)):
            note_delivered()
            raise KeyboardInterrupt

    def look_for_stop(_: int, frame: FrameType | None) -> None:
        if _is_in_call(frame) and can_run_sync():
            sleep(0)

    bridge.connect(exchange, note_delivered)
    signal.signal(signal.SIGUSR1, look_for_stop)
    time.sleep = sleep  # type: ignore[assignment]
    _begin_life()


def _is_in_call(frame: FrameType | None) -> bool:
    """Pyodide's event loop runs Python too, on a stack of its own that must not be paused."""
    while frame and frame.f_code is not entry.answer.__code__:
        frame = frame.f_back
    return frame is not None


def _begin_life() -> None:
    # Every Python that starts from one snapshot would otherwise draw the same numbers.
    random.seed()
    packages.install()
