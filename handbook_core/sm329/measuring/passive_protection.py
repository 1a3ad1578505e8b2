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
    """A harmonic of which some part lies in a passive band.

    Attributes
    ----------
    order : int
        Its multiple of the fundamental.
    frequency_hz : float
        Its centre, in Hz.
    band : PassiveBand
        The band that it touches.
    """

    order: int
    frequency_hz: float
    band: PassiveBand


@cites(PROTECTION_CLAUSE)
def harmonics_in_passive_bands(
    fundamental_hz: float, bandwidth_hz: float = 0.0, highest_order: int = 10
) -> tuple[PassiveHarmonic, ...]:
    """The harmonics that touch a band of Table 8 or 9, once for each band that they touch.

    Parameters
    ----------
    fundamental_hz : float
        The centre frequency in Hz, above 0.
    bandwidth_hz : float, optional
        The width of the emission, or of its tuning range, in Hz: from 0 to twice the fundamental. The nth
        harmonic is taken to be n times as wide.
    highest_order : int, optional
        A whole number from 2 to 1000.

    Returns
    -------
    tuple of PassiveHarmonic
        The harmonics with their bands, lowest first. Empty if none touches one.

    Examples
    --------
    >>> [(hit.order, str(hit.band)) for hit in harmonics_in_passive_bands(806e6, 8e6, highest_order=3)]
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
    """The free-space distance in metres at which the flux falls to a threshold: √(e.i.r.p. / 4π·pfd).

    Parameters
    ----------
    eirp_w : float or array
        The e.i.r.p. inside the threshold's bandwidth, in watts, 0 or more.
    threshold_dbw_per_m2 : float or array
        The harmful flux, in dB(W/m²).
    loss_db : float or array, optional
        Any shielding on the path, in dB, 0 or more.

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
    """The flux, in dB(W/m²), that delivers a Table 9 level through an antenna of area G·λ² / 4π.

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
        The flux at the sensor, in dB(W/m²).

    Examples
    --------
    >>> round(sensor_flux_threshold(-163, 23.8e9, gain_dbi=45), 1)
    -159.0
    """
    wavelength_m = SPEED_OF_LIGHT_M_PER_S / positive("frequency_hz", frequency_hz)
    area_db = finite("gain_dbi", gain_dbi) + 10 * np.log10(wavelength_m**2 / (4 * math.pi))
    return unwrap(finite("threshold_dbw", threshold_dbw) - area_db)
