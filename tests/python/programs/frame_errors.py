"""The class and the condition of each common mistake."""

from pyspark.errors import PySparkException
from pyspark.ml.feature import VectorAssembler
from pyspark.sql import SparkSession
from pyspark.sql import functions as F
from pyspark.sql.utils import AnalysisException

from py4j.protocol import Py4JJavaError

spark = SparkSession.builder.getOrCreate()
spark.conf.set("spark.sql.ansi.enabled", True)
df = spark.createDataFrame([(1, "a"), (300, "b")], ["n", "s"])
df.createOrReplaceTempView("mistakes")

MISTAKES = {
    "attribute": lambda: df.nope,
    "column": lambda: df["nope"],
    "number for a column": lambda: df.select(1),
    "constant for a column": lambda: df.withColumn("one", 1),
    "condition": lambda: df.filter(df.n),
    "ambiguous": lambda: df.join(df, "n").select("s"),
    "kind of join": lambda: df.join(df, "n", "sideways"),
    "union": lambda: df.union(df.select("n")),
    "ungrouped": lambda: df.groupBy("s").agg(F.col("n")),
    "names": lambda: df.toDF("only"),
    "limit": lambda: df.limit(-1),
    "view": lambda: df.createTempView("mistakes"),
    "save mode": lambda: df.write.mode("replace"),
    "path": lambda: spark.read.csv("out/nothing-here.csv"),
    "setting": lambda: spark.conf.get("never.set"),
    "syntax": lambda: spark.sql("SELEC 1"),
    "function": lambda: spark.sql("SELECT nope(1)"),
    "parameter": lambda: spark.sql("SELECT :a"),
    "table": lambda: spark.table("nope"),
    "database": lambda: spark.sql("USE nope"),
    "division": lambda: df.select(df.n / 0).collect(),
    "overflow": lambda: spark.sql("SELECT 2147483647 + 1").collect(),
    "narrowing": lambda: df.select(df.n.cast("byte")).collect(),
    "number": lambda: df.select(df.s.cast("int")).collect(),
    "date": lambda: df.select(df.s.cast("date")).collect(),
    "flag": lambda: df.select(df.s.cast("boolean")).collect(),
    "pattern": lambda: df.select(F.to_date("s", "yyyy")).collect(),
    "month": lambda: spark.sql("SELECT make_date(2024, 13, 1)").collect(),
    "position": lambda: df.select(F.array("n")[3]).collect(),
    "map key": lambda: spark.sql("SELECT map(1, 1, 1, 2)").collect(),
    "raised": lambda: df.select(F.raise_error("bad")).collect(),
    "no groups": lambda: df.select("s", F.sum("n")),
    "key": lambda: df.join(df, "nope"),
    "subset": lambda: df.dropDuplicates(["nope"]),
    "aggregate in a filter": lambda: df.filter(F.sum("n") > 1),
    "no window": lambda: df.select(F.rank()),
    "no array": lambda: df.select(F.explode("n")),
    "member": lambda: df.select(F.struct("n").nope),
    "arguments": lambda: spark.sql("SELECT upper('a', 'b')"),
    "format": lambda: spark.read.format("nope").load("."),
    "array in CSV": lambda: df.select(F.array("n")).write.csv("out/arrays"),
    "lines": lambda: spark.sparkContext.textFile("out/nothing-here.txt").count(),
    "input": lambda: VectorAssembler(inputCols=["nope"], outputCol="v").transform(df),
    "text as a feature": lambda: VectorAssembler(inputCols=["s"], outputCol="v").transform(df),
    "null as a feature": lambda: (
        VectorAssembler(inputCols=["x"], outputCol="v")
        .transform(df.select(F.when(df.n > 1, 1.0).alias("x")))
        .collect()
    ),
}

for name, mistake in MISTAKES.items():
    try:
        mistake()
    except Py4JJavaError as error:
        print(name, type(error).__name__, isinstance(error, PySparkException))
    except PySparkException as error:
        print(
            name, type(error).__name__, error.getCondition(), isinstance(error, AnalysisException)
        )

spark.stop()
