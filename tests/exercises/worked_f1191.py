"""ITU-R F.1191-1."""

from math import log10, pi, sin

from tests.exercises.worked import Worked


def k(roll_off):
    """Table 1 of Annex 1, unrounded: equation 2 solved by bisection for the raised cosine of equation 3."""
    low, high = 0, roll_off
    for _ in range(60):
        # The outermost `tail` of the spectrum, in units of 1/T, must hold 0.5 % of the power.
        tail = (low + high) / 2
        share = (tail - roll_off / pi * sin(pi * tail / roll_off)) / 2
        low, high = (tail, high) if share < 0.005 else (low, tail)
    return (1 + roll_off) / 2 - tail


assert (round(k(0.3), 3), round(k(0.5), 3)) == (0.567, 0.634), "Table 1 prints these."

WORKED = {
    "f1191_bandwidth": [
        # Annex 1, equation 4, at 7 bits to a symbol.
        Worked(
            "The licence form",
            ["119 Mbit/s", "128-QAM", "roll-off of 0.3"],
            2 * k(0.3) * 119 / 7,
        ),
        # Annex 1, equation 5.
        Worked(
            "One amplifier, several carriers",
            ["3 carriers of 20 MBd", "28 MHz apart", "roll-off of 0.3"],
            2 * k(0.3) * 20 + (3 - 1) * 28,
        ),
        # § 2.12: half the occupied bandwidth and the frequency tolerance together fill the guard band.
        Worked(
            "The last channel in the band",
            ["10 MHz from the edge", "38 GHz", "±50 ppm", "roll-off is 0.5"],
            (10 - 38_000 * 50e-6) / k(0.5),
        ),
    ],
    "f1191_emissions": [
        # Note 1: the separation is XS/2. Note 3: 500 % of a separation under 2 MHz.
        Worked("A narrow link", ["2.1 GHz", "alternated", "XS = 500 kHz"], 5 * 0.5 / 2),
        # Annex 2, Table 3, note 1.
        Worked(
            "Where the strict limit starts",
            ["Category B", "necessary bandwidth is 52 MHz", "13 GHz"],
            2.5 * 52 + 56,
        ),
        # Annex 2, Table 2: P is the mean over the burst.
        Worked(
            "A terminal that sends in bursts",
            ["one slot of every 16", "375 mW", "Category A"],
            min(43 + 10 * log10(16 * 0.375), 70),
        ),
        Worked("Finding the image", ["IF of 140 MHz", "7240 MHz", "oscillator below"], 7240 - 2 * 140),
    ],
}
