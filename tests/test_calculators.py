"""Runs every declared calculator and its Python, so a new one is covered as soon as its file exists."""

import inspect
import math
import re

import numpy as np
import pytest

from handbook_core import HandbookError
from handbook_core.calculators import (
    Bars,
    Choice,
    HeatMap,
    Line,
    Number,
    Points,
    Toggle,
    calculator_names,
    get_calculator,
)
from tests.snippets import assert_tidy, checked_code

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
every_calculator = pytest.mark.parametrize("name", calculator_names())


def assert_sound(result):
    assert result.answers and result.charts and result.working and result.sources
    for answer in result.answers:
        assert isinstance(answer.value, str) or math.isfinite(answer.value), answer
    words = [result.summary, *result.warnings, *(step.text for step in result.working)]
    assert not re.search(r"\b(nan|inf|None)\b|np\.float|\\[a-z]{3}", " ".join(words))
    for chart in result.charts:
        assert chart.title and chart.x.label and chart.marks
        for mark in chart.marks:
            if isinstance(mark, Line | Points):
                x, y = np.asarray(mark.x, float), np.asarray(mark.y, float)
                assert x.shape == y.shape and not np.isinf([x, y]).any(), mark.label
                assert not (chart.x.log and (x <= 0).any()) and not (chart.y.log and (y <= 0).any())
            elif isinstance(mark, Bars):
                assert len(mark.names) == len(mark.values)
            elif isinstance(mark, HeatMap):
                assert np.shape(mark.z) == (len(mark.y), len(mark.x))


def extremes(item):
    if isinstance(item, Number):
        return [item.low, item.high, *([None] if item.optional else [])]
    if isinstance(item, Choice):
        return [option for option in item.options if option != item.default]
    return [not item.default] if isinstance(item, Toggle) else []


def revealing(item):
    return {key: wanted[0] for key, wanted in item.only_when.items()}


@every_calculator
def test_declaration_is_consistent(name):
    calculator = get_calculator(name)
    keys = [item.key for item in calculator.inputs]
    assert sorted(keys) == sorted(inspect.signature(calculator.compute).parameters)
    parts = [item.transmitter for item in calculator.inputs if item.transmitter]
    assert len(parts) == len(set(parts))
    for item in calculator.inputs:
        is_number = isinstance(item.default, float)
        expected = pytest.approx(item.default, rel=1e-9, abs=0) if is_number else item.default
        assert item.read(item.text(item.default)) == expected
        assert set(item.only_when) <= set(keys)
        if isinstance(item, Number):
            assert item.low < item.high and (item.low > 0 or not item.log)


@every_calculator
def test_defaults_and_presets(name, tmp_path):
    calculator = get_calculator(name)
    codes = []
    for values in [{}, *(preset.values for preset in calculator.presets)]:
        result = calculator.run(**values)
        assert_sound(result)
        codes.append(checked_code(calculator, values, result))
    assert_tidy(codes, tmp_path)


@every_calculator
def test_range_ends_give_a_result_or_a_message_beside_a_control(name, tmp_path):
    calculator = get_calculator(name)
    answered = refused = 0
    codes = []
    for item in calculator.inputs:
        for value in extremes(item):
            values = {**revealing(item), item.key: value}
            try:
                result = calculator.run(**values)
            except HandbookError as error:
                # One input's end may clash with another's default, but the user must learn which to move.
                assert calculator.input_blamed_for(error), f"{item.key}={value}: {error}"
                refused += 1
                continue
            assert_sound(result)
            answered += 1
            if not calculator.slow:
                codes.append(checked_code(calculator, values, result))
    assert answered > 2 * refused
    assert_tidy(codes, tmp_path)
