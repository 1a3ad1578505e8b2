"""Each probe test as Python."""

from handbook_core.calculators import Snippet
from handbook_core.calculators.k61._probe_readings import axis_readings, power_steps, turned_readings

_CALLS = {
    "two-signals": """
        test = k61.two_signal_test(
            first_v_per_m=$first, second_v_per_m=$second, reading_v_per_m=$reading,
            uncertainty_db=$uncertainty,
        )
        true_field = k61.total_field(fields_v_per_m=[$first, $second])
        print("It should read:", format_quantity(true_field, "V/m"))
    """,
    "calibration": """
        factor = k61.calibration_factor(reference_v_per_m=$reference, reading_v_per_m=$reading)
        test = k61.calibration_factor_test(uncertainty_db=$uncertainty)
        print("CF:", format_quantity(factor))
    """,
    "antenna": """
        factor = k61.antenna_factor(reference_v_per_m=$reference, voltage_v=$voltage)
        test = k61.antenna_factor_test(uncertainty_db=$uncertainty)
        print("AF:", format_quantity(db_from_field_ratio(factor), "dB/m"))
    """,
    "isotropy": "test = k61.isotropy_test(readings_v_per_m=$readings)",
    "axis-isotropy": "test = k61.axis_isotropy_test(angles_deg=$angles, readings_v_per_m=$readings)",
    "linearity": "test = k61.linearity_test(powers_w=$powers, readings_v_per_m=$readings)",
    "linearity-band": """
        test = k61.linearity_band_test(
            powers_w=$powers, readings_v_per_m=$readings, uncertainty_db=$measurement
        )
    """,
    "pulsed": """
        steady = k61.calibration_factor(reference_v_per_m=$reference, reading_v_per_m=$reading)
        pulsed = k61.calibration_factor(reference_v_per_m=$reference, reading_v_per_m=$pulsed)
        test = k61.pulsed_signal_test(steady, pulsed, uncertainty_db=$uncertainty)
    """,
    "axial": "test = k61.axial_rejection_test(aligned_v_per_m=$reading, crossed_v_per_m=$crossed)",
}


def python(code: Snippet) -> None:
    code.add(_CALLS[code["test"]], **_typed_lists(code))
    code.add("""
        print(f"{test.name}:", format_quantity(test.value_db, "dB"))
        print("Verdict:", test.verdict)
    """)


def _typed_lists(code: Snippet) -> dict[str, object]:
    if code["test"] == "isotropy":
        return {"readings": turned_readings(code["turns"])}
    if code["test"] == "axis-isotropy":
        angles_deg, by_axis = axis_readings(code["axes"])
        return {"angles": angles_deg, "readings": by_axis.tolist()}
    if code["test"].startswith("linearity"):
        powers_w, readings = power_steps(code["steps"])
        return {"powers": powers_w, "readings": readings}
    return {}
