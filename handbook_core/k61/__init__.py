"""Recommendation ITU-T K.61 (09/2003): measuring and predicting human exposure to radio fields.

The limits are in ``companions.exposure``, and the methods of Appendix I in ``solvers``.

E is the electric field, H is the magnetic field, S is the power density and λ is the wavelength. Z₀ is the
impedance of free space, about 377 Ω. The specific absorption rate (SAR) is the power that each kilogram of
tissue absorbs. ICNIRP is the International Commission on Non-Ionizing Radiation Protection.
"""

from typing import TYPE_CHECKING

from handbook_core.basics.on_first_use import load_on_first_use
from handbook_core.k61.averaging import (
    SurveyGrid,
    averaging_time,
    metal_clearance,
    spatial_average,
    standing_wave,
    survey_grid,
    time_average,
    worst_duty,
)
from handbook_core.k61.extrapolation import (
    extrapolated_field,
    extrapolated_power,
    field_ratio,
    pilot_extrapolated_field,
    three_axis_field,
    total_field,
)
from handbook_core.k61.near_field import line_antenna_gain, near_field_gain_factor, wave_impedance
from handbook_core.k61.regions import (
    FieldRegion,
    electric_from_power_density,
    far_field_distance,
    field_region,
    field_region_indices,
    field_regions_table,
    fields_to_measure,
    innermost_region,
    power_density_bound,
    power_density_from_electric,
    power_density_from_magnetic,
    region_boundaries,
)
from handbook_core.k61.scope import wavelength
from handbook_core.k61.uncertainty import (
    UncertaintyTerm,
    compliance_margin,
    expanded_uncertainty,
    lowered_limit,
    measurement_verdict,
    uncertainty_penalty,
)

if TYPE_CHECKING:
    from handbook_core.k61.absorption import (
        Tissue,
        sar_from_current,
        sar_from_field,
        sar_from_heating,
        specific_absorption,
    )
    from handbook_core.k61.compliance import JudgedReadings, judge_full_traffic, judge_readings
    from handbook_core.k61.intermittent import JudgedBursts, WorstWindow, judge_bursts
    from handbook_core.k61.mast import Mast, MastRay
    from handbook_core.k61.methods import (
        Method,
        MethodChoice,
        fdtd_cell_count,
        numerical_methods_table,
        suitable_methods,
    )
    from handbook_core.k61.probe_choice import ProbeChoice, choose_probe
    from handbook_core.k61.probe_tests import (
        ProbeTest,
        antenna_factor,
        antenna_factor_test,
        axial_rejection_test,
        axis_isotropy_deviations,
        axis_isotropy_test,
        calibration_factor,
        calibration_factor_test,
        isotropy_deviations,
        isotropy_test,
        linearity_band_test,
        linearity_deviations,
        linearity_test,
        pulsed_signal_test,
        two_signal_test,
    )
    from handbook_core.k61.restrictions import JudgedAbsorption, JudgedRestriction, judge_absorption
else:
    __getattr__, __dir__ = load_on_first_use(
        __name__,
        [
            "absorption",
            "compliance",
            "intermittent",
            "mast",
            "methods",
            "probe_choice",
            "probe_tests",
            "restrictions",
        ],
    )

__all__ = [
    "FieldRegion",
    "JudgedAbsorption",
    "JudgedBursts",
    "JudgedReadings",
    "JudgedRestriction",
    "Mast",
    "MastRay",
    "Method",
    "MethodChoice",
    "ProbeChoice",
    "ProbeTest",
    "SurveyGrid",
    "Tissue",
    "UncertaintyTerm",
    "WorstWindow",
    "antenna_factor",
    "antenna_factor_test",
    "averaging_time",
    "axial_rejection_test",
    "axis_isotropy_deviations",
    "axis_isotropy_test",
    "calibration_factor",
    "calibration_factor_test",
    "choose_probe",
    "compliance_margin",
    "electric_from_power_density",
    "expanded_uncertainty",
    "extrapolated_field",
    "extrapolated_power",
    "far_field_distance",
    "fdtd_cell_count",
    "field_ratio",
    "field_region",
    "field_region_indices",
    "field_regions_table",
    "fields_to_measure",
    "innermost_region",
    "isotropy_deviations",
    "isotropy_test",
    "judge_absorption",
    "judge_bursts",
    "judge_full_traffic",
    "judge_readings",
    "line_antenna_gain",
    "linearity_band_test",
    "linearity_deviations",
    "linearity_test",
    "lowered_limit",
    "measurement_verdict",
    "metal_clearance",
    "near_field_gain_factor",
    "numerical_methods_table",
    "pilot_extrapolated_field",
    "power_density_bound",
    "power_density_from_electric",
    "power_density_from_magnetic",
    "pulsed_signal_test",
    "region_boundaries",
    "sar_from_current",
    "sar_from_field",
    "sar_from_heating",
    "spatial_average",
    "specific_absorption",
    "standing_wave",
    "suitable_methods",
    "survey_grid",
    "three_axis_field",
    "time_average",
    "total_field",
    "two_signal_test",
    "uncertainty_penalty",
    "wave_impedance",
    "wavelength",
    "worst_duty",
]
