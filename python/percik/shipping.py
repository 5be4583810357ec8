"""Sends a function to the executors, with its broadcasts, and users' modules and added files."""

import pickle
from functools import cache
from typing import Any, Final, TypedDict

from percik import bridge, parcels, pickling, user_modules
from percik.parcels import Parcel
from percik.tasks import side_effects

LARGEST_INLINE_BYTES: Final = 32 * 1024


class Shipped(TypedDict):
    # The pickle, or the id of its parcel.
    code: bytes | str
    # The id of the parcel with users' modules.
    modules: str | None
    # The id of each added file's parcel, by the file's name.
    files: dict[str, str]
    parcels: list[Parcel]
    # The accumulator that takes what the function prints.
    printer: int


# The broadcasts that were pickled since the last shipment.
_enclosed: dict[str, Parcel] = {}
_modules: tuple[dict[str, user_modules.Source], Parcel] | None = None
_installed_modules: str | None = None

added_files: dict[str, Parcel] = {}
# On an executor.
received_files: dict[str, str] = {}


def ship(value: object) -> Shipped:
    """On the driver. Gives plain data for a plan."""
    pickled = pickling.dumps_or_explain(value)
    code = enclose(parcels.wrap(pickled)) if len(pickled) > LARGEST_INLINE_BYTES else pickled
    modules = enclose_modules()
    files = {name: enclose(parcel) for name, parcel in added_files.items()}
    enclosed = list(_enclosed.values())
    _enclosed.clear()
    return Shipped(code=code, modules=modules, files=files, parcels=enclosed, printer=printer())


def receive(shipped: Shipped) -> Any:
    """On an executor, for each call from the engine, inside `failures.user_code()`.

    Parcels are cached, but the value is made anew in each step. So what a function does to its
    globals cannot reach another task, and answers do not depend on which executor ran what.
    """
    global _installed_modules
    parcels.fetch(shipped["parcels"])
    if shipped["modules"] not in (None, _installed_modules):
        _installed_modules = str(shipped["modules"])
        user_modules.install(pickle.loads(parcels.contents(_installed_modules)))
    received_files.clear()
    received_files.update(shipped["files"])
    side_effects.capture_printing(shipped["printer"])
    code = shipped["code"]
    if not isinstance(code, str):
        return pickle.loads(code)
    if code not in side_effects.unpickled_in_step:
        side_effects.unpickled_in_step[code] = pickle.loads(parcels.contents(code))
    return side_effects.unpickled_in_step[code]


def enclose(parcel: Parcel) -> str:
    """Adds a parcel to the next shipment, and gives its id."""
    _enclosed[parcel["id"]] = parcel
    return parcel["id"]


def enclose_modules() -> str | None:
    global _modules
    sources = user_modules.all_sources()
    if not sources:
        return None
    if _modules is None or _modules[0] != sources:
        _modules = sources, parcels.wrap(pickle.dumps(sources))
    return enclose(_modules[1])


@cache
def printer() -> int:
    return int(bridge.get("shipping.printer.spec.id"))
