"""The sending side of a shuffle: a pile of chunks for each partition that is being made."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from typing import Any, Final

from percik import bridge
from percik.hashing import hashes_of, portable_hash
from percik.tasks.chunks import Chunk, chunk_of, in_lists
from percik.tasks.partitions import partition_index

DEALT_AT_ONCE: Final = 100_000
# PySpark's `repartition` moves so many neighbours together.
NEIGHBOURS: Final = 10

Piles = list[list[Chunk]]


def by_key(partition_function: Callable[[Any], int], count: int, pairs: Iterator[Any]) -> Piles:
    piles: Piles = [[] for _ in range(count)]
    for part in in_lists(((key, value) for key, value in pairs), DEALT_AT_ONCE):
        if partition_function is portable_hash:
            codes = hashes_of([pair[0] for pair in part])
        else:
            codes = [partition_function(pair[0]) for pair in part]
        hands: list[list[Any]] = [[] for _ in range(count)]
        for pair, code in zip(part, codes, strict=True):
            hands[code % count].append(pair)
        add_to(piles, hands)
    return piles


def in_turn(count: int, items: Iterator[Any]) -> Piles:
    piles: Piles = [[] for _ in range(count)]
    turn = bridge.call("hashes.dealingStart", partition_index(), count)
    for part in in_lists(items, DEALT_AT_ONCE):
        hands: list[list[Any]] = [[] for _ in range(count)]
        for neighbours in in_lists(part, NEIGHBOURS):
            turn += 1
            hands[turn % count] += neighbours
        add_to(piles, hands)
    return piles


def add_to(piles: Piles, hands: list[list[Any]]) -> None:
    for pile, hand in zip(piles, hands, strict=True):
        if hand:
            pile.append(chunk_of(hand))


def range_of(bounds: list[Any], order: Callable[[Any], Any], ascending: bool, key: object) -> int:
    place = bisect_left(bounds, order(key))
    return place if ascending else len(bounds) - place
