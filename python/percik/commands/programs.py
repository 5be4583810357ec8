"""Commands that run Python programs. They run in this interpreter, since there is no other."""

import os
import sys
from typing import Final

from percik import paths
from percik.commands import transfers
from percik.commands.call import Call, Lacking, Program, Refusal
from percik.files import places
from percik.shell import failures, outputs, scripts

SUBMIT_FLAGS: Final = ("--verbose", "-v", "--supervise")


def python(call: Call) -> None:
    args = [word for i, word in enumerate(call.args) if i or word != "-u"]
    if args[:1] in (["-V"], ["--version"]):
        print("Python", sys.version.split()[0])
    elif args[:2] == ["-m", "pip"]:
        transfers.pip(Call("pip", args[2:], ()))
    elif args[:1] == ["-c"] and len(args) > 1:
        _run(call, args[1], f"{paths.working_folder()}/<string>", ["-c", *args[2:]])
    elif not args or args[0].startswith("-"):
        raise Lacking(" ".join(["python", *args[:2]]), "Name a .py file, or use a cell.")
    else:
        _run_file(call, args)


def spark_submit(call: Call) -> None:
    if "--version" in call.args:
        from pyspark import __version__

        print(f"Percik, with the API of Spark version {__version__}")
        return
    args = call.args
    while args and args[0].startswith("-"):
        option = args.pop(0)
        if "=" not in option and option not in SUBMIT_FLAGS:
            del args[:1]
        outputs.note(f"{option.partition('=')[0]} does nothing: the program runs on this cluster.")
    if not args or not args[0].endswith(".py"):
        raise Refusal(f"{call.name} can run only a Python program here. Name a .py file.")
    _run_file(call, args)


def _run_file(call: Call, argv: list[str]) -> None:
    place = places.readable(argv[0]).path
    _run(call, scripts.source_of(place), place, argv)


def _run(call: Call, source: str, place: str, argv: list[str]) -> None:
    try:
        scripts.run_apart(source, place, argv)
    except SystemExit as end:
        if isinstance(end.code, str):
            call.complain(end.code)
        else:
            call.status = end.code or 0
    except Exception as error:
        call.complain("\n".join(failures.error_output(error)["traceback"]))


def export(call: Call) -> None:
    for name, sign, value in (word.partition("=") for word in call.args):
        if name and sign:
            os.environ[name] = value


PROGRAMS: Final[dict[str, Program]] = {
    "export": export,
    "pyspark": spark_submit,
    "python": python,
    "python3": python,
    "spark-submit": spark_submit,
    "true": lambda call: None,
}
