"""Appendix 1, § 6: where to stand beside a line in the United States, and how to correct the reading."""

import math

import numpy as np

from handbook_core.basics.checks import Values, finite, non_negative, positive, single, unwrap, within
from handbook_core.basics.citations import SM1879, Citation, Sourcing, cites
from handbook_core.basics.constants import SPEED_OF_LIGHT_M_PER_S
from handbook_core.sm1879.distance import EXTRAPOLATION_SOURCE

SURVEY_SOURCE = Citation(SM1879, "Appendix 1, § 6.2")
MID_BAND_SOURCE = Citation("FCC 04-245", "measurement guidelines", Sourcing.SECONDARY)
_WIDEST_BAND_RATIO = 100
POSITIONS_IN_WAVELENGTHS = (0, 0.25, 0.5, 0.75, 1)
USUAL_DISTANCE_M, NOISY_SITE_DISTANCE_M = 10.0, 3.0
LOWEST_ANTENNA_M, HIGHEST_ANTENNA_M = 1.0, 4.0
HEIGHT_CORRECTION_DB = 5.0


@cites(SURVEY_SOURCE, MID_BAND_SOURCE)
def us_measuring_positions(frequency_hz: float, lowest_hz: float | None = None) -> tuple[float, ...]:
    """The positions at which to measure along a power line in the United States.

    They are 0, ¼, ½, ¾ and 1 wavelength from the point where the signal is injected into the line.

    Parameters
    ----------
    frequency_hz : float
        The middle of the equipment's band, not the frequency of one emission, in Hz, above 0.
    lowest_hz : float, optional
        The lowest frequency of the band in Hz, from ``frequency_hz`` / 100 to ``frequency_hz``. If
        ``frequency_hz`` is more than twice this frequency, further positions are added in steps of half a
        wavelength. They continue until the distance is at least half of the wavelength at the lowest
        frequency.

    Returns
    -------
    tuple of float
        The distances in metres, in rising order.

    Examples
    --------
    >>> [round(metres, 1) for metres in us_measuring_positions(15e6)]
    [0.0, 5.0, 10.0, 15.0, 20.0]
    """
    middle_hz = single("frequency_hz", positive("frequency_hz", frequency_hz))
    lowest = middle_hz if lowest_hz is None else lowest_hz
    lowest = single("lowest_hz", within("lowest_hz", lowest, middle_hz / _WIDEST_BAND_RATIO, middle_hz, "Hz"))
    halves = range(3, math.ceil(middle_hz / lowest) + 1)
    shares = (*POSITIONS_IN_WAVELENGTHS, *(half / 2 for half in halves))
    return tuple(share * SPEED_OF_LIGHT_M_PER_S / middle_hz for share in shares)


@cites(SURVEY_SOURCE)
def us_height_corrected_field(field_dbuv_per_m: Values) -> Values:
    """A reading taken at an antenna height of 1 m, plus a correction of 5 dB.

    The result is used instead of the highest reading at antenna heights from 1 to 4 m.

    Parameters
    ----------
    field_dbuv_per_m : float or array
        The reading at a height of 1 m, in dB(µV/m).

    Returns
    -------
    float or array
        The corrected field, in dB(µV/m).

    Examples
    --------
    >>> us_height_corrected_field(40)
    45.0
    """
    return unwrap(finite("field_dbuv_per_m", field_dbuv_per_m) + HEIGHT_CORRECTION_DB)


@cites(SURVEY_SOURCE, EXTRAPOLATION_SOURCE)
def slant_range(
    horizontal_m: Values, line_height_m: Values, antenna_height_m: Values | float = 1.0
) -> Values:
    """The straight distance in metres from the antenna to an overhead line.

    Use this distance, and not the horizontal one, to convert a reading to the distance of the limit.

    Parameters
    ----------
    horizontal_m : float or array
        The horizontal distance to the line, in metres, above 0.
    line_height_m : float or array
        The line's height in metres, 0 or more.
    antenna_height_m : float or array, optional
        The antenna's height in metres, 0 or more.

    Returns
    -------
    float or array
        The distance, in metres.

    Examples
    --------
    >>> slant_range(horizontal_m=12, line_height_m=10)
    15.0
    """
    rise = non_negative("line_height_m", line_height_m) - non_negative("antenna_height_m", antenna_height_m)
    return unwrap(np.hypot(positive("horizontal_m", horizontal_m), rise))
