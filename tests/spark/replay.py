"""Makes the calls that record.js traced on real Spark, and writes the results to fixtures/."""

import json
import logging
import sys
from pathlib import Path

from session import start
from translate import Replay
from values import plain

FIXTURES = Path(__file__).parent / "fixtures"


def outcome(spark, program):
    earlier = {key: spark.conf.get(key) for key in program["settings"]}
    for key, value in program["settings"].items():
        spark.conf.set(key, value)
    try:
        result = plain(Replay(spark, program["nodes"]).decode(program["result"]))
        problem = "it was expected to fail" if program["fails"] else None
    except Exception as error:  # noqa: BLE001 - the error is the result
        result = {"error": getattr(error, "getCondition", lambda: None)() or type(error).__name__}
        problem = None if program["fails"] else str(error)[:300]
    for key, value in earlier.items():
        spark.conf.set(key, value)
    return result, problem


def main():
    files = json.load(sys.stdin)
    logging.disable(logging.CRITICAL)
    spark = start()
    problems = []
    for file, programs in files.items():
        lines = [f'"spark": "{spark.version}"']
        for program in programs:
            result, problem = outcome(spark, program)
            if problem:
                problems.append(f"{file}, {program['name']}: {problem}")
            lines.append(
                json.dumps({program["name"]: result}, ensure_ascii=False, separators=(",", ":"))[
                    1:-1
                ]
            )
        (FIXTURES / f"{file}.json").write_text(
            "{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8"
        )
    spark.stop()
    sys.exit("\n".join(problems) or None)


main()
