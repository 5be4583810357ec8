"""Databricks' utilities for files and for a notebook's parameters."""

from dbutils import fs as fs
from dbutils import library as library
from dbutils import widgets as widgets
from percik.lacking import refuse_module_member


def __getattr__(name: str) -> object:
    advice: dict[tuple[str, ...], str] = {
        ("notebook",): "Use %run to run another notebook.",
        ("credentials", "secrets"): "It reaches no other system. Upload the files instead.",
        ("data", "jobs"): "It has dbutils.fs and dbutils.widgets.",
    }
    refuse_module_member(__name__, name, advice)
