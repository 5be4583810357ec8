"""Where an executor enters Python for a UDF. `src/engine/functions/python-udf.ts` calls it."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, NamedTuple

from pyspark.sql.types import DataType

from percik import shipping
from percik.columns import Batch, ColumnData
from percik.schemas import parse_type
from percik.tasks.failures import user_code


class Argument(NamedTuple):
    column: ColumnData
    data_type: DataType


class Runner:
    """A user's function, with the way to call it on whole columns. This is what is shipped."""

    def __init__(self, func: Callable[..., Any], return_type: DataType) -> None:
        self.func = func
        self.return_type = return_type

    def run(self, arguments: list[Argument], length: int, keywords: list[str]) -> ColumnData:
        raise NotImplementedError

    def caller(self, keywords: Sequence[str]) -> Callable[..., Any]:
        """Takes every argument by position, and passes the last ones on by name."""
        if not keywords:
            return self.func
        first_named = -len(keywords)

        def call(*values: object) -> object:
            named = dict(zip(keywords, values[first_named:], strict=True))
            return self.func(*values[:first_named], **named)

        return call


_type_named = cache(parse_type)


def evaluate(shipped: shipping.Shipped, batch: Batch, keywords: list[str]) -> ColumnData:
    arguments = [Argument(column, _type_named(column["type"])) for column in batch["columns"]]
    with user_code():
        runner: Runner = shipping.receive(shipped)
        return runner.run(arguments, batch["length"], keywords)
