"""Runs in the tab: tries the examples that find_docstrings.py found, as PySpark's own tests do."""

import doctest
import importlib
import json
import os
import re
import tempfile
import warnings
from contextlib import suppress

from pyspark.sql import Row, SparkSession

# Our messages are our own, so only the class of an exception is compared.
FLAGS = doctest.ELLIPSIS | doctest.IGNORE_EXCEPTION_DETAIL


class Checker(doctest.OutputChecker):
    """Some of PySpark's modules are tested with white space normalized, and others without."""

    def check_output(self, want, got, optionflags):
        ways = (optionflags, optionflags | doctest.NORMALIZE_WHITESPACE)
        return any(doctest.OutputChecker.check_output(self, want, got, way) for way in ways)


def public_module(name):
    """Where we offer a module's names: PySpark defines some in a private module below it."""
    while True:
        try:
            return importlib.import_module(name)
        except ImportError:
            if not name.startswith("pyspark.") or name.count(".") < 3:
                raise
            name = name.rpartition(".")[0]


def look_up(module_name, path):
    found = public_module(module_name)
    for name in filter(None, (path or "").split(".")):
        found = getattr(found, name)
    return found


def is_offered(module_name, path):
    if any(re.match("_[a-z]", name) for name in path.split(".")):
        return False
    try:
        found = look_up(module_name, path)
    except (AttributeError, ImportError, NotImplementedError):
        return False
    return not (module_name.endswith("functions.builtin") and is_refused(found))


def is_refused(function):
    """A function that we lack can be imported, and says so when it is called."""
    try:
        function()
    except Exception as error:  # noqa: BLE001
        return isinstance(error, NotImplementedError)
    return False


def surroundings(module_name, origins):
    """The variables that PySpark's tests give their examples, which also run in ANSI mode."""
    variables = {"__name__": "__main__", "Row": Row, "os": os, "tempfile": tempfile}
    for name, origin in origins.items():
        with suppress(Exception):
            variables[name] = look_up(*origin)
    master = "local[2]" if module_name.startswith("pyspark.ml.") else "local[4]"
    spark = SparkSession.builder.master(master).getOrCreate()
    spark.conf.set("spark.sql.ansi.enabled", True)
    sc = spark.sparkContext
    sc.setCheckpointDir(tempfile.mkdtemp())
    rdd = sc.parallelize([Row(field1=i, field2=f"row{i}") for i in (1, 2, 3)])
    labels = [Row(id=i, label=label) for i, label in enumerate("abcaac")]
    return variables | {
        "spark": spark,
        "sc": sc,
        "sqlContext": importlib.import_module("pyspark.sql").SQLContext(sc),
        "rdd": rdd,
        "df": rdd.toDF(),
        "stringIndDf": spark.createDataFrame(sc.parallelize(labels, 2)),
        "temp_path": tempfile.mkdtemp(),
    }


def print_numbers_as_tests_do(module_name):
    with suppress(ImportError):
        numpy = importlib.import_module("numpy")
        is_old = re.search(
            r"linalg|stat|mllib\.(clustering|evaluation)|ml\.clustering", module_name
        )
        numpy.set_printoptions(legacy="1.13" if is_old else "1.25")


def try_docstring(docstring, variables):
    name = docstring["name"]
    test = doctest.DocTestParser().get_doctest(docstring["text"], dict(variables), name, None, 0)
    if "lock.acquire()" in docstring["text"]:
        count = len(test.examples)
        why = f"{name} would wait for ever for a thread, which a browser's Python cannot start.\n"
        return {"name": name, "tried": count, "failed": count, "report": why}
    report = []
    failed, tried = doctest.DocTestRunner(Checker(), optionflags=FLAGS).run(test, out=report.append)
    text = "".join(report)
    # So does a class or a method.
    own_name = re.escape(name.rpartition(".")[2])
    is_lacking = name and re.search(rf"Percik does not have [^.\n]*\.?\b{own_name}\b", text)
    return None if is_lacking else {"name": name, "tried": tried, "failed": failed, "report": text}


def try_module(described):
    """Prints, on its last line, a result for each docstring of a name that we offer."""
    warnings.simplefilter("ignore")
    module_name = described["module"]
    print_numbers_as_tests_do(module_name)
    variables = surroundings(module_name, described["origins"])
    offered = [each for each in described["docstrings"] if is_offered(module_name, each["name"])]
    results = [try_docstring(docstring, variables) for docstring in offered]
    variables["spark"].stop()
    print(json.dumps([result for result in results if result]))
