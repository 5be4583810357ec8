"""The magics of Jupyter, Colab and Databricks. Each takes its line, and perhaps a cell."""

import io
import os
import re
import shlex
from collections.abc import Callable
from contextlib import ExitStack, redirect_stderr, redirect_stdout
from functools import partial
from typing import Any, Final

from percik import paths
from percik.files import folders, store
from percik.lacking import lacking
from percik.shell import namespace, outputs, set_up, sql_cells, timing
from percik.shell.caller import find_caller
from percik.shell.ipython import shell

Magic = Callable[..., Any]

SETTINGS: Final = ("config", "autosave", "colors", "xmode", "tensorflow_version")
COMMANDS: Final = ("cat", "conda", "cp", "ls", "mkdir", "mv", "pip", "rm", "rmdir")
OTHER_LANGUAGES: Final = ("scala", "r", "R", "javascript", "js", "perl", "ruby", "cython")


def line_magic(name: str) -> Magic:
    if name not in LINE_MAGICS:
        raise _unknown(name, "%", LINE_MAGICS)
    return LINE_MAGICS[name]


def cell_magic(name: str) -> Magic:
    if name not in CELL_MAGICS:
        raise _unknown(name, "%%", CELL_MAGICS)
    return CELL_MAGICS[name]


def _unknown(name: str, sign: str, known: dict[str, Magic]) -> Exception:
    if name in OTHER_LANGUAGES:
        return lacking(f"{sign}{name}", "Rewrite the cell in Python or SQL.")
    return lacking(f"the magic {sign}{name}", f"It has {', '.join(sorted(known))}.")


def _words(line: str) -> list[str]:
    return shlex.split(find_caller().expand(line))


def _script(line: str, cell: str = "") -> None:
    from percik.commands import running

    # An option on the first line, such as -e, is for the shell itself.
    running.run(cell if line.startswith("-") else f"{line}\n{cell}")


def _command(name: str, line: str) -> None:
    shell.system(f"{name} {line}")


def _file_system(line: str, cell: str = "") -> object:
    from dbutils import fs

    result = None
    for words in filter(None, map(shlex.split, f"{line}\n{cell}".splitlines())):
        options = {"recurse": True} if "-r" in words else {}
        result = getattr(fs, words[0])(*[word for word in words[1:] if word != "-r"], **options)
    if isinstance(result, str):
        print(result)
        return None
    return result


def _markup(mime_type: str, line: str, cell: str = "") -> None:
    text = f"{line}\n{cell}".strip()
    outputs.show({mime_type: text, "text/plain": text})


def _python(line: str, cell: str = "") -> object:
    caller = find_caller()
    return caller.run(f"{line}\n{cell}") if line else caller.run(cell, lines_below=1)


def _write_file(line: str, cell: str) -> None:
    words = _words(line)
    names = [word for word in words if word not in ("-a", "--append")]
    if len(names) != 1:
        raise ValueError("%%writefile takes one file name, as in %%writefile words.txt.")
    appends = len(words) > 1
    if os.path.exists(names[0]):
        print("Appending to" if appends else "Overwriting", names[0])
    else:
        print("Writing", names[0])
    with open(names[0], "a" if appends else "w") as file:
        file.write(cell if cell.endswith("\n") else f"{cell}\n")


class Captured:
    """What `%%capture name` keeps."""

    def __init__(self, stdout: str, stderr: str, shown: list[outputs.Output]) -> None:
        self.stdout = stdout
        self.stderr = stderr
        self.outputs = shown

    def __str__(self) -> str:
        return self.stdout

    def show(self) -> None:
        print(self.stdout, end="")
        if self.stderr:
            outputs.note(self.stderr.removesuffix("\n"))
        for output in self.outputs:
            outputs.emit(output)

    __call__ = show


