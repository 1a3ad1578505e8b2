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
from handbook_core.sm329.limits.bandwidths import BANDWIDTHS_HZ, REFERENCE_BANDWIDTHS
from handbook_core.sm329.limits.frequency_range import MAY_EXTEND_ABOVE_HZ, ROWS, TABLE_1, WAVEGUIDE_FRACTION
from handbook_core.sm329.limits.span import HIGHEST_HZ, LOWEST_HZ


@controls.errors_beside_controls()
def compute(fundamental: float, bandwidth: float | None, cutoff: float | None, space: bool) -> Result:
    low_hz, high_hz = sm329.measurement_range(fundamental, bandwidth or 0.0, cutoff or 0.0)
    row = next(row for row in ROWS if fundamental <= row.highest_fundamental_hz)
    working = [Step("Row", f"for {hertz(fundamental)}: from {hertz(row.start_hz)} to {row.stop_text()}")]
    if row.harmonic:
        edge = f"({hertz(fundamental)} + {hertz(bandwidth / 2)})" if bandwidth else hertz(fundamental)
        capped = ", where the limits end" if high_hz == HIGHEST_HZ else ""
        working.append(Step("Top", f"{row.harmonic} × {edge} → {hertz(high_hz, 7)}{capped}"))
    elif high_hz > row.stop_hz:
        working.append(Step("Top", f"that would cut through a harmonic, which ends at {hertz(high_hz, 7)}"))
    if cutoff:
        text = f"{WAVEGUIDE_FRACTION} × {hertz(cutoff)} = {hertz(WAVEGUIDE_FRACTION * cutoff)}"
        working.append(Step("Waveguide", text))
    stretches = [(max(span.low, low_hz), min(span.high, high_hz)) for span in BANDWIDTHS_HZ]
    rows = [
        (hertz(start), hertz(stop, 7), hertz(sm329.reference_bandwidth((start + stop) / 2, space)))
        for start, stop in stretches
        if start < stop
    ]
    extend = "To protect a particular service you may have to go on to the third harmonic or beyond (§ 2.5)."
    return Result(
        answers=[Answer("Measure from", low_hz, "Hz"), Answer("Up to", high_hz, "Hz", digits=5)],
        summary="The limits hold from 9 kHz to 300 GHz; this is the part that a test normally covers.",
        warnings=[extend] if fundamental > MAY_EXTEND_ABOVE_HZ else [],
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
            Line("Up to", corners_hz, highs_hz, colour="red"),
            Line("From", corners_hz, lows_hz, colour="blue"),
            Line("The carrier", corners_hz, corners_hz, colour="grey", dashed=True),
            Line("Your range", [fundamental_hz] * 2, [low_hz, high_hz], colour="orange"),
        ],
    )


PYTHON = """
low_hz, high_hz = sm329.measurement_range(
    fundamental_hz=$fundamental, necessary_bandwidth_hz=$?bandwidth, waveguide_cutoff_hz=$?cutoff,
)
print("Measure from:", format_quantity(low_hz, "Hz"))
print("Up to:", format_quantity(high_hz, "Hz", digits=5))
"""


CALCULATOR = Calculator(
    title="How far must I measure?",
    inputs=[
        controls.FUNDAMENTAL,
        replace(
            controls.BANDWIDTH,
            default=None,
            optional=True,
            help="Give it to take in the whole last harmonic.",
        ),
        Number(
            *("cutoff", "Waveguide cut-off", "Hz", None, 100e6, 200e9),
            log=True,
            optional=True,
            help="Only for a guide that is part of the antenna and at least two cut-off wavelengths long.",
        ),
        Toggle("space", "A space service"),
    ],
    presets=[
        Preset("2.4 GHz radio LAN", {"fundamental": 2.442e9, "bandwidth": 20e6}),
        Preset("23 GHz link in waveguide", {"fundamental": 23e9, "bandwidth": 28e6, "cutoff": 14.05e9}),
    ],
    compute=compute,
    python=PYTHON,
)
