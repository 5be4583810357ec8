"""The seed of a draw that was given none."""

from percik.hashing import LARGEST


def seed_or_random(seed: int | None) -> int:
    """Takes it from Python's `random`, as PySpark does, so that `random.seed` fixes the draw."""
    import random

    return random.randint(0, LARGEST) if seed is None else seed
