"""Functions of the pandas DataFrames of groups."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, cast

from pyspark.errors import PySparkValueError
from pyspark.sql.types import StructType

from percik.lacking import lacks
from percik.udfs import kinds

if TYPE_CHECKING:
    from pyspark.sql.dataframe import DataFrame
    from pyspark.sql.group import GroupedData


class PandasGroupedOpsMixin:
    """The methods of GroupedData that need pandas."""

    def apply(self, udf: Any) -> "DataFrame":
        """The older form of `applyInPandas`, for a pandas UDF of the kind GROUPED_MAP."""
        if getattr(udf, "evalType", None) != kinds.GROUPED_MAP:
            raise PySparkValueError(
                "apply takes a pandas UDF of the kind GROUPED_MAP. "
                "For a plain function, use applyInPandas(function, schema).",
                "INVALID_UDF_EVAL_TYPE",
            )
        return self.applyInPandas(udf.func, udf.returnType)

    def applyInPandas(self, func: Callable[..., Any], schema: StructType | str) -> "DataFrame":
        """Turns each group's pandas DataFrame into another. `func` may take the key first."""
        from percik.udfs.tables import map_groups

        return map_groups(cast("GroupedData", self), func, schema)

    def cogroup(self, other: "GroupedData") -> "PandasCogroupedOps":
        """Pairs each group with the other table's group of the same key."""
        return PandasCogroupedOps(cast("GroupedData", self), other)


@lacks({("applyInArrow",): "Use applyInPandas."})
class PandasCogroupedOps:
    """The groups of two tables, in pairs."""

    def __init__(self, gd1: "GroupedData", gd2: "GroupedData") -> None:
        self._first = gd1
        self._second = gd2

    def applyInPandas(self, func: Callable[..., Any], schema: StructType | str) -> "DataFrame":
        """Turns each pair of pandas DataFrames into one. `func` may take the key first."""
        from percik.udfs.tables import map_cogroups

        return map_cogroups(self._first, self._second, func, schema)
