"""Tones and noise of known power, through a simulated filter."""

import itertools

import numpy as np
import pytest

from handbook_core import sm329
from handbook_core.assess.emissions.windows import sliding_maximum
from handbook_core.readers import Trace
from tests.emissions.analyser import LIMIT_DBM, RADIO, check_part, four_stages, gaussian, noise, sweep

pytestmark = pytest.mark.filterwarnings("error")
DETECTORS = [("sample", False), ("sample", True), ("peak", True), ("peak", False), ("rms", True)]


@pytest.mark.parametrize("rbw_hz", [1e3, 10e3, 30e3, 100e3, 1e6])
@pytest.mark.parametrize("spacing", [0.1, 1 / 3, 0.5, 1])
def test_a_tone_comes_out_within_0_3_db(rbw_hz, spacing):
    for (detector, stated), off_grid in itertools.product(DETECTORS[:3], (0, 0.2, 0.5)):
        tone_hz = 400e6 + off_grid * spacing * rbw_hz
        trace = sweep(
            [(tone_hz, -20)], rbw_hz, spacing * rbw_hz, points=1501, detector=detector, stated=stated
        )
        # The widest of these sweeps take in the carrier's place, and it is not there.
        check = check_part(trace, RADIO, notch=True)
        assert check.worst_margin_db == pytest.approx(7, abs=0.3), (detector, stated, off_grid)
        assert check.worst_frequency_hz == pytest.approx(tone_hz, abs=spacing * rbw_hz)
        assert check.verdict == "pass"


@pytest.mark.parametrize("rbw_hz", [3e3, 10e3, 30e3, 100e3, 300e3])
@pytest.mark.parametrize("spacing", [0.25, 1, 3])
def test_noise_comes_out_within_0_3_db(rbw_hz, spacing):
    trace = sweep(noise(400e6, max(6 * rbw_hz, 300e3), -20), rbw_hz, spacing * rbw_hz, points=601)
    check = check_part(trace, RADIO, broadband=rbw_hz > 100e3)
    assert check.worst_margin_db == pytest.approx(7, abs=0.3)


def test_random_noise_is_summed_to_its_mean_and_not_its_peaks():
    frequency_hz = 400e6 + 50.0 * np.arange(40_000)
    density = np.where(np.abs(frequency_hz - 401e6) < 100e3, 1e-2 / 100e3, 1e-14)
    power = density * 106.45 * np.random.default_rng(1).exponential(size=frequency_hz.size)
    check = check_part(Trace(frequency_hz, 10 * np.log10(power), "dBm", 100, "sample"), RADIO)
    assert check.worst_margin_db == pytest.approx(7, abs=0.3)


@pytest.mark.parametrize("rbw_hz", [3e3, 30e3, 90e3, 100e3, 300e3])
@pytest.mark.parametrize("spacing", [0.2, 0.5, 1, 1.5, 3, 10])
def test_nothing_over_the_limit_passes_and_nothing_under_it_fails(rbw_hz, spacing):
    step_hz = spacing * rbw_hz
    for (detector, stated), off_grid, excess_db in itertools.product(DETECTORS, (0, 0.3, 0.5), (0.05, -0.35)):
        if (detector, stated) == ("peak", False) and excess_db < 0:
            continue  # an unstated detector is taken at its word, and a peak one sums high
        centre_hz, dbm = 400e6 + off_grid * step_hz, LIMIT_DBM + excess_db
        cases = {"tone": [(centre_hz, dbm)]}
        if rbw_hz < 50e3:
            cases["pair"] = [(centre_hz + side * 10e3, dbm - 10 * np.log10(2)) for side in (-1, 1)]
        if detector == "sample":
            cases["noise"] = noise(centre_hz, max(6 * rbw_hz, 150e3), dbm, lines=120)
        for name, tones in cases.items():
            trace = sweep(tones, rbw_hz, step_hz, detector=detector, stated=stated)
            check = check_part(trace, RADIO)
            assert check.measure_again or check.verdict != "inconclusive"
            assert check.verdict != ("pass" if excess_db > 0 else "fail"), (name, detector, stated, off_grid)


@pytest.mark.parametrize("rbw_hz", [3e3, 30e3, 100e3])
@pytest.mark.parametrize("spacing", [0.2, 0.5, 1])
def test_a_tone_one_decibel_either_side_gets_a_plain_verdict(rbw_hz, spacing):
    for (detector, stated), off_grid in itertools.product(DETECTORS[:3], (0, 0.5)):
        for dbm, verdict in ((-12, "fail"), (-14, "pass")):
            tones = [(400e6 + off_grid * spacing * rbw_hz, dbm)]
            trace = sweep(tones, rbw_hz, spacing * rbw_hz, detector=detector, stated=stated)
            assert check_part(trace, RADIO).verdict == verdict, (detector, stated, off_grid)


