"""Tokenise, hash, IDF and logistic regression, with no cleaning: sentiment.py REVIEWS.csv."""

import sys
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests" / "spark"))

import pyspark.sql.functions as F
from pyspark.ml import Pipeline
from pyspark.ml.classification import LogisticRegression
from pyspark.ml.evaluation import MulticlassClassificationEvaluator
from pyspark.ml.feature import IDF, HashingTF, Tokenizer
from session import start

spark = start(cores=2)
spark.conf.unset("spark.sql.files.maxPartitionBytes")
started = time.perf_counter()
table = spark.read.csv(sys.argv[1], header=True, escape='"')
score = F.col("Score").cast("int")
reviews = (
    table.filter(score != 3)
    .select("Text", (score > 3).cast("double").alias("label"))
    .dropna()
    .cache()
)
train, test = reviews.randomSplit([0.7, 0.3], 42)
stages = [
    Tokenizer(inputCol="Text", outputCol="words"),
    HashingTF(inputCol="words", outputCol="counts"),
    IDF(inputCol="counts", outputCol="features"),
    LogisticRegression(maxIter=10, regParam=0.01),
]
model = Pipeline(stages=stages).fit(train)
MulticlassClassificationEvaluator().evaluate(model.transform(test))
print(1000 * (time.perf_counter() - started))
spark.stop()
