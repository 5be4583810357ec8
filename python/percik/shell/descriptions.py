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


def help(*values: object) -> None:
    """Prints the documentation of a function, a class, a module or a value."""
    if not values:
        print("Write help(x), or x?, to read about x.")
        return
    import pydoc

    subject = values[0]
    has_own = isinstance(subject, str) or callable(subject) or inspect.ismodule(subject)
    print(pydoc.plain(pydoc.render_doc(subject if has_own else type(subject), "Help on %s:")))
