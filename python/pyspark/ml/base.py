"""What estimators, transformers and models are. Your own stages derive from these."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, Self

from pyspark.ml.param import ParamMap, Params
from pyspark.ml.param.shared import (
    HasFeaturesCol,
    HasInputCol,
    HasLabelCol,
    HasOutputCol,
    HasPredictionCol,
)
from pyspark.sql.dataframe import DataFrame
from pyspark.sql.types import DataType, StructField, StructType

from percik.ml.checks import check_dataset


class Estimator(Params):
    """Learns a model from a DataFrame. A subclass gives `_fit(self, dataset)`."""

    def _fit(self, dataset: DataFrame) -> Any:
        raise NotImplementedError(f"{type(self).__name__} must define _fit(self, dataset).")

    def fit(self, dataset: DataFrame, params: ParamMap | Sequence[ParamMap] | None = None) -> Any:
        """Gives a model. `params` hold for this fit alone, and a list of them gives a list."""
        check_dataset(self, "fit", dataset)
        if isinstance(params, (list, tuple)):
            models = dict(self.fitMultiple(dataset, params))
            return [models[index] for index in range(len(params))]
        return (self.copy(params) if params else self)._fit(dataset)  # type: ignore[arg-type]

    def fitMultiple(
        self, dataset: DataFrame, paramMaps: Sequence[ParamMap]
    ) -> Iterator[tuple[int, Any]]:
        """Fits a model for each map, as it is asked for, and gives it with the map's position."""
        estimator = self.copy()
        return enumerate(estimator.fit(dataset, params) for params in paramMaps)


class Transformer(Params):
    """Makes one DataFrame of another. A subclass gives `_transform(self, dataset)`."""

    def _transform(self, dataset: DataFrame) -> DataFrame:
        raise NotImplementedError(f"{type(self).__name__} must define _transform(self, dataset).")

    def transform(self, dataset: DataFrame, params: ParamMap | None = None) -> DataFrame:
        """Adds columns, lazily. `params` hold for this call alone."""
        check_dataset(self, "transform", dataset)
        return (self.copy(params) if params else self)._transform(dataset)


class Model(Transformer):
    """What an estimator's `fit` gives."""


class UnaryTransformer(HasInputCol, HasOutputCol, Transformer):  # type: ignore[misc]
    """Makes one column of another, by the function that `createTransformFunc` gives."""

    def setInputCol(self, value: str) -> Self:
        return self._set(inputCol=value)

    def setOutputCol(self, value: str) -> Self:
        return self._set(outputCol=value)

    def createTransformFunc(self) -> Callable[..., Any]:
        raise NotImplementedError(f"{type(self).__name__} must define createTransformFunc(self).")

    def outputDataType(self) -> DataType:
        raise NotImplementedError(f"{type(self).__name__} must define outputDataType(self).")

    def validateInputType(self, inputType: DataType) -> None:
        raise NotImplementedError(
            f"{type(self).__name__} must define validateInputType(self, inputType)."
        )

    def transformSchema(self, schema: StructType) -> StructType:
        self.validateInputType(schema[self.getInputCol()].dataType)
        output = self.getOutputCol()
        if output in schema.names:
            raise ValueError(f"There is already a column {output}. Choose another outputCol.")
        return StructType([*schema.fields, StructField(output, self.outputDataType(), False)])

    def _transform(self, dataset: DataFrame) -> DataFrame:
        from pyspark.sql.udf import udf

        self.transformSchema(dataset.schema)
        function: Any = udf(self.createTransformFunc(), self.outputDataType())
        return dataset.withColumn(self.getOutputCol(), function(dataset[self.getInputCol()]))


class _PredictorParams(HasLabelCol, HasFeaturesCol, HasPredictionCol, Params):  # type: ignore[misc]
    def setFeaturesCol(self, value: str) -> Self:
        return self._set(featuresCol=value)

    def setPredictionCol(self, value: str) -> Self:
        return self._set(predictionCol=value)


class Predictor(Estimator, _PredictorParams):
    """An estimator that learns a label from features."""

    def setLabelCol(self, value: str) -> Self:
        return self._set(labelCol=value)


class PredictionModel(Model, _PredictorParams):
    """What a `Predictor` fits."""
