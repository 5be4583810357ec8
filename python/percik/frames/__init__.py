"""The methods of `pyspark.sql.DataFrame`, a file for each subject."""
