"""K.49's test signal: its envelope, and the ranges to sweep in each region."""

import numpy as np

from handbook_core import k49
from handbook_core.basics import db_from_field_ratio, power_ratio_from_db
from handbook_core.calculators import (
    Answer,
    Axis,
    Band,
    Calculator,
    Chart,
    Choice,
    Line,
    Number,
    Preset,
    Result,
    Rule,
    Step,
)
from handbook_core.k49.levels import (
    MODULATION_DEPTH,
    REGIONS,
    SIGNAL_SOURCE,
    SWEEP_SOURCE,
    TEST_LEVELS,
    TEST_LEVELS_SOURCE,
    TONE_HZ,
)

_PRINTED_DEPTH = 100 * MODULATION_DEPTH


def compute(field: float, depth: float, region: str) -> Result:
    share = depth / 100
    peak, rms = k49.modulated_peak(field, share), k49.modulated_rms(field, share)
    crest_db = db_from_field_ratio(peak / field)
    ranges = k49.sweep_ranges(region)
    criteria = {level.field_v_per_m: level.criterion for level in TEST_LEVELS.values()}
    is_standard = field in criteria and depth == _PRINTED_DEPTH
    return Result(
        answers=[
            Answer("Field at the crest", peak, "V/m", f"{crest_db:.1f} dB above the unmodulated field", 3),
            Answer("Field averaged over the modulation", rms, "V/m", "rms", 3),
            Answer(
                "Amplifier power at the crest",
                power_ratio_from_db(crest_db),
                detail="times the unmodulated power",
                digits=3,
            ),
            Answer("Ranges to sweep", f"{k49.bands_text(ranges)} MHz"),
        ],
        summary=f"This is the test for criterion {criteria[field]}. Set the field before you switch the "
        "modulation on."
        if is_standard
        else "",
        warnings=[*([] if is_standard else [_off_standard()]), *_bands_beyond_ranges(region)],
        charts=[_envelope(field, share), _bands(region)],
        working=[
            Step("Field at the crest", f"E₀ (1 + m) = {field:g} × {1 + share:g} = {peak:.3g} V/m"),
            Step("Increase at the crest", f"20 log {1 + share:g} = {crest_db:.2f} dB"),
            Step("Averaged field (rms)", f"E₀ √(1 + m²/2) = {field:g} × √(1 + {share:g}²/2) = {rms:.3g} V/m"),
        ],
        sources=[SIGNAL_SOURCE, TEST_LEVELS_SOURCE, SWEEP_SOURCE],
    )


def _off_standard() -> str:
    levels = " and ".join(f"{level.field_v_per_m:g}" for level in TEST_LEVELS.values())
    return (
        f"This is not a K.49 test signal. K.49 uses {levels} V/m, with {_PRINTED_DEPTH:g} % amplitude "
        "modulation."
    )


def _bands_beyond_ranges(region: str) -> list[str]:
    return [
        f"One mobile band ends at {high / 1e6:g} MHz, but its test range ends at {stop / 1e6:g} MHz. "
        "Continue the sweep to the end of the band."
        for _, stop in k49.sweep_ranges(region)
        for low, high in k49.mobile_bands(region)
        if low < stop < high
    ]


def _envelope(field_v_per_m: float, depth: float) -> Chart:
    time_s = np.linspace(0, 3 / TONE_HZ, 241)
    envelope = np.asarray(k49.modulated_envelope(time_s, field_v_per_m, depth))
    return Chart(
        "Envelope of the test field",
        Axis("Time", "ms"),
        Axis("Field, rms", "V/m", limits=(0, 2.1 * field_v_per_m)),
        [Rule("Test level", y=field_v_per_m), Line("Envelope", time_s * 1e3, envelope, colour="blue")],
    )


def _bands(region: str) -> Chart:
    bands = k49.mobile_bands(region)
    edges = [(start, stop, stop) for start, stop in bands]
    rows = [(row, row, np.nan) for row in range(1, len(edges) + 1)]
    return Chart(
        f"{REGIONS[region]}: mobile bands and test ranges",
        Axis("Frequency", "Hz", limits=(700e6, 2100e6)),
        Axis(
            "Mobile band",
            "MHz",
            limits=(0, len(edges) + 1),
            names=["", *(k49.bands_text([band]) for band in bands)],
        ),
        [
            *(Band("Range to sweep", *band, colour="green") for band in k49.sweep_ranges(region)),
            Line("Mobile bands", np.ravel(edges), np.ravel(rows), colour="blue"),
        ],
    )


PYTHON = """
peak = k49.modulated_peak(field_v_per_m=$field, depth=$depth / 100)
print("Field at the crest:", format_quantity(peak, "V/m", digits=3))
print("Ranges to sweep:", k49.bands_text(k49.sweep_ranges(region=$region)), "MHz")
"""


CALCULATOR = Calculator(
    title="What signal do I test with?",
    inputs=[
        Number("field", "Unmodulated field", "V/m", 3, 1, 30),
        Number("depth", "Modulation depth", "%", _PRINTED_DEPTH, 0, 100),
        Choice("region", "Region where the telephone is sold", REGIONS, "europe"),
    ],
    presets=[
        Preset(f"Criterion {criterion}, {field:g} V/m", {"field": field})
        for field, criterion in TEST_LEVELS.values()
    ],
    compute=compute,
    python=PYTHON,
)
