"""From a scene to its steady state."""

import math
from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from handbook_core.basics.checks import Progress, positive, single
from handbook_core.basics.citations import cites
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.units import format_quantity
from handbook_core.solvers.fdtd import accuracy
from handbook_core.solvers.fdtd.grid import (
    Grid,
    Settings,
    coarseness_warnings,
    grid_round,
    refuse_oversized,
)
from handbook_core.solvers.fdtd.media import all_corners, near_two_surfaces
from handbook_core.solvers.fdtd.model import Model, feed_voltage_and_current
from handbook_core.solvers.fdtd.sar import Absorption
from handbook_core.solvers.fdtd.solids import FDTD_METHOD, Solid
from handbook_core.solvers.fdtd.solution import Solution
from handbook_core.solvers.fdtd.sources import (
    Dipole,
    IncidentField,
    arm_cells,
    dipole_ends,
)
from handbook_core.solvers.fdtd.steady import run_until_steady
from handbook_core.solvers.fdtd.stepping import NumpyStepper, Stepper
from handbook_core.solvers.points import checked_points

Source: TypeAlias = Dipole | IncidentField | Sequence[IncidentField]

_FEWEST_ARM_CELLS = 2
_SECOND_GRID_RATIO = 1.4
_TOTALS = "the absorbed power and the whole-body SAR"


@cites(FDTD_METHOD)
def recommended_cell(
    frequency_hz: float,
    solids: Solid | Sequence[Solid],
    source: Source | None = None,
    *,
    mass_kg: float | None = None,
) -> float:
    """The largest cell size for which the error in the absorbed power is expected to be 5 % or less.

    No simulation is run. The size is calculated from the wavelength in each material, the size of each solid
    and the thickness of curved layers. A simulation can still find another cause of error. Its warning then
    gives a smaller cell size.

    Parameters
    ----------
    frequency_hz : float
        The frequency in Hz, above 0.
    solids : Solid or sequence of Solid
        The spheres, ellipsoids and blocks of the scene.
    source : Dipole, IncidentField or sequence of IncidentField, optional
        The source. Only a `Dipole` changes the result: the cell is then chosen to fit its length.
    mass_kg : float, optional
        An averaging mass in kg, above 0. If you give it, the error in the peak SAR averaged over this mass
        must also be 5 % or less, which needs smaller cells. At least one solid must then have a density.

    Returns
    -------
    float
        The side of a cell, in metres.

    Examples
    --------
    >>> from handbook_core.solvers.fdtd import Material, Sphere
    >>> ball = Sphere((0, 0, 0), 0.05, Material(41.5, 0.97, density_kg_per_m3=1000))
    >>> round(recommended_cell(900e6, ball), 4)
    0.005
    """
    frequency_hz = single("frequency_hz", positive("frequency_hz", frequency_hz))
    solids, checked = listed_solids(solids), None if source is None else _checked_source(source)
    if mass_kg is not None:
        mass_kg = single("mass_kg", positive("mass_kg", mass_kg))
        if not any(solid.material.density_kg_per_m3 for solid in solids):
            raise HandbookError("The scene has no body; give a solid's material a density.", "solids")
    dipole = checked if isinstance(checked, Dipole) else None
    return accuracy.largest_accurate_cell_m(frequency_hz, solids, dipole, mass_kg)


@cites(FDTD_METHOD)
def plan_grid(
    frequency_hz: float,
    solids: Solid | Sequence[Solid],
    source: Source,
    cell_m: float,
    *,
    include_m: ArrayLike | None = None,
    settings: Settings | None = None,
) -> Grid:
    """The grid that `simulate` would use. Use it to check the number of cells and the memory before a run.

    Parameters
    ----------
    frequency_hz : float
        The frequency in Hz, above 0.
    solids : Solid or sequence of Solid
        The spheres, ellipsoids and blocks of the scene. If the source is an incident field, there must be at
        least one solid, and all must have a finite size.
    source : Dipole, IncidentField or sequence of IncidentField
        A `Dipole`, a `PlaneWave` or a list of coherent incident fields.
    cell_m : float
        The side of a cell, in metres, above 0. A dipole must be at least four cells long.
    include_m : array_like, optional
        Points (x, y, z), in metres, that the grid must contain in addition to the solids and the dipole.
    settings : Settings, optional
        The numerical settings of the simulation.

    Returns
    -------
    Grid
        The grid, with its ``cells`` and its ``memory_bytes``.
    """
    frequency_hz = single("frequency_hz", positive("frequency_hz", frequency_hz))
    cell_m = single("cell_m", positive("cell_m", cell_m))
    points, source = all_corners(listed_solids(solids)), _checked_source(source)
    if isinstance(source, Dipole):
        if arm_cells(source, cell_m) < _FEWEST_ARM_CELLS:
            largest = format_quantity(source.length_m / (2 * _FEWEST_ARM_CELLS + 1), "m", 3)
            raise HandbookError(f"Grid too coarse for the dipole; use cells under {largest}.", "cell_m")
        ends = dipole_ends(source, cell_m)
        points, node = np.vstack([points, ends]), ends[0]
    elif not len(points) or not np.isfinite(points).all():
        raise HandbookError(
            "An incident field needs one or more solids, all of finite size. For a ground or a wall, add "
            "its reflection as another wave, as solvers.hybrid does.",
            "solids",
        )
    else:
        node = (points.min(axis=0) + points.max(axis=0)) / 2
    if include_m is not None:
        points = np.vstack([points, checked_points("include_m", include_m).reshape(-1, 3)])
    return grid_round(points, node, frequency_hz, cell_m, settings or Settings())


