"""The ways in which a measurement could pass one of today's rules without proving it."""

import numpy as np
import pytest
from pytest import approx

from handbook_core import HandbookError, rules
from handbook_core.assess import check_emissions
from handbook_core.readers import Trace
from tests.command import run

FIELD = "dBuV/m"
LORA = rules.requirement("fcc-15.247", carrier_hz=915e6)
HANDHELD = ("--limit", "fcc-97.307", "--power", "5W", "--carrier", "146.52MHz", "--bandwidth", "16kHz")


def peaks(rule, readings, unit="dBm", detector="peak", **options):
    trace = Trace(np.array(list(readings)) * 1e6, list(readings.values()), unit, detector=detector)
    return check_emissions(trace, rule, discrete=True, **options)


def sweep(start_hz, stop_hz, rbw_hz, tones, floor, unit="dBm", detector="peak"):
    hz = np.arange(start_hz, stop_hz + 1, rbw_hz / 4)
    power = sum(10 ** (level / 10) * 0.5 ** ((2 * (hz - at) / rbw_hz) ** 2) for at, level in tones.items())
    return Trace(hz, 10 * np.log10(power + 10 ** (floor / 10)), unit, rbw_hz, detector=detector)


def test_a_conducted_reading_cannot_show_a_restricted_band():
    check = peaks(LORA, {915: 30, 1830: -20, 2745: -80})
    assert check.verdict == "inconclusive" and "2.745 GHz" in " ".join(check.measure_again)
    assert peaks(LORA, {915: 30, 1830: 11, 2745: -80}).verdict == "fail"
    between = peaks(LORA, {915: 30, 1830: -20, 5490: -20})
    assert between.verdict == "pass" and {3, 4, 5} <= set(between.missed_harmonics)
    with pytest.raises(HandbookError):
        LORA.judge(2745e6, -80, "peak", unit="dBm")


def test_a_radiated_list_shows_both_kinds_of_limit():
    def verdict(second, third):
        return peaks(LORA, {915: 120, 1830: second, 2745: third}, FIELD, distance_m=3).verdict

    assert [verdict(99, 53), verdict(101, 53), verdict(99, 60), verdict(99, 75)] == [
        *("pass", "fail", "inconclusive", "fail")
    ]


def test_nothing_has_to_be_under_15_209():
    assert peaks(LORA, {915: 60, 1830: 50}, FIELD, distance_m=3).verdict == "inconclusive"


def test_the_carrier_must_be_read_in_100_khz():
    spur = sweep(1829e6, 1831e6, 100e3, {1830e6: 5}, -60)
    narrow, wide = (sweep(910e6, 920e6, rbw, {915e6: level}, -60) for rbw, level in ((1e5, 20), (1e6, 30)))
    assert check_emissions([wide, narrow, spur], LORA).worst_margin_db == approx(-5, abs=0.1)
    with pytest.raises(HandbookError, match="RBW of 100 kHz"):
        check_emissions([wide, spur], LORA)


def test_an_average_alone_does_not_prove_the_peak():
    rule = rules.requirement("fcc-15.209")
    assert rule.judge(2e9, 50, "average", 3).verdict == "inconclusive"
    both = [rule.judge(2e9, peak, "peak", 3, average_level=50).verdict for peak in (73, 75)]
    assert both == ["pass", "fail"]
    for detector, steady, verdict in (
        (None, False, "inconclusive"),
        (None, True, "pass"),
        ("peak", False, "pass"),
    ):
        assert peaks(rule, {2000: 50}, FIELD, detector, distance_m=3, steady=steady).verdict == verdict
        assert rule.judge(2e9, 50, detector, 3, steady=steady).verdict == verdict


@pytest.mark.parametrize(
    ("hz", "level", "metres", "verdict"),
    [
        (100e6, 33, 10, "pass"),
        (100e6, 34, 10, "fail"),
        (100e6, 0, 30, "pass"),
        (100e6, 0, 31, "inconclusive"),
        (50e6, 0, 1, "inconclusive"),
        (10e6, 69, 3, "pass"),
        (10e6, 70, 3, "fail"),
        (10e6, 0, 50, "inconclusive"),
    ],
)
def test_distances(hz, level, metres, verdict):
    assert rules.requirement("fcc-15.209").judge(hz, level, "quasi-peak", metres).verdict == verdict


def test_a_limit_that_is_not_known_cannot_be_passed():
    rule = rules.requirement("cispr-32-class-a")
    for level, verdict in ((20, "inconclusive"), (81, "fail")):
        assert rule.judge(2e9, level, "peak", 3).verdict == verdict
        assert peaks(rule, {100: 20, 2000: level}, FIELD, distance_m=3).verdict == verdict
    part = peaks(rule, {30: 20, 1000: 20}, FIELD, distance_m=3)
    assert (part.verdict, part.unmeasured_hz) == ("pass", ((1e9, 6e9),))


def test_a_wide_channel_needs_its_band():
    given = {"carrier_hz": 868.3e6, "bandwidth_hz": 600e3}
    assert rules.requirement("en-300-220", **given).judge(868.8e6, -20).verdict == "inconclusive"
    with_band = rules.requirement("en-300-220", **given, band_start_hz=868e6, band_stop_hz=868.6e6)
    assert with_band.judge(868.8e6, -20).verdict == "fail"


def test_a_base_station_with_no_band_fails_only_far_from_its_carrier():
    rule = rules.requirement("3gpp-base-station-b", carrier_hz=3.5e9, bandwidth_hz=100e6)
    readings = ((3.7e9, -20), (3.7e9, -31), (7e9, -20))
    assert [rule.judge(*each).verdict for each in readings] == ["inconclusive", "pass", "fail"]


