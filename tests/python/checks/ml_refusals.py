"""What pyspark.ml lacks says so, and a save that fails loses nothing."""

import inspect

from pyspark.errors import PySparkException
from pyspark.ml import Pipeline, PipelineModel, Transformer
from pyspark.ml.feature import DCT, OneHotEncoder, OneHotEncoderEstimator, Tokenizer
from pyspark.ml.linalg import Vectors
from pyspark.ml.regression import LinearRegression
from pyspark.sql import SparkSession

from py4j.protocol import Py4JJavaError

spark = SparkSession.builder.getOrCreate()
data = spark.createDataFrame([(i + 0.0, Vectors.dense(i)) for i in range(4)], ["label", "features"])


def fails(run, text):
    try:
        run()
    except (PySparkException, Py4JJavaError, TypeError, ValueError) as error:
        assert text in str(error), error
    else:
        raise AssertionError(f"No error said {text!r}.")


def what_is_lacking_says_so():
    fails(DCT, "Percik does not have DCT.")
    fails(lambda: LinearRegression(loss="huber").fit(data), "does not have LinearRegression.loss")
    fails(lambda: LinearRegression().fit([1]), "needs a Spark DataFrame")


def defaults_and_tuning_are_taken():
    model = LinearRegression(loss="squaredError", aggregationDepth=5).fit(data)
    assert round(model.coefficients[0], 6) == 1
    assert OneHotEncoderEstimator is OneHotEncoder
    parameter = inspect.signature(LinearRegression).parameters["regParam"]
    assert (parameter.kind, repr(parameter.default)) == (parameter.KEYWORD_ONLY, "0.0")


def a_failed_save_keeps_the_old_stage():
    class Unsaved(Transformer):
        pass

    path = "out/kept_pipeline"
    Pipeline(stages=[Tokenizer(inputCol="text")]).write().overwrite().save(path)
    fails(lambda: Tokenizer().save(path), "already exists")
    fails(lambda: Pipeline(stages=[Unsaved()]).write().overwrite().save(path), "cannot be saved")
    fails(lambda: Tokenizer().write().overwrite().save("."), "working folder")
    assert Pipeline.load(path).getStages()[0].getInputCol() == "text"
    fails(lambda: PipelineModel.load(path), "holds a Pipeline, not a PipelineModel")


what_is_lacking_says_so()
defaults_and_tuning_are_taken()
a_failed_save_keeps_the_old_stage()
spark.stop()
