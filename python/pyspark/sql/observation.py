"""`Observation`, which names aggregates of the rows that pass a point of a query."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any

from pyspark.errors import PySparkAssertionError

from percik.frames.arguments import check_type

if TYPE_CHECKING:
    from pyspark.sql.dataframe import DataFrame

__all__ = ["Observation"]


class Observation:
    """Give it to `df.observe`, and read `get` after an action."""

    def __init__(self, name: str | None = None) -> None:
        check_type("name", name, str, type(None))
        self._figures: DataFrame | None = None

    def _watch(self, figures: DataFrame) -> None:
        if self._figures is not None:
            raise PySparkAssertionError(
                "This Observation is in use. Make one for each observe().", "REUSE_OBSERVATION"
            )
        self._figures = figures

    @cached_property
    def get(self) -> dict[str, Any]:
        """The aggregates by name. They are computed by a job of their own, when first read."""
        if self._figures is None:
            raise PySparkAssertionError(
                "This Observation has seen no rows. Give it to df.observe() first.",
                "NO_OBSERVE_BEFORE_GET",
            )
        return self._figures.collect()[0].asDict()
