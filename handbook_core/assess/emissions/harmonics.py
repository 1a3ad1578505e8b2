"""Which points are harmonics of the carrier, and which harmonics a measurement reached."""

import math
from collections.abc import Iterable, Sequence
from typing import TypeAlias

import numpy as np

from handbook_core.assess.emissions.sweep import Mask, Sweep
from handbook_core.basics.checks import FloatArray
from handbook_core.basics.requirement import Carrier, Requirement

Rows: TypeAlias = Mask | int
_FREQUENCY_TOLERANCE = 20e-6
_POINTS_OF_BLUR = 2.5
# A long-wave carrier has thousands in its range. Those that matter come first.
_HIGHEST_ORDER_NAMED = 10


def blur_hz(sweep: Sweep, rows: Rows) -> FloatArray:
    """How far from its true frequency a sweep may draw a line."""
    cell_hz = sweep.cell_hz[rows]
    return np.asarray((sweep.setup.rbw_hz or 0) + _POINTS_OF_BLUR * sweep.is_swept * cell_hz)


def orders_at(sweep: Sweep, rows: Rows, carrier: Carrier) -> FloatArray:
    """Each point's harmonic, or 0. The nth is n times as wide as the carrier, and n times as far adrift."""
    frequency_hz = sweep.frequency_hz[rows]
    order = np.round(frequency_hz / carrier.frequency_hz)
    drift_hz = order * (carrier.bandwidth_hz / 2 + _FREQUENCY_TOLERANCE * carrier.frequency_hz)
    is_near = np.abs(frequency_hz - order * carrier.frequency_hz) <= drift_hz + blur_hz(sweep, rows)
    return np.asarray(order * (is_near & (order > 1)))


def harmonic_orders(sweep: Sweep, carrier: Carrier | None) -> FloatArray:
    """The harmonic that each point shows, or 0."""
    orders, rows = np.zeros(sweep.reading.size), sweep.distinct
    if carrier:
        # On a grid as coarse as the carrier's frequency, every point would count.
        orders[rows] = orders_at(sweep, rows, carrier) * (4 * blur_hz(sweep, rows) < carrier.frequency_hz)
    return orders


def limited_orders(requirement: Requirement) -> list[int]:
    """The first harmonics that a test has to cover."""
    if requirement.carrier is None:
        return []
    carrier_hz, lines = requirement.carrier.frequency_hz, requirement.measured_lines
    lowest_hz = min(line.segments[0].start_hz for line in lines)
    first = max(math.ceil(lowest_hz / carrier_hz), 2)
    return [
        order
        for order in range(first, first + _HIGHEST_ORDER_NAMED - 1)
        if any(line.at(order * carrier_hz).level is not None for line in lines)
    ]


def missed_orders(
    requirement: Requirement, gaps: Sequence[tuple[float, float]], seen: Iterable[int | None]
) -> list[int]:
    carrier_hz, seen = requirement.carrier.frequency_hz if requirement.carrier else 0, set(seen)
    return [
        order
        for order in limited_orders(requirement)
        if order not in seen and any(_holds(gap, order * carrier_hz) for gap in gaps)
    ]


def _holds(gap: tuple[float, float], frequency_hz: float) -> bool:
    return gap[0] < frequency_hz <= gap[1]


def orders_text(orders: Sequence[int]) -> str:
    """Such as "harmonics 2, 3 and 7 to 10"."""
    runs = np.split(np.array(orders), np.flatnonzero(np.diff(orders) > 1) + 1)
    parts = [part for run in runs for part in ([f"{run[0]} to {run[-1]}"] if run.size > 2 else map(str, run))]
    return f"harmonic{'s' * (len(orders) > 1)} {listed(parts)}"


def listed(words: Sequence[str]) -> str:
    return " and ".join(filter(None, (", ".join(words[:-1]), words[-1])))
