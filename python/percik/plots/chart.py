"""A chart that the page draws. `src/notebook/outputs.ts` describes its table."""

from collections.abc import Mapping
from typing import Any, Final

from percik.lacking import lacks
from percik.shell import outputs

MIME_TYPE: Final = "application/vnd.percik.chart+json"
PLOTLY_MEMBERS: Final = (
    "add_annotation",
    "add_hline",
    "add_scatter",
    "add_shape",
    "add_trace",
    "add_vline",
    "data",
    "layout",
    "to_html",
    "update_traces",
    "update_xaxes",
    "update_yaxes",
    "write_html",
    "write_image",
)


@lacks({PLOTLY_MEMBERS: "Its charts are not Plotly's. For more control, use df.toPandas().plot()."})
class Chart:
    """Shows as the value of a cell, or by `show()`."""

    def __init__(self, kind: str, title: str, table: Mapping[str, Any]) -> None:
        self._shown = {"kind": kind, "title": title, "isDated": False, **table}

    def with_options(
        self, title: str | None = None, labels: Mapping[str, str] | None = None, **others: object
    ) -> "Chart":
        """Sets the title, and other names for the columns."""
        if labels:
            self._shown["columns"] = [labels.get(name, name) for name in self._shown["columns"]]
        return self.update_layout(title=title, **others)

    def update_layout(self, **layout: Any) -> "Chart":
        """Takes `title`, `xaxis_title` and `yaxis_title`."""
        across, upward = (
            ("yLabel", "xLabel") if self._shown["kind"] == "bars" else ("xLabel", "yLabel")
        )
        settings = {
            "title": "title",
            "title_text": "title",
            "xaxis_title": across,
            "yaxis_title": upward,
        }
        for option, value in layout.items():
            text = value.get("text") if isinstance(value, Mapping) else value
            if option in settings and text is not None:
                self._shown[settings[option]] = str(text)
        unused = [option for option in layout if option not in settings]
        if unused:
            outputs.note(f"Percik's charts do not have {', '.join(unused)}. It is drawn without.")
        return self

    def show(self) -> None:
        """Draws it under the cell."""
        outputs.show(self._repr_mimebundle_())

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> dict[str, Any]:
        return {"text/plain": repr(self), MIME_TYPE: self._shown}

    def __repr__(self) -> str:
        return f"A chart: {self._shown['title']}"
