"""What is left out, what cannot be settled, and every other road to a wrong verdict."""

from dataclasses import replace

import numpy as np
import pytest

from handbook_core import HandbookError, rules, sm329, sm1879
from handbook_core.assess import (
    limit_names,
    measure_occupied_bandwidth,
    sample_attenuator,
    sample_trace,
)
from handbook_core.readers import Correction, Trace, read_traces
from tests.emissions.analyser import CARRIER_HZ, RADIO, check_part, four_stages, noise, sweep

pytestmark = pytest.mark.filterwarnings("error")
CARRIER = (CARRIER_HZ, 37)
ANTENNA = Correction([1e6, 1e9], [15, 15], "antenna-factor")


def near_carrier(tones, rbw_hz=100e3, step_hz=25e3, **options):
    return sweep(tones, rbw_hz, step_hz, centre_hz=CARRIER_HZ, **options)


def advice(check):
    return " ".join(check.measure_again)


def field(level, detector, frequency_hz=100e6, rbw_hz=120e3, unit="dBuV/m"):
    trace = sweep(
        [(frequency_hz, level)], rbw_hz, rbw_hz / 4, centre_hz=frequency_hz, unit=unit, floor_dbm=-130
    )
    return replace(trace, detector=detector)


def test_the_yaesu_fails_at_its_third_harmonic(field_files):
    path = field_files / "traces/yaesu-ft3d-harmonic-peak-list.csv"
    radio = sm329.Transmitter("A", "general", 5.67, 146.585e6, 16e3)
    for traces in (read_traces(path, column="corrected_power_dbm"), path):
        check = check_part(traces, radio, discrete=True)
        assert (check.verdict, check.emissions[0].harmonic) == ("fail", 3)
        assert check.worst_margin_db == pytest.approx(-0.83, abs=0.005)
    raw, pad = read_traces(path, column="measured"), field_files / "corrections/attenuator-negative-db.csv"
    assert check_part(raw, radio, pad, discrete=True).worst_margin_db == pytest.approx(-0.8251, abs=1e-4)


def test_the_rigol_harmonics_are_numbered_though_they_fall_a_bin_or_two_high(field_files):
    source = sm329.Transmitter("A", "general", 1e-4, 100e6, 16e3)
    check = check_part(field_files / "traces/rigol-dsa815-100m-harmonics.csv", source, discrete=True)
    found = {emission.harmonic: emission.frequency_hz for emission in check.emissions}
    assert [found[order] for order in (2, 3, 4, 5)] == [202.5e6, 302.5e6, 402.5e6, 505e6]
    assert check.worst_frequency_hz == 302.5e6


def test_the_samples_fail_then_pass_then_cover_the_whole_range():
    pad = sample_attenuator()
    bare = check_part(sample_trace(), RADIO, pad)
    assert [(e.harmonic, e.verdict) for e in bare.emissions[:2]] == [(2, "fail"), (3, "fail")]
    assert bare.worst_margin_db == pytest.approx(-13 + 8.5, abs=0.1)
    sweeps = [sample_trace(name, filtered=True) for name in ("low", "middle", "close-in", "wide", "high")]
    whole = check_part(sweeps, RADIO, pad)
    assert (whole.verdict, whole.unmeasured_hz, whole.warnings) == ("pass", (), ())


def test_the_headline_names_what_was_not_measured():
    check = check_part(sweep([], 100e3, 50e3, points=201), RADIO)
    expected = [(9e3, 146.4575e6), (146.5825e6, 395e6), (405e6, 1465.28e6)]
    assert np.allclose(check.unmeasured_hz, expected, rtol=1e-12)
    assert check.verdict == "pass" and "146.5825 MHz to 395 MHz" in check.headline


