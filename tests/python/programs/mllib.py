"""The RDD-based MLlib, where it is more than a wrapper of pyspark.ml."""

from pyspark.mllib.classification import LogisticRegressionWithLBFGS, SVMModel, SVMWithSGD
from pyspark.mllib.clustering import KMeans, KMeansModel
from pyspark.mllib.evaluation import MulticlassMetrics, RankingMetrics
from pyspark.mllib.feature import HashingTF
from pyspark.mllib.linalg import Matrices, Vectors
from pyspark.mllib.linalg.distributed import RowMatrix
from pyspark.mllib.regression import LabeledPoint, LassoWithSGD
from pyspark.mllib.stat import Statistics
from pyspark.mllib.tree import RandomForest
from pyspark.sql import SparkSession


def short(values):
    return [round(float(value), 6) for value in values]


spark = SparkSession.builder.getOrCreate()
sc = spark.sparkContext
rows = [[i % 3, (i * 7 % 11) / 4] for i in range(24)]
vectors = sc.parallelize(rows, 2)
three = sc.parallelize([LabeledPoint((x + (y > 2)) % 3, [x, y]) for x, y in rows], 2)
two = three.map(lambda point: LabeledPoint(point.label > 0, point.features))

lasso = LassoWithSGD.train(three, 3, step=0.2, miniBatchFraction=0.5, intercept=True)
print(short([*lasso.weights, lasso.intercept]))
SVMWithSGD.train(two, 2).save(sc, "out/mllib_svm")
svm = SVMModel.load(sc, "out/mllib_svm")
print(short(svm.weights), two.filter(lambda p: svm.predict(p.features) == p.label).count())
print(short(LogisticRegressionWithLBFGS.train(two, 2, intercept=True).weights))
print(short(LogisticRegressionWithLBFGS.train(three, 2, numClasses=3).weights))

forest = RandomForest.trainClassifier(three, 3, {0: 3}, 2, maxDepth=1, seed=3)
print(forest.toDebugString())
guesses = forest.predict(vectors).zip(three.map(lambda point: point.label))
print(repr(MulticlassMetrics(guesses).confusionMatrix()))

clusters = KMeans.train(vectors, 2, 2, initialModel=KMeansModel([[0, 0], [2, 2]]))
print([short(center) for center in clusters.clusterCenters])
print(repr(RowMatrix(vectors).computeGramianMatrix()))
print(short([Statistics.chiSqTest(Matrices.dense(2, 2, [4, 6, 5, 1])).pValue]))
print(short([RankingMetrics(sc.parallelize([([1, 6, 2], [1, 2, 3])], 1)).ndcgAt(3)]))
print(HashingTF(100).transform("abca"), Vectors.parse("(3,[1],[2.5])"))
print(type(two.toDF().first().features))

spark.stop()