@pytest.mark.parametrize(("letter", "offset_hz", "limit_dbm"), [("c", 8e3, 23.06), ("d", 10e3, -11.76)])
def test_a_line_inside_the_channel_is_held_to_the_mask(letter, offset_hz, limit_dbm):
    rule = rules.requirement(f"fcc-90.210-{letter}", power_w=10, carrier_hz=460e6)
    for over_db, verdict in ((2, "fail"), (-2, "pass")):
        trace = sweep(459.98e6, 460.02e6, 100, {460e6: 40, 460e6 + offset_hz: limit_dbm + over_db}, -70)
        assert check_emissions(trace, rule, start_hz=0).verdict == verdict


@pytest.mark.parametrize(
    ("point_mhz", "level", "verdict"), [(1297, 58, "inconclusive"), (1297, 53, "pass"), (1287, 58, "pass")]
)
def test_a_coarse_point_beside_a_restricted_band(point_mhz, level, verdict):
    """The third harmonic, at 1301.76 MHz, is drawn at 1297 MHz: outside the band that begins at 1300 MHz."""
    megahertz = np.arange(1007, 2000, 10)
    trace = Trace(megahertz * 1e6, np.where(megahertz == point_mhz, level, 20.0), FIELD, 1e6, detector="peak")
    fob = rules.requirement("fcc-15.231", carrier_hz=433.92e6)
    assert check_emissions(trace, fob, distance_m=3).verdict == verdict


def test_a_weaker_carrier_uses_up_a_relative_margin():
    rule = rules.requirement("fcc-97.307", power_w=100, carrier_hz=14.2e6, bandwidth_hz=3e3)
    verdicts = [peaks(rule, {14.2: dbm, 28.4: 5}, detector="rms").verdict for dbm in (50, 48.5, 46)]
    assert verdicts == ["pass", "pass", "inconclusive"]


def test_a_sideband_is_not_failed_as_a_spur():
    rule = rules.requirement("fcc-97.307", power_w=5, carrier_hz=146e6, bandwidth_hz=16e3)
    assert [rule.judge(146e6 + hz, 0).verdict for hz in (40e3, 41e3)] == ["inconclusive", "fail"]


def test_a_part_15_carrier_is_judged_too():
    fob = rules.requirement("fcc-15.231", carrier_hz=433.92e6)

    def verdict(rule, readings):
        return peaks(rule, readings, FIELD, distance_m=3, steady=True).verdict

    assert [verdict(fob, {433.92: level, 867.84: 55}) for level in (80, 82, 50)] == [
        *("pass", "fail", "inconclusive")
    ]
    assert verdict(fob, {433.92: 50, 435: 55}) == "inconclusive"
    general = rules.requirement("fcc-15.209", carrier_hz=300e6)
    assert [verdict(general, {300: level, 600: 30}) for level in (45, 47)] == ["pass", "fail"]
    for name, carrier_hz in (("fcc-15.231", 403e6), ("fcc-15.209", 500e6)):
        assert rules.requirement(name, carrier_hz=carrier_hz).judge(2e9, 0, "peak", 3).verdict == "fail"


def test_the_command_names_the_text_and_what_it_leaves_out(tmp_path):
    path = tmp_path / "peaks.csv"
    path.write_text("Frequency (MHz),Level (dBm)\n146.52,37\n293.04,-14.5\n439.56,-30\n")
    status, out, _ = run("emissions", path, "--discrete", *HANDHELD)
    head = " ".join(out.split("\n\n")[0].split())
    assert status == 1 and "1.52 dB over" in head
    assert "text of 2023" in head and "unofficial copy" in head and "unwanted emissions only" in head
    error = run("emissions", path, "--discrete", *HANDHELD[:4]).error
    assert "--carrier, the carrier's frequency; --bandwidth, the necessary bandwidth" in error
    assert run("emissions", path, "--discrete", *HANDHELD, "--edition", "SM.329-13").status == 2
    unused = run("emissions", path, "--discrete", *HANDHELD, "--clock", "1GHz", "--json").out["warnings"]
    assert any("highest frequency is not used" in text for text in unused)
    later = ("--category", "B", "--service", "pmr", *HANDHELD[2:], "--edition", "SM.329-13", "--json")
    assert run("emissions", path, "--discrete", *later).out["limit"].startswith("SM.329-13")


def test_a_pass_on_one_source_says_so_first(tmp_path):
    path = tmp_path / "peaks.csv"
    path.write_text("Frequency (MHz),Level (dBuV/m)\n2000,70\n")
    name, words = "sm329-13-category-z-class-b", "one second-hand source"
    out = run("emissions", path, "--discrete", "--limit", name, "--distance", "3m").out
    assert words in " ".join(out.splitlines()[:2])
    assert words in str(rules.requirement(name).judge(2e9, 70, "peak", 3)).partition(", margin")[0]
    low_power = rules.requirement("fcc-15.249", carrier_hz=915e6)
    assert [words in low_power.judge(hz, 30, "peak", 3).scope for hz in (800e6, 1830e6)] == [True, False]


def test_the_list_of_rules():
    listed = {each["name"]: each for each in run("rules", "--json").out["rules"]}
    assert tuple(listed) == rules.rule_names()
    assert listed["fcc-73.317"]["needs"] == ["--power", "--carrier"]
    text = run("rules", "en-300-328").out
    assert "V2.2.2 (2019-07), from two second-hand sources" in text and "occupied bandwidth" in text
    assert run("rules", "fcc-1").status == 2
