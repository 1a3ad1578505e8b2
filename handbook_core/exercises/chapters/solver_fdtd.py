"""Exercises on planning an FDTD run and reading its result."""

import math
from random import Random

from handbook_core.basics.constants import SPEED_OF_LIGHT_M_PER_S
from handbook_core.calculators import Step
from handbook_core.companions.tissue import TISSUES
from handbook_core.exercises.problem import Problem, Slip
from handbook_core.solvers import fdtd
from handbook_core.solvers.fdtd.grid import CELLS_PER_WAVELENGTH


def choosing_the_cell(rng: Random) -> Problem:
    name, megahertz = rng.choice(["muscle", "dry-skin"]), rng.choice([450, 700, 900, 1800, 2100, 2450])
    tissue = fdtd.Material.of_tissue(name, megahertz * 1e6)
    permittivity = round(tissue.relative_permittivity, 1)
    in_air_m, inside_m = (fdtd.wavelength_in(fdtd.Material(er), megahertz * 1e6) for er in (1, permittivity))
    cell_m = inside_m / CELLS_PER_WAVELENGTH
    return Problem(
        title="Choosing the cell",
        question=f"You want to model a hand that holds a {megahertz} MHz radio, with one tissue only: "
        f"{TISSUES[name].label.lower()}, whose relative permittivity is εᵣ = {permittivity:.1f}. What is the "
        f"largest cell size that gives {CELLS_PER_WAVELENGTH} cells per wavelength in that tissue? Ignore "
        "the conductivity. The speed of light in air is 3.00 × 10⁸ m/s.",
        answer=cell_m,
        unit="m",
        solution=[
            Step("Wavelength in air", f"λ = c / f = {1000 * in_air_m:.0f} mm"),
            Step("Wavelength in the tissue", f"λ / √{permittivity:.1f} = {1000 * inside_m:.1f} mm"),
            Step(
                "Cell size",
                f"{1000 * inside_m:.1f} mm / {CELLS_PER_WAVELENGTH} = {1000 * cell_m:.2f} mm "
                f"= {cell_m:.5f} m",
            ),
        ],
        slips=[
            Slip(
                in_air_m / CELLS_PER_WAVELENGTH,
                "That is the cell size for air. The wavelength is shorter in tissue.",
            ),
            Slip(in_air_m / permittivity / CELLS_PER_WAVELENGTH, "Divide the wavelength by √εᵣ, not by εᵣ."),
        ],
    )


def steps_in_a_period(rng: Random) -> Problem:
    cell_mm, megahertz = rng.choice([1, 1.5, 2, 2.5]), rng.choice([150, 450, 900, 1800])
    step_s = fdtd.courant_time_step(cell_mm / 1000)
    steps = 1 / (megahertz * 1e6 * step_s)
    return Problem(
        title="The time step",
        question=f"A model of a head has {cell_mm:g} mm cubic cells. The longest stable time step is the "
        "Courant limit, Δ/(c√3), where Δ is the cell size and c = 3.00 × 10⁸ m/s is the speed of light. "
        f"With this time step, how many steps are there in one period at {megahertz} MHz?",
        answer=steps,
        unit="",
        solution=[
            Step("Courant limit", f"Δt = {cell_mm:g} mm / (c√3) = {1e12 * step_s:.3g} ps"),
            Step("Steps", f"1 / ({megahertz} MHz × {1e12 * step_s:.3g} ps) = {steps:.0f}"),
        ],
        slips=[
            Slip(
                SPEED_OF_LIGHT_M_PER_S / (megahertz * 1e3 * cell_mm),
                "Δ/c is the limit in one dimension. In three dimensions, divide it by √3.",
            )
        ],
    )


def refining_the_grid(rng: Random) -> Problem:
    minutes, coarse_mm, fine_mm = rng.randrange(2, 13), rng.choice([4, 5, 6]), rng.choice([2, 2.5])
    ratio = coarse_mm / fine_mm
    return Problem(
        title="The run time on a finer grid",
        question=f"An FDTD run on {coarse_mm} mm cells took {minutes} minutes. To check the result, you "
        f"repeat it on {fine_mm:g} mm cells, with the same volume and the same number of periods. Both runs "
        "use the longest stable time step. How many minutes will the second run take?",
        answer=minutes * ratio**4,
        unit="",
        solution=[
            Step("Cells", f"({coarse_mm}/{fine_mm:g})³ = {ratio**3:.3g} times as many"),
            Step("Steps", f"the time step is proportional to the cell size: {ratio:.3g} times as many"),
            Step("Time", f"{minutes} × {ratio**3:.3g} × {ratio:.3g} = {minutes * ratio**4:.0f} minutes"),
        ],
        slips=[Slip(minutes * ratio**3, "That counts only the cells. The time step also becomes shorter.")],
    )


def phantom_in_the_beam(rng: Random) -> Problem:
    field, radius_mm = rng.randrange(20, 91, 5), rng.choice([50, 80, 100])
    radius_m, muscle = radius_mm / 1000, fdtd.Material.of_tissue("muscle", 900e6)
    area_cm2 = round(1e4 * fdtd.mie_absorption_cross_section(900e6, radius_m, muscle))
    mass_kg = round(TISSUES["muscle"].density_kg_per_m3 * 4 / 3 * math.pi * radius_m**3, 2)
    density = fdtd.PlaneWave((0, 0, field)).power_density_w_per_m2
    sar = density * area_cm2 / 1e4 / mass_kg
    return Problem(
        title="The SAR of a phantom",
        question=f"A phantom (a model of a body) has a mass of {mass_kg:g} kg. An FDTD run at 900 MHz gives "
        f"it an absorption cross-section of {area_cm2} cm². On a roof, a probe reads {field} V/m rms in the "
        "far field, where the power density is E²/(377 Ω). What would the phantom's whole-body SAR be there?",
        answer=sar,
        unit="W/kg",
        solution=[
            Step("Power density", f"S = {field}² / 377 = {density:.3g} W/m²"),
            Step(
                "SAR",
                f"{density:.3g} × {area_cm2 / 1e4:g} m² / {mass_kg:g} kg = {sar:.3g} W/kg",
            ),
        ],
        slips=[Slip(sar / 2, "The field is already an rms value, so do not divide by 2.")],
    )


EXERCISES = (choosing_the_cell, steps_in_a_period, refining_the_grid, phantom_in_the_beam)
