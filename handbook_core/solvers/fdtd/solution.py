"""The steady state that a run reaches."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from handbook_core.basics import bridge
from handbook_core.basics.checks import FloatArray, unwrap
from handbook_core.basics.citations import cites
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.summary import Summary
from handbook_core.solvers.fdtd.grid import Box, Grid, yee_offset
from handbook_core.solvers.fdtd.model import Phasors, summed_field
from handbook_core.solvers.fdtd.sar import Absorption
from handbook_core.solvers.fdtd.solids import FDTD_METHOD
from handbook_core.solvers.fdtd.sources import IncidentField
from handbook_core.solvers.points import ComplexArray, checked_points

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@cites(FDTD_METHOD)
@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Solution:
    """The result of a simulation: the fields as rms phasors, the absorption and the amount of computation.

    Read ``warnings`` first.

    Attributes
    ----------
    grid : Grid
        The grid that was used.
    periods : int
        The number of periods of the source that were simulated.
    warnings : tuple of str
        The reasons why the fields or the absorbed power may be inaccurate. The warnings for a peak SAR are
        separate: see ``absorption.peak_sar_warnings``.
    feed_impedance_ohm : complex or None
        The dipole's impedance in ohms, or None if the source is not a dipole. The phases of the fields are
        relative to the dipole's feed current.
    """

    grid: Grid
    periods: int
    warnings: tuple[str, ...]
    feed_impedance_ohm: complex | None
    _absorption: Absorption | None
    _phasors: Phasors
    _scene_box: Box
    _incident: Sequence[IncidentField] = field(default=())
    _reaction_va: complex = 0j

    def __str__(self) -> str:
        size = " × ".join(map(str, self.grid.shape))
        return "\n".join([f"FDTD solution: {size} cells, {self.periods} periods", *self.warnings])

    def __repr__(self) -> str:
        return self._summary().text()

    def _repr_html_(self) -> str:
        return self._summary().html()

    def _summary(self) -> Summary:
        return Summary(str(self).partition("\n")[0], self.warnings, [FDTD_METHOD])

    @property
    def absorption(self) -> Absorption:
        """Absorbed power, whole-body SAR and peak SAR."""
        if self._absorption is None:
            raise HandbookError("The scene has no body; give a solid's material a density.", "solids")
        return self._absorption

    @property
    def cell_updates(self) -> int:
        """The number of cells multiplied by the number of time steps.

        It measures the amount of computation on this grid, and does not depend on the computer.
        """
        return self.grid.cells * self.grid.steps_per_period * self.periods

    def electric_field(self, points_m: ArrayLike) -> ComplexArray:
        """The total electric field vector.

        The values are interpolated, so within one cell of a surface they mix the fields on its two sides.

        Parameters
        ----------
        points_m : array_like
            Points of shape (..., 3), in metres. They must be inside the grid, and not in its absorbing layer.

        Returns
        -------
        array
            Complex rms vectors in V/m, in the same shape.
        """
        points = checked_points("points_m", points_m)
        grid = self.grid
        in_cells = (points - grid.origin_m) / grid.cell_m
        last = np.array(grid.shape) - grid.absorber_cells - 1
        if ((in_cells < grid.absorber_cells - 1e-6) | (in_cells > last + 1e-6)).any():
            raise HandbookError(
                "A point is outside the grid or in its absorbing layer; put it in include_m and run again.",
                "points_m",
            )
        total = summed_field(self._incident, points, grid)
        for component in range(3):
            position = in_cells - yee_offset(component)
            below = np.floor(position).astype(np.intp)
            for corner in product((0, 1), repeat=3):
                weight = np.prod(1 - np.abs(position - below - corner), axis=-1)
                total[..., component] += (
                    weight * self._phasors[0, component, *np.moveaxis(below + corner, -1, 0)]
                )
        return total

    def field_strength(self, points_m: ArrayLike) -> float | FloatArray:
        """The rms magnitude of ``electric_field``, in V/m.

        Parameters
        ----------
        points_m : array_like
            Points of shape (..., 3), in metres. They must be inside the grid, and not in its absorbing layer.

        Returns
        -------
        float or array
            The field at each point, in V/m.
        """
        strength: float | FloatArray = unwrap(np.linalg.norm(self.electric_field(points_m), axis=-1))
        return strength

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the rms electric field in the x–z plane through the middle of the grid.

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