@pytest.mark.parametrize("missing", ["rows", "readings"])
def test_a_hole_in_a_sweep_is_not_measured(missing):
    trace = sweep([], 100e3, 50e3)
    kept = np.abs(trace.frequency_hz - 400e6) > 1e6
    holed = replace(trace, level=np.where(kept, trace.level, -np.inf))
    if missing == "rows":
        holed = replace(trace, frequency_hz=trace.frequency_hz[kept], level=trace.level[kept])
    assert (398.975e6, 401.025e6) in check_part(holed, RADIO).unmeasured_hz


def test_the_carriers_skirt_is_neither_a_failure_nor_measured():
    check = check_part(near_carrier([CARRIER]), RADIO)
    assert check.verdict == "pass" and check.worst_margin_db > 60
    assert any(low == 146.5825e6 and high > 146.75e6 for low, high in check.unmeasured_hz)
    assert "7.79 kHz" in check.warnings[0]


def test_a_spur_on_the_skirt_is_not_hidden_by_it():
    assert check_part(near_carrier([CARRIER, (CARRIER_HZ + 300e3, -8)]), RADIO).verdict == "fail"
    beside = near_carrier([CARRIER, (CARRIER_HZ + 1e6, -8)], step_hz=1e6, detector="peak")
    assert check_part(beside, RADIO).verdict != "pass"


def test_a_wide_skirt_is_in_doubt_until_a_narrow_sweep_settles_it():
    wide = near_carrier([CARRIER], shape=four_stages)
    check = check_part(wide, RADIO)
    assert check.verdict == "inconclusive" and "leaking" in advice(check)
    narrow = near_carrier([CARRIER], 3e3, 1.5e3, points=2001, shape=four_stages)
    assert check_part([wide, narrow], RADIO).verdict == "pass"


def test_a_spur_above_a_notched_carrier_is_not_taken_for_the_carrier():
    check = check_part(near_carrier([(CARRIER_HZ, -30), (148e6, -5)]), RADIO)
    assert check.verdict == "fail" and check.worst_frequency_hz == pytest.approx(148e6, abs=25e3)
    assert "attenuator is missing" in check.warnings[0]


def test_the_feed_through_at_0_hz_is_left_out_but_a_spur_beside_it_is_not():
    for spur_dbm, verdict in ((-20, "pass"), (-10, "fail")):
        trace = sweep([(0, 5), (500e3, spur_dbm)], 10e3, 5e3, centre_hz=750e3)
        assert check_part(trace, RADIO).verdict == verdict


def test_a_long_list_of_harmonics_is_not_mistaken_for_a_sweep_with_a_skirt():
    comb = Trace(1e6 * np.arange(1, 201), np.r_[37, 0, np.full(198, -60)], "dBm")
    check = check_part(comb, sm329.Transmitter("A", "general", 5, 1e6, 6e3), discrete=True)
    assert (check.verdict, check.emissions[0].harmonic) == ("fail", 2)


def test_an_emission_beyond_table_1_still_fails_but_noise_there_is_ignored():
    assert check_part(sweep([(2e9, -5)], 1e6, 250e3, centre_hz=2e9), RADIO).verdict == "fail"
    noisy = sweep([], 1e6, 250e3, centre_hz=2e9, floor_dbm=0)
    assert check_part([sweep([], 100e3, 50e3), noisy], RADIO).verdict == "pass"


def test_a_floor_above_the_limit_is_inconclusive_unless_an_emission_stands_clear_of_it():
    check = check_part(sweep([], 100e3, 50e3, floor_dbm=-10), RADIO)
    assert check.verdict == "inconclusive" and "noise floor" in advice(check)
    assert check_part(sweep([(400e6, 5)], 100e3, 50e3, floor_dbm=-10), RADIO).verdict == "fail"
    jagged = 10 * np.log10(np.random.default_rng(2).exponential(0.1, 100_000))
    assert (
        check_part(Trace(400e6 + 1e3 * np.arange(100_000), jagged, "dBm", 100e3), RADIO).verdict
        == "inconclusive"
    )


def test_the_floor_is_not_charged_to_the_transmitter():
    trace = sweep([(400e6, -13.5)], 100e3, 25e3, floor_dbm=-20)
    assert trace.peak_level > -13
    assert check_part(trace, RADIO).verdict == "inconclusive"


