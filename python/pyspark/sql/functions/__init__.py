"""Functions that make columns, such as `col`, `when` and `avg`.

Most are made on first use, from the engine's declarations.
"""

from typing import Any

from pyspark.sql.functions import _members

from percik.lacking import refuse_module_member


def __getattr__(name: str) -> Any:
    if name != "__all__" and not _members.has_member(name):
        refuse_module_member(__name__, name, _members.LACKING)
    member = _members.star_names() if name == "__all__" else _members.member_named(name)
    globals()[name] = member
    return member


def __dir__() -> list[str]:
    return _members.all_names()
