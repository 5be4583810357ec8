"""Calls from the engine to Python."""

from importlib import import_module

from percik import wire
from percik.bridge import Remote, Suspended


class Failure(Exception):
    """Reaches the caller as a PercikError with this code and message."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


def answer(message: bytes) -> bytes:
    """Runs a function that is named as "module:function", and gives its outcome."""
    try:
        name, args = wire.decode(message, Remote)
        module, function = name.split(":")
        return wire.encode({"value": getattr(import_module(module), function)(*args)})
    except Suspended:
        return wire.encode({"code": "SUSPENDED", "message": "The task waits for the page."})
    except Failure as failure:
        return wire.encode({"code": failure.code, "message": str(failure)})
    except BaseException:
        from traceback import format_exc

        return wire.encode({"code": "INTERNAL", "message": format_exc()})
