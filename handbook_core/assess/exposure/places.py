"""A survey's readings grouped into places, averaged over a body and judged."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from handbook_core.assess.exposure.channels import ChannelLimits
from handbook_core.assess.exposure.spots import Bounds, LogAverage, SpotAverage, average_spot
from handbook_core.assess.exposure.wording import format_duration, listed, share_of_limit
from handbook_core.basics.checks import FloatArray
from handbook_core.basics.citations import cites
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.survey import METER_POSITION, Spot, Survey
from handbook_core.basics.verdict import Verdict
from handbook_core.companions.exposure import gaps
from handbook_core.companions.exposure.icnirp_1998 import SKIN_ABOVE_HZ
from handbook_core.companions.exposure.summation import ADDED_FIELDS, SEVERAL_SOURCES
from handbook_core.k61.averaging import CUBE_SIDE_M, SPACE_AVERAGE, TIME_AVERAGE

FEWEST_HEIGHTS = 3
_STIMULATION_UP_TO_HZ = 10e6
_BURSTS_CAPPED_ABOVE_HZ = 400e6
# Timestamps are rounded, so a log of exactly one period may come out a little short.
_NEARLY_WHOLE = 0.995


@cites(SEVERAL_SOURCES)
class SourceShare(NamedTuple):
    """The contribution of one frequency, band or probe to the exposure at one place.

    The values are averaged, and extrapolated to full traffic (all the carriers transmitting). A reading of
    magnetic field (H) or power density (S) is given as the electric field (E) of the equivalent plane wave,
    and so is its limit.

    Attributes
    ----------
    name : str
        The source's name.
    band_hz : tuple of float or None
        The lowest and highest frequency of its band in Hz, which are equal for a single frequency. None if
        they are not known.
    carriers : int
        The number of carriers that the reading was extrapolated to.
    field_v_per_m : float
        Its rms field, in V/m.
    limit_v_per_m : float
        The strictest limit in its band, in V/m.
    exposure_ratio : float
        Its exposure divided by its limit, as a ratio of powers. The place's exposure is the sum of these
        terms.
    share : float
        Its fraction of the total exposure at the place, from 0 to 1.
    """

    name: str
    band_hz: tuple[float, float] | None
    carriers: int
    field_v_per_m: float
    limit_v_per_m: float
    exposure_ratio: float
    share: float


@cites(TIME_AVERAGE, SPACE_AVERAGE, SEVERAL_SOURCES)
class PlaceExposure(NamedTuple):
    """The exposure at one measured place.

    Each ratio is the sum, over all the sources, of the exposure divided by its limit, as a ratio of powers. A
    ratio of 1 is at the limit.

    Attributes
    ----------
    name : str
        The place's name.
    verdict : Verdict
        Pass, fail or inconclusive.
    reason : str
        The reason for the verdict, in words.
    exposure_ratio : float
        The exposure ratio, averaged over time and over the body. Some limits, such as those for nerve
        stimulation and for pulses, allow less averaging. If one of them gives a higher ratio, that ratio is
        used.
    rule : str
        The name of the rule that gives ``exposure_ratio``, such as ``"heating"`` or ``"nerve stimulation"``.
    highest_ratio : float
        The highest exposure ratio of any single reading, with no averaging. It is never below
        ``exposure_ratio``.
    field_v_per_m : float
        The total field in V/m, which is the root sum of squares of the sources' fields. Readings of the
        magnetic field are counted only if the survey has no other kind.
    spots_averaged : int
        How many heights or positions were averaged over the body.
    sources : tuple of SourceShare
        Each source's contribution, the greatest first.
    log : LogAverage or None
        The readings against time, at the height or position with the highest exposure. None if those readings
        have no times.
    """

    name: str
    verdict: Verdict
    reason: str
    exposure_ratio: float
    rule: str
    highest_ratio: float
    field_v_per_m: float
    spots_averaged: int
    sources: tuple[SourceShare, ...]
    log: LogAverage | None


class Rules(NamedTuple):
    """What every place of a survey is compared with. ``local`` is ICNIRP 2020's second set of levels."""

    levels: ChannelLimits
    local: ChannelLimits | None
    added: ChannelLimits | None
    """The levels if the terms of E and H add, where they may."""
    traffic: FloatArray
    highest_terms: FloatArray
    """Each channel's greatest term of the heating sum, anywhere in the survey."""
    allowed: float
    doubts: Sequence[str]
    carriers: FloatArray
    sum_bounds: "ChannelSumBounds | None"
    is_partial: bool


