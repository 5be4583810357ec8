"""Commands that list and change files and folders."""

import errno
import os
import posixpath
import time
from collections.abc import Iterator
from typing import Final

from percik import paths
from percik.commands.call import Call, Program, line
from percik.files import folders, places, raw, store, transfer

KILOBYTE: Final = 1024


def pwd(call: Call) -> Iterator[bytes]:
    yield line(paths.working_folder())


def cd(call: Call) -> None:
    folders.enter_or_stay(call.args[0] if call.args else store.DATA)


def ls(call: Call) -> Iterator[bytes]:
    options = call.options("1aAdFGhlRrSt", "color=")
    raw.store_open_files()
    found: list[tuple[str, store.Status]] = []
    for name in call.args or ["."]:
        with call.going_on():
            found.append((name, places.readable(name)))
    waiting = [each for each in found if each[1].is_folder and "d" not in options]
    yield from _listing([each for each in found if each not in waiting], options)
    is_first = len(waiting) == len(found)
    while waiting:
        name, folder = waiting.pop(0)
        if len(call.args) > 1 or "R" in options:
            yield line(f"{name}:" if is_first else f"\n{name}:")
        is_first = False
        shows_all = "a" in options or "A" in options
        inner = [each for each in store.children(folder.path) if shows_all or each.name[0] != "."]
        yield from _listing([(each.name, each) for each in inner], options)
        if "R" in options:
            waiting[:0] = [
                (posixpath.join(name, each.name), each) for each in inner if each.is_folder
            ]


def _listing(entries: list[tuple[str, store.Status]], options: dict[str, str]) -> Iterator[bytes]:
    if "t" in options:
        entries.sort(key=lambda entry: -entry[1].modified_millis)
    if "S" in options:
        entries.sort(key=lambda entry: -entry[1].size)
    if "r" in options:
        entries.reverse()
    sizes = [_rounded_size(each.size) if "h" in options else str(each.size) for _, each in entries]
    width = max(map(len, sizes), default=0)
    for (name, status), size in zip(entries, sizes, strict=True):
        shown = f"{name}/" if status.is_folder and "F" in options else name
        if "l" in options:
            mode = "drwxr-xr-x" if status.is_folder else "-rw-r--r--"
            changed = time.strftime("%b %d %H:%M", time.gmtime(status.modified_millis / 1000))
            shown = f"{mode} 1 percik percik {size:>{width}} {changed} {shown}"
        yield line(shown)


def _rounded_size(size: float) -> str:
    unit = ""
    for larger in "KMG":
        if size >= KILOBYTE:
            size /= KILOBYTE
            unit = larger
    return f"{size:.1f}{unit}" if unit and size < 10 else f"{size:.0f}{unit}"


def du(call: Call) -> Iterator[bytes]:
    """It gives the total of each path, as with -s."""
    is_rounded = "h" in call.options("hsk")
    for name in call.args or ["."]:
        with call.going_on():
            top = places.readable(name).path
            size = sum(each.size for each in store.everything() if store.is_within(each.path, top))
            yield line(f"{_rounded_size(size) if is_rounded else -(-size // KILOBYTE)}\t{name}")


def mkdir(call: Call) -> None:
    may_exist = "p" in call.options("pv")
    for name in call.operands():
        with call.going_on():
            os.makedirs(name, exist_ok=may_exist)


def touch(call: Call) -> None:
    call.options("")
    for name in call.operands():
        with call.going_on():
            open(name, "ab").close()


def rmdir(call: Call) -> None:
    call.options("")
    for name in call.operands():
        with call.going_on():
            os.rmdir(name)


def rm(call: Call) -> None:
    options = call.options("frRv")
    for name in call.operands():
        with call.going_on():
            if "f" in options and not os.path.exists(name):
                continue
            if posixpath.basename(name.rstrip("/")) in ("", ".", ".."):
                call.complain(f"rm: refusing to remove {name!r}")
            else:
                transfer.remove(name, recursive="r" in options or "R" in options)


def cp(call: Call) -> None:
    options = call.options("afprRv")
    *sources, target = call.operands(least=2)
    for name in sources:
        with call.going_on():
            _check_holds(target, len(sources))
            transfer.copy(name, target, recursive=any(flag in options for flag in "arR"))


def mv(call: Call) -> None:
    call.options("fv")
    *sources, target = call.operands(least=2)
    for name in sources:
        with call.going_on():
            _check_holds(target, len(sources))
            transfer.move(name, target)


def _check_holds(target: str, count: int) -> None:
    if count > 1 and not target.endswith("/") and not os.path.isdir(target):
        raise store.os_error(errno.ENOTDIR, target)


PROGRAMS: Final[dict[str, Program]] = {
    program.__name__: program for program in (cd, cp, du, ls, mkdir, mv, pwd, rm, rmdir, touch)
}
