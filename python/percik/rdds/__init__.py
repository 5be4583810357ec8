"""The parts of `pyspark.RDD`, by subject. Each class builds on the one before it."""
