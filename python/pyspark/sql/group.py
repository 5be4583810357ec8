"""Rows in groups."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from pyspark.errors import PySparkAssertionError
from pyspark.sql.column import Column
from pyspark.sql.pandas.group_ops import PandasGroupedOpsMixin

from percik import bridge
from percik.bridge import Remote
from percik.frames.arguments import ColumnOrName, check_type, names_of, spread
from percik.jvm_maps import in_jvm_order
from percik.lacking import NO_STREAMS, lacks
from percik.literals import literal

if TYPE_CHECKING:
    from pyspark.sql.dataframe import DataFrame

__all__ = ["GroupedData"]

_FUNCTION_NAMES = {"average": "avg", "std": "stddev", "size": "count"}
_SHOWN_FIELDS = 2


@lacks(
    {
        ("applyInArrow",): "Use applyInPandas().",
        ("applyInPandasWithState", "transformWithState", "transformWithStateInPandas"): NO_STREAMS,
    }
)
class GroupedData(PandasGroupedOpsMixin):
    """What `groupBy` gives: groups of rows, waiting for what to compute of each."""

    def __init__(
        self, remote: Remote, df: DataFrame, keys: Sequence[ColumnOrName], kind: str
    ) -> None:
        self._remote = remote
        self._df = df
        self._keys = keys
        self._kind = kind
        self.session = df.sparkSession

    def _compute(self, method: str, *args: object) -> DataFrame:
        return self.session._frame(self._remote.call(method, *args))

    def agg(self, *exprs: Column | dict[str, str]) -> DataFrame:
        """Computes aggregates, given as columns or as a dict of functions' names by column."""
        if len(exprs) == 1 and isinstance(exprs[0], dict):
            return self._compute("agg", *_named_aggregates(exprs[0]))
        if not exprs or not all(isinstance(expr, Column) for expr in exprs):
            raise PySparkAssertionError(
                'agg takes Columns, such as F.sum("pay"), or one dict, such as {"pay": "sum"}. '
                "To pass a list, put * before it."
            )
        return self._compute("agg", exprs)

    def count(self) -> DataFrame:
        """The number of rows in each group."""
        return self._compute("count")

    def _of_numbers(self, method: str, cols: Sequence[str]) -> DataFrame:
        return self._compute(method, *names_of("cols", spread(cols)))

    def sum(self, *cols: str) -> DataFrame:
        """The sums of the named columns, or else of every numeric one."""
        return self._of_numbers("sum", cols)

    def avg(self, *cols: str) -> DataFrame:
        """The means of the named columns, or else of every numeric one."""
        return self._of_numbers("avg", cols)

    mean = avg

    def min(self, *cols: str) -> DataFrame:
        """The least values of the named columns, or else of every numeric one."""
        return self._of_numbers("min", cols)

    def max(self, *cols: str) -> DataFrame:
        """The greatest values of the named columns, or else of every numeric one."""
        return self._of_numbers("max", cols)

    def pivot(self, pivot_col: str, values: Sequence[object] | None = None) -> GroupedData:
        """Gives each value of a column, or each of `values`, a result column of its own."""
        constants = None if values is None else [literal(value) for value in values]
        pivoted = self._remote.call("pivot", pivot_col, bridge.or_absent(constants))
        return GroupedData(pivoted, self._df, self._keys, "Pivot")

    def __repr__(self) -> str:
        keys = [
            key if isinstance(key, str) else repr(key)[len("Column<'") : -2] for key in self._keys
        ]
        fields = [f"{name}: {kind}" for name, kind in self._df.dtypes]
        value = ", ".join(fields[:_SHOWN_FIELDS])
        hidden = len(fields) - _SHOWN_FIELDS
        if hidden > 0:
            value += f" ... {hidden} more {'field' if hidden == 1 else 'fields'}"
        grouping = f"grouping expressions: [{', '.join(keys)}]"
        return f"GroupedData[{grouping}, value: [{value}], type: {self._kind}]"


def _named_aggregates(functions: dict[str, str]) -> list[dict[str, str]]:
    for column, function in functions.items():
        check_type("exprs", column, str)
        check_type("exprs", function, str)
    # A dict for each, since JavaScript would put names that are numbers first.
    names = {column: function.lower() for column, function in functions.items()}
    return [
        {column: _FUNCTION_NAMES.get(names[column], names[column])}
        for column in in_jvm_order(names)
    ]
