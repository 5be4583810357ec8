"""Where a Python function cannot go, and how the error says so."""

from pyspark.errors import PySparkException
from pyspark.sql import SparkSession
from pyspark.sql import functions as F

spark = SparkSession.builder.getOrCreate()
twice = spark.udf.register("twice", lambda number: 2 * number, "long")
numbers = spark.range(2)


def refusal(action):
    try:
        action()
    except PySparkException as error:
        return str(error)
    raise AssertionError("It was not refused.")


def a_udf_inside_a_udf_is_pointed_to_its_function():
    assert "`func`" in refusal(numbers.select(F.udf(lambda n: twice(n))("id")).collect)
    assert numbers.select(F.udf(lambda n: twice.func(n))("id")).collect()[1][0] == "2"


def a_constant_is_never_computed_by_python():
    assert "Call it in a SELECT" in refusal(lambda: spark.sql("SELECT * FROM VALUES (twice(1))"))
    assert spark.sql("SELECT twice(2)").first()[0] == 4


def a_wrong_result_is_named():
    message = refusal(numbers.select(F.udf(lambda n: "many", "int")("id")).collect)
    assert "'many', of type str, does not fit the declared type int" in message


a_udf_inside_a_udf_is_pointed_to_its_function()
a_constant_is_never_computed_by_python()
a_wrong_result_is_named()
spark.stop()
