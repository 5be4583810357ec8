"""Machine learning on DataFrames."""
