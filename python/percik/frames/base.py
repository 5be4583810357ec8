"""What every part of a DataFrame stands on."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from types import FunctionType
from typing import TYPE_CHECKING, cast

from pyspark.errors import PySparkIndexError
from pyspark.sql.column import Column
from pyspark.sql.types import StructType

from percik.bridge import Remote
from percik.frames.arguments import ColumnOrName, columns_of, spread
from percik.schemas import schema_of

if TYPE_CHECKING:
    from pyspark.sql.dataframe import DataFrame
    from pyspark.sql.session import SparkSession


class Frame:
    def __init_subclass__(cls) -> None:
        # Python prints these names, as when a method is given a wrong argument or is not called.
        for member in vars(cls).values():
            if isinstance(member, FunctionType):
                member.__qualname__ = f"DataFrame.{member.__name__}"

    def __init__(self, remote: Remote, session: SparkSession) -> None:
        self._remote = remote
        self._session = session

    @property
    def sparkSession(self) -> SparkSession:
        """The session that made this DataFrame."""
        return self._session

    @cached_property
    def schema(self) -> StructType:
        """The columns' names and types, and whether each may be null."""
        return schema_of(self._remote)

    @property
    def columns(self) -> list[str]:
        """The columns' names, in order."""
        return list(self._remote.get("columns"))

    @property
    def dtypes(self) -> list[tuple[str, str]]:
        """Each column's name, and its type as SQL spells it."""
        return [(field.name, field.dataType.simpleString()) for field in self.schema.fields]

    @property
    def _whole(self) -> DataFrame:
        """This object, as the one class that all the parts make up."""
        return cast("DataFrame", self)

    def _wrap(self, remote: Remote) -> DataFrame:
        return self._session._frame(remote)

    def _derive(self, method: str, *args: object) -> DataFrame:
        return self._wrap(self._remote.call(method, *args))

    def _column_at(self, place: int) -> Column:
        """Counts from 1."""
        count = len(self.columns)
        if not 1 <= place <= count:
            raise PySparkIndexError(
                f"There is no column number {place}. Give a number from 1 to {count}.",
                "INDEX_NOT_POSITIVE" if place < 1 else "INDEX_OUT_OF_RANGE",
            )
        return self._whole[place - 1]

    def _columns_or_places(self, arguments: Sequence[object]) -> list[ColumnOrName]:
        items = spread(arguments)
        return columns_of([self._column_at(item) if type(item) is int else item for item in items])
