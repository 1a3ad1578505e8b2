"""Where a radio relay's spurious domain starts and ends, and in what bandwidth it is measured."""

import numpy as np

from handbook_core import sm329
from handbook_core.basics.checks import FloatArray, Values, positive, unwrap, within
from handbook_core.basics.citations import F1191, Citation, Sourcing, cites
from handbook_core.basics.errors import HandbookError

OUT_OF_BAND_RULE = Citation(F1191, "§ 2.7")
BOUNDARY_RULE = Citation(F1191, "§ 2.8")
NEAR_CARRIER_NOTE = Citation(F1191, "Note 3")
NO_PLAN_NOTE = Citation(F1191, "Note 4")
DENSITY_NOTE = Citation(F1191, "Note 5")
# The text leaves open whether 26 GHz caps the fundamental or its fifth harmonic. Only the second makes sense.
RANGE_RULE = Citation(F1191, "Annex 2, § 1", Sourcing.INFERRED)
REFERENCE_BANDWIDTH_RULE = Citation(F1191, "Annex 2, § 2")

LOWEST_HZ, HIGHEST_FUNDAMENTAL_HZ = 9e3, 300e9
USUAL_BOUNDARY, NARROW_BOUNDARY = 2.5, 5.0
ZONE_BANDWIDTH_HZ = 100e3

_NOTE_3_ABOVE_HZ = 1e9
_NARROW_BELOW_HZ, _NARROW_ZONE_HZ = 2e6, 20e6
_STRONG_FROM_W, _STRONG_UP_TO_HZ, _STRONG_ZONE_HZ = 20, 14e6, 70e6
_FULL_RANGE_HZ, _PRACTICAL_CAP_HZ = 110e9, 26e9


@cites(OUT_OF_BAND_RULE, BOUNDARY_RULE, NEAR_CARRIER_NOTE, NO_PLAN_NOTE)
def spurious_boundary(
    centre_hz: Values,
    channel_separation_hz: Values | None = None,
    necessary_bandwidth_hz: Values | None = None,
) -> Values:
    """The offset from the centre, in Hz, at which spurious limits start: 250 % of the channel separation.

    It is 500 % if the channel separation is less than 2 MHz and the carrier is above 1 GHz.

    Parameters
    ----------
    centre_hz : float or array
        The carrier's frequency in Hz, from 9 kHz to 300 GHz.
    channel_separation_hz : float or array, optional
        The channel separation in Hz, above 0. Leave it out where the band has no channel plan: the boundary
        is then 250 % of the necessary bandwidth.
    necessary_bandwidth_hz : float or array, optional
        The necessary bandwidth in Hz, above 0. It is required if you give no channel separation. If you give
        both, the boundary must be outside the necessary bandwidth.

    Returns
    -------
    float or array
        The offset, in Hz.

    Examples
    --------
    >>> spurious_boundary(7.5e9, 28e6), spurious_boundary(7.5e9, 1.75e6)
    (70000000.0, 8750000.0)
    """
    centre = _fundamental("centre_hz", centre_hz)
    if channel_separation_hz is None:
        if necessary_bandwidth_hz is None:
            raise HandbookError(
                "Give channel_separation_hz or, in a band with no channel plan, necessary_bandwidth_hz.",
                "channel_separation_hz",
            )
        bandwidth = positive("necessary_bandwidth_hz", necessary_bandwidth_hz)
        return unwrap(USUAL_BOUNDARY * bandwidth * np.ones_like(centre))
    separation = positive("channel_separation_hz", channel_separation_hz)
    is_narrow = (centre > _NOTE_3_ABOVE_HZ) & (separation < _NARROW_BELOW_HZ)
    offset = np.where(is_narrow, NARROW_BOUNDARY, USUAL_BOUNDARY) * separation
    if necessary_bandwidth_hz is not None and np.any(
        offset <= positive("necessary_bandwidth_hz", necessary_bandwidth_hz) / 2
    ):
        raise HandbookError(
            "channel_separation_hz is so small that the spurious domain would start inside the necessary "
            "bandwidth. Check the units of both values.",
            "channel_separation_hz",
        )
    return unwrap(offset)


