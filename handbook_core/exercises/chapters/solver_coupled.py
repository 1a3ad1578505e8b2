"""Exercises on what coupled methods save, and on what they leave out."""

from random import Random

from handbook_core.calculators import Step
from handbook_core.exercises.problem import Problem, Slip
from handbook_core.solvers.multi_region import MOST_FEEDBACK


def cells_across_the_roof(rng: Random) -> Problem:
    length_m, antenna_m, person_m = rng.randrange(6, 21), rng.choice([0.4, 0.5]), rng.choice([0.5, 0.6])
    antenna_m3, person_m3, full_m3 = antenna_m**2 * 1.5, person_m**2 * 2, length_m * person_m * 2
    saving = full_m3 / (antenna_m3 + person_m3)
    return Problem(
        title="The cells saved by two regions",
        question=f"A single FDTD grid round an antenna and a worker would measure "
        f"{length_m} × {person_m:g} × 2 m. "
        f"Two regions would measure {antenna_m:g} × {antenna_m:g} × 1.5 m and {person_m:g} × "
        f"{person_m:g} × 2 m. All the grids use the same cell size. "
        "How many times as many cells does the single grid have as the two regions together?",
        answer=saving,
        unit="",
        solution=[
            Step("One grid", f"{length_m} × {person_m:g} × 2 = {full_m3:.3g} m³"),
            Step("Two regions", f"{antenna_m3:.3g} + {person_m3:.3g} = {antenna_m3 + person_m3:.3g} m³"),
            Step("Ratio", f"{full_m3:.3g} / {antenna_m3 + person_m3:.3g} = {saving:.3g}"),
        ],
        slips=[Slip(full_m3 / person_m3, "Count the region round the antenna as well.")],
    )


def far_enough_for_one_way(rng: Random) -> Problem:
    distance_m, percent, most = rng.choice([0.8, 1, 1.2, 1.5]), rng.randrange(10, 31, 2), 100 * MOST_FEEDBACK
    answer_m = distance_m * (percent / most) ** 0.5
    return Problem(
        title="The distance for one-way coupling",
        question=f"A worker stands {distance_m:g} m from a small antenna, in its far field. A "
        f"multiple-region run reports a feedback of {percent} %. The feedback is proportional to the field "
        "that the worker reflects back to the antenna. From what distance will the feedback be "
        f"{most:g} % or less?",
        answer=answer_m,
        unit="m",
        solution=[
            Step(
                "The reflected wave",
                "the field falls as 1/d on the way to the worker, and as 1/d on the way back, so the "
                "feedback is proportional to 1/d²",
            ),
            Step("Distance", f"d = {distance_m:g} × √({percent}/{most:g}) = {answer_m:.3g} m"),
        ],
        slips=[Slip(distance_m * percent / most, "The wave travels the distance twice: out and back.")],
    )


def two_rays_in_phase(rng: Random) -> Problem:
    direct, share = rng.randrange(4, 21) / 1000, rng.choice([0.4, 0.5, 0.6, 0.7, 0.8])
    sar = direct * (1 + share) ** 2
    return Problem(
        title="Two rays in phase",
        question=f"Far from a mast, the direct ray alone gives a head a SAR of {1000 * direct:g} mW/kg. The "
        f"ray reflected by the road arrives from almost the same direction, with the same polarisation and "
        f"{share:g} times the field strength. What is the SAR where the two rays are in phase?",
        answer=sar,
        unit="W/kg",
        solution=[
            Step("Field", f"the fields add: 1 + {share:g} = {1 + share:g} times the direct one"),
            Step(
                "SAR", f"{1000 * direct:g} mW/kg × {1 + share:g}² = {1000 * sar:.3g} mW/kg = {sar:.3g} W/kg"
            ),
        ],
        slips=[
            Slip(
                direct * (1 + share**2), "That adds the two SARs. For rays from one antenna, add the fields."
            ),
            Slip(direct * (1 + share), "SAR is proportional to the square of the field."),
        ],
    )


EXERCISES = (cells_across_the_roof, far_enough_for_one_way, two_rays_in_phase)
