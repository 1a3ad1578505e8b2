"""A model of the third-order spectrum that Annex 1, Figure 2 draws beside the carrier."""

import numpy as np

from handbook_core.basics.checks import Values, finite, non_negative, positive, single, unwrap, within
from handbook_core.basics.citations import Sourcing, cites
from handbook_core.basics.decibels import power_ratio_from_db
from handbook_core.f1191.heterodyne import SCENARIO_FIGURE
from handbook_core.f1191.roll_off import power_spectrum


@cites(SCENARIO_FIGURE._replace(sourcing=Sourcing.INFERRED))
def amplified_spectrum(
    offset_hz: Values, symbol_rate_bd: float, roll_off: float, shoulders_db: float
) -> Values:
    """The `power_spectrum` with an amplifier's third-order distortion added. The model is illustrative.

    The distortion is the spectrum convolved with itself twice.

    Parameters
    ----------
    offset_hz : float or array
        The offset from the centre in Hz, of either sign.
    symbol_rate_bd : float
        The symbol rate 1/T in Bd, above 0.
    roll_off : float
        The roll-off factor α, from 0 to 1.
    shoulders_db : float
        How far the distortion at the edge of the undistorted spectrum, at the offset (1 + α)/(2T), is below
        the power density at the centre. It is in dB, 0 or more.

    Returns
    -------
    float or array
        The power density, as a ratio to that at the centre of the undistorted carrier.

    Examples
    --------
    >>> round(amplified_spectrum(15e6, 24e6, roll_off=0.25, shoulders_db=30), 6)
    0.001
    """
    rate = single("symbol_rate_bd", positive("symbol_rate_bd", symbol_rate_bd))
    alpha = single("roll_off", within("roll_off", roll_off, 0, 1))
    shoulders = power_ratio_from_db(-single("shoulders_db", non_negative("shoulders_db", shoulders_db)))
    offset = finite("offset_hz", offset_hz)
    # Three times the widest carrier, at a roll-off of 1.
    grid_hz = rate * np.linspace(-3, 3, 301)
    carrier = np.asarray(power_spectrum(grid_hz, rate, alpha))
    distortion = np.convolve(np.convolve(carrier, carrier, "same"), carrier, "same")
    distortion *= shoulders / np.interp(rate * (1 + alpha) / 2, grid_hz, distortion)
    return unwrap(np.interp(offset, grid_hz, distortion) + power_spectrum(offset, rate, alpha))
