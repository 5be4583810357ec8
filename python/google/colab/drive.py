"""There is no Drive to mount. A path on it is matched to the uploaded file of that name."""

from percik.shell.set_up import note_skipped


def mount(
    mountpoint: str, force_remount: bool = False, timeout_ms: int = 120_000, readonly: bool = False
) -> None:
    note_skipped("drive.mount()", "upload your files, and paths on Drive will find them by name")


def flush_and_unmount(timeout_ms: int = 86_400_000) -> None:
    note_skipped("drive.flush_and_unmount()", "files are stored in this browser")
