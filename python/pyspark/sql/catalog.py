"""`spark.catalog`, and the records that it gives."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

from pyspark.errors import AnalysisException
from pyspark.sql.types import DataType, StructType
from pyspark.storagelevel import StorageLevel

from percik import bridge, paths
from percik.lacking import lacking, lacks
from percik.schemas import engine_schema

if TYPE_CHECKING:
    from pyspark.sql.dataframe import DataFrame
    from pyspark.sql.session import SparkSession


class CatalogMetadata(NamedTuple):
    name: str
    description: str | None


class Database(NamedTuple):
    name: str
    catalog: str | None
    description: str | None
    locationUri: str


class Table(NamedTuple):
    name: str
    catalog: str | None
    namespace: list[str] | None
    description: str | None
    tableType: str
    isTemporary: bool

    @property
    def database(self) -> str | None:
        return self.namespace[0] if self.namespace else None


class Column(NamedTuple):
    name: str
    description: str | None
    dataType: str
    nullable: bool
    isPartition: bool
    isBucket: bool
    isCluster: bool


class Function(NamedTuple):
    name: str
    catalog: str | None
    namespace: list[str] | None
    description: str | None
    className: str | None
    isTemporary: bool


class TablePartition(NamedTuple):
    partition: str


def _call(method: str, *args: object) -> Any:
    return bridge.call(f"spark.catalog.{method}", *map(bridge.or_absent, args))


def _function(info: dict[str, Any]) -> Function:
    description = f"{info['signature']} - {info['description']}"
    return Function(info["name"], None, None, description, className=None, isTemporary=True)


@lacks({("refreshByPath",): "Call unpersist() on the DataFrames, and read the path again."})
class Catalog:
    """The databases, tables, views and functions of SQL. In a pattern, `*` is any text."""

    def __init__(self, sparkSession: SparkSession) -> None:
        self._session = sparkSession

    def _run(self, statement: str, name: str) -> DataFrame:
        """The name takes the place of `{}`, as a parameter and never as text."""
        return self._session.sql(statement.replace("{}", "IDENTIFIER(?)", 1), [name])

    def currentCatalog(self) -> str:
        return str(_call("currentCatalog"))

    def setCurrentCatalog(self, catalogName: str) -> None:
        """There is only "spark_catalog"."""
        if catalogName.lower() != self.currentCatalog():
            raise AnalysisException(
                f'There is no catalog "{catalogName}". The only one is "{self.currentCatalog()}".',
                "CATALOG_NOT_FOUND",
            )

    def listCatalogs(self, pattern: str | None = None) -> list[CatalogMetadata]:
        name = self.currentCatalog()
        return (
            [CatalogMetadata(name, None)]
            if bridge.call("frames.fitsPattern", name, pattern)
            else []
        )

    def currentDatabase(self) -> str:
        """The database in which a table is sought if its name gives none."""
        return str(_call("currentDatabase"))

    def setCurrentDatabase(self, dbName: str) -> None:
        _call("setCurrentDatabase", dbName)

    def listDatabases(self, pattern: str | None = None) -> list[Database]:
        return [Database(**info) for info in _call("listDatabases", pattern)]

    def getDatabase(self, dbName: str) -> Database:
        return Database(**_call("getDatabase", dbName))

    def databaseExists(self, dbName: str) -> bool:
        return bool(_call("databaseExists", dbName))

    def createDatabase(
        self, dbName: str, ifNotExists: bool = False, properties: dict[str, str] | None = None
    ) -> None:
        if properties:
            raise lacking("properties of a database", "Leave them out.")
        self._run(
            "CREATE DATABASE IF NOT EXISTS {}" if ifNotExists else "CREATE DATABASE {}", dbName
        )

    def dropDatabase(self, dbName: str, ifExists: bool = False, cascade: bool = False) -> None:
        """With `cascade`, its tables go too."""
        statement = "DROP DATABASE IF EXISTS {}" if ifExists else "DROP DATABASE {}"
        self._run(f"{statement} CASCADE" if cascade else statement, dbName)

    def listTables(self, dbName: str | None = None, pattern: str | None = None) -> list[Table]:
        """The tables and views of a database, and the temporary views."""
        return [Table(**info) for info in _call("listTables", dbName, pattern)]

    def listViews(self, dbName: str | None = None, pattern: str | None = None) -> list[Table]:
        tables = self.listTables(dbName, pattern)
        return [table for table in tables if table.tableType in ("VIEW", "TEMPORARY")]

    def getTable(self, tableName: str) -> Table:
        return Table(**_call("getTable", tableName))

    def tableExists(self, tableName: str, dbName: str | None = None) -> bool:
        return bool(_call("tableExists", tableName, dbName))

    def listColumns(self, tableName: str, dbName: str | None = None) -> list[Column]:
        return [Column(**info) for info in _call("listColumns", tableName, dbName)]

    def listPartitions(self, tableName: str) -> list[TablePartition]:
        return [
            TablePartition(*row) for row in self._run("SHOW PARTITIONS {}", tableName).collect()
        ]

    def getTableProperties(self, tableName: str) -> dict[str, str]:
        return {row[0]: row[1] for row in self._run("SHOW TBLPROPERTIES {}", tableName).collect()}

    def getCreateTableString(self, tableName: str, asSerde: bool = False) -> str:
        """The statement that would make the table."""
        if asSerde:
            raise lacking("Hive's form of CREATE TABLE", "Leave asSerde out.")
        return str(self._run("SHOW CREATE TABLE {}", tableName).collect()[0][0])

    def createTable(
        self,
        tableName: str,
        path: str | None = None,
        source: str | None = None,
        schema: StructType | None = None,
        description: str | None = None,
        **options: str,
    ) -> DataFrame:
        """Makes an empty table from a `schema`, or an external one from the files at `path`."""
        # Without a schema the files must be there, to infer one from.
        locate = paths.for_reading if schema is None else paths.for_writing
        request = bridge.given(
            path=None if path is None else locate(path),
            source=source,
            schema=None if schema is None else engine_schema(schema),
            description=description,
        )
        return self._session._frame(_call("createTable", tableName, {**options, **request}))

    def createExternalTable(
        self,
        tableName: str,
        path: str | None = None,
        source: str | None = None,
        schema: StructType | None = None,
        **options: str,
    ) -> DataFrame:
        """The older name of `createTable`."""
        return self.createTable(tableName, path, source, schema, **options)

    def dropTable(self, tableName: str, ifExists: bool = False, purge: bool = False) -> None:
        """There is no bin, so a table's files are always purged."""
        self._run("DROP TABLE IF EXISTS {}" if ifExists else "DROP TABLE {}", tableName)

    def dropView(self, viewName: str, ifExists: bool = False) -> None:
        self._run("DROP VIEW IF EXISTS {}" if ifExists else "DROP VIEW {}", viewName)

    def truncateTable(self, tableName: str) -> None:
        """Deletes all of a table's rows."""
        self._run("TRUNCATE TABLE {}", tableName)

    def analyzeTable(self, tableName: str, noScan: bool = False) -> None:
        """The planner counts rows as a query runs, so this only checks the name."""
        self.refreshTable(tableName)

    def dropTempView(self, viewName: str) -> bool:
        """Returns whether there was one."""
        return bool(_call("dropTempView", viewName))

    def dropGlobalTempView(self, viewName: str) -> bool:
        """Returns whether there was one."""
        return bool(_call("dropGlobalTempView", viewName))

    def listFunctions(
        self, dbName: str | None = None, pattern: str | None = None
    ) -> list[Function]:
        """The session's own functions, and those that are built in."""
        return [_function(info) for info in _call("listFunctions", dbName, pattern)]

    def functionExists(self, functionName: str, dbName: str | None = None) -> bool:
        """Each function serves every database."""
        return bool(_call("functionExists", functionName))

    def getFunction(self, functionName: str) -> Function:
        return _function(_call("getFunction", functionName))

    def registerFunction(
        self, name: str, f: Callable[..., Any], returnType: DataType | None = None
    ) -> Any:
        """The same as `spark.udf.register`."""
        return self._session.udf.register(name, f, returnType)

    def isCached(self, tableName: str) -> bool:
        return bool(_call("isCached", tableName))

    def cacheTable(self, tableName: str, storageLevel: StorageLevel | None = None) -> None:
        """Keeps its rows on the executors, from the first query that reads them."""
        _call("cacheTable", tableName)

    def uncacheTable(self, tableName: str) -> None:
        _call("uncacheTable", tableName)

    def clearCache(self) -> None:
        """Drops the cache of every table, view and DataFrame."""
        _call("clearCache")

    def refreshTable(self, tableName: str) -> None:
        """A table is always read as it now is, so this only checks the name."""
        _call("refreshTable", tableName)

    def recoverPartitions(self, tableName: str) -> None:
        """Partitions are always found from the folders, so this only checks the name."""
        _call("recoverPartitions", tableName)
