"""Ray tracing combined with FDTD (K.61, Appendix I, § I.2.4).

Ray tracing gives the field that arrives at a body. An FDTD grid around only the body then gives its SAR. The
coupling is one-way: the model omits any field that the body scatters and a surface reflects back to it.
"""

import math
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from handbook_core.basics import bridge
from handbook_core.basics.checks import FloatArray, Progress
from handbook_core.basics.citations import K61, Citation, cites
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.summary import Summary
from handbook_core.solvers import fdtd, rays
from handbook_core.solvers.fdtd.accuracy import COUPLING
from handbook_core.solvers.fdtd.equivalent import EquivalentCurrents
from handbook_core.solvers.fdtd.grid import grid_round
from handbook_core.solvers.fdtd.media import all_corners
from handbook_core.solvers.fdtd.model import summed_field
from handbook_core.solvers.fdtd.run import listed_body, with_error
from handbook_core.solvers.fdtd.solids import Solid, bounds
from handbook_core.solvers.points import magnitude
from handbook_core.solvers.rays.surfaces import Surface

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["HybridSolution", "simulate"]

RAYS_WITH_FDTD = Citation(K61, "Appendix I, § I.2.4")

# Both are shares of the field, so the power can be out by twice as much.
MOST_ECHO = 0.03
MOST_MISFIT = 0.05
_PLACES_CHECKED = 200


@cites(RAYS_WITH_FDTD)
class HybridSolution(NamedTuple):
    """The rays at the body's centre, and the FDTD solution that they produce. Read ``warnings`` first.

    Attributes
    ----------
    rays : tuple of Ray
        The rays that reach the body's centre, the shortest first.
    body : fdtd.Solution
        The FDTD solution in the grid around the body.
    echo : float
        The field that the body scatters and that the ground and walls reflect back to it, divided by the
        incident field.
    full_grid : Grid
        The smallest single grid that would contain the antenna, the body and every point of reflection.
    warnings : tuple of str
        The reasons why the result may be inaccurate.
    """

    rays: tuple[rays.Ray, ...]
    body: fdtd.Solution
    echo: float
    full_grid: fdtd.Grid
    warnings: tuple[str, ...]

    def __repr__(self) -> str:
        return self._summary().text()

    def _repr_html_(self) -> str:
        return self._summary().html()

    def _summary(self) -> Summary:
        sentence = (
            f"Rays with FDTD: {len(self.rays)} rays, {self.cells} cells, an echo of {100 * self.echo:.2g} %"
        )
        return Summary(sentence, self.warnings, [RAYS_WITH_FDTD])

    @property
    def absorption(self) -> fdtd.Absorption:
        """Absorbed power, whole-body SAR and peak SAR."""
        return self.body.absorption

    @property
    def cells(self) -> int:
        """The number of cells in the grid around the body."""
        return self.body.grid.cells

    @property
    def cell_updates(self) -> int:
        """The number of cells multiplied by the number of time steps."""
        return self.body.cell_updates

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the rms electric field in the x–z plane through the middle of the body's grid.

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


@cites(RAYS_WITH_FDTD)
def simulate(
    scene: rays.Scene,
    body: Solid | Sequence[Solid],
    cell_m: float,
    *,
    settings: fdtd.Settings | None = None,
    progress: Progress | None = None,
) -> HybridSolution:
    """Turn each ray that reaches the body's centre into a plane wave, and run FDTD with all of them at once.

    Each wave keeps its ray's direction, polarisation and phase.

    Parameters
    ----------
    scene : Scene
        The antenna, the ground and the walls. At least one ray must reach the body's centre.
    body : Solid or sequence of Solid
        Solids of finite size. They must not contain the antenna or cross the ground or a wall. At least one
        must have a material with a density.
    cell_m : float
        The side of a cell, in metres, above 0. ``fdtd.recommended_cell`` gives a suitable size.
    settings : Settings, optional
        The numerical settings of the simulation.
    progress : callable, optional
        A function that is called with two numbers: the time steps completed and the total expected.

    Returns
    -------
    HybridSolution
        The rays and the body's absorption, with the warnings of both methods. There is also a warning if the
        incident waves are not plane across the body, or if a surface is too near the body. The absorption's
        error estimate includes the errors of the grid and of the one-way coupling. It does not include the
        errors that the ray tracer's warnings describe.

    Examples
    --------
    >>> from handbook_core.solvers import fdtd, rays
    >>> antenna = rays.Source((0, 0, 10), 900e6, eirp_w=1000)
    >>> mast = rays.Scene(antenna, ground=rays.Material(15, 0.005))
    >>> material = fdtd.Material(4, 0.2, density_kg_per_m3=1000)
    >>> ball = fdtd.Sphere((20, 0, 1.5), 0.05, material)
    >>> [ray.via for ray in simulate(mast, ball, cell_m=0.01).rays]
    [(), ('ground',)]
    """
    if not isinstance(scene, rays.Scene):
        raise HandbookError(f"scene is {scene!r}; give a rays.Scene.", "scene")
    solids = listed_body(body)
    _refuse_collisions(scene, solids)
    corners = all_corners(solids)
    centre = (corners.min(axis=0) + corners.max(axis=0)) / 2
    arrivals = scene.rays(centre)
    if not any(ray.strength_v_per_m for ray in arrivals):
        raise HandbookError(
            "No ray reaches the body's centre. That does not make its SAR zero, since waves bend round walls "
            "and pass through them. Allow more reflections, or measure the field.",
            "body",
        )
    waves = [fdtd.PlaneWave(tuple(ray.e_v_per_m), tuple(ray.direction), tuple(centre)) for ray in arrivals]
    frequency_hz = scene.source.frequency_hz
    solution = fdtd.simulate(frequency_hz, solids, waves, cell_m, settings=settings, progress=progress)

    places = _places_in(solution.absorption)
    traced, plane = scene.field(places), magnitude(summed_field(waves, places, solution.grid))
    arriving = _rms(np.asarray(traced.strength_v_per_m)) or _rms(plane)
    misfit = _rms(plane - traced.strength_v_per_m) / arriving
    echo = _echo_v_per_m(scene, solution, centre) / arriving
    # A ray leaves out the parts of the field that fall faster than 1/R, which are of the order of 1/kR.
    near_field = scene.source.wavelength_m / (2 * math.pi * arrivals[0].length_m)
    solution = with_error(solution, COUPLING, math.hypot(2 * misfit, 2 * echo, near_field))
    warnings = (*traced.warnings, *solution.warnings, *_coupling_warnings(misfit, echo))
    everything = np.vstack([corners, *(ray.path_m for ray in arrivals)])
    full = grid_round(everything, centre, frequency_hz, cell_m, settings or fdtd.Settings())
    return HybridSolution(tuple(arrivals), solution, echo, full, warnings)


