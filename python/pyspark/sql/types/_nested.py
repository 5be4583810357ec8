from collections.abc import Iterator
from typing import Any, NoReturn, overload

from pyspark.errors import PySparkIndexError, PySparkKeyError, PySparkTypeError, PySparkValueError
from pyspark.sql.types._atomic import NO_COLLATIONS
from pyspark.sql.types._base import DataType, UserDefinedType
from pyspark.sql.types._json import _parse_datatype_json_value
from pyspark.sql.types._row import Row, _create_row

from percik.arguments import wrong_type
from percik.lacking import lacking


def _checked(name: str, data_type: DataType) -> DataType:
    if isinstance(data_type, DataType):
        return data_type
    raise AssertionError(
        f"{name} is {data_type!r}, but must be a type, such as StringType() with its brackets."
    )


def _refuse_collations(collations: dict[str, str] | None) -> None:
    if collations:
        raise lacking("collations", NO_COLLATIONS)


def _nullable(data_type: DataType) -> DataType:
    is_nested = isinstance(data_type, (ArrayType, MapType, StructType))
    return data_type.toNullable() if is_nested else data_type  # type: ignore[attr-defined]


class ArrayType(DataType):
    """Lists whose elements have one type."""

    def __init__(self, elementType: DataType, containsNull: bool = True) -> None:
        self.elementType = _checked("elementType", elementType)
        self.containsNull = containsNull

    def simpleString(self) -> str:
        return f"array<{self.elementType.simpleString()}>"

    def __repr__(self) -> str:
        return f"ArrayType({self.elementType}, {self.containsNull})"

    def toNullable(self) -> "ArrayType":
        """The same type, with None allowed in every part."""
        return ArrayType(_nullable(self.elementType))

    def jsonValue(self) -> dict[str, Any]:
        return {
            "type": "array",
            "elementType": self.elementType.jsonValue(),
            "containsNull": self.containsNull,
        }

    @classmethod
    def fromJson(
        cls, json: dict[str, Any], fieldPath: str = "", collationsMap: dict[str, str] | None = None
    ) -> "ArrayType":
        _refuse_collations(collationsMap)
        return ArrayType(_parse_datatype_json_value(json["elementType"]), json["containsNull"])

    def needConversion(self) -> bool:
        return self.elementType.needConversion()

    def toInternal(self, obj: Any) -> Any:
        return obj and [self.elementType.toInternal(item) for item in obj]

    def fromInternal(self, obj: Any) -> Any:
        return obj and [self.elementType.fromInternal(item) for item in obj]


class MapType(DataType):
    """Dicts whose keys have one type, and whose values have one type. No key is None."""

    def __init__(
        self, keyType: DataType, valueType: DataType, valueContainsNull: bool = True
    ) -> None:
        self.keyType = _checked("keyType", keyType)
        self.valueType = _checked("valueType", valueType)
        self.valueContainsNull = valueContainsNull

    def simpleString(self) -> str:
        return f"map<{self.keyType.simpleString()},{self.valueType.simpleString()}>"

    def __repr__(self) -> str:
        return f"MapType({self.keyType}, {self.valueType}, {self.valueContainsNull})"

    def toNullable(self) -> "MapType":
        """The same type, with None allowed in every part but the keys."""
        return MapType(_nullable(self.keyType), _nullable(self.valueType))

    def jsonValue(self) -> dict[str, Any]:
        return {
            "type": "map",
            "keyType": self.keyType.jsonValue(),
            "valueType": self.valueType.jsonValue(),
            "valueContainsNull": self.valueContainsNull,
        }

    @classmethod
    def fromJson(
        cls, json: dict[str, Any], fieldPath: str = "", collationsMap: dict[str, str] | None = None
    ) -> "MapType":
        _refuse_collations(collationsMap)
        return MapType(
            _parse_datatype_json_value(json["keyType"]),
            _parse_datatype_json_value(json["valueType"]),
            json["valueContainsNull"],
        )

    def needConversion(self) -> bool:
        return self.keyType.needConversion() or self.valueType.needConversion()

    def toInternal(self, obj: Any) -> Any:
        return obj and {
            self.keyType.toInternal(key): self.valueType.toInternal(value)
            for key, value in obj.items()
        }

    def fromInternal(self, obj: Any) -> Any:
        return obj and {
            self.keyType.fromInternal(key): self.valueType.fromInternal(value)
            for key, value in obj.items()
        }


