"""Between the engine's columns and pandas, with the types that Spark gets by way of Arrow."""
