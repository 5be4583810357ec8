"""Read-only values that each executor gets once."""

import pickle
from typing import Any, Generic, TypeVar, cast

from pyspark.errors import PySparkRuntimeError

from percik import parcels, pickling, shipping
from percik.parcels import Parcel

__all__ = ["Broadcast"]

T = TypeVar("T")


class Broadcast(Generic[T]):
    """Made by `sc.broadcast`. Functions read it as `.value`."""

    def __init__(
        self,
        sc: object = None,
        value: T | None = None,
        pickle_registry: object = None,
        path: str | None = None,
        sock_file: object = None,
    ) -> None:
        self._parcel: Parcel | None = parcels.wrap(pickling.dumps_or_explain(value))
        self._id = self._parcel["id"]
        self._is_destroyed = False

    @property
    def value(self) -> T:
        """The value as it was when it was broadcast."""
        try:
            return self._value
        except AttributeError:
            self._value: T = self._load()
            return self._value

    def unpersist(self, blocking: bool = False) -> None:
        """Executors drop their copies by themselves, once newer broadcasts need the room."""
        self._check_alive()

    def destroy(self, blocking: bool = False) -> None:
        """Frees the value. The broadcast cannot be used again."""
        self._check_alive()
        self._parcel = None
        self._is_destroyed = True

    def __reduce__(self) -> tuple[Any, ...]:
        self._check_alive()
        if self._parcel is not None:
            shipping.enclose(self._parcel)
        return _for_task, (self._id,)

    def _load(self) -> T:
        self._check_alive()
        if self._parcel is not None:
            return cast(T, pickle.loads(parcels.unwrap(self._parcel)))
        if self._id not in parcels.opened:
            parcels.opened[self._id] = pickle.loads(parcels.contents(self._id))
        return cast(T, parcels.opened[self._id])

    def _check_alive(self) -> None:
        if self._is_destroyed:
            raise PySparkRuntimeError("This broadcast was destroyed. Broadcast the value again.")


def _for_task(parcel_id: str) -> Broadcast[Any]:
    broadcast: Broadcast[Any] = Broadcast.__new__(Broadcast)
    broadcast._parcel = None
    broadcast._id = parcel_id
    broadcast._is_destroyed = False
    return broadcast
