"""Absorbed power and mass on the grid, and the averages of SAR that limits are set on."""

from dataclasses import dataclass, field, replace
from itertools import product
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from handbook_core.basics import bridge
from handbook_core.basics.checks import FloatArray, positive, single
from handbook_core.basics.citations import K61, Citation, Sourcing, cites
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.units import format_quantity
from handbook_core.solvers.fdtd.accuracy import ErrorBudget
from handbook_core.solvers.fdtd.solids import FDTD_METHOD, Vector

if TYPE_CHECKING:
    from matplotlib.axes import Axes

SAR_DEFINITION = Citation(K61, "§ 3.5")
CUBE_AVERAGE = Citation("IEC/IEEE 62704-1", "averaging over a cube, simplified", Sourcing.UNCHECKED)

_MOST_AIR = 0.1
_MASS_TOLERANCE = 1e-4
_FEWEST_CELLS_ALONG_A_CUBE = 2
_CUBES_REFINED = 32
# Sharing each edge's heat among cells, and cutting cells by a cube, blur SAR by about this × Δ²∇².
_BLUR = 0.1
_STEPS = np.array(list(product((0, -1, 1), repeat=3))).T


@cites(SAR_DEFINITION, CUBE_AVERAGE)
class PeakSar(NamedTuple):
    """The highest SAR averaged over a cube of tissue, with the position and size of that cube.

    Attributes
    ----------
    sar_w_per_kg : float
        The average SAR in the cube, in W/kg.
    centre_m : tuple of float
        The cube's centre (x, y, z), in metres.
    side_m : float
        The cube's side, in metres.
    """

    sar_w_per_kg: float
    centre_m: Vector
    side_m: float


