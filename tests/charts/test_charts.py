"""Every calculator's charts, by value. Each ``check_*.py`` beside this file registers one group's checks."""

from importlib import import_module
from pathlib import Path

import pytest

from handbook_core.calculators import calculator_names
from tests.charts.harness import CHECKS, run_check

for path in Path(__file__).parent.glob("check_*.py"):
    import_module(f"tests.charts.{path.stem}")


@pytest.mark.parametrize("name", calculator_names())
def test_each_mark_has_the_right_values(name):
    assert name in CHECKS, "Write its check in tests/charts/."
    run_check(name)
