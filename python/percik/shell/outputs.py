"""What is shown under a cell, besides what it prints. Outputs have Jupyter's form."""

import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from percik import bridge
from percik.shell import streams

Output = dict[str, Any]

cell_end_callbacks: list[Callable[[], object]] = []
_noted: set[str] = set()
_collectors: list[list[Output]] = []


def note(text: str) -> None:
    """A word from Percik. It goes to standard error, so that the output stays the program's own."""
    sys.stderr.write(f"{text}\n")


def note_once(text: str) -> None:
    if text not in _noted:
        _noted.add(text)
        note(text)


def show(bundle: Mapping[str, object], metadata: Mapping[str, object] | None = None) -> None:
    """Shows one thing, given in each of its MIME types. An image may be bytes or Base64."""
    from percik.shell.formats import as_json

    emit({"output_type": "display_data", "data": as_json(bundle), "metadata": dict(metadata or {})})


def display(*values: object, raw: bool = False, **options: object) -> None:
    """Shows each value under the cell: a DataFrame as a table, and others in their richest form."""
    from percik.shell.formats import bundle_of, shows_itself

    for value in values:
        if raw and isinstance(value, Mapping):
            show(value)
        elif is_dataframe(value):
            if not _collectors:
                bridge.call("displayer.show", value)
        elif not shows_itself(value):
            show(*bundle_of(value))


def clear(wait: bool = False) -> None:
    """Takes away what the cell has shown so far."""
    emit({"output_type": "clear_output"})
    streams.printer.clear()


def after_cell(callback: Callable[[], object]) -> None:
    """Has it called at the end of this cell and of every later one, once each time."""
    if callback not in cell_end_callbacks:
        cell_end_callbacks.append(callback)


def emit(output: Output) -> None:
    if _collectors:
        _collectors[-1].append(output)
    else:
        bridge.call("outputs.emit", output)


@contextmanager
def collected() -> Iterator[list[Output]]:
    """Keeps the outputs from the page. Tables are not computed."""
    _collectors.append([])
    try:
        yield _collectors[-1]
    finally:
        _collectors.pop()


def is_dataframe(value: object) -> bool:
    module = sys.modules.get("pyspark.sql.dataframe")
    return module is not None and isinstance(value, module.DataFrame)
