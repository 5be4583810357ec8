"""Types that can be imported, but that no column can have in Percik."""

from typing import Any, ClassVar

from pyspark.sql.types._atomic import AtomicType

from percik.lacking import lacking


class _Lacking:
    _advice: ClassVar[str]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        raise lacking(type(self).__name__, self._advice)


class TimeType(_Lacking, AtomicType):
    _advice = "Use TimestampType, or DayTimeIntervalType for the time since midnight."


class VariantVal(_Lacking):
    _advice = "Keep the JSON as a string, and read it with from_json or get_json_object."


class VariantType(_Lacking, AtomicType):
    _advice = VariantVal._advice


class Geometry(_Lacking):
    _advice = "Keep the coordinates in columns of doubles."


class Geography(_Lacking):
    _advice = Geometry._advice


class GeometryType(_Lacking, AtomicType):
    _advice = Geometry._advice


class GeographyType(_Lacking, AtomicType):
    _advice = Geometry._advice
