"""Copies, moves and removes as a shell does. The bytes never pass through Python."""

import errno
import posixpath

from percik import paths
from percik.files import folders, places, store


def copy(source: str, target: str, recursive: bool) -> None:
    found = places.readable(source)
    if found.is_folder and not recursive:
        raise store.os_error(errno.EISDIR, source)
    _copy(found, _destination(found, target))


def move(source: str, target: str) -> None:
    """An upload that only stands in for the source is copied, so that it stays where it is."""
    found = places.readable(source)
    if found.path == paths.locate(source):
        folders.rename(found.path, _destination(found, target))
    else:
        _copy(found, _destination(found, target))


def remove(path: str, recursive: bool) -> None:
    found = places.existing(path)
    if found.is_folder and not recursive:
        raise store.os_error(errno.EISDIR, path)
    folders.remove_all(found.path)


def _destination(source: store.Status, target: str) -> str:
    place = paths.locate(target)
    found = places.status(place)
    if found and not found.is_folder and target.endswith("/"):
        raise store.os_error(errno.ENOTDIR, target)
    goes_inside = found.is_folder if found else target.endswith("/") and not source.is_folder
    return posixpath.join(place, source.name) if goes_inside else place


def _copy(source: store.Status, place: str) -> None:
    """A folder is merged with one that is there."""
    if source.path == place:
        return
    found = places.status(place)
    if found and found.is_folder and source.is_folder:
        for child in store.all_children(source.path):
            _copy(child, posixpath.join(place, child.name))
    else:
        store.copy(source.path, place)
