"""Support for `pyspark.ml`."""
