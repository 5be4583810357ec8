from types import SimpleNamespace

from pyspark.ml.param import Param, Params
from pyspark.ml.util import DefaultParamsReadable, DefaultParamsWritable


class Stage(DefaultParamsReadable["Stage"], DefaultParamsWritable, Params):
    """A stage that Spark lacks. Each name in `takes` is a parameter, to be tuned and saved."""

    takes = ""

    def __init__(self, **given: object) -> None:
        super().__init__()
        for name in self.takes.split():
            setattr(self, name, Param(self, name, name))
        self._params = None
        self._set(**given)

    def chosen(self) -> SimpleNamespace:
        values = {param.name: value for param, value in self.extractParamMap().items()}
        return SimpleNamespace(**values)
