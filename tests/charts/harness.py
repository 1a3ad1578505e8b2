"""Holds a calculator's charts to their values, and proves that the check would notice a wrong one."""

from dataclasses import replace
from itertools import pairwise
from types import SimpleNamespace
from typing import NamedTuple

import numpy as np
import pytest

from handbook_core.calculators import Band, Bars, HeatMap, Line, Points, Rule, get_calculator


class ChartCheck(NamedTuple):
    check: object
    cases: tuple
    scenery: tuple


CHECKS = {}


def checks(name, *cases, scenery=()):
    """Register ``check(shown)`` for a calculator. It runs at the defaults, and at each dict of inputs given.

    ``scenery`` lists the labels of marks that draw a place, such as a wall, and stand for no result.
    """

    def register(check):
        CHECKS[name] = ChartCheck(check, ({}, *cases), tuple(scenery))
        return check

    return register


class Shown:
    """A result, with the inputs that made it as attributes of ``inputs``."""

    def __init__(self, result, inputs):
        self.result, self.inputs = result, inputs

    def answer(self, label):
        """The value of the first answer whose label starts so."""
        return next(item.value for item in self.result.answers if item.label.startswith(label))

    def marks(self, label="", chart=0):
        """Every mark with data whose label starts so. A heat map goes by its scale's label."""
        marks = filter(has_data, self.result.charts[chart].marks)
        return [mark for mark in marks if label_of(mark).startswith(label)]

    def mark(self, label, chart=0):
        exact = [mark for mark in self.marks(label, chart) if label_of(mark) == label]
        (found,) = exact or self.marks(label, chart)
        return found

    def xy(self, label, chart=0):
        """A line's or some points' values as arrays, without the breaks."""
        mark = self.mark(label, chart)
        x, y = np.asarray(mark.x, float), np.asarray(mark.y, float)
        assert np.isfinite(y).any(), label
        return x[np.isfinite(y)], y[np.isfinite(y)]

    def point(self, label, chart=0):
        """The x and y of a mark that is one point."""
        (x,), (y,) = self.xy(label, chart)
        return x, y

    def height(self, label, at, chart=0):
        """Where a curve is drawn above an x, with straight lines between its points on the chart's axes."""
        axes = self.result.charts[chart]
        x, y = self.xy(label, chart)
        along = np.log if axes.x.log else np.asarray
        assert x.min() <= np.min(at) and np.max(at) <= x.max(), f"{label} does not reach {at}"
        height = np.interp(along(at), along(x), np.log(y) if axes.y.log else y)
        return np.exp(height) if axes.y.log else height

    def bands(self, label, chart=0):
        """The start and stop of every shaded range with this label, one to a row."""
        marks = self.result.charts[chart].marks
        return np.array([(m.start, m.stop) for m in marks if isinstance(m, Band) and m.label == label])

    def assert_steps(self, label, steps, chart=0):
        """That a line is exactly these flat stretches, given in order as (start, stop, level)."""
        mark, drawn = self.mark(label, chart), []
        for (start, level), (stop, next_level) in pairwise(zip(mark.x, mark.y, strict=True)):
            if start != stop and np.isfinite([level, next_level]).all():
                assert level == next_level, f"{label} slopes at {start}"
                goes_on = drawn and drawn[-1][1:] == (start, level)
                drawn.append((drawn.pop()[0] if goes_on else start, stop, level))
        assert np.ravel(drawn) == pytest.approx(np.ravel(steps)), label


def has_data(mark):
    return isinstance(mark, Line | Points | Bars | HeatMap | Rule)


def label_of(mark):
    return mark.scale.label if isinstance(mark, HeatMap) else mark.label


def spoiled(mark):
    """The mark with ten times its values, plus one so that a zero moves too."""
    name = {Bars: "values", HeatMap: "z"}.get(type(mark), "y")
    if isinstance(mark, Rule) and mark.y is None:
        name = "x"
    return replace(mark, **{name: 10 * np.asarray(getattr(mark, name), float) + 1})


def with_each_mark_spoiled(result, scenery):
    for number, chart in enumerate(result.charts):
        for position, mark in enumerate(chart.marks):
            if has_data(mark) and label_of(mark) not in scenery:
                marks = [*chart.marks[:position], spoiled(mark), *chart.marks[position + 1 :]]
                charts = [*result.charts[:number], replace(chart, marks=marks), *result.charts[number + 1 :]]
                yield f"{chart.title}: “{label_of(mark)}”", replace(result, charts=charts)


def run_check(name):
    check, cases, scenery = CHECKS[name]
    calculator = get_calculator(name)
    for given in cases:
        result = calculator.run(**given)
        inputs = SimpleNamespace(**calculator.read(given)[0])
        check(Shown(result, inputs))
        for where, wrong in with_each_mark_spoiled(result, scenery):
            try:
                check(Shown(wrong, inputs))
            except AssertionError:
                continue
            pytest.fail(f"With {given}, a wrong mark goes unnoticed in {where}")
