"""Values that a notebook shows as HTML, Markdown or an image."""

import os
from html import escape

from percik.lacking import refuse_module_member
from percik.shell.outputs import clear as clear_output
from percik.shell.outputs import display

__all__ = ["HTML", "SVG", "Image", "Latex", "Markdown", "Math", "clear_output", "display"]

PNG_START = b"\x89PNG"


class _Text:
    mime_type: str

    def __init__(
        self, data: str | None = None, url: str | None = None, filename: str | None = None
    ) -> None:
        source = filename or url
        self.data = (data or "") if source is None else _content_of(source).decode()

    def __repr__(self) -> str:
        return f"<IPython.core.display.{type(self).__name__} object>"

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> dict[str, str]:
        return {self.mime_type: self.data}


class HTML(_Text):
    """Shown without its scripts."""

    mime_type = "text/html"


class Markdown(_Text):
    mime_type = "text/markdown"


class SVG(_Text):
    mime_type = "image/svg+xml"


class Latex(_Text):
    """Shown as its source, and typeset once the notebook is opened in Jupyter."""

    mime_type = "text/latex"

    def __repr__(self) -> str:
        return self.data


class Math(Latex):
    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> dict[str, str]:
        return {self.mime_type: f"${self.data.strip('$')}$"}


class Image:
    """A PNG or JPEG image, from its bytes or a stored file. One on the web is shown as a link."""

    def __init__(
        self,
        data: bytes | str | os.PathLike[str] | None = None,
        url: str | None = None,
        filename: str | os.PathLike[str] | None = None,
        format: str | None = None,
        embed: bool | None = None,
        width: int | None = None,
        height: int | None = None,
    ) -> None:
        source = data or url or filename
        if source is None:
            raise ValueError("Image needs data, a url or a filename.")
        self.url = source if isinstance(source, str) and "://" in source else None
        self.data = source if isinstance(source, bytes) else None
        if self.url is None and not isinstance(source, bytes):
            self.data = _content_of(source)
        self.width = width
        self.height = height

    def __repr__(self) -> str:
        return "<IPython.core.display.Image object>"

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> object:
        if self.data is None:
            address = escape(self.url or "")
            return {"text/html": f'<a href="{address}">{address}</a>'}
        mime_type = "image/png" if self.data.startswith(PNG_START) else "image/jpeg"
        size = {"width": self.width, "height": self.height}
        given = {name: value for name, value in size.items() if value}
        return {mime_type: self.data}, {mime_type: given} if given else {}


def _content_of(path: str | os.PathLike[str]) -> bytes:
    with open(path, "rb") as file:
        return file.read()


def __getattr__(name: str) -> object:
    embedded = ("Audio", "IFrame", "Javascript", "Video", "YouTubeVideo")
    refuse_module_member(__name__, name, {embedded: "Show a link with Markdown instead."})
