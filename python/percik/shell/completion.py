"""What the editor offers. It runs none of the user's code, and no Spark job."""

import ast
import builtins
import inspect
import keyword
import pkgutil
import re
import sys
from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property
from typing import Any, Final

from percik import bridge, paths
from percik.files import places, store
from percik.shell import cursor, descriptions, namespace, outputs, static_values, surroundings
from percik.shell.static_values import Evaluator, Instance, Method, Unknown

Option = dict[str, str]

MODULE_NAME: Final = re.compile(
    r"\s*(?:from\s+|import\s+(?:[\w.]+(?:\s+as\s+\w+)?\s*,\s*)*)([\w.]*)"
)
PUBLIC_PACKAGES: Final = ("pyspark", "IPython", "numpy", "pandas", "matplotlib")


def complete(source: str, position: int) -> dict[str, object]:
    """Gives the options, and where the text that one would replace starts."""
    surroundings.install()
    before = source[:position]
    pieces = cursor.pieces_of(before)
    if pieces and pieces[-1].kind == "open_string":
        typed, options = _in_string(pieces)
    else:
        typed = _last_word(before)
        is_comment = bool(pieces) and pieces[-1].kind == "comment"
        options = [] if is_comment or typed[:1].isdigit() else _in_code(before, typed)
    return {"start": position - len(typed), "options": options}


def describe(source: str, position: int) -> str | None:
    """Of the name at the cursor, or else of the call that the cursor is in."""
    surroundings.install()
    before = source[:position]
    rest_of_word = re.split(r"\W", source[len(before) :], maxsplit=1)[0]
    pieces = cursor.pieces_of(before + rest_of_word)
    evaluator = Evaluator(cursor.statements_of(pieces))
    at_cursor = cursor.last_operand(pieces) if _last_word(before + rest_of_word) else None
    for node in [at_cursor, *cursor.open_callees(cursor.last_statement(pieces))]:
        with suppress(Unknown):
            if isinstance(node, ast.Name):
                return _description(evaluator.value_of(node), node.id)
            if isinstance(node, ast.Attribute):
                member = static_values.member_of(evaluator.value_of(node.value), node.attr)
                return _description(member, node.attr)
    return None


def vocabulary(sql_text: str = "") -> dict[str, object]:
    """The tables that SQL can name, and all the columns that are known."""
    # Reading a file is a job, and the latest job should be the one that the user's cell ran.
    tables = bridge.call("spark.columnsByName", sql_text, {"glances": False})
    of_tables = [name for columns in tables.values() for name in columns]
    return {"tables": tables, "columns": list(dict.fromkeys(_held_columns() + of_tables))}


def _last_word(text: str) -> str:
    return re.split(r"\W", text.rpartition("\n")[2])[-1]


def _held_columns() -> list[str]:
    tables = [value for value in namespace.variables.values() if outputs.is_dataframe(value)]
    return [name for table in tables for name in table.columns]


def _in_string(pieces: list[cursor.Piece]) -> tuple[str, list[Option]]:
    """The columns of the DataFrame whose method is called; failing that, of all DataFrames."""
    evaluator = Evaluator(cursor.statements_of(pieces))
    columns: list[str] = []
    for callee in cursor.open_callees(cursor.last_statement(pieces)):
        for node in ast.walk(callee):
            with suppress(Unknown):
                value = evaluator.value_of(node) if isinstance(node, ast.Name) else None
                columns += value.columns if outputs.is_dataframe(value) else []  # type: ignore[union-attr]
    columns = list(dict.fromkeys(columns or _held_columns()))
    content = pieces[-1].text.lstrip("\"'")
    # A column's name may have spaces. Otherwise the text is taken for SQL.
    is_whole_name = any(name.lower().startswith(content.lower()) for name in columns)
    typed = content if is_whole_name else _last_word(content)
    return typed, [_column_option(name) for name in columns]


def _column_option(name: str) -> Option:
    return {"label": name, "type": "property", "detail": "column"}


