"""The default of an argument for which None is a value like any other."""


class _NoValueType:
    def __repr__(self) -> str:
        return "<no value>"


_NoValue = _NoValueType()
