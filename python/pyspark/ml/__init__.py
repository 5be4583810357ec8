"""Machine learning on DataFrames. Each part loads on first use."""

from importlib import import_module
from typing import Any, Final

from percik.lacking import refuse_module_member
from percik.lacking_modules import refuse_modules

_CLASSES: Final = {
    "Transformer": "base",
    "UnaryTransformer": "base",
    "Estimator": "base",
    "Model": "base",
    "Predictor": "base",
    "PredictionModel": "base",
    "Pipeline": "pipeline",
    "PipelineModel": "pipeline",
}
_MODULES: Final = (
    "classification",
    "clustering",
    "evaluation",
    "feature",
    "fpm",
    "linalg",
    "param",
    "recommendation",
    "regression",
    "stat",
    "tuning",
    "util",
)
_NO_TORCH: Final = "PyTorch does not run here. Use MultilayerPerceptronClassifier."

__all__ = list(_CLASSES) + list(_MODULES)

refuse_modules(
    {
        ("pyspark.ml.torch", "pyspark.ml.deepspeed"): _NO_TORCH,
        ("pyspark.ml.image",): "Turn the images into vectors first.",
        ("pyspark.ml.connect",): "Use pyspark.ml itself.",
    }
)


def __getattr__(name: str) -> Any:
    if name in _CLASSES:
        return getattr(import_module(f"{__name__}.{_CLASSES[name]}"), name)
    if name in _MODULES:
        return import_module(f"{__name__}.{name}")
    refuse_module_member(__name__, name, {("TorchDistributor",): _NO_TORCH})


def __dir__() -> list[str]:
    return __all__
