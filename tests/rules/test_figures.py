"""Each rule's figures, typed from its text or worked by hand, on both sides of every edge."""

from math import log10

import numpy as np
import pytest
from pytest import approx

from handbook_core import HandbookError, rules
from handbook_core.basics import Coverage

QP, AV = "quasi-peak", "average"


def db(microvolts):
    return 20 * log10(microvolts)


def dbm(watts):
    return 10 * log10(watts) + 30


def levels(requirement, *frequencies_hz):
    return [requirement.at(hz).level for hz in frequencies_hz]


def across(requirement, edge_hz):
    """Just under an edge, on it, and just over it."""
    return levels(requirement, edge_hz - 0.001, edge_hz, edge_hz + 0.001)


def outwards(requirement, offset_hz):
    """Just inside an offset, on it, and just outside it. Both sides of the carrier must agree."""
    carrier_hz = requirement.carrier.frequency_hz
    upper = across(requirement, carrier_hz + offset_hz)
    assert across(requirement, carrier_hz - offset_hz)[::-1] == approx(upper, abs=1e-3)
    return approx(upper, abs=1e-3)


def radio(name, watts, carrier_hz, bandwidth_hz=None):
    return rules.requirement(name, power_w=watts, carrier_hz=carrier_hz, bandwidth_hz=bandwidth_hz)


@pytest.mark.parametrize(
    ("name", "watts", "carrier_hz", "attenuation_db"),
    [
        ("fcc-97.307", 5, 146e6, 53.0),
        ("fcc-97.307", 1, 146e6, 46.0),
        ("fcc-97.307", 0.2, 146e6, 40),
        ("fcc-97.307", 0.05, 146e6, 37.0),
        ("fcc-97.307", 100, 146e6, 60),
        ("fcc-97.307", 24, 146e6, 59.82),
        ("fcc-97.307", 26, 146e6, 60),
        ("fcc-97.307", 100, 14e6, 43),
        ("fcc-97.307", 0.1, 14e6, 43),
        ("fcc-97.307", 100, 30e6 - 1, 43),
        ("fcc-97.307", 100, 30e6, 60),
        ("fcc-97.307", 100, 225e6, 60),
        ("fcc-97.307-before-2003", 4.99, 14e6, 30),
        ("fcc-97.307-before-2003", 5, 14e6, 40),
        ("fcc-97.307-before-2003", 1000, 14e6, 43.01),
    ],
)
def test_amateur(name, watts, carrier_hz, attenuation_db):
    rule = radio(name, watts, carrier_hz, 3e3)
    assert dbm(watts) - rule.at(2 * carrier_hz).level == approx(attenuation_db, abs=0.025)
    assert outwards(rule, 1.5e3) == [None, None, rule.at(2 * carrier_hz).level]


def test_amateur_has_no_figure_above_225_mhz():
    decision = radio("fcc-97.307", 5, 225e6 + 1, 16e3).judge(450e6, -100)
    assert (decision.verdict, decision.limit.coverage) == ("inconclusive", Coverage.NOT_COVERED)


@pytest.mark.parametrize(
    ("name", "edge_hz", "microvolts"),
    [
        ("fcc-15.209", 490e3, (2400 / 490, 24000 / 490, 24000 / 490)),
        ("fcc-15.209", 1.705e6, (24000 / 1705, 24000 / 1705, 30)),
        ("fcc-15.209", 30e6, (30, 100, 100)),
        *(
            (name, *row)
            for name in ("fcc-15.209", "fcc-15.109-class-b")
            for row in ((88e6, (100, 100, 150)), (216e6, (150, 150, 200)), (960e6, (200, 200, 500)))
        ),
        ("fcc-15.109-class-a", 88e6, (90, 90, 150)),
        ("fcc-15.109-class-a", 216e6, (150, 150, 210)),
        ("fcc-15.109-class-a", 960e6, (210, 210, 300)),
    ],
)
def test_radiated_edges(name, edge_hz, microvolts):
    assert across(rules.requirement(name), edge_hz) == approx([db(each) for each in microvolts])


