"""A user's own stages work beside the built-in ones: in pipelines, in tuning, and when saved."""

from pyspark import keyword_only
from pyspark.ml import Estimator, Model, Pipeline, PipelineModel, Transformer, UnaryTransformer
from pyspark.ml.classification import LogisticRegression, OneVsRest, OneVsRestModel
from pyspark.ml.evaluation import Evaluator, RegressionEvaluator
from pyspark.ml.feature import Bucketizer, VectorAssembler
from pyspark.ml.param.shared import HasInputCol, HasOutputCol, Param, Params, TypeConverters
from pyspark.ml.regression import LinearRegression
from pyspark.ml.tuning import *
from pyspark.ml.util import DefaultParamsReadable, DefaultParamsWritable
from pyspark.sql import SparkSession
from pyspark.sql import functions as F
from pyspark.sql.types import DoubleType


class Power(Transformer, HasInputCol, HasOutputCol, DefaultParamsReadable, DefaultParamsWritable):
    degree = Param(Params._dummy(), "degree", "The exponent.", TypeConverters.toFloat)

    @keyword_only
    def __init__(self, inputCol=None, outputCol=None, degree=1):
        super().__init__()
        self._setDefault(degree=1)
        self._set(**self._input_kwargs)

    def _transform(self, dataset):
        raised = F.pow(self.getInputCol(), self.getOrDefault(self.degree))
        return dataset.withColumn(self.getOutputCol(), raised)


class Halve(UnaryTransformer):
    def createTransformFunc(self):
        return lambda value: value / 2

    def outputDataType(self):
        return DoubleType()

    def validateInputType(self, inputType):
        assert inputType == DoubleType()


class Mean(Estimator):
    def _fit(self, dataset):
        return Constant(dataset.agg(F.avg("label")).first()[0])


class Constant(Model):
    def __init__(self, value):
        super().__init__()
        self.value = value

    def _transform(self, dataset):
        return dataset.withColumn("prediction", F.lit(self.value))


class WorstMiss(Evaluator):
    def _evaluate(self, dataset):
        return dataset.agg(F.max(F.abs(dataset.label - dataset.prediction))).first()[0]

    def isLargerBetter(self):
        return False


def short(values):
    return [round(float(value), 4) for value in values]


spark = SparkSession.builder.getOrCreate()
rows = [(float(i), i * i + i % 3 + 0.0) for i in range(30)]
data = spark.createDataFrame(rows, ["x", "label"]).coalesce(1).cache()

power = Power(inputCol="x", outputCol="raised")
print(power.explainParam("degree"), power.copy({power.degree: 3}).explainParam("degree"))
print([param.name for param in power.params], power.isSet("degree"), power.isDefined("degree"))
halves = Pipeline(stages=[Halve().setInputCol("x").setOutputCol("half"), Mean()])
print(halves.fit(data).transform(data).take(2))

line = LinearRegression()
assembler = VectorAssembler(inputCols=["raised"], outputCol="features")
grid = ParamGridBuilder().addGrid(power.degree, [1, 2]).baseOn({line.regParam: 0.1}).build()
own = CrossValidator(
    estimator=Pipeline(stages=[power, assembler, line]),
    estimatorParamMaps=grid,
    evaluator=RegressionEvaluator(),
    numFolds=2,
).fit(data)
print(short(own.avgMetrics), short(own.stdMetrics), own.bestModel.stages[0].getOrDefault("degree"))
own.bestModel.write().overwrite().save("out/own_stages")
loaded = PipelineModel.load("out/own_stages")
print([type(stage).__name__ for stage in loaded.stages], short(loaded.stages[2].coefficients))
print(loaded.stages[0].uid == power.uid, short([loaded.transform(data).first().prediction]))

raised = power.transform(data)
built_in = Pipeline(stages=[assembler, line])
penalties = ParamGridBuilder().addGrid(line.regParam, [100, 0]).build()
for evaluator in (WorstMiss(), RegressionEvaluator()):
    split = TrainValidationSplit(
        estimator=built_in, estimatorParamMaps=penalties, evaluator=evaluator, collectSubModels=True
    ).fit(raised)
    print(short(split.validationMetrics), [it.stages[1].getRegParam() for it in split.subModels])
split.write().overwrite().save("out/split")
again = TrainValidationSplitModel.load("out/split")
print(short(again.validationMetrics), again.getEstimatorParamMaps() == penalties)

bands = Bucketizer(splits=[-float("inf"), 10, 20, float("inf")], inputCol="x", outputCol="band")
bands.write().overwrite().save("out/bands")
banded = Bucketizer.load("out/bands").transform(assembler.transform(raised))
each = OneVsRest(classifier=LogisticRegression(regParam=0.1), labelCol="band").fit(banded)
each.write().overwrite().save("out/each")
print([short(model.coefficients) for model in OneVsRestModel.load("out/each").models])
spark.stop()
