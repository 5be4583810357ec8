"""The jobs of src/jobs in PySpark, without their charts. It prints figures to compare.

jobs.py JOB FILE OUTPUT_FOLDER
"""

import sys
from collections.abc import Callable, Sequence
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests" / "spark"))

import pyspark.sql.functions as F
from pyspark.ml import Pipeline
from pyspark.ml.classification import (
    DecisionTreeClassifier,
    GBTClassifier,
    LinearSVC,
    LogisticRegression,
    NaiveBayes,
    RandomForestClassifier,
)
from pyspark.ml.clustering import KMeans
from pyspark.ml.evaluation import (
    BinaryClassificationEvaluator,
    ClusteringEvaluator,
    MulticlassClassificationEvaluator,
)
from pyspark.ml.feature import (
    IDF,
    HashingTF,
    MinMaxScaler,
    RegexTokenizer,
    StopWordsRemover,
    StringIndexer,
    VectorAssembler,
)
from pyspark.sql import DataFrame
from session import start

SCHEMA = """InvoiceNo string, StockCode string, Description string, Quantity int,
    InvoiceDate timestamp, UnitPrice double, CustomerID int, Country string"""
MEASURES = ["Recency", "Frequency", "Monetary"]

job, source, output = sys.argv[1:]
spark = start(cores=2)
accuracy = MulticlassClassificationEvaluator(metricName="accuracy")


def read() -> DataFrame:
    return spark.read.csv(source, header=True, inferSchema=True, escape='"')


def encoding(
    table: DataFrame, label: str, left_out: Callable[[str], bool]
) -> list[StringIndexer | VectorAssembler]:
    kinds = {name: kind for name, kind in table.dtypes if name != label and not left_out(name)}
    texts = [name for name, kind in kinds.items() if kind == "string"]
    indexer = StringIndexer(
        inputCols=[label, *texts], outputCols=["label", *[f"{name} index" for name in texts]]
    )
    return [
        indexer,
        VectorAssembler(
            inputCols=[f"{name} index" if name in texts else name for name in kinds],
            outputCol="features",
        ),
    ]


def retention() -> Sequence[float]:
    train, test = read().dropDuplicates().coalesce(1).cache().randomSplit([0.8, 0.2], 42)

    def left_out(name: str) -> bool:
        return name == "Customer_ID" or name.endswith("_Encoded")

    prepared = Pipeline(stages=encoding(train, "Retention_Status", left_out)).fit(train)
    training, testing = (prepared.transform(rows).cache() for rows in (train, test))
    for learner in (
        LogisticRegression(),
        DecisionTreeClassifier(seed=42),
        RandomForestClassifier(seed=42),
        GBTClassifier(seed=42),
    ):
        predictions = learner.fit(training).transform(testing)
        accuracy.evaluate(predictions)
        BinaryClassificationEvaluator().evaluate(predictions)
    return training.count(), testing.count()


def segmentation() -> Sequence[float]:
    lines = spark.read.csv(
        source, schema=SCHEMA, header=True, escape='"', timestampFormat="M/d/yyyy H:mm"
    ).dropna()
    amount = F.round(F.col("Quantity") * F.col("UnitPrice"), 2).alias("Amount")
    lines.select(
        "CustomerID", "InvoiceNo", F.to_date("InvoiceDate").alias("Day"), amount
    ).write.parquet(f"{output}/purchases")
    purchases = spark.read.parquet(f"{output}/purchases")
    rows, last_day = purchases.agg(F.count("*"), F.max("Day")).first()

    rfm = purchases.groupBy("CustomerID").agg(
        F.datediff(F.lit(last_day), F.max("Day")).alias("Recency"),
        F.countDistinct("InvoiceNo").alias("Frequency"),
        F.round(F.sum("Amount"), 2).alias("Monetary"),
    )
    customers = (
        VectorAssembler(inputCols=MEASURES, outputCol="rfm")
        .transform(rfm.coalesce(1).sortWithinPartitions("CustomerID"))
        .cache()
    )
    quartiles = customers.agg(*[F.percentile(name, [0.25, 0.5, 0.75]) for name in MEASURES]).first()
    passed = [
        sum((F.col(name) > edge).cast("int") for edge in edges)
        for name, edges in zip(MEASURES, quartiles, strict=True)
    ]
    segment = F.concat(1 + passed[0], 4 - passed[1], 4 - passed[2]).alias("Segment")
    scaled = (
        MinMaxScaler(inputCol="rfm", outputCol="features")
        .fit(customers)
        .transform(customers)
        .cache()
    )

    trials = []
    for k in (3, 4, 5):
        models = [KMeans(k=k, seed=seed, maxIter=100, tol=0).fit(scaled) for seed in range(1, 11)]
        model = min(models, key=lambda each: each.summary.trainingCost)
        trials.append((ClusteringEvaluator().evaluate(model.transform(scaled)), k, model))
    silhouette, k, model = max(trials)
    model.transform(scaled).select("CustomerID", *MEASURES, segment, "prediction").write.parquet(
        f"{output}/customers"
    )
    return rows, customers.count(), k, round(silhouette, 4)


def sentiment() -> Sequence[float]:
    """With no lemmas, parts of speech or topics, which Spark has no stage for."""
    score = F.col("Score").cast("int")
    reviews = (
        read()
        .filter(score != 3)
        .select("Text", (score > 3).cast("double").alias("label"))
        .dropna()
        .cache()
    )
    train, test = reviews.randomSplit([0.7, 0.3], 42)
    stages = [
        RegexTokenizer(inputCol="Text", outputCol="tokens", pattern="[^a-z]+"),
        StopWordsRemover(inputCol="tokens", outputCol="words"),
        HashingTF(inputCol="words", outputCol="counts"),
        IDF(inputCol="counts", outputCol="features"),
    ]
    weighing = Pipeline(stages=stages).fit(train)
    training, testing = (
        weighing.transform(rows).select("label", "features").cache() for rows in (train, test)
    )
    learners = (
        LogisticRegression(maxIter=10, regParam=0.01),
        NaiveBayes(),
        LinearSVC(maxIter=10, regParam=0.01),
    )
    return [
        100
        * max(accuracy.evaluate(learner.fit(training).transform(testing)) for learner in learners)
    ]


def churn() -> Sequence[float]:
    table = (
        read().drop("customerID").withColumn("TotalCharges", F.col("TotalCharges").cast("double"))
    )
    table.dropDuplicates().dropna().write.parquet(f"{output}/clean")
    train, test = spark.read.parquet(f"{output}/clean").cache().randomSplit([0.8, 0.2], 42)
    forest = RandomForestClassifier(numTrees=20, maxDepth=6, seed=42)
    model = Pipeline(stages=[*encoding(train, "Churn", lambda name: False), forest]).fit(train)
    model.save(f"{output}/model")
    return [BinaryClassificationEvaluator().evaluate(model.transform(test))]


def kmeans() -> Sequence[float]:
    table = read()
    rows = (
        VectorAssembler(
            inputCols=[name for name, kind in table.dtypes if kind == "double"],
            outputCol="features",
        )
        .transform(table)
        .cache()
    )
    model = min(
        (KMeans(k=3, seed=seed).fit(rows) for seed in range(10)),
        key=lambda each: each.summary.trainingCost,
    )
    model.transform(rows).write.parquet(f"{output}/result")
    return [model.summary.trainingCost]


print(*globals()[job]())
spark.stop()
