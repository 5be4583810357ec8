"""Packages load when they are imported, so there is nothing to install."""

from percik.shell.set_up import note_skipped

WHY = "packages load when they are imported"


def installPyPI(package: str, version: str = "", repo: str = "", extras: str = "") -> None:
    note_skipped("installPyPI()", WHY)


def restartPython() -> None:
    note_skipped("restartPython()", WHY)
