"""Answers queries on Parquet tables: tpch.py cached|stored FILE...

It reads each query as a line of JSON, and writes a line with its time and its rows.
"""

import json
import sys
import time
from datetime import date
from decimal import Decimal
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests" / "spark"))

from session import start

MILLIS_A_DAY = 86_400_000


def as_number(value: date | Decimal) -> float:
    if isinstance(value, date):
        return (value - date(1970, 1, 1)).days * MILLIS_A_DAY
    return float(value)


mode, *files = sys.argv[1:]
spark = start(cores=2, memory="6g")
spark.conf.unset("spark.sql.files.maxPartitionBytes")
for file in files:
    table = spark.read.parquet(file)
    if mode == "cached":
        table.cache().count()
    table.createOrReplaceTempView(Path(file).stem)

for line in sys.stdin:
    started = time.perf_counter()
    rows = spark.sql(json.loads(line)).collect()
    millis = 1000 * (time.perf_counter() - started)
    print(json.dumps({"millis": millis, "rows": rows}, default=as_number), flush=True)
spark.stop()
