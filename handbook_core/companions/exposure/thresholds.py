"""The powers up to which the FCC asks for no routine evaluation of exposure."""

import math

import numpy as np

from handbook_core.basics.checks import Values, positive, unwrap, within
from handbook_core.basics.citations import cites
from handbook_core.basics.constants import SPEED_OF_LIGHT_M_PER_S
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.limit_line import LimitLine, Segment
from handbook_core.companions.exposure.documents import FCC_EXEMPTION, FCC_ROUTE_B
from handbook_core.companions.exposure.rows import Law

ROUTE_A_W = 1e-3
ROUTE_B_HZ = (300e6, 6e9)
ROUTE_B_M = (0.005, 0.4)
ROUTE_C_HZ = (300e3, 100e9)
_ROUTE_C_ROWS: list[tuple[float, float, float | Law]] = [
    (300e3, 1.34e6, 1920),
    (1.34e6, 30e6, Law(3450, -2)),
    (30e6, 300e6, 3.83),
    (300e6, 1.5e9, Law(0.0128, 1)),
    (1.5e9, 100e9, 19.2),
]
_ROUTE_C_AT_1_M = LimitLine("Route C at 1 m", [Segment(*row, "W", FCC_EXEMPTION) for row in _ROUTE_C_ROWS])


@cites(FCC_EXEMPTION, FCC_ROUTE_B)
def fcc_power_threshold(frequency_hz: Values, distance_m: Values) -> Values:
    """The power threshold of the FCC's exemption route B.

    It is P₂₀·(d / 20 cm)ˣ for a distance d up to 20 cm, and P₂₀ from 20 to 40 cm. With the frequency
    f in GHz, P₂₀ is 2040·f mW up to 1.5 GHz and 3060 mW above that, and x = −log(60 / (P₂₀·√f)). The handbook
    has this formula from only one secondary source.

    Parameters
    ----------
    frequency_hz : float or array
        The frequency in Hz, from 300 MHz to 6 GHz.
    distance_m : float or array
        The shortest distance from any part of the antenna to any part of a body, in metres, from 0.005 to
        0.4.

    Returns
    -------
    float or array
        The threshold in W. Neither the available power nor the e.r.p., averaged over time, may exceed it.

    Examples
    --------
    >>> round(1000 * fcc_power_threshold(450e6, 0.01), 2)
    44.37
    """
    ghz = within("frequency_hz", frequency_hz, *ROUTE_B_HZ, "Hz") / 1e9
    metres = within("distance_m", distance_m, *ROUTE_B_M, "m")
    at_20_cm_mw = np.where(ghz < 1.5, 2040 * ghz, 3060)
    exponent = -np.log10(60 / (at_20_cm_mw * np.sqrt(ghz)))
    return unwrap(at_20_cm_mw * np.minimum(metres / 0.2, 1) ** exponent / 1000)


@cites(FCC_EXEMPTION)
def fcc_erp_threshold(frequency_hz: Values, distance_m: Values) -> Values:
    """The e.r.p. threshold of the FCC's exemption route C. It is proportional to the distance squared.

    At a frequency on the boundary between two rows of the FCC's table, the lower threshold applies.

    Parameters
    ----------
    frequency_hz : float or array
        The frequency in Hz, from 300 kHz to 100 GHz.
    distance_m : float or array
        The shortest distance from any part of the antenna to any part of a body, in metres, λ/2π or more.

    Returns
    -------
    float or array
        The highest time-averaged e.r.p. that is exempt, in W.

    Examples
    --------
    >>> round(fcc_erp_threshold(444e6, 1), 3)
    5.683
    """
    frequencies = within("frequency_hz", frequency_hz, *ROUTE_C_HZ, "Hz")
    metres, least_m = np.broadcast_arrays(positive("distance_m", distance_m), fcc_least_distance(frequencies))
    if (is_near := metres < least_m).any():
        raise HandbookError(
            f"distance_m has {metres[is_near][0]:g} m, but route C starts at λ/2π, "
            f"{least_m[is_near][0]:.4g} m. Try another route, or evaluate the exposure.",
            "distance_m",
        )
    return unwrap(np.asarray(_ROUTE_C_AT_1_M.levels(frequencies)) * metres**2)


@cites(FCC_EXEMPTION)
def fcc_least_distance(frequency_hz: Values) -> Values:
    """The shortest distance at which the FCC's exemption route C can be used: λ/2π.

    Parameters
    ----------
    frequency_hz : float or array
        The frequency in Hz, from 300 kHz to 100 GHz.

    Returns
    -------
    float or array
        The distance from the antenna to a body, in metres.

    Examples
    --------
    >>> round(fcc_least_distance(146e6), 3)
    0.327
    """
    return unwrap(
        SPEED_OF_LIGHT_M_PER_S / within("frequency_hz", frequency_hz, *ROUTE_C_HZ, "Hz") / (2 * math.pi)
    )
