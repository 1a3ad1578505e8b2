"""“Which rules apply to my radio?”, and its link to the trace check."""

from html import escape
from urllib.parse import parse_qsl, urlsplit

import pytest

from handbook_core.calculators import get_calculator
from handbook_core.views.result_html import answers_html

RADIO = get_calculator("rules-my-radio")
NAMES = ["97.307", "97.307", "300 220", "15.247", "15.231", "300 328", "90.210(d)", "73.317", "101.111"]
IN_EUROPE = {"device": "land-mobile", "market": "europe"}


@pytest.mark.parametrize(
    ("values", "name"),
    [*zip((each.values for each in RADIO.presets), NAMES, strict=True), (IN_EUROPE, "329-13")],
)
def test_one_click_opens_the_trace_check_with_the_same_rule(values, name):
    result = RADIO.run(**values)
    assert name in result.answers[0].value and "unwanted emissions only" in result.summary
    (link,) = result.links
    assert f'href="{escape(link.address)}"' in answers_html(result)
    address = urlsplit(link.address)
    given = {key.removeprefix(f"{address.fragment}."): text for key, text in parse_qsl(address.query)}
    page = get_calculator(address.fragment).run(**given)
    assert ("Limit", result.answers[0].value) in page.working


def test_a_carrier_outside_the_usual_rule_is_told_so():
    result = RADIO.run(device="data", carrier=5.2e9, bandwidth=20e6, power=0.2)
    assert "SM.329-13" in result.answers[0].value and "15.247" in result.warnings[0]


def test_the_table_marks_the_restricted_harmonics():
    (table,) = RADIO.run(**RADIO.presets[4].values).tables
    assert [row[0] for row in table.rows if row[-1] == "yes"] == [3, 9, 10]
