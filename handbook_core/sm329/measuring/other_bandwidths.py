"""Annex 2, § 1.1.2: the verdict on readings that were not taken in the reference bandwidth."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from handbook_core.basics.checks import FloatArray, finite, one_of, positive, single
from handbook_core.basics.citations import cites
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.units import format_quantity
from handbook_core.basics.verdict import Verdict
from handbook_core.sm329.measuring.judging import judge_level
from handbook_core.sm329.measuring.resolution import (
    BANDWIDTH_RULE,
    DB_PER_DECADE,
    SUMMING_NOTE,
    SummedLevel,
    level_in_reference_bandwidth,
    reading_list,
    sum_readings,
)


@cites(BANDWIDTH_RULE, SUMMING_NOTE)
@dataclass(frozen=True, kw_only=True)
class RestatedLevel:
    """The level of an emission in dBm, converted to the reference bandwidth, with its verdict.

    Attributes
    ----------
    verdict : Verdict
        Pass, fail or inconclusive.
    lowest_dbm : float
        The lowest that the level can be, in dBm.
    highest_dbm : float
        The highest that it can be, in dBm. It differs from ``lowest_dbm`` only if it is not known whether the
        components of the emission add in power or in voltage.
    line_dbm : float
        The level if the emission is a single spectral line, in dBm.
    sums : SummedLevel
        Two levels: one if the components of the emission add in power, and one if they add in voltage.
    readings_used : int
        How many readings were added.
    warnings : tuple of str
        The assumptions that were made, and any reason why these readings cannot show a pass.
    """

    verdict: Verdict
    lowest_dbm: float
    highest_dbm: float
    line_dbm: float
    sums: SummedLevel
    readings_used: int
    warnings: tuple[str, ...]


@cites(BANDWIDTH_RULE, SUMMING_NOTE)
def judge_scaled_reading(
    reading_dbm: float,
    resolution_bandwidth_hz: float,
    reference_bandwidth_hz: float,
    emission: str,
    limit_dbm: float,
) -> RestatedLevel:
    """Convert one reading to the reference bandwidth, and compare it with a limit.

    The spectrum is assumed to be flat across both the resolution bandwidth and the reference bandwidth.

    Parameters
    ----------
    reading_dbm : float
        The receiver's reading, in dBm.
    resolution_bandwidth_hz : float
        The receiver's resolution bandwidth in Hz, above 0.
    reference_bandwidth_hz : float
        The limit's reference bandwidth in Hz, above 0.
    emission : str
        The kind of emission: ``"discrete"`` (one spectral line), ``"noise"`` (its components add in power),
        ``"impulsive"`` (they add in voltage) or ``"unknown"``. Use ``"unknown"`` for a peak envelope power
        whose components may add in either way (Annex 2, § 1.1.2, Note 1).
    limit_dbm : float
        The limit in the reference bandwidth, in dBm.

    Returns
    -------
    RestatedLevel
        The verdict, with the level in the reference bandwidth in dBm.

    Examples
    --------
    >>> level = judge_scaled_reading(-47, 10e3, 1e6, "noise", limit_dbm=-30)
    >>> print(level.verdict, level.highest_dbm)
    fail -27.0
    """
    reading = single("reading_dbm", finite("reading_dbm", reading_dbm))
    resolution, reference = _bandwidths(resolution_bandwidth_hz, reference_bandwidth_hz)
    sums = SummedLevel(
        *(level_in_reference_bandwidth(reading, resolution, reference, law) for law in ("noise", "impulsive"))
    )
    warnings, doubt = [], ""
    if resolution != reference and emission != "discrete":
        warnings.append(
            "The calculation assumes that the spectrum is flat across "
            f"{format_quantity(max(resolution, reference), 'Hz')}. If it is not, measure in the "
            "reference bandwidth, or add up readings taken in a narrower filter."
        )
    # Only a broadband emission may have the correction for a wide filter.
    may_be_a_line = emission == "unknown" and resolution > reference
    if may_be_a_line and judge_level(reading, limit_dbm).verdict is Verdict.FAIL:
        doubt = (
            "If the emission is a single line, no bandwidth correction applies, and the reading is "
            "over the limit."
        )
    return _restated(emission, reading, sums, 1, limit_dbm, warnings, doubt)


@cites(BANDWIDTH_RULE, SUMMING_NOTE)
def judge_summed_readings(
    readings_dbm: Sequence[float] | FloatArray,
    resolution_bandwidth_hz: float,
    reference_bandwidth_hz: float,
    emission: str,
    limit_dbm: float,
) -> RestatedLevel:
    """Add readings that were taken one resolution bandwidth apart, and compare the total with a limit.

    Each group of consecutive readings that covers one reference bandwidth is added, and the highest total is
    used. For a discrete emission, the highest single reading is used.

    Parameters
    ----------
    readings_dbm : sequence of float or array
        A one-dimensional list of one or more readings in dBm, in order of frequency. If there are too few
        readings to cover one reference bandwidth, the verdict cannot be a pass, unless the emission is
        ``"discrete"``.
    resolution_bandwidth_hz : float
        The receiver's resolution bandwidth in Hz, above 0 and no wider than the reference bandwidth.
    reference_bandwidth_hz : float
        The limit's reference bandwidth in Hz, above 0.
    emission : str
        The kind of emission: ``"discrete"`` (one spectral line), ``"noise"`` (its components add in power),
        ``"impulsive"`` (they add in voltage) or ``"unknown"``. Use ``"unknown"`` for a peak envelope power
        whose components may add in either way (Annex 2, § 1.1.2, Note 1).
    limit_dbm : float
        The limit in the reference bandwidth, in dBm.

    Returns
    -------
    RestatedLevel
        The verdict, with the highest level found in one reference bandwidth, in dBm.

    Examples
    --------
    >>> level = judge_summed_readings([-45] * 10, 100e3, 1e6, "unknown", -30)
    >>> print(level.verdict)
    inconclusive
    """
    levels = reading_list("readings_dbm", readings_dbm)
    resolution, reference = _bandwidths(resolution_bandwidth_hz, reference_bandwidth_hz)
    if resolution > reference:
        raise HandbookError(
            "To add readings, take them in a filter no wider than the reference bandwidth.",
            "resolution_bandwidth_hz",
        )
    needed = math.ceil(round(reference / resolution, 9))
    used, doubt = min(needed, levels.size), ""
    windows = [sum_readings(levels[start : start + used]) for start in range(levels.size - used + 1)]
    sums = SummedLevel(*(max(totals) for totals in zip(*windows, strict=True)))
    if used < needed and emission != "discrete":
        doubt = f"It takes {needed} readings to fill the reference bandwidth; there are {used}."
    return _restated(emission, float(levels.max()), sums, used, limit_dbm, [], doubt)


def _bandwidths(resolution_hz: float, reference_hz: float) -> list[float]:
    given = {"resolution_bandwidth_hz": resolution_hz, "reference_bandwidth_hz": reference_hz}
    return [single(name, positive(name, value)) for name, value in given.items()]


def _restated(
    emission: str,
    line_dbm: float,
    sums: SummedLevel,
    readings_used: int,
    limit_dbm: float,
    warnings: list[str],
    doubt: str,
) -> RestatedLevel:
    """``doubt`` is why the readings cannot prove a pass, if they cannot."""
    one_of("emission", emission, [*DB_PER_DECADE, "unknown"])
    known = {"discrete": line_dbm, "noise": sums.power_sum_dbm, "impulsive": sums.voltage_sum_dbm}
    bounds = SummedLevel(known[emission], known[emission]) if emission in known else sums
    verdict = bounds.verdict(limit_dbm)
    return RestatedLevel(
        verdict=Verdict.INCONCLUSIVE if doubt and verdict is Verdict.PASS else verdict,
        lowest_dbm=bounds.power_sum_dbm,
        highest_dbm=bounds.voltage_sum_dbm,
        line_dbm=line_dbm,
        sums=sums,
        readings_used=readings_used,
        warnings=tuple(filter(None, [*warnings, doubt])),
    )
