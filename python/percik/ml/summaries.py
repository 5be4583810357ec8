"""Summaries of how a model does. The engine has a few classes for them, and PySpark has many."""

from functools import cache
from typing import Any, Final

from percik import bridge
from percik.bridge import Remote
from percik.ml import coefficient_table, members

# These have classes of their own for two classes.
HAVE_BINARY: Final = ("LogisticRegressionModel", "RandomForestClassificationModel")
UNSUPERVISED: Final = ("BisectingKMeansModel", "GaussianMixtureModel", "KMeansModel")


class Summary:
    """How a model does on some rows. `dir()` lists the figures that it has."""

    def __init__(self, remote: Remote, model: Any) -> None:
        self._model = model
        self._remote = remote
        self._forms = dict(bridge.call("stages.membersOf", remote))

    def _engine_stage(self) -> Remote:
        return self._remote

    def __getattr__(self, name: str) -> Any:
        if name[0] == "_" or name not in self._forms:
            return object.__getattribute__(self, name)
        return members.descriptor(type(self).__name__, name, self._forms[name]).__get__(self)

    def __dir__(self) -> list[str]:
        return list(self._forms)

    def __repr__(self) -> str:
        if type(self).__name__ != "GeneralizedLinearRegressionTrainingSummary":
            return super().__repr__()
        return coefficient_table.text_of(self)


def _name_for(kind: str, is_training: bool, is_binary: bool) -> str:
    prefix = "Binary" if is_binary and kind in HAVE_BINARY else ""
    suffix = "TrainingSummary" if is_training and kind not in UNSUPERVISED else "Summary"
    return prefix + kind.removesuffix("Model") + suffix


def names_for(kind: str) -> list[str]:
    both = (False, True)
    return sorted({_name_for(kind, training, binary) for training in both for binary in both})


@cache
def class_named(module: str, name: str) -> type[Summary]:
    general = dict.fromkeys([name.removeprefix("Binary"), name.replace("Training", "")])
    bases = tuple(class_named(module, base) for base in general if base != name)
    return type(name, bases or (Summary,), {"__module__": module, "__doc__": Summary.__doc__})


def summary_of(model: Any, remote: Remote, is_training: bool) -> Summary:
    if is_training and not model.hasSummary:
        raise RuntimeError(
            f"This {model._kind} was loaded, and a saved model has no summary of its training."
        )
    is_binary = model._kind in HAVE_BINARY and model.numClasses == 2
    name = _name_for(model._kind, is_training, is_binary)
    return class_named(type(model).__module__, name)(remote, model)
