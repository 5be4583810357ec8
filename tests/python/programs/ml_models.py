"""Models' members come with PySpark's types, and follow their parameters."""

import re

from pyspark.ml.classification import *
from pyspark.ml.clustering import KMeans
from pyspark.ml.evaluation import MulticlassClassificationEvaluator
from pyspark.ml.feature import *
from pyspark.ml.linalg import Vectors
from pyspark.ml.regression import DecisionTreeRegressor, LinearRegression
from pyspark.ml.stat import Correlation, Summarizer
from pyspark.sql import SparkSession


def show(*values):
    """Leaves out the random part of a uid."""
    print(*(re.sub(r"_[0-9a-f]{12}", "", repr(value)) for value in values))


spark = SparkSession.builder.getOrCreate()
rows = [
    (float(i % 5 > 1), Vectors.dense(i % 5 + i % 2, i * 7 % 11), 1.0 + i % 3, "abc"[i % 4 % 3])
    for i in range(24)
]
data = spark.createDataFrame(rows, ["label", "features", "weight", "kind"]).coalesce(1).cache()
point = Vectors.dense(2, 3)

logistic = LogisticRegression(regParam=0.1, aggregationDepth=3).fit(data)
show(logistic, logistic.coefficientMatrix, logistic.getAggregationDepth(), logistic.isSet("tol"))
show(logistic.predict(point), logistic.predictRaw(point), logistic.predictProbability(point))
summary = logistic.summary
show(type(summary).__name__, summary.labels, round(summary.areaUnderROC, 6))
show(logistic._java_obj.getRegParam(), logistic._java_obj.parent().getMaxIter())
judge = MulticlassClassificationEvaluator(metricName="logLoss", weightCol="weight")
show(round(judge.evaluate(logistic.transform(data)), 5), judge.isLargerBetter())
logistic.setThresholds([0.2, 0.8])
show(logistic.getThreshold(), logistic.transform(data).where("prediction = 1").count())

# With no seed, the class's name gives one.
forest = RandomForestClassifier(numTrees=3, maxDepth=2, leafCol="leaves").fit(data)
show(forest.getSeed(), forest.getNumTrees, forest.treeWeights, forest.featureImportances)
show(forest.trees[0], forest.predictLeaf(point), forest.toDebugString)
forest.transform(data, {forest.thresholds: [0.9, 0.1]}).drop("rawPrediction").show(3)
tree = DecisionTreeRegressor(
    maxDepth=2, minWeightFractionPerNode=0.3, varianceCol="spread", leafCol="leaf"
).fit(data)
tree.transform(data).selectExpr("round(spread, 4) AS spread", "leaf").show(3)

line = LinearRegression(labelCol="weight").fit(data)
show(line, line.coefficients, line.summary.numInstances, line.summary.degreesOfFreedom)
clusters = KMeans(k=3, weightCol="weight").fit(data)
show(clusters, clusters.predict(point), clusters.summary.clusterSizes)
show([Vectors.dense(center) for center in clusters.clusterCenters()])
show(round(clusters.summary.trainingCost, 5))

indexer = StringIndexer(inputCol="kind").fit(data)
show(indexer, indexer.labels, indexer.labelsArray, indexer.transform(data).columns)
encoder = OneHotEncoder(inputCol=indexer.getOutputCol(), outputCol="hot")
encoded = encoder.fit(indexer.transform(data)).transform(indexer.transform(data))
joined = VectorAssembler(inputCols=["weight", "hot"], outputCol="all").transform(encoded)
attributes = joined.schema["all"].metadata["ml_attr"]["attrs"]
show(sorted((it["idx"], it["name"], kind) for kind in attributes for it in attributes[kind]))
given = StringIndexerModel.from_labels(["c", "b", "a"], inputCol="kind", outputCol="index")
show(given.transform(data).first())
show(sorted(VectorIndexer(inputCol="features", maxCategories=6).fit(data).categoryMaps[0].items()))
show(StandardScaler(inputCol="features").fit(data), RFormula(formula="label ~ kind:weight"))

show(Correlation.corr(data, "features").head())
print(Correlation.corr(data, "features", "spearman").collect()[0][0])
show(data.select(Summarizer.metrics("max", "count").summary(data.features)).first())

for mistake in (lambda: KMeans(k="3"), lambda: KMeans(3), lambda: KMeans(clusters=3)):
    try:
        mistake()
    except TypeError as error:
        print(type(error).__name__)
spark.stop()
