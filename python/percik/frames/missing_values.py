"""The methods that drop, fill and replace values."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from pyspark._globals import _NoValue
from pyspark.errors import PySparkTypeError, PySparkValueError

from percik import bridge
from percik.frames.arguments import check_type, names_of
from percik.frames.base import Frame

if TYPE_CHECKING:
    from pyspark.sql.dataframe import DataFrame

Subset = str | Sequence[str] | None
Filler = bool | int | float | str


def _subset_option(subset: Subset) -> dict[str, object]:
    return {} if subset is None else {"subset": names_of("subset", subset)}


def _replacements(to_replace: Any, value: Any) -> dict[object, object]:
    check_type("to_replace", to_replace, bool, int, float, str, list, tuple, dict)
    if isinstance(to_replace, dict):
        if value is not _NoValue and value is not None:
            warnings.warn("replace got a dict, so it does not use `value`.", stacklevel=3)
        return to_replace
    if value is _NoValue:
        raise PySparkTypeError(
            "replace needs a `value`, unless `to_replace` is a dict.", "ARGUMENT_REQUIRED"
        )
    old = to_replace if isinstance(to_replace, (list, tuple)) else [to_replace]
    new = value if isinstance(value, (list, tuple)) else [value] * len(old)
    if len(old) != len(new):
        raise PySparkValueError(
            f"replace got {len(new)} new values for {len(old)} old ones. "
            "Give one for each, or one for all.",
            "LENGTH_SHOULD_BE_THE_SAME",
        )
    return dict(zip(old, new, strict=True))


class MissingValues(Frame):
    def dropna(
        self, how: str = "any", thresh: int | None = None, subset: Subset = None
    ) -> DataFrame:
        """Drops rows with any, or only, nulls and NaNs; or with fewer than `thresh` values."""
        if how not in ("any", "all", None):
            raise PySparkValueError(
                f'`how` must be "any" or "all", not {how!r}.', "VALUE_NOT_ALLOWED"
            )
        options = bridge.given(how=how, thresh=thresh)
        return self._derive("dropna", options | _subset_option(subset))

    def fillna(self, value: Filler | dict[str, Filler], subset: Subset = None) -> DataFrame:
        """Replaces nulls and NaNs: by one value in the columns of its kind, or by a dict."""
        check_type("value", value, bool, int, float, str, dict)
        return self._derive("fillna", value, _subset_option(subset))

    def replace(self, to_replace: Any, value: Any = _NoValue, subset: Subset = None) -> DataFrame:
        """Replaces one value, a list of values or a dict's keys, in the columns of their kind."""
        replacements = _replacements(to_replace, value)
        old = list(replacements)
        new = list(replacements.values())
        return self._derive("replace", old, new, _subset_option(subset))


class DataFrameNaFunctions:
    """`df.na`: another way to `dropna`, `fillna` and `replace`."""

    __module__ = "pyspark.sql.dataframe"

    def __init__(self, df: DataFrame) -> None:
        self.df = df

    def drop(self, how: str = "any", thresh: int | None = None, subset: Subset = None) -> DataFrame:
        return self.df.dropna(how, thresh, subset)

    def fill(self, value: Filler | dict[str, Filler], subset: Subset = None) -> DataFrame:
        return self.df.fillna(value, subset)

    def replace(self, to_replace: Any, value: Any = _NoValue, subset: Subset = None) -> DataFrame:
        return self.df.replace(to_replace, value, subset)