class StructField(DataType):
    """One column of a schema, or one member of a struct."""

    def __init__(
        self,
        name: str,
        dataType: DataType,
        nullable: bool = True,
        metadata: dict[str, Any] | None = None,
    ) -> None:
        self.dataType = _checked("dataType", dataType)
        if not isinstance(name, str):
            raise AssertionError(f"A field's name must be a string, but it is {name!r}.")  # noqa: TRY004
        self.name = name
        self.nullable = nullable
        self.metadata = metadata or {}

    def simpleString(self) -> str:
        return f"{self.name}:{self.dataType.simpleString()}"

    def __repr__(self) -> str:
        return f"StructField('{self.name}', {self.dataType}, {self.nullable})"

    def jsonValue(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "type": self.dataType.jsonValue(),
            "nullable": self.nullable,
            "metadata": self.metadata,
        }

    @classmethod
    def fromJson(cls, json: dict[str, Any]) -> "StructField":
        data_type = _parse_datatype_json_value(json["type"])
        return StructField(
            json["name"], data_type, json.get("nullable", True), json.get("metadata")
        )

    def needConversion(self) -> bool:
        return self.dataType.needConversion()

    def toInternal(self, obj: Any) -> Any:
        return self.dataType.toInternal(obj)

    def fromInternal(self, obj: Any) -> Any:
        return self.dataType.fromInternal(obj)

    def typeName(self) -> NoReturn:  # type: ignore[override]
        raise PySparkTypeError(
            "A StructField is not a type. Use field.dataType.typeName().", "INVALID_TYPENAME_CALL"
        )


class StructType(DataType):
    """A list of named fields: the schema of a DataFrame, or the type of a column of Rows."""

    def __init__(self, fields: list[StructField] | None = None) -> None:
        self.fields = list(fields or [])
        for field in self.fields:
            if not isinstance(field, StructField):
                raise AssertionError(f"A StructType is made of StructFields, but got {field!r}.")  # noqa: TRY004
        self.names = [field.name for field in self.fields]

    def add(
        self,
        field: str | StructField,
        data_type: str | DataType | None = None,
        nullable: bool = True,
        metadata: dict[str, Any] | None = None,
    ) -> "StructType":
        """Adds a field at the end, and returns this same object."""
        if not isinstance(field, StructField):
            if data_type is None:
                raise PySparkValueError(
                    f'The field "{field}" needs a type. Give it as the second argument.',
                    "ARGUMENT_REQUIRED",
                )
            if isinstance(data_type, str):
                data_type = _parse_datatype_json_value(data_type)
            field = StructField(field, data_type, nullable, metadata)
        self.fields.append(field)
        self.names.append(field.name)
        return self

    def __iter__(self) -> Iterator[StructField]:
        return iter(self.fields)

    def __len__(self) -> int:
        return len(self.fields)

    @overload
    def __getitem__(self, key: str | int) -> StructField: ...

    @overload
    def __getitem__(self, key: slice) -> "StructType": ...

    def __getitem__(self, key: str | int | slice) -> "StructField | StructType":
        if isinstance(key, slice):
            return StructType(self.fields[key])
        if isinstance(key, int):
            if -len(self) <= key < len(self):
                return self.fields[key]
            raise PySparkIndexError(
                f"There is no field {key}: the schema has {len(self)}.", "INDEX_OUT_OF_RANGE"
            )
        if not isinstance(key, str):
            raise wrong_type("key", "an int, a slice or a str", key)
        for field in self.fields:
            if field.name == key:
                return field
        raise PySparkKeyError(
            f"There is no field `{key}`. The fields are {self.fieldNames()}.", "KEY_NOT_EXISTS"
        )

    def fieldNames(self) -> list[str]:
        return [field.name for field in self.fields]

    def simpleString(self) -> str:
        return f"struct<{','.join(field.simpleString() for field in self.fields)}>"

    def __repr__(self) -> str:
        return f"StructType({self.fields})"

    def toNullable(self) -> "StructType":
        """The same type, with None allowed in every part."""
        return StructType(
            [StructField(each.name, _nullable(each.dataType), True, each.metadata) for each in self]
        )

    def jsonValue(self) -> dict[str, Any]:
        return {"type": "struct", "fields": [field.jsonValue() for field in self.fields]}

    @classmethod
    def fromJson(cls, json: dict[str, Any]) -> "StructType":
        """Reads what `jsonValue` gives."""
        return StructType([StructField.fromJson(field) for field in json["fields"]])

    def needConversion(self) -> bool:
        return True

    def toInternal(self, obj: Any) -> Any:
        if obj is None:
            return None
        values = self._values_of(obj)
        return tuple(field.toInternal(value) for field, value in zip(self, values, strict=False))

    def fromInternal(self, obj: Any) -> Any:
        if obj is None or isinstance(obj, Row):
            return obj
        values = [field.fromInternal(value) for field, value in zip(self, obj, strict=False)]
        return _create_row(self.names, values)

    def _values_of(self, record: Any) -> tuple[Any, ...] | list[Any]:
        """A sequence gives its members by position. A dict or another object gives them by name."""
        if isinstance(record, (tuple, list)):
            return record
        members = record if isinstance(record, dict) else getattr(record, "__dict__", None)
        if members is not None:
            return [members.get(field.name) for field in self.fields]
        raise PySparkValueError(
            f"{record!r} cannot be a row of {self.simpleString()}. Give a tuple, a Row or a dict.",
            "UNEXPECTED_TUPLE_WITH_STRUCT",
        )

    def treeString(self, maxDepth: int = 2**31 - 1) -> str:
        """The text that `printSchema` prints."""
        lines = _tree_lines(self, " |", maxDepth) if maxDepth > 0 else []
        return "".join(f"{line}\n" for line in ["root", *lines])

    def toDDL(self) -> str:
        """The columns as CREATE TABLE lists them."""
        return ",".join(_field_ddl(field, " ") for field in self.fields)


