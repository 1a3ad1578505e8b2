"""What the FCC asks at each point of a site: which sign, and who shares the duty to correct it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from handbook_core.assess.exposure.point_checks import Criteria, body_places
from handbook_core.assess.exposure.points import judge_points
from handbook_core.assess.exposure.site import SiteAssessment
from handbook_core.assess.exposure.sources import Sources, Weights
from handbook_core.basics.citations import cites
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.site import Point
from handbook_core.basics.verdict import Verdict
from handbook_core.companions.exposure import LimitSet, SignCategory, limit_set
from handbook_core.companions.exposure.documents import FCC_SHARED_DUTY, FCC_SIGNS
from handbook_core.companions.exposure.icnirp_1998 import SKIN_ABOVE_HZ
from handbook_core.companions.exposure.signs import CATEGORY_FOUR_FACTOR, SHARED_DUTY_RATIO

# The tier, and the multiple of its limit, at the top of each category.
_TOPS = {
    SignCategory.ONE: ("public", 1),
    SignCategory.TWO: ("occupational", 1),
    SignCategory.THREE: ("occupational", CATEGORY_FOUR_FACTOR),
}


@cites(FCC_SHARED_DUTY)
@dataclass(frozen=True)
class DutyShare:
    """One antenna's contribution at a point where the exposure is over the limit.

    Attributes
    ----------
    antenna : str
        The antenna's name.
    exposure_ratio : float
        The exposure from this antenna alone divided by the limit, as a ratio of powers. It is the value at
        the point or the value for a body at that point, whichever is higher.
    over_5_percent : bool
        Whether this antenna alone causes more than 5 % of the limit, so that its licensee shares the
        responsibility for correcting the exposure. All the antennas of one licensee are added together, so
        False does not exempt a licensee who has other antennas.
    """

    antenna: str
    exposure_ratio: float
    over_5_percent: bool


@cites(FCC_SIGNS, FCC_SHARED_DUTY)
@dataclass(frozen=True)
class PointDuties:
    """The FCC's category of warning sign for one point, and the antennas that put it over the limit.

    Attributes
    ----------
    name : str
        The point's name.
    category : SignCategory or None
        The category, which says what sign is needed. None where the calculation cannot decide it, as in a
        reactive near field.
    lowest_category : SignCategory
        The lowest category that the point can have. The true category may be higher if ``category`` is None.
    shares : tuple of DutyShare
        Every antenna, strongest first, if the point fails the site's limits. Otherwise empty.
    """

    name: str
    category: SignCategory | None
    lowest_category: SignCategory
    shares: tuple[DutyShare, ...]


@cites(FCC_SIGNS, FCC_SHARED_DUTY)
def fcc_duties(assessment: SiteAssessment) -> tuple[PointDuties, ...]:
    """Apply the FCC's rules on warning signs and on shared responsibility to each point of a site.

    Where the limit is exceeded, every licensee who causes more than 5 % of the limit shares the
    responsibility. This is the 5 % rule.

    The exposure is compared with each boundary between sign categories in the same way as with the site's
    limit, so the result can be inconclusive for the same reasons. If the uncertainty lowers the limit, it
    also lowers these boundaries and the 5 % threshold. The risk of injury from touching an antenna, which
    requires a red DANGER sign, is not assessed.

    Parameters
    ----------
    assessment : SiteAssessment
        The result of `assess_site`, with the limits ``"fcc-public"`` or ``"fcc-occupational"``.

    Returns
    -------
    tuple of PointDuties
        One for each point, in the site's order.

    Examples
    --------
    >>> from handbook_core.assess import assess_site
    >>> from handbook_core.readers import Antenna, Point, Site
    >>> top = (0, 0, 10)
    >>> mast = Antenna("A", 900e6, 100, gain_dbi=10, size_m=0.5, position_m=top)
    >>> site = Site("Mast", (mast,), (Point("Window", (4, 0, 10)),))
    >>> (window,) = fcc_duties(assess_site(site, "fcc-public"))
    >>> window.category.sign
    'NOTICE, blue'
    """
    if not assessment.limits.is_fcc:
        raise HandbookError(
            f"The site was judged by {assessment.limits.name}, and these duties are the FCC's. "
            "Assess it with fcc-public or fcc-occupational.",
            "assessment",
        )
    count = len(assessment.points)
    lowest, decided = [SignCategory.ONE] * count, [False] * count
    remaining = list(range(count))
    for category, (tier, factor) in _TOPS.items():
        verdicts = _verdicts(assessment, remaining, limit_set(assessment.limits.name, tier), factor)
        for index, verdict in verdicts.items():
            if verdict is Verdict.FAIL:
                lowest[index] = SignCategory(category + 1)
            decided[index] = lowest[index] is (category if verdict is Verdict.PASS else SignCategory.FOUR)
        remaining = [index for index in remaining if verdicts[index] is Verdict.FAIL]
    sources = Sources(assessment.site, assessment.limits)
    weights = sources.weights(assessment.limits)
    return tuple(
        PointDuties(
            point.name,
            category if is_decided else None,
            category,
            _shares(sources, weights, point, assessment.allowed_ratio)
            if found.verdict is Verdict.FAIL
            else (),
        )
        for point, found, category, is_decided in zip(
            assessment.site.points, assessment.points, lowest, decided, strict=True
        )
    )


def _verdicts(
    assessment: SiteAssessment, indices: Sequence[int], limits: LimitSet, factor: float
) -> Mapping[int, Verdict]:
    if factor == 1 and limits.name == assessment.limits.name:
        return {index: assessment.points[index].verdict for index in indices}
    sources = Sources(assessment.site, limits)
    weights = sources.weights(limits)
    criteria = Criteria(limits, weights, factor * assessment.allowed_ratio, weights, weights, None)
    points = judge_points(sources, criteria, [assessment.site.points[index] for index in indices])
    return {index: point.verdict for index, point in zip(indices, points, strict=True)}


def _shares(sources: Sources, weights: Weights, point: Point, allowed: float) -> tuple[DutyShare, ...]:
    terms = weights.heating_terms(sources.spread(body_places([point], sources.site.body_height_m)))
    body = terms[:, 1:]
    over_body = np.where(sources.frequency_hz > SKIN_ABOVE_HZ, body.max(axis=1), body.mean(axis=1))
    shares = [
        DutyShare(antenna.name, ratio, ratio > SHARED_DUTY_RATIO * allowed)
        for antenna, ratio in zip(sources.antennas, np.maximum(terms[:, 0], over_body).tolist(), strict=True)
    ]
    return tuple(sorted(shares, key=lambda share: -share.exposure_ratio))
