"""Is it safe to stand here? The answer from a meter's readings."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from handbook_core.assess.exposure.channels import (
    ChannelLimits,
    channel_limits,
    traffic_factors,
    with_carriers,
    with_probe_band,
)
from handbook_core.assess.exposure.near_names import near_name_warnings
from handbook_core.assess.exposure.places import PlaceExposure, Rules, bodies_in, judge_place, sum_bounds_of
from handbook_core.assess.exposure.wording import (
    allowed_ratio,
    format_duration,
    listed,
    summary_of,
    worst_first_table,
)
from handbook_core.basics import bridge
from handbook_core.basics.checks import Progress
from handbook_core.basics.citations import cites
from handbook_core.basics.site import DEFAULT_LIMITS
from handbook_core.basics.summary import Summary
from handbook_core.basics.survey import Survey
from handbook_core.basics.units import format_quantity
from handbook_core.basics.verdict import Verdict
from handbook_core.companions.exposure import LimitSet, assessment_advice, gaps, limit_set
from handbook_core.companions.exposure.summation import SEVERAL_SOURCES, both_fields_rule
from handbook_core.k61.averaging import SPACE_AVERAGE, TIME_AVERAGE
from handbook_core.k61.extrapolation import EXTRAPOLATION
from handbook_core.k61.uncertainty import ACCEPTED_UNCERTAINTY_DB, FOUR_DB_RULE

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

SURVEY_SOURCES = (TIME_AVERAGE, SPACE_AVERAGE, FOUR_DB_RULE, SEVERAL_SOURCES, EXTRAPOLATION)
# With fewer readings than this to an averaging period, a burst can fall between them.
_FEWEST_READINGS = 10
# A channel whose edges are further apart than this is a probe, not one service's band.
_BROADBAND_RATIO = 2


@cites(*SURVEY_SOURCES)
class SurveyAssessment(NamedTuple):
    """The verdict on a survey, place by place.

    Attributes
    ----------
    survey : Survey
        The survey, including any ``band_hz`` and ``carriers`` that were given to `assess_survey`.
    limits : LimitSet
        The set of limits that the survey was compared with.
    uncertainty_db : float or None
        The expanded uncertainty, in dB. None if it was not given.
    verdict : Verdict
        The worst of the places' verdicts.
    summary : str
        The verdict's reason, at the place that decides it.
    places : tuple of PlaceExposure
        The exposure at each place.
    warnings : tuple of str
        Conditions that you must check before you rely on the verdict.
    """

    survey: Survey
    limits: LimitSet
    uncertainty_db: float | None
    verdict: Verdict
    summary: str
    places: tuple[PlaceExposure, ...]
    warnings: tuple[str, ...]

    def __str__(self) -> str:
        return f"{self.verdict.capitalize()}. {self.summary}"

    def __repr__(self) -> str:
        return self._summary().text()

    def _repr_html_(self) -> str:
        return self._summary().html()

    def _summary(self) -> Summary:
        table = worst_first_table("Place", self.places)
        sources = [*self.limits.sources, *SURVEY_SOURCES]
        return Summary(str(self), self.warnings, sources, [table], self.survey.assumptions)

    @property
    def allowed_ratio(self) -> float:
        """The highest exposure ratio that complies: 1, or less where the uncertainty is over 4 dB."""
        return allowed_ratio(self.uncertainty_db)

    @property
    def worst_place(self) -> PlaceExposure:
        """The place with the highest exposure ratio."""
        return max(self.places, key=lambda place: place.exposure_ratio)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the exposure.

        If the worst place has a log, the chart shows the exposure there against time. Otherwise it shows the
        exposure at each place or, for a single place, the exposure from each source.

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
        """The exposure at each place.

        Returns
        -------
        pandas.DataFrame
            One row for each place, with its verdict, its exposure in per cent of the limit and its field in
            V/m.
        """
        return bridge.to_frame(self)


@cites(*SURVEY_SOURCES)
def assess_survey(
    survey: Survey,
    limits: str = DEFAULT_LIMITS,
    uncertainty_db: float | None = None,
    *,
    band_hz: tuple[float, float] | None = None,
    carriers: int | Mapping[float, int] | None = None,
    apc: float = 1.0,
    dtx: float = 1.0,
    far_field: bool = False,
    one_place: bool = False,
    progress: Progress | None = None,
) -> SurveyAssessment:
    """Compare the measured fields of a survey with a set of exposure limits.

    Each source's field is divided by its limit and squared, and the sum over the sources is the exposure
    ratio. It is averaged over the worst period of the averaging time, and over the body. A reading that
    covers a band is compared with the strictest limit in that band. A survey never passes if its log is
    shorter than the averaging time, if the meter was overloaded, or if a reading is missing.

    Parameters
    ----------
    survey : Survey
        The readings, as `read_survey` gives them.
    limits : str, optional
        One of ``companions.exposure.limit_set_names(partial=True)``. The default is ``"icnirp-1998-public"``.
    uncertainty_db : float, optional
        The expanded uncertainty, from 0 to 40 dB. If it is over 4 dB, the limit is lowered by half of the
        excess, as K.61 requires.
    band_hz : tuple of float, optional
        The probe's lowest and highest frequency in Hz, above 0. It is used where the file gives no frequency.
    carriers : int or dict, optional
        The number of carriers at full traffic. Give it if only a base station's control channel was measured,
        so that the reading is extrapolated to full traffic. Give either one count, which applies to every
        source that has only one carrier in the file, or ``{frequency_hz: count}``. Each count is a whole
        number, 1 or more.
    apc : float, optional
        The factor for automatic power control in that extrapolation, as a ratio of powers from 0 to 1.
    dtx : float, optional
        The factor for discontinuous transmission in that extrapolation, as a ratio of powers from 0 to 1.
    far_field : bool, optional
        Set it to True if the places are in the far field, where the wave is a plane wave. A reading of only E
        or only H is then enough where both would be needed: at low frequencies, and under ICNIRP 2020. Under
        Canada's Safety Code 6, a pass above 10 MHz needs it.
    one_place : bool, optional
        Set it to True if all the positions are within the space that one body occupies, so that they are
        averaged together. Their heights may differ by up to 2 m.
    progress : callable, optional
        A function that is called with the number of steps done and the total number of steps.

    Returns
    -------
    SurveyAssessment
        The verdict, with the exposure ratio at each place.

    Examples
    --------
    >>> from handbook_core.basics import UserFile
    >>> from handbook_core.readers import read_survey
    >>> table = UserFile("roof.csv", b"frequency (MHz),E (V/m)\\n100,14\\n900,20.625\\n")
    >>> print(assess_survey(read_survey(table)))
    Pass. The highest exposure is 50 % of the limit, at the meter's position.
    """
    chosen = limit_set(limits)
    allowed = allowed_ratio(uncertainty_db)
    channels = with_carriers(with_probe_band(survey.channels, band_hz), carriers)
    survey = survey._replace(channels=tuple(channels))
    levels = channel_limits(channels, chosen)
    lone = _lone_fields(survey, levels, chosen)
    plane_waves = lone & far_field
    if plane_waves.any():
        levels = channel_limits(channels, chosen, plane_waves)
    may_add = (levels.lowest_hz <= chosen.fields_may_add_up_to_hz).any()
    traffic = traffic_factors(channels, apc, dtx)
    highest_v_per_m = np.max([spot.field_v_per_m.max(axis=0) for spot in survey.spots], axis=0)
    rules = Rules(
        levels,
        channel_limits(channels, chosen.local, plane_waves) if chosen.local else None,
        channel_limits(channels, chosen, plane_waves, adding_fields=True) if may_add else None,
        traffic,
        traffic * (highest_v_per_m / levels.heating_v_per_m) ** 2,
        allowed,
        [*survey.doubts, *([] if far_field else _lone_field_doubts(survey, lone, levels, chosen))],
        np.array([channel.carriers for channel in channels], dtype=float),
        sum_bounds_of(survey),
        chosen.is_partial,
    )
    bodies = list(bodies_in(survey, one_place))
    places = []
    for name, body in bodies:
        places.append(judge_place(survey, name, body, rules))
        if progress:
            progress(len(places), len(bodies))
    verdict = Verdict.worst(place.verdict for place in places)
    summary = " ".join([summary_of(verdict, places, "places"), *chosen.grade_notes(levels.lowest_hz.min())])
    warnings = [
        *rules.doubts,
        *[gaps.SUMS_STAND_IN] * (chosen.is_partial and bool(rules.carriers.sum() > 1)),
        *near_name_warnings(spot.position for spot in survey.spots),
        *_log_warnings(survey, places),
        *_band_warnings(survey, levels, chosen, verdict),
    ]
    if peaks := [
        p.name for p in places if p.spots_averaged > 1 and p.exposure_ratio <= allowed < p.highest_ratio
    ]:
        advice = assessment_advice(chosen, np.append(levels.lowest_hz, levels.highest_hz))
        warnings.append(
            f"Only the average is under the limit at {listed(peaks)}: one reading is over it. The basic "
            f"restrictions still apply there. {advice}"
        )
    if uncertainty_db is None:
        warnings.append(
            "No uncertainty was given. The verdict is valid if the expanded uncertainty is "
            f"{ACCEPTED_UNCERTAINTY_DB:g} dB or less."
        )
    unsaid = tuple(warning for warning in warnings if warning not in summary)
    return SurveyAssessment(survey, chosen, uncertainty_db, verdict, summary, tuple(places), unsaid)


def _lone_fields(survey: Survey, levels: ChannelLimits, limits: LimitSet) -> NDArray[np.bool_]:
    """The channels that need a reading of both E and H, and somewhere have only one."""
    lone = np.zeros(len(survey.channels), dtype=bool)
    is_field = np.array([channel.quantity != "S" for channel in survey.channels])
    needs_both = (levels.highest_hz <= limits.both_fields_up_to_hz) | limits.one_field_needs_far_field
    if levels.magnetic.all() or not levels.magnetic.any():
        return np.asarray(is_field & needs_both)
    unread_sets = {frozenset(spot.unread) for spot in survey.spots}
    for index in np.flatnonzero(is_field & needs_both):
        low_hz, high_hz = levels.lowest_hz[index], levels.highest_hz[index]
        if high_hz > limits.both_fields_up_to_hz:
            # A probe for H often stops far below the one for E, and says nothing of the rest.
            sees_it = (levels.lowest_hz <= low_hz) & (levels.highest_hz >= high_hz)
        else:
            sees_it = (levels.lowest_hz <= high_hz) & (levels.highest_hz >= low_hz)
        partners = set(np.flatnonzero(sees_it & (levels.magnetic != levels.magnetic[index])).tolist())
        # An empty cell at one place is no reading of the other field there.
        lone[index] = any(index not in unread and partners.issubset(unread) for unread in unread_sets)
    return lone


def _lone_field_doubts(
    survey: Survey, lone: NDArray[np.bool_], levels: ChannelLimits, limits: LimitSet
) -> Iterator[str]:
    if lone.any():
        rule = both_fields_rule(limits, levels.highest_hz[lone].max() <= limits.both_fields_up_to_hz)
        names = listed([survey.channels[index].name for index in np.flatnonzero(lone)])
        yield (
            f"{rule}, and only one was measured for {names}. "
            "Measure the other, or state that the place is in the far field."
        )
    if limits.is_partial and levels.highest_hz.max() > limits.both_fields_up_to_hz:
        # A meter's power density is calculated from one field too.
        yield gaps.NO_FIELD_LEVELS
    if limits.one_field_needs_far_field and any(channel.quantity == "S" for channel in survey.channels):
        yield (
            "A meter usually calculates the power density from one field, which ICNIRP 2020 accepts only in "
            "the far field. Give both E and H, or state that the place is in the far field."
        )


def _log_warnings(survey: Survey, places: Sequence[PlaceExposure]) -> Iterator[str]:
    logs = [place.log for place in places if place.log]
    if len(logs) < len(places):
        yield "Readings that have no times are assumed to be constant. Measure when the traffic is highest."
    if gaps_s := [stop - start for log in logs for start, stop in log.gaps_s]:
        count = "1 gap" if len(gaps_s) == 1 else f"{len(gaps_s)} gaps"
        yield (
            f"The log has {count}, {format_duration(sum(gaps_s))} in all. "
            "The field during a gap is unknown, so the higher of the readings before and after it is used."
        )
    if survey.moving:
        yield (
            "The meter was moving, so the average is not that of one place. "
            "A pass needs every reading under the limit."
        )
    if logs and survey.statistic == "averaged":
        yield "The readings are the meter's own averages. The highest is used, and not averaged again."
    elif sparse := [log.step_s for log in logs if log.step_s > log.window_s / _FEWEST_READINGS]:
        yield (
            f"The readings are {format_duration(max(sparse))} apart, so a burst between two of them would "
            "be missed."
        )
    if survey.statistic == "peak":
        yield "The file has only peak readings, which are higher than the rms field."


def _band_warnings(
    survey: Survey, levels: ChannelLimits, limits: LimitSet, verdict: Verdict
) -> Iterator[str]:
    broad = levels.highest_hz > _BROADBAND_RATIO * levels.lowest_hz
    if any(channel.band_hz is None for channel in survey.channels):
        yield "The probe's band is not stated, so the strictest limit from 100 kHz up applies."
    if broad.any() and verdict is Verdict.FAIL:
        yield (
            "A broadband reading is compared with the strictest limit in its band. "
            "A measurement of each frequency separately may still pass."
        )
    if (broad & (levels.lowest_hz < limits.both_fields_up_to_hz)).any() and len(set(levels.magnetic)) == 1:
        yield (
            "One field alone is enough only in the radiating regions. Near a transmitter below "
            f"{format_quantity(limits.both_fields_up_to_hz, 'Hz')}, measure both E and H."
        )
