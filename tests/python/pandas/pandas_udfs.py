"""Functions of pandas objects: of batches, groups, windows and partitions."""

import warnings
from collections.abc import Iterator

import pandas as pd
from pyspark.errors import PythonException
from pyspark.sql import SparkSession, Window
from pyspark.sql import functions as F
from pyspark.sql.functions import PandasUDFType, pandas_udf

warnings.simplefilter("ignore")
spark = SparkSession.builder.getOrCreate()
rows = [(2, 3.0, "c"), (1, 1.0, "a"), (1, 2.0, None), (2, None, "d"), (None, 10.0, "e")]
table = spark.createDataFrame(rows, "id long, v double, tag string")


@pandas_udf("double")
def times(a: pd.Series, b: pd.Series) -> pd.Series:
    return a * b


@pandas_udf("long")
def plus_one(batches: Iterator[pd.Series]) -> Iterator[pd.Series]:
    for batch in batches:
        yield batch + 1


@pandas_udf("string")
def labels(batches: Iterator[tuple[pd.Series, pd.Series]]) -> Iterator[pd.Series]:
    for tags, values in batches:
        yield tags.str.upper() + values.map("{:.0f}".format)


@pandas_udf("tag string, twice double")
def reshaped(pair: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame({"twice": pair.v * 2, "tag": pair.tag})


@F.udf("array<string>")
def parts(tags: pd.Series) -> pd.Series:
    return (tags.fillna("") + " x").str.split()


table.select(
    times("id", b="v"),
    plus_one("id"),
    labels("tag", "v"),
    reshaped(F.struct("v", "tag")).alias("pair"),
    parts("tag"),
).show()
print(spark.range(25_000).agg(F.sum(plus_one("id"))).first()[0])


@pandas_udf("double")
def mean(values: pd.Series) -> float:
    return values.mean()


size = pandas_udf(lambda values: len(values), "int", PandasUDFType.GROUPED_AGG)
table.groupBy("id").agg(mean("v"), size("tag")).orderBy("id").show()
table.agg(mean("v")).show()
whole = Window.partitionBy("id")
moving = whole.orderBy("v").rowsBetween(-1, 0)
table.select(
    "id", "v", mean("v").over(whole).alias("all"), size("v").over(moving).alias("two")
).orderBy("id", "v").show()
spark.udf.register("pandas_mean", mean)
table.createOrReplaceTempView("measures")
spark.sql("SELECT id, pandas_mean(v) FROM measures GROUP BY id ORDER BY id").show()


def centred(group):
    return group.assign(v=group.v - group.v.mean())


def summary(key, group):
    return pd.DataFrame([(repr(key), len(group))])


def first_rows(batches: Iterator[pd.DataFrame]) -> Iterator[pd.DataFrame]:
    yield next(batches).head(1)


table.groupBy("id").applyInPandas(centred, table.schema).show()
table.groupBy(table.v > 2).applyInPandas(summary, "key string, rows int").show()
table.groupBy("id").applyInPandas(first_rows, table.schema).show()
table.groupBy().applyInPandas(centred, table.schema).show()
table.groupBy("id").applyInPandas(lambda group: pd.DataFrame(), "id long").show()
table.groupby("id").apply(pandas_udf(centred, table.schema, PandasUDFType.GROUPED_MAP)).show()

other = spark.createDataFrame([(1, "x"), (3, "y"), (None, "z")], "id long, note string")


def sizes(key, left, right):
    return pd.DataFrame({"id": [key[0]], "left": len(left), "right": len(right)})


pairs = table.groupBy("id").cogroup(other.groupBy("id"))
pairs.applyInPandas(sizes, "id long, left int, right int").show()


def large(batches):
    for batch in batches:
        yield batch[batch.v > 1]


table.mapInPandas(large, "v double, id long").show()

for wrong in [
    table.select(pandas_udf(lambda values: values.head(0), "double")("v")),
    table.select(pandas_udf(lambda values: values / 4, "long")("id")),
    table.groupBy("id").applyInPandas(centred, "id long, other double, tag string"),
    table.groupBy("id").applyInPandas(lambda group: group.v, "v double"),
]:
    try:
        wrong.collect()
    except PythonException:
        print("refused")

spark.stop()
