"""A source among surfaces, and the rays and fields that it gives."""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from handbook_core.basics import bridge
from handbook_core.basics.checks import FloatArray, Progress, single, unwrap, whole
from handbook_core.basics.citations import cites
from handbook_core.basics.constants import FREE_SPACE_IMPEDANCE_OHM
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.summary import Summary
from handbook_core.solvers.points import (
    ComplexArray,
    checked_point,
    checked_points,
    field_text,
    magnitude,
    refuse_underground,
)
from handbook_core.solvers.rays.images import images, trace
from handbook_core.solvers.rays.materials import RAY_TRACING, Material
from handbook_core.solvers.rays.source import Source
from handbook_core.solvers.rays.surfaces import (
    IN_PLANE_M,
    Surface,
    Wall,
    refuse_other_than_material,
    refuse_overlaps,
)
from handbook_core.solvers.rays.validity import coverage_warnings, geometry_warnings

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

MAX_IMAGES = 200_000
MAX_REFLECTIONS = 50


@cites(RAY_TRACING)
class Ray(NamedTuple):
    """One ray that arrives at a point.

    At a small displacement Δr from the point, its field is the plane wave E·exp(−jk·direction·Δr).

    Attributes
    ----------
    direction : array
        The unit vector along which it travels.
    e_v_per_m : array
        Its complex rms field vector at the point, in V/m.
    length_m : float
        The length of its path, in metres.
    path_m : array
        The (x, y, z) of the source, each reflection and the point, in metres.
    via : tuple of str
        The names of the surfaces that reflected it, in order.
    """

    direction: FloatArray
    e_v_per_m: ComplexArray
    length_m: float
    path_m: FloatArray
    via: tuple[str, ...]

    @property
    def strength_v_per_m(self) -> float:
        """The rms field of this ray alone."""
        return float(magnitude(self.e_v_per_m))

    @property
    def elevation_deg(self) -> float:
        """The angle of the ray's direction above the horizontal, in degrees. It is negative downwards.

        After a reflection from the ground, it equals the grazing angle.
        """
        return float(np.degrees(np.arctan2(self.direction[2], np.hypot(*self.direction[:2]))))


