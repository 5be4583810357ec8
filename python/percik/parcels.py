"""Large values that reach each executor once, such as broadcasts.

The bytes lie in a Blob, which threads share, so a plan and its tasks carry only a reference.
"""

import os
from typing import Final, TypedDict

from percik import bridge
from percik.bridge import Remote

MOST_KEPT_BYTES: Final = 64 * 2**20


class Parcel(TypedDict):
    id: str
    blob: Remote


# On an executor, with the least lately used first.
_fetched: dict[str, bytes] = {}
# What was unpickled from each, where tasks may share that.
opened: dict[str, object] = {}


def wrap(contents: bytes) -> Parcel:
    return {"id": os.urandom(12).hex(), "blob": bridge.call("shipping.blobOf", contents)}


def unwrap(parcel: Parcel) -> bytes:
    """On the driver."""
    return bytes(bridge.call("shipping.bytesOf", parcel["blob"]))


def fetch(parcels: list[Parcel]) -> None:
    """Suspends the task for each that this executor lacks. Others make way for them."""
    for parcel in parcels:
        key = parcel["id"]
        known = _fetched.pop(key, None)
        _fetched[key] = bridge.call("parcels.read", parcel) if known is None else known
    needed = {parcel["id"] for parcel in parcels}
    excess = sum(map(len, _fetched.values())) - MOST_KEPT_BYTES
    for key in [key for key in _fetched if key not in needed]:
        if excess > 0:
            excess -= len(_fetched.pop(key))
            opened.pop(key, None)


def contents(parcel_id: str) -> bytes:
    if parcel_id not in _fetched:
        raise RuntimeError(
            "This broadcast came inside the data, and its value did not. "
            "Name the broadcast in the function that needs it."
        )
    return _fetched[parcel_id]
