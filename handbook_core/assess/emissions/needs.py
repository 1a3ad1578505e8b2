"""What a trace leaves unsaid, and what can be proposed from it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from handbook_core.assess.emissions.leakage import leakage
from handbook_core.assess.emissions.sweep import Sweep, sweeps_from
from handbook_core.assess.emissions.windows import linear
from handbook_core.basics.trace import UNCALIBRATED, Trace

_PEAK_DEPTH_DB = 20.0
_GAPS = {
    "unit": "No level unit is stated: give --unit, such as dBm.",
    "offset_db": "The levels are uncalibrated: give --offset, the decibels that turn them into dBm.",
    "frequency_unit": "No frequency unit is stated: give --frequency-unit, such as MHz.",
    "rbw_hz": "No RBW is stated: give --rbw, or --discrete if every point is a line.",
}


@dataclass(frozen=True)
class Peak:
    """A peak as the analyser measured it. The level includes any offset, but not the corrections.

    Attributes
    ----------
    frequency_hz : float
        The centre frequency of the peak, in Hz.
    level : float
        The reading, in ``unit``.
    unit : str or None
        The trace's unit. None where it is unknown.
    """

    frequency_hz: float
    level: float
    unit: str | None


def missing_settings(traces: Sequence[Trace], *, discrete: bool = False) -> dict[str, str]:
    """The settings that the traces do not state, and that are needed before they can pass.

    Parameters
    ----------
    traces : sequence of Trace
        The traces, as `read_traces` gives them.
    discrete : bool, optional
        Whether every point is a discrete spectral line, so that no resolution bandwidth (RBW) is needed.

    Returns
    -------
    dict
        Each key is the name of an argument of `read_traces` that you must give, and its value is a sentence
        that explains why. It is empty if nothing is missing.
    """
    gaps: dict[str, str] = {}
    for trace in traces:
        is_missing = (
            trace.unit is None,
            trace.unit == UNCALIBRATED,
            trace.frequency_unit_guessed,
            trace.rbw_hz is None and not discrete,
        )
        name = f"{trace.file.name if trace.file else trace.name}: "
        for argument, missing in zip(_GAPS, is_missing, strict=True):
            if missing and argument not in gaps:
                gaps[argument], name = name + _GAPS[argument], ""
    return gaps


def strongest_peak(traces: Sequence[Trace]) -> Peak | None:
    """The highest reading, without the peak that the analyser itself produces at 0 Hz.

    It is usually the carrier. If a notch filter has lowered the carrier, it may be a harmonic.

    Parameters
    ----------
    traces : sequence of Trace
        The traces to search, all in one unit.

    Returns
    -------
    Peak or None
        The peak, or None if no reading is clearly above the noise.

    Examples
    --------
    >>> strongest_peak([Trace([0, 146.52e6, 293.04e6], [5.0, -3.0, -50.0], "dBm")])
    Peak(frequency_hz=146520000.0, level=-3.0, unit='dBm')
    """
    peaks = []
    for sweep in sweeps_from(traces):
        at_0_hz = leakage(sweep, None)
        usable = sweep.distinct & ~at_0_hz.certain & ~at_0_hz.possible
        if usable.any():
            row = int(np.where(usable, sweep.reading, -np.inf).argmax())
            peaks.append((sweep, Peak(_centre_hz(sweep, row), float(sweep.reading[row]), sweep.unit)))
    if not peaks:
        return None
    coarse, top = max(peaks, key=lambda pair: pair[1].level)
    # A finer sweep of the same peak gives its frequency better.
    reach_hz = coarse.typical_step_hz * coarse.is_swept
    same = [pair for pair in peaks if abs(pair[1].frequency_hz - top.frequency_hz) <= reach_hz]
    finest = min(same, key=lambda pair: pair[0].typical_step_hz * pair[0].is_swept)[1]
    return Peak(finest.frequency_hz, top.level, top.unit)


def _centre_hz(sweep: Sweep, row: int) -> float:
    """The middle of a peak's power, to a hundredth of a step. It may lie between two points."""
    if not sweep.is_swept:
        return float(sweep.frequency_hz[row])
    beside = np.flatnonzero(~sweep.distinct | (sweep.reading < sweep.reading[row] - _PEAK_DEPTH_DB))
    rows = slice(
        beside[beside < row].max(initial=-1) + 1, beside[beside > row].min(initial=sweep.reading.size)
    )
    centre_hz = np.average(sweep.frequency_hz[rows], weights=linear(sweep.reading[rows] - sweep.reading[row]))
    return round(float(centre_hz), 2 - math.ceil(math.log10(sweep.cell_hz[row])))
