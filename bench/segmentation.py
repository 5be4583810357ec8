"""The steps of src/jobs/segmentation in PySpark: segmentation.py INVOICES.csv OUTPUT_FOLDER."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests" / "spark"))

import pyspark.sql.functions as F
from pyspark.ml.clustering import KMeans
from pyspark.ml.evaluation import ClusteringEvaluator
from pyspark.ml.feature import MinMaxScaler, VectorAssembler
from session import start

SCHEMA = """InvoiceNo string, StockCode string, Description string, Quantity int, InvoiceDate timestamp,
    UnitPrice double, CustomerID int, Country string"""
MEASURES = ["Recency", "Frequency", "Monetary"]

source, output = sys.argv[1:]
spark = start(cores=2)
lines = spark.read.csv(source, schema=SCHEMA, header=True, escape='"', timestampFormat="M/d/yyyy H:mm").dropna()
amount = F.round(F.col("Quantity") * F.col("UnitPrice"), 2).alias("Amount")
lines.select("CustomerID", "InvoiceNo", F.to_date("InvoiceDate").alias("Day"), amount).write.parquet(f"{output}/purchases")
purchases = spark.read.parquet(f"{output}/purchases")
rows, last_day = purchases.agg(F.count("*"), F.max("Day")).first()

rfm = purchases.groupBy("CustomerID").agg(
    F.datediff(F.lit(last_day), F.max("Day")).alias("Recency"),
    F.countDistinct("InvoiceNo").alias("Frequency"),
    F.round(F.sum("Amount"), 2).alias("Monetary"),
)
customers = VectorAssembler(inputCols=MEASURES, outputCol="rfm").transform(rfm.coalesce(1).sortWithinPartitions("CustomerID")).cache()
quartiles = customers.agg(*[F.percentile(name, [0.25, 0.5, 0.75]) for name in MEASURES]).first()
passed = [sum((F.col(name) > edge).cast("int") for edge in edges) for name, edges in zip(MEASURES, quartiles)]
segment = F.concat(1 + passed[0], 4 - passed[1], 4 - passed[2]).alias("Segment")
scaled = MinMaxScaler(inputCol="rfm", outputCol="features").fit(customers).transform(customers).cache()

trials = []
for k in (3, 4, 5):
    models = [KMeans(k=k, seed=seed, maxIter=100, tol=0).fit(scaled) for seed in range(1, 11)]
    model = min(models, key=lambda each: each.summary.trainingCost)
    trials.append((ClusteringEvaluator().evaluate(model.transform(scaled)), k, model))
silhouette, k, model = max(trials)
model.transform(scaled).select("CustomerID", *MEASURES, segment, "prediction").write.parquet(f"{output}/customers")
print(f"{rows:,} {customers.count():,} {k} {silhouette:.4f}")
spark.stop()
