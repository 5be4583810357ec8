"""Makes `import` say so for the modules that PySpark has and Percik does not."""

import sys
from collections.abc import Mapping


class _Refusal:
    """Stands among Python's finders, and is asked for the modules that the others do not find."""

    def __init__(self, advice: Mapping[tuple[str, ...], str]) -> None:
        self.advice = advice

    def find_spec(self, name: str, path: object = None, target: object = None) -> None:
        if name.startswith("pyspark."):
            # That module imports `pyspark`, which imports this one.
            from percik.lacking import refuse_import

            refuse_import(name, self.advice)


def refuse_modules(advice: Mapping[tuple[str, ...], str]) -> None:
    """Takes the modules' full names, and what the user can do instead."""
    sys.meta_path.append(_Refusal(advice))
