"""Runs SQL that a cell holds."""

import re
from typing import Any, Final

from percik.shell import namespace, outputs

COMMENT: Final = r"--[^\n]*|/\*.*?\*/"
QUOTED: Final = r"""'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|`[^`]*`"""
STATEMENT: Final = rf"(?:{COMMENT}|{QUOTED}|[^;])+"


def run(text: str) -> Any:
    """Runs each statement. The last one's DataFrame is given, and kept as `_sqldf`."""
    table = None
    for statement in re.findall(STATEMENT, text, re.DOTALL):
        if re.sub(COMMENT, "", statement, flags=re.DOTALL).strip():
            table = namespace.variables["_sqldf"] = namespace.session().sql(statement)
            # SQL has no way to ask for a table's warnings, so they are shown.
            for warning in table._remote.get("warnings"):
                outputs.note_once(warning)
    return table


def show(text: str) -> None:
    table = run(text)
    if table is not None:
        outputs.display(table)
