"""What a command is given, and how it fails."""

import getopt
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

Lines = Iterable[bytes]


class Refusal(Exception):
    """Ends a command with this message."""


class Lacking(Refusal):
    def __init__(self, what: str, instead: str) -> None:
        super().__init__(f"Percik does not have {what}. {instead}")


class Call:
    """One run of a command."""

    def __init__(self, name: str, args: list[str], stdin: Lines) -> None:
        self.name = name
        self.args = args
        self.stdin = stdin
        self.status = 0

    def options(self, letters: str, *words: str) -> dict[str, str]:
        """Takes the options out of `args`. Declared as for `getopt`, and given without dashes."""
        try:
            found, self.args = getopt.gnu_getopt(self.args, letters, words)
        except getopt.GetoptError as error:
            if "requires" in error.msg:
                raise Refusal(f"{self.name}: {error.msg}") from None
            option = f"-{error.opt}" if len(error.opt) == 1 else f"--{error.opt}"
            raise Lacking(f"{self.name} {option}", "Leave it out, or use Python.") from None
        return {name.lstrip("-"): value for name, value in found}

    def operands(self, least: int = 1) -> list[str]:
        if len(self.args) < least:
            raise Refusal(f"{self.name}: missing operand")
        return self.args

    def complain(self, message: str) -> None:
        self.status = 1
        print(message, file=sys.stderr)

    @contextmanager
    def going_on(self) -> Iterator[None]:
        """A file that fails is reported, and the command goes on to the next."""
        try:
            yield
        except OSError as error:
            what = f"{error.filename}: {error.strerror}" if error.filename else str(error)
            self.complain(" ".join([f"{self.name}: {what}", *_advice(error)]))

    def inputs(self) -> Iterator[tuple[str, Lines]]:
        """Each file that is named, or else standard input, whose name is empty."""
        for name in self.args or ["-"]:
            if name == "-":
                yield "", self.stdin
                continue
            with self.going_on(), open(name, "rb") as file:
                yield name, file

    def input_lines(self) -> Iterator[bytes]:
        """Those of all the inputs, without their ends."""
        for _, lines in self.inputs():
            for each in lines:
                yield each.removesuffix(b"\n")


#: A command gives what it prints, a line at a time, so that `cat big | head` reads little.
Program = Callable[[Call], Lines | None]


def line(text: str) -> bytes:
    return f"{text}\n".encode()


def _advice(error: OSError) -> list[str]:
    return [f"({note})" for note in getattr(error, "__notes__", ())]
