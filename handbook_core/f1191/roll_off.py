"""Annex 1: the occupied bandwidth of root-raised-cosine carriers."""

import math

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
from handbook_core.basics.citations import F1191, Citation, cites
from handbook_core.basics.table import Column, Table

POWER_SHARE_RULE = Citation(F1191, "§ 2.1")
SPECTRUM_FORMULA = Citation(F1191, "Annex 1, § 2.1")
FACTOR_TABLE = Citation(F1191, "Annex 1, Table 1")
MULTICARRIER_FORMULA = Citation(F1191, "Annex 1, § 3")

# β/2: the share of the mean power that lies beyond each edge of the occupied bandwidth.
SHARE_BEYOND_EACH_EDGE = 0.005
TABULATED_ROLL_OFFS = tuple(tenths / 10 for tenths in range(1, 11))
_NEWTON_STEPS = 5


@cites(SPECTRUM_FORMULA)
def power_spectrum(offset_hz: Values, symbol_rate_bd: Values, roll_off: Values) -> Values:
    """The power spectral density W(f) of one carrier, relative to its value at the centre.

    This is the raised-cosine spectrum of equations 1 and 3 of Annex 1. It is 1 up to an offset f of
    (1 − α)/(2T). It then falls as ½·[1 − sin((πT/α)·(f − 1/(2T)))], and it is 0 at (1 + α)/(2T) and beyond.

    Parameters
    ----------
    offset_hz : float or array
        The offset from the centre in Hz, of either sign.
    symbol_rate_bd : float or array
        The symbol rate 1/T in Bd, above 0.
    roll_off : float or array
        The roll-off factor α, from 0 to 1.

    Returns
    -------
    float or array
        The ratio of power densities, from 0 to 1.

    Examples
    --------
    >>> power_spectrum(offset_hz=12.5e6, symbol_rate_bd=25e6, roll_off=0.2)
    0.5
    """
    past_nyquist = np.abs(finite("offset_hz", offset_hz)) / positive("symbol_rate_bd", symbol_rate_bd) - 0.5
    alpha = _roll_off(roll_off)
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        along_the_slope = np.where(past_nyquist <= -alpha / 2, -0.5, np.minimum(past_nyquist / alpha, 0.5))
    return unwrap((1 - np.sin(math.pi * along_the_slope)) / 2)


@cites(POWER_SHARE_RULE, SPECTRUM_FORMULA, FACTOR_TABLE)
def bandwidth_factor(roll_off: Values) -> Values:
    """The factor K(α) in the formula for the occupied bandwidth, B₀ = 2·K(α)/T.

    The function solves equation 2 of Annex 1, for any roll-off from 0 to 1. For an offset K/T on the falling
    edge of the spectrum, the fraction of the power beyond that offset is α·(θ − sin θ)/(2π), where θ is
    defined by K = (1 + α)/2 − α·θ/π. K(α) is the value at which 0.5 % of the power is beyond the offset.

    Parameters
    ----------
    roll_off : float or array
        The roll-off factor α, from 0 to 1.

    Returns
    -------
    float or array
        K: half the occupied bandwidth, divided by the symbol rate.

    Examples
    --------
    >>> round(bandwidth_factor(0.35), 3)
    0.583
    """
    alpha = _roll_off(roll_off)
    # Below α = β the whole slope holds under β/2, so the edge lies on the flat top, where K does not vary.
    alpha = np.maximum(alpha, 2 * SHARE_BEYOND_EACH_EDGE)
    target = 2 * math.pi * SHARE_BEYOND_EACH_EDGE / alpha
    theta = np.cbrt(6 * target)
    for _ in range(_NEWTON_STEPS):
        theta = theta - (theta - np.sin(theta) - target) / (1 - np.cos(theta))
    return unwrap((1 + alpha) / 2 - alpha * theta / math.pi)


@cites(Citation(F1191, "§ 1.1"), Citation(F1191, "§ 2.2"), SPECTRUM_FORMULA)
def occupied_bandwidth(symbol_rate_bd: Values, roll_off: Values) -> Values:
    """The width in Hz that contains 99 % of the power, B₀ = 2·K(α)/T. It is also the necessary bandwidth.

    Parameters
    ----------
    symbol_rate_bd : float or array
        The symbol rate 1/T in Bd, above 0.
    roll_off : float or array
        The roll-off factor α, from 0 to 1.

    Returns
    -------
    float or array
        The occupied bandwidth, in Hz.

    Examples
    --------
    >>> round(occupied_bandwidth(25e6, roll_off=0.4) / 1e6, 1)
    30.0
    """
    return unwrap(2 * positive("symbol_rate_bd", symbol_rate_bd) * np.asarray(bandwidth_factor(roll_off)))


