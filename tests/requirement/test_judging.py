"""A requirement's verdicts, against values worked from the printed tables."""

from math import log10

import pytest
from pytest import approx

from handbook_core import HandbookError, sm329, sm1879
from handbook_core.assess import check_emissions
from handbook_core.basics import Carrier, Citation, LimitLine, Reference, Requirement, Segment
from handbook_core.readers import Trace
from tests.command import run

QP = "quasi-peak"


def outcome(decision):
    return decision.verdict, decision.margin_db


def flat(level, unit, **options):
    line = LimitLine("Flat", [Segment(1e6, 1e9, level, unit, Citation("Test", ""))])
    return Requirement("Flat", [line], **options)


def emissions(tmp_path, row, unit, *options):
    (tmp_path / "peak.csv").write_text(f"Frequency (MHz),Level ({unit})\n{row}\n")
    return run("emissions", tmp_path / "peak.csv", "--discrete", "--detector", QP, *options, "--json")


@pytest.mark.parametrize(
    ("name", "hz", "level", "metres", "verdict", "margin_db"),
    [
        ("korea-class-a-indoor", 100e6, 45, 3, "inconclusive", 40 - 45 + 20 * log10(10 / 3)),
        ("korea-class-a-indoor", 100e6, 20, 30, "inconclusive", 40 - 20 - 20 * log10(3)),
        ("korea-class-a-indoor", 100e6, 55, 3, "fail", 40 - 55 + 20 * log10(10 / 3)),
        ("korea-class-a-indoor", 100e6, 40, 10, "pass", 0),
        ("korea-class-b-indoor", 100e6, 40.5, 3, "pass", 0),
        ("korea-class-b-indoor", 100e6, 40.51, 3, "fail", -0.01),
        ("korea-class-b-indoor", 100e6, 10, 5, "inconclusive", 30 - 10 + 20 * log10(2)),
        ("korea-class-b-indoor", 12e6, 10, 10, "inconclusive", 54 - 10 - 40 * log10(10 / 3)),
        ("us-in-house", 12e6, 45.6, 10, "pass", 20 * log10(30) - 45.6 + 40 * log10(3)),
        ("us-in-house", 12e6, 20, 60, "inconclusive", 20 * log10(30) - 20 - 40 * log10(2)),
        ("brazil-lv-outside-exclusions", 12e6, 45.6, 10, "inconclusive", 20 * log10(30 * 3) - 45.6),
    ],
)
def test_each_rule_has_its_own_distances(name, hz, level, metres, verdict, margin_db):
    assert outcome(sm1879.requirement(name).judge(hz, level, QP, metres)) == (verdict, approx(margin_db))


def test_koreas_line_at_3_m_uses_the_printed_correction_and_keeps_its_conditions():
    class_b, class_a = (sm1879.limit_at_distance(sm1879.korea_limit(each, "indoor"), 3) for each in "BA")
    assert class_b.at(100e6).level == 40.5
    assert "1 m cube" in Requirement.of(class_b).judge(100e6, 30, QP, 3).cautions[0]
    assert sm1879.judge_reading(class_a, 100e6, 30, QP, 3).verdict == "inconclusive"


def test_the_command_keeps_to_a_rules_distances_and_law(tmp_path):
    korea = emissions(tmp_path, "100,45", "dBuV/m", "--limit", "korea-class-a-indoor", "--distance", "3m")
    assert korea.status == 3 and "Measure at 10 m" in korea.out["measure_again"][0]
    american = emissions(tmp_path, "12,45.6", "dBuV/m", "--limit", "us-in-house", "--distance", "10m")
    assert (american.status, american.out["worst_margin_db"]) == (0, approx(3.03, abs=0.005))


@pytest.mark.parametrize(
    ("level", "average", "verdict", "margin_db"),
    [
        (28, None, "inconclusive", -8),
        (28, 19, "pass", 1),
        (29.5, 10, "pass", 0.5),
        (28, 21, "fail", -1),
        (31, 10, "fail", -1),
        (20, None, "pass", 0),
    ],
)
def test_japan_limits_the_quasi_peak_to_30_and_the_average_to_20(level, average, verdict, margin_db):
    decision = sm1879.requirement("japan-mains").judge(12e6, level, QP, average_level=average)
    assert outcome(decision) == (verdict, margin_db)


def test_the_command_names_japans_average_limit(tmp_path):
    status, out, _ = emissions(
        tmp_path, "12,28", "dBuA", "--rbw", "9kHz", "--limit", "japan-mains-quasi-peak"
    )
    assert status == 3 and "8 dB over the average limit" in out["headline"]


def test_both_detectors_columns_settle_japans_rule():
    traces = [
        Trace([12e6], [level], "dBuA", 9e3, detector) for level, detector in ((28, QP), (19, "average"))
    ]
    check = check_emissions(traces, "japan-mains", discrete=True)
    assert (check.verdict, check.worst_margin_db) == ("pass", 1)


