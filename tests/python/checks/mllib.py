"""What pyspark.mllib refuses, and the format of its saved models."""

import json
import os
import pickle

from pyspark.errors import PySparkException
from pyspark.mllib import clustering
from pyspark.mllib.clustering import KMeansModel
from pyspark.mllib.feature import Normalizer
from pyspark.mllib.regression import LassoModel
from pyspark.sql import SparkSession

spark = SparkSession.builder.getOrCreate()
sc = spark.sparkContext


def refusal(action):
    try:
        action()
    except (PySparkException, TypeError) as error:
        return str(error)
    raise AssertionError("It was not refused.")


def stored(folder, version):
    os.makedirs(f"{folder}/metadata")
    saved = {"format": "percik.mllib", "version": version, "class": "KMeansModel"}
    with open(f"{folder}/metadata/part-00000", "w") as file:
        json.dump({**saved, "state": {"centers": [[0.0], [4.0]]}}, file)
    return folder


def check_saved_models():
    first = stored("out/mllib_version_1", 1)
    model = KMeansModel.load(sc, first)
    assert model.predict([3.0]) == 1
    assert "already exists" in refusal(lambda: model.save(sc, first))
    assert "holds a KMeansModel" in refusal(lambda: LassoModel.load(sc, first))
    assert "newer Percik" in refusal(lambda: KMeansModel.load(sc, stored("out/mllib_newer", 2)))


def check_refusals():
    assert "Percik does not have" in refusal(lambda: clustering.StreamingKMeans)
    assert "needs an RDD" in refusal(lambda: clustering.KMeans.train([[1.0]], 1))
    assert "only on the driver" in refusal(lambda: pickle.dumps(Normalizer()))


check_saved_models()
check_refusals()
spark.stop()
