"""Traces made ready for judging: joined end to end, with their spacing and their noise floor."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from handbook_core.assess.emissions.noise_floor import FEWEST_POINTS, noise_floor, thinned
from handbook_core.basics.checks import FloatArray
from handbook_core.basics.trace import Trace

Mask: TypeAlias = NDArray[np.bool_]

NOTHING_DB = -400.0
# Frequencies are rounded when they are saved.
SPACING_TOLERANCE = 1.02
_FEWEST_POINTS_IN_A_SWEEP = 50
_HOLE_RATIO = 2.5
_STEPS_SAMPLED = 20_000


class Setup(NamedTuple):
    unit: str
    rbw_hz: float | None
    detector: str | None
    rbw_at_6_db: bool
    smoothed: bool

    @property
    def width_hz(self) -> float | None:
        """The filter's width 3 dB down, which is how Annex 2 states it. The filter is taken as Gaussian."""
        return self.rbw_hz and self.rbw_hz / (math.sqrt(2) if self.rbw_at_6_db else 1)


class Sweep:
    """Readings at rising frequencies under one setup."""

    def __init__(self, traces: Sequence[Trace]) -> None:
        self.name = " + ".join(dict.fromkeys(trace.name for trace in traces))
        self.setup, self.unit, self.file = _setup(traces[0]), traces[0].unit, traces[0].file
        parts = [(trace.frequency_hz, *_readings_and_floor(trace)) for trace in traces]
        arrays = [
            np.concatenate(column) if len(parts) > 1 else column[0] for column in zip(*parts, strict=True)
        ]
        if not np.all(np.diff(arrays[0])):
            firsts = np.flatnonzero(np.diff(arrays[0], prepend=-1))
            arrays = [np.maximum.reduceat(array, firsts) for array in arrays]
        self.frequency_hz: FloatArray = arrays[0]
        self.reading: FloatArray = arrays[1]
        self.floor_db: FloatArray = arrays[2]
        """The mean level of the noise."""
        self.distinct: Mask = arrays[3]
        """Whether each reading stands clear of the noise."""
        self.proven: Mask = arrays[4]
        """Whether it does so even where the analyser's own noise may have risen."""
        self._steps = np.diff(self.frequency_hz)
        self.typical_step_hz = float(np.median(thinned(self._steps))) if self._steps.size else 0.0
        if not self.is_swept:
            self.distinct = self.proven = self.reading > NOTHING_DB
            self.floor_db = np.full(self.reading.size, NOTHING_DB)

    @cached_property
    def is_swept(self) -> bool:
        """Whether the points form a grid. A short list of harmonics is evenly spaced too, but is no sweep."""
        steps = self._steps[:_STEPS_SAMPLED]
        if steps.size < 4:
            return False
        if self.typical_step_hz <= SPACING_TOLERANCE * (self.setup.rbw_hz or 0):
            return True
        is_even = np.abs(np.log(steps[1:] / steps[:-1])) < math.log(1.5)
        return bool(self.reading.size >= _FEWEST_POINTS_IN_A_SWEEP and is_even.mean() > 0.8)

    @cached_property
    def holes(self) -> Mask:
        """For each step, whether it jumps over a stretch that the sweep left out."""
        if not self.is_swept:
            return np.zeros(self._steps.size, dtype=bool)
        return self._steps > np.maximum(_HOLE_RATIO * self._steps_beside(), self.setup.rbw_hz or 0)

    @cached_property
    def steps_hz(self) -> FloatArray:
        """The step below each point, and then the one above the last. A hole counts as an ordinary step."""
        if not self._steps.size:
            return np.zeros(2)
        steps = np.where(self.holes, self._steps_beside(), self._steps) if self.holes.any() else self._steps
        return np.concatenate([steps[:1], steps, steps[-1:]])

    @cached_property
    def cell_hz(self) -> FloatArray:
        """The width of spectrum that each point stands for."""
        return (self.steps_hz[:-1] + self.steps_hz[1:]) / 2

    @cached_property
    def coarse(self) -> Mask:
        """Whether each point is further from its neighbours than the RBW."""
        if not self.is_swept:
            return np.ones(self.reading.size, dtype=bool)
        return self.cell_hz > SPACING_TOLERANCE * (self.setup.rbw_hz or 0)

    def spans(self, chosen: Mask) -> list[tuple[float, float]]:
        """The stretches that the chosen points stand for, going no further than the sweep's ends."""
        linked = chosen[:-1] & chosen[1:] & ~self.holes
        firsts = np.flatnonzero(chosen & ~np.concatenate([[False], linked]))
        lasts = np.flatnonzero(chosen & ~np.concatenate([linked, [False]]))
        frequency_hz = self.frequency_hz
        starts = np.maximum(frequency_hz[firsts] - self.steps_hz[firsts] / 2, frequency_hz[0])
        stops = np.minimum(frequency_hz[lasts] + self.steps_hz[lasts + 1] / 2, frequency_hz[-1])
        return list(zip(starts.tolist(), stops.tolist(), strict=True))

    def _steps_beside(self) -> FloatArray:
        padded = np.concatenate([[0], self._steps, [0]])
        return np.asarray(np.maximum(padded[:-2], padded[2:]))


