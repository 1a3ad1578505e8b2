"""A simulated analyser. It shares no code with the handbook: its filter is applied by brute force."""

from functools import partial

import numpy as np

from handbook_core import sm329
from handbook_core.assess import check_emissions
from handbook_core.readers import Trace

CARRIER_HZ = 146.52e6
RADIO = sm329.Transmitter("A", "general", 5, CARRIER_HZ, 16e3)
TRANSMITTER = ["--category", "A", "--service", "general", "--power", "5W"]
TRANSMITTER += ["--carrier", "146.52MHz", "--bandwidth", "16kHz"]
LIMIT_DBM, REFERENCE_HZ = -13.0, 100e3
# Most sweeps here look closely at one emission, so they ask for a verdict on that part alone.
check_part = partial(check_emissions, start_hz=0)


def gaussian(offset_hz, rbw_hz):
    return 0.5 ** ((2 * offset_hz / rbw_hz) ** 2)


def four_stages(offset_hz, rbw_hz):
    return (1 + (2**0.25 - 1) * (2 * offset_hz / rbw_hz) ** 2) ** -4


def noise(centre_hz, width_hz, dbm_in_reference, lines=600):
    """Flat noise, as a comb far finer than any filter used on it."""
    each_dbm = dbm_in_reference + 10 * np.log10(width_hz / REFERENCE_HZ / lines)
    return [(centre_hz + width_hz * ((n + 0.5) / lines - 0.5), each_dbm) for n in range(lines)]


def sweep(
    tones,
    rbw_hz,
    step_hz,
    *,
    centre_hz=400e6,
    points=301,
    detector="sample",
    stated=True,
    floor_dbm=-90,
    shape=gaussian,
    unit="dBm",
    **details,
):
    """``tones`` are (Hz, dBm). The detector looks at 21 places across each step."""
    frequency_hz = centre_hz + step_hz * (np.arange(points) - points // 2)
    frequency_hz = frequency_hz[frequency_hz >= 0]
    across = np.linspace(-0.5, 0.5, 21) if detector in ("peak", "rms") else np.zeros(1)
    tuned_hz = frequency_hz[:, None] + across * step_hz
    power = np.full(tuned_hz.shape, 10 ** (floor_dbm / 10))
    for tone_hz, dbm in tones:
        if detector == "peak" and len(tones) < 20:
            tuned_hz[:, 10] = np.clip(tone_hz, frequency_hz - step_hz / 2, frequency_hz + step_hz / 2)
        power += 10 ** (dbm / 10) * shape(tuned_hz - tone_hz, rbw_hz)
    power = np.trapezoid(power, across, axis=1) if detector == "rms" else power.max(axis=1)
    return Trace(frequency_hz, 10 * np.log10(power), unit, rbw_hz, detector if stated else None, **details)
