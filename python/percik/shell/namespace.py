"""The user's variables, and the names that a notebook has from the start.

Those are made just before the first statement that needs one. So a program that starts its own
session, with its own name and settings, meets no other.
"""

import ast
import re
from collections.abc import Callable, Iterator
from importlib import import_module
from types import ModuleType
from typing import Any, Final

main: Final = ModuleType("__main__")
variables: Final = vars(main)


def session() -> Any:
    from pyspark import SparkContext
    from pyspark.sql import SparkSession

    if SparkContext._active_spark_context is None:
        SparkContext()._is_provided = True
    return SparkSession.builder.getOrCreate()


def _sql_context() -> object:
    from pyspark.sql import SQLContext

    return SQLContext(session().sparkContext, session())


MAKERS: Final[dict[str, Callable[[], object]]] = {
    "spark": session,
    "sc": lambda: session().sparkContext,
    "sqlContext": _sql_context,
    "dbutils": lambda: import_module("dbutils"),
}
MENTION: Final = re.compile(rf"\b(?:{'|'.join(MAKERS)})\b")
DEFINITIONS: Final = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)


def provide(name: str) -> None:
    if name not in variables:
        variables[name] = MAKERS[name]()


def add_provisions(tree: ast.Module, source: str) -> None:
    """Puts a call of `provide` before each statement that reads such a name."""
    wanted = set(MENTION.findall(source)) - variables.keys()
    if not wanted:
        return
    outside_definitions = [each for each in tree.body if not isinstance(each, DEFINITIONS)]
    own = {name for statement in outside_definitions for name in _bound(statement)}
    body: list[ast.stmt] = []
    for statement in tree.body:
        # A function runs later, by when the code has made its own.
        needed = _free(statement) - own if isinstance(statement, DEFINITIONS) else _free(statement)
        body += [_provision(name, statement) for name in sorted(needed & wanted)]
        body.append(statement)
    tree.body = body


def _free(statement: ast.AST) -> set[str]:
    if isinstance(statement, ast.Assign):
        return _free(statement.value)
    read = {
        node.id
        for node in ast.walk(statement)
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load)
    }
    return read - set(_bound(statement))


def _bound(statement: ast.AST) -> Iterator[str]:
    for node in ast.walk(statement):
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            yield node.id
        elif isinstance(node, ast.arg):
            yield node.arg
        elif isinstance(node, ast.alias):
            yield node.asname or node.name


def _provision(name: str, before: ast.stmt) -> ast.stmt:
    return ast.copy_location(ast.Expr(shell_call("provide", ast.Constant(name), before)), before)


def shell_call(method: str, argument: ast.expr, at: ast.AST) -> ast.expr:
    """The syntax of `get_ipython().method(argument)`."""
    shell = ast.Call(ast.Name("get_ipython", ast.Load()), [], [])
    call = ast.Call(ast.Attribute(shell, method, ast.Load()), [argument], [])
    return ast.fix_missing_locations(ast.copy_location(call, at))
