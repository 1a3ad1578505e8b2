"""One reading against one national limit, with the detector and the distance taken into account."""

from typing import NamedTuple

from handbook_core.basics.checks import finite, one_of, single
from handbook_core.basics.citations import cites
from handbook_core.basics.limit_line import Limit, LimitLine
from handbook_core.basics.requirement import Requirement
from handbook_core.basics.verdict import Verdict
from handbook_core.sm1879.distance import EXTRAPOLATION_SOURCE, extrapolation_slope
from handbook_core.sm1879.named_lines import NATIONAL_RULES_SOURCE
from handbook_core.sm1879.national.segments import AVERAGE, PEAK, QUASI_PEAK


@cites(NATIONAL_RULES_SOURCE)
class Judgement(NamedTuple):
    """``level_db`` is the reading at the limit's distance; ``margin_db`` is positive under the limit.

    Both are None where the line has no number.
    """

    verdict: Verdict
    reason: str
    limit: Limit
    level_db: float | None = None
    margin_db: float | None = None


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
    """`Requirement.judge`, for the rule that a line belongs to. A radiated limit needs ``distance_m``.

    ``db_per_decade`` is only tried beside the usual laws, unless ``trust_law`` says that it is prescribed or
    measured. With ``trust_law`` and no law, the United States' is taken.

    >>> from handbook_core.sm1879 import limit_line
    >>> judge_reading(limit_line("germany"), 10e6, 30, "quasi-peak", distance_m=3).reason
    'Under the limit, but a peak detector may read higher than your quasi-peak one. Measure with it.'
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
    return Judgement(decision.verdict, decision.reason, decision.limit, decision.level, decision.margin_db)
