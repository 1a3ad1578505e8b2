"""One sweep against one limit line, point by point."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from handbook_core.assess.emissions import advice
from handbook_core.assess.emissions.ambient import CLEAR_DB, UNCHANGED_DB
from handbook_core.assess.emissions.bounds import Bounds, Window, bounds_in
from handbook_core.assess.emissions.chain import Conversion
from handbook_core.assess.emissions.corrected import Corrected, Method
from handbook_core.assess.emissions.limits import widest_rbw_hz
from handbook_core.assess.emissions.sweep import NOTHING_DB, Mask
from handbook_core.assess.emissions.windows import linear, within_reach
from handbook_core.basics.checks import FloatArray
from handbook_core.basics.detectors import lead
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.exclusions import exclusion_objection
from handbook_core.basics.limit_line import Coverage, LimitLine, Segment
from handbook_core.basics.open_limits import is_not_known, relief_of
from handbook_core.basics.requirement import Requirement
from handbook_core.basics.verdict import ROUNDING_DB, is_within
from handbook_core.sm329.limits.bandwidths import BANDWIDTHS_HZ

_NEAR_FLOOR_DB = 10.0


class Judged:
    """Every point's level and standing. A judged point passes unless it fails or is in doubt."""

    def __init__(
        self, corrected: Corrected, line: LimitLine, requirement: Requirement, method: Method
    ) -> None:
        sweep = corrected.sweep
        self.corrected, self.sweep, self.line = corrected, sweep, line
        self._requirement, self._method = requirement, method
        size = sweep.reading.size
        self.owners = line.segment_indices(sweep.frequency_hz)
        self.excess_db, self.level, self.least = (np.full(size, -np.inf) for _ in range(3))
        self.judged, self.fails, self.in_doubt, self.in_emission, self.in_ambient = (
            np.zeros(size, dtype=bool) for _ in range(5)
        )
        self.doubts: list[tuple[slice, Mask, str]] = []
        self.assumptions: list[str] = []
        self.detector_reads_high = False
        self.methods: dict[int, str] = {}
        self.conversions: dict[int, Conversion] = {}
        self.refusals: list[HandbookError] = []
        is_limited = np.array([*(segment.coverage is Coverage.LIMITED for segment in line.segments), False])
        self.limited: Mask = is_limited[self.owners]
        wanted = self.limited & ~corrected.leakage.certain
        low_hz, high_hz = requirement.range_hz or (0, np.inf)
        self._in_range = (sweep.frequency_hz >= low_hz) & (sweep.frequency_hz <= high_hz)
        self._usable = wanted & corrected.is_corrected
        for index in np.flatnonzero(np.bincount(self.owners[self._usable], minlength=1)):
            self._judge(int(index))
        self._doubt_edges()
        self.lost: Mask = wanted & ~self.judged & ~self.in_ambient & self._in_range
        """Measured, but beyond a correction's range or in a unit that the limit cannot use."""
        is_unknown = np.array([*map(is_not_known, line.segments), False])
        self.unknown: Mask = is_unknown[self.owners] & ~corrected.leakage.certain
        """Measured where the rule has a limit that the handbook lacks."""

    def can_show(self, segment: Segment) -> bool:
        """Whether the sweep's levels can be put in a segment's unit."""
        try:
            self._method.chain.conversion(self.sweep.setup.unit, segment)
        except HandbookError:
            return False
        return True

    def emission_numbers(self) -> NDArray[np.intp]:
        """For each point, which emission it belongs to, counted from 1. The noise is 0."""
        inside = self.in_emission
        starts = inside & ~(np.concatenate([[False], inside[:-1]]) & self.sweep.is_swept)
        return np.asarray(np.cumsum(starts) * inside)

    def _judge(self, index: int) -> None:
        sweep, segment, rule = self.sweep, self.line.segments[index], self._method.decision_rule
        try:
            conversion = self._method.chain.conversion(sweep.setup.unit, segment)
        except HandbookError as error:
            self.refusals.append(error)
            return
        conversion = conversion._replace(add_db=conversion.add_db + rule.added_db)
        half_hz = (segment.bandwidth_hz or 0) / 2
        reach_hz = 2 * half_hz if self._method.discrete else half_hz
        first = int(np.searchsorted(sweep.frequency_hz, segment.start_hz - reach_hz))
        rows = slice(first, int(np.searchsorted(sweep.frequency_hz, segment.stop_hz + reach_hz, "right")))
        frequency_hz, owners = sweep.frequency_hz[rows], self.owners[rows]
        counts = np.array([*(_counts_towards(segment, other) for other in self.line.segments), False])
        counted = counts[owners] & self._usable[rows]
        shift_db = self.corrected.added_db[rows] + conversion.add_db
        level = np.where(counted, sweep.reading[rows] + shift_db, NOTHING_DB)
        window = Window(self.corrected, self._usable, rows, level, segment)
        bounds = bounds_in(window, self._method)

        own = counted & (owners == index)
        limit = segment.levels(np.clip(frequency_hz, segment.start_hz, segment.stop_hz))
        distinct = sweep.distinct[rows] & counted
        in_emission = within_reach(frequency_hz, distinct, half_hz)
        passes = is_within(bounds.most, limit)
        if rule.guard_db:
            in_guard_band = passes & ~is_within(bounds.most + rule.guard_db, limit)
            bounds.doubts.append((in_guard_band, rule.guard_doubt))
            passes &= ~in_guard_band
        for where, objection in (
            (distinct, exclusion_objection(segment)),
            (counted, conversion.move.objection),
            (counted, self._detector_objection(segment)),
        ):
            if objection:
                passes &= ~where
                bounds.doubts.append((where, objection))
        if conversion.less_db and not conversion.move.objection:
            bounds.doubts_if_over.append((True, advice.DISTANCE_LAW))
        fails = np.zeros(own.size, dtype=bool)
        if np.any(own & ~passes):
            allowed = limit + conversion.less_db + ROUNDING_DB
            fails = self._failures(window, bounds, counted, shift_db, allowed)
            self.in_ambient[rows] |= (
                own & ~is_within(bounds.level, limit) & self._is_the_rooms(window, counted)
            )
            own &= ~self.in_ambient[rows]
        if (relief := relief_of(segment)) and np.any(own & fails):
            excused = fails & self._may_meet(relief)[rows]
            bounds.doubts.append((excused, relief.note))
            fails &= ~excused
        # Beyond Table 1's range only a visible emission counts: nobody is asked to prove that there is none.
        own &= in_emission | self._in_range[rows]
        in_doubt = own & ~passes & ~fails
        least = bounds.least if bounds.least_summed is None else np.maximum(bounds.least, bounds.least_summed)
        for whole, part in (
            (self.level, bounds.level),
            (self.least, least - conversion.less_db),
            (self.excess_db, bounds.level - limit),
        ):
            np.copyto(whole[rows], part, where=own)
        self.judged[rows] |= own
        self.fails[rows] |= own & fails
        self.in_doubt[rows] |= in_doubt
        flank_hz = half_hz + 1.5 * sweep.typical_step_hz * sweep.is_swept
        self.in_emission[rows] |= own & within_reach(frequency_hz, distinct, flank_hz)
        if in_doubt.any():
            self.doubts += [(rows, *reason) for reason in _reasons(bounds, in_doubt, bounds.level > limit)]
        self.detector_reads_high |= bounds.detector_reads_high
        self.assumptions += [*conversion.notes, *bounds.assumptions]
        self.methods[index], self.conversions[index] = bounds.method, conversion

    def _doubt_edges(self) -> None:
        """A coarse point stands for its whole cell, which may reach into a band with a lower limit."""
        sweep = self.sweep
        is_open = self.judged & ~self.fails & ~self.in_doubt & sweep.distinct & sweep.coarse & sweep.is_swept
        rows = np.flatnonzero(is_open)
        frequency_hz, half_hz = sweep.frequency_hz[rows], sweep.cell_hz[rows] / 2
        reading = sweep.reading[rows] + self.corrected.added_db[rows] + self._method.decision_rule.added_db
        doubtful = np.zeros(is_open.size, dtype=bool)
        for index, segment in enumerate(self.line.segments if rows.size else ()):
            reaches = (frequency_hz + half_hz > segment.start_hz) & (frequency_hz - half_hz < segment.stop_hz)
            reaches &= self.owners[rows] != index
            if segment.coverage is not Coverage.LIMITED or not reaches.any():
                continue
            if self.can_show(segment):
                add_db = self._method.chain.conversion(sweep.setup.unit, segment).add_db
                limit = segment.levels(np.clip(frequency_hz, segment.start_hz, segment.stop_hz))
                reaches &= ~is_within(reading + add_db, limit)
            doubtful[rows[reaches]] = True
        if doubtful.any():
            self.in_doubt |= doubtful
            self.doubts.append((slice(0, doubtful.size), doubtful, advice.WHICH_SIDE))

    def _detector_objection(self, segment: Segment) -> str:
        """A reading on no stated detector cannot be taken both for an average and for a peak."""
        if self.sweep.setup.detector or self._method.steady or segment.detector != "peak":
            return ""
        first = self._requirement.at((segment.start_hz + segment.stop_hz) / 2).segment
        return advice.WHICH_DETECTOR if first and lead(first.detector, "peak") < 0 else ""

    def _may_meet(self, relief: Segment) -> Mask:
        if relief.coverage is not Coverage.LIMITED:
            return np.ones(self.sweep.reading.size, dtype=bool)
        whole = replace(relief, includes_start=True, includes_stop=True)
        other = Judged(self.corrected, LimitLine("", [whole]), self._requirement, self._method)
        return other.judged & ~other.fails

    def _failures(
        self, window: Window, bounds: Bounds, counted: Mask, shift_db: FloatArray, allowed: FloatArray
    ) -> Mask:
        """Over the limit at the least, clear of all else, and still over with the noise taken off."""
        sweep, rows, discrete = self.sweep, window.rows, self._method.discrete

        def near(chosen: Mask) -> Mask:
            return within_reach(window.frequency_hz, chosen & counted, (window.segment.bandwidth_hz or 0) / 2)

        foreign = self.corrected.leakage.possible[rows]
        bounds.doubts.append((near(foreign), advice.carrier_skirt(widest_rbw_hz(self._requirement.carrier))))
        proven = sweep.proven[rows] | discrete
        floor_db = np.full(counted.size, NOTHING_DB) if discrete else sweep.floor_db[rows]
        if ambient := self.corrected.ambient:
            off = ambient.reading[rows]
            is_known, is_clear = ~np.isnan(off), sweep.reading[rows] >= off + CLEAR_DB
            proven, floor_db = np.where(is_known, is_clear, proven), np.where(is_known, off, floor_db)
            foreign = foreign | (ambient.is_signal[rows] & ~is_clear)
            bounds.doubts_if_over.insert(0, (is_known & ~near(is_clear), advice.AMBIENT))
        floor_db = floor_db + shift_db
        if not ambient:
            near_the_limit = floor_db + max(bounds.noise_gain_db, 0) > allowed - _NEAR_FLOOR_DB
            bounds.doubts_if_over.insert(0, (near_the_limit, advice.NOISE_FLOOR))
        fails = proven & counted & ~foreign & (linear(bounds.least) - linear(floor_db) > linear(allowed))
        if bounds.least_summed is not None:
            noise = linear(floor_db + bounds.noise_gain_db)
            fails |= near(proven) & ~near(foreign) & (linear(bounds.least_summed) - noise > linear(allowed))
        return np.asarray(fails)

    def _is_the_rooms(self, window: Window, counted: Mask) -> Mask | bool:
        """Beside a signal that stays when the device is off, and beside none that may be the device's."""
        ambient, rows = self.corrected.ambient, window.rows
        if ambient is None:
            return False
        unchanged = ambient.is_signal[rows] & (
            self.sweep.reading[rows] <= ambient.reading[rows] + UNCHANGED_DB
        )
        rooms = unchanged & counted & (self.corrected.orders[rows] == 0)
        others = self.sweep.distinct[rows] & counted & ~rooms
        near_rooms, near_others = (
            within_reach(window.frequency_hz, each, window.reference_hz / 2) for each in (rooms, others)
        )
        return near_rooms & ~near_others


def _reasons(bounds: Bounds, in_doubt: Mask, is_over: Mask) -> list[tuple[Mask, str]]:
    reasons = [(in_doubt & is_over & where, text) for where, text in bounds.doubts_if_over]
    reasons += [(in_doubt & where, text) for where, text in bounds.doubts]
    unexplained = in_doubt.copy()
    for where, _ in reasons:
        unexplained &= ~where
    return [*reasons, (unexplained, advice.TOO_CLOSE)]


def _counts_towards(segment: Segment, other: Segment) -> bool:
    """A window may reach into the next segment, but not into a step with a narrower bandwidth."""
    if other.coverage is not Coverage.LIMITED:
        return False
    is_narrower = (other.bandwidth_hz or 0) < (segment.bandwidth_hz or 0)
    return not is_narrower or any(other.stop_hz == band.high for band in BANDWIDTHS_HZ)