@cites(SAR_DEFINITION, FDTD_METHOD)
@dataclass(frozen=True, repr=False, eq=False)
class Absorption:
    """The absorbed power and the mass in each cell of a body. The arrays are indexed [x, y, z].

    Attributes
    ----------
    origin_m : tuple of float
        The (x, y, z) of the lowest corner, in metres.
    cell_m : float
        The side of a cell, in metres.
    cell_power_w : array
        The power absorbed in each cell, in watts.
    cell_mass_kg : array
        The mass of tissue in each cell, in kg.
    cell_fill : array
        The fraction of each cell that is tissue, from 0 to 1.
    """

    origin_m: Vector
    cell_m: float
    cell_power_w: FloatArray
    cell_mass_kg: FloatArray
    cell_fill: FloatArray
    _errors: ErrorBudget | None = field(default=None, kw_only=True)

    def __repr__(self) -> str:
        error = "" if self.power_error is None else f", estimated error {100 * self.power_error:.1f} %"
        return f"Absorption: {format_quantity(self.power_w, 'W', 3)} in {self.mass_kg:.3g} kg{error}"

    @property
    def power_error(self) -> float | None:
        """The estimated relative error of ``power_w`` and of the whole-body SAR: 0.03 means ±3 %.

        It includes the error of the numerical method, but not errors in the choice of shapes and materials.
        If it is above 0.05, the solution has a warning. It is None if the absorption did not come from a
        solver.
        """
        return self._errors.total if self._errors else None

    @property
    def power_w(self) -> float:
        """The power that the body absorbs, ∫ σE² dV."""
        return float(self.cell_power_w.sum())

    @property
    def mass_kg(self) -> float:
        """The body's mass."""
        return float(self.cell_mass_kg.sum())

    @property
    def whole_body_sar_w_per_kg(self) -> float:
        """The whole-body SAR in W/kg: the absorbed power divided by the mass."""
        return self.power_w / self.mass_kg

    @property
    def local_sar_w_per_kg(self) -> FloatArray:
        """The SAR in each cell, σE²/ρ, in W/kg. It is NaN in cells that contain no tissue."""
        return self.cell_power_w / np.where(self.cell_mass_kg > 0, self.cell_mass_kg, np.nan)

    def scaled(self, power_ratio: float) -> "Absorption":
        """The absorption when the source's power is multiplied by a ratio. No new simulation is needed.

        Parameters
        ----------
        power_ratio : float
            The new power divided by the original power, above 0.

        Returns
        -------
        Absorption
            The absorption at the new power.
        """
        ratio = single("power_ratio", positive("power_ratio", power_ratio))
        return replace(self, cell_power_w=ratio * self.cell_power_w)

    def cross_section_m2(self, power_density_w_per_m2: float) -> float:
        """The absorbed power divided by the power density of the incident plane wave.

        Parameters
        ----------
        power_density_w_per_m2 : float
            The wave's power density in W/m², above 0.

        Returns
        -------
        float
            The absorption cross-section, in m².
        """
        name = "power_density_w_per_m2"
        return self.power_w / single(name, positive(name, power_density_w_per_m2))

    def cell_centres_m(self, axis: int) -> FloatArray:
        """The positions of the cells along one axis.

        Parameters
        ----------
        axis : int
            0 for x, 1 for y or 2 for z.

        Returns
        -------
        array
            The cells' centres, in metres.
        """
        return np.asarray(self.origin_m[axis] + (np.arange(self.cell_fill.shape[axis]) + 0.5) * self.cell_m)

    def peak_sar(self, mass_kg: float = 0.010) -> PeakSar:
        """The highest SAR averaged over any cube that contains a given mass of tissue.

        A cube is centred on each cell and enlarged until it contains the mass. It is used if no more than
        10 % of it is air. For each cell on the body's surface, cubes with one face on that cell are also
        enlarged in this way, and the smallest is used. At a sharp edge, half of such a cube is air, so the
        result tends to be too high. ICNIRP 1998 specifies an average over contiguous tissue of any shape,
        which can be higher than the average over a cube.

        An accurate peak SAR needs smaller cells than an accurate total power, and the solution's ``warnings``
        are only about the total. Always check `peak_sar_error` or `peak_sar_warnings` too.

        Parameters
        ----------
        mass_kg : float, optional
            The averaging mass in kg, above 0 and no more than the body's mass. The default is 10 g. The side
            of a cube with this mass must be at least two cells long.

        Returns
        -------
        PeakSar
            The SAR in W/kg, with the cube.
        """
        least_side = self._least_side_cells(mass_kg)
        if least_side < _FEWEST_CELLS_ALONG_A_CUBE:
            largest_m = least_side * self.cell_m / _FEWEST_CELLS_ALONG_A_CUBE
            raise HandbookError(
                f"Grid too coarse to average over {mass_kg * 1000:g} g: the cube must span two cells. "
                f"Use cells under {format_quantity(largest_m, 'm', 3)}.",
                "cell_m",
            )
        tissue = self.cell_mass_kg > 0
        cell_power_w = _sharpened(self.cell_power_w, self.cell_mass_kg) if self._errors else self.cell_power_w
        mass, power, fill = map(_RunningTotal, (self.cell_mass_kg, cell_power_w, self.cell_fill))
        centred = _centred_cubes(np.argwhere(tissue).T.astype(float) + 0.5, mass, fill, mass_kg, least_side)
        for step in (0.5, 0.25):  # the highest cube is seldom centred on a cell
            best_few = centred[:3, np.argsort(power.in_cubes(centred[:3], centred[3]))[-_CUBES_REFINED:]]
            moved = (best_few[..., None] + step * _STEPS[:, None]).reshape(3, -1)
            centred = _centred_cubes(moved, mass, fill, mass_kg, least_side)
        cubes = np.hstack([centred, _surface_cubes(self.cell_fill, mass, mass_kg, least_side)])
        centres, sides = cubes[:3], cubes[3]
        sar = power.in_cubes(centres, sides) / mass.in_cubes(centres, sides)
        # Of cubes that tie by symmetry, rounding noise must not pick the winner.
        best = int(np.argmax(sar >= sar.max() * (1 - 1e-4)))
        x, y, z = (self.origin_m + centres[:, best] * self.cell_m).tolist()
        return PeakSar(float(sar.max()), (x, y, z), float(sides[best] * self.cell_m))

    def peak_sar_error(self, mass_kg: float = 0.010) -> float | None:
        """The estimated relative error of `peak_sar`. The true value may be higher or lower by this much.

        Parameters
        ----------
        mass_kg : float, optional
            The averaging mass in kg, above 0 and no more than the body's mass. The default is 10 g.

        Returns
        -------
        float or None
            The error as a fraction of the peak SAR: 0.03 means ±3 %. It is None if the absorption did not
            come from a solver.
        """
        errors = self._peak_errors(mass_kg)
        return errors.total if errors else None

    def peak_sar_warnings(self, mass_kg: float = 0.010) -> tuple[str, ...]:
        """A warning if `peak_sar` may be wrong by more than 5 %, with the main cause and what to change.

        Parameters
        ----------
        mass_kg : float, optional
            The averaging mass in kg, as for `peak_sar`: above 0.

        Returns
        -------
        tuple of str
            One warning, or an empty tuple.
        """
        errors = self._peak_errors(mass_kg)
        return errors.warnings(f"the peak SAR in {mass_kg * 1000:g} g") if errors else ()

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the SAR of each cell in the x–z plane that contains the cell with the highest SAR.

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

    def _peak_errors(self, mass_kg: float) -> ErrorBudget | None:
        side_m = self._least_side_cells(mass_kg) * self.cell_m
        return self._errors.for_cube(side_m) if self._errors else None

    def _least_side_cells(self, mass_kg: float) -> float:
        """The side of a cube of the densest tissue that has this mass."""
        mass_kg = single("mass_kg", positive("mass_kg", mass_kg))
        if mass_kg > self.mass_kg:
            raise HandbookError(
                f"mass_kg is {mass_kg:g}, but the body weighs {self.mass_kg:.3g} kg; use a smaller mass.",
                "mass_kg",
            )
        tissue = self.cell_mass_kg > 0
        return float(float(mass_kg / (self.cell_mass_kg[tissue] / self.cell_fill[tissue]).max()) ** (1 / 3))


