"""Evaluators, which score a model's predictions."""

from pyspark.ml.param import ParamMap, Params
from pyspark.sql.dataframe import DataFrame

from percik.ml.checks import check_dataset
from percik.ml.modules import generated


class Evaluator(Params):
    """Scores predictions. A subclass gives `_evaluate(self, dataset)`."""

    def _evaluate(self, dataset: DataFrame) -> float:
        raise NotImplementedError(f"{type(self).__name__} must define _evaluate(self, dataset).")

    def evaluate(self, dataset: DataFrame, params: ParamMap | None = None) -> float:
        """`params`, such as `{evaluator.metricName: "r2"}`, hold for this call alone."""
        check_dataset(self, "evaluate", dataset)
        return (self.copy(params) if params else self)._evaluate(dataset)

    def isLargerBetter(self) -> bool:
        return True


__getattr__, __dir__ = generated(__name__, own=["Evaluator"])
