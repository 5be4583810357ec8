"""What `df.plot` gives."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Final

from pyspark.errors import PySparkValueError

from percik.lacking import lacking
from percik.plots import distributions, pairs
from percik.plots.chart import Chart
from percik.plots.pairs import Names

if TYPE_CHECKING:
    from pyspark.sql.dataframe import DataFrame

KINDS: Final = ("line", "bar", "barh", "scatter", "area", "pie", "hist", "box", "kde", "density")


class PySparkPlotAccessor:
    """Draws a DataFrame with Percik's charts. Each kind takes `title` and `labels`."""

    def __init__(self, data: "DataFrame") -> None:
        self.data = data

    def __call__(self, kind: str = "line", backend: str | None = None, **kwargs: Any) -> Chart:
        if backend not in (None, "plotly"):
            raise lacking(f"the plotting backend {backend}", "Use df.toPandas().plot(…).")
        if kind not in KINDS:
            raise PySparkValueError(
                f"There is no plot of the kind {kind!r}. Use one of {', '.join(KINDS)}.",
                "UNSUPPORTED_PLOT_KIND",
            )
        chart: Chart = getattr(self, "kde" if kind == "density" else kind)(**kwargs)
        return chart

    def line(self, x: str, y: Names, **kwargs: Any) -> Chart:
        """A line for each column in `y`, or for each value of the column `color`."""
        return self._pairs("line", x, y, **kwargs)

    def bar(self, x: str, y: Names, **kwargs: Any) -> Chart:
        """Standing bars: a group for each row, with a bar for each column in `y`."""
        return self._pairs("columns", x, y, **kwargs)

    def barh(self, x: Names, y: Names, **kwargs: Any) -> Chart:
        """Lying bars, with the names in `y` and the lengths in `x`, or the other way round."""
        if isinstance(y, str) and pairs.are_numeric(self.data, x):
            return self._pairs("bars", y, x, **kwargs)
        return self._pairs("bars", x, y, **kwargs)

    def scatter(self, x: str, y: str, **kwargs: Any) -> Chart:
        """A dot for each row. The column `color` sorts them into series."""
        return self._pairs("dots", x, y, **kwargs)

    def area(self, x: str, y: Names, **kwargs: Any) -> Chart:
        """An area for each column in `y`, each on top of the one before."""
        return self._pairs("area", x, y, **kwargs)

    def pie(self, x: str, y: str | None, **kwargs: Any) -> Chart:
        """A slice for each value of `x`, as large as the sum of its `y`."""
        if kwargs.pop("subplots", False) or y is None:
            raise lacking("several pies in one chart", "Draw each with y='column'.")
        return pairs.pie(self.data, x, y).with_options(**kwargs)

    def box(self, column: Names | None = None, **kwargs: Any) -> Chart:
        """The quartiles and outliers of each column. By default, of all that hold numbers."""
        precision = kwargs.pop("precision", 0.01)
        return distributions.boxes(self.data, column, precision).with_options(**kwargs)

    def kde(
        self,
        bw_method: float,
        column: Names | None = None,
        ind: Sequence[float] | int | None = None,
        **kwargs: Any,
    ) -> Chart:
        """A smooth density of each column. `ind` gives the points to compute, or their number."""
        return distributions.densities(self.data, column, bw_method, ind).with_options(**kwargs)

    def hist(self, column: Names | None = None, bins: int = 10, **kwargs: Any) -> Chart:
        """How many values of each column fall in each of some equal bins."""
        return distributions.histogram(self.data, column, bins).with_options(**kwargs)

    def _pairs(
        self, kind: str, x: Names, y: Names, color: str | None = None, **options: Any
    ) -> Chart:
        return pairs.series(self.data, kind, x, y, color).with_options(**options)
