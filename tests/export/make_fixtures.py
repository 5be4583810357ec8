"""Trains and saves a pipeline on real Spark, and records what it predicts."""

import json
import shutil
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "spark"))

from pyspark.ml import Pipeline
from pyspark.ml.classification import LogisticRegression, RandomForestClassifier
from pyspark.ml.clustering import KMeans
from pyspark.ml.feature import Imputer, StandardScaler, StringIndexer, VectorAssembler
from session import start
from translate import Replay
from values import plain

HERE = Path(__file__).parent

spark = start()
rows = Replay(spark, []).sample("synthetic_customers.csv")
numbers = ["Age", "Feedback_Score", "Satisfaction_Score"]
filled = [f"{name} filled" for name in numbers]
stages = [
    Imputer(inputCols=numbers, outputCols=filled),
    StringIndexer(inputCol="Location", outputCol="place", handleInvalid="keep"),
    StringIndexer(inputCol="Retention_Status", outputCol="label", handleInvalid="skip"),
    VectorAssembler(inputCols=[*filled, "place"], outputCol="features"),
    RandomForestClassifier(numTrees=3, maxDepth=4),
    StandardScaler(inputCol="features", outputCol="scaled"),
    LogisticRegression(
        featuresCol="scaled",
        probabilityCol="chance",
        predictionCol="guess",
        rawPredictionCol="margin",
    ),
    KMeans(k=3, featuresCol="scaled", predictionCol="cluster"),
]
model = Pipeline(stages=stages).fit(rows)
with tempfile.TemporaryDirectory() as folder:
    model.save(f"{folder}/pipeline")
    shutil.make_archive(HERE / "fixtures" / "pipeline", "zip", folder)
predictions = model.transform(rows.limit(20)).select("probability", "chance", "cluster")
(HERE / "fixtures" / "predictions.json").write_text(json.dumps(plain(predictions)) + "\n")
spark.stop()