def _in_code(before: str, typed: str) -> list[Option]:
    if module := MODULE_NAME.fullmatch(before.rpartition("\n")[2]):
        return _modules(module[1].rpartition(".")[0])
    pieces = cursor.pieces_of(before.removesuffix(typed))
    statement = cursor.last_statement(pieces)
    words = [piece.text for piece in statement]
    try:
        if words[:1] == ["from"] and "import" in words:
            name = "".join(words[1 : words.index("import")])
            options = _modules(name) + _members(static_values.safe_module(name), typed)
            return list({option["label"]: option for option in options}.values())
        evaluator = Evaluator(cursor.statements_of(pieces))
        if words[-1:] != ["."]:
            return _parameters(evaluator, statement) + _names(evaluator, typed)
        owner = cursor.last_operand(statement[:-1])
        return _members(evaluator.value_of(owner), typed) if owner else []
    except Unknown:
        return []


def _modules(package: str) -> list[Option]:
    names: Iterable[str] = ()
    if package:
        with suppress(Unknown):
            folders = vars(static_values.safe_module(package)).get("__path__", ())
            names = [module.name for module in pkgutil.iter_modules(folders)]
    else:
        folder = paths.working_folder()
        stored = [each.name for each in store.children(folder)] if places.status(folder) else []
        own = [name.removesuffix(".py") for name in stored if name.endswith(".py")]
        names = {*sys.stdlib_module_names, *PUBLIC_PACKAGES, *own}
    return [{"label": name, "type": "namespace"} for name in _offered(names, typed="")]


def _names(evaluator: Evaluator, typed: str) -> list[Option]:
    ready = dict.fromkeys(namespace.MAKERS)
    known = {**vars(builtins), **ready, **namespace.variables, **evaluator.names}
    options = [_option(name, known[name]) for name in _offered(known, typed)]
    keywords = [word for word in keyword.kwlist if word not in known]
    return options + [{"label": word, "type": "keyword"} for word in keywords]


def _parameters(evaluator: Evaluator, statement: list[cursor.Piece]) -> list[Option]:
    """Those that the innermost call takes by name."""
    callees = cursor.open_callees(statement)
    if not callees or statement[-1].text not in ("(", ","):
        return []
    try:
        callee = evaluator.value_of(callees[0])
        function = callee.function if type(callee) is Method else callee
        if not (inspect.isroutine(function) or inspect.isclass(function)):
            return []
        parameters = inspect.signature(function).parameters.values()
    except (Unknown, TypeError, ValueError, NameError):
        return []
    optional = [each for each in parameters if each.default is not each.empty]
    named = [each.name for each in optional if each.kind is not each.POSITIONAL_ONLY]
    return [{"label": f"{name}=", "type": "variable", "detail": "parameter"} for name in named]


def _members(owner: Any, typed: str) -> list[Option]:
    options = []
    for name in _offered(static_values.member_names(owner), typed):
        with suppress(Unknown):
            options.append(_option(name, static_values.member_of(owner, name)))
    if outputs.is_dataframe(owner):
        options += [_column_option(name) for name in owner.columns if name.isidentifier()]
    return options


def _offered(names: Iterable[str], typed: str) -> list[str]:
    """Private names are offered only after an underscore."""
    return sorted(name for name in names if typed.startswith("_") or not name.startswith("_"))


def _option(name: str, value: object) -> Option:
    kind = type(value)
    if kind is Method:
        return {"label": name, "type": "method"}
    if issubclass(kind, (property, cached_property)):
        return {"label": name, "type": "property"}
    if issubclass(kind, type):
        return {"label": name, "type": "class"}
    if issubclass(kind, type(sys)):
        return {"label": name, "type": "namespace"}
    if callable(value):
        return {"label": name, "type": "function"}
    if value is None:
        return {"label": name, "type": "variable"}
    return {"label": name, "type": "variable", "detail": static_values.class_of(value).__name__}


def _description(value: Any, name: str) -> str:
    if type(value) is Method:
        return descriptions.description_of(value.function, name, is_method=True)
    if type(value) is Instance:
        return f"{name}: {value.of.__name__}\n\n{inspect.getdoc(value.of) or ''}".rstrip()
    return descriptions.description_of(value, name)
