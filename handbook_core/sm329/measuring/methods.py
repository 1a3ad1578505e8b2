"""Annex 2, § 3: from a receiver's reading to the power at the antenna port, or to the e.i.r.p."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from handbook_core.basics.checks import FloatArray, Values, finite, non_negative, positive, single, unwrap
from handbook_core.basics.citations import SM329, Citation, Sourcing, cites
from handbook_core.basics.constants import SPEED_OF_LIGHT_M_PER_S
from handbook_core.basics.decision import Decision
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.units import format_quantity
from handbook_core.basics.verdict import Verdict
from handbook_core.sm329.measuring.judging import judge_level
from handbook_core.sm329.measuring.resolution import reading_list

CONDUCTED_RULE = Citation(SM329, "Annex 2, § 3.2.1")
CONDUCTED_SUBSTITUTION = Citation(SM329, "Annex 2, § 3.2.2")
FAR_FIELD_RULE = Citation(SM329, "Annex 2, § 3.3", Sourcing.INFERRED)
SITE_RULE = Citation(SM329, "Annex 2, § 3.3.1")
RADIATED_RULE = Citation(SM329, "Annex 2, § 3.3.2")
RADIATED_SUBSTITUTION = Citation(SM329, "Annex 2, § 3.3.3")
CABINET_METHOD = Citation(SM329, "Annex 2, § 3.4")
CABINET_RULE = Citation(SM329, "§ 2.6", Sourcing.INFERRED)

# As printed. The exact figure is 27.55.
PATH_LOSS_CONSTANT_DB = 27.6
SITE_TOLERANCE_DB = 4.0


@cites(CONDUCTED_RULE)
def calibration_factor(generator_dbm: Values, reading_dbm: Values) -> Values:
    """The loss from a calibrated generator to the receiver, in dB: k = generator's level − reading.

    Parameters
    ----------
    generator_dbm : float or array
        The generator's level, in dBm.
    reading_dbm : float or array
        The receiver's reading, in dBm.

    Returns
    -------
    float or array
        The calibration factor k, in dB.
    """
    return unwrap(finite("generator_dbm", generator_dbm) - finite("reading_dbm", reading_dbm))


@cites(CONDUCTED_RULE)
def chain_calibration_factor(factors_db: Sequence[Values]) -> Values:
    """The calibration factor of a chain of devices: the sum of the factors of the devices.

    Parameters
    ----------
    factors_db : sequence
        One or more factors in dB, each a number or an array over frequency. A gain is negative.

    Returns
    -------
    float or array
        The chain's factor, in dB.

    Examples
    --------
    >>> chain_calibration_factor([30, 1.5, 4, -20])
    15.5
    """
    if not np.iterable(factors_db) or not len(factors_db):
        raise HandbookError("factors_db must be a list, with a factor for each device.", "factors_db")
    factors = [finite("factors_db", factor) for factor in factors_db]
    try:
        return unwrap(sum(factors))
    except ValueError:
        raise HandbookError(
            "factors_db holds arrays of different lengths; give them all at the same frequencies.",
            "factors_db",
        ) from None


@cites(CONDUCTED_RULE)
def power_from_reading(reading_dbm: Values, calibration_db: Values) -> Values:
    """The power at the antenna port in dBm: the reading plus the calibration factor.

    This is the direct form of Method 1 of Annex 2, which measures at the antenna port.

    Parameters
    ----------
    reading_dbm : float or array
        The receiver's reading, in dBm.
    calibration_db : float or array
        The set-up's `calibration_factor` k, in dB. A loss is positive.

    Returns
    -------
    float or array
        The power at the antenna port, in dBm.
    """
    return unwrap(finite("reading_dbm", reading_dbm) + finite("calibration_db", calibration_db))


@cites(RADIATED_RULE)
def path_loss(frequency_hz: Values, distance_m: Values) -> Values:
    """The free-space loss between isotropic antennas, in dB: 20·log f + 20·log d − 27.6, with f in MHz.

    Parameters
    ----------
    frequency_hz : float or array
        The emission's frequency in Hz, above 0.
    distance_m : float or array
        The distance between the antennas, in metres, above 0.

    Returns
    -------
    float or array
        The loss, in dB.
    """
    product = positive("frequency_hz", frequency_hz) / 1e6 * positive("distance_m", distance_m)
    return unwrap(20 * np.log10(product) - PATH_LOSS_CONSTANT_DB)


@cites(RADIATED_RULE)
def eirp_from_reading(
    reading_dbm: Values, calibration_db: Values, gain_dbi: Values, frequency_hz: Values, distance_m: Values
) -> Values:
    """The free-space e.i.r.p. in dBm from a reading P: P + k − G + 20·log f + 20·log d − 27.6.

    Here f is the frequency in MHz, and d is the distance in metres. This is the direct form of Method 2 of
    Annex 2, which measures the radiated emission.

    Parameters
    ----------
    reading_dbm : float or array
        The receiver's reading, in dBm.
    calibration_db : float or array
        The set-up's `calibration_factor` k, in dB. A loss is positive.
    gain_dbi : float or array
        The measuring antenna's gain G, in dBi.
    frequency_hz : float or array
        The emission's frequency in Hz, above 0.
    distance_m : float or array
        The distance between the antennas, in metres, above 0.

    Returns
    -------
    float or array
        The e.i.r.p., in dBm.

    Examples
    --------
    >>> eirp_dbm = eirp_from_reading(
    ...     -70, calibration_db=3, gain_dbi=7, frequency_hz=1e9, distance_m=10
    ... )
    >>> round(eirp_dbm, 1)
    -21.6
    """
    at_the_antenna = power_from_reading(reading_dbm, calibration_db) - finite("gain_dbi", gain_dbi)
    return unwrap(at_the_antenna + np.asarray(path_loss(frequency_hz, distance_m)))


@cites(CONDUCTED_SUBSTITUTION, RADIATED_SUBSTITUTION)
def substituted_level(
    generator_dbm: Values, cable_loss_db: Values | float = 0.0, gain_dbi: Values | float = 0.0
) -> Values:
    """The level of an emission in dBm, from a calibrated generator that was set to give the same reading.

    This is the substitution method. The result is the generator's level, minus the loss of the generator's
    cable, plus the gain of the substitution antenna if one is used.

    Parameters
    ----------
    generator_dbm : float or array
        The generator's level, in dBm.
    cable_loss_db : float or array, optional
        The loss of the generator's cable, in dB, 0 or more.
    gain_dbi : float or array, optional
        The substitution antenna's gain, in dBi.

    Returns
    -------
    float or array
        The level, in dBm. If you give an antenna gain, it is an e.i.r.p. (Method 2). Otherwise it is the
        power at the antenna port (Method 1).
    """
    delivered = finite("generator_dbm", generator_dbm) - non_negative("cable_loss_db", cable_loss_db)
    return unwrap(delivered + finite("gain_dbi", gain_dbi))


@cites(FAR_FIELD_RULE)
def far_field_distance(frequency_hz: Values, antenna_size_m: Values) -> Values:
    """The distance, in metres, at which the far field of an aperture antenna begins: 2D²/λ.

    For a small antenna, the distance must also be at least a few wavelengths. ``k61.far_field_distance``
    includes that condition.

    Parameters
    ----------
    frequency_hz : float or array
        The emission's frequency in Hz, above 0.
    antenna_size_m : float or array
        The antenna's largest dimension D, in metres, above 0.

    Returns
    -------
    float or array
        The distance, in metres.

    Examples
    --------
    >>> round(far_field_distance(14e9, 1.2), 1)
    134.5
    """
    wavelength_m = SPEED_OF_LIGHT_M_PER_S / positive("frequency_hz", frequency_hz)
    return unwrap(2 * positive("antenna_size_m", antenna_size_m) ** 2 / wavelength_m)


@cites(FAR_FIELD_RULE)
def nearest_measuring_distance(frequency_hz: Values, antenna_size_m: Values) -> Values:
    """The shortest distance, in metres, for a radiated measurement (Method 2).

    It is 2D²/λ for the larger of the two antennas, and at least one wavelength.

    Parameters
    ----------
    frequency_hz : float or array
        The emission's frequency in Hz, above 0.
    antenna_size_m : float or array
        The largest dimension D of the larger antenna, in metres, above 0.

    Returns
    -------
    float or array
        The distance, in metres.

    Examples
    --------
    >>> round(nearest_measuring_distance(30e6, antenna_size_m=1))
    10
    """
    wavelength_m = SPEED_OF_LIGHT_M_PER_S / positive("frequency_hz", frequency_hz)
    return unwrap(np.maximum(far_field_distance(frequency_hz, antenna_size_m), wavelength_m))


@cites(RADIATED_RULE, FAR_FIELD_RULE)
def judge_eirp(
    eirp_dbm: float, limit_dbm: float, frequency_hz: float, distance_m: float, antenna_size_m: float
) -> Decision:
    """Compare a measured e.i.r.p. (Method 2) with a limit, as `judge_level` does.

    The verdict is inconclusive if the distance is less than the `nearest_measuring_distance`.

    Parameters
    ----------
    eirp_dbm : float
        The measured e.i.r.p. in the limit's bandwidth, in dBm.
    limit_dbm : float
        The limit, in dBm.
    frequency_hz : float
        The emission's frequency in Hz, above 0.
    distance_m : float
        The distance between the antennas, in metres, above 0.
    antenna_size_m : float
        The largest dimension D of the larger antenna, in metres, above 0.

    Returns
    -------
    Decision
        The verdict, with its reason and its margin in dB.

    Examples
    --------
    >>> decision = judge_eirp(-40, -30, 14e9, distance_m=30, antenna_size_m=1.2)
    >>> print(decision.verdict)
    inconclusive
    """
    given = {"frequency_hz": frequency_hz, "distance_m": distance_m, "antenna_size_m": antenna_size_m}
    frequency, distance, size = (single(name, positive(name, value)) for name, value in given.items())
    decision = judge_level(single("eirp_dbm", finite("eirp_dbm", eirp_dbm)), limit_dbm)
    nearest_m = nearest_measuring_distance(frequency, size)
    if distance >= nearest_m:
        return decision
    reason = (
        "Method 2 is valid only in the far field. Increase the distance to "
        f"{format_quantity(nearest_m, 'm')}."
    )
    return replace(decision, verdict=Verdict.INCONCLUSIVE, reason=reason)


@cites(SITE_RULE)
def site_verdict(
    horizontal_db: Sequence[float] | FloatArray, vertical_db: Sequence[float] | FloatArray
) -> Verdict:
    """Whether a test site is acceptable: its attenuation is within ±4 dB of theory in both polarisations.

    Parameters
    ----------
    horizontal_db : sequence of float or array
        A one-dimensional list of one or more differences between the measured and the theoretical site
        attenuation, in dB, for horizontal polarisation.
    vertical_db : sequence of float or array
        The same differences for vertical polarisation.

    Returns
    -------
    Verdict
        Pass or fail.

    Examples
    --------
    >>> print(site_verdict(horizontal_db=[1.2, -3.9], vertical_db=[0.4, 4.1]))
    fail
    """
    deviations = [reading_list("horizontal_db", horizontal_db), reading_list("vertical_db", vertical_db)]
    # Rounded, so that 34.2 − 30.2 counts as the 4 dB that it is.
    worst_db = round(float(np.abs(np.concatenate(deviations)).max()), 9)
    return Verdict.PASS if worst_db <= SITE_TOLERANCE_DB else Verdict.FAIL


@cites(SITE_RULE)
def largest_ground_plane_gap(highest_frequency_hz: Values) -> Values:
    """The largest hole allowed in the site's ground plane, in metres: a tenth of the shortest wavelength.

    Parameters
    ----------
    highest_frequency_hz : float or array
        The highest frequency to be measured, in Hz, above 0.

    Returns
    -------
    float or array
        The size of the hole, in metres.
    """
    return unwrap(SPEED_OF_LIGHT_M_PER_S / positive("highest_frequency_hz", highest_frequency_hz) / 10)


@cites(CABINET_RULE, CABINET_METHOD)
def cabinet_eirp_limit(limit_dbm: Values, antenna_gain_dbi: Values) -> Values:
    """The highest e.i.r.p., in dBm, that the equipment's cabinet may radiate.

    It equals the e.i.r.p. that the antenna would radiate if the spurious power at the antenna port were equal
    to the limit.

    Parameters
    ----------
    limit_dbm : float or array
        The spurious limit at the antenna port, in dBm.
    antenna_gain_dbi : float or array
        The gain of the station's antenna and feeder at the spurious frequency, not at the carrier, in dBi.

    Returns
    -------
    float or array
        The limit, in dBm e.i.r.p.
    """
    return unwrap(finite("limit_dbm", limit_dbm) + finite("antenna_gain_dbi", antenna_gain_dbi))
