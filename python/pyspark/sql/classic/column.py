"""The module that `type(column)` names."""

from pyspark.sql.column import Column

__all__ = ["Column"]