@cites(SPECTRUM_FORMULA)
def whole_bandwidth(symbol_rate_bd: Values, roll_off: Values) -> Values:
    """The width in Hz that contains all of the power: (1 + α)/T.

    Parameters
    ----------
    symbol_rate_bd : float or array
        The symbol rate 1/T in Bd, above 0.
    roll_off : float or array
        The roll-off factor α, from 0 to 1.

    Returns
    -------
    float or array
        The whole width, in Hz.

    Examples
    --------
    >>> whole_bandwidth(24e6, roll_off=0.25)
    30000000.0
    """
    return unwrap(positive("symbol_rate_bd", symbol_rate_bd) * (1 + _roll_off(roll_off)))


@cites(MULTICARRIER_FORMULA)
def carrier_offsets(carriers: int, spacing_hz: float) -> FloatArray:
    """The centre frequencies of evenly spaced carriers.

    Parameters
    ----------
    carriers : int
        The number of carriers: a whole number, 1 or more.
    spacing_hz : float
        The spacing ΔF between neighbouring centres, in Hz, 0 or more.

    Returns
    -------
    array
        The offsets from the middle of the group in Hz, in rising order.

    Examples
    --------
    >>> carrier_offsets(2, spacing_hz=7e6).tolist()
    [-3500000.0, 3500000.0]
    """
    count = single("carriers", whole("carriers", carriers))
    spacing = single("spacing_hz", non_negative("spacing_hz", spacing_hz))
    return spacing * (np.arange(count, dtype=np.float64) - (count - 1) / 2)


@cites(MULTICARRIER_FORMULA, SPECTRUM_FORMULA)
def multicarrier_spectrum(
    offset_hz: Values, symbol_rate_bd: Values, roll_off: Values, carriers: int, spacing_hz: float
) -> Values:
    """The sum of the `power_spectrum` of identical carriers, at an offset from the middle of the group.

    Parameters
    ----------
    offset_hz : float or array
        The offset from the centre in Hz, of either sign.
    symbol_rate_bd : float or array
        The symbol rate 1/T in Bd, above 0.
    roll_off : float or array
        The roll-off factor α, from 0 to 1.
    carriers : int
        The number of carriers: a whole number, 1 or more.
    spacing_hz : float
        The spacing ΔF between neighbouring centres, in Hz, 0 or more.

    Returns
    -------
    float or array
        The power density, as a ratio to that at the centre of one carrier alone.

    Examples
    --------
    >>> multicarrier_spectrum(0, 7e6, roll_off=0.2, carriers=2, spacing_hz=7e6)
    1.0
    """
    offset, centres_hz = finite("offset_hz", offset_hz), carrier_offsets(carriers, spacing_hz)
    return unwrap(sum(power_spectrum(offset - centre, symbol_rate_bd, roll_off) for centre in centres_hz))


@cites(MULTICARRIER_FORMULA)
def multicarrier_bandwidth(carrier_bandwidth_hz: Values, carriers: Values, spacing_hz: Values) -> Values:
    """The occupied bandwidth in Hz of m identical carriers, evenly spaced: B₀ = b₀ + (m − 1)·ΔF.

    Parameters
    ----------
    carrier_bandwidth_hz : float or array
        One carrier's occupied bandwidth b₀, in Hz, above 0.
    carriers : float or array
        The number of carriers: a whole number, 1 or more.
    spacing_hz : float or array
        The spacing ΔF between neighbouring centres, in Hz, 0 or more.

    Returns
    -------
    float or array
        The group's occupied bandwidth, in Hz.

    Examples
    --------
    >>> multicarrier_bandwidth(6e6, carriers=4, spacing_hz=7e6)
    27000000.0
    """
    span = (whole("carriers", carriers) - 1) * non_negative("spacing_hz", spacing_hz)
    return unwrap(positive("carrier_bandwidth_hz", carrier_bandwidth_hz) + span)


@cites(FACTOR_TABLE)
def bandwidth_factor_table() -> Table:
    """Table 1: the factor K(α) from `bandwidth_factor`, with the bandwidth that each factor gives.

    Returns
    -------
    Table
        A row for each roll-off from 0.1 to 1, with its widths as multiples of the symbol rate.
    """
    factors = {alpha: bandwidth_factor(alpha) for alpha in TABULATED_ROLL_OFFS}
    rows = [[f"{alpha:.1f}", f"{k:.3f}", f"{2 * k:.3f}", f"{1 + alpha:.1f}"] for alpha, k in factors.items()]
    columns = [
        "Roll-off α",
        "K(α)",
        Column("Occupied width × T", "Occupied bandwidth / symbol rate"),
        Column("Whole width × T", "Total width / symbol rate"),
    ]
    return Table("The factor K(α)", columns, rows, FACTOR_TABLE)


def _roll_off(roll_off: object) -> FloatArray:
    return within("roll_off", roll_off, 0, 1)
