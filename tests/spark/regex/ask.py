"""Reads cases of regular expressions from stdin, and writes Spark's answers to stdout."""

import json
import logging
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent))
from session import start

# An error ends a whole query, so Java is first asked which cases it accepts.
logging.disable(logging.CRITICAL)
cases = json.load(sys.stdin)
spark = start()
java = spark._jvm.java.util.regex.Pattern


def is_accepted(case):
    try:
        pattern = java.compile(case["pattern"])
        for text in case["texts"]:
            pattern.matcher(text).replaceAll(case["replacement"])
        return True
    except Exception:  # noqa: BLE001 - any refusal is the answer
        return False


rows = [
    (index, text, case["pattern"], case["replacement"])
    for index, case in enumerate(cases)
    if is_accepted(case)
    for text in case["texts"]
]
table = spark.createDataFrame(rows, "index int, text string, pattern string, replacement string")
answers = [None] * len(cases)
for index, *answer in table.selectExpr("index", *sys.argv[1:]).collect():
    answers[index] = [*(answers[index] or []), answer]
json.dump(answers, sys.stdout)
spark.stop()
