"""Rewrites magics, shell lines and `x?` as calls of `get_ipython()`. Each line keeps its number."""

import re
from collections.abc import Container
from textwrap import dedent
from typing import Final

from percik.shell.cursor import CLOSING, OPENING, PIECES

REST_OF_LINE: Final = r"(?:\\\n|[^\n])*"
TARGETS: Final = r"[\w.]+(?:\[[^\]\n]*\])?(?:[ \t]*,[ \t]*[\w.]+)*[ \t]*=[ \t]*"
ESCAPED_LINE: Final = re.compile(rf"([ \t]*)({TARGETS})?(!!?(?!=)|%(?=[a-zA-Z]))({REST_OF_LINE})")
QUESTION: Final = re.compile(r"([ \t]*)(?:\?\??([\w.]+)|([\w.]+)\?\??)[ \t]*(?=\n|\Z)")
BARE_INSTALL: Final = re.compile(
    rf"([ \t]*)((?:pip3?|conda) +(?:install|uninstall|list|show)\b{REST_OF_LINE})"
)
# Databricks' export hides a cell of another language in comments.
HIDDEN_CELL: Final = re.compile(r"(?:# MAGIC[ \t]*\n)*# MAGIC[ \t]*[%!].*(?:\n# MAGIC.*)*")
CELL_MAGIC: Final = re.compile(r"((?:[ \t]*(?:#.*)?\n)*)[ \t]*(%%?)([\w-]+)(.*)\n?")
# In Databricks these have one percent sign, and still take the whole cell.
LANGUAGES: Final = ("sql", "md", "md-sandbox", "python", "py", "sh", "fs", "scala", "r")
# Jupyter takes these without their percent sign, in a cell of one line.
BARE_COMMAND: Final = re.compile(r"\s*(ls|ll|pwd|cd|cat|mkdir|rm|cp|mv)(?: +[^\s=(][^\n]*)?\s*")


def may_hide_magic(source: str, variables: Container[str]) -> bool:
    """Whether it needs translating even if it is valid Python."""
    return "# MAGIC" in source or _is_bare_command(source, variables)


def translated(source: str, variables: Container[str]) -> str:
    if _is_bare_command(source, variables):
        return translated(f"%{source.strip()}", variables)
    if call := _cell_magic(source):
        return call
    text = _without_margin(source)
    statements = []
    at = 0
    while at < len(text):
        call, end = _special_line(text, at) or (None, _end_of_statement(text, at))
        statements.append(text[at:end] if call is None else call + "\n" * text.count("\n", at, end))
        at = end + 1
    return "\n".join(statements)


def _is_bare_command(source: str, variables: Container[str]) -> bool:
    command = BARE_COMMAND.fullmatch(source)
    return command is not None and command[1] not in variables


def _cell_magic(source: str) -> str | None:
    magic = CELL_MAGIC.match(source)
    if not magic:
        return None
    comments, sign, name, line = magic.groups()
    body = source[magic.end() :]
    has_more_magics = bool(line.strip()) and re.search(r"(?m)^[%!]\w", body)
    if sign == "%" and (name not in LANGUAGES or has_more_magics):
        return None
    return f"{comments}get_ipython().run_cell_magic({name!r}, {line.strip()!r}, {body!r})"


def _without_margin(source: str) -> str:
    """Code that was pasted from a page or a console may be indented, or have prompts."""
    text = dedent(source) if re.match(r"(?:[ \t]*\n)*[ \t]+\S", source) else source
    if text.lstrip().startswith(">>> "):
        return re.sub(r"(?m)^(?:>>>|\.\.\.)(?: |$)", "", text)
    return text


def _special_line(text: str, at: int) -> tuple[str, int] | None:
    """The Python for the statement that starts here, and its end, unless it is Python already."""
    if line := ESCAPED_LINE.match(text, at):
        margin, targets, sign, rest = line.groups("")
        return margin + targets + _call(sign, rest, is_assigned=bool(targets)), line.end()
    if line := BARE_INSTALL.match(text, at):
        return line[1] + _call("!", line[2], is_assigned=False), line.end()
    if line := QUESTION.match(text, at):
        name = line[2] or line[3]
        return f"{line[1]}get_ipython().describe({name}, {name!r})", line.end()
    if cell := HIDDEN_CELL.match(text, at):
        hidden = re.sub(r"(?m)^# MAGIC ?", "", cell[0])
        return f"get_ipython().run_hidden_cell({hidden!r})", cell.end()
    return None


def _call(sign: str, text: str, is_assigned: bool) -> str:
    command = text.replace("\\\n", " ").strip()
    if sign == "%":
        name, *rest = command.split(maxsplit=1)
        if name == "sql" and is_assigned:
            return f"get_ipython().query({''.join(rest)!r})"
        return f"get_ipython().run_line_magic({name!r}, {''.join(rest)!r})"
    method = "getoutput" if is_assigned or sign == "!!" else "system"
    return f"get_ipython().{method}({command!r})"


def _end_of_statement(text: str, start: int) -> int:
    depth = 0
    for piece in PIECES.finditer(text, start):
        depth += (piece[0] in OPENING) - (piece[0] in CLOSING)
        if piece[0] == "\n" and depth <= 0:
            return piece.start()
    return len(text)
