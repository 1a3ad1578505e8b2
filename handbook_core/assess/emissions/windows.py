"""Sums and maxima over a window that slides along unevenly spaced points."""

import math

import numpy as np

from handbook_core.assess.emissions.sweep import NOTHING_DB, Mask
from handbook_core.basics.checks import FloatArray

_NEPERS_PER_DB = math.log(10) / 10
_MANY_CELLS = 50


def linear(level_db: FloatArray) -> FloatArray:
    return np.exp(level_db * _NEPERS_PER_DB)


def decibels(power: FloatArray) -> FloatArray:
    return np.log(np.maximum(power, 10 ** (NOTHING_DB / 10))) / _NEPERS_PER_DB


def sliding_sum(
    frequency_hz: FloatArray, cell_hz: FloatArray, shares: FloatArray, width_hz: float
) -> FloatArray:
    """The total in a window centred on each point. A cell that the window cuts counts in proportion."""
    ends = frequency_hz[[0, -1]] + cell_hz[[0, -1]] * [-0.5, 0.5]
    edges = np.concatenate([ends[:1], (frequency_hz[:-1] + frequency_hz[1:]) / 2, ends[1:]])
    running = np.concatenate([[0], np.cumsum(shares)])

    def centred_on(centres_hz: FloatArray) -> FloatArray:
        above, below = (np.interp(centres_hz + side * width_hz / 2, edges, running) for side in (1, -1))
        return np.asarray(above - below)

    total = centred_on(frequency_hz)
    # With few cells in the window, the best place for it may lie between two points.
    return np.maximum(total, centred_on(edges[1:])) if cell_hz.max() > width_hz / _MANY_CELLS else total


def sliding_maximum(frequency_hz: FloatArray, values: FloatArray, width_hz: float) -> FloatArray:
    """Any window is two overlapping runs whose length is a power of two."""
    first = np.searchsorted(frequency_hz, frequency_hz - width_hz / 2)
    after = np.searchsorted(frequency_hz, frequency_hz + width_hz / 2, "right")
    counts = after - first
    highest, of_runs, length = values.copy(), values, 1
    while 2 * length <= counts.max():
        of_runs, length = np.maximum(of_runs[:-length], of_runs[length:]), 2 * length
        fits = (counts >= length) & (counts < 2 * length)
        highest[fits] = np.maximum(of_runs[first[fits]], of_runs[after[fits] - length])
    return highest


def narrowed(values: FloatArray, points: float) -> FloatArray:
    """Each hump with its highest part cut out, over so many points. That need not be a whole number."""

    def lowest_of_next(count: int) -> FloatArray:
        lowest, covered = values, 0
        while covered < count:
            shift = min(covered + 1, count - covered)
            following = lowest[np.minimum(np.arange(shift, shift + lowest.size), lowest.size - 1)]
            lowest, covered = np.minimum(lowest, following), covered + shift
        return lowest

    whole, part = divmod(points, 1)
    return (1 - part) * lowest_of_next(int(whole)) + part * lowest_of_next(int(whole) + 1)


def sum_of_lines(frequency_hz: FloatArray, power: FloatArray, width_hz: float) -> FloatArray:
    """For each line, the fuller of the two windows that begin and end on it."""
    running = np.concatenate([[0], np.cumsum(power)])
    own = np.arange(power.size)
    upwards = running[np.searchsorted(frequency_hz, frequency_hz + width_hz, "right")] - running[own]
    downwards = running[own + 1] - running[np.searchsorted(frequency_hz, frequency_hz - width_hz)]
    return np.asarray(np.maximum(power, np.maximum(upwards, downwards)))


def within_reach(frequency_hz: FloatArray, chosen: Mask, reach_hz: float) -> Mask:
    """Whether each point lies within a distance of any chosen point."""
    firsts = np.searchsorted(frequency_hz, frequency_hz[chosen] - reach_hz)
    afters = np.searchsorted(frequency_hz, frequency_hz[chosen] + reach_hz, "right")
    # Each run is cut where the next begins, so that runs and gaps take turns.
    afters[:-1] = np.minimum(afters[:-1], firsts[1:])
    lengths = np.diff(np.column_stack([firsts, afters]).ravel(), prepend=0, append=frequency_hz.size)
    return np.repeat(np.arange(lengths.size) % 2 == 1, lengths)
