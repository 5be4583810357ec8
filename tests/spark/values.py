"""Converts between JSON and PySpark's values. plain.ts gives Percik's the same form."""

import datetime
import decimal
import math
import re

import numpy
from pyspark.ml.linalg import Matrix, Vector, VectorUDT
from pyspark.sql import DataFrame, types

WHOLE_NAMES = {"tinyint": "byte", "smallint": "short", "int": "integer", "bigint": "long"}


def typed(value, data_type):
    if value is None:
        return None
    if isinstance(data_type, types.StructType):
        items = [value.get(name) for name in data_type.names] if isinstance(value, dict) else value
        return [
            typed(item, field.dataType)
            for item, field in zip(items, data_type.fields, strict=False)
        ]
    if isinstance(data_type, types.ArrayType):
        return [typed(item, data_type.elementType) for item in value]
    convert = {
        types.DoubleType: float,
        types.FloatType: float,
        types.DecimalType: lambda number: decimal.Decimal(str(number)),
        types.DateType: datetime.date.fromisoformat,
        types.TimestampType: datetime.datetime.fromisoformat,
    }.get(type(data_type))
    return convert(value) if convert else value


def type_name(data_type):
    if isinstance(data_type, VectorUDT):
        return "vector"
    return re.sub(
        r"\b(tiny|small|big)?int\b", lambda found: WHOLE_NAMES[found[0]], data_type.simpleString()
    )


def plain(value):
    if isinstance(value, DataFrame):
        schema = [f"{field.name}: {type_name(field.dataType)}" for field in value.schema]
        return {"schema": schema, "rows": plain(value.collect())}
    if isinstance(value, (Vector, Matrix)):
        return plain(value.toArray())
    if isinstance(value, (numpy.ndarray, numpy.generic)):
        return plain(value.tolist())
    if isinstance(value, (list, tuple, bytes, bytearray)):
        return [plain(item) for item in value]
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, datetime.datetime):
        return value.isoformat(timespec="milliseconds") + "Z"
    if isinstance(value, datetime.date):
        return value.isoformat() + "T00:00:00.000Z"
    if isinstance(value, decimal.Decimal):
        return float(value)
    if isinstance(value, float) and not math.isfinite(value):
        return "NaN" if math.isnan(value) else "Infinity" if value > 0 else "-Infinity"
    if isinstance(value, int) and abs(value) >= 2**53:
        return str(value)
    return value
