from functools import reduce
from urllib.parse import unquote

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as F

from .script import args, spark


def read_parts(folder: str) -> DataFrame:
    """Reads each Parquet file into a partition of its own, in the order of their names."""
    rows = spark.read.parquet(folder)
    if args.auto_partition:
        return rows
    reader = spark.read.schema(rows.schema)
    files = sorted(unquote(file) for file in rows.inputFiles())
    return reduce(DataFrame.union, [reader.parquet(file).coalesce(1) for file in files])


def pin(rows: DataFrame, count: int, *keys: Column | str) -> DataFrame:
    """Puts the rows in the partitions that they had in the browser."""
    return rows if args.auto_partition else rows.repartition(count, *keys)


def broadcast(rows: DataFrame) -> DataFrame:
    """Sends a side of a join whole to every task, as the browser did."""
    return rows if args.auto_partition else F.broadcast(rows)


def with_match(rows: DataFrame, others: DataFrame, condition: Column, name: str) -> DataFrame:
    """Adds a column that says whether any of the others meets the condition."""
    matched = rows.join(others, condition, "semi").withColumn(name, F.lit(True))
    return matched.union(rows.join(others, condition, "anti").withColumn(name, F.lit(False)))


def report(metrics: dict[str, float], folder: str) -> None:
    """Prints the metrics, and writes them as a table."""
    rows = [(name, float(value)) for name, value in metrics.items()]
    table = spark.createDataFrame(rows, "name string, value double").coalesce(1)
    table.show(len(rows), truncate=False)
    table.write.parquet(folder, mode="overwrite")
