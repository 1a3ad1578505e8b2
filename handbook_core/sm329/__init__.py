"""Recommendation ITU-R SM.329-8 (2000): spurious emissions.

Describe a `Transmitter`, then ask for its `requirement` (its limits) and its `sweep_plan` (the settings of a
spectrum analyser). `spurious_limit` gives the limit at one frequency or at an array of frequencies. The other
functions are the formulas for measurements, and the Recommendation's tables.

Tables 2 to 5 give the limits of Category A (worldwide), B (Europe), C (United States and Canada) and D
(Japan). A "row" is one line of such a table: the limit for one kind of equipment. A limit applies to the
power in a stated bandwidth, which is called the reference bandwidth. The "boundary" is the offset from the
carrier at which the spurious domain, and so the limit, begins. The "feeder" is the transmission line to the
antenna.

PEP is peak envelope power, e.i.r.p. is equivalent isotropically radiated power, e.r.p. is effective radiated
power, pfd is power flux density, and rms is root mean square. λ is the wavelength. A "mask" is a limit line:
a limit as a function of frequency.
"""

from typing import TYPE_CHECKING

from handbook_core.basics.on_first_use import load_on_first_use
from handbook_core.sm329.limits.bandwidths import (
    chirp_reference_bandwidth,
    pulse_reference_bandwidth,
    reference_bandwidth,
    reference_bandwidth_table,
)
from handbook_core.sm329.limits.boundary import (
    boundary_case,
    boundary_rule_table,
    boundary_thresholds,
    boundary_thresholds_table,
    fixed_satellite_thresholds_table,
    radar_boundary,
    spurious_boundary,
)
from handbook_core.sm329.limits.category_a import category_a_levels_table, category_a_table
from handbook_core.sm329.limits.category_b import category_b_table
from handbook_core.sm329.limits.category_c import category_c_table
from handbook_core.sm329.limits.category_d import category_d_table
from handbook_core.sm329.limits.category_z import (
    category_z_eirp,
    category_z_limit,
    category_z_table,
    ite_limits,
)
from handbook_core.sm329.limits.domains import emission_domain, governing_bandwidth, governing_bandwidth_table
from handbook_core.sm329.limits.frequency_range import measurement_range, measurement_range_table
from handbook_core.sm329.limits.lookup import SpuriousLimit, spurious_limit
from handbook_core.sm329.limits.requirement import (
    TransmitterRequirement,
    narrowband_mask,
    requirement,
    spurious_mask,
)
from handbook_core.sm329.limits.services import service_named, service_table
from handbook_core.sm329.limits.steps import (
    BandwidthStep,
    fixed_service_steps,
    fixed_service_steps_table,
    land_mobile_steps,
    land_mobile_steps_above_1_ghz_table,
    land_mobile_steps_below_1_ghz_table,
)
from handbook_core.sm329.limits.transmitter import Transmitter
from handbook_core.sm329.limits.working import AppliedRow
from handbook_core.sm329.measuring.conversions import (
    conversion_table,
    eirp_from_erp,
    eirp_from_field,
    eirp_from_pfd,
    eirp_level_from_field,
    electric_from_magnetic_field,
    erp_from_eirp,
    field_from_eirp,
    field_from_pfd,
    field_level_from_eirp,
    magnetic_from_electric_field,
    pfd_from_eirp,
    pfd_from_field,
)

