"""Saving and loading. A stage is stored as a folder, laid out as Spark lays it out."""

import os
from types import GenericAlias
from typing import Any, Self

from percik.lacking import lacking


class Identifiable:
    """Has a `uid`, which tells it from others of its class."""

    def __init__(self) -> None:
        self.uid = self._randomUID()

    @classmethod
    def _randomUID(cls) -> str:
        return f"{cls.__name__}_{os.urandom(6).hex()}"

    def __repr__(self) -> str:
        return self.uid


class BaseReadWrite:
    __class_getitem__ = classmethod(GenericAlias)  # type: ignore[var-annotated]

    _session: Any = None

    def session(self, sparkSession: Any) -> Self:
        self._session = sparkSession
        return self

    @property
    def sparkSession(self) -> Any:
        from pyspark.sql import SparkSession

        return self._session or SparkSession.builder.getOrCreate()

    @property
    def sc(self) -> Any:
        return self.sparkSession.sparkContext


class MLWriter(BaseReadWrite):
    """Saves a stage. A subclass gives `saveImpl`."""

    def __init__(self) -> None:
        self.shouldOverwrite = False
        self.optionMap: dict[str, str] = {}

    def overwrite(self) -> Self:
        """Lets `save` replace what is at its path."""
        self.shouldOverwrite = True
        return self

    def option(self, key: str, value: Any) -> Self:
        self.optionMap[key.lower()] = str(value)
        return self

    def format(self, source: str) -> Self:
        """Only Spark's own format, "internal", can be written."""
        if source.lower() != "internal":
            raise lacking(f"the model format {source}", "Leave format out, to save as Spark does.")
        return self

    def save(self, path: str) -> None:
        from percik.ml.saving import replacing

        with replacing(path, self.shouldOverwrite) as folder:
            self.saveImpl(folder)

    def saveImpl(self, path: str) -> None:
        raise NotImplementedError(f"{type(self).__name__} must define saveImpl(self, path).")


class MLReader(BaseReadWrite):
    """Loads a stage. A subclass gives `load`."""

    def load(self, path: str) -> Any:
        raise NotImplementedError(f"{type(self).__name__} must define load(self, path).")


class MLWritable:
    def write(self) -> MLWriter:
        raise NotImplementedError(f"{type(self).__name__} must define write(self).")

    def save(self, path: str) -> None:
        """Stores it in a new folder. To replace one, use `write().overwrite().save(path)`."""
        self.write().save(path)


class MLReadable:
    __class_getitem__ = classmethod(GenericAlias)  # type: ignore[var-annotated]

    @classmethod
    def read(cls) -> MLReader:
        raise NotImplementedError(f"{cls.__name__} must define the class method read.")

    @classmethod
    def load(cls, path: str) -> Any:
        """Opens what `save` stored, here or in Spark."""
        return cls.read().load(path)


class DefaultParamsWriter(MLWriter):
    """Saves a stage that is nothing but its parameters."""

    def __init__(self, instance: Any) -> None:
        super().__init__()
        self.instance = instance

    def saveImpl(self, path: str) -> None:
        self.instance._save_in(path, self)

    @staticmethod
    def saveMetadata(
        instance: Any,
        path: str,
        sc: Any = None,
        extraMetadata: dict[str, Any] | None = None,
        paramMap: dict[str, Any] | None = None,
    ) -> None:
        from percik.ml.saving import write_metadata

        write_metadata(instance, path, extraMetadata, paramMap)


class DefaultParamsReader(MLReader):
    """Loads what a `DefaultParamsWriter` saved."""

    def __init__(self, cls: type) -> None:
        self.cls = cls

    def load(self, path: str) -> Any:
        from percik.ml.saving import load_as

        return load_as(self.cls, path)

    @staticmethod
    def loadMetadata(path: str, sc: Any = None, expectedClassName: str = "") -> dict[str, Any]:
        from percik.ml.saving import read_metadata

        metadata = read_metadata(path)
        if expectedClassName and metadata["class"] != expectedClassName:
            raise AssertionError(f"{path} holds a {metadata['class']}, not a {expectedClassName}.")
        return metadata

    @staticmethod
    def getAndSetParams(
        instance: Any, metadata: dict[str, Any], skipParams: list[str] | None = None
    ) -> None:
        from percik.ml.saving import restore_params

        restore_params(instance, metadata, skipParams or [])

    @staticmethod
    def loadParamsInstance(path: str, sc: Any = None) -> Any:
        from percik.ml.saving import load_stage

        return load_stage(path)


class DefaultParamsWritable(MLWritable):
    """Lets a stage be saved, if all its parameters can be written as JSON."""

    def write(self) -> MLWriter:
        return DefaultParamsWriter(self)

    def _save_in(self, folder: str, writer: MLWriter) -> None:
        DefaultParamsWriter.saveMetadata(self, folder)


class DefaultParamsReadable(MLReadable):
    """Lets a stage be loaded. Its constructor must work with no arguments."""

    @classmethod
    def read(cls) -> MLReader:
        return DefaultParamsReader(cls)

    @classmethod
    def _load_from(cls, folder: str, metadata: dict[str, Any]) -> Any:
        stage: Any = cls()
        DefaultParamsReader.getAndSetParams(stage._resetUid(metadata["uid"]), metadata)
        return stage


JavaMLReadable = DefaultParamsReadable
JavaMLWritable = DefaultParamsWritable
