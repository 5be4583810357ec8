"""Installs a wheel, or an archive of shared libraries, from its bytes."""

import site
import sys
from io import BytesIO
from typing import Final, Literal
from zipfile import ZipFile

# Where Pyodide looks for shared libraries.
LIBRARY_FOLDER: Final = "/usr/lib"


def unpack(content: bytes, directory: Literal["site", "dynlib"]) -> None:
    """Compiled modules are only copied. Python links each when it is imported."""
    home = LIBRARY_FOLDER if directory == "dynlib" else site.getsitepackages()[0]
    # A wheel's ".data" folder sorts its files by where they go. Scripts and headers are of no use.
    data_folders = {"purelib": home, "platlib": home, "data": sys.prefix}
    with ZipFile(BytesIO(content)) as archive:
        for member in archive.infolist():
            top, _, rest = member.filename.partition("/")
            if not top.endswith(".data"):
                archive.extract(member, home)
                continue
            kind, _, member.filename = rest.partition("/")
            if kind in data_folders and member.filename:
                archive.extract(member, data_folders[kind])
    # The folder's listing is remembered, and its clock is too coarse to show the change.
    sys.path_importer_cache.pop(home, None)
