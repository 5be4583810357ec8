"""Spells the engine's marks on a column as Spark's `ml_attr`, from which programs name features.

The marks are `Marks` in `src/ml/schema.ts`. They stay beside it, so that a schema can go back.
"""

from itertools import groupby
from typing import Any, Final

# A longer run, such as that of hashed terms, is counted but not listed.
LONGEST_LISTED_RUN: Final = 10_000


def _attribute(slot: dict[str, Any], name: str, index: int) -> tuple[str, dict[str, Any]]:
    categories = slot.get("categories")
    attribute = {"name": name, "idx": index}
    if not categories:
        return "numeric", attribute
    if slot.get("isRun"):
        return "binary", attribute
    return "nominal", {"vals": categories, **attribute}


def _length(slot: dict[str, Any]) -> int:
    return int(slot["length"]) if slot.get("isRun") else 1


def _names_in(slot: dict[str, Any], offset: int) -> list[str]:
    """A position without a name is numbered, from `offset`, once it is part of another vector."""
    within = slot.get("within") or []
    length = _length(slot)
    if length > LONGEST_LISTED_RUN:
        return []
    own = slot.get("labels") if slot.get("isRun") else [slot["name"]]
    if not own or slot.get("isScaled"):
        own = range(offset, offset + length) if within or slot.get("categories") else []
    return ["_".join([*within, str(name)]) for name in own]


def _of_vector(slots: list[dict[str, Any]]) -> dict[str, Any]:
    by_type: dict[str, list[dict[str, Any]]] = {"nominal": [], "binary": [], "numeric": []}
    size = 0
    for _, part in groupby(slots, lambda slot: slot.get("within")):
        part_start = size
        for slot in part:
            for index, name in enumerate(_names_in(slot, size - part_start), size):
                kind, attribute = _attribute(slot, name, index)
                by_type[kind].append(attribute)
            size += _length(slot)
    attributes = {kind: found for kind, found in by_type.items() if found}
    return {"num_attrs": size, "attrs": attributes} if attributes else {"num_attrs": size}


def add_ml_attribute(column: str, metadata: dict[str, Any]) -> None:
    """A vector gets none if only its rows tell how long a part of it is."""
    categories = metadata.get("categories")
    slots = metadata.get("slots")
    if isinstance(categories, list):
        metadata["ml_attr"] = {"vals": categories, "name": column, "type": "nominal"}
    elif isinstance(slots, list) and all(map(_is_sized, slots)):
        metadata["ml_attr"] = _of_vector(slots)


def _is_sized(slot: object) -> bool:
    if not isinstance(slot, dict) or "name" not in slot:
        return False
    return not slot.get("isRun") or isinstance(slot.get("length"), int)
