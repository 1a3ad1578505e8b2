"""The occupied bandwidth of any spectrum, by numerical integration."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from handbook_core.basics.checks import FloatArray, finite
from handbook_core.basics.citations import F1191, Citation, cites
from handbook_core.basics.errors import HandbookError
from handbook_core.f1191.roll_off import POWER_SHARE_RULE, SHARE_BEYOND_EACH_EDGE

INTEGRATION_RULE = Citation(F1191, "§ 2.4")
FEWEST_POINTS = 3
# Not from the Recommendation: how far down, and how finely drawn, a trace must be for 0.5 % to mean much.
_LEAST_CLEARANCE_DB = 30
_FEWEST_POINTS_INSIDE = 20


@cites(Citation(F1191, "§ 1.1"))
class OccupiedBand(NamedTuple):
    """The band that contains 99 % of a trace's power, with any warnings about its accuracy.

    Attributes
    ----------
    bandwidth_hz : float
        Its width, in Hz.
    lower_hz : float
        Its lower edge, in Hz.
    upper_hz : float
        Its upper edge, in Hz.
    warnings : tuple of str
        The reasons why the result may be inaccurate, such as too few points.
    """

    bandwidth_hz: float
    lower_hz: float
    upper_hz: float
    warnings: tuple[str, ...]


@cites(POWER_SHARE_RULE, INTEGRATION_RULE, Citation(F1191, "§ 2.9"), Citation(F1191, "Annex 1, § 2"))
def sampled_occupied_bandwidth(
    frequency_hz: Sequence[float] | FloatArray, level_db: Sequence[float] | FloatArray
) -> OccupiedBand:
    """The occupied bandwidth of a measured spectrum (a trace).

    The function integrates the power from each end of the trace until the sum reaches 0.5 % of the total.

    All the power in the trace is counted, including noise and signals in neighbouring channels. So give only
    the part of the trace that contains the emission.

    Parameters
    ----------
    frequency_hz : sequence of float or array
        A one-dimensional list with at least three different frequencies, in Hz. They may be unevenly spaced
        and in any order.
    level_db : sequence of float or array
        A finite level for each frequency, in any decibel unit, all in one resolution bandwidth.

    Returns
    -------
    OccupiedBand
        The band's width and edges in Hz, with any warnings.

    Examples
    --------
    >>> levels_db = [-200, -200, 0, 0, -200, -200]
    >>> band = sampled_occupied_bandwidth([0, 1, 2, 1002, 1003, 1004], levels_db)
    >>> round(band.bandwidth_hz)
    991
    """
    frequencies, levels = _in_order(frequency_hz, level_db)
    density = 10 ** ((levels - levels.max()) / 10)
    lower = _edge(frequencies, density)
    upper = -_edge(-frequencies[::-1], density[::-1])
    points_inside = np.count_nonzero((frequencies >= lower) & (frequencies <= upper))
    clearance_db = levels.max() - max(levels[0], levels[-1])
    return OccupiedBand(upper - lower, lower, upper, _warnings(float(clearance_db), int(points_inside)))


def _in_order(frequency_hz: object, level_db: object) -> tuple[FloatArray, FloatArray]:
    frequencies, levels = finite("frequency_hz", frequency_hz), finite("level_db", level_db)
    if frequencies.ndim != 1 or frequencies.shape != levels.shape:
        raise HandbookError(
            f"There are {frequencies.size} frequencies and {levels.size} levels; give two flat lists of the "
            "same length.",
            "level_db",
        )
    order = np.argsort(frequencies, kind="stable")
    frequencies, levels = frequencies[order], levels[order]
    if np.count_nonzero(np.diff(frequencies)) + 1 < FEWEST_POINTS:
        raise HandbookError(
            f"frequency_hz has fewer than {FEWEST_POINTS} different values; give a sweep across the "
            "emission.",
            "frequency_hz",
        )
    return frequencies, levels


def _edge(frequencies: FloatArray, density: FloatArray) -> float:
    """Where the power counted from the first point reaches β/2, with the density straight between points."""
    widths = np.diff(frequencies)
    areas = widths * (density[:-1] + density[1:]) / 2
    running = np.cumsum(areas)
    target = SHARE_BEYOND_EACH_EDGE * running[-1]
    step = int(np.searchsorted(running, target))
    remaining = target - (running[step] - areas[step])
    start, slope = density[step], (density[step + 1] - density[step]) / widths[step]
    # The root of start·x + slope·x²/2 = remaining, in the form that also holds when the slope is 0.
    reach = 2 * remaining / (start + np.sqrt(max(start**2 + 2 * slope * remaining, 0)))
    return float(frequencies[step] + reach)


def _warnings(clearance_db: float, points_inside: int) -> tuple[str, ...]:
    warnings = []
    if clearance_db < _LEAST_CLEARANCE_DB:
        warnings.append(
            f"The trace ends only {clearance_db:.0f} dB below its peak, so either part of the emission is "
            "outside the span or noise is counted as signal. Both ends should be at least "
            f"{_LEAST_CLEARANCE_DB} dB below the peak."
        )
    if points_inside < _FEWEST_POINTS_INSIDE:
        warnings.append(
            f"The occupied bandwidth contains only {points_inside} of the points. Use a narrower span or "
            f"more points, so that it contains {_FEWEST_POINTS_INSIDE} or more."
        )
    return tuple(warnings)
