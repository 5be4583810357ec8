"""The order that a dict's keys have once they reach Spark, which shows in a result's columns."""

from collections.abc import Collection

WORD = 0xFFFFFFFF
#: A Scala map of more keys than this is a trie of their hashes. A smaller one keeps its order.
SMALL_MAP = 4
JAVA_BUCKETS = 16
TRIE_BITS = 5


def _java_hash(text: str) -> int:
    code = 0
    for unit in memoryview(text.encode("utf-16-le", "surrogatepass")).cast("H"):
        code = (31 * code + unit) & WORD
    return code


def _java_bucket(key: str) -> int:
    code = _java_hash(key)
    return (code ^ code >> 16) % JAVA_BUCKETS


def _scala_hash(key: str) -> int:
    code = _java_hash(key)
    code = (code + ~(code << 9)) & WORD
    code ^= code >> 14
    code = (code + (code << 4)) & WORD
    return code ^ code >> 10


def _trie_order(keys: list[str], shift: int) -> list[str]:
    """A node gives the keys that have a slot to themselves, and then those of its branches."""
    if shift >= WORD.bit_length():
        return keys
    slots: dict[int, list[str]] = {}
    for key in keys:
        slots.setdefault((_scala_hash(key) >> shift) % 2**TRIE_BITS, []).append(key)
    groups = [slots[slot] for slot in sorted(slots)]
    ordered = [group[0] for group in groups if len(group) == 1]
    for group in groups:
        if len(group) > 1:
            ordered += _trie_order(group, shift + TRIE_BITS)
    return ordered


def in_jvm_order(keys: Collection[str]) -> list[str]:
    """PySpark sends a dict as a Java HashMap, which Spark copies into a Scala map."""
    ordered = sorted(keys, key=_java_bucket)
    return ordered if len(ordered) <= SMALL_MAP else _trie_order(ordered, 0)
