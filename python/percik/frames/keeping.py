"""The methods that keep a DataFrame: in a cache, in a checkpoint, or under a name."""

from __future__ import annotations

from typing import TYPE_CHECKING

from pyspark.storagelevel import StorageLevel

from percik.frames.arguments import check_type
from percik.frames.base import Frame

if TYPE_CHECKING:
    from pyspark.sql.dataframe import DataFrame


class Keeping(Frame):
    _level = StorageLevel.MEMORY_AND_DISK_DESER

    def cache(self) -> DataFrame:
        """Keeps each partition on the executor that first computes it, until `unpersist`."""
        return self.persist()

    def persist(self, storageLevel: StorageLevel = StorageLevel.MEMORY_AND_DISK_DESER) -> DataFrame:
        """The same as `cache`. Whatever the level, rows stay in memory and spill to disk."""
        check_type("storageLevel", storageLevel, StorageLevel)
        if not self.is_cached:
            self._level = storageLevel
        self._remote.call("cache")
        return self._whole

    def unpersist(self, blocking: bool = False) -> DataFrame:
        """Frees what `cache` has kept."""
        self._remote.call("unpersist")
        return self._whole

    @property
    def is_cached(self) -> bool:
        return bool(self._remote.get("is_cached"))

    @property
    def storageLevel(self) -> StorageLevel:
        """The level that `persist` was given, or `StorageLevel.NONE`."""
        return self._level if self.is_cached else StorageLevel.NONE

    def checkpoint(self, eager: bool = True) -> DataFrame:
        """The same rows, saved, in a DataFrame whose plan has none of the steps that made them."""
        return self._derive("checkpoint", eager)

    def localCheckpoint(
        self, eager: bool = True, storageLevel: StorageLevel | None = None
    ) -> DataFrame:
        """The same as `checkpoint`: here both survive the loss of an executor."""
        return self._derive("localCheckpoint", eager)

    def createOrReplaceTempView(self, name: str) -> None:
        """Lets `spark.sql` use the DataFrame by this name, until the session stops."""
        self._remote.call("createOrReplaceTempView", name)

    registerTempTable = createOrReplaceTempView

    def createTempView(self, name: str) -> None:
        """Like `createOrReplaceTempView`, but it refuses a name that a temporary view has."""
        self._remote.call("createTempView", name)

    def createGlobalTempView(self, name: str) -> None:
        """Makes a temporary view that SQL knows as `global_temp.name`."""
        self._remote.call("createGlobalTempView", name)

    def createOrReplaceGlobalTempView(self, name: str) -> None:
        self._remote.call("createOrReplaceGlobalTempView", name)
