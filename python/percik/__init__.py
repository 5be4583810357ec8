"""What our `pyspark` stands on: the bridge to the engine, the shell, and the executors' tasks.

Only `percik.cluster` is public.
"""
