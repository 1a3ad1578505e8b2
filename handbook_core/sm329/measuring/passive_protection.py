"""Clause 6 applied: which harmonics reach a passive band, and how far away they become harmless."""

import math
from typing import NamedTuple

import numpy as np

from handbook_core.basics.checks import Values, finite, non_negative, positive, single, unwrap, whole, within
from handbook_core.basics.citations import SM329, Citation, cites
from handbook_core.basics.constants import SPEED_OF_LIGHT_M_PER_S
from handbook_core.sm329.measuring.conversions import FREE_SPACE_RULE
from handbook_core.sm329.measuring.passive_thresholds import PassiveBand, passive_bands

PROTECTION_CLAUSE = Citation(SM329, "§ 6")
SENSOR_INPUT_RULE = Citation(SM329, "Annex 3, § 3")
TYPICAL_SENSOR_ALTITUDE_M = 500e3
_MOST_HARMONICS = 1000


@cites(PROTECTION_CLAUSE)
class PassiveHarmonic(NamedTuple):
    """A harmonic that lies partly or wholly in the band of a passive service.

    Attributes
    ----------
    order : int
        The number of the harmonic: its frequency divided by the fundamental frequency.
    frequency_hz : float
        Its centre frequency, in Hz.
    band : PassiveBand
        The band that it overlaps.
    """

    order: int
    frequency_hz: float
    band: PassiveBand


@cites(PROTECTION_CLAUSE)
def harmonics_in_passive_bands(
    fundamental_hz: float, bandwidth_hz: float = 0.0, highest_order: int = 10
) -> tuple[PassiveHarmonic, ...]:
    """The harmonics that overlap a band of radio astronomy (Table 8) or of passive sensors (Table 9).

    A harmonic that overlaps several bands is listed once for each band.

    Parameters
    ----------
    fundamental_hz : float
        The centre frequency in Hz, above 0.
    bandwidth_hz : float, optional
        The width of the emission, or of its tuning range, in Hz: from 0 to twice the fundamental. The nth
        harmonic is taken to be n times as wide.
    highest_order : int, optional
        The number of the last harmonic to check: a whole number from 2 to 1000.

    Returns
    -------
    tuple of PassiveHarmonic
        The harmonics with their bands, lowest first. The tuple is empty if no harmonic overlaps a band.

    Examples
    --------
    >>> harmonics = harmonics_in_passive_bands(806e6, 8e6, highest_order=3)
    >>> [(harmonic.order, str(harmonic.band)) for harmonic in harmonics]
    [(2, '1610.6–1613.8 MHz')]
    """
    centre = single("fundamental_hz", positive("fundamental_hz", fundamental_hz))
    half_width = single("bandwidth_hz", within("bandwidth_hz", bandwidth_hz, 0, 2 * centre, "Hz")) / 2
    within("highest_order", highest_order, 2, _MOST_HARMONICS)
    orders = range(2, int(single("highest_order", whole("highest_order", highest_order))) + 1)
    bands = passive_bands()
    return tuple(
        PassiveHarmonic(order, order * centre, band)
        for order in orders
        for band in bands
        if order * (centre - half_width) <= band.stop_hz and order * (centre + half_width) >= band.start_hz
    )


@cites(PROTECTION_CLAUSE, FREE_SPACE_RULE)
def protection_distance(
    eirp_w: Values, threshold_dbw_per_m2: Values, loss_db: Values | float = 0.0
) -> Values:
    """The distance in metres at which the power flux density (pfd) falls to a threshold, in free space.

    It is √(e.i.r.p. / (4π·pfd)).

    Parameters
    ----------
    eirp_w : float or array
        The e.i.r.p. inside the threshold's bandwidth, in watts, 0 or more.
    threshold_dbw_per_m2 : float or array
        The power flux density at which interference becomes harmful, in dB(W/m²).
    loss_db : float or array, optional
        The additional loss from any shielding on the path, in dB, 0 or more.

    Returns
    -------
    float or array
        The distance, in metres.

    Examples
    --------
    >>> round(protection_distance(eirp_w=1e-6, threshold_dbw_per_m2=-180) / 1e3)
    282
    """
    allowed_db = finite("threshold_dbw_per_m2", threshold_dbw_per_m2) + non_negative("loss_db", loss_db)
    return unwrap(np.sqrt(non_negative("eirp_w", eirp_w) / (4 * math.pi)) * 10 ** (-allowed_db / 20))


@cites(SENSOR_INPUT_RULE)
def sensor_flux_threshold(threshold_dbw: Values, frequency_hz: Values, gain_dbi: Values) -> Values:
    """The power flux density, in dB(W/m²), that produces a given level at a passive sensor's receiver.

    Table 9 gives the allowed levels. The effective area of the sensor's antenna is G·λ² / (4π), where the
    gain G is a power ratio and is not in decibels.

    Parameters
    ----------
    threshold_dbw : float or array
        The level allowed at the receiver's input, in dBW.
    frequency_hz : float or array
        The sensor's frequency in Hz, above 0.
    gain_dbi : float or array
        The gain G of the sensor's antenna towards the source, in dBi.

    Returns
    -------
    float or array
        The power flux density at the sensor, in dB(W/m²).

    Examples
    --------
    >>> round(sensor_flux_threshold(-163, 23.8e9, gain_dbi=45), 1)
    -159.0
    """
    wavelength_m = SPEED_OF_LIGHT_M_PER_S / positive("frequency_hz", frequency_hz)
    area_db = finite("gain_dbi", gain_dbi) + 10 * np.log10(wavelength_m**2 / (4 * math.pi))
    return unwrap(finite("threshold_dbw", threshold_dbw) - area_db)
