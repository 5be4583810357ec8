"""How a name that PySpark has, and Percik does not, says so."""

import sys
from collections.abc import Callable, Mapping
from types import FrameType
from typing import NoReturn, TypeVar

from pyspark.errors import PySparkNotImplementedError

#: Groups of names, each with what the user can do instead.
Advice = Mapping[tuple[str, ...], str]

Class = TypeVar("Class", bound=type)

NO_STREAMS = "It has no streaming. Read the files with spark.read instead."
NO_JVM = "It does not run on Java. Use the Python API."


class LackingAttributeError(PySparkNotImplementedError, AttributeError):
    """Is also an AttributeError, so that `hasattr` answers False."""


class LackingImportError(PySparkNotImplementedError, ImportError):
    """Is also an ImportError, for programs that can do without the module."""


def _sentence(what: str, instead: str) -> str:
    return f"Percik does not have {what}. {instead}"


def lacking(what: str, instead: str) -> PySparkNotImplementedError:
    return PySparkNotImplementedError(_sentence(what, instead))


def _advice_for(name: str, advice: Advice) -> str | None:
    return next((instead for names, instead in advice.items() if name in names), None)


def refuse_member(owner: object, name: str, advice: Advice) -> None:
    """Raises if the name is one of those. For a class with a `__getattr__` of its own."""
    instead = _advice_for(name, advice)
    if instead is not None:
        raise LackingAttributeError(_sentence(f"{type(owner).__name__}.{name}", instead))


def lacks(advice: Advice) -> Callable[[Class], Class]:
    """Decorates a class, as in `@lacks({("jdbc", "orc"): "Use Parquet."})`."""

    def missing_member(self: object, name: str) -> object:
        refuse_member(self, name, advice)
        # Raises the error that led here, be it Python's own or one from inside a property.
        return object.__getattribute__(self, name)

    def decorate(owner: Class) -> Class:
        owner.__getattr__ = missing_member  # type: ignore[attr-defined]
        return owner

    return decorate


def _is_importing(frame: FrameType) -> bool:
    from opcode import opmap

    return frame.f_code.co_code[frame.f_lasti] == opmap["IMPORT_FROM"]


def refuse_module_member(module: str, name: str, advice: Advice) -> NoReturn:
    """Ends a module's `__getattr__`, which must call it directly."""
    instead = _advice_for(name, advice)
    if instead is None:
        raise AttributeError(f"module {module!r} has no attribute {name!r}")
    # `from module import name` would replace an AttributeError's message by its own.
    kind = LackingImportError if _is_importing(sys._getframe(2)) else LackingAttributeError
    raise kind(_sentence(f"{module}.{name}", instead))


def refuse_import(module: str, advice: Advice) -> None:
    instead = _advice_for(module, advice)
    if instead is not None:
        raise LackingImportError(_sentence(module, instead))
