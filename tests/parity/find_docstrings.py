"""Prints the docstring examples of the installed PySpark as JSON, a module at a time."""

import doctest
import importlib
import inspect
import json

MODULES = """
accumulators conf core.broadcast core.context core.rdd storagelevel
sql.catalog sql.column sql.conf sql.context sql.dataframe sql.functions.builtin sql.group
sql.readwriter sql.session sql.types sql.udf sql.window
ml.classification ml.clustering ml.evaluation ml.feature ml.fpm ml.functions ml.linalg
ml.recommendation ml.regression ml.stat ml.tuning
mllib.classification mllib.clustering mllib.evaluation mllib.feature mllib.fpm mllib.linalg
mllib.linalg.distributed mllib.recommendation mllib.regression mllib.stat._statistics
mllib.tree mllib.util
""".split()  # noqa: SIM905


def origins_of(module):
    """Examples use the names of their module. Each is given as where it can be imported from."""
    origins = {}
    for name, value in vars(module).items():
        if inspect.ismodule(value):
            origins[name] = [value.__name__, None]
        elif inspect.isclass(value) or inspect.isfunction(value) or inspect.isbuiltin(value):
            origins[name] = [value.__module__, value.__name__]
    return origins


def describe(name):
    module = importlib.import_module(f"pyspark.{name}")
    docstrings = [
        {"name": test.name.removeprefix(module.__name__).lstrip("."), "text": test.docstring}
        for test in doctest.DocTestFinder().find(module)
        if any(not example.options.get(doctest.SKIP) for example in test.examples)
    ]
    return {"module": module.__name__, "origins": origins_of(module), "docstrings": docstrings}


print(json.dumps([describe(name) for name in MODULES]))
