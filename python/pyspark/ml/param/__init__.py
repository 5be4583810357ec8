"""The parameters of estimators, transformers and evaluators."""

import copy
from collections.abc import Callable
from types import GenericAlias
from typing import Any, Final, Self, TypeVar

from pyspark.ml.param._converters import TypeConverters
from pyspark.ml.util import Identifiable

__all__ = ["Param", "Params", "TypeConverters"]

NO_PARENT: Final = "undefined"

Target = TypeVar("Target", bound="Params")


class Param:
    """One parameter of one stage. It is the key in a grid, and holds no value itself."""

    __class_getitem__ = classmethod(GenericAlias)  # type: ignore[var-annotated]

    def __init__(
        self,
        parent: Identifiable,
        name: str,
        doc: str,
        typeConverter: Callable[[Any], Any] | None = None,
    ) -> None:
        if not isinstance(parent, Identifiable):
            raise TypeError(f"A Param's parent must be a stage or Params._dummy(), not {parent!r}.")
        self.parent = parent.uid
        self.name = str(name)
        self.doc = str(doc)
        self.typeConverter = typeConverter or TypeConverters.identity

    def _converted(self, value: object) -> Any:
        try:
            return None if value is None else self.typeConverter(value)
        except TypeError as error:
            raise TypeError(f'The parameter "{self.name}" cannot take this. {error}') from None

    def __str__(self) -> str:
        return f"{self.parent}__{self.name}"

    def __repr__(self) -> str:
        return f"Param(parent={self.parent!r}, name={self.name!r}, doc={self.doc!r})"

    def __hash__(self) -> int:
        return hash((self.parent, self.name))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Param) and (self.parent, self.name) == (other.parent, other.name)


ParamMap = dict[Param, Any]


def _checked_map(given: object) -> ParamMap:
    if given is None:
        return {}
    if not isinstance(given, dict) or not all(isinstance(key, Param) for key in given):
        raise TypeError(
            f"Parameters come in a dict such as {{regression.maxIter: 5}}, not as {given!r}."
        )
    return given


class Params(Identifiable):
    """Something with parameters. Each may have a default, and a value that the user has set."""

    __class_getitem__ = classmethod(GenericAlias)  # type: ignore[var-annotated]

    def __init__(self) -> None:
        super().__init__()
        self._paramMap: ParamMap = {}
        self._defaultParamMap: ParamMap = {}
        self._copy_params()

    def _copy_params(self) -> None:
        """A class declares its parameters with no parent, and each instance gets its own."""
        members: dict[str, object] = {}
        for owner in reversed(type(self).__mro__):
            members.update(vars(owner))
        for name, member in members.items():
            if isinstance(member, Param):
                setattr(self, name, self._adopted(member))

    def _adopted(self, param: Param) -> Param:
        return Param(self, param.name, param.doc, param.typeConverter)

    @staticmethod
    def _dummy() -> "Params":
        """The parent of the parameters that a class declares."""
        dummy = Params.__new__(Params)
        dummy.uid = NO_PARENT
        return dummy

    @property
    def params(self) -> list[Param]:
        """All the parameters, by name."""
        members = vars(self)
        return [members[name] for name in sorted(members) if isinstance(members[name], Param)]

    def hasParam(self, paramName: str) -> bool:
        if not isinstance(paramName, str):
            raise TypeError(f"hasParam takes a parameter's name, not {paramName!r}.")
        return isinstance(vars(self).get(paramName), Param)

    def getParam(self, paramName: str) -> Param:
        param = getattr(self, paramName)
        if not isinstance(param, Param):
            raise ValueError(f"{paramName} is not a parameter.")  # noqa: TRY004
        return param

    def isSet(self, param: str | Param) -> bool:
        """Whether the user gave it a value."""
        return self._resolveParam(param) in self._paramMap

    def hasDefault(self, param: str | Param) -> bool:
        return self._resolveParam(param) in self._defaultParamMap

    def isDefined(self, param: str | Param) -> bool:
        """Whether it has a value, be it the user's or a default."""
        return self.isSet(param) or self.hasDefault(param)

    def getOrDefault(self, param: str | Param) -> Any:
        """Its value. Raises KeyError if it has none."""
        key = self._resolveParam(param)
        return self._paramMap[key] if key in self._paramMap else self._defaultParamMap[key]

    def set(self, param: Param, value: Any) -> None:
        own = self._resolveParam(param)
        try:
            self._paramMap[own] = own._converted(value)
        except TypeError as error:
            raise ValueError(str(error)) from None

    def clear(self, param: Param) -> None:
        """Takes it back to its default."""
        self._paramMap.pop(self._resolveParam(param), None)

    def explainParam(self, param: str | Param) -> str:
        """What it means, with its default and its value."""
        own = self._resolveParam(param)
        maps = {"default": self._defaultParamMap, "current": self._paramMap}
        facts = [f"{label}: {values[own]}" for label, values in maps.items() if own in values]
        return f"{own.name}: {own.doc} ({', '.join(facts) or 'undefined'})"

    def explainParams(self) -> str:
        """A line for each parameter."""
        return "\n".join(map(self.explainParam, self.params))

    def extractParamMap(self, extra: ParamMap | None = None) -> ParamMap:
        """Each parameter that has a value. Those of `extra` take their place."""
        return {**self._defaultParamMap, **self._paramMap, **(extra or {})}

    def copy(self, extra: ParamMap | None = None) -> Self:
        """A copy with the same uid, and with those values of `extra` that are meant for it."""
        twin = copy.copy(self)
        twin._paramMap = {}
        twin._defaultParamMap = {}
        return self._copyValues(twin, extra)

    def _copyValues(self, to: Target, extra: ParamMap | None = None) -> Target:
        values = {**self._paramMap, **_checked_map(extra)}
        for param in self.params:
            if not to.hasParam(param.name):
                continue
            own = to.getParam(param.name)
            if param in self._defaultParamMap:
                to._defaultParamMap[own] = self._defaultParamMap[param]
            if param in values:
                to._paramMap[own] = own._converted(values[param])
        return to

    def _set(self, **kwargs: Any) -> Self:
        for name, value in kwargs.items():
            param = self.getParam(name)
            self._paramMap[param] = param._converted(value)
        return self

    def _setDefault(self, **kwargs: Any) -> Self:
        for name, value in kwargs.items():
            param = self.getParam(name)
            self._defaultParamMap[param] = param._converted(value)
        return self

    def _resetUid(self, newUid: Any) -> Self:
        self.uid = str(newUid)
        self._paramMap = {self._adopted(key): value for key, value in self._paramMap.items()}
        self._defaultParamMap = {
            self._adopted(key): value for key, value in self._defaultParamMap.items()
        }
        for param in self.params:
            setattr(self, param.name, self._adopted(param))
        return self

    def _resolveParam(self, param: str | Param) -> Param:
        if isinstance(param, str):
            return self.getParam(param)
        if not isinstance(param, Param):
            raise TypeError(f"A Param or its name is needed, not {param!r}.")
        if param.parent != self.uid or not self.hasParam(param.name):
            raise ValueError(f"The parameter {param} belongs to another stage than {self.uid}.")
        return self.getParam(param.name)
