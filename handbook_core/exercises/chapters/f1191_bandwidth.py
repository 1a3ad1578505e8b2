"""Exercises on F.1191's occupied bandwidth."""

from random import Random

from handbook_core import f1191
from handbook_core.calculators import Step
from handbook_core.exercises.problem import Problem, Slip

_WHOLE_WIDTH = (
    "That uses the whole spectrum, (1 + α)/T. The occupied bandwidth leaves 0.5 % out on each side."
)


def licence_form(rng: Random) -> Problem:
    bits, roll_off = rng.choice([4, 6, 7, 8]), rng.choice([0.2, 0.3, 0.4, 0.5])
    megabits = bits * rng.randrange(6, 49)
    megabaud, factor = megabits / bits, f1191.bandwidth_factor(roll_off)
    width_mhz = f1191.occupied_bandwidth(megabaud * 1e6, roll_off) / 1e6
    return Problem(
        title="The licence form",
        question=f"A link sends {megabits} Mbit/s, coding included, in {2**bits}-QAM with a roll-off of "
        f"{roll_off}. What necessary bandwidth do you declare?",
        answer=width_mhz,
        unit="MHz",
        solution=[
            Step("Symbol rate", f"{megabits} Mbit/s / {bits} bits = {megabaud:g} MBd"),
            Step("Equation 4", f"2 × {factor:.3f} × {megabaud:g} = {width_mhz:.4g} MHz"),
        ],
        slips=[
            Slip((1 + roll_off) * megabaud, _WHOLE_WIDTH),
            Slip(width_mhz * bits, "T is the length of a symbol, not of a bit."),
            Slip(width_mhz / 2, "K(α)/T is the width on one side of the carrier."),
        ],
    )


def shared_amplifier(rng: Random) -> Problem:
    carriers, spacing_mhz, roll_off = rng.randrange(2, 6), rng.choice([7, 14, 28]), rng.choice([0.3, 0.4])
    megabaud = spacing_mhz * 5 / 7
    one_mhz = f1191.occupied_bandwidth(megabaud * 1e6, roll_off) / 1e6
    all_mhz = f1191.multicarrier_bandwidth(one_mhz * 1e6, carriers, spacing_mhz * 1e6) / 1e6
    return Problem(
        title="One amplifier, several carriers",
        question=f"An amplifier carries {carriers} carriers of {megabaud:g} MBd, {spacing_mhz} MHz apart, "
        f"each with a roll-off of {roll_off}. What is their occupied bandwidth under F.1191?",
        answer=all_mhz,
        unit="MHz",
        tolerance=0.1,
        solution=[
            Step(
                "One carrier",
                f"2 × {f1191.bandwidth_factor(roll_off):.3f} × {megabaud:g} = {one_mhz:.2f} MHz",
            ),
            Step("Equation 5", f"{one_mhz:.2f} + ({carriers} − 1) × {spacing_mhz} = {all_mhz:.2f} MHz"),
        ],
        slips=[
            Slip(carriers * one_mhz, "The gaps between the carriers count too."),
            Slip(all_mhz + spacing_mhz, "There is one gap fewer than there are carriers."),
        ],
    )


def last_channel(rng: Random) -> Problem:
    guard_mhz, gigahertz = rng.choice([7, 10, 14, 17]), rng.choice([18, 23, 38])
    ppm, roll_off = rng.choice([20, 30, 50]), rng.choice([0.2, 0.3, 0.5])
    drift_mhz, factor = gigahertz * ppm / 1e3, f1191.bandwidth_factor(roll_off)
    # Start at 1 MBd. Each further megabaud takes K(α) MHz of the room that is left.
    spare_hz = f1191.band_edge_margin(
        f1191.occupied_bandwidth(1e6, roll_off), drift_mhz * 1e6, guard_mhz * 1e6
    )
    megabaud = 1 + spare_hz / 1e6 / factor
    return Problem(
        title="The last channel in the band",
        question=f"Your channel's centre is {guard_mhz} MHz from the edge of a band at {gigahertz} GHz. The "
        f"oscillator holds ±{ppm} ppm and the roll-off is {roll_off}. What is the highest symbol rate that § "
        "2.12 allows?",
        answer=megabaud,
        unit="MBd",
        tolerance=0.05,
        solution=[
            Step("Tolerance", f"{ppm} ppm of {gigahertz} GHz = {drift_mhz:g} MHz"),
            Step("Half the width", f"K(α)/T ≤ {guard_mhz} − {drift_mhz:g} = {guard_mhz - drift_mhz:g} MHz"),
            Step("Rate", f"1/T = {guard_mhz - drift_mhz:g} / {factor:.3f} = {megabaud:.2f} MBd"),
        ],
        slips=[
            Slip(guard_mhz / factor, "Leave room for the oscillator to drift."),
            Slip(megabaud / 2, "Only the outer half of the emission has to fit in ZS."),
            Slip(2 * (guard_mhz - drift_mhz) / (1 + roll_off), _WHOLE_WIDTH),
        ],
    )


EXERCISES = (licence_form, shared_amplifier, last_channel)
