"""Charts of a DataFrame, through `df.plot`."""

from pyspark.sql.plot.core import PySparkPlotAccessor

__all__ = ["PySparkPlotAccessor"]
