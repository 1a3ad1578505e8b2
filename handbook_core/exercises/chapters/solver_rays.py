"""Exercises on reflections and on adding rays."""

import math
from random import Random

from handbook_core import k61
from handbook_core.calculators import Step
from handbook_core.exercises.problem import Problem, Slip
from handbook_core.solvers import rays

_FREQUENCY_HZ = 900e6


def the_metal_roof(rng: Random) -> Problem:
    eirp_w, mast_m, distance_m = rng.randrange(100, 801, 50), rng.randrange(4, 7), rng.randrange(5, 10)
    source = rays.Source((0, 0, mast_m), _FREQUENCY_HZ, eirp_w, axis=(0, 1, 0))
    scene, head = rays.Scene(source, ground=rays.PERFECT_CONDUCTOR), (distance_m, 0, 2)
    field, arrivals = scene.field(head), scene.rays(head)
    direct, bounced = (ray.strength_v_per_m for ray in arrivals)
    worst = float(field.worst_case_v_per_m)
    return Problem(
        title="The metal roof",
        question=f"An antenna {mast_m} m above a metal roof sends {eirp_w} W e.i.r.p. both towards a worker "
        f"and towards the roof. The worker is {distance_m} m from the mast. What is the most that the two "
        "rays can give at a height of 2 m?",
        answer=worst,
        unit="V/m",
        solution=[
            *(
                Step(
                    label,
                    f"R = √({distance_m}² + {rise_m}²) = {ray.length_m:.4g} m; "
                    f"E = √(30 × {eirp_w}) / R = {ray.strength_v_per_m:.3g} V/m",
                )
                for label, rise_m, ray in zip(
                    ("Direct", "Image"), (mast_m - 2, mast_m + 2), arrivals, strict=True
                )
            ),
            Step("In phase", f"{direct:.3g} + {bounced:.3g} = {worst:.3g} V/m"),
        ],
        slips=[
            Slip(direct, "That is the direct ray alone. Metal reflects all of the other."),
            Slip(2 * direct, "The reflected ray comes from the image, which is further away."),
            Slip(float(field.average_v_per_m), "Adding powers gives the average. In phase, the fields add."),
        ],
    )


def where_the_ground_ray_fades(rng: Random) -> Problem:
    permittivity, mast_m, probe_m = rng.choice([4, 6, 9, 15, 25]), rng.randrange(8, 26), 1.5
    index = math.sqrt(permittivity)
    distance_m = (mast_m + probe_m) * index
    return Problem(
        title="Where the ripple fades",
        question=f"You walk away from a vertical antenna {mast_m} m up, with a probe at {probe_m} m. The "
        f"soil has εr = {permittivity} and hardly conducts. At what distance does the ground ray vanish?",
        answer=distance_m,
        unit="m",
        solution=[
            Step(
                "Brewster's angle",
                f"tan ψ = 1 / √{permittivity}; ψ = {math.degrees(math.atan(1 / index)):.3g}°",
            ),
            Step("Distance", f"d = ({mast_m} + {probe_m}) / tan ψ = {distance_m:.3g} m"),
        ],
        slips=[
            Slip(
                (mast_m + probe_m) / index, "The grazing angle is measured from the ground, not the vertical."
            ),
            Slip(
                mast_m * index, "That is where the ray meets the ground. It still has to rise to the probe."
            ),
        ],
    )


def rays_in_a_courtyard(rng: Random) -> Problem:
    strengths = [rng.randrange(low, high) / 10 for low, high in ((40, 70), (25, 40), (15, 25), (8, 15))]
    average = float(k61.total_field(strengths))
    listed = [f"{strength:g}" for strength in strengths]
    return Problem(
        title="Four rays in a courtyard",
        question=f"A ray tracer finds rays of {', '.join(listed[:-1])} and {listed[-1]} V/m at a bench. "
        "The plan is good to half a metre, and the wavelength is 17 cm. What rms field should a survey "
        "find, averaged over the space round the bench?",
        answer=average,
        unit="V/m",
        solution=[
            Step("Phases", "they run through every value over that space, so the powers add"),
            Step("Average", f"√({'² + '.join(listed)}²) = {average:.3g} V/m"),
        ],
        slips=[
            Slip(sum(strengths), "That is the worst spot, with all four in phase. On average, powers add."),
            Slip(
                average / 2, "The rays arrive together: add their powers, and don't divide by their number."
            ),
        ],
    )


EXERCISES = (the_metal_roof, where_the_ground_ray_fades, rays_in_a_courtyard)
