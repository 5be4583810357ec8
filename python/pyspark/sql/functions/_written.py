"""The functions that are more than a call of one of the engine's, with its arguments."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, Final, TypeVar

from pyspark.sql.column import Column, checked_column
from pyspark.sql.functions._calls import (
    MODULE,
    Options,
    call,
    column_or_name,
    require_driver,
    unpacked,
)
from pyspark.sql.types import DataType

from percik.arguments import wrong_type
from percik.literals import literal
from percik.schemas import engine_type

if TYPE_CHECKING:
    from pyspark.sql.dataframe import DataFrame

ColumnOrName = Column | str
GivenOptions = Mapping[str, object] | None
Function = TypeVar("Function", bound=Callable[..., Any])

FUNCTIONS: Final[dict[str, Callable[..., Any]]] = {}


def offered(*other_names: str) -> Callable[[Function], Function]:
    def offer(function: Function) -> Function:
        function.__module__ = MODULE
        FUNCTIONS.update(dict.fromkeys([function.__name__, *other_names], function))
        return function

    return offer


def _of_columns(name: str, *cols: object) -> Column:
    return call(name, *(column_or_name(name, "col", each) for each in cols))


def _options(options: GivenOptions) -> list[Options]:
    if options is None:
        return []
    if not isinstance(options, Mapping):
        raise wrong_type("options", "a dict", options)
    texts = {
        key: str(value).lower() if isinstance(value, bool) else str(value)
        for key, value in options.items()
        if value is not None
    }
    return [Options(texts)]


def _schema(schema: object) -> Column | str:
    if isinstance(schema, DataType):
        return engine_type(schema)
    if isinstance(schema, (Column, str)):
        return schema
    raise wrong_type("schema", 'a type, or text such as "id int, name string"', schema)


@offered("column")
def col(col: str) -> Column:
    """The column of that name."""
    return _of_columns("col", col)


@offered()
def lit(col: Any) -> Column:
    """A constant, such as a number, a string, a date or a list."""
    require_driver("lit")
    return Column(literal(col))


@offered()
def expr(str: str) -> Column:
    """A column from the text of a SQL expression."""
    return call("expr", str)


@offered()
def asc(col: ColumnOrName) -> Column:
    """For sorting: smallest first, after the nulls."""
    return _of_columns("asc", col)


@offered()
def asc_nulls_first(col: ColumnOrName) -> Column:
    return _of_columns("asc_nulls_first", col)


@offered()
def asc_nulls_last(col: ColumnOrName) -> Column:
    return _of_columns("asc_nulls_last", col)


@offered()
def desc(col: ColumnOrName) -> Column:
    """For sorting: largest first, and the nulls last."""
    return _of_columns("desc", col)


@offered()
def desc_nulls_first(col: ColumnOrName) -> Column:
    return _of_columns("desc_nulls_first", col)


@offered()
def desc_nulls_last(col: ColumnOrName) -> Column:
    return _of_columns("desc_nulls_last", col)


@offered()
def when(condition: Column, value: Any) -> Column:
    """The value where the condition holds. Go on with `.when(…)`, and end with `.otherwise(…)`."""
    return call("when", checked_column("condition", condition), value)


@offered()
def broadcast(df: "DataFrame") -> "DataFrame":
    """Has a join send this table whole to every task, however large it is."""
    if not hasattr(type(df), "hint"):
        raise wrong_type("df", "a DataFrame. For a value, use sc.broadcast()", df)
    return df.hint("broadcast")


@offered()
def count(col: ColumnOrName) -> Column:
    """The number of values that are not null. `count("*")` is the number of rows."""
    return _of_columns("count", col)


@offered("countDistinct")
def count_distinct(col: ColumnOrName, *cols: ColumnOrName) -> Column:
    """The number of different values, or combinations of values, that hold no null."""
    return _of_columns("count_distinct", col, *cols)


@offered("sumDistinct")
def sum_distinct(col: ColumnOrName) -> Column:
    """The sum of the different values."""
    return _of_columns("sum_distinct", col)


@offered()
def listagg_distinct(col: ColumnOrName, delimiter: Column | str | bytes | None = None) -> Column:
    """The different values, joined into one text."""
    return call("listagg_distinct", col, *([] if delimiter is None else [delimiter]))


@offered()
def string_agg_distinct(col: ColumnOrName, delimiter: Column | str | bytes | None = None) -> Column:
    """The same as `listagg_distinct`."""
    return call("string_agg_distinct", col, *([] if delimiter is None else [delimiter]))


@offered()
def struct(*cols: ColumnOrName | list[ColumnOrName]) -> Column:
    """A struct whose members are these columns."""
    return _of_columns("struct", *unpacked(cols))


@offered()
def arrays_zip(*cols: ColumnOrName) -> Column:
    """An array of structs, each with the elements that the arrays have at one position."""
    return _of_columns("arrays_zip", *unpacked(cols))


@offered()
def call_function(funcName: str, *cols: ColumnOrName) -> Column:
    """Calls a function by its name in SQL."""
    return _of_columns("call_function", funcName, *cols)


@offered()
def call_udf(udfName: str, *cols: ColumnOrName) -> Column:
    """Calls a UDF by the name under which it was registered."""
    return call_function(udfName, *cols)


@offered()
def unix_timestamp(
    timestamp: ColumnOrName | None = None, format: str = "yyyy-MM-dd HH:mm:ss"
) -> Column:
    """The seconds since 1970 of a time, or of text in this format. By default, of the present."""
    return call("unix_timestamp", *([] if timestamp is None else [timestamp, format]))


@offered()
def window(
    timeColumn: ColumnOrName,
    windowDuration: str,
    slideDuration: str | None = None,
    startTime: str | None = None,
) -> Column:
    """The start and end of each stretch of time, such as "10 minutes", that holds the row's."""
    slide = slideDuration or windowDuration
    return call("window", timeColumn, windowDuration, slide, startTime or "0 second")


@offered()
def from_json(
    col: ColumnOrName, schema: DataType | Column | str, options: GivenOptions = None
) -> Column:
    """Reads JSON text as a struct, an array or a map."""
    return call("from_json", col, _schema(schema), *_options(options))


@offered()
def to_json(col: ColumnOrName, options: GivenOptions = None) -> Column:
    """A struct, an array or a map as JSON text."""
    return call("to_json", col, *_options(options))


@offered()
def schema_of_json(json: Column | str, options: GivenOptions = None) -> Column:
    """The type of a sample of JSON, as text that `from_json` takes."""
    return call("schema_of_json", json, *_options(options))


@offered()
def from_csv(col: ColumnOrName, schema: Column | str, options: GivenOptions = None) -> Column:
    """Reads a line of CSV as a struct."""
    return call("from_csv", col, _schema(schema), *_options(options))


@offered()
def to_csv(col: ColumnOrName, options: GivenOptions = None) -> Column:
    """A struct as a line of CSV."""
    return call("to_csv", col, *_options(options))


@offered()
def schema_of_csv(csv: Column | str, options: GivenOptions = None) -> Column:
    """The type of a sample line of CSV, as text that `from_csv` takes."""
    return call("schema_of_csv", csv, *_options(options))
