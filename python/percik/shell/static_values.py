"""Finds what an expression would give, without running any of the user's code."""

import ast
import builtins
import inspect
import re
import sys
from functools import cache, cached_property
from importlib import import_module
from types import FunctionType, MemberDescriptorType, MethodType, ModuleType
from typing import Any, Final, NamedTuple

from percik.shell import namespace

OUR_PACKAGES: Final = ("pyspark", "percik", "IPython", "dbutils", "findspark")
# Where to find a class that a module imports only for its annotations.
CLASS_HOMES: Final = ("pyspark.sql", "pyspark", "pyspark.sql.types", "pyspark.sql.readwriter")
READY_NAMES: Final = {"spark": "SparkSession", "sc": "SparkContext", "sqlContext": "SQLContext"}
LITERALS: Final = {
    ast.Dict: dict,
    ast.DictComp: dict,
    ast.JoinedStr: str,
    ast.List: list,
    ast.ListComp: list,
    ast.Set: set,
    ast.Tuple: tuple,
}


class Instance(NamedTuple):
    """A value of which only the class is known."""

    of: type


class Method(NamedTuple):
    """A function of a class, as one of its instances gives it."""

    function: Any
    owner: type


class Unknown(Exception):
    """It cannot be told without running code."""


def is_ours(value: object) -> bool:
    name = value.__name__ if isinstance(value, ModuleType) else class_of(value).__module__
    return name.partition(".")[0] in OUR_PACKAGES


def class_of(value: object) -> type:
    return value.of if type(value) is Instance else type(value)


def safe_module(name: str) -> ModuleType:
    """Imports only our modules and Python's, since a user's would run, and a library be fetched."""
    package = name.partition(".")[0]
    is_safe = package in OUR_PACKAGES or package in sys.stdlib_module_names
    # These three act when they are imported.
    if name not in sys.modules and (
        not is_safe or re.search("^this$|^antigravity$|__main__", name)
    ):
        raise Unknown
    try:
        return import_module(name)
    except ImportError:
        raise Unknown from None


class Evaluator:
    """`earlier` has the statements above the cursor, which may not have run yet."""

    def __init__(self, earlier: list[ast.stmt]) -> None:
        self.names: dict[str, object] = {}
        for statement in earlier:
            try:
                self._learn(statement)
            except Unknown:
                continue

    def value_of(self, node: ast.expr) -> Any:
        if isinstance(node, ast.Name):
            return self._named(node.id)
        if isinstance(node, ast.Constant):
            return node.value
        if isinstance(node, ast.Attribute):
            return self._attribute(self.value_of(node.value), node.attr)
        if isinstance(node, ast.Call):
            return _result_of(self.value_of(node.func))
        if isinstance(node, ast.Subscript):
            return _item_of(self.value_of(node.value), node.slice)
        if isinstance(node, (ast.BinOp, ast.Compare)):
            return Instance(class_of(self.value_of(node.left)))
        if type(node) in LITERALS:
            return Instance(LITERALS[type(node)])
        raise Unknown

    def _named(self, name: str) -> object:
        for scope in (self.names, namespace.variables, vars(builtins)):
            if name in scope:
                return scope[name]
        if name in READY_NAMES:
            return Instance(_class_named(READY_NAMES[name], {}))
        if name == "dbutils":
            return safe_module(name)
        raise Unknown

    def _attribute(self, owner: Any, name: str) -> object:
        try:
            found = member_of(owner, name)
        except Unknown:
            if _is_table(owner):
                return Instance(_class_named("Column", {}))
            raise
        if isinstance(found, property):
            return _result_of(found.fget)
        if isinstance(found, cached_property):
            return _result_of(found.func)
        if is_ours(found) and inspect.ismethoddescriptor(found):
            return _result_of(Method(type(found).__get__, type(found)))
        return found

    def _learn(self, statement: ast.stmt) -> None:
        if isinstance(statement, ast.Import):
            for alias in statement.names:
                name = alias.name if alias.asname else alias.name.partition(".")[0]
                self.names[alias.asname or name] = safe_module(name)
        elif isinstance(statement, ast.ImportFrom) and statement.module:
            module = safe_module(statement.module)
            for alias in statement.names:
                if alias.name == "*":
                    exported = getattr(module, "__all__", dir(module)) if is_ours(module) else ()
                    self.names.update({name: member_of(module, name) for name in exported})
                else:
                    self.names[alias.asname or alias.name] = member_of(module, alias.name)
        elif isinstance(statement, ast.Assign) and isinstance(statement.targets[0], ast.Name):
            target = statement.targets[0].id
            # A value that is there says more than its class does, such as its columns.
            if target not in namespace.variables:
                self.names[target] = self.value_of(statement.value)


