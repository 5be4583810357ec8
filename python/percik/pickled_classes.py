"""A class as its bases and attributes.

Each has an id, so that it is made once in each Python, and an instance that comes back from an
executor is of the driver's own class.
"""

import os
from enum import Enum
from types import GetSetDescriptorType, MemberDescriptorType, new_class
from typing import Any, Final
from weakref import WeakKeyDictionary, WeakSet, WeakValueDictionary

# These shape a class as it is made, and cannot be added later.
FOUNDING: Final = ("__module__", "__doc__", "__slots__", "__orig_bases__")
# Python makes the first anew, and annotations play no part in running.
LEFT_OUT: Final = {"_abc_impl", "__annotations__", "__annotate_func__", "__annotations_cache__"}

_ids: WeakKeyDictionary[type, bytes] = WeakKeyDictionary()
_classes: WeakValueDictionary[bytes, type] = WeakValueDictionary()
_copies: WeakSet[type] = WeakSet()


def reduce_class(cls: type) -> tuple[Any, ...]:
    if cls not in _ids:
        register(cls, os.urandom(16))
    own = vars(cls)
    founding = {name: own[name] for name in FOUNDING if name in own}
    founding["__qualname__"] = cls.__qualname__
    attributes = {
        name: value
        for name, value in own.items()
        if name not in FOUNDING and name not in LEFT_OUT and not is_slot(value)
    }
    if issubclass(cls, Enum):
        attributes.update(cls.__members__)
    outline = (_ids[cls], type(cls), cls.__name__, cls.__bases__, founding)
    return empty_class, outline, attributes, None, None, fill_class


def is_slot(value: object) -> bool:
    return isinstance(value, (MemberDescriptorType, GetSetDescriptorType))


def register(cls: type, class_id: bytes) -> None:
    _ids[cls] = class_id
    _classes[class_id] = cls


def empty_class(
    class_id: bytes,
    metaclass: type,
    name: str,
    bases: tuple[type, ...],
    founding: dict[str, object],
) -> type:
    cls = _classes.get(class_id)
    if cls is None:
        cls = new_class(name, bases, {"metaclass": metaclass}, lambda body: body.update(founding))
        register(cls, class_id)
        _copies.add(cls)
    return cls


def fill_class(cls: type, attributes: dict[str, object]) -> None:
    """A copy is filled each time, since the globals of its methods may have changed."""
    if cls in _copies:
        for name, value in attributes.items():
            type.__setattr__(cls, name, value)


def reduce_member(member: Enum) -> Any:
    cls = type(member)
    # A combination of flags has no name of its own, and is found by its value.
    if member.name not in cls.__members__:
        return NotImplemented
    return empty_member, (cls, member.name, member.value), vars(member), None, None, fill_member


def empty_member(cls: Any, name: str, value: object) -> object:
    if name in cls.__members__:
        return cls[name]
    mixed_in = cls._member_type_
    return object.__new__(cls) if mixed_in is object else mixed_in.__new__(cls, value)


def fill_member(member: Enum, attributes: dict[str, object]) -> None:
    if type(member) in _copies:
        vars(member).update(attributes)
