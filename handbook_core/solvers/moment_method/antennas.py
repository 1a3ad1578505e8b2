"""The wires of three common antennas."""

import cmath
import math
from collections.abc import Sequence

import numpy as np

from handbook_core.basics.checks import Values, finite, positive, single, unwrap, whole, within
from handbook_core.basics.citations import cites
from handbook_core.basics.constants import SPEED_OF_LIGHT_M_PER_S
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.wire_model import MOMENT_METHOD, Wire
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
    """The wire of a centre-fed dipole.

    Parameters
    ----------
    length_m : float
        The length from end to end, in metres, above 0.
    radius_m : float
        The wire's radius in metres, above 0.
    height_m : float, optional
        The z coordinate of its centre, in metres. Its x and y are 0.
    horizontal : bool, optional
        Whether it lies along y. Otherwise it is vertical.
    segments : int, optional
        The number of segments: a whole number, 2 or more. The default is about 40 per wavelength.

    Returns
    -------
    list of Wire
        The one wire, for `solve`.
    """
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
    """The wires of a Yagi antenna: parallel elements at positions along x, of which only one is fed.

    If you list the reflector first, at the lowest x, the beam points along +x.

    Parameters
    ----------
    lengths_m : sequence of float
        A one-dimensional list of the elements' lengths in metres, each above 0.
    positions_m : sequence of float
        The x coordinate of each element, in metres.
    radius_m : float
        The wire's radius in metres, above 0.
    driven : int, optional
        The index of the element that is fed, counting from 0.
    height_m : float, optional
        The z coordinate of the elements' centres, in metres.
    horizontal : bool, optional
        Whether the elements lie along y. Otherwise they are vertical.
    segments : int, optional
        The number of segments in each element: a whole number, 2 or more. The default is about 40 per
        wavelength.

    Returns
    -------
    list of Wire
        A wire for each element, for `solve`.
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
    """The wires of a collinear array: vertical dipoles on the z axis, fed with equal voltage amplitudes.

    Parameters
    ----------
    count : int
        The number of dipoles: a whole number, 1 or more.
    length_m : float
        Each dipole's length in metres, above 0.
    spacing_m : float
        The distance from centre to centre, in metres, above 0.
    radius_m : float
        The wire's radius in metres, above 0.
    phase_step_deg : float, optional
        The phase by which each dipole leads the one below it, in degrees: see `phase_step_for_tilt`.
    height_m : float, optional
        The z coordinate of the array's middle, in metres.
    segments : int, optional
        The number of segments in each element: a whole number, 2 or more. The default is about 40 per
        wavelength.

    Returns
    -------
    list of Wire
        A wire for each dipole, lowest first.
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
def phase_step_for_tilt(tilt_deg: Values, spacing_m: Values | float, frequency_hz: Values | float) -> Values:
    """The phase step in degrees that tilts a `collinear_array`'s beam down by α: 360°·(spacing/λ)·sin α.

    Parameters
    ----------
    tilt_deg : float or array
        The beam's angle α below the horizon, from −90° to 90°.
    spacing_m : float or array
        The distance from centre to centre, in metres, above 0.
    frequency_hz : float or array
        The frequency in Hz, above 0.

    Returns
    -------
    float or array
        The phase step, in degrees.

    Examples
    --------
    >>> round(phase_step_for_tilt(30, spacing_m=0.5, frequency_hz=300e6))
    90
    """
    tilt = np.radians(within("tilt_deg", tilt_deg, -90, 90, "°"))
    wavelength_m = SPEED_OF_LIGHT_M_PER_S / positive("frequency_hz", frequency_hz)
    return unwrap(360 * positive("spacing_m", spacing_m) / wavelength_m * np.sin(tilt))


def _height(height_m: float) -> float:
    return single("height_m", finite("height_m", height_m))


def _element(
    centre_m: Point, length_m: float, radius_m: float, horizontal: bool, feed_v: complex, segments: int | None
) -> Wire:
    half = np.eye(3)[1 if horizontal else 2] * single("length_m", positive("length_m", length_m)) / 2
    start, end = (tuple((arm + centre_m).tolist()) for arm in (-half, half))
    return Wire(start, end, radius_m, feed_v=feed_v, segments=segments)
