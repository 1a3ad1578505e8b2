"""One sweep against one limit line, point by point."""

from dataclasses import dataclass

import numpy as np

from handbook_core.assess.emissions import advice
from handbook_core.assess.emissions.bounds import Bounds, Window, bounds_in
from handbook_core.assess.emissions.chain import Chain, Conversion
from handbook_core.assess.emissions.gaussian_filter import lift_between_points
from handbook_core.assess.emissions.leakage import leakage
from handbook_core.assess.emissions.limits import widest_rbw_hz
from handbook_core.assess.emissions.sweep import NOTHING_DB, Mask, Sweep
from handbook_core.assess.emissions.windows import linear, within_reach
from handbook_core.basics.checks import FloatArray
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.exclusions import exclusion_objection
from handbook_core.basics.limit_line import Coverage, LimitLine, Segment
from handbook_core.basics.requirement import Requirement
from handbook_core.basics.verdict import ROUNDING_DB, is_within
from handbook_core.sm329.limits.bandwidths import BANDWIDTHS_HZ

_NEAR_FLOOR_DB = 10.0


@dataclass(frozen=True)
class Method:
    chain: Chain
    discrete: bool
    broadband: bool


class Judged:
    """Every point's level and standing. A judged point passes unless it fails or is in doubt."""

    def __init__(self, sweep: Sweep, line: LimitLine, requirement: Requirement, method: Method) -> None:
        self.sweep, self.line = sweep, line
        self._requirement, self._method = requirement, method
        size = sweep.reading.size
        self.owners = line.segment_indices(sweep.frequency_hz)
        self.added_db, self.is_corrected = method.chain.added_db(sweep.frequency_hz)
        self.leakage = leakage(sweep, requirement.carrier)
        self.excess_db, self.level, self.least = (np.full(size, -np.inf) for _ in range(3))
        self.judged, self.fails, self.in_doubt, self.in_emission = (
            np.zeros(size, dtype=bool) for _ in range(4)
        )
        self.doubts: list[tuple[slice, Mask, str]] = []
        self.assumptions: list[str] = []
        self.detector_reads_high = False
        self.methods: dict[int, str] = {}
        self.conversions: dict[int, Conversion] = {}
        self.refusals: list[HandbookError] = []
        is_limited = np.array([*(segment.coverage is Coverage.LIMITED for segment in line.segments), False])
        self.limited: Mask = is_limited[self.owners]
        wanted = self.limited & ~self.leakage.certain
        low_hz, high_hz = requirement.range_hz or (0, np.inf)
        self._in_range = (sweep.frequency_hz >= low_hz) & (sweep.frequency_hz <= high_hz)
        self._usable = wanted & self.is_corrected
        self._lift = lift_between_points(sweep, method.discrete)
        for index in np.flatnonzero(np.bincount(self.owners[self._usable], minlength=1)):
            self._judge(int(index))
        self.lost: Mask = wanted & ~self.judged & self._in_range
        """Measured, but beyond a correction's range or in a unit that the limit cannot use."""

    def carrier_dbm(self) -> float | None:
        row = self.leakage.carrier_row
        quantity, add_db = self._method.chain.measured(self.sweep.setup.unit)
        if row is None or quantity != "power" or not self.is_corrected[row]:
            return None
        return float(self.sweep.reading[row] + self.added_db[row] + add_db)

    def _judge(self, index: int) -> None:
        sweep, segment = self.sweep, self.line.segments[index]
        try:
            conversion = self._method.chain.conversion(sweep.setup.unit, segment)
        except HandbookError as error:
            self.refusals.append(error)
            return
        half_hz = (segment.bandwidth_hz or 0) / 2
        reach_hz = 2 * half_hz if self._method.discrete else half_hz
        first = int(np.searchsorted(sweep.frequency_hz, segment.start_hz - reach_hz))
        rows = slice(first, int(np.searchsorted(sweep.frequency_hz, segment.stop_hz + reach_hz, "right")))
        frequency_hz, owners = sweep.frequency_hz[rows], self.owners[rows]
        counts = np.array([*(_counts_towards(segment, other) for other in self.line.segments), False])
        counted = counts[owners] & self._usable[rows]
        shift_db = self.added_db[rows] + conversion.add_db
        level = np.where(counted, sweep.reading[rows] + shift_db, NOTHING_DB)
        window = Window(sweep, self._usable, rows, level, self._lift, segment)
        bounds = bounds_in(window, discrete=self._method.discrete, broadband=self._method.broadband)

        own = counted & (owners == index)
        limit = segment.levels(np.clip(frequency_hz, segment.start_hz, segment.stop_hz))
        distinct = sweep.distinct[rows] & counted
        in_emission = within_reach(frequency_hz, distinct, half_hz)
        passes = is_within(bounds.most, limit)
        for where, objection in (
            (distinct, exclusion_objection(segment)),
            (counted, conversion.move.objection),
        ):
            if objection:
                passes &= ~where
                bounds.doubts.append((where, objection))
        if conversion.less_db and not conversion.move.objection:
            bounds.doubts_if_over.append((True, advice.DISTANCE_LAW))
        fails = np.zeros(own.size, dtype=bool)
        if np.any(own & ~passes):
            leaks = self.leakage.possible[rows] & counted
            near_leak = within_reach(frequency_hz, leaks, half_hz)
            allowed = limit + conversion.less_db + ROUNDING_DB
            floor_db = sweep.floor_db[rows] + shift_db
            if self._method.discrete:
                fails = (bounds.least > allowed) & ~leaks
            else:
                proven = sweep.proven[rows] & counted
                near_proven = within_reach(frequency_hz, proven, half_hz)
                fails = _failures(bounds, allowed, floor_db, proven & ~leaks, near_proven & ~near_leak)
            near_noise_floor = (floor_db + max(bounds.noise_gain_db, 0) > limit - _NEAR_FLOOR_DB) & (
                not self._method.discrete
            )
            bounds.doubts_if_over.insert(0, (near_noise_floor, advice.NOISE_FLOOR))
            bounds.doubts.append((near_leak, advice.carrier_skirt(widest_rbw_hz(self._requirement.carrier))))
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


def _reasons(bounds: Bounds, in_doubt: Mask, is_over: Mask) -> list[tuple[Mask, str]]:
    reasons = [(in_doubt & is_over & where, text) for where, text in bounds.doubts_if_over]
    reasons += [(in_doubt & where, text) for where, text in bounds.doubts]
    unexplained = in_doubt.copy()
    for where, _ in reasons:
        unexplained &= ~where
    return [*reasons, (unexplained, advice.TOO_CLOSE)]


def _failures(
    bounds: Bounds, allowed: FloatArray, floor_db: FloatArray, distinct: Mask, in_emission: Mask
) -> Mask:
    """Over the limit at the least, clear of the noise, and still over with the noise taken off."""
    fails = distinct & (linear(bounds.least) - linear(floor_db) > linear(allowed))
    if bounds.least_summed is not None:
        noise = linear(floor_db + bounds.noise_gain_db)
        fails |= in_emission & (linear(bounds.least_summed) - noise > linear(allowed))
    return fails


def _counts_towards(segment: Segment, other: Segment) -> bool:
    """A window may reach into the next segment, but not into a step with a narrower bandwidth."""
    if other.coverage is not Coverage.LIMITED:
        return False
    is_narrower = (other.bandwidth_hz or 0) < (segment.bandwidth_hz or 0)
    return not is_narrower or any(other.stop_hz == band.high for band in BANDWIDTHS_HZ)
