"""What an object's ``plot`` method does. Importing this module does not import matplotlib."""

from collections.abc import Callable
from typing import Any, TypeAlias

from handbook_core.calculators.chart import Chart
from handbook_core.views.plotting_charts import chart_of
from handbook_core.views.plotting_overlay import added_to

__all__ = ["Drawer", "chart_of", "plot", "use_drawer"]

Drawer: TypeAlias = Callable[[Chart, Any], Any]
"""Adds a chart to the axes, or to new ones if they are None, and returns them."""

_DRAWN = "_handbook_charts"


def _draw_with_matplotlib(chart: Chart, ax: Any) -> Any:
    from handbook_core.views.figure import draw_on

    return draw_on(chart, ax)


_drawer: Drawer = _draw_with_matplotlib


def use_drawer(drawer: Drawer | None) -> None:
    """Draw with this in place of matplotlib. None goes back to matplotlib.

    A chart reaches the drawer in the units of what its axes already hold, and in colours that are still
    free. `plot` keeps that record in an attribute of the axes, so they must accept new attributes.
    """
    global _drawer
    _drawer = drawer or _draw_with_matplotlib


def plot(item: object, ax: Any = None) -> Any:
    """Draw an object on new axes, or over what ``ax`` holds, and return the axes."""
    was_cleared = hasattr(ax, "has_data") and not ax.has_data()
    earlier: tuple[Chart, ...] = () if was_cleared else getattr(ax, _DRAWN, ())
    chart = added_to(earlier, chart_of(item, earlier[0].y.unit if earlier else None))
    ax = _drawer(chart, ax)
    setattr(ax, _DRAWN, (*earlier, chart))
    return ax
