"""Exercises on the exposure near an amateur station."""

import math
from random import Random

from handbook_core.assess.exposure.station_tables import MODES
from handbook_core.assess.exposure.wire_fields import SOLVER_ERROR, SOLVER_ERROR_DB
from handbook_core.basics.site import DEFAULT_LIMITS
from handbook_core.calculators import Step
from handbook_core.companions.exposure import limit_set, total_exposure
from handbook_core.exercises.problem import Problem, Slip
from handbook_core.k61 import worst_duty

_WINDOW_MIN = 6


def mean_power(rng: Random) -> Problem:
    power_w, on_min, off_min = rng.choice([100, 400, 500, 800]), *rng.choice([(2, 3), (3, 2), (4, 4), (2, 2)])
    factor = MODES["cw"].factor
    share = worst_duty(60 * on_min, 60 * off_min, 60 * _WINDOW_MIN)
    mean_w = power_w * factor * share
    return Problem(
        title="The mean power of a Morse station",
        question=f"A station sends Morse code with a peak envelope power of {power_w} W and a mode factor of "
        f"{factor:g}. It transmits for {on_min} minutes, listens for {off_min} minutes, and repeats this. "
        f"What is its mean power in the busiest {_WINDOW_MIN} minutes?",
        answer=mean_w,
        unit="W",
        solution=[
            Step(
                "Time on the air",
                f"{_WINDOW_MIN} minutes that start with a transmission contain {_WINDOW_MIN * share:.0f} "
                "minutes of transmitting",
            ),
            Step("Mean power", f"{power_w} × {factor:g} × {_WINDOW_MIN * share:.0f}/6 = {mean_w:.4g} W"),
        ],
        slips=[
            Slip(
                power_w * factor * on_min / (on_min + off_min),
                f"That is the mean over a long time. Use the {_WINDOW_MIN} minutes with most transmitting.",
            ),
            Slip(power_w * share, "Multiply by the mode factor too."),
        ],
    )


def two_fields(rng: Random) -> Problem:
    electric, magnetic, duty = (
        rng.randrange(12, 21),
        rng.randrange(80, 121, 5) / 1000,
        rng.choice([0.2, 0.25]),
    )
    limits, frequency_hz = limit_set(DEFAULT_LIMITS), 14.2e6
    e_limit, h_limit = (limits.level(field, frequency_hz) for field in "EH")
    exposure = total_exposure(
        limits, frequency_hz, electric_v_per_m=electric, magnetic_a_per_m=magnetic, duty=duty
    )
    percent, of_electric = 100 * float(exposure.ratio), 100 * duty * (electric / e_limit) ** 2
    return Problem(
        title="Which field decides?",
        question=f"Under a dipole on 14.2 MHz, the fields at the peak power are {electric} V/m and "
        f"{magnetic:g} A/m. The limits are {e_limit:g} V/m and {h_limit:g} A/m. The mean power is {duty:g} "
        "times the peak power. What is the exposure, as a percentage of the limit? "
        "It is the greater of (E / limit)² and (H / limit)², at the mean power.",
        answer=percent,
        unit="%",
        solution=[
            Step("Electric field", f"{duty:g} × ({electric} / {e_limit:g})² = {of_electric:.3g} %"),
            Step("Magnetic field", f"{duty:g} × ({magnetic:g} / {h_limit:g})² = {percent:.3g} %"),
            Step("The greater of the two", f"{percent:.3g} %"),
        ],
        slips=[
            Slip(of_electric, "That is the electric field alone. Check the magnetic field too."),
            Slip(
                100 * duty * magnetic / h_limit, "Exposure goes as power, so square the ratio of the fields."
            ),
            Slip(percent / duty, "That is the exposure at the peak power. Average it over time."),
        ],
    )


def greatest_power(rng: Random) -> Problem:
    electric = rng.randrange(45, 71)
    level = limit_set("icnirp-2020-public").stimulation_level("E", 3.6e6)
    at_limit_w = 100 * (level / electric) ** 2
    power_w = at_limit_w / SOLVER_ERROR
    return Problem(
        title="How much power passes?",
        question=f"With a peak envelope power of 100 W on 3.6 MHz, the computed field near the end of an "
        f"inverted V is {electric} V/m. The station uses speech with a mode factor of 0.2, and the limit "
        f"that decides is the one against nerve stimulation, {level:g} V/m. What is the greatest peak "
        f"envelope power that leaves a margin of {SOLVER_ERROR_DB:g} dB for the error of the computation?",
        answer=power_w,
        unit="W",
        solution=[
            Step(
                "Mode", "The limit against nerve stimulation is not averaged, so the mode factor is not used"
            ),
            Step("At the limit", f"100 × ({level:g} / {electric})² = {at_limit_w:.4g} W"),
            Step("With the margin", f"{at_limit_w:.4g} / 10^({SOLVER_ERROR_DB:g}/10) = {power_w:.4g} W"),
        ],
        slips=[
            Slip(power_w / 0.2, "The limit against nerve stimulation is not averaged over time."),
            Slip(at_limit_w, "That reaches the limit exactly. Leave the margin too."),
            Slip(math.sqrt(100 * at_limit_w) / SOLVER_ERROR, "Power goes as the square of the field."),
        ],
    )


EXERCISES = (mean_power, two_fields, greatest_power)
