"""Columns between Python and the engine, and what the types and functions refuse."""

from array import array
from datetime import date, datetime
from decimal import Decimal
from functools import partial

from pyspark.errors import PySparkNotImplementedError, PySparkTypeError
from pyspark.ml.linalg import Vectors, VectorUDT
from pyspark.sql import functions as F
from pyspark.sql import types as T

from percik.columns.building import build_column
from percik.columns.reading import read_column


def there_and_back(values, data_type):
    return read_column(build_column(values, data_type), data_type)


def message_of(action, kind):
    try:
        action()
    except kind as error:
        return str(error)
    raise AssertionError(f"{kind.__name__} was not raised")


def nulls_keep_their_places():
    values = [None if row % 3 == 0 else row for row in range(19)]
    assert there_and_back(values, T.LongType()) == values
    assert there_and_back([None, None], T.StringType()) == [None, None]
    assert there_and_back([], T.ArrayType(T.DateType())) == []


def far_timestamps_stay_in_their_millisecond():
    moments = [datetime.min, datetime(2500, 1, 1, 0, 0, 0, 1000), datetime.max]
    assert there_and_back(moments, T.TimestampType()) == moments


def vectors_keep_their_form():
    vectors = [Vectors.dense(0, 2), None, Vectors.sparse(2, [1], [3])]
    assert list(map(repr, there_and_back(vectors, VectorUDT()))) == list(map(repr, vectors))
    assert there_and_back(vectors[:2], VectorUDT()) == vectors[:2]


def lists_may_share_elements():
    column = build_column([[1, 2, 3], []], T.ArrayType(T.IntegerType()))
    del column["offsets"]
    column.update(starts=array("i", [1, 0]), ends=array("i", [3, 2]))
    assert read_column(column, T.ArrayType(T.IntegerType())) == [[2, 3], [1, 2]]


def a_null_struct_may_hide_any_value():
    struct = T.StructType().add("day", T.DateType())
    column = build_column([(date(2020, 1, 1),), (date(2020, 1, 1),)], struct)
    column["validity"] = bytes([0b01])
    column["children"][0]["values"][1] = 2**31 - 1
    assert read_column(column, struct) == [(date(2020, 1, 1),), None]


def numbers_are_converted_only_without_loss():
    assert there_and_back([1.0, Decimal(2)], T.IntegerType()) == [1, 2]
    for value in [1.9, 2**31]:
        action = partial(build_column, [value], T.IntegerType())
        assert str(value) in message_of(action, PySparkTypeError)


def what_is_lacking_says_so():
    for action, name in [
        (F.input_file_block_start, "input_file_block_start"),
        (lambda: F.AnalyzeResult, "AnalyzeResult"),
        (T.VariantType, "VariantType"),
        (lambda: T.StringType("UNICODE"), "collations"),
    ]:
        assert name in message_of(action, PySparkNotImplementedError)
    assert not hasattr(F, "nope")


def functions_carry_their_declarations():
    assert "mean" in F.mean.__doc__
    assert "builtins.max" in message_of(lambda: F.max([1]), PySparkTypeError)


nulls_keep_their_places()
far_timestamps_stay_in_their_millisecond()
vectors_keep_their_form()
lists_may_share_elements()
a_null_struct_may_hide_any_value()
numbers_are_converted_only_without_loss()
what_is_lacking_says_so()
functions_carry_their_declarations()
