"""Exercises on K.49's losses, test signal and criteria."""

import math
from random import Random

from handbook_core import k49
from handbook_core.basics import format_quantity
from handbook_core.calculators import Step
from handbook_core.exercises.problem import TEN_LOG_FOR_TWENTY, Problem, Slip
from handbook_core.k49.criteria import FIELD_A_V_PER_M, LINE_NOISE_LIMIT_DBM
from handbook_core.k49.losses import BUILDING_LOSS_DB, OFF_BEAM_DEG, PATTERN_LOSS_DB


def under_the_mast(rng: Random) -> Problem:
    erp_w, drop_m, across_m = rng.randrange(100, 321, 20), rng.randrange(10, 16), rng.randrange(2, 6)
    angle, distance_m = k49.off_beam_angle(float(drop_m), across_m), math.hypot(drop_m, across_m)
    loss_db = k49.base_station_loss(angle)
    field = k49.field_strength(erp_w, distance_m, loss_db)
    return Problem(
        title="Under the antenna",
        question=f"A rooftop antenna radiates {erp_w} W e.r.p. in a horizontal main beam. A telephone is "
        f"indoors, {drop_m} m lower and {across_m} m to one side. The building's loss is "
        f"{BUILDING_LOSS_DB:g} dB, and directions {OFF_BEAM_DEG:g}° or more from the main beam have a "
        f"further {PATTERN_LOSS_DB:g} dB of pattern loss. Without losses E = 7√P / d, with P in watts and d "
        "in metres. What is the field at the telephone?",
        answer=field,
        unit="V/m",
        solution=[
            Step(
                "Angle from the main beam",
                f"arctan({drop_m} / {across_m}) = {angle:.0f}°, so the loss is {BUILDING_LOSS_DB:g} + "
                f"{PATTERN_LOSS_DB:g} = {loss_db:g} dB",
            ),
            Step("Distance", f"√({drop_m}² + {across_m}²) = {distance_m:.4g} m"),
            Step("Field", f"(7 × √{erp_w} / {distance_m:.4g}) × 10^(−{loss_db:g}/20) = {field:.3g} V/m"),
        ],
        slips=[
            Slip(
                k49.field_strength(erp_w, distance_m, BUILDING_LOSS_DB),
                "You included only the building's loss. Add the pattern loss.",
            ),
            Slip(k49.field_strength(erp_w, distance_m, 2 * loss_db), TEN_LOG_FOR_TWENTY),
        ],
    )


def choosing_an_amplifier(rng: Random) -> Problem:
    carrier_w, crest = rng.randrange(8, 41), k49.modulated_peak(1.0)
    return Problem(
        title="Choosing an amplifier",
        question=f"Your test room needs {carrier_w} W of unmodulated carrier to produce 10 V/m. The test "
        "signal then has 80 % amplitude modulation, so at the crest its field is 80 % above the unmodulated "
        "value. What power must the amplifier deliver at the crest?",
        answer=carrier_w * crest**2,
        unit="W",
        solution=[
            Step("Field at the crest", f"1 + 0.8 = {crest:g} times the unmodulated field"),
            Step("Power at the crest", f"{carrier_w} × {crest:g}² = {carrier_w * crest**2:.3g} W"),
        ],
        slips=[
            Slip(
                carrier_w * crest,
                "The field is 1.8 times as large at the crest, and power is proportional to the square of "
                "the field.",
            ),
            Slip(
                carrier_w * k49.modulated_rms(1.0) ** 2,
                "That is the mean power. The amplifier needs more than this at the crest.",
            ),
        ],
    )


def how_much_filtering(rng: Random) -> Problem:
    tone_dbm = rng.randrange(-44, -29)
    line, _ = k49.criterion_a(tone_dbm, acoustic_db_spl=None, background_db_spl=None).findings
    assert line.margin_db is not None
    excess_db = -line.margin_db
    limit = format_quantity(LINE_NOISE_LIMIT_DBM, "dBm")
    return Problem(
        title="Choosing a filter",
        question=f"In a field of {FIELD_A_V_PER_M:g} V/m, a new telephone puts a 1 kHz tone of "
        f"{format_quantity(tone_dbm, 'dBm')} on the line. The limit of criterion A is {limit}. The "
        "telephone demodulates by a square law: the tone's voltage is proportional to the square of the "
        "radio signal's voltage. By how many decibels must a filter weaken the radio signal?",
        answer=excess_db / 2,
        unit="dB",
        solution=[
            Step("Over the limit", f"The limit is {limit}, so the tone must fall by {excess_db:g} dB"),
            Step(
                "Square law",
                f"The tone falls 2 dB for each 1 dB of radio signal, so the filter needs {excess_db:g} / 2 "
                f"= {excess_db / 2:g} dB",
            ),
        ],
        slips=[
            Slip(
                excess_db,
                "That is how far the tone must fall. The tone falls by 2 dB for each 1 dB of filtering.",
            )
        ],
    )


EXERCISES = (under_the_mast, choosing_an_amplifier, how_much_filtering)
