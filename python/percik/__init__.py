"""What our `pyspark` stands on: the bridge to the engine, the shell, and the executors' tasks.

None of it is public.
"""
