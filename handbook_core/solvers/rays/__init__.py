"""Ray tracing by the image method, with flat ground and flat walls (K.61, Appendix I, § I.2.3).

Axes are in metres with z up and the ground at z = 0. Fields are rms phasors that vary as exp(+jωt).
"""

from handbook_core.solvers.rays.materials import PERFECT_CONDUCTOR, Material, reflection_coefficients
from handbook_core.solvers.rays.scene import Ray, RayField, Scene
from handbook_core.solvers.rays.source import Source
from handbook_core.solvers.rays.surfaces import Wall

__all__ = [
    "PERFECT_CONDUCTOR",
    "Material",
    "Ray",
    "RayField",
    "Scene",
    "Source",
    "Wall",
    "reflection_coefficients",
]
