"""The exposure at a site's named points, and the verdict on each."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from handbook_core import k61
from handbook_core.assess.exposure.maps import ZONE_NAMES, zones_at
from handbook_core.assess.exposure.sources import Sources, View, Weights
from handbook_core.assess.exposure.wording import share_of_limit
from handbook_core.basics.checks import FloatArray, finite
from handbook_core.basics.citations import cites
from handbook_core.basics.site import Point
from handbook_core.basics.verdict import Verdict
from handbook_core.companions.exposure import LimitSet, assessment_advice, gaps
from handbook_core.companions.exposure.icnirp_1998 import SKIN_ABOVE_HZ
from handbook_core.companions.exposure.summation import ADDED_FIELDS, SEVERAL_SOURCES, addition_factor
from handbook_core.k61.averaging import SPACE_AVERAGE
from handbook_core.k61.regions import REGIONS

BODY_SAMPLES = 36
_POINTS_AT_A_TIME = 200
_REGIONS = list(k61.FieldRegion)


@cites(SEVERAL_SOURCES)
class Contribution(NamedTuple):
    """One antenna at one point.

    Attributes
    ----------
    antenna : str
        The antenna's name.
    distance_m : float
        The distance from its centre, in metres.
    region : FieldRegion
        The field region that the point lies in.
    gain_dbi : float
        Its gain towards the point, in dBi.
    power_density_w_per_m2 : float
        Its time-averaged power density there, in W/m², with the ground's reflection.
    share : float
        Its part of the point's exposure, from 0 to 1.
    """

    antenna: str
    distance_m: float
    region: k61.FieldRegion
    gain_dbi: float
    power_density_w_per_m2: float
    share: float


@cites(SEVERAL_SOURCES, REGIONS, SPACE_AVERAGE)
class PointExposure(NamedTuple):
    """The exposure at one named point. Every ratio is a sum of power ratios, and 1 is the limit.

    Attributes
    ----------
    name : str
        The point's name.
    verdict : Verdict
        Pass, fail or inconclusive.
    reason : str
        Why, in words.
    exposure_ratio : float
        At the point itself, by the far-field formula.
    body_average_ratio : float
        The mean of that along an upright body.
    near_field_ratio : float
        The greater of those two, with the pattern's nulls filled in wherever they have not yet formed.
    region : FieldRegion
        The innermost region of any antenna.
    method : str
        What K.61 uses in that region, to calculate and to measure.
    zone : str
        ``"compliance"``, ``"reactive near field"``, ``"occupational"`` or ``"exceedance"``.
    contributions : tuple of Contribution
        Each antenna's part, in the site's order.
    """

    name: str
    verdict: Verdict
    reason: str
    exposure_ratio: float
    body_average_ratio: float
    near_field_ratio: float
    region: k61.FieldRegion
    method: str
    zone: str
    contributions: tuple[Contribution, ...]

    @property
    def field_v_per_m(self) -> float:
        """The total time-averaged field, as a plane wave."""
        density = sum(part.power_density_w_per_m2 for part in self.contributions)
        return k61.electric_from_power_density(density)


class Yardsticks(NamedTuple):
    """The set that points are judged by, and the two tiers that bound the zones."""

    limits: LimitSet
    judged: Weights
    allowed: float
    public: Weights
    workers: Weights
    local: Weights | None
    """ICNIRP 2020's levels for the worst part of a body."""


def judge_points(sources: Sources, sticks: Yardsticks) -> Iterator[PointExposure]:
    points = sources.site.points
    for start in range(0, len(points), _POINTS_AT_A_TIME):
        some = points[start : start + _POINTS_AT_A_TIME]
        places = body_places(some, sources.site.body_height_m)
        view = sources.view(places)
        columns = (
            np.hsplit(part, len(some)) for part in (_with_floor_ray(sources, some, places, view), *view)
        )
        for point, two_rays, *parts in zip(some, *columns, strict=True):
            yield _exposure(sources, sticks, point, View(*parts), two_rays)


