"""The exceptions that come from the engine."""

from pyspark.errors.exceptions.base import PySparkException


class CapturedException(PySparkException):
    """An error that the engine reported."""

    @property
    def desc(self) -> str:
        """The message, by the name that older programs use."""
        return str(self)


class AnalysisException(CapturedException):
    """A query makes no sense, as when it names an unknown column, table or path."""


class ParseException(AnalysisException):
    """A text is not valid SQL."""


class TempTableAlreadyExistsException(AnalysisException):
    """A temporary view has that name already."""


class IllegalArgumentException(CapturedException):
    """An argument or a parameter has a value that the engine cannot use."""


class NumberFormatException(IllegalArgumentException):
    """A text is not a number."""


class ArithmeticException(CapturedException):
    """A number overflowed, or was divided by zero."""


class ArrayIndexOutOfBoundsException(CapturedException):
    """An array has no element at that position."""


class DateTimeException(CapturedException):
    """A value is not a valid date or time."""


class UnsupportedOperationException(CapturedException):
    """The engine cannot do this."""


class PythonException(CapturedException):
    """A Python function failed on an executor."""

    def __str__(self) -> str:
        """The traceback, with no condition before it."""
        return self._message


class QueryExecutionException(CapturedException):
    """A query failed as it ran."""


class SparkRuntimeException(CapturedException):
    """A job failed because of the data that it met."""


class SparkUpgradeException(CapturedException):
    """An older release of Spark would have given another answer."""


class SparkNoSuchElementException(CapturedException):
    """There is no setting or element of that name."""


class StreamingQueryException(CapturedException):
    """Percik has no streaming, so it never raises this."""


class UnknownException(CapturedException):
    """A failure of no other kind."""