def test_detectors_distances_and_the_peak_cap():
    rule = rules.requirement("fcc-15.209")
    for hz, detector, metres, width_hz in [
        (9e3, AV, 300, 200),
        (90e3 - 1, AV, 300, 200),
        (90e3, QP, 300, 200),
        (110e3, QP, 300, 200),
        (110e3 + 1, AV, 300, 200),
        (490e3 - 1, AV, 300, 9e3),
        (490e3, QP, 30, 9e3),
        (30e6 - 1, QP, 30, 9e3),
        (30e6, QP, 3, 120e3),
        (1e9, QP, 3, 120e3),
        (1e9 + 1, AV, 3, 1e6),
    ]:
        main, *caps = rule.limits_at(hz)
        assert (main.segment.detector, main.segment.distance_m, main.segment.bandwidth_hz) == (
            (detector, metres, width_hz)
        )
        assert [(cap.level - main.level, cap.segment.detector) for cap in caps] == (
            [(approx(20), "peak")] * (detector == AV)
        )
    assert rules.requirement("fcc-15.109-class-a").at(100e6).segment.distance_m == 10
    assert rules.average_from_peak(np.array([80, 80]), np.array([0.5, 1])) == approx([73.9794, 80])


@pytest.mark.parametrize(
    ("carrier_hz", "top_hz"),
    [(433.92e6, 4.3392e9), (5.8e9, 40e9), (10e9 - 1, 40e9), (10e9, 50e9), (29e9, 100e9), (30e9, 150e9)],
)
def test_a_transmitters_range(carrier_hz, top_hz):
    assert rules.requirement("fcc-15.209", carrier_hz=carrier_hz).range_hz == approx((9e3, top_hz))


def test_a_digital_devices_range():
    tops = {107e6: 1e9, 108e6: 2e9, 499e6: 2e9, 500e6: 5e9, 1.2e9: 6e9, 9e9: 40e9, None: 40e9}
    for clock_hz, top_hz in tops.items():
        assert rules.requirement("fcc-15.109-class-b", clock_hz=clock_hz).range_hz == (30e6, top_hz)
    assert rules.requirement("fcc-15.231", carrier_hz=315e6, clock_hz=600e6).range_hz == (9e3, 5e9)


def test_restricted_bands():
    assert len(rules.RESTRICTED_BANDS_HZ) == 65
    for carrier_hz, orders in ((915e6, [3, 4, 5, 8, 9, 10]), (433.92e6, [3, 9, 10])):
        assert [n for n in range(1, 11) if rules.is_restricted(n * carrier_hz)] == orders
    spread, general = rules.requirement("fcc-15.247", carrier_hz=915e6), rules.requirement("fcc-15.209")
    for start_hz, stop_hz in rules.RESTRICTED_BANDS_HZ[:-1]:
        probes = np.array([start_hz - 1, start_hz, stop_hz, stop_hz + 1])
        assert rules.is_restricted(probes).tolist() == [False, True, True, False]
        assert levels(spread, *probes) == approx([-20, *levels(general, start_hz, stop_hz), -20])
    assert across(spread, 38.6e9) == approx([-20, db(500), db(500)])


@pytest.mark.parametrize("name", ["fcc-15.207", "fcc-15.107-class-b", "cispr-32-class-b-mains"])
def test_mains_class_b(name):
    rule = rules.requirement(name)
    table = {150e3: 66, (150e3 * 500e3) ** 0.5: 61, 500e3: 56, 5e6: 56, 5e6 + 1: 60, 30e6: 60}
    for hz, level in table.items():
        assert [each.level for each in rule.limits_at(hz)] == approx([level, level - 10])
    assert levels(rule, 150e3 - 1, 30e6 + 1) == [None, None]


@pytest.mark.parametrize("name", ["fcc-15.107-class-a", "cispr-32-class-a-mains"])
def test_mains_class_a(name):
    for hz, pair in {150e3: [79, 66], 500e3 - 1: [79, 66], 500e3: [73, 60], 30e6: [73, 60]}.items():
        assert [each.level for each in rules.requirement(name).limits_at(hz)] == pair


def test_15_247():
    for name, level in (("fcc-15.247", -20), ("fcc-15.247-averaged", -30)):
        rule = rules.requirement(name, carrier_hz=915e6)
        assert across(rule, 902e6) + across(rule, 928e6) == [level, None, None, None, None, level]
        assert rule.at(1830e6).segment.bandwidth_hz == 100e3
    assert across(rules.requirement("fcc-15.247", carrier_hz=2437e6), 2483.5e6)[:2] == [None, approx(db(500))]


