"""Totals that tasks add to, and that the driver reads."""

import pickle
from typing import Any, Generic, TypeVar

from pyspark.errors import PySparkRuntimeError

from percik.bridge import Remote
from percik.tasks import side_effects

__all__ = ["Accumulator", "AccumulatorParam"]

T = TypeVar("T")


class AccumulatorParam(Generic[T]):
    """Subclass it to say how an accumulator adds values that are not numbers."""

    def zero(self, value: T) -> T:
        """What a task starts from, in the shape of `value`."""
        raise NotImplementedError

    def addInPlace(self, value1: T, value2: T) -> T:
        """The sum of both. It may change `value1` and return that."""
        raise NotImplementedError


class AddingAccumulatorParam(AccumulatorParam[Any]):
    def __init__(self, zero_value: object) -> None:
        self.zero_value = zero_value

    def zero(self, value: Any) -> Any:
        return self.zero_value

    def addInPlace(self, value1: Any, value2: Any) -> Any:
        value1 += value2
        return value1


INT_ACCUMULATOR_PARAM = AddingAccumulatorParam(0)
FLOAT_ACCUMULATOR_PARAM = AddingAccumulatorParam(0.0)
COMPLEX_ACCUMULATOR_PARAM = AddingAccumulatorParam(0j)


def default_param(value: object) -> AccumulatorParam[Any]:
    if isinstance(value, int):
        return INT_ACCUMULATOR_PARAM
    if isinstance(value, float):
        return FLOAT_ACCUMULATOR_PARAM
    if isinstance(value, complex):
        return COMPLEX_ACCUMULATOR_PARAM
    raise TypeError(
        f"An accumulator cannot tell how to add to a {type(value).__name__}. "
        "Start it from a number, or give an AccumulatorParam too."
    )


class Accumulator(Generic[T]):
    """Made by `sc.accumulator`. A task that is run again after a fault counts once."""

    def __init__(self, aid: int, value: T, accum_param: AccumulatorParam[T]) -> None:
        self.aid = aid
        self.accum_param = accum_param
        self._value = value
        # Where the engine leaves what tasks have added. Only the driver's own has one.
        self._inbox: Remote | None = None
        # What the engine knows it by.
        self._key = aid

    def __reduce__(self) -> tuple[Any, ...]:
        zero = self.accum_param.zero(self._value)
        return _for_task, (self._key, self.aid, zero, self.accum_param)

    @property
    def value(self) -> T:
        """The total so far. Only the driver can read or set it."""
        self._check_on_driver()
        self._take_in_additions()
        return self._value

    @value.setter
    def value(self, value: T) -> None:
        self._check_on_driver()
        self._take_in_additions()
        self._value = value

    def add(self, term: T) -> None:
        if self._inbox is not None:
            self._take_in_additions()
        self._value = self.accum_param.addInPlace(self._value, term)

    def __iadd__(self, term: T) -> "Accumulator[T]":
        self.add(term)
        return self

    def __str__(self) -> str:
        self._take_in_additions()
        return str(self._value)

    def __repr__(self) -> str:
        return f"Accumulator<id={self.aid}, value={self}>"

    def _listen(self, inbox: Remote) -> None:
        self._inbox = inbox
        self._key = inbox.get("spec.id")

    def _check_on_driver(self) -> None:
        if side_effects.is_on_executor():
            raise PySparkRuntimeError(
                "A task can only add to an accumulator. Read its value after the action.",
                errorClass="VALUE_NOT_ACCESSIBLE",
            )

    def _take_in_additions(self) -> None:
        if self._inbox is not None:
            for pickled in self._inbox.call("take"):
                self._value = self.accum_param.addInPlace(self._value, pickle.loads(pickled))


def _for_task(key: int, aid: int, zero: T, accum_param: AccumulatorParam[T]) -> Accumulator[T]:
    """All the functions of one step add to the same copy."""
    fresh = Accumulator(aid, zero, accum_param)
    fresh._key = key
    shared: Accumulator[T] = side_effects.accumulators.setdefault(key, fresh)
    return shared
