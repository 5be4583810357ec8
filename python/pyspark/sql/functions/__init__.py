"""Functions that make columns, such as `col`, `when` and `avg`.

Most are made on first use, from the engine's declarations.
"""

from typing import Any

from pyspark.sql.functions import _members


def __getattr__(name: str) -> Any:
    member = _members.star_names() if name == "__all__" else _members.member_named(name)
    globals()[name] = member
    return member


def __dir__() -> list[str]:
    return _members.all_names()
