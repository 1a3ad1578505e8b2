"""Annex 1, § 3: several carriers through one amplifier."""

from dataclasses import replace

import numpy as np

from handbook_core import f1191
from handbook_core.calculators import (
    Answer,
    Axis,
    Band,
    Calculator,
    Chart,
    Line,
    Number,
    Preset,
    Result,
    Step,
)
from handbook_core.calculators._text import rounded_hertz
from handbook_core.calculators.f1191._radio import (
    FLOOR_DB,
    RATE,
    ROLL_OFF,
    bandwidth_step,
    decibels,
    offsets_across,
)
from handbook_core.f1191.roll_off import MULTICARRIER_FORMULA, SHARE_BEYOND_EACH_EDGE, SPECTRUM_FORMULA

_NEGLIGIBLE_DB = -200


def compute(carriers: int, rate: float, roll_off: float, spacing: float) -> Result:
    one_hz = f1191.occupied_bandwidth(rate, roll_off)
    all_hz = f1191.multicarrier_bandwidth(one_hz, carriers, spacing)
    centres_hz = f1191.carrier_offsets(carriers, spacing)[:, np.newaxis]
    offsets_hz = np.unique(centres_hz + offsets_across(rate, roll_off))
    density = np.asarray(f1191.multicarrier_spectrum(offsets_hz, rate, roll_off, carriers, spacing))
    integrated = f1191.sampled_occupied_bandwidth(offsets_hz, decibels(density, _NEGLIGIBLE_DB))
    share = 100 * SHARE_BEYOND_EACH_EDGE
    overlapping = carriers > 1 and spacing < one_hz
    return Result(
        answers=[
            Answer("Occupied bandwidth", all_hz, "Hz", "by Annex 1, equation 5"),
            Answer("Bandwidth of one carrier", one_hz, "Hz"),
            Answer(
                "Width with 99 % of the total power",
                integrated.bandwidth_hz,
                "Hz",
                "as an analyser would measure it",
            ),
        ],
        warnings=[f"The carriers overlap. Increase the spacing to {rounded_hertz(one_hz)} or more."]
        if overlapping
        else [],
        charts=[
            Chart(
                "The carriers together",
                Axis("Offset from the centre", "Hz", limits=(1.2 * offsets_hz[0], 1.2 * offsets_hz[-1])),
                Axis("Relative power per hertz", "dB", limits=(FLOOR_DB, float(decibels(density).max()) + 5)),
                [
                    Band("Occupied bandwidth", -all_hz / 2, all_hz / 2, colour="green"),
                    Line("", offsets_hz, decibels(density), colour="blue"),
                ],
            )
        ],
        working=[
            bandwidth_step(rate, roll_off, "b₀", "One carrier"),
            Step(
                "All the carriers (Annex 1, equation 5)",
                f"B₀ = {rounded_hertz(one_hz)} + ({carriers} − 1) × {rounded_hertz(spacing)} = "
                f"{rounded_hertz(all_hz)}",
            ),
            Step(
                "Power beyond each edge", f"{share:g} % / {carriers} = {share / carriers:.3g} % of the total"
            ),
        ],
        sources=[MULTICARRIER_FORMULA, SPECTRUM_FORMULA],
    )


PYTHON = """
one_hz = f1191.occupied_bandwidth(symbol_rate_bd=$rate, roll_off=$roll_off)
all_hz = f1191.multicarrier_bandwidth(one_hz, carriers=$carriers, spacing_hz=$spacing)
print("Occupied bandwidth:", format_quantity(all_hz, "Hz"))
"""


CALCULATOR = Calculator(
    title="How wide are several carriers together?",
    inputs=[
        Number("carriers", "Number of carriers", "", 4, 1, 16, integer=True),
        replace(RATE, label="Symbol rate of each carrier", default=5.5e6),
        ROLL_OFF,
        Number("spacing", "Spacing between centres", "Hz", 7e6, 10e3, 2e9, log=True),
    ],
    presets=[Preset("Two wide carriers", {"carriers": 2, "rate": 24e6, "spacing": 28e6})],
    compute=compute,
    python=PYTHON,
)
