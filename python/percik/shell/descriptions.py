"""The signature and documentation of a value, as text."""

import inspect
from typing import Any


def signature_of(value: Any, is_method: bool = False) -> str | None:
    """Without annotations, which hide the names. `is_method` leaves out `self`."""
    try:
        signature = inspect.signature(value)
    except (TypeError, ValueError):
        return None
    parameters = [each.replace(annotation=each.empty) for each in signature.parameters.values()]
    shown = parameters[1:] if is_method else parameters
    return str(signature.replace(parameters=shown, return_annotation=signature.empty))


def description_of(value: Any, name: str, is_method: bool = False) -> str:
    if inspect.isroutine(value) or inspect.isclass(value):
        heading = name + (signature_of(value, is_method) or "(...)")
    elif isinstance(value, property):
        heading = name
    else:
        heading = f"{name}: {type(value).__name__}"
    return f"{heading}\n\n{inspect.getdoc(value) or ''}".rstrip()


def manual_of(subject: Any) -> str:
    """What `help` prints. Python's own would start a pager."""
    import pydoc

    is_data = not (callable(subject) or inspect.ismodule(subject) or isinstance(subject, str))
    return pydoc.plain(pydoc.render_doc(type(subject) if is_data else subject, "Help on %s:"))
