"""Sends `open`, the functions of `os`, and `import` to the stored files.

Python cannot wait for the engine from within Emscripten's file system, so this is done above it.
"""

import builtins
import errno
import io
import os
import sys
from collections.abc import Callable
from typing import Any, Final

from percik import paths
from percik.files import folders, opening, places, store
from percik.files.modules import StoredFinder

Function = Callable[..., Any]

BY_PATH: Final[dict[str, Function]] = {
    "access": folders.access,
    "chdir": folders.chdir,
    "chmod": folders.keep_no_attribute,
    "chown": folders.keep_no_attribute,
    "listdir": folders.listdir,
    "listxattr": folders.listxattr,
    "lstat": folders.stat,
    "mkdir": folders.mkdir,
    "open": opening.open_descriptor,
    "readlink": folders.readlink,
    "remove": folders.remove,
    "rename": folders.rename,
    "replace": folders.rename,
    "rmdir": folders.rmdir,
    "scandir": folders.scandir,
    "stat": folders.stat,
    "truncate": folders.truncate,
    "unlink": folders.remove,
    "utime": folders.keep_no_attribute,
}
BY_DESCRIPTOR: Final[dict[str, Function]] = {
    "close": opening.close_descriptor,
    "lseek": lambda number, offset, whence: opening.descriptors[number].seek(offset, whence),
    "read": lambda number, size: opening.descriptors[number].read(size),
    "write": lambda number, data: opening.descriptors[number].write(data),
}
PATH_KEYWORDS: Final = ("file", "path", "src")
# These modules keep `open` under another name.
OPEN_ALIASES: Final = {"bz2": "_builtin_open", "tarfile": "bltn_open", "tokenize": "_builtin_open"}


def install() -> None:
    sys.path[:] = [folder for folder in sys.path if folder]
    places.own_folders()
    for name, stored in (BY_PATH | BY_DESCRIPTOR).items():
        if hasattr(os, name):
            setattr(os, name, Route(getattr(os, name), stored, "os"))
    vars(os).update(
        getcwd=paths.working_folder,
        getcwdb=lambda: os.fsencode(paths.working_folder()),
        link=_refuse_link,
        symlink=_refuse_link,
    )
    vars(builtins)["open"] = vars(io)["open"] = Route(open, opening.open_stream, "builtins")
    _renew_kept_functions()
    sys.path_hooks.insert(0, StoredFinder)
    # They come last, so that importing a library asks the engine nothing.
    sys.path += [".", store.DATA]


class Route:
    """Stands in for a system function, and picks by its first argument which one runs.

    Like a built-in function, it does not become a method when a class keeps it.
    """

    def __init__(self, system: Function, stored: Function, home: str) -> None:
        self._system = system
        self._stored = stored
        self.__name__ = self.__qualname__ = system.__name__
        self.__doc__ = system.__doc__
        self.__module__ = home
        self.__wrapped__ = system

    def __call__(self, *args: Any, **keywords: Any) -> Any:
        args = args or tuple(keywords.pop(name) for name in PATH_KEYWORDS if name in keywords)
        file: Any = args[0] if args else None
        if file is None and self._stored in (folders.listdir, folders.scandir):
            file = "."
        if isinstance(file, int) and file in opening.descriptors:
            return self._stored(*args, **keywords)
        if not places.is_stored(file) or keywords.get("dir_fd") is not None:
            return self._system(*args, **keywords)
        try:
            return self._stored(file, *args[1:], **keywords)
        except OSError as error:
            error.filename = os.fspath(file)
            raise

    def __reduce__(self) -> str:
        """It travels to an executor by its name."""
        return self.__name__

    def __repr__(self) -> str:
        return repr(self._system)


def _refuse_link(source: object, target: object, *args: object, **keywords: object) -> None:
    raise OSError(errno.EPERM, "Stored files cannot be linked. Copy the file instead", target)


def _renew_kept_functions() -> None:
    """Modules that were imported earlier have kept the system's functions."""
    for name, alias in OPEN_ALIASES.items():
        if name in sys.modules:
            setattr(sys.modules[name], alias, open)
    if shutil := sys.modules.get("shutil"):
        vars(shutil).update(_use_fd_functions=False, _rmtree_impl=shutil._rmtree_unsafe)
    if tempfile := sys.modules.get("tempfile"):
        for method in vars(tempfile._TemporaryFileCloser).values():
            if defaults := getattr(method, "__defaults__", None):
                method.__defaults__ = tuple(
                    os.unlink if callable(each) else each for each in defaults
                )
