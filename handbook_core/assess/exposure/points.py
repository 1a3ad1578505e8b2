"""The exposure at a site's named points, and the verdict on each."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from handbook_core import k61
from handbook_core.assess.exposure.maps import ZONE_NAMES, zones_at
from handbook_core.assess.exposure.near_bound import UNBOUNDED
from handbook_core.assess.exposure.point_checks import (
    BODY_SAMPLES,
    Criteria,
    body_places,
    deck_doubt,
    estimate_doubt,
    hot_spot,
    hot_spot_text,
    point_or_body,
    reactive_doubt,
    rule_doubt,
)
from handbook_core.assess.exposure.radiators import View
from handbook_core.assess.exposure.sources import Sources, Weights
from handbook_core.assess.exposure.wording import share_of_limit
from handbook_core.basics.checks import FloatArray
from handbook_core.basics.citations import cites
from handbook_core.basics.constants import FREE_SPACE_IMPEDANCE_OHM
from handbook_core.basics.site import Point
from handbook_core.basics.verdict import Verdict
from handbook_core.companions.exposure import LimitSet
from handbook_core.companions.exposure.summation import SEVERAL_SOURCES
from handbook_core.k61.averaging import SPACE_AVERAGE
from handbook_core.k61.regions import REGIONS

BY_BOUND = "In the reactive near field, an upper bound on E and H is"
_POINTS_AT_A_TIME = 200
_LEAST_GAIN = 1e-30
# A floor that is no higher than this above a deck's ground counts as that ground.
_SAME_GROUND_M = 0.5
_REGIONS = list(k61.FieldRegion)


@cites(SEVERAL_SOURCES)
class Contribution(NamedTuple):
    """One antenna's contribution to the exposure at one point.

    Attributes
    ----------
    antenna : str
        The antenna's name.
    distance_m : float
        The distance from the antenna's centre to the point, in metres. For an antenna that is given as a
        NEC-2 deck, the centre is the middle of its wires.
    region : FieldRegion
        The field region that the point lies in.
    gain_dbi : float
        Its gain towards the point, in dBi. Near a dish or a deck's wires, it is an equivalent gain: the gain
        with which the far-field formula would give the same power density.
    power_density_w_per_m2 : float
        Its time-averaged power density at the point, in W/m², including the reflection from the ground. For a
        deck, it is the greater of E²/Z₀ and Z₀H², where Z₀ is the impedance of free space.
    share : float
        Its fraction of the total exposure at the point, from 0 to 1.
    """

    antenna: str
    distance_m: float
    region: k61.FieldRegion
    gain_dbi: float
    power_density_w_per_m2: float
    share: float


class DeckContribution(Contribution):
    """A deck's part, with its time-averaged rms fields. Programs unpack the tuple, so they are not in it."""

    e_v_per_m = math.nan
    h_a_per_m = math.nan


@cites(SEVERAL_SOURCES, REGIONS, SPACE_AVERAGE)
class PointExposure(NamedTuple):
    """The exposure at one named point.

    Each ratio is the sum, over all the antennas, of the exposure divided by its limit, as a ratio of powers.
    A ratio of 1 is at the limit.

    Attributes
    ----------
    name : str
        The point's name.
    verdict : Verdict
        Pass, fail or inconclusive.
    reason : str
        The reason for the verdict, in words.
    exposure_ratio : float
        The exposure ratio at the point itself. It comes from the far-field formula, from the aperture model
        of the FCC's OET Bulletin 65 near a dish, or from the computed E and H for a NEC-2 deck.
    body_average_ratio : float
        The mean of the exposure ratio over the height of a standing body.
    near_field_ratio : float
        An upper estimate of the greater of ``exposure_ratio`` and ``body_average_ratio``. It fills in the
        nulls of the antenna patterns. It uses an upper bound on the field near a dish, near a deck's wires,
        and in any reactive near field for which such a bound is known.
    region : FieldRegion
        The field region of the point. If it differs between the antennas, this is the innermost region.
    method : str
        The methods of calculation and of measurement that K.61 gives for that region.
    zone : str
        The zone that the point is in, by the upper estimate of its exposure. It is ``"compliance"`` (within
        the limit for the public), ``"reactive near field"`` (only the bound on the near field is over that
        limit), ``"occupational"`` (over that limit) or ``"exceedance"`` (over the limit for workers too).
    contributions : tuple of Contribution
        Each antenna's contribution, in the site's order.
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
        """The total time-averaged electric field, in V/m.

        For a NEC-2 deck, the computed electric field is used. For any other antenna, the field is that of a
        plane wave with the same power density.
        """
        density = sum(
            part.e_v_per_m**2 / FREE_SPACE_IMPEDANCE_OHM
            if isinstance(part, DeckContribution)
            else part.power_density_w_per_m2
            for part in self.contributions
        )
        return k61.electric_from_power_density(density)


def judge_points(sources: Sources, criteria: Criteria, points: Sequence[Point]) -> Iterator[PointExposure]:
    for start in range(0, len(points), _POINTS_AT_A_TIME):
        some = points[start : start + _POINTS_AT_A_TIME]
        places = body_places(some, sources.site.body_height_m)
        view = sources.view(places)
        columns = (
            np.hsplit(part, len(some)) for part in (_with_floor_ray(sources, some, places, view), *view)
        )
        for point, two_rays, *parts in zip(some, *columns, strict=True):
            yield _exposure(sources, criteria, point, View(*parts), two_rays)


def _with_floor_ray(sources: Sources, points: Sequence[Point], places: FloatArray, view: View) -> FloatArray:
    """``view.filled``, if the ray off each point's floor leaves the antenna with a gain of its own."""
    floor_m = np.repeat([np.nan if p.floor_m is None else p.floor_m for p in points], 1 + BODY_SAMPLES)
    images = np.vstack([places[:2], np.where(np.isnan(floor_m), places[2], 2 * floor_m - places[2])])
    is_above = sources.centres_m[sources.antenna_of_row, 2:] > floor_m
    reflection = sources.site.ground_reflection
    both = (np.sqrt(view.filled) + reflection * np.sqrt(sources.spread(images))) / (1 + reflection)
    for row, deck in sources.decks.items():
        if deck.has_ground:
            # Its levels are not multiplied by the site's (1 + Γ)², and they hold only its own ground's ray.
            both[sources.deck_rows[row]] *= 1 + reflection
            is_above[sources.deck_rows[row]] &= floor_m > deck.antenna.position_m[2] + _SAME_GROUND_M
    return np.where(is_above, both**2, view.filled)


