"""K.61 (09/2003) prints formulas but no worked example, so these come from arithmetic and from textbooks."""

from collections.abc import Iterator

from handbook_core import k61
from handbook_core.validation import Reference

TITLE = "K.61: regions, averaging and extrapolation"

# The Fresnel integrals C(w) and S(w), from scipy.special.fresnel.
FRESNEL = {0.5: (0.4923442, 0.0647324), 1: (0.7798934, 0.4382591), 2: (0.4882534, 0.3434157)}


def references() -> Iterator[Reference]:
    for what, expected, computed, unit, arithmetic in (
        ("Far field, D = 2 m, 900 MHz", 24.02, k61.far_field_distance(900e6, 2), "m", "2 × 2² / 0.3331"),
        ("Far field, D = 1.5 m, 100 MHz", 8.99, k61.far_field_distance(100e6, 1.5), "m", "3 × 2.998"),
        ("Averaging time at 28 GHz", 2.06, k61.averaging_time(28e9) / 60, "min", "68 / 28^1.05"),
        ("Averaging time at 60 GHz", 0.92, k61.averaging_time(60e9) / 60, "min", "68 / 60^1.05"),
        ("Limit lowered for U = 7 dB", 1.5, k61.uncertainty_penalty(7), "dB", "(7 − 4) / 2"),
        ("SAR at 40 V/m in muscle", 1.51, k61.sar_from_field(40, 0.943, 1000), "W/kg", "0.943 × 40² / 1000"),
        ("Four carriers", 4.69, k61.extrapolated_field(3, 4, 0.8, 0.6), "V/m", "3 × √(1 + 3 × 0.8 × 0.6)"),
        ("ρ of two sources", 0.94, float(k61.field_ratio([20, 25], [28, 41.25])), "", "√(0.510 + 0.367)"),
    ):
        yield Reference(what, expected, computed, 0.005, unit, f"By hand, {arithmetic}")
    frequency_hz, size_m = 900e6, 10.0
    for argument, (cosine, sine) in FRESNEL.items():
        distance_m = size_m**2 / (2 * k61.wavelength(frequency_hz) * argument**2)
        yield Reference(
            f"Near-field gain factor of a line source, where D / √(2λr) = {argument}",
            (cosine**2 + sine**2) / argument**2,
            k61.near_field_gain_factor(distance_m, frequency_hz, size_m),
            1e-6,
            "",
            "SciPy's Fresnel integrals",
        )
