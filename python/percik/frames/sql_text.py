"""The text of a statement: its `{name}` places, and its paths."""

from __future__ import annotations

import os
import re
from string import Formatter
from typing import Any

from pyspark.errors import AnalysisException, PySparkValueError
from pyspark.sql.column import Column
from pyspark.sql.dataframe import DataFrame

from percik import bridge, paths
from percik.frames.arguments import in_backticks

MAY_HAVE_PATH = re.compile(r"`|path|location", re.IGNORECASE)


def _string_literal(text: str) -> str:
    return "'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'"


def _piece_text(text: str, role: str | None = None) -> str:
    if role == "table":
        return in_backticks(paths.for_reading(text))
    if role == "source":
        return _string_literal(_found_or_placed(text))
    if role == "location":
        return _string_literal(paths.for_writing(text))
    return text


def _found_or_placed(path: str) -> str:
    """A table may name a folder that it has yet to write."""
    try:
        return paths.for_reading(path)
    except AnalysisException:
        return paths.for_writing(path)


def with_stored_paths(statement: str) -> str:
    """The statement, with each path as the engine knows it."""
    if not MAY_HAVE_PATH.search(statement):
        return statement
    return "".join(_piece_text(**piece) for piece in bridge.call("frames.cutAtPaths", statement))


class QueryFormatter(Formatter):
    """A DataFrame becomes a temporary view, which the caller drops with `drop_views`."""

    def __init__(self) -> None:
        self._views: dict[DataFrame, str] = {}

    def get_field(self, field_name: str, args: Any, kwargs: Any) -> tuple[object, str]:
        value, key = super().get_field(field_name, args, kwargs)
        return self._as_sql(value), key

    def _as_sql(self, value: object) -> object:
        if isinstance(value, DataFrame):
            if value not in self._views:
                self._views[value] = f"_pyspark_{os.urandom(16).hex()}"
                value.createOrReplaceTempView(self._views[value])
            return self._views[value]
        if isinstance(value, Column):
            name = bridge.call("frames.nameOf", value)
            if name is None:
                raise PySparkValueError(
                    f"A query takes a plain column, such as df.name, but not {value!r}. "
                    "Write that expression in SQL.",
                    "VALUE_NOT_PLAIN_COLUMN_REFERENCE",
                )
            return name
        if isinstance(value, str):
            return _string_literal(value)
        return value

    def drop_views(self) -> None:
        for name in self._views.values():
            bridge.call("spark.catalog.dropTempView", name)
