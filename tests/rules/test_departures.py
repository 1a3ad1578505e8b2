"""Where today's verdict departs from SM.329-8's, and that the book lists every rule."""

import re
from pathlib import Path

import pytest
from pytest import approx

from handbook_core import rules, sm329
from handbook_core.validation.topics.rules import CASES


@pytest.mark.parametrize(
    ("radio", "spur_hz", "earlier_dbm", "today_dbm"),
    [
        (("data", "europe", 0.025, 868.3e6, 125e3), 800e6, -54, -36),
        (("data", "europe", 0.05, 2437e6, 20e6), 750e6, -54, -36),
        (("amateur", "us", 5, 146e6, 16e3), 292e6, 37 - 50, 37 - 53),
        (("amateur", "us", 100, 146e6, 16e3), 292e6, 50 - 63, 50 - 60),
        (("amateur", "us", 100, 14e6, 3e3), 28e6, 50 - 50, 50 - 43),
        (("amateur", "us", 0.1, 14e6, 3e3), 28e6, 20 - 33, 20 - 43),
        (("data", "us", 1, 915e6, 500e3), 2745e6, -13, -41.2),
    ],
)
def test_a_spur_then_and_now(radio, spur_hz, earlier_dbm, today_dbm):
    both = rules.compare(*radio)
    found = [line.at(spur_hz).level for line in (both.earlier_dbm, both.today_dbm)]
    assert found == approx([earlier_dbm, today_dbm], abs=0.06)


def test_it_equipment_at_2_ghz():
    assert sm329.category_z_limit("B").at(2e9).level is None
    assert (
        str(rules.requirement("sm329-13-category-z-class-b").at(2e9)) == "74 dB(µV/m) in 1 MHz at 3 m, peak"
    )


def test_the_validation_page_lists_every_rule():
    assert {name for name, *_ in CASES} == set(rules.rule_names())


def test_the_guides_example_rule_works():
    guide = (Path(__file__).parents[2] / "book" / "architecture.md").read_text(encoding="utf-8")
    example = {}
    exec(re.search(r"## Add a rule.*?```python\n(.*?)```", guide, re.DOTALL)[1], example)
    (rule,) = example["RULES"]
    assert rule.needs == ("power_w", "carrier_hz")
    assert rule.build(power_w=10, carrier_hz=150e6).judge(300e6, -19).margin_db == approx(-1)
