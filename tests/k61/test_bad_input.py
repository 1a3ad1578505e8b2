from math import inf, nan

import pytest

from handbook_core import HandbookError, k61

FAR = k61.FieldRegion.FAR


@pytest.mark.parametrize(
    ("function", "arguments", "blamed"),
    [
        (k61.wavelength, (8999,), "frequency_hz"),
        (k61.wavelength, (300e9 + 1,), "frequency_hz"),
        (k61.averaging_time, (nan,), "frequency_hz"),
        (k61.averaging_time, ("900 MHz",), "frequency_hz"),
        (k61.far_field_distance, (1e9, 0), "antenna_size_m"),
        (k61.field_region, (-1, 1e9, 1), "distance_m"),
        (k61.field_region, ([1, 2], 1e9, 1), None),
        (k61.fields_to_measure, ("near",), "region"),
        (k61.fields_to_measure, (FAR, 0), "impedance_ohm"),
        (k61.wave_impedance, (1, 1e9, "horn"), "source"),
        (k61.sar_from_field, (1, 1, 0), "density_kg_per_m3"),
        (k61.sar_from_current, (1, 0, 1000), "conductivity_s_per_m"),
        (k61.time_average, ([1, 2], [1, 2, 3]), "durations_s"),
        (k61.spatial_average, ([],), "fields_v_per_m"),
        (k61.worst_duty, (0, 1, 360), "on_s"),
        (k61.standing_wave, (1, 1e9, 1.1), "reflection"),
        (k61.survey_grid, (1000, 1001), "width_m"),
        (k61.expanded_uncertainty, ([],), "terms"),
        (k61.expanded_uncertainty, ([k61.UncertaintyTerm("Cable", 1, "flat")],), "distribution"),
        (k61.measurement_verdict, (nan, 3), "exposure_ratio"),
        (k61.measurement_verdict, (0.5, -1), "uncertainty_db"),
        (k61.extrapolated_field, (1, 0), "carriers"),
        (k61.extrapolated_field, (1, 2.5), "carriers"),
        (k61.extrapolated_field, (1, 2, 1.1), "apc"),
        (k61.extrapolated_field, (1, 2, 1, 1.1), "dtx"),
        (k61.pilot_extrapolated_field, (1, 0.9), "power_ratio"),
        (k61.total_field, ([1, inf],), "fields_v_per_m"),
        (k61.field_ratio, ([], []), "fields_v_per_m"),
        (k61.field_ratio, ([1, 2], [28]), "limits_v_per_m"),
        (k61.isotropy_test, ([10, 10],), "readings_v_per_m"),
        (k61.isotropy_test, ([[10, 10, 10]],), "readings_v_per_m"),
        (k61.linearity_test, ([1, 1, 2], [1, 1, 1]), "powers_w"),
        (k61.linearity_test, ([1, 2, 3, 4], [1, 1, 1]), "powers_w"),
        (k61.axis_isotropy_test, ([0, 180, 90], [1, 1, 0]), "angles_deg"),
        (k61.axis_isotropy_test, ([0, 1, 2], [1, 1, 1]), "angles_deg"),
        (k61.axis_isotropy_test, ([0, 60, 90], [1, 1]), "readings_v_per_m"),
        (k61.axis_isotropy_test, ([0, 60, 90], [0, 1, 1]), "readings_v_per_m"),
        (k61.innermost_region, (1, (1e9,), 1), "band_hz"),
        (k61.Tissue, (1, 0, 1000), "conductivity_s_per_m"),
        (k61.two_signal_test, (3, 4, 0), "reading_v_per_m"),
        (k61.choose_probe, (FAR, 1), "highest_frequency_hz"),
        (k61.suitable_methods, (FAR, "city"), "surroundings"),
        (k61.suitable_methods, (FAR, "open", "E"), "quantity"),
    ],
)
def test_the_error_names_its_argument(function, arguments, blamed):
    with pytest.raises(HandbookError) as caught:
        function(*arguments)
    assert caught.value.argument == blamed
