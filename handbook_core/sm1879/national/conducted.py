"""Conducted limits in the form that CISPR 22 gives them, which Japan and Korea both borrow."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from handbook_core.basics.checks import FloatArray, one_of
from handbook_core.basics.cispr_bandwidths import BANDWIDTHS_SOURCE, HF_BANDWIDTH_HZ
from handbook_core.basics.citations import Citation
from handbook_core.basics.limit_line import LimitLine, Segment
from handbook_core.basics.requirement import Requirement
from handbook_core.sm1879.national.segments import AVERAGE, QUASI_PEAK

DETECTORS = (QUASI_PEAK, AVERAGE)


class ConductedRow(NamedTuple):
    """Levels at the start of a band. ``fall_db`` is lost across it, linearly in log f."""

    start_hz: float
    stop_hz: float
    quasi_peak: float
    average: float
    fall_db: float = 0


CLASS_B_MAINS = (
    ConductedRow(150e3, 500e3, 66, 56, 10),
    ConductedRow(500e3, 5e6, 56, 46),
    ConductedRow(5e6, 30e6, 60, 50),
)


def conducted_line(
    name: str, rows: Sequence[ConductedRow], first_detector: str, unit: str, source: Citation, note: str
) -> LimitLine:
    """One detector's line, as the main line of a requirement that holds the other's too."""
    one_of("detector", first_detector, DETECTORS)

    def segment(row: ConductedRow, detector: str) -> Segment:
        first = float(row.quasi_peak if detector == QUASI_PEAK else row.average)

        def sloping(frequency_hz: FloatArray) -> FloatArray:
            share = np.log(frequency_hz / row.start_hz) / math.log(row.stop_hz / row.start_hz)
            return first - row.fall_db * share

        level = sloping if row.fall_db else first
        return Segment(
            *(row.start_hz, row.stop_hz, level, unit, source, HF_BANDWIDTH_HZ, detector),
            note=note,
            further_sources=(BANDWIDTHS_SOURCE,),
        )

    lines = [
        LimitLine(f"{name}, {detector}", [segment(row, detector) for row in rows])
        for detector in dict.fromkeys((first_detector, *DETECTORS))
    ]
    return Requirement(name, lines).line
