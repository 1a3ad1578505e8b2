"""One type for every limit that is a piecewise function of frequency."""

import math
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from enum import StrEnum
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from handbook_core.basics import bridge
from handbook_core.basics.checks import FloatArray, non_negative, single
from handbook_core.basics.citations import Citation
from handbook_core.basics.distance_rule import DistanceRule
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.reference import Reference, reference_of
from handbook_core.basics.summary import Summary
from handbook_core.basics.table import Table
from handbook_core.basics.units import format_quantity

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

    from handbook_core.basics.requirement import Requirement

_POINTS_ON_A_SLOPE = 48


class Coverage(StrEnum):
    """Whether there is a numerical limit at a frequency, and if not, why."""

    LIMITED = "limited"
    """The source gives a numerical limit here."""
    NO_LIMIT = "no limit"
    """The source says that nothing is required here."""
    NOT_COVERED = "not covered"
    """The source says nothing here, or refers to a document that the handbook does not have."""


@dataclass(frozen=True)
class Segment:
    """The limit over one range of frequencies, like one row in a table of limits.

    The limit is a constant, a function of frequency in Hz, or a reason why there is no numerical limit. A
    segment includes both its edge frequencies, unless the source document says otherwise.

    Attributes
    ----------
    start_hz : float
        The lower edge in Hz, 0 or more.
    stop_hz : float
        The upper edge in Hz, finite and above ``start_hz``.
    level : float or callable or Coverage
        A finite number in ``unit``, a function of frequency in Hz, ``Coverage.NO_LIMIT`` or
        ``Coverage.NOT_COVERED``. A number in dBc is stored as negative, whichever sign it is given with.
    unit : str
        The level's unit, such as ``"dBm"``, ``"dBc"`` or ``"dB(µV/m)"``.
    source : Citation
        The clause that sets the level.
    bandwidth_hz : float or None
        The bandwidth that the level is measured in, in Hz. None if it is not stated.
    detector : str or None
        The detector that the level is stated for, such as ``"mean"`` or ``"quasi-peak"``. None if it is not
        stated.
    distance_m : float or None
        The distance at which a limit on field strength applies, in metres. None if it is not stated.
    note : str
        A remark on the segment, such as why it has no numerical limit.
    includes_start : bool
        Whether ``start_hz`` itself belongs to the segment.
    includes_stop : bool
        Whether ``stop_hz`` itself belongs to the segment.
    distance_rule : DistanceRule or None
        What the source says about measuring from another distance, if anything.
    cautions : tuple of str
        Conditions that you must check before you rely on a verdict against this segment.
    further_sources : tuple of Citation
        Where its detector, bandwidth or edges come from, if ``source`` does not give them.
    """

    start_hz: float
    stop_hz: float
    level: float | Callable[[FloatArray], FloatArray] | Coverage
    unit: str
    source: Citation
    bandwidth_hz: float | None = None
    detector: str | None = None
    distance_m: float | None = None
    note: str = ""
    includes_start: bool = True
    includes_stop: bool = True
    _: KW_ONLY
    distance_rule: DistanceRule | None = field(default=None, compare=False, repr=False)
    cautions: tuple[str, ...] = field(default=(), compare=False, repr=False)
    further_sources: tuple[Citation, ...] = field(default=(), compare=False, repr=False)

    def __post_init__(self) -> None:
        if not 0 <= self.start_hz < self.stop_hz < math.inf:
            raise HandbookError(
                f"A segment runs from {self.start_hz:g} to {self.stop_hz:g} Hz; it must stop above its start."
            )
        is_bad_number = isinstance(self.level, int | float) and not math.isfinite(self.level)
        if is_bad_number or self.level is Coverage.LIMITED:
            raise HandbookError(f"level is {self.level}; give a finite number or a function.", "level")
        if self.reference is Reference.CARRIER and isinstance(self.level, int | float):
            # Rules write 60 dBc and −60 dBc for the same limit.
            object.__setattr__(self, "level", -abs(self.level))

    @property
    def reference(self) -> Reference:
        """Whether the level is conducted, relative to the carrier, an e.r.p., an e.i.r.p. or a field."""
        return reference_of(self.unit)

    @property
    def coverage(self) -> Coverage:
        """Whether the segment has a numerical limit, and if not, why."""
        return self.level if isinstance(self.level, Coverage) else Coverage.LIMITED

    def levels(self, frequency_hz: FloatArray) -> FloatArray:
        """The level that the segment's constant or formula gives at each frequency.

        Parameters
        ----------
        frequency_hz : array
            In Hz. It need not lie inside the segment.

        Returns
        -------
        array
            The levels in ``unit``. A segment that has no numerical limit raises `HandbookError`.
        """
        if isinstance(self.level, Coverage):
            raise HandbookError(f"This segment has no level: {self.level}. Check its coverage first.")
        if callable(self.level):
            return np.asarray(self.level(np.asarray(frequency_hz, dtype=float)), dtype=float)
        return np.full(np.shape(frequency_hz), float(self.level))

    def between(self, start_hz: float, stop_hz: float) -> "Segment":
        """The part of the segment that lies inside a range of frequencies. The range must overlap it.

        Parameters
        ----------
        start_hz : float
            The bottom of the range, in Hz.
        stop_hz : float
            The top of the range, in Hz.

        Returns
        -------
        Segment
            The part. Where the range cuts the segment, the part includes the new edge frequency.
        """
        return replace(
            self,
            start_hz=max(start_hz, self.start_hz),
            stop_hz=min(stop_hz, self.stop_hz),
            includes_start=self.includes_start or start_hz > self.start_hz,
            includes_stop=self.includes_stop or stop_hz < self.stop_hz,
        )

    def curve(self) -> tuple[FloatArray, FloatArray]:
        """Frequencies in Hz and levels for drawing the segment, on a linear or a logarithmic axis."""
        frequency_hz = np.array([self.start_hz, self.stop_hz], dtype=float)
        if callable(self.level):
            spaced = np.geomspace if self.start_hz else np.linspace
            frequency_hz = spaced(self.start_hz, self.stop_hz, _POINTS_ON_A_SLOPE)
        return frequency_hz, self.levels(frequency_hz)


