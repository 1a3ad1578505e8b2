"""``calc`` uses a typed value or refuses it, and says what it assumed."""

import pytest

from tests.command import run

LINK = (
    "service=fixed category=B source=F.1191-1 power=1W fundamental=7.5GHz separation=28MHz frequency=7.58GHz"
)


def my_limit(settings, *options):
    return run("calc", "sm329-my-limit", *settings.split(), *options, "--json")


def assumed(out):
    return next((text for text in out["warnings"] if "did not give" in text), "")


def test_a_typed_separation_picks_category_cs_row():
    out = my_limit(
        "service=land-mobile category=C power=5W fundamental=155MHz bandwidth=4kHz separation=6.25kHz"
    ).out
    assert out["answers"][0]["value"] == 30 - 55


def test_the_first_answer_is_the_limit_that_binds():
    out = my_limit("service=fm-broadcast category=C power=100W fundamental=98MHz bandwidth=180kHz").out
    assert out["answers"][0]["value"] == 30 - 46


@pytest.mark.parametrize("setting", ["separation=25kHz", "source=F.1191-1", "radar_bandwidth=nonsense"])
def test_a_value_that_plays_no_part_is_refused(setting):
    status, _, error = my_limit(f"service=amateur {setting}")
    assert status == 2 and f"{setting.partition('=')[0]}: It applies only when" in error


def test_a_presets_value_gives_way_to_a_typed_choice():
    status, out, _ = my_limit("service=amateur", "--preset", 6)
    assert status == 0
    assert out["inputs"]["separation"] == {
        "value": None,
        "unit": "Hz",
        "text": "",
        "from": "default",
        "applies": False,
    }
    assert [out["inputs"][key]["from"] for key in ("service", "power", "shape")] == [
        "typed",
        "preset",
        "default",
    ]


def test_a_default_that_decides_the_answer_is_named_and_no_other():
    assert assumed(my_limit(LINK).out).count("=") == 2  # one of them is in "key=value"
    assert "bandwidth = 16 kHz" in assumed(my_limit(LINK).out)
    assert not assumed(my_limit(f"{LINK} bandwidth=28MHz").out)


def test_inputs_says_when_each_applies():
    listed = {item["key"]: item["applies"] for item in my_limit("", "--inputs").out["inputs"]}
    assert listed["power"] == "always"
    assert listed["source"] == "when category is B and service is fixed or fixed-terminal"
