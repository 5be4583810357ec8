"""Makes this interpreter a notebook's. Only the driver's is."""

import builtins
import io
import os
import sys
import time
from collections.abc import Callable
from functools import cache, wraps
from types import ModuleType
from typing import NoReturn

from percik.files import hooks
from percik.shell import namespace, outputs, streams
from percik.shell.import_watch import when_imported
from percik.shell.ipython import get_ipython


@cache
def install() -> None:
    hooks.install()
    sys.modules["__main__"] = namespace.main
    sys.argv = ["main.py"]
    os.environ["MPLBACKEND"] = "module://percik.plots.backend"
    sys.stdin = io.StringIO()
    vars(sys).update(stdout=streams.stdout, __stdout__=streams.stdout)
    vars(sys).update(stderr=streams.stderr, __stderr__=streams.stderr)
    time.sleep = _after_sending(time.sleep)  # type: ignore[assignment]
    vars(os).update(system=_system, popen=_popen)
    when_imported("urllib.request", _keep_offline)
    when_imported("pandas.io.common", _allow_new_folders)
    vars(builtins).update(
        display=outputs.display,
        displayHTML=displayHTML,
        exit=sys.exit,
        get_ipython=get_ipython,
        help=help,
        input=_refuse_input,
        quit=sys.exit,
    )


def displayHTML(html: str) -> None:
    """Shows HTML under the cell. Scripts in it do not run."""
    outputs.show({"text/html": html, "text/plain": "<HTML>"})


def help(*values: object) -> None:
    """Prints the documentation of a function, a class, a module or a value."""
    from percik.shell.descriptions import manual_of

    print(manual_of(values[0]) if values else "Write help(x), or x?, to read about x.")


def _system(command: str) -> int:
    from percik.commands import running

    # As in `wait`, the exit status is in the second byte.
    return running.run(command) << 8


def _popen(command: str) -> io.StringIO:
    from percik.commands import running

    return io.StringIO(running.output_of(command))


def _keep_offline(request: ModuleType) -> None:
    from percik.shell import downloads

    downloads.replace_in(request)


def _allow_new_folders(pandas_io: ModuleType) -> None:
    """pandas refuses to write into a folder that is not there, but our `open` makes it."""
    vars(pandas_io)["check_parent_directory"] = lambda path: None


def _refuse_input(prompt: object = "") -> NoReturn:
    from percik.lacking import lacking

    raise lacking("input()", "Put the value in a variable, as in name = 'Ada'.")


def _after_sending(sleep: Callable[[float], None]) -> Callable[[float], None]:
    @wraps(sleep)
    def send_and_sleep(seconds: float) -> None:
        streams.printer.send()
        sleep(seconds)

    return send_and_sleep
