"""Writes live Spark's functions to stdout, with the result of each example in their help."""

import inspect
import json
import logging
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from pyspark.sql import functions

sys.path.insert(0, str(Path(__file__).parent.parent / "spark"))
from session import start

logging.disable(logging.CRITICAL)
skipped = set(json.load(sys.stdin))
spark = start(cores=2)
# Compiling code for a query of one row takes longer than running it.
spark.conf.set("spark.sql.codegen.wholeStage", "false")
spark.conf.set("spark.sql.codegen.factoryMode", "NO_CODEGEN")
spark.conf.set("spark.sql.adaptive.enabled", "false")
spark.conf.set("spark.sql.shuffle.partitions", "1")


def answer(sql):
    """Every value as text, and bytes in hexadecimal."""
    try:
        # Spark computes a query of a table of constants without starting a job.
        has_table = re.search(r"\bfrom\b", sql, re.IGNORECASE)
        table = spark.sql(sql if has_table else f"{sql} FROM VALUES (0)")
        types = [field.dataType.simpleString() for field in table.schema]
        names = [f"c{index}" for index in range(len(types))]
        texts = [
            f"hex({name})" if kind == "binary" else f"string({name})"
            for name, kind in zip(names, types, strict=True)
        ]
        found = table.toDF(*names).selectExpr(f"to_json(array({', '.join(texts)}))")
        rows = [json.loads(row.getString(0)) for row in found._jdf.collect()]
        is_random = not table._jdf.queryExecution().analyzed().deterministic()
        return {"sql": sql, "types": types, "rows": rows, "isRandom": is_random}
    except Exception:  # noqa: BLE001 - an example may be meant to fail
        return {"sql": sql, "fails": True}


def queries(help_text):
    """The examples up to any that changes a setting or makes a table."""
    found = []
    for statement in re.findall(r"^\s*> (.*?);\s*$", help_text, re.MULTILINE | re.DOTALL):
        if not re.match(r"select|with", statement, re.IGNORECASE):
            break
        found.append(statement)
    return found


def described(name):
    """From the entry that DESCRIBE FUNCTION EXTENDED prints, which also names the group."""
    identifier = spark._jvm.org.apache.spark.sql.catalyst.FunctionIdentifier(name)
    try:
        entry = spark._jsparkSession.sessionState().catalog().lookupFunctionInfo(identifier)
    except Exception:  # noqa: BLE001 - a few operators have no entry
        return {"name": name, "group": "", "examples": []}
    examples = [] if name in skipped else queries(entry.getExamples())
    return {"name": name, "group": entry.getGroup(), "examples": list(map(answer, examples))}


with ThreadPoolExecutor(2) as pool:
    in_sql = list(pool.map(described, [row[0] for row in spark.sql("SHOW FUNCTIONS").collect()]))
in_python = [name for name in functions.__all__ if inspect.isfunction(getattr(functions, name))]
json.dump({"inSql": in_sql, "inPython": in_python}, sys.stdout)
spark.stop()
