"""Where `SparkContext` was before Spark 4."""

from pyspark.core.context import SparkContext

__all__ = ["SparkContext"]