if TYPE_CHECKING:
    from handbook_core.sm329.limits.products import (
        Product,
        conversion_products,
        harmonic_products,
        intermodulation_products,
    )
    from handbook_core.sm329.limits.sweeps import Sweep, SweepPlan, sweep_plan
    from handbook_core.sm329.measuring.judging import judge_level
    from handbook_core.sm329.measuring.methods import (
        cabinet_eirp_limit,
        calibration_factor,
        chain_calibration_factor,
        eirp_from_reading,
        far_field_distance,
        judge_eirp,
        largest_ground_plane_gap,
        nearest_measuring_distance,
        path_loss,
        power_from_reading,
        site_verdict,
        substituted_level,
    )
    from handbook_core.sm329.measuring.other_bandwidths import (
        RestatedLevel,
        judge_scaled_reading,
        judge_summed_readings,
    )
    from handbook_core.sm329.measuring.passive_protection import (
        PassiveHarmonic,
        harmonics_in_passive_bands,
        protection_distance,
        sensor_flux_threshold,
    )
    from handbook_core.sm329.measuring.passive_thresholds import (
        PassiveBand,
        passive_bands,
        passive_sensor_table,
        passive_sensor_thresholds,
        radio_astronomy_table,
        radio_astronomy_thresholds,
    )
    from handbook_core.sm329.measuring.related import related_recommendations_table
    from handbook_core.sm329.measuring.resolution import (
        SummedLevel,
        VideoBandwidth,
        level_in_reference_bandwidth,
        nearest_measurable_boundary,
        sum_readings,
        video_bandwidth,
        widest_resolution_bandwidth,
    )
    from handbook_core.sm329.measuring.sensitivity import (
        average_reading,
        modulated_level,
        noise_floor,
        rejection_filter_table,
    )
else:
    __getattr__, __dir__ = load_on_first_use(
        __name__,
        [
            "limits.products",
            "limits.sweeps",
            "measuring.judging",
            "measuring.methods",
            "measuring.other_bandwidths",
            "measuring.passive_protection",
            "measuring.passive_thresholds",
            "measuring.related",
            "measuring.resolution",
            "measuring.sensitivity",
        ],
    )

__all__ = [
    "AppliedRow",
    "BandwidthStep",
    "PassiveBand",
    "PassiveHarmonic",
    "Product",
    "RestatedLevel",
    "SpuriousLimit",
    "SummedLevel",
    "Sweep",
    "SweepPlan",
    "Transmitter",
    "TransmitterRequirement",
    "VideoBandwidth",
    "average_reading",
    "boundary_case",
    "boundary_rule_table",
    "boundary_thresholds",
    "boundary_thresholds_table",
    "cabinet_eirp_limit",
    "calibration_factor",
    "category_a_levels_table",
    "category_a_table",
    "category_b_table",
    "category_c_table",
    "category_d_table",
    "category_z_eirp",
    "category_z_limit",
    "category_z_table",
    "chain_calibration_factor",
    "chirp_reference_bandwidth",
    "conversion_products",
    "conversion_table",
    "eirp_from_erp",
    "eirp_from_field",
    "eirp_from_pfd",
    "eirp_from_reading",
    "eirp_level_from_field",
    "electric_from_magnetic_field",
    "emission_domain",
    "erp_from_eirp",
    "far_field_distance",
    "field_from_eirp",
    "field_from_pfd",
    "field_level_from_eirp",
    "fixed_satellite_thresholds_table",
    "fixed_service_steps",
    "fixed_service_steps_table",
    "governing_bandwidth",
    "governing_bandwidth_table",
    "harmonic_products",
    "harmonics_in_passive_bands",
    "intermodulation_products",
    "ite_limits",
    "judge_eirp",
    "judge_level",
    "judge_scaled_reading",
    "judge_summed_readings",
    "land_mobile_steps",
    "land_mobile_steps_above_1_ghz_table",
    "land_mobile_steps_below_1_ghz_table",
    "largest_ground_plane_gap",
    "level_in_reference_bandwidth",
    "magnetic_from_electric_field",
    "measurement_range",
    "measurement_range_table",
    "modulated_level",
    "narrowband_mask",
    "nearest_measurable_boundary",
    "nearest_measuring_distance",
    "noise_floor",
    "passive_bands",
    "passive_sensor_table",
    "passive_sensor_thresholds",
    "path_loss",
    "pfd_from_eirp",
    "pfd_from_field",
    "power_from_reading",
    "protection_distance",
    "pulse_reference_bandwidth",
    "radar_boundary",
    "radio_astronomy_table",
    "radio_astronomy_thresholds",
    "reference_bandwidth",
    "reference_bandwidth_table",
    "rejection_filter_table",
    "related_recommendations_table",
    "requirement",
    "sensor_flux_threshold",
    "service_named",
    "service_table",
    "site_verdict",
    "spurious_boundary",
    "spurious_limit",
    "spurious_mask",
    "substituted_level",
    "sum_readings",
    "sweep_plan",
    "video_bandwidth",
    "widest_resolution_bandwidth",
]
