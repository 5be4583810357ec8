"""`DataFrame`, which is put together from the parts in `percik.frames`."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, Final, overload

from pyspark.errors import PySparkAssertionError, PySparkAttributeError, PySparkValueError
from pyspark.sql.column import Column
from pyspark.sql.observation import Observation
from pyspark.sql.readwriter import DataFrameWriter

from percik import bridge
from percik.arguments import wrong_type
from percik.frames.actions import Actions
from percik.frames.arguments import ColumnOrName, check_type, in_backticks
from percik.frames.combining import Combining
from percik.frames.keeping import Keeping
from percik.frames.missing_values import DataFrameNaFunctions, MissingValues
from percik.frames.rows import Rows
from percik.frames.selecting import Selecting
from percik.frames.summaries import DataFrameStatFunctions, Summaries
from percik.lacking import NO_JVM, NO_STREAMS, Advice, lacking, refuse_member
from percik.shell import outputs

if TYPE_CHECKING:
    from pyspark.sql.context import SQLContext
    from pyspark.sql.plot import PySparkPlotAccessor
    from pyspark.sql.types import StructType

__all__ = ["DataFrame", "DataFrameNaFunctions", "DataFrameStatFunctions"]

_LACKING: Final[Advice] = {
    ("writeStream", "withWatermark", "dropDuplicatesWithinWatermark"): NO_STREAMS,
    ("_jdf",): NO_JVM,
    ("toArrow", "pandas_api", "to_pandas_on_spark", "to_koalas"): "Use toPandas() or collect().",
    ("mapInArrow",): "Use mapInPandas() or rdd.mapPartitions().",
    ("writeTo", "mergeInto"): "Use write.saveAsTable().",
    (
        "scalar",
        "exists",
        "lateralJoin",
        "asTable",
        "nearestByJoin",
    ): "Write the query in SQL, or as a join.",
    ("zip",): "Join the DataFrames on a key.",
    ("repartitionById",): "Use repartition().",
    ("metadataColumn",): "inputFiles() lists the files of a DataFrame.",
    ("executionInfo",): "Use explain(), or open the Cluster page.",
    ("sameSemantics", "semanticHash"): "Compare what explain() prints.",
}


class DataFrame(Selecting, Rows, Combining, Summaries, MissingValues, Keeping, Actions):
    """A lazy table. Nothing runs until an action, such as `show` or `collect`, asks for rows."""

    __module__ = "pyspark.sql.classic.dataframe"

    def observe(self, observation: Observation | str, *exprs: Column) -> DataFrame:
        """The same rows. The Observation then gives these aggregates of them."""
        if not exprs:
            raise PySparkValueError("observe needs at least one aggregate.", "CANNOT_BE_EMPTY")
        check_type("observation", observation, Observation, str)
        figures = self.agg(*exprs)
        if isinstance(observation, Observation):
            observation._watch(figures)
        return self

    @property
    def na(self) -> DataFrameNaFunctions:
        """The methods for missing values: `drop`, `fill` and `replace`."""
        return DataFrameNaFunctions(self)

    @property
    def stat(self) -> DataFrameStatFunctions:
        """The methods for statistics, such as `corr` and `crosstab`."""
        return DataFrameStatFunctions(self)

    @property
    def write(self) -> DataFrameWriter:
        """A new writer, which saves the rows as files or as a table."""
        return DataFrameWriter(self)

    @property
    def plot(self) -> PySparkPlotAccessor:
        """The methods that draw charts, such as `bar`, `line` and `hist`."""
        from pyspark.sql.plot import PySparkPlotAccessor

        return PySparkPlotAccessor(self)

    def mapInPandas(
        self,
        func: Callable[..., Any],
        schema: StructType | str,
        barrier: bool = False,
        profile: object = None,
    ) -> DataFrame:
        """Turns each partition, as an iterator of pandas DataFrames, into another such iterator."""
        if barrier:
            raise lacking("barrier mode", "Leave barrier out.")
        from percik.udfs.tables import map_partitions

        return map_partitions(self, func, schema)

    @property
    def sql_ctx(self) -> SQLContext:
        """The older way to `sparkSession`."""
        from pyspark.sql.context import SQLContext

        return SQLContext(self._session.sparkContext, self._session)

    @property
    def isStreaming(self) -> bool:
        """Always False: Percik has no streaming."""
        return False

    def isLocal(self) -> bool:
        """Always False: every action runs on the executors."""
        return False

    def transform(self, func: Callable[..., DataFrame], *args: Any, **kwargs: Any) -> DataFrame:
        """Calls a function with the DataFrame and the other arguments, in a chain of calls."""
        result: object = func(self, *args, **kwargs)
        if isinstance(result, DataFrame):
            return result
        raise PySparkAssertionError(
            f"The function for transform must return a DataFrame, not {type(result).__name__}."
        )

    @overload
    def __getitem__(self, item: str | int) -> Column: ...

    @overload
    def __getitem__(
        self, item: Column | list[ColumnOrName] | tuple[ColumnOrName, ...]
    ) -> DataFrame: ...

    def __getitem__(self, item: ColumnOrName | int | Sequence[ColumnOrName]) -> Column | DataFrame:
        """A name or a position gives a column. A condition filters, and a list selects."""
        if isinstance(item, str):
            return Column(bridge.call("frames.column", self, item))
        if isinstance(item, int):
            return Column(bridge.call("frames.columnAt", self, range(len(self.columns))[item]))
        if isinstance(item, Column):
            return self.filter(item)
        if isinstance(item, (list, tuple)):
            return self.select(*item)
        raise wrong_type("item", "a name, a position, a Column or a list", item)

    def __getattr__(self, name: str) -> Column:
        # `copy` and `pickle` ask for attributes of an object that is still empty.
        columns = self.columns if "_remote" in vars(self) else []
        if name in columns:
            return self[in_backticks(name)]
        refuse_member(self, name, _LACKING)
        raise PySparkAttributeError(
            f"A DataFrame has no attribute `{name}`, and this one has no column of that name. "
            f"Its columns are {columns}.",
            "ATTRIBUTE_NOT_SUPPORTED",
            {"attr_name": name},
        )

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *filter(str.isidentifier, self.columns)})

    def _ipython_key_completions_(self) -> list[str]:
        return self.columns

    def _eager_setting(self, name: str, default: str) -> str:
        return str(self._session.conf.get(f"spark.sql.repl.eagerEval.{name}", default))

    def display(self) -> None:
        """Shows its first rows as a table under the cell, as in Databricks."""
        outputs.display(self)

    def __repr__(self) -> str:
        if self._eager_setting("enabled", "false").lower() == "true":
            rows = int(self._eager_setting("maxNumRows", "20"))
            return self._show_string(rows, int(self._eager_setting("truncate", "20")))
        return f"DataFrame[{', '.join(f'{name}: {kind}' for name, kind in self.dtypes)}]"
