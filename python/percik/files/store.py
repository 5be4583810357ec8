"""The stored files, by absolute path. A failure is the OSError that a disk would give."""

import errno
import os
import posixpath
from functools import cache
from typing import Any, Final, NamedTuple

from percik import bridge

DATA: Final = "/data"
# Programs count on these, so they seem to exist before anything is stored in them.
STANDING_FOLDERS: Final = (DATA, "/tmp")
# Where the engine notes how a folder was written. Spark has no such file, so listings leave it out.
ENTRY_FILE: Final = "_percik.json"

ERROR_NUMBERS: Final = {
    "DIRECTORY_NOT_EMPTY": errno.ENOTEMPTY,
    "INVALID_PATH": errno.EINVAL,
    "IS_A_DIRECTORY": errno.EISDIR,
    "NOT_A_DIRECTORY": errno.ENOTDIR,
    "PATH_EXISTS": errno.EEXIST,
    "PATH_NOT_FOUND": errno.ENOENT,
}
# Emscripten numbers errors in its own way, which a program that prints one should not show.
LINUX_NUMBERS: Final = {
    errno.ENOENT: 2,
    errno.EEXIST: 17,
    errno.ENOTDIR: 20,
    errno.EISDIR: 21,
    errno.ENOTEMPTY: 39,
}


class Status(NamedTuple):
    path: str
    is_folder: bool
    size: int = 0
    modified_millis: int = 0

    @property
    def name(self) -> str:
        return posixpath.basename(self.path)


def os_error(number: int, path: object) -> OSError:
    error = OSError(number, os.strerror(number), path)
    if LINUX_NUMBERS.get(number, number) == number:
        return error
    return _printed_as_on_linux(number)(number, error.strerror, path)


@cache
def _printed_as_on_linux(number: int) -> type[OSError]:
    kind = type(OSError(number, ""))

    def text(error: OSError) -> str:
        return f"[Errno {LINUX_NUMBERS[number]}] {error.strerror}: {error.filename!r}"

    return type(kind.__name__, (kind,), {"__str__": text, "__module__": kind.__module__})


def not_found(path: object) -> OSError:
    return os_error(errno.ENOENT, path)


def is_within(path: str, folder: str) -> bool:
    return path == folder or path.startswith(folder.rstrip("/") + "/")


def status(path: str) -> Status | None:
    try:
        record = _call("spark.fs.status", path)
    except OSError as error:
        if error.errno == errno.EINVAL:
            return None
        raise
    if record:
        return _status_of(record)
    return Status(path, is_folder=True) if path in STANDING_FOLDERS else None


def children(folder: str) -> list[Status]:
    """What a listing shows, in name order."""
    return [each for each in all_children(folder) if each.name != ENTRY_FILE]


def all_children(folder: str) -> list[Status]:
    try:
        found = [_status_of(record) for record in _call("spark.fs.ls", folder)]
    except FileNotFoundError:
        if folder in STANDING_FOLDERS:
            return []
        raise
    if found and found[0].path == folder:
        raise os_error(errno.ENOTDIR, folder)
    if folder == "/":
        unmade = set(STANDING_FOLDERS) - {each.path for each in found}
        return sorted([*found, *(Status(path, is_folder=True) for path in unmade)])
    return found


def matching(pattern: str) -> list[Status]:
    """The pattern is Hadoop's, with `*`, `?`, `[a-c]` and `{one,two}`."""
    return [_status_of(record) for record in _call("spark.fs.glob", pattern)]


def everything() -> list[Status]:
    return sorted(_status_of(record) for record in bridge.call("spark.fs.entries"))


def read(path: str, start: int, end: int) -> bytes:
    content: bytes = _call("files.read", path, start, end)
    return content


def write(path: str, content: bytes) -> None:
    """Replaces the file, and makes the folders above it."""
    _call("files.write", path, content)


def make_folders(path: str) -> None:
    _call("spark.fs.mkdir", path)


def remove(path: str, recursive: bool = False) -> None:
    _call("spark.fs.rm", path, {"recursive": recursive})


def move(source: str, target: str) -> None:
    """Into `target`, if that is a folder. It replaces nothing."""
    _call("spark.fs.mv", source, target)


def copy(source: str, target: str) -> None:
    """Into `target`, if that is a folder. It replaces a file."""
    _call("spark.fs.cp", source, target, {"overwrite": True})


def sample_paths() -> list[str]:
    """The bundled data sets, each of which is stored when it is first used."""
    paths: list[str] = bridge.call("files.samplePaths")
    return paths


def store_sample(path: str) -> None:
    bridge.call("files.storeSample", path)


def _status_of(record: dict[str, Any]) -> Status:
    return Status(record["path"], record["isDirectory"], record["size"], record["modified"])


def _call(service: str, path: str, *args: object) -> Any:
    try:
        return bridge.call(service, path, *args)
    except Exception as error:
        code = getattr(error, "percik_code", None)
        if code in ERROR_NUMBERS:
            raise os_error(ERROR_NUMBERS[code], path) from None
        if code is None:
            raise
        raise OSError(errno.EIO, str(error), path) from None
