"""The engine's columns from pandas objects. NaN and NaT become null."""

from array import array
from collections.abc import Sequence
from datetime import date
from types import NoneType
from typing import Any, Final

import numpy as np
import pandas as pd
from pyspark.sql import types
from pyspark.sql.types import DataType, StructType

from percik.columns import ColumnData
from percik.columns.building import build_column
from percik.columns.fitting import INTEGRAL_BITS
from percik.schemas import engine_type
from percik.udfs.coercion import WrongResult, coerced

#: The type code of the array that the engine holds each in.
TYPE_CODES: Final[dict[type[DataType], str]] = {
    types.ByteType: "i",
    types.ShortType: "i",
    types.IntegerType: "i",
    types.LongType: "q",
    types.FloatType: "f",
    types.DoubleType: "d",
}


def _misfit(series: Any, data_type: DataType) -> WrongResult:
    subject = "A Series" if series.name is None else f"The column {series.name!r}"
    return WrongResult(
        f"{subject}, of dtype {series.dtype}, does not fit the declared type "
        f"{data_type.simpleString()}. Convert it with astype, or declare another type."
    )


def _number_column(series: Any, data_type: DataType) -> ColumnData:
    nulls = series.isna().to_numpy()
    numbers = np.where(nulls, 0, series.to_numpy()) if nulls.any() else series.to_numpy()
    code = TYPE_CODES[type(data_type)]
    if isinstance(data_type, types.IntegralType) and len(numbers) > 0:
        limit = 1 << (INTEGRAL_BITS[data_type.typeName()] - 1)
        low = numbers.min().item()
        high = numbers.max().item()
        has_fractions = numbers.dtype.kind == "f" and (numbers != np.trunc(numbers)).any()
        if low < -limit or high >= limit or has_fractions:
            raise _misfit(series, data_type)
        # The engine is quicker with longs that are held in 32 bits.
        if low >= -(2**31) and high < 2**31:
            code = "i"
    return {
        "layout": "long" if isinstance(data_type, types.LongType) else "number",
        "type": engine_type(data_type),
        "length": len(numbers),
        "validity": np.packbits(~nulls, bitorder="little").tobytes() if nulls.any() else None,
        "values": array(code, numbers.astype(code).tobytes()),
    }


def python_values(series: Any) -> list[Any]:
    """Times are Python's own, in UTC."""
    if isinstance(series.dtype, pd.DatetimeTZDtype):
        series = series.dt.tz_convert("UTC").dt.tz_localize(None)
    if isinstance(series.dtype, np.dtype) and series.dtype.kind in "Mm":
        return list(series.to_numpy(f"{series.dtype.kind}8[us]").tolist())
    return [None if value is pd.NA else value for value in series.tolist()]


def values_of(series: Any) -> list[Any]:
    """With None for whatever pandas counts as missing."""
    values = python_values(series)
    for row in np.flatnonzero(series.isna()).tolist():
        values[row] = None
    return values


def column_of(series: Any, data_type: DataType) -> ColumnData:
    if isinstance(series.dtype, pd.CategoricalDtype):
        series = series.astype(object)
    is_numpy_number = isinstance(series.dtype, np.dtype) and series.dtype.kind in "iuf"
    if is_numpy_number and type(data_type) in TYPE_CODES:
        return _number_column(series, data_type)
    values = values_of(series)
    if isinstance(data_type, types.StringType):
        if not all(issubclass(each, (str, NoneType)) for each in set(map(type, values))):
            raise _misfit(series, data_type)
    elif isinstance(data_type, types.DateType):
        values = [_parsed_day(value) if isinstance(value, str) else value for value in values]
    return build_column(coerced(values, data_type), data_type)


def _parsed_day(text: str) -> object:
    try:
        return date.fromisoformat(text)
    except ValueError:
        return text


def joined(parts: Sequence[Any]) -> Any:
    """Series end to end. Unlike dtypes are not widened to floats, which would round large longs."""
    filled = [part for part in parts if len(part) > 0]
    if len(filled) <= 1:
        return filled[0] if filled else pd.Series([], dtype=object)
    if len({part.dtype for part in filled}) > 1:
        filled = [pd.Series(values_of(part), dtype=object, name=part.name) for part in filled]
    return pd.concat(filled, ignore_index=True)


def struct_column(records: Sequence[Sequence[Any]], schema: StructType) -> ColumnData:
    """Each record is a run of rows, as a Series for each field."""
    children = [
        column_of(joined([record[position] for record in records]), field.dataType)
        for position, field in enumerate(schema)
    ]
    return {
        "layout": "struct",
        "type": engine_type(schema),
        "length": children[0]["length"],
        "validity": None,
        "children": children,
    }
