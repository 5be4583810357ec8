"""What df.plot hands to the page, and what it refuses."""

import math
from datetime import date

from pyspark.errors import PySparkException
from pyspark.sql import SparkSession

from percik.plots.chart import MIME_TYPE
from percik.shell import outputs

spark = SparkSession.builder.getOrCreate()
sales = spark.createDataFrame(
    [("a", 1, 4.0, date(2024, 1, 1)), ("b", 2, None, date(2024, 1, 2)), ("a", 5, 0.0, None)],
    ["shop", "units", "net.price", "day"],
)


def drawn(chart):
    with outputs.collected() as shown:
        chart.show()
    [output] = shown
    return output["data"][MIME_TYPE]


def refusal(draw):
    try:
        draw()
    except PySparkException as error:
        return str(error)
    raise AssertionError("It was drawn.")


def each_column_is_a_series():
    chart = drawn(sales.plot(kind="line", x="day", y=["units", "net.price"], title="Sales"))
    assert (chart["kind"], chart["title"], chart["isDated"]) == ("line", "Sales", True)
    assert chart["rows"] == [["2024-01-01", 1, 4], ["2024-01-02", 2, None], [None, 5, 0]]


def a_colour_splits_the_rows():
    chart = drawn(sales.plot.scatter("units", "units", color="shop", labels={"a": "Shop A"}))
    assert chart["columns"] == ["units", "Shop A", "b"]
    assert chart["rows"] == [[1, 1, None], [2, None, 2], [5, 5, None]]


def lying_bars_take_their_columns_either_way():
    chart = drawn(sales.plot.barh(x="units", y="shop").update_layout(xaxis_title="Sold"))
    assert (chart["columns"], chart["yLabel"]) == (["shop", "units"], "Sold")
    assert drawn(sales.plot.barh(x="shop", y="units"))["rows"] == chart["rows"]


def a_pie_adds_up_its_slices():
    assert drawn(sales.plot.pie("shop", "units"))["rows"] == [["a", 6], ["b", 2]]


def a_long_table_is_sampled_to_its_end():
    chart = drawn(spark.range(10_000).plot.area("id", "id"))
    assert chart["note"] == "A sample of the 10,000 rows."
    assert len(chart["rows"]) < 2000 and chart["rows"][-1][0] > 9900


def a_histogram_counts_every_value():
    assert drawn(sales.plot.hist(bins=2))["rows"] == [[0, 2.5, 2, 1], [2.5, 5, 1, 1]]


def a_box_has_whiskers_and_outliers():
    values = spark.createDataFrame([(n,) for n in (1, 2, 3, 4, 5, 6, 99)], ["n"])
    numbers = {statistic: value for _, statistic, value in drawn(values.plot.box())["rows"]}
    assert list(numbers.values()) == [2, 4, 6, 1, 6, 99], numbers


def a_density_is_a_mean_of_bell_curves():
    [[_, height]] = drawn(sales.plot.kde(2, "net.price", ind=[2]))["rows"]
    assert math.isclose(height, math.exp(-0.5) / (2 * math.sqrt(2 * math.pi)))


def mistakes_are_named():
    assert '"shop" is string' in refusal(lambda: sales.plot.bar("units", "shop"))
    assert "'hexbin'" in refusal(lambda: sales.plot(kind="hexbin"))
    assert "does not have" in refusal(lambda: sales.plot.bar("shop", "units").add_trace)


each_column_is_a_series()
a_colour_splits_the_rows()
lying_bars_take_their_columns_either_way()
a_pie_adds_up_its_slices()
a_long_table_is_sampled_to_its_end()
a_histogram_counts_every_value()
a_box_has_whiskers_and_outliers()
a_density_is_a_mean_of_bell_curves()
mistakes_are_named()
spark.stop()
