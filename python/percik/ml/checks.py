"""Checks of what is given to a stage."""

from pyspark.sql.dataframe import DataFrame


def check_dataset(stage: object, method: str, dataset: object) -> None:
    if isinstance(dataset, DataFrame):
        return
    found = type(dataset)
    is_pandas = found.__module__.startswith("pandas")
    advice = " Make one with spark.createDataFrame." if is_pandas else ""
    raise TypeError(
        f"{type(stage).__name__}.{method} needs a Spark DataFrame, "
        f"but got {'a pandas ' if is_pandas else ''}{found.__name__}.{advice}"
    )
