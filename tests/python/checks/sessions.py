"""What a session's end takes with it, and how the names that Percik lacks say so."""

import importlib

from pyspark import SparkConf, SparkContext
from pyspark.errors import AnalysisException, PySparkNotImplementedError
from pyspark.sql import SparkSession

from percik.shell import namespace


def failure_of(action, kind):
    try:
        action()
    except kind as error:
        return error
    raise AssertionError(f"{kind.__name__} was not raised")


def stopping_forgets_the_session():
    with SparkSession.builder.appName("first").config("my.setting", True).getOrCreate() as spark:
        assert SparkSession.builder.getOrCreate() is spark
        assert spark.conf.get("my.setting") == "true"
        spark.conf.set("spark.driver.maxResultSize", 0)
        assert spark.range(2).sql_ctx.range(5).tail(1)[0].id == 4
        numbers = spark.range(3).cache()
        numbers.createTempView("numbers")
        spark.sql("CREATE TEMPORARY FUNCTION twice(x INT) RETURNS INT RETURN 2 * x")
    assert SparkSession.getActiveSession() is None
    with SparkSession.builder.appName("second").getOrCreate() as spark:
        assert spark.sparkContext.appName == "second"
        assert spark.conf.get("my.setting", None) is None
        assert not spark.catalog.tableExists("numbers")
        assert not spark.catalog.functionExists("twice")
        assert not numbers.is_cached


def a_session_lives_as_long_as_its_context():
    context = SparkContext(conf=SparkConf().set("spark.sql.shuffle.partitions", "3"))
    spark = SparkSession(context)
    assert spark.conf.get("spark.sql.shuffle.partitions") == "3"
    assert SparkSession.active() is spark
    context.stop()
    with SparkSession.builder.getOrCreate() as later:
        assert later is not spark
        assert later.conf.get("spark.sql.shuffle.partitions") == "200"


def a_program_can_take_over_the_notebooks_context():
    provided = namespace.session()
    provided.range(3).createTempView("early")
    context = SparkContext("local", "mine", conf=SparkConf().set("my.setting", "1"))
    assert provided.sparkContext.appName == "mine"
    assert SparkSession(context).conf.get("my.setting") == "1"
    assert provided.range(9).rdd.getNumPartitions() == 1
    assert provided.table("early").count() == 3
    failure_of(SparkContext, ValueError)
    provided.stop()


def lacking_members_say_so(spark):
    numbers = spark.range(1)
    for owner, name in [(numbers, "writeStream"), (spark, "_jvm"), (spark.read, "jdbc")]:
        assert not hasattr(owner, name)
        error = failure_of(lambda: getattr(owner, name), PySparkNotImplementedError)  # noqa: B023
        assert str(error).startswith(f"Percik does not have {type(owner).__name__}.{name}. ")
    assert repr(numbers.toDF("zip").zip) == "Column<'zip'>"
    assert "no attribute 'raed'" in str(failure_of(lambda: spark.raed, AttributeError))


def import_a_lacking_name():
    from pyspark import BarrierTaskContext

    return BarrierTaskContext


def lacking_modules_say_so():
    for name in ["pyspark.streaming", "pyspark.pandas", "pyspark.sql.streaming"]:
        error = failure_of(lambda: importlib.import_module(name), ImportError)  # noqa: B023
        assert str(error).startswith(f"Percik does not have {name}. ")
    error = failure_of(import_a_lacking_name, ImportError)
    assert str(error).startswith("Percik does not have pyspark.BarrierTaskContext. ")
    assert not hasattr(importlib.import_module("pyspark"), "BarrierTaskContext")


def advice_is_in_python(spark):
    numbers = spark.range(1)
    error = failure_of(lambda: numbers.filter(numbers.id), AnalysisException)
    assert error.percik_code == "TYPE_MISMATCH"
    assert 'F.col("age") > 17' in str(error)
    error = failure_of(lambda: numbers.crossJoin(numbers).select("id"), AnalysisException)
    assert 'df["id"]' in str(error)
    assert 'args={"a": 1}' in str(failure_of(lambda: spark.sql("SELECT :a"), AnalysisException))


stopping_forgets_the_session()
a_session_lives_as_long_as_its_context()
a_program_can_take_over_the_notebooks_context()
lacking_modules_say_so()
with SparkSession.builder.getOrCreate() as session:
    lacking_members_say_so(session)
    advice_is_in_python(session)
