"""Averages over time and space. Limits apply to the mean of the squared field, never of the field."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from handbook_core.basics.checks import FloatArray, Values, non_negative, positive, single, unwrap, within
from handbook_core.basics.citations import K61, Citation, Sourcing, cites
from handbook_core.basics.errors import HandbookError
from handbook_core.k61.readings import listed, paired
from handbook_core.k61.scope import in_scope, wavelength

TIME_AVERAGE = Citation(K61, "§ 6.1.1")
SPACE_AVERAGE = Citation(K61, "§ 6.1.2")
REFLECTIONS = Citation(K61, "§ 6.4", Sourcing.INFERRED)
INTERMITTENT = Citation(K61, "§ 8.2")
GRID = Citation(K61, "§ 7.8")

CUBE_SIDE_M = 2.0
GRID_CELL_M = 1.0
PROBE_LENGTHS_FROM_METAL = 3
_MOST_GRID_POINTS = 1_000_000


@cites(TIME_AVERAGE)
def averaging_time(frequency_hz: Values) -> Values:
    """The averaging time of the ICNIRP 1998 limits, in seconds.

    It is 6 minutes up to 10 GHz, and 68/f^1.05 minutes above that, with f in GHz. Other limit sets have other
    times, and ICNIRP allows no averaging below 100 kHz. ``LimitSet.averaging_time`` applies those rules.

    Parameters
    ----------
    frequency_hz : float or array
        The frequency in Hz, from 9 kHz to 300 GHz.

    Returns
    -------
    float or array
        The averaging time, in seconds.

    Examples
    --------
    >>> averaging_time(900e6), round(averaging_time(28e9))
    (360.0, 123)
    """
    from handbook_core.companions.exposure import icnirp_1998  # spares `import k61` every limit table

    return unwrap(icnirp_1998.averaging_time(in_scope(frequency_hz)))


@cites(TIME_AVERAGE)
def time_average(fields_v_per_m: ArrayLike, durations_s: ArrayLike) -> float | FloatArray:
    """The rms average over time of fields E that each last for a time t: √(Σ E²·t / Σ t).

    For an array, the sums are taken along the last axis.

    Parameters
    ----------
    fields_v_per_m : array_like
        One or more rms fields in V/m, each 0 or more.
    durations_s : array_like
        How long each lasts, in seconds, above 0: one value, or one for each field.

    Returns
    -------
    float or array
        The averaged field, in V/m.

    Examples
    --------
    >>> time_average([60, 0], durations_s=[90, 270])
    30.0
    """
    fields = listed("fields_v_per_m", non_negative("fields_v_per_m", fields_v_per_m))
    durations = paired("durations_s", positive("durations_s", durations_s), "fields_v_per_m", fields)
    return unwrap(np.sqrt(np.average(fields**2, axis=-1, weights=np.broadcast_to(durations, fields.shape))))


@cites(Citation(K61, "§ 6.5.3"), INTERMITTENT)
def worst_duty(on_s: Values, off_s: Values, window_s: Values) -> Values:
    """The largest fraction of any averaging period during which an intermittent source is on.

    The source is on for ``on_s`` and then off for ``off_s``, and this cycle repeats.

    Parameters
    ----------
    on_s : float or array
        How long the source is on, in seconds, above 0.
    off_s : float or array
        How long it is then off, in seconds, 0 or more.
    window_s : float or array
        The averaging time in seconds, 0 or more. It is 0 where no averaging is allowed.

    Returns
    -------
    float or array
        The fraction, from 0 to 1. It is 1 if ``window_s`` is 0.

    Examples
    --------
    >>> round(worst_duty(on_s=300, off_s=300, window_s=360), 3)
    0.833
    """
    on, window = positive("on_s", on_s), non_negative("window_s", window_s)
    cycles, remainder = np.divmod(window, on + non_negative("off_s", off_s))
    share = (cycles * on + np.minimum(remainder, on)) / np.where(window > 0, window, 1)
    return unwrap(np.where(window > 0, np.minimum(share, 1), 1.0))


@cites(SPACE_AVERAGE, Citation(K61, "§ 7.8.1"))
def spatial_average(fields_v_per_m: ArrayLike) -> float | FloatArray:
    """The rms average of readings at evenly spaced points where a body would be: √(Σ E² / n).

    For an array, the sum is taken along the last axis.

    Parameters
    ----------
    fields_v_per_m : array_like
        One or more rms fields in V/m, each 0 or more.

    Returns
    -------
    float or array
        The averaged field, in V/m.

    Examples
    --------
    >>> spatial_average([1, 7])
    5.0
    """
    fields = listed("fields_v_per_m", non_negative("fields_v_per_m", fields_v_per_m))
    return unwrap(np.sqrt(np.mean(fields**2, axis=-1)))


@cites(REFLECTIONS)
def standing_wave(distance_m: Values, frequency_hz: Values | float, reflection: Values | float) -> Values:
    """The total field in front of a wall, divided by the incident field: |1 − Γ·e^(−2jkd)|.

    The wave arrives perpendicular to the wall, and k is 2π/λ. The ratio has minima of 1 − Γ and maxima of 1 +
    Γ, and each minimum is a quarter of a wavelength from the next maximum. K.61 describes this effect but
    gives no formula.

    Parameters
    ----------
    distance_m : float or array
        The distance d from the wall, in metres, 0 or more.
    frequency_hz : float or array
        The frequency in Hz, from 9 kHz to 300 GHz.
    reflection : float or array
        The magnitude Γ of the wall's field reflection coefficient, from 0 to 1.

    Returns
    -------
    float or array
        The ratio of the two fields.

    Examples
    --------
    >>> round(standing_wave(wavelength(900e6) / 4, 900e6, reflection=0.6), 3)
    1.6
    """
    phase = 4 * math.pi * non_negative("distance_m", distance_m) / np.asarray(wavelength(frequency_hz))
    return unwrap(np.abs(1 - within("reflection", reflection, 0, 1) * np.exp(-1j * phase)))


@cites(GRID)
def metal_clearance(probe_length_m: Values) -> Values:
    """How far the probe's edge must stay from metal, in metres: three probe lengths.

    Parameters
    ----------
    probe_length_m : float or array
        The probe's length in metres, above 0.

    Returns
    -------
    float or array
        The minimum distance, in metres.

    Examples
    --------
    >>> metal_clearance(0.25)
    0.75
    """
    return unwrap(PROBE_LENGTHS_FROM_METAL * positive("probe_length_m", probe_length_m))


@cites(GRID)
class SurveyGrid(NamedTuple):
    """The measurement points of a survey, in metres from one corner of the area.

    There is a point at every combination of a value of ``x_m`` and a value of ``y_m``.

    Attributes
    ----------
    x_m : array
        The positions across the width, in metres.
    y_m : array
        The positions along the depth, in metres.
    """

    x_m: FloatArray
    y_m: FloatArray


@cites(GRID)
def survey_grid(width_m: float, depth_m: float) -> SurveyGrid:
    """The measurement points for an area that is exposed to several sources.

    The area is divided into equal cells with sides of at most 1 m. Each point is the centre of a cell.

    Parameters
    ----------
    width_m : float
        The area's width in metres, above 0.
    depth_m : float
        The area's depth in metres, above 0. An area that needs more than a million points raises an error.

    Returns
    -------
    SurveyGrid
        The positions, in metres from one corner.

    Examples
    --------
    >>> survey_grid(3, 1.5).x_m.tolist(), survey_grid(3, 1.5).y_m.tolist()
    ([0.5, 1.5, 2.5], [0.375, 1.125])
    """
    sides = single("width_m", positive("width_m", width_m)), single("depth_m", positive("depth_m", depth_m))
    cells = [math.ceil(side / GRID_CELL_M) for side in sides]
    if math.prod(cells) > _MOST_GRID_POINTS:
        raise HandbookError(
            f"That area needs over {_MOST_GRID_POINTS} points. Divide it into smaller areas.", "width_m"
        )
    return SurveyGrid(
        *((np.arange(count) + 0.5) * side / count for side, count in zip(sides, cells, strict=True))
    )
