"""Compiles and runs the user's code among the user's variables."""

import ast
from types import CodeType
from typing import NamedTuple

from percik.shell import namespace, sources


class Compiled(NamedTuple):
    statements: CodeType
    last_expression: CodeType | None

    def run(self) -> object:
        exec(self.statements, namespace.variables)
        return self.last_expression and eval(self.last_expression, namespace.variables)


def compile_source(source: str, name: str) -> Compiled:
    sources.remember(name, source)
    tree = ast.parse(source, name)
    namespace.add_provisions(tree, source)
    last = tree.body[-1] if tree.body else None
    expression = None
    if isinstance(last, ast.Expr) and not _ends_in_semicolon(last, source):
        tree.body.pop()
        expression = compile(ast.Expression(last.value), name, "eval", dont_inherit=True)
    return Compiled(compile(tree, name, "exec", dont_inherit=True), expression)


def _ends_in_semicolon(statement: ast.stmt, source: str) -> bool:
    """That is how a cell says not to show its value."""
    line = source.split("\n")[(statement.end_lineno or 1) - 1]
    return line.encode()[statement.end_col_offset :].lstrip().startswith(b";")
