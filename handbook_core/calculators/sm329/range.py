"""How far to measure, and in which reference bandwidths."""

from dataclasses import replace

import numpy as np

from handbook_core import sm329
from handbook_core.basics import Table
from handbook_core.calculators import (
    Answer,
    Axis,
    Calculator,
    Chart,
    Line,
    Number,
    Preset,
    Result,
    Step,
    Toggle,
)
from handbook_core.calculators._text import hertz
from handbook_core.calculators.sm329 import _transmitter as controls
from handbook_core.calculators.sm329._working import range_advice
from handbook_core.sm329.limits.bandwidths import BANDWIDTHS_HZ, REFERENCE_BANDWIDTHS
from handbook_core.sm329.limits.frequency_range import ROWS, TABLE_1, WAVEGUIDE_FRACTION
from handbook_core.sm329.limits.span import HIGHEST_HZ, LOWEST_HZ


@controls.errors_beside_controls()
def compute(
    fundamental: float, bandwidth: float | None, cutoff: float | None, space: bool, harmonic: int | None
) -> Result:
    emission = (fundamental, bandwidth or 0.0, cutoff or 0.0)
    low_hz, high_hz = sm329.measurement_range(*emission, include_harmonic=harmonic or 1)
    is_extended = high_hz > sm329.measurement_range(*emission)[1]
    row = next(row for row in ROWS if fundamental <= row.highest_fundamental_hz)
    working = [
        Step("Row of Table 1", f"for {hertz(fundamental)}: from {hertz(row.start_hz)} to {row.stop_text()}")
    ]
    if last_harmonic := harmonic if is_extended else row.harmonic:
        edge = f"({hertz(fundamental)} + {hertz(bandwidth / 2)})" if bandwidth else hertz(fundamental)
        relation = ", limited to" if high_hz == HIGHEST_HZ else " ="
        capped = ", the highest frequency that has a limit" if high_hz == HIGHEST_HZ else ""
        working.append(Step("Upper end", f"{last_harmonic} × {edge}{relation} {hertz(high_hz, 7)}{capped}"))
    elif high_hz > row.stop_hz:
        working.append(
            Step(
                "Upper end",
                f"the test must include the whole of the last harmonic, which ends at {hertz(high_hz, 7)}",
            )
        )
    if cutoff:
        text = f"{WAVEGUIDE_FRACTION} × {hertz(cutoff)} = {hertz(WAVEGUIDE_FRACTION * cutoff)}"
        working.append(Step("Waveguide", text))
    stretches = [(max(span.low, low_hz), min(span.high, high_hz)) for span in BANDWIDTHS_HZ]
    rows = [
        (hertz(start), hertz(stop, 7), hertz(sm329.reference_bandwidth((start + stop) / 2, space)))
        for start, stop in stretches
        if start < stop
    ]
    warnings = range_advice(fundamental, high_hz)
    if harmonic and not is_extended:
        warnings.append(f"Harmonic {harmonic} is already in the range of Table 1, or is above 300 GHz.")
    return Result(
        answers=[Answer("Measure from", low_hz, "Hz"), Answer("Up to", high_hz, "Hz", digits=5)],
        summary="The limits apply from 9 kHz to 300 GHz. A test normally covers only the range shown here.",
        warnings=warnings,
        charts=[_chart(fundamental, low_hz, high_hz)],
        tables=[Table("Reference bandwidths in that range", ["From", "To", "Reference bandwidth"], rows)],
        working=working,
        sources=[TABLE_1, REFERENCE_BANDWIDTHS],
    )


def _chart(fundamental_hz: float, low_hz: float, high_hz: float) -> Chart:
    edges_hz = np.array([row.highest_fundamental_hz for row in ROWS])
    corners_hz = np.sort([LOWEST_HZ, *edges_hz, *np.nextafter(edges_hz[:-1], np.inf)])
    lows_hz, highs_hz = sm329.measurement_range(corners_hz)
    return Chart(
        "The measurement range against the fundamental",
        Axis("Fundamental", "Hz", log=True),
        Axis("Spurious frequency", "Hz", log=True),
        [
            Line("Upper end", corners_hz, highs_hz, colour="red"),
            Line("Lower end", corners_hz, lows_hz, colour="blue"),
            Line("The carrier", corners_hz, corners_hz, colour="grey", dashed=True),
            Line("Your range", [fundamental_hz] * 2, [low_hz, high_hz], colour="orange"),
        ],
    )


PYTHON = """
low_hz, high_hz = sm329.measurement_range(
    fundamental_hz=$fundamental, necessary_bandwidth_hz=$?bandwidth, waveguide_cutoff_hz=$?cutoff,
    include_harmonic=$?harmonic,
)
print("Measure from:", format_quantity(low_hz, "Hz"))
print("Up to:", format_quantity(high_hz, "Hz", digits=5))
"""


CALCULATOR = Calculator(
    title="Over what frequency range must I measure?",
    inputs=[
        controls.FUNDAMENTAL,
        replace(
            controls.BANDWIDTH,
            default=None,
            optional=True,
            help="If you give it, the range includes the whole width of the last harmonic.",
        ),
        controls.WAVEGUIDE_CUTOFF,
        Toggle("space", "The transmitter is in a space service"),
        Number(
            *("harmonic", "Extend the range to this harmonic", "", None, 2, 20),
            integer=True,
            optional=True,
            help="Leave it empty for the range of Table 1. For a vehicle radar at 76 to 77 GHz, give 3.",
        ),
    ],
    presets=[
        Preset("2.4 GHz Wi-Fi", {"fundamental": 2.442e9, "bandwidth": 20e6}),
        Preset("23 GHz link in waveguide", {"fundamental": 23e9, "bandwidth": 28e6, "cutoff": 14e9}),
        Preset("Vehicle radar, 76 to 77 GHz", {"fundamental": 76.5e9, "bandwidth": 1e9, "harmonic": 3}),
    ],
    compute=compute,
    python=PYTHON,
)
