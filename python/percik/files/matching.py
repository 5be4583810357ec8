"""Finds what a path from another machine may mean here, by the name at its end."""

import posixpath
import re
from typing import Final

from percik.files import store

GLOB: Final = re.compile(r"[*?]|\[.+\]|\{.*,.*\}")
# Every folder that Spark writes has such files, so their names tell nothing.
PART_FILE: Final = re.compile(r"part-|_|\.")


def candidates(path: str, skipped: set[str]) -> list[str]:
    """The paths or patterns that fit best. Nothing within the `skipped` paths is looked at."""
    entries = [
        entry
        for entry in store.everything()
        if not any(store.is_within(entry.path, each) for each in skipped)
    ]
    if GLOB.search(path):
        return _for_pattern(path, entries)
    name = posixpath.basename(path)
    if PART_FILE.match(name):
        return []
    stored = [entry.path for entry in entries if entry.path not in store.STANDING_FOLDERS]
    # An upload comes before a sample of the same name.
    samples = store.sample_paths()
    uploads = [each for each in stored if each not in samples]
    return _named(path, uploads) or _named(path, samples)


def packed_candidates(path: str) -> list[str]:
    """For Spark, which reads `x.csv.gz` as it reads `x.csv`."""
    other = path.removesuffix(".gz") if path.endswith(".gz") else f"{path}.gz"
    return _named(other, [entry.path for entry in store.everything() if not entry.is_folder])


def _named(path: str, among: list[str]) -> list[str]:
    """Windows and macOS ignore case, so a name may too, if no other fits."""
    name = posixpath.basename(path)
    exact = [each for each in among if posixpath.basename(each) == name]
    loose = [each for each in among if posixpath.basename(each).lower() == name.lower()]
    return _with_longest_ending(path, exact or loose)


def _with_longest_ending(path: str, found: list[str]) -> list[str]:
    """Of /a/2023/x.csv and /a/2024/x.csv, only the first fits /b/2023/x.csv."""
    backwards = path.split("/")[::-1]

    def shared_names(other: str) -> int:
        pairs = zip(backwards, reversed(other.split("/")), strict=False)
        return next((i for i, (ours, theirs) in enumerate(pairs) if ours != theirs), len(backwards))

    longest = max(map(shared_names, found), default=0)
    return [each for each in found if shared_names(each) == longest]


def _for_pattern(pattern: str, entries: list[store.Status]) -> list[str]:
    """The same pattern in the folder of the same name; else its last part in any folder."""
    names = pattern.split("/")
    first_wild = next((i for i, name in enumerate(names) if GLOB.search(name)), len(names) - 1)
    folders = [entry.path for entry in entries if entry.is_folder]
    rest = "/".join(names[first_wild:])
    moved = [f"{folder}/{rest}" for folder in _named("/".join(names[:first_wild]), folders)]
    found = [each for each in moved if store.matching(each)]
    last = names[-1]
    if found or not last.strip("*?.") or PART_FILE.match(last):
        return found
    samples = store.sample_paths()
    holders = {
        posixpath.dirname(entry.path)
        for entry in entries
        if not (entry.is_folder or PART_FILE.match(entry.name) or entry.path in samples)
    }
    anywhere = [posixpath.join(folder, last) for folder in sorted(holders)]
    return [each for each in anywhere if store.matching(each)]
