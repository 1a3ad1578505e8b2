"""The sources of a scene: fields that arrive from outside, or a dipole on the grid."""

import math
from dataclasses import dataclass
from typing import Protocol, runtime_checkable

import numpy as np

from handbook_core.basics.checks import FloatArray, one_of, positive, single
from handbook_core.basics.citations import cites
from handbook_core.basics.constants import SPEED_OF_LIGHT_M_PER_S, VACUUM_PERMEABILITY_H_PER_M
from handbook_core.basics.errors import HandbookError
from handbook_core.solvers.fdtd.solids import FDTD_METHOD, Vector, vector
from handbook_core.solvers.points import ComplexArray, checked_points

# Maxwell's equations need the true value, not the Recommendations' 120π.
IMPEDANCE_OHM = VACUUM_PERMEABILITY_H_PER_M * SPEED_OF_LIGHT_M_PER_S
_MOST_FIELD_ALONG_THE_RAY = 1e-3


def wavenumber(frequency_hz: float) -> float:
    frequency_hz = single("frequency_hz", positive("frequency_hz", frequency_hz))
    return 2 * math.pi * frequency_hz / SPEED_OF_LIGHT_M_PER_S


@cites(FDTD_METHOD)
@runtime_checkable
class IncidentField(Protocol):
    """An incident field: the field that would exist without the solids.

    To supply your own, write a class that has the method ``incident_field``.
    """

    def incident_field(self, points_m: FloatArray, frequency_hz: float) -> ComplexArray:
        """The electric field vector that would exist without the solids.

        Parameters
        ----------
        points_m : array
            Points of shape (..., 3), in metres.
        frequency_hz : float
            The frequency of the simulation, in Hz.

        Returns
        -------
        array
            E in V/m, as rms phasors with the time dependence exp(jωt), in the same shape as the points.
        """


@cites(FDTD_METHOD)
@dataclass(frozen=True)
class PlaneWave:
    """A plane wave.

    Attributes
    ----------
    field_v_per_m : tuple of complex
        The rms electric field vector at ``origin_m``, in V/m, perpendicular to ``direction``. Use complex
        components to give it a phase or an elliptical polarisation.
    direction : tuple of float
        The direction of propagation: a vector of any non-zero length.
    origin_m : tuple of float
        The (x, y, z) at which the field is stated, in metres.
    """

    field_v_per_m: tuple[complex, complex, complex] = (0, 0, 1)
    direction: Vector = (1, 0, 0)
    origin_m: Vector = (0, 0, 0)

    def __post_init__(self) -> None:
        direction = np.array(vector("direction", self.direction))
        if not direction.any():
            raise HandbookError("direction is zero; give the way that the wave travels.", "direction")
        direction /= np.linalg.norm(direction)
        vector("field_v_per_m", np.imag(self.field_v_per_m))
        vector("field_v_per_m", np.real(self.field_v_per_m))
        field = np.array(self.field_v_per_m, dtype=complex)
        if abs(field @ direction) > _MOST_FIELD_ALONG_THE_RAY * np.linalg.norm(field):
            raise HandbookError(
                "field_v_per_m has a part along the direction of travel; make the two perpendicular.",
                "field_v_per_m",
            )
        object.__setattr__(self, "field_v_per_m", tuple(field.tolist()))
        object.__setattr__(self, "direction", tuple(direction.tolist()))
        object.__setattr__(self, "origin_m", vector("origin_m", self.origin_m))

    @property
    def power_density_w_per_m2(self) -> float:
        """The power density in W/m²: S = E²/Z₀, where Z₀ is the impedance of free space."""
        return sum(abs(part) ** 2 for part in self.field_v_per_m) / IMPEDANCE_OHM

    def incident_field(self, points_m: FloatArray, frequency_hz: float) -> ComplexArray:
        """The wave's E vector at each point.

        Parameters
        ----------
        points_m : array
            Points of shape (..., 3), in metres.
        frequency_hz : float
            The frequency in Hz, above 0.

        Returns
        -------
        array
            E in V/m as rms phasors, in the same shape as the points.
        """
        travelled_m = (checked_points("points_m", points_m) - self.origin_m) @ np.array(self.direction)
        phase = np.exp(-1j * wavenumber(frequency_hz) * travelled_m)
        return np.asarray(phase[..., None] * np.array(self.field_v_per_m))


@cites(FDTD_METHOD)
@dataclass(frozen=True)
class Dipole:
    """A centre-fed wire dipole.

    The wire is modelled as a line of cell edges. Its length is rounded to an odd number of cells, and its
    effective radius is a fraction of a cell. It behaves as if it were about one cell longer, so its fields
    are more accurate than its impedance.

    Attributes
    ----------
    centre_m : tuple of float
        The centre (x, y, z), in metres.
    length_m : float
        The length from end to end, in metres, above 0.
    power_w : float
        The power that enters the dipole at its feed, in watts, above 0. An impedance mismatch does not reduce
        it.
    axis : str
        The axis that it is parallel to: ``"x"``, ``"y"`` or ``"z"``.
    """

    centre_m: Vector
    length_m: float
    power_w: float = 1.0
    axis: str = "z"

    def __post_init__(self) -> None:
        object.__setattr__(self, "centre_m", vector("centre_m", self.centre_m))
        single("length_m", positive("length_m", self.length_m))
        single("power_w", positive("power_w", self.power_w))
        one_of("axis", self.axis, "xyz")


def dipole_axis(dipole: Dipole) -> int:
    return "xyz".index(dipole.axis)


def arm_cells(dipole: Dipole, cell_m: float) -> int:
    """The cells on each side of the feed."""
    return round((dipole.length_m / cell_m - 1) / 2)


def dipole_ends(dipole: Dipole, cell_m: float) -> FloatArray:
    reach = np.eye(3)[dipole_axis(dipole)] * (arm_cells(dipole, cell_m) + 0.5) * cell_m
    return np.array([dipole.centre_m - reach, dipole.centre_m + reach])
