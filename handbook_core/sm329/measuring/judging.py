"""One measured level against a limit that the user states."""

from handbook_core.basics.checks import finite, single
from handbook_core.basics.citations import SM329, Citation, cites
from handbook_core.basics.decision import Decision
from handbook_core.basics.limit_line import LimitLine, Segment
from handbook_core.basics.requirement import Requirement
from handbook_core.sm329.limits.span import HIGHEST_HZ, LOWEST_HZ

METHODS_CLAUSE = Citation(SM329, "Annex 2, § 3")


@cites(METHODS_CLAUSE)
def judge_level(level_dbm: float, limit_dbm: float) -> Decision:
    """Compare a measured level with a limit that you give.

    The level must already be in the limit's bandwidth, and measured with the limit's detector.

    To judge it against SM.329's own limits, use `requirement`.

    Parameters
    ----------
    level_dbm : float
        The measured level, in dBm.
    limit_dbm : float
        The limit, in dBm. A level that equals the limit passes.

    Returns
    -------
    Decision
        Pass or fail, with the margin in dB.

    Examples
    --------
    >>> print(judge_level(-36.5, limit_dbm=-30))
    Pass, margin 6.5 dB. Under the limit.
    """
    level = single("level_dbm", finite("level_dbm", level_dbm))
    limit = single("limit_dbm", finite("limit_dbm", limit_dbm))
    line = LimitLine("Your limit", [Segment(LOWEST_HZ, HIGHEST_HZ, limit, "dBm", METHODS_CLAUSE)])
    return Requirement.of(line).judge(LOWEST_HZ, level)
