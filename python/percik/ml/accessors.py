"""Makes the members that go with a parameter, and functions with PySpark's signatures."""

from collections.abc import Callable
from typing import Any

from pyspark.ml.param import Params


def capitalized(name: str) -> str:
    return name[0].upper() + name[1:]


def named(function: Callable[..., Any], name: str, doc: str | None) -> Callable[..., Any]:
    function.__name__ = name.rpartition(".")[2]
    function.__qualname__ = name
    function.__doc__ = doc
    return function


def getter_of(name: str, doc: str) -> Callable[..., Any]:
    def getter(self: Params) -> Any:
        return self.getOrDefault(name)

    return named(getter, f"get{capitalized(name)}", doc)


def setter_of(name: str, doc: str) -> Callable[..., Any]:
    def setter(self: Params, value: Any) -> Params:
        return self._set(**{name: value})

    return named(setter, f"set{capitalized(name)}", doc)


def shape_of(name: str, parameters: str, result: str = "None") -> Callable[..., Any]:
    """A function that only takes these parameters, which come from Percik's own declarations.

    A call to it checks arguments with Python's own messages. As another function's `__wrapped__`,
    it gives that its signature, with no need to import `inspect`.
    """
    return named(eval(f"lambda self, {parameters}: {result}"), name, None)


def taking_params(name: str, defaults: dict[str, Any], run: Callable[..., Any]) -> Any:
    """A method that takes the parameters by keyword, and passes on only those that were given."""
    shape = shape_of(name, "*, " + ", ".join(defaults))
    shape.__kwdefaults__ = defaults

    def method(self: Params, *args: object, **kwargs: object) -> Any:
        if args:
            raise TypeError(f"{name} takes only keywords, such as {next(iter(defaults))}=….")
        shape(self, **kwargs)
        return run(self, **kwargs)

    vars(method)["__wrapped__"] = shape
    return named(method, name, run.__doc__)


def params_setter(name: str, defaults: dict[str, Any]) -> Any:
    def set_params(self: Params, **given: object) -> Params:
        """Sets several parameters at once."""
        return self._set(**given)

    return taking_params(name, defaults, set_params)