def _capture(line: str, cell: str) -> None:
    words = line.split()
    stdout = io.StringIO()
    stderr = io.StringIO()
    with ExitStack() as stack:
        if "--no-stdout" not in words:
            stack.enter_context(redirect_stdout(stdout))
        if "--no-stderr" not in words:
            stack.enter_context(redirect_stderr(stderr))
        shown = [] if "--no-display" in words else stack.enter_context(outputs.collected())
        shell.show_value(find_caller().run(cell, lines_below=1))
    for name in words:
        if name.isidentifier():
            namespace.variables[name] = Captured(stdout.getvalue(), stderr.getvalue(), shown)


def _run(line: str) -> None:
    from percik.shell import scripts

    words = _words(line)
    while words and words[0].startswith("-"):
        del words[0]
    if not words:
        raise ValueError("%run takes the name of a file, as in %run helpers.py.")
    scripts.run_here(words[0], words[1:])


def _change_folder(line: str) -> None:
    text = find_caller().expand(line).removeprefix("-q ").strip()
    # Its name may have spaces, with or without quotes or backslashes.
    folder = text.strip("\"'").replace("\\ ", " ")
    folders.enter_or_stay(store.DATA if folder in ("", "~") else folder)
    print(paths.working_folder())


def _environment(line: str) -> object:
    words = re.split(r"\s*=\s*|\s+", find_caller().expand(line), maxsplit=1)
    if len(words) == 1:
        return os.environ[words[0]] if words[0] else dict(os.environ)
    os.environ[words[0]] = words[1]
    print(f"env: {words[0]}={words[1]}")
    return None


def _reset(line: str) -> None:
    for name in [name for name in namespace.variables if not name.startswith("__")]:
        del namespace.variables[name]


def _matplotlib(line: str) -> None:
    if line.partition("#")[0].strip() not in ("", "inline"):
        set_up.note_skipped(f"%matplotlib {line}", "figures are always images under the cell")


def _pylab(line: str) -> None:
    find_caller().run("from matplotlib.pylab import *; from matplotlib import pylab, pyplot")


def _extension(line: str) -> None:
    set_up.note_skipped(f"%load_ext {line}", "Percik has no extensions, and %sql needs none")


def _autoreload(line: str) -> None:
    set_up.note_skipped("%autoreload", "after a change to a module, call importlib.reload on it")


def _setting(name: str, line: str) -> None:
    setting = re.fullmatch(r"InteractiveShell\.ast_node_interactivity\s*=\s*\W(\w+)\W", line)
    if setting:
        type(shell).ast_node_interactivity = setting[1]
    else:
        set_up.note_skipped(f"%{name}", "Percik does not have this setting")


LINE_MAGICS: Final[dict[str, Magic]] = {
    **{name: partial(_command, name) for name in COMMANDS},
    **{name: partial(_setting, name) for name in SETTINGS},
    "autoreload": _autoreload,
    "cd": _change_folder,
    "env": _environment,
    "fs": _file_system,
    "ll": partial(_command, "ls -l"),
    "load_ext": _extension,
    "matplotlib": _matplotlib,
    "md": partial(_markup, "text/markdown"),
    "pwd": lambda line: paths.working_folder(),
    "pylab": _pylab,
    "reload_ext": _extension,
    "reset": _reset,
    "run": _run,
    "set_env": _environment,
    "sh": _script,
    "sql": lambda line: sql_cells.show(find_caller().expand(line)),
    "time": lambda line: timing.time_once(line, lines_below=0),
    "timeit": timing.time_often,
}
CELL_MAGICS: Final[dict[str, Magic]] = {
    **dict.fromkeys(("bash", "sh", "shell"), _script),
    **dict.fromkeys(("file", "writefile"), _write_file),
    **dict.fromkeys(("html", "HTML"), partial(_markup, "text/html")),
    **dict.fromkeys(("markdown", "md", "md-sandbox"), partial(_markup, "text/markdown")),
    **dict.fromkeys(("py", "pyspark", "python"), _python),
    **dict.fromkeys(("sparksql", "sql"), lambda line, cell: sql_cells.show(f"{line}\n{cell}")),
    "capture": _capture,
    "fs": _file_system,
    "time": lambda line, cell: timing.time_once(cell, lines_below=1),
    "timeit": timing.time_often,
}
