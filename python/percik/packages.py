"""Loads packages such as NumPy when they are first imported."""

from importlib import import_module
from types import ModuleType


def install() -> None:
    """Lets `import` load packages on demand. Only Pyodide needs it."""


def optional(name: str) -> ModuleType | None:
    """The module, if it can be had without asking the user."""
    try:
        return import_module(name)
    except ImportError:
        return None
