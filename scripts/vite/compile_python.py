"""Runs in Pyodide during the build, and compiles Python into zips that it can import from."""

import marshal
import sys
from collections.abc import Iterable
from importlib.util import MAGIC_NUMBER
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

# Flags, time and size. There is no source beside these files to check them against.
HEADER = MAGIC_NUMBER + bytes(12)
STANDARD_LIBRARY = "/lib/python{}{}.zip".format(*sys.version_info)
# Pyodide's start does not import these, but ours does.
ALSO_IMPORTED = {"datetime", "decimal", "numbers", "pickle", "_compat_pickle", "csv"}
# Only two of its many modules are used.
LEFT_OUT = {"encodings"}


def write_zip(target: str, folder: str, sources: Iterable[tuple[str, bytes]]) -> None:
    """`folder` is where the modules will say that they come from."""
    with ZipFile(target, "w") as archive:
        for name, source in sorted(sources):
            code = compile(source, f"{folder}/{name}", "exec", dont_inherit=True)
            archive.writestr(ZipInfo(name + "c"), HEADER + marshal.dumps(code), ZIP_DEFLATED, 9)


def compile_folder(target: str, folder: str, home: str) -> None:
    paths = Path(folder).rglob("*.py")
    write_zip(target, home, [(str(path.relative_to(folder)), path.read_bytes()) for path in paths])


def compile_start_up_modules(target: str) -> None:
    """A package goes in whole, since Python looks for its modules in one place."""
    wanted = {name.split(".")[0] for name in sys.modules} - LEFT_OUT | ALSO_IMPORTED
    with ZipFile(STANDARD_LIBRARY) as library:
        names = [name for name in library.namelist() if name.endswith(".py")]
        chosen = [name for name in names if name.split("/")[0].removesuffix(".py") in wanted]
        write_zip(target, STANDARD_LIBRARY, [(name, library.read(name)) for name in chosen])
