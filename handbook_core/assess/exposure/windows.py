"""Sliding averages over a log, by its real timestamps."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from handbook_core.basics.checks import FloatArray

# A pause is a gap once it is this many usual steps long, and this share of the averaging time.
GAP_STEPS = 3
GAP_SHARE = 0.1


class Timeline:
    """A log as a staircase: each reading holds until the next, and the last for one usual step.

    Readings that share a timestamp share its step. Their ``level`` is in a unit that goes as power.
    """

    def __init__(self, time_s: FloatArray, level: FloatArray, window_s: float) -> None:
        first = np.flatnonzero(np.append(True, np.diff(time_s) > 0))
        starts_s, self._counts = time_s[first], np.diff(first, append=time_s.size)
        levels = np.add.reduceat(level, first) / self._counts
        steps_s = np.diff(starts_s)
        # The lower median, so that one long pause in a short log is not taken for the usual step.
        self.step_s = float(np.sort(steps_s)[(steps_s.size - 1) // 2]) if steps_s.size else 0.0
        before_gap = np.flatnonzero(steps_s > max(GAP_STEPS * self.step_s, GAP_SHARE * window_s))
        self.window_s = window_s
        self.edges_s = np.append(
            np.insert(starts_s, before_gap + 1, starts_s[before_gap] + self.step_s),
            starts_s[-1] + self.step_s,
        )
        self.in_gap: NDArray[np.bool_] = np.insert(np.zeros(len(levels), dtype=bool), before_gap + 1, True)
        # Nothing is known of a gap, so it takes the higher of the readings on either side.
        self._fills_gap = before_gap + (levels[before_gap + 1] > levels[before_gap])
        self._level: FloatArray = np.insert(levels, before_gap + 1, levels[self._fills_gap])

    @property
    def span_s(self) -> float:
        return float(self.edges_s[-1] - self.edges_s[0])

    @property
    def gaps_s(self) -> list[tuple[float, float]]:
        return list(
            zip(self.edges_s[:-1][self.in_gap].tolist(), self.edges_s[1:][self.in_gap].tolist(), strict=True)
        )

    @property
    def longest_run_s(self) -> float:
        """The longest stretch without a gap."""
        bounds = [self.edges_s[0], *(edge for gap in self.gaps_s for edge in gap), self.edges_s[-1]]
        return float(np.diff(bounds)[::2].max())

    @property
    def measured_mean(self) -> float:
        """The level, averaged over all the time that is not a gap."""
        lasting_s = np.diff(self.edges_s) * ~self.in_gap
        return float(np.average(self._level, weights=lasting_s if lasting_s.any() else None))

    def shares(self, start_s: float) -> FloatArray:
        """Each reading's weight in the window that starts here, or in as much of it as the log has."""
        overlap_s = np.diff(np.clip(self.edges_s, start_s, start_s + self.window_s))
        lasting_s = overlap_s[~self.in_gap] if overlap_s.any() else np.ones(self._counts.size)
        np.add.at(lasting_s, self._fills_gap, overlap_s[self.in_gap])
        return np.repeat(lasting_s / lasting_s.sum() / self._counts, self._counts)

    def sliding(self, *, lower_gaps: bool = False) -> "Sliding":
        """The level, averaged from every start at which the average can peak.

        With ``lower_gaps``, a gap takes the lower of the readings beside it, not the higher.
        """
        level = self._level
        if lower_gaps:
            level = np.where(self.in_gap, np.minimum(np.roll(level, 1), np.roll(level, -1)), level)
        dose = np.concatenate([[0], np.cumsum(level * np.diff(self.edges_s))])
        if self.span_s <= self.window_s:
            return Sliding(self.edges_s[:1], dose[-1:] / self.span_s if self.span_s else level[:1])
        # The average is piecewise linear, with a corner wherever either end of the window meets a step.
        starts_s = self.edges_s[: np.searchsorted(self.edges_s, self.edges_s[-1] - self.window_s, "right")]
        ends_s = self.edges_s[np.searchsorted(self.edges_s, self.edges_s[0] + self.window_s) :]
        start_s = np.concatenate([starts_s, ends_s - self.window_s])
        start_s.sort(kind="stable")
        start_s = start_s[np.append(True, start_s[1:] > start_s[:-1])]
        gained = np.interp(start_s + self.window_s, self.edges_s, dose)
        gained -= np.interp(start_s, self.edges_s, dose)
        return Sliding(start_s, np.maximum(gained, 0) / self.window_s)


class Sliding(NamedTuple):
    start_s: FloatArray
    average: FloatArray

    @property
    def worst(self) -> float:
        return float(self.average.max())

    @property
    def worst_start_s(self) -> float:
        """The first of equals, give or take rounding."""
        return float(self.start_s[np.argmax(self.average >= self.worst * (1 - 1e-12))])
