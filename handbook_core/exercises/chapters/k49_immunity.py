"""Exercises on K.49's losses, test signal and criteria."""

import math
from random import Random

from handbook_core import k49
from handbook_core.basics import format_quantity
from handbook_core.calculators import Step
from handbook_core.exercises.problem import TEN_LOG_FOR_TWENTY, Problem, Slip
from handbook_core.k49.criteria import FIELD_A_V_PER_M
from handbook_core.k49.losses import BUILDING_LOSS_DB


def under_the_mast(rng: Random) -> Problem:
    erp_w, drop_m, across_m = rng.randrange(100, 321, 20), rng.randrange(10, 16), rng.randrange(2, 6)
    angle, distance_m = k49.off_beam_angle(float(drop_m), across_m), math.hypot(drop_m, across_m)
    loss_db = k49.base_station_loss(angle)
    field = k49.field_strength(erp_w, distance_m, loss_db)
    return Problem(
        title="Under the mast",
        question=f"A rooftop antenna sends {erp_w} W e.r.p. at the horizon. A telephone stands indoors, "
        f"{drop_m} m lower and {across_m} m to one side. What field do § 5.3's losses leave there?",
        answer=field,
        unit="V/m",
        solution=[
            Step(
                "Angle", f"atan({drop_m} / {across_m}) = {angle:.0f}°, so 20 dB of pattern and 10 of building"
            ),
            Step("Distance", f"√({drop_m}² + {across_m}²) = {distance_m:.3g} m"),
            Step("Field", f"7 × √{erp_w} / {distance_m:.3g} × 10^(−{loss_db:g}/20) = {field:.3g} V/m"),
        ],
        slips=[
            Slip(k49.field_strength(erp_w, distance_m, BUILDING_LOSS_DB), "Count the antenna's pattern too."),
            Slip(k49.field_strength(erp_w, distance_m, 2 * loss_db), TEN_LOG_FOR_TWENTY),
        ],
    )


def choosing_an_amplifier(rng: Random) -> Problem:
    carrier_w, crest = rng.randrange(8, 41), k49.modulated_peak(1.0)
    return Problem(
        title="Choosing an amplifier",
        question=f"Your chamber needs {carrier_w} W of unmodulated carrier for 10 V/m. What power must the "
        "amplifier deliver, without clipping, once K.49's modulation is on?",
        answer=carrier_w * crest**2,
        unit="W",
        solution=[
            Step("At the crest of 80 % AM", f"{carrier_w} × {crest:g}² = {carrier_w * crest**2:.3g} W")
        ],
        slips=[
            Slip(carrier_w * crest, "The field rises 1.8 times. Power goes as its square."),
            Slip(carrier_w * k49.modulated_rms(1.0) ** 2, "That is the mean power. It clips at the crest."),
        ],
    )


def how_much_filtering(rng: Random) -> Problem:
    tone_dbm = rng.randrange(-44, -29)
    line, _ = k49.criterion_a(tone_dbm, acoustic_db_spl=None, background_db_spl=None).findings
    assert line.margin_db is not None
    excess_db = -line.margin_db
    return Problem(
        title="How much filtering?",
        question=f"In {FIELD_A_V_PER_M:g} V/m a prototype puts a 1 kHz tone of "
        f"{format_quantity(tone_dbm, 'dBm')} on the line. If it demodulates by a square law, by how much "
        "must a filter cut the radio signal to meet criterion A?",
        answer=excess_db / 2,
        unit="dB",
        solution=[
            Step("Over the limit", f"The limit is −50 dBm, so the tone must fall {excess_db:g} dB"),
            Step("Square law", f"It falls 2 dB for each 1 dB of radio signal: {excess_db / 2:g} dB"),
        ],
        slips=[Slip(excess_db, "That is how far the tone must fall. It falls faster than the radio signal.")],
    )


EXERCISES = (under_the_mast, choosing_an_amplifier, how_much_filtering)
