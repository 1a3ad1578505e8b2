"""One reading against one national limit, with the detector and the distance taken into account."""

from typing import NamedTuple

from handbook_core.basics.checks import finite, one_of, single
from handbook_core.basics.citations import cites
from handbook_core.basics.decision import Decision
from handbook_core.basics.limit_line import Limit, LimitLine
from handbook_core.basics.requirement import Requirement
from handbook_core.basics.summary import Summary
from handbook_core.basics.verdict import Verdict
from handbook_core.sm1879.distance import EXTRAPOLATION_SOURCE, extrapolation_slope
from handbook_core.sm1879.named_lines import NATIONAL_RULES_SOURCE
from handbook_core.sm1879.national.segments import AVERAGE, PEAK, QUASI_PEAK


@cites(NATIONAL_RULES_SOURCE)
class Judgement(NamedTuple):
    """The verdict on one reading against a national limit.

    Attributes
    ----------
    verdict : Verdict
        Pass, fail or inconclusive.
    reason : str
        Why, in words.
    limit : Limit
        The limit on which the verdict is based.
    level_db : float or None
        The reading converted to the limit's distance, in the limit's unit. It is None if there is no numeric
        limit at this frequency.
    margin_db : float or None
        The margin in dB, which is positive if the reading is below the limit. It is None if there is no
        numeric limit at this frequency.
    """

    verdict: Verdict
    reason: str
    limit: Limit
    level_db: float | None = None
    margin_db: float | None = None

    def __repr__(self) -> str:
        return self._summary().text()

    def _repr_html_(self) -> str:
        return self._summary().html()

    def _summary(self) -> Summary:
        segment = self.limit.segment
        cautions, sources = (segment.cautions, (segment.source,)) if segment else ((), ())
        decision = Decision(*self, cautions=cautions, sources=sources)
        return decision._summary()


@cites(NATIONAL_RULES_SOURCE, EXTRAPOLATION_SOURCE)
def judge_reading(
    line: LimitLine,
    frequency_hz: float,
    level_db: float,
    detector: str,
    distance_m: float | None = None,
    *,
    db_per_decade: float | None = None,
    trust_law: bool = False,
) -> Judgement:
    """Compare one reading with a national limit, allowing for the detector and the distance.

    This calls `Requirement.judge` for the whole rule that the limit line belongs to.

    Parameters
    ----------
    line : LimitLine
        A limit, such as one from `limit_line`.
    frequency_hz : float
        The emission's frequency in Hz, 0 or more.
    level_db : float
        The reading, in the limit's unit and bandwidth.
    detector : str
        The reading's detector: ``"average"``, ``"quasi-peak"`` or ``"peak"``.
    distance_m : float, optional
        The antenna's distance in metres, above 0. A radiated limit needs it.
    db_per_decade : float, optional
        An extrapolation factor: how fast the field falls, in dB per decade of distance, above 0. Unless
        ``trust_law`` is True, the usual factors are also tried, and this one does not replace them.
    trust_law : bool, optional
        Set it to True if that factor is prescribed or was measured, so that no other factor is tried. If it
        is True and you give no factor, the factor of the United States is used (see `extrapolation_slope`).

    Returns
    -------
    Judgement
        The verdict, with its reason and its margin in dB.

    Examples
    --------
    >>> from handbook_core.sm1879 import limit_line
    >>> line = limit_line("germany")
    >>> decision = judge_reading(line, 10e6, 30, "quasi-peak", distance_m=3)
    >>> decision.reason.split(". ")[0]
    'Under the limit, but a peak detector may read higher than your quasi-peak one'
    """
    if trust_law and db_per_decade is None:
        db_per_decade = extrapolation_slope(frequency_hz)
    decision = Requirement.of(line).judge(
        frequency_hz,
        single("level_db", finite("level_db", level_db)),
        one_of("detector", detector, (AVERAGE, QUASI_PEAK, PEAK)),
        distance_m,
        db_per_decade=db_per_decade,
        trust_law=trust_law,
    )
    reason = f"Pass {decision.scope}. {decision.reason}" if decision.scope else decision.reason
    return Judgement(decision.verdict, reason, decision.limit, decision.level, decision.margin_db)
