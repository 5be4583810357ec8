"""The hashes by which real PySpark places keys: a 64-bit Python's, with PYTHONHASHSEED=0.

Pyodide's own `hash` has 32 bits, so it would put keys, and hence results, in another order.
"""

import math
from array import array
from collections.abc import Callable, Sequence
from datetime import date, datetime
from enum import Enum
from numbers import Number
from typing import Any, Final

from percik import bridge

MODULUS: Final = 2**61 - 1
LARGEST: Final = 2**63 - 1
INFINITY_HASH: Final = 314159
TUPLE_SEED: Final = 0x345678
TUPLE_FACTOR: Final = 1000003

Hasher = Callable[[Sequence[Any]], Sequence[int]]


def portable_hash(x: object) -> int:
    """The hash that decides a key's partition. It is the same on every executor."""
    return int(hashes_of([x])[0])


def hashes_of(keys: Sequence[Any]) -> Sequence[int]:
    return by_group(keys, type, lambda alike: hasher_for(type(alike[0]))(alike))


def by_group(
    keys: Sequence[Any], group_of: Callable[[Any], object], hasher: Hasher
) -> Sequence[int]:
    """Hands the hasher the keys of one group at a time."""
    if len(set(map(group_of, keys))) == 1:
        return hasher(keys)
    positions: dict[object, list[int]] = {}
    for position, group in enumerate(map(group_of, keys)):
        positions.setdefault(group, []).append(position)
    hashes = [0] * len(keys)
    for chosen in positions.values():
        found = hasher([keys[position] for position in chosen])
        for position, code in zip(chosen, found, strict=True):
            hashes[position] = code
    return hashes


def hasher_for(kind: type) -> Hasher:
    return next(hasher for base, hasher in HASHERS if issubclass(kind, base))


def hash_runs(runs: Sequence[bytes]) -> Sequence[int]:
    return list(bridge.call("hashes.ofRuns", b"".join(runs), array("i", map(len, runs))))


def hash_texts(texts: Sequence[str]) -> Sequence[int]:
    joined = "".join(texts)
    if joined.isascii():
        return list(bridge.call("hashes.ofRuns", joined.encode(), array("i", map(len, texts))))
    return hash_runs([text.encode() if text.isascii() else as_stored(text) for text in texts])


def as_stored(text: str) -> bytes:
    """Python hashes a text as it holds it, with as many bytes a character as the widest needs."""
    widest = ord(max(text))
    encoding = "latin-1" if widest < 2**8 else "utf-16-le" if widest < 2**16 else "utf-32-le"
    return text.encode(encoding, "surrogatepass")


def hash_wholes(numbers: Sequence[int]) -> Sequence[int]:
    if min(numbers) >= 0 and max(numbers) < MODULUS:
        return numbers
    return [hash_ratio(int(number), 1) for number in numbers]


def hash_ratio(numerator: int, denominator: int) -> int:
    size = abs(numerator) * pow(denominator, -1, MODULUS) % MODULUS
    code = size if numerator >= 0 else -size
    return -2 if code == -1 else code


def hash_float(number: float) -> int:
    if not math.isfinite(number):
        return 0 if math.isnan(number) else int(math.copysign(INFINITY_HASH, number))
    fraction, exponent = math.frexp(abs(number))
    # Powers of two repeat every 61, since 2**61 leaves 1.
    size = (int(fraction * 2**53) << (exponent - 53) % 61) % MODULUS
    return hash_ratio(size if number >= 0 else -size, 1)


def hash_number(number: Any) -> int:
    """Equal numbers have one hash, whatever their types."""
    if hasattr(number, "__index__"):
        return hash_ratio(int(number), 1)
    if not hasattr(number, "as_integer_ratio"):
        return hash(number)
    return hash_ratio(*number.as_integer_ratio()) if math.isfinite(number) else hash_float(number)


def hash_tuples(tuples: Sequence[tuple[Any, ...]]) -> Sequence[int]:
    """They must be of one length."""
    hashes = [TUPLE_SEED] * len(tuples)
    for column in zip(*tuples, strict=True):
        pairs = zip(hashes, hashes_of(column), strict=True)
        hashes = [(so_far ^ code) * TUPLE_FACTOR & LARGEST for so_far, code in pairs]
    length = len(tuples[0])
    return [code ^ length for code in hashes]


def hash_moments(moments: Sequence[datetime]) -> Sequence[int]:
    def hash_alike(alike: Sequence[datetime]) -> Sequence[int]:
        return hash_dates(alike) if alike[0].tzinfo is None else hash_others(alike)

    return by_group(moments, lambda moment: moment.tzinfo is None, hash_alike)


def hash_dates(dates: Sequence[Any]) -> Sequence[int]:
    """Python hashes the bytes that a date is pickled as."""
    kind: Any = datetime if isinstance(dates[0], datetime) else date
    return hash_runs([kind.__reduce__(day)[1][0] for day in dates])


def hash_others(keys: Sequence[object]) -> Sequence[int]:
    return list(map(hash, keys))


HASHERS: Final[list[tuple[type, Hasher]]] = [
    (str, hash_texts),
    (int, hash_wholes),
    (tuple, lambda tuples: by_group(tuples, len, hash_tuples)),
    (float, lambda numbers: list(map(hash_float, numbers))),
    (type(None), lambda keys: [0] * len(keys)),
    (bytes, hash_runs),
    (datetime, hash_moments),
    (date, hash_dates),
    (Enum, lambda members: hashes_of([member.name for member in members])),
    (Number, lambda numbers: list(map(hash_number, numbers))),
    (object, hash_others),
]
