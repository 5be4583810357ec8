# The globals that every exported script defines before its helpers.
from argparse import Namespace

from pyspark.sql import SparkSession

args: Namespace
spark: SparkSession
