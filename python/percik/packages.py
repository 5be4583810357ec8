"""Loads packages such as NumPy when they are first imported. The page finds and fetches them."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder
from types import FrameType, ModuleType
from typing import Final, Literal, NamedTuple

from percik import bridge

# These import on behalf of whoever calls them.
GO_BETWEENS: Final = (
    "importlib",
    "_frozen_importlib",
    "_frozen_importlib_external",
    "functools",
    "pickle",
)
OWN_PACKAGES: Final = ("percik", "pyspark")

# A library's import is taken to be optional, and loads nothing. These are the exceptions: each
# module imports those packages only once the user has called something that cannot do without them.
NEEDED_BY: Final = {
    "pandas.core.nanops": ("scipy",),
    "pandas.plotting": ("matplotlib", "scipy"),
    "zoneinfo": ("tzdata",),
}

_installed: list[str] = []
_missing: set[str] = set()


class Importer(NamedTuple):
    module: str
    kind: Literal["user", "percik", "library"]
    # It asks `importlib.util.find_spec` whether a module exists.
    is_probing: bool


def install() -> None:
    """Lets `import` load packages on demand."""
    sys.meta_path.append(PackageFinder())


def optional(name: str) -> ModuleType | None:
    """The module, if it can be had without asking the user."""
    if name in _missing and name not in sys.modules:
        return None
    try:
        return import_module(name)
    except ImportError:
        _missing.add(name)
        return None


def forget_missing() -> None:
    """For when the page has packages that it did not have before."""
    _missing.clear()


class PackageFinder:
    def find_spec(
        self, name: str, path: Sequence[str] | None = None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if path is not None or name in sys.stdlib_module_names:
            return None
        # This must be the last resort, even if other finders were added after it.
        for finder in sys.meta_path[sys.meta_path.index(self) + 1 :]:
            if spec := finder.find_spec(name, path, target):
                return spec
        importer = _importer_of(sys._getframe(1))
        if importer.is_probing:
            return _probe(name, importer)
        if importer.kind == "library" and not _is_needed_by(importer.module, name):
            raise _not_found(name, f'If you need {name}, run "import {name}" yourself first.')
        return _load(name, may_ask=importer.module != __name__)


def _importer_of(innermost: FrameType) -> Importer:
    frame = innermost
    is_probing = False
    while frame.f_back and _module_of(frame).partition(".")[0] in GO_BETWEENS:
        is_probing = is_probing or _module_of(frame) == "importlib.util"
        frame = frame.f_back
    module = _module_of(frame)
    package = module.partition(".")[0]
    if package in OWN_PACKAGES:
        return Importer(module, "percik", is_probing)
    is_installed = "/site-packages/" in str(frame.f_globals.get("__file__"))
    is_library = is_installed or package in sys.stdlib_module_names
    return Importer(module, "library" if is_library else "user", is_probing)


def _module_of(frame: FrameType) -> str:
    return str(frame.f_globals.get("__name__"))


def _is_needed_by(module: str, name: str) -> bool:
    return any(module.startswith(start) and name in names for start, names in NEEDED_BY.items())


def _probe(name: str, importer: Importer) -> ModuleSpec | None:
    if importer.kind != "user":
        return None
    try:
        return _load(name, may_ask=False)
    except ModuleNotFoundError:
        return None


def _load(name: str, may_ask: bool) -> ModuleSpec | None:
    answer = bridge.call("packages.load", name, _installed, may_ask)
    if answer["kind"] == "unknown":
        raise _not_found(
            name,
            f"Neither this site nor Pyodide's distribution has {name}, and pip does not run in a "
            f"browser. If it is your own module, upload {name}.py. If it is a package in pure "
            'Python, whoever runs this site can add it, with "npm run packages".',
        )
    if answer["kind"] == "unavailable":
        raise ModuleNotFoundError(f"No module named {name!r}. {answer['advice']}", name=name)
    from percik.wheels import unpack

    for archive in answer["archives"]:
        unpack(archive["content"], archive["directory"])
        _installed.append(archive["name"])
    forget_missing()
    return PathFinder.find_spec(name)


def _not_found(name: str, advice: str) -> ModuleNotFoundError:
    """The advice is a note, so that a program that prints the error prints what Python would."""
    error = ModuleNotFoundError(f"No module named {name!r}", name=name)
    error.add_note(advice)
    return error
