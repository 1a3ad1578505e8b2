"""The chart of each solver's result."""

import numpy as np

from handbook_core.basics import HandbookError, format_quantity
from handbook_core.basics.checks import FloatArray
from handbook_core.calculators.chart import Axis, Chart, HeatMap, Line, Points
from handbook_core.solvers import fdtd, hybrid, moment_method, multi_region, rays

_FIELD = Axis("Field", "V/m")
_DEEPEST_NULL_DB = 50
_FEWEST_POINTS_ON_A_CURVE = 10


def solver_chart(item: object) -> Chart:
    match item:
        case moment_method.Solution():
            return _gain_chart(item)
        case moment_method.NearField():
            return _field_chart({"Field": item.strength_v_per_m})
        case rays.RayField():
            return _field_chart(
                {
                    "Rays added with their phases": item.strength_v_per_m,
                    "Powers added": item.average_v_per_m,
                    "Amplitudes added": item.worst_case_v_per_m,
                }
            )
        case fdtd.Solution():
            return _grid_chart(item)
        case fdtd.Absorption():
            return _sar_chart(item)
        case multi_region.SourceRegion():
            return _grid_chart(item.solution)
        case multi_region.MultiRegionSolution() | hybrid.HybridSolution():
            return _grid_chart(item.body)
    raise HandbookError(f"An object of type {type(item).__name__} has no chart.", "item")


def _gain_chart(solution: moment_method.Solution) -> Chart:
    """The vertical cut through the main beam."""
    elevation_deg = np.arange(0 if solution.ground else -90, 90.25, 0.5)
    azimuths_deg = np.arange(0.0, 360, 5)
    # Rounded, so that an antenna with no best azimuth is cut at 0° on every machine.
    best_dbi = solution.gain_dbi(elevation_deg[::4, None], azimuths_deg).max(axis=0).round(6)
    azimuth_deg = float(azimuths_deg[best_dbi.argmax()])
    gain_dbi = solution.gain_dbi(elevation_deg, azimuth_deg)
    label = f"{format_quantity(solution.frequency_hz, 'Hz')}, azimuth {azimuth_deg:g}°"
    up = Axis("Gain", "dBi", limits=(gain_dbi.max() - _DEEPEST_NULL_DB, gain_dbi.max() + 3))
    return Chart("Gain against elevation", Axis("Elevation", "°"), up, [Line(label, elevation_deg, gain_dbi)])


def _field_chart(fields: dict[str, float | FloatArray]) -> Chart:
    """A field does not keep its points, so they are numbered as they were given."""
    title, first = next((name, np.asarray(values)) for name, values in fields.items())
    if first.ndim > 2:
        raise HandbookError(f"The points have the shape {first.shape}; give a line or a plane of them.")
    if first.ndim == 2:
        rows, columns = (np.arange(count, dtype=float) for count in first.shape)
        return Chart(title, Axis("Column"), Axis("Row"), [HeatMap(_FIELD, columns, rows, first)])
    kind = Points if first.size < _FEWEST_POINTS_ON_A_CURVE else Line
    numbers = np.arange(first.size, dtype=float)
    marks = [kind(name, numbers, np.atleast_1d(values)) for name, values in fields.items()]
    return Chart("Field at each point", Axis("Point number"), _FIELD, marks)


def _grid_chart(solution: fdtd.Solution) -> Chart:
    """The plane through the middle of the grid, without the absorbing layer."""
    grid = solution.grid
    x_m, y_m, z_m = (
        start_m + grid.cell_m * np.arange(grid.absorber_cells, count - grid.absorber_cells)
        for start_m, count in zip(grid.origin_m, grid.shape, strict=True)
    )
    middle_m = y_m[len(y_m) // 2]
    points_m = np.stack(np.broadcast_arrays(x_m, middle_m, z_m[:, None]), axis=-1)
    return _plane_chart(middle_m, HeatMap(_FIELD, x_m, z_m, np.asarray(solution.field_strength(points_m))))


def _sar_chart(body: fdtd.Absorption) -> Chart:
    """The plane through the cell with the highest SAR."""
    sar = body.local_sar_w_per_kg
    plane = int(np.unravel_index(np.nanargmax(sar), sar.shape)[1])
    x_m, y_m, z_m = map(body.cell_centres_m, range(3))
    return _plane_chart(y_m[plane], HeatMap(Axis("SAR in each cell", "W/kg"), x_m, z_m, sar[:, plane].T))


def _plane_chart(y_m: float, values: HeatMap) -> Chart:
    title = f"{values.scale.label}, at y = {format_quantity(round(y_m, 9), 'm')}"
    return Chart(title, Axis("x", "m"), Axis("z", "m"), [values], to_scale=True)