def member_of(owner: Any, name: str) -> object:
    """A property is given as it is, and not read."""
    if isinstance(owner, ModuleType) and is_ours(owner):
        return (
            getattr(owner, name)
            if hasattr(owner, name)
            else safe_module(f"{owner.__name__}.{name}")
        )
    try:
        found = inspect.getattr_static(owner.of if type(owner) is Instance else owner, name)
    except AttributeError:
        raise Unknown from None
    if isinstance(found, staticmethod):
        return found.__func__
    if isinstance(found, classmethod):
        return Method(found.__func__, owner if isinstance(owner, type) else class_of(owner))
    is_of_class = inspect.getattr_static(class_of(owner), name, None) is found
    if is_of_class and (isinstance(found, FunctionType) or type(found) is type(str.upper)):
        return Method(found, class_of(owner))
    if isinstance(found, MemberDescriptorType) and type(owner) is not Instance:
        try:
            return found.__get__(owner)
        except (AttributeError, TypeError):
            raise Unknown from None
    return found


def member_names(owner: Any) -> set[str]:
    if isinstance(owner, ModuleType):
        return set(dir(owner) if is_ours(owner) else vars(owner))
    if type(owner) is Instance or isinstance(owner, type):
        return set(type.__dir__(owner if isinstance(owner, type) else owner.of))
    return set(object.__dir__(owner))


def _is_table(value: object) -> bool:
    return is_ours(value) and class_of(value).__name__ == "DataFrame"


def _item_of(owner: object, index: ast.expr) -> object:
    if _is_table(owner):
        return Instance(_class_named("Column", {})) if isinstance(index, ast.Constant) else owner
    if type(owner) in (list, tuple, dict) and isinstance(index, ast.Constant):
        try:
            return owner[index.value]  # type: ignore[index]
        except (LookupError, TypeError):
            raise Unknown from None
    return _result_of(member_of(owner, "__getitem__"))


def _result_of(callee: Any) -> Instance:
    """By its return annotation."""
    if isinstance(callee, type):
        return Instance(callee)
    if isinstance(callee, MethodType):
        callee = Method(callee.__func__, type(callee.__self__))
    function = callee.function if type(callee) is Method else callee
    if not isinstance(function, FunctionType):
        raise Unknown
    annotation = _return_annotation(function)
    if isinstance(annotation, type):
        return Instance(annotation)
    # Of "list[Row] | None", or of what `typing` prints, the first class is taken.
    text = getattr(annotation, "__forward_arg__", None) or str(annotation)
    name = re.split(r"[\[ |]", text.strip("'\""))[0].rpartition(".")[2]
    if name == "Self" and type(callee) is Method:
        return Instance(callee.owner)
    if annotation is None and function.__module__.startswith("pyspark.sql.functions"):
        name = "Column"
    return Instance(_class_named(name, function.__globals__))


def _return_annotation(function: FunctionType) -> object:
    """Python 3.14 computes annotations on first use, which would run the user's."""
    is_users = str(function.__module__).partition(".")[0] not in OUR_PACKAGES
    if is_users and hasattr(function, "__annotate__"):
        return None
    try:
        return function.__annotations__.get("return")
    except NameError:
        return None


def _class_named(name: str, scope: dict[str, object]) -> type:
    found = scope.get(name) or vars(builtins).get(name) or _public_class(name)
    if not isinstance(found, type):
        raise Unknown
    return found


@cache
def _public_class(name: str) -> object:
    classes = (getattr(safe_module(home), name, None) for home in CLASS_HOMES)
    return next((each for each in classes if each is not None), None)
