"""Splits shell text into pipelines of commands, and expands their words."""

import glob
import os
import re
from collections.abc import Iterator
from typing import Final, NamedTuple

from percik.commands.call import Lacking, Refusal
from percik.files import store

TOKEN: Final = re.compile(
    r"""(?P<space>[ \t]+ | \\\n | \#[^\n]*)
    | (?P<redirection>[12]?>&[12] | [12&]?>>? | <<?)
    | (?P<operator>&& | \|\| | [;&|\n])
    | (?P<word>(?:'[^']*' | "(?:\\.|[^"\\])*" | \\. | \$\([^)]*\) | `[^`]*` | [^\s'"\\;&|<>])+)
    | (?P<stray>.)""",
    re.VERBOSE | re.DOTALL,
)
WORD_PART: Final = re.compile(r"""'([^']*)'|"((?:\\.|[^"\\])*)"|\\(.)|([^'"\\]+)""", re.DOTALL)
VARIABLE: Final = re.compile(r"""\\([$"\\`])|\$(\w+)|\$\{(\w+)\}|(\$\(|`)""")
KEYWORDS: Final = ("for", "while", "until", "if", "case", "function")


class Command(NamedTuple):
    """Its words are as they were written."""

    words: list[str]
    redirections: list[tuple[str, str]]


class Pipeline(NamedTuple):
    #: The operator before it.
    after: str
    commands: list[Command]


def parse(text: str) -> list[Pipeline]:
    pipelines = [Pipeline(";", [Command([], [])])]
    tokens = (token for token in TOKEN.finditer(text) if token.lastgroup != "space")
    for token in tokens:
        command = pipelines[-1].commands[-1]
        if token.lastgroup == "stray":
            raise Refusal("A quote is never closed. Close it, or put a backslash before it.")
        if token[0] == "<<" or (token[0] in KEYWORDS and not command.words):
            raise Lacking(f'"{token[0]}" in shell lines', "Write this part in Python.")
        if token.lastgroup == "word":
            command.words.append(token[0])
        elif token.lastgroup == "redirection":
            command.redirections.append((token[0], _target(token[0], tokens)))
        elif token[0] == "|":
            pipelines[-1].commands.append(Command([], []))
        elif command.words or command.redirections:
            pipelines.append(Pipeline(token[0], [Command([], [])]))
    return [each for each in pipelines if each.commands != [Command([], [])]]


def _target(redirection: str, tokens: Iterator[re.Match[str]]) -> str:
    if ">&" in redirection:
        return ""
    target = next(tokens, None)
    if target is None or target.lastgroup != "word":
        raise Refusal(f"A file name must follow {redirection}.")
    return target[0]


def expand(word: str) -> list[str]:
    """Without its quotes, with its variables filled in, and as the files that it matches."""
    text = ""
    pattern = ""
    for part in WORD_PART.finditer(re.sub(r"^~(?=/|$)", store.DATA, word)):
        single, double, escaped, bare = part.groups("")
        value = single or escaped or VARIABLE.sub(_variable, double or bare)
        text += value
        pattern += value if bare else glob.escape(value)
    is_pattern = pattern != glob.escape(text) and "://" not in text
    return (sorted(glob.glob(pattern)) if is_pattern else []) or [text]


def _variable(match: re.Match[str]) -> str:
    if match[4]:
        raise Lacking("$(…) in shell lines", "Write x = !command, and then use {x[0]}.")
    return match[1] or os.environ.get(match[2] or match[3], "")
