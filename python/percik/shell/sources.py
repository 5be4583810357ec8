"""The text of the user's code, by the file name that its tracebacks show."""

import linecache

_names: set[str] = set()


def remember(name: str, source: str) -> None:
    _names.add(name)
    # Without a time, the entry is never checked against a file.
    linecache.cache[name] = (len(source), None, source.splitlines(keepends=True), name)


def is_users(name: str) -> bool:
    return name in _names
