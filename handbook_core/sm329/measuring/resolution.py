"""Annex 2, § 1.1 and § 2.1: measuring in one bandwidth against a limit set in another."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from handbook_core.basics.checks import FloatArray, Values, finite, one_of, positive, single, unwrap
from handbook_core.basics.citations import SM329, Citation, cites
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.verdict import Verdict
from handbook_core.sm329.measuring.judging import judge_level

BANDWIDTH_RULE = Citation(SM329, "Annex 2, § 1.1.2")
SUMMING_NOTE = Citation(SM329, "Annex 2, § 1.1.2, Note 1")
VIDEO_RULE = Citation(SM329, "Annex 2, § 1.1.3")
SHAPE_FACTOR_CLAUSE = Citation(SM329, "Annex 2, § 1.1.4")
BOUNDARY_RULE = Citation(SM329, "Annex 2, § 2.1")

TYPICAL_SHAPE_FACTORS = (5, 15)
DB_PER_DECADE = {"discrete": 0, "noise": 10, "impulsive": 20}


@cites(SUMMING_NOTE)
class SummedLevel(NamedTuple):
    """Readings added as powers and as voltages. The true total lies between the two.

    Attributes
    ----------
    power_sum_dbm : float
        The total if they add in power, in dBm.
    voltage_sum_dbm : float
        The total if they add in voltage, in dBm.
    """

    power_sum_dbm: float
    voltage_sum_dbm: float

    def verdict(self, limit_dbm: float) -> Verdict:
        """The verdict on a peak envelope power whose components may add in power or in voltage.

        This is the rule of Annex 2, § 1.1.2, Note 1.

        Parameters
        ----------
        limit_dbm : float
            The limit in the reference bandwidth, in dBm.

        Returns
        -------
        Verdict
            Pass if the voltage sum, which is the higher total, meets the limit. Fail if the power sum, which
            is the lower total, is over the limit. Otherwise the verdict is inconclusive.
        """
        least, most = (judge_level(total_dbm, limit_dbm).verdict for total_dbm in self)
        return most if most is least else Verdict.INCONCLUSIVE


@cites(VIDEO_RULE)
class VideoBandwidth(NamedTuple):
    """The smallest video bandwidth allowed, and the preferred range.

    Attributes
    ----------
    least_hz : float
        The smallest video bandwidth allowed, in Hz.
    preferred_from_hz : float
        The bottom of the preferred range, in Hz.
    preferred_to_hz : float
        The top of the preferred range, in Hz.
    """

    least_hz: float
    preferred_from_hz: float
    preferred_to_hz: float


@cites(BANDWIDTH_RULE, SUMMING_NOTE)
def sum_readings(readings_dbm: Sequence[float] | FloatArray) -> SummedLevel:
    """Add readings, taken one resolution bandwidth apart, that together fill a reference bandwidth.

    The power sum is 10·log Σ10^(L/10) and the voltage sum is 20·log Σ10^(L/20), where L is each reading.

    Parameters
    ----------
    readings_dbm : sequence of float or array
        A one-dimensional list of one or more readings, in dBm.

    Returns
    -------
    SummedLevel
        Both sums, in dBm.

    Examples
    --------
    >>> [round(total, 2) for total in sum_readings([-40, -40])]
    [-36.99, -33.98]
    """
    levels = reading_list("readings_dbm", readings_dbm)
    peak = float(levels.max())
    power, voltage = (peak + law * math.log10(np.sum(10 ** ((levels - peak) / law))) for law in (10, 20))
    return SummedLevel(power, voltage)


@cites(BANDWIDTH_RULE)
def level_in_reference_bandwidth(
    reading_dbm: Values, resolution_bandwidth_hz: Values, reference_bandwidth_hz: Values, emission: str
) -> Values:
    """One reading, converted from the resolution bandwidth to the reference bandwidth.

    The Recommendation gives no formula for converting an impulsive reading to a narrower bandwidth. In that
    case the function uses 10·log of the ratio of the bandwidths, which gives a higher, and so more cautious,
    level than 20·log.

    Parameters
    ----------
    reading_dbm : float or array
        The receiver's reading, in dBm.
    resolution_bandwidth_hz : float or array
        The receiver's resolution bandwidth in Hz, above 0.
    reference_bandwidth_hz : float or array
        The limit's reference bandwidth in Hz, above 0.
    emission : str
        The kind of emission. A ``"discrete"`` spectral line has the same level in any bandwidth. The level of
        ``"noise"`` with a flat spectrum changes by 10·log of the ratio of the bandwidths. The components of
        an ``"impulsive"`` emission with a flat spectrum add in voltage, so its peak level changes by 20·log
        of that ratio.

    Returns
    -------
    float or array
        The level in the reference bandwidth, in dBm.

    Examples
    --------
    >>> level_in_reference_bandwidth(-50, 10e3, 1e6, "noise")
    -30.0
    """
    law = DB_PER_DECADE[one_of("emission", emission, DB_PER_DECADE)]
    resolution = positive("resolution_bandwidth_hz", resolution_bandwidth_hz)
    decades = np.log10(positive("reference_bandwidth_hz", reference_bandwidth_hz) / resolution)
    correction_db = np.where(decades > 0, law, min(law, DB_PER_DECADE["noise"])) * decades
    return unwrap(finite("reading_dbm", reading_dbm) + correction_db)


@cites(VIDEO_RULE)
def video_bandwidth(resolution_bandwidth_hz: float) -> VideoBandwidth:
    """The video bandwidth to set: at least the resolution bandwidth, and preferably three to five times it.

    Parameters
    ----------
    resolution_bandwidth_hz : float
        The receiver's resolution bandwidth in Hz, above 0.

    Returns
    -------
    VideoBandwidth
        The smallest allowed and the preferred video bandwidths, in Hz.
    """
    resolution = single(
        "resolution_bandwidth_hz", positive("resolution_bandwidth_hz", resolution_bandwidth_hz)
    )
    return VideoBandwidth(resolution, 3 * resolution, 5 * resolution)


@cites(BOUNDARY_RULE, SHAPE_FACTOR_CLAUSE)
def widest_resolution_bandwidth(
    boundary_hz: Values, necessary_bandwidth_hz: Values, shape_factor: Values
) -> Values:
    """The widest resolution bandwidth, in Hz, that rejects the carrier when measuring at a given offset.

    It is 2·(boundary − B/2) / (SF − 1).

    Parameters
    ----------
    boundary_hz : float or array
        The offset from the centre in Hz, more than half the necessary bandwidth.
    necessary_bandwidth_hz : float or array
        The necessary bandwidth B in Hz, above 0.
    shape_factor : float or array
        The shape factor SF, above 1: the filter's bandwidth at the required rejection, which is usually
        60 dB, divided by its 3 dB bandwidth.

    Returns
    -------
    float or array
        The resolution bandwidth, in Hz.

    Examples
    --------
    >>> round(widest_resolution_bandwidth(40e3, 16e3, shape_factor=15))
    4571
    """
    room = positive("boundary_hz", boundary_hz) - _half(necessary_bandwidth_hz)
    if np.any(room <= 0):
        raise HandbookError(
            "boundary_hz lies inside the emission; it must be more than half the necessary bandwidth.",
            "boundary_hz",
        )
    return unwrap(room / _skirt(shape_factor))


@cites(BOUNDARY_RULE, SHAPE_FACTOR_CLAUSE)
def nearest_measurable_boundary(
    resolution_bandwidth_hz: Values, necessary_bandwidth_hz: Values, shape_factor: Values
) -> Values:
    """The smallest offset from the centre, in Hz, at which the receiver's filter rejects the carrier.

    It is RBW·(SF − 1)/2 + B/2, where RBW is the resolution bandwidth.

    Parameters
    ----------
    resolution_bandwidth_hz : float or array
        The receiver's resolution bandwidth in Hz, above 0.
    necessary_bandwidth_hz : float or array
        The necessary bandwidth B in Hz, above 0.
    shape_factor : float or array
        The shape factor SF, above 1: the filter's bandwidth at the required rejection, which is usually
        60 dB, divided by its 3 dB bandwidth.

    Returns
    -------
    float or array
        The offset, in Hz.

    Examples
    --------
    >>> nearest_measurable_boundary(100e3, 16e3, shape_factor=15)
    708000.0
    """
    resolution = positive("resolution_bandwidth_hz", resolution_bandwidth_hz)
    return unwrap(resolution * _skirt(shape_factor) + _half(necessary_bandwidth_hz))


def reading_list(name: str, readings: object) -> FloatArray:
    levels = finite(name, readings)
    if levels.ndim != 1 or not levels.size:
        raise HandbookError(f"{name} must be a flat list with at least one value.", name)
    return levels


def _half(necessary_bandwidth_hz: object) -> FloatArray:
    return positive("necessary_bandwidth_hz", necessary_bandwidth_hz) / 2


def _skirt(shape_factor: object) -> FloatArray:
    """The width of one skirt, in resolution bandwidths."""
    factor = finite("shape_factor", shape_factor)
    if np.any(factor <= 1):
        raise HandbookError(
            f"shape_factor is {factor.min():g}; it must be above 1, as it is for any real filter.",
            "shape_factor",
        )
    return (factor - 1) / 2
