"""Reports an exception in a user's function, with the user's own lines alone."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Final

from percik.entry import Failure

MOST_FRAMES: Final = 20
NO_FILES: Final = (
    "On the executors, open() does not see the stored files. "
    "Read the file outside the function, or send it with sc.addFile()."
)

# The lines of each cell or module that users' functions came from, by file name.
user_sources: dict[str, list[str]] = {}


@contextmanager
def user_code() -> Iterator[None]:
    """Whatever is raised inside fails the task, and reaches the driver as a PythonException."""
    try:
        yield
    except Failure:
        raise
    except (Exception, SystemExit) as error:
        raise Failure("UDF_FAILED", describe(error)) from None


def describe(error: BaseException) -> str:
    # A generator hides a StopIteration behind an error of its own, which has none of its lines.
    if isinstance(error.__cause__, StopIteration) and not user_frames(error):
        error = error.__cause__
    frames = user_frames(error)[-MOST_FRAMES:]
    heading = ["Traceback (most recent call last):"] if frames else []
    advice = [NO_FILES] if isinstance(error, FileNotFoundError) else []
    return "\n".join([*heading, *frames, last_line(error), *advice])


def last_line(error: BaseException) -> str:
    kind = type(error)
    is_bare = kind.__module__ in ("builtins", "__main__")
    name = kind.__qualname__ if is_bare else f"{kind.__module__}.{kind.__qualname__}"
    text = str(error)
    return f"{name}: {text}" if text else name


def user_frames(error: BaseException) -> list[str]:
    frames = []
    entry = error.__traceback__
    while entry is not None:
        code = entry.tb_frame.f_code
        if code.co_filename in user_sources:
            frames.append(describe_frame(code.co_filename, entry.tb_lineno or 0, code.co_name))
        entry = entry.tb_next
    return frames


def describe_frame(file: str, number: int, function: str) -> str:
    place = f'  File "{file}", line {number}, in {function}'
    lines = user_sources[file]
    return f"{place}\n    {lines[number - 1].strip()}" if 0 < number <= len(lines) else place
