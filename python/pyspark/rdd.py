"""Where `RDD` was before Spark 4."""

from pyspark.core.rdd import RDD, PipelinedRDD

from percik.hashing import portable_hash
from percik.rdds.lineage import Partitioner
from percik.rdds.statistics import BoundedFloat

__all__ = ["RDD", "BoundedFloat", "Partitioner", "PipelinedRDD", "portable_hash"]
