"""One reading against one limit: the bounds that the reading sets, and the verdict that follows."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from handbook_core.basics.citations import Citation
from handbook_core.basics.decision_rule import DecisionRule
from handbook_core.basics.detectors import Spread, adds_in_voltage, analyser_detector, detector_spread
from handbook_core.basics.distance_rule import Move, move_to_limit
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.exclusions import exclusion_objection
from handbook_core.basics.limit_line import Limit, Segment
from handbook_core.basics.reference import level_in
from handbook_core.basics.summary import Summary
from handbook_core.basics.units import format_quantity
from handbook_core.basics.verdict import Verdict, is_within


@dataclass(frozen=True, repr=False)
class Decision:
    """A verdict on one reading.

    Attributes
    ----------
    verdict : Verdict
        Pass, fail or inconclusive.
    reason : str
        The reason for the verdict, in words.
    limit : Limit
        The limit that decides the verdict. If several apply, a limit that fails is chosen first, and then one
        that is inconclusive. Among limits with the same verdict, the one with the lowest margin is chosen.
    level : float or None
        The reading, converted to that limit's unit, distance and bandwidth. If the conversion gives a range,
        this is its highest value. None if the rule gives no numerical limit.
    margin_db : float or None
        The limit minus ``level``, in dB. A positive margin means that the level is under the limit. None if
        ``level`` is None.
    conversions : tuple of str
        The steps by which the reading was converted to ``level``, in words.
    cautions : tuple of str
        Conditions that you must check before you rely on the verdict.
    sources : tuple of Citation
        The clauses that give the limits and the decision rule.
    scope : str
        The words that must follow "pass" when the pass has a restriction, for example that the limits come
        from one second-hand source. Otherwise it is empty.
    basis : str
        Which text of the rule was used, with its date and how it was obtained. It is empty for the handbook's
        five ITU Recommendations.
    """

    verdict: Verdict
    reason: str
    limit: Limit
    level: float | None = None
    margin_db: float | None = None
    conversions: tuple[str, ...] = ()
    cautions: tuple[str, ...] = ()
    sources: tuple[Citation, ...] = ()
    scope: str = ""
    basis: str = ""

    def __str__(self) -> str:
        margin = "" if self.margin_db is None else f", margin {format_quantity(self.margin_db, 'dB')}"
        verdict = f"{self.verdict.capitalize()} {self.scope}".strip()
        return f"{verdict}{margin}. {self.reason} {self.basis}".strip()

    def __repr__(self) -> str:
        return self._summary().text()

    def _repr_html_(self) -> str:
        return self._summary().html()

    def _summary(self) -> Summary:
        limit = "" if self.limit.level is None else f"\nLimit: {self.limit}."
        sources = self.sources or [segment.source for segment in [self.limit.segment] if segment]
        return Summary(f"{self}{limit}", self.cautions, sources)


class Reading(NamedTuple):
    level: float
    unit: str
    detector: str | None
    bandwidth_hz: float | None
    is_line: bool
    is_steady: bool
    decision_rule: DecisionRule
    distance_m: float | None
    db_per_decade: float | None
    trust_law: bool


def decide(reading: Reading, limit: Limit, name: str, carrier_dbm: float | None) -> Decision:
    """``name`` is what the reason calls the limit."""
    segment, allowed = limit.segment, limit.level
    assert segment is not None and allowed is not None
    move, width = _move(reading, segment), _bandwidth_spread(reading, segment)
    detector = detector_spread(reading.detector, segment.detector, is_line=reading.is_line)
    detector, rule = Spread() if reading.is_steady else detector, reading.decision_rule
    converted = level_in(reading.level, reading.unit, segment.unit, carrier_dbm)
    level = converted + rule.added_db + move.most_db + width.more_db
    lowest_read = converted + rule.added_db + move.least_db - width.less_db
    objection = move.objection or exclusion_objection(segment)
    side = f"{'Under' if is_within(level, allowed) else 'Over'} the {name}"

    verdict = Verdict.INCONCLUSIVE
    if not is_within(lowest_read - detector.less_db, allowed):
        verdict, reason = Verdict.FAIL, f"{side}."
    elif objection:
        reason = f"{side}, but that is not enough for a verdict. {objection}"
    elif is_within(level + detector.more_db + rule.guard_db, allowed):
        verdict, reason = Verdict.PASS, f"{side}."
    elif is_within(level + detector.more_db, allowed):
        reason = rule.guard_doubt
    elif is_within(level, allowed) or not is_within(lowest_read, allowed):
        reason = f"{side}, but {_detector_doubt(reading, segment, is_within(level, allowed))}"
    elif move.least_db < move.most_db:
        reason = (
            f"{side} if the field falls in one way with distance, and under it if it falls in another. "
            f"Measure at {format_quantity(segment.distance_m or 0, 'm')}."
        )
    else:
        kind = "noise" if width.more_db else "a discrete line"
        reason = f"{side} if the emission is {kind}. Measure in {_hertz(segment.bandwidth_hz)}."
    return Decision(
        *(verdict, reason, limit, level, allowed - level),
        conversions=_conversions(reading, segment, converted, move, width),
        cautions=(move.condition,) if move.condition else (),
    )


def _move(reading: Reading, segment: Segment) -> Move:
    if not segment.distance_m:
        return Move()
    if reading.distance_m is None:
        raise HandbookError("This limit is a field; give the distance_m of your reading.", "distance_m")
    return move_to_limit(segment, reading.distance_m, reading.db_per_decade, reading.trust_law)


def _bandwidth_spread(reading: Reading, segment: Segment) -> Spread:
    """A line reads the same in any bandwidth. Noise grows with it, and an impulse's peak twice as fast."""
    if reading.is_line or not (reading.bandwidth_hz and segment.bandwidth_hz):
        return Spread()
    db_per_decade = 20 if adds_in_voltage(segment.detector) else 10
    gain_db = db_per_decade * math.log10(segment.bandwidth_hz / reading.bandwidth_hz)
    return Spread(max(-gain_db, 0), max(gain_db, 0))


def _detector_doubt(reading: Reading, segment: Segment, is_under: bool) -> str:
    wanted = analyser_detector(segment.detector)
    article, way = "an" if wanted in ("average", "rms") else "a", "higher" if is_under else "lower"
    return (
        f"{article} {wanted} detector may read {way} than your {reading.detector} one. Measure again with "
        f"{article} {wanted} detector."
    )


def _conversions(
    reading: Reading, segment: Segment, converted: float, move: Move, width: Spread
) -> tuple[str, ...]:
    notes = [move.note, reading.decision_rule.text]
    if reading.unit != segment.unit:
        given = format_quantity(reading.level, reading.unit)
        notes.insert(0, f"{given} is taken as {format_quantity(converted, segment.unit)}.")
    if width.more_db:
        notes.append(
            f"Noise is {format_quantity(width.more_db, 'dB')} higher in {_hertz(segment.bandwidth_hz)} "
            f"than in {_hertz(reading.bandwidth_hz)}."
        )
    return tuple(filter(None, notes))


def _hertz(bandwidth_hz: float | None) -> str:
    return format_quantity(bandwidth_hz or 0, "Hz")
