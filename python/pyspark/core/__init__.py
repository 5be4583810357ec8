"""The context, RDDs, broadcasts and added files."""