class ChannelSumBounds(NamedTuple):
    """`SumBounds`, with one entry a channel."""

    applies: NDArray[np.bool_]
    least: FloatArray
    most: FloatArray
    reason: str


def sum_bounds_of(survey: Survey) -> ChannelSumBounds | None:
    all_bounds = [channel.sum_bounds for channel in survey.channels]
    if not any(all_bounds):
        return None
    least, most = np.array([sum_bounds[:2] if sum_bounds else (1, 1) for sum_bounds in all_bounds]).T
    return ChannelSumBounds(
        np.array(list(map(bool, all_bounds))), least, most, next(filter(None, all_bounds)).reason
    )


Body = list[list[Spot]]
"""The spots that one body fills, each with its repeated readings."""


def bodies_in(survey: Survey, one_place: bool) -> Iterator[tuple[str, Body]]:
    """Heights at one position are averaged if they fit a body. Different positions are only on request."""
    positions: dict[str, dict[float | None, list[Spot]]] = {}
    for spot in survey.spots:
        positions.setdefault(spot.position, {}).setdefault(spot.height_m, []).append(spot)
    if one_place:
        heights_m = [spot.height_m for spot in survey.spots if spot.height_m is not None]
        if heights_m and np.ptp(heights_m) > CUBE_SIDE_M:
            raise HandbookError(
                f"The heights span {np.ptp(heights_m):g} m, more than the {CUBE_SIDE_M:g} m that can be "
                "averaged as one body. Assess the positions separately.",
                "one_place",
            )
        yield "all positions together", [spots for each in positions.values() for spots in each.values()]
        return
    for position, by_height in positions.items():
        heights_m = [height_m for height_m in by_height if height_m is not None]
        if len(heights_m) == len(by_height) >= FEWEST_HEIGHTS and np.ptp(heights_m) <= CUBE_SIDE_M:
            yield position or METER_POSITION, list(by_height.values())
        else:
            yield from ((spots[0].name, [spots]) for spots in by_height.values())


def judge_place(survey: Survey, name: str, body: Body, rules: Rules) -> PlaceExposure:
    spots = [spot for repeats in body for spot in repeats]
    squares = np.vstack([spot.field_v_per_m for spot in spots])
    squares *= squares
    squares *= rules.traffic
    ends = np.cumsum([len(spot.field_v_per_m) for spot in spots])
    squares_of = dict(zip(map(id, spots), np.split(squares, ends[:-1]), strict=True))

    def averaged(spot: Spot, levels: ChannelLimits) -> SpotAverage:
        return average_spot(survey, spot, squares_of[id(spot)], levels)

    # Readings repeated with no times cannot be averaged in time, so the worst is used.
    averages = [max((averaged(spot, rules.levels) for spot in repeats), key=_best) for repeats in body]
    by_rule = {"heating": Bounds(*np.mean([each.heating for each in averages], axis=0).tolist())}
    if rules.local:
        local = [averaged(spot, rules.local).heating for spot in spots]
        by_rule["local heating"] = Bounds(*np.max(local, axis=0).tolist())
    elif not rules.is_partial:
        on_skin = np.array([each.terms[rules.levels.lowest_hz > SKIN_ABOVE_HZ].sum() for each in averages])
        hidden = on_skin.max() - on_skin.mean()
        by_rule["hot spots above 10 GHz"] = Bounds(*np.add(by_rule["heating"], hidden).tolist())
    mean_squares = np.mean([each.squares for each in averages], axis=0)
    terms, limits = np.mean([each.terms for each in averages], axis=0), rules.levels.heating_v_per_m
    stimulation, top = _stimulation(squares, rules)
    pulse = float((rules.levels.counted_once(squares / limits**2) @ rules.levels.least_duty).max())
    by_rule |= {"nerve stimulation": stimulation, "pulses": Bounds(pulse, pulse, pulse)}
    rule = max(by_rule, key=lambda rule: by_rule[rule].best)

    doubts = [*rules.doubts, *_too_short(averages, rules.levels), *_strong_bursts(squares, rules)]
    doubts += _unread_sources(survey, spots, by_rule[rule].best, rules)
    if rules.added:
        added = [max(averaged(spot, rules.added).heating.most for spot in repeats) for repeats in body]
        doubts += [ADDED_FIELDS] if np.mean(added) > rules.allowed else []
    if rules.is_partial:
        doubts += _gaps(spots, averages, squares, rules, averaged)
    verdict, reason = _verdict(survey, by_rule, rule, rules.allowed, doubts)
    if rules.sum_bounds:
        verdict, reason = _with_sum_bounds(verdict, reason, by_rule, terms, squares.max(axis=0), rules)
    if rule == "nerve stimulation":
        (terms,) = _stimulation_terms(squares[top : top + 1], rules)
        # The sum is of fields, so each term is weighted to add up to its square.
        mean_squares, terms = squares[top], terms * terms.sum()
        limits = rules.levels.stimulation_v_per_m
    limits = np.where(np.isfinite(limits), limits, _strictest(rules.levels))
    electric = ~rules.levels.magnetic | rules.levels.magnetic.all()
    return PlaceExposure(
        name,
        verdict,
        reason,
        by_rule[rule].best,
        rule,
        max(by_rule[rule].best, *(each.highest for each in averages)),
        float(np.sqrt(mean_squares[electric].sum())),
        len(body),
        _ranked(survey, mean_squares, limits, terms),
        max(averages, key=_best).log,
    )


