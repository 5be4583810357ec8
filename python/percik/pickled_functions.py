"""A function as its code, its closure and the globals that it uses.

It is first made empty and then filled, so that functions may refer to themselves and each other.
"""

import builtins
import dis
import linecache
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from types import CellType, CodeType, FunctionType, ModuleType
from typing import Any, Final, NamedTuple

from percik import user_modules
from percik.tasks.failures import user_sources

GLOBAL_ACCESSES: Final = {"LOAD_GLOBAL", "STORE_GLOBAL", "DELETE_GLOBAL", "LOAD_NAME"}
ATTRIBUTES: Final = (
    "__name__",
    "__qualname__",
    "__module__",
    "__doc__",
    "__defaults__",
    "__kwdefaults__",
    "__dict__",
)

# Functions that share their globals here share them on the other side too.
Namespaces = dict[int, dict[str, object]]


class Names(NamedTuple):
    """What a function's code, and the code nested in it, refers to."""

    globals: list[str]
    imports: list[str]
    all: set[str]


class Contents(NamedTuple):
    attributes: dict[str, object]
    cells: dict[int, object]
    globals: dict[str, object]
    # Unpickling them imports them.
    submodules: list[ModuleType]
    # None for a library's function, which tracebacks leave out.
    source: list[str] | None


def reduce_function(function: FunctionType, namespaces: Namespaces) -> tuple[Any, ...]:
    code = function.__code__
    attributes = {name: getattr(function, name) for name in ATTRIBUTES}
    cells = contents_of(function.__closure__ or ())
    home: ModuleType | dict[str, object] | None = library_of(function)
    if home is None:
        outer = function.__globals__
        home = namespaces.setdefault(id(outer), {"__name__": outer.get("__name__")})
        names = names_in(code)
        used = {name: outer[name] for name in names.globals if name in outer}
        submodules = submodules_reached([*used.values(), *cells.values()], names.all)
        source = linecache.getlines(code.co_filename) or user_sources.get(code.co_filename, [])
        user_modules.note_imports(names.imports)
        contents = Contents(attributes, cells, used, submodules, source)
    else:
        contents = Contents(attributes, cells, {}, [], None)
    return empty_function, (code, home, function.__closure__), contents, None, None, fill_function


def empty_function(
    code: CodeType, home: ModuleType | dict[str, object], closure: tuple[CellType, ...] | None
) -> FunctionType:
    namespace = vars(home) if isinstance(home, ModuleType) else home
    namespace.setdefault("__builtins__", builtins)
    return FunctionType(code, namespace, closure=closure)


def fill_function(function: FunctionType, contents: Contents) -> None:
    for name, value in contents.attributes.items():
        setattr(function, name, value)
    for position, cell in enumerate(function.__closure__ or ()):
        if position in contents.cells:
            cell.cell_contents = contents.cells[position]
    function.__globals__.update(contents.globals)
    if contents.source is not None:
        user_sources[function.__code__.co_filename] = contents.source


def library_of(function: FunctionType) -> ModuleType | None:
    """The module whose globals the function has, if every Python has that module."""
    module = sys.modules.get(function.__globals__.get("__name__", ""))
    if module is None or vars(module) is not function.__globals__:
        return None
    return module if user_modules.is_library(module) else None


def contents_of(cells: tuple[CellType, ...]) -> dict[int, object]:
    contents = {}
    for position, cell in enumerate(cells):
        # The cell of a variable that has no value yet is empty.
        with suppress(ValueError):
            contents[position] = cell.cell_contents
    return contents


def nested_code(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from nested_code(constant)


@lru_cache(maxsize=1024)
def names_in(code: CodeType) -> Names:
    names = Names([], [], set())
    for part in nested_code(code):
        names.all.update(part.co_names)
        for instruction in dis.get_instructions(part):
            if instruction.opname in GLOBAL_ACCESSES:
                names.globals.append(instruction.argval)
            elif instruction.opname == "IMPORT_NAME":
                names.imports.append(instruction.argval)
    return names


def submodules_reached(values: list[object], names: set[str]) -> list[ModuleType]:
    """After `import xml.dom`, code reaches `dom` through `xml`, which alone would lack it."""
    reached = []
    packages = [value for value in values if isinstance(value, ModuleType)]
    while packages:
        package = packages.pop()
        for name in sorted(names):
            submodule = sys.modules.get(f"{package.__name__}.{name}")
            if submodule is not None and submodule not in reached:
                reached.append(submodule)
                packages.append(submodule)
    return reached
