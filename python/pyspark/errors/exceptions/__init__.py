"""The exception classes. Import them from `pyspark.errors`."""
