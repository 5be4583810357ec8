"""The engine's errors, as the exceptions that PySpark would raise."""

from pyspark import errors


def exception_for(code: str, message: str) -> Exception:
    if code == "UNSUPPORTED_FEATURE":
        exception: errors.PySparkException = errors.PySparkNotImplementedError(message)
    elif code == "UDF_FAILED":
        exception = errors.PythonException(message)
    elif code.startswith("INVALID_"):
        exception = errors.IllegalArgumentException(message)
    else:
        exception = errors.AnalysisException(message)
    exception.percik_code = code
    return exception
