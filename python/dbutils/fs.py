"""The stored files. `dbfs:/x` is the same as `/x`."""

import errno
import os
from typing import Final, NamedTuple

from percik import paths
from percik.files import places, raw, store, transfer
from percik.lacking import refuse_module_member
from percik.shell.set_up import note_skipped

TABLE: Final = "application/vnd.percik.table+json"


class FileInfo(NamedTuple):
    path: str
    name: str
    size: int
    modificationTime: int

    def isDir(self) -> bool:
        return self.name.endswith("/")

    def isFile(self) -> bool:
        return not self.isDir()


class _Listing(list[FileInfo]):
    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> object:
        return {TABLE: {"columns": FileInfo._fields, "rows": self}}


def ls(dir: str) -> list[FileInfo]:
    """What a folder holds, or a file's own entry."""
    raw.store_open_files()
    top = places.readable(dir)
    return _Listing(map(_info_of, store.children(top.path) if top.is_folder else [top]))


def _info_of(status: store.Status) -> FileInfo:
    slash = "/" if status.is_folder else ""
    path = f"dbfs:{status.path}{slash}"
    return FileInfo(path, status.name + slash, status.size, status.modified_millis)


def head(file: str, maxBytes: int = 65536) -> str:
    """The start of a file, as text."""
    return store.read(places.readable(file).path, 0, int(maxBytes)).decode(errors="replace")


def put(file: str, contents: str, overwrite: bool = False) -> bool:
    """Stores text as a file."""
    with open(file, "wb" if overwrite else "xb") as stream:
        print(f"Wrote {stream.write(contents.encode())} bytes.")
    return True


def mkdirs(dir: str) -> bool:
    os.makedirs(paths.locate(dir), exist_ok=True)
    return True


def rm(dir: str, recurse: bool = False) -> bool:
    """Gives False if nothing is there."""
    found = places.status(paths.locate(dir))
    if found and found.is_folder and not recurse and store.children(found.path):
        raise store.os_error(errno.ENOTEMPTY, dir)
    if found:
        transfer.remove(dir, recursive=True)
    return found is not None


def cp(source: str, dest: str, recurse: bool = False) -> bool:
    transfer.copy(source, dest, recurse)
    return True


def mv(source: str, dest: str, recurse: bool = False) -> bool:
    if not recurse and places.readable(source).is_folder:
        raise store.os_error(errno.EISDIR, source)
    transfer.move(source, dest)
    return True


def mount(source: str, mount_point: str, *args: object, **options: object) -> bool:
    note_skipped("mount()", f"upload your files, and paths in {mount_point} will find them by name")
    return True


def __getattr__(name: str) -> object:
    mounting = ("mounts", "refreshMounts", "unmount", "updateMount")
    refuse_module_member(__name__, name, {mounting: "Nothing is mounted. Upload the files."})
