"""Steps that draw items. With the same seed and partitions, they draw what PySpark does."""

import math
from collections.abc import Iterator, Mapping
from itertools import repeat
from random import Random
from typing import Any, Final

from percik.tasks.partitions import partition_index

# Neighbouring seeds start alike, so each partition first throws away so many draws.
MIXING_DRAWS: Final = 10
# Above this mean, a product of uniform draws would come too near to zero.
SMALL_MEAN: Final = 20

Items = Iterator[Any]


def generator_for(seed: int) -> Random:
    random = Random(seed ^ partition_index())
    for _ in range(MIXING_DRAWS):
        random.randint(0, 1)
    return random


def poisson(random: Random, mean: float) -> int:
    count = 0
    if mean < SMALL_MEAN:
        floor = math.exp(-mean)
        product = random.random()
        while product > floor:
            count += 1
            product *= random.random()
    else:
        time = random.expovariate(mean)
        while time < 1:
            count += 1
            time += random.expovariate(mean)
    return count


def in_range(low: float, high: float, seed: int, items: Items) -> Items:
    """Every part of a split replays the same draws, and keeps its own range of them."""
    draw = generator_for(seed).random
    return (item for item in items if low <= draw() < high)


def with_repeats(fraction: float, seed: int, items: Items) -> Items:
    random = generator_for(seed)
    for item in items:
        yield from repeat(item, poisson(random, fraction))


def by_key(repeats: bool, fractions: Mapping[Any, float], seed: int, pairs: Items) -> Items:
    random = generator_for(seed)
    for key, value in pairs:
        fraction = fractions[key]
        times = poisson(random, fraction) if repeats else random.random() < fraction
        yield from repeat((key, value), times)
