"""A sweep with the device off, which shows what belongs to the room and to the analyser."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from handbook_core.assess.emissions.leakage import leakage
from handbook_core.assess.emissions.sweep import NOTHING_DB, Mask, Sweep
from handbook_core.assess.emissions.windows import sliding_maximum
from handbook_core.basics.checks import FloatArray
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.requirement import Carrier

# The handbook's own: a rise that proves the device, and one that a broadcast station makes by itself.
CLEAR_DB, UNCHANGED_DB = 6.0, 3.0
_SAME_FREQUENCY = 20e-6


class Ambient(NamedTuple):
    """For each point of a sweep."""

    reading: FloatArray
    """The highest reading beside it with the device off. NaN where that was not measured."""
    is_signal: Mask
    """Whether that stood clear of the noise."""


def ambient_under(sweep: Sweep, ambients: Sequence[Sweep]) -> Ambient | None:
    """None where no sweep with the same settings covers any of it."""
    frequency_hz = sweep.frequency_hz
    reading, signal = np.full(frequency_hz.size, np.nan), np.zeros(frequency_hz.size)
    for off in (each for each in ambients if each.setup == sweep.setup):
        reach_hz = (off.setup.rbw_hz or 0) / 2 + _SAME_FREQUENCY * frequency_hz[-1] * (not off.is_swept)
        reach_hz += max(each.typical_step_hz * each.is_swept for each in (off, sweep))
        highest = _highest_near(frequency_hz, off.frequency_hz, off.reading, reach_hz)
        # A list holds every signal, so it covers the frequencies that it leaves out too.
        reading = np.fmax(reading, np.where(off.is_swept & (highest <= NOTHING_DB), np.nan, highest))
        signal = np.maximum(
            signal, _highest_near(frequency_hz, off.frequency_hz, off.distinct.astype(float), reach_hz)
        )
    return None if np.isnan(reading).all() else Ambient(reading, signal > 0)


def check_ambients(sweeps: Sequence[Sweep], ambients: Sequence[Sweep], carrier: Carrier | None) -> None:
    for off in ambients:
        compared = [sweep for sweep in sweeps if ambient_under(sweep, [off])]
        if not compared:
            raise HandbookError(
                f"{off.name} cannot be compared with any trace. Sweep the same frequencies with the device "
                "off, and keep the unit, the RBW and the detector.",
                "ambient",
            )
        if any(_shows_the_device(off, sweep, carrier) for sweep in compared):
            raise HandbookError(
                f"{off.name} shows the same carrier or the same readings as a trace. "
                "Switch the device off, and sweep again.",
                "ambient",
            )


def _shows_the_device(off: Sweep, on: Sweep, carrier: Carrier | None) -> bool:
    if on.file and on.file == off.file:
        return True
    row_off, row_on = (leakage(sweep, carrier).carrier_row for sweep in (off, on))
    if row_off is None or row_on is None or not off.distinct[row_off]:
        return False
    return bool(on.reading[row_on] < off.reading[row_off] + CLEAR_DB)


def _highest_near(
    at_hz: FloatArray, frequency_hz: FloatArray, values: FloatArray, reach_hz: float
) -> FloatArray:
    both_hz = np.concatenate([at_hz, frequency_hz])
    order = np.argsort(both_hz, kind="stable")
    merged = np.concatenate([np.full(at_hz.size, NOTHING_DB), values])[order]
    return sliding_maximum(both_hz[order], merged, 2 * reach_hz)[order < at_hz.size]
