"""The kinds of function, by PySpark's numbers, and how type hints choose among them."""

import sys
from collections.abc import Callable, Iterator
from typing import Any, Final, get_args, get_origin, get_type_hints

#: A value at a time. A result of the wrong type becomes null.
PICKLED: Final = 100
#: A value at a time. A result of the wrong type is converted, or is an error.
ARROW: Final = 101
SCALAR: Final = 200
GROUPED_MAP: Final = 201
GROUPED_AGG: Final = 202
SCALAR_ITER: Final = 204
GROUPED_AGG_ITER: Final = 217

ARROW_SETTING: Final = "spark.sql.execution.pythonUDF.arrow.enabled"


def uses_arrow_by_default() -> bool:
    from pyspark.sql.session import SparkSession

    session = SparkSession.getActiveSession()
    return session is None or str(session.conf.get(ARROW_SETTING, "true")).lower() != "false"


def _hints_of(func: Callable[..., Any]) -> dict[str, Any]:
    try:
        return get_type_hints(func)
    except (NameError, TypeError):
        return {}


def _holds_pandas(hint: object) -> bool:
    pandas = sys.modules.get("pandas")
    if pandas is None:
        return False
    is_pandas = (get_origin(hint) or hint) in (pandas.Series, pandas.DataFrame)
    return is_pandas or any(map(_holds_pandas, get_args(hint)))


def _is_iterator(hint: object) -> bool:
    return get_origin(hint) is Iterator


def takes_iterator(func: Callable[..., Any]) -> bool:
    hints = _hints_of(func)
    return any(_is_iterator(hint) for name, hint in hints.items() if name != "return")


def hinted_kind(func: Callable[..., Any]) -> int | None:
    """The kind of pandas function that the hints describe, if they describe one."""
    hints = _hints_of(func)
    if "return" not in hints:
        return None
    result = hints.pop("return")
    if not hints or not all(map(_holds_pandas, hints.values())):
        return None
    if takes_iterator(func):
        return SCALAR_ITER if _is_iterator(result) else GROUPED_AGG_ITER
    return SCALAR if _holds_pandas(result) else GROUPED_AGG


def name_of(func: Callable[..., Any]) -> str:
    return str(getattr(func, "__name__", type(func).__name__))
