"""`SparkSession`, the way into DataFrames and SQL."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, Self

from pyspark.conf import SparkConf
from pyspark.core.context import SparkContext
from pyspark.errors import PySparkRuntimeError
from pyspark.sql.conf import RuntimeConfig, setting_text
from pyspark.sql.dataframe import DataFrame
from pyspark.sql.readwriter import DataFrameReader
from pyspark.sql.types import DataType
from pyspark.version import __version__

from percik import bridge
from percik.bridge import Remote
from percik.frames.arguments import check_type
from percik.frames.sql_text import QueryFormatter, with_stored_paths
from percik.lacking import NO_JVM, NO_STREAMS, lacking, lacks
from percik.literals import literal

if TYPE_CHECKING:
    from pyspark.sql.catalog import Catalog
    from pyspark.sql.udf import UDFRegistration

__all__ = ["SparkSession"]


class Builder:
    """Gathers settings for `getOrCreate`."""

    __qualname__ = "SparkSession.Builder"

    def __init__(self) -> None:
        self._options: dict[str, str] = {}

    def config(
        self,
        key: str | None = None,
        value: object = None,
        conf: SparkConf | None = None,
        *,
        map: Mapping[str, object] | None = None,
    ) -> Builder:
        """Takes a key and its value, or all the settings of a SparkConf or of a dict."""
        if conf is not None:
            map = dict(conf.getAll())
        elif map is None:
            check_type("key", key, str)
            map = {str(key): value}
        self._options.update({name: setting_text(given) for name, given in map.items()})
        return self

    def master(self, master: str) -> Builder:
        """Whatever it names, the cluster is the one in this tab."""
        return self.config("spark.master", master)

    def appName(self, name: str) -> Builder:
        return self.config("spark.app.name", name)

    def enableHiveSupport(self) -> Builder:
        """Saved tables last from one visit to the next with or without this."""
        return self.config("spark.sql.catalogImplementation", "hive")

    def remote(self, url: str) -> Builder:
        raise lacking("Spark Connect", "The cluster is in this tab, so leave remote() out.")

    def getOrCreate(self) -> SparkSession:
        """The session that is running, with these settings added; or else a new one."""
        context = SparkContext.getOrCreate(SparkConf().setAll(self._options.items()))
        return SparkSession(context, options=self._options)

    create = getOrCreate


class _NewBuilder:
    def __get__(self, instance: object, owner: type) -> Builder:
        return Builder()


@lacks(
    {
        ("readStream", "streams"): NO_STREAMS,
        ("_jvm", "_jsc", "_jsparkSession"): NO_JVM,
        ("udtf",): "Have a UDF give an array, and explode that.",
        ("tvf",): "Call the function in SQL, after FROM.",
        ("dataSource",): "Make the rows yourself, and call createDataFrame().",
        ("newSession",): "Use this session, or stop it and start another.",
        ("client",): "It does not use Spark Connect.",
        (
            "addArtifact",
            "addArtifacts",
            "copyFromLocalToFs",
        ): "Upload the file, and open or import it.",
        ("addTag", "removeTag", "getTags", "clearTags"): "To end a job, press Stop.",
        ("interruptAll", "interruptOperation", "interruptTag"): "To end a job, press Stop.",
        (
            "registerProgressHandler",
            "removeProgressHandler",
            "clearProgressHandlers",
            "profile",
        ): "Open the Cluster page to watch the jobs.",
    }
)
class SparkSession:
    """Makes DataFrames and runs SQL. Get one from `SparkSession.builder.getOrCreate()`."""

    Builder = Builder
    builder = _NewBuilder()

    _running: ClassVar[SparkSession | None] = None
    _sc: SparkContext
    _context_settings: SparkConf | None = None
    _settings_before: dict[str, str]

    def __new__(cls, *args: object, **kwargs: object) -> Self:
        # There is one set of views and settings, and so one session at a time.
        running = cls.getActiveSession()
        return running if isinstance(running, cls) else super().__new__(cls)

    def __init__(
        self,
        sparkContext: SparkContext,
        jsparkSession: object = None,
        options: Mapping[str, object] | None = None,
    ) -> None:
        check_type("sparkContext", sparkContext, SparkContext)
        settings = dict(options or {})
        if SparkSession._running is not self:
            self._sc = sparkContext
            SparkSession._running = self
            self._settings_before = self.conf.getAll
            self.conf.set("percik.read.detect", False)
            self.conf.set("percik.order.asSpark", True)
        # A context that the notebook started can be given new settings once.
        if self._context_settings is not sparkContext._conf:
            self._context_settings = sparkContext._conf
            settings = dict(sparkContext._conf.getAll()) | settings
        for key, value in settings.items():
            self.conf.set(key, setting_text(value))

    @classmethod
    def getActiveSession(cls) -> SparkSession | None:
        """The session that is running, if any."""
        running = SparkSession._running
        # Stopping the context ends its session too.
        if running is not None and running._sc is not SparkContext._active_spark_context:
            running._end()
        return SparkSession._running

    @classmethod
    def active(cls) -> SparkSession:
        """The session that is running. Raises if there is none."""
        running = cls.getActiveSession()
        if running is None:
            raise PySparkRuntimeError(
                "No session is running. Start one with SparkSession.builder.getOrCreate().",
                "NO_ACTIVE_OR_DEFAULT_SESSION",
            )
        return running

    @property
    def sparkContext(self) -> SparkContext:
        """The way into RDDs."""
        return self._sc

    @property
    def version(self) -> str:
        """The release of Spark whose answers Percik gives."""
        return __version__

    @cached_property
    def conf(self) -> RuntimeConfig:
        """The session's settings."""
        return RuntimeConfig()

    @cached_property
    def catalog(self) -> Catalog:
        """The databases, tables, views and functions that SQL can name."""
        from pyspark.sql.catalog import Catalog

        return Catalog(self)

    @property
    def udf(self) -> UDFRegistration:
        """Gives Python functions names in SQL."""
        from pyspark.sql.udf import UDFRegistration

        return UDFRegistration(self)

    @property
    def read(self) -> DataFrameReader:
        """A new reader of files and tables."""
        return DataFrameReader(self)

    def _frame(self, remote: Remote) -> DataFrame:
        return DataFrame(remote, self)

    def createDataFrame(
        self,
        data: Any,
        schema: DataType | str | Sequence[str] | None = None,
        samplingRatio: float | None = None,
        verifySchema: bool = True,
    ) -> DataFrame:
        """A DataFrame of a list, an RDD, a pandas DataFrame or a NumPy array.

        `schema` is a StructType, a text such as "id int, name string", or just the columns' names.
        """
        from percik.frames.creating import create_frame

        return create_frame(self, data, schema, samplingRatio, verifySchema)

    def emptyDataFrame(self, schema: DataType | str) -> DataFrame:
        """A DataFrame with these columns and no rows."""
        return self.createDataFrame([], schema)

    def range(
        self, start: int, end: int | None = None, step: int = 1, numPartitions: int | None = None
    ) -> DataFrame:
        """One column, `id`, of the numbers that Python's `range` would give."""
        bounds = (0, int(start)) if end is None else (int(start), int(end))
        partitions = self._sc.defaultParallelism if numPartitions is None else int(numPartitions)
        return self._frame(bridge.call("spark.range", *bounds, int(step), partitions))

    def sql(
        self, sqlQuery: str, args: dict[str, Any] | list[Any] | None = None, **kwargs: Any
    ) -> DataFrame:
        """Runs a statement. `args` fills in `:name` or `?`, and `kwargs` fills in `{name}`."""
        check_type("sqlQuery", sqlQuery, str)
        options = {} if args is None else {"args": _constants(args)}
        formatter = QueryFormatter()
        try:
            text = formatter.vformat(sqlQuery, (), kwargs) if kwargs else sqlQuery
            return self._frame(bridge.call("spark.sql", with_stored_paths(text), options))
        finally:
            formatter.drop_views()

    def table(self, tableName: str) -> DataFrame:
        """A table or a view, by its name."""
        check_type("tableName", tableName, str)
        return self._frame(bridge.call("spark.table", tableName))

    def stop(self) -> None:
        """Ends the session, with its views, caches, settings and functions. The cluster runs on."""
        if SparkSession._running is self:
            self._end()
            self._sc.stop()

    def _end(self) -> None:
        SparkSession._running = None
        bridge.call("spark.clearState")
        for key in self.conf.getAll:
            self.conf.unset(key)
        for key, value in self._settings_before.items():
            self.conf.set(key, value)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.stop()

    def _repr_html_(self) -> str:
        from html import escape

        catalog = self.conf.get("spark.sql.catalogImplementation", "in-memory")
        facts = {
            "Version": f"v{self.version}",
            "Master": self._sc.master,
            "AppName": self._sc.appName,
        }
        items = [
            f"<dt>{name}</dt><dd><code>{escape(fact)}</code></dd>" for name, fact in facts.items()
        ]
        return f"<div><p><b>SparkSession - {escape(catalog)}</b></p><dl>{''.join(items)}</dl></div>"


def _constants(args: dict[str, Any] | list[Any]) -> object:
    check_type("args", args, dict, list)
    if isinstance(args, dict):
        return {name: literal(value) for name, value in args.items()}
    return [literal(value) for value in args]
