"""The forms in which PySpark's DataFrames take their arguments."""

from collections.abc import Sequence
from typing import Any

from pyspark.sql.column import Column

from percik.arguments import wrong_type

ColumnOrName = Column | str
#: One of a method's `*cols`, of which a single list stands for its items.
Columns = ColumnOrName | Sequence[ColumnOrName]
#: A number counts the table's columns from 1.
ColumnsOrPlaces = ColumnOrName | int | Sequence[ColumnOrName | int]


def check_type(name: str, value: object, *kinds: type) -> None:
    if not isinstance(value, kinds):
        raise wrong_type(name, " or ".join(kind.__name__ for kind in kinds), value)


def spread(arguments: Sequence[object]) -> list[Any]:
    """`f([a, b])` means `f(a, b)`."""
    if len(arguments) == 1 and isinstance(arguments[0], (list, tuple, set)):
        return list(arguments[0])
    return list(arguments)


def columns_of(arguments: Sequence[object]) -> list[ColumnOrName]:
    columns = spread(arguments)
    for column in columns:
        if not isinstance(column, (Column, str)):
            raise wrong_type("col", "a Column or a column's name", column)
    return columns


def names_of(name: str, given: object) -> list[str]:
    """One name, or a list of them."""
    check_type(name, given, str, list, tuple)
    names = spread([given])
    for each in names:
        check_type(name, each, str)
    return names


def in_backticks(name: str) -> str:
    return "`" + name.replace("`", "``") + "`"
