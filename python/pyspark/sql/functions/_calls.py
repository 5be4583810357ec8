"""The engine's functions: what it declares of them, and how they are called."""

import builtins
from collections.abc import Callable
from functools import cache
from typing import Any, Final, TypedDict

from pyspark.errors import PySparkRuntimeError, PySparkValueError
from pyspark.sql.column import Column

from percik import bridge
from percik.arguments import wrong_type
from percik.literals import operand

MODULE: Final = "pyspark.sql.functions"
VARIABLE_NAMES: Final = "xyz"

_lambda_depth = 0


class Param(TypedDict):
    """As in `src/engine/expressions/params.ts`."""

    name: str
    type: str
    optional: bool
    repeats: bool
    takesValue: bool
    isPlain: bool
    fallback: int | None


class Declaration(TypedDict):
    doc: str | None
    # None for a function that Percik lacks.
    params: list[Param] | None


@cache
def declarations() -> dict[str, Declaration]:
    """By name. On an executor there are none."""
    given = bridge.call("declarations.all")
    if given is None:
        return {}

    def declaration_of(entry: dict[str, Any]) -> Declaration:
        params = [given["params"][at] for at in entry["params"]] if "params" in entry else None
        return Declaration(doc=entry["doc"], params=params)

    return {name: declaration_of(entry) for name, entry in given["functions"].items()}


def require_driver(name: str) -> None:
    if not declarations():
        raise PySparkRuntimeError(
            f"{name}() from {MODULE} makes a column, so it cannot run inside a UDF or an RDD's "
            "function. Use plain Python there. If a star import hid Python's own function, "
            "reach that through the module builtins.",
            "SESSION_OR_CONTEXT_NOT_EXISTS",
        )


def call(name: str, *args: object) -> Column:
    """Calls a function of the TypeScript API. A dict of options is passed as it is."""
    require_driver(name)
    operands = [arg if isinstance(arg, Options) else operand(arg) for arg in args]
    return Column(bridge.call(f"functions.{name}", *operands))


class Options(dict[str, object]):
    """The options of a function such as `from_json`."""


def column_or_name(function: str, param: str, value: object) -> Column | str:
    if isinstance(value, (Column, str)):
        return value
    require_driver(function)
    advice = (
        f" (Python's own {function} is builtins.{function})" if hasattr(builtins, function) else ""
    )
    raise wrong_type(param, f"a Column or a column's name{advice}", value)


def unpacked(cols: tuple[Any, ...]) -> tuple[Any, ...]:
    """Columns may come one by one, or as one list."""
    is_list = len(cols) == 1 and isinstance(cols[0], (list, tuple, set))
    return tuple(cols[0]) if is_list else cols


def lambda_of(function: Callable[..., Any]) -> Column:
    """Calls the function once, with columns that stand for its variables."""
    global _lambda_depth
    # An inner lambda's variables must not hide those around it.
    suffix = str(_lambda_depth + 1) if _lambda_depth else ""
    names = [letter + suffix for letter in VARIABLE_NAMES[: _variable_count(function)]]
    _lambda_depth += 1
    try:
        body = function(*(Column(bridge.call("columns.variable", name)) for name in names))
    finally:
        _lambda_depth -= 1
    if not isinstance(body, Column):
        raise PySparkValueError(
            f"The function must return a Column, but returned {type(body).__name__}. "
            "For a constant, return lit(value).",
            "HIGHER_ORDER_FUNCTION_SHOULD_RETURN_COLUMN",
        )
    return Column(bridge.call("columns.lambda", names, body))


def _variable_count(function: Callable[..., Any]) -> int:
    from inspect import Parameter, signature

    if not callable(function):
        raise wrong_type("f", "a function, such as lambda x: x + 1", function)
    params = signature(function).parameters.values()
    if any(param.kind > Parameter.POSITIONAL_OR_KEYWORD for param in params):
        raise PySparkValueError(
            "The function may have only plain parameters, and no *args or keywords.",
            "UNSUPPORTED_PARAM_TYPE_FOR_HIGHER_ORDER_FUNCTION",
        )
    if not 1 <= len(params) <= len(VARIABLE_NAMES):
        raise PySparkValueError(
            f"The function must have 1 to 3 parameters, but has {len(params)}.",
            "WRONG_NUM_ARGS_FOR_HIGHER_ORDER_FUNCTION",
        )
    return len(params)
