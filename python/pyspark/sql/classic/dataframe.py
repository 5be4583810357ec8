"""The module that `type(df)` names."""

from pyspark.sql.dataframe import DataFrame

__all__ = ["DataFrame"]
