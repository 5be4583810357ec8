"""Tables to and from pandas: dtypes, nulls and inferred schemas."""

from datetime import date
from decimal import Decimal

import numpy as np
import pandas as pd
from pyspark.ml.linalg import Vectors
from pyspark.sql import SparkSession

spark = SparkSession.builder.getOrCreate()

full = spark.sql(
    """SELECT 1Y y, 1S s, 1 i, 9007199254740993 l, 1.5F f, 1.5D d, true b, 'é' t, X'61' bytes,
    DATE '2020-01-02' day, TIMESTAMP '2020-01-02 03:04:05.678901' time, 1.50 exact,
    INTERVAL 1 DAY span, NULL nothing, array(1, 2) a, array(1, NULL) gaps, array('x') texts,
    map('a', 1) m, named_struct('p', 1, 'q', array(1)) struct, array(array(1)) deep"""
)
with_nulls = full.union(spark.sql("SELECT " + ", ".join(["NULL"] * len(full.columns))))
for table in (full, with_nulls, full.limit(0)):
    for name, series in table.toPandas().items():
        print(name, series.dtype, series.tolist())

print(spark.range(3).selectExpr("id", "id * 2 AS id").toPandas())
print(spark.createDataFrame([(Vectors.dense(1, 2),)], ["v"]).toPandas().v.tolist())
changed = spark.range(2).toPandas()
changed.loc[0, "id"] = 5
print(changed.id.tolist())


def describe(data, schema=None):
    table = spark.createDataFrame(data, schema)
    print(table.schema.simpleString(), [tuple(row) for row in table.collect()])


columns = {
    "long": [1, 2**40],
    "byte": np.array([1, 2], "int8"),
    "double": [1.5, np.nan],
    "float": np.array([1, 2], "float32"),
    "text": ["a", None],
    "objects": pd.Series(["a", np.nan], dtype=object),
    "flag": [True, False],
    "maybe": [True, None],
    "time": pd.to_datetime(["2020-01-02", None]),
    "zoned": pd.to_datetime(["2020-01-02", None]).tz_localize("Asia/Tokyo"),
    "day": [date(2020, 1, 2), None],
    "exact": [Decimal("1.50"), Decimal("100.1")],
    "category": pd.Categorical(["x", "y"]),
    "nullable": pd.array([1, None], "Int64"),
    "lists": [[1, 2.5], None],
    "arrays": [np.array([1.0, 2.0]), np.array([1.0])],
    "dicts": [{"a": 1}, {"b": "x"}],
    "span": pd.to_timedelta([1, None], unit="D"),
    "nothing": [None, None],
}
describe(pd.DataFrame(columns))

# A column of no one type has the whole table read as rows, where NaN is not null.
describe(pd.DataFrame({"mixed": [1, "a"], "gap": np.nan}))
unnamed = pd.DataFrame([[1, 2.0, "3"], [2, np.nan, "4"]], index=[7, 7])
describe(unnamed)
describe(unnamed, ["a", "b"])
describe(unnamed, "a double, b int, c int")
describe(unnamed, "a string, b string, c string")
describe(pd.DataFrame(), "a int")
describe(np.array([1, 2]))
describe(np.array([[1, 2]], "int32"), ["a", "b"])

for data, schema in [(pd.DataFrame({"a": [1.5]}), "a int"), (unnamed.iloc[:0], None)]:
    try:
        spark.createDataFrame(data, schema)
    except (TypeError, ValueError) as error:
        print(type(error).__name__)

spark.conf.set("spark.sql.execution.arrow.pyspark.enabled", False)
without_arrow = spark.createDataFrame(pd.DataFrame({"f": [1.5, None], "d": [{"k": 1}, {"k": 2}]}))
print(without_arrow.dtypes, without_arrow.collect())
spark.stop()