def _refuse_collisions(scene: rays.Scene, solids: Sequence[Solid]) -> None:
    for low, high in map(bounds, solids):
        if ((low <= scene.source.position_m) & (scene.source.position_m <= high)).all():
            raise HandbookError(
                "The antenna is at the body or inside it; put both in one grid with fdtd.simulate.", "body"
            )
        for surface in scene._surfaces:
            if _cuts(surface, (low + high) / 2, (high - low) / 2):
                raise HandbookError(f"The body crosses a surface ({surface.name}); move it away.", "body")


def _cuts(surface: Surface, centre: FloatArray, reach: FloatArray) -> bool:
    """Whether the surface passes through a box, or the box lies under the ground. Touching is allowed."""
    if np.isinf(surface.half_sides).all():
        return bool(centre[2] - reach[2] < -1e-9)
    directions = np.vstack([surface.normal, surface.axes, np.eye(3)])
    together = np.abs(directions) @ reach + np.abs(directions @ surface.axes.T) @ surface.half_sides
    return bool((np.abs(directions @ (centre - surface.centre)) < together - 1e-9).all())


def _places_in(absorption: fdtd.Absorption) -> FloatArray:
    """Cell centres spread through the body. Those of cells that are mostly air may be past a wall."""
    cells = np.argwhere(absorption.cell_fill > absorption.cell_fill.max() / 2)
    chosen = np.linspace(0, len(cells) - 1, min(len(cells), _PLACES_CHECKED)).astype(np.intp)
    return np.asarray(absorption.origin_m + (cells[chosen] + 0.5) * absorption.cell_m)


def _echo_v_per_m(scene: rays.Scene, solution: fdtd.Solution, centre: FloatArray) -> float:
    """The body's scattered field at its own image in each surface that it faces, after one reflection."""
    scatter, total = EquivalentCurrents(solution), 0.0
    reach_m = float(magnitude(centre - scatter.keep_out_m[0]))
    for surface in scene._surfaces:
        if surface.distance(centre) > math.hypot(float(surface.elevation(centre)), reach_m):
            continue
        image = surface.mirrored(centre)
        # A thin body against a surface has its image inside the currents, so look from just outside them.
        outwards = -surface.normal * math.copysign(solution.grid.cell_m, surface.elevation(centre))
        while not scatter.gap_m(image, image):
            image = image + outwards
        field = float(magnitude(scatter.summed(image[None]))[0])
        head_on, _ = rays.reflection_coefficients(surface.material, scene.source.frequency_hz, 90)
        total += field * abs(complex(head_on))
    return total


def _coupling_warnings(misfit: float, echo: float) -> Iterator[str]:
    if misfit > MOST_MISFIT:
        yield (
            f"Not plane waves: across the body, the plane waves differ from the traced field by "
            f"{100 * misfit:.0f} %. The body is too near the antenna for its size, or is partly in shadow. "
            "Use solvers.multi_region, or put the whole scene in one grid with fdtd.simulate."
        )
    if echo > MOST_ECHO:
        yield (
            f"One-way coupling fails: the ground or a wall reflects the body's scattered field back at "
            f"{100 * echo:.0f} % of the arriving field. The error in the SAR may be twice that or more. "
            "Put the surface in the grid with fdtd.simulate."
        )


def _rms(values: FloatArray) -> float:
    return math.sqrt(np.mean(values**2))
