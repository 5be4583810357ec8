"""Runs programs on real Spark, in one JVM, and prints what each printed as a JSON list."""

import contextlib
import io
import json
import runpy
import shutil
import sys

from pyspark import SparkContext

# The first context's settings stay in the JVM, so no program may be the first.
SparkContext().stop()
outputs = []
for program in sys.argv[1:]:
    shutil.rmtree("out", ignore_errors=True)
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        runpy.run_path(program, run_name="__main__")
    outputs.append(printed.getvalue())
print(json.dumps(outputs))
