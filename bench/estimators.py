"""The fits of estimator-cases.js on warm PySpark, as a line of JSON each.

estimators.py CASES DENSE BASKETS DOCUMENTS
"""

import json
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from pyspark.ml import classification, clustering, feature, fpm, recommendation, regression
from pyspark.ml.evaluation import MulticlassClassificationEvaluator
from pyspark.ml.functions import vector_to_array
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as F

sys.path.insert(0, str(Path(__file__).parents[1] / "tests" / "spark"))

MODULES = (classification, clustering, feature, fpm, recommendation, regression)

FIGURES: dict[str, Callable[[Any, DataFrame], float]] = {
    "accuracy": lambda model, rows: MulticlassClassificationEvaluator(
        metricName="accuracy"
    ).evaluate(model.transform(rows)),
    "itemsets": lambda model, _: model.freqItemsets.count(),
    "logLikelihood": lambda model, _: model.summary.logLikelihood,
    "logPerplexity": lambda model, rows: model.logPerplexity(rows.limit(1000)),
    "positions": lambda model, _: model.median.size,
    "secondPosition": lambda model, rows: (
        model.transform(rows).agg(F.sum(F.abs(vector_to_array("out")[1]))).head()[0]
    ),
    "splits": lambda model, _: sum(map(len, model.getSplitsArray())),
    "trainingCost": lambda model, _: model.summary.trainingCost,
    "words": lambda model, _: model.getVectors().count(),
}


def tables_of(
    spark: SparkSession, dense: str, baskets: str, documents: str
) -> dict[str, DataFrame]:
    table = spark.read.csv(dense, header=True, inferSchema=True)
    assembler = feature.VectorAssembler(inputCols=table.columns[:-1], outputCol="features")
    words = spark.read.text(documents).select(F.split("value", " ").alias("words"))
    counter = feature.CountVectorizer(inputCol="words", outputCol="features", minDF=20)
    rounded = table.selectExpr(
        *(f"floor({name}) AS {name}" for name in table.columns[:-1]),
        "cast(floor(x0) AS string) AS shade",
        "cast(floor(x1) AS string) AS tint",
        "cast(2 * label + if(x3 > 0, 1, 0) AS double) AS label",
    )
    return {
        "dense": assembler.transform(table),
        "categories": assembler.transform(rounded),
        "baskets": spark.read.text(baskets).select(F.split("value", " ").alias("items")),
        "documents": counter.fit(words).transform(words),
    }


def main(cases: str, *paths: str) -> None:
    from session import start

    spark = start(cores=2, memory="6g")
    spark.conf.unset("spark.sql.files.maxPartitionBytes")
    tables = tables_of(spark, *paths)
    for rows in tables.values():
        rows.cache().count()
    classes = {name: found for module in MODULES for name, found in vars(module).items()}
    for case in json.loads(cases):
        rows = tables[case["table"]]
        if "classifier" in case["params"]:
            kind, params = case["params"]["classifier"]
            case["params"]["classifier"] = classes[kind](**params)
        estimator = classes[case["kind"]](**case["params"])
        estimator.fit(rows)
        started = time.perf_counter()
        model = estimator.fit(rows)
        if case["kind"] == "FPGrowth":
            # Spark mines the itemsets only when they are read.
            model.freqItemsets.count()
        millis = 1000 * (time.perf_counter() - started)
        answer = float(FIGURES[case["figure"]](model, rows))
        print(json.dumps({"millis": millis, "answer": answer}), flush=True)


main(*sys.argv[1:])
