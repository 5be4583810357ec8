"""The types of columns, and Row."""

from pyspark.sql.types._atomic import AnsiIntervalType as AnsiIntervalType
from pyspark.sql.types._atomic import AtomicType as AtomicType
from pyspark.sql.types._atomic import (
    BinaryType,
    BooleanType,
    ByteType,
    CalendarIntervalType,
    CharType,
    DateType,
    DayTimeIntervalType,
    DecimalType,
    DoubleType,
    FloatType,
    IntegerType,
    LongType,
    NullType,
    ShortType,
    StringType,
    TimestampNTZType,
    TimestampType,
    VarcharType,
    YearMonthIntervalType,
)
from pyspark.sql.types._atomic import DatetimeType as DatetimeType
from pyspark.sql.types._atomic import FractionalType as FractionalType
from pyspark.sql.types._atomic import IntegralType as IntegralType
from pyspark.sql.types._atomic import NumericType as NumericType
from pyspark.sql.types._base import DataType
from pyspark.sql.types._base import UserDefinedType as UserDefinedType
from pyspark.sql.types._json import _parse_datatype_json_string as _parse_datatype_json_string
from pyspark.sql.types._json import _parse_datatype_json_value as _parse_datatype_json_value
from pyspark.sql.types._lacking import (
    Geography,
    GeographyType,
    Geometry,
    GeometryType,
    TimeType,
    VariantType,
    VariantVal,
)
from pyspark.sql.types._nested import ArrayType, MapType, StructField, StructType
from pyspark.sql.types._row import Row
from pyspark.sql.types._row import _create_row as _create_row

__all__ = [
    "ArrayType",
    "BinaryType",
    "BooleanType",
    "ByteType",
    "CalendarIntervalType",
    "CharType",
    "DataType",
    "DateType",
    "DayTimeIntervalType",
    "DecimalType",
    "DoubleType",
    "FloatType",
    "Geography",
    "GeographyType",
    "Geometry",
    "GeometryType",
    "IntegerType",
    "LongType",
    "MapType",
    "NullType",
    "Row",
    "ShortType",
    "StringType",
    "StructField",
    "StructType",
    "TimeType",
    "TimestampNTZType",
    "TimestampType",
    "VarcharType",
    "VariantType",
    "VariantVal",
    "YearMonthIntervalType",
]

_parse_datatype_string = DataType.fromDDL

# Printed classes and pickles name this module, as they do in PySpark.
for _member in list(globals().values()):
    if isinstance(_member, type) or _member is _create_row:
        _member.__module__ = __name__
