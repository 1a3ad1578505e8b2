import warnings

import pytest

from tests.public_surface import broken, current, new_names, pinned

HOW_TO_PIN = "pin these with `python -m tests.public_surface`"
FUNCTION = "k49.field(erp_w, distance_m=1, *, loss_db=0)"
CHOICE = "calculator k49-field kind: Choice handset base"


def test_no_promise_is_broken():
    assert broken(pinned(), current()) == []


def test_nothing_is_public_by_accident():
    pins, promises = pinned(), current()
    assert new_names(pins, promises) == [], HOW_TO_PIN
    if promises - pins:
        warnings.warn(f"{HOW_TO_PIN}: {sorted(promises - pins)}", stacklevel=1)


@pytest.mark.parametrize(
    ("pin", "now"),
    [
        (FUNCTION, {"k49.field(erp_w, distance_m=1, gain=1, *, loss_db=0)"}),
        (FUNCTION, {"k49.field(erp_w, distance_m=1, *, edition=None, loss_db=0)"}),
        (FUNCTION, {"k49.field(erp_w=2, distance_m=1, loss_db=0)"}),
        (CHOICE, {"calculator k49-field kind: Choice handset car base"}),
        (CHOICE, {CHOICE, "calculator k49-field gain: Number dB"}),
        ("command calc --json", {"command calc --json", "command calc --quiet"}),
    ],
)
def test_an_optional_addition_is_allowed(pin, now):
    assert broken({pin}, now) == new_names({pin}, now) == []


@pytest.mark.parametrize(
    ("pin", "now"),
    [
        (FUNCTION, "k49.field_strength(erp_w, distance_m=1, *, loss_db=0)"),
        (FUNCTION, "k49.field(power_w, distance_m=1, *, loss_db=0)"),
        (FUNCTION, "k49.field(erp_w, gain=1, distance_m=1, *, loss_db=0)"),
        (FUNCTION, "k49.field(erp_w, distance_m=2, *, loss_db=0)"),
        (FUNCTION, "k49.field(erp_w, distance_m, *, loss_db=0)"),
        (FUNCTION, "k49.field(erp_w, *, distance_m=1, loss_db=0)"),
        (FUNCTION, "k49.field(erp_w, /, distance_m=1, *, loss_db=0)"),
        (FUNCTION, "k49.field(erp_w, distance_m=1)"),
        (FUNCTION, "k49.field(erp_w, distance_m=1, *, loss_db=0, edition)"),
        ("Table(*rows)", "Table(title='', *rows)"),
        ("Limit unpacks into 3", "Limit unpacks into 4"),
        (CHOICE, "calculator k49-field kind: Choice handset car"),
        ("command calc requires []", "command calc requires ['name']"),
    ],
)
def test_a_break_is_caught(pin, now):
    assert broken({pin}, {now}) == [pin]


def test_a_new_name_must_be_pinned():
    assert new_names({FUNCTION}, {FUNCTION, "k49.helper()"}) == ["k49.helper()"]
