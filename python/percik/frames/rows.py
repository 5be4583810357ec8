"""The methods that choose, order and place rows."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from pyspark.errors import PySparkValueError
from pyspark.sql.column import Column

from percik import bridge
from percik.arguments import wrong_type
from percik.engine_errors import IN_LISTS_OF_NAMES, reported_as
from percik.frames.arguments import (
    ColumnOrName,
    Columns,
    ColumnsOrPlaces,
    check_type,
    columns_of,
    names_of,
    spread,
)
from percik.frames.base import Frame
from percik.seeds import seed_or_random

if TYPE_CHECKING:
    from pyspark.sql.dataframe import DataFrame


def _check_some(method: str, columns: Sequence[object]) -> None:
    if not columns:
        raise PySparkValueError(f"{method} needs at least one column.", "CANNOT_BE_EMPTY")


class Rows(Frame):
    def filter(self, condition: ColumnOrName) -> DataFrame:
        """Keeps the rows where a column, or a condition in SQL, is true."""
        check_type("condition", condition, Column, str)
        return self._derive("filter", condition)

    where = filter

    def distinct(self) -> DataFrame:
        """Keeps one of each set of equal rows."""
        return self._derive("distinct")

    def dropDuplicates(self, subset: Sequence[str] | None = None) -> DataFrame:
        """Keeps one of the rows that agree in the named columns, or in all."""
        if subset is None:
            return self.distinct()
        check_type("subset", subset, list, tuple)
        if not subset:
            # All rows agree in no columns.
            return self.limit(1)
        with reported_as(IN_LISTS_OF_NAMES):
            return self._derive("dropDuplicates", names_of("subset", subset))

    drop_duplicates = dropDuplicates

    def limit(self, num: int) -> DataFrame:
        """Keeps the first rows."""
        return self._derive("limit", num)

    def offset(self, num: int) -> DataFrame:
        """Skips the first rows."""
        return self._derive("offset", num)

    def sort(self, *cols: ColumnsOrPlaces, **kwargs: Any) -> DataFrame:
        """Orders the rows. `ascending` is one flag, or a list with one for each column."""
        return self._sorted("sort", cols, kwargs.get("ascending", True))

    orderBy = sort

    def sortWithinPartitions(self, *cols: ColumnsOrPlaces, **kwargs: Any) -> DataFrame:
        """Like `sort`, but no row leaves its partition."""
        return self._sorted("sortWithinPartitions", cols, kwargs.get("ascending", True))

    def _sorted(self, method: str, cols: Sequence[object], ascending: object) -> DataFrame:
        _check_some(method, cols)
        # A negative number sorts that column downward.
        keys = self._columns_or_places(
            [
                self._column_at(-key).desc() if type(key) is int and key < 0 else key
                for key in spread(cols)
            ]
        )
        check_type("ascending", ascending, bool, int, list)
        if isinstance(ascending, list):
            # PySpark pairs the two lists, and drops what is left of the longer.
            directions = [bool(flag) for flag in ascending[: len(keys)]]
            return self._derive(method, keys[: len(directions)], {"ascending": directions})
        return self._derive(method, keys, {"ascending": bool(ascending)})

    def sample(
        self,
        withReplacement: float | bool | None = None,
        fraction: float | None = None,
        seed: int | None = None,
    ) -> DataFrame:
        """Keeps each row with the probability `fraction`. `withReplacement` may be left out."""
        if isinstance(withReplacement, float):
            seed = seed if fraction is None else int(fraction)
            fraction = withReplacement
            withReplacement = False
        check_type("withReplacement", withReplacement, bool, type(None))
        check_type("fraction", fraction, float)
        seed = seed_or_random(seed)
        options = bridge.given(withReplacement=withReplacement, fraction=fraction, seed=seed)
        return self._derive("sample", options)

    def sampleBy(
        self, col: ColumnOrName, fractions: dict[Any, float], seed: int | None = None
    ) -> DataFrame:
        """Samples each value of a column at its own fraction, which by default is 0."""
        check_type("col", col, Column, str)
        check_type("fractions", fractions, dict)
        return self._derive("sampleBy", col, fractions, seed_or_random(seed))

    def randomSplit(self, weights: Sequence[float], seed: int | None = None) -> list[DataFrame]:
        """Parts with about the given shares of the rows."""
        if any(weight < 0 for weight in weights):
            raise PySparkValueError(
                f"The weights {weights} must not be negative.", "VALUE_NOT_POSITIVE"
            )
        parts = self._remote.call("randomSplit", list(weights), seed_or_random(seed))
        return [self._wrap(part) for part in parts]

    def repartition(self, numPartitions: int | ColumnOrName, *cols: Columns) -> DataFrame:
        """Shuffles the rows: by the hash of the columns, or else evenly."""
        return self._partitioned("repartition", numPartitions, cols)

    def repartitionByRange(self, numPartitions: int | ColumnOrName, *cols: Columns) -> DataFrame:
        """Shuffles so that each partition holds a range of the columns' values."""
        if isinstance(numPartitions, int):
            _check_some("repartitionByRange", cols)
        return self._partitioned("repartitionByRange", numPartitions, cols)

    def _partitioned(self, method: str, first: object, others: Sequence[object]) -> DataFrame:
        if isinstance(first, int):
            return self._derive(method, first, columns_of(others))
        if isinstance(first, (Column, str)):
            return self._derive(method, columns_of([first, *others]))
        raise wrong_type("numPartitions", "int, Column or str", first)

    def coalesce(self, numPartitions: int) -> DataFrame:
        """Merges neighbouring partitions down to so many, without a shuffle."""
        return self._derive("coalesce", numPartitions)

    def hint(self, name: str, *parameters: object) -> DataFrame:
        """Obeys "broadcast", "coalesce", "repartition" and "repartition_by_range"."""
        check_type("name", name, str)
        return self._derive("hint", name, *spread(parameters))
