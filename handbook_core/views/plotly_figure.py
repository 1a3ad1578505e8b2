"""A chart as the plain data that plotly.js draws. The page adds its own ink colour, and places the labels."""

import math
from html import escape
from typing import Any

import numpy as np

from handbook_core.basics.checks import FloatArray
from handbook_core.basics.typesetting import typeset
from handbook_core.calculators.chart import (
    Axis,
    Band,
    Bars,
    Chart,
    HeatMap,
    Line,
    Note,
    Numbers,
    Points,
    Rule,
)
from handbook_core.views.line_labels import lines_to_name
from handbook_core.views.palette import COLOURS, coloured, zone_opacity

_GRID = "rgba(128,128,128,0.22)"
_DIVERGING = [[0, COLOURS["blue"]], [0.5, "#f4f4f4"], [1, COLOURS["red"]]]
_BAR_HEIGHT_PX = 26


def plotly_figure(chart: Chart) -> dict[str, Any]:
    """The title, a legend in HTML, the labels inside the plot, and plotly's ``data`` and ``layout``."""
    data: list[dict[str, Any]] = []
    shapes: list[dict[str, Any]] = []
    labels: list[dict[str, Any]] = []
    legend: dict[str, str] = {}
    named = {id(line) for line in lines_to_name(chart)}
    for mark, colour in coloured(chart.marks):
        match mark:
            case Line():
                if id(mark) in named:
                    labels.append({"kind": "line", "text": mark.label, "trace": len(data)})
                data.append(_line(mark, colour))
            case Points():
                labels += [
                    {"kind": "caption", "text": caption, "trace": len(data), "point": index}
                    for index, caption in enumerate(mark.captions[: len(mark.x)])
                ]
                data.append(_points(mark, colour, chart))
            case Bars():
                data.append(_bars(mark, colour))
            case HeatMap():
                data.append(_heat_map(mark))
                legend |= {
                    name: _swatch("zone", _tinted(COLOURS[tint], zone_opacity(tint)))
                    for name, tint in mark.zones
                }
            case Band():
                shapes.append(_band(mark, colour, first=mark.label not in legend))
            case Rule():
                labels.append({"kind": "rule", "text": mark.label, "shape": len(shapes)})
                shapes.append(_rule(mark, colour))
            case Note():
                labels.append({"kind": "note", "text": mark.text, "trace": len(data), "point": 0})
                data.append(_note_position(mark))
        if isinstance(mark, Line | Points | Bars | Band) and mark.label:
            legend.setdefault(mark.label, _swatch(_swatch_kind(mark), colour))
    bar_names = list(dict.fromkeys(n for mark in chart.marks if isinstance(mark, Bars) for n in mark.names))
    return {
        "title": chart.title,
        "title_html": typeset(escape(chart.title)),
        "legend": "".join(f"<span>{swatch}{escape(label)}</span>" for label, swatch in legend.items()),
        "min_height": 70 + _BAR_HEIGHT_PX * len(bar_names),
        "aspect": _aspect(chart) if chart.to_scale else None,
        "labels": [label for label in labels if label["text"]],
        "data": data,
        "layout": _layout(chart, shapes, has_bars=bool(bar_names)),
    }


def _aspect(chart: Chart) -> float:
    """The height of a chart that is drawn to scale, divided by its width."""
    marks = [mark for mark in chart.marks if isinstance(mark, Line | Points | HeatMap)]
    across, up = _values(chart.x, [mark.x for mark in marks]), _values(chart.y, [mark.y for mark in marks])
    width, height = (float(np.ptp(values)) if values.size else 0 for values in (across, up))
    return height / width if width and height else 1


def _values(axis: Axis, data: list[Numbers]) -> FloatArray:
    """The finite values that set an axis's range."""
    values = np.concatenate([[], axis.limits] if axis.limits else [[], *data])
    return np.asarray(values[np.isfinite(values)])


