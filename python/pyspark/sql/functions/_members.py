"""Which names the module has, and where each comes from."""

from importlib import import_module
from typing import Any, Final

from pyspark.sql.functions import _generated, _written
from pyspark.sql.functions._calls import declarations

from percik.lacking import Advice

# Programs rely on a star import for these, which older versions of PySpark gave them.
IMPORTED: Final = {
    "ArrayType": "pyspark.sql.types",
    "Column": "pyspark.sql.column",
    "DataFrame": "pyspark.sql.dataframe",
    "DataType": "pyspark.sql.types",
    "PandasUDFType": "pyspark.sql.pandas.functions",
    "StringType": "pyspark.sql.types",
    "StructType": "pyspark.sql.types",
    "UserDefinedFunction": "pyspark.sql.udf",
    "pandas_udf": "pyspark.sql.pandas.functions",
    "udf": "pyspark.sql.udf",
}

LACKING: Final[Advice] = {
    ("ArrowUDFType",): "Use pandas_udf, or udf.",
    (
        "AnalyzeArgument",
        "AnalyzeResult",
        "OrderingColumn",
        "PartitioningColumn",
        "SelectedColumn",
        "SkipRestOfInputTableException",
        "UserDefinedTableFunction",
    ): "It has no table functions in Python. Return an array from a UDF, and explode it.",
}

# A star import leaves these out, since they would hide Python's own.
UNSTARRED: Final = {"chr", "random", "uuid"}

# PySpark reaches these only through SQL, or through another module.
ONLY_IN_SQL: Final = {
    "approx_top_k",
    "approx_top_k_accumulate",
    "approx_top_k_combine",
    "approx_top_k_estimate",
    "collations",
    "from_avro",
    "from_protobuf",
    "localtime",
    "luhn_check",
    "measure",
    "python_worker_logs",
    "schema_of_avro",
    "space",
    "sql_keywords",
    "time",
    "to_avro",
    "to_protobuf",
    "variant_explode",
    "variant_explode_outer",
}


def all_names() -> list[str]:
    return sorted({*declarations(), *_written.FUNCTIONS, *IMPORTED} - ONLY_IN_SQL)


def star_names() -> list[str]:
    return [name for name in all_names() if name not in UNSTARRED]


def has_member(name: str) -> bool:
    if name in IMPORTED or name in _written.FUNCTIONS:
        return True
    if name.startswith("_") or name in ONLY_IN_SQL:
        return False
    # An executor knows no declarations, so it takes any name on trust.
    return name in declarations() or not declarations()


def member_named(name: str) -> Any:
    if name in IMPORTED:
        return getattr(import_module(IMPORTED[name]), name)
    return _written.FUNCTIONS.get(name) or _generated.function_named(name)
