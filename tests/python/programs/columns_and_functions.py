"""Operators, constants, functions, lambdas and windows, with the names that their columns get."""

import builtins
import inspect
import pickle
import sys
from datetime import date, datetime, timedelta
from decimal import Decimal

from pyspark.errors import PySparkException
from pyspark.sql import SparkSession, Window
from pyspark.sql.functions import *

spark = SparkSession.builder.getOrCreate()
df = spark.createDataFrame(
    [(1, " ab ", [3, 1], (1, 2)), (2, None, [2], (3, 4)), (4, "c", [], None)],
    "n int, s string, l array<int>, t struct<x:int,y:int>",
).coalesce(1)


def report(*columns):
    table = df.select(*columns)
    rows = table.collect()
    for position, (name, kind) in enumerate(table.dtypes):
        print(name, kind, [row[position] for row in rows], sep=" | ")


n = col("n")
print(n + 1, 1 - n, (n > 1) & ~n.isNull(), n.cast("int").alias("m"), df.t.x, n.desc(), n.isin("a"))
report(1 + n, 7 % n, 2**n, -n / 2, n * 1.0, n != 2, n.between(2, 3), n.isin({1}), df.s[2:1])
report(n.try_cast("long"), col("t.x").cast("long"), df.t.withField("z", lit(0)).alias("wider"))
report(*map(lit, [1, 2**31, 1.0, Decimal("0.050"), "a", b"a", None, True, [1, 2]]))
report(*map(lit, [date(2020, 1, 2), datetime(2020, 1, 2, 3), timedelta(hours=1)]))

report(when(n > 1, None).otherwise(2.0), round(n / 3, scale=1), ceiling(n), trim("s"), hash("*"))
report(array(["n", "n"]), struct("n", "s"), sort_array("l", asc=False), split("s", "b")[0])
report(mask("s", lowerChar=lit("_")), make_dt_interval(hours=n), concat_ws("-", "s", "n"))
report(from_json(lit('{"d": "2/2020"}'), "d date", {"dateFormat": "M/yyyy"}).alias("read"))
report(count("*"), count_distinct("n", "s"), first_value("s"), percentile_approx("n", [0.5]))
report(
    transform("l", lambda item, position: item * position).alias("weighted"),
    transform("l", lambda x: size(filter("l", lambda y: y < x))).alias("smaller"),
    aggregate("l", lit(0), lambda total, item: total + item, lambda total: -total).alias("sum"),
)

ordered = Window.orderBy(desc("n"))
report(
    rank().over(ordered),
    lag("n").over(ordered),
    sum("n").over(ordered),
    sum("n").over(ordered.rowsBetween(-1, 0)),
    sum("n").over(ordered.rangeBetween(-sys.maxsize, Window.unboundedFollowing)),
)

print(list(inspect.signature(lag).parameters), pickle.loads(pickle.dumps(upper)) is upper)
print(chr is builtins.chr, "time" in globals())
for mistake in [
    lambda: n > 1 and n < 3,
    lambda: 1 in n,
    lambda: builtins.max(n),
    lambda: max([1, 2]),
    lambda: when("n > 1", 1),
    lambda: n[1:2:3],
    lambda: n.cast(int),
    lambda: n.over(Window),
    lambda: lit([n]),
    lambda: transform("l", lambda item: 1),
    lambda: transform("l", lambda: n),
]:
    try:
        mistake()
    except PySparkException as error:
        print(type(error).__name__, error.getCondition())

spark.stop()
