"""§ 2.3 and Note 1: a carrier's width against its channel."""

from handbook_core import f1191
from handbook_core.basics import Verdict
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
    Step,
)
from handbook_core.calculators._text import rounded_hertz
from handbook_core.calculators.f1191._radio import FLOOR_DB, RATE, ROLL_OFF, bandwidth_step, outline
from handbook_core.f1191.channels import (
    ARRANGEMENT_NOTE,
    SEPARATION_OVER_XS,
    WIDEST_OVER_SEPARATION,
    WIDTH_OBJECTIVE,
)
from handbook_core.f1191.roll_off import SPECTRUM_FORMULA


def compute(rate: float, roll_off: float, xs: float, arrangement: str) -> Result:
    necessary_hz = f1191.occupied_bandwidth(rate, roll_off)
    separation_hz = f1191.channel_separation(xs, arrangement)
    widest_hz = f1191.widest_necessary_bandwidth(separation_hz)
    verdict = f1191.channel_verdict(necessary_hz, separation_hz)
    offsets_hz, levels_db = outline(rate, roll_off)
    spills = (
        "It reaches into the next channel, which Note 2 warns of where the neighbours are unlike systems."
    )
    return Result(
        verdict=verdict,
        summary=f"The carrier takes {100 * necessary_hz / separation_hz:.1f} % of the channel separation; "
        f"the design objective is {100 * WIDEST_OVER_SEPARATION:g} % at most.",
        answers=[
            Answer("Necessary bandwidth", necessary_hz, "Hz"),
            Answer("Channel separation", separation_hz, "Hz"),
            Answer(
                "Highest symbol rate",
                f1191.highest_symbol_rate(separation_hz, roll_off),
                "Bd",
                "at this roll-off",
            ),
        ],
        warnings=[spills] if verdict is Verdict.PASS and necessary_hz > separation_hz else [],
        charts=[
            Chart(
                "The carrier and its neighbours",
                Axis("Offset from the carrier", "Hz"),
                Axis("Power density", "dB", limits=(FLOOR_DB, 5)),
                [
                    Band("Widest allowed", -widest_hz / 2, widest_hz / 2, colour="green"),
                    Line("Neighbours", offsets_hz - separation_hz, levels_db, colour="grey", fill=True),
                    Line("", offsets_hz + separation_hz, levels_db, colour="grey", fill=True),
                    Line("Yours", offsets_hz, levels_db, colour="blue", fill=True),
                ],
            )
        ],
        working=[
            bandwidth_step(rate, roll_off),
            Step(
                "Separation",
                f"{SEPARATION_OVER_XS[arrangement]:g} × {rounded_hertz(xs)} = {rounded_hertz(separation_hz)}",
            ),
            Step(
                "Objective",
                f"{WIDEST_OVER_SEPARATION} × {rounded_hertz(separation_hz)} = {rounded_hertz(widest_hz)}",
            ),
        ],
        sources=[WIDTH_OBJECTIVE, ARRANGEMENT_NOTE, SPECTRUM_FORMULA],
    )


PYTHON = """
necessary_hz = f1191.occupied_bandwidth(symbol_rate_bd=$rate, roll_off=$roll_off)
separation_hz = f1191.channel_separation(xs_hz=$xs, arrangement=$arrangement)
print("Necessary bandwidth:", format_quantity(necessary_hz, "Hz"))
print("Verdict:", f1191.channel_verdict(necessary_hz, separation_hz))
"""


CALCULATOR = Calculator(
    title="Does my carrier suit the channel plan?",
    inputs=[
        RATE,
        ROLL_OFF,
        Number(
            "xs",
            "XS of the plan",
            "Hz",
            28e6,
            25e3,
            2e9,
            log=True,
            help="Between neighbours of the same polarisation and direction.",
        ),
        Choice(
            "arrangement",
            "Arrangement",
            {name: name.capitalize() for name in SEPARATION_OVER_XS},
            "co-channel",
        ),
    ],
    presets=[
        Preset("Alternated, XS = 56 MHz", {"xs": 56e6, "arrangement": "alternated", "rate": 28e6}),
        Preset("Too fast for the channel", {"rate": 32e6}),
    ],
    compute=compute,
    python=PYTHON,
)
