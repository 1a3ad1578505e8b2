"""What a scene is made of: materials, and the shapes that they fill."""

import math
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from handbook_core.basics.checks import FloatArray, finite, non_negative, positive, single, within
from handbook_core.basics.citations import K61, Citation, cites
from handbook_core.basics.constants import VACUUM_PERMITTIVITY_F_PER_M
from handbook_core.basics.errors import HandbookError
from handbook_core.companions import tissue

FDTD_METHOD = Citation(K61, "Appendix I, § I.2.1")

Vector: TypeAlias = tuple[float, float, float]
Coordinates: TypeAlias = list[FloatArray]
"""x, y and z, as arrays that broadcast together."""


def vector(name: str, value: ArrayLike, *, endless: bool = False) -> Vector:
    """Three checked numbers. With ``endless`` they may be infinite."""
    if not isinstance(value, tuple | list | np.ndarray) or np.shape(np.array(value, dtype=object)) != (3,):
        raise HandbookError(f"{name} is {value!r}; give three numbers, (x, y, z).", name)
    x, y, z = (
        float(part) if endless and part in (-math.inf, math.inf) else single(name, finite(name, part))
        for part in value
    )
    return x, y, z


@cites(FDTD_METHOD)
@dataclass(frozen=True)
class Material:
    """A lossy dielectric, with its properties at the frequency of the simulation.

    Attributes
    ----------
    relative_permittivity : float
        The relative permittivity εᵣ, 1 or more.
    conductivity_s_per_m : float
        The conductivity σ in S/m, 0 or more. An infinite conductivity is a perfect conductor.
    density_kg_per_m3 : float or None
        The density in kg/m³, above 0. A material with a density is part of the body, and is included in the
        SAR. Give None for a wall, the ground or a perfect conductor.
    """

    relative_permittivity: float
    conductivity_s_per_m: float = 0.0
    density_kg_per_m3: float | None = None

    def __post_init__(self) -> None:
        name = "relative_permittivity"
        single(name, within(name, self.relative_permittivity, 1, math.inf))
        if not (isinstance(self.conductivity_s_per_m, float) and self.is_metal):
            single("conductivity_s_per_m", non_negative("conductivity_s_per_m", self.conductivity_s_per_m))
        if self.density_kg_per_m3 is not None:
            single("density_kg_per_m3", positive("density_kg_per_m3", self.density_kg_per_m3))
            if self.is_metal:
                raise HandbookError(
                    "A perfect conductor has no SAR; give it no density.", "density_kg_per_m3"
                )

    @classmethod
    def of_tissue(cls, name: str, frequency_hz: float) -> "Material":
        """A body tissue at one frequency.

        Parameters
        ----------
        name : str
            One of ``companions.tissue.tissue_names()``.
        frequency_hz : float
            The frequency in Hz, from 10 Hz to 100 GHz.

        Returns
        -------
        Material
            The tissue, with its density.
        """
        frequency_hz = single("frequency_hz", positive("frequency_hz", frequency_hz))
        return cls(
            tissue.relative_permittivity(name, frequency_hz),
            tissue.conductivity(name, frequency_hz),
            tissue.density(name),
        )

    @property
    def is_metal(self) -> bool:
        """Whether it is a perfect conductor."""
        return self.conductivity_s_per_m == math.inf

    def complex_permittivity(self, frequency_hz: float) -> complex:
        """The complex relative permittivity: εᵣ − jσ/(ωε₀).

        Parameters
        ----------
        frequency_hz : float
            The frequency in Hz, above 0.

        Returns
        -------
        complex
            The permittivity, relative to free space.
        """
        omega = 2 * math.pi * single("frequency_hz", positive("frequency_hz", frequency_hz))
        return complex(
            self.relative_permittivity, -self.conductivity_s_per_m / (omega * VACUUM_PERMITTIVITY_F_PER_M)
        )


METAL = Material(1.0, math.inf)
"""A perfect conductor. Its surfaces move to the nearest plane of the grid."""


