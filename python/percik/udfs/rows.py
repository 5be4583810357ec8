"""Runs a function of single values on each row."""

from itertools import repeat
from typing import Any

from percik.columns import ColumnData
from percik.columns.building import build_column
from percik.columns.reading import read_column
from percik.udfs.coercion import coerced
from percik.udfs.task import Argument, Runner
from percik.udfs.without_arrow import kept


class RowRunner(Runner):
    def run(self, arguments: list[Argument], length: int, keywords: list[str]) -> ColumnData:
        call = self.caller(keywords)
        columns = [read_column(*argument) for argument in arguments]
        rows = zip(*columns, strict=True) if columns else repeat((), length)
        # With `map`, a StopIteration from the function would end the loop in silence.
        return self.column_of([call(*row) for row in rows])

    def column_of(self, results: list[Any]) -> ColumnData:
        return build_column(coerced(results, self.return_type), self.return_type)


class PickledRowRunner(RowRunner):
    """Without Arrow, Spark turns a result of the wrong type into null."""

    def column_of(self, results: list[Any]) -> ColumnData:
        return build_column(
            [kept(result, self.return_type) for result in results], self.return_type
        )
