"""Exercises on choosing a numerical method."""

from random import Random

from handbook_core import k61
from handbook_core.calculators import Step
from handbook_core.companions import k52
from handbook_core.exercises.problem import Problem, Slip


def where_rays_start(rng: Random) -> Problem:
    frequency_mhz, size_m = rng.choice([1840, 2140, 2650]), rng.randrange(13, 27) / 10
    length_m, transition_m, far_m = k61.region_boundaries(frequency_mhz * 1e6, size_m)
    return Problem(
        title="Where ray tracing is valid",
        question=f"A program traces rays from a panel antenna that is {size_m:g} m tall and works at "
        f"{frequency_mhz} MHz. K.61 recommends ray tracing only in the far field. From what distance can you "
        "use the program's results? "
        "The far field starts at the greater of 3λ and 2D²/λ, where D is the antenna's size and λ is the "
        "wavelength.",
        answer=far_m,
        unit="m",
        solution=[
            Step("Wavelength", f"λ = 299.8 / {frequency_mhz} = {length_m:.4g} m"),
            Step("Far field", f"2D²/λ = 2 × {size_m:g}² / {length_m:.4g} = {far_m:.3g} m"),
        ],
        slips=[Slip(transition_m, "That is 3λ. The far field starts at the greater of 3λ and 2D²/λ.")],
    )


def gridding_the_plant_room(rng: Random) -> Problem:
    side_m, frequency_mhz = rng.randrange(3, 9), rng.choice([940, 1840, 2140])
    length_m = k61.wavelength(frequency_mhz * 1e6)
    along = 10 * side_m / length_m
    return Problem(
        title="The number of FDTD cells",
        question="You will use the finite-difference time-domain method (FDTD) for a cube of air "
        f"{side_m} m on a side, at {frequency_mhz} MHz. The grid has ten cells per wavelength along each "
        "axis. How many million cells does it have?",
        answer=along**3 / 1e6,
        unit="",
        solution=[
            Step("Wavelength", f"λ = 299.8 / {frequency_mhz} = {length_m:.4g} m"),
            Step("Along one side", f"10 × {side_m} / {length_m:.4g} = {along:.4g} cells"),
            Step("In all", f"{along:.4g}³ = {along**3 / 1e6:.3g} million"),
        ],
        slips=[Slip(along**3 / 1e8, "There are ten cells per wavelength along each of the three axes.")],
    )


def close_to_the_collinear(rng: Random) -> Problem:
    power_w, length_m = rng.randrange(50, 201, 10), rng.choice([2.5, 3, 4])
    distance_m = rng.randrange(12, 25) / 10
    density = k52.cylindrical_power_density(power_w, distance_m, length_m)
    return Problem(
        title="The cylindrical model",
        question=f"A technician stands {distance_m:g} m from an omnidirectional 900 MHz antenna. The antenna "
        f"is vertical, is {length_m:g} m long, and is fed with {power_w} W. Assume that the power passes "
        "evenly through the wall of a cylinder as long as the antenna. What is the average power density?",
        answer=density,
        unit="W/m²",
        solution=[
            Step(
                "Cylinder",
                f"S = P / (2πrL) = {power_w} / (2π × {distance_m:g} × {length_m:g}) = {density:.3g} W/m²",
            )
        ],
        slips=[Slip(2 * density, "That is the peak. For the average, divide the power by the area 2πrL.")],
    )


EXERCISES = (where_rays_start, gridding_the_plant_room, close_to_the_collinear)