def _layout(chart: Chart, shapes: list[dict[str, Any]], has_bars: bool) -> dict[str, Any]:
    series = [mark for mark in chart.marks if isinstance(mark, Line | Points)]
    x_axis = _axis(chart.x, [mark.x for mark in series])
    y_axis = _axis(chart.y, [mark.y for mark in series])
    if chart.to_scale:
        y_axis |= {"scaleanchor": "x", "constrain": "domain"}
        x_axis |= {"constrain": "domain"}
    if has_bars:
        y_axis |= {"type": "category", "autorange": "reversed", "automargin": True, "title": {"text": ""}}
    if chart.y.has_prefixes:
        # The page widens each tick by a space, after plotly has placed the title.
        y_axis["title"]["standoff"] = 10
    margin = {"l": 76 if chart.y.has_prefixes else 58, "r": 18, "t": 10, "b": 46}
    return {"xaxis": x_axis, "yaxis": y_axis, "shapes": shapes, "margin": margin}


def _axis(axis: Axis, data: list[Numbers]) -> dict[str, Any]:
    layout: dict[str, Any] = {
        "title": {"text": _plain(axis.label if axis.has_prefixes else axis.title)},
        "type": "log" if axis.log else "linear",
        "gridcolor": _GRID,
        "zeroline": False,
        "showline": True,
        "linecolor": COLOURS["grey"],
        "tickangle": 0,
    }
    if axis.has_prefixes:
        layout |= {
            "exponentformat": "SI",
            "minexponent": 0,
            "ticksuffix": axis.unit,
            "hoverformat": ".7~s",
            "nticks": 6,
        }
    else:
        layout |= {"exponentformat": "power", "minexponent": 4, "hoverformat": ".4~g", "nticks": 8}
    if axis.log:
        layout |= {"nticks": _log_tick_count(axis, data), "tickformat": "~s" if axis.has_prefixes else "~g"}
    if axis.names:
        layout |= {
            "tickvals": list(range(len(axis.names))),
            "ticktext": [_plain(name) for name in axis.names],
            # A name cannot be left out as a number can, so names that would touch are turned.
            "tickangle": "auto",
            "automargin": True,
        }
    if axis.limits:
        layout["range"] = [math.log10(end) if axis.log else float(end) for end in axis.limits]
    return layout


def _log_tick_count(axis: Axis, data: list[Numbers]) -> int:
    """plotly adds ticks at 2 and 5 when each would span under 0.7 decades, which crowds a wide axis."""
    values = _values(axis, data)
    values = values[values > 0]
    decades = math.log10(values.max() / values.min()) if values.size else 0
    if decades < 2.2:
        return 4 if decades < 1 else math.ceil(decades / 0.5)
    return min(int(decades / 0.71), 7) + (not axis.limits and decades % 0.71 > 0.55)


def _line(line: Line, colour: str) -> dict[str, Any]:
    style = {"color": colour, "width": 1.5 if line.fill or len(line.x) > 500 else 2.2}
    trace = _series(line) | {"mode": "lines", "line": style | {"dash": "dash" if line.dashed else "solid"}}
    return trace | {"fill": "toself", "fillcolor": _tinted(colour, 0.22)} if line.fill else trace


def _points(points: Points, colour: str, chart: Chart) -> dict[str, Any]:
    trace = _series(points) | {"mode": "markers", "cliponaxis": bool(chart.x.limits or chart.y.limits)}
    trace["marker"] = {"color": colour, "size": 10 if len(points.x) < 30 else 5}
    return trace


def _bars(bars: Bars, colour: str) -> dict[str, Any]:
    return {
        "type": "bar",
        "orientation": "h",
        "name": _plain(bars.label),
        "x": _listed(bars.values),
        "y": [_plain(name) for name in bars.names],
        "marker": {"color": colour},
    }


