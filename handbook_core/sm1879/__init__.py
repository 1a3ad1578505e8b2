"""Recommendation ITU-R SM.1879-1: protecting radio services from power-line telecommunications.

Annex 1 gives the protection criteria, which say how much interference each radio service can accept. Annex 2
reports the limits of five countries, in one appendix for each.

I/N is the ratio of the interference power to the noise power. kT₀b is the thermal noise power in a bandwidth
b at the reference temperature T₀. "Per decade" means for each tenfold increase in distance. An "access" line
is a line of the public electricity network, outside the user's building. A "notch" is a band in which the
system reduces its signal.

The kinds of wiring are ``"in-house"``, ``"lv"`` (low-voltage access lines), ``"mv-overhead"`` and
``"mv-underground"`` (medium-voltage access lines).
"""

from typing import TYPE_CHECKING

from handbook_core.basics.on_first_use import load_on_first_use
from handbook_core.sm1879.distance import extrapolation_slope, field_at_distance, limit_at_distance
from handbook_core.sm1879.named_lines import limit_line, limit_line_names, radiated_requirements, requirement
from handbook_core.sm1879.national.brazil import (
    brazil_coordination_table,
    brazil_limit,
    brazil_low_voltage_table,
    brazil_medium_voltage_table,
)
from handbook_core.sm1879.national.germany import (
    ecc_complaint_table,
    ecc_field_limit,
    ecc_limit,
    ecc_mitigation_table,
    equivalent_erp,
)
from handbook_core.sm1879.national.japan import (
    ISN1,
    StabilisationNetwork,
    common_mode_current,
    japan_allowed_current,
    japan_conducted_limit,
    japan_mains_table,
    japan_radiated_limit,
    japan_radiated_table,
    japan_telecom_table,
)
from handbook_core.sm1879.national.korea import (
    korea_conducted_limit,
    korea_limit,
    korea_protected_bands_table,
    korea_radiated_table,
    korea_setup_table,
)
from handbook_core.sm1879.national.united_states import (
    Zone,
    us_duty,
    us_excluded_bands_table,
    us_limit,
    us_zones,
    us_zones_table,
)

if TYPE_CHECKING:
    from handbook_core.sm1879.criteria import (
        Criterion,
        Measure,
        hf_criteria_table,
        protection_criteria,
        service_criteria,
        vhf_criteria_table,
    )
    from handbook_core.sm1879.interference import (
        aggregate_field,
        allowed_field,
        allowed_interference_to_noise,
        interference_to_noise_from_percent,
        interference_to_noise_from_rise,
        noise_rise,
        separation_distance,
        system_noise_figure,
    )
    from handbook_core.sm1879.judging import Judgement, judge_reading
    from handbook_core.sm1879.national.us_survey import (
        slant_range,
        us_height_corrected_field,
        us_measuring_positions,
    )
    from handbook_core.sm1879.receiver import Allowance, Receiver
else:
    __getattr__, __dir__ = load_on_first_use(
        __name__, ["criteria", "interference", "judging", "national.us_survey", "receiver"]
    )

__all__ = [
    "ISN1",
    "Allowance",
    "Criterion",
    "Judgement",
    "Measure",
    "Receiver",
    "StabilisationNetwork",
    "Zone",
    "aggregate_field",
    "allowed_field",
    "allowed_interference_to_noise",
    "brazil_coordination_table",
    "brazil_limit",
    "brazil_low_voltage_table",
    "brazil_medium_voltage_table",
    "common_mode_current",
    "ecc_complaint_table",
    "ecc_field_limit",
    "ecc_limit",
    "ecc_mitigation_table",
    "equivalent_erp",
    "extrapolation_slope",
    "field_at_distance",
    "hf_criteria_table",
    "interference_to_noise_from_percent",
    "interference_to_noise_from_rise",
    "japan_allowed_current",
    "japan_conducted_limit",
    "japan_mains_table",
    "japan_radiated_limit",
    "japan_radiated_table",
    "japan_telecom_table",
    "judge_reading",
    "korea_conducted_limit",
    "korea_limit",
    "korea_protected_bands_table",
    "korea_radiated_table",
    "korea_setup_table",
    "limit_at_distance",
    "limit_line",
    "limit_line_names",
    "noise_rise",
    "protection_criteria",
    "radiated_requirements",
    "requirement",
    "separation_distance",
    "service_criteria",
    "slant_range",
    "system_noise_figure",
    "us_duty",
    "us_excluded_bands_table",
    "us_height_corrected_field",
    "us_limit",
    "us_measuring_positions",
    "us_zones",
    "us_zones_table",
    "vhf_criteria_table",
]
