"""A chart as a matplotlib figure, for print, reports and scripts."""

import io
import warnings
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.colors import CenteredNorm, ListedColormap, Normalize, to_rgba
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullFormatter

from handbook_core.basics.errors import HandbookError
from handbook_core.basics.units import format_quantity
from handbook_core.calculators.chart import Axis, Band, Bars, Chart, HeatMap, Line, Note, Points, Rule
from handbook_core.views.line_labels import line_labels, rule_label_end
from handbook_core.views.palette import COLOURS, coloured, zone_opacity
from handbook_core.views.plain_text import printable

__all__ = ["draw"]

_SIZE_INCHES = (7.5, 4.4)
# A label may be a user's file name, in which a dollar sign is not mathematics.
_STYLE: Any = {
    "text.parse_math": False,
    "svg.fonttype": "none",
    "font.size": 9.5,
    "legend.handlelength": 3,
    "axes.spines.top": False,
    "axes.spines.right": False,
}


def draw(chart: Chart) -> Figure:
    """The chart as a figure that you can restyle or save.

    Parameters
    ----------
    chart : Chart
        A chart, such as one of a result's ``charts``.

    Returns
    -------
    Figure
        A matplotlib figure.

    Examples
    --------
    >>> from handbook_core.calculators import get_calculator
    >>> result = get_calculator("k49-field").run(erp="8 W")
    >>> draw(result.charts[0]).axes[0].get_ylabel()
    'Field, V/m'
    """
    with rc_context(_STYLE):
        figure = Figure(figsize=_SIZE_INCHES, layout="constrained")
        axes = figure.add_subplot()
        _draw_chart(axes, chart)
        for label in line_labels(chart):
            side = "left" if label.to_the_right else "right"
            axes.text(label.x, label.y, label.line.label, ha=side, va="bottom", size=8.5)
        handles, labels = axes.get_legend_handles_labels()
        if entries := dict(zip(labels, handles, strict=True)):
            figure.legend(
                entries.values(), entries.keys(), loc="outside lower center", ncols=3, frameon=False
            )
    return figure


def draw_on(chart: Chart, axes: Axes | None) -> Axes:
    """Add the chart to a user's axes, or to a new pyplot figure, which a notebook then shows."""
    if axes is None:
        # Outside the style: leaving it would undo what a notebook sets up for its first figure.
        from matplotlib import pyplot

        axes = pyplot.figure(figsize=_SIZE_INCHES, layout="constrained").add_subplot()
    elif not isinstance(axes, Axes):
        raise HandbookError(
            f"ax is of type {type(axes).__name__}; give one matplotlib Axes, such as plot() returns.", "ax"
        )
    with rc_context(_STYLE):
        if axes.has_data():
            axes.autoscale()
        _draw_chart(axes, chart)
        handles, labels = axes.get_legend_handles_labels()
        # Bands share an entry. Two curves of one name do not.
        entries = {
            (label, id(handle) if isinstance(handle, Line2D) else 0): handle
            for handle, label in zip(handles, labels, strict=True)
        }
        if entries:
            axes.legend(entries.values(), [label for label, _ in entries], fontsize=8.5)
    return axes


def _draw_chart(axes: Axes, chart: Chart) -> None:
    if not (axes.get_title() or axes.get_title("left")):
        axes.set_title(chart.title, loc="left", parse_math=False)
    if chart.x.log:
        axes.set_xscale("log")
    if chart.y.log:
        axes.set_yscale("log")
    bar_sets = [mark for mark in chart.marks if isinstance(mark, Bars)]
    for mark, colour in coloured(chart.marks):
        if isinstance(mark, Bars):
            _draw_bars(axes, mark, colour, bar_sets)
        else:
            _draw_mark(axes, mark, colour, chart)
    _finish_axis(axes.xaxis, chart.x, axes.set_xlim)
    if not bar_sets:
        _finish_axis(axes.yaxis, chart.y, axes.set_ylim)
    if chart.to_scale:
        axes.set_aspect("equal")
    axes.grid(alpha=0.25)


def picture(chart: Chart, file_format: str = "svg") -> bytes:
    """The chart as the bytes of an SVG, PNG or PDF file."""
    output = io.BytesIO()
    with rc_context(_STYLE), warnings.catch_warnings():
        # An SVG keeps its text as text, so the viewer supplies any letter that matplotlib's font lacks.
        warnings.filterwarnings("ignore" if file_format == "svg" else "default", "Glyph .* missing")
        draw(chart).savefig(output, format=file_format, dpi=160)
    return printable(output.getvalue().decode()).encode() if file_format == "svg" else output.getvalue()


