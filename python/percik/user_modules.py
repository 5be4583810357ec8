"""Users' own modules. Executors have no files, so they import these from their source text."""

import linecache
import os
import sys
from collections.abc import Iterable
from contextlib import suppress
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType
from typing import Final, NamedTuple

from percik.tasks.failures import user_sources

OUR_FOLDER: Final = os.path.dirname(os.path.dirname(__file__)) + os.sep
LIBRARIES: Final = sys.stdlib_module_names | {"pyodide", "_pyodide", "sitecustomize"}


class Source(NamedTuple):
    path: str
    text: str


class SourceImporter:
    """Imports the modules that it was given as text."""

    def __init__(self) -> None:
        self.sources: dict[str, Source] = {}

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        source = self.sources.get(name)
        is_package = any(other.startswith(f"{name}.") for other in self.sources)
        if source is None and not is_package:
            return None
        spec = ModuleSpec(name, self, is_package=is_package)  # type: ignore[arg-type]
        if source is not None:
            spec.origin = source.path
            spec.has_location = True
        return spec

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        source = self.sources.get(module.__name__)
        if source is not None:
            user_sources[source.path] = source.text.splitlines()
            exec(compile(source.text, source.path, "exec"), vars(module))

    def get_source(self, name: str) -> str | None:
        return self.sources[name].text if name in self.sources else None


_importer: Final = SourceImporter()
# Each module's source as it was when the module was loaded, which `reload` does under a new spec.
_seen: dict[str, tuple[ModuleSpec, Source | None]] = {}
_imported_by_functions: set[str] = set()


def install(sources: dict[str, Source]) -> None:
    """Makes them importable. If one has changed, all load anew, since they may use each other."""
    known = _importer.sources
    if any(known.get(name, source) != source for name, source in sources.items()):
        for name in known:
            sys.modules.pop(name, None)
    known.update(sources)
    if known and _importer not in sys.meta_path:
        sys.meta_path.insert(0, _importer)


def note_imports(names: Iterable[str]) -> None:
    """A function may import a module that the driver has not."""
    _imported_by_functions.update(name for name in names if name and name not in sys.modules)


def all_sources() -> dict[str, Source]:
    sources = dict(_importer.sources)
    for name, spec in specs_in_use().items():
        if name not in _seen or _seen[name][0] is not spec:
            _seen[name] = spec, source_of(spec)
        source = _seen[name][1]
        if source is not None:
            sources[name] = source
    return sources


def specs_in_use() -> dict[str, ModuleSpec]:
    specs = {name: getattr(module, "__spec__", None) for name, module in list(sys.modules.items())}
    specs.pop("__main__", None)
    for name in _imported_by_functions - specs.keys():
        package = name.partition(".")[0]
        with suppress(ImportError, ValueError):
            # Looking for a submodule imports its package, which for a library may take long.
            specs[package] = find_spec(package)
            if is_users(specs[package]):
                specs[name] = find_spec(name)
    return {name: spec for name, spec in specs.items() if spec is not None}


def source_of(spec: ModuleSpec) -> Source | None:
    if spec.origin is None or not is_users(spec):
        return None
    linecache.checkcache(spec.origin)
    lines = linecache.getlines(spec.origin, {"__name__": spec.name, "__loader__": spec.loader})
    return Source(spec.origin, "".join(lines))


def is_users(spec: ModuleSpec | None) -> bool:
    if spec is None or spec.origin is None or spec.name.partition(".")[0] in LIBRARIES:
        return False
    path = spec.origin
    is_installed = "-packages/" in path or "/lib/python" in path or path.startswith(OUR_FOLDER)
    return path.endswith(".py") and not is_installed


def is_library(module: ModuleType) -> bool:
    spec = getattr(module, "__spec__", None)
    return module.__name__ != "__main__" and spec is not None and not is_users(spec)
