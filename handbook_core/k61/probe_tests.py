"""A probe's calibration factors, and the tests that it must pass."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from handbook_core.basics.checks import FloatArray, Values, finite, non_negative, positive, single, unwrap
from handbook_core.basics.citations import K61, Citation, Sourcing, cites
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.verdict import Verdict
from handbook_core.k61.readings import listed, paired
from handbook_core.k61.uncertainty import COVERAGE_FACTOR

CALIBRATION_FACTOR = Citation(K61, "§ 7.1.3.1")
ANTENNA_FACTOR = Citation(K61, "§ 7.1.3.2")
ISOTROPY = Citation(K61, "§ 7.1.3.3", Sourcing.INFERRED)
LINEARITY = Citation(K61, "§ 7.1.3.4", Sourcing.INFERRED)
PULSED = Citation(K61, "§ 7.1.3.5")
TWO_SIGNALS = Citation(K61, "§ 7.1.3.6", Sourcing.INFERRED)
AXIAL_REJECTION = Citation(K61, "§ 7.1.3.7")

CALIBRATION_FACTOR_DB = 1.0
ANTENNA_FACTOR_DB = 2.0
ISOTROPY_DB = 1.0
LINEARITY_DB = 1.0
TWO_SIGNALS_DB = 0.5
_FEWEST_POINTS = 3
_AXES = 3
# Whatever the direction of a field, one of three axes at right angles sees at least this share of it.
_LEAST_STRONGEST_SHARE = 1 / math.sqrt(_AXES)
# Far finer than any instrument, but enough to put a deviation of exactly the limit on the limit.
_DECIMALS = 9


@cites(Citation(K61, "§ 7.1.3"))
class ProbeTest(NamedTuple):
    """The result of one test of a probe, with the limit that K.61 sets for it.

    Attributes
    ----------
    name : str
        The test's name.
    value_db : float
        The probe's result in the test, in dB.
    allowed_db : float or None
        The limit on that result, in dB. It is None if K.61 sets no limit.
    verdict : Verdict
        Pass, fail or inconclusive.
    source : Citation
        The clause that describes the test.
    """

    name: str
    value_db: float
    allowed_db: float | None
    verdict: Verdict
    source: Citation


@cites(CALIBRATION_FACTOR)
def calibration_factor(reference_v_per_m: Values, reading_v_per_m: Values) -> Values:
    """The calibration factor of a broadband probe: CF = known field / reading. Multiply its readings by CF.

    Parameters
    ----------
    reference_v_per_m : float or array
        The known field in V/m, above 0.
    reading_v_per_m : float or array
        The probe's reading in V/m, above 0.

    Returns
    -------
    float or array
        CF, as a ratio of fields.

    Examples
    --------
    >>> calibration_factor(10, 8)
    1.25
    """
    reference = positive("reference_v_per_m", reference_v_per_m)
    return unwrap(reference / positive("reading_v_per_m", reading_v_per_m))


@cites(ANTENNA_FACTOR)
def antenna_factor(reference_v_per_m: Values, voltage_v: Values) -> Values:
    """The antenna factor of an antenna connected to a spectrum analyser, in 1/m: AF = known field / voltage.

    The usual value in dB/m is 20·log(AF).

    Parameters
    ----------
    reference_v_per_m : float or array
        The known field in V/m, above 0.
    voltage_v : float or array
        The voltage at the analyser, in volts, above 0.

    Returns
    -------
    float or array
        AF, in 1/m.

    Examples
    --------
    >>> antenna_factor(10, 0.5)
    20.0
    """
    return unwrap(positive("reference_v_per_m", reference_v_per_m) / positive("voltage_v", voltage_v))


@cites(CALIBRATION_FACTOR)
def calibration_factor_test(uncertainty_db: float) -> ProbeTest:
    """Check that the uncertainty of the calibration factor (CF) is under 1 dB.

    The uncertainty must include the error of interpolation between frequencies.

    Parameters
    ----------
    uncertainty_db : float
        The factor's expanded uncertainty in dB, 0 or more.

    Returns
    -------
    ProbeTest
        The verdict, with the uncertainty as ``value_db``.
    """
    known_to = _decibels("uncertainty_db", uncertainty_db)
    return _under("Uncertainty of CF", known_to, CALIBRATION_FACTOR_DB, CALIBRATION_FACTOR)


@cites(ANTENNA_FACTOR)
def antenna_factor_test(uncertainty_db: float) -> ProbeTest:
    """Check that the uncertainty of the antenna factor (AF), at 95 % confidence, is under 2 dB.

    The uncertainty must include the error of interpolation between frequencies.

    Parameters
    ----------
    uncertainty_db : float
        The factor's expanded uncertainty in dB, 0 or more.

    Returns
    -------
    ProbeTest
        The verdict, with the uncertainty as ``value_db``.
    """
    known_to = _decibels("uncertainty_db", uncertainty_db)
    return _under("Uncertainty of AF", known_to, ANTENNA_FACTOR_DB, ANTENNA_FACTOR)


@cites(ISOTROPY)
def isotropy_test(readings_v_per_m: ArrayLike) -> ProbeTest:
    """Check the isotropy of a probe, from readings taken while it is rotated in a constant field.

    The readings are converted to dB. Their mean absolute deviation from their mean must be under 1 dB.

    Parameters
    ----------
    readings_v_per_m : array_like
        A one-dimensional list of at least three readings in V/m, each above 0.

    Returns
    -------
    ProbeTest
        The verdict, with the mean deviation in dB.

    Examples
    --------
    >>> round(isotropy_test([10, 11, 10, 9]).value_db, 2)
    0.45
    """
    mean_db = float(np.mean(abs(isotropy_deviations(readings_v_per_m))))
    return _under("Isotropy", mean_db, ISOTROPY_DB, ISOTROPY)


@cites(ISOTROPY)
def axis_isotropy_test(angles_deg: ArrayLike, readings_v_per_m: ArrayLike) -> ProbeTest:
    """Check the isotropy of each axis of a probe, from readings at several angles to a constant field.

    The reading of an ideal axis is proportional to the cosine of its angle to the field. For each axis, the
    mean absolute deviation from that cosine must be under 1 dB. :func:`axis_isotropy_deviations` defines the
    deviation.

    Parameters
    ----------
    angles_deg : array_like
        A list of at least three different angles between the axis and the electric field, in degrees. At
        least one must be under 54°, and at least one from 55° to 90°.
    readings_v_per_m : array_like
        The readings in V/m, with a row for each of up to three axes and a column for each angle. They must be
        0 or more, and above 0 at angles up to 54.7°.

    Returns
    -------
    ProbeTest
        The verdict, with the mean deviation of the worst axis in dB. With fewer than three axes, a pass
        becomes inconclusive.

    Examples
    --------
    >>> axis_isotropy_test([0, 60, 90], [[10, 5, 0]] * 3).verdict.value
    'pass'
    """
    deviations_db = axis_isotropy_deviations(angles_deg, readings_v_per_m)
    test = _under("Isotropy, worst axis", float(abs(deviations_db).mean(axis=1).max()), ISOTROPY_DB, ISOTROPY)
    is_partial = test.verdict is Verdict.PASS and len(deviations_db) < _AXES
    return test._replace(verdict=Verdict.INCONCLUSIVE) if is_partial else test


@cites(LINEARITY)
def linearity_test(powers_w: ArrayLike, readings_v_per_m: ArrayLike) -> ProbeTest:
    """Check the linearity of a probe, from its readings at several radiated powers.

    No reading may be more than 1 dB from the best-fitting line on which E is proportional to √P. The slope of
    that line is fixed. If it were fitted too, a probe with the same compression at every level would pass.

    Parameters
    ----------
    powers_w : array_like
        A one-dimensional list of radiated powers in watts, each above 0. At least three must differ.
    readings_v_per_m : array_like
        The reading at each power, in V/m, above 0.

    Returns
    -------
    ProbeTest
        The verdict, with the largest deviation in dB.

    Examples
    --------
    >>> linearity_test([1, 4, 16], [5, 10, 20]).verdict.value
    'pass'
    """
    worst_db = float(np.max(abs(linearity_deviations(powers_w, readings_v_per_m))))
    return _at_most("Linearity", worst_db, LINEARITY_DB, LINEARITY)


@cites(LINEARITY)
def linearity_band_test(powers_w: ArrayLike, readings_v_per_m: ArrayLike, uncertainty_db: float) -> ProbeTest:
    """Check that the scatter of a probe's linearity readings does not exceed the measurement uncertainty.

    The scatter is the band of ± two standard deviations of the readings around the line of
    :func:`linearity_test`, in dB. The expanded uncertainty is also two standard deviations.

    Parameters
    ----------
    powers_w : array_like
        A one-dimensional list of radiated powers in watts, each above 0. At least three must differ.
    readings_v_per_m : array_like
        The reading at each power, in V/m, above 0.
    uncertainty_db : float
        The measurement's expanded uncertainty U, in dB, 0 or more.

    Returns
    -------
    ProbeTest
        The verdict, with the band's half-width in dB.

    Examples
    --------
    >>> result = linearity_band_test([1, 4, 16], [5, 10, 22], uncertainty_db=1)
    >>> round(result.value_db, 2)
    0.96
    """
    band_db = COVERAGE_FACTOR * float(np.std(linearity_deviations(powers_w, readings_v_per_m), ddof=1))
    return _at_most("Regression band", band_db, _decibels("uncertainty_db", uncertainty_db), LINEARITY)


@cites(PULSED)
def pulsed_signal_test(continuous_factor: float, pulsed_factor: float, uncertainty_db: float) -> ProbeTest:
    """Check that a probe responds to a pulsed signal as it does to a continuous carrier.

    The calibration factor (CF) or the antenna factor (AF) is measured with each signal. The two values must
    differ by less than the factor's uncertainty.

    Parameters
    ----------
    continuous_factor : float
        CF, or AF in 1/m, measured with a continuous carrier, above 0.
    pulsed_factor : float
        The same factor measured with the pulsed signal, above 0.
    uncertainty_db : float
        The factor's expanded uncertainty in dB, 0 or more.

    Returns
    -------
    ProbeTest
        The verdict, with the difference in dB.

    Examples
    --------
    >>> pulsed_signal_test(1.0, 1.05, uncertainty_db=0.8).verdict.value
    'pass'
    """
    ratio = _one("pulsed_factor", pulsed_factor) / _one("continuous_factor", continuous_factor)
    allowed_db = _decibels("uncertainty_db", uncertainty_db)
    return _under("Pulsed signal", abs(20 * math.log10(ratio)), allowed_db, PULSED)


@cites(TWO_SIGNALS)
def two_signal_test(
    first_v_per_m: float, second_v_per_m: float, reading_v_per_m: float, uncertainty_db: float = 0.0
) -> ProbeTest:
    """Check that a probe reads the correct total field when two signals are present.

    The error is |20·log(reading / √(E₁² + E₂²))|. It must be under 0.5 dB or under the measurement
    uncertainty, whichever is greater.

    Parameters
    ----------
    first_v_per_m : float
        The field E₁ of one signal alone, in V/m, above 0.
    second_v_per_m : float
        The field E₂ of the other alone, in V/m, above 0.
    reading_v_per_m : float
        The reading with both on, in V/m, above 0.
    uncertainty_db : float, optional
        The measurement's expanded uncertainty U, in dB, 0 or more.

    Returns
    -------
    ProbeTest
        The verdict, with the error in dB.

    Examples
    --------
    >>> two_signal_test(3, 4, reading_v_per_m=7).verdict.value
    'fail'
    """
    true_field = math.hypot(_one("first_v_per_m", first_v_per_m), _one("second_v_per_m", second_v_per_m))
    error_db = abs(20 * math.log10(_one("reading_v_per_m", reading_v_per_m) / true_field))
    allowed_db = max(TWO_SIGNALS_DB, _decibels("uncertainty_db", uncertainty_db))
    return _under("Two signals", error_db, allowed_db, TWO_SIGNALS)


@cites(AXIAL_REJECTION)
def axial_rejection_test(aligned_v_per_m: float, crossed_v_per_m: float) -> ProbeTest:
    """The axial rejection of one axis of a probe, in dB.

    It is the reading with the axis parallel to the field, divided by the reading with the axis perpendicular
    to the field.

    Parameters
    ----------
    aligned_v_per_m : float
        The reading with the axis parallel to the field, in V/m, above 0.
    crossed_v_per_m : float
        The reading with the axis perpendicular to the field, in V/m, above 0.

    Returns
    -------
    ProbeTest
        The rejection in dB. K.61 sets no limit, so the verdict is always inconclusive.

    Examples
    --------
    >>> axial_rejection_test(10, 1).value_db
    20.0
    """
    ratio = _one("aligned_v_per_m", aligned_v_per_m) / _one("crossed_v_per_m", crossed_v_per_m)
    return ProbeTest("Axial rejection", 20 * math.log10(ratio), None, Verdict.INCONCLUSIVE, AXIAL_REJECTION)


@cites(ISOTROPY)
def isotropy_deviations(readings_v_per_m: ArrayLike) -> FloatArray:
    """The deviation of each reading of a rotated probe from the mean of all the readings, in dB.

    Parameters
    ----------
    readings_v_per_m : array_like
        A one-dimensional list of at least three readings in V/m, each above 0.

    Returns
    -------
    array
        One deviation for each reading, in dB.
    """
    levels_db = 20 * np.log10(_series("readings_v_per_m", readings_v_per_m))
    return np.asarray(levels_db - levels_db.mean())


@cites(ISOTROPY)
def axis_isotropy_deviations(angles_deg: ArrayLike, readings_v_per_m: ArrayLike) -> FloatArray:
    """The deviation of each reading of a probe's axes from the ideal response A·|cos θ|, in dB.

    θ is the angle between the axis and the field. One amplitude A is fitted to all the axes by least squares,
    so a difference in sensitivity between the axes appears as a deviation.

    Near 90° the ideal response is almost 0, and a ratio to it is not useful. So where |cos θ| is under
    1/√3, the difference between the reading and the ideal response is taken as a fraction of A/√3.

    Parameters
    ----------
    angles_deg : array_like
        A list of at least three different angles between the axis and the electric field, in degrees. At
        least one must be under 54°, and at least one from 55° to 90°.
    readings_v_per_m : array_like
        The readings in V/m, with a row for each of up to three axes and a column for each angle. They must be
        0 or more, and above 0 at angles up to 54.7°.

    Returns
    -------
    array
        The deviations in dB, with a row for each axis and a column for each angle.
    """
    cosines = abs(np.cos(np.radians(finite("angles_deg", angles_deg))))
    if cosines.ndim != 1 or np.unique(cosines.round(_DECIMALS)).size < _FEWEST_POINTS:
        raise HandbookError(
            f"angles_deg must be a flat list with at least {_FEWEST_POINTS} different angles to the field.",
            "angles_deg",
        )
    is_strong = cosines >= _LEAST_STRONGEST_SHARE
    if is_strong.all() or not is_strong.any():
        raise HandbookError(
            "angles_deg must include an angle under 54° to the field, and one from 55° to 90°.", "angles_deg"
        )
    readings = np.atleast_2d(non_negative("readings_v_per_m", readings_v_per_m))
    if readings.shape[1:] != cosines.shape or not 0 < len(readings) <= _AXES:
        raise HandbookError(
            f"readings_v_per_m has the shape {readings.shape}; give up to {_AXES} axes, each with a reading "
            f"at all {cosines.size} angles.",
            "readings_v_per_m",
        )
    if not readings[:, is_strong].all():
        raise HandbookError(
            "readings_v_per_m has a 0 at an angle where the axis should respond. Check that the axis works.",
            "readings_v_per_m",
        )
    amplitude = readings.mean(axis=0) @ cosines / (cosines @ cosines)
    difference = (readings / amplitude - cosines) / np.maximum(cosines, _LEAST_STRONGEST_SHARE)
    return np.asarray(20 * np.log10(1 + difference))


@cites(LINEARITY)
def linearity_deviations(powers_w: ArrayLike, readings_v_per_m: ArrayLike) -> FloatArray:
    """The deviation of each reading from the best-fitting line on which E is proportional to √P, in dB.

    Parameters
    ----------
    powers_w : array_like
        A one-dimensional list of radiated powers in watts, each above 0. At least three must differ.
    readings_v_per_m : array_like
        The reading at each power, in V/m, above 0.

    Returns
    -------
    array
        One deviation for each reading, in dB.
    """
    readings = _series("readings_v_per_m", readings_v_per_m)
    powers = paired("powers_w", _series("powers_w", powers_w), "readings_v_per_m", readings)
    if len(set(powers.tolist())) < _FEWEST_POINTS:
        raise HandbookError(f"powers_w must have at least {_FEWEST_POINTS} different values.", "powers_w")
    response_db = 10 * np.log10(readings**2 / powers)
    return np.asarray(response_db - response_db.mean())


def _series(name: str, values: ArrayLike) -> FloatArray:
    series = listed(name, positive(name, values))
    if series.ndim > 1 or series.size < _FEWEST_POINTS:
        raise HandbookError(f"{name} must be a flat list of at least {_FEWEST_POINTS} values.", name)
    return series


def _one(name: str, value: float) -> float:
    return single(name, positive(name, value))


def _decibels(name: str, value: float) -> float:
    return single(name, non_negative(name, value))


def _at_most(name: str, value_db: float, allowed_db: float, source: Citation) -> ProbeTest:
    test = _under(name, value_db, allowed_db, source)
    return test._replace(verdict=Verdict.PASS) if test.value_db == allowed_db else test


def _under(name: str, value_db: float, allowed_db: float, source: Citation) -> ProbeTest:
    value_db = round(value_db, _DECIMALS)
    return ProbeTest(
        name, value_db, allowed_db, Verdict.PASS if value_db < allowed_db else Verdict.FAIL, source
    )
