"""§ 2.4: the occupied bandwidth of a spectrum as an analyser shows it."""

import numpy as np

from handbook_core import f1191
from handbook_core.basics import HandbookError, db_from_power_ratio, power_ratio_from_db
from handbook_core.basics.checks import FloatArray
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
    Snippet,
    Step,
    Text,
)
from handbook_core.calculators._text import hertz, rounded_hertz
from handbook_core.calculators.sm329._readings import typed_levels
from handbook_core.f1191.roll_off import POWER_SHARE_RULE
from handbook_core.f1191.sampled import FEWEST_POINTS, INTEGRATION_RULE

_RATE_BD, _ROLL_OFF, _POINTS = 24e6, 0.25, 601
_MODEL, _TYPED = {"spectrum": ["model"]}, {"spectrum": ["typed"]}
_EXAMPLE_LEVELS = " ".join(["-52 -50 -47 -41 -36 -22 -6 -1", *["0"] * 17, "-1 -6 -22 -36 -41 -47 -50 -52"])


def compute(spectrum: str, shoulders: float, noise: float, levels: str, span: float) -> Result:
    levels_db = _modelled(span, shoulders, noise) if spectrum == "model" else _typed(levels)
    offsets_hz = np.linspace(-span / 2, span / 2, levels_db.size)
    band = f1191.sampled_occupied_bandwidth(offsets_hz, levels_db)
    answers = [Answer("Occupied bandwidth", band.bandwidth_hz, "Hz", f"from {levels_db.size} points")]
    if spectrum == "model":
        ideal_hz = f1191.occupied_bandwidth(_RATE_BD, _ROLL_OFF)
        answers.append(Answer("Without distortion or noise", ideal_hz, "Hz", "from B₀ = 2K/T"))
    lower, upper = hertz(band.lower_hz, 5), hertz(band.upper_hz, 5)
    return Result(
        answers=answers,
        warnings=band.warnings,
        charts=[
            Chart(
                "The trace and its occupied bandwidth",
                Axis("Offset from the middle of the span", "Hz"),
                Axis("Level", "dB"),
                [
                    Band("Occupied bandwidth", band.lower_hz, band.upper_hz, colour="green"),
                    Line("", offsets_hz, levels_db, colour="blue"),
                ],
            )
        ],
        working=[
            Step("Lower edge", f"The power summed from the low end reaches 0.5 % of the total at {lower}"),
            Step("Upper edge", f"The power summed from the high end reaches 0.5 % of the total at {upper}"),
            Step("Occupied bandwidth", f"B₀ = {upper} − ({lower}) = {rounded_hertz(band.bandwidth_hz)}"),
        ],
        sources=[POWER_SHARE_RULE, INTEGRATION_RULE],
    )


def _typed(text: str) -> FloatArray:
    levels_db = typed_levels("levels", text, "dB")
    if len(levels_db) < FEWEST_POINTS:
        raise HandbookError(
            f"Give {FEWEST_POINTS} or more levels, from one end of the span to the other.", "levels"
        )
    return np.array(levels_db)


def _modelled(span_hz: float, shoulders_db: float, noise_db: float) -> FloatArray:
    """An amplified carrier over an analyser's noise."""
    offsets_hz = np.linspace(-span_hz / 2, span_hz / 2, _POINTS)
    density = f1191.amplified_spectrum(offsets_hz, _RATE_BD, _ROLL_OFF, shoulders_db)
    return db_from_power_ratio(density + power_ratio_from_db(-noise_db))


def python(code: Snippet) -> None:
    if code["spectrum"] == "model":
        code.add(
            """
            offsets_hz = np.linspace(-$span / 2, $span / 2, $points)
            density = f1191.amplified_spectrum(
                offsets_hz, symbol_rate_bd=$rate, roll_off=$roll_off, shoulders_db=$shoulders,
            )
            levels_db = db_from_power_ratio(density + power_ratio_from_db(-$noise))
            """,
            points=_POINTS,
            rate=_RATE_BD,
            roll_off=_ROLL_OFF,
        )
    else:
        code.add(
            """
            levels_db = np.array($levels.split(), dtype=float)
            offsets_hz = np.linspace(-$span / 2, $span / 2, len(levels_db))
            """,
            levels=" ".join(str(level).removesuffix(".0") for level in _typed(code["levels"])),
        )
    code.add("""
        band = f1191.sampled_occupied_bandwidth(offsets_hz, levels_db)
        print("Occupied bandwidth:", format_quantity(band.bandwidth_hz, "Hz"))
    """)


CALCULATOR = Calculator(
    title="What is the occupied bandwidth of this trace?",
    inputs=[
        Choice(
            "spectrum",
            "Spectrum",
            {"model": f"{_RATE_BD / 1e6:g} MBd, α = {_ROLL_OFF}, amplified", "typed": "My own levels"},
            "model",
        ),
        Number(
            "shoulders",
            "Shoulders, below the signal",
            "dB",
            35,
            10,
            60,
            only_when=_MODEL,
            help="Shoulders are the amplifier's distortion just outside the carrier. Their shape here is a "
            "model, and is not part of F.1191.",
        ),
        Number("noise", "Analyser's noise, below the signal", "dB", 55, 10, 80, only_when=_MODEL),
        Text(
            "levels",
            "Levels across the span, dB",
            _EXAMPLE_LEVELS,
            lines=4,
            only_when=_TYPED,
            help="Type levels at evenly spaced frequencies, from the lowest frequency to the highest.",
        ),
        Number("span", "Frequency span of the trace", "Hz", 100e6, 1e3, 2e9, log=True),
    ],
    presets=[
        Preset("An amplifier with strong distortion", {"shoulders": 16}),
        Preset("A weak signal", {"noise": 22}),
        Preset("Typed levels", {"spectrum": "typed", "span": 40e6}),
    ],
    compute=compute,
    python=python,
)
