"""Where RDDs, broadcasts and accumulators begin."""

import sys
import time
from itertools import count
from typing import TYPE_CHECKING, Any, ClassVar, Final, NoReturn, Self, TypeVar

from pyspark.conf import SparkConf
from pyspark.errors import IllegalArgumentException, PySparkRuntimeError

from percik import bridge
from percik.lacking import NO_JVM, lacking, lacks

if TYPE_CHECKING:
    from pyspark.accumulators import Accumulator, AccumulatorParam
    from pyspark.core.broadcast import Broadcast

__all__ = ["SparkContext"]

T = TypeVar("T")

# Spark would take the number of cores, but answers here never depend on the machine.
PARALLELISM: Final = 2
LOG_LEVELS: Final = ("ALL", "DEBUG", "ERROR", "FATAL", "INFO", "OFF", "TRACE", "WARN")

_accumulator_ids: Final = count()


@lacks(
    {
        ("hadoopFile", "hadoopRDD", "newAPIHadoopFile", "newAPIHadoopRDD", "sequenceFile"): (
            "It has none of Hadoop's formats. Use textFile, pickleFile or spark.read."
        ),
        ("addArchive", "listArchives"): "Use addFile or addPyFile.",
        ("cancelAllJobs", "cancelJobGroup", "cancelJobsWithTag"): "Press Stop to end a job.",
        ("statusTracker", "show_profiles", "dump_profiles"): "The Cluster page shows each job.",
        ("_jsc", "_jvm", "_gateway"): NO_JVM,
    }
)
class SparkContext:
    """The way in to the cluster in this tab, whatever `master` names."""

    _active_spark_context: ClassVar["SparkContext | None"] = None
    _system_properties: ClassVar[dict[str, str]] = {}

    #: Whether the notebook started it unasked. `SparkContext(...)` then takes it over.
    _is_provided = False

    def __new__(cls, *args: object, **kwargs: object) -> Self:
        running = SparkContext._active_spark_context
        return (
            running if isinstance(running, cls) and running._is_provided else super().__new__(cls)
        )

    def __init__(
        self,
        master: str | None = None,
        appName: str | None = None,
        sparkHome: str | None = None,
        pyFiles: list[str] | None = None,
        environment: dict[str, Any] | None = None,
        batchSize: int = 0,
        serializer: object = None,
        conf: SparkConf | None = None,
        gateway: object = None,
        jsc: object = None,
        profiler_cls: type | None = None,
        udf_profiler_cls: type | None = None,
        memory_profiler_cls: type | None = None,
    ) -> None:
        running = SparkContext._active_spark_context
        if running is not None and running is not self:
            raise ValueError(
                f"Cannot run multiple SparkContexts at once; {running.appName} is running. "
                "Use SparkContext.getOrCreate(), or call sc.stop() first."
            )
        if isinstance(master, SparkConf):
            raise TypeError("A SparkConf must be given by name, as in SparkContext(conf=conf).")
        if gateway is not None or jsc is not None:
            raise lacking("a gateway to Java", NO_JVM)
        self._started = int(time.time() * 1000)
        self._conf = SparkConf().setAll(self._system_properties.items())
        self._conf.setAll(conf.getAll() if conf else [])
        self._conf.set("spark.app.id", f"local-{self._started}")
        self.master = self._settle("spark.master", master, "local[*]")
        self.appName = self._settle("spark.app.name", appName, "pyspark-shell")
        self.sparkHome = sparkHome or self._conf.get("spark.home")
        self.environment = dict(environment or {})
        self.pythonVer = f"{sys.version_info.major}.{sys.version_info.minor}"
        self._batch_size = batchSize
        self._local_properties: dict[str, str | None] = {}
        self._job_tags: set[str] = set()
        self._is_stopped = False
        self._is_provided = False
        SparkContext._active_spark_context = self

    def _settle(self, key: str, given: str | None, default: str) -> str:
        value = given or self._conf.get(key) or default
        self._conf.set(key, value)
        return value

    @classmethod
    def getOrCreate(cls, conf: SparkConf | None = None) -> "SparkContext":
        """The running context, or a new one if there is none."""
        return SparkContext._active_spark_context or SparkContext(conf=conf)

    def stop(self) -> None:
        """Ends this context. The cluster keeps running, and a new context can be made."""
        self._is_stopped = True
        if SparkContext._active_spark_context is self:
            SparkContext._active_spark_context = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, type: object, value: object, trace: object) -> None:
        self.stop()

    def __repr__(self) -> str:
        return f"<SparkContext master={self.master} appName={self.appName}>"

    def __reduce__(self) -> NoReturn:
        raise PySparkRuntimeError(
            "A SparkContext exists only on the driver, so a function that runs on the executors "
            "cannot use it. Collect or broadcast the values that the function needs.",
            "CONTEXT_ONLY_VALID_ON_DRIVER",
        )

    @property
    def version(self) -> str:
        """The version of Spark that Percik follows."""
        import pyspark

        return str(pyspark.__version__)

    @property
    def applicationId(self) -> str:
        return f"local-{self._started}"

    @property
    def uiWebUrl(self) -> str | None:
        """None: the Cluster page stands in for Spark's web UI."""
        return None

    @property
    def startTime(self) -> int:
        """In milliseconds since 1970."""
        return self._started

    @property
    def defaultParallelism(self) -> int:
        """2, or the setting `spark.default.parallelism`. It does not follow the executors."""
        return int(self._conf.get("spark.default.parallelism") or PARALLELISM)

    @property
    def defaultMinPartitions(self) -> int:
        return min(self.defaultParallelism, 2)

    @property
    def resources(self) -> dict[str, object]:
        """Empty, since the cluster has no GPUs."""
        return {}

    def sparkUser(self) -> str:
        return "percik"

    def getConf(self) -> SparkConf:
        """A copy of the settings that the context started with."""
        return SparkConf().setAll(self._conf.getAll())

    def setLogLevel(self, logLevel: str) -> None:
        """Percik prints no log at any level."""
        if logLevel.upper() not in LOG_LEVELS:
            raise IllegalArgumentException(
                f"{logLevel} is not a log level. Use one of {', '.join(LOG_LEVELS)}."
            )

    @classmethod
    def setSystemProperty(cls, key: str, value: str) -> None:
        """Gives a setting to the contexts that start later."""
        cls._system_properties[key] = value

    @classmethod
    def getSystemProperty(cls, key: str) -> str | None:
        return cls._system_properties.get(key)

    def setLocalProperty(self, key: str, value: str | None) -> None:
        """An RDD's functions can read it from their `TaskContext`."""
        self._local_properties[key] = value

    def getLocalProperty(self, key: str) -> str | None:
        return self._local_properties.get(key)

    def setJobDescription(self, value: str | None) -> None:
        self.setLocalProperty("spark.job.description", value)

    def setInterruptOnCancel(self, interruptOnCancel: bool) -> None:
        self.setLocalProperty("spark.job.interruptOnCancel", str(interruptOnCancel).lower())

    def setJobGroup(self, groupId: str, description: str, interruptOnCancel: bool = False) -> None:
        self.setLocalProperty("spark.jobGroup.id", groupId)
        self.setJobDescription(description)
        self.setInterruptOnCancel(interruptOnCancel)

    def addJobTag(self, tag: str) -> None:
        self._job_tags.add(tag)

    def removeJobTag(self, tag: str) -> None:
        self._job_tags.discard(tag)

    def getJobTags(self) -> set[str]:
        return set(self._job_tags)

    def clearJobTags(self) -> None:
        self._job_tags.clear()

    def broadcast(self, value: T) -> "Broadcast[T]":
        """A read-only copy of the value, which each executor gets once."""
        from pyspark.core.broadcast import Broadcast

        return Broadcast(self, value)

    def accumulator(
        self, value: T, accum_param: "AccumulatorParam[T] | None" = None
    ) -> "Accumulator[T]":
        """A total that tasks add to. Values other than numbers need `accum_param`."""
        from pyspark import accumulators

        param = accum_param or accumulators.default_param(value)
        total = accumulators.Accumulator(next(_accumulator_ids), value, param)
        total._listen(bridge.new("shipping.Inbox"))
        return total