def sweeps_from(traces: Sequence[Trace]) -> list[Sweep]:
    """Traces that continue one another are joined, so that an emission on the seam is summed whole."""
    pieces = [piece for trace in traces for piece in _with_one_rbw(trace)]
    chains: list[list[Trace]] = []
    overlapping = []
    for piece in sorted(pieces, key=lambda trace: (str(_setup(trace)), trace.frequency_hz[0])):
        if not chains or not _continues(chains[-1][-1], piece):
            chains.append([piece])
            continue
        beyond = piece.frequency_hz >= chains[-1][-1].frequency_hz[-1]
        chains[-1].append(part_of(piece, beyond))
        overlapping += [] if beyond.all() else [[piece]]
    return [Sweep(chain) for chain in chains + overlapping]


def part_of(trace: Trace, chosen: Mask) -> Trace:
    rbw_hz = trace.rbw_hz[chosen] if isinstance(trace.rbw_hz, np.ndarray) else trace.rbw_hz
    return replace(trace, frequency_hz=trace.frequency_hz[chosen], level=trace.level[chosen], rbw_hz=rbw_hz)


def _setup(trace: Trace) -> Setup:
    rbw_hz = None if trace.rbw_hz is None else float(trace.rbw_hz)
    return Setup(str(trace.unit), rbw_hz, trace.detector, trace.rbw_at_6_db, trace.smoothed)


def _with_one_rbw(trace: Trace) -> Iterator[Trace]:
    if not isinstance(trace.rbw_hz, np.ndarray):
        yield trace
        return
    for rbw_hz in np.unique(trace.rbw_hz[trace.level > -np.inf]):
        yield part_of(trace, trace.rbw_hz == rbw_hz)


def _continues(lower: Trace, upper: Trace) -> bool:
    below, above = lower.frequency_hz, upper.frequency_hz
    if _setup(lower) != _setup(upper) or min(below.size, above.size) < FEWEST_POINTS:
        return False
    step_hz = max(below[-1] - below[-2], above[1] - above[0])
    goes_on = upper.level[above > below[-1]].max(initial=-np.inf) > -np.inf
    return bool(goes_on and below[0] < above[0] <= below[-1] + 1.5 * step_hz)


def _readings_and_floor(trace: Trace) -> tuple[FloatArray, FloatArray, Mask, Mask]:
    reading = np.maximum(trace.level, NOTHING_DB)
    floor = noise_floor(trace.frequency_hz, trace.level, _setup(trace).width_hz)
    mean_db, threshold_db, rise_db = floor or (NOTHING_DB, NOTHING_DB, 0.0)
    floor_db = np.broadcast_to(mean_db + rise_db, reading.shape)
    return reading, floor_db, reading > threshold_db, reading > threshold_db + rise_db
