"""The radials of a vertical that is modelled on metal. Close to each one, the field is far stronger."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from handbook_core.assess.exposure.station_designs import raised_wires, segmented_wire
from handbook_core.assess.exposure.station_search import BODY_HEIGHT_M, columns
from handbook_core.assess.exposure.station_tables import SOILS
from handbook_core.assess.exposure.wire_fields import LEAST_CLEARANCE_M, WireFields, wire_fields
from handbook_core.basics.checks import FloatArray
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.wire_model import Wire, WireModel
from handbook_core.solvers.moment_method import Solution, solve
from handbook_core.solvers.moment_method.limits import LOWEST_OVER_EARTH
from handbook_core.solvers.points import Point

FEWEST_RADIALS = 4
# More would take too long to solve. With fewer than the real number, each has a stronger field.
_MOST_RADIALS, _MOST_WAVELENGTHS = 16, 4
# The soil sets the length at which a radial resonates, so both extremes are solved.
_SOILS = SOILS["very-poor"].earth, SOILS["very-good"].earth
_LOWEST_M = 0.01
_COARSE_SEGMENTS = 8
_SAMPLES_ALONG = 80
_BODY_HEIGHTS_M = BODY_HEIGHT_M * np.array([0, 0.25, 0.5, 1])
# From 2 to 28 MHz, radials 1 to 5 cm above other soils gave up to 5.4 dB more than the models here.
# This is in addition to the antenna's own allowance, and applies as far as this beyond a radial's end.
_HEIGHT_ALLOWANCE_DB, _BEYOND_END_M = 4.0, 1.25


def radial_wires(base: Point, wavelength_m: float, count: int, length_m: float) -> tuple[Wire, ...]:
    """As low as the solver allows. The first is the one that is sampled, so only it needs short segments."""
    x_m, y_m, _ = base
    z_m = max(LOWEST_OVER_EARTH * wavelength_m, _LOWEST_M)
    count = min(count, _MOST_RADIALS, round(_MOST_WAVELENGTHS * wavelength_m / length_m))
    first, *others = (
        segmented_wire(
            (x_m, y_m, z_m),
            (x_m + length_m * math.cos(angle), y_m + length_m * math.sin(angle), z_m),
            wavelength_m,
        )
        for angle in np.linspace(0, 2 * math.pi, count, endpoint=False)
    )
    segments = math.ceil(_COARSE_SEGMENTS * max(4 * length_m / wavelength_m, 1))
    return first, *(replace(wire, segments=segments) for wire in others)


def distance_over_limit(
    model: WireModel,
    radials: Sequence[Wire],
    solution: Solution,
    floor_m: float,
    upper_ratio: Callable[[WireFields], FloatArray],
) -> float:
    """How far from the base a person on or near a radial may be over the limit. 0 if nowhere."""
    distances_m, on_soils = _fields_along(model, tuple(radials), solution.frequency_hz, floor_m)
    on_radials = distances_m <= radials[0].length_m + _BEYOND_END_M
    is_over = on_radials
    if on_soils:
        ratios = solution.power_w * np.max([upper_ratio(fields) for fields in on_soils], axis=(0, 2))
        is_over = ratios * np.where(on_radials, 10 ** (_HEIGHT_ALLOWANCE_DB / 10), 1) > 1
    return float(distances_m[1:][is_over[:-1]].max(initial=0))


@lru_cache(maxsize=8)
def _fields_along(
    model: WireModel, radials: tuple[Wire, ...], frequency_hz: float, floor_m: float
) -> tuple[FloatArray, list[WireFields]]:
    """For 1 W on each soil. There are none if the solver cannot describe the wires with their radials."""
    distances_m, places_m = _places_along(radials[0], floor_m)
    wires = (*raised_wires(model.wires, radials[0].start_m[2]), *radials)
    try:
        solutions = [solve(replace(model, wires=wires, ground=soil), frequency_hz) for soil in _SOILS]
    except HandbookError:
        return distances_m, []
    if any(solution.warnings for solution in solutions):
        return distances_m, []
    return distances_m, [wire_fields(solution, wires, places_m) for solution in solutions]


def _places_along(radial: Wire, floor_m: float) -> tuple[FloatArray, FloatArray]:
    """Distances from the base, and for each the places of a body that stands in line with the radial."""
    start_m, length_m = np.array(radial.start_m), radial.length_m
    beyond_m = np.geomspace(0.1, length_m + _BEYOND_END_M, _SAMPLES_ALONG // 2)
    distances_m = np.r_[np.linspace(0, length_m, _SAMPLES_ALONG), length_m + beyond_m]
    plan_m = start_m[:2] + np.outer(distances_m, (radial.end_m - start_m)[:2] / length_m)
    lowest_m = start_m[2] + LEAST_CLEARANCE_M + 2 * radial.radius_m
    return distances_m, columns(plan_m, np.maximum(floor_m + _BODY_HEIGHTS_M, lowest_m))