@cites(FDTD_METHOD)
def simulate(
    frequency_hz: float,
    solids: Solid | Sequence[Solid],
    source: Source,
    cell_m: float,
    *,
    include_m: ArrayLike | None = None,
    settings: Settings | None = None,
    progress: Progress | None = None,
) -> Solution:
    """Solve Maxwell's equations in time steps, in three dimensions, until the fields reach a steady state.

    The calculation uses float32. The body's absorption has an estimate of its error, and there is a warning
    if that is over 5 %. A scene with a dipole or with several solids is simulated a second time, with cells
    1.4 times as large, and the difference is included in the estimate. The second simulation is omitted if
    the estimate is already over 5 %.

    Parameters
    ----------
    frequency_hz : float
        The frequency in Hz, above 0.
    solids : Solid or sequence of Solid
        The spheres, ellipsoids and blocks of the scene. If the source is an incident field, there must be at
        least one solid, and all must have a finite size.
    source : Dipole, IncidentField or sequence of IncidentField
        A `Dipole`, a `PlaneWave` or a list of coherent incident fields.
    cell_m : float
        The side of a cell, in metres, above 0. `recommended_cell` gives a suitable size. The shortest
        wavelength, and the length of a dipole, must each be at least four cells.
    include_m : array_like, optional
        Points (x, y, z), in metres, that the grid must contain in addition to the solids and the dipole.
    settings : Settings, optional
        The numerical settings of the simulation.
    progress : callable, optional
        A function that is called with two numbers: the time steps completed and the total expected. The total
        increases if the fields reach the steady state slowly.

    Returns
    -------
    Solution
        The fields and the body's absorption, with any warnings.

    Examples
    --------
    >>> from handbook_core.solvers.fdtd import Material, PlaneWave, Sphere
    >>> ball = Sphere((0, 0, 0), 0.05, Material(4, 0.2, density_kg_per_m3=1000))
    >>> solution = simulate(900e6, ball, PlaneWave((0, 0, 41)), cell_m=0.00625)
    >>> round(solution.absorption.whole_body_sar_w_per_kg, 1), solution.warnings
    (0.1, ())
    """
    settings, solids, source = settings or Settings(), listed_solids(solids), _checked_source(source)
    grid = plan_grid(frequency_hz, solids, source, cell_m, include_m=include_m, settings=settings)
    solution = _solve(grid, solids, source, settings, progress)
    error = solution._absorption.power_error if solution._absorption else None
    if error is not None and error <= accuracy.MOST_ERROR and (len(solids) > 1 or isinstance(source, Dipole)):
        change = _change_on_larger_cells(solution, solids, source, settings, progress)
        return with_error(solution, accuracy.SECOND_GRID, change)
    return solution


def with_error(solution: Solution, cause: str, error: float) -> Solution:
    """The solution with one more cause of error in its absorption, and with the warning that follows."""
    errors = (solution.absorption._errors or accuracy.ErrorBudget(solution.grid.cell_m)).plus(cause, error)
    others = [warning for warning in solution.warnings if not warning.startswith(accuracy.WARNING_NAME)]
    return replace(
        solution,
        warnings=(*others, *errors.warnings(_TOTALS)),
        _absorption=replace(solution.absorption, _errors=errors),
    )


def _change_on_larger_cells(
    solution: Solution,
    solids: Sequence[Solid],
    source: Dipole | list[IncidentField],
    settings: Settings,
    progress: Progress | None,
) -> float:
    """For an error that goes as the square of the cell, this relative change equals the error."""
    first, before = solution.grid, solution.grid.steps_per_period * solution.periods
    cell_m = _SECOND_GRID_RATIO * first.cell_m
    if isinstance(source, Dipole):
        cell_m = accuracy.cell_that_fits_m(source, cell_m)
    counted = (lambda done, expected: progress(before + done, before + expected)) if progress else None
    try:
        grid = plan_grid(first.frequency_hz, solids, source, cell_m, settings=settings)
        coarse_w = _solve(grid, solids, source, settings, counted).absorption.power_w
    except HandbookError:  # the scene only just fits its own cells, so the result cannot be confirmed
        return math.inf
    fine_w = solution.absorption.power_w
    return abs(coarse_w / fine_w - 1) if fine_w else 0.0


