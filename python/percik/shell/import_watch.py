"""Changes a heavy module once it is imported, without importing it for those who never use it."""

import sys
from collections.abc import Callable
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

Change = Callable[[ModuleType], None]


class Watch:
    """Both a finder and a loader. It steps aside, imports the module, and hands it on."""

    def __init__(self, name: str, change: Change) -> None:
        self._name = name
        self._change = change

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name == self._name else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, placeholder: ModuleType) -> None:
        sys.meta_path.remove(self)
        # `import` gives whatever is in `sys.modules` when this returns.
        del sys.modules[self._name]
        self._change(import_module(self._name))


def when_imported(name: str, change: Change) -> None:
    if name in sys.modules:
        change(sys.modules[name])
    else:
        sys.meta_path.insert(0, Watch(name, change))
