"""Telling an emission from the analyser's own noise, its 0 Hz peak and the carrier."""

from dataclasses import replace

import numpy as np
import pytest

from handbook_core.readers import Trace
from tests.emissions.analyser import CARRIER_HZ, RADIO, check_part, four_stages, gaussian, noise, sweep

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize("shape", [gaussian, four_stages])
@pytest.mark.parametrize("span_hz", [100e3, 200e3, 300e3, 600e3])
def test_a_close_up_of_one_line_is_not_taken_for_noise(span_hz, shape):
    check = check_part(sweep([(400.004e6, -10)], 100e3, span_hz / 300, shape=shape, stated=False), RADIO)
    assert (check.verdict, check.worst_margin_db) == ("fail", pytest.approx(-3, abs=0.05))


def test_a_close_up_of_noise_is_not_taken_for_a_line():
    assert check_part(sweep([], 100e3, 500, floor_dbm=-5), RADIO).verdict == "inconclusive"


def test_a_close_up_of_the_carrier_does_not_fail():
    check = check_part(sweep([(CARRIER_HZ, 37)], 100e3, 1e3, centre_hz=CARRIER_HZ), RADIO)
    assert check.verdict == "inconclusive"


def test_noise_that_nearly_fills_the_span_still_fails():
    trace = sweep(noise(400e6, 2.8e6, -10, lines=1500), 10e3, 10e3, stated=False)
    assert check_part(trace, RADIO).verdict == "fail"


@pytest.mark.parametrize(("rise_db", "verdict"), [(3, "pass"), (8, "inconclusive"), (25, "fail")])
def test_a_step_in_the_analysers_noise_proves_no_failure(rise_db, verdict):
    frequency_hz = np.linspace(200e6, 900e6, 7001)
    level = -18.0 + rise_db * (frequency_hz > 700e6)
    assert check_part(Trace(frequency_hz, level, "dBm", 100e3), RADIO).verdict == verdict
    level[6000] = 20
    assert check_part(Trace(frequency_hz, level, "dBm", 100e3), RADIO).verdict == "fail"


@pytest.mark.parametrize(("start_hz", "rbw_hz"), [(0, 1e6), (9e3, 3e6), (1e6, 1e6)])
def test_a_peak_detector_widens_the_0_hz_peak(start_hz, rbw_hz):
    trace = sweep([(0, 5)], rbw_hz, 1e6, centre_hz=start_hz + 50e6, points=101, detector="peak")
    assert check_part(trace, RADIO).verdict == "pass"


def test_a_line_at_the_start_of_a_sweep_is_not_the_0_hz_peak():
    trace = sweep([(150e3, 5)], 100e3, 50e3, centre_hz=2.65e6, points=101)
    assert check_part(trace, RADIO).verdict == "fail"


@pytest.mark.parametrize(
    ("adrift_hz", "dbm", "verdict"),
    [(3.5e6, 7, "inconclusive"), (20e6, 7, "fail"), (20e6, 37, "inconclusive")],
)
def test_a_peak_that_may_be_the_carrier_proves_no_failure(adrift_hz, dbm, verdict):
    trace = sweep([(CARRIER_HZ + adrift_hz, dbm)], 1e6, 2.5e6, detector="peak")
    assert check_part(trace, RADIO).verdict == verdict


def test_with_no_rbw_the_carriers_skirt_proves_no_failure():
    trace = replace(sweep([(CARRIER_HZ, 37)], 3e6, 1e6, centre_hz=200e6, detector="peak"), rbw_hz=None)
    assert check_part(trace, RADIO, discrete=True).verdict == "inconclusive"


@pytest.mark.parametrize("spacing", [0.5, 0.8, 1])
@pytest.mark.parametrize("off_grid", [0, 0.25, 0.5])
def test_an_rms_detector_does_not_dilute_a_line(spacing, off_grid):
    step_hz = spacing * 100e3
    check = check_part(sweep([(400e6 + off_grid * step_hz, -12)], 100e3, step_hz, detector="rms"), RADIO)
    assert (check.verdict, check.worst_margin_db) == ("fail", pytest.approx(-1, abs=0.15))
