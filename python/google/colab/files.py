"""Code cannot open the browser's dialogs, so these work with the files that are stored."""

from collections.abc import Iterator, Mapping

from percik import paths
from percik.files import places, store
from percik.shell import outputs


class Uploads(Mapping[str, bytes]):
    """The files by name, newest first. Each is read when it is asked for."""

    def __init__(self, found: list[store.Status]) -> None:
        newest_first = sorted(found, key=lambda file: -file.modified_millis)
        self._files = {file.name: file for file in newest_first}

    def __getitem__(self, name: str) -> bytes:
        file = self._files[name]
        return store.read(file.path, 0, file.size)

    def __iter__(self) -> Iterator[str]:
        return iter(self._files)

    def __len__(self) -> int:
        return len(self._files)

    def __repr__(self) -> str:
        return f"<uploaded files: {', '.join(self) or 'none'}>"


def upload() -> Uploads:
    """Gives the files that are already in the working folder."""
    uploads = Uploads(
        [each for each in store.children(paths.working_folder()) if not each.is_folder]
    )
    outputs.note(
        f"files.upload() gives the files that are already stored: {', '.join(uploads) or 'none'}. "
        "To add one, drop it on this page."
    )
    return uploads


def download(filename: str) -> None:
    """Says where the file can be downloaded."""
    outputs.note(f"{places.existing(filename).path} is stored. Download it on the Data page.")
