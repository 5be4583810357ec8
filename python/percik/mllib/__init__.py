"""What the modules of `pyspark.mllib` share."""
