"""The methods that run a DataFrame, or print something about it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, Any, overload

from pyspark.errors import IllegalArgumentException, PySparkValueError
from pyspark.sql.types import Row

from percik import bridge
from percik.arguments import wrong_type
from percik.columns.reading import read_rows
from percik.frames.arguments import check_type
from percik.frames.base import Frame

if TYPE_CHECKING:
    from pyspark import RDD


class Actions(Frame):
    def _rows(self, batches: list[Any]) -> Iterator[Row]:
        for batch in batches:
            yield from read_rows(batch, self.schema)

    def collect(self) -> list[Row]:
        """Every row, brought to the driver."""
        return list(self._rows(bridge.call("frames.collect", self)))

    def toLocalIterator(self, prefetchPartitions: bool = False) -> Iterator[Row]:
        """The rows for a loop. They become Python objects a partition at a time."""
        return self._rows(bridge.call("frames.batches", self))

    def take(self, num: int) -> list[Row]:
        """The first rows."""
        return self._whole.limit(num).collect()

    def tail(self, num: int) -> list[Row]:
        """The last rows."""
        check_type("num", num, int)
        return self._whole.offset(max(0, self.count() - num)).take(num)

    def first(self) -> Row | None:
        """The first row, or None if there is none."""
        rows = self.take(1)
        return rows[0] if rows else None

    @overload
    def head(self) -> Row | None: ...

    @overload
    def head(self, n: int) -> list[Row]: ...

    def head(self, n: int | None = None) -> Row | list[Row] | None:
        """The first row; or with `n`, a list of the first rows."""
        return self.first() if n is None else self.take(n)

    def count(self) -> int:
        """The number of rows."""
        return int(self._remote.call("count"))

    def isEmpty(self) -> bool:
        return bool(self._remote.call("isEmpty"))

    def show(self, n: int = 20, truncate: bool | int = True, vertical: bool = False) -> None:
        """Prints the first rows. Cells are cut to `truncate` characters, where True means 20."""
        print(self._show_string(n, truncate, vertical))

    def _show_string(self, n: int = 20, truncate: bool | int = True, vertical: bool = False) -> str:
        if type(n) is not int:
            raise wrong_type("n", "int", n)
        check_type("vertical", vertical, bool)
        try:
            width = 20 if truncate is True else int(truncate)
        except ValueError:
            raise wrong_type("truncate", "bool or int", truncate) from None
        options = {"n": max(n, 0), "truncate": width, "vertical": vertical}
        return str(bridge.call("frames.tableText", self, options))

    def printSchema(self, level: int | None = None) -> None:
        """Prints the columns as a tree, down to `level` if that is given."""
        print(bridge.call("frames.schemaText", self, max(level or 0, 0)), end="\n\n")

    def explain(self, extended: bool | str | None = None, mode: str | None = None) -> None:
        """Prints Percik's physical plan, and with `extended` the logical plans before it."""
        if extended is not None and mode is not None:
            raise PySparkValueError(
                "explain takes either `extended` or `mode`. Leave one out.", "CANNOT_SET_TOGETHER"
            )
        how = mode if extended is None else extended
        check_type("extended", how, bool, str, type(None))
        if isinstance(how, str):
            if how.strip().lower() == "codegen":
                # Percik generates no code.
                print("Found 0 WholeStageCodegen subtrees.\n")
                return
            how = _shows_logical_plans(how)
        print(bridge.call("frames.planText", self, bool(how)), end="\n\n" if how else "\n\n\n")

    def inputFiles(self) -> list[str]:
        """The paths of the files that the DataFrame is made from."""
        return list(self._remote.call("inputFiles"))

    @property
    def rdd(self) -> RDD[Row]:
        """The rows as an RDD."""
        from percik.rdd_frames import rdd_of

        if "_rdd" not in vars(self):
            self._rdd = rdd_of(self._whole)
        return self._rdd

    def foreach(self, f: Callable[[Row], None]) -> None:
        """Calls a function with each row, on the executors."""
        self.rdd.foreach(f)

    def foreachPartition(self, f: Callable[[Iterable[Row]], None]) -> None:
        """Calls a function with the rows of each partition, on the executors."""
        self.rdd.foreachPartition(f)

    def toJSON(self, use_unicode: bool = True) -> RDD[Any]:
        """Each row as the text of a JSON object, without its nulls."""
        texts = self._whole.selectExpr("to_json(struct(*))").rdd
        return texts.map(_only_text if use_unicode else _only_text_as_bytes)

    def toPandas(self) -> Any:
        """Every row, as a pandas DataFrame on the driver."""
        from pyspark.sql.pandas.conversion import to_pandas

        return to_pandas(self._whole)


def _shows_logical_plans(mode: str) -> bool:
    name = mode.strip().lower()
    if name in ("simple", "formatted", "extended", "cost"):
        return name in ("extended", "cost")
    raise IllegalArgumentException(f'explain has no mode "{mode}". Give "simple" or "extended".')


def _only_text(row: Row) -> str:
    return str(row[0])


def _only_text_as_bytes(row: Row) -> bytes:
    return _only_text(row).encode()
