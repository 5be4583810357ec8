"""Charts with a mark for each row."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Final

import pyspark.sql.functions as F
from pyspark.errors import PySparkTypeError, PySparkValueError
from pyspark.sql.types import DateType, NumericType, TimestampNTZType, TimestampType

from percik import bridge
from percik.plots.chart import Chart

if TYPE_CHECKING:
    from pyspark.sql.dataframe import DataFrame

Names = str | Sequence[str]

MOST_ROWS: Final = 2000
MOST_COLOURS: Final = 24
#: These would mislead if they showed only the start of a long table.
SAMPLED_KINDS: Final = ("line", "area", "dots")


def listed(names: Names) -> list[str]:
    return [names] if isinstance(names, str) else list(names)


def chosen(frame: "DataFrame", names: Names) -> "DataFrame":
    """A name with a dot in it is that of a whole column, if there is one."""
    present = frame.columns
    return frame.select(
        *(frame[present.index(name)] if name in present else name for name in listed(names))
    )


def are_numeric(frame: "DataFrame", names: Names) -> bool:
    return all(isinstance(field.dataType, NumericType) for field in chosen(frame, names).schema)


def check_numeric(frame: "DataFrame", names: Names) -> None:
    for field in chosen(frame, names).schema:
        if not isinstance(field.dataType, NumericType):
            raise PySparkTypeError(
                f'This chart needs numbers, but "{field.name}" is {field.dataType.simpleString()}. '
                "Cast it, or choose another column.",
                "PLOT_INVALID_TYPE_COLUMN",
            )


def _table_of(frame: "DataFrame", is_sampled: bool) -> dict[str, Any]:
    note = None
    total = frame.count()
    if total > MOST_ROWS and is_sampled:
        # A little under the limit, so that chance does not cut off the end.
        frame = frame.sample(fraction=0.9 * MOST_ROWS / total, seed=0)
        note = f"A sample of the {total:,} rows."
    elif total > MOST_ROWS:
        note = f"The first {MOST_ROWS:,} of {total:,} rows."
    x_type = frame.schema[0].dataType
    return {
        "columns": frame.columns,
        "rows": bridge.call("charts.rowsOf", frame, MOST_ROWS),
        "note": note,
        "isDated": isinstance(x_type, (DateType, TimestampType, TimestampNTZType)),
    }


def _split_by_colour(table: dict[str, Any]) -> dict[str, Any]:
    """Turns rows of x, y and a group into a series for each group."""
    x_name, y_name, colour_name = table["columns"]
    groups = list(dict.fromkeys(group for _, _, group in table["rows"]))
    if len(groups) > MOST_COLOURS:
        raise PySparkValueError(
            f'A chart takes at most {MOST_COLOURS} colours, but "{colour_name}" has {len(groups)} '
            "values. Group them, or leave color out."
        )
    rows: list[list[Any]] = []
    latest_at: dict[object, list[Any]] = {}
    for x, y, group in table["rows"]:
        place = 1 + groups.index(group)
        if x not in latest_at or latest_at[x][place] is not None:
            latest_at[x] = [x, *(None for _ in groups)]
            rows.append(latest_at[x])
        latest_at[x][place] = y
    return {**table, "columns": [x_name, *map(str, groups)], "rows": rows, "yLabel": y_name}


def series(frame: "DataFrame", kind: str, x: Names, y: Names, colour: str | None) -> Chart:
    values = listed(y)
    if not isinstance(x, str) or not values:
        raise PySparkValueError("A chart needs one column for x, and one or more for y.")
    if colour is not None and len(values) > 1:
        raise PySparkValueError("The colours can tell either the columns of y or those of color.")
    check_numeric(frame, values)
    names = [x, *values] if colour is None else [x, *values, colour]
    table = _table_of(chosen(frame, names), kind in SAMPLED_KINDS)
    title = f"{', '.join(values)} by {x}"
    return Chart(kind, title, table if colour is None else _split_by_colour(table))


def pie(frame: "DataFrame", x: str, y: str) -> Chart:
    check_numeric(frame, y)
    sums = (
        chosen(frame, [x, y]).toDF("name", "size").groupBy("name").agg(F.sum("size").alias("size"))
    )
    largest_first = sums.orderBy(F.desc("size"), "name").toDF(x, y)
    return Chart("pie", f"{y} by {x}", _table_of(largest_first, is_sampled=False))