def test_15_249():
    rule = rules.requirement("fcc-15.249", carrier_hz=915e6)
    assert across(rule, 928e6) == approx([db(50e3), db(50e3), db(200)])
    assert levels(rule, 1830e6, 100e6) == approx([db(500), db(150)])
    radar = rules.requirement("fcc-15.249", carrier_hz=24.125e9)
    assert across(radar, 48e9) == approx([db(500), db(2500), db(2500)])
    assert levels(radar, 24.1e9, 72.75e9, 96.5e9) == approx([db(250e3), db(2500), db(500)])


@pytest.mark.parametrize(
    ("name", "megahertz", "microvolts"),
    [
        *(("fcc-15.231", *row) for row in ((40.68, 2250), (70, 1250), (152, 2500), (200, 3750))),
        *(("fcc-15.231", *row) for row in ((433.92, 10997), (470, 12500), (868, 12500))),
        *(("fcc-15.231-e", *row) for row in ((40.68, 1000), (100, 500), (152, 1000), (200, 1500))),
        *(("fcc-15.231-e", *row) for row in ((365, 3250), (868, 5000))),
    ],
)
def test_15_231(name, megahertz, microvolts):
    rule = rules.requirement(name, carrier_hz=megahertz * 1e6)
    assert rule.at(megahertz * 1e6).level == approx(db(microvolts), abs=0.001)
    for hz, general in ((50e6, 100), (90e6, 150), (500e6, 200), (1.8e9, 500)):
        assert rule.at(hz).level == approx(db(max(microvolts / 10, general)), abs=0.001)
    assert levels(rule, 1301.76e6, 405e6) == approx([db(500), db(200)])


def test_15_231_detectors_and_width():
    average, quasi_peak = (
        rules.requirement(name, carrier_hz=433.92e6) for name in ("fcc-15.231", "fcc-15.231-quasi-peak")
    )
    assert [each.segment.detector for each in average.limits_at(867.84e6)] == [AV, "peak"]
    assert [each.segment.detector for each in quasi_peak.limits_at(867.84e6)] == [QP]
    assert [each.segment.detector for each in average.limits_at(405e6)] == [QP]
    assert levels(average, 433.92e6 + 542e3, 433.92e6 + 543e3) == approx([db(10997), db(1100)], abs=0.005)


def test_land_mobile_masks():
    b, c, d, e = (radio(f"fcc-90.210-{letter}", 10, 460e6) for letter in "bcde")
    assert outwards(b, 10e3) == [None, None, 15]
    assert outwards(b, 20e3) == [15, 15, 5]
    assert outwards(b, 50e3) == [5, 5, -13]
    assert outwards(c, 5e3) == [None, None, 40]
    assert outwards(c, 10e3) == [40 - 83 * log10(2), 40 - 83 * log10(2), 40 - 29 * log10(100 / 11)]
    assert outwards(c, 50e3) == [-10, -10, -13]
    assert outwards(d, 5625) == [None, None, 40 - 7.27 * 2.745]
    assert outwards(d, 12.5e3) == [40 - 7.27 * 9.62, 40 - 7.27 * 9.62, -20]
    assert outwards(e, 3e3) == [None, None, 10]
    assert outwards(e, 4.6e3) == [10 - 16.67 * 1.6, 10 - 16.67 * 1.6, -25]
    for rule, offset_hz, near_hz in ((b, 60e3, None), (d, 55625, 100), (e, 53e3, 100)):
        probes = (460e6 + offset_hz, 460e6 + offset_hz + 1, 1e9 - 1, 1e9 + 1)
        assert [rule.at(hz).segment.bandwidth_hz for hz in probes] == [near_hz, 100e3, 100e3, 1e6]
    strong = [radio(f"fcc-90.210-{letter}", 1000, 460e6).at(920e6).level for letter in "bcde"]
    assert strong == approx([-13, -13, 60 - 70, 60 - 65])


def test_gmrs():
    filtered, bare, ssb = (
        radio(f"fcc-95.1779{kind}", 10, 462.6e6, 20e3) for kind in ("", "-unfiltered", "-ssb")
    )
    assert outwards(filtered, 10e3) == [None, None, 15]
    assert outwards(filtered, 20e3) == [15, 15, 5]
    assert outwards(filtered, 50e3) == outwards(ssb, 50e3).expected == approx([5, 5, -13])
    assert outwards(ssb, 30e3) == [15, 15, 5]
    assert outwards(bare, 10e3) == [40 - 83 * log10(2), 40 - 83 * log10(2), 40 - 116 * log10(10 / 6.1)]
    assert outwards(bare, 50e3) == [-20, -20, -13]
    assert filtered.at(462.63e6).segment.bandwidth_hz == 300