@cites(RAY_TRACING)
class RayField(NamedTuple):
    """The total field of the rays at each point, with any warnings.

    Attributes
    ----------
    e_v_per_m : array
        The complex rms electric field vectors, in V/m.
    h_a_per_m : array
        The complex rms magnetic field vectors, in A/m.
    average_v_per_m : float or array
        The field in V/m if the powers of the rays are added. Use it when their phases are not known.
    worst_case_v_per_m : float or array
        The field in V/m if the amplitudes of the rays are added, as if all were in phase.
    warnings : tuple of str
        The reasons why the result may be inaccurate.
    """

    e_v_per_m: ComplexArray
    h_a_per_m: ComplexArray
    average_v_per_m: float | FloatArray
    worst_case_v_per_m: float | FloatArray
    warnings: tuple[str, ...]

    def __repr__(self) -> str:
        return self._summary().text()

    def _repr_html_(self) -> str:
        return self._summary().html()

    def _summary(self) -> Summary:
        return Summary(field_text(self.strength_v_per_m), self.warnings, [RAY_TRACING])

    @property
    def strength_v_per_m(self) -> float | FloatArray:
        """The rms electric field that an isotropic probe would read."""
        return unwrap(magnitude(self.e_v_per_m))

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the field as curves for a line of points, or as a map for a plane of points.

        The curves are ``strength_v_per_m``, ``average_v_per_m`` and ``worst_case_v_per_m``.

        The result does not keep its points, so they are numbered in the order in which they were given.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            The axes to draw on. By default, those of a new figure.

        Returns
        -------
        matplotlib.axes.Axes
            The axes that were drawn on.
        """
        return bridge.plot(self, ax)

    def to_frame(self) -> "DataFrame":
        """The rms electric field.

        Returns
        -------
        pandas.DataFrame
            One row for each point, with the field in V/m from adding the rays' phasors, their powers and
            their amplitudes.
        """
        return bridge.to_frame(self)


@cites(RAY_TRACING)
@dataclass(frozen=True)
class Scene:
    """A source with flat ground and walls.

    With ground and no walls, this is the two-ray model. Each reflection uses Fresnel's coefficients. A ray
    that a wall blocks is omitted.

    Attributes
    ----------
    source : Source
        The antenna. It must not touch a surface or be under the ground.
    ground : Material or None
        The material of flat ground at z = 0. None for no ground.
    walls : sequence of Wall
        Any number of walls. They must not overlap.
    max_reflections : int
        The maximum number of reflections of one ray: a whole number from 0 to 50. A value that needs more
        than 200 000 images of the source raises an error.

    Examples
    --------
    >>> source = Source((0, 0, 10), frequency_hz=900e6, eirp_w=30)
    >>> scene = Scene(source, ground=Material(15, 0.005))
    >>> [(ray.via, round(ray.length_m, 1)) for ray in scene.rays((15, 0, 10))]
    [((), 15.0), (('ground',), 25.0)]
    """

    source: Source
    _: KW_ONLY
    ground: Material | None = None
    walls: Sequence[Wall] = ()
    max_reflections: int = 2

    def __post_init__(self) -> None:
        if not isinstance(self.source, Source):
            raise HandbookError(f"source is {self.source!r}; give a Source.", "source")
        if not isinstance(self.walls, Sequence) or not all(isinstance(wall, Wall) for wall in self.walls):
            raise HandbookError("walls must be a list of Wall objects.", "walls")
        object.__setattr__(self, "walls", tuple(self.walls))
        if self.ground is not None:
            refuse_other_than_material("ground", self.ground)
            refuse_underground("position_m", np.asarray(self.source.position_m))
        refuse_overlaps(self._surfaces[self.ground is not None :])
        for surface in self._surfaces:
            if surface.distance(np.asarray(self.source.position_m)) <= IN_PLANE_M:
                raise HandbookError(f"position_m touches a surface ({surface.name}); move it.", "position_m")
        order = single("max_reflections", whole("max_reflections", self.max_reflections, 0))
        count = len(self._surfaces)
        if order > MAX_REFLECTIONS or count * max(count - 1, 0) ** order > MAX_IMAGES:
            raise HandbookError(
                f"max_reflections is {order:g}, too many among {count} surfaces: the limits are "
                f"{MAX_REFLECTIONS} reflections and {MAX_IMAGES} images. Lower it, or leave out some walls.",
                "max_reflections",
            )

    def rays(self, point_m: ArrayLike) -> list[Ray]:
        """Every ray that reaches one point. This gives no warnings: call `field` to get them.

        Parameters
        ----------
        point_m : array_like
            One (x, y, z) in metres, neither at the source nor under the ground.

        Returns
        -------
        list of Ray
            The rays, the shortest first.
        """
        point = self._reachable("point_m", checked_point("point_m", point_m))
        found = []
        for image in images(self.source, self._surfaces, int(self.max_reflections)):
            if bundle := trace(self.source, image, self._surfaces, point):
                path_m, via = np.concatenate(bundle.corners), tuple(item.name for item in image.surfaces)
                length_m = float(bundle.lengths_m[0])
                found.append(Ray(bundle.directions[0], bundle.e_v_per_m[0], length_m, path_m, via))
        return sorted(found, key=lambda ray: ray.length_m)

    def field(self, points_m: ArrayLike, progress: Progress | None = None) -> RayField:
        """The sum of the rays at each point.

        Parameters
        ----------
        points_m : array_like
            One (x, y, z), or an array of them of any shape, in metres. No point may be at the source or under
            the ground.
        progress : callable, optional
            A function that is called with two numbers: the steps completed and the total number of steps.

        Returns
        -------
        RayField
            The rms fields in V/m and A/m, with any warnings.
        """
        given = checked_points("points_m", points_m)
        points = self._reachable("points_m", given)
        electric, magnetic = np.zeros((2, *points.shape), complex)
        amplitude, power, next_power = np.zeros((3, len(points)))
        line_of_sight = np.zeros(len(points), bool)
        # One order more than was asked for shows whether that was enough.
        candidates = list(images(self.source, self._surfaces, int(self.max_reflections) + 1))
        for done, image in enumerate(candidates, 1):
            bundle = trace(self.source, image, self._surfaces, points)
            if bundle and len(image.surfaces) > self.max_reflections:
                next_power[bundle.reached] += magnitude(bundle.e_v_per_m) ** 2
            elif bundle:
                reached, strength = bundle.reached, magnitude(bundle.e_v_per_m)
                electric[reached] += bundle.e_v_per_m
                magnetic[reached] += np.cross(bundle.directions, bundle.e_v_per_m) / FREE_SPACE_IMPEDANCE_OHM
                amplitude[reached] += strength
                power[reached] += strength**2
                line_of_sight[reached] |= not image.surfaces
            if progress:
                progress(done, len(candidates))
        return RayField(
            electric.reshape(given.shape),
            magnetic.reshape(given.shape),
            unwrap(np.sqrt(power).reshape(given.shape[:-1])),
            unwrap(amplitude.reshape(given.shape[:-1])),
            (
                *geometry_warnings(self.source, self._surfaces, points),
                *coverage_warnings(line_of_sight, power, next_power),
            ),
        )

    @cached_property
    def _surfaces(self) -> list[Surface]:
        ground = [] if self.ground is None else [Surface.of_ground(self.ground)]
        return ground + [Surface.of_wall(f"wall {number}", wall) for number, wall in enumerate(self.walls, 1)]

    def _reachable(self, name: str, given: FloatArray) -> FloatArray:
        points = given.reshape(-1, 3)
        if self.ground is not None:
            refuse_underground(name, points)
        if magnitude(points - np.asarray(self.source.position_m)).min(initial=math.inf) <= IN_PLANE_M:
            raise HandbookError(f"{name} is at the source, where the field is infinite; move it.", name)
        return points
