"""Where PySpark is spelled otherwise than Percik."""

import contextlib
import datetime
import io
import operator
from pathlib import Path
from types import SimpleNamespace

import pyspark.sql.functions as F
from pyspark.ml import (
    Pipeline,
    classification,
    clustering,
    evaluation,
    feature,
    fpm,
    functions,
    linalg,
    recommendation,
    regression,
    stat,
    tuning,
)
from pyspark.sql import Column, DataFrame, Window
from values import typed

SAMPLES = Path(__file__).parents[2] / "public" / "datasets"

SCHEMAS = {
    "synthetic_customers.csv": """Customer_ID int, Age int, Gender string, Location string,
        Num_Interactions int, Feedback_Score int, Products_Purchased int, Products_Viewed int,
        Time_Spent_on_Site double, Satisfaction_Score int, Retention_Status string,
        Gender_Encoded int, Location_Encoded int, Retention_Status_Encoded int""",
    "synthetic_invoices.csv": """InvoiceNo string, StockCode string, Description string,
        Quantity int, InvoiceDate timestamp, UnitPrice double, CustomerID int, Country string""",
    "synthetic_reviews.csv": """Id int, ProductId string, HelpfulnessNumerator int,
        HelpfulnessDenominator int, Score int, Time int, Summary string, Text string""",
    "synthetic_ratings.csv": "userId int, movieId int, rating double",
}

OPERATORS = {
    "plus": operator.add,
    "minus": operator.sub,
    "times": operator.mul,
    "div": operator.truediv,
    "mod": operator.mod,
    "negate": operator.neg,
    "eq": operator.eq,
    "neq": operator.ne,
    "gt": operator.gt,
    "geq": operator.ge,
    "lt": operator.lt,
    "leq": operator.le,
    "and": operator.and_,
    "or": operator.or_,
    "not": operator.invert,
}

# Their last argument is data, not keyword arguments.
TAKE_RECORDS = {"agg", "fillna", "withColumns", "withColumnsRenamed", "replace", "sampleBy"}
TAKE_RECORDS |= {"from_json", "to_json", "from_csv", "to_csv"}

# The models whose summary is a method.
SUMMARY_BY_CALL = (
    classification.LinearSVCModel,
    classification.MultilayerPerceptronClassificationModel,
)


def printed(method):
    def capture(*args, **options):
        with contextlib.redirect_stdout(io.StringIO()) as text:
            method(*args, **options)
        return text.getvalue().rstrip("\n")

    return capture


def ml_namespace():
    names = {"Pipeline": Pipeline}
    for module in (
        classification,
        clustering,
        evaluation,
        feature,
        fpm,
        functions,
        linalg,
        recommendation,
        regression,
        stat,
        tuning,
    ):
        names.update(vars(module))
    names["Correlation"] = SimpleNamespace(
        corr=lambda *args: stat.Correlation.corr(*args).head()[0]
    )
    return SimpleNamespace(**names)


class Replay:
    def __init__(self, spark, nodes):
        self.spark = spark
        self.nodes = nodes
        self.roots = {
            "spark": spark,
            "F": F,
            "ml": ml_namespace(),
            "Window": Window,
            "sample": self.sample,
        }
        self.values = {}
        for index, node in enumerate(nodes):
            if "call" in node and "inLambda" not in node:
                self.value(index)

    def sample(self, name):
        return self.spark.read.csv(
            str(SAMPLES / name),
            schema=SCHEMAS[name],
            header=True,
            escape='"',
            timestampFormat="M/d/yyyy H:mm",
        )

    def create(self, rows, schema):
        struct = self.spark.createDataFrame([], schema).schema
        return self.spark.createDataFrame([typed(row, struct) for row in rows], struct)

    def decode(self, encoded):
        ((kind, value),) = encoded.items()
        return {
            "node": self.value,
            "list": lambda items: [self.decode(item) for item in items],
            "record": lambda entries: {key: self.decode(item) for key, item in entries},
            "timestamp": datetime.datetime.fromisoformat,
            "lambda": self.function,
            "int": int,
            "float": float,
            "plain": lambda plain: plain,
        }[kind](value)

    def function(self, traced):
        def run(*variables):
            self.values.update(enumerate(variables, traced["first"]))
            return self.decode(traced["result"])

        # PySpark counts a function's parameters.
        by_count = [lambda x: run(x), lambda x, y: run(x, y), lambda x, y, z: run(x, y, z)]
        return by_count[traced["count"] - 1]

    def value(self, index):
        if index not in self.values:
            self.values[index] = self.compute(self.nodes[index])
        return self.values[index]

    def compute(self, node):
        if "root" in node:
            return self.roots[node["root"]]
        if "of" in node:
            return self.member(self.value(node["of"]), node["name"])
        args = [self.decode(arg) for arg in node["args"]]
        is_options = (
            args
            and isinstance(args[-1], dict)
            and self.nodes[node["call"]].get("name") not in TAKE_RECORDS
        )
        options = args.pop() if is_options else {}
        return self.value(node["call"])(*args, **options)

    def member(self, owner, name):
        if name.isdigit():
            return owner[int(name)]
        if isinstance(owner, Column) and name in OPERATORS:
            return lambda *others: OPERATORS[name](owner, *others)
        if isinstance(owner, DataFrame) and name == "col":
            return owner.__getitem__
        if isinstance(owner, DataFrame) and name == "getNumPartitions":
            return owner.rdd.getNumPartitions
        if name == "summary" and isinstance(owner, SUMMARY_BY_CALL):
            return owner.summary()
        if name == "createDataFrame":
            return self.create
        if name in ("show", "printSchema"):
            return printed(getattr(owner, name))
        return getattr(owner, name)
