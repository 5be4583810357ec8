"""Runs shell text. As in Jupyter, a command that fails says so, and the cell goes on."""

import codecs
import io
import os
import re
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, redirect_stderr, redirect_stdout
from importlib import import_module
from typing import IO, Final

from percik import paths
from percik.commands import parsing, set_up
from percik.commands.call import Call, Lacking, Lines, Program, Refusal

# By the module that has them, which loads when one is first used.
COMMANDS: Final = {
    "archives": ("gunzip", "gzip", "tar", "unzip", "zcat", "zip"),
    "files": ("cd", "cp", "du", "ls", "mkdir", "mv", "pwd", "rm", "rmdir", "touch"),
    "hadoop": ("hadoop", "hdfs"),
    "programs": ("export", "pyspark", "python", "python3", "spark-submit", "true"),
    "text": ("cat", "cut", "echo", "grep", "head", "sort", "tail", "uniq", "wc"),
    "transfers": ("conda", "curl", "gdown", "git", "kaggle", "pip", "pip3", "wget"),
}
ASSIGNMENT: Final = re.compile(r"[A-Za-z_]\w*=")


def run(text: str) -> int:
    """Gives the exit status. The working folder is afterwards what it was."""
    folder = paths.working_folder()
    status = 0
    try:
        for pipeline in parsing.parse(text):
            if pipeline.after != ("&&" if status else "||"):
                status = _run_pipeline(pipeline)
    except Refusal as refusal:
        print(refusal, file=sys.stderr)
        return 1
    finally:
        paths.set_working_folder(folder)
    return status


def output_of(text: str) -> str:
    with redirect_stdout(io.StringIO()) as printed:
        run(text)
    return printed.getvalue()


def _run_pipeline(pipeline: parsing.Pipeline) -> int:
    if set_up.skip(pipeline):
        return 0
    lines: Lines = ()
    for command in pipeline.commands:
        call = Call("sh", [], lines)
        lines = _output(command, call, is_last=command is pipeline.commands[-1])
    decoder = codecs.getincrementaldecoder("utf-8")(errors="replace")
    for each in lines:
        sys.stdout.write(decoder.decode(each))
    return call.status


def _output(command: parsing.Command, call: Call, is_last: bool) -> Iterator[bytes]:
    try:
        with call.going_on(), _redirected(command, call) as target:
            call.name, *call.args = _words(command)
            lines = _start(call, is_printed=is_last and target is None)
            if target is None:
                yield from lines
            else:
                target.writelines(lines)
    except Refusal as refusal:
        call.complain(str(refusal))


def _words(command: parsing.Command) -> list[str]:
    words = [each for word in command.words for each in parsing.expand(word)]
    if all(ASSIGNMENT.match(word) for word in words):
        return ["export", *words]
    while len(words) > 1 and (words[0] in ("sudo", "time") or ASSIGNMENT.match(words[0])):
        del words[0]
    return [os.path.basename(words[0]), *words[1:]]


@contextmanager
def _redirected(command: parsing.Command, call: Call) -> Iterator[IO[bytes] | None]:
    """Gives the file that takes the output, if one does. Messages can only be dropped."""
    target = None
    with ExitStack() as stack:
        for sign, word in command.redirections:
            name = "".join(parsing.expand(word)[:1])
            if sign == "<":
                call.stdin = stack.enter_context(open(name, "rb"))
            elif sign.startswith("2") and name == os.devnull:
                stack.enter_context(redirect_stderr(io.StringIO()))
            elif name and not sign.startswith("2"):
                target = stack.enter_context(open(name, "ab" if ">>" in sign else "wb"))
        yield target


def _start(call: Call, is_printed: bool) -> Lines:
    program = _program_named(call.name)
    if is_printed:
        return program(call) or ()
    # A Python program prints, where a command gives its lines.
    with redirect_stdout(io.StringIO()) as printed:
        lines = program(call)
    return printed.getvalue().encode().splitlines(keepends=True) if lines is None else lines


def _program_named(name: str) -> Program:
    for module, names in COMMANDS.items():
        if name in names:
            program: Program = import_module(f"percik.commands.{module}").PROGRAMS[name]
            return program
    raise Lacking(f'the command "{name}"', "A browser runs no other programs. Use Python.")
