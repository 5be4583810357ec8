"""Python UDFs: their forms, their names, and what becomes of their results."""

import functools
from datetime import date, datetime
from decimal import Decimal

from pyspark.errors import PythonException
from pyspark.ml.linalg import Vectors, VectorUDT
from pyspark.sql import Row, SparkSession
from pyspark.sql import functions as F
from pyspark.sql.types import ArrayType, IntegerType, StringType

spark = SparkSession.builder.getOrCreate()
people = spark.createDataFrame([("Ada", 36), ("Émile", 7), (None, None)], "name string, age int")


@F.udf
def shout(text):
    """In capitals."""
    return text and text.upper()


@F.udf(returnType=IntegerType())
def older(age, by=1):
    return None if age is None else age + by


@F.udf("array<string>")
def letters(text):
    return list(text or "")


class Greeter:
    def __call__(self, name):
        return f"Hello, {name}"


people.select(
    shout("name"),
    older(older("age")),
    older("age", by=F.lit(10)),
    letters(people.name),
    F.udf(Greeter())("name"),
    F.udf(functools.partial(str.format, "{}!"))("age"),
    F.udf(lambda: 7, "long")(),
).show()
print(shout.__name__, shout.__doc__, shout.func("a"), letters.returnType, older.deterministic)
people.where(older("age") > 10).groupBy(shout("name")).count().show()

spark.udf.register("initial", lambda text: text and text[0])
plus_one = spark.udf.register("plusOne", older)
people.createOrReplaceTempView("people")
spark.sql("SELECT initial(name), PLUSONE(age) FROM people WHERE plusOne(age) > 0").show()
print(people.select(plus_one("age"), F.expr("initial('xyz')")).first())

one = spark.range(1)


def giving(value, data_type, **options):
    return F.udf(lambda: value, data_type, **options)()


converted = [
    (True, "string"),
    ([1, "a"], "string"),
    (2.9, "int"),
    ("12", "long"),
    (3, "double"),
    (2, "boolean"),
    (datetime(2024, 2, 29, 12), "date"),
    (datetime(2024, 2, 29, 12), "timestamp"),
    (Decimal("1.25"), "decimal(5,1)"),
    ((1, 2), "array<double>"),
    ({"a": 1}, "map<string,string>"),
    ({"b": date(2024, 1, 1)}, "a int, b date"),
    (Row(x=1, y="z"), "a int, b string"),
]
print(tuple(one.select([giving(*pair) for pair in converted]).first()))
dropped = [(3, "double"), (2.9, "int"), ("12", "long"), ([1e20, {"a": None}], "string")]
dropped += [(2**32 + 5, "int"), ([1, 2.5], "array<double>"), ({"a": 1, "b": 1}, "a int, b float")]
print(tuple(one.select([giving(*pair, useArrow=False) for pair in dropped]).first()))

for failing, words in [(giving("a", "int"), "'a'"), (F.udf(lambda n: 1 / n)("id"), "ZeroDivision")]:
    try:
        one.select(failing).collect()
    except PythonException as error:
        print("failed", words in str(error))

nested = spark.sql("SELECT array(named_struct('k', 1)) a, map('x', 1.5) m, DATE '2024-01-02' d")
print(nested.select(F.udf(lambda *values: repr(values))("a", "m", "d")).first()[0])

vectors = spark.createDataFrame([(Vectors.dense(1, 2),), (Vectors.sparse(2, [1], [5]),)], ["v"])
vectors.select(
    F.udf(lambda v: v[1], "double")("v").alias("second"),
    F.udf(lambda v: Vectors.dense(v[1], v[0]), VectorUDT())("v").alias("swapped"),
).show()

calls = spark.sparkContext.accumulator(0)
names = spark.sparkContext.broadcast(["even", "odd"])


def parity(number):
    calls.add(1)
    return [names.value[number % 2]]


kinds = spark.range(10).select(F.udf(parity, ArrayType(StringType()))("id").alias("kind"))
print(len(kinds.select(F.col("kind")[0], F.size("kind")).collect()), calls.value)

large_table = {number: str(number) for number in range(20_000)}
look_up = F.udf(lambda number: large_table[number]).asNondeterministic()
print(look_up.deterministic, spark.range(100).select(look_up("id")).collect()[-1])

spark.stop()
