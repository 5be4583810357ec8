"""`spark.read` and `df.write`."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, Self

from pyspark.errors import AnalysisException
from pyspark.sql.types import ArrayType, MapType, StructType, UserDefinedType

from percik import bridge, paths
from percik.arguments import wrong_type
from percik.frames.arguments import check_type, names_of, spread
from percik.frames.base import Frame
from percik.lacking import lacks
from percik.paths import AnyPath
from percik.schemas import engine_schema, parse_type
from percik.shell import outputs

if TYPE_CHECKING:
    from pyspark import RDD
    from pyspark.sql.dataframe import DataFrame
    from pyspark.sql.session import SparkSession

__all__ = ["DataFrameReader", "DataFrameWriter"]

Option = bool | int | float | str | None
Paths = AnyPath | Sequence[AnyPath]
Schema = StructType | str

_OTHER_FORMATS = ("jdbc", "orc", "xml")
_OUR_FORMATS = "Use Parquet, CSV or JSON files."


def _keywords(arguments: Mapping[str, Any], *others: str) -> dict[str, Any]:
    """Of a method's `locals()`, the options that were given."""
    skipped = ("self", *others)
    return {
        name: value
        for name, value in arguments.items()
        if value is not None and name not in skipped
    }


class _WithOptions:
    def __init__(self) -> None:
        self._format: str | None = None
        # By name in lower case, so that a later spelling replaces an earlier one.
        self._options: dict[str, Option] = {}

    def format(self, source: str) -> Self:
        """The format of the files, such as "csv". By default it is "parquet"."""
        check_type("source", source, str)
        self._format = source
        return self

    def option(self, key: str, value: Option) -> Self:
        """Sets one option, whose name may be in any letter case."""
        check_type("key", key, str)
        if value is None:
            self._options.pop(key.lower(), None)
        else:
            self._options[key.lower()] = value if isinstance(value, (bool, int)) else str(value)
        return self

    def options(self, **options: Option) -> Self:
        """Sets several options."""
        for key, value in options.items():
            self.option(key, value)
        return self


