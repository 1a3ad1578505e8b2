"""Readings that may be the carrier, or the peak at 0 Hz, seen through the filter (Annex 2, § 2.1)."""

from typing import NamedTuple

import numpy as np

from handbook_core.assess.emissions.gaussian_filter import drop_db
from handbook_core.assess.emissions.sweep import SPACING_TOLERANCE, Mask, Sweep
from handbook_core.basics.checks import FloatArray
from handbook_core.basics.requirement import Carrier

_SLACK_DB = 3.0
# Four tuned stages make the widest skirts in use, with a shape factor of about 13.
_STAGES = 4
_WIDTHS_SEARCHED = 200
_FEED_THROUGH_WIDTHS = 2
# A wide sweep may draw a line this many points from its frequency.
_POINTS_ADRIFT = 2
# The widest step, as a share of the carrier's frequency, at which the next point is not a harmonic.
_COARSEST_SHARE = 0.45
# How far from its typed frequency to look for a carrier whose width is not known.
_TYPED_SHARE = 5e-4


class Leakage(NamedTuple):
    certain: Mask
    """Under the skirt of the best of filters: the trace shows nothing else there."""
    possible: Mask
    """Under the skirt of the worst."""
    carrier_row: int | None


def leakage(sweep: Sweep, carrier: Carrier | None) -> Leakage:
    frequency_hz = sweep.frequency_hz
    found = Leakage(frequency_hz == 0, np.zeros(frequency_hz.size, dtype=bool), None)
    if sweep.is_swept:
        _mark_0_hz_peak(sweep, found)
    if carrier is None:
        return found
    nearest = min(int(np.searchsorted(frequency_hz, carrier.frequency_hz)), frequency_hz.size - 1)
    step_hz = float(sweep.cell_hz[nearest]) * sweep.is_swept
    # An even list of harmonics has a step as large as the carrier's frequency, and no skirts.
    has_skirts = 0 < step_hz < _COARSEST_SHARE * carrier.frequency_hz
    half_width_hz = carrier.bandwidth_hz / 2 or _TYPED_SHARE * carrier.frequency_hz
    reach_hz = half_width_hz + (step_hz if has_skirts else step_hz / 2)
    first = np.searchsorted(frequency_hz, carrier.frequency_hz - reach_hz)
    after = np.searchsorted(frequency_hz, carrier.frequency_hz + reach_hz, "right")
    if first == after:
        return found
    row = int(first + sweep.reading[first:after].argmax())
    found.certain[row] |= sweep.distinct[row]
    if has_skirts:
        if sweep.distinct[row]:
            # With no stated width, the peak may lie some way from the typed frequency.
            cell_hz = frequency_hz[row] + np.array([-0.5, 0.5]) * step_hz
            centre_hz = (
                carrier.frequency_hz if carrier.bandwidth_hz else np.clip(carrier.frequency_hz, *cell_hz)
            )
            _mark_skirts(sweep, row, centre_hz, (carrier.bandwidth_hz + step_hz) / 2, found)
        lowest = max(row - _POINTS_ADRIFT, 0)
        top = lowest + int(sweep.reading[lowest : row + _POINTS_ADRIFT + 1].argmax())
        if sweep.reading[top] > sweep.reading[row] + _SLACK_DB and sweep.distinct[top]:
            mark_possible_carrier(sweep, top, found)
    return found._replace(carrier_row=row)


def mark_possible_carrier(sweep: Sweep, row: int, found: Leakage) -> None:
    """A peak that may be the carrier, drawn away from its place, cannot prove a failure."""
    found.possible[row] = True
    if sweep.is_swept:
        unsure = found._replace(certain=found.possible)
        _mark_skirts(sweep, row, sweep.frequency_hz[row], sweep.cell_hz[row] / 2, unsure)


def _mark_0_hz_peak(sweep: Sweep, found: Leakage) -> None:
    first_hz, half_cell_hz = float(sweep.frequency_hz[0]), float(sweep.cell_hz[0]) / 2
    # Some analysers give each point the frequency of its middle.
    starts_at_0_hz = 1 / SPACING_TOLERANCE <= first_hz / half_cell_hz <= SPACING_TOLERANCE
    if starts_at_0_hz or first_hz <= _FEED_THROUGH_WIDTHS * (sweep.setup.width_hz or 0):
        _mark_skirts(sweep, 0, 0, half_cell_hz * (1 + starts_at_0_hz), found)
        found.certain[0] |= sweep.distinct[0]


def _mark_skirts(sweep: Sweep, top_row: int, centre_hz: float, flat_hz: float, found: Leakage) -> None:
    """A skirt only falls. Where the trace rises again there is an emission, however low."""
    width_hz = sweep.setup.width_hz or sweep.typical_step_hz
    reach_hz = flat_hz + _WIDTHS_SEARCHED * width_hz
    first, after = np.searchsorted(sweep.frequency_hz, [centre_hz - reach_hz, centre_hz + reach_hz])
    for rows in (np.arange(top_row, after), np.arange(top_row, first - 1, -1)):
        reading = sweep.reading[rows]
        offset_hz = np.maximum(np.abs(sweep.frequency_hz[rows] - centre_hz) - flat_hz, 0)
        falling = sweep.distinct[rows] & (reading <= np.minimum.accumulate(reading) + _SLACK_DB)
        under_top_db = sweep.reading[top_row] + _SLACK_DB - reading
        # The sweep may begin part of the way down the skirt.
        fall_db = drop_db(offset_hz, width_hz)
        found.certain[rows] |= falling & (under_top_db >= fall_db - fall_db[0])
        # Some detectors show a peak one point late.
        late_hz = np.maximum(offset_hz - sweep.cell_hz[top_row] / 2, 0)
        fall_db = _tuned_drop_db(late_hz, width_hz)
        found.possible[rows] |= falling & (under_top_db >= fall_db - fall_db[0])
        if sweep.setup.rbw_hz is None:
            found.possible[rows] |= np.logical_and.accumulate(falling)


def _tuned_drop_db(offset_hz: FloatArray, width_hz: float) -> FloatArray:
    detuning = (2 ** (1 / _STAGES) - 1) * (2 * offset_hz / width_hz) ** 2
    return np.asarray(10 * _STAGES * np.log10(1 + detuning))