def _sharpened(power_w: FloatArray, mass_kg: FloatArray) -> FloatArray:
    """Undo the grid's blur, which lowers every peak. Power only moves between neighbours in the tissue."""
    power_w, mass_kg = np.pad(power_w, 1), np.pad(mass_kg, 1)
    sar = power_w / np.where(mass_kg > 0, mass_kg, 1)
    for axis in range(3):
        forwards = _BLUR * (np.roll(sar, -1, axis) - sar) * np.minimum(mass_kg, np.roll(mass_kg, -1, axis))
        power_w += np.roll(forwards, 1, axis) - forwards
    return power_w[1:-1, 1:-1, 1:-1]


class _RunningTotal:
    """A summed-volume table. Interpolating it counts the cells that a cube cuts in exact proportion."""

    def __init__(self, values: FloatArray) -> None:
        self._table = np.pad(values.cumsum(0).cumsum(1).cumsum(2), (1, 0))

    def in_cubes(self, centres: FloatArray, sides: FloatArray) -> FloatArray:
        """Centres are [axis, cube]; all lengths are in cells."""
        terms = []
        for axis, size in enumerate(self._table.shape):
            stride = self._table.strides[axis] // self._table.itemsize
            along = []
            for sign in (-1, 1):
                face = np.clip(centres[axis] + sign * sides / 2, 0, size - 1)
                below = np.minimum(face.astype(np.intp), size - 2)
                part = face - below
                along += [(below * stride, sign * (1 - part)), ((below + 1) * stride, sign * part)]
            terms.append(along)
        flat, total = self._table.ravel(), np.zeros(len(sides))
        for (x, x_weight), (y, y_weight) in product(terms[0], terms[1]):
            row = x + y
            total += x_weight * y_weight * sum(flat[row + z] * z_weight for z, z_weight in terms[2])
        return total


