"""Makes this interpreter a notebook's. Only the driver's is."""

import builtins
import io
import os
import sys
import time
from collections.abc import Callable
from functools import cache, wraps
from typing import NoReturn

from percik.files import hooks
from percik.shell import namespace, outputs, streams
from percik.shell.ipython import get_ipython


@cache
def install() -> None:
    hooks.install()
    sys.modules["__main__"] = namespace.main
    sys.argv = ["main.py"]
    os.environ["MPLBACKEND"] = "module://percik.plots.backend"
    sys.stdin = io.StringIO()
    sys.stdout = streams.stdout
    sys.stderr = streams.stderr
    time.sleep = _after_sending(time.sleep)  # type: ignore[assignment]
    vars(builtins).update(
        display=outputs.display,
        displayHTML=displayHTML,
        exit=sys.exit,
        get_ipython=get_ipython,
        input=_refuse_input,
        quit=sys.exit,
    )


def displayHTML(html: str) -> None:
    """Shows HTML under the cell. Scripts in it do not run."""
    outputs.show({"text/html": html, "text/plain": "<HTML>"})


def _refuse_input(prompt: object = "") -> NoReturn:
    from percik.lacking import lacking

    raise lacking("input()", "Put the value in a variable, as in name = 'Ada'.")


def _after_sending(sleep: Callable[[float], None]) -> Callable[[float], None]:
    @wraps(sleep)
    def send_and_sleep(seconds: float) -> None:
        streams.printer.send()
        sleep(seconds)

    return send_and_sleep