@lacks({_OTHER_FORMATS: _OUR_FORMATS, ("changes",): "Its tables keep no history."})
class DataFrameReader(_WithOptions):
    """Opens files and tables as DataFrames."""

    def __init__(self, spark: SparkSession) -> None:
        super().__init__()
        self._spark = spark
        self._schema: StructType | None = None

    def schema(self, schema: Schema) -> Self:
        """Gives the columns, so that they need not be inferred from the files."""
        parsed = parse_type(schema) if isinstance(schema, str) else schema
        if not isinstance(parsed, StructType):
            raise wrong_type(
                "schema", 'a StructType, or a text such as "id int, name string"', schema
            )
        self._schema = parsed
        return self

    def load(
        self,
        path: Paths | None = None,
        format: str | None = None,
        schema: Schema | None = None,
        **options: Option,
    ) -> DataFrame:
        """Reads a file, a folder, a pattern or a list of them."""
        if format is not None:
            self.format(format)
        self.options(**options)
        given = self._options.get("path") if path is None else path
        if not isinstance(given, (str, os.PathLike, list, tuple)):
            raise wrong_type("path", "a path or a list of paths", given)
        return self._open([paths.for_reading(each) for each in spread([given])], schema)

    def _open(self, source: object, schema: Schema | None) -> DataFrame:
        if schema is not None:
            self.schema(schema)
        options: dict[str, object] = {**self._options, "format": self._format or "parquet"}
        if "basepath" in options:
            options["basepath"] = paths.locate(str(options["basepath"]))
        if self._schema:
            options["schema"] = engine_schema(self._schema)
        remote = bridge.call("spark.read.load", source, options)
        for warning in remote.get("warnings"):
            outputs.note(warning)
        return self._spark._frame(remote)

    def _records(
        self, format: str, source: Any, schema: Schema | None, options: dict[str, Any]
    ) -> DataFrame:
        """Reads files, or else an RDD or a DataFrame that has a text for each record."""
        self.format(format).options(**options)
        if not hasattr(source, "collect"):
            return self.load(source, schema=schema)
        items = source.collect()
        if isinstance(source, Frame):
            items = [row[0] for row in items if row[0] is not None]
        texts = [item.decode() if isinstance(item, bytes) else str(item) for item in items]
        if format == "json":
            # Each text is a whole record, however many lines it has.
            texts = [text.replace("\r", " ").replace("\n", " ") for text in texts]
            self.option("multiLine", False)
        return self._open(bridge.call("frames.blobOf", "\n".join(texts)), schema)

    def csv(
        self,
        path: Paths | RDD[str] | DataFrame,
        schema: Schema | None = None,
        sep: Option = None,
        encoding: Option = None,
        quote: Option = None,
        escape: Option = None,
        comment: Option = None,
        header: Option = None,
        inferSchema: Option = None,
        ignoreLeadingWhiteSpace: Option = None,
        ignoreTrailingWhiteSpace: Option = None,
        nullValue: Option = None,
        nanValue: Option = None,
        positiveInf: Option = None,
        negativeInf: Option = None,
        dateFormat: Option = None,
        timestampFormat: Option = None,
        maxColumns: Option = None,
        maxCharsPerColumn: Option = None,
        maxMalformedLogPerPartition: Option = None,
        mode: Option = None,
        columnNameOfCorruptRecord: Option = None,
        multiLine: Option = None,
        charToEscapeQuoteEscaping: Option = None,
        samplingRatio: Option = None,
        enforceSchema: Option = None,
        emptyValue: Option = None,
        locale: Option = None,
        lineSep: Option = None,
        pathGlobFilter: Option = None,
        recursiveFileLookup: Option = None,
        modifiedBefore: Option = None,
        modifiedAfter: Option = None,
        unescapedQuoteHandling: Option = None,
    ) -> DataFrame:
        """Reads CSV. By default the first line is data, and every column is text."""
        return self._records("csv", path, schema, _keywords(locals(), "path", "schema"))

    def json(
        self,
        path: Paths | RDD[str] | DataFrame,
        schema: Schema | None = None,
        primitivesAsString: Option = None,
        prefersDecimal: Option = None,
        allowComments: Option = None,
        allowUnquotedFieldNames: Option = None,
        allowSingleQuotes: Option = None,
        allowNumericLeadingZero: Option = None,
        allowBackslashEscapingAnyCharacter: Option = None,
        mode: Option = None,
        columnNameOfCorruptRecord: Option = None,
        dateFormat: Option = None,
        timestampFormat: Option = None,
        multiLine: Option = None,
        allowUnquotedControlChars: Option = None,
        lineSep: Option = None,
        samplingRatio: Option = None,
        dropFieldIfAllNull: Option = None,
        encoding: Option = None,
        locale: Option = None,
        pathGlobFilter: Option = None,
        recursiveFileLookup: Option = None,
        modifiedBefore: Option = None,
        modifiedAfter: Option = None,
        allowNonNumericNumbers: Option = None,
        useUnsafeRow: Option = None,
    ) -> DataFrame:
        """Reads JSON with a record on each line, or with `multiLine` one document in each file."""
        options = _keywords(locals(), "path", "schema", "useUnsafeRow")
        if "allowNumericLeadingZero" in options:
            options["allowNumericLeadingZeros"] = options.pop("allowNumericLeadingZero")
        return self._records("json", path, schema, options)

    def parquet(self, *paths: AnyPath, **options: Option) -> DataFrame:
        """Reads Parquet files, which have their own schema."""
        return self.options(**options).load(spread(paths), "parquet")

    def text(
        self,
        paths: Paths,
        wholetext: bool = False,
        lineSep: Option = None,
        pathGlobFilter: Option = None,
        recursiveFileLookup: Option = None,
        modifiedBefore: Option = None,
        modifiedAfter: Option = None,
    ) -> DataFrame:
        """Reads a row for each line, or with `wholetext` for each file, in the column `value`."""
        return self.load(paths, "text", **_keywords(locals(), "paths"))

    def table(self, tableName: str) -> DataFrame:
        """The same as `spark.table`."""
        return self._spark.table(tableName)