def test_category_a_binds_where_a_row_is_laxer():
    station = sm329.Transmitter("C", "fm-broadcast", 100, 98e6, 180e3)
    spur = Trace([196e6], [-14.5], "dBm")
    for limit in (station, sm329.spurious_mask(station)):
        check = check_emissions(spur, limit, discrete=True)
        assert (check.verdict, check.worst_margin_db) == ("fail", -1.5)
    assert sm329.spurious_limit(196e6, "C", "fm-broadcast", power_w=100, fundamental_hz=98e6).level_dbm == -16
    assert "allows −13 dBm" in sm329.requirement(station).row_at(196e6).fall_back


@pytest.mark.parametrize(
    ("level", "options", "verdict", "margin_db"),
    [
        (-30, {"discrete": True}, "pass", 5),
        (-30, {}, "inconclusive", -13 + 30 - 10 * log10(1e6 / 3e3)),
        (-40, {}, "pass", -13 + 40 - 10 * log10(1e6 / 3e3)),
        (-24, {}, "fail", -1),
        (-12, {"bandwidth_hz": 1e6}, "fail", -1),
        (-20, {"bandwidth_hz": 1e6}, "inconclusive", -5),
    ],
)
def test_telemetry_meets_its_own_row_in_3_khz_and_category_a_in_1_mhz(level, options, verdict, margin_db):
    telemetry = sm329.requirement(sm329.Transmitter("C", "aeronautical-telemetry", 10, 1.5e9, 1e6))
    assert outcome(telemetry.judge(3e9, level, **options)) == (verdict, approx(margin_db))


def test_noise_that_meets_the_telemetry_row_fails_category_a_in_a_trace():
    hz = [3e9 + 1e3 * step for step in range(3001)]
    noise = Trace(hz, [-30.0] * len(hz), "dBm", 3e3, "rms")
    telemetry = sm329.Transmitter("C", "aeronautical-telemetry", 10, 1.5e9, 1e6)
    check = check_emissions(noise, telemetry)
    assert check.verdict != "pass" and check.emissions[0].reference_bandwidth_hz == 1e6
    assert {sweep.reference_bandwidth_hz for sweep in sm329.sweep_plan(telemetry).sweeps} == {3e3, 1e5, 1e6}


@pytest.mark.parametrize(
    ("limit_unit", "limit", "unit", "level", "margin_db"),
    [
        ("dBm e.r.p.", -36, "dBm e.i.r.p.", -35, 1.15),
        ("dBm e.i.r.p.", -36, "dBm e.r.p.", -37, -1.15),
        ("dBm", -13, "dBc", -50, -3),
        ("dBm", -13, "dBc", 60, 7),
        ("dBc", 43, "dBm", 0, -3),
        ("dBm", -13, "dBW", -44, 1),
    ],
)
def test_a_level_is_put_in_the_limits_own_terms(limit_unit, limit, unit, level, margin_db):
    requirement = flat(limit, limit_unit, carrier=Carrier(100e3, power_w=10))
    assert requirement.judge(10e6, level, unit=unit).margin_db == approx(margin_db)


def test_a_segment_says_what_its_level_is_of():
    units = ("dBm", "dBc", "dBm e.r.p.", "dBm e.i.r.p.", "dB(µV/m)")
    assert [flat(-30, unit).line.segments[0].reference for unit in units] == list(Reference)


@pytest.mark.parametrize(
    ("requirement", "options", "words"),
    [
        (flat(-36, "dBm e.r.p."), {"unit": "dBm"}, "cannot show"),
        (flat(-13, "dBm"), {"unit": "dBc"}, "carrier's power is not known"),
        (flat(-13, "dBm"), {"detector": "fast"}, "detector"),
        (sm1879.requirement("japan-mains"), {"average_level": 1}, "swapped"),
        (sm1879.requirement("germany"), {}, "distance_m"),
    ],
)
def test_a_reading_that_cannot_be_judged_is_refused(requirement, options, words):
    with pytest.raises(HandbookError, match=words):
        requirement.judge(10e6, 0, **options)


def test_no_number_is_no_pass_and_an_unused_distance_is_named(tmp_path):
    radio = sm329.requirement(sm329.Transmitter("A", "general", 5, 150e6, 16e3))
    assert outcome(radio.judge(150.01e6, -100)) == ("inconclusive", None)
    assert "distance_m is not used" in radio.judge(300e6, -20, distance_m=3).cautions[0]
    out = emissions(tmp_path, "12,15", "dBuA", "--limit", "japan-mains", "--distance", "3m").out
    assert out["warnings"][0].startswith("The distance is not used")


def test_the_us_surveys_positions_follow_the_middle_of_the_band():
    printed_m = (0, 5.765, 11.531, 17.296, 23.06, 34.592, 46.123)
    assert sm1879.us_measuring_positions(13e6, 4e6) == approx(printed_m, abs=0.002)
    assert len(sm1879.us_measuring_positions(8e6, 4e6)) == 5


def test_a_carrier_is_checked():
    with pytest.raises(HandbookError, match="power_w"):
        Carrier(100e6, power_w=-1)
