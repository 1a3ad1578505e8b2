"""Judged points gathered into emissions, worst first."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from handbook_core.assess.emissions.harmonics import orders_at
from handbook_core.assess.emissions.judging import Judged
from handbook_core.assess.emissions.sweep import NOTHING_DB
from handbook_core.basics.citations import Citation
from handbook_core.basics.requirement import Carrier
from handbook_core.basics.verdict import SEVERITY, Verdict

MOST_EMISSIONS = 200
_DB_PER_RANK = 10_000


class Emission(NamedTuple):
    """One emission, or the point where the noise is worst compared with the limit.

    Levels are in ``unit``, in the reference bandwidth, which is the bandwidth that the limit is stated for.

    Attributes
    ----------
    frequency_hz : float
        Its frequency, in Hz.
    level : float
        Its level. If the trace gives only a range for the level, this is the highest possible value.
    least_level : float or None
        The lowest possible value of its level. None if the trace gives no lower bound.
    limit : float
        The limit at that frequency.
    margin_db : float
        ``limit`` minus ``level``, in dB. A positive margin means that the level is under the limit.
    unit : str
        The limit's unit, such as ``"dBm"``.
    reference_bandwidth_hz : float or None
        The limit's bandwidth, in Hz. None if the limit states no bandwidth.
    verdict : Verdict
        Pass, fail or inconclusive, for this emission alone.
    harmonic : int or None
        Its harmonic number, such as 3 for three times the carrier's frequency. None if it is not a harmonic,
        or if no carrier is known.
    is_noise : bool
        Whether it is the worst point of the noise, and not a separate emission.
    reading : float
        The analyser's highest reading at this emission, in the trace's unit. It includes any offset, but not
        the corrections.
    correction_db : float
        The sum of the corrections in dB, including any conversion of unit or distance.
    method : str
        How the readings were converted to the reference bandwidth, in words.
    trace : str
        The name of the trace that shows it.
    source : Citation
        The clause that sets the limit.
    """

    frequency_hz: float
    level: float
    least_level: float | None
    limit: float
    margin_db: float
    unit: str
    reference_bandwidth_hz: float | None
    verdict: Verdict
    harmonic: int | None
    is_noise: bool
    reading: float
    correction_db: float
    method: str
    trace: str
    source: Citation

    @property
    def kind(self) -> str:
        """What the emission is, in words: "noise", "other", or a harmonic such as "harmonic 3"."""
        return "noise" if self.is_noise else f"harmonic {self.harmonic}" if self.harmonic else "other"


def emissions_in(results: Sequence[Judged], carrier: Carrier | None) -> list[Emission]:
    """An emission seen in several traces is listed once, at its worst. So is the noise."""
    found = [
        (_emission(result, row, top_row, carrier), _reach_hz(result, top_row))
        for result in results
        for row, top_row in _worst_rows(result)
    ]
    found.sort(key=lambda pair: (-SEVERITY[pair[0].verdict], pair[0].margin_db))
    kept: list[Emission] = []
    for emission, reach_hz in found:
        if len(kept) < MOST_EMISSIONS and not any(_repeats(emission, other, reach_hz) for other in kept):
            kept.append(emission)
    return kept


def _repeats(emission: Emission, other: Emission, reach_hz: float) -> bool:
    if emission.is_noise or other.is_noise:
        return emission.is_noise and other.is_noise
    return abs(emission.frequency_hz - other.frequency_hz) <= reach_hz * (emission.trace != other.trace)


def _reach_hz(result: Judged, row: int) -> float:
    sweep, segment = result.sweep, result.line.segments[result.owners[row]]
    return max(segment.bandwidth_hz or 0, sweep.setup.rbw_hz or 0, sweep.is_swept * float(sweep.cell_hz[row]))


def _worst_rows(result: Judged) -> Iterator[tuple[int, int]]:
    """For each emission, the point with the worst standing and the highest reading near it."""
    sweep = result.sweep
    score = result.excess_db + _DB_PER_RANK * (result.in_doubt + 2.0 * result.fails)
    noise = result.judged & ~result.in_emission
    if noise.any():
        row = int(np.where(noise, score, -np.inf).argmax())
        yield row, row
    rows = np.flatnonzero(result.judged & result.in_emission)
    if not rows.size:
        return
    firsts = np.flatnonzero((np.diff(rows, prepend=-2) > 1) | (not sweep.is_swept))
    afters = np.append(firsts[1:], rows.size)
    for group in np.argsort(-np.maximum.reduceat(score[rows], firsts))[:MOST_EMISSIONS]:
        members = rows[firsts[group] : afters[group]]
        row = int(members[score[members].argmax()])
        near = members[
            np.abs(sweep.frequency_hz[members] - sweep.frequency_hz[row]) <= _reach_hz(result, row) / 2
        ]
        yield row, int(near[sweep.reading[near].argmax()])


def _emission(result: Judged, row: int, top_row: int, carrier: Carrier | None) -> Emission:
    sweep, index = result.sweep, int(result.owners[row])
    segment, is_noise = result.line.segments[index], not result.in_emission[row]
    frequency_hz, level = float(sweep.frequency_hz[top_row]), float(result.level[row])
    least = float(result.least[row])
    return Emission(
        frequency_hz,
        level,
        least if least > NOTHING_DB / 2 and (not is_noise or result.fails[row]) else None,
        level - float(result.excess_db[row]),
        -float(result.excess_db[row]),
        segment.unit,
        segment.bandwidth_hz,
        Verdict.FAIL if result.fails[row] else Verdict.INCONCLUSIVE if result.in_doubt[row] else Verdict.PASS,
        None if is_noise or carrier is None else int(orders_at(sweep, top_row, carrier)) or None,
        is_noise,
        float(sweep.reading[top_row]),
        float(result.corrected.added_db[top_row]) + result.conversions[index].add_db,
        result.methods[index],
        sweep.name,
        segment.source,
    )
