"""DataFrames and SQL. Start with `SparkSession.builder.getOrCreate()`."""

from typing import TYPE_CHECKING

from percik.lacking import Advice, refuse_module_member
from percik.lazy_exports import exported_names, load_export

if TYPE_CHECKING:
    from pyspark.sql.column import Column as Column
    from pyspark.sql.context import SQLContext as SQLContext
    from pyspark.sql.dataframe import DataFrame as DataFrame
    from pyspark.sql.session import SparkSession as SparkSession
    from pyspark.sql.types import Row as Row

_EXPORTS = {
    "pyspark.sql.catalog": ("Catalog",),
    "pyspark.sql.column": ("Column",),
    "pyspark.sql.context": ("SQLContext", "HiveContext"),
    "pyspark.sql.dataframe": ("DataFrame", "DataFrameNaFunctions", "DataFrameStatFunctions"),
    "pyspark.sql.group": ("GroupedData",),
    "pyspark.sql.observation": ("Observation",),
    "pyspark.sql.pandas.group_ops": ("PandasCogroupedOps",),
    "pyspark.sql.readwriter": ("DataFrameReader", "DataFrameWriter"),
    "pyspark.sql.session": ("SparkSession",),
    "pyspark.sql.types": ("Row",),
    "pyspark.sql.udf": ("UDFRegistration",),
    "pyspark.sql.utils": ("is_remote",),
    "pyspark.sql.window": ("Window", "WindowSpec"),
}

_LACKING: Advice = {
    ("DataFrameWriterV2", "MergeIntoWriter"): "Use df.write.saveAsTable().",
    ("UDTFRegistration",): "Have a UDF give an array, and explode that.",
    ("VariantVal", "Geography", "Geometry"): "Keep such values as text, structs or maps.",
}

__all__ = exported_names(_EXPORTS)  # noqa: PLE0605


def __getattr__(name: str) -> object:
    export = load_export(__name__, name, _EXPORTS)
    if export is None:
        refuse_module_member(__name__, name, _LACKING)
    return export


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
