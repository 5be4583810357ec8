from pyspark.ml.linalg import Vectors
from pyspark.ml.regression import GeneralizedLinearRegression, GeneralizedLinearRegressionModel
from pyspark.sql import SparkSession

spark = SparkSession.builder.getOrCreate()
rows = [
    (
        float(1 + i * 7 % 5 + i // 4),
        float(i * 5 % 7 < 2 + i // 5),
        1.0 + i % 3,
        i % 4 / 10,
        Vectors.dense(i / 4, i * 3 % 5),
    )
    for i in range(16)
]
data = spark.createDataFrame(rows, ["label", "won", "weight", "offset", "features"])


def rounded(values):
    return [round(float(value), 5) for value in values]


for options in [
    {},
    {"regParam": 0.3, "weightCol": "weight", "offsetCol": "offset"},
    {"link": "log", "fitIntercept": False},
    {"family": "binomial", "labelCol": "won", "weightCol": "weight"},
    {"family": "binomial", "labelCol": "won", "link": "probit"},
    {"family": "binomial", "labelCol": "won", "link": "cloglog", "maxIter": 2},
    {"family": "poisson", "regParam": 0.3, "offsetCol": "offset"},
    {"family": "Poisson", "link": "sqrt", "weightCol": "weight"},
    {"family": "gamma", "weightCol": "weight"},
    {"family": "tweedie", "variancePower": 1.5},
]:
    model = GeneralizedLinearRegression(linkPredictionCol="eta", **options).fit(data)
    summary = model.summary
    print(options, rounded([*model.coefficients, model.intercept]), summary.numIterations)
    print(*map(rounded, [summary.coefficientStandardErrors, summary.tValues, summary.pValues]))
    print(rounded([summary.dispersion, summary.deviance, summary.nullDeviance]))
    print(summary.rank, summary.degreesOfFreedom, summary.residualDegreeOfFreedomNull)
    if "variancePower" not in options:
        print(rounded([summary.aic]))
    print(rounded(model.transform(data).select("prediction", "eta").collect()[5]))

for kind in ["deviance", "pearson", "working", "response"]:
    residuals = summary.residuals(kind)
    print(residuals.columns, rounded(residuals.first()))
print(model.transform(data).columns, summary.solver, summary.numInstances)
print(rounded([model.evaluate(data.limit(9)).deviance, model.predict(Vectors.dense(1, 2))]))
model.write().overwrite().save("out/generalized")
loaded = GeneralizedLinearRegressionModel.load("out/generalized")
print(loaded.getFamily(), loaded.hasSummary, loaded.coefficients == model.coefficients)
print(GeneralizedLinearRegression(family="poisson").fit(data).summary)
print(GeneralizedLinearRegression().fit(data).summary)
spark.stop()
