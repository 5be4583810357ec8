"""Python functions as functions of columns. They run on the executors."""

from collections.abc import Callable
from functools import WRAPPER_ASSIGNMENTS, cached_property, partial, update_wrapper
from typing import TYPE_CHECKING, Any, NoReturn

from pyspark.errors import PySparkTypeError, PySparkValueError
from pyspark.sql.column import Column
from pyspark.sql.types import DataType, StringType

from percik.arguments import wrong_type
from percik.lacking import NO_JVM, lacking
from percik.udfs import kinds

if TYPE_CHECKING:
    from pyspark.sql.session import SparkSession

    from percik.udfs.calls import EngineFunction

__all__ = ["UDFRegistration"]

_STRING = StringType()


class UserDefinedFunction:
    """A Python function that can be called on columns. `udf` is the usual way to make one."""

    def __init__(
        self,
        func: Callable[..., Any],
        returnType: DataType | str = _STRING,
        name: str | None = None,
        evalType: int = kinds.PICKLED,
        deterministic: bool = True,
    ) -> None:
        if not callable(func):
            raise wrong_type("func", "a function", func)
        if not isinstance(returnType, (DataType, str)):
            raise wrong_type("returnType", 'a type, such as IntegerType() or "int"', returnType)
        self.func = func
        self.evalType = evalType
        self.deterministic = deterministic
        self._declared_type = returnType
        self._name = name or kinds.name_of(func)

    @cached_property
    def returnType(self) -> DataType:
        return (
            DataType.fromDDL(self._declared_type)
            if isinstance(self._declared_type, str)
            else self._declared_type
        )

    @cached_property
    def _in_engine(self) -> "EngineFunction":
        from percik.udfs import calls

        if self.evalType == kinds.GROUPED_MAP:
            raise PySparkValueError(
                f"{self._name} takes whole groups. Use it as df.groupBy(…).apply({self._name})."
            )
        if self.evalType in (kinds.GROUPED_AGG, kinds.GROUPED_AGG_ITER):
            definition = calls.OF_GROUPS
        else:
            definition = calls.OF_ROWS if self.deterministic else calls.OF_PARTITIONS
        runner = calls.runner_class(self.evalType)(self.func, self.returnType)
        return calls.EngineFunction(definition, self._name, runner)

    def __call__(self, *args: Column | str, **kwargs: Column | str) -> Column:
        return self._in_engine.call(args, kwargs)

    def asNondeterministic(self) -> "UserDefinedFunction":
        """Says that equal arguments may give other results, so no call may be moved or repeated."""
        self.deterministic = False
        vars(self).pop("_in_engine", None)
        return self

    def __getstate__(self) -> dict[str, Any]:
        """Another function may mention this one, and is then shipped with it."""
        return {name: value for name, value in vars(self).items() if name != "_in_engine"}

    def _wrapped(self) -> Any:
        """As a plain function, with the name and the docstring of the user's own."""

        def wrapper(*args: Column | str, **kwargs: Column | str) -> Column:
            return self(*args, **kwargs)

        update_wrapper(wrapper, self.func, WRAPPER_ASSIGNMENTS, updated=())
        wrapper.__name__ = self._name
        vars(wrapper).update(
            func=self.func,
            returnType=self.returnType,
            evalType=self.evalType,
            deterministic=self.deterministic,
            asNondeterministic=lambda: self.asNondeterministic()._wrapped(),
            _unwrapped=self,
        )
        return wrapper


def _kind_of(func: Callable[..., Any], use_arrow: bool | None) -> int:
    if use_arrow is None:
        hinted = kinds.hinted_kind(func)
        if hinted is not None:
            return hinted
        use_arrow = kinds.uses_arrow_by_default()
    return kinds.ARROW if use_arrow else kinds.PICKLED


def udf(
    f: Callable[..., Any] | DataType | str | None = None,
    returnType: DataType | str = _STRING,
    *,
    useArrow: bool | None = None,
) -> Any:
    """Makes a function of columns from a function of values. It also works as a decorator."""
    if f is None or isinstance(f, (DataType, str)):
        return partial(udf, returnType=returnType if f is None else f, useArrow=useArrow)
    return UserDefinedFunction(f, returnType, evalType=_kind_of(f, useArrow))._wrapped()


class UDFRegistration:
    """Gives Python functions names in SQL. It is `spark.udf`."""

    def __init__(self, sparkSession: "SparkSession") -> None:
        self.sparkSession = sparkSession

    def register(
        self, name: str, f: Callable[..., Any], returnType: DataType | str | None = None
    ) -> Any:
        """Takes a plain function or a UDF, and gives a UDF that SQL knows by this name."""
        source: Any = f
        if not hasattr(f, "asNondeterministic"):
            named = UserDefinedFunction(f, _STRING if returnType is None else returnType, name)
        elif returnType is None:
            current = getattr(source, "_unwrapped", source)
            named = UserDefinedFunction(
                current.func, current.returnType, name, current.evalType, current.deterministic
            )
        else:
            raise PySparkTypeError(
                "This function is a UDF, and has its type already. Leave returnType out.",
                "CANNOT_SPECIFY_RETURN_TYPE_FOR_UDF",
            )
        named._in_engine.register()
        return named._wrapped()

    def registerJavaFunction(
        self, name: str, javaClassName: str, returnType: DataType | str | None = None
    ) -> NoReturn:
        raise lacking("UDFRegistration.registerJavaFunction", NO_JVM)

    def registerJavaUDAF(self, name: str, javaClassName: str) -> NoReturn:
        raise lacking("UDFRegistration.registerJavaUDAF", NO_JVM)
