"""Calls from Python to the TypeScript API. Each blocks until its promise, if any, has settled."""

from collections.abc import Callable
from typing import Any, NoReturn

from percik import wire
from percik.wire import ABSENT, Handle

Transport = Callable[[bytes], bytes]

_transport: Transport | None = None
_on_interrupt: Callable[[], None] | None = None
# The next request tells the engine that it may forget these objects.
_released: list[int] = []
# What must be done, once, before the engine next works. The shell sends what was printed.
before_next_request: list[Callable[[], None]] = []


class Suspended(BaseException):
    """An executor cannot wait, so its task ends here, and runs again once the answer is ready."""


class Remote(Handle):
    """A JavaScript object. A name may be a path, such as "write.mode"."""

    __slots__ = ()

    def get(self, name: str) -> Any:
        return _request("get", self, name, ())

    def call(self, name: str, *args: object) -> Any:
        return _request("call", self, name, args)

    def __del__(self, release: Callable[[int], None] = _released.append) -> None:
        release(self.id)

    def __copy__(self) -> "Remote":
        return self

    def __deepcopy__(self, memo: object) -> "Remote":
        return self

    def __reduce__(self) -> NoReturn:
        raise TypeError(
            "A DataFrame, column, RDD or model exists only on the driver, so a function that runs "
            "on the executors cannot use it. Collect or broadcast the values that it needs."
        )


def connect(transport: Transport, on_interrupt: Callable[[], None] | None = None) -> None:
    global _transport, _on_interrupt
    _transport = transport
    _on_interrupt = on_interrupt


def get(path: str) -> Any:
    """Reads from the services of `src/python/services`, such as "spark.version"."""
    return _request("get", None, path, ())


def call(path: str, *args: object) -> Any:
    """Calls one of those services, such as "spark.sql"."""
    return _request("call", None, path, args)


def new(path: str, *args: object) -> Any:
    """Makes an object of a class there, such as "ml.KMeans"."""
    return _request("new", None, path, args)


def or_absent(value: object) -> object:
    """For an argument where Python's None means that it was left out."""
    return ABSENT if value is None else value


def given(**options: object) -> dict[str, object]:
    """The options that are not None."""
    return {name: value for name, value in options.items() if value is not None}


def _request(verb: str, target: Remote | None, path: str, args: tuple[object, ...]) -> Any:
    if _transport is None:
        raise RuntimeError("This pyspark is Percik's own, and runs only inside Percik.")
    while before_next_request:
        before_next_request.pop()()
    released = _released[:]
    message = wire.encode([verb, target, path, args, released])
    del _released[: len(released)]
    outcome = wire.decode(_transport(message), Remote)
    if "value" in outcome:
        return outcome["value"]
    if outcome["code"] == "SUSPENDED":
        raise Suspended
    if outcome["code"] == "ABORTED":
        if _on_interrupt:
            _on_interrupt()
        raise KeyboardInterrupt
    from percik.engine_errors import exception_for

    raise exception_for(outcome["code"], outcome["message"])
