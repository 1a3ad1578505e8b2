"""Multiple-region FDTD (K.61, Appendix I, § I.2.2).

There is one grid around the antenna and one around the body, and no grid in the space between them. The
coupling is one-way: the model includes the antenna's effect on the body, but omits the body's effect on the
antenna.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from handbook_core.basics import bridge
from handbook_core.basics.checks import FloatArray, Progress, positive, single, unwrap
from handbook_core.basics.citations import K61, Citation, cites
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.summary import Summary
from handbook_core.solvers import fdtd
from handbook_core.solvers.fdtd.accuracy import COUPLING, SOURCE_GRID, source_error
from handbook_core.solvers.fdtd.equivalent import EquivalentCurrents
from handbook_core.solvers.fdtd.media import all_corners
from handbook_core.solvers.fdtd.run import listed_body, listed_solids, with_error
from handbook_core.solvers.fdtd.solids import Solid, bounds
from handbook_core.solvers.points import ComplexArray, checked_points, magnitude

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["MultiRegionSolution", "SourceRegion", "simulate", "solve_source"]

MULTIPLE_REGIONS = Citation(K61, "Appendix I, § I.2.2")

MOST_FEEDBACK = 0.05


@cites(MULTIPLE_REGIONS)
@dataclass(frozen=True, kw_only=True, eq=False)
class SourceRegion:
    """The solved field of an antenna, from `solve_source`. It can be used again for any number of bodies.

    Attributes
    ----------
    dipole : Dipole
        The antenna.
    solids : tuple of Solid
        The solids that are part of the antenna, such as a reflector.
    solution : fdtd.Solution
        The FDTD solution in the grid around the dipole and these solids.
    """

    dipole: fdtd.Dipole
    solids: tuple[Solid, ...]
    solution: fdtd.Solution
    _currents: EquivalentCurrents = field(repr=False)

    def incident_field(self, points_m: ArrayLike, frequency_hz: float) -> ComplexArray:
        """The antenna's electric field vector outside the source region, in the near field or the far field.

        Parameters
        ----------
        points_m : array_like
            Points of shape (..., 3) outside the region, in metres.
        frequency_hz : float
            The frequency in Hz. It must be the one that was given to `solve_source`.

        Returns
        -------
        array
            E in V/m as rms phasors, in the same shape as the points.
        """
        solved_hz = self.solution.grid.frequency_hz
        if single("frequency_hz", positive("frequency_hz", frequency_hz)) != solved_hz:
            raise HandbookError(
                f"frequency_hz is {frequency_hz:g}, but the source was solved at {solved_hz:g}; use that.",
                "frequency_hz",
            )
        points = checked_points("points_m", points_m)
        if not self._currents.gap_m(points, points).all():
            raise HandbookError(
                "A point lies in the source region; there, use its solution.electric_field.", "points_m"
            )
        return self._currents.field(points.reshape(-1, 3)).reshape(points.shape)

    def strength_v_per_m(self, points_m: ArrayLike) -> float | FloatArray:
        """The rms field that an isotropic probe would read.

        Parameters
        ----------
        points_m : array_like
            Points of shape (..., 3) outside the region, in metres.

        Returns
        -------
        float or array
            The field at each point, in V/m.
        """
        return unwrap(magnitude(self.incident_field(points_m, self.solution.grid.frequency_hz)))


@cites(MULTIPLE_REGIONS)
class MultiRegionSolution(NamedTuple):
    """The solutions in the two regions, with a measure of the error of one-way coupling.

    Read ``warnings`` first.

    Attributes
    ----------
    source : SourceRegion
        The region around the antenna.
    body : fdtd.Solution
        The FDTD solution in the grid around the body.
    feedback : float
        The ratio |ΔZ|/R. ΔZ is the change in the antenna's feed impedance that the wave reflected by the body
        would cause, and R is the feed resistance.
    full_grid : Grid
        The single grid that the same scene would need.
    warnings : tuple of str
        The reasons why the result may be inaccurate.
    """

    source: SourceRegion
    body: fdtd.Solution
    feedback: float
    full_grid: fdtd.Grid
    warnings: tuple[str, ...]

    def __repr__(self) -> str:
        return self._summary().text()

    def _repr_html_(self) -> str:
        return self._summary().html()

    def _summary(self) -> Summary:
        sentence = f"Two FDTD regions: {self.cells} cells, a feedback of {100 * self.feedback:.2g} %"
        return Summary(sentence, self.warnings, [MULTIPLE_REGIONS])

    @property
    def absorption(self) -> fdtd.Absorption:
        """Absorbed power, whole-body SAR and peak SAR."""
        return self.body.absorption

    @property
    def cells(self) -> int:
        """The total number of cells in the two regions."""
        return self.source.solution.grid.cells + self.body.grid.cells

    @property
    def cell_updates(self) -> int:
        """The number of cells multiplied by the number of time steps, summed for the two regions."""
        return self.source.solution.cell_updates + self.body.cell_updates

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


@cites(MULTIPLE_REGIONS)
def solve_source(
    frequency_hz: float,
    dipole: fdtd.Dipole,
    cell_m: float,
    *,
    solids: Solid | Sequence[Solid] = (),
    settings: fdtd.Settings | None = None,
    progress: Progress | None = None,
) -> SourceRegion:
    """Simulate a dipole and any solids that are part of the antenna, and find their equivalent currents.

    The equivalent currents are J = n × H and M = E × n on a closed surface around the antenna, where n is the
    outward normal. Outside that surface, they radiate the same field as the antenna.

    Parameters
    ----------
    frequency_hz : float
        The frequency in Hz, above 0.
    dipole : Dipole
        The antenna. It must be at least four cells long.
    cell_m : float
        The side of a cell, in metres, above 0. There should be at least ten cells in the shortest wavelength.
        Fewer than four raise an error.
    solids : Solid or sequence of Solid, optional
        The solids that are part of the antenna, such as a reflector. All must have a finite size.
    settings : Settings, optional
        The numerical settings of the simulation.
    progress : callable, optional
        A function that is called with two numbers: the time steps completed and the total expected.

    Returns
    -------
    SourceRegion
        The antenna, ready for `simulate`.

    Examples
    --------
    >>> from handbook_core.solvers import fdtd
    >>> dipole = fdtd.Dipole((0, 0, 0), 0.15, power_w=1)
    >>> source = solve_source(900e6, dipole, cell_m=0.01)
    >>> round(float(abs(source.incident_field((10, 0, 0), 900e6)[2])), 1)
    0.7
    """
    if not isinstance(dipole, fdtd.Dipole):
        raise HandbookError(f"dipole is {dipole!r}; give an fdtd.Dipole.", "dipole")
    listed = listed_solids(solids)
    if not np.isfinite(all_corners(listed)).all():
        raise HandbookError(
            "The source region cannot enclose an endless block. For a ground or a wall, use solvers.hybrid.",
            "solids",
        )
    solution = fdtd.simulate(frequency_hz, listed, dipole, cell_m, settings=settings, progress=progress)
    currents = EquivalentCurrents(solution)
    return SourceRegion(dipole=dipole, solids=tuple(listed), solution=solution, _currents=currents)


@cites(MULTIPLE_REGIONS)
def simulate(
    source: SourceRegion,
    body: Solid | Sequence[Solid],
    cell_m: float,
    *,
    settings: fdtd.Settings | None = None,
    progress: Progress | None = None,
) -> MultiRegionSolution:
    """Simulate a body in its own grid, exposed to the field that the source region radiates.

    By reciprocity, the current density J in the body would change the antenna's feed impedance by ΔZ = −∫ E·J
    dV / I², where E is the antenna's field and I is its feed current. If |ΔZ| is over 5 % of the feed
    resistance, the result has a warning.

    Parameters
    ----------
    source : SourceRegion
        What `solve_source` returns.
    body : Solid or sequence of Solid
        Solids of finite size, more than a few cells from the box around the antenna. At least one must have a
        material with a density.
    cell_m : float
        The side of a cell, in metres, above 0. ``fdtd.recommended_cell`` gives a suitable size.
    settings : Settings, optional
        The numerical settings of the simulation.
    progress : callable, optional
        A function that is called with two numbers: the time steps completed and the total expected.

    Returns
    -------
    MultiRegionSolution
        Both regions and the body's absorption, with any warnings. The absorption's error estimate includes
        the errors of both grids and the effect of the body on the antenna.
    """
    if not isinstance(source, SourceRegion):
        raise HandbookError("source must be what solve_source returns.", "source")
    solids, source_grid = listed_body(body), source.solution.grid
    if not all(source._currents.gap_m(*bounds(solid)) for solid in solids):
        raise HandbookError(
            "The regions overlap: the body comes within a few cells of the box round the antenna. "
            "Move it away, or put both in one grid with fdtd.simulate.",
            "body",
        )
    frequency_hz = source_grid.frequency_hz
    solution = fdtd.simulate(frequency_hz, solids, source, cell_m, settings=settings, progress=progress)
    feedback = abs(solution._reaction_va) / source.dipole.power_w
    solution = with_error(solution, COUPLING, 1.2 * feedback)
    solution = with_error(solution, SOURCE_GRID, source_error(source_grid, source.solids))
    warnings = [*source.solution.warnings, *solution.warnings]
    if feedback > MOST_FEEDBACK:
        warnings.append(
            f"One-way coupling fails: the wave that the body reflects would change the antenna's impedance "
            f"by {100 * feedback:.0f} % of its resistance. The SAR may be too high or too low by as much, or "
            "more. Put the antenna and the body in one grid with fdtd.simulate."
        )
    finest_m = min(cell_m, source_grid.cell_m)
    full = fdtd.plan_grid(frequency_hz, [*source.solids, *solids], source.dipole, finest_m, settings=settings)
    return MultiRegionSolution(source, solution, feedback, full, tuple(dict.fromkeys(warnings)))
