"""The functions of `os` that look at and change folders, for stored files."""

import errno
import os
import posixpath
import stat as modes
from collections.abc import Iterable
from typing import Any, Self
from zlib import crc32

from percik import paths
from percik.files import places, raw, store
from percik.paths import AnyPath
from percik.shell import outputs

_system_mkdir = os.mkdir
_system_stat = os.stat


def result_of(status: store.Status) -> os.stat_result:
    mode = modes.S_IFDIR | 0o755 if status.is_folder else modes.S_IFREG | 0o644
    # `samefile` compares these numbers.
    inode = crc32(status.path.encode()) + 1
    seconds = status.modified_millis / 1000
    times = {f"st_{kind}time": seconds for kind in "amc"}
    exact_times = {f"st_{kind}time_ns": status.modified_millis * 1_000_000 for kind in "amc"}
    fields = (mode, inode, 0, 1, 0, 0, status.size, *[int(seconds)] * 3)
    return os.stat_result(fields, times | exact_times)


class Entry:
    """As `os.DirEntry`."""

    def __init__(self, folder: Any, status: store.Status) -> None:
        self.name = os.fsencode(status.name) if isinstance(folder, bytes) else status.name
        self.path: str | bytes = posixpath.join(folder, self.name)
        self._status = status

    def __fspath__(self) -> str | bytes:
        return self.path

    def __repr__(self) -> str:
        return f"<DirEntry {self.name!r}>"

    def is_dir(self, *, follow_symlinks: bool = True) -> bool:
        return self._status.is_folder

    def is_file(self, *, follow_symlinks: bool = True) -> bool:
        return not self._status.is_folder

    def is_symlink(self) -> bool:
        return False

    def is_junction(self) -> bool:
        return False

    def stat(self, *, follow_symlinks: bool = True) -> os.stat_result:
        return result_of(self._status)

    def inode(self) -> int:
        return self.stat().st_ino


class Scan:
    """What `os.scandir` gives."""

    def __init__(self, entries: Iterable[Entry]) -> None:
        self._entries = iter(entries)

    def __iter__(self) -> Self:
        return self

    def __next__(self) -> Entry:
        return next(self._entries)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()

    def close(self) -> None:
        self._entries = iter(())


def stat(path: AnyPath, **_: object) -> os.stat_result:
    place = paths.locate(path)
    found = places.status(place)
    if found:
        return result_of(found)
    if places.is_above_own(place):
        return _system_stat(place)
    raise store.not_found(place)


def access(path: AnyPath, mode: int, **_: object) -> bool:
    found = places.status(paths.locate(path))
    return found is not None and (found.is_folder or not mode & os.X_OK)


def scandir(path: AnyPath) -> Scan:
    place = paths.locate(path)
    raw.store_open_files(place)
    try:
        found = store.children(place)
    except FileNotFoundError:
        if not _is_foreign(path):
            raise
        found = store.children(places.readable(path).path)
    return Scan(Entry(os.fspath(path), status) for status in found)


def listdir(path: AnyPath) -> list[str | bytes]:
    return [entry.name for entry in scandir(path)]


def mkdir(path: AnyPath, mode: int = 0o777, **_: object) -> None:
    place = paths.locate(path)
    if places.status(place):
        raise store.os_error(errno.EEXIST, place)
    if places.is_above_own(place):
        return _system_mkdir(place, mode)
    store.make_folders(place)


def remove(path: AnyPath, **_: object) -> None:
    found = places.existing(path)
    if found.is_folder:
        raise store.os_error(errno.EISDIR, found.path)
    remove_all(found.path)


def remove_all(place: str) -> None:
    """A file, or a folder with all that it holds."""
    raw.store_open_files(place)
    store.remove(place, recursive=True)
    for writer in raw.writers_within(place):
        writer.path = None


def rmdir(path: AnyPath, **_: object) -> None:
    found = places.existing(path)
    if not found.is_folder:
        raise store.os_error(errno.ENOTDIR, found.path)
    # A folder that looks empty may still hold the engine's entry.
    store.remove(found.path, recursive=not store.children(found.path))


def rename(src: AnyPath, dst: AnyPath, **_: object) -> None:
    if not places.is_stored(dst):
        raise store.os_error(errno.EXDEV, dst)
    source = places.existing(src)
    target = paths.locate(dst)
    if target == source.path:
        return
    if places.status(target):
        (rmdir if source.is_folder else remove)(target)
    store.move(source.path, target)
    for writer in raw.writers_within(source.path):
        writer.path = target + str(writer.path).removeprefix(source.path)


def truncate(path: AnyPath, length: int) -> None:
    with open(path, "r+b") as file:
        file.truncate(length)


def chdir(path: AnyPath) -> None:
    """A notebook often starts by going to its author's folder. Its files are then found by name."""
    place = paths.locate(path)
    found = places.status(place)
    if found is None and _starts_outside(path):
        enter_or_stay(path)
    elif found is None:
        raise store.not_found(place)
    elif found.is_folder:
        paths.set_working_folder(place)
    else:
        raise store.os_error(errno.ENOTDIR, place)


def enter_or_stay(path: AnyPath) -> None:
    try:
        chdir(places.readable(path).path)
    except FileNotFoundError:
        outputs.note(
            f"There is no folder {os.fsdecode(path)} here, "
            f"so the working folder stays {paths.working_folder()}."
        )


def keep_no_attribute(path: AnyPath, *args: object, **_: object) -> None:
    """Stored files have no owner or permissions, and their times cannot be set."""
    places.existing(path)


def listxattr(path: AnyPath, **_: object) -> list[str]:
    places.existing(path)
    return []


def readlink(path: AnyPath, **_: object) -> None:
    raise store.os_error(errno.EINVAL, places.existing(path).path)


def _starts_outside(path: AnyPath) -> bool:
    text = os.fsdecode(path)
    return text.startswith(("/", "..")) or ":" in text


def _is_foreign(path: AnyPath) -> bool:
    """Whether it starts outside the working folder, and not even the folder above it is here."""
    return _starts_outside(path) and store.status(posixpath.dirname(paths.locate(path))) is None
