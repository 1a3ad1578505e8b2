"""The Yee grid: its size, its time step, and the checks on both."""

import math
import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from handbook_core.basics.arrays import for_each
from handbook_core.basics.checks import FloatArray, Values, one_of, positive, single, unwrap, whole, within
from handbook_core.basics.citations import cites
from handbook_core.basics.constants import SPEED_OF_LIGHT_M_PER_S
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.units import format_quantity
from handbook_core.solvers.fdtd.solids import FDTD_METHOD, Block, Coordinates, Material, Solid, Vector, bounds

CELLS_PER_WAVELENGTH = 10
_FEWEST_CELLS_PER_WAVELENGTH = 4
_CELLS_ACROSS_A_BLOCK = 4
_CELLS_ACROSS_A_CURVE = 8
# The most that a run holds at once: fields, phasors of two periods, materials and their working copies.
PEAK_BYTES_PER_CELL = 400
_MEMORY_WHERE_UNKNOWN_BYTES = 2e9


@cites(FDTD_METHOD)
def courant_time_step(cell_m: Values) -> Values:
    """The longest stable time step on cubic cells, in s: Δt = Δ / (c√3).

    Parameters
    ----------
    cell_m : float or array
        The side Δ of a cell, in metres, above 0.

    Returns
    -------
    float or array
        The time step, in seconds.

    Examples
    --------
    >>> round(courant_time_step(0.005) * 1e12, 2)
    9.63
    """
    return unwrap(positive("cell_m", cell_m) / (SPEED_OF_LIGHT_M_PER_S * math.sqrt(3)))


@cites(FDTD_METHOD)
def wavelength_in(material: Material, frequency_hz: Values) -> Values:
    """The wavelength in a lossy material, in metres. A cell should be a tenth of it or less.

    It is λ = c / (f·Re(√ε)), where f is the frequency and ε is the complex relative permittivity.

    Parameters
    ----------
    material : Material
        Any material except a perfect conductor.
    frequency_hz : float or array
        The frequency in Hz, above 0.

    Returns
    -------
    float or array
        The wavelength, in metres.

    Examples
    --------
    >>> round(wavelength_in(Material(41.5, 0.97), 900e6), 4)
    0.0504
    """
    if material.is_metal:
        raise HandbookError("No wave enters a perfect conductor; give a dielectric.", "material")
    frequency = positive("frequency_hz", frequency_hz)
    index = for_each(lambda hertz: (material.complex_permittivity(hertz) ** 0.5).real, frequency)
    return unwrap(SPEED_OF_LIGHT_M_PER_S / (frequency * index))


@cites(FDTD_METHOD)
@dataclass(frozen=True, kw_only=True)
class Settings:
    """The numerical settings of a simulation. The defaults are suitable for most scenes.

    Attributes
    ----------
    courant : float
        The time step as a fraction of the longest stable step, `courant_time_step`: above 0 and up to 1. The
        step is then shortened so that a quarter of a period is a whole number of steps.
    absorber_cells : int
        The thickness of the absorbing layer at the grid's boundary, in cells: a whole number, 4 or more.
    margin_cells : int
        The number of empty cells between the scene and the absorbing layer: a whole number, 2 or more.
    tolerance : float
        The simulation stops when the estimated remaining change in the field is no more than this fraction of
        the field. It must be from 0.00001 to 0.1.
    max_periods : int
        The maximum number of periods of the source to simulate: a whole number, 3 or more.
    backend : str
        ``"numba"``, ``"numpy"``, or ``"auto"``, which uses numba if it is installed.
    threads : int or None
        The number of threads for numba: a whole number, 1 or more. The default depends on the size of the
        grid, and is at most numba's setting ``NUMBA_NUM_THREADS``.
    memory_limit_bytes : float or None
        The memory limit in bytes, above 0. A grid that needs more raises an error. The default is half of the
        computer's memory.
    """

    courant: float = 0.99
    absorber_cells: int = 8
    margin_cells: int = 4
    tolerance: float = 0.003
    max_periods: int = 60
    backend: str = "auto"
    threads: int | None = None
    memory_limit_bytes: float | None = None

    def __post_init__(self) -> None:
        if single("courant", positive("courant", self.courant)) > 1:
            raise HandbookError(
                f"Unstable time step: it is {self.courant:g} times the Courant limit, so the fields would "
                "grow without bound. Set courant to 1 or less.",
                "courant",
            )
        for name, least in (("absorber_cells", 4), ("margin_cells", 2), ("max_periods", 3), ("threads", 1)):
            if name != "threads" or self.threads is not None:
                object.__setattr__(self, name, int(single(name, whole(name, getattr(self, name), least))))
        single("tolerance", within("tolerance", self.tolerance, 1e-5, 0.1))
        one_of("backend", self.backend, ("auto", "numba", "numpy"))
        if self.memory_limit_bytes is not None:
            single("memory_limit_bytes", positive("memory_limit_bytes", self.memory_limit_bytes))


