"""Types and schemas, between PySpark's classes and the engine's spelling."""

from typing import Any, Final

from pyspark.errors import IllegalArgumentException, ParseException
from pyspark.sql.types import (
    ArrayType,
    CharType,
    DataType,
    MapType,
    StructField,
    StructType,
    TimestampNTZType,
    UserDefinedType,
    VarcharType,
    _parse_datatype_json_value,
)

from percik import bridge
from percik.arguments import wrong_type
from percik.bridge import Remote
from percik.lacking import lacking
from percik.ml.attributes import add_ml_attribute

MLLIB_LINALG: Final = "pyspark.mllib.linalg"
#: The engine has one type of vector. This key of its metadata marks a column of the older kind.
MLLIB_MARK: Final = "mllibVectors"


def is_vector(data_type: object) -> bool:
    return isinstance(data_type, UserDefinedType) and data_type.typeName() == "vectorudt"


def engine_type(data_type: DataType) -> str:
    """The type's one name in the engine, such as "array<integer>". It says nothing of nulls."""
    if isinstance(data_type, ArrayType):
        return f"array<{engine_type(data_type.elementType)}>"
    if isinstance(data_type, MapType):
        return f"map<{engine_type(data_type.keyType)},{engine_type(data_type.valueType)}>"
    if isinstance(data_type, StructType):
        members = [f"{_quoted(field.name)}:{engine_type(field.dataType)}" for field in data_type]
        return f"struct<{','.join(members)}>"
    if isinstance(data_type, (CharType, VarcharType)):
        return "string"
    if isinstance(data_type, TimestampNTZType):
        return "timestamp"
    if not isinstance(data_type, DataType) or isinstance(data_type, StructField):
        raise wrong_type("dataType", "a type, such as StringType()", data_type)
    if is_vector(data_type):
        return "vector"
    if isinstance(data_type, UserDefinedType):
        raise lacking(f"columns of {type(data_type).__name__}", "Keep the parts in a struct.")
    return str(data_type.jsonValue())


def _quoted(name: str) -> str:
    is_word = name.isascii() and name.replace("_", "a").isalnum()
    return name if is_word else f"`{name.replace('`', '``')}`"


def engine_schema(schema: StructType) -> list[dict[str, Any]]:
    """What the TypeScript API takes as a schema, with nullability and metadata."""
    return [
        {
            "name": field.name,
            "type": engine_type(field.dataType),
            "metadata": _engine_metadata(field),
            **engine_nulls(field.dataType, field.nullable),
        }
        for field in schema
    ]


def _engine_metadata(field: StructField) -> dict[str, Any]:
    if isinstance(field.dataType, UserDefinedType) and field.dataType.module() == MLLIB_LINALG:
        return {**field.metadata, MLLIB_MARK: True}
    return field.metadata


def engine_nulls(data_type: DataType, nullable: bool = True) -> dict[str, Any]:
    """Which parts of a value may be null: `Nulls` in `src/engine/expressions/nulls.ts`."""
    if isinstance(data_type, StructType):
        parts = [engine_nulls(field.dataType, field.nullable) for field in data_type]
    elif isinstance(data_type, ArrayType):
        parts = [engine_nulls(data_type.elementType, data_type.containsNull)]
    elif isinstance(data_type, MapType):
        key = engine_nulls(data_type.keyType, False)
        value = engine_nulls(data_type.valueType, data_type.valueContainsNull)
        parts = [{"nullable": False, "parts": [key, value]}]
    else:
        return {"nullable": bool(nullable)}
    return {"nullable": bool(nullable), "parts": parts}


def parse_type(ddl: str) -> DataType:
    """Reads a type such as "array<int>", or columns such as "id int, name string"."""
    if not ddl.strip():
        return StructType()
    try:
        return _parse_datatype_json_value(bridge.call("schemas.parse", ddl))
    except IllegalArgumentException as error:
        raise ParseException(str(error), "UNSUPPORTED_DATATYPE") from None


def schema_of(frame: Remote) -> StructType:
    """The schema of a DataFrame of the TypeScript API."""
    schema = StructType.fromJson(frame.call("structType.jsonValue"))
    for field in schema:
        add_ml_attribute(field.name, field.metadata)
        if field.metadata.pop(MLLIB_MARK, False) and is_vector(field.dataType):
            field.dataType = UserDefinedType.fromJson({"pyClass": f"{MLLIB_LINALG}.VectorUDT"})
    return schema
