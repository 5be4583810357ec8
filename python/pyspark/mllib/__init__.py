"""The older machine learning, on RDDs. It runs on the same engine as `pyspark.ml`."""

from percik.lacking_modules import refuse_modules

__all__ = [
    "classification",
    "clustering",
    "feature",
    "fpm",
    "linalg",
    "recommendation",
    "regression",
    "stat",
    "tree",
    "util",
]

refuse_modules(
    {
        ("pyspark.mllib.random",): "Use spark.range with rand or randn, and take its rdd.",
        ("pyspark.mllib.common",): "It does not run on Java. Use the Python API.",
    }
)
