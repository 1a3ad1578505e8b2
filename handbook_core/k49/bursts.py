"""§ 5.1: why a burst of radio energy becomes a buzz.

K.49 says only that a non-linear part demodulates the envelope. A square law is the simplest such part.
"""

import numpy as np

from handbook_core.basics.checks import (
    FloatArray,
    Values,
    finite,
    non_negative,
    positive,
    single,
    unwrap,
    whole,
    within,
)
from handbook_core.basics.citations import K49, Citation, Sourcing, cites
from handbook_core.k49.levels import MODULATION_DEPTH, SIGNAL_SOURCE, TEST_LEVELS

BURSTS_SOURCE = Citation(K49, "§ 5.1")
SQUARE_LAW_SOURCE = BURSTS_SOURCE._replace(sourcing=Sourcing.INFERRED)
FRAME_RATES_HZ = (50.0, 200.0)
TELEPHONE_BAND_HZ = (300.0, 3400.0)
_LOWEST_FRAME_RATE_HZ = 1.0


@cites(BURSTS_SOURCE)
def burst_envelope(time_s: Values, frame_rate_hz: Values, duty_cycle: Values) -> Values:
    """The envelope of a transmitter that sends one burst in each frame.

    Parameters
    ----------
    time_s : float or array
        The time in seconds. A burst starts at 0.
    frame_rate_hz : float or array
        The rate of the bursts in Hz, above 0.
    duty_cycle : float or array
        The fraction of each frame during which the transmitter is on, from 0 to 1.

    Returns
    -------
    float or array
        1 while the transmitter is on, and 0 while it is off.

    Examples
    --------
    >>> burst_envelope([0, 1e-3, 10e-3], frame_rate_hz=100, duty_cycle=1 / 24)
    array([1., 0., 1.])
    """
    phase = finite("time_s", time_s) * positive("frame_rate_hz", frame_rate_hz) % 1
    return unwrap(np.where(phase < within("duty_cycle", duty_cycle, 0, 1), 1.0, 0.0))


@cites(SQUARE_LAW_SOURCE)
def burst_harmonic(order: Values, duty_cycle: Values) -> Values:
    """The amplitude of harmonic n of the frame rate, for bursts of amplitude 1.

    It is 2·|sin(πnD)| / (πn), where D is the duty cycle.

    Parameters
    ----------
    order : float or array
        The harmonic's number n: a whole number, 1 or more.
    duty_cycle : float or array
        The fraction of each frame during which the transmitter is on, from 0 to 1.

    Returns
    -------
    float or array
        The peak amplitude, as a fraction of the burst's amplitude.

    Examples
    --------
    >>> round(burst_harmonic(1, duty_cycle=0.5), 3)
    0.637
    """
    orders = whole("order", order)
    # Taking the remainder first makes the nulls exactly zero.
    return unwrap(
        2 * np.sin(np.pi * (orders * within("duty_cycle", duty_cycle, 0, 1) % 1)) / (np.pi * orders)
    )


@cites(SQUARE_LAW_SOURCE)
def audible_orders(frame_rate_hz: float) -> FloatArray:
    """Which harmonics of the frame rate fall in the telephone band, 300 to 3400 Hz.

    Parameters
    ----------
    frame_rate_hz : float
        The rate of the bursts, at least 1 Hz.

    Returns
    -------
    array
        The harmonics' numbers, in rising order.

    Examples
    --------
    >>> audible_orders(1000)
    array([1., 2., 3.])
    """
    rate = single(
        "frame_rate_hz", within("frame_rate_hz", frame_rate_hz, _LOWEST_FRAME_RATE_HZ, np.inf, "Hz")
    )
    low_hz, high_hz = TELEPHONE_BAND_HZ
    return np.arange(np.ceil(low_hz / rate), np.floor(high_hz / rate) + 1, dtype=np.float64)


@cites(SQUARE_LAW_SOURCE, SIGNAL_SOURCE)
def buzz_over_test_tone(field_v_per_m: Values, frame_rate_hz: float, duty_cycle: float) -> Values:
    """The rms voltage of the buzz from a transmitter's bursts, divided by that of the test's 1 kHz tone.

    Only the buzz in the telephone band, 300 to 3400 Hz, is counted. The telephone is modelled as a square-law
    detector. Bursts of field E then give harmonics of amplitude E²·aₙ, where aₙ is `burst_harmonic`. The test
    signal gives a tone of amplitude 2m·E₀², where E₀ is 3 V/m and the modulation depth m is 0.8. The
    telephone's sensitivity is the same for both, so it does not affect the ratio. This estimate is not part
    of K.49's test.

    Parameters
    ----------
    field_v_per_m : float or array
        The rms field during a burst, in V/m, 0 or more.
    frame_rate_hz : float
        The rate of the bursts, at least 1 Hz.
    duty_cycle : float
        The fraction of each frame during which the transmitter is on, from 0 to 1.

    Returns
    -------
    float or array
        The ratio of the voltages. Above 1, the buzz is stronger than the tone.

    Examples
    --------
    >>> round(buzz_over_test_tone(3, frame_rate_hz=217, duty_cycle=1 / 8), 2)
    0.24
    """
    duty = single("duty_cycle", within("duty_cycle", duty_cycle, 0, 1))
    buzz = np.sqrt(np.sum(np.square(burst_harmonic(audible_orders(frame_rate_hz), duty))))
    return unwrap(buzz * np.asarray(square_law_scale(field_v_per_m)))


@cites(SQUARE_LAW_SOURCE, SIGNAL_SOURCE)
def square_law_scale(field_v_per_m: Values) -> Values:
    """The amplitude of a demodulated burst, divided by that of the test's tone: E² / (2m·E₀²).

    E₀ is the test field, 3 V/m, and m is its modulation depth, 0.8.

    Parameters
    ----------
    field_v_per_m : float or array
        The rms field during a burst, in V/m, 0 or more.

    Returns
    -------
    float or array
        The ratio of the two amplitudes.

    Examples
    --------
    >>> square_law_scale(6)
    2.5
    """
    ratio = non_negative("field_v_per_m", field_v_per_m) / TEST_LEVELS["base-station"].field_v_per_m
    return unwrap(ratio**2 / (2 * MODULATION_DEPTH))


@cites(SQUARE_LAW_SOURCE)
def audible_waveform(time_s: Values, frame_rate_hz: float, duty_cycle: float) -> Values:
    """The waveform of `burst_envelope` after a filter that passes only 300 to 3400 Hz, the telephone band.

    Parameters
    ----------
    time_s : float or array
        The time in seconds. A burst starts at 0.
    frame_rate_hz : float
        The rate of the bursts, at least 1 Hz.
    duty_cycle : float
        The fraction of each frame during which the transmitter is on, from 0 to 1.

    Returns
    -------
    float or array
        The waveform, as a fraction of the burst's amplitude.

    Examples
    --------
    >>> round(audible_waveform(0.125e-3, frame_rate_hz=2000, duty_cycle=0.5), 3)
    0.637
    """
    duty = single("duty_cycle", within("duty_cycle", duty_cycle, 0, 1))
    orders = audible_orders(frame_rate_hz)
    # Measured from the burst's middle, every harmonic is a cosine.
    frames = finite("time_s", time_s) * frame_rate_hz - duty / 2
    return unwrap(np.cos(2 * np.pi * np.multiply.outer(frames, orders)) @ (2 * duty * np.sinc(orders * duty)))
