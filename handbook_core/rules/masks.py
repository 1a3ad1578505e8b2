"""Limits that are stated by the offset from the carrier, and the bandwidths far from it."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from handbook_core.basics.checks import FloatArray
from handbook_core.basics.citations import Citation
from handbook_core.basics.limit_line import Segment
from handbook_core.basics.open_limits import with_relief
from handbook_core.sm329.limits.bandwidths import BANDWIDTHS_HZ, REFERENCE_BANDWIDTHS
from handbook_core.sm329.limits.span import HIGHEST_HZ, LOWEST_HZ

_TAKEN = "The rule states no bandwidth here, so the handbook uses SM.329's reference bandwidth."
_ONLY_AS_A_SUM = "The rule names no bandwidth, and only the sum over SM.329's is over the limit."


class Zone(NamedTuple):
    """A row of a mask, from the row before it out to ``offset_hz``. It holds its outer edge only."""

    offset_hz: float
    level_dbm: float | Callable[[FloatArray], FloatArray]
    """A function is given the offset in Hz."""
    bandwidth_hz: float | None = None
    detector: str = "mean"


def mask(carrier_hz: float, inner_hz: float, zones: Iterable[Zone], source: Citation) -> list[Segment]:
    """Both sides of a mask that begins ``inner_hz`` from the carrier."""
    segments: list[Segment] = []
    for zone in zones:
        if zone.offset_hz > inner_hz:
            segments += _both_sides(carrier_hz, inner_hz, zone, source)
            inner_hz = zone.offset_hz
    return sorted(segments, key=lambda segment: segment.start_hz)


def _both_sides(carrier_hz: float, inner_hz: float, zone: Zone, source: Citation) -> Iterator[Segment]:
    def sloping(frequency_hz: FloatArray) -> FloatArray:
        assert callable(zone.level_dbm)
        return zone.level_dbm(np.abs(frequency_hz - carrier_hz))

    level = sloping if callable(zone.level_dbm) else zone.level_dbm
    for side in (-1, 1):
        start_hz, stop_hz = sorted(carrier_hz + side * offset for offset in (inner_hz, zone.offset_hz))
        if stop_hz > LOWEST_HZ:
            yield Segment(
                *(max(start_hz, LOWEST_HZ), stop_hz, level, "dBm", source, zone.bandwidth_hz, zone.detector),
                includes_start=side < 0,
                includes_stop=side > 0,
            )


def in_reference_bandwidths(level_dbm: float, source: Citation) -> list[Segment]:
    """One mean power from 9 kHz to 300 GHz, in 1 kHz, 10 kHz, 100 kHz and 1 MHz."""
    return [
        Segment(max(span.low, LOWEST_HZ), min(span.high, HIGHEST_HZ), level_dbm, "dBm", source, width, "mean")
        for span, width in BANDWIDTHS_HZ.items()
    ]


def in_unnamed_bandwidths(level_dbm: float, source: Citation) -> list[Segment]:
    """The same for a rule that names no bandwidth. SM.329's can prove a pass, but not a failure."""
    return [
        with_relief(
            replace(segment, cautions=(_TAKEN,), further_sources=(REFERENCE_BANDWIDTHS,)),
            replace(segment, bandwidth_hz=None, note=_ONLY_AS_A_SUM),
        )
        for segment in in_reference_bandwidths(level_dbm, source)
    ]


def scaled_db(base_db: float, power_w: float, most_db: float = math.inf) -> float:
    """An attenuation such as 43 + 10 log P, or ``most_db`` if that is less."""
    return min(base_db + 10 * math.log10(power_w), most_db)
