"""Reads the unfinished code before the cursor."""

import ast
import re
from keyword import iskeyword
from typing import Final, NamedTuple

PIECES: Final = re.compile(
    r"""(?P<comment>\#[^\n]*)
    | (?P<string>"{3}(?:\\.|[^\\])*?"{3} | '{3}(?:\\.|[^\\])*?'{3}
        | (?!"{3})"(?:\\.|[^"\\\n])*" | (?!'{3})'(?:\\.|[^'\\\n])*')
    | (?P<open_string>(?:"{3}|'{3}).*\Z | ["'][^\n]*\Z)
    | (?P<name>\w+) | (?P<space>[ \t]+ | \\\n) | (?P<mark>.)""",
    re.VERBOSE | re.DOTALL,
)
OPENING: Final = ("(", "[", "{")
CLOSING: Final = (")", "]", "}")


class Piece(NamedTuple):
    kind: str
    text: str


def pieces_of(source: str) -> list[Piece]:
    """Without spaces, and without the comments and line ends that do not end a statement."""
    pieces = []
    depth = 0
    for match in PIECES.finditer(source):
        piece = Piece(str(match.lastgroup), match[0])
        depth = max(depth + (piece.text in OPENING) - (piece.text in CLOSING), 0)
        is_past_comment = piece.kind == "comment" and match.end() < len(source)
        if piece.kind != "space" and not is_past_comment and not (piece.text == "\n" and depth):
            pieces.append(piece)
    return pieces


def statements_of(pieces: list[Piece]) -> list[ast.stmt]:
    """The finished statements that can be parsed alone."""
    statements: list[ast.stmt] = []
    start = 0
    for end, piece in enumerate(pieces):
        if piece.text == "\n":
            statements += _parsed(pieces[start:end])
            start = end + 1
    return statements


def last_statement(pieces: list[Piece]) -> list[Piece]:
    ends = [i for i, piece in enumerate(pieces) if piece.text in ("\n", ";")]
    return pieces[ends[-1] + 1 :] if ends else pieces


def last_operand(pieces: list[Piece]) -> ast.expr | None:
    """The chain of names, calls and subscripts that the pieces end in."""
    start = len(pieces)
    while start > 0:
        last = pieces[start - 1]
        if last.text in CLOSING:
            start = _opening_before(pieces, start - 1) or 0
            if start == 0 or not _can_be_called(pieces[start - 1]):
                break
        elif last.kind in ("name", "string"):
            start -= 1
            if start == 0 or pieces[start - 1].text != ".":
                break
            start -= 1
        else:
            break
    statements = _parsed(pieces[start:])
    return statements[0].value if statements and isinstance(statements[0], ast.Expr) else None


def open_callees(pieces: list[Piece]) -> list[ast.expr]:
    """What stands before each bracket that is still open, from the innermost outwards."""
    callees = []
    at = _opening_before(pieces, len(pieces))
    while at is not None:
        if callee := last_operand(pieces[:at]):
            callees.append(callee)
        at = _opening_before(pieces, at)
    return callees


def _can_be_called(piece: Piece) -> bool:
    return piece.text in CLOSING or (piece.kind == "name" and not iskeyword(piece.text))


def _opening_before(pieces: list[Piece], end: int) -> int | None:
    depth = 0
    for at in reversed(range(end)):
        depth += (pieces[at].text in CLOSING) - (pieces[at].text in OPENING)
        if depth < 0:
            return at
    return None


def _parsed(pieces: list[Piece]) -> list[ast.stmt]:
    # Only two words need a space between them; "f" and its string, or "=" and "=", must have none.
    text = ""
    for before, piece in zip([None, *pieces], pieces, strict=False):
        is_joined = before is None or before.kind != "name" or piece.kind != "name"
        text += piece.text if is_joined else f" {piece.text}"
    try:
        return ast.parse(text).body
    except (SyntaxError, ValueError):
        return []
