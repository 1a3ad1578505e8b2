"""The verdict on a source that is on and off in turn."""

import math
from dataclasses import dataclass

from handbook_core.basics.checks import non_negative, positive, single
from handbook_core.basics.citations import cites
from handbook_core.basics.verdict import Verdict
from handbook_core.companions.exposure import LimitSet
from handbook_core.companions.exposure.sets import as_limit_set
from handbook_core.k61.averaging import INTERMITTENT, TIME_AVERAGE, worst_duty
from handbook_core.k61.compliance import JudgedReadings, judge_readings
from handbook_core.k61.regions import FieldRegion
from handbook_core.k61.scope import in_scope
from handbook_core.k61.uncertainty import FOUR_DB_RULE

# The columns of a table are rounded, so E, H and S disagree by a few per cent without any cap.
_ROUNDED_COLUMNS = 1.05


@cites(TIME_AVERAGE, INTERMITTENT)
@dataclass(frozen=True)
class WorstWindow:
    """The averaging period (window) with the highest exposure, for one table of reference levels.

    Attributes
    ----------
    limits : LimitSet
        The limit set that contains the table.
    window_s : float
        The table's averaging time in seconds. It is 0 where no averaging is allowed.
    duty : float
        The largest fraction of an averaging period during which the source is on, from 0 to 1.
    average_v_per_m : float
        The rms field averaged over that period, in V/m.
    level_v_per_m : float
        The table's reference level for the electric field, in V/m.
    judged : JudgedReadings
        The verdict for this table.
    """

    limits: LimitSet
    window_s: float
    duty: float
    average_v_per_m: float
    level_v_per_m: float
    judged: JudgedReadings

    @property
    def is_capped(self) -> bool:
        """Whether a limit on the field during each burst, and not on the average, determines the ratio."""
        return self.judged.ratio > _ROUNDED_COLUMNS * (self.average_v_per_m / self.level_v_per_m) ** 2


@cites(TIME_AVERAGE, INTERMITTENT)
@dataclass(frozen=True)
class JudgedBursts:
    """The verdict on an intermittent source, for all the tables of reference levels in a limit set.

    ICNIRP 2020 has a second table, for local exposure, which has its own averaging time.

    Attributes
    ----------
    windows : tuple of WorstWindow
        For each table, the averaging period with the highest exposure. The main table is first.
    """

    windows: tuple[WorstWindow, ...]

    @property
    def verdict(self) -> Verdict:
        """The worst of the tables' verdicts."""
        return Verdict.worst(window.judged.verdict for window in self.windows)

    @property
    def doubt(self) -> str:
        """Why the verdict is inconclusive, or an empty string."""
        doubts = [window.judged.doubt for window in self.windows if window.judged.doubt]
        return doubts[0] if self.verdict is Verdict.INCONCLUSIVE else ""

    @property
    def worst(self) -> WorstWindow:
        """The item of ``windows`` that has the highest exposure ratio."""
        return max(self.windows, key=lambda window: window.judged.ratio)


@cites(TIME_AVERAGE, INTERMITTENT, FOUR_DB_RULE)
def judge_bursts(
    limits: LimitSet | str,
    frequency_hz: float,
    field_v_per_m: float,
    on_s: float,
    off_s: float,
    *,
    region: FieldRegion | str,
    uncertainty_db: float = 0.0,
) -> JudgedBursts:
    """Compare the field of an intermittent source with exposure limits.

    The source is on for ``on_s`` and then off for ``off_s``, and this cycle repeats.

    Parameters
    ----------
    limits : LimitSet or str
        A limit set from ``companions.exposure.limit_set``, or its name.
    frequency_hz : float
        The frequency in Hz, from 9 kHz to 300 GHz and within the limit set's ``span_hz``.
    field_v_per_m : float
        The rms electric field while the source is on, in V/m, 0 or more.
    on_s : float
        How long the source is on, in seconds, above 0.
    off_s : float
        How long it is then off, in seconds, 0 or more.
    region : FieldRegion or str
        The field region of the place, as a `FieldRegion` or its string value. If several are possible, give
        the one nearest to the antenna. The region decides whether a measurement of E without H can give a
        pass.
    uncertainty_db : float, optional
        The measurement's expanded uncertainty U, in dB, 0 or more.

    Returns
    -------
    JudgedBursts
        The verdict, with the averaging period of highest exposure for each table of reference levels.

    Examples
    --------
    >>> found = judge_bursts(
    ...     "icnirp-1998-public", 900e6, 60, on_s=90, off_s=270, region="far field"
    ... )
    >>> found.verdict.value, found.worst.average_v_per_m
    ('pass', 30.0)
    """
    limits = as_limit_set(limits)
    frequency = single("frequency_hz", in_scope(frequency_hz))
    field = single("field_v_per_m", non_negative("field_v_per_m", field_v_per_m))
    on, off = single("on_s", positive("on_s", on_s)), single("off_s", non_negative("off_s", off_s))
    windows = []
    for table in filter(None, (limits, limits.local)):
        window_s = table.averaging_time(frequency)
        duty = worst_duty(on, off, window_s)
        judged = judge_readings(
            table, frequency, field, region=region, uncertainty_db=uncertainty_db, duty=duty
        )
        level = table.level("E", frequency)
        windows.append(WorstWindow(table, window_s, duty, field * math.sqrt(duty), level, judged))
    return JudgedBursts(tuple(windows))
