"""UDFs that take whole pandas Series."""

from collections.abc import Callable
from functools import partial
from typing import Any

from pyspark.errors import PySparkTypeError, PySparkValueError
from pyspark.sql.types import DataType
from pyspark.sql.udf import UserDefinedFunction

from percik.udfs import kinds


class PandasUDFType:
    """The kinds of pandas UDF, for a function that has no type hints."""

    SCALAR = kinds.SCALAR
    SCALAR_ITER = kinds.SCALAR_ITER
    GROUPED_MAP = kinds.GROUPED_MAP
    GROUPED_AGG = kinds.GROUPED_AGG
    GROUPED_AGG_ITER = kinds.GROUPED_AGG_ITER


def _make(func: Callable[..., Any], return_type: DataType | str, kind: int | None) -> Any:
    eval_type = kind or kinds.hinted_kind(func) or kinds.SCALAR
    return UserDefinedFunction(func, return_type, evalType=eval_type)._wrapped()


def pandas_udf(f: Any = None, returnType: Any = None, functionType: int | None = None) -> Any:
    """Makes a function of columns from one of pandas Series. Its type hints tell its kind."""
    is_decorator = f is None or isinstance(f, (DataType, str))
    return_type = f if is_decorator and f is not None else returnType
    # In `@pandas_udf("long", PandasUDFType.SCALAR)`, each argument comes one place early.
    kind = returnType if is_decorator and isinstance(returnType, int) else functionType
    if return_type is None:
        raise PySparkTypeError(
            'A pandas UDF needs the type of its result, as in @pandas_udf("double").',
            "CANNOT_BE_NONE",
        )
    if kind is not None and kind not in vars(PandasUDFType).values():
        raise PySparkValueError(
            f"functionType must be a member of PandasUDFType, not {kind!r}.",
            "INVALID_PANDAS_UDF_TYPE",
        )
    make = partial(_make, return_type=return_type, kind=kind)
    return make if is_decorator else make(f)
