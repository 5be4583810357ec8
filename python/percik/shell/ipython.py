"""What `get_ipython()` gives. Magics and shell lines are compiled to calls of it."""

from typing import Final

from percik.shell import namespace


class Shell:
    user_ns = namespace.variables
    execution_count = 0

    provide = staticmethod(namespace.provide)


shell: Final = Shell()


def get_ipython() -> Shell:
    return shell