def _heat_map(heat: HeatMap) -> dict[str, Any]:
    trace: dict[str, Any] = {"type": "heatmap", "name": "", "x": _listed(heat.x), "y": _listed(heat.y)}
    if heat.zones:
        count = len(heat.zones)
        steps = [
            [(index + edge) / count, _tinted(COLOURS[tint], zone_opacity(tint))]
            for index, (_, tint) in enumerate(heat.zones)
            for edge in (0, 1)
        ]
        zoned = {
            "colorscale": steps,
            "zmin": -0.5,
            "zmax": count - 0.5,
            "showscale": False,
            "hoverinfo": "x+y",
        }
        return trace | zoned | {"z": _listed(heat.z)}
    trace["z"] = _listed(_to_four_digits(np.asarray(heat.z, float), heat.scale.limits or ()))
    trace["colorscale"] = _DIVERGING if heat.diverging else "Viridis"
    trace["colorbar"] = {"title": {"text": _plain(heat.scale.title), "side": "right"}, "thickness": 12}
    if heat.scale.limits:
        return trace | dict(zip(("zmin", "zmax"), map(float, heat.scale.limits), strict=True))
    return trace | {"zmid": 0} if heat.diverging else trace


def _band(band: Band, colour: str, first: bool) -> dict[str, Any]:
    return {
        "type": "rect",
        "name": _plain(band.label),
        "showlegend": first and bool(band.label),
        **{"x0": float(band.start), "x1": float(band.stop), "yref": "paper", "y0": 0, "y1": 1},
        "fillcolor": _tinted(colour, 0.18),
        # The outline keeps a band visible when it is narrower than a pixel.
        "line": {"color": _tinted(colour, 0.35), "width": 1},
        "layer": "below",
    }


def _rule(rule: Rule, colour: str) -> dict[str, Any]:
    shape = {"type": "line", "line": {"color": colour, "width": 1.5, "dash": "dot"}}
    if rule.y is not None:
        level = float(rule.y)
        return shape | {"xref": "paper", "x0": 0, "x1": 1, "y0": level, "y1": level}
    place = float(rule.x or 0)
    return shape | {"yref": "paper", "y0": 0, "y1": 1, "x0": place, "x1": place}


def _note_position(note: Note) -> dict[str, Any]:
    """It draws nothing, and makes the axes reach the note."""
    position = {"x": [float(note.x)], "y": [float(note.y)]}
    return position | {"mode": "text", "hoverinfo": "skip", "showlegend": False}


def _series(mark: Line | Points) -> dict[str, Any]:
    return {
        "name": _plain(mark.label),
        "x": _listed(mark.x),
        "y": _listed(mark.y),
        "showlegend": bool(mark.label),
    }


def _swatch_kind(mark: Line | Points | Bars | Band) -> str:
    if isinstance(mark, Line) and not mark.fill:
        return "dashed" if mark.dashed else "line"
    # A bar has its full colour, as a zone's swatch has.
    return "point" if isinstance(mark, Points) else "zone" if isinstance(mark, Bars) else "area"


def _swatch(kind: str, colour: str) -> str:
    if kind in ("line", "dashed"):
        # A dashed CSS border would not do: the browser chooses its gaps, and makes them too small to see.
        dashes = ' stroke-dasharray="6 5"' if kind == "dashed" else ""
        stroke = f'<path d="M0 4h28" stroke="{colour}" stroke-width="2.5"{dashes}/>'
        return f'<svg width="33" height="8" aria-hidden="true">{stroke}</svg>'
    return f'<i class="rfh-swatch-{kind}" style="color:{colour}"></i>'


def _tinted(colour: str, opacity: float) -> str:
    return f"rgba({','.join(str(int(colour[at : at + 2], 16)) for at in (1, 3, 5))},{opacity})"


def _plain(text: str) -> str:
    """plotly reads some HTML tags in its labels, and a label may be a user's file name."""
    return escape(text, quote=False).replace("\n", "<br>")


def _to_four_digits(values: Any, scale_limits: Numbers) -> Any:
    """Rounding makes a heat map's JSON a third of the size."""
    largest = np.abs(scale_limits if len(scale_limits) else values[np.isfinite(values)]).max(initial=0)
    return np.round(values, 3 - math.floor(math.log10(largest))) if largest else values


def _listed(values: Numbers) -> Any:
    numbers = np.asarray(values, float)
    finite = np.isfinite(numbers)
    return numbers.tolist() if finite.all() else np.ma.MaskedArray(numbers, ~finite).tolist()
