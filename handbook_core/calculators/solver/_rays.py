"""What the ray calculators share. The materials are illustrative: real ones vary with damp and frequency."""

import cmath
import math

import numpy as np

from handbook_core.basics import db_from_field_ratio, format_quantity
from handbook_core.basics.checks import FloatArray
from handbook_core.calculators import Choice, Number, Snippet
from handbook_core.solvers.points import Point
from handbook_core.solvers.rays import PERFECT_CONDUCTOR, Material

MATERIALS = {
    "dry": Material(4, 0.001),
    "average": Material(15, 0.005),
    "wet": Material(30, 0.05),
    "sea": Material(80, 5),
    "concrete": Material(5.3, 0.05),
    "metal": PERFECT_CONDUCTOR,
}
# The calculators look along x, so a horizontal dipole lies along y to face that way.
AXES: dict[str, Point] = {"vertical": (0, 0, 1), "horizontal": (0, 1, 0)}

FREQUENCY = Number("frequency", "Frequency", "Hz", 900e6, 10e6, 6e9, log=True)
EIRP = Number("eirp", "e.i.r.p.", "W", 100, 0.1, 10_000, log=True, advanced=True)
POLARISATION = Choice("polarisation", "Polarisation", {name: name.capitalize() for name in AXES}, "vertical")


def without_zeros(values: float | FloatArray) -> FloatArray:
    """Gaps where a logarithm cannot follow."""
    return np.where(np.asarray(values) > 0, values, np.nan)


def field_level(strength: float | FloatArray) -> FloatArray:
    """Decibels over 1 V/m or 1 A/m, with gaps where there is no field."""
    level_db = db_from_field_ratio(np.asarray(strength))
    return np.where(np.isfinite(level_db), level_db, np.nan)


def polar_text(value: complex) -> str:
    return f"{abs(value):.3f} ∠ {format_quantity(round(math.degrees(cmath.phase(value))), '°')}"


def add_material(code: Snippet, name: str, material: Material) -> None:
    if material == PERFECT_CONDUCTOR:
        code.add(f"{name} = rays.PERFECT_CONDUCTOR")
    else:
        code.add(
            f"{name} = rays.Material(relative_permittivity=$epsilon, conductivity_s_per_m=$sigma)",
            epsilon=material.relative_permittivity,
            sigma=material.conductivity_s_per_m,
        )
