"""What ``plot`` returns in the published book: a stand-in for matplotlib's axes, drawn by the page."""

from dataclasses import replace
from typing import Any, NoReturn

from handbook_core.basics.checks import one_of
from handbook_core.basics.errors import HandbookError
from handbook_core.calculators.chart import Chart, Rule
from handbook_core.views.cells.errors import USE_JUPYTERLAB
from handbook_core.views.cells.outputs import current_outputs


class PageAxes:
    """It has the few methods of matplotlib's axes that adjust a chart which is already drawn."""

    def __init__(self, chart: Chart) -> None:
        self._chart = chart

    def __repr__(self) -> str:
        return f"<Axes: {self._chart.title}>"

    def __getattr__(self, name: str) -> NoReturn:
        known = ", ".join(method for method in vars(PageAxes) if not method.startswith("_"))
        raise AttributeError(f"In the browser, axes have no “{name}”. They have {known}. {USE_JUPYTERLAB}")

    def _ipython_display_(self) -> None:
        current_outputs().draw(self, self._chart)

    def _change(self, **changes: Any) -> None:
        self._chart = replace(self._chart, **changes)
        self._ipython_display_()

    def _change_axis(self, which: str, **changes: Any) -> None:
        axis = replace(getattr(self._chart, which), **changes)
        if axis.log and axis.limits and min(axis.limits) <= 0:
            raise HandbookError("The ends of a logarithmic axis must be above 0; give other limits.")
        self._change(**{which: axis})

    def set_title(self, label: str) -> None:
        self._change(title=str(label))

    def set_xlim(self, left: Any, right: float | None = None) -> None:
        self._change_axis("x", limits=_ends(left, right))

    def set_ylim(self, bottom: Any, top: float | None = None) -> None:
        self._change_axis("y", limits=_ends(bottom, top))

    def set_xscale(self, value: str) -> None:
        self._change_axis("x", log=one_of("value", value, ("linear", "log")) == "log")

    def set_yscale(self, value: str) -> None:
        self._change_axis("y", log=one_of("value", value, ("linear", "log")) == "log")

    def axhline(self, y: float, *, label: str = "") -> None:
        self._change(marks=[*self._chart.marks, Rule(label, y=float(y))])

    def axvline(self, x: float, *, label: str = "") -> None:
        self._change(marks=[*self._chart.marks, Rule(label, x=float(x))])

    def legend(self) -> None:
        """The page always shows one."""
        self._ipython_display_()


def draw_in_page(chart: Chart, ax: object) -> PageAxes:
    if ax is None:
        ax = PageAxes(chart)
        ax._ipython_display_()
    elif isinstance(ax, PageAxes):
        ax._change(x=chart.x, y=chart.y, marks=[*ax._chart.marks, *chart.marks])
    else:
        raise HandbookError(f"ax is of type {type(ax).__name__}; give the axes that plot() returns.", "ax")
    return ax


def _ends(first: Any, second: float | None) -> tuple[float, float]:
    try:
        low, high = first if second is None else (first, second)
        return float(low), float(high)
    except (TypeError, ValueError):
        raise HandbookError("Give both ends of the axis, as two numbers.") from None
