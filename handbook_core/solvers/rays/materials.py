"""What a flat surface does to a plane wave."""

import math
from dataclasses import dataclass

import numpy as np

from handbook_core.basics.checks import FloatArray, non_negative, positive, single, unwrap, within
from handbook_core.basics.citations import K61, Citation, cites
from handbook_core.basics.constants import VACUUM_PERMITTIVITY_F_PER_M
from handbook_core.solvers.points import ComplexArray

RAY_TRACING = Citation(K61, "Appendix I, § I.2.3")


@cites(RAY_TRACING)
@dataclass(frozen=True)
class Material:
    """A smooth, non-magnetic material, so thick that no reflection returns from its far side.

    Attributes
    ----------
    relative_permittivity : float
        The relative permittivity εᵣ, 1 or more.
    conductivity_s_per_m : float
        The conductivity σ in S/m, 0 or more. An infinite conductivity makes a perfect conductor, as in
        ``PERFECT_CONDUCTOR``.
    """

    relative_permittivity: float
    conductivity_s_per_m: float

    def __post_init__(self) -> None:
        name = "relative_permittivity"
        single(name, within(name, self.relative_permittivity, 1, math.inf))
        if not (isinstance(self.conductivity_s_per_m, float) and self.conductivity_s_per_m == math.inf):
            single("conductivity_s_per_m", non_negative("conductivity_s_per_m", self.conductivity_s_per_m))

    def complex_permittivity(self, frequency_hz: float) -> complex:
        """The complex relative permittivity: ε = εᵣ − jσ/(ωε₀).

        Parameters
        ----------
        frequency_hz : float
            The frequency in Hz, above 0.

        Returns
        -------
        complex
            The permittivity, relative to free space.
        """
        angular_frequency = 2 * math.pi * single("frequency_hz", positive("frequency_hz", frequency_hz))
        loss = self.conductivity_s_per_m / (angular_frequency * VACUUM_PERMITTIVITY_F_PER_M)
        return complex(self.relative_permittivity, -loss)


PERFECT_CONDUCTOR = Material(1.0, math.inf)


@cites(RAY_TRACING)
def reflection_coefficients(
    material: Material, frequency_hz: float, grazing_angle_deg: float | FloatArray
) -> tuple[complex | ComplexArray, complex | ComplexArray]:
    """Fresnel's coefficients for E perpendicular and for E parallel to the plane of incidence.

    ψ is the angle between the ray and the surface, ε is the material's complex relative permittivity, and
    w = √(ε − cos²ψ). The coefficients are::

        Γ⊥ = (sin ψ − w) / (sin ψ + w)
        Γ∥ = (ε·sin ψ − w) / (ε·sin ψ + w)

    Parameters
    ----------
    material : Material
        What the surface is made of.
    frequency_hz : float
        The frequency in Hz, above 0.
    grazing_angle_deg : float or array
        The angle ψ, from 0° to 90°.

    Returns
    -------
    tuple
        Γ⊥ and Γ∥, as complex ratios of fields. For a reflection from the ground, Γ⊥ is for horizontal
        polarisation and Γ∥ is for vertical polarisation. A perfect conductor gives −1 and +1.

    Examples
    --------
    >>> coefficients = reflection_coefficients(Material(4, 0), 1e9, 90)
    >>> [round(value.real, 3) for value in coefficients]
    [-0.333, 0.333]
    """
    angle_deg = within("grazing_angle_deg", grazing_angle_deg, 0, 90, "°")
    perpendicular, parallel = fresnel(material, frequency_hz, np.sin(np.radians(angle_deg)))
    return unwrap(perpendicular), unwrap(parallel)


def fresnel(material: Material, frequency_hz: float, sine: FloatArray) -> tuple[ComplexArray, ComplexArray]:
    """Both coefficients, from the sine of the grazing angle."""
    permittivity = material.complex_permittivity(frequency_hz)
    ones = np.ones(np.shape(sine), complex)
    if math.isinf(permittivity.imag):
        return -ones, ones
    if permittivity == 1:  # the formulas give 0/0 along the surface
        return 0 * ones, 0 * ones
    root = np.sqrt(permittivity - 1 + sine**2)
    return (sine - root) / (sine + root), (permittivity * sine - root) / (permittivity * sine + root)