def _with_floor_ray(sources: Sources, points: Sequence[Point], places: FloatArray, view: View) -> FloatArray:
    """``view.filled``, if the ray off each point's floor leaves the antenna with a gain of its own."""
    floor_m = np.repeat([np.nan if p.floor_m is None else p.floor_m for p in points], 1 + BODY_SAMPLES)
    images = np.vstack([places[:2], np.where(np.isnan(floor_m), places[2], 2 * floor_m - places[2])])
    is_above = np.array([antenna.position_m[2] for antenna in sources.antennas])[:, None] > floor_m
    reflection = sources.site.ground_reflection
    both = (np.sqrt(view.filled) + reflection * np.sqrt(sources.spread(images))) / (1 + reflection)
    return np.where(is_above, both**2, view.filled)


def body_places(points: Sequence[Point], height_m: float) -> FloatArray:
    """Each point, then the middles of equal slices of a body there, as rows of x, y and z."""
    centres = finite("position_m", [point.position_m for point in points])
    floors_m = [p.position_m[2] - height_m / 2 if p.floor_m is None else p.floor_m for p in points]
    places = np.repeat(centres[:, None], 1 + BODY_SAMPLES, axis=1)
    slices_m = (np.arange(BODY_SAMPLES) + 0.5) * height_m / BODY_SAMPLES
    places[:, 1:, 2] = finite("floor_m", floors_m)[:, None] + slices_m
    return places.reshape(-1, 3).T


def _exposure(
    sources: Sources, sticks: Yardsticks, point: Point, view: View, two_rays: FloatArray
) -> PointExposure:
    """The view's first column is the point itself, and the rest are the body."""
    ratios, filled = sticks.judged.ratio(view.spread), sticks.judged.ratio(view.filled)
    contributions = tuple(_contributions(sources, sticks.judged, view))
    region = min((part.region for part in contributions), key=_REGIONS.index)
    ratio, body = float(ratios[0]), float(ratios[1:].mean())
    near = float(max(filled[0], filled[1:].mean()))
    verdict, reason = _verdict(ratio, body, sticks.allowed, is_standing=point.floor_m is not None)
    hot = _hot_spot(sources, sticks, view.spread)
    is_binding = point.floor_m is not None and not sticks.limits.is_partial
    if verdict is not Verdict.FAIL and is_binding and hot > sticks.allowed:
        verdict, reason = Verdict.FAIL, _hot_spot_text(hot, sticks)
    if verdict is Verdict.PASS and (doubt := _doubt(sources, sticks, point, view, near, two_rays)):
        verdict, reason = Verdict.INCONCLUSIVE, doubt
    zone = ZONE_NAMES[zones_at(view.filled, view.reactive, sticks.public, sticks.workers)[0]]
    method = _method(region, sticks.limits)
    return PointExposure(point.name, verdict, reason, ratio, body, near, region, method, zone, contributions)


def _contributions(sources: Sources, judged: Weights, view: View) -> Iterator[Contribution]:
    distance_m, spread = view.distance_m[:, 0], view.spread[:, 0]
    # The reactive regions hug the antenna's whole length; the far field is measured from its centre.
    inner = (view.clearance_m[:, :1] > sources.edges_m[:, :2]).sum(axis=1)
    regions = inner + ((inner == 2) & (distance_m > sources.edges_m[:, 2]))
    for row, (antenna, share) in enumerate(zip(sources.antennas, judged.shares(spread), strict=True)):
        yield Contribution(
            antenna.name,
            float(distance_m[row]),
            _REGIONS[regions[row]],
            antenna.gain_dbi + 10 * float(np.log10(spread[row] * distance_m[row] ** 2)),
            float(sources.density_at_1_m[row] * spread[row]),
            float(share),
        )