@cites(NEAR_CARRIER_NOTE)
def reduced_bandwidth_reach(centre_hz: Values, channel_separation_hz: Values, power_w: Values) -> Values:
    """The offset from the centre, in Hz, up to which the reference bandwidth is 100 kHz instead of 1 MHz.

    This applies only to a carrier above 1 GHz. The offset is 20 MHz if the channel separation is less than
    2 MHz. It is 70 MHz if the channel separation is from 2 to 14 MHz and the power is 20 W or more.

    Parameters
    ----------
    centre_hz : float or array
        The carrier's frequency in Hz, from 9 kHz to 300 GHz.
    channel_separation_hz : float or array
        The channel separation in Hz, above 0.
    power_w : float or array
        The mean power P at the feeder, in watts, above 0.

    Returns
    -------
    float or array
        The offset, in Hz. It is 0 for any other radio, because its reference bandwidth is not reduced.

    Examples
    --------
    >>> reduced_bandwidth_reach(7.5e9, 14e6, power_w=20)
    70000000.0
    """
    centre = _fundamental("centre_hz", centre_hz)
    separation = positive("channel_separation_hz", channel_separation_hz)
    is_strong = (positive("power_w", power_w) >= _STRONG_FROM_W) & (separation <= _STRONG_UP_TO_HZ)
    reach = np.where(
        separation < _NARROW_BELOW_HZ, _NARROW_ZONE_HZ, np.where(is_strong, _STRONG_ZONE_HZ, 0.0)
    )
    return unwrap(np.where(centre > _NOTE_3_ABOVE_HZ, reach, 0.0))


@cites(Citation(F1191, "§ 2.11"), RANGE_RULE)
def measurement_range(
    fundamental_hz: Values, waveguide_cutoff_hz: Values | None = None, *, practical: bool = True
) -> tuple[Values, Values]:
    """The lowest and highest frequency to measure, by F.1191's own rule.

    Parameters
    ----------
    fundamental_hz : float or array
        The carrier's frequency in Hz, from 9 kHz to 300 GHz.
    waveguide_cutoff_hz : float or array, optional
        The cut-off frequency of a waveguide port in Hz, above 0 and below the fundamental. The range starts
        at this frequency, or at 9 kHz if you do not give one.
    practical : bool, optional
        If True, the range ends at the fifth harmonic or 26 GHz, whichever is lower, but never below the
        second harmonic. If False it ends at 110 GHz, or at the second harmonic if that is higher.

    Returns
    -------
    tuple
        The lowest and the highest frequency, in Hz.

    Examples
    --------
    >>> measurement_range(7.5e9)
    (9000.0, 26000000000.0)
    """
    fundamental = _fundamental("fundamental_hz", fundamental_hz)
    ceiling = np.minimum(5 * fundamental, _PRACTICAL_CAP_HZ) if practical else _FULL_RANGE_HZ
    start = LOWEST_HZ if waveguide_cutoff_hz is None else positive("waveguide_cutoff_hz", waveguide_cutoff_hz)
    if waveguide_cutoff_hz is not None and np.any(start >= fundamental):
        raise HandbookError(
            "waveguide_cutoff_hz is not below the fundamental, so the waveguide would not carry the "
            "signal. Give the cut-off frequency of the waveguide's lowest mode.",
            "waveguide_cutoff_hz",
        )
    low, high = np.broadcast_arrays(np.maximum(start, LOWEST_HZ), np.maximum(ceiling, 2 * fundamental))
    return unwrap(low.copy()), unwrap(high.copy())


@cites(REFERENCE_BANDWIDTH_RULE, DENSITY_NOTE)
def reference_bandwidth(frequency_hz: Values) -> Values:
    """The reference bandwidth in Hz far from the carrier. It has the same four values as in SM.329-8, § 4.1.

    Unlike SM.329, F.1191 requires measurements up to the second harmonic of any carrier, so this function
    also accepts frequencies above 300 GHz.

    Parameters
    ----------
    frequency_hz : float or array
        The spurious emission's frequency in Hz, at least 9 kHz.

    Returns
    -------
    float or array
        The reference bandwidth, in Hz.
    """
    frequency = within("frequency_hz", frequency_hz, LOWEST_HZ, np.inf, "Hz")
    return unwrap(np.asarray(sm329.reference_bandwidth(np.minimum(frequency, HIGHEST_FUNDAMENTAL_HZ))))


def _fundamental(name: str, value: object) -> FloatArray:
    return within(name, value, LOWEST_HZ, HIGHEST_FUNDAMENTAL_HZ, "Hz")
