"""Runs job.py in each folder given, unedited but on one Spark, which saves most of the time.

A script that fails leaves its error in error.txt.
"""

import contextlib
import io
import logging
import os
import runpy
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "spark"))

from session import start

logging.disable(logging.CRITICAL)
spark = start(cores=2)
stop, type(spark).stop = spark.stop, lambda _: spark.catalog.clearCache()
for folder in sys.stdin.read().splitlines():
    sys.argv = ["job.py", "--input", f"{folder}/data", "--output", f"{folder}/output"]
    os.chdir(folder)
    try:
        with contextlib.redirect_stdout(io.StringIO()):
            runpy.run_path("job.py", run_name="__main__")
    except BaseException as error:  # noqa: BLE001 - the test reports it
        Path("error.txt").write_text(
            f"{type(error).__name__}: {str(error)[:900]}", encoding="utf-8"
        )
stop()
