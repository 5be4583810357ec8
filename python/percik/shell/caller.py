"""The place in the user's code where a magic or a shell line stands."""

import ast
import re
import sys
from collections.abc import Mapping
from typing import Any, Final, NamedTuple

from percik.shell import namespace, sources
from percik.shell.execution import Compiled, compile_part

FIELD: Final = re.compile(r"\{\{|\}\}|\$\$|\$?\{([^{}\n]+)\}|\$([A-Za-z_]\w*(?:\.\w+)*)")


class Caller(NamedTuple):
    file: str
    line: int
    local_names: Mapping[str, Any] | None

    def compile(self, source: str, lines_below: int = 0) -> Compiled:
        return compile_part(source, self.file, self.line + lines_below)

    def run(self, source: str, lines_below: int = 0) -> object:
        return self.compile(source, lines_below).run(self.local_names)

    def expand(self, text: str) -> str:
        """Fills in `{expression}` and `$name`. What Python cannot compute is left for the shell."""

        def value_of(field: re.Match[str]) -> str:
            expression = field[1] or field[2]
            if expression is None:
                return field[0][0]
            try:
                # Only an expression counts: not a statement, and not a magic.
                ast.parse(expression, mode="eval")
                return str(self.run(f"({expression})"))
            except Exception:
                return field[0]

        return FIELD.sub(value_of, text)


def find_caller() -> Caller:
    frame = sys._getframe()
    while frame.f_back and not sources.is_users(frame.f_code.co_filename):
        frame = frame.f_back
    is_outermost = frame.f_locals is namespace.variables
    return Caller(
        frame.f_code.co_filename, frame.f_lineno, None if is_outermost else frame.f_locals
    )
