import json
from typing import Any

from percik.lacking import lacking


class DataType:
    """The base of all types."""

    def __repr__(self) -> str:
        return f"{type(self).__name__}()"

    def __hash__(self) -> int:
        return hash(repr(self))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, type(self)) and vars(self) == vars(other)

    @classmethod
    def typeName(cls) -> str:
        return cls.__name__.removesuffix("Type").lower()

    def simpleString(self) -> str:
        """The type as SQL and `df.dtypes` spell it."""
        return self.typeName()

    def jsonValue(self) -> Any:
        return self.typeName()

    def json(self) -> str:
        return json.dumps(self.jsonValue(), separators=(",", ":"), sort_keys=True)

    def needConversion(self) -> bool:
        """Whether `toInternal` and `fromInternal` change a value."""
        return False

    def toInternal(self, obj: Any) -> Any:
        """A Python value in Spark's units, such as days since 1970 for a date."""
        return obj

    def fromInternal(self, obj: Any) -> Any:
        """The reverse of `toInternal`."""
        return obj

    @classmethod
    def fromDDL(cls, ddl: str) -> "DataType":
        """Reads a type such as "array<int>", or columns such as "id int, name string"."""
        from percik.schemas import parse_type

        return parse_type(ddl)


class UserDefinedType(DataType):
    """The base of VectorUDT, which is the only such type that a column can have in Percik."""

    @classmethod
    def typeName(cls) -> str:
        return cls.__name__.lower()

    @classmethod
    def sqlType(cls) -> DataType:
        """The type in which Spark stores the values."""
        raise NotImplementedError(f"{cls.__name__} must define sqlType().")

    @classmethod
    def module(cls) -> str:
        return cls.__module__

    @classmethod
    def scalaUDT(cls) -> str:
        return ""

    def serialize(self, obj: Any) -> Any:
        raise NotImplementedError(f"{type(self).__name__} must define serialize().")

    def deserialize(self, datum: Any) -> Any:
        raise NotImplementedError(f"{type(self).__name__} must define deserialize().")

    def needConversion(self) -> bool:
        return True

    def toInternal(self, obj: Any) -> Any:
        return None if obj is None else self.sqlType().toInternal(self.serialize(obj))

    def fromInternal(self, obj: Any) -> Any:
        return None if obj is None else self.deserialize(self.sqlType().fromInternal(obj))

    def simpleString(self) -> str:
        return "udt"

    def jsonValue(self) -> dict[str, Any]:
        return {
            "type": "udt",
            "class": self.scalaUDT(),
            "pyClass": f"{self.module()}.{type(self).__name__}",
            "sqlType": self.sqlType().jsonValue(),
        }

    @classmethod
    def fromJson(cls, json: dict[str, Any]) -> "UserDefinedType":
        name = str(json.get("pyClass") or json.get("class"))
        if not name.endswith(".VectorUDT"):
            raise lacking(f"the type {name}", "Keep its parts in a struct.")
        if ".mllib." in name:
            return _vector_type("pyspark.mllib.linalg")
        return _vector_type("pyspark.ml.linalg")


def _vector_type(module: str) -> UserDefinedType:
    from importlib import import_module

    vector_type: UserDefinedType = import_module(module).VectorUDT()
    return vector_type