def test_fm_broadcasting():
    station = radio("fcc-73.317", 1000, 98e6)
    assert outwards(station, 120e3) == [None, 35, 35]
    assert outwards(station, 240e3) == [35, 35, 25]
    assert outwards(station, 600e3) == [25, 25, -13]
    assert radio("fcc-73.317", 10e3, 98e6).at(196e6).level == approx(70 - 80)


def test_microwave():
    low, high = radio("fcc-101.111", 100, 6e9, 10e6), radio("fcc-101.111", 100, 18e9, 10e6)
    assert outwards(low, 5e6) == [None, None, 0]
    assert low.at(6e9 + 7e6).level == approx(50 - (35 + 0.8 * 20 + 10))
    assert outwards(low, 25e6) == [-30, -30, -13]
    assert outwards(high, 5e6) == [None, None, 50 - 21]
    assert outwards(high, 25e6) == [-6, -6, -13]
    widths = [rule.at(hz).segment.bandwidth_hz for rule, hz in ((low, 6.01e9), (low, 7e9), (high, 18.01e9))]
    assert widths == [4e3, 1e6, 1e6]
    assert radio("fcc-101.111", 1, 6e9, 10e6).at(6.02e9).level == approx(-13 - 10 * log10(250))
    assert radio("fcc-101.111", 1, 18e9, 10e6).at(18.02e9).level == approx(-13)
    analogue = radio("fcc-101.111-analogue", 1, 6e9, 10e6)
    assert outwards(analogue, 10e6) == [5, 5, -5]
    assert outwards(analogue, 25e6) == [-5, -5, -13]
    passive = radio("fcc-101.111", 1, 31.1e9, 25e6).limits_at(31.4e9)[1]
    assert (passive.level, passive.segment.bandwidth_hz) == (-8, 100e6)


@pytest.mark.parametrize(
    ("name", "carrier_hz", "top_hz"), [("en-300-220", 868.3e6, 790e6), ("en-300-328", 2437e6, 694e6)]
)
def test_europes_spurious_limits(name, carrier_hz, top_hz):
    rule = rules.requirement(name, carrier_hz=carrier_hz, bandwidth_hz=25e3)
    for start_hz, stop_hz in ((47e6, 74e6), (87.5e6, 118e6), (174e6, 230e6), (470e6, top_hz)):
        assert across(rule, start_hz) + across(rule, stop_hz) == [-36, -54, -54, -54, -54, -36]
    assert across(rule, 1e9) == [-36, -36, -30]
    idle = rules.requirement(f"{name}-idle", carrier_hz=carrier_hz)
    assert across(idle, 1e9) + levels(idle, 100e6) == [-57, -57, -47, -57]


def test_europes_masks():
    rule = rules.requirement("en-300-220", carrier_hz=868.3e6, bandwidth_hz=25e3)
    assert outwards(rule, 12.5e3) == [None, None, 0]
    assert outwards(rule, 37.5e3) == [-18] * 3
    offsets = (100e3, 100e3 + 1, 500e3, 500e3 + 1)
    assert [rule.at(868.3e6 + hz).segment.bandwidth_hz for hz in offsets] == [1e3, 10e3, 10e3, 100e3]
    wide = rules.requirement(
        "en-300-220", carrier_hz=868.3e6, bandwidth_hz=600e3, band_start_hz=868e6, band_stop_hz=868.6e6
    )
    assert levels(wide, 868.7e6, 868.8e6, 867.9e6) == approx([-18, -36, -18])
    assert [wide.at(hz).segment.bandwidth_hz for hz in (869e6, 869e6 + 1)] == [1e3, 10e3]
    wifi = rules.requirement("en-300-328", carrier_hz=2437e6, bandwidth_hz=20e6)
    assert across(wifi, 2400e6) + across(wifi, 2483.5e6) == [-10, None, None, None, None, -10]
    assert across(wifi, 2503.5e6) + across(wifi, 2360e6) == [-10, -10, -20, -30, -20, -20]
    assert across(wifi, 30e6) + across(wifi, 12.75e9) == [None, -36, -36, -30, -30, None]


