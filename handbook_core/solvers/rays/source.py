"""An antenna as rays see it: a point with a far-field pattern."""

import math
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass

import numpy as np

from handbook_core.basics.checks import FloatArray, non_negative, one_of, positive, single
from handbook_core.basics.citations import cites
from handbook_core.basics.constants import FREE_SPACE_IMPEDANCE_OHM, SPEED_OF_LIGHT_M_PER_S
from handbook_core.basics.errors import HandbookError
from handbook_core.solvers.points import ComplexArray, Point, checked_point, cross, magnitude
from handbook_core.solvers.rays.materials import RAY_TRACING


@cites(RAY_TRACING)
@dataclass(frozen=True)
class Source:
    """A linearly polarised antenna whose field at a distance r is √(30·P)·f / r.

    P is the e.i.r.p., and f is the value of the radiation pattern in that direction.

    Attributes
    ----------
    position_m : tuple of float
        Its (x, y, z), in metres.
    frequency_hz : float
        The frequency in Hz, above 0.
    eirp_w : float
        The e.i.r.p. in the main beam, in watts, above 0.
    axis : tuple of float
        The polarisation, given as the direction of a dipole that has the same polarisation: a vector of any
        non-zero length.
    pattern : str or callable
        The radiation pattern f, which is the field relative to that in the main beam. Give ``"dipole"`` (a
        half-wave dipole), ``"isotropic"`` or a function. The function takes unit vectors of shape (n, 3), and
        returns f with shape (n,).
    size_m : float
        The antenna's largest dimension in metres, 0 or more. It sets the distance within which the result has
        a near-field warning.
    """

    position_m: Point
    frequency_hz: float
    eirp_w: float
    _: KW_ONLY
    axis: Point = (0.0, 0.0, 1.0)
    pattern: str | Callable[[FloatArray], FloatArray | ComplexArray] = "dipole"
    size_m: float = 0.0

    def __post_init__(self) -> None:
        checked_point("position_m", self.position_m)
        single("frequency_hz", positive("frequency_hz", self.frequency_hz))
        single("eirp_w", positive("eirp_w", self.eirp_w))
        single("size_m", non_negative("size_m", self.size_m))
        if not checked_point("axis", self.axis).any():
            raise HandbookError("axis has no length; give a direction such as (0, 0, 1).", "axis")
        if not callable(self.pattern):
            one_of("pattern", self.pattern, ("dipole", "isotropic"))

    @property
    def wavelength_m(self) -> float:
        """The wavelength in free space."""
        return SPEED_OF_LIGHT_M_PER_S / self.frequency_hz


def launched_field(source: Source, directions: FloatArray) -> ComplexArray:
    """The field vector times the distance, in volts, along each unit vector."""
    axis = np.asarray(source.axis, float) / math.hypot(*source.axis)
    polarisation = cross(directions, unit_normal_to(axis, directions))
    volts = math.sqrt(FREE_SPACE_IMPEDANCE_OHM * source.eirp_w / (4 * math.pi))
    relative = _relative_field(source, directions, directions @ axis)
    return np.asarray(volts * relative[:, None] * polarisation, complex)


def unit_normal_to(vector: FloatArray, directions: FloatArray) -> FloatArray:
    """Unit vectors along ``vector`` × each direction; where the two are parallel, any one across them."""
    normals = cross(vector, directions)
    if (parallel := magnitude(normals) < 1e-9).any():
        normals[parallel] = cross(vector, np.eye(3)[np.argmin(np.abs(vector))])
    return np.asarray(normals / magnitude(normals)[:, None], float)


def _relative_field(source: Source, directions: FloatArray, cosine: FloatArray) -> FloatArray | ComplexArray:
    if callable(source.pattern):
        relative = np.asarray(source.pattern(directions))
        if relative.shape != cosine.shape or not np.isfinite(relative).all():
            raise HandbookError("pattern must return one finite number for each direction.", "pattern")
        return np.asarray(relative, complex)
    if source.pattern == "isotropic":
        return np.ones_like(cosine)
    sine = np.sqrt(np.maximum(1 - cosine**2, 0))
    return np.asarray(np.divide(np.cos(math.pi / 2 * cosine), sine, out=np.zeros_like(sine), where=sine > 0))
