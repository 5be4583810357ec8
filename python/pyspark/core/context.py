"""Where RDDs, broadcasts and accumulators begin."""

from __future__ import annotations

import re
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import count
from typing import TYPE_CHECKING, Any, ClassVar, Final, NoReturn, Self, TypeVar

from pyspark.conf import SparkConf
from pyspark.errors import IllegalArgumentException, PySparkRuntimeError

from percik import bridge
from percik.lacking import NO_JVM, lacking, lacks

if TYPE_CHECKING:
    from pyspark.accumulators import Accumulator, AccumulatorParam
    from pyspark.core.broadcast import Broadcast
    from pyspark.core.rdd import RDD

    from percik.rdds.lineage import Lineage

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

    _active_spark_context: ClassVar[SparkContext | None] = None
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
        self.master = self._settle("spark.master", master, "local[2]")
        self.appName: str = self._settle("spark.app.name", appName, "pyspark-shell")
        self.sparkHome = sparkHome or self._conf.get("spark.home")
        self.environment = dict(environment or {})
        self.pythonVer = f"{sys.version_info.major}.{sys.version_info.minor}"
        self._batch_size = batchSize
        self._local_properties: dict[str, str | None] = {}
        self._job_tags: set[str] = set()
        self._is_stopped = False
        self._is_provided = False
        self._checkpoint_folder: str | None = None
        self._added_files: list[str] = []
        self._rdd_ids = count()
        self._kept: set[Lineage] = set()
        self._awaited_checkpoints: set[Lineage] = set()
        for path in pyFiles or []:
            self.addPyFile(path)
        SparkContext._active_spark_context = self

    def _settle(self, key: str, given: str | None, default: str) -> str:
        value = given or self._conf.get(key) or default
        self._conf.set(key, value)
        return value

    @classmethod
    def getOrCreate(cls, conf: SparkConf | None = None) -> SparkContext:
        """The running context, or a new one if there is none."""
        return SparkContext._active_spark_context or SparkContext(conf=conf)

    def stop(self) -> None:
        """Ends this context. The cluster keeps running, and a new context can be made."""
        self._is_stopped = True
        while self._kept:
            self._kept.pop()._chunks.call("unpersist")
        if self._added_files:
            from percik import shipping

            shipping.added_files.clear()
        if SparkContext._active_spark_context is self:
            SparkContext._active_spark_context = None

    def _check_running(self) -> None:
        if self._is_stopped:
            raise PySparkRuntimeError(
                "This SparkContext was stopped. Get a new one with SparkContext.getOrCreate(), "
                "and make the RDD again."
            )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, type: object, value: object, trace: object) -> None:
        self.stop()

    def __repr__(self) -> str:
        return f"<SparkContext master={self.master} appName={self.appName}>"

    def _repr_html_(self) -> str:
        from html import escape

        facts = {"Version": f"v{self.version}", "Master": self.master, "AppName": self.appName}
        entries = [
            f"<dt>{name}</dt><dd><code>{escape(text)}</code></dd>" for name, text in facts.items()
        ]
        return f"<div><p><b>SparkContext</b></p><dl>{''.join(entries)}</dl></div>"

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
        """`spark.default.parallelism`, the N of "local[N]", or else 2. Executors do not count."""
        threads = re.match(
            r"local\[([1-9]\d*)", "local[1]" if self.master == "local" else self.master
        )
        of_master = threads[1] if threads else PARALLELISM
        return int(self._conf.get("spark.default.parallelism") or of_master)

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

    def parallelize(self, c: Iterable[T], numSlices: int | None = None) -> RDD[T]:
        """An RDD of a copy of the items."""
        from percik.rdds import sources

        return sources.parallelize(
            self, c, self.defaultParallelism if numSlices is None else numSlices
        )

    def range(
        self, start: int, end: int | None = None, step: int = 1, numSlices: int | None = None
    ) -> RDD[int]:
        """The numbers that Python's `range` gives."""
        numbers = range(0, start, step) if end is None else range(start, end, step)
        return self.parallelize(numbers, numSlices)

    def emptyRDD(self) -> RDD[Any]:
        """It has no partitions."""
        from percik.rdds import sources

        return sources.empty(self)

    def union(self, rdds: list[RDD[T]]) -> RDD[T]:
        from percik.rdds.pairs import check_rdds

        check_rdds("union", rdds)
        return rdds[0]._united(rdds[1:])

    def textFile(
        self, name: str, minPartitions: int | None = None, use_unicode: bool = True
    ) -> RDD[str]:
        """The lines of a file, a folder or a pattern, or of several with commas between them."""
        return self._files("textFile", name, minPartitions, use_unicode)

    def wholeTextFiles(
        self, path: str, minPartitions: int | None = None, use_unicode: bool = True
    ) -> RDD[tuple[str, str]]:
        """The pair `(path, text)` for each file."""
        return self._files("wholeTextFiles", path, minPartitions, use_unicode)

    def binaryFiles(self, path: str, minPartitions: int | None = None) -> RDD[tuple[str, bytes]]:
        """The pair `(path, bytes)` for each file."""
        return self._files("binaryFiles", path, minPartitions, as_text=False)

    def binaryRecords(self, path: str, recordLength: int) -> RDD[bytes]:
        """The bytes of the files, cut into records of one length."""
        from percik.tasks.files import records_of

        return self.binaryFiles(path)._then("binaryRecords", partial(records_of, recordLength))

    def pickleFile(self, name: str, minPartitions: int | None = None) -> RDD[Any]:
        """The items that `saveAsPickleFile` wrote."""
        from percik.tasks.files import from_pickles

        return self.binaryFiles(name, minPartitions)._then("pickleFile", from_pickles)

    def _files(self, caller: str, path: str, least: int | None, as_text: bool) -> RDD[Any]:
        from percik.rdds import sources

        return sources.from_files(self, caller, path, least, as_text)

    def runJob(
        self,
        rdd: RDD[T],
        partitionFunc: Callable[[Iterable[T]], Iterable[Any]],
        partitions: Sequence[int] | None = None,
        allowLocal: bool = False,
    ) -> list[Any]:
        """The items that the function gives for these partitions, or for all."""
        chosen = None if partitions is None else list(partitions)
        known = range(rdd.getNumPartitions())
        if any(partition not in known for partition in chosen or []):
            raise IllegalArgumentException(
                f"The RDD has {len(known)} partitions, counted from 0, but {chosen} were asked for."
            )
        return list(rdd._then("runJob", partitionFunc)._fetch(chosen))

    def addFile(self, path: str, recursive: bool = False) -> None:
        """Sends a stored file to the executors, where `SparkFiles.get` finds it by its name."""
        from percik import added_files

        self._added_files.append(added_files.add(path, recursive))

    def addPyFile(self, path: str) -> None:
        """Makes a .py file, or a .zip of them, importable here and on the executors."""
        from percik import added_files

        self._added_files.append(added_files.add_python(path))

    @property
    def listFiles(self) -> list[str]:
        """The files that were added."""
        return [f"file:{path}" for path in dict.fromkeys(self._added_files)]

    def setCheckpointDir(self, dirName: str) -> None:
        """`checkpoint` needs this first, as in Spark, but nothing is written there."""
        from percik import paths

        self._checkpoint_folder = f"file:{paths.locate(dirName)}"

    def getCheckpointDir(self) -> str | None:
        return self._checkpoint_folder

    def broadcast(self, value: T) -> Broadcast[T]:
        """A read-only copy of the value, which each executor gets once."""
        from pyspark.core.broadcast import Broadcast

        return Broadcast(self, value)

    def accumulator(
        self, value: T, accum_param: AccumulatorParam[T] | None = None
    ) -> Accumulator[T]:
        """A total that tasks add to. Values other than numbers need `accum_param`."""
        from pyspark import accumulators

        param = accum_param or accumulators.default_param(value)
        total = accumulators.Accumulator(next(_accumulator_ids), value, param)
        total._listen(bridge.new("shipping.Inbox"))
        return total
