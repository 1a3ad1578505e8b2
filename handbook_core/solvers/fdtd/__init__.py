"""The finite-difference time-domain (FDTD) method (K.61, Appendix I, § I.2.1).

It calculates the fields and the specific absorption rate (SAR) in lossy bodies.

It runs on numpy alone, and many times faster where numba is installed (``rf-handbook[fast]``).
"""

from handbook_core.solvers.fdtd.grid import Grid, Settings, courant_time_step, wavelength_in
from handbook_core.solvers.fdtd.mie import mie_absorbed_power, mie_absorption_cross_section
from handbook_core.solvers.fdtd.run import plan_grid, recommended_cell, simulate
from handbook_core.solvers.fdtd.sar import Absorption, PeakSar
from handbook_core.solvers.fdtd.solids import METAL, Block, Ellipsoid, Material, Sphere
from handbook_core.solvers.fdtd.solution import Solution
from handbook_core.solvers.fdtd.sources import Dipole, IncidentField, PlaneWave

__all__ = [
    "METAL",
    "Absorption",
    "Block",
    "Dipole",
    "Ellipsoid",
    "Grid",
    "IncidentField",
    "Material",
    "PeakSar",
    "PlaneWave",
    "Settings",
    "Solution",
    "Sphere",
    "courant_time_step",
    "mie_absorbed_power",
    "mie_absorption_cross_section",
    "plan_grid",
    "recommended_cell",
    "simulate",
    "wavelength_in",
]
