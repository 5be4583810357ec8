"""Where a path that a program names is, among the stored files.

Spelling alone decides `locate`, so what is written to a path is found there again. Only reading
goes further: a path that does not exist is matched to the one stored file of that name.
"""

import os
import posixpath
import re
from typing import Any, Final, TypeVar

from percik.files import matching, raw, store
from percik.shell import outputs

AnyPath = str | bytes | os.PathLike[Any]
Failure = TypeVar("Failure", bound=BaseException)

OWN_SCHEME: Final = re.compile(
    r"(?:web)?hdfs:(?://[^/]*)?|file:(?://localhost)?|dbfs:", re.IGNORECASE
)
OTHER_SCHEME: Final = re.compile(r"([a-z][a-z\d+]+)://", re.IGNORECASE)
DRIVE: Final = re.compile(r"/*([a-z]):(?=/)", re.IGNORECASE)
SAME_SCHEMES: Final = {"s3a": "s3", "s3n": "s3", "wasbs": "wasb", "abfss": "abfs", "https": "http"}
# Colab's working folder, and where Databricks shows dbfs: to ordinary programs.
MOUNTS: Final = {"/content": store.DATA, "/dbfs": "/"}

_working_folder = store.DATA
_written: set[str] = set()


def working_folder() -> str:
    return _working_folder


def set_working_folder(path: str) -> None:
    global _working_folder
    _working_folder = path


def locate(path: AnyPath) -> str:
    """The absolute path in the workspace, whether anything is there or not."""
    text = os.fsdecode(path).replace("\\", "/")
    if scheme := OWN_SCHEME.match(text):
        text = text[scheme.end() :] or "/"
    elif scheme := OTHER_SCHEME.match(text):
        name = SAME_SCHEMES.get(scheme[1].lower(), scheme[1].lower())
        rest = text[scheme.end() :]
        text = f"/{name}/{rest.partition('?')[0] if name == 'http' else rest}"
    if drive := DRIVE.match(text):
        text = f"/{drive[1].upper()}{text[drive.end() :]}"
    absolute = "/" + posixpath.normpath(posixpath.join(_working_folder, text)).lstrip("/")
    for mount, target in MOUNTS.items():
        if store.is_within(absolute, mount) and not store.status(mount):
            return posixpath.normpath(posixpath.join(target, absolute[len(mount) + 1 :]))
    return absolute


def for_writing(path: AnyPath) -> str:
    """The path to give the engine."""
    place = _for_spark(path)
    mark_written(place)
    _note_move(path, place)
    return place


def for_reading(path: AnyPath) -> str:
    """The path or pattern to give the engine. Raises AnalysisException if nothing fits."""
    place = _for_spark(path)
    if store.status(place) or (matching.GLOB.search(place) and store.matching(place)):
        _note_move(path, place)
        return place
    found = look_elsewhere(place) or matching.packed_candidates(place)
    if len(found) == 1:
        return adopt(path, found[0])
    from percik.engine_errors import exception_for

    message = f"Path does not exist: {os.fsdecode(path)}. {advice(place, found)}"
    raise offering_upload(exception_for("PATH_NOT_FOUND", message), place, found)


def mark_written(place: str) -> None:
    _written.add(place)


def mark_unpacked(place: str) -> None:
    """What comes out of an archive counts as uploaded."""
    _written.discard(place)


def look_elsewhere(place: str) -> list[str]:
    """What may be meant by a place where nothing is."""
    raw.store_open_files()
    # A program that misses a file in a folder of its own does not mean another that it wrote.
    is_foreign = store.status(posixpath.dirname(place)) is None
    return matching.candidates(place, skipped=set() if is_foreign else _written)


def adopt(path: AnyPath, match: str) -> str:
    """Takes a match in place of the path, and says so."""
    if match in store.sample_paths():
        store.store_sample(match)
    if match != locate(path):
        outputs.note_once(f"{os.fsdecode(path)} is not here, so {match} is used.")
    return match


def advice(place: str, found: list[str]) -> str:
    if found:
        return f"Several stored paths have that name: {', '.join(found)}. Write the one you mean."
    return f"Nothing named {posixpath.basename(place)} is stored. Upload it, and run this again."


def offering_upload(error: Failure, place: str, found: list[str]) -> Failure:
    """Marks the error, so that the page offers to upload the file."""
    if not found:
        vars(error)["missing_file"] = posixpath.basename(place)
    return error


def _for_spark(path: AnyPath) -> str:
    if not os.fsdecode(path):
        from percik.engine_errors import exception_for

        raise exception_for("INVALID_ARGUMENT", "The path is empty. Name a file or a folder.")
    raw.store_open_files()
    return locate(path)


def _note_move(path: AnyPath, place: str) -> None:
    """Says where another machine's path is here, if its spelling does not show it."""
    text = os.fsdecode(path)
    is_elsewhere = OTHER_SCHEME.match(text) and not OWN_SCHEME.match(text)
    in_colab = text.startswith("/content/") and not place.startswith("/content/")
    if is_elsewhere or in_colab or DRIVE.match(text.replace("\\", "/")):
        outputs.note_once(f"{text} is {place} here.")
