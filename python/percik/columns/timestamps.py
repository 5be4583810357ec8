"""The engine keeps microseconds in doubles, which skip some before 1685 and after 2255.

`src/engine/types/values/timestamps.ts` says which microsecond such a double stands for.
"""

import math
from typing import Final

MICROS_PER_SECOND: Final = 1_000_000
MICROS_PER_MILLI: Final = 1000
EXACT_LIMIT: Final = 2**53 - MICROS_PER_SECOND


def _step_at(micros: int) -> int:
    furthest = (abs(micros // MICROS_PER_SECOND) + 1) * MICROS_PER_SECOND
    return max(1, int(math.ulp(furthest)))


def micros_of(stored: float) -> int:
    micros = int(stored)
    step = _step_at(micros)
    to_next_second = MICROS_PER_SECOND - micros % MICROS_PER_SECOND
    if to_next_second <= step:
        return micros + to_next_second - 1
    past_milli = micros % MICROS_PER_MILLI
    return micros - past_milli if past_milli < step else micros


def stored_micros(micros: int) -> int:
    step = _step_at(micros)
    below = micros - micros % step
    leaves_milli = below < micros - micros % MICROS_PER_MILLI
    return below + step if leaves_milli else below
