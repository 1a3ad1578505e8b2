"""Limits on human exposure: ICNIRP 1998, ICNIRP 2020 and FCC 1.1310. K.61 prints none of its own."""

from handbook_core.companions.exposure.levels import BandLimit, Levels, LimitSet, SarLimits
from handbook_core.companions.exposure.restrictions import (
    BasicRestriction,
    Restricted,
    assessment_advice,
    basic_restrictions,
)
from handbook_core.companions.exposure.sets import limit_set, limit_set_names, sar_limits_table
from handbook_core.companions.exposure.summation import Exposure, allowed_power_density, total_exposure

__all__ = [
    "BandLimit",
    "BasicRestriction",
    "Exposure",
    "Levels",
    "LimitSet",
    "Restricted",
    "SarLimits",
    "allowed_power_density",
    "assessment_advice",
    "basic_restrictions",
    "limit_set",
    "limit_set_names",
    "sar_limits_table",
    "total_exposure",
]
