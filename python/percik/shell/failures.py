"""An exception as an error output, whose traceback has the user's lines and not ours."""

import linecache
import os
import re
import traceback
from types import TracebackType
from typing import Final

from percik.shell import sources
from percik.shell.outputs import Output

# Set this environment variable to see every frame, as for a report of a fault.
FULL_TRACEBACK: Final = "PERCIK_FULL_TRACEBACK"

# By what Python 3 says of each.
PYTHON_2_FORMS: Final = {
    "Missing parentheses in call to 'print'": "Write print(x) in place of print x.",
    "(Lambda expression|Function) parameters cannot be parenthesized": (
        "In place of lambda (k, v): v, write lambda pair: pair[1]."
    ),
    "multiple exception types must be parenthesized": (
        "In place of except Error, e, write except Error as e."
    ),
    "name 'xrange' is not defined": "Write range in place of xrange.",
    "name '(unicode|basestring)' is not defined": "Write str in its place.",
    "'dict' object has no attribute 'iter(items|keys|values)'": 'Leave out the "iter".',
}


def error_output(error: BaseException) -> Output:
    _explain_python_2(error)
    lines = _chain(error, seen=set())
    output: Output = {
        "output_type": "error",
        "ename": type(error).__name__,
        "evalue": "\n".join([_message(error), *_notes(error)]),
        "traceback": lines,
    }
    for name in ("percik_code", "missing_file"):
        value = getattr(error, name, None)
        if isinstance(value, str):
            output[name] = value
    return output


def _message(error: BaseException) -> str:
    if isinstance(error, KeyboardInterrupt) and not error.args:
        return "The code was stopped before it finished."
    try:
        return str(error)
    except Exception:
        return "(Its message cannot be printed.)"


def _notes(error: BaseException) -> list[str]:
    return [str(note) for note in getattr(error, "__notes__", ())]


def _explain_python_2(error: BaseException) -> None:
    if not isinstance(error, (SyntaxError, NameError, AttributeError)):
        return
    for pattern, cure in PYTHON_2_FORMS.items():
        if re.match(pattern, _message(error)):
            error.add_note(f"This is written for Python 2, but PySpark now needs Python 3. {cure}")


def _chain(error: BaseException, seen: set[int]) -> list[str]:
    """The error, after those that led to it in the user's code."""
    seen.add(id(error))
    lines: list[str] = []
    earlier = error.__cause__ or (None if error.__suppress_context__ else error.__context__)
    if earlier is not None and id(earlier) not in seen and _was_met_by_user(earlier):
        link = "That error caused this one:" if error.__cause__ else "While it was handled:"
        lines = [*_chain(earlier, seen), "", link, ""]
    frames = _frames(error.__traceback__)
    if frames:
        lines.append("Traceback (most recent call last):")
        lines += "".join(traceback.StackSummary.from_list(frames).format()).splitlines()
    return lines + _ending(error)


def _was_met_by_user(error: BaseException) -> bool:
    return bool(_frames(error.__traceback__))


def _frames(trace: TracebackType | None) -> list[traceback.FrameSummary]:
    frames = []
    for frame, line_number in traceback.walk_tb(trace):
        file = frame.f_code.co_filename
        if sources.is_users(file) or os.environ.get(FULL_TRACEBACK):
            line = linecache.getline(file, line_number or 0).strip()
            frames.append(
                traceback.FrameSummary(file, line_number, frame.f_code.co_name, line=line)
            )
    return frames


def _ending(error: BaseException) -> list[str]:
    if isinstance(error, SyntaxError) and error.text is None:
        error.text = linecache.getline(error.filename or "", error.lineno or 0) or None
    # For these, Python points at the mistake, or suggests a name.
    if isinstance(error, SyntaxError) or type(error) in (AttributeError, ImportError, NameError):
        described = traceback.TracebackException.from_exception(error, limit=0)
        return "".join(described.format_exception_only()).splitlines()
    message = _message(error)
    ending = f"{type(error).__name__}: {message}" if message else type(error).__name__
    return [*ending.splitlines(), *_notes(error)]
