"""The time average of the readings at one position and height."""

from typing import NamedTuple

from handbook_core.assess.exposure.channels import ChannelLimits
from handbook_core.assess.exposure.windows import Timeline
from handbook_core.basics.checks import FloatArray
from handbook_core.basics.citations import cites
from handbook_core.basics.survey import Spot, Survey
from handbook_core.k61.averaging import TIME_AVERAGE


@cites(TIME_AVERAGE)
class LogAverage(NamedTuple):
    """A meter's log, converted to exposure ratios, with its moving average over time.

    Times are in seconds from the start of the survey. A window is one period of the averaging time.

    Attributes
    ----------
    time_s : array
        The time of each reading.
    ratio : array
        The exposure ratio of each reading.
    window_s : float
        The averaging time, in seconds.
    window_start_s : array
        The start of each window.
    window_ratio : array
        The average ratio in each window.
    worst_start_s : float
        The start of the window with the highest average.
    step_s : float
        The usual time between readings.
    longest_run_s : float
        The length of the longest part of the log that has no gap.
    gaps_s : tuple
        The (start, stop) of each gap in the log.
    """

    time_s: FloatArray
    ratio: FloatArray
    window_s: float
    window_start_s: FloatArray
    window_ratio: FloatArray
    worst_start_s: float
    step_s: float
    longest_run_s: float
    gaps_s: tuple[tuple[float, float], ...]

    def __repr__(self) -> str:
        return f"LogAverage({len(self.time_s)} readings, {self.window_s:g} s window, {len(self.gaps_s)} gaps)"


class Bounds(NamedTuple):
    """An exposure ratio, with what the readings prove and what they cannot rule out."""

    least: float
    best: float
    most: float


class SpotAverage(NamedTuple):
    """The heating sum at one spot. ``terms`` and ``squares`` (E²) are each channel's, in the worst window."""

    heating: Bounds
    highest: float
    terms: FloatArray
    squares: FloatArray
    log: LogAverage | None


def average_spot(survey: Survey, spot: Spot, squares: FloatArray, levels: ChannelLimits) -> SpotAverage:
    """``squares`` are the spot's readings as E², at full traffic."""
    terms = levels.counted_once(squares / levels.heating_v_per_m**2)
    ratio = terms.sum(axis=1)
    top = int(ratio.argmax())
    highest = float(ratio[top])
    # A copy, so that the whole log's terms are not kept for one row's sake.
    unaveraged = SpotAverage(
        Bounds(highest, highest, highest), highest, terms[top].copy(), squares[top], None
    )
    if spot.time_s is None or not levels.windows_s:
        return unaveraged

    timelines = (Timeline(spot.time_s, ratio, window_s) for window_s in levels.windows_s)
    timeline, sliding = max(((each, each.sliding()) for each in timelines), key=lambda pair: pair[1].worst)
    log = LogAverage(
        spot.time_s,
        ratio,
        timeline.window_s,
        sliding.start_s,
        sliding.average,
        sliding.worst_start_s,
        timeline.step_s,
        timeline.longest_run_s,
        tuple(timeline.gaps_s),
    )
    if survey.statistic == "averaged":
        # Averaging the meter's own averages again would flatten their peak.
        return unaveraged._replace(log=log)
    least = sliding.worst
    if log.gaps_s:
        proven = max(timeline.sliding(lower_gaps=True).worst, timeline.measured_mean)
        least = min(least, proven)
    # The quiet parts of a broken or travelling log say nothing of a person who stays at its worst part.
    most = highest if log.gaps_s or survey.moving else sliding.worst
    shares = timeline.shares(log.worst_start_s)
    return SpotAverage(Bounds(least, sliding.worst, most), highest, shares @ terms, shares @ squares, log)