def test_coarse_points_pass_only_under_a_peak_detector():
    quiet = sweep([(400e6, -40)], 10e3, 500e3, detector="peak")
    check = check_part(quiet, RADIO)
    assert check.verdict == "pass"
    assert check.emissions[0].level == pytest.approx(-40 + 10 * np.log10(100 / 10.645), abs=0.01)
    unstated = check_part(replace(quiet, detector=None), RADIO)
    assert unstated.verdict == "inconclusive" and "--detector peak" in advice(unstated)
    verdicts = [
        check_part(sweep([(400e6, dbm)], 10e3, 500e3, detector="peak"), RADIO).verdict for dbm in (-18, -12)
    ]
    assert verdicts == ["inconclusive", "fail"]


def test_a_peak_list_that_is_not_declared_cannot_pass():
    peaks = Trace([293.04e6, 439.56e6], [-40, -40], "dBm", 100e3)
    assert "--discrete" in advice(check_part(peaks, RADIO))
    assert check_part(peaks, RADIO, discrete=True).verdict == "pass"


def test_a_span_narrower_than_the_reference_bandwidth_allows_for_the_rest():
    check = check_part(sweep([], 100, 33, floor_dbm=-40), RADIO)  # −20 dBm seen, −10 dBm if it goes on
    assert check.verdict == "inconclusive" and "span is narrower" in advice(check)


@pytest.mark.parametrize("overlap", [0, 1, 5])
def test_an_emission_across_two_files_is_summed_whole(overlap):
    whole = sweep(noise(400e6, 100e3, -12), 3e3, 1.5e3, points=601)
    halves = [
        Trace(whole.frequency_hz[rows], whole.level[rows], "dBm", 3e3)
        for rows in (slice(300, None), slice(300 + overlap))
    ]
    assert check_part(halves, RADIO).worst_margin_db == pytest.approx(-1, abs=0.1)


def test_an_emission_across_1_ghz_is_summed_whole():
    trace = sweep(noise(1e9, 600e3, -20), 10e3, 5e3, centre_hz=1e9, points=601)
    assert check_part(trace, RADIO).worst_margin_db == pytest.approx(-13 + 20 - 7.78, abs=0.05)


def test_a_second_sweep_never_clears_a_failure_or_a_repeat_of_itself():
    clean = sweep([], 10e3, 5e3, points=1001)
    assert check_part([sweep([(400e6, -10)], 100e3, 25e3), clean], RADIO).verdict == "fail"
    doubtful = sweep([(400e6, -10)], 1e6, 250e3)
    assert check_part([doubtful, sweep([], 1e6, 250e3)], RADIO).verdict == "inconclusive"
    assert check_part([doubtful, sweep([], 10e3, 5e3, points=51)], RADIO).verdict == "inconclusive"
    assert check_part([doubtful, clean], RADIO).verdict == "pass"


def test_an_rbw_that_changes_along_a_trace_is_followed():
    narrow, wide = sweep([(400e6, -20)], 10e3, 5e3), sweep([(500e6, -19)], 100e3, 50e3, centre_hz=500e6)
    both = Trace(
        np.r_[narrow.frequency_hz, wide.frequency_hz],
        np.r_[narrow.level, wide.level],
        "dBm",
        np.repeat([10e3, 100e3], 301),
    )
    assert [e.level for e in check_part(both, RADIO).emissions[:2]] == pytest.approx([-19, -20], abs=0.01)


@pytest.mark.parametrize(
    ("detector", "under", "over"),
    [
        ("peak", "pass", "inconclusive"),
        ("quasi-peak", "pass", "fail"),
        (None, "pass", "fail"),
        ("rms", "inconclusive", "fail"),
        ("average", "inconclusive", "fail"),
        ("negative-peak", "inconclusive", "fail"),
    ],
)
def test_a_detector_proves_only_one_way(detector, under, over):
    checks = [check_part(field(level, detector), "category-z-class-b", distance_m=10) for level in (28, 32)]
    assert [check.verdict for check in checks] == [under, over]