def _check_material(material: object) -> None:
    if not isinstance(material, Material):
        raise HandbookError(f"material is {material!r}; give a Material.", "material")


@cites(FDTD_METHOD)
@dataclass(frozen=True)
class Ellipsoid:
    """An ellipsoid with its semi-axes along x, y and z: the usual simple model of a head or a person.

    Attributes
    ----------
    centre_m : tuple of float
        The centre (x, y, z), in metres.
    semi_axes_m : tuple of float
        The semi-axes along x, y and z in metres, each above 0.
    material : Material
        What it is made of.
    """

    centre_m: Vector
    semi_axes_m: Vector
    material: Material

    def __post_init__(self) -> None:
        object.__setattr__(self, "centre_m", vector("centre_m", self.centre_m))
        object.__setattr__(self, "semi_axes_m", vector("semi_axes_m", self.semi_axes_m))
        positive("semi_axes_m", self.semi_axes_m)
        _check_material(self.material)


@cites(FDTD_METHOD)
@dataclass(frozen=True)
class Sphere:
    """A sphere.

    Where solids overlap, the one that is later in the list is used. To make an outer layer, list a sphere and
    then a smaller one inside it.

    Attributes
    ----------
    centre_m : tuple of float
        The centre (x, y, z), in metres.
    radius_m : float
        The radius in metres, above 0.
    material : Material
        What it is made of.
    """

    centre_m: Vector
    radius_m: float
    material: Material

    def __post_init__(self) -> None:
        object.__setattr__(self, "centre_m", vector("centre_m", self.centre_m))
        single("radius_m", positive("radius_m", self.radius_m))
        _check_material(self.material)


@cites(FDTD_METHOD)
@dataclass(frozen=True)
class Block:
    """A rectangular box, given by two opposite corners. Use infinite coordinates for a ground or a wall.

    Attributes
    ----------
    low_m : tuple of float
        The lowest corner (x, y, z), in metres.
    high_m : tuple of float
        The highest corner, in metres. Each coordinate must be greater than that of ``low_m``.
    material : Material
        What it is made of. The material of an infinite block must not have a density.
    """

    low_m: Vector
    high_m: Vector
    material: Material

    def __post_init__(self) -> None:
        object.__setattr__(self, "low_m", vector("low_m", self.low_m, endless=True))
        object.__setattr__(self, "high_m", vector("high_m", self.high_m, endless=True))
        _check_material(self.material)
        if any(low >= high for low, high in zip(self.low_m, self.high_m, strict=True)):
            raise HandbookError(f"high_m is {self.high_m}; each part must be above that of low_m.", "high_m")
        if self.material.density_kg_per_m3 and not np.isfinite(bounds(self)).all():
            raise HandbookError("An endless block has no mass; give its material no density.", "material")


Solid: TypeAlias = Sphere | Ellipsoid | Block


def _semi_axes(solid: Sphere | Ellipsoid) -> FloatArray:
    return np.full(3, float(solid.radius_m)) if isinstance(solid, Sphere) else np.array(solid.semi_axes_m)


def bounds(solid: Solid) -> FloatArray:
    """The low and high corners of the box round a solid."""
    if isinstance(solid, Block):
        return np.array([solid.low_m, solid.high_m])
    return np.array([solid.centre_m - _semi_axes(solid), solid.centre_m + _semi_axes(solid)])


def contains(solid: Solid, points: Coordinates, grown_m: float = 0.0) -> NDArray[np.bool_]:
    """Which points lie in the solid, after its surface has moved out by about ``grown_m``."""
    if isinstance(solid, Block):
        x, y, z = (
            (low - grown_m <= along) & (along < high + grown_m)
            for along, low, high in zip(points, solid.low_m, solid.high_m, strict=True)
        )
        return np.asarray(x & y & z)
    semi_axes = np.maximum(_semi_axes(solid) + grown_m, 1e-30)
    u, v, w = (
        ((along - centre) / semi_axis) ** 2
        for along, centre, semi_axis in zip(points, solid.centre_m, semi_axes, strict=True)
    )
    return np.asarray(u + v + w < 1)
