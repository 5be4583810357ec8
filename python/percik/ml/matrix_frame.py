"""The engine has no columns of matrices, and `Correlation.corr` gives a DataFrame of one."""

from typing import Any

from pyspark.ml.linalg import Matrix, MatrixUDT
from pyspark.sql.dataframe import DataFrame
from pyspark.sql.types import Row, StructField, StructType


class MatrixFrame(DataFrame):
    """The engine holds the matrix's text, for `show`. Its rows hold the matrix itself."""

    def __init__(self, text: DataFrame, matrix: Matrix) -> None:
        super().__init__(text._remote, text.sparkSession)
        self._name = text.columns[0]
        self._matrix = matrix

    @property
    def schema(self) -> StructType:
        return StructType([StructField(self._name, MatrixUDT(), False)])

    def printSchema(self, level: int | None = None) -> None:
        print(self.schema.treeString())

    def collect(self) -> list[Row]:
        return [Row(**{self._name: self._matrix})]

    def take(self, num: int) -> list[Row]:
        return self.collect()[:num]

    def select(self, *cols: Any) -> DataFrame:
        is_whole = len(cols) == 1 and isinstance(cols[0], str) and cols[0] in ("*", self._name)
        return self if is_whole else super().select(*cols)

    def toPandas(self) -> Any:
        import pandas

        return pandas.DataFrame({self._name: [self._matrix]})
