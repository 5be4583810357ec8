"""Spells the engine's marks on a column as Spark's `ml_attr`, from which programs name features.

The marks are `Marks` in `src/ml/schema.ts`. They stay beside it, so that a schema can go back.
"""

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


def _names_in(slot: dict[str, Any], column: str) -> list[str]:
    if not slot.get("isRun"):
        return [slot["name"]]
    if slot["length"] > LONGEST_LISTED_RUN:
        return []
    labels = slot.get("labels") or range(slot["length"])
    prefix = "" if slot["name"] == column else f"{slot['name']}_"
    return [f"{prefix}{label}" for label in labels]


def _of_vector(slots: list[dict[str, Any]], column: str) -> dict[str, Any]:
    by_type: dict[str, list[dict[str, Any]]] = {"nominal": [], "binary": [], "numeric": []}
    start = 0
    for slot in slots:
        for index, name in enumerate(_names_in(slot, column), start):
            kind, attribute = _attribute(slot, name, index)
            by_type[kind].append(attribute)
        start += slot["length"] if slot.get("isRun") else 1
    return {"num_attrs": start, "attrs": {kind: found for kind, found in by_type.items() if found}}


def add_ml_attribute(column: str, metadata: dict[str, Any]) -> None:
    """A vector gets none if only its rows tell how long a part of it is."""
    categories = metadata.get("categories")
    slots = metadata.get("slots")
    if isinstance(categories, list):
        metadata["ml_attr"] = {"vals": categories, "name": column, "type": "nominal"}
    elif isinstance(slots, list) and all(map(_is_sized, slots)):
        metadata["ml_attr"] = _of_vector(slots, column)


def _is_sized(slot: object) -> bool:
    if not isinstance(slot, dict) or "name" not in slot:
        return False
    return not slot.get("isRun") or isinstance(slot.get("length"), int)
