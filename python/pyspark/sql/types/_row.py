from collections import deque
from collections.abc import Iterable, Sequence
from itertools import repeat
from typing import Any, Self

from pyspark.errors import (
    PySparkAttributeError,
    PySparkKeyError,
    PySparkRuntimeError,
    PySparkTypeError,
    PySparkValueError,
)

_item_at = tuple.__getitem__


class Row(tuple[Any, ...]):
    """A tuple whose values have names: `row.age`, `row["age"]` or `row[0]`.

    `Row(name="Ada", age=36)` makes one. `Row("name", "age")` gives a maker of such rows.
    """

    __fields__: list[str]

    def __new__(cls, *args: Any, **kwargs: Any) -> Self:
        if not kwargs:
            return tuple.__new__(cls, args)
        if args:
            raise PySparkValueError(
                "A Row takes values with names or values without, but not both.",
                "CANNOT_SET_TOGETHER",
            )
        row = tuple.__new__(cls, kwargs.values())
        _set_attributes(row, {"__fields__": list(kwargs)})
        return row

    def asDict(self, recursive: bool = False) -> dict[str, Any]:
        """The values by name. With `recursive`, the Rows within become dicts too."""
        if "__fields__" not in self.__dict__:
            raise PySparkTypeError(
                "This Row has no names for its values, so it cannot be a dict.",
                "CANNOT_CONVERT_TYPE",
            )
        values = map(_without_rows, self) if recursive else self
        return dict(zip(self.__fields__, values, strict=False))

    def __contains__(self, item: Any) -> bool:
        fields = self.__dict__.get("__fields__")
        return tuple.__contains__(self, item) if fields is None else item in fields

    def __call__(self, *args: Any) -> "Row":
        if len(args) > len(self):
            raise PySparkValueError(
                f"{self!r} takes {len(self)} values, but got {len(args)}.", "TOO_MANY_VALUES"
            )
        return _create_row(self, args)

    def __getitem__(self, item: Any) -> Any:
        if isinstance(item, (int, slice)):
            return _item_at(self, item)
        try:
            return _item_at(self, self.__fields__.index(item))
        except IndexError:
            raise PySparkKeyError(self._lacks(item), "KEY_NOT_EXISTS") from None
        except ValueError:
            raise PySparkValueError(self._lacks(item)) from None

    def __getattr__(self, item: str) -> Any:
        try:
            return _item_at(self, self.__dict__["__fields__"].index(item))
        except (LookupError, ValueError):
            raise PySparkAttributeError(self._lacks(item), "ATTRIBUTE_NOT_SUPPORTED") from None

    def _lacks(self, name: object) -> str:
        fields = self.__dict__.get("__fields__")
        if fields is None:
            return "This Row has no names for its values. Read them by position, as in row[0]."
        return f"This Row has no field `{name}`. Its fields are {list(fields)[: len(self)]}."

    def __setattr__(self, key: str, value: Any) -> None:
        if key != "__fields__":
            raise PySparkRuntimeError(
                "A Row cannot be changed. Change row.asDict(), and make a new Row of that.",
                "READ_ONLY",
            )
        _set_attributes(self, {key: value})

    def __reduce__(self) -> tuple[Any, ...]:
        fields = self.__dict__.get("__fields__")
        return (Row, tuple(self)) if fields is None else (_create_row, (fields, tuple(self)))

    def __repr__(self) -> str:
        fields = self.__dict__.get("__fields__")
        if fields is None:
            return f"<Row({', '.join(map(repr, self))})>"
        pairs = zip(fields, self, strict=False)
        return f"Row({', '.join(f'{name}={value!r}' for name, value in pairs)})"


# Replaces the whole `__dict__`, so that many rows can share one.
_set_attributes = vars(Row)["__dict__"].__set__


def _without_rows(value: object) -> object:
    if isinstance(value, Row):
        return value.asDict(True)
    if isinstance(value, list):
        return [_without_rows(item) for item in value]
    if isinstance(value, dict):
        return {key: _without_rows(item) for key, item in value.items()}
    return value


def _create_row(fields: Sequence[str], values: Iterable[Any]) -> Row:
    row = tuple.__new__(Row, values)
    _set_attributes(row, {"__fields__": fields})
    return row


def make_rows(fields: list[str], records: Iterable[Iterable[Any]]) -> list[Row]:
    """Runs no Python code for each row."""
    rows: list[Row] = list(map(tuple.__new__, repeat(Row), records))
    deque(map(_set_attributes, rows, repeat({"__fields__": fields})), maxlen=0)
    return rows