class Limit(NamedTuple):
    """The value of a limit line at one frequency.

    Attributes
    ----------
    coverage : Coverage
        Whether there is a numerical limit, and if not, why.
    level : float or None
        The limit, in the segment's unit. None unless the coverage is ``LIMITED``.
    segment : Segment or None
        The segment that applies at that frequency. None if the frequency is outside every segment.
    """

    coverage: Coverage
    level: float | None
    segment: Segment | None

    def __str__(self) -> str:
        segment = self.segment
        if segment is None or self.level is None:
            return f"{self.coverage}: {segment.note}" if segment and segment.note else str(self.coverage)
        text = format_quantity(self.level, segment.unit)
        if segment.bandwidth_hz:
            text += f" in {format_quantity(segment.bandwidth_hz, 'Hz')}"
        if segment.distance_m:
            text += f" at {format_quantity(segment.distance_m, 'm')}"
        return f"{text}, {segment.detector}" if segment.detector else text

    def __repr__(self) -> str:
        return self._summary().text()

    def _repr_html_(self) -> str:
        return self._summary().html()

    def _summary(self) -> Summary:
        segment = self.segment
        if segment is None:
            return Summary(str(self))
        note = f". {segment.note}" if segment.note and self.level is not None else ""
        return Summary(f"{self}{note}", segment.cautions, [segment.source, *segment.further_sources])


