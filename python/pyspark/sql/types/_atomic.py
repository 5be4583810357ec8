from datetime import date, datetime, timedelta, timezone
from typing import Any, ClassVar, Final

from pyspark.errors import PySparkRuntimeError
from pyspark.sql.types._base import DataType

from percik.lacking import lacking

EPOCH: Final = datetime(1970, 1, 1)
EPOCH_ORDINAL: Final = EPOCH.toordinal()
MICROSECOND: Final = timedelta(microseconds=1)
DEFAULT_COLLATION: Final = "UTF8_BINARY"
NO_COLLATIONS: Final = "To ignore case, compare and sort by lower() of the text."


class DataTypeSingleton(type):
    """Makes one object of each class, so that `LongType() is LongType()`."""

    _instances: ClassVar[dict[type, Any]] = {}

    def __call__(cls) -> Any:
        if cls not in cls._instances:
            cls._instances[cls] = super().__call__()
        return cls._instances[cls]


class NullType(DataType, metaclass=DataTypeSingleton):
    """The type of a column that holds only None."""

    @classmethod
    def typeName(cls) -> str:
        return "void"


class AtomicType(DataType):
    """The base of the types that hold no other types."""


class NumericType(AtomicType):
    """The base of the types of numbers."""


class IntegralType(NumericType, metaclass=DataTypeSingleton):
    """The base of the types of whole numbers."""


class FractionalType(NumericType):
    """The base of float, double and decimal."""


class ByteType(IntegralType):
    """Whole numbers of 8 bits."""

    def simpleString(self) -> str:
        return "tinyint"


class ShortType(IntegralType):
    """Whole numbers of 16 bits."""

    def simpleString(self) -> str:
        return "smallint"


class IntegerType(IntegralType):
    """Whole numbers of 32 bits."""

    def simpleString(self) -> str:
        return "int"


class LongType(IntegralType):
    """Whole numbers of 64 bits."""

    def simpleString(self) -> str:
        return "bigint"


class FloatType(FractionalType, metaclass=DataTypeSingleton):
    """Floating-point numbers of 32 bits."""


class DoubleType(FractionalType, metaclass=DataTypeSingleton):
    """Floating-point numbers of 64 bits, as Python's float is."""


class DecimalType(FractionalType):
    """Exact numbers of `precision` digits, of which `scale` follow the point."""

    def __init__(self, precision: int = 10, scale: int = 0) -> None:
        self.precision = precision
        self.scale = scale

    def simpleString(self) -> str:
        return f"decimal({self.precision},{self.scale})"

    def jsonValue(self) -> str:
        return self.simpleString()

    def __repr__(self) -> str:
        return f"DecimalType({self.precision},{self.scale})"


class BooleanType(AtomicType, metaclass=DataTypeSingleton):
    """True and False."""


class BinaryType(AtomicType, metaclass=DataTypeSingleton):
    """Bytes."""


class StringType(AtomicType):
    """Text."""

    def __init__(self, collation: str = DEFAULT_COLLATION) -> None:
        if collation != DEFAULT_COLLATION:
            raise lacking("collations", NO_COLLATIONS)
        self.collation = collation

    def isUTF8BinaryCollation(self) -> bool:
        return self.collation == DEFAULT_COLLATION


class _SizedText(AtomicType):
    def __init__(self, length: int) -> None:
        self.length = length

    def simpleString(self) -> str:
        return f"{self.typeName()}({self.length})"

    def jsonValue(self) -> str:
        return self.simpleString()

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.length})"


class CharType(_SizedText):
    """Text of a fixed length. Percik holds it as a string of any length."""


class VarcharType(_SizedText):
    """Text of a limited length. Percik holds it as a string of any length."""


class DatetimeType(AtomicType):
    """The base of dates and timestamps."""

    def needConversion(self) -> bool:
        return True


class DateType(DatetimeType, metaclass=DataTypeSingleton):
    """Days, as datetime.date."""

    def toInternal(self, d: date | None) -> int | None:
        return None if d is None else d.toordinal() - EPOCH_ORDINAL

    def fromInternal(self, v: int | None) -> date | None:
        return None if v is None else date.fromordinal(v + EPOCH_ORDINAL)


class _Timestamp(DatetimeType, metaclass=DataTypeSingleton):
    def toInternal(self, dt: datetime | None) -> int | None:
        if dt is None:
            return None
        naive = dt.astimezone(timezone.utc).replace(tzinfo=None) if dt.tzinfo else dt
        return (naive - EPOCH) // MICROSECOND

    def fromInternal(self, ts: int | None) -> datetime | None:
        return None if ts is None else EPOCH + timedelta(microseconds=ts)


class TimestampType(_Timestamp):
    """Moments, as datetime.datetime in UTC."""


class TimestampNTZType(_Timestamp):
    """Moments without a time zone. Percik holds them as timestamps."""

    @classmethod
    def typeName(cls) -> str:
        return "timestamp_ntz"


class AnsiIntervalType(AtomicType):
    """The base of the intervals that run from one unit to another."""

    _units: ClassVar[tuple[str, ...]]

    def __init__(self, startField: int | None = None, endField: int | None = None) -> None:
        fields = range(len(self._units))
        if startField is None and endField is None:
            startField = fields[0]
            endField = fields[-1]
        elif endField is None:
            endField = startField
        if startField is None or endField is None or {startField, endField} - set(fields):
            raise PySparkRuntimeError(
                f"An interval cannot run from field {startField} to field {endField}. "
                f"Use the constants of {type(self).__name__}.",
                "INVALID_INTERVAL_CASTING",
            )
        self.startField = startField
        self.endField = endField

    def simpleString(self) -> str:
        first = self._units[self.startField]
        last = self._units[self.endField]
        return f"interval {first}" if first == last else f"interval {first} to {last}"

    def jsonValue(self) -> str:
        return self.simpleString()

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.startField}, {self.endField})"


class DayTimeIntervalType(AnsiIntervalType):
    """Lengths of time, as datetime.timedelta."""

    DAY = 0
    HOUR = 1
    MINUTE = 2
    SECOND = 3
    _units = ("day", "hour", "minute", "second")

    def needConversion(self) -> bool:
        return True

    def toInternal(self, dt: timedelta | None) -> int | None:
        return None if dt is None else dt // MICROSECOND

    def fromInternal(self, micros: int | None) -> timedelta | None:
        return None if micros is None else timedelta(microseconds=micros)


class YearMonthIntervalType(AnsiIntervalType):
    """Numbers of months. They have no Python value."""

    YEAR = 0
    MONTH = 1
    _units = ("year", "month")


class CalendarIntervalType(DataType, metaclass=DataTypeSingleton):
    """Months, days and microseconds together. They have no Python value."""

    @classmethod
    def typeName(cls) -> str:
        return "interval"
