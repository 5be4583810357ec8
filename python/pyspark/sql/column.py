"""Expressions over the columns of a row."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NoReturn

from pyspark.errors import PySparkAttributeError, PySparkTypeError, PySparkValueError
from pyspark.sql.types import DataType

from percik import bridge
from percik.arguments import wrong_type
from percik.bridge import Remote
from percik.lacking import lacking
from percik.literals import literal, operand
from percik.schemas import engine_type, parse_type

if TYPE_CHECKING:
    from pyspark.sql.window import WindowSpec

__all__ = ["Column"]


class Column:
    """An expression over the columns of a row, such as `df.age + 1`."""

    __module__ = "pyspark.sql.classic.column"
    # Makes NumPy leave `np.float64(2) * column` to the reflected operator.
    __array_ufunc__ = None

    def __init__(self, remote: Remote) -> None:
        self._remote = remote

    def _call(self, method: str, *values: object) -> "Column":
        return Column(self._remote.call(method, *map(operand, values)))

    def _reflected(self, method: str, other: object) -> "Column":
        return Column(literal(other).call(method, self))

    def __neg__(self) -> "Column":
        return self._call("negate")

    def __add__(self, other: Any) -> "Column":
        return self._call("plus", other)

    def __sub__(self, other: Any) -> "Column":
        return self._call("minus", other)

    def __mul__(self, other: Any) -> "Column":
        return self._call("times", other)

    def __truediv__(self, other: Any) -> "Column":
        return self._call("div", other)

    def __mod__(self, other: Any) -> "Column":
        return self._call("mod", other)

    def __pow__(self, other: Any) -> "Column":
        return Column(bridge.call("functions.power", self, operand(other)))

    def __rsub__(self, other: Any) -> "Column":
        return self._reflected("minus", other)

    def __rtruediv__(self, other: Any) -> "Column":
        return self._reflected("div", other)

    def __rmod__(self, other: Any) -> "Column":
        return self._reflected("mod", other)

    def __rpow__(self, other: Any) -> "Column":
        return Column(bridge.call("functions.power", operand(other), self))

    def __eq__(self, other: object) -> "Column":  # type: ignore[override]
        return self._call("eq", other)

    def __ne__(self, other: object) -> "Column":  # type: ignore[override]
        return self._call("neq", other)

    def __lt__(self, other: Any) -> "Column":
        return self._call("lt", other)

    def __le__(self, other: Any) -> "Column":
        return self._call("leq", other)

    def __gt__(self, other: Any) -> "Column":
        return self._call("gt", other)

    def __ge__(self, other: Any) -> "Column":
        return self._call("geq", other)

    def __and__(self, other: Any) -> "Column":
        return self._call("and", other)

    def __or__(self, other: Any) -> "Column":
        return self._call("or", other)

    def __invert__(self) -> "Column":
        return self._call("not")

    # Spark puts the column first in these, which shows in the result's name.
    __radd__ = __add__
    __rmul__ = __mul__
    __rand__ = __and__
    __ror__ = __or__
    __div__ = __truediv__
    __rdiv__ = __rtruediv__

    def __contains__(self, item: Any) -> NoReturn:
        raise PySparkValueError(
            "`in` does not work on a column. Use contains() for text, or array_contains().",
            "CANNOT_APPLY_IN_FOR_COLUMN",
        )

    def __bool__(self) -> NoReturn:
        raise PySparkValueError(
            f"{self!r} has a value for each row, so it is not True or False. Write & for `and`, "
            "| for `or` and ~ for `not`, with brackets round each comparison: (a > 1) & (b < 2).",
            "CANNOT_CONVERT_COLUMN_INTO_BOOL",
        )

    def __iter__(self) -> NoReturn:
        raise PySparkTypeError(
            "Column is not iterable. If this is Python's own max, min or sum, use the one in "
            "pyspark.sql.functions. To get the values, use df.select(column).collect().",
            "NOT_ITERABLE",
        )

    def __getattr__(self, item: str) -> "Column":
        if item.startswith("__"):
            raise PySparkAttributeError(
                f"A column has no attribute {item}.", "CANNOT_ACCESS_TO_DUNDER"
            )
        return self[item]

    def __getitem__(self, k: Any) -> "Column":
        if not isinstance(k, slice):
            return self._call("getItem", k)
        if k.step is not None:
            raise PySparkValueError(
                "A slice of a column is [start:length], and has no step.", "SLICE_WITH_STEP"
            )
        return self.substr(k.start, k.stop)

    def __repr__(self) -> str:
        return f"Column<'{bridge.call('columns.describe', self)}'>"

    def eqNullSafe(self, other: Any) -> "Column":
        """Like ==, but null equals null, and the result is never null."""
        return self._call("eqNullSafe", other)

    def bitwiseOR(self, other: Any) -> "Column":
        return self._call("bitwiseOR", other)

    def bitwiseAND(self, other: Any) -> "Column":
        return self._call("bitwiseAND", other)

    def bitwiseXOR(self, other: Any) -> "Column":
        return self._call("bitwiseXOR", other)

    def getItem(self, key: Any) -> "Column":
        """An element of an array, counted from 0, or the value of a key in a map."""
        return self[key]

    def getField(self, name: Any) -> "Column":
        """A member of a struct."""
        return self[name]

    def withField(self, fieldName: str, col: "Column") -> "Column":
        """The struct with a field added or replaced."""
        if not isinstance(fieldName, str):
            raise wrong_type("fieldName", "a str", fieldName)
        return self._call("withField", fieldName, checked_column("col", col))

    def dropFields(self, *fieldNames: str) -> "Column":
        """The struct without these fields."""
        return self._call("dropFields", *fieldNames)

    def contains(self, other: Any) -> "Column":
        return self._call("contains", other)

    def startswith(self, other: Any) -> "Column":
        return self._call("startswith", other)

    def endswith(self, other: Any) -> "Column":
        return self._call("endswith", other)

    def like(self, other: str) -> "Column":
        """SQL's LIKE, where % is any run of characters and _ is any one."""
        return self._call("like", other)

    def ilike(self, other: str) -> "Column":
        """The same as `like`, but capitals and small letters are equal."""
        return self._call("ilike", other)

    def rlike(self, other: str) -> "Column":
        """Whether a regular expression, in Java's dialect, matches anywhere."""
        return self._call("rlike", other)

    def substr(self, startPos: "int | Column", length: "int | Column") -> "Column":
        """`length` characters from a position that counts from 1."""
        if type(startPos) is not type(length):
            raise PySparkTypeError(
                "substr() takes two ints or two columns, but got "
                f"{type(startPos).__name__} and {type(length).__name__}. Wrap a number in lit().",
                "NOT_SAME_TYPE",
            )
        if not isinstance(startPos, (int, Column)):
            raise wrong_type("startPos", "a Column or an int", startPos)
        return self._call("substr", startPos, length)

    def isin(self, *cols: Any) -> "Column":
        """Whether the value is one of these, which may also come as one list or set."""
        is_collection = len(cols) == 1 and isinstance(cols[0], (list, set, tuple))
        if len(cols) == 1 and hasattr(type(cols[0]), "createOrReplaceTempView"):
            raise lacking("isin() with a DataFrame", 'Use a join with how="left_semi".')
        values = cols[0] if is_collection else cols
        return Column(self._remote.call("isin", [operand(value) for value in values]))

    def between(self, lowerBound: Any, upperBound: Any) -> "Column":
        """Both bounds are included."""
        return self._call("between", lowerBound, upperBound)

    def isNull(self) -> "Column":
        return self._call("isNull")

    def isNotNull(self) -> "Column":
        return self._call("isNotNull")

    def isNaN(self) -> "Column":
        return self._call("isNaN")

    def asc(self) -> "Column":
        """For sorting: smallest first, after the nulls."""
        return self._call("asc")

    def asc_nulls_first(self) -> "Column":
        return self._call("asc_nulls_first")

    def asc_nulls_last(self) -> "Column":
        return self._call("asc_nulls_last")

    def desc(self) -> "Column":
        """For sorting: largest first, and the nulls last."""
        return self._call("desc")

    def desc_nulls_first(self) -> "Column":
        return self._call("desc_nulls_first")

    def desc_nulls_last(self) -> "Column":
        return self._call("desc_nulls_last")

    def alias(self, *alias: str, **kwargs: Any) -> "Column":
        """Names the column. A generator, such as `posexplode`, takes a name for each."""
        metadata = kwargs.pop("metadata", None)
        if kwargs:
            raise AssertionError(f"alias() takes only the keyword metadata, not {list(kwargs)}.")
        if metadata is None:
            return self._call("alias", *alias)
        if len(alias) > 1:
            raise PySparkValueError(
                "Metadata belongs to one column, but alias() got several names.",
                "ONLY_ALLOWED_FOR_SINGLE_COLUMN",
            )
        return Column(self._remote.call("alias", *alias, {"metadata": metadata}))

    def cast(self, dataType: DataType | str) -> "Column":
        """Converts to a type such as "int". In ANSI mode, a value that does not fit is an error."""
        return self._call("cast", _type_name(dataType))

    def try_cast(self, dataType: DataType | str) -> "Column":
        """The same as `cast`, but a value that does not fit always becomes null."""
        return self._call("try_cast", _type_name(dataType))

    name = alias
    astype = cast

    def when(self, condition: "Column", value: Any) -> "Column":
        """Adds a branch to `functions.when`."""
        return self._call("when", checked_column("condition", condition), value)

    def otherwise(self, value: Any) -> "Column":
        """Ends `functions.when` with the value for all other rows."""
        return self._call("otherwise", value)

    def over(self, window: "WindowSpec") -> "Column":
        """An aggregate or a ranking function, over the rows of a window."""
        from pyspark.sql.window import WindowSpec

        if not isinstance(window, WindowSpec):
            raise wrong_type("window", 'a WindowSpec, such as Window.orderBy("day")', window)
        return Column(self._remote.call("over", window))

    def transform(self, f: Callable[["Column"], "Column"]) -> "Column":
        """What `f` makes of this column, so that your own functions can join a chain of calls."""
        return f(self)

    def outer(self) -> NoReturn:
        raise lacking("Column.outer()", "Write the subquery in SQL, or use a join.")


def checked_column(name: str, value: object) -> Column:
    if isinstance(value, Column):
        return value
    raise wrong_type(name, "a Column", value)


def _type_name(data_type: DataType | str) -> str:
    return engine_type(parse_type(data_type) if isinstance(data_type, str) else data_type)