def _draw_mark(
    axes: Axes, mark: Line | Points | HeatMap | Band | Rule | Note, colour: str, chart: Chart
) -> None:
    match mark:
        case Line(fill=True):
            axes.fill(mark.x, mark.y, facecolor=(colour, 0.22), edgecolor=colour, label=mark.label)
        case Line():
            width = 0.9 if len(mark.x) > 500 else 1.8
            axes.plot(mark.x, mark.y, "--" if mark.dashed else "-", color=colour, lw=width, label=mark.label)
        case Points():
            axes.plot(mark.x, mark.y, "o", color=colour, ms=6 if len(mark.x) < 30 else 3, label=mark.label)
            for x, y, caption in zip(mark.x, mark.y, mark.captions, strict=False):
                _write(axes, caption, (x, y), (0, 7), ha="center", size=8.5)
        case HeatMap():
            _draw_heat_map(axes, mark)
        case Band():
            axes.axvspan(mark.start, mark.stop, color=colour, alpha=0.2, lw=0.8, label=mark.label)
        case Rule(y=None):
            place = mark.x or 0
            axes.axvline(place, color=colour, ls=":")
            end = (place, rule_label_end(chart, mark))
            _write(
                axes, mark.label, end, (-3, 0), ("data", "axes fraction"), rotation=90, ha="right", va="top"
            )
        case Rule():
            level = mark.y or 0
            axes.axhline(level, color=colour, ls=":")
            end = (rule_label_end(chart, mark), level)
            _write(axes, mark.label, end, (0, 3), ("axes fraction", "data"), ha="right", va="bottom")
        case Note():
            _write(axes, mark.text, (mark.x, mark.y), (0, 0), ha="center", va="center")


def _write(
    axes: Axes,
    text: str,
    place: tuple[float, float],
    offset_points: tuple[float, float],
    coordinates: Any = "data",
    **style: Any,
) -> None:
    """Text on a translucent patch, so that a line behind it is still seen but does not spoil the letters."""
    patch = {"facecolor": axes.get_facecolor(), "alpha": 0.75, "linewidth": 0, "pad": 0.8}
    axes.annotate(text, place, offset_points, coordinates, "offset points", bbox=patch, **style)


def _draw_bars(axes: Axes, bars: Bars, colour: str, bar_sets: list[Bars]) -> None:
    names = list(dict.fromkeys(name for each in bar_sets for name in each.names))
    sharing = [each for each in bar_sets if set(each.names) & set(bars.names)] or [bars]
    height = 0.8 / len(sharing)
    offset = ([id(each) for each in sharing].index(id(bars)) + 0.5) * height - 0.4
    rows = [names.index(name) + offset for name in bars.names]
    axes.barh(rows, bars.values, height, color=colour, label=bars.label)
    axes.set_yticks(range(len(names)), names, parse_math=False)
    axes.set_ylim(len(names) - 0.4, -0.6)


def _draw_heat_map(axes: Axes, heat: HeatMap) -> None:
    grid = (heat.x, heat.y, np.ma.masked_invalid(heat.z))
    if heat.zones:
        tints = [to_rgba(COLOURS[tint], zone_opacity(tint)) for _, tint in heat.zones]
        axes.pcolormesh(*grid, cmap=ListedColormap(tints), vmin=-0.5, vmax=len(tints) - 0.5, rasterized=True)
        for (name, _), tint in zip(heat.zones, tints, strict=True):
            axes.fill([], [], color=tint, label=name)
        return
    norm = Normalize(*heat.scale.limits) if heat.scale.limits else CenteredNorm() if heat.diverging else None
    mesh = axes.pcolormesh(*grid, cmap="RdBu_r" if heat.diverging else "viridis", norm=norm, rasterized=True)
    axes.figure.colorbar(mesh, ax=axes, label=heat.scale.title)


def _finish_axis(drawn: Any, axis: Axis, set_limits: Any) -> None:
    drawn.set_label_text(axis.label if axis.has_prefixes else axis.title)
    if axis.limits:
        set_limits(axis.limits)
    if axis.names:
        drawn.set_ticks(range(len(axis.names)), axis.names)
    low, high = sorted(drawn.get_view_interval())
    if axis.log:
        drawn.set_minor_formatter(NullFormatter())
        drawn.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    if (axis.log and high < 30 * low) or (not axis.log and axis.has_prefixes):
        drawn.set_major_locator(MaxNLocator(6))
    if axis.has_prefixes:
        drawn.set_major_formatter(FuncFormatter(lambda value, _: format_quantity(value, axis.unit, 10)))
