"""What only Percik does with RDDs: its errors, its lineage, and modules among the stored files."""

import importlib
import pickle
import sys

from pyspark import SparkContext
from pyspark.errors import PythonException
from pyspark.sql import SparkSession
from pyspark.sql.functions import udf

sc = SparkContext.getOrCreate()
spark = SparkSession(sc)
numbers = sc.parallelize([2, 1, 0], 2)


def message_of(kind, action):
    try:
        action()
    except kind as error:
        return str(error)
    raise AssertionError(f"No {kind.__name__} was raised")


def inverse(n):
    return 1 / n


def tracebacks_show_only_the_users_lines():
    message = message_of(PythonException, numbers.map(lambda n: inverse(n)).collect)
    assert message.count('File "') == 2, message
    assert "in inverse\n    return 1 / n\nZeroDivisionError" in message, message


def stop_iteration_does_not_end_a_partition():
    message = message_of(PythonException, numbers.flatMap(lambda _: next(iter([]))).collect)
    assert "StopIteration" in message, message


def what_stays_on_the_driver_says_so():
    for held in (sc, numbers, spark.range(1)):
        nested = numbers.map(lambda _, held=held: held)
        assert "only on the driver" in message_of(pickle.PicklingError, nested.collect)
    assert "Percik does not have RDD.pipe" in message_of(AttributeError, lambda: numbers.pipe)


def the_lineage_names_the_users_methods():
    counts = numbers.keyBy(str).reduceByKey(max).values()
    assert counts.toDebugString().decode().splitlines() == [
        "(2) PythonRDD at reduceByKey -> values",
        " |  ShuffledRDD at reduceByKey",
        " +-(2) PythonRDD at keyBy -> reduceByKey",
        "    |  ParallelCollectionRDD at parallelize",
    ]


def a_range_may_be_longer_than_32_bits():
    assert sc.range(10**12).take(2) == [0, 1]


def a_udf_adds_to_an_accumulator():
    total = sc.accumulator(0)
    spark.range(5).select(udf(lambda n: total.add(n))("id")).collect()
    assert total.value == 10


def a_stored_module_follows_its_reload():
    def store(factor):
        with open("rdd_helper.py", "w") as file:
            file.write(f"def scaled(n):\n    return n * {factor}\n")

    store(2)
    importlib.invalidate_caches()
    helper = importlib.import_module("rdd_helper")
    assert numbers.map(helper.scaled).collect() == [4, 2, 0]
    store(30)
    importlib.reload(helper)
    assert numbers.map(helper.scaled).collect() == [60, 30, 0]
    del sys.modules["rdd_helper"]


tracebacks_show_only_the_users_lines()
stop_iteration_does_not_end_a_partition()
what_stays_on_the_driver_says_so()
the_lineage_names_the_users_methods()
a_range_may_be_longer_than_32_bits()
a_udf_adds_to_an_accumulator()
a_stored_module_follows_its_reload()
spark.stop()
