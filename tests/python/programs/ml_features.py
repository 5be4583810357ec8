"""What notebooks read from prepared features: names, principal axes and repeatable splits."""

import random

from pyspark.ml import Pipeline
from pyspark.ml.feature import PCA, HashingTF, Normalizer, RFormula, VectorAssembler
from pyspark.ml.linalg import Matrices
from pyspark.sql import SparkSession


def names_of(frame, column):
    attributes = frame.schema[column].metadata["ml_attr"].get("attrs", {})
    return sorted((it["idx"], it["name"]) for kind in attributes for it in attributes[kind])


spark = SparkSession.builder.getOrCreate()
numbers = spark.range(0, 12, 1, 1)
data = numbers.selectExpr(
    "id % 5 as a",
    "id * id % 7 as b",
    "id * 3 as c",
    "id * 7 % 11 as d",
    "if(id < 8, 'low', 'high') as kind",
    "array('word') as words",
)
stages = [
    VectorAssembler(inputCols=["a", "b"], outputCol="pair"),
    VectorAssembler(inputCols=["pair", "c", "d"], outputCol="four"),
    Normalizer(inputCol="pair", outputCol="unit"),
    HashingTF(numFeatures=2, inputCol="words", outputCol="terms"),
    VectorAssembler(inputCols=["four", "unit", "terms"], outputCol="all"),
]
prepared = Pipeline(stages=stages).fit(data).transform(data)
print(names_of(prepared, "all"))
print(prepared.schema["terms"].metadata["ml_attr"])
print(names_of(RFormula(formula="c ~ a + kind + a:b").fit(data).transform(data), "features"))

for column, size in (("pair", 2), ("four", 4)):
    print(PCA(k=size, inputCol=column, outputCol="axes").fit(prepared).pc)
print(Matrices.dense(1, 2, [1, 2]))

random.seed(7)
print([row.id for row in numbers.randomSplit([0.5, 0.5])[0].collect()])
print([row.id for row in numbers.sample(0.5).collect()])
spark.stop()
