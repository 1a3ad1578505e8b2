"""Limits on human exposure: ICNIRP 1998, ICNIRP 2020, the FCC's limits and Canada's Safety Code 6.

K.61 itself contains no limits. ICNIRP is the International Commission on Non-Ionizing Radiation Protection,
and the FCC is the Federal Communications Commission of the United States.

A basic restriction limits a quantity in the body, such as the specific absorption rate (SAR). A reference
level limits a quantity that can be measured outside the body: the electric field E, the magnetic field H or
the power density S.
"""

from handbook_core.companions.exposure.exemption import Exemption, ExemptionRoute, RfSource, fcc_exemption
from handbook_core.companions.exposure.levels import BandLimit, Levels, LimitSet, SarLimits
from handbook_core.companions.exposure.restrictions import (
    BasicRestriction,
    Restricted,
    assessment_advice,
    basic_restrictions,
)
from handbook_core.companions.exposure.sets import limit_set, limit_set_names, sar_limits_table
from handbook_core.companions.exposure.signs import SignCategory
from handbook_core.companions.exposure.summation import Exposure, allowed_power_density, total_exposure
from handbook_core.companions.exposure.thresholds import (
    fcc_erp_threshold,
    fcc_least_distance,
    fcc_power_threshold,
)

__all__ = [
    "BandLimit",
    "BasicRestriction",
    "Exemption",
    "ExemptionRoute",
    "Exposure",
    "Levels",
    "LimitSet",
    "Restricted",
    "RfSource",
    "SarLimits",
    "SignCategory",
    "allowed_power_density",
    "assessment_advice",
    "basic_restrictions",
    "fcc_erp_threshold",
    "fcc_exemption",
    "fcc_least_distance",
    "fcc_power_threshold",
    "limit_set",
    "limit_set_names",
    "sar_limits_table",
    "total_exposure",
]