def _best(average: SpotAverage) -> float:
    return average.heating.best


def _strictest(levels: ChannelLimits) -> FloatArray:
    return np.minimum(levels.heating_v_per_m, levels.stimulation_v_per_m)


def _stimulation_terms(squares: FloatArray, rules: Rules) -> FloatArray:
    # Carriers at different frequencies add in amplitude.
    terms = np.sqrt(squares)
    terms *= np.sqrt(rules.carriers) / rules.levels.stimulation_v_per_m
    return rules.levels.counted_once(terms)


def _stimulation(squares: FloatArray, rules: Rules) -> tuple[Bounds, int]:
    """The sum for nerve stimulation, which is never averaged, and the row that has the highest."""
    terms = _stimulation_terms(squares, rules)
    # A probe that also sees higher frequencies cannot show that a reading came from the low ones.
    surely_low = rules.levels.highest_hz <= _STIMULATION_UP_TO_HZ
    possible, sure = terms.sum(axis=1), terms @ surely_low
    least = sure
    if rules.sum_bounds:
        # One carrier shows in several bins of a sweep, so only their sum in power is proven.
        in_power = terms**2 @ (rules.sum_bounds.least * rules.sum_bounds.applies * surely_low)
        least = terms @ (surely_low & ~rules.sum_bounds.applies) + np.sqrt(in_power)
    return Bounds(*(float(sums.max()) ** 2 for sums in (least, sure, possible))), int(possible.argmax())


def _with_sum_bounds(
    verdict: Verdict,
    reason: str,
    by_rule: dict[str, Bounds],
    terms: FloatArray,
    highest_squares: FloatArray,
    rules: Rules,
) -> tuple[Verdict, str]:
    """A verdict is kept only if it is the same for every possible meaning of the file's rows."""
    assert rules.sum_bounds
    if verdict is Verdict.FAIL:
        measured = float(terms @ rules.sum_bounds.least / (terms.sum() or 1))
        proven = [b.least * (1 if rule == "nerve stimulation" else measured) for rule, b in by_rule.items()]
        is_undecided = max(proven) <= rules.allowed
    else:
        highest = highest_squares / _strictest(rules.levels) ** 2
        may_rise = verdict is Verdict.PASS and float(rules.sum_bounds.most.max()) > 1
        is_undecided = may_rise and float(highest @ rules.sum_bounds.most) > rules.allowed
    return (
        (Verdict.INCONCLUSIVE, f"{reason} {rules.sum_bounds.reason}") if is_undecided else (verdict, reason)
    )


def _too_short(averages: Sequence[SpotAverage], levels: ChannelLimits) -> Iterator[str]:
    logs = [each.log for each in averages if each.log]
    run_s = min((log.longest_run_s for log in logs), default=np.inf)
    if logs and run_s < _NEARLY_WHOLE * levels.windows_s[-1]:
        unbroken = " without a gap" if any(log.gaps_s for log in logs) else ""
        yield (
            f"The log is too short: it runs for {format_duration(run_s)}{unbroken}, and the limit is an "
            f"average over {format_duration(levels.windows_s[-1])}. Record a log of at least that length."
        )


