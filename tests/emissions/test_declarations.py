"""What a user can add to settle a verdict: an ambient sweep, steady lines, a notch and an uncertainty."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from handbook_core import HandbookError, sm329
from handbook_core.assess import check_emissions
from handbook_core.basics import Citation, LimitLine, Segment, UserFile
from handbook_core.readers import Trace
from tests.emissions.analyser import CARRIER_HZ, RADIO, check_part, noise, sweep

pytestmark = pytest.mark.filterwarnings("error")
STATION, SPUR = (398e6, 0), (403e6, -5)


def room(*tones, **options):
    return sweep(tones, 100e3, 50e3, detector="peak", **options)


def test_a_station_in_the_room_is_not_measured_and_a_spur_beside_it_still_fails():
    assert check_part(room(STATION), RADIO).verdict == "fail"
    check = check_part(room(STATION), RADIO, ambient=room(STATION))
    assert check.verdict == "pass" and "device off" in check.warnings[0]
    assert any(397e6 < low < 398e6 < high < 399e6 for low, high in check.unmeasured_hz)
    check = check_part(room(STATION, SPUR), RADIO, ambient=room(STATION))
    assert (check.verdict, check.worst_frequency_hz, check.worst_margin_db) == ("fail", 403e6, approx(-8))


@pytest.mark.parametrize(("rise_db", "verdict"), [(4, "inconclusive"), (7, "fail")])
def test_a_signal_that_rises_with_the_device_on_is_not_the_rooms(rise_db, verdict):
    assert check_part(room((398e6, rise_db)), RADIO, ambient=room(STATION)).verdict == verdict


def test_a_station_on_a_harmonic_cannot_be_passed_over():
    on_a_harmonic = room((3 * CARRIER_HZ, 0), centre_hz=3 * CARRIER_HZ)
    check = check_emissions(on_a_harmonic, RADIO, ambient=on_a_harmonic)
    assert check.verdict == "inconclusive" and "device off" in check.measure_again[0]


@pytest.mark.parametrize(("off_dbm", "verdict"), [(-9, "inconclusive"), (-40, "fail")])
def test_an_ambient_sweep_shows_whose_noise_is_over_the_limit(off_dbm, verdict):
    on, off = (sweep([], 100e3, 50e3, detector="rms", floor_dbm=dbm) for dbm in (-8, off_dbm))
    assert check_part(on, RADIO).verdict == "inconclusive"
    assert check_part(on, RADIO, ambient=off).verdict == verdict


def test_lists_of_peaks_are_compared_by_frequency():
    on, off = Trace([398e6, 403e6], [0, -20], "dBm"), Trace([398.001e6], [-0.5], "dBm")
    assert check_part(on, RADIO, discrete=True, ambient=off).worst_margin_db == approx(7)


@pytest.mark.parametrize("off", [replace(room(), rbw_hz=10e3), room(centre_hz=900e6)])
def test_an_ambient_sweep_that_cannot_be_compared_is_refused(off):
    with pytest.raises(HandbookError, match="cannot be compared"):
        check_part(room(), RADIO, ambient=off)


def test_steady_settles_a_line_but_not_a_hump_of_noise():
    def class_b(tones):
        trace = sweep(tones, 120e3, 40e3, centre_hz=100e6, unit="dBuV/m", floor_dbm=0)
        return check_emissions(
            replace(trace, detector="peak"), "category-z-class-b", distance_m=10, steady=True
        )

    assert class_b([(100e6, 35)]).verdict == "fail"
    assert class_b(noise(100e6, 3e6, 35)).verdict == "inconclusive"


def test_a_peak_scan_leads_with_its_excess_and_lists_what_to_measure_again():
    scan = sweep([(98e6, 36), (103e6, 42)], 120e3, 40e3, centre_hz=100e6, unit="dBuV/m", detector="peak")
    check = check_emissions(scan, "category-z-class-b", distance_m=10)
    assert check.headline.startswith("The peak reading is 12 dB over the quasi-peak limit at 103 MHz.")
    assert check.measure_again_hz == (98e6, 103e6)
    assert check.measure_again[0].startswith("98 MHz and 103 MHz: ")


@pytest.mark.parametrize(("hz", "verdict"), [(3 * CARRIER_HZ, "fail"), (400e6, "inconclusive")])
def test_only_a_harmonic_is_known_to_be_a_line_in_a_wide_rbw(hz, verdict):
    assert check_part(sweep([(hz, -10)], 1e6, 250e3, centre_hz=hz), RADIO).verdict == verdict


def test_the_harmonic_of_a_wide_carrier_and_a_hump_on_a_harmonic_are_not_lines():
    hz, wide = 3 * CARRIER_HZ, replace(RADIO, necessary_bandwidth_hz=200e3)
    assert check_part(sweep([(hz, -10)], 1e6, 250e3, centre_hz=hz), wide).verdict == "inconclusive"
    assert check_part(sweep(noise(hz, 20e6, -20), 1e6, 250e3, centre_hz=hz), RADIO).verdict == "inconclusive"


def test_with_no_rbw_a_harmonic_can_fail_and_nothing_can_pass():
    def peaks(dbm):
        return Trace([CARRIER_HZ, 2 * CARRIER_HZ, 400e6], [37, dbm, -5], "dBm")

    assert [str(each.verdict) for each in check_emissions(peaks(-12), RADIO).emissions] == [
        "fail",
        "inconclusive",
    ]
    with pytest.raises(HandbookError, match="--rbw"):
        check_emissions(peaks(-40), RADIO)


@pytest.mark.parametrize(
    ("harmonic_dbm", "verdict"), [(-43.1, "pass"), (-42.9, "inconclusive"), (-12, "fail")]
)
def test_a_weak_carrier_matters_only_where_the_difference_would_fail(harmonic_dbm, verdict):
    peaks = Trace([CARRIER_HZ, 2 * CARRIER_HZ], [7, harmonic_dbm], "dBm")
    assert check_emissions(peaks, RADIO, discrete=True).verdict == verdict


def test_a_carrier_at_another_frequency_is_not_judged_as_a_spur():
    check = check_emissions(Trace([146.7e6, 293.4e6], [37, -30], "dBm"), RADIO, discrete=True)
    assert check.verdict == "inconclusive" and "peak at 146.7 MHz has its power" in check.measure_again[0]


def test_a_limit_in_dbc_may_run_across_the_carrier():
    line = LimitLine("Mine", [Segment(1e6, 1e9, 60, "dBc", Citation("Mine", ""))])
    check = check_emissions(Trace([7.101e6, 14.2e6], [10, -52], "dBm"), line, discrete=True, carrier_hz=7.1e6)
    assert (check.verdict, check.worst_margin_db, check.dbc(check.emissions[0])) == ("pass", 2, -62)


@pytest.mark.parametrize(
    ("dbm", "rule", "verdict", "margin_db"),
    [
        (-14, {}, "pass", 1),
        (-14, {"decision_rule": "guard-band"}, "inconclusive", 1),
        (-17, {"decision_rule": "guard-band"}, "pass", 4),
        (-12.9, {"decision_rule": "guard-band"}, "fail", -0.1),
        (-14, {"decision_rule": "cispr", "ucispr_db": 5}, "pass", 1),
        (-14, {"decision_rule": "cispr", "ucispr_db": 3.6}, "pass", 0.6),
        (-14, {"decision_rule": "cispr", "ucispr_db": 2.5}, "fail", -0.5),
    ],
)
def test_the_decision_rules_on_both_routes(dbm, rule, verdict, margin_db):
    options = {"discrete": True, "uncertainty_db": 4, **rule}
    check = check_emissions(Trace([2 * CARRIER_HZ], [dbm], "dBm"), RADIO, **options)
    decision = sm329.requirement(RADIO).judge(2 * CARRIER_HZ, dbm, **options)
    assert (check.verdict, check.worst_margin_db) == (verdict, approx(margin_db))
    assert (decision.verdict, decision.margin_db) == (verdict, approx(margin_db))
    assert ("less than the uncertainty" in " ".join(check.warnings)) == (not rule)


@pytest.mark.parametrize(
    ("options", "argument"),
    [
        ({"decision_rule": "guard-band"}, "uncertainty_db"),
        ({"decision_rule": "cispr", "uncertainty_db": 4}, "ucispr_db"),
        ({"uncertainty_db": 4, "ucispr_db": 3.6}, "ucispr_db"),
        ({"uncertainty_db": np.nan}, "uncertainty_db"),
    ],
)
def test_a_decision_rule_needs_its_own_figures_and_no_others(options, argument):
    with pytest.raises(HandbookError) as raised:
        check_part(room(), RADIO, **options)
    assert raised.value.argument == argument


def test_a_carrier_outside_the_part_that_is_judged_still_shows_a_forgotten_attenuator():
    peaks = Trace([CARRIER_HZ, 2 * CARRIER_HZ], [7, -38], "dBm")
    assert check_emissions(peaks, RADIO, discrete=True, start_hz=200e6).verdict == "inconclusive"


def test_an_ambient_sweep_that_shows_the_device_is_refused():
    on = Trace([CARRIER_HZ, 400e6], [37, 0], "dBm")
    file = UserFile("scan.csv", b"MHz,dBuV/m\n100,50\n")
    with pytest.raises(HandbookError, match="Switch the device off"):
        check_part(on, RADIO, discrete=True, ambient=replace(on, level=on.level - 1))
    with pytest.raises(HandbookError, match="Switch the device off"):
        check_emissions(file, "category-z-class-b", discrete=True, distance_m=10, ambient=file)
