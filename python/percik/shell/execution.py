"""Compiles and runs the user's code among the user's variables."""

import ast
from collections.abc import Mapping
from types import CodeType
from typing import Any, NamedTuple

from percik.shell import namespace, sources, translation


class Compiled(NamedTuple):
    statements: CodeType
    last_expression: CodeType | None

    def run(self, local_names: Mapping[str, Any] | None = None) -> object:
        """Gives the value of the last line, if that is an expression."""
        exec(self.statements, namespace.variables, local_names)
        if self.last_expression is None:
            return None
        return eval(self.last_expression, namespace.variables, local_names)


def compile_source(source: str, name: str, shows_each_value: bool = False) -> Compiled:
    sources.remember(name, source)
    return compile_part(source, name, 1, shows_each_value)


def compile_part(
    source: str, name: str, first_line: int, shows_each_value: bool = False
) -> Compiled:
    """For code within a cell, such as that below `%%time`."""
    python, tree = _parsed("\n" * (first_line - 1) + source, name)
    namespace.add_provisions(tree, python)
    last = tree.body[-1] if tree.body else None
    expression = None
    if isinstance(last, ast.Expr) and not _ends_in_semicolon(last, python):
        tree.body.pop()
        expression = compile(ast.Expression(last.value), name, "eval", dont_inherit=True)
    if shows_each_value:
        _show_values(tree)
    return Compiled(compile(tree, name, "exec", dont_inherit=True), expression)


def _parsed(source: str, name: str) -> tuple[str, ast.Module]:
    if not translation.may_hide_magic(source, namespace.variables):
        try:
            return source, ast.parse(source, name)
        except SyntaxError:
            pass
    python = translation.translated(source, namespace.variables)
    return python, ast.parse(python, name)


def _ends_in_semicolon(statement: ast.stmt, source: str) -> bool:
    """That is how a cell says not to show its value."""
    line = source.split("\n")[(statement.end_lineno or 1) - 1]
    return line.encode()[statement.end_col_offset :].lstrip().startswith(b";")


def _show_values(tree: ast.Module) -> None:
    for statement in tree.body:
        if isinstance(statement, ast.Expr):
            statement.value = namespace.shell_call("show_value", statement.value, statement)
