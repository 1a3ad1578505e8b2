"""An uncertainty budget after the GUM, and the 4 dB rule that turns it into a verdict."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from handbook_core.basics.checks import Values, non_negative, one_of, positive, single, unwrap
from handbook_core.basics.citations import K61, Citation, Sourcing, cites
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.verdict import Verdict

FOUR_DB_RULE = Citation(K61, "§ 7.1.2")
BUDGET = Citation(K61, "§ 7.2")
GUM = Citation("ISO/IEC Guide to the Expression of Uncertainty in Measurement", "", Sourcing.UNCHECKED)

ACCEPTED_UNCERTAINTY_DB = 4.0
COVERAGE_FACTOR = 2
# Each bound over the standard deviation of its distribution.
DIVISORS = {
    "normal": 2.0,
    "standard": 1.0,
    "rectangular": math.sqrt(3),
    "triangular": math.sqrt(6),
    "u-shaped": math.sqrt(2),
}


@cites(BUDGET, GUM)
class UncertaintyTerm(NamedTuple):
    """One term of an uncertainty budget: an error within ± ``bound_db``.

    Attributes
    ----------
    name : str
        Where the error comes from.
    bound_db : float
        The error's bound in dB, 0 or more.
    distribution : str
        The error's probability distribution: ``"normal"`` (for the 95 % value on a calibration certificate),
        ``"standard"`` (the bound is one standard deviation), ``"rectangular"`` (for the limits on a data
        sheet), ``"u-shaped"`` (for impedance mismatch) or ``"triangular"``.
    """

    name: str
    bound_db: float
    distribution: str = "rectangular"

    @property
    def standard_db(self) -> float:
        """The standard uncertainty u of this term, which is one standard deviation, in dB."""
        divisor = DIVISORS[one_of("distribution", self.distribution, DIVISORS)]
        return single("bound_db", non_negative("bound_db", self.bound_db)) / divisor


@cites(FOUR_DB_RULE, BUDGET, GUM)
def expanded_uncertainty(terms: Iterable[UncertaintyTerm]) -> float:
    """The expanded uncertainty of independent terms at 95 % confidence, in dB: U = 2·√(Σ u²).

    Parameters
    ----------
    terms : iterable of UncertaintyTerm
        The terms of the uncertainty budget. There must be at least one.

    Returns
    -------
    float
        The expanded uncertainty U, in dB.

    Examples
    --------
    >>> probe = UncertaintyTerm("Probe", 3, "normal")
    >>> site = UncertaintyTerm("Site", 2, "standard")
    >>> expanded_uncertainty([probe, site])
    5.0
    """
    deviations = [term.standard_db for term in terms]
    if not deviations:
        raise HandbookError("terms is empty; a budget needs at least one.", "terms")
    return COVERAGE_FACTOR * math.hypot(*deviations)


@cites(FOUR_DB_RULE)
def uncertainty_penalty(uncertainty_db: Values) -> Values:
    """The amount by which the limit is lowered when the uncertainty U is over 4 dB: (U − 4)/2, in dB.

    If U is 4 dB or less, the limit does not change.

    Parameters
    ----------
    uncertainty_db : float or array
        The measurement's expanded uncertainty U, in dB, 0 or more.

    Returns
    -------
    float or array
        The reduction of the limit in dB, 0 or more.

    Examples
    --------
    >>> uncertainty_penalty(7), uncertainty_penalty(2)
    (1.5, 0.0)
    """
    return unwrap(np.maximum(non_negative("uncertainty_db", uncertainty_db) - ACCEPTED_UNCERTAINTY_DB, 0) / 2)


@cites(FOUR_DB_RULE)
def lowered_limit(limit_v_per_m: Values | float, uncertainty_db: Values) -> Values:
    """The highest measured field that passes: a limit on E or H, lowered by `uncertainty_penalty`.

    Parameters
    ----------
    limit_v_per_m : float or array
        The limit on E in V/m, or on H in A/m, above 0.
    uncertainty_db : float or array
        The measurement's expanded uncertainty U, in dB, 0 or more.

    Returns
    -------
    float or array
        The lowered limit, in the same unit.

    Examples
    --------
    >>> round(lowered_limit(100, uncertainty_db=10), 1)
    70.8
    """
    lowered = 10 ** (-np.asarray(uncertainty_penalty(uncertainty_db)) / 20)
    return unwrap(positive("limit_v_per_m", limit_v_per_m) * lowered)


@cites(FOUR_DB_RULE)
def compliance_margin(exposure_ratio: Values, uncertainty_db: Values | float) -> Values:
    """How far a measurement is under the limit, in dB: −10·log(ratio) − ½(U − 4).

    The second term is `uncertainty_penalty`. It is 0 if U is 4 dB or less.

    Parameters
    ----------
    exposure_ratio : float or array
        A ratio of powers, (field / limit)², 0 or more.
    uncertainty_db : float or array
        The measurement's expanded uncertainty U, in dB, 0 or more.

    Returns
    -------
    float or array
        The margin in dB. It is negative if the lowered limit is exceeded, and infinite if the ratio is 0.

    Examples
    --------
    >>> round(compliance_margin(0.5, uncertainty_db=6), 2)
    2.01
    """
    with np.errstate(divide="ignore"):
        under_limit_db = -10 * np.log10(non_negative("exposure_ratio", exposure_ratio))
    return unwrap(under_limit_db - np.asarray(uncertainty_penalty(uncertainty_db)))


@cites(FOUR_DB_RULE)
def measurement_verdict(exposure_ratio: Values, uncertainty_db: Values | float) -> Verdict:
    """Pass if every exposure ratio meets the limit, lowered by `uncertainty_penalty`. Otherwise fail.

    Parameters
    ----------
    exposure_ratio : float or array
        A ratio of powers, (field / limit)², 0 or more.
    uncertainty_db : float or array
        The measurement's expanded uncertainty U, in dB, 0 or more.

    Returns
    -------
    Verdict
        One verdict on all the ratios. It is inconclusive only for an empty array.

    Examples
    --------
    >>> measurement_verdict(0.9, uncertainty_db=4).value
    'pass'
    >>> measurement_verdict(0.9, uncertainty_db=6).value
    'fail'
    """
    margins_db = np.asarray(compliance_margin(exposure_ratio, uncertainty_db))
    if not margins_db.size:
        return Verdict.INCONCLUSIVE
    return Verdict.PASS if margins_db.min() >= 0 else Verdict.FAIL
