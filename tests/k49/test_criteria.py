import pytest

from handbook_core import HandbookError, k49

ALL_GOOD = dict.fromkeys(["call_held", "memory_kept", "receives_call", "clears_call", "makes_call"], True)


@pytest.mark.parametrize(
    ("line", "sound", "background", "field", "expected"),
    [
        (-50, 55, 39.99, 3, "pass"),
        (-49.99, 55, 30, 3, "fail"),
        (-50, 55.01, 30, 3, "fail"),
        (-60, 50, 40, 3, "inconclusive"),
        (-60, 60, 45, 3, "inconclusive"),
        (-40, 50, 45, 3, "fail"),
        (None, 50, 30, 3, "inconclusive"),
        (-60, None, 30, 3, "inconclusive"),
        (-60, 50, None, 3, "inconclusive"),
        (-40, None, None, 3, "fail"),
        (-60, 50, 30, 2.99, "inconclusive"),
        (-40, 50, 30, 2.99, "fail"),
        (-60, 50, 30, 3.01, "pass"),
        (-40, 50, 30, 3.01, "inconclusive"),
    ],
)
def test_criterion_a(line, sound, background, field, expected):
    assert k49.criterion_a(line, sound, background, field).verdict == expected


def test_criterion_a_gives_margins_and_reasons():
    performance = k49.criterion_a(-56, 58, 35)
    assert [finding.margin_db for finding in performance.findings] == [6, -3]
    assert str(performance).splitlines() == [
        "Tone on the line: pass, 6 dB under the limit",
        "Sound at the ear: fail, 3 dB over the limit",
        "Verdict: fail",
    ]


@pytest.mark.parametrize("check", ALL_GOOD)
def test_criterion_b_needs_every_check(check):
    verdicts = [k49.criterion_b(**ALL_GOOD | {check: outcome}).verdict for outcome in (True, False, None)]
    assert verdicts == ["pass", "fail", "inconclusive"]
    with pytest.raises(HandbookError, match=check):
        k49.criterion_b(**ALL_GOOD | {check: "no"})


def test_criterion_b_needs_10_v_per_m():
    verdicts = [k49.criterion_b(**ALL_GOOD, field_v_per_m=field).verdict for field in (9.99, 10, 10.01)]
    assert verdicts == ["inconclusive", "pass", "pass"]


def test_a_nan_reading_is_refused():
    with pytest.raises(HandbookError, match="line_noise_dbm"):
        k49.criterion_a(float("nan"), 50, 30)


def test_each_test_level_belongs_to_its_own_criterion():
    assert [k49.criterion_in_field(field) for field in (0, 3, 3.01, 10, 10.01)] == ["A", "A", "B", "B", None]