def _unread_sources(survey: Survey, spots: Sequence[Spot], ratio: float, rules: Rules) -> Iterator[str]:
    """A source with no row here counts as 0, unless its level elsewhere would change the verdict."""
    unread = sorted({index for spot in spots for index in spot.unread})
    if unread and ratio + rules.highest_terms[unread].sum() > rules.allowed:
        yield (
            f"There is no reading here of {listed([survey.channels[index].name for index in unread])}, "
            "which is strong at another place. Check the spelling of this place's name, or add the row, "
            "with 0 if nothing was found."
        )


def _strong_bursts(squares: FloatArray, rules: Rules) -> Iterator[str]:
    if rules.local:
        terms = rules.local.counted_once(squares / rules.local.heating_v_per_m**2)
        if (terms @ (rules.local.highest_hz > _BURSTS_CAPPED_ABOVE_HZ)).max() > rules.allowed:
            yield (
                "A reading is over ICNIRP 2020's local level, so its limit on the energy of a burst may be "
                "exceeded. The handbook does not have that limit, so check it in the guidelines."
            )


def _gaps(
    spots: Sequence[Spot],
    averages: Sequence[SpotAverage],
    squares: FloatArray,
    rules: Rules,
    averaged: Callable[[Spot, ChannelLimits], SpotAverage],
) -> Iterator[str]:
    """A partial set passes only what needs none of its missing rules."""
    levels = rules.levels
    if max(each.heating.most for each in averages) > rules.allowed:
        yield gaps.NO_BODY_AVERAGE
    highest = levels.counted_once(squares / levels.heating_v_per_m**2).sum(axis=1).max()
    if highest > gaps.DOUBTFUL_PULSE_FACTOR * rules.allowed:
        yield gaps.NO_PULSE_CAP
    # The levels for E and for H are far apart at low frequencies, so each field has its own lowest.
    lowest = np.where(
        levels.magnetic,
        *(levels.heating_v_per_m[field].min(initial=np.inf) for field in (levels.magnetic, ~levels.magnetic)),
    )
    unweighted = levels._replace(heating_v_per_m=lowest)
    if max(averaged(spot, unweighted).heating.most for spot in spots) > rules.allowed:
        yield gaps.NO_SUM_RULE


def _verdict(
    survey: Survey, by_rule: dict[str, Bounds], rule: str, allowed: float, doubts: Sequence[str]
) -> tuple[Verdict, str]:
    under = "" if rule == "heating" else f"By the rule for {rule}, "
    plain = f"{under}{'t' if under else 'T'}he exposure is {share_of_limit(by_rule[rule].best, allowed)}."
    if not all(bounds.least <= allowed for bounds in by_rule.values()):
        return Verdict.FAIL, plain
    for name, bounds in by_rule.items():
        if bounds.most <= allowed:
            continue
        reading = f"The highest reading is {share_of_limit(bounds.most, allowed)}"
        if name == "nerve stimulation" and bounds.least < bounds.best:
            return Verdict.INCONCLUSIVE, (
                f"{reading} for nerve stimulation, if every row of the sweep is a separate carrier. "
                "Give one row to each carrier."
            )
        if name == "nerve stimulation":
            return Verdict.INCONCLUSIVE, (
                f"{reading} for nerve stimulation, which is never averaged, if it came from below 10 MHz. "
                "Give the probe's band, or measure each frequency separately."
            )
        cause = "the meter was moving" if survey.moving else "the log has gaps"
        return Verdict.INCONCLUSIVE, (
            f"{reading}, and {cause}, so the average cannot show that the limit is met. Record a new log "
            "there, with the meter in one place and with no gaps."
        )
    return (Verdict.INCONCLUSIVE, f"{plain} {doubts[0]}") if doubts else (Verdict.PASS, plain)


def _ranked(
    survey: Survey, squares: FloatArray, limits: FloatArray, terms: FloatArray
) -> tuple[SourceShare, ...]:
    total = float(terms.sum()) or 1.0
    shares = [
        SourceShare(channel.name, channel.band_hz, channel.carriers, square**0.5, limit, term, term / total)
        for channel, square, limit, term in zip(
            survey.channels, squares.tolist(), limits.tolist(), terms.tolist(), strict=True
        )
    ]
    return tuple(sorted(shares, key=lambda source: -source.share))
