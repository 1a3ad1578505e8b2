"""The wires of three common antennas."""

import cmath
import math
from collections.abc import Sequence

import numpy as np

from handbook_core.basics.checks import finite, positive, single, whole, within
from handbook_core.basics.citations import cites
from handbook_core.basics.constants import SPEED_OF_LIGHT_M_PER_S
from handbook_core.basics.errors import HandbookError
from handbook_core.solvers.moment_method.wire import MOMENT_METHOD, Wire
from handbook_core.solvers.points import Point


@cites(MOMENT_METHOD)
def dipole(
    length_m: float,
    radius_m: float,
    *,
    height_m: float = 0.0,
    horizontal: bool = False,
    segments: int | None = None,
) -> list[Wire]:
    """One centre-fed wire about (0, 0, ``height_m``): upright, or along y if ``horizontal``."""
    return [_element((0, 0, _height(height_m)), length_m, radius_m, horizontal, 1, segments)]


@cites(MOMENT_METHOD)
def yagi(
    lengths_m: Sequence[float],
    positions_m: Sequence[float],
    radius_m: float,
    *,
    driven: int = 1,
    height_m: float = 0.0,
    horizontal: bool = False,
    segments: int | None = None,
) -> list[Wire]:
    """Parallel elements at ``positions_m`` along x, of which only the one with index ``driven`` is fed.

    List the reflector first, and the beam points along +x. ``segments`` is for each element.
    """
    lengths, positions = positive("lengths_m", lengths_m), finite("positions_m", positions_m)
    if lengths.ndim != 1 or lengths.shape != positions.shape:
        raise HandbookError("positions_m must list one position for each of lengths_m.", "positions_m")
    single("driven", within("driven", whole("driven", driven, 0), 0, len(lengths) - 1))
    return [
        _element((x, 0, _height(height_m)), length, radius_m, horizontal, int(index == driven), segments)
        for index, (length, x) in enumerate(zip(lengths.tolist(), positions.tolist(), strict=True))
    ]


@cites(MOMENT_METHOD)
def collinear_array(
    count: int,
    length_m: float,
    spacing_m: float,
    radius_m: float,
    *,
    phase_step_deg: float = 0.0,
    height_m: float = 0.0,
    segments: int | None = None,
) -> list[Wire]:
    """Upright dipoles on the z axis about ``height_m``, ``spacing_m`` from centre to centre, lowest first.

    All get the same voltage, and each leads the one below by ``phase_step_deg``: see
    `phase_step_for_tilt`. ``segments`` is for each dipole.
    """
    indices = range(int(single("count", whole("count", count))))
    spacing = single("spacing_m", positive("spacing_m", spacing_m))
    step = math.radians(single("phase_step_deg", finite("phase_step_deg", phase_step_deg)))
    lowest_m = _height(height_m) - spacing * (count - 1) / 2
    return [
        _element((0, 0, lowest_m + n * spacing), length_m, radius_m, False, cmath.rect(1, n * step), segments)
        for n in indices
    ]


@cites(MOMENT_METHOD)
def phase_step_for_tilt(tilt_deg: float, spacing_m: float, frequency_hz: float) -> float:
    """The phase step in degrees that tilts a `collinear_array`'s beam down by α: 360°·(spacing/λ)·sin α.

    >>> round(phase_step_for_tilt(30, spacing_m=0.5, frequency_hz=300e6))
    90
    """
    tilt = math.radians(single("tilt_deg", within("tilt_deg", tilt_deg, -90, 90, "°")))
    wavelength_m = SPEED_OF_LIGHT_M_PER_S / single("frequency_hz", positive("frequency_hz", frequency_hz))
    return 360 * single("spacing_m", positive("spacing_m", spacing_m)) / wavelength_m * math.sin(tilt)


def _height(height_m: float) -> float:
    return single("height_m", finite("height_m", height_m))


def _element(
    centre_m: Point, length_m: float, radius_m: float, horizontal: bool, feed_v: complex, segments: int | None
) -> Wire:
    half = np.eye(3)[1 if horizontal else 2] * single("length_m", positive("length_m", length_m)) / 2
    start, end = (tuple((arm + centre_m).tolist()) for arm in (-half, half))
    return Wire(start, end, radius_m, feed_v=feed_v, segments=segments)