@lacks(
    {
        _OTHER_FORMATS: _OUR_FORMATS,
        ("clusterBy",): "Use partitionBy, or sort the DataFrame first.",
    }
)
class DataFrameWriter(_WithOptions):
    """Saves a DataFrame as a folder of files, or as a table."""

    def __init__(self, df: DataFrame) -> None:
        super().__init__()
        self._df = df
        self._remote = df._remote.get("write")
        self._bucket_columns: list[str] = []
        self._sort_columns: list[str] = []

    def mode(self, saveMode: str | None) -> Self:
        """What to do if the path or table exists: "error", "overwrite", "append" or "ignore"."""
        if saveMode is not None:
            self._remote.call("mode", "error" if saveMode == "default" else saveMode)
        return self

    def partitionBy(self, *cols: str | Sequence[str]) -> Self:
        """Puts the rows for each value of these columns in a folder, such as `year=2024`."""
        self._remote.call("partitionBy", names_of("cols", spread(cols)))
        return self

    def bucketBy(self, numBuckets: int, col: str | Sequence[str], *cols: str) -> Self:
        """For `saveAsTable`. Buckets only tune Spark's joins, so the table is stored without."""
        check_type("numBuckets", numBuckets, int)
        self._bucket_columns = names_of("cols", [*spread([col]), *cols])
        return self

    def sortBy(self, col: str | Sequence[str], *cols: str) -> Self:
        """Goes with `bucketBy`, and like it changes nothing."""
        self._sort_columns = names_of("cols", [*spread([col]), *cols])
        return self

    def _check_buckets(self, is_new_table: bool) -> None:
        if self._sort_columns and not self._bucket_columns:
            raise AnalysisException(
                "sortBy sorts within buckets. Call bucketBy too, or sort the DataFrame first.",
                "SORT_BY_WITHOUT_BUCKETING",
            )
        if not self._bucket_columns:
            return
        if not is_new_table:
            raise AnalysisException("bucketBy goes only with saveAsTable. Leave it out.")
        # Raises for a column that is not there.
        self._df.select(*self._bucket_columns, *self._sort_columns)
        outputs.note("Percik's tables have no buckets, so bucketBy changed nothing.")

    def _check_flat(self) -> None:
        for field in self._df.schema.fields:
            if isinstance(field.dataType, (ArrayType, MapType, StructType, UserDefinedType)):
                raise AnalysisException(
                    f'A CSV file cannot hold the column "{field.name}", which has parts. '
                    "Drop it, cast it to a string, or write Parquet or JSON.",
                    "UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE",
                )

    def _request(
        self, format: str | None, mode: str | None, partitionBy: str | Sequence[str] | None
    ) -> dict[str, object]:
        if format is not None:
            self.format(format)
        if partitionBy is not None:
            self.partitionBy(partitionBy)
        self.mode(mode)
        if self._format == "csv":
            self._check_flat()
        request: dict[str, object] = {**self._options, "format": self._format or "parquet"}
        for name in bridge.call("frames.unknownWriteOptions", list(self._options)):
            del request[name]
            outputs.note(f'Spark\'s writer has no option "{name}", so it changed nothing.')
        if "path" in request:
            request["path"] = paths.for_writing(str(request["path"]))
        return request

    def save(
        self,
        path: AnyPath | None = None,
        format: str | None = None,
        mode: str | None = None,
        partitionBy: str | Sequence[str] | None = None,
        **options: Option,
    ) -> None:
        """Writes a folder with a file for each partition."""
        self._check_buckets(is_new_table=False)
        request = self.options(**options)._request(format, mode, partitionBy)
        self._remote.call("save", None if path is None else paths.for_writing(path), request)

    def saveAsTable(
        self,
        name: str,
        format: str | None = None,
        mode: str | None = None,
        partitionBy: str | Sequence[str] | None = None,
        **options: Option,
    ) -> None:
        """Stores the rows as a table, which SQL finds by name, in later visits too."""
        self._check_buckets(is_new_table=True)
        self._remote.call(
            "saveAsTable", name, self.options(**options)._request(format, mode, partitionBy)
        )

    def insertInto(self, tableName: str, overwrite: bool | None = None) -> None:
        """Adds the rows to a table that exists, or replaces its rows. Columns go by position."""
        self._check_buckets(is_new_table=False)
        self._remote.call("insertInto", tableName, bridge.or_absent(overwrite))

    def csv(
        self,
        path: AnyPath,
        mode: str | None = None,
        compression: Option = None,
        sep: Option = None,
        quote: Option = None,
        escape: Option = None,
        header: Option = None,
        nullValue: Option = None,
        escapeQuotes: Option = None,
        quoteAll: Option = None,
        dateFormat: Option = None,
        timestampFormat: Option = None,
        ignoreLeadingWhiteSpace: Option = None,
        ignoreTrailingWhiteSpace: Option = None,
        charToEscapeQuoteEscaping: Option = None,
        encoding: Option = None,
        emptyValue: Option = None,
        lineSep: Option = None,
    ) -> None:
        """Writes CSV files, which have no header unless `header` is True."""
        self.save(path, "csv", **_keywords(locals(), "path"))

    def json(
        self,
        path: AnyPath,
        mode: str | None = None,
        compression: Option = None,
        dateFormat: Option = None,
        timestampFormat: Option = None,
        lineSep: Option = None,
        encoding: Option = None,
        ignoreNullFields: Option = None,
    ) -> None:
        """Writes a JSON object on a line for each row."""
        self.save(path, "json", **_keywords(locals(), "path"))

    def parquet(
        self,
        path: AnyPath,
        mode: str | None = None,
        partitionBy: str | Sequence[str] | None = None,
        compression: str | None = None,
    ) -> None:
        """Writes Parquet files, which keep the columns' types."""
        self.save(path, "parquet", **_keywords(locals(), "path"))

    def text(
        self, path: AnyPath, compression: str | None = None, lineSep: str | None = None
    ) -> None:
        """Writes the one column, a row on each line."""
        self.save(path, "text", **_keywords(locals(), "path"))
