"""Fitting an emission to its channel and to the edge of the band."""

import numpy as np

from handbook_core.basics.checks import Values, finite, one_of, positive, single, unwrap, within
from handbook_core.basics.citations import F1191, Citation, Sourcing, cites
from handbook_core.basics.verdict import Verdict
from handbook_core.f1191.roll_off import occupied_bandwidth

ARRANGEMENT_NOTE = Citation(F1191, "Note 1")
# Printed as "no more than 20 % of the separation", which no radio could meet.
WIDTH_OBJECTIVE = Citation(F1191, "§ 2.3", Sourcing.INFERRED)
BURST_RULE = Citation(F1191, "§ 2.5")
BAND_EDGE_RULE = Citation(F1191, "§ 2.12")

SEPARATION_OVER_XS = {"alternated": 0.5, "co-channel": 1.0, "interleaved": 1.0}
WIDEST_OVER_SEPARATION = 1.2


@cites(Citation(F1191, "§ 1.4"), ARRANGEMENT_NOTE)
def channel_separation(xs_hz: Values, arrangement: str) -> Values:
    """The channel separation of a channel arrangement.

    Parameters
    ----------
    xs_hz : float or array
        The spacing XS, as Recommendation ITU-R F.746 defines it, between neighbouring channels that have the
        same polarisation and the same direction of transmission. It is in Hz, above 0.
    arrangement : str
        ``"alternated"``, ``"co-channel"`` or ``"interleaved"``.

    Returns
    -------
    float or array
        The separation in Hz: XS/2 for the alternated arrangement, and XS for the other two.

    Examples
    --------
    >>> channel_separation(56e6, "alternated")
    28000000.0
    """
    share = SEPARATION_OVER_XS[one_of("arrangement", arrangement, SEPARATION_OVER_XS)]
    return unwrap(share * positive("xs_hz", xs_hz))


@cites(WIDTH_OBJECTIVE)
def widest_necessary_bandwidth(channel_separation_hz: Values) -> Values:
    """The widest necessary bandwidth, in Hz, that meets the design objective: 1.2 × the channel separation.

    Parameters
    ----------
    channel_separation_hz : float or array
        The channel separation in Hz, above 0.

    Returns
    -------
    float or array
        The widest necessary bandwidth, in Hz.
    """
    return unwrap(WIDEST_OVER_SEPARATION * positive("channel_separation_hz", channel_separation_hz))


@cites(WIDTH_OBJECTIVE)
def highest_symbol_rate(channel_separation_hz: Values, roll_off: Values) -> Values:
    """The symbol rate, in Bd, at which the occupied bandwidth equals the `widest_necessary_bandwidth`.

    Parameters
    ----------
    channel_separation_hz : float or array
        The channel separation in Hz, above 0.
    roll_off : float or array
        The roll-off factor α, from 0 to 1.

    Returns
    -------
    float or array
        The symbol rate, in Bd.

    Examples
    --------
    >>> round(highest_symbol_rate(28e6, roll_off=0.4) / 1e6)
    28
    """
    widest_hz = np.asarray(widest_necessary_bandwidth(channel_separation_hz))
    return unwrap(widest_hz / occupied_bandwidth(1.0, roll_off))


@cites(WIDTH_OBJECTIVE)
def channel_verdict(necessary_bandwidth_hz: float, channel_separation_hz: float) -> Verdict:
    """Whether an emission is no wider than the `widest_necessary_bandwidth`.

    Parameters
    ----------
    necessary_bandwidth_hz : float
        The necessary bandwidth in Hz, above 0.
    channel_separation_hz : float
        The channel separation in Hz, above 0.

    Returns
    -------
    Verdict
        Pass or fail.

    Examples
    --------
    >>> print(channel_verdict(34e6, channel_separation_hz=28e6))
    fail
    """
    width = single("necessary_bandwidth_hz", positive("necessary_bandwidth_hz", necessary_bandwidth_hz))
    separation = single("channel_separation_hz", positive("channel_separation_hz", channel_separation_hz))
    return Verdict.PASS if width <= widest_necessary_bandwidth(separation) else Verdict.FAIL


@cites(BURST_RULE)
def burst_power(average_power_w: Values, duty_cycle: Values) -> Values:
    """The mean power during a burst, in watts, from a reading averaged over both bursts and pauses.

    Parameters
    ----------
    average_power_w : float or array
        The meter's reading in watts, above 0.
    duty_cycle : float or array
        The fraction of the time during which the transmitter sends bursts, above 0 and up to 1.

    Returns
    -------
    float or array
        The power during a burst, in watts.

    Examples
    --------
    >>> burst_power(0.25, duty_cycle=1 / 8)
    2.0
    """
    duty = within("duty_cycle", positive("duty_cycle", duty_cycle), 0, 1)
    return unwrap(positive("average_power_w", average_power_w) / duty)


@cites(Citation(F1191, "§ 1.5"), BAND_EDGE_RULE)
def band_edge_margin(occupied_bandwidth_hz: Values, tolerance_hz: Values, guard_band_hz: Values) -> Values:
    """The frequency margin between the outermost emission and the band edge: ZS − B₀/2 − abs(tolerance).

    Parameters
    ----------
    occupied_bandwidth_hz : float or array
        The occupied bandwidth B₀ in Hz, above 0.
    tolerance_hz : float or array
        The frequency tolerance in Hz, of either sign.
    guard_band_hz : float or array
        The guard band ZS, from the centre of the outermost channel to the edge of the band, in Hz, above 0.

    Returns
    -------
    float or array
        The margin, in Hz. A negative margin means that the emission extends outside the band.

    Examples
    --------
    >>> band_edge_margin(28e6, tolerance_hz=0.2e6, guard_band_hz=15e6)
    800000.0
    """
    half_width = positive("occupied_bandwidth_hz", occupied_bandwidth_hz) / 2
    drift = abs(finite("tolerance_hz", tolerance_hz))
    return unwrap(positive("guard_band_hz", guard_band_hz) - half_width - drift)


@cites(BAND_EDGE_RULE)
def band_edge_verdict(occupied_bandwidth_hz: float, tolerance_hz: float, guard_band_hz: float) -> Verdict:
    """Whether the outermost channel stays inside the band: its `band_edge_margin` is 0 or more.

    Parameters
    ----------
    occupied_bandwidth_hz : float
        The occupied bandwidth B₀ in Hz, above 0.
    tolerance_hz : float
        The frequency tolerance in Hz, of either sign.
    guard_band_hz : float
        The guard band ZS, from the centre of the outermost channel to the edge of the band, in Hz, above 0.

    Returns
    -------
    Verdict
        Pass or fail.

    Examples
    --------
    >>> print(band_edge_verdict(28e6, tolerance_hz=1e6, guard_band_hz=15e6))
    pass
    """
    given = {
        "occupied_bandwidth_hz": occupied_bandwidth_hz,
        "tolerance_hz": tolerance_hz,
        "guard_band_hz": guard_band_hz,
    }
    margin_hz = band_edge_margin(*(single(name, finite(name, value)) for name, value in given.items()))
    return Verdict.PASS if margin_hz >= 0 else Verdict.FAIL
