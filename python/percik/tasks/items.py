"""Steps that look at one item at a time.

They are generators, and not `map` or `filter`, which would take a StopIteration from the user's
function for the end of the items.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, count, islice, product
from typing import Any

from percik.tasks.chunks import Chunk, items_of
from percik.tasks.partitions import partition_index

Function = Callable[[Any], Any]
Items = Iterator[Any]


def mapped(function: Function, items: Items) -> Items:
    for item in items:
        yield function(item)


def flat_mapped(function: Function, items: Items) -> Items:
    return chain.from_iterable(mapped(function, items))


def filtered(function: Function, items: Items) -> Items:
    for item in items:
        if function(item):
            yield item


def keyed(function: Function, items: Items) -> Items:
    for item in items:
        yield function(item), item


def paired_with(value: object, items: Items) -> Items:
    for item in items:
        yield item, value


def with_index(function: Callable[[int, Items], Iterable[Any]], items: Items) -> Iterable[Any]:
    return function(partition_index(), items)


def flattened(items: Iterator[Iterable[Any]]) -> Items:
    return chain.from_iterable(items)


def glommed(items: Items) -> list[Any]:
    return [list(items)]


def first(most: int, items: Items) -> Items:
    return islice(items, most)


def visited(function: Function, items: Items) -> list[Any]:
    for item in items:
        function(item)
    return []


def visited_whole(function: Function, items: Items) -> list[Any]:
    result = function(items)
    # A generator does its work only as it is read.
    if isinstance(result, Iterator):
        for _ in result:
            pass
    return []


def numbered(starts: list[int], step: int, items: Items) -> Items:
    return zip(items, count(starts[partition_index()], step))


def crossed(sizes: tuple[int, int], left: list[Chunk], right: list[Chunk]) -> Items:
    """PySpark pairs whole batches first, and then their items, which decides the order."""
    others = list(in_batches(items_of(right), sizes[1]))
    for batch in in_batches(items_of(left), sizes[0]):
        for other in others:
            yield from product(batch, other)


def in_batches(items: Items, size: int) -> Iterator[list[Any]]:
    """With a size of 0, each is twice as long as the one before."""
    length = size or 1
    while batch := list(islice(items, length)):
        yield batch
        length = size or 2 * length