@cites(FDTD_METHOD)
class Grid(NamedTuple):
    """A grid of cubic cells.

    Attributes
    ----------
    frequency_hz : float
        The frequency of the simulation, in Hz.
    cell_m : float
        The side of a cell, in metres.
    origin_m : tuple of float
        The (x, y, z) of the lowest corner, in metres.
    shape : tuple of int
        The number of cells along x, y and z, including the absorbing layer.
    absorber_cells : int
        The thickness of the absorbing layer, in cells.
    steps_per_period : int
        The number of time steps in one period of the source.
    """

    frequency_hz: float
    cell_m: float
    origin_m: Vector
    shape: tuple[int, int, int]
    absorber_cells: int
    steps_per_period: int

    @property
    def cells(self) -> int:
        """How many cells there are."""
        return math.prod(self.shape)

    @property
    def time_step_s(self) -> float:
        """The time step Δt, in seconds."""
        return 1 / (self.frequency_hz * self.steps_per_period)

    @property
    def light_cells_per_step(self) -> float:
        """The distance in cells that light travels in one time step: c·Δt/Δ, where Δ is a cell's side.

        The simulation is stable only if this is 1/√3 or less, which is the Courant condition.
        """
        return SPEED_OF_LIGHT_M_PER_S * self.time_step_s / self.cell_m

    @property
    def memory_bytes(self) -> int:
        """An upper estimate of the memory that a run needs."""
        return self.cells * PEAK_BYTES_PER_CELL


Box = tuple[slice, slice, slice]


def yee_offset(component: int, *, magnetic: bool = False) -> FloatArray:
    """Where a component sits in its cell: E halfway along an edge, H in the middle of a face."""
    along = np.eye(3)[component]
    return np.asarray((1 - along if magnetic else along) / 2)


def coordinates(grid: Grid, box: Box, offset: FloatArray) -> Coordinates:
    """The positions of one point in each cell of a box, ``offset`` cells from the cell's low corner."""
    indices = np.ix_(*(np.arange(part.start, part.stop) for part in box))
    return [grid.origin_m[axis] + (indices[axis] + offset[axis]) * grid.cell_m for axis in range(3)]


def interior(grid: Grid) -> Box:
    """The cells clear of the absorbing layer."""
    x, y, z = (slice(grid.absorber_cells, size - grid.absorber_cells) for size in grid.shape)
    return x, y, z


def grid_round(
    points_m: FloatArray, node_m: FloatArray, frequency_hz: float, cell_m: float, settings: Settings
) -> Grid:
    """The smallest grid that has a corner of a cell at ``node_m`` and holds every finite coordinate."""
    in_cells = np.round((np.where(np.isfinite(points_m), points_m, node_m) - node_m) / cell_m, 6)
    border = settings.margin_cells + settings.absorber_cells
    low, high = np.floor(in_cells.min(axis=0)) - border, np.ceil(in_cells.max(axis=0)) + border + 1
    x, y, z = (int(size) for size in np.minimum(high - low, 1e18))
    # Phasors are read a quarter of a period apart.
    quarter = math.ceil(1 / (4 * frequency_hz * settings.courant * courant_time_step(cell_m)))
    origin = (node_m + low * cell_m).tolist()
    return Grid(frequency_hz, cell_m, tuple(origin), (x, y, z), settings.absorber_cells, 4 * quarter)


def refuse_oversized(grid: Grid, settings: Settings) -> None:
    limit = settings.memory_limit_bytes or _machine_memory_bytes() / 2
    if grid.memory_bytes > limit:
        raise HandbookError(
            f"Grid too big for memory: {' × '.join(map(str, grid.shape))} cells need about "
            f"{grid.memory_bytes / 1e9:.3g} GB, and the limit is {limit / 1e9:.3g} GB. Use larger cells, "
            "split the scene with solvers.multi_region or solvers.hybrid, or raise memory_limit_bytes.",
            "cell_m",
        )


def _machine_memory_bytes() -> float:
    try:
        found = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    except (AttributeError, OSError, ValueError):  # Windows and the browser do not say
        found = 0
    return found if found > 0 else 2 * _MEMORY_WHERE_UNKNOWN_BYTES


def coarseness_warnings(solids: Sequence[Solid], frequency_hz: float, cell_m: float) -> list[str]:
    """Warn of a grid too coarse for the wave or a solid, and refuse one that cannot carry the wave."""
    dielectrics = [solid for solid in solids if not solid.material.is_metal]
    materials = [Material(1.0), *(solid.material for solid in dielectrics)]
    shortest_m = min(wavelength_in(material, frequency_hz) for material in materials)
    warnings = []
    if shortest_m / cell_m < CELLS_PER_WAVELENGTH * (1 - 1e-9):
        message = (
            f"Grid too coarse: the shortest wavelength, {format_quantity(shortest_m, 'm', 3)}, spans "
            f"{math.floor(10 * shortest_m / cell_m) / 10:g} cells and needs {CELLS_PER_WAVELENGTH}. "
            f"Use cells under {format_quantity(shortest_m / CELLS_PER_WAVELENGTH, 'm', 3)}."
        )
        if shortest_m / cell_m < _FEWEST_CELLS_PER_WAVELENGTH:
            raise HandbookError(message, "cell_m")
        warnings.append(message)
    for solid in dielectrics:
        needed = _CELLS_ACROSS_A_BLOCK if isinstance(solid, Block) else _CELLS_ACROSS_A_CURVE
        thickness_m = float(np.diff(bounds(solid), axis=0).min())
        if thickness_m / cell_m < needed * (1 - 1e-9):
            warnings.append(
                f"Grid too coarse: a solid {format_quantity(thickness_m, 'm', 3)} thick spans fewer than "
                f"{needed} cells, so the grid cannot represent its shape. "
                f"Use cells under {format_quantity(thickness_m / needed, 'm', 3)}."
            )
    return list(dict.fromkeys(warnings))
