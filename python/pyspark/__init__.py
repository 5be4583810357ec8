"""Percik's own `pyspark`: the same API, over the cluster in this browser tab."""

from typing import TYPE_CHECKING

from pyspark.version import __version__ as __version__

from percik.lacking_modules import refuse_modules
from percik.lazy_exports import exported_names, load_export

if TYPE_CHECKING:
    from pyspark._keywords import keyword_only as keyword_only
    from pyspark.conf import SparkConf as SparkConf
    from pyspark.core.context import SparkContext as SparkContext
    from pyspark.core.rdd import RDD as RDD
    from pyspark.storagelevel import StorageLevel as StorageLevel

_EXPORTS = {
    "pyspark.accumulators": ("Accumulator", "AccumulatorParam"),
    "pyspark.conf": ("SparkConf",),
    "pyspark.core.broadcast": ("Broadcast",),
    "pyspark.core.context": ("SparkContext",),
    "pyspark.core.files": ("SparkFiles",),
    "pyspark.core.rdd": ("RDD",),
    "pyspark.storagelevel": ("StorageLevel",),
    "pyspark.taskcontext": ("TaskContext",),
}
# PySpark still has these here, but leaves them out of `import *`.
_OLDER_EXPORTS = {
    "pyspark._keywords": ("keyword_only",),
    "pyspark.sql": ("SQLContext", "HiveContext", "Row"),
}

__all__ = ["__version__", *exported_names(_EXPORTS)]  # noqa: PLE0604

_LACKING: dict[tuple[str, ...], str] = {
    (
        "MarshalSerializer",
        "CPickleSerializer",
        "PickleSerializer",
    ): "It always uses pickle. Leave the serializer out.",
    (
        "StatusTracker",
        "SparkJobInfo",
        "SparkStageInfo",
        "SparkExecutorInfo",
        "Profiler",
        "BasicProfiler",
    ): "Open the Cluster page to see the jobs.",
    ("RDDBarrier", "BarrierTaskContext", "BarrierTaskInfo"): "Use mapPartitions().",
    ("InheritableThread", "inheritable_thread_target"): "Python has no threads in a browser.",
}

refuse_modules(
    {
        (
            "pyspark.streaming",
            "pyspark.sql.streaming",
            "pyspark.pipelines",
        ): "It has no streaming. Use spark.read instead.",
        ("pyspark.pandas",): "Use Spark's DataFrames, and toPandas() for a small result.",
        ("pyspark.sql.avro", "pyspark.sql.protobuf"): "Use Parquet, CSV or JSON.",
        ("pyspark.sql.connect",): "The cluster is in this tab. Use SparkSession.builder.",
        ("pyspark.sql.udtf", "pyspark.sql.datasource"): "Use a UDF, or createDataFrame().",
        ("pyspark.java_gateway",): "It does not run on Java. Use the Python API.",
        ("pyspark.testing",): "Compare what collect() gives.",
        (
            "pyspark.resource",
            "pyspark.profiler",
            "pyspark.serializers",
        ): "It needs no such tuning. Leave that out.",
    }
)


def __getattr__(name: str) -> object:
    export = load_export(__name__, name, _EXPORTS | _OLDER_EXPORTS)
    if export is None:
        from percik.lacking import refuse_module_member

        refuse_module_member(__name__, name, _LACKING)
    return export


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