def _solve(
    grid: Grid,
    solids: Sequence[Solid],
    source: Dipole | list[IncidentField],
    settings: Settings,
    progress: Progress | None,
) -> Solution:
    warnings = coarseness_warnings(solids, grid.frequency_hz, grid.cell_m)
    refuse_oversized(grid, settings)
    model = Model(grid, solids, source)
    with closing(make_stepper(model, settings)) as stepper:
        phasors, periods, steady = run_until_steady(model, stepper, settings, progress)
    if not steady:
        warnings.append(
            f"No steady state after {periods} periods: the fields are still changing, so the result may "
            "have a large error. A scene with little loss needs many periods; raise max_periods."
        )
    impedance = None
    if isinstance(source, Dipole) and model.feed is not None:
        voltage, current = feed_voltage_and_current(model.feed, phasors, grid.cell_m)
        impedance = voltage / current
        if impedance.real < 0.01 * abs(impedance):
            raise HandbookError(
                f"The dipole takes almost no power (its impedance is {impedance:.3g} Ω), so the fields "
                "cannot be scaled to it. Bring its length nearer half a wavelength.",
                "length_m",
            )
        phasors *= math.sqrt(source.power_w / impedance.real) / current
    absorption = model.absorption(phasors[0])
    if absorption is not None:
        dipole = source if isinstance(source, Dipole) else None
        errors = accuracy.scene_budget(grid.frequency_hz, solids, dipole, grid.cell_m)
        errors = errors.plus(accuracy.TOLERANCE, 2 * settings.tolerance if steady else math.inf)
        errors = errors.plus(accuracy.METAL, accuracy.metal_error(grid, solids))
        errors = errors.plus(accuracy.THIN_LAYER, _share_in_thin_layers(absorption, solids))
        absorption = replace(absorption, _errors=errors)
        warnings += errors.warnings(_TOTALS)
    return Solution(
        grid=grid,
        periods=periods,
        warnings=tuple(warnings),
        feed_impedance_ohm=impedance,
        _absorption=absorption,
        _phasors=phasors,
        _scene_box=model.media.box,
        _incident=() if isinstance(source, Dipole) else source,
        _reaction_va=0j if isinstance(source, Dipole) else model.reaction(phasors),
    )


def _share_in_thin_layers(absorption: Absorption, solids: Sequence[Solid]) -> float:
    """The share of the power that is absorbed where the grid cannot separate two surfaces."""
    centres = list(np.ix_(*map(absorption.cell_centres_m, range(3))))
    thin = near_two_surfaces(solids, centres, absorption.cell_m)
    return float(absorption.cell_power_w[thin].sum()) / (absorption.power_w or 1)


def listed_solids(solids: Solid | Sequence[Solid]) -> list[Solid]:
    listed = list(solids) if isinstance(solids, Sequence) else [solids]
    if not all(isinstance(solid, Solid) for solid in listed):
        raise HandbookError("solids must be a Sphere, Ellipsoid or Block, or a list of them.", "solids")
    return listed


def listed_body(body: Solid | Sequence[Solid]) -> list[Solid]:
    listed = listed_solids(body)
    if not any(solid.material.density_kg_per_m3 for solid in listed):
        raise HandbookError("The body has no mass; give a solid whose material has a density.", "body")
    if not np.isfinite(all_corners(listed)).all():
        raise HandbookError("The body includes an endless block; give every solid a finite size.", "body")
    return listed


def _checked_source(source: Source) -> Dipole | list[IncidentField]:
    if isinstance(source, Dipole):
        return source
    fields = (
        [source] if isinstance(source, IncidentField) or not isinstance(source, Sequence) else list(source)
    )
    if not fields or not all(isinstance(field, IncidentField) for field in fields):
        raise HandbookError("source must be one Dipole, or one or more fields such as PlaneWave.", "source")
    return fields


def make_stepper(model: Model, settings: Settings) -> Stepper:
    if settings.backend != "numpy":
        try:
            import numba  # noqa: F401
        except ImportError as error:
            if settings.backend == "numba":
                raise HandbookError(
                    "numba is not installed; install rf-handbook[fast], or use the numpy backend.", "backend"
                ) from error
        else:
            from handbook_core.solvers.fdtd.compiled import CompiledStepper, default_threads

            threads = settings.threads or default_threads(model.grid.cells)
            return CompiledStepper(model.grid, *model.update_and_drive(), threads)
    return NumpyStepper(model.grid, *model.update_and_drive())
