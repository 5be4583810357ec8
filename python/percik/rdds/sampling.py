"""Random parts of an RDD."""

from __future__ import annotations

import math
import sys
from collections.abc import Mapping, Sequence
from functools import partial
from itertools import accumulate, pairwise
from random import Random
from typing import TYPE_CHECKING, Any, Final

from percik.hashing import LARGEST
from percik.rdds.statistics import Statistics
from percik.seeds import seed_or_random
from percik.sums import add_up
from percik.tasks import sampling

if TYPE_CHECKING:
    from pyspark.core.rdd import RDD

# The chance that `takeSample` draws too few, and must draw again.
SHORTFALL_CHANCE: Final = 0.00005
SMALL_SAMPLE: Final = 12


def check_fraction(fraction: float) -> None:
    if not fraction >= 0:
        raise ValueError(f"A sample's fraction cannot be negative, but is {fraction}.")


def fraction_for(size: int, total: int, repeats: bool) -> float:
    """A fraction that all but surely draws at least `size` items."""
    fraction = size / total
    if repeats:
        deviations = 9 if size < SMALL_SAMPLE else 5
        return fraction + deviations * math.sqrt(fraction / total)
    margin = -math.log(SHORTFALL_CHANCE) / total
    return min(1, fraction + margin + math.sqrt(margin * margin + 2 * margin * fraction))


class Sampling(Statistics):
    def sample(self, withReplacement: bool, fraction: float, seed: int | None = None) -> RDD[Any]:
        """About that share of the items. Each is drawn by itself, so the number varies."""
        return self._sample("sample", withReplacement, fraction, seed)

    def sampleByKey(
        self, withReplacement: bool, fractions: Mapping[Any, float], seed: int | None = None
    ) -> RDD[Any]:
        """A sample of pairs, with a fraction for each key."""
        for fraction in fractions.values():
            check_fraction(fraction)
        step = partial(sampling.by_key, withReplacement, fractions, seed_or_random(seed))
        return self._then("sampleByKey", step, keeps_keys=True)

    def randomSplit(self, weights: Sequence[float], seed: int | None = None) -> list[RDD[Any]]:
        """An RDD for each weight. Every item is in just one of them."""
        total = add_up(weights)
        if total <= 0 or min(weights) < 0:
            raise ValueError("The weights cannot be negative, and one must be more than 0.")
        edges = accumulate((weight / total for weight in weights), initial=0.0)
        drawn = seed_or_random(seed)
        steps = [partial(sampling.in_range, low, high, drawn) for low, high in pairwise(edges)]
        return [self._then("randomSplit", step, keeps_keys=True) for step in steps]

    def takeSample(self, withReplacement: bool, num: int, seed: int | None = None) -> list[Any]:
        """Exactly so many items, or all if there are fewer and none may repeat."""
        if not 0 <= num < sys.maxsize:
            raise ValueError(f"takeSample cannot draw {num} items. Give the length of a list.")
        total = self.count() if num > 0 else 0
        if total == 0:
            return []
        random = Random(seed)
        if num >= total and not withReplacement:
            drawn = self.collect()
        else:
            fraction = fraction_for(num, total, withReplacement)
            draw = partial(self._sample, "takeSample", withReplacement, fraction)
            drawn = draw(seed).collect()
            while len(drawn) < num:
                drawn = draw(random.randint(0, LARGEST)).collect()
        random.shuffle(drawn)
        return drawn[:num]

    def _sample(self, caller: str, repeats: bool, fraction: float, seed: int | None) -> RDD[Any]:
        check_fraction(fraction)
        draw = sampling.with_repeats if repeats else partial(sampling.in_range, 0)
        return self._then(caller, partial(draw, fraction, seed_or_random(seed)), keeps_keys=True)
