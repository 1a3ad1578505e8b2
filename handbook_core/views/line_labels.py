"""Chooses the lines that are named inside the plot, and places names for matplotlib.

On a screen, `static/plot_text.js` places them, because only the browser knows the size of the plot.
"""

from typing import NamedTuple

import numpy as np

from handbook_core.basics.checks import FloatArray
from handbook_core.calculators.chart import Axis, Chart, HeatMap, Line, Note, Numbers, Points, Rule

# Sizes are fractions of the plot. They leave room for axes that are smaller than a whole figure.
_LETTER_WIDTH = 0.021
_LABEL_HEIGHT = 0.075
_SAMPLES = 120
_CANDIDATES = (84, 60, 100, 36, 72, 48, 20, 110, 8)


class LineLabel(NamedTuple):
    """A line's name, written up and away from a point on it."""

    line: Line
    x: float
    y: float
    to_the_right: bool


def lines_to_name(chart: Chart) -> list[Line]:
    """The lines that are named where there is room. A lone line needs no name."""
    lines = [mark for mark in chart.marks if isinstance(mark, Line)]
    named = [line for line in lines if len(line.x) and line.label and not line.fill]
    is_map = chart.to_scale or any(isinstance(mark, HeatMap) for mark in chart.marks)
    return [] if len(named) < 2 or is_map else named


def rule_label_end(chart: Chart, rule: Rule) -> float:
    """Where a rule's label ends, as a fraction of the rule's length: the last place with the least ink."""
    across, up = _scales(chart)
    ink = [_ink(mark, across, up) for mark in _series(chart)]
    ink += [
        _rule_ink(mark, across, up) for mark in chart.marks if isinstance(mark, Rule) and mark is not rule
    ]
    x, y = np.concatenate([np.empty((2, 0)), *ink], axis=1)
    if rule.y is None:
        along, beside = y, across.fractions([rule.x or 0])[0] - x
    else:
        along, beside = x, y - up.fractions([rule.y])[0]
    along = along[(beside > -0.01) & (beside < _LABEL_HEIGHT)]
    length = min(len(rule.label) * _LETTER_WIDTH, 0.98)
    ends = np.linspace(0.99, length, 12)
    return float(min(ends, key=lambda end: np.count_nonzero((along > end - length) & (along < end + 0.03))))


def line_labels(chart: Chart) -> list[LineLabel]:
    """Labels for the lines that have room."""
    series, named = _series(chart), lines_to_name(chart)
    if not named:
        return []
    rules = [mark for mark in chart.marks if isinstance(mark, Rule)]
    across, up = _scales(chart)
    paths = {id(mark): _ink(mark, across, up) for mark in series}
    taken = np.concatenate([*paths.values(), *(_rule_ink(rule, across, up) for rule in rules)], axis=1)
    labels = []
    for line in named:
        others = np.concatenate([path for key, path in paths.items() if key != id(line)], axis=1)
        spot = _clear_spot(paths[id(line)][:, :_SAMPLES], len(line.label) * _LETTER_WIDTH, taken, others)
        if spot:
            x, y, reach = spot
            labels.append(LineLabel(line, across.value(x), up.value(y), reach > 0))
            written = np.array([np.linspace(x, x + reach, 12), np.full(12, y + _LABEL_HEIGHT / 2)])
            taken = np.concatenate([taken, written, written + np.array([[0], [_LABEL_HEIGHT / 2]])], axis=1)
    return labels


class _Scale:
    """Maps an axis's values to fractions of the plot, and back."""

    def __init__(self, axis: Axis, data: list[Numbers]) -> None:
        self._log = axis.log
        values = self._straightened(axis.limits or np.concatenate([np.asarray(part, float) for part in data]))
        values = values[np.isfinite(values)]
        self._low = float(values.min()) if values.size else 0.0
        self._span = (float(values.max()) - self._low if values.size else 0.0) or 1.0

    def fractions(self, values: Numbers) -> FloatArray:
        return (self._straightened(values) - self._low) / self._span

    def value(self, fraction: float) -> float:
        position = self._low + fraction * self._span
        return 10**position if self._log else position

    def _straightened(self, values: Numbers) -> FloatArray:
        with np.errstate(all="ignore"):
            return np.log10(np.asarray(values, float)) if self._log else np.asarray(values, float)


def _series(chart: Chart) -> list[Line | Points]:
    return [mark for mark in chart.marks if isinstance(mark, Line | Points) and len(mark.x)]


def _scales(chart: Chart) -> tuple[_Scale, _Scale]:
    arrays = [mark for mark in chart.marks if isinstance(mark, Line | Points | HeatMap)]
    singles = [mark for mark in chart.marks if isinstance(mark, Rule | Note)]
    return (
        _Scale(chart.x, [*(mark.x for mark in arrays), [mark.x for mark in singles if mark.x is not None]]),
        _Scale(chart.y, [*(mark.y for mark in arrays), [mark.y for mark in singles if mark.y is not None]]),
    )


def _ink(mark: Line | Points, across: _Scale, up: _Scale) -> FloatArray:
    x, y = across.fractions(mark.x), up.fractions(mark.y)
    if isinstance(mark, Points):
        return np.concatenate([[x, y], [x, y + _LABEL_HEIGHT]], axis=1)
    travelled = np.concatenate([[0], np.cumsum(np.nan_to_num(np.hypot(np.diff(x), np.diff(y)), posinf=0))])
    stops = np.linspace(0, travelled[-1], _SAMPLES)
    return np.concatenate([[np.interp(stops, travelled, x), np.interp(stops, travelled, y)], [x, y]], axis=1)


def _rule_ink(rule: Rule, across: _Scale, up: _Scale) -> FloatArray:
    along = np.linspace(0, 1, 30)
    if rule.y is None:
        return np.array([np.full(30, across.fractions([rule.x or 0])[0]), along])
    level = np.full(30, up.fractions([rule.y])[0])
    return np.concatenate([[along, level], [along, level + _LABEL_HEIGHT / 2]], axis=1)


def _clear_spot(
    path: FloatArray, width: float, taken: FloatArray, others: FloatArray
) -> tuple[float, float, float] | None:
    for index in _CANDIDATES:
        x, y = (float(value) for value in path[:, index])
        # Beside another line, the name would seem to be that line's.
        if np.any(np.hypot(others[0] - x, others[1] - y) < _LABEL_HEIGHT / 2):
            continue
        level = (taken[1] > y + 0.008) & (taken[1] < y + _LABEL_HEIGHT)
        for reach in (width, -width):
            left, right = sorted((x, x + reach))
            fits = left >= 0 and right <= 1 and 0 <= y <= 1 - _LABEL_HEIGHT / 2
            if fits and not np.any(level & (taken[0] > left) & (taken[0] < right)):
                return x, y, reach
    return None
