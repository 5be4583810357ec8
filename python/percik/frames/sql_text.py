"""Fills in the `{name}` places of a query."""

from __future__ import annotations

import os
from string import Formatter
from typing import Any

from pyspark.errors import PySparkValueError
from pyspark.sql.column import Column
from pyspark.sql.dataframe import DataFrame

from percik import bridge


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
            return "'" + value.replace("\\", "\\\\").replace("'", "\\'") + "'"
        return value

    def drop_views(self) -> None:
        for name in self._views.values():
            bridge.call("spark.catalog.dropTempView", name)