@pytest.mark.parametrize("shape", [gaussian, four_stages, lambda offset, rbw: np.abs(offset) < rbw / 2])
def test_another_filter_shape_cannot_pass_noise_that_is_over(shape):
    trace = sweep(noise(400e6, 300e3, LIMIT_DBM + 0.05), 10e3, 2.5e3, points=601, shape=shape)
    assert check_part(trace, RADIO).verdict != "pass"


def test_a_line_on_a_high_floor_between_two_points_does_not_pass():
    trace = sweep([(400.05e6, -14.9)], 100e3, 100e3, floor_dbm=-17)  # 0.032 + 0.020 mW is −12.8 dBm
    assert trace.peak_level < -14
    assert check_part(trace, RADIO).verdict == "inconclusive"


def test_two_lines_in_one_reference_bandwidth_add_and_two_further_apart_do_not():
    for apart_hz, margin_db in ((60e3, -1.01), (200e3, 2)):
        tones = [(400e6, -15), (400e6 + apart_hz, -15)]
        peaks = Trace(*np.transpose(tones), "dBm")
        for check in (
            check_part(sweep(tones, 3e3, 1.5e3), RADIO),
            check_part(sweep(tones, 3e3, 1.5e3), RADIO, discrete=True),
            check_part(peaks, RADIO, discrete=True),
        ):
            assert check.worst_margin_db == pytest.approx(margin_db, abs=0.02)
            assert check.verdict == ("fail" if margin_db < 0 else "pass")


def test_a_wide_rbw_never_normalises_a_line():
    trace = sweep([(400e6, -10)], 1e6, 250e3)
    unknown = check_part(trace, RADIO)
    assert unknown.verdict == "inconclusive" and "RBW of 100 kHz" in " ".join(unknown.measure_again)
    assert (unknown.emissions[0].least_level, unknown.emissions[0].level) == pytest.approx((-20, -10))
    assert check_part(trace, RADIO, discrete=True).verdict == "fail"
    declared = check_part(trace, RADIO, broadband=True)
    assert declared.verdict == "inconclusive" and "not normalised" in " ".join(declared.measure_again)
    assert check_part(sweep(noise(400e6, 8e6, -20), 1e6, 250e3), RADIO, broadband=True).verdict == "pass"
    assert check_part(sweep([(400e6, -2)], 1e6, 250e3), RADIO).verdict == "fail"


@pytest.mark.parametrize(("each_dbm", "verdict"), [(-14, "pass"), (-12, "inconclusive"), (-9, "fail")])
def test_pep_takes_the_voltage_sum_to_pass_and_the_power_sum_to_fail(each_dbm, verdict):
    ssb = sm329.Transmitter("A", "amateur", 20, 14.2e6, 2.7e3)  # 50 dB below 43 dBm, in 10 kHz
    tones = [(28.398e6, each_dbm), (28.402e6, each_dbm)]
    check = check_part(sweep(tones, 300, 100, centre_hz=28.4e6, points=601, detector="peak"), ssb)
    assert check.verdict == verdict
    assert check.emissions[0].level == pytest.approx(each_dbm + 6.02, abs=0.3)


def test_ten_equal_readings_add_as_note_1_adds_them():
    ssb = sm329.Transmitter("A", "amateur", 20, 14.2e6, 2.7e3)
    level = np.full(200, -120.0)
    level[100:110] = -26
    check = check_part(Trace(28e6 + 1e3 * np.arange(200), level, "dBm", 1e3, "peak"), ssb)
    assert check.verdict == "inconclusive"
    assert check.emissions[0].level == pytest.approx(-26 + 20, abs=0.6)


def test_an_emi_filter_is_narrower_than_its_name():
    trace = sweep(noise(400e6, 1e6, -20), 120e3 / 2**0.5, 30e3)
    named = Trace(trace.frequency_hz, trace.level, "dBm", 120e3, rbw_at_6_db=True)
    assert check_part(named, RADIO).worst_margin_db == pytest.approx(7, abs=0.05)


def test_the_sliding_maximum_matches_a_plain_loop():
    rng = np.random.default_rng(0)
    frequency_hz, values = np.cumsum(rng.uniform(0.1, 3, 300)), rng.normal(size=300)
    for width_hz in (0.1, 5, 37, 2000):
        plain = [values[np.abs(frequency_hz - centre) <= width_hz / 2].max() for centre in frequency_hz]
        assert sliding_maximum(frequency_hz, values, width_hz).tolist() == plain
