"""Runs one cell or program."""

import sys
import traceback
from contextlib import redirect_stdout
from io import StringIO
from types import ModuleType

from percik import bridge

_main = ModuleType("__main__")


def run(kind: str, source: str) -> bool:
    """`kind` is "code", "sql" or "program". Gives whether it ran to its end."""
    sys.modules["__main__"] = _main
    printed = StringIO()
    failure = None
    try:
        with redirect_stdout(printed):
            exec(compile(source, f"<{kind}>", "exec"), vars(_main))
    except BaseException as error:
        failure = {
            "output_type": "error",
            "ename": type(error).__name__,
            "evalue": str(error),
            "traceback": traceback.format_exc().splitlines(),
        }
    stream = {"output_type": "stream", "name": "stdout", "text": printed.getvalue()}
    bridge.call("outputs.emit", stream)
    if failure:
        bridge.call("outputs.emit", failure)
    return failure is None