def _exposure(
    sources: Sources, criteria: Criteria, point: Point, view: View, two_rays: FloatArray
) -> PointExposure:
    """The view's first column is the point itself, and the rest are the body."""
    ratios = criteria.judged.ratio(view.spread)
    contributions = tuple(_contributions(sources, criteria.judged, view))
    region = min((part.region for part in contributions), key=_REGIONS.index)
    ratio, body = float(ratios[0]), float(ratios[1:].mean())
    # With no floor the body's place is a guess, so the point alone decides whether the field is reactive.
    reactive = np.asarray(view.reactive[:, : 1 if point.floor_m is None else None].any(axis=1))
    is_bounded = [reactive[row] or row in sources.decks for row in sources.antenna_of_row]
    upper = np.where(np.c_[is_bounded], view.upper, view.filled)
    near = point_or_body(criteria.judged, np.where(upper < UNBOUNDED, upper, view.filled))
    verdict, reason = _verdict(ratio, body, criteria.allowed, is_standing=point.floor_m is not None)
    hot, rule = hot_spot(sources, criteria, view.spread)
    is_binding = point.floor_m is not None and not criteria.limits.is_partial
    if verdict is not Verdict.FAIL and is_binding and hot > criteria.allowed:
        verdict, reason = Verdict.FAIL, hot_spot_text(hot, rule, criteria)
    if verdict is Verdict.PASS:
        doubt = (
            deck_doubt(sources, criteria, point, upper)
            or reactive_doubt(sources, criteria, reactive, upper)
            or estimate_doubt(sources, criteria, view, upper, near)
            or rule_doubt(sources, criteria, point, upper, two_rays)
        )
        if doubt:
            verdict, reason = Verdict.INCONCLUSIVE, doubt
        elif reactive.any():
            reason = f"{BY_BOUND} {share_of_limit(near, criteria.allowed)}."
    zone = ZONE_NAMES[zones_at(view, criteria.public, criteria.workers)[0]]
    method = _method(region, criteria.limits)
    return PointExposure(point.name, verdict, reason, ratio, body, near, region, method, zone, contributions)


def _contributions(sources: Sources, judged: Weights, view: View) -> Iterator[Contribution]:
    distance_m, levels = view.distance_m[:, 0], view.spread[:, 0]
    strongest = sources.strongest_field(levels)
    # The reactive regions are measured from the antenna's whole length, and the far field from its centre.
    inner = (view.clearance_m[:, :1] > sources.edges_m[:, :2]).sum(axis=1)
    regions = inner + ((inner == 2) & (distance_m > sources.edges_m[:, 2]))
    for row, (antenna, share) in enumerate(zip(sources.antennas, judged.shares(levels), strict=True)):
        part = Contribution(
            antenna.name,
            float(distance_m[row]),
            _REGIONS[regions[row]],
            antenna.gain_dbi + 10 * math.log10(max(strongest[row] * distance_m[row] ** 2, _LEAST_GAIN)),
            float(sources.density_at_1_m[row] * strongest[row]),
            float(share),
        )
        if row in sources.decks:
            part = DeckContribution(*part)
            electric, magnetic = sources.density_at_1_m[row] * levels[sources.deck_rows[row]]
            part.e_v_per_m = math.sqrt(electric * FREE_SPACE_IMPEDANCE_OHM)
            part.h_a_per_m = math.sqrt(magnetic / FREE_SPACE_IMPEDANCE_OHM)
        yield part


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


def _method(region: k61.FieldRegion, limits: LimitSet) -> str:
    methods = " or ".join(k61.suitable_methods(region).methods)
    return f"calculate by {methods}, or measure {' and '.join(k61.fields_to_measure(region, limits=limits))}"