def test_a_final_quasi_peak_reading_settles_its_own_peak_reading_and_no_other():
    peaks = Trace([100e6, 200e6], [35, 35], "dBuV/m", detector="peak")
    for measured_hz, verdict in (([100e6, 200e6], "pass"), ([100e6, 210e6], "inconclusive")):
        finals = Trace(measured_hz, [25, 25], "dBuV/m", detector="quasi-peak")
        check = check_part([peaks, finals], "category-z-class-b", discrete=True, distance_m=10)
        assert check.verdict == verdict


def test_the_margin_comes_from_the_limits_own_detector():
    traces = [field(29.9, "peak"), field(24, "quasi-peak")]
    assert check_part(traces, "category-z-class-b", distance_m=10).worst_margin_db == pytest.approx(6)


def test_log_averaging_hides_2_5_db_of_noise():
    for changes in ({"detector": "average"}, {"smoothed": True}):
        traces = [replace(sweep(noise(400e6, 1e6, dbm), 100e3, 25e3), **changes) for dbm in (-15.5, -16)]
        assert [check_part(trace, RADIO).verdict for trace in traces] == ["inconclusive", "pass"]


def test_the_peaks_of_broadband_noise_do_not_fail_a_mean_limit():
    traces = [replace(sweep(noise(400e6, 2e6, dbm), 100e3, 50e3), detector="peak") for dbm in (-8, 0)]
    assert [check_part(trace, RADIO).verdict for trace in traces] == ["inconclusive", "fail"]


def test_a_field_limit_takes_an_antenna_factor_and_a_distance():
    reading = field(-85, "quasi-peak", unit="dBm")  # 21.99 dB(µV), 36.99 dB(µV/m), 26.53 at 10 m
    check = check_part(reading, "category-z-class-b", ANTENNA, distance_m=3)
    assert check.worst_margin_db == pytest.approx(30 - 26.53, abs=0.02)
    for corrections, distance_m, cause in (((), 3, "antenna factor"), (ANTENNA, None, "--distance")):
        with pytest.raises(HandbookError, match=cause):
            check_part(reading, "category-z-class-b", corrections, distance_m=distance_m)
    with pytest.raises(HandbookError, match="already a field"):
        check_part(field(20, None), "category-z-class-b", ANTENNA, distance_m=3)


def test_below_30_mhz_both_laws_of_distance_must_agree():
    reading = field(60, "quasi-peak", 14e6, 9e3)  # 20 or 40 dB(µV/m) at 30 m, against 29.54
    assert check_part(reading, "brazil-lv-outside-exclusions", distance_m=3).verdict == "inconclusive"
    prescribed = check_part(reading, "brazil-lv-outside-exclusions", distance_m=3, db_per_decade=40)
    assert prescribed.worst_margin_db == pytest.approx(9.54, abs=0.01)


def test_an_emission_in_an_excluded_band_never_passes():
    band = next(s for s in sm1879.limit_line("us-mv-overhead").segments if s.note.startswith("Excluded"))
    reading = field(-10, "quasi-peak", (band.start_hz + band.stop_hz) / 2, 9e3)
    check = check_part(reading, "us-mv-overhead", distance_m=30)
    assert check.verdict == "inconclusive" and "band is excluded" in advice(check)


def test_an_emission_cannot_pass_where_the_excluded_bands_are_unknown():
    reading = field(10, "quasi-peak", 14e6, 9e3)
    check = check_part(reading, "brazil-lv", distance_m=30)
    assert check.verdict == "inconclusive" and "-outside-exclusions" in advice(check)
    assert check_part(reading, "brazil-lv-outside-exclusions", distance_m=30).verdict == "pass"


def test_a_regional_row_never_excuses_what_category_a_forbids():
    station = sm329.Transmitter("C", "fm-broadcast", 100, 98e6, 200e3)  # 46 + 10 log P is −16 dBm
    check = check_part(Trace([196e6], [-14.5], "dBm"), station, discrete=True)
    assert [(e.verdict, e.limit) for e in check.emissions] == [("fail", -16)]
    assert "Category A" in check.warnings[0]


