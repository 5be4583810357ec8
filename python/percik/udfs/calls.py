"""Turns a Python function into calls that the engine can plan."""

from collections.abc import Mapping, Sequence
from typing import Final

from pyspark.errors import PySparkRuntimeError
from pyspark.sql.column import Column

from percik import bridge, shipping
from percik.arguments import wrong_type
from percik.bridge import Remote
from percik.schemas import engine_type
from percik.tasks import side_effects
from percik.udfs import kinds
from percik.udfs.rows import PickledRowRunner, RowRunner
from percik.udfs.task import Runner

# The definitions in `src/engine/functions/python-udf.ts`.
OF_ROWS: Final = "python udf"
OF_PARTITIONS: Final = "python partition udf"
OF_GROUPS: Final = "python aggregate"


def runner_class(kind: int) -> type[Runner]:
    if kind in (kinds.ARROW, kinds.PICKLED):
        return RowRunner if kind == kinds.ARROW else PickledRowRunner
    from percik.udfs.vectorized import RUNNERS

    return RUNNERS[kind]


def _as_column(value: object) -> object:
    if isinstance(value, str):
        return bridge.call("functions.col", value)
    if isinstance(value, Column):
        return value
    raise wrong_type("col", "a Column, such as lit(1), or the name of one", value)


class EngineFunction:
    """Making one ships the function, with the values that its variables have at that time."""

    def __init__(self, definition: str, name: str, runner: Runner) -> None:
        if side_effects.is_on_executor():
            raise PySparkRuntimeError(
                f"The UDF {name} makes a column, so it cannot run inside another function on the "
                "executors. Call its plain function, which is its `func`.",
                "SESSION_OR_CONTEXT_NOT_EXISTS",
            )
        udf = {
            "name": name,
            "type": engine_type(runner.return_type),
            "shipped": shipping.ship(runner),
        }
        self._remote: Remote = bridge.call("udfs.define", definition, udf)

    def call(self, args: Sequence[object], kwargs: Mapping[str, object] | None = None) -> Column:
        named = kwargs or {}
        columns = [_as_column(value) for value in (*args, *named.values())]
        return Column(self._remote.call("call", columns, list(named)))

    def register(self) -> None:
        self._remote.call("register")
