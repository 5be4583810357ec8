"""Tells the interpreter's own files, which stay on its disk, from the stored ones."""

import os
import posixpath
import sys
from functools import cache
from typing import Final

from percik import paths
from percik.files import matching, raw, store

# Python and its libraries look here for devices, time zones, fonts, settings and caches.
SYSTEM_FOLDERS: Final = (
    "/dev",
    "/proc",
    "/sys",
    "/etc",
    "/lib",
    "/share",
    "/usr/lib",
    "/usr/share",
)
HOME_FOLDERS: Final = ("~/.cache", "~/.config", "~/.matplotlib")


@cache
def own_folders() -> tuple[str, ...]:
    """They are settled by the first call, which comes before any user's code."""
    folders = {
        *SYSTEM_FOLDERS,
        *map(os.path.expanduser, HOME_FOLDERS),
        *sys.path,
        sys.prefix,
        sys.base_prefix,
    }
    return tuple(
        f"{posixpath.normpath(folder)}/"
        for folder in folders
        if folder.startswith("/") and folder not in ("/", *store.STANDING_FOLDERS)
    )


def is_stored(path: object) -> bool:
    """False for the interpreter's own files, and for what is no path at all."""
    if not isinstance(path, (str, bytes, os.PathLike)):
        return False
    text = os.fsdecode(path)
    return bool(text) and not f"{posixpath.normpath(text)}/".startswith(own_folders())


def is_above_own(path: str) -> bool:
    return any(folder.startswith(f"{path}/") for folder in own_folders())


def status(place: str) -> store.Status | None:
    """As the program sees it, with the files that it is still writing."""
    raw.store_open_files(place)
    return store.status(place)


def existing(path: paths.AnyPath) -> store.Status:
    found = status(paths.locate(path))
    if found is None:
        raise store.not_found(os.fspath(path))
    return found


def readable(path: paths.AnyPath) -> store.Status:
    """What is there, or else the one stored thing of that name."""
    place = paths.locate(path)
    found = status(place)
    if found:
        return found
    matches = [] if matching.GLOB.search(place) else paths.look_elsewhere(place)
    if len(matches) == 1:
        return existing(paths.adopt(path, matches[0]))
    error = store.not_found(os.fspath(path))
    # As a note, since programs print the message itself.
    error.add_note(paths.advice(place, matches))
    raise paths.offering_upload(error, place, matches)
