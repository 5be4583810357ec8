"""A notebook's parameters. No control is drawn, so each has its default value."""

from collections.abc import Sequence

from percik.shell import outputs

_values: dict[str, str] = {}


def text(name: str, defaultValue: str, label: str | None = None) -> None:
    _values[name] = defaultValue
    outputs.note(f"The widget {label or name} is {defaultValue!r}. To change it, edit this line.")


def dropdown(
    name: str, defaultValue: str, choices: Sequence[str], label: str | None = None
) -> None:
    if defaultValue not in choices:
        raise ValueError(f"The default value {defaultValue!r} must be one of the choices.")
    text(name, defaultValue, label)


def combobox(
    name: str, defaultValue: str, choices: Sequence[str], label: str | None = None
) -> None:
    text(name, defaultValue, label)


multiselect = dropdown


def get(name: str) -> str:
    if name not in _values:
        raise ValueError(f"There is no widget named {name}. Make it with dbutils.widgets.text().")
    return _values[name]


def getArgument(name: str, defaultValue: str | None = None) -> str:
    return get(name) if defaultValue is None else _values.get(name, defaultValue)


def getAll() -> dict[str, str]:
    return dict(_values)


def remove(name: str) -> None:
    get(name)
    del _values[name]


def removeAll() -> None:
    _values.clear()
