"""On other machines this finds Spark. Here `pyspark` can always be imported."""

import os

import pyspark

from percik.shell.set_up import note_skipped


def find() -> str:
    """The folder of the `pyspark` package."""
    return os.path.dirname(pyspark.__file__)


def init(
    spark_home: str | None = None,
    python_path: str | None = None,
    edit_rc: bool = False,
    edit_profile: bool = False,
) -> None:
    note_skipped("findspark.init()")


def add_packages(packages: str | list[str]) -> None:
    note_skipped("findspark.add_packages()", "Percik runs no Java")


def add_jars(jars: str | list[str]) -> None:
    note_skipped("findspark.add_jars()", "Percik runs no Java")
