"""Errors about the arguments of a call."""

from pyspark.errors import PySparkTypeError


def wrong_type(name: str, expected: str, value: object) -> PySparkTypeError:
    """`expected` ends a sentence, as "a Column or a column's name" does."""
    return PySparkTypeError(
        f"`{name}` is of type {type(value).__name__}, but must be {expected}.", "NOT_EXPECTED_TYPE"
    )
