"""Synthetic measurements of an imaginary 5 W handheld on 146.52 MHz, as an analyser would save them."""

from functools import cache

import numpy as np

from handbook_core.assess.emissions.gaussian_filter import NOISE_BANDWIDTH_RATIO, drop_db
from handbook_core.assess.emissions.windows import decibels, linear
from handbook_core.basics.checks import FloatArray, one_of
from handbook_core.basics.user_file import UserFile
from handbook_core.sm329 import Transmitter

CARRIER_HZ = 146.52e6
SAMPLE_RADIO = Transmitter("A", "general", 5, CARRIER_HZ, 16e3)
_LINES_DBM = {1: 37.0, 2: -8.5, 3: -11.0, 4: -24.0, 5: -27.5, 7: -36.0, 0.5: -31.0}
_NOISE_DBM_PER_HZ = -132.0
_SIDEBAND_DBC_PER_HZ = -118.0
_FILTER_CORNER_HZ, _FILTER_ORDER, _FILTER_DEPTH_DB = 185e6, 5, 45.0
_MODULATION_WIDTH_HZ = 5.2e3
# Start, stop, points and RBW.
_SWEEPS = {
    "low": (9e3, 150e3, 283, 1e3),
    "middle": (150e3, 30e6, 1001, 10e3),
    "wide": (30e6, 1e9, 971, 100e3),
    "high": (1e9, 1.5e9, 501, 1e6),
    "close-in": (145.02e6, 148.02e6, 1201, 3e3),
    "carrier": (146.495e6, 146.545e6, 501, 300.0),
}


@cache
def sample_trace(sweep: str = "wide", *, filtered: bool = False) -> UserFile:
    """A synthetic analyser file, as if measured through `sample_attenuator` with a peak detector.

    The device is an imaginary 5 W handheld radio on 146.52 MHz.

    Parameters
    ----------
    sweep : str, optional
        Which sweep to return: ``"low"`` (from 9 kHz), ``"middle"`` (from 150 kHz), ``"wide"`` (from 30 MHz),
        ``"high"`` (from 1 GHz), ``"close-in"`` (a span of 3 MHz around the carrier) or ``"carrier"`` (a span
        of 50 kHz).
    filtered : bool, optional
        Whether the radio has a low-pass filter fitted.

    Returns
    -------
    UserFile
        A CSV file of levels in dBm.
    """
    start_hz, stop_hz, points, rbw_hz = _SWEEPS[one_of("sweep", sweep, _SWEEPS)]
    frequency_hz = np.linspace(start_hz, stop_hz, points)
    half_step_hz = (frequency_hz[1] - frequency_hz[0]) / 2
    power = np.zeros(points)
    for order, level_dbm in _LINES_DBM.items():
        width_hz = float(np.hypot(rbw_hz, order * _MODULATION_WIDTH_HZ))
        offset_hz = np.maximum(np.abs(frequency_hz - order * CARRIER_HZ) - half_step_hz, 0)
        power += linear(level_dbm - drop_db(offset_hz, width_hz)) * rbw_hz / width_hz
    noise_hz = NOISE_BANDWIDTH_RATIO * rbw_hz
    sidebands = linear(np.array(_LINES_DBM[1] + _SIDEBAND_DBC_PER_HZ)) * noise_hz
    power += sidebands / (1 + ((frequency_hz - CARRIER_HZ) / 100e3) ** 2)
    loss_db = _attenuator_db(frequency_hz) + (_low_pass_db(frequency_hz) if filtered else 0)
    # The legacy generator's stream is frozen, so that the file is the same on every machine.
    noise_db = _NOISE_DBM_PER_HZ + np.random.RandomState(points).normal(0, 0.7, points)
    level = decibels(power * linear(-loss_db) + linear(noise_db) * noise_hz)
    header = (
        "Synthetic trace made by rf-handbook. It is not a measurement.\n"
        f"RBW,{rbw_hz:.0f},Hz\nDetector,Peak\nNumber of Points,{points}\nFrequency (Hz),Level (dBm)\n"
    )
    rows = "".join(f"{hertz:.0f},{dbm:.2f}\n" for hertz, dbm in zip(frequency_hz, level, strict=True))
    return UserFile(f"synthetic-{sweep}{'-filtered' if filtered else ''}.csv", (header + rows).encode())


@cache
def sample_attenuator() -> UserFile:
    """The correction file for `sample_trace`: the loss of a synthetic 40 dB attenuator and its cable.

    Returns
    -------
    UserFile
        A CSV file of loss in dB, from 0 to 1.5 GHz.
    """
    frequency_hz = np.array([0, 30e6, 100e6, 300e6, 600e6, 1e9, 1.5e9])
    pairs = zip(frequency_hz, _attenuator_db(frequency_hz), strict=True)
    rows = "".join(f"{hertz / 1e6:g},{loss_db:.2f}\n" for hertz, loss_db in pairs)
    header = "Synthetic table made by rf-handbook. It is not a measurement.\nFrequency (MHz),Loss (dB)\n"
    return UserFile("synthetic-attenuator.csv", (header + rows).encode())


def _attenuator_db(frequency_hz: FloatArray) -> FloatArray:
    return 40 + 1.2 * np.sqrt(frequency_hz / 1e9)


def _low_pass_db(frequency_hz: FloatArray) -> FloatArray:
    butterworth_db = decibels(1 + (frequency_hz / _FILTER_CORNER_HZ) ** (2 * _FILTER_ORDER))
    return np.minimum(butterworth_db, _FILTER_DEPTH_DB)
