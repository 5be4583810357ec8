"""Where `RDD` was before Spark 4."""

from percik.hashing import portable_hash
from percik.rdds.lineage import Partitioner
from percik.rdds.statistics import BoundedFloat
from pyspark.core.rdd import RDD, PipelinedRDD

__all__ = ["RDD", "BoundedFloat", "Partitioner", "PipelinedRDD", "portable_hash"]
