"""Commands that pack and unpack files."""

import gzip as gzip_format
import os
import shutil
import tarfile
import zipfile
from collections.abc import Iterator
from typing import Final

from percik import paths
from percik.commands.call import Call, Lines, Program, Refusal, line
from percik.files import places


def unzip(call: Call) -> Iterator[bytes]:
    """It cannot ask before it replaces a file, so it does so unless given -n."""
    options = call.options("d:jlnoqu")
    name, *wanted = call.operands()
    try:
        archive = zipfile.ZipFile(name)
    except zipfile.BadZipFile:
        raise Refusal(f"unzip: {name} is not a zip archive") from None
    with archive:
        for member in archive.infolist():
            if (wanted and member.filename not in wanted) or member.is_dir():
                continue
            if "l" in options:
                yield line(f"{member.file_size:9}  {member.filename}")
                continue
            if "j" in options:
                member.filename = os.path.basename(member.filename)
            target = os.path.join(options.get("d", ""), member.filename)
            if "n" in options and os.path.exists(target):
                continue
            archive.extract(member, options.get("d"))
            paths.mark_unpacked(paths.locate(target))
            if "q" not in options:
                yield line(f"  inflating: {target}")


def zip_files(call: Call) -> None:
    is_recursive = "r" in call.options("qr")
    name, *sources = call.operands(least=2)
    found = [
        path for source in sources for path in (_files_in(source) if is_recursive else [source])
    ]
    target = name if "." in os.path.basename(name) else f"{name}.zip"
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for path in found:
            archive.write(path)


def _files_in(top: str) -> list[str]:
    if not places.existing(top).is_folder:
        return [top]
    return [os.path.join(folder, name) for folder, _, names in os.walk(top) for name in names]


def tar(call: Call) -> Iterator[bytes]:
    if call.args and not call.args[0].startswith("-"):
        call.args[0] = f"-{call.args[0]}"
    # In "-xfz name" the name belongs to f, wherever that stands among the letters.
    if call.args and "f" in call.args[0] and call.args[0][1:].isalpha():
        call.args[0] = call.args[0].replace("f", "") + "f"
    options = call.options("cC:f:jtvxz")
    if "f" not in options or not options.keys() & {"c", "t", "x"}:
        raise Refusal("tar: give one of -x, -t and -c, and the archive, as in tar -xf data.tgz")
    try:
        names = _pack(call, options) if "c" in options else _unpack(call, options)
    except (tarfile.TarError, EOFError):
        raise Refusal(f"tar: {options['f']} is not a whole tar archive") from None
    if "v" in options or "t" in options:
        yield from map(line, names)


def _pack(call: Call, options: dict[str, str]) -> list[str]:
    compression = "gz" if "z" in options else "bz2" if "j" in options else ""
    with tarfile.TarFile.open(options["f"], f"w:{compression}") as archive:  # type: ignore[call-overload]
        for name in call.operands():
            archive.add(os.path.join(options.get("C", ""), name), name)
        return list(archive.getnames())


def _unpack(call: Call, options: dict[str, str]) -> list[str]:
    folder = paths.locate(options.get("C", "."))
    with tarfile.open(options["f"]) as archive:
        members = [each for each in archive if each.name in call.args or not call.args]
        for member in members if "x" in options else ():
            content = archive.extractfile(member) if member.isfile() else None
            # No name can lead out of the folder.
            target = folder + os.path.normpath(f"/{member.name.lstrip('/')}")
            if content:
                with open(target, "wb") as file:
                    shutil.copyfileobj(content, file)
                paths.mark_unpacked(paths.locate(target))
        return [each.name for each in members]


def gzip(call: Call) -> Iterator[bytes]:
    options = call.options("cdfkqv")
    unpacks = "d" in options or call.name != "gzip"
    for name in call.operands():
        with call.going_on():
            if unpacks and ("c" in options or call.name == "zcat"):
                yield from _unpacked_lines(name)
            elif "c" in options:
                with open(name, "rb") as file:
                    yield gzip_format.compress(file.read())
            else:
                _convert(name, unpacks, keeps="k" in options)


def _unpacked_lines(name: str) -> Lines:
    try:
        with gzip_format.open(name) as file:
            yield from file
    except EOFError:
        raise Refusal(f"gzip: {name}: unexpected end of file") from None


def _convert(name: str, unpacks: bool, keeps: bool) -> None:
    if unpacks and not name.endswith(".gz"):
        raise Refusal(f"gzip: {name}: its name does not end in .gz")
    with open(name, "rb") as source:
        content = (
            b"".join(_unpacked_lines(name)) if unpacks else gzip_format.compress(source.read())
        )
    target = name.removesuffix(".gz") if unpacks else f"{name}.gz"
    with open(target, "wb") as file:
        file.write(content)
    paths.mark_unpacked(paths.locate(target))
    # An upload that only stands in for this name is kept.
    if not keeps and os.path.exists(name):
        os.remove(name)


PROGRAMS: Final[dict[str, Program]] = {
    "gunzip": gzip,
    "gzip": gzip,
    "tar": tar,
    "unzip": unzip,
    "zcat": gzip,
    "zip": zip_files,
}
