"""Steps on pairs of a key and a value. Keys come out in the order in which they were first met."""

from collections.abc import Callable, Iterable, Iterator
from copy import deepcopy
from typing import Any

from pyspark.resultiterable import ResultIterable

Function = Callable[[Any], Any]
Merge = Callable[[Any, Any], Any]
Pairs = Iterable[tuple[Any, Any]]


def values_mapped(function: Function, pairs: Pairs) -> Pairs:
    for pair in pairs:
        yield pair[0], function(pair[1])


def values_flat_mapped(function: Function, pairs: Pairs) -> Pairs:
    for pair in pairs:
        for value in function(pair[1]):
            yield pair[0], value


def reduced(merge: Merge, pairs: Pairs) -> Pairs:
    totals: dict[Any, Any] = {}
    for key, value in pairs:
        totals[key] = merge(totals[key], value) if key in totals else value
    return totals.items()


def combined(create: Function, merge: Merge, pairs: Pairs) -> Pairs:
    totals: dict[Any, Any] = {}
    for key, value in pairs:
        totals[key] = merge(totals[key], value) if key in totals else create(value)
    return totals.items()


def started_from(zero: object, merge: Merge, value: object) -> object:
    return merge(deepcopy(zero), value)


def grouped(pairs: Pairs) -> Pairs:
    groups: dict[Any, list[Any]] = {}
    for key, value in pairs:
        if key in groups:
            groups[key].append(value)
        else:
            groups[key] = [value]
    return groups.items()


def groups_merged(groups: Pairs) -> Pairs:
    merged: dict[Any, list[Any]] = {}
    for key, values in groups:
        if key in merged:
            merged[key] += values
        else:
            merged[key] = values
    return zip(merged, map(ResultIterable, merged.values()), strict=True)


def tagged(side: int, pairs: Pairs) -> Pairs:
    for pair in pairs:
        yield pair[0], (side, pair[1])


def sides_parted(count: int, groups: Pairs) -> Pairs:
    for key, values in groups:
        sides: list[list[Any]] = [[] for _ in range(count)]
        for side, value in values:
            sides[side].append(value)
        yield key, sides


def cogrouped(groups: Pairs) -> Pairs:
    for key, sides in groups:
        yield key, tuple(map(ResultIterable, sides))


def joined(keeps_left: bool, keeps_right: bool, groups: Pairs) -> Pairs:
    for key, (lefts, rights) in groups:
        if keeps_left and not rights:
            rights = [None]
        if keeps_right and not lefts:
            lefts = [None]
        for left in lefts:
            for right in rights:
                yield key, (left, right)


def only_left(groups: Pairs) -> Pairs:
    return ((key, left) for key, (lefts, rights) in groups if not rights for left in lefts)


def keys_in_both(groups: Pairs) -> Iterator[Any]:
    return (key for key, (lefts, rights) in groups if lefts and rights)


def distinct_keys(items: Iterable[Any]) -> Pairs:
    return dict.fromkeys(items).items()


def keys_once(pairs: Pairs) -> Iterable[Any]:
    return dict(pairs)


def values_of_key(key: object, pairs: Pairs) -> Iterator[Any]:
    return (pair[1] for pair in pairs if pair[0] == key)


def sorted_by_key(order: Function, ascending: bool, pairs: Pairs) -> Pairs:
    return sorted(pairs, key=lambda pair: order(pair[0]), reverse=not ascending)


def itself(value: object) -> object:
    return value
