"""`%time` and `%timeit`."""

import re
import time
from typing import Final

from percik.shell.caller import find_caller

UNITS: Final = (("s", 1.0), ("ms", 1e-3), ("μs", 1e-6), ("ns", 1e-9))
OPTION: Final = re.compile(r"\s*-([nr]) ?(\d+)")
USUAL_RUNS: Final = 7
SHORTEST_RUN_SECONDS: Final = 0.2


def duration_text(seconds: float) -> str:
    if seconds >= 60:
        minutes, rest = divmod(round(seconds), 60)
        return f"{minutes}min {rest}s"
    # From 999.5, three digits would round up to the next unit.
    unit, size = next((each for each in UNITS if seconds >= each[1] * 0.9995), UNITS[-1])
    return f"{seconds / size:.3g} {unit}"


def time_once(source: str, lines_below: int) -> object:
    """A browser does not tell CPU time, so only the wall time is printed."""
    caller = find_caller()
    code = caller.compile(source, lines_below)
    start = time.perf_counter()
    value = code.run(caller.local_names)
    print(f"Wall time: {duration_text(time.perf_counter() - start)}")
    return value


def time_often(line: str, cell: str | None = None) -> None:
    """With a cell, the line is run once before it."""
    options: dict[str, int] = {}
    while option := OPTION.match(line):
        options[option[1]] = max(int(option[2]), 1)
        line = line[option.end() :]
    caller = find_caller()
    local_names = dict(caller.local_names or {}) if cell is None else None
    if cell is not None:
        caller.run(line.strip())
    code = caller.compile(line.strip()) if cell is None else caller.compile(cell, 1)

    def seconds_for(loops: int) -> float:
        start = time.perf_counter()
        for _ in range(loops):
            code.run(local_names)
        return time.perf_counter() - start

    loops = options.get("n", 1)
    while "n" not in options and seconds_for(loops) < SHORTEST_RUN_SECONDS:
        loops *= 10
    times = [seconds_for(loops) / loops for _ in range(options.get("r", USUAL_RUNS))]
    mean = sum(times) / len(times)
    deviation = (sum((each - mean) ** 2 for each in times) / len(times)) ** 0.5
    print(
        f"{duration_text(mean)} ± {duration_text(deviation)} per loop (mean ± std. dev. of "
        f"{_counted(len(times), 'run')}, {_counted(loops, 'loop')} each)"
    )


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
