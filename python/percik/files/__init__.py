"""Lets `open`, `os` and what stands on them see the stored files that Spark sees."""
