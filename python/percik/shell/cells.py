"""Runs one cell or program."""

from collections.abc import Callable
from functools import partial
from typing import Final

from percik import bridge
from percik.files import raw, store
from percik.shell import formats, namespace, outputs, streams, surroundings
from percik.shell.execution import compile_source
from percik.shell.ipython import shell

PROGRAM_FILE: Final = f"{store.DATA}/main.py"


def run(kind: str, source: str, count: int | None = None) -> bool:
    """Gives whether it ran to its end. `count` is the number that the page shows beside the cell.

    `kind` is "code", "sql" or "program". A program shows nothing by itself, and may print any amount.
    """
    surroundings.install()
    shell.execution_count = shell.execution_count + 1 if count is None else count
    streams.printer.begin(is_limited=kind != "program")
    text = source.removeprefix("\ufeff").replace("\r\n", "\n")
    failure = _attempt(partial(RUNNERS[kind], text))
    for finish in (*outputs.cell_end_callbacks, raw.store_open_files, streams.printer.send):
        late_failure = _attempt(finish)
        failure = failure or late_failure
    if failure:
        bridge.call("outputs.emit", failure)
    return failure is None


def _attempt(work: Callable[[], object]) -> outputs.Output | None:
    """Gives the error output, if it fails."""
    try:
        work()
    except BaseException as error:
        if isinstance(error, SystemExit) and error.code in (None, 0):
            return None
        from percik.shell.failures import error_output

        return error_output(error)
    return None


def _run_code(source: str) -> None:
    value = compile_source(source, f"<cell {shell.execution_count}>").run()
    if value is None:
        return
    namespace.variables["_"] = value
    if formats.shows_itself(value):
        return
    bundle, metadata = formats.bundle_of(value)
    outputs.emit(
        {
            "output_type": "execute_result",
            "execution_count": shell.execution_count,
            "data": formats.as_json(bundle),
            "metadata": metadata,
        }
    )


def _run_sql(source: str) -> None:
    if source.strip():
        outputs.display(namespace.session().sql(source))


def _run_program(source: str) -> None:
    namespace.variables["__file__"] = PROGRAM_FILE
    compile_source(source, f"<program {shell.execution_count}>").run()


RUNNERS: Final = {"code": _run_code, "sql": _run_sql, "program": _run_program}
