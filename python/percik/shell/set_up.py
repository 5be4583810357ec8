"""What a notebook does to set Spark up on another machine. None of it is needed here."""

import os
from typing import Final

from percik.shell import outputs

VARIABLES: Final = (
    "HADOOP_HOME",
    "JAVA_HOME",
    "PYSPARK_DRIVER_PYTHON",
    "PYSPARK_PYTHON",
    "PYSPARK_SUBMIT_ARGS",
    "SPARK_HOME",
)
SPARK_IS_READY: Final = "Spark is already set up here"

_known: Final = {name: os.environ.get(name) for name in VARIABLES}


def note_skipped(what: str, why: str = SPARK_IS_READY) -> None:
    outputs.note(f"{what} does nothing: {why}.")


def note_variables() -> None:
    """Speaks of those that were set since it last looked."""
    changed = [name for name in VARIABLES if os.environ.get(name) not in (None, _known[name])]
    _known.update({name: os.environ[name] for name in changed})
    if changed:
        note_skipped(f"Setting {' and '.join(changed)}")
