"""Joins the bridge to Pyodide. Nothing else in the package knows that it runs there."""

import signal
import time
from collections.abc import Callable
from typing import Any

from pyodide.ffi import can_run_sync, run_sync, to_js

from percik import bridge, entry, packages

# A JavaScript function.
Foreign = Callable[..., Any]


def answer(message: Any) -> Any:
    return to_js(entry.answer(message.to_bytes()))


def start_executor(ask: Foreign) -> None:
    bridge.connect(lambda request: ask(to_js(request)).to_bytes())
    packages.install()


def start_driver(ask: Foreign, pause: Foreign, note_delivered: Foreign) -> None:
    """See `src/python/interrupts.ts` for the last two."""

    def exchange(request: bytes) -> Any:
        reply = ask(to_js(request))
        return (run_sync(reply) if hasattr(reply, "then") else reply).to_bytes()

    def sleep(seconds: float) -> None:
        if seconds < 0:
            raise ValueError("sleep length must be non-negative")
        if can_run_sync() and run_sync(pause(float(seconds) * 1000)):
            note_delivered()
            raise KeyboardInterrupt

    bridge.connect(exchange, note_delivered)
    signal.signal(signal.SIGUSR1, lambda *_: sleep(0))
    time.sleep = sleep  # type: ignore[assignment]
    packages.install()
