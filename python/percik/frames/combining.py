"""The methods that make one DataFrame of two."""

from __future__ import annotations

from typing import TYPE_CHECKING

from percik.arguments import wrong_type
from percik.engine_errors import IN_JOINS_BY_NAME, IN_LISTS_OF_NAMES, reported_as
from percik.frames.arguments import Columns, columns_of
from percik.frames.base import Frame

if TYPE_CHECKING:
    from pyspark.sql.dataframe import DataFrame


class Combining(Frame):
    def _with(self, method: str, other: object, *args: object) -> DataFrame:
        if not isinstance(other, Frame):
            raise wrong_type("other", "a Spark DataFrame", other)
        return self._derive(method, other, *args)

    def join(
        self, other: DataFrame, on: Columns | None = None, how: str | None = None
    ) -> DataFrame:
        """Joins on names or conditions. `how` is inner, left, right, full, semi, anti or cross."""
        keys = [] if on is None else columns_of([on])
        is_by_name = all(isinstance(key, str) for key in keys)
        with reported_as(IN_JOINS_BY_NAME if is_by_name else {}):
            return self._with("join", other, keys, "inner" if how is None else how)

    def crossJoin(self, other: DataFrame) -> DataFrame:
        """Pairs every row with every row of the other."""
        return self._with("crossJoin", other)

    def union(self, other: DataFrame) -> DataFrame:
        """The rows of both, repeats included, with columns matched by position."""
        return self._with("union", other)

    unionAll = union

    def unionByName(self, other: DataFrame, allowMissingColumns: bool = False) -> DataFrame:
        """Like `union`, with columns matched by name."""
        with reported_as(IN_LISTS_OF_NAMES):
            return self._with("unionByName", other, allowMissingColumns)

    def intersect(self, other: DataFrame) -> DataFrame:
        """The distinct rows that both have."""
        return self._with("intersect", other)

    def intersectAll(self, other: DataFrame) -> DataFrame:
        """The rows that both have, each as often as both have it."""
        return self._with("intersectAll", other)

    def subtract(self, other: DataFrame) -> DataFrame:
        """The distinct rows that the other lacks."""
        return self._with("subtract", other)

    def exceptAll(self, other: DataFrame) -> DataFrame:
        """Takes away one row for each equal row of the other."""
        return self._with("exceptAll", other)
