"""The numerical methods of ITU-T K.61 (09/2003), Appendix I. It prints no formulas: these are textbook."""

from math import ceil, hypot, log10, pi, sqrt

from tests.exercises.worked import C, Worked

WORKED = {
    "solver_fdtd": [
        Worked(
            "Choosing the cell",
            ["700 MHz", "εᵣ = 55.6", "10 cells per wavelength"],
            C / 700e6 / sqrt(55.6) / 10,
        ),
        # The Courant limit for cubic cells is Δ/(c√3).
        Worked("The time step", ["1 mm cubic cells", "1800 MHz"], (1 / 1800e6) / (0.001 / (C * sqrt(3)))),
        # Three dimensions of space, and a time step that shrinks with the cell.
        Worked("The run time on a finer grid", ["6 mm cells took 6 minutes", "2 mm cells"], 6 * (6 / 2) ** 4),
        # The solver takes the impedance of free space as μ₀c.
        Worked(
            "The SAR of a phantom",
            ["4.57 kg", "268 cm²", "35 V/m rms"],
            35**2 / (4e-7 * pi * C) * 268e-4 / 4.57,
        ),
    ],
    "solver_coupled": [
        Worked(
            "The cells saved by two regions",
            ["13 × 0.6 × 2 m", "0.4 × 0.4 × 1.5 m", "0.6 × 0.6 × 2 m"],
            13 * 0.6 * 2 / (0.4 * 0.4 * 1.5 + 0.6 * 0.6 * 2),
        ),
        # The echo's field falls as 1/d on the way out, and again on the way back.
        Worked("The distance for one-way coupling", ["0.8 m", "22 %", "5 % or less"], 0.8 * sqrt(22 / 5)),
        Worked("Two rays in phase", ["19 mW/kg", "0.4 times the field"], 0.019 * (1 + 0.4) ** 2),
    ],
    "solver_moment_method": [
        # The highest frequency decides.
        Worked(
            "The number of segments",
            ["20.1 m wire", "to 21.2 MHz", "0.1 wavelengths"],
            ceil(20.1 / (0.1 * C / 21.2e6)),
        ),
        # § 7.6 takes the impedance of free space as 120π.
        Worked("An E probe close to a dipole", ["182 V/m", "1.04 A/m"], 20 * log10(120 * pi * 1.04 / 182)),
        # The cylinder holds until it meets the far-field formula, at G·L/2 = 6.4 m.
        Worked(
            "A worker beside a collinear array",
            ["0.9 m from an omnidirectional", "1.41 m long", "9.6 dBi", "50 W"],
            50 / (2 * pi * 0.9 * 1.41),
        ),
    ],
    "solver_rays": [
        # The antenna and its image, in phase.
        Worked(
            "The metal roof",
            ["6 m above a metal roof", "350 W e.i.r.p.", "9 m from the mast", "height of 2 m"],
            sqrt(30 * 350) * (1 / hypot(9, 6 - 2) + 1 / hypot(9, 6 + 2)),
        ),
        # Brewster's angle: its tangent, from the vertical, is √εᵣ.
        Worked(
            "The distance for Brewster's angle",
            ["vertical antenna 11 m above", "1.5 m", "εᵣ = 6"],
            (11 + 1.5) * sqrt(6),
        ),
        # The phases are unknown, so the powers add.
        Worked(
            "Four rays in a courtyard", ["4, 3.2, 2.3 and 1.2 V/m"], sqrt(4**2 + 3.2**2 + 2.3**2 + 1.2**2)
        ),
    ],
}
