"""The methods that choose, add and rename columns."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from pyspark.errors import AnalysisException
from pyspark.sql.column import Column
from pyspark.sql.types import StructType

from percik import bridge
from percik.arguments import wrong_type
from percik.frames.arguments import ColumnOrName, Columns, check_type, columns_of, names_of, spread
from percik.frames.base import Frame
from percik.schemas import engine_schema

if TYPE_CHECKING:
    from pyspark.sql.dataframe import DataFrame


class Selecting(Frame):
    def select(self, *cols: Columns) -> DataFrame:
        """A DataFrame of these columns. The name "*" stands for all."""
        return self._derive("select", columns_of(cols))

    def selectExpr(self, *expr: str | Sequence[str]) -> DataFrame:
        """Like `select`, with SQL expressions."""
        return self._derive("selectExpr", names_of("expr", spread(expr)))

    def colRegex(self, colName: str) -> Column:
        """Stands for the columns whose names match a pattern between backticks."""
        check_type("colName", colName, str)
        return Column(bridge.call("frames.matching", self, colName))

    def withColumn(self, colName: str, col: Column) -> DataFrame:
        """Adds a column, or replaces the one of that name."""
        return self.withColumns({colName: col})

    def withColumns(self, *colsMap: dict[str, Column]) -> DataFrame:
        """Adds or replaces several columns, which are given as one dict."""
        if len(colsMap) != 1 or not isinstance(colsMap[0], dict):
            raise wrong_type("colsMap", "one dict", colsMap[0] if len(colsMap) == 1 else colsMap)
        for name, column in colsMap[0].items():
            check_type("colName", name, str)
            if not isinstance(column, Column):
                raise wrong_type("col", "a Column, such as col(name) or lit(value)", column)
        return self._derive("withColumns", colsMap[0])

    def withColumnRenamed(self, existing: str, new: str) -> DataFrame:
        """Does nothing if there is no such column."""
        check_type("existing", existing, str)
        check_type("new", new, str)
        return self._derive("withColumnRenamed", existing, new)

    def withColumnsRenamed(self, colsMap: dict[str, str]) -> DataFrame:
        """Renames columns one after another, from each key to its value."""
        check_type("colsMap", colsMap, dict)
        renamed = self._whole
        for existing, new in colsMap.items():
            renamed = renamed.withColumnRenamed(existing, new)
        return renamed

    def withMetadata(self, columnName: str, metadata: dict[str, Any]) -> DataFrame:
        check_type("metadata", metadata, dict)
        return self._derive("withMetadata", columnName, metadata)

    def toDF(self, *cols: str) -> DataFrame:
        """Renames every column, in order."""
        for name in cols:
            check_type("cols", name, str)
        if len(cols) != len(self.columns):
            raise AnalysisException(
                f"toDF got {len(cols)} names for {len(self.columns)} columns. Give one for each.",
                "ASSIGNMENT_ARITY_MISMATCH",
            )
        return self._derive("toDF", cols)

    def to(self, schema: StructType) -> DataFrame:
        """The columns of a schema, found by name and cast. One that is not there is null."""
        check_type("schema", schema, StructType)
        return self._derive("to", engine_schema(schema))

    def drop(self, *cols: ColumnOrName) -> DataFrame:
        """Leaves columns out. A name that no column has is passed over."""
        return self._wrap(bridge.call("frames.drop", self, columns_of([cols])))

    def alias(self, alias: str) -> DataFrame:
        """Names the DataFrame, so that after a join its columns can be found as `alias.column`."""
        check_type("alias", alias, str)
        return self._derive("alias", alias)

    def zipWithIndex(self, indexColName: str = "index") -> DataFrame:
        """Adds a column that counts the rows from 0."""
        return self._derive("zipWithIndex", indexColName)

    def unpivot(
        self, ids: Columns, values: Columns | None, variableColumnName: str, valueColumnName: str
    ) -> DataFrame:
        """Turns the columns `values` into rows. With None, those are all but the `ids`."""
        melted = None if values is None else columns_of([values])
        return self._derive(
            "unpivot", columns_of([ids]), melted, variableColumnName, valueColumnName
        )

    melt = unpivot

    def transpose(self, indexColumn: ColumnOrName | None = None) -> DataFrame:
        """Makes a column of each value of the index, and a row of each other column."""
        return self._derive("transpose", indexColumn)