@dataclass(frozen=True, repr=False)
class LimitLine:
    """A limit against frequency, made of segments that do not overlap.

    A frequency that is outside every segment is "not covered". If two segments both include the frequency at
    which they meet, the stricter one applies there. That is the one with the lower level or, if the levels
    are equal, the one with the wider bandwidth. Segments in different units or for different distances cannot
    be compared, so only one of them may include that frequency.

    Attributes
    ----------
    name : str
        The name that is used for the line in tables and reports.
    segments : sequence of Segment
        The segments, in rising order of frequency.
    part_of : Requirement or None
        The requirement that has this line as its main line, if any. It is None for a changed copy of the
        line.
    """

    name: str
    segments: Sequence[Segment]
    part_of: "Requirement | None" = field(default=None, init=False, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "segments", tuple(self.segments))
        for lower, upper in pairwise(self.segments):
            if upper.start_hz < lower.stop_hz:
                fault = "overlap or are out of order; sort them and trim one"
            elif _share_an_edge(lower, upper) and not _comparable(lower, upper):
                fault = "differ in unit or distance; leave the edge out of one"
            else:
                continue
            edge = format_quantity(upper.start_hz, "Hz", 9)
            raise HandbookError(f"{self.name}: the segments at {edge} {fault}.")

    def __repr__(self) -> str:
        return self._summary().text()

    def _repr_html_(self) -> str:
        return self._summary().html()

    def _summary(self) -> Summary:
        cautions = [text for segment in self.segments for text in segment.cautions]
        if whole := self.part_of:
            cautions = [whole.prohibition, *whole.cautions, *cautions]
        return Summary("", cautions, tables=[self.table()])

    def at(self, frequency_hz: float) -> Limit:
        """The limit at one frequency, with the segment that sets it.

        Parameters
        ----------
        frequency_hz : float
            In Hz, 0 or more.

        Returns
        -------
        Limit
            The level in its segment's unit, or the reason why there is none.
        """
        frequency = single("frequency_hz", non_negative("frequency_hz", frequency_hz))
        index = int(self.segment_indices(frequency))
        if index < 0:
            return Limit(Coverage.NOT_COVERED, None, None)
        segment = self.segments[index]
        if segment.coverage is not Coverage.LIMITED:
            return Limit(segment.coverage, None, segment)
        return Limit(Coverage.LIMITED, float(segment.levels(np.asarray(frequency))), segment)

    def between(self, start_hz: float, stop_hz: float) -> "LimitLine":
        """The part of the line from one frequency to another, including both of those frequencies.

        Parameters
        ----------
        start_hz : float
            The bottom of the range, in Hz.
        stop_hz : float
            The top of the range, in Hz.

        Returns
        -------
        LimitLine
            The part, under the same name. It has no segments if the line lies outside the range.
        """
        inside = [each for each in self.segments if each.start_hz < stop_hz and each.stop_hz > start_hz]
        segments = [segment.between(start_hz, stop_hz) for segment in inside]
        if segments and segments[0].start_hz == start_hz:
            segments[0] = replace(segments[0], includes_start=True)
        if segments and segments[-1].stop_hz == stop_hz:
            segments[-1] = replace(segments[-1], includes_stop=True)
        return LimitLine(self.name, segments)

    def split_at(self, frequency_hz: float) -> "LimitLine":
        """The same limit line, divided so that a segment starts at this frequency.

        Parameters
        ----------
        frequency_hz : float
            Where to split, in Hz.

        Returns
        -------
        LimitLine
            The line. A segment that has this frequency between its edges is divided into two.
        """
        segments: list[Segment] = []
        for segment in self.segments:
            if segment.start_hz < frequency_hz < segment.stop_hz:
                segments.append(replace(segment, stop_hz=frequency_hz, includes_stop=False))
                segment = segment.between(frequency_hz, math.inf)
            segments.append(segment)
        return LimitLine(self.name, segments)

    def segment_indices(self, frequency_hz: float | FloatArray) -> NDArray[np.intp]:
        """The index of the segment that applies at each frequency.

        Parameters
        ----------
        frequency_hz : float or array
            In Hz, 0 or more.

        Returns
        -------
        array
            Indices into ``segments``, or −1 where no segment applies.
        """
        frequencies = non_negative("frequency_hz", frequency_hz)
        # Each edge and each stretch between edges has one owner, so two searches place every point.
        edges = sorted({edge for segment in self.segments for edge in (segment.start_hz, segment.stop_hz)})
        owners = np.full(2 * len(edges) + 1, -1, dtype=np.intp)
        slot_of_edge = {edge: 2 * position + 1 for position, edge in enumerate(edges)}
        for index, segment in enumerate(self.segments):
            start = slot_of_edge[segment.start_hz]
            owners[start + 1] = index
            if segment.includes_stop:
                owners[start + 2] = index
            if segment.includes_start and (
                owners[start] < 0 or _is_stricter(segment, self.segments[index - 1], segment.start_hz)
            ):
                owners[start] = index
        slots = np.searchsorted(edges, frequencies, "left") + np.searchsorted(edges, frequencies, "right")
        return np.asarray(owners[slots])

    def levels(self, frequency_hz: FloatArray) -> "np.ma.MaskedArray[tuple[int, ...], np.dtype[np.float64]]":
        """The level at each frequency.

        Parameters
        ----------
        frequency_hz : array
            In Hz, 0 or more.

        Returns
        -------
        masked array
            Each level in its own segment's unit, masked where there is no numerical limit.
        """
        indices = self.segment_indices(frequency_hz)
        frequencies = np.asarray(frequency_hz, dtype=float)
        levels = np.full(indices.shape, np.nan)
        for index, segment in enumerate(self.segments):
            if segment.coverage is Coverage.LIMITED:
                inside = indices == index
                levels[inside] = segment.levels(frequencies[inside])
        return np.ma.MaskedArray(levels, np.isnan(levels))

    def table(self) -> Table:
        """The segments as a table for display. A column that is empty for every segment is left out."""
        rows = [
            {
                "From": format_quantity(segment.start_hz, "Hz", 9),
                "To": format_quantity(segment.stop_hz, "Hz", 9),
                "Limit": _level_text(segment),
                "Bandwidth": format_quantity(segment.bandwidth_hz, "Hz") if segment.bandwidth_hz else None,
                "Detector": segment.detector,
                "Distance": format_quantity(segment.distance_m, "m") if segment.distance_m else None,
                "Source": str(segment.source),
                "Note": segment.note or None,
            }
            for segment in self.segments
        ]
        columns = [name for name in (rows[0] if rows else ()) if any(row[name] for row in rows)]
        return Table(self.name, columns, [[row[name] for name in columns] for row in rows])

    def to_csv(self) -> str:
        """The line as CSV text, with one row for each segment and frequencies in Hz.

        Each row has the level at the start and at the stop of its segment. They differ if the segment slopes.
        """
        columns = ["start_hz", "stop_hz", "start_level", "stop_level", "unit", "bandwidth_hz"]
        columns += ["detector", "distance_m", "coverage", "source", "note"]
        rows = [
            (
                *(segment.start_hz, segment.stop_hz, *_end_levels(segment), segment.unit),
                *(segment.bandwidth_hz, segment.detector, segment.distance_m),
                *(str(segment.coverage), str(segment.source), segment.note),
            )
            for segment in self.segments
        ]
        return Table(self.name, columns, rows).to_csv()

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the limit against frequency, with a gap wherever there is no numerical limit.

        If the axes already show levels, the limit is converted to their unit. A part that cannot be converted
        is drawn as a shaded, labelled range. If no part can be converted, an error is raised.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            The axes to draw on. By default, those of a new figure.

        Returns
        -------
        matplotlib.axes.Axes
            The axes that were drawn on.
        """
        return bridge.plot(self, ax)

    def to_frame(self) -> "DataFrame":
        """The segments, as numbers.

        Returns
        -------
        pandas.DataFrame
            One row for each segment, with frequencies in Hz. Levels in different units are in separate
            columns.
        """
        return bridge.to_frame(self)


def _share_an_edge(lower: Segment, upper: Segment) -> bool:
    return lower.stop_hz == upper.start_hz and lower.includes_stop and upper.includes_start


def _comparable(lower: Segment, upper: Segment) -> bool:
    both_limited = lower.coverage is upper.coverage is Coverage.LIMITED
    return not both_limited or (lower.unit, lower.distance_m) == (upper.unit, upper.distance_m)


def _is_stricter(segment: Segment, other: Segment, edge_hz: float) -> bool:
    def rank(candidate: Segment) -> tuple[float, float]:
        if candidate.coverage is not Coverage.LIMITED:
            return math.inf, candidate.coverage is Coverage.NO_LIMIT
        return float(candidate.levels(np.asarray(edge_hz))), -(candidate.bandwidth_hz or 0)

    return rank(segment) < rank(other)


def _end_levels(segment: Segment) -> tuple[float, float] | tuple[None, None]:
    if segment.coverage is not Coverage.LIMITED:
        return None, None
    first, last = segment.levels(np.array([segment.start_hz, segment.stop_hz]))
    return float(first), float(last)


def _level_text(segment: Segment) -> str:
    first, last = _end_levels(segment)
    if first is None or last is None:
        return str(segment.coverage)
    ends = dict.fromkeys(format_quantity(level, segment.unit) for level in (first, last))
    return " to ".join(ends)
