"""Exercises on the moment method and on the simple models that it checks."""

import math
from random import Random

from handbook_core import k61
from handbook_core.calculators import Step
from handbook_core.companions import k52
from handbook_core.exercises.problem import TEN_LOG_FOR_TWENTY, Problem, Slip
from handbook_core.solvers import moment_method
from handbook_core.solvers.moment_method.mesh import DOUBTFUL_SEGMENT

_FREQUENCY_HZ = 900e6
_DIPOLE_M, _SPACING_M, _RADIUS_M = 0.156558, 0.25, 0.001


def cutting_the_wire(rng: Random) -> Problem:
    length_m, band_mhz = rng.choice([20.1, 25.6, 31.1, 40.2]), rng.choice([21.2, 24.9, 28.5])
    wavelength_m = k61.wavelength(band_mhz * 1e6)
    longest_m = DOUBTFUL_SEGMENT * wavelength_m
    count = math.ceil(length_m / longest_m)
    return Problem(
        title="The number of segments",
        question=f"You are modelling a {length_m:g} m wire that is used from 7 MHz to {band_mhz:g} MHz, and "
        f"want one model for that whole range. No segment may be over {DOUBTFUL_SEGMENT:g} wavelengths long. "
        "The speed of light is 299.8 × 10⁶ m/s. What is the least number of segments?",
        answer=count,
        unit="",
        tolerance=0.4,
        solution=[
            Step("Shortest wavelength", f"λ = c / {band_mhz:g} MHz = {wavelength_m:.4g} m"),
            Step("Longest segment", f"{DOUBTFUL_SEGMENT:g} × {wavelength_m:.4g} m = {longest_m:.4g} m"),
            Step(
                "Segments",
                f"{length_m:g} / {longest_m:.4g} = {length_m / longest_m:.2f}, which rounds up to {count}",
            ),
        ],
        slips=[
            Slip(count - 1, "Round up: with that many, each segment is a little too long."),
            Slip(
                math.ceil(length_m / (DOUBTFUL_SEGMENT * k61.wavelength(7e6))),
                "The highest frequency has the shortest wavelength, so it decides.",
            ),
        ],
    )


def the_probe_that_reads_low(rng: Random) -> Problem:
    power_w, distance_cm = rng.choice([2, 5, 10, 20]), rng.randrange(3, 8)
    solution = moment_method.solve(moment_method.dipole(_DIPOLE_M, _RADIUS_M), _FREQUENCY_HZ, power_w)
    field = solution.field((distance_cm / 100, 0, 0))
    electric, magnetic = round(float(field.strength_v_per_m)), round(float(field.strength_a_per_m), 3)
    by_e, by_h = k61.power_density_from_electric(float(electric)), k61.power_density_from_magnetic(magnetic)
    shortfall_db = 10 * math.log10(by_h / by_e)
    return Problem(
        title="An E probe close to a dipole",
        question=f"At {distance_cm} cm from the feed of a {power_w} W dipole, the moment method gives "
        f"{electric} V/m and {magnetic:g} A/m. One meter measures only E, and shows the power density "
        "E²/(377 Ω). Another measures only H, and shows (377 Ω)·H². By how many decibels is the first "
        "reading lower than the second?",
        answer=shortfall_db,
        unit="dB",
        solution=[
            Step("From E", f"{electric}² / 377 = {by_e:.4g} W/m²"),
            Step("From H", f"377 × {magnetic:g}² = {by_h:.4g} W/m²"),
            Step("Difference", f"10 log({by_h:.4g} / {by_e:.4g}) = {shortfall_db:.2f} dB"),
        ],
        slips=[Slip(shortfall_db / 2, TEN_LOG_FOR_TWENTY), Slip(shortfall_db * 2, TEN_LOG_FOR_TWENTY)],
    )


def the_rigger_beside_the_array(rng: Random) -> Problem:
    count, power_w, distance_m = rng.choice([6, 8, 10]), rng.randrange(20, 81, 10), rng.randrange(4, 10) / 10
    length_m = round((count - 1) * _SPACING_M + _DIPOLE_M, 2)
    wires = moment_method.collinear_array(count, _DIPOLE_M, _SPACING_M, _RADIUS_M)
    gain_dbi = round(moment_method.solve(wires, _FREQUENCY_HZ).gain_dbi(0.0), 1)
    average = k52.cylindrical_power_density(power_w, distance_m, length_m)
    gain = 10 ** (gain_dbi / 10)
    far = k52.power_density(power_w * gain, distance_m)
    return Problem(
        title="A worker beside a collinear array",
        question=f"A worker stands {distance_m:g} m from an omnidirectional 900 MHz array that is "
        f"{length_m:g} m long, has a gain of {gain_dbi:g} dBi and radiates {power_w} W. The far-field "
        "formula is S = P·G/(4π·r²), and the cylindrical model is S = P/(2π·r·L). Choose the one that "
        "suits this distance. What is the power density, averaged over the array's length?",
        answer=average,
        unit="W/m²",
        solution=[
            Step("Gain as a ratio", f"G = 10^({gain_dbi:g}/10) = {gain:.3g}"),
            Step(
                "Model",
                f"the two are equal at r = G·L/2 = {gain:.3g} × {length_m:g} / 2 = "
                f"{gain * length_m / 2:.2g} m; the worker is closer, so use the cylindrical model",
            ),
            Step("Cylinder", f"S = {power_w} / (2π × {distance_m:g} × {length_m:g}) = {average:.3g} W/m²"),
        ],
        slips=[
            Slip(far, "That is the far-field formula. This close, use the cylindrical model."),
            Slip(
                k52.cylindrical_power_density(power_w, distance_m, length_m, peak=True),
                "That is the allowance for the strongest point. The question asks for the average.",
            ),
            Slip(average * gain, "The cylindrical model uses the radiated power, without the gain."),
        ],
    )


EXERCISES = (cutting_the_wire, the_probe_that_reads_low, the_rigger_beside_the_array)
