"""From what was on the air during a survey to the most that a site can give, and the sum of its systems."""

import numpy as np
from numpy.typing import ArrayLike

from handbook_core.basics.checks import FloatArray, Values, non_negative, positive, unwrap, whole, within
from handbook_core.basics.citations import K61, Citation, Sourcing, cites
from handbook_core.k61.readings import listed, paired

THREE_AXES = Citation(K61, "§ 8.1")
EXTRAPOLATION = Citation(K61, "§ 8.3.1")
PILOT_EXTRAPOLATION = Citation("IEC 62232", "extrapolation from a pilot signal", Sourcing.UNCHECKED)


@cites(Citation(K61, "§ 6.5.1"), EXTRAPOLATION)
def extrapolated_power(
    bcch_w: Values, carriers: Values, apc: Values | float = 1.0, dtx: Values | float = 1.0
) -> Values:
    """A system's power at full traffic, in watts: P = P₀·(1 + (n − 1)·α₁·α₂).

    Parameters
    ----------
    bcch_w : float or array
        The power P₀ of the broadcast control channel (BCCH) in watts, 0 or more.
    carriers : float or array
        The number of carriers n, including the carrier of the control channel: a whole number, 1 or more.
    apc : float or array, optional
        The factor α₁ for automatic power control, as a ratio of powers from 0 to 1.
    dtx : float or array, optional
        The factor α₂ for discontinuous transmission, as a ratio of powers from 0 to 1.

    Returns
    -------
    float or array
        The power at full traffic, in watts.

    Examples
    --------
    >>> extrapolated_power(20, carriers=4, apc=0.5)
    50.0
    """
    return unwrap(non_negative("bcch_w", bcch_w) * _full_traffic_factor(carriers, apc, dtx))


@cites(Citation(K61, "§ 8.3"), EXTRAPOLATION)
def extrapolated_field(
    bcch_v_per_m: Values, carriers: Values, apc: Values | float = 1.0, dtx: Values | float = 1.0
) -> Values:
    """A system's field at full traffic, in V/m: E = E₀·√(1 + (n − 1)·α₁·α₂).

    With both factors equal to 1, this gives the worst case. That is also the formula for an analogue system
    with n carriers.

    Parameters
    ----------
    bcch_v_per_m : float or array
        The rms field E₀ of the broadcast control channel (BCCH) in V/m, 0 or more.
    carriers : float or array
        The number of carriers n, including the carrier of the control channel: a whole number, 1 or more.
    apc : float or array, optional
        The factor α₁ for automatic power control, as a ratio of powers from 0 to 1.
    dtx : float or array, optional
        The factor α₂ for discontinuous transmission, as a ratio of powers from 0 to 1.

    Returns
    -------
    float or array
        The rms field at full traffic, in V/m.

    Examples
    --------
    >>> extrapolated_field(3, carriers=4)
    6.0
    """
    field = non_negative("bcch_v_per_m", bcch_v_per_m)
    return unwrap(field * np.sqrt(_full_traffic_factor(carriers, apc, dtx)))


@cites(PILOT_EXTRAPOLATION)
def pilot_extrapolated_field(pilot_v_per_m: Values, power_ratio: Values) -> Values:
    """The field at full traffic from the field of a pilot signal, in V/m: E = E₀·√(power ratio).

    Use it for systems for which K.61 gives no extrapolation formula.

    Parameters
    ----------
    pilot_v_per_m : float or array
        The pilot signal's rms field E₀ in V/m, 0 or more.
    power_ratio : float or array
        The maximum power divided by the power of the pilot signal, 1 or more. The network operator
        supplies it. For UMTS it is the cell's maximum power divided by the power of the common pilot channel
        (CPICH). For LTE and 5G NR it is the number of subcarriers, corrected for any extra power of the pilot
        and any extra gain of the traffic beams.

    Returns
    -------
    float or array
        The rms field at full traffic, in V/m.

    Examples
    --------
    >>> pilot_extrapolated_field(0.5, power_ratio=900)
    15.0
    """
    ratio = within("power_ratio", power_ratio, 1, np.inf)
    return unwrap(non_negative("pilot_v_per_m", pilot_v_per_m) * np.sqrt(ratio))


@cites(Citation(K61, "§ 7.1.1.2"), THREE_AXES)
def three_axis_field(x_v_per_m: Values, y_v_per_m: Values, z_v_per_m: Values) -> Values:
    """The total field from readings along three perpendicular axes, in V/m: √(Ex² + Ey² + Ez²).

    Parameters
    ----------
    x_v_per_m : float or array
        The reading along x, in V/m, 0 or more.
    y_v_per_m : float or array
        The reading along y, in V/m, 0 or more.
    z_v_per_m : float or array
        The reading along z, in V/m, 0 or more.

    Returns
    -------
    float or array
        The total field, in V/m.

    Examples
    --------
    >>> three_axis_field(2, 3, 6)
    7.0
    """
    across = np.hypot(non_negative("x_v_per_m", x_v_per_m), non_negative("y_v_per_m", y_v_per_m))
    return unwrap(np.hypot(across, non_negative("z_v_per_m", z_v_per_m)))


@cites(Citation(K61, "§ 7.1.3.6"), EXTRAPOLATION)
def total_field(fields_v_per_m: ArrayLike) -> float | FloatArray:
    """The total field of several sources, in V/m: √(Σ E²).

    For an array, the sum is taken along the last axis.

    Parameters
    ----------
    fields_v_per_m : array_like
        One or more rms fields in V/m, each 0 or more.

    Returns
    -------
    float or array
        The total field, in V/m.

    Examples
    --------
    >>> total_field([3, 4])
    5.0
    """
    fields = listed("fields_v_per_m", non_negative("fields_v_per_m", fields_v_per_m))
    return unwrap(np.linalg.norm(fields, axis=-1))


@cites(Citation(K61, "§ 7.7"), EXTRAPOLATION)
def field_ratio(fields_v_per_m: ArrayLike, limits_v_per_m: ArrayLike) -> float | FloatArray:
    """The total field of several sources relative to their limits: ρ = √(Σ (field / limit)²).

    ρ must not exceed 1. It is a ratio of fields, and its square is the usual exposure ratio. For an array,
    the sum is taken along the last axis.

    This sum covers only heating. For frequencies up to 10 MHz, use ``companions.exposure.total_exposure``,
    which also checks nerve stimulation.

    Parameters
    ----------
    fields_v_per_m : array_like
        One or more rms fields in V/m, each 0 or more.
    limits_v_per_m : array_like
        The limits in V/m, above 0: one value, or one for each field.

    Returns
    -------
    float or array
        The ratio ρ.

    Examples
    --------
    >>> field_ratio([12, 24], limits_v_per_m=[40, 60])
    0.5
    """
    fields = listed("fields_v_per_m", non_negative("fields_v_per_m", fields_v_per_m))
    limits = paired("limits_v_per_m", positive("limits_v_per_m", limits_v_per_m), "fields_v_per_m", fields)
    return total_field(fields / limits)


def _full_traffic_factor(carriers: object, apc: object, dtx: object) -> FloatArray:
    return 1 + (whole("carriers", carriers) - 1) * within("apc", apc, 0, 1) * within("dtx", dtx, 0, 1)
