"""The ground and the walls: where a ray meets them and how it leaves."""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from handbook_core.basics.checks import FloatArray, finite, positive, single
from handbook_core.basics.citations import cites
from handbook_core.basics.errors import HandbookError
from handbook_core.solvers.points import ComplexArray, cross
from handbook_core.solvers.rays.materials import RAY_TRACING, Material, fresnel
from handbook_core.solvers.rays.source import unit_normal_to

# Nearer than this, a point is in a surface's plane and rounding alone would decide its side.
IN_PLANE_M = 1e-11
_TOUCHING_M = 1e-6


@cites(RAY_TRACING)
@dataclass(frozen=True)
class Wall:
    """A vertical rectangular wall. Both sides reflect, and no wave passes through it.

    Attributes
    ----------
    start_m : tuple of float
        The (x, y) of one end, in metres.
    end_m : tuple of float
        The (x, y) of the other end, in metres. It must differ from the first.
    height_m : float
        Its height above its base, in metres, above 0.
    material : Material
        What it is made of.
    base_m : float
        The z coordinate of its base, in metres.
    """

    start_m: tuple[float, float]
    end_m: tuple[float, float]
    height_m: float
    material: Material
    _: KW_ONLY
    base_m: float = 0.0

    def __post_init__(self) -> None:
        for name, end in (("start_m", self.start_m), ("end_m", self.end_m)):
            if finite(name, end).shape != (2,):
                raise HandbookError(f"{name} is {end!r}; give the (x, y) of one end of the wall.", name)
        if self.width_m == 0:
            raise HandbookError("end_m is the same as start_m; give the wall some width.", "end_m")
        single("height_m", positive("height_m", self.height_m))
        single("base_m", finite("base_m", self.base_m))
        refuse_other_than_material("material", self.material)

    @property
    def width_m(self) -> float:
        """The distance between the two ends."""
        return math.dist(self.start_m, self.end_m)


class Surface(NamedTuple):
    """A rectangle about ``centre``. Its two ``axes`` are unit vectors; the ground's sides are endless."""

    name: str
    centre: FloatArray
    normal: FloatArray
    axes: FloatArray
    half_sides: FloatArray
    material: Material

    @classmethod
    def of_ground(cls, material: Material) -> "Surface":
        return cls("ground", np.zeros(3), np.eye(3)[2], np.eye(3)[:2], np.full(2, math.inf), material)

    @classmethod
    def of_wall(cls, name: str, wall: Wall) -> "Surface":
        start, end = np.array([*wall.start_m, 0.0]), np.array([*wall.end_m, 0.0])
        along, up = (end - start) / wall.width_m, np.eye(3)[2]
        centre = (start + end) / 2 + (wall.base_m + wall.height_m / 2) * up
        half_sides = np.array([wall.width_m, wall.height_m]) / 2
        return cls(name, centre, np.cross(along, up), np.array([along, up]), half_sides, wall.material)

    def elevation(self, points: FloatArray) -> FloatArray:
        """The signed distance from the surface's plane."""
        return np.asarray(points @ self.normal - self.centre @ self.normal)

    def distance(self, points: FloatArray) -> FloatArray:
        """The distance from the nearest part of the rectangle."""
        overhang = np.maximum(np.abs((points - self.centre) @ self.axes.T) - self.half_sides, 0)
        return np.asarray(np.sqrt(self.elevation(points) ** 2 + (overhang**2).sum(axis=-1)))

    def mirrored(self, point: FloatArray) -> FloatArray:
        return np.asarray(point - 2 * self.elevation(point) * self.normal)

    def crossing(self, starts: FloatArray, ends: FloatArray) -> tuple[NDArray[np.intp], FloatArray]:
        """The indices of the straight legs that pass through the rectangle, and where they do."""
        before, after = self.elevation(starts), self.elevation(ends)
        legs = np.flatnonzero(
            (np.minimum(before, after) < -IN_PLANE_M) & (np.maximum(before, after) > IN_PLANE_M)
        )
        starts = starts.take(legs, axis=0)
        if not legs.size:
            return legs, starts
        hits = starts + (before[legs] / (before - after)[legs])[:, None] * (ends.take(legs, axis=0) - starts)
        within = np.abs(self.axes @ hits.T - (self.axes @ self.centre)[:, None]) <= self.half_sides[:, None]
        inside = np.flatnonzero(within[0] & within[1])
        return legs[inside], hits.take(inside, axis=0)

    def turned(self, directions: FloatArray) -> FloatArray:
        """Each direction of travel after a reflection here."""
        return np.asarray(directions - 2 * (directions @ self.normal)[:, None] * self.normal)

    def reflected(self, field: ComplexArray, directions: FloatArray, frequency_hz: float) -> ComplexArray:
        """Each field vector, split across and within its plane of incidence and put together again."""
        across = unit_normal_to(self.normal, directions)
        within_before, within_after = cross(across, directions), cross(across, self.turned(directions))
        perpendicular, parallel = fresnel(self.material, frequency_hz, np.abs(directions @ self.normal))
        return np.asarray(
            (perpendicular * (field * across).sum(axis=1))[:, None] * across
            + (parallel * (field * within_before).sum(axis=1))[:, None] * within_after
        )


def refuse_other_than_material(name: str, material: object) -> None:
    if not isinstance(material, Material):
        raise HandbookError(f"{name} is {material!r}; give a Material, or PERFECT_CONDUCTOR.", name)


def refuse_overlaps(walls: Sequence[Surface]) -> None:
    """Two walls in one place would each send back the same ray."""
    for first, second in combinations(walls, 2):
        ends = second.centre + np.outer([-1, 1], second.axes[0] * second.half_sides[0])
        shared = first.half_sides + second.half_sides - np.abs(first.axes @ (second.centre - first.centre))
        if np.abs(first.elevation(ends)).max() < _TOUCHING_M and shared.min() > _TOUCHING_M:
            raise HandbookError(f"walls: {first.name} and {second.name} overlap; shorten one.", "walls")
