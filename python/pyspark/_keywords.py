"""For the constructors of users' own stages."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

Method = TypeVar("Method", bound=Callable[..., Any])


def keyword_only(func: Method) -> Method:
    """Makes a method take only keywords, and keeps those given in `self._input_kwargs`."""

    @wraps(func)
    def method(self: Any, *args: object, **kwargs: object) -> Any:
        if args:
            raise TypeError(f"{func.__qualname__} takes only keywords, as in name=value.")
        self._input_kwargs = kwargs
        return func(self, **kwargs)

    return cast(Method, method)
