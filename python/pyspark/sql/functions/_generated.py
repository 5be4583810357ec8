"""Makes a Python function from each of the engine's declarations.

The tables hold what PySpark's function does otherwise than the one in SQL.
"""

from collections.abc import Callable
from functools import cache, partial
from typing import Any, Final

from pyspark.sql.column import Column
from pyspark.sql.functions._calls import (
    MODULE,
    Param,
    call,
    column_or_name,
    declarations,
    lambda_of,
    require_driver,
    unpacked,
)

from percik import bridge
from percik.literals import operand

Function = Callable[..., Column]

PARTS_OF_TIME: Final = "years=None, months=None, days=None, hours=None, mins=None, secs=None"
SIGNATURES: Final = {
    "any_value": "col, ignoreNulls=None",
    "approx_percentile": "col, percentage, accuracy=10000",
    "convert_timezone": "sourceTz, targetTz, sourceTs",
    "decode": "col, charset",
    "elt": "*inputs",
    "first": "col, ignorenulls=False",
    "from_unixtime": "timestamp, format='yyyy-MM-dd HH:mm:ss'",
    "greatest": "*cols",
    "lag": "col, offset=1, default=None",
    "last": "col, ignorenulls=False",
    "lead": "col, offset=1, default=None",
    "least": "*cols",
    "locate": "substr, str, pos=1",
    "lpad": "col, len, pad",
    "make_timestamp": f"{PARTS_OF_TIME}, timezone=None, date=None, time=None",
    "make_timestamp_ltz": "years, months, days, hours, mins, secs, timezone=None",
    "make_timestamp_ntz": f"{PARTS_OF_TIME}, date=None, time=None",
    "mode": "col, deterministic=False",
    "months_between": "date1, date2, roundOff=True",
    "nth_value": "col, offset, ignoreNulls=False",
    "overlay": "src, replace, pos, len=-1",
    "percentile": "col, percentage, frequency=1",
    "percentile_approx": "col, percentage, accuracy=10000",
    "regexp_extract": "str, pattern, idx",
    "rpad": "col, len, pad",
    "sort_array": "col, asc=True",
    "split": "str, pattern, limit=-1",
    "stack": "*cols",
    "substring": "str, pos, len",
    "try_make_timestamp": f"{PARTS_OF_TIME}, timezone=None, date=None, time=None",
    "try_make_timestamp_ltz": "years, months, days, hours, mins, secs, timezone=None",
    "try_make_timestamp_ntz": f"{PARTS_OF_TIME}, date=None, time=None",
}

# Every string that these are given names a column.
TAKE_NO_TEXT: Final = {
    "any_value",
    "bround",
    "ceil",
    "ceiling",
    "date_part",
    "datepart",
    "extract",
    "floor",
    "ltrim",
    "round",
    "rtrim",
    "trim",
}

# The first argument of any other function must be a column, if the declaration says no more.
TAKE_A_NUMBER_FIRST: Final = {"atan2", "hypot", "log", "pmod", "pow", "power", "randstr", "uniform"}

# In these, a None before another argument is left out, and the later ones move up.
CLOSE_GAPS: Final = {
    "convert_timezone",
    "make_timestamp",
    "make_timestamp_ntz",
    "try_make_timestamp",
    "try_make_timestamp_ntz",
}

# In these, every part that is left out is zero, which shows in the column's name.
FILL_WITH_ZERO: Final = {"make_dt_interval", "make_interval", "try_make_interval"}

# What a None before another argument stands for, where the declaration has no default.
GAP_TEXTS: Final = {
    "upperChar": "X",
    "lowerChar": "x",
    "digitChar": "n",
    "pairDelim": ",",
    "language": "",
}


def function_named(name: str) -> Function:
    declaration = declarations().get(name)
    params = declaration and declaration["params"]
    if params is None:
        function = _maker("*args, **kwargs")(lambda *_: call(name))
    else:
        function = _maker(SIGNATURES.get(name) or _signature(params))(partial(_call, name, params))
    function.__name__ = function.__qualname__ = name
    function.__module__ = MODULE
    function.__doc__ = declaration and declaration["doc"]
    return function


def _signature(params: list[Param]) -> str:
    def spelled(param: Param) -> str:
        if param["repeats"]:
            return f"*{param['name']}"
        return f"{param['name']}=None" if param["optional"] else param["name"]

    return ", ".join(map(spelled, params))


@cache
def _maker(signature: str) -> Callable[[Function], Function]:
    """A real `def` gives keywords, defaults, help() and Python's own errors about arguments."""
    params = [param.partition("=")[0] for param in signature.split(", ") if "**" not in param]
    passed = [f"*unpacked({param[1:]})" if param.startswith("*") else param for param in params]
    source = f"lambda _body: lambda {signature}: _body({', '.join(passed)})"
    maker: Callable[[Function], Function] = eval(
        compile(source, __file__, "eval"), {"unpacked": unpacked, "__name__": __name__}
    )
    return maker


def _call(name: str, params: list[Param], *given: Any) -> Column:
    args = _without_gaps(name, params, list(given))
    if args and _takes_column_first(name, params[0]):
        column_or_name(name, params[0]["name"], args[0])
    if name in TAKE_NO_TEXT:
        args = [call("col", arg) if isinstance(arg, str) else arg for arg in args]
    if not any(param["type"] == "lambda" for param in params):
        return call(name, *args)
    require_driver(name)
    operands = [
        lambda_of(arg) if param["type"] == "lambda" else operand(arg)
        for param, arg in zip(params, args, strict=False)
    ]
    return Column(bridge.call("columns.call", name, *operands))


def _takes_column_first(name: str, first: Param) -> bool:
    takes_constant = first["optional"] or first["takesValue"] or first["isPlain"]
    return not takes_constant and name not in TAKE_A_NUMBER_FIRST


def _without_gaps(name: str, params: list[Param], args: list[Any]) -> list[Any]:
    """None stands for an optional argument that was left out."""
    if name in CLOSE_GAPS:
        return [arg for arg in args if arg is not None]
    if name in FILL_WITH_ZERO:
        return [0 if arg is None else arg for arg in args]
    while args and args[-1] is None and len(args) <= len(params):
        if not params[len(args) - 1]["optional"] or params[len(args) - 1]["repeats"]:
            break
        args.pop()
    for position, (param, arg) in enumerate(zip(params, args, strict=False)):
        if arg is None and param["optional"]:
            text = GAP_TEXTS.get(param["name"])
            args[position] = param["fallback"] if text is None else call("lit", text)
    return args
