"""The bases of the models. A saved one is a folder, with its state as JSON in `metadata`."""

import json
from random import Random
from typing import Any, Final, NoReturn, Self

from pyspark.core.context import SparkContext
from pyspark.errors import PySparkRuntimeError

from percik import bridge
from percik.engine_errors import exception_for

FORMAT: Final = "percik.mllib"
VERSION: Final = 1


def seed_or_random(seed: int | None) -> int:
    return Random().getrandbits(31) if seed is None else int(seed)


class Stored:
    """A model that can be saved."""

    def _state(self) -> dict[str, Any]:
        raise NotImplementedError

    @classmethod
    def _restored(cls, state: dict[str, Any], folder: str) -> Self:
        return cls(**state)

    def _save_in(self, folder: str) -> None:
        saved = {"format": FORMAT, "version": VERSION, "class": type(self).__name__}
        bridge.call("stages.writeMetadata", folder, json.dumps({**saved, "state": self._state()}))

    def save(self, sc: SparkContext, path: str) -> None:
        """Writes a new folder, which only Percik can load."""
        from percik import paths
        from percik.ml import saving

        place = paths.locate(path)
        # An empty folder will do, such as one that `tempfile` made.
        if saving.exists(place) and bridge.call("spark.fs.ls", place):
            message = f"Path {path} already exists. Delete it first, or choose another."
            raise exception_for("PATH_EXISTS", message)
        with saving.replacing(path, may_overwrite=True) as folder:
            self._save_in(folder)

    @classmethod
    def load(cls, sc: SparkContext, path: str) -> Self:
        """Reads the folder that `save` wrote."""
        from percik import paths

        folder = paths.for_reading(path)
        try:
            saved = json.loads(bridge.call("stages.readMetadata", folder) or "")
        except ValueError:
            saved = None
        if not isinstance(saved, dict) or saved.get("format") != FORMAT:
            problem = "is not an RDD-based model that Percik saved. Train the model again here."
        elif saved.get("version") != VERSION:
            problem = "was saved by a newer Percik. Load it there, or train the model again."
        elif saved.get("class") != cls.__name__:
            problem = f"holds a {saved.get('class')}, not a {cls.__name__}. Use that class's load."
        else:
            return cls._restored(saved["state"], folder)
        raise exception_for("INVALID_MODEL", f"{path} {problem}")


class OnDriver:
    """Holds something of the engine's, as PySpark's holds something of Java's."""

    def __reduce__(self) -> NoReturn:
        raise PySparkRuntimeError(
            f"A {type(self).__name__} exists only on the driver, so a function that runs on the "
            "executors cannot use it. Give its method the whole RDD, as in model.predict(rdd).",
            "CONTEXT_ONLY_VALID_ON_DRIVER",
        )


class Wrapper(OnDriver):
    """Stands on a model of `pyspark.ml`."""

    def __init__(self, java_model: Any) -> None:
        self._model = java_model


class StoredWrapper(Wrapper, Stored):
    def _state(self) -> dict[str, Any]:
        return {}

    def _save_in(self, folder: str) -> None:
        from percik.ml import saving

        super()._save_in(folder)
        saving.save_stage(self._model, f"{folder}/model")

    @classmethod
    def _restored(cls, state: dict[str, Any], folder: str) -> Self:
        from percik.ml import saving

        return cls(saving.load_stage(f"{folder}/model"), **state)