def _verdict(ratio: float, body: float, allowed: float, is_standing: bool) -> tuple[Verdict, str]:
    plain = f"The exposure is {share_of_limit(ratio, allowed)}."
    if not ratio <= allowed:
        return Verdict.FAIL, plain
    if body <= allowed:
        return Verdict.PASS, plain
    averaged = f"Averaged over a body, the exposure is {share_of_limit(body, allowed)}."
    if is_standing:
        return Verdict.FAIL, averaged
    return Verdict.INCONCLUSIVE, f"{averaged} That body is centred on the point: give its floor_m."


def _hot_spot(sources: Sources, sticks: Yardsticks, spread: FloatArray) -> float:
    """The ratio at the worst part of the body, by the limits that an average over it does not meet."""
    body = spread[:, 1:]
    if sticks.local:
        return float(sticks.local.ratio(body).max())
    terms, on_skin = sticks.judged.heating[:, None] * body, sources.frequency_hz > SKIN_ABOVE_HZ
    return float(terms[on_skin].sum(axis=0).max() + terms[~on_skin].sum(axis=0).mean())


def _hot_spot_text(ratio: float, sticks: Yardsticks) -> str:
    rule = "ICNIRP 2020's local level" if sticks.local else "the rule for hot spots above 10 GHz"
    return f"Part of a body here is in the beam: by {rule}, it gets {share_of_limit(ratio, sticks.allowed)}."


def _doubt(
    sources: Sources, sticks: Yardsticks, point: Point, view: View, near: float, two_rays: FloatArray
) -> str:
    """Why a ratio under the limit proves nothing here, or an empty string."""
    reactive = view.reactive[:, 0] if point.floor_m is None else view.reactive.any(axis=1)
    if reactive.any():
        names = ", ".join(sources.antennas[row].name for row in np.flatnonzero(reactive))
        advice = assessment_advice(sticks.limits, sources.frequency_hz[reactive], reactive=True)
        return (
            f"A person here is within reach of the reactive near field of {names}, where the formula "
            f"proves nothing. {advice}"
        )
    if near > sticks.allowed:
        return (
            "The pattern's nulls have not formed this close. Without them the exposure is "
            f"{share_of_limit(near, sticks.allowed)}. Measure here, or use a near-field method."
        )
    if sticks.limits.is_partial and (gap := _gap(sources, sticks, np.hstack([view.filled, two_rays]))):
        return gap
    if (hot := _hot_spot(sources, sticks, view.filled)) > sticks.allowed:
        fix = "Give the point's floor_m." if point.floor_m is None else "Measure here, to be sure."
        return f"{_hot_spot_text(hot, sticks)} {fix}"
    bounced = sticks.judged.ratio(two_rays)
    if (highest := float(max(bounced[0], bounced[1:].mean()))) > sticks.allowed:
        return (
            "The beam may bounce off the floor. If that floor reaches towards the antenna, the exposure is "
            f"{share_of_limit(highest, sticks.allowed)}. Measure here, or trace the rays."
        )
    if (sources.frequency_hz <= sticks.limits.fields_may_add_up_to_hz).any():
        factor = addition_factor(sticks.limits, sources.frequency_hz)
        added = sticks.judged._replace(heating=sticks.judged.heating * factor)
        if any(max(r[0], r[1:].mean()) > sticks.allowed for r in map(added.ratio, (view.filled, two_rays))):
            return ADDED_FIELDS
    if sticks.limits.local and (sources.duty < 1).any():
        return sources.exposure(sticks.limits.local, view.filled.T / sticks.allowed).missing
    return ""


def _gap(sources: Sources, sticks: Yardsticks, spread: FloatArray) -> str:
    """A partial set passes only what needs none of its missing rules, at any part of the body."""
    if sticks.judged.ratio(spread).max() > sticks.allowed:
        return gaps.NO_BODY_AVERAGE
    return sources.exposure(sticks.limits, spread.T / sticks.allowed).missing


def _method(region: k61.FieldRegion, limits: LimitSet) -> str:
    methods = " or ".join(k61.suitable_methods(region).methods)
    return f"calculate by {methods}, or measure {' and '.join(k61.fields_to_measure(region, limits=limits))}"
