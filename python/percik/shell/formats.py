"""Turns a value into the forms that a notebook can show, by the methods that Jupyter asks for."""

from binascii import b2a_base64
from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Any, Final

METHODS: Final = {
    "text/html": "_repr_html_",
    "text/markdown": "_repr_markdown_",
    "text/latex": "_repr_latex_",
    "image/png": "_repr_png_",
    "image/jpeg": "_repr_jpeg_",
    "image/svg+xml": "_repr_svg_",
}
BRACKETS: Final[dict[type, str]] = {list: "[]", tuple: "()", set: "{}", dict: "{}"}
LINE_WIDTH: Final = 79
MOST_ITEMS: Final = 1000
MOST_CHARACTERS: Final = 200_000


def shows_itself(value: Any) -> bool:
    """Lets a value that has its own way to be shown use it."""
    if not hasattr(type(value), "_ipython_display_"):
        return False
    value._ipython_display_()
    return True


def bundle_of(value: Any) -> tuple[dict[str, object], dict[str, object]]:
    """Its forms by MIME type, and their metadata."""
    bundle: dict[str, object] = {}
    metadata: dict[str, object] = {}
    # A Column answers to any name, so its class is asked.
    if hasattr(type(value), "_repr_mimebundle_"):
        given = value._repr_mimebundle_(include=None, exclude=None)
        forms, details = given if isinstance(given, tuple) else (given, None)
        bundle.update(forms or {})
        metadata.update(details or {})
    for mime_type, method in METHODS.items():
        if mime_type in bundle or not hasattr(type(value), method):
            continue
        form = getattr(value, method)()
        if isinstance(form, tuple):
            form, metadata[mime_type] = form
        if form is not None:
            bundle[mime_type] = form
    if "text/plain" not in bundle:
        text = plain_text(value)
        is_long = len(text) > MOST_CHARACTERS
        bundle["text/plain"] = f"{text[:MOST_CHARACTERS]}..." if is_long else text
    return bundle, metadata


def as_json(bundle: Mapping[str, object]) -> dict[str, object]:
    return {
        mime_type: b2a_base64(form, newline=False).decode() if isinstance(form, bytes) else form
        for mime_type, form in bundle.items()
    }


def plain_text(value: Any, indent: int = 0, around: tuple[int, ...] = ()) -> str:
    """As `repr`, but a collection that is too wide for one line gets a line for each item."""
    if type(value) is type:
        return f"{value.__module__}.{value.__qualname__}".removeprefix("builtins.")
    brackets = BRACKETS.get(type(value))
    if brackets is None or not value:
        return repr(value)
    if id(value) in around:
        return f"{brackets[0]}...{brackets[1]}"
    if len(value) < LINE_WIDTH:
        line = repr(value)
        if indent + len(line) <= LINE_WIDTH:
            return line
    items = list(islice(_item_texts(value, indent + 1, (*around, id(value))), MOST_ITEMS))
    if len(value) > MOST_ITEMS:
        items.append("...")
    lone_comma = "," if isinstance(value, tuple) and len(value) == 1 else ""
    return brackets[0] + f",\n{' ' * (indent + 1)}".join(items) + lone_comma + brackets[1]


def _item_texts(value: Any, indent: int, around: tuple[int, ...]) -> Iterable[str]:
    if isinstance(value, dict):
        return (f"{key!r}: {plain_text(item, indent, around)}" for key, item in value.items())
    return (plain_text(item, indent, around) for item in value)
