"""What users' functions add to accumulators, and what they print, during one step of a task."""

import sys
from importlib import import_module
from io import StringIO
from typing import Any, Final

from percik import pickling
from percik.tasks.failures import user_code

MOST_PRINTED: Final = 100_000


class Printed(StringIO):
    def write(self, text: str) -> int:
        return super().write(text) if self.tell() < MOST_PRINTED else len(text)

    def take(self) -> str:
        text = self.getvalue()
        self.seek(0)
        self.truncate()
        if len(text) < MOST_PRINTED:
            return text
        return f"{text[:MOST_PRINTED]}\n[This task printed more, which is left out.]\n"


accumulators: dict[int, Any] = {}
# Large functions, by the id of their parcel. A UDF is received for each piece of a partition.
unpickled_in_step: dict[str, Any] = {}
_printed: Final = Printed()
_printer: int | None = None


def capture_printing(printer: int) -> None:
    global _printer
    _printer = printer
    sys.stdout = sys.stderr = _printed


def is_on_executor() -> bool:
    return _printer is not None


def call(entry: str, args: list[object], is_first_of_step: bool) -> object:
    """Every call from a step comes through here. What a failed step left behind is dropped."""
    if is_first_of_step:
        accumulators.clear()
        unpickled_in_step.clear()
        _printed.take()
    module, function = entry.split(":")
    return getattr(import_module(module), function)(*args)


def drain() -> list[tuple[int | None, object]]:
    """The engine calls this after each step. Gives the total for each accumulator, by its id."""
    totals = {key: accumulator._value for key, accumulator in accumulators.items()}
    accumulators.clear()
    unpickled_in_step.clear()
    text = _printed.take()
    with user_code():
        added = [(key, pickling.dumps(total)) for key, total in totals.items()]
    return [*added, (_printer, text)] if text else [*added]