def test_units_are_converted():
    for unit, level in (("dBuV", 86.99), ("dBW", -50), ("dBmV", 26.99), ("dBpW", 70)):
        check = check_part(Trace([400e6], [level], unit), RADIO, discrete=True)
        assert check.worst_margin_db == pytest.approx(7, abs=0.01)
    radiated = check_part(Trace([400e6], [64.8], "dBuV/m"), RADIO, discrete=True, distance_m=10)
    assert radiated.emissions[0].level == pytest.approx(-20, abs=0.05)  # SM.329, Table 7
    probe = Correction([1e5, 1e8], [14, 14], "transfer-impedance")
    current = check_part(Trace([10e6], [30], "dBuV"), "japan-mains-average", probe, discrete=True)
    assert current.emissions[0].level == pytest.approx(16)


def test_a_correction_is_never_extrapolated():
    trace, pad = sweep([(405e6, -20)], 100e3, 50e3), Correction([300e6, 402e6], [30, 30])
    check = check_part(trace, RADIO, pad)
    assert check.verdict == "inconclusive" and "never extrapolated" in advice(check)
    assert check.unmeasured_hz[-1][0] == pytest.approx(402e6, abs=50e3)
    assert check_part(trace, RADIO, pad, stop_hz=402e6).verdict == "pass"
    with pytest.raises(HandbookError, match="outside the corrections"):
        check_part(trace, RADIO, Correction([1e6, 2e6], [30, 30]))


def test_nothing_judged_is_never_a_pass():
    only_carrier = check_part(Trace([CARRIER_HZ], [37], "dBm"), RADIO, discrete=True)
    assert (only_carrier.verdict, only_carrier.worst_margin_db) == ("inconclusive", None)
    beacon = sm329.Transmitter("A", "emergency", 5, 406e6, 16e3)
    assert check_part(sweep([], 100e3, 50e3), beacon).verdict == "inconclusive"


def test_a_second_limit_of_the_same_transmitter_is_also_held():
    terminal = sm329.Transmitter("C", "non-gso-terminal", 1, 1620e6, 30e3)
    band = sm329.narrowband_mask(terminal).segments[0]
    line = Trace([(band.start_hz + band.stop_hz) / 2], [-45], "dBm e.i.r.p.")
    assert check_part(line, terminal, discrete=True).worst_margin_db == pytest.approx(-50 + 45)


@pytest.mark.parametrize(
    ("changes", "option"),
    [
        ({"unit": None}, "--unit"),
        ({"unit": "dB (uncalibrated)"}, "--offset"),
        ({"rbw_hz": None}, "--rbw"),
        ({"frequency_unit_guessed": True}, "--frequency-unit"),
    ],
)
def test_what_is_unknown_is_asked_for(changes, option):
    with pytest.raises(HandbookError, match=option):
        check_part(replace(sweep([], 100e3, 50e3), **changes), RADIO)


def test_a_wrong_name_lists_the_right_ones():
    assert len(limit_names()) == 2 + len(sm1879.limit_line_names()) + len(rules.rule_names())
    with pytest.raises(HandbookError, match=r"category-z-class-a.*germany"):
        check_part(sweep([], 100e3, 50e3), "nowhere")


def test_the_occupied_bandwidth_of_a_gaussian_is_5_15_sigma():
    trace = sweep([(400e6, 0)], 23.548e3, 500, floor_dbm=-200)  # σ = 10 kHz
    band = measure_occupied_bandwidth(replace(trace, rbw_hz=1e3))
    assert band.bandwidth_hz == pytest.approx(2 * 2.5758 * 10e3, rel=1e-3) and not band.warnings
    assert "RBW" in measure_occupied_bandwidth(trace).warnings[0]
    assert measure_occupied_bandwidth(trace, start_hz=400e6).lower_hz > 400e6
