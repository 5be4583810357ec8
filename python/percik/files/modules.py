"""Lets `import` find `.py` files among the stored files."""

import posixpath
from importlib.machinery import ModuleSpec, SourceFileLoader
from typing import NoReturn

from percik import paths
from percik.files import places, raw, store
from percik.shell import sources


class StoredLoader(SourceFileLoader):
    def get_data(self, path: str) -> bytes:
        from importlib.util import decode_source

        with open(path, "rb") as file:
            content = file.read()
        if path == self.path:
            sources.remember(path, decode_source(content))
        return content

    def path_stats(self, path: str) -> NoReturn:
        """This is how a loader says that it keeps no bytecode."""
        raise OSError


class StoredFinder:
    """Looks in one folder of `sys.path`, or of a package."""

    def __init__(self, folder: str) -> None:
        if not places.is_stored(folder):
            raise ImportError
        self._folder = folder

    def find_spec(self, name: str, target: object = None) -> ModuleSpec | None:
        stem = posixpath.join(paths.locate(self._folder), name.rpartition(".")[2])
        raw.store_open_files()
        is_folder = store.status(stem) is not None
        if is_folder and store.status(f"{stem}/__init__.py"):
            return _spec(name, f"{stem}/__init__.py", [stem])
        if store.status(f"{stem}.py"):
            return _spec(name, f"{stem}.py", None)
        # A folder of data must not hide a library of the same name.
        if is_folder and (store.matching(f"{stem}/*.py") or store.matching(f"{stem}/*/*.py")):
            spec = ModuleSpec(name, None)
            spec.submodule_search_locations = [stem]
            return spec
        return None


def _spec(name: str, path: str, folders: list[str] | None) -> ModuleSpec:
    spec = ModuleSpec(name, StoredLoader(name, path), origin=path)
    spec.has_location = True
    spec.submodule_search_locations = folders
    return spec
