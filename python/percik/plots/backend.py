"""The matplotlib backend, which draws with Agg and shows each figure under the cell."""

from base64 import b64encode
from io import BytesIO
from typing import Any
from weakref import WeakSet

from matplotlib._pylab_helpers import Gcf
from matplotlib.backend_bases import FigureManagerBase
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from percik.shell import outputs

_shown: WeakSet[Figure] = WeakSet()


def _bundle_of(figure: Figure, include: object = None, exclude: object = None) -> dict[str, Any]:
    image = BytesIO()
    figure.savefig(image, format="png", bbox_inches="tight", dpi="figure")
    # Any later change sets this again, and the figure is then worth showing again.
    figure.stale = False
    _shown.add(figure)
    return {"text/plain": repr(figure), "image/png": b64encode(image.getvalue()).decode()}


def _show_open_figures() -> None:
    figures = [manager.canvas.figure for manager in sorted(Gcf.figs.values(), key=_number_of)]
    # They are closed first, so that one that cannot be drawn does not fail every later cell.
    Gcf.destroy_all()
    for figure in figures:
        is_blank = not (figure.axes or figure.texts or figure.images or figure.artists)
        if not is_blank and (figure.stale or figure not in _shown):
            outputs.show(_bundle_of(figure))


def _number_of(manager: FigureManagerBase) -> int:
    return int(manager.num)


class FigureManager(FigureManagerBase):
    def show(self) -> None:
        outputs.show(_bundle_of(self.canvas.figure))

    @classmethod
    def pyplot_show(cls, *, block: bool | None = None) -> None:
        _show_open_figures()


class FigureCanvas(FigureCanvasAgg):  # type: ignore[misc]
    manager_class = FigureManager


Figure._repr_mimebundle_ = _bundle_of  # type: ignore[attr-defined]
outputs.after_cell(_show_open_figures)
