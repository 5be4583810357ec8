"""Runs one cell or program."""

from collections.abc import Callable
from functools import partial
from typing import Final

from percik import bridge
from percik.files import raw, store
from percik.shell import namespace, outputs, set_up, sql_cells, streams, surroundings
from percik.shell.execution import compile_source
from percik.shell.ipython import shell

PROGRAM_FILE: Final = f"{store.DATA}/main.py"
CLEARING_UP: Final = (set_up.note_variables, raw.store_open_files, streams.finish)


def run(kind: str, source: str) -> bool:
    """Gives whether it ran to its end.

    `kind` is "code", "sql" or "program". A program shows no value, and may print any amount.
    """
    surroundings.install()
    shell.execution_count += 1
    shell.is_in_notebook = kind != "program"
    streams.printer.begin(is_limited=shell.is_in_notebook)
    text = source.removeprefix("\ufeff").replace("\r\n", "\n")
    failure = _attempt(partial(RUNNERS[kind], text))
    for finish in (*outputs.cell_end_callbacks, *CLEARING_UP):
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
    shows_each_value = shell.ast_node_interactivity == "all"
    code = compile_source(source, f"<cell {shell.execution_count}>", shows_each_value)
    shell.show_value(code.run())


def _run_program(source: str) -> None:
    namespace.variables["__file__"] = PROGRAM_FILE
    compile_source(source, f"<program {shell.execution_count}>").run()


RUNNERS: Final = {"code": _run_code, "sql": sql_cells.show, "program": _run_program}
