"""`spark.conf`."""

from typing import Any

from pyspark._globals import _NoValue
from pyspark.errors import SparkNoSuchElementException

from percik import bridge
from percik.frames.arguments import check_type


def setting_text(value: object) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


class RuntimeConfig:
    """The session's settings. Those that only tune Spark are kept, and change nothing."""

    def set(self, key: str, value: str | int | bool) -> None:
        check_type("key", key, str)
        bridge.call("spark.conf.set", key, setting_text(value))

    def get(self, key: str, default: Any = _NoValue) -> Any:
        """The setting as text. `default` is for a key that has not been set."""
        check_type("key", key, str)
        if default is not _NoValue:
            return self.getAll.get(key, default)
        text = bridge.call("spark.conf.textOf", key)
        if text is None:
            raise SparkNoSuchElementException(
                f'The setting "{key}" has not been set. Set it first, or give get() a default.',
                "SQL_CONF_NOT_FOUND",
            )
        return text

    @property
    def getAll(self) -> dict[str, str]:
        """The settings that have been set."""
        return dict(bridge.get("spark.conf.getAll"))

    def unset(self, key: str) -> None:
        """Gives a setting its default again."""
        bridge.call("spark.conf.unset", key)

    def isModifiable(self, key: str) -> bool:
        """Whether the key is one of SQL's that may be set while the session runs."""
        is_known = bridge.call("spark.conf.textOf", key) is not None
        return is_known and key.startswith("spark.sql.") and key != "spark.sql.warehouse.dir"
