"""Cutting segments to bands, and laying some over others."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from handbook_core.basics.checks import FloatArray
from handbook_core.basics.citations import Citation
from handbook_core.basics.limit_line import Coverage, Segment
from handbook_core.basics.open_limits import NOT_KNOWN, with_relief
from handbook_core.rules.rule import Band


def inside(segments: Iterable[Segment], bands_hz: Sequence[Band]) -> list[Segment]:
    """The parts that lie in the bands, edges included."""
    return [
        segment.between(start_hz, stop_hz)
        for segment in segments
        for start_hz, stop_hz in bands_hz
        if segment.start_hz < stop_hz and start_hz < segment.stop_hz
    ]


def layered(*layers: Iterable[Segment]) -> list[Segment]:
    """One run of segments, in which each layer holds only where no earlier layer does."""
    placed: list[Segment] = []
    for layer in layers:
        placed += [part for segment in layer for part in _uncovered(segment, placed)]
        placed.sort(key=lambda segment: segment.start_hz)
    return placed


def _uncovered(segment: Segment, covers: Sequence[Segment]) -> Iterator[Segment]:
    start_hz, has_start, has_stop = segment.start_hz, segment.includes_start, segment.includes_stop
    for cover in covers:
        if cover.stop_hz < start_hz or cover.start_hz > segment.stop_hz:
            continue
        if cover.start_hz == segment.stop_hz:
            has_stop &= not cover.includes_start
            break
        if start_hz < cover.start_hz:
            yield replace(
                segment,
                start_hz=start_hz,
                stop_hz=cover.start_hz,
                includes_start=has_start,
                includes_stop=not cover.includes_start,
            )
        has_start = not cover.includes_stop and (has_start or cover.stop_hz > start_hz)
        start_hz = cover.stop_hz
    if start_hz < segment.stop_hz:
        yield replace(segment, start_hz=start_hz, includes_start=has_start, includes_stop=has_stop)


def raised(segment: Segment, by_db: float) -> Segment:
    def level(frequency_hz: FloatArray) -> FloatArray:
        return segment.levels(frequency_hz) + by_db

    return replace(segment, level=segment.level + by_db if isinstance(segment.level, int | float) else level)


def own_domain(band_hz: Band, source: Citation, note: str = "The wanted emission lies here.") -> Segment:
    return Segment(*band_hz, Coverage.NOT_COVERED, "dBm", source, note=note)


def not_known(band_hz: Band, unit: str, source: Citation, why: str) -> Segment:
    """Where the rule has a limit and the handbook lacks it. No reading there can pass."""
    return Segment(*band_hz, Coverage.NOT_COVERED, unit, source, note=f"{NOT_KNOWN}: {why}")


def perhaps_free(segment: Segment, why: str) -> Segment:
    """A limit that may not apply: a level under it passes, and a level over it is inconclusive."""
    return with_relief(segment, replace(segment, level=Coverage.NO_LIMIT, note=why))
