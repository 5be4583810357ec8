"""Lets a package offer names whose modules load only when they are used."""

import sys
from collections.abc import Mapping
from importlib import import_module
from importlib.util import find_spec

#: Each module, by its full name, with the names that it gives.
Exports = Mapping[str, tuple[str, ...]]


def exported_names(exports: Exports) -> list[str]:
    return [name for names in exports.values() for name in names]


def load_export(package: str, name: str, exports: Exports) -> object | None:
    """Gives an exported name or a module of the package, or None if there is neither."""
    for module, names in exports.items():
        if name in names:
            value: object = getattr(import_module(module), name)
            setattr(sys.modules[package], name, value)
            return value
    try:
        is_module = not name.startswith("_") and find_spec(f"{package}.{name}") is not None
    except ImportError:
        return None
    return import_module(f"{package}.{name}") if is_module else None
