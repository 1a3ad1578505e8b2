"""Readings that may be the carrier, or the peak at 0 Hz, seen through the filter (Annex 2, § 2.1)."""

from typing import NamedTuple

import numpy as np

from handbook_core.assess.emissions.gaussian_filter import drop_db
from handbook_core.assess.emissions.sweep import Mask, Sweep
from handbook_core.basics.checks import FloatArray
from handbook_core.basics.requirement import Carrier

_SLACK_DB = 3.0
# Four tuned stages make the widest skirts in use, with a shape factor of about 13.
_STAGES = 4
_WIDTHS_SEARCHED = 200
_FEED_THROUGH_WIDTHS = 2
# A wide sweep may draw a line this many points from its frequency.
_POINTS_ADRIFT = 2


class Leakage(NamedTuple):
    certain: Mask
    """Under the skirt of the best of filters: the trace shows nothing else there."""
    possible: Mask
    """Under the skirt of the worst."""
    carrier_row: int | None


def leakage(sweep: Sweep, carrier: Carrier | None) -> Leakage:
    frequency_hz = sweep.frequency_hz
    found = Leakage(frequency_hz == 0, np.zeros(frequency_hz.size, dtype=bool), None)
    width_hz = sweep.setup.width_hz or sweep.typical_step_hz
    if sweep.is_swept and frequency_hz[0] <= _FEED_THROUGH_WIDTHS * (sweep.setup.width_hz or 0):
        _mark_skirts(sweep, 0, 0, float(sweep.cell_hz[0]) / 2, width_hz, found)
        found.certain[0] = sweep.distinct[0] or found.certain[0]
    if carrier is None:
        return found
    step_hz = float(
        sweep.cell_hz[min(int(np.searchsorted(frequency_hz, carrier.frequency_hz)), frequency_hz.size - 1)]
    )
    # An even list of harmonics has a step as large as the carrier's frequency.
    is_swept = sweep.is_swept and step_hz < carrier.frequency_hz / 10
    reach_hz = carrier.bandwidth_hz / 2 + (step_hz if is_swept else 0)
    first = np.searchsorted(frequency_hz, carrier.frequency_hz - reach_hz)
    after = np.searchsorted(frequency_hz, carrier.frequency_hz + reach_hz, "right")
    if first == after:
        return found
    row = int(first + sweep.reading[first:after].argmax())
    if is_swept and sweep.distinct[row]:
        flat_hz = (carrier.bandwidth_hz + step_hz) / 2
        _mark_skirts(sweep, row, carrier.frequency_hz, flat_hz, width_hz, found)
        found.certain[row] = True
    if is_swept:
        _mark_drifted_carrier(sweep, row, width_hz, found)
    return found._replace(carrier_row=row)


def _mark_drifted_carrier(sweep: Sweep, row: int, width_hz: float, found: Leakage) -> None:
    """A higher reading just beside the carrier's place may be the carrier, so it cannot prove a failure."""
    first = max(row - _POINTS_ADRIFT, 0)
    top = first + int(sweep.reading[first : row + _POINTS_ADRIFT + 1].argmax())
    if sweep.reading[top] > sweep.reading[row] + _SLACK_DB and sweep.distinct[top]:
        unsure = found._replace(certain=found.possible)
        _mark_skirts(sweep, top, sweep.frequency_hz[top], sweep.cell_hz[top] / 2, width_hz, unsure)


def _mark_skirts(
    sweep: Sweep, top_row: int, centre_hz: float, flat_hz: float, width_hz: float, found: Leakage
) -> None:
    """A skirt only falls. Where the trace rises again there is an emission, however low."""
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
