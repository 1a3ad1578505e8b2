"""Rays against the moment method over perfect ground, and Fresnel's coefficients against hand values."""

import math
from collections.abc import Iterator

import numpy as np

from handbook_core.basics import Table
from handbook_core.basics.constants import DIPOLE_GAIN_DBI
from handbook_core.basics.table import Column
from handbook_core.solvers import moment_method, rays
from handbook_core.validation import Reference

TITLE = "Rays against the moment method"

FREQUENCY_HZ = 900e6
DIPOLE_HEIGHT_M, PROBE_HEIGHT_M = 3.0, 1.5
DISTANCES_M = (2, 5, 10, 30, 100, 1000)
_BY_WIRES = "The moment method"


def references() -> Iterator[Reference]:
    yield from ground_references()
    # With εr = 4: head on, (1 − 2)/(1 + 2); at Brewster's angle, where tan ψ = 1/2, (1 − 4)/(1 + 4) and 0.
    for angle_deg, expected in ((90, (-1 / 3, 1 / 3)), (math.degrees(math.atan(0.5)), (-0.6, 0))):
        found = rays.reflection_coefficients(rays.Material(4, 0), FREQUENCY_HZ, angle_deg)
        for name, by_hand, ours in zip(("Γ⊥", "Γ∥"), expected, found, strict=True):
            what = f"Reflection coefficient {name}, permittivity 4, grazing angle {angle_deg:.1f}°"
            yield Reference(what, by_hand, complex(ours).real, 1e-9, "", "By hand")


def ground_table() -> Table:
    rows: list[list[str | None]] = []
    for item in ground_references():
        levels = [f"{level:.2f}".replace("-", "−") for level in (item.expected, item.computed)]
        is_gap = item.unit == "dB"
        rows.append(
            [item.what, *([None, None] if is_gap else levels), f"{abs(item.computed - item.expected):.2f}"]
        )
    return Table(
        f"A 1 W, 900 MHz dipole {DIPOLE_HEIGHT_M:g} m over perfect ground; probe at {PROBE_HEIGHT_M:g} m",
        [
            "Polarisation and distance",
            "Moment method, dB(V/m)",
            "Rays, dB(V/m)",
            Column("Gap, dB", "Difference, dB"),
        ],
        rows,
    )


def ground_references() -> Iterator[Reference]:
    """A dipole radiating 1 W. The two solvers share no electromagnetics, so each checks the other."""
    distances_m = np.concatenate([DISTANCES_M, np.geomspace(DISTANCES_M[0], DISTANCES_M[-1], 1000)])
    points = np.stack(np.broadcast_arrays(distances_m, 0.0, PROBE_HEIGHT_M), axis=-1)
    for name, axis in (("Vertical", (0, 0, 1)), ("Horizontal", (0, 1, 0))):
        wires = moment_method.dipole(0.156558, 0.001, height_m=DIPOLE_HEIGHT_M, horizontal=not axis[2])
        source = rays.Source((0, 0, DIPOLE_HEIGHT_M), FREQUENCY_HZ, 10 ** (DIPOLE_GAIN_DBI / 10), axis=axis)
        solved = moment_method.solve(wires, FREQUENCY_HZ, ground=True).field(points)
        traced = rays.Scene(source, ground=rays.PERFECT_CONDUCTOR).field(points)
        solved_db, traced_db = 20 * np.log10(np.array([solved.strength_v_per_m, traced.strength_v_per_m]))
        for distance_m, expected, ours in zip(DISTANCES_M, solved_db, traced_db, strict=False):
            yield Reference(
                f"{name}, at {distance_m} m", float(expected), float(ours), 0.5, "dB(V/m)", _BY_WIRES
            )
        what = f"{name}, largest difference from {DISTANCES_M[0]} to {DISTANCES_M[-1]} m"
        yield Reference(what, 0, float(np.abs(traced_db - solved_db).max()), 0.5, "dB", _BY_WIRES)
