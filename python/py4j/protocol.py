"""The exceptions by which PySpark reports a failure that has no class of its own."""


class Py4JError(Exception):
    """The base of these exceptions. As in PySpark, it is no PySparkException."""

    #: The engine's own code for the error, if it came from there.
    percik_code: str | None = None


class Py4JNetworkError(Py4JError):
    """Percik has no connection to Java, so it never raises this."""


class JavaException:
    """What programs ask of `error.java_exception`."""

    def __init__(self, message: str) -> None:
        self._message = message

    def getMessage(self) -> str:
        return self._message

    toString = getMessage
    __str__ = getMessage


class Py4JJavaError(Py4JError):
    """A job failed on its files or its data, as when a file is malformed or a feature is null."""

    def __init__(self, msg: str) -> None:
        super().__init__(msg)
        self.errmsg = msg
        self.java_exception = JavaException(msg)
