"""Types, Rows, inferred and declared schemas, and values on their way there and back."""

import json
import pickle
from collections import namedtuple
from datetime import date, datetime, timedelta, timezone
from decimal import Decimal

from pyspark.errors import PySparkException
from pyspark.sql import SparkSession
from pyspark.sql.types import *

spark = SparkSession.builder.getOrCreate()


def attempt(action):
    try:
        print(action())
    except PySparkException as error:
        print(type(error).__name__, error.getCondition())


prices = ArrayType(MapType(StringType(), DecimalType(5, 2)), False)
schema = StructType([StructField("prices", prices, False, {"comment": "in euros"})])
schema.add("the place", StructType().add("city", "string").add("zip", IntegerType()))
print(schema, schema.simpleString(), schema.json(), schema.toDDL(), sep="\n")
print(schema.treeString(), schema.treeString(1), sep="")
print(StructType.fromJson(json.loads(schema.json())) == schema, schema[:1].names, len(schema))
print(DataType.fromDDL("a int not null, b array<date>"), DayTimeIntervalType(1).simpleString())
print(spark.createDataFrame([], schema).schema == schema, LongType() is LongType())
attempt(lambda: schema["nope"])

Person = Row("name", "age")
ada = Person("Ada", 36)
team = Row(lead=ada, members=[Row(name="Bo")])
print(Person, ada, ada.age, ada["name"], ada[-1], ada[:1], "age" in ada, ada == ("Ada", 36))
print(team.asDict(), team.asDict(True), pickle.loads(pickle.dumps(team)), type(team))
for mistake in [lambda: ada.nope, lambda: ada["nope"], lambda: Person(1, 2, 3), Row(1).asDict]:
    attempt(mistake)
attempt(lambda: setattr(ada, "age", 37))


class Reading:
    def __init__(self):
        self.value = 1.5
        self.at = date(2020, 1, 1)


Point = namedtuple("Point", "y x")
for rows, declared in [
    ([{"b": 1, "a": None}, {"a": "x", "c": [None, 1.5]}], None),
    ([(Point(1, 2), Reading(), {"k": 1, "l": "x"})], ["point"]),
    ([(1,), ("a",), (True,)], None),
    ([(1,), (1.5,)], None),
    ([(None,)], None),
    ([([1, 1.5],)], None),
    ([1], None),
    ([], None),
    ([(1, True, [1, "a"])], "a string, b string, c string"),
    ([{"a": 1, "z": 2}], "a int, b int"),
    ([(1,)], "a double"),
    ([(2**31,)], "a int"),
    ([([None],)], StructType().add("a", ArrayType(IntegerType(), False))),
    ([(1, 2)], "a int"),
]:
    attempt(lambda rows=rows, declared=declared: spark.createDataFrame(rows, declared).collect())

VALUES = {
    "boolean": [True, False],
    "tinyint": [-128, 127],
    "long": [-(2**63), 2**63 - 1, 2**53 + 1],
    "float": [0.1, float("inf")],
    "double": [-0.0, float("nan"), 3.0],
    "decimal(30,2)": [Decimal("-1234567890123456789012.125"), Decimal(1)],
    "string": ["", "žluť 🙂", "plain", "plain"],
    "binary": [b"\x00\xff", bytearray(b"a")],
    "date": [date(1600, 2, 29), date.max],
    "timestamp": [
        datetime(1969, 12, 31, 23, 59, 59, 1),
        datetime(2020, 1, 1, tzinfo=timezone(timedelta(hours=2))),
        datetime(9999, 12, 31, 23, 59, 59, 999000),
    ],
    "interval day to second": [timedelta(days=-1, microseconds=1)],
    "array<array<int>>": [[[1], [], None], []],
    "map<string,array<date>>": [{"a": [date(2020, 1, 1)]}, {}],
    "struct<a:int,`b c`:struct<d:date>>": [(1, None), (None, (date(2020, 1, 1),))],
}
for name, values in VALUES.items():
    rows = spark.createDataFrame([(value,) for value in [None, *values]], f"v {name}").collect()
    print(name, [row.v for row in rows])

looks = [{"hair": "black", "eye": "brown"}, {"a": "", "q": "", "hair": "", "é": "", "age": ""}]
numbered = {-1: 0, 17: 0, 1: 0, 2**40: 0}
maps = spark.createDataFrame([(each, numbered) for each in looks])
maps.show(truncate=False)
print(maps.collect())

spark.stop()
