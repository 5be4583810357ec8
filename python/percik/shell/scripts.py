"""Runs stored programs and notebooks."""

import json
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import decode_source
from types import ModuleType

from percik import paths
from percik.files import places
from percik.shell import namespace, sources
from percik.shell.execution import compile_source


def run_here(path: str, args: list[str]) -> None:
    """`%run`: what the file defines stays among the notebook's variables."""
    place = _find(path)
    with _arguments([path, *args]):
        if not place.endswith(".ipynb"):
            compile_source(source_of(place), place).run()
            return
        for number, cell in enumerate(json.loads(source_of(place))["cells"], start=1):
            if cell["cell_type"] == "code":
                compile_source("".join(cell["source"]), f"<cell {number} of {place}>").run()


def run_apart(source: str, place: str, argv: list[str]) -> None:
    """`python x.py`: it has variables of its own, and finds the modules that lie beside it."""
    main = ModuleType("__main__")
    main.__file__ = place
    sources.remember(place, source)
    folder = os.path.dirname(place)
    sys.modules["__main__"] = main
    sys.path.append(folder)
    try:
        with _arguments(argv):
            exec(compile(source, place, "exec", dont_inherit=True), vars(main))
    finally:
        sys.modules["__main__"] = namespace.main
        sys.path.remove(folder)


def source_of(place: str) -> str:
    with open(place, "rb") as file:
        return decode_source(file.read())


def _find(path: str) -> str:
    """Databricks names a notebook without an ending."""
    if os.path.splitext(path)[1]:
        return places.readable(path).path
    place = f"{paths.locate(path)}.py"
    is_program = places.status(place) or paths.look_elsewhere(place)
    return places.readable(f"{path}.py" if is_program else f"{path}.ipynb").path


@contextmanager
def _arguments(argv: list[str]) -> Iterator[None]:
    before = sys.argv
    sys.argv = argv
    try:
        yield
    finally:
        sys.argv = before