def test_cispr_32():
    a, b = (rules.requirement(f"cispr-32-class-{letter}") for letter in "ab")
    assert across(a, 230e6) + across(b, 230e6) == [40, 40, 47, 30, 30, 37]
    assert across(b, 1e9) + across(b, 3e9) + across(b, 6e9) == [37, 37, 50, 50, 50, 54, 54, 54, None]
    assert [b.limits_at(hz)[1].level for hz in (3e9, 3e9 + 1)] == [70, 74]
    # Exactly 10 dB between the two distances, not 10.46 dB.
    assert [b.judge(100e6, level, QP, 3).verdict for level in (40, 40.2)] == ["pass", "fail"]
    for letter, peak in (("a", 80), ("b", 74)):
        later = rules.requirement(f"sm329-13-category-z-class-{letter}")
        assert across(later, 1e9) == [47 - 10 * (letter == "b")] * 2 + [peak]


@pytest.mark.parametrize(
    ("name", "band_hz", "margin_hz", "top_hz"),
    [
        ("3gpp-base-station-b", (1805e6, 1880e6), 10e6, 12.75e9),
        ("3gpp-base-station-b", (5150e6, 5925e6), 10e6, 26e9),
        ("3gpp-base-station-b-nr", (2350e6, 2550e6), 10e6, 12.75e9),
        ("3gpp-base-station-b-nr", (2350e6, 2551e6), 40e6, 12.755e9),
        ("3gpp-base-station-b-nr", (4300e6, 5200e6), 40e6, 26e9),
    ],
)
def test_a_base_stations_band(name, band_hz, margin_hz, top_hz):
    given = {"carrier_hz": band_hz[0] + 20e6, "bandwidth_hz": 20e6}
    rule = rules.requirement(name, **given, band_start_hz=band_hz[0], band_stop_hz=band_hz[1])
    edges = across(rule, band_hz[0] - margin_hz) + across(rule, band_hz[1] + margin_hz)
    assert edges == [-30, None, None, None, None, -30]
    assert rule.range_hz == (9e3, top_hz) and across(rule, 1e9) == [-36, -36, -30]
    other = rules.requirement(name.replace("-b", "-a").replace("-aase", "-base"), **given)
    probes = (150e3 - 1, 150e3, 30e6 - 1, 30e6, 1e9 - 1, 1e9 + 1)
    assert levels(other, *probes) == [-13] * 6
    assert [other.at(hz).segment.bandwidth_hz for hz in probes] == [1e3, 10e3, 10e3, 100e3, 100e3, 1e6]


def test_only_the_notch_of_access_power_lines_has_changed():
    changed = [row for row in rules.access_power_line_table().rows if row[1] != row[2]]
    assert changed == [("Notch below 30 MHz", "20 dB", "25 dB")]


@pytest.mark.parametrize(
    ("name", "given", "argument"),
    [
        ("fcc-97.308", {}, "name"),
        ("fcc-97.307", {"power_w": 5, "carrier_hz": 146e6}, "bandwidth_hz"),
        ("fcc-97.307", {"power_w": -5, "carrier_hz": 146e6, "bandwidth_hz": 1e3}, "power_w"),
        ("fcc-15.247", {"carrier_hz": 868e6}, "carrier_hz"),
        ("fcc-15.231", {"carrier_hz": 60e6}, "carrier_hz"),
        ("fcc-90.210-b", {"power_w": 5, "carrier_hz": 460e6, "bandwidth_hz": 25e3}, "bandwidth_hz"),
        ("fcc-90.210-b", {"power_w": 5, "carrier_hz": 851e6}, "bandwidth_hz"),
        ("fcc-90.210-e", {"power_w": 5, "carrier_hz": 851e6}, "carrier_hz"),
        ("fcc-101.111", {"power_w": 1, "carrier_hz": 15e9, "bandwidth_hz": 1e6}, "carrier_hz"),
        ("fcc-101.111", {"power_w": 1, "carrier_hz": 73e9, "bandwidth_hz": 1e6}, "carrier_hz"),
        ("en-300-220", {"carrier_hz": 868e6, "bandwidth_hz": 1e5, "band_start_hz": 863e6}, "band_stop_hz"),
        ("3gpp-base-station-a", {"carrier_hz": 28e9, "bandwidth_hz": 1e8}, "carrier_hz"),
    ],
)
def test_what_a_rule_does_not_cover_is_refused(name, given, argument):
    with pytest.raises(HandbookError) as error:
        rules.requirement(name, **given)
    assert error.value.argument == argument
