"""`hdfs dfs` and `hadoop fs`. Here the local files and HDFS are the same stored files."""

import re
import shlex
from typing import Final

from percik import bridge, paths
from percik.commands.call import Call, Lines, Program
from percik.files import places, raw, store

COPIES: Final = ("-put", "-copyFromLocal", "-get", "-copyToLocal")
ON_WORKING_FOLDER: Final = ("-ls", "-du")


def hdfs(call: Call) -> Lines | None:
    raw.store_open_files()
    tool, verb, *rest = [*call.args, "", ""][: max(len(call.args), 2)]
    flags = [word for word in rest if word.startswith("-")]
    operands = [word for word in rest if word not in flags]
    if tool not in ("dfs", "fs"):
        return _shell([call.name, *call.args])
    if verb in COPIES and operands:
        return _copy(operands, flags)
    if verb == "-getmerge" and len(operands) > 1:
        _merge(operands[:-1], operands[-1], b"\n" if "-nl" in flags else b"")
        return None
    if not operands and verb in ON_WORKING_FOLDER:
        operands = ["."]
    count = operands.pop(0) if verb == "-setrep" and operands else None
    located = [paths.locate(each) for each in operands]
    return _shell(["hdfs", "dfs", verb, *flags, *filter(None, [count, *located])])


def _shell(words: list[str]) -> Lines:
    printed: str = bridge.call("spark.fs.shell", shlex.join(filter(None, words)))
    return printed.encode().splitlines(keepends=True)


def _copy(operands: list[str], flags: list[str]) -> Lines | None:
    *names, last = operands if len(operands) > 1 else [*operands, "."]
    target = paths.locate(last)
    if re.search(r"./$", last):
        store.make_folders(target)
    sources = [places.readable(name) for name in names]
    elsewhere = [
        each.path for each in sources if each.path not in (target, f"{target}/{each.name}")
    ]
    return _shell(["hdfs", "dfs", "-cp", *flags, *elsewhere, target]) if elsewhere else None


def _merge(sources: list[str], target: str, separator: bytes) -> None:
    found = [places.readable(name) for name in sources]
    parts = [
        part for top in found for part in (store.children(top.path) if top.is_folder else [top])
    ]
    with open(target, "wb") as file:
        for part in parts:
            if not part.is_folder and not part.name.startswith(("_", ".")):
                file.write(store.read(part.path, 0, part.size) + separator)


PROGRAMS: Final[dict[str, Program]] = {"hadoop": hdfs, "hdfs": hdfs}
