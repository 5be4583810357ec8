"""Pickles what `pickle` knows only by name: the functions and classes of a notebook.

Executors have no `__main__`, so these travel whole. Both ends run the same Python.
"""

import marshal
import pickle
import sys
from collections.abc import Callable
from enum import Enum
from functools import cached_property, lru_cache
from importlib import import_module
from io import BytesIO
from types import (
    CellType,
    CodeType,
    FunctionType,
    MappingProxyType,
    MethodType,
    ModuleType,
)
from typing import Any, Final, TypeVar

from percik.pickled_classes import reduce_class, reduce_member
from percik.pickled_functions import Namespaces, reduce_function

PROTOCOL: Final = 5

Reduction = tuple[Any, ...]


def dumps(value: object) -> bytes:
    file = BytesIO()
    Pickler(file).dump(value)
    return file.getvalue()


def dumps_data(value: object) -> bytes:
    """Quicker, for an executor. Its `__main__` is empty, so `pickle` cannot name a thing in it."""
    try:
        return pickle.dumps(value, PROTOCOL)
    except (pickle.PicklingError, AttributeError, TypeError):
        return dumps(value)


def dumps_or_explain(value: object) -> bytes:
    """For the driver, where PySpark reports any failure as a PicklingError."""
    try:
        return dumps(value)
    except pickle.PickleError:
        raise
    except Exception as error:
        message = f"Could not serialize object: {type(error).__name__}: {error}"
        raise pickle.PicklingError(message) from None


class Pickler(pickle.Pickler):
    def __init__(self, file: BytesIO) -> None:
        super().__init__(file, PROTOCOL)
        self.namespaces: Namespaces = {}

    def reducer_override(self, value: Any) -> Any:
        kind = type(value)
        if kind in REDUCERS:
            return REDUCERS[kind](value)
        if kind is FunctionType and not is_importable(value):
            return reduce_function(value, self.namespaces)
        if isinstance(value, (type, Enum, ModuleType)):
            return reduce_definition(value)
        if kind.__module__ == "dataclasses":
            return reduce_marker(value)
        return NotImplemented


def is_importable(value: Any) -> bool:
    """Whether another Python finds this very function or class under its name."""
    name = getattr(value, "__module__", None)
    if name is None or name == "__main__":
        return False
    found: object = sys.modules.get(name)
    for part in getattr(value, "__qualname__", value.__name__).split("."):
        found = getattr(found, part, None)
    return found is value


def reduce_definition(value: type | Enum | ModuleType) -> Any:
    if isinstance(value, ModuleType):
        return reduce_module(value)
    if isinstance(value, Enum):
        return NotImplemented if is_importable(type(value)) else reduce_member(value)
    if is_importable(value):
        return NotImplemented
    if value.__module__ == "builtins":
        return reduce_member_of("types", value)
    return reduce_class(value)


def reduce_module(module: ModuleType) -> Reduction:
    name = module.__name__
    if name != "__main__" and name in sys.modules:
        return import_module, (name,)
    contents = {key: value for key, value in vars(module).items() if not key.startswith("__")}
    return ModuleType, (name,), contents


def reduce_member_of(module_name: str, value: object) -> Any:
    """For an object that a module holds under another name than its own."""
    module = import_module(module_name)
    for name, member in vars(module).items():
        if member is value:
            return getattr, (module, name)
    return NotImplemented


def reduce_marker(value: object) -> Any:
    """A dataclass tells its kinds of field apart by the identity of such markers."""
    return reduce_member_of("dataclasses", value)


def reduce_cached_function(function: Any) -> Any:
    if is_importable(function):
        return NotImplemented
    return with_cache, (function.__wrapped__, function.cache_parameters())


def with_cache(function: Callable[..., object], parameters: dict[str, Any]) -> object:
    return lru_cache(**parameters)(function)


def reduce_type_variable(variable: Any) -> Any:
    return NotImplemented if is_importable(variable) else (TypeVar, (variable.__name__,))


def keys_of(keys: list[object]) -> object:
    return dict.fromkeys(keys).keys()


def values_of(values: list[object]) -> object:
    return dict(enumerate(values)).values()


def items_of(items: list[tuple[object, object]]) -> object:
    return dict(items).items()


REDUCERS: Final[dict[type, Callable[[Any], Any]]] = {
    CodeType: lambda code: (marshal.loads, (marshal.dumps(code),)),
    # The function that a cell belongs to fills it, since the cell may hold that very function.
    CellType: lambda _: (CellType, ()),
    MethodType: lambda method: (MethodType, (method.__func__, method.__self__)),
    MappingProxyType: lambda proxy: (MappingProxyType, (dict(proxy),)),
    classmethod: lambda method: (classmethod, (method.__func__,)),
    staticmethod: lambda method: (staticmethod, (method.__func__,)),
    property: lambda own: (property, (own.fget, own.fset, own.fdel, own.__doc__)),
    cached_property: lambda own: (cached_property, (own.func,), {"attrname": own.attrname}),
    type(lru_cache(len)): reduce_cached_function,
    TypeVar: reduce_type_variable,
    type({}.keys()): lambda keys: (keys_of, (list(keys),)),
    type({}.values()): lambda values: (values_of, (list(values),)),
    type({}.items()): lambda items: (items_of, (list(items),)),
}
