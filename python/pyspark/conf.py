"""Settings that are gathered before a context or a session starts."""

from collections.abc import Iterable

from pyspark.errors import PySparkRuntimeError

__all__ = ["SparkConf"]


class SparkConf:
    """Pairs of a key and a text. Each setter returns the object, so calls can be chained."""

    def __init__(
        self, loadDefaults: bool = True, _jvm: object = None, _jconf: object = None
    ) -> None:
        self._conf: dict[str, str] = {}

    def set(self, key: str, value: object) -> "SparkConf":
        self._conf[key] = str(value)
        return self

    def setIfMissing(self, key: str, value: object) -> "SparkConf":
        return self if self.contains(key) else self.set(key, value)

    def setMaster(self, value: str) -> "SparkConf":
        """Whatever it names, the cluster is the one in this tab."""
        return self.set("spark.master", value)

    def setAppName(self, value: str) -> "SparkConf":
        return self.set("spark.app.name", value)

    def setSparkHome(self, value: str) -> "SparkConf":
        return self.set("spark.home", value)

    def setExecutorEnv(
        self,
        key: str | None = None,
        value: str | None = None,
        pairs: Iterable[tuple[str, str]] | None = None,
    ) -> "SparkConf":
        if (key is None) == (pairs is None):
            raise PySparkRuntimeError(
                "setExecutorEnv takes either a key and a value, or a list of pairs.",
                "KEY_VALUE_PAIR_REQUIRED",
            )
        variables = [(key, value)] if pairs is None else pairs
        return self.setAll((f"spark.executorEnv.{name}", text) for name, text in variables)

    def setAll(self, pairs: Iterable[tuple[str, object]]) -> "SparkConf":
        for key, value in pairs:
            self.set(key, value)
        return self

    def get(self, key: str, defaultValue: str | None = None) -> str | None:
        return self._conf.get(key, defaultValue)

    def getAll(self) -> list[tuple[str, str]]:
        return list(self._conf.items())

    def contains(self, key: str) -> bool:
        return key in self._conf

    def toDebugString(self) -> str:
        """A line for each setting, as `key=value`."""
        return "\n".join(f"{key}={value}" for key, value in sorted(self._conf.items()))
