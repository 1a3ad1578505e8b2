"""The limit after the uncertainty rule, and findings in words."""

from collections.abc import Sequence
from typing import Protocol

from handbook_core import k61
from handbook_core.basics.checks import single, within
from handbook_core.basics.table import Table
from handbook_core.basics.units import format_quantity
from handbook_core.basics.verdict import SEVERITY, Verdict

_MOST_ROWS = 10

MAX_UNCERTAINTY_DB = 40
_MOST_NAMES = 6


class Judged(Protocol):
    """A site's point or a survey's place."""

    @property
    def name(self) -> str: ...
    @property
    def verdict(self) -> Verdict: ...
    @property
    def reason(self) -> str: ...
    @property
    def exposure_ratio(self) -> float: ...


def allowed_ratio(uncertainty_db: float | None) -> float:
    """The highest exposure ratio that complies: 1, or less where the uncertainty is over 4 dB."""
    if uncertainty_db is None:
        return 1.0
    checked = single("uncertainty_db", within("uncertainty_db", uncertainty_db, 0, MAX_UNCERTAINTY_DB, "dB"))
    return float(10 ** (-k61.uncertainty_penalty(checked) / 10))


def format_percent(ratio: float) -> str:
    """Write a ratio as a percentage. A ratio just over 1 is never rounded to 100 %.

    Parameters
    ----------
    ratio : float
        The ratio, where 1 is 100 %.

    Returns
    -------
    str
        The number, with its per cent sign.

    Examples
    --------
    >>> format_percent(0.4531), format_percent(1.0001)
    ('45.3 %', '100.01 %')
    """
    return format_quantity(100 * ratio, "%", 7 if 1 < ratio < 1.005 else 3)


def share_of_limit(ratio: float, allowed: float = 1.0) -> str:
    times = f"{format_quantity(ratio, '', 3)} times the limit"
    text = times if ratio >= 2 else f"{format_percent(ratio)} of the limit"
    return text if allowed == 1 else f"{text}, where the uncertainty allows {format_percent(allowed)}"


def format_duration(seconds: float) -> str:
    """Write a duration in seconds, minutes or hours, in the form that the assessments use.

    Parameters
    ----------
    seconds : float
        The time, in seconds.

    Returns
    -------
    str
        The duration in seconds if it is under 2 minutes, in minutes if it is under 2 hours, and otherwise in
        hours.

    Examples
    --------
    >>> format_duration(360)
    '6 min'
    """
    if seconds < 120:
        return f"{seconds:.3g} s"
    return f"{seconds / 60:.3g} min" if seconds < 7200 else f"{seconds / 3600:.4g} h"


def listed(names: Sequence[str]) -> str:
    more = len(names) - _MOST_NAMES
    return ", ".join(names[:_MOST_NAMES]) + (f" and {more} more" if more > 0 else "")


def summary_of(verdict: Verdict, places: Sequence[Judged], plural: str) -> str:
    """The verdict's reason, at the place that decides it."""
    deciding = [place for place in places if place.verdict is verdict]
    worst = max(deciding, key=lambda place: place.exposure_ratio)
    if verdict is Verdict.PASS:
        return f"The highest exposure is {share_of_limit(worst.exposure_ratio)}, at {worst.name}."
    state = "Over the limit" if verdict is Verdict.FAIL else "Undecided"
    count = f" ({len(deciding)} of the {len(places)} {plural})" if len(places) > 1 else ""
    return f"{state} at {worst.name}{count}. {worst.reason}"


def worst_first_table(noun: str, things: Sequence[Judged]) -> Table:
    ranked = sorted(things, key=lambda thing: (-SEVERITY[thing.verdict], -thing.exposure_ratio))
    rows = [
        (each.name, str(each.verdict), format_percent(each.exposure_ratio)) for each in ranked[:_MOST_ROWS]
    ]
    title = "Exposure against the limit" + (
        f": the worst {len(rows)} of {len(things)}" * (len(rows) < len(things))
    )
    return Table(title, [noun, "Verdict", "Exposure"], rows)
