"""`sc.addFile` and `sc.addPyFile`. Executors have no stored files, so each gets a copy."""

import os
import posixpath
from functools import cache
from io import BytesIO
from typing import Final

from percik import parcels, shipping, user_modules
from percik.lacking import lacking
from percik.tasks.side_effects import is_on_executor

DRIVER_FOLDER: Final = "/tmp/spark-files"

# On an executor: the id of the parcel that each of its copies was written from.
_written: dict[str, str] = {}


def add(path: str, recursive: bool) -> str:
    """Gives the stored path."""
    from percik import paths
    from percik.files import store

    source = paths.for_reading(path)
    if os.path.isdir(source) and not recursive:
        raise ValueError(f"{path} is a folder. To add all that it holds, give recursive=True.")
    within = [f"{folder}/{name}" for folder, _, names in os.walk(source) for name in names]
    for file in within if os.path.isdir(source) else [source]:
        name = posixpath.relpath(file, posixpath.dirname(source))
        with open(file, "rb") as opened:
            content = opened.read()
        shipping.added_files[name] = parcels.wrap(content)
        store.write(f"{DRIVER_FOLDER}/{name}", content)
    return source


def add_python(path: str) -> str:
    """Makes a module, or the modules of an archive, importable here and on the executors."""
    if not os.fspath(path).endswith((".py", ".zip", ".egg", ".whl")):
        raise lacking(f"a way to import {path}", "Give addPyFile a .py file, or a .zip of them.")
    source = add(path, recursive=False)
    name = posixpath.basename(source)
    content = parcels.unwrap(shipping.added_files[name])
    texts = {name: content} if name.endswith(".py") else members_of(content)
    user_modules.install(
        {
            module_name(file): user_modules.Source(f"{DRIVER_FOLDER}/{file}", text.decode())
            for file, text in texts.items()
        }
    )
    return source


def members_of(archive: bytes) -> dict[str, bytes]:
    from zipfile import ZipFile

    with ZipFile(BytesIO(archive)) as opened:
        names = [name for name in opened.namelist() if not name.startswith("__MACOSX/")]
        return {name: opened.read(name) for name in names if name.endswith(".py")}


def module_name(file: str) -> str:
    return file.removesuffix(".py").removesuffix("/__init__").replace("/", ".")


def path_of(name: str) -> str:
    return posixpath.normpath(posixpath.join(folder(), name))


def folder() -> str:
    if not is_on_executor():
        return DRIVER_FOLDER
    for name, parcel_id in shipping.received_files.items():
        if _written.get(name) != parcel_id:
            path = os.path.join(own_folder(), name)
            os.makedirs(os.path.dirname(path), exist_ok=True)
            with open(path, "wb") as file:
                file.write(parcels.contents(parcel_id))
            _written[name] = parcel_id
    return own_folder()


@cache
def own_folder() -> str:
    from tempfile import mkdtemp

    return mkdtemp(prefix="spark-files-")
