"""Where PySpark keeps the classes of a session that does not use Spark Connect."""
