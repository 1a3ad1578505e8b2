"""Fits a chart to axes that already hold others: the same units, and colours of its own."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from handbook_core.basics.checks import FloatArray
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.reference import Reference, level_in, reference_of
from handbook_core.basics.units import convert
from handbook_core.calculators.chart import Axis, Band, Bars, Chart, HeatMap, Line, Mark, Numbers, Points
from handbook_core.views.palette import COLOURS

_RADIATED = {Reference.ERP, Reference.EIRP}


def is_convertible(from_unit: str, to_unit: str) -> bool:
    """Whether the units alone settle it. dBc needs a carrier, and an e.i.r.p. a gain, to become dBm."""
    references = {reference_of(from_unit), reference_of(to_unit)}
    if len(references) > 1:
        return references == _RADIATED
    try:
        convert(1.0, from_unit, to_unit)
    except HandbookError:
        return False
    return True


def converted(levels: Numbers, from_unit: str, to_unit: str) -> FloatArray:
    """Levels in a unit that `is_convertible` allows. One that has no value there leaves a gap."""
    numbers = np.asarray(levels, dtype=float)
    if reference_of(from_unit) is not reference_of(to_unit):
        return np.asarray(numbers + level_in(0.0, from_unit, to_unit))
    if to_unit.startswith("dB") and not from_unit.startswith("dB"):
        numbers = np.where(numbers > 0, numbers, np.nan)
    return convert(numbers, from_unit, to_unit)


def added_to(earlier: Sequence[Chart], chart: Chart) -> Chart:
    """The chart as it must be drawn over the earlier ones. It is refused if it cannot share their axes."""
    if not earlier:
        return replace(chart, marks=list(_in_free_colours(chart.marks, ())))
    held = earlier[-1]
    if any(isinstance(mark, Bars | HeatMap) for each in (held, chart) for mark in each.marks):
        raise HandbookError("A map or a bar chart cannot share its axes; leave out ax.", "ax")
    if (chart.x.label, chart.x.unit) != (held.x.label, held.x.unit):
        raise _refusal(held.x, chart.x)
    if not is_convertible(chart.y.unit, held.y.unit):
        raise _refusal(held.y, chart.y)
    marks = [_in_unit(mark, chart.y.unit, held.y.unit) for mark in chart.marks]
    taken = [mark for each in earlier for mark in each.marks if isinstance(mark, Line | Points)]
    # 0 Hz has no place on a logarithmic axis.
    log = held.x.log or (chart.x.log and all(np.min(each.x, initial=1) > 0 for each in taken))
    across, up = replace(held.x, log=log, limits=None), replace(held.y, limits=None)
    return Chart(held.title, across, up, list(_in_free_colours(marks, taken)))


def _refusal(held: Axis, wanted: Axis) -> HandbookError:
    return HandbookError(
        f"These axes show “{held.title}”, and “{wanted.title}” cannot be converted to that. "
        "Leave out ax to draw it on axes of its own.",
        "ax",
    )


def _in_unit(mark: Mark, from_unit: str, to_unit: str) -> Mark:
    if from_unit == to_unit or isinstance(mark, Band | Bars | HeatMap) or mark.y is None:
        return mark
    if isinstance(mark, Line | Points):
        return replace(mark, y=converted(mark.y, from_unit, to_unit))
    return replace(mark, y=float(converted([mark.y], from_unit, to_unit)[0]))


def _in_free_colours(marks: Sequence[Mark], taken: Sequence[Line | Points]) -> Iterator[Mark]:
    """A line gives up a colour that is taken. A marker keeps its own, which may be a verdict."""
    used = [mark.colour for mark in taken]
    counts = {colour: used.count(colour) for colour in COLOURS}
    for mark in marks:
        if isinstance(mark, Line | Points):
            if mark.colour is None or (isinstance(mark, Line) and mark.colour in used):
                mark = replace(mark, colour=min(counts, key=counts.__getitem__))
            counts[mark.colour or "grey"] += 1
        yield mark
