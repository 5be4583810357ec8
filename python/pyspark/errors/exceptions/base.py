"""The root of PySpark's exceptions, and those that are also one of Python's own."""

from pickle import PicklingError


class PySparkException(Exception):
    """The base of every exception that PySpark raises."""

    #: The engine's own code for the error, if it came from there.
    percik_code: str | None = None

    def __init__(
        self,
        message: str | None = None,
        errorClass: str | None = None,
        messageParameters: dict[str, str] | None = None,
        contexts: list[object] | None = None,
    ) -> None:
        super().__init__(message)
        self._message = message or ""
        self._condition = errorClass
        self._parameters = messageParameters
        self._contexts = contexts or []
        self._sql_state: str | None = None

    def getCondition(self) -> str | None:
        """Spark's name for this kind of error, such as "DIVIDE_BY_ZERO"."""
        return self._condition

    def getErrorClass(self) -> str | None:
        """The older name of `getCondition`."""
        return self._condition

    def getMessageParameters(self) -> dict[str, str] | None:
        return self._parameters

    def getSqlState(self) -> str | None:
        """The five characters by which the SQL standard knows this kind of error."""
        return self._sql_state

    def getMessage(self) -> str:
        return str(self)

    def getQueryContext(self) -> list[object]:
        return self._contexts

    def __str__(self) -> str:
        return f"[{self._condition}] {self._message}" if self._condition else self._message


class PySparkTypeError(PySparkException, TypeError):
    """An argument has the wrong type."""


class PySparkValueError(PySparkException, ValueError):
    """An argument has a value that cannot be used."""


class PySparkImportError(PySparkException, ImportError):
    """A package that is needed cannot be imported."""


class PySparkIndexError(PySparkException, IndexError):
    """A position is out of range."""


class PySparkKeyError(PySparkException, KeyError):
    """A name is not among the keys."""


class PySparkAttributeError(PySparkException, AttributeError):
    """An object has no member, or a DataFrame no column, of that name."""


class PySparkRuntimeError(PySparkException, RuntimeError):
    """The call cannot be made at this time or in this place."""


class PySparkAssertionError(PySparkException, AssertionError):
    """Something that had to be true was not."""


class PySparkNotImplementedError(PySparkException, NotImplementedError):
    """The feature is not there."""


class PySparkPicklingError(PySparkException, PicklingError):
    """A function or a value cannot be sent to the executors."""
