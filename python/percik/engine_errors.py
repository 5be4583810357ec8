"""The engine's errors, as the exceptions that PySpark would raise."""

import re
from typing import Final, NamedTuple

from pyspark.errors import (
    AnalysisException,
    ArithmeticException,
    ArrayIndexOutOfBoundsException,
    DateTimeException,
    IllegalArgumentException,
    NumberFormatException,
    ParseException,
    PySparkException,
    PySparkNotImplementedError,
    PythonException,
    SparkRuntimeException,
    UnknownException,
)

from percik.engine_advice import in_python


class Kind(NamedTuple):
    exception: type[PySparkException]
    #: What `getCondition` and `getSqlState` give.
    condition: str | None = None
    sql_state: str | None = None


def _analysis(condition: str, sql_state: str) -> Kind:
    return Kind(AnalysisException, condition, sql_state)


#: By the codes of `src/common/errors.ts`. Any other is a job that failed as it ran.
BY_CODE: Final = {
    "INTERNAL": Kind(UnknownException),
    "INVALID_ARGUMENT": Kind(IllegalArgumentException),
    "UNSUPPORTED_FEATURE": Kind(PySparkNotImplementedError),
    "INVALID_PATH": Kind(IllegalArgumentException),
    "PATH_EXISTS": _analysis("PATH_ALREADY_EXISTS", "42K04"),
    "PATH_NOT_FOUND": _analysis("PATH_NOT_FOUND", "42K03"),
    "EMPTY_FILE": _analysis("UNABLE_TO_INFER_SCHEMA", "42KD9"),
    "AMBIGUOUS_COLUMN": _analysis("AMBIGUOUS_REFERENCE", "42704"),
    "ARITHMETIC_OVERFLOW": Kind(ArithmeticException, "ARITHMETIC_OVERFLOW", "22003"),
    "COLUMN_EXISTS": Kind(IllegalArgumentException),
    "DATABASE_EXISTS": _analysis("SCHEMA_ALREADY_EXISTS", "42P06"),
    "DIVIDE_BY_ZERO": Kind(ArithmeticException, "DIVIDE_BY_ZERO", "22012"),
    "INVALID_CAST": Kind(SparkRuntimeException, "CAST_INVALID_INPUT", "22018"),
    "INVALID_QUERY": Kind(AnalysisException),
    "SYNTAX_ERROR": Kind(ParseException, "PARSE_SYNTAX_ERROR", "42601"),
    "TABLE_EXISTS": _analysis("TABLE_OR_VIEW_ALREADY_EXISTS", "42P07"),
    "TYPE_MISMATCH": _analysis("DATATYPE_MISMATCH", "42K09"),
    "UDF_FAILED": Kind(PythonException),
    "UNKNOWN_COLUMN": _analysis("UNRESOLVED_COLUMN.WITH_SUGGESTION", "42703"),
    "UNKNOWN_DATABASE": _analysis("SCHEMA_NOT_FOUND", "42704"),
    "UNKNOWN_TABLE": _analysis("TABLE_OR_VIEW_NOT_FOUND", "42P01"),
    "USER_RAISED_EXCEPTION": Kind(SparkRuntimeException, "USER_RAISED_EXCEPTION", "P0001"),
    "EMPTY_DATA": Kind(IllegalArgumentException),
    "INVALID_FEATURE": Kind(IllegalArgumentException),
    "INVALID_LABEL": Kind(IllegalArgumentException),
    "INVALID_MODEL": Kind(IllegalArgumentException),
    "INVALID_PARAMETER": Kind(IllegalArgumentException),
    "ONE_CLASS_LABEL": Kind(IllegalArgumentException),
}

NUMBER: Final = "(byte|short|integer|long|float|double|decimal)"

#: Where Spark tells apart what shares a code, the start of the message decides.
BY_MESSAGE: Final = {
    "INVALID_ARGUMENT": {
        "An array of .* has none at": Kind(
            ArrayIndexOutOfBoundsException, "INVALID_ARRAY_INDEX", "22003"
        ),
        "No date or time has": Kind(
            DateTimeException, "DATETIME_FIELD_OUT_OF_BOUNDS.WITHOUT_SUGGESTION", "22023"
        ),
        "A map would have the key": Kind(SparkRuntimeException, "DUPLICATED_MAP_KEY", "23505"),
        "There is no join": _analysis("UNSUPPORTED_JOIN_TYPE", "0A000"),
        "There is no save mode": _analysis("INVALID_SAVE_MODE", "42000"),
        r"(limit|offset)\(n\) cannot be -": _analysis(
            "INVALID_LIMIT_LIKE_EXPRESSION.IS_NEGATIVE", "42K0E"
        ),
    },
    "INVALID_CAST": {
        f"The string .* cast to {NUMBER}": Kind(
            NumberFormatException, "CAST_INVALID_INPUT", "22018"
        ),
        "The string .* cast to (date|timestamp)": Kind(
            DateTimeException, "CAST_INVALID_INPUT", "22018"
        ),
        f"The {NUMBER}": Kind(ArithmeticException, "CAST_OVERFLOW", "22003"),
        ".* does not fit the pattern": Kind(DateTimeException, "CANNOT_PARSE_TIMESTAMP", "22007"),
    },
    "INVALID_QUERY": {
        "There is no function": _analysis("UNRESOLVED_ROUTINE", "42883"),
        ".* needs tables with as many columns": _analysis("NUM_COLUMNS_MISMATCH", "42826"),
        ".* has many values in each group": _analysis("MISSING_AGGREGATION", "42803"),
    },
    "SYNTAX_ERROR": {
        ".* the parameter .* has no value": _analysis("UNBOUND_SQL_PARAMETER", "42P02")
    },
    "TABLE_EXISTS": {
        "There is a temporary view": _analysis("TEMP_TABLE_OR_VIEW_ALREADY_EXISTS", "42P07")
    },
    "TYPE_MISMATCH": {
        "A condition must be": _analysis("DATATYPE_MISMATCH.FILTER_NOT_BOOLEAN", "42K09")
    },
}

#: Their messages are the user's own.
QUOTED_CODES: Final = ("UDF_FAILED", "USER_RAISED_EXCEPTION")


def _kind_of(code: str, message: str) -> Kind:
    for start, kind in BY_MESSAGE.get(code, {}).items():
        if re.match(start, message):
            return kind
    return BY_CODE.get(code, Kind(SparkRuntimeException))


def exception_for(code: str, message: str) -> Exception:
    kind = _kind_of(code, message)
    exception = kind.exception(
        message if code in QUOTED_CODES else in_python(message), kind.condition
    )
    exception.percik_code = code
    exception._sql_state = kind.sql_state
    return exception
