"""What `get_ipython()` gives. Magics and shell lines are compiled to calls of it."""

from collections.abc import Callable
from typing import Any, Final

from percik.shell import formats, namespace, outputs, sql_cells
from percik.shell.caller import find_caller


class Events:
    def register(self, event: str, callback: Callable[[], object]) -> None:
        if event != "post_execute":
            from percik.lacking import lacking

            raise lacking(f"the event {event!r}", 'Only "post_execute" is there.')
        outputs.after_cell(callback)

    def unregister(self, event: str, callback: Callable[[], object]) -> None:
        outputs.cell_end_callbacks.remove(callback)


class Lines(list[str]):
    """What `x = !ls` gives."""

    @property
    def n(self) -> str:
        return "\n".join(self)

    @property
    def s(self) -> str:
        return " ".join(self)


class Shell:
    """The notebook's kernel."""

    #: With "all", the value of every expression in a cell is shown.
    ast_node_interactivity = "last_expr"

    def __init__(self) -> None:
        self.events = Events()
        self.execution_count = 0
        self.is_in_notebook = False
        self.user_ns = namespace.variables

    @property
    def kernel(self) -> "Shell":
        """Libraries such as pandas tell a notebook from a terminal by whether this exists."""
        if not self.is_in_notebook:
            raise AttributeError("A program has no kernel.")
        return self

    def provide(self, name: str) -> None:
        namespace.provide(name)

    def show_value(self, value: object) -> None:
        if value is None:
            return
        namespace.variables["_"] = value
        if formats.shows_itself(value):
            return
        bundle, metadata = formats.bundle_of(value)
        result = {"data": formats.as_json(bundle), "metadata": metadata}
        count = self.execution_count
        outputs.emit({"output_type": "execute_result", "execution_count": count, **result})

    def describe(self, value: object, name: str) -> None:
        from percik.shell.descriptions import description_of

        print(description_of(value, name))

    def system(self, command: str) -> None:
        from percik.commands import running

        namespace.variables["_exit_code"] = running.run(find_caller().expand(command))

    def getoutput(self, command: str) -> Lines:
        from percik.commands import running

        return Lines(running.output_of(find_caller().expand(command)).splitlines())

    def query(self, text: str) -> Any:
        """For `x = %sql …`, which gives the DataFrame and shows nothing."""
        return sql_cells.run(find_caller().expand(text))

    def run_line_magic(self, name: str, line: str) -> Any:
        from percik.shell import magics

        return magics.line_magic(name)(line)

    def run_cell_magic(self, name: str, line: str, cell: str) -> Any:
        from percik.shell import magics

        return magics.cell_magic(name)(line, cell)

    def run_hidden_cell(self, source: str) -> object:
        return find_caller().run(source)

    def magic(self, line: str) -> Any:
        """Old exports of notebooks call this."""
        name, _, rest = line.removeprefix("%").partition(" ")
        return self.run_line_magic(name, rest)

    def register_magic_function(
        self, func: Callable[..., Any], magic_kind: str = "line", magic_name: str | None = None
    ) -> None:
        from percik.shell import magics

        if "line" in magic_kind:
            magics.LINE_MAGICS[magic_name or func.__name__] = func
        if "cell" in magic_kind:
            magics.CELL_MAGICS[magic_name or func.__name__] = func

    def enable_gui(self, gui: str | None = None) -> None:
        """matplotlib calls this. Figures are images here, so no window needs an event loop."""


shell: Final = Shell()


def get_ipython() -> Shell:
    """The notebook's kernel."""
    return shell