def _branches(data_type: DataType) -> list[tuple[str, DataType, str]]:
    """The name, the type and the note on nulls of each type directly within this one."""

    def note(name: str, flag: bool) -> str:
        return f" ({name} = {str(flag).lower()})"

    if isinstance(data_type, StructType):
        return [(each.name, each.dataType, note("nullable", each.nullable)) for each in data_type]
    if isinstance(data_type, ArrayType):
        return [("element", data_type.elementType, note("containsNull", data_type.containsNull))]
    if isinstance(data_type, MapType):
        value_note = note("valueContainsNull", data_type.valueContainsNull)
        return [("key", data_type.keyType, ""), ("value", data_type.valueType, value_note)]
    return []


def _tree_lines(data_type: DataType, prefix: str, depth: int) -> Iterator[str]:
    for name, inner, note in _branches(data_type):
        is_plain = not isinstance(inner, (ArrayType, MapType, StructType, UserDefinedType))
        yield f"{prefix}-- {name}: {inner.jsonValue() if is_plain else inner.typeName()}{note}"
        if depth > 1:
            yield from _tree_lines(inner, f"{prefix}    |", depth - 1)


def _field_ddl(field: StructField, glue: str) -> str:
    is_plain = field.name.isascii() and field.name.isidentifier()
    name = field.name if is_plain else f"`{field.name.replace('`', '``')}`"
    ddl = f"{name}{glue}{_type_ddl(field.dataType)}{'' if field.nullable else ' NOT NULL'}"
    if "comment" not in field.metadata:
        return ddl
    comment = str(field.metadata["comment"]).replace("'", "\\'")
    return f"{ddl} COMMENT '{comment}'"


def _type_ddl(data_type: DataType) -> str:
    if isinstance(data_type, ArrayType):
        return f"ARRAY<{_type_ddl(data_type.elementType)}>"
    if isinstance(data_type, MapType):
        return f"MAP<{_type_ddl(data_type.keyType)}, {_type_ddl(data_type.valueType)}>"
    if isinstance(data_type, StructType):
        return f"STRUCT<{', '.join(_field_ddl(field, ': ') for field in data_type)}>"
    if isinstance(data_type, UserDefinedType):
        return _type_ddl(data_type.sqlType())
    return data_type.simpleString().upper()
