"""The ways into SQL that came before `SparkSession`."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, Self

from pyspark._globals import _NoValue
from pyspark.core.context import SparkContext
from pyspark.sql.dataframe import DataFrame
from pyspark.sql.readwriter import DataFrameReader
from pyspark.sql.session import SparkSession
from pyspark.sql.types import DataType, StructType

from percik.lacking import NO_JVM, NO_STREAMS, lacks

if TYPE_CHECKING:
    from pyspark.sql.udf import UDFRegistration

__all__ = ["HiveContext", "SQLContext"]


@lacks(
    {
        ("readStream", "streams"): NO_STREAMS,
        ("registerJavaFunction",): NO_JVM,
        ("udtf",): "Have a UDF give an array, and explode that.",
        ("newSession",): "Use this context.",
    }
)
class SQLContext:
    """An older face of the session. Each method does what its namesake there does."""

    def __init__(
        self,
        sparkContext: SparkContext,
        sparkSession: SparkSession | None = None,
        jsqlContext: object = None,
    ) -> None:
        # PySpark happens to take a session in place of the context, and programs rely on that.
        given: object = sparkContext
        self._sc = given.sparkContext if isinstance(given, SparkSession) else sparkContext
        self.sparkSession = sparkSession or SparkSession(self._sc)

    @classmethod
    def getOrCreate(cls, sc: SparkContext | None = None) -> Self:
        return cls(sc or SparkContext.getOrCreate())

    @property
    def read(self) -> DataFrameReader:
        return self.sparkSession.read

    @property
    def udf(self) -> UDFRegistration:
        return self.sparkSession.udf

    def setConf(self, key: str, value: str | int | bool) -> None:
        self.sparkSession.conf.set(key, value)

    def getConf(self, key: str, defaultValue: Any = _NoValue) -> Any:
        return self.sparkSession.conf.get(key, defaultValue)

    def range(
        self, start: int, end: int | None = None, step: int = 1, numPartitions: int | None = None
    ) -> DataFrame:
        return self.sparkSession.range(start, end, step, numPartitions)

    def createDataFrame(
        self,
        data: Any,
        schema: DataType | str | Sequence[str] | None = None,
        samplingRatio: float | None = None,
        verifySchema: bool = True,
    ) -> DataFrame:
        return self.sparkSession.createDataFrame(data, schema, samplingRatio, verifySchema)

    def sql(self, sqlQuery: str) -> DataFrame:
        return self.sparkSession.sql(sqlQuery)

    def table(self, tableName: str) -> DataFrame:
        return self.sparkSession.table(tableName)

    def tables(self, dbName: str | None = None) -> DataFrame:
        """What SHOW TABLES gives."""
        if dbName is None:
            return self.sql("SHOW TABLES")
        return self.sparkSession.sql("SHOW TABLES IN IDENTIFIER(?)", [dbName])

    def tableNames(self, dbName: str | None = None) -> list[str]:
        return [table.name for table in self.sparkSession.catalog.listTables(dbName)]

    def registerDataFrameAsTable(self, df: DataFrame, tableName: str) -> None:
        """The same as `df.createOrReplaceTempView`."""
        df.createOrReplaceTempView(tableName)

    def dropTempTable(self, tableName: str) -> None:
        self.sparkSession.catalog.dropTempView(tableName)

    def createExternalTable(
        self,
        tableName: str,
        path: str | None = None,
        source: str | None = None,
        schema: StructType | None = None,
        **options: str,
    ) -> DataFrame:
        return self.sparkSession.catalog.createTable(tableName, path, source, schema, **options)

    def registerFunction(
        self, name: str, f: Callable[..., Any], returnType: DataType | None = None
    ) -> Any:
        """The same as `spark.udf.register`."""
        return self.udf.register(name, f, returnType)

    def cacheTable(self, tableName: str) -> None:
        self.sparkSession.catalog.cacheTable(tableName)

    def uncacheTable(self, tableName: str) -> None:
        self.sparkSession.catalog.uncacheTable(tableName)

    def clearCache(self) -> None:
        self.sparkSession.catalog.clearCache()


class HiveContext(SQLContext):
    """The same as SQLContext: Percik's catalogue keeps tables without Hive."""

    def __init__(
        self,
        sparkContext: SparkContext,
        sparkSession: SparkSession | None = None,
        jhiveContext: object = None,
    ) -> None:
        super().__init__(sparkContext, sparkSession)

    def refreshTable(self, tableName: str) -> None:
        self.sparkSession.catalog.refreshTable(tableName)
