"""The fits of fits-page.js, warm, as a line of JSON each.

fits.py sklearn|histograms|spark ROUNDS DENSE SPARSE RATINGS
"""

import json
import sys
import time
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).parents[1] / "tests" / "spark"))

# For each work, what fits a model and what measures it.
Fits = dict[str, tuple[Callable[[], Any], Callable[[Any], float]]]

peer, rounds, dense_path, sparse_path, ratings_path = sys.argv[1:]


def dense_rows() -> tuple[Any, Any]:
    import numpy as np
    import pandas as pd

    table = pd.read_csv(dense_path)
    return np.ascontiguousarray(table.iloc[:, :-1]), table["label"].to_numpy()


def with_sklearn() -> Fits:
    import numpy as np
    from sklearn.cluster import KMeans
    from sklearn.datasets import load_svmlight_file
    from sklearn.decomposition import PCA
    from sklearn.ensemble import RandomForestClassifier
    from sklearn.linear_model import LogisticRegression
    from sklearn.naive_bayes import MultinomialNB

    warnings.simplefilter("ignore")
    x, y = dense_rows()
    counts, kinds = load_svmlight_file(sparse_path, n_features=2**18, zero_based=False)

    def score(model: LogisticRegression | RandomForestClassifier) -> float:
        return model.score(x, y)

    return {
        "Logistic regression": (
            lambda: LogisticRegression(C=np.inf, max_iter=8, tol=0).fit(x, y),
            score,
        ),
        "K-means": (
            lambda: KMeans(32, init="random", n_init=1, max_iter=20, tol=0, random_state=0).fit(x),
            lambda model: model.inertia_,
        ),
        "Random forest": (
            lambda: RandomForestClassifier(20, max_depth=5, n_jobs=2, random_state=0).fit(x, y),
            score,
        ),
        "PCA": (lambda: PCA(4).fit(x), lambda model: model.explained_variance_ratio_[0]),
        "Naive Bayes": (
            lambda: MultinomialNB().fit(counts, kinds),
            lambda model: model.score(counts, kinds),
        ),
    }


def with_histograms() -> Fits:
    from sklearn.ensemble import HistGradientBoostingClassifier

    x, y = dense_rows()

    def boost(**params: float) -> HistGradientBoostingClassifier:
        return HistGradientBoostingClassifier(
            max_depth=5,
            max_bins=32,
            max_leaf_nodes=None,
            min_samples_leaf=1,
            early_stopping=False,
            random_state=0,
            **params,
        ).fit(x, y)

    def score(model: HistGradientBoostingClassifier) -> float:
        return model.score(x, y)

    return {
        # It grows no forests. The nearest is as many trees, with as many features to a split,
        # and steps that add up to one.
        "Random forest": (
            lambda: boost(max_iter=20, learning_rate=1 / 20, max_features=0.25),
            score,
        ),
        "Boosted trees": (lambda: boost(max_iter=10), score),
    }


def with_spark() -> Fits:
    from pyspark.ml import Transformer
    from pyspark.ml.classification import (
        GBTClassifier,
        LogisticRegression,
        NaiveBayes,
        RandomForestClassifier,
    )
    from pyspark.ml.clustering import KMeans
    from pyspark.ml.evaluation import MulticlassClassificationEvaluator, RegressionEvaluator
    from pyspark.ml.feature import PCA, VectorAssembler
    from pyspark.ml.recommendation import ALS
    from pyspark.sql import DataFrame
    from session import start

    spark = start(cores=2, memory="6g")
    spark.conf.unset("spark.sql.files.maxPartitionBytes")
    table = spark.read.csv(dense_path, header=True, inferSchema=True)
    dense = (
        VectorAssembler(inputCols=table.columns[:-1], outputCol="features")
        .transform(table)
        .select("features", "label")
    )
    sparse = spark.read.format("libsvm").option("numFeatures", 2**18).load(sparse_path)
    ratings = spark.read.csv(ratings_path, header=True, inferSchema=True).select(
        "user", "item", "rating"
    )
    for rows in (dense, sparse, ratings):
        rows.cache().count()

    def accuracy(rows: DataFrame) -> Callable[[Transformer], float]:
        evaluator = MulticlassClassificationEvaluator(metricName="accuracy")
        return lambda model: evaluator.evaluate(model.transform(rows))

    als = ALS(rank=10, maxIter=10, seed=0, numUserBlocks=2, numItemBlocks=2)
    return {
        "Logistic regression": (
            lambda: LogisticRegression(maxIter=8, tol=0).fit(dense),
            accuracy(dense),
        ),
        "K-means": (
            lambda: KMeans(k=32, maxIter=20, tol=0, initMode="random", seed=0).fit(dense),
            lambda model: model.summary.trainingCost,
        ),
        "Random forest": (
            lambda: RandomForestClassifier(numTrees=20, maxDepth=5, seed=0).fit(dense),
            accuracy(dense),
        ),
        "PCA": (
            lambda: PCA(k=4, inputCol="features", outputCol="projection").fit(dense),
            lambda model: model.explainedVariance[0],
        ),
        "Naive Bayes": (lambda: NaiveBayes().fit(sparse), accuracy(sparse)),
        "Boosted trees": (
            lambda: GBTClassifier(maxIter=10, maxDepth=5, seed=0).fit(dense),
            accuracy(dense),
        ),
        "ALS": (
            lambda: als.fit(ratings),
            lambda model: RegressionEvaluator(labelCol="rating").evaluate(model.transform(ratings)),
        ),
    }


PEERS = {"sklearn": with_sklearn, "histograms": with_histograms, "spark": with_spark}

for work, (fit, measure) in PEERS[peer]().items():
    times = []
    for _ in range(1 + int(rounds)):
        started = time.perf_counter()
        model = fit()
        times.append(1000 * (time.perf_counter() - started))
    print(
        json.dumps({"work": work, "times": times[1:], "answer": float(measure(model))}), flush=True
    )
