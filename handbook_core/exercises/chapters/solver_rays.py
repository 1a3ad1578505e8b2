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
        f"and towards the roof. The worker is {distance_m} m from the mast. A ray of length R has the field "
        "√(30 × e.i.r.p.) / R, and metal reflects it completely. What is the highest field strength that the "
        "direct ray and the reflected ray can give together, at a height of 2 m above the roof?",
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
                    ("Direct ray", "Reflected ray"), (mast_m - 2, mast_m + 2), arrivals, strict=True
                )
            ),
            Step("In phase", f"{direct:.3g} + {bounced:.3g} = {worst:.3g} V/m"),
        ],
        slips=[
            Slip(direct, "That is the direct ray alone. Add the ray that the roof reflects."),
            Slip(2 * direct, "The reflected ray is longer than the direct ray, so it is weaker."),
            Slip(float(field.average_v_per_m), "Adding powers gives the average. In phase, the fields add."),
        ],
    )


def where_the_ground_ray_fades(rng: Random) -> Problem:
    permittivity, mast_m, probe_m = rng.choice([4, 6, 9, 15, 25]), rng.randrange(8, 26), 1.5
    index = math.sqrt(permittivity)
    distance_m = (mast_m + probe_m) * index
    return Problem(
        title="The distance for Brewster's angle",
        question=f"You walk away from a vertical antenna {mast_m} m above flat ground, with a probe at a "
        f"height of {probe_m} m. The soil has a relative permittivity εᵣ = {permittivity} and almost no "
        "conductivity. The ground reflects nothing at Brewster's grazing angle ψ, where tan ψ = 1/√εᵣ. At "
        "what distance along the ground is the reflected ray zero at the probe?",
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
                mast_m * index,
                "That is where the ray meets the ground. Add the distance in which it rises to the probe.",
            ),
        ],
    )


def rays_in_a_courtyard(rng: Random) -> Problem:
    strengths = [rng.randrange(low, high) / 10 for low, high in ((40, 70), (25, 40), (15, 25), (8, 15))]
    average = float(k61.total_field(strengths))
    listed = [f"{strength:g}" for strength in strengths]
    return Problem(
        title="Four rays in a courtyard",
        question="A ray-tracing program finds rays of "
        f"{', '.join(listed[:-1])} and {listed[-1]} V/m at a bench. "
        "The positions of the walls are known to half a metre, and the wavelength is 17 cm. What rms "
        "field strength should a measurement find, averaged over the space round the bench?",
        answer=average,
        unit="V/m",
        solution=[
            Step("Phases", "they take all values within that space, so the powers of the rays add"),
            Step("Average", f"√({'² + '.join(listed)}²) = {average:.3g} V/m"),
        ],
        slips=[
            Slip(
                sum(strengths), "That is the worst case, with all rays in phase. For the average, add powers."
            ),
            Slip(average / 2, "The rays arrive together. Add their powers, and do not divide by 4."),
        ],
    )


EXERCISES = (the_metal_roof, where_the_ground_ray_fades, rays_in_a_courtyard)
