"""Is it safe to stand here? The answer from a description of the antennas."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from handbook_core import k61
from handbook_core.assess.exposure import near_bound
from handbook_core.assess.exposure.aperture import APERTURE_MODEL, aperture_of
from handbook_core.assess.exposure.distances import ComplianceDistance, compliance_distances, joint_distance
from handbook_core.assess.exposure.maps import ZoneMap, zone_maps
from handbook_core.assess.exposure.point_checks import Criteria
from handbook_core.assess.exposure.points import (
    BY_BOUND,
    DeckContribution,
    PointExposure,
    judge_points,
)
from handbook_core.assess.exposure.sources import Sources
from handbook_core.assess.exposure.wording import allowed_ratio, listed, summary_of, worst_first_table
from handbook_core.basics import bridge
from handbook_core.basics.checks import Progress
from handbook_core.basics.citations import citations_of, cites
from handbook_core.basics.site import Antenna, Site
from handbook_core.basics.summary import Summary
from handbook_core.basics.verdict import Verdict
from handbook_core.companions import k52
from handbook_core.companions.exposure import LimitSet, gaps, limit_set
from handbook_core.companions.exposure.summation import SEVERAL_SOURCES
from handbook_core.k61.averaging import SPACE_AVERAGE
from handbook_core.k61.regions import REGIONS

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

_CAUTIOUS_ZONES = (
    "The zones and distances include places that are undecided under ICNIRP 2020: where the terms of E and H "
    "together are over the limit up to 30 MHz, or a burst is over the local level above 400 MHz."
)


@cites(k52.GROUND_FACTOR)
class AntennaDistances(NamedTuple):
    """One antenna's compliance distances, for the public and for workers.

    Attributes
    ----------
    antenna : Antenna
        The antenna that they are for.
    limit_w_per_m2 : float
        The limit at the antenna's frequency in W/m², from the set of limits that the site is compared with.
    far_field_m : float
        The distance at which its far field starts, in metres.
    public : ComplianceDistance
        The distances against the limits for the public.
    occupational : ComplianceDistance
        The distances against the limits for workers.
    """

    antenna: Antenna
    limit_w_per_m2: float
    far_field_m: float
    public: ComplianceDistance
    occupational: ComplianceDistance

    @property
    def aperture_efficiency(self) -> float | None:
        """The aperture efficiency, from 0.25 to 1.

        It is None unless the antenna is treated as a dish or a similar aperture antenna.
        """
        aperture = aperture_of(self.antenna)
        return aperture.efficiency if aperture else None


@cites(SEVERAL_SOURCES, k52.ZONES)
class SiteAssessment(NamedTuple):
    """The verdict on a site's points, with its antennas' distances and its zones.

    Attributes
    ----------
    site : Site
        The site that was assessed.
    limits : LimitSet
        The set of limits that the site was compared with.
    uncertainty_db : float or None
        The expanded uncertainty, in dB. None if it was not given.
    verdict : Verdict
        The worst of the points' verdicts.
    summary : str
        The verdict's reason, at the point that decides it.
    points : tuple of PointExposure
        The exposure at each named point.
    antennas : tuple of AntennaDistances
        Each antenna's compliance distances.
    joint_distance_m : float
        The compliance distance of all the antennas together, in metres. At any place that is further than
        this from every antenna, in any direction, the total exposure is within the limit. It is measured from
        an antenna's centre, or from the nearest wire of a NEC-2 deck. It can lie inside a reactive near field
        only if E and H there are computed or have an upper bound.
    plan : ZoneMap
        The zones on a horizontal plane, seen from above.
    side : ZoneMap
        The zones on a vertical plane, seen from the side.
    warnings : tuple of str
        Conditions that you must check before you rely on the verdict and the distances.
    """

    site: Site
    limits: LimitSet
    uncertainty_db: float | None
    verdict: Verdict
    summary: str
    points: tuple[PointExposure, ...]
    antennas: tuple[AntennaDistances, ...]
    joint_distance_m: float
    plan: ZoneMap
    side: ZoneMap
    warnings: tuple[str, ...]

    def __str__(self) -> str:
        return f"{self.verdict.capitalize()}. {self.summary}"

    def __repr__(self) -> str:
        return self._summary().text()

    def _repr_html_(self) -> str:
        return self._summary().html()

    def _summary(self) -> Summary:
        table = worst_first_table("Point", self.points)
        sources = [*self.limits.sources, *citations_of(SiteAssessment)]
        return Summary(str(self), self.warnings, sources, [table], self.site.assumptions)

    @property
    def allowed_ratio(self) -> float:
        """The highest exposure ratio that complies: 1, or less where the uncertainty is over 4 dB."""
        return allowed_ratio(self.uncertainty_db)

    @property
    def worst_point(self) -> PointExposure | None:
        """The point with the highest exposure ratio."""
        return max(self.points, key=lambda point: point.exposure_ratio, default=None)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the zones from above, with the antennas and the points. ``side.plot()`` draws the side view.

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
        """The exposure at each point.

        Returns
        -------
        pandas.DataFrame
            One row for each point, with its verdict, its exposure in per cent of the limit and its field in
            V/m.
        """
        return bridge.to_frame(self)


@cites(SEVERAL_SOURCES, REGIONS, SPACE_AVERAGE, k52.ZONES, k52.GROUND_FACTOR, APERTURE_MODEL)
def assess_site(
    site: Site,
    limits: str | None = None,
    uncertainty_db: float | None = None,
    progress: Progress | None = None,
) -> SiteAssessment:
    """Compare the exposure at a site's points with a set of limits, and map its zones.

    A point fails if the best estimate of its exposure is over the limit. It passes if an upper estimate is
    under the limit. In a reactive near field, the upper estimate is an upper bound on the electric and
    magnetic fields (E and H). Any other point is inconclusive. A site with no points is also inconclusive.

    Parameters
    ----------
    site : Site
        A site with at least one antenna, as `read_site` gives it.
    limits : str, optional
        One of ``companions.exposure.limit_set_names(partial=True)``. By default the set that the site names.
    uncertainty_db : float, optional
        The expanded uncertainty, from 0 to 40 dB. If it is over 4 dB, every limit is lowered by half of the
        excess, as K.61 requires. The distances and the zones use the lowered limits too.
    progress : callable, optional
        A function that is called with the number of steps done and the total number of steps.

    Returns
    -------
    SiteAssessment
        The verdict, with each point's exposure ratio, each antenna's distances in metres, and two maps.

    Examples
    --------
    >>> from handbook_core.readers import Antenna, Point, Site
    >>> top = (0, 0, 10)
    >>> mast = Antenna("A", 900e6, 100, gain_dbi=10, size_m=0.5, position_m=top)
    >>> print(assess_site(Site("Mast", (mast,), (Point("Window", (10, 0, 10)),))))
    Pass. The highest exposure is 45.3 % of the limit, at Window.
    """
    chosen = limit_set(limits or site.limits)
    allowed = allowed_ratio(uncertainty_db)
    sources = Sources(site, chosen)
    judged = sources.weights(chosen)
    cautious = sources.cautious(chosen, judged)
    public, workers = (
        (cautious if tier is chosen else sources.cautious(tier, sources.weights(tier))).lowered(allowed)
        for tier in (limit_set(chosen.name, name) for name in ("public", "occupational"))
    )
    plan, side = zone_maps(sources, public, workers, progress)
    local = sources.weights(chosen.local) if chosen.local else None
    criteria = Criteria(chosen, judged, allowed, public, workers, local)
    points = list(judge_points(sources, criteria, site.points))
    levels = chosen.level("S", sources.frequency_hz).tolist()
    antennas = [
        AntennaDistances(antenna, level, far_m, *distances)
        for antenna, level, far_m, distances in zip(
            sources.antennas,
            levels,
            sources.edges_m[:, 2].tolist(),
            compliance_distances(sources, public, workers),
            strict=True,
        )
    ]
    verdict = Verdict.worst(point.verdict for point in points)
    return SiteAssessment(
        site,
        chosen,
        uncertainty_db,
        verdict,
        " ".join([_summary(verdict, points), *chosen.grade_notes(sources.frequency_hz.min())]),
        tuple(points),
        tuple(antennas),
        joint_distance(sources, cautious.lowered(allowed)),
        plan,
        side,
        (
            *site.warnings,
            *_near_field_warnings(points),
            *_model_warnings(sources),
            *_distance_warnings(sources, antennas),
            *[near_bound.ASSUMPTION] * _uses_bound(sources, antennas, points),
            *_zone_warnings(
                chosen, sources, bool(cautious.added or (cautious.heating > judged.heating).any())
            ),
        ),
    )


def _summary(verdict: Verdict, points: list[PointExposure]) -> str:
    if not points:
        return "The site names no place to judge. Add a [[point]] wherever people can be."
    bounded = [point for point in points if point.reason.startswith(BY_BOUND)]
    if verdict is not Verdict.PASS or not bounded:
        return summary_of(verdict, points, "points")
    highest = max(bounded, key=lambda point: point.near_field_ratio)
    others = [point for point in points if not point.reason.startswith(BY_BOUND)]
    elsewhere = f" Outside that field: {summary_of(verdict, others, 'points')}" if others else ""
    return f"{highest.reason.removesuffix('.')}, at {highest.name}.{elsewhere}"


def _near_field_warnings(points: list[PointExposure]) -> Iterator[str]:
    for region in list(k61.FieldRegion)[:-1]:
        if inside := [point for point in points if point.region is region and not _only_near_decks(point)]:
            names = listed([point.name for point in inside])
            yield (
                f"In the {region} of an antenna: {names}. For an accurate value of the field there, "
                f"{inside[0].method}."
            )


def _only_near_decks(point: PointExposure) -> bool:
    """The moment method is already what K.61 asks for in a near field."""
    return all(
        isinstance(part, DeckContribution) for part in point.contributions if part.region is point.region
    )


def _model_warnings(sources: Sources) -> Iterator[str]:
    for deck in sources.decks.values():
        yield from (f"{deck.antenna.name}: {warning}" for warning in deck.warnings)
        yield from filter(None, [deck.unknown_floor])
    if sources.decks and len(sources.antennas) > 1:
        yield "Each deck is solved alone, without the currents that one antenna causes in another."
    if dishes := [each.antenna.name for each in sources.radiators.values() if each.aperture]:
        yield (
            f"The gain and size of {listed(dishes)} are those of a dish or a similar aperture, so OET 65's "
            "near-field model is used. A pass also needs an upper bound to be under the limit. That bound "
            "assumes that the antenna is not focused on a place nearby."
        )


def _zone_warnings(limits: LimitSet, sources: Sources, is_cautious: bool) -> list[str]:
    if limits.is_partial:
        is_summed = len(sources.antennas) > 1 or sources.antennas[0].carriers > 1
        return [gaps.SUMS_STAND_IN] * is_summed + [gaps.CAUTIOUS_ZONES] * is_cautious
    return [_CAUTIOUS_ZONES] if is_cautious else []


def _distance_warnings(sources: Sources, antennas: list[AntennaDistances]) -> list[str]:
    names = [
        radiator.antenna.name
        for row, radiator in sources.radiators.items()
        if math.isclose(antennas[row].occupational.main_beam_m, radiator.reactive_m, rel_tol=1e-6)
    ]
    if not names:
        return []
    return [
        f"A compliance distance of {listed(names)} is the outer edge of the reactive near field, because "
        "nothing nearer can be shown to be within the limit. The true distance may be shorter."
    ]


def _uses_bound(sources: Sources, antennas: list[AntennaDistances], points: list[PointExposure]) -> bool:
    return any(point.reason.startswith(BY_BOUND) for point in points) or any(
        0 < antennas[row].occupational.main_beam_m < radiator.reactive_m
        for row, radiator in sources.radiators.items()
    )