def _grown_sides(
    anchors: FloatArray, lean: FloatArray, mass: _RunningTotal, mass_kg: float, least_side: float, most: float
) -> FloatArray:
    """The side at which each cube, centred on anchor + lean × side, holds the mass; ∞ if over ``most``."""
    sides = np.full(anchors.shape[1], least_side)
    low, high = sides.copy(), np.full_like(sides, np.inf)
    active = np.arange(len(sides))
    for _ in range(100):
        side = sides[active]
        share = mass.in_cubes(anchors[:, active] + lean[:, active] * side, side) / mass_kg
        unsettled = np.abs(share - 1) > _MASS_TOLERANCE
        active, side, share = active[unsettled], side[unsettled], share[unsettled]
        if not active.size:
            break
        low[active] = np.where(share < 1, side, low[active])
        high[active] = np.where(share > 1, side, high[active])
        guess = side * np.clip(share, 0.2, None) ** -0.4
        inside = (low[active] < guess) & (guess < high[active])
        sides[active] = np.where(inside, guess, (low[active] + high[active]) / 2)
        hopeless = low[active] > most
        sides[active[hopeless]] = np.inf
        active = active[~hopeless]
    return sides


def _centred_cubes(
    centres: FloatArray, mass: _RunningTotal, fill: _RunningTotal, mass_kg: float, least_side: float
) -> FloatArray:
    """Rows of x, y, z and side."""

    def mostly_tissue(at: FloatArray, sides: FloatArray) -> FloatArray:
        return np.asarray(np.vstack([at, sides])[:, fill.in_cubes(at, sides) >= (1 - _MOST_AIR) * sides**3])

    centres = mostly_tissue(centres, np.full(centres.shape[1], least_side))[:3]
    sides = _grown_sides(centres, np.zeros_like(centres), mass, mass_kg, least_side, 4 * least_side)
    return mostly_tissue(centres[:, np.isfinite(sides)], sides[np.isfinite(sides)])


def _surface_cubes(fill: FloatArray, mass: _RunningTotal, mass_kg: float, least_side: float) -> FloatArray:
    """Rows of x, y, z and side: for each cell on the surface, the smallest cube that rests on it."""
    fill = np.pad(fill, 1)
    mostly = near_mostly = fill >= 0.5
    for axis in range(3):
        near_mostly = near_mostly | np.roll(near_mostly, 1, axis) | np.roll(near_mostly, -1, axis)
    # A part thinner than half a cell has a surface too.
    tissue = mostly | ((fill > 0) & ~near_mostly)
    found, leans, depths = [], [], []
    for axis, inwards in product(range(3), (1, -1)):
        exposed = np.argwhere(tissue & ~np.roll(tissue, inwards, axis)).T
        found.append(exposed)
        # How far inside the cell's outer face the surface lies, in cells.
        depths.append((mostly * (1 - fill - np.roll(fill, inwards, axis)))[*exposed])
        leans.append(np.broadcast_to(np.eye(3)[:, [axis]] * inwards / 2, exposed.shape))
    cells, lean = np.hstack(found), np.hstack(leans)
    anchors = cells - 0.5 + lean * (2 * np.hstack(depths) - 1)
    sides = _grown_sides(anchors, lean, mass, mass_kg, least_side, 2.0 * max(tissue.shape))
    smallest = np.full(tissue.shape, np.inf)
    np.minimum.at(smallest, tuple(cells), sides)
    kept = np.isfinite(sides) & (sides <= smallest[tuple(cells)] * 1.01)
    return np.vstack([anchors[:, kept] + lean[:, kept] * sides[kept], sides[kept]])
