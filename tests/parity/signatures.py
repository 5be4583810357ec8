"""Describes the public functions and classes of whichever `pyspark` is on the path."""

import inspect
import json
from importlib import import_module


def spelled(default):
    """An object's address differs from run to run, and 1.0 is as good a default as 1."""
    if type(default) in (int, float):
        return repr(float(default))
    text = repr(default)
    return f"<{type(default).__name__}>" if " at 0x" in text else text


def parameters_of(function):
    """Keyword-only parameters are sorted, since no call depends on their order."""
    positional = []
    keywords = []
    for parameter in inspect.signature(function).parameters.values():
        text = str(parameter.replace(annotation=parameter.empty, default=parameter.empty))
        if parameter.default is not parameter.empty:
            text += f"={spelled(parameter.default)}"
        if parameter.kind is parameter.KEYWORD_ONLY:
            keywords.append(f"keyword {text}")
        else:
            positional.append(text)
    return positional + sorted(keywords)


def methods_of(owner):
    for name in dir(owner):
        if name == "__init__" or not name.startswith("_"):
            member = getattr(owner, name)
            if inspect.isfunction(member) or inspect.ismethod(member):
                yield name, member


def callables_in(module):
    """Each comes once, under the module that lists it or else defines it."""
    listed = getattr(module, "__all__", ())
    for name in {*dir(module), *listed}:
        member = None if name.startswith("_") else getattr(module, name, None)
        if name not in listed and getattr(member, "__module__", None) != module.__name__:
            continue
        if inspect.isfunction(member):
            yield name, member
        elif inspect.isclass(member):
            for method, function in methods_of(member):
                yield f"{name}.{method}", function


def print_description(module_names):
    modules = [import_module(name) for name in module_names]
    signatures = {
        f"{module.__name__}.{name}": parameters_of(function)
        for module in modules
        for name, function in callables_in(module)
    }
    starred = {module.__name__: sorted(getattr(module, "__all__", ())) for module in modules}
    print(json.dumps({"signatures": signatures, "starred": starred}))
