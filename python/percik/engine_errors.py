"""The engine's errors, as the exceptions that PySpark would raise."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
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
    SparkUpgradeException,
    UnknownException,
)

from percik.engine_advice import in_python
from py4j.protocol import Py4JJavaError


class Kind(NamedTuple):
    exception: type[PySparkException] | type[Py4JJavaError]
    #: What `getCondition` and `getSqlState` give.
    condition: str | None = None
    sql_state: str | None = None


def _analysis(condition: str, sql_state: str) -> Kind:
    return Kind(AnalysisException, condition, sql_state)


JOB_FAILED: Final = Kind(Py4JJavaError)
STAGE_FAILED: Final = Kind(Py4JJavaError, "FAILED_EXECUTE_UDF")
DATA_REFUSED: Final = Kind(SparkRuntimeException, "USER_RAISED_EXCEPTION", "P0001")
COLUMN_REFUSED: Final = Kind(IllegalArgumentException)

#: By the codes of `src/common/errors.ts`. Any other is a job that failed as it ran.
BY_CODE: Final = {
    "INTERNAL": Kind(UnknownException),
    "INVALID_ARGUMENT": Kind(IllegalArgumentException),
    "UNSUPPORTED_FEATURE": Kind(PySparkNotImplementedError),
    "INVALID_PATH": Kind(IllegalArgumentException),
    "PATH_EXISTS": _analysis("PATH_ALREADY_EXISTS", "42K04"),
    "PATH_NOT_FOUND": _analysis("PATH_NOT_FOUND", "42K03"),
    "EMPTY_FILE": _analysis("UNABLE_TO_INFER_SCHEMA", "42KD9"),
    "BINARY_FILE": Kind(Py4JJavaError, "FAILED_READ_FILE.NO_HINT"),
    "MALFORMED_FILE": Kind(Py4JJavaError, "FAILED_READ_FILE.NO_HINT"),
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
    "UDF_FAILED": Kind(PythonException, "PYTHON_EXCEPTION"),
    "UNKNOWN_COLUMN": _analysis("UNRESOLVED_COLUMN.WITH_SUGGESTION", "42703"),
    "UNKNOWN_DATABASE": _analysis("SCHEMA_NOT_FOUND", "42704"),
    "UNKNOWN_TABLE": _analysis("TABLE_OR_VIEW_NOT_FOUND", "42P01"),
    "USER_RAISED_EXCEPTION": Kind(SparkRuntimeException, "USER_RAISED_EXCEPTION", "P0001"),
    "EMPTY_DATA": Kind(IllegalArgumentException),
    "INVALID_FEATURE": Kind(IllegalArgumentException),
    "INVALID_LABEL": DATA_REFUSED,
    "INVALID_MODEL": Kind(IllegalArgumentException),
    "INVALID_PARAMETER": Kind(IllegalArgumentException),
    "NULL_FEATURE": STAGE_FAILED,
    "ONE_CLASS_LABEL": Kind(IllegalArgumentException),
    "UNSEEN_LABEL": STAGE_FAILED,
}

NUMBER: Final = "(byte|short|integer|long|float|double|decimal)"

#: Where Spark tells apart what shares a code, the start of the message decides.
BY_MESSAGE: Final = {
    "AMBIGUOUS_COLUMN": {".* before writing": _analysis("COLUMN_ALREADY_EXISTS", "42711")},
    "EMPTY_DATA": {"LinearRegression ": JOB_FAILED},
    "INVALID_FEATURE": {"Bucketizer has no bucket": STAGE_FAILED, "Naive Bayes ": DATA_REFUSED},
    "INVALID_ARGUMENT": {
        "There is no format": Kind(Py4JJavaError, "DATA_SOURCE_NOT_FOUND"),
        "The date pattern .* is LEGACY": Kind(
            SparkUpgradeException,
            "INCONSISTENT_BEHAVIOR_CROSS_VERSION.DATETIME_PATTERN_RECOGNITION",
            "42K0B",
        ),
        "The regular expression .* cannot be used": Kind(
            SparkRuntimeException, "INVALID_PARAMETER_VALUE.PATTERN", "22023"
        ),
        "The regular expression has": Kind(
            SparkRuntimeException, "INVALID_PARAMETER_VALUE.REGEX_GROUP_INDEX", "22023"
        ),
        "element_at counts from 1": Kind(SparkRuntimeException, "INVALID_INDEX_OF_ZERO", "22003"),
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
        ".* has many values, where": _analysis("MISSING_GROUP_BY", "42803"),
        "An aggregate cannot be used in a filter": _analysis("INVALID_WHERE_CONDITION", "42903"),
        "A function such as rank": _analysis("WINDOW_FUNCTION_WITHOUT_OVER_CLAUSE", "42601"),
        "A window function cannot be used in a filter": _analysis(
            "WINDOW_FUNCTION_NOT_ALLOWED_IN_CLAUSE", "42601"
        ),
        "A subquery .* gave several rows": Kind(Py4JJavaError, "SCALAR_SUBQUERY_TOO_MANY_ROWS"),
        r"There is no column \d+ in the result": _analysis("ORDER_BY_POS_OUT_OF_RANGE", "42805"),
    },
    "SYNTAX_ERROR": {
        ".* the parameter .* has no value": _analysis("UNBOUND_SQL_PARAMETER", "42P02")
    },
    "TABLE_EXISTS": {
        "There is a temporary view": _analysis("TEMP_TABLE_OR_VIEW_ALREADY_EXISTS", "42P07")
    },
    "TYPE_MISMATCH": {
        "A condition must be": _analysis("DATATYPE_MISMATCH.FILTER_NOT_BOOLEAN", "42K09"),
        ".*: its window needs an order": _analysis("WINDOW_FUNCTION_FRAME_NOT_ORDERED", "42601"),
        ".* has no parts": _analysis("INVALID_EXTRACT_BASE_FIELD_TYPE", "42000"),
        ".*: there is no member": _analysis("FIELD_NOT_FOUND", "42704"),
        r".*: it has \w+ arguments?": _analysis("WRONG_NUM_ARGS.WITHOUT_SUGGESTION", "42605"),
        ".*: its (left|right) must be": _analysis(
            "DATATYPE_MISMATCH.BINARY_OP_DIFF_TYPES", "42K09"
        ),
        ".*: (its .* must be|it needs)": _analysis(
            "DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE", "42K09"
        ),
        "A text file holds": _analysis("UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE", "0A000"),
    },
}

#: Where Spark reports a code otherwise in one kind of call. See `reported_as`.
IN_RDD_FILES: Final = {"PATH_NOT_FOUND": JOB_FAILED, "PATH_EXISTS": JOB_FAILED}
IN_STAGES: Final = {
    "TYPE_MISMATCH": COLUMN_REFUSED,
    "UNKNOWN_COLUMN": Kind(IllegalArgumentException, "FIELD_NOT_FOUND", "42704"),
}
IN_JOINS_BY_NAME: Final = {"UNKNOWN_COLUMN": _analysis("UNRESOLVED_USING_COLUMN_FOR_JOIN", "42703")}
IN_LISTS_OF_NAMES: Final = {
    "UNKNOWN_COLUMN": _analysis("UNRESOLVED_COLUMN_AMONG_FIELD_NAMES", "42703")
}

#: Their messages are the user's own.
QUOTED_CODES: Final = ("UDF_FAILED", "USER_RAISED_EXCEPTION")


def _kind_of(code: str, message: str) -> Kind:
    for start, kind in BY_MESSAGE.get(code, {}).items():
        if re.match(start, message):
            return kind
    return BY_CODE.get(code, Kind(SparkRuntimeException))


def _exception_of(kind: Kind, code: str, message: str) -> Exception:
    exception: PySparkException | Py4JJavaError
    if issubclass(kind.exception, Py4JJavaError):
        exception = kind.exception(f"[{kind.condition}] {message}" if kind.condition else message)
    else:
        exception = kind.exception(message, kind.condition)
        exception._sql_state = kind.sql_state
    exception.percik_code = code
    return exception


def exception_for(code: str, message: str, kind: Kind | None = None) -> Exception:
    text = message if code in QUOTED_CODES else in_python(message)
    return _exception_of(kind or _kind_of(code, message), code, text)


@contextmanager
def reported_as(kinds: Mapping[str, Kind]) -> Iterator[None]:
    """Inside, the engine's errors of these codes are raised as these kinds."""
    try:
        yield
    except PySparkException as error:
        if error.percik_code is None or error.percik_code not in kinds:
            raise
        exception = _exception_of(kinds[error.percik_code], error.percik_code, error._message)
        if "missing_file" in vars(error):
            vars(exception)["missing_file"] = vars(error)["missing_file"]
        raise exception from None
