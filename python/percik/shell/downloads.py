"""A notebook fetches nothing. An uploaded file of the same name takes a download's place."""

import os
import posixpath
from types import ModuleType
from typing import Any, Final
from urllib.parse import unquote, urlsplit

from percik import paths
from percik.files import places, store
from percik.shell import outputs

WEB_SCHEMES: Final = ("http", "https", "ftp")


class NotUploaded(OSError):
    def __init__(self, url: str, name: str) -> None:
        super().__init__(
            f"Percik does not fetch files. Download {url} yourself, and upload it as {name}."
        )
        self.missing_file = name


def name_in(url: str) -> str:
    return posixpath.basename(unquote(urlsplit(url).path)) or "index.html"


def stand_in(url: str, target: paths.AnyPath | None = None) -> str:
    """Gives the upload's path. It may have the name of the `target`, to which it is copied."""
    wanted = paths.locate(target or name_in(url))
    upload = _upload_for(wanted) or _upload_for(paths.locate(name_in(url)))
    if upload is None:
        raise NotUploaded(url, posixpath.basename(wanted))
    outputs.note(f"Percik does not fetch files. The stored {upload} is used for {url}.")
    if target is not None and upload != wanted:
        store.copy(upload, wanted)
    return upload


def _upload_for(place: str) -> str | None:
    if places.status(place):
        return place
    found = paths.look_elsewhere(place)
    return paths.adopt(found[0], found[0]) if len(found) == 1 else None


def replace_in(request: ModuleType) -> None:
    """Changes `urllib.request`, through which pandas also reads an address."""
    system_urlopen = request.urlopen
    system_urlretrieve = request.urlretrieve

    def urlopen(url: Any, *args: object, **options: object) -> object:
        address = getattr(url, "full_url", url)
        if urlsplit(address).scheme not in WEB_SCHEMES:
            return system_urlopen(url, *args, **options)
        return request.addinfourl(open(stand_in(address), "rb"), _no_headers(), address, 200)

    def urlretrieve(url: str, filename: Any = None, *args: object, **options: object) -> object:
        if urlsplit(url).scheme not in WEB_SCHEMES:
            return system_urlretrieve(url, filename, *args, **options)
        upload = stand_in(url, filename)
        return os.fspath(filename or upload), _no_headers()

    vars(request).update(urlopen=urlopen, urlretrieve=urlretrieve)


def _no_headers() -> Any:
    from http.client import HTTPMessage

    return HTTPMessage()
