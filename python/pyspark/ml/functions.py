"""Functions on columns of vectors."""

from typing import Any

from pyspark.sql.column import Column

from percik import bridge
from percik.lacking import refuse_module_member


def vector_to_array(col: Column | str, dtype: str = "float64") -> Column:
    """Each vector as an array of doubles, or with the `dtype` "float32" of floats."""
    return Column(bridge.call("ml.vector_to_array", col, dtype))


def array_to_vector(col: Column | str) -> Column:
    """Each array of numbers as a dense vector. They must all have one length."""
    return Column(bridge.call("ml.array_to_vector", col))


def __getattr__(name: str) -> Any:
    refuse_module_member(__name__, name, {("predict_batch_udf",): "Use pandas_udf."})
