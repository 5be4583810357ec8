"""Percik's own `pyspark`: the same API, over the cluster in this browser tab."""
