"""From a protection criterion to an interference-to-noise ratio, a field and a separation distance."""

import math

import numpy as np

from handbook_core.basics.checks import (
    FloatArray,
    Values,
    finite,
    non_negative,
    one_of,
    positive,
    unwrap,
    whole,
)
from handbook_core.basics.citations import SM1879, Citation, cites
from handbook_core.basics.errors import HandbookError
from handbook_core.companions import p372
from handbook_core.sm1879.criteria import Criterion, Measure

CRITERIA_SOURCE = Citation(SM1879, "Annex 1")
_NEPERS_PER_DB = math.log(10) / 10


@cites(CRITERIA_SOURCE)
def noise_rise(interference_to_noise_db: Values) -> Values:
    """The rise of the total noise in dB: 10·log(1 + I/N), with I/N as a ratio of powers.

    Parameters
    ----------
    interference_to_noise_db : float or array
        I/N, in dB.

    Returns
    -------
    float or array
        The rise, in dB.

    Examples
    --------
    >>> round(noise_rise(0), 2)
    3.01
    """
    ratio = finite("interference_to_noise_db", interference_to_noise_db) * _NEPERS_PER_DB
    return unwrap(np.logaddexp(0, ratio) / _NEPERS_PER_DB)


@cites(CRITERIA_SOURCE)
def interference_to_noise_from_rise(rise_db: Values) -> Values:
    """The I/N in dB that raises the noise by ``rise_db``: 10·log(10^(rise/10) − 1).

    Parameters
    ----------
    rise_db : float or array
        The rise of the total noise, in dB, above 0.

    Returns
    -------
    float or array
        I/N, in dB.

    Examples
    --------
    >>> round(interference_to_noise_from_rise(0.5), 2)
    -9.14
    """
    rise = positive("rise_db", rise_db)
    return unwrap(rise + 10 * np.log10(-np.expm1(-rise * _NEPERS_PER_DB)))


@cites(CRITERIA_SOURCE)
def interference_to_noise_from_percent(percent: Values) -> Values:
    """The I/N in dB that raises the noise power, or the noise temperature (ΔT/T), by a percentage.

    Parameters
    ----------
    percent : float or array
        The rise in per cent, above 0.

    Returns
    -------
    float or array
        I/N, in dB.

    Examples
    --------
    >>> interference_to_noise_from_percent(1)
    -20.0
    """
    return unwrap(10 * np.log10(positive("percent", percent) / 100))


@cites(CRITERIA_SOURCE, p372.FIELD_SOURCE)
def system_noise_figure(external_db: Values, receiver_db: Values) -> Values:
    """The total noise in dB above kT₀b, with a lossless antenna and feeder: f = fa + fr − 1.

    Here fa and fr are the external noise figure and the receiver's noise figure, as power ratios.

    Parameters
    ----------
    external_db : float or array
        The external noise figure Fa, in dB above kT₀b.
    receiver_db : float or array
        The receiver's noise figure in dB, 0 or more.

    Returns
    -------
    float or array
        The total noise, in dB above kT₀b.

    Examples
    --------
    >>> round(system_noise_figure(external_db=0, receiver_db=6), 2)
    6.0
    """
    own = np.expm1(non_negative("receiver_db", receiver_db) * _NEPERS_PER_DB)
    return unwrap(10 * np.log10(10 ** (finite("external_db", external_db) / 10) + own))


@cites(CRITERIA_SOURCE, p372.FIELD_SOURCE)
def allowed_field(
    criterion: Criterion,
    frequency_hz: Values,
    bandwidth_hz: Values,
    noise_figure_db: Values | float | None = None,
    *,
    antenna: str = "monopole",
    extra_gain_db: Values | float = 0.0,
) -> Values:
    """The rms field in dB(µV/m), from all sources together, that just meets a criterion.

    Neither the noise nor the gain affects a criterion that is already a field.

    Parameters
    ----------
    criterion : Criterion
        A criterion that `protection_criteria` returns. It must have a value.
    frequency_hz : float or array
        The receiver's frequency in Hz, above 0.
    bandwidth_hz : float or array
        The bandwidth in which the field is stated, in Hz, above 0. The interference is assumed to have a flat
        spectrum, like noise, so its level changes by 10·log of the ratio of two bandwidths.
    noise_figure_db : float or array, optional
        The total noise, in dB above kT₀b. It is required if the criterion is relative to the noise.
    antenna : str, optional
        The receiving antenna: ``"monopole"``, ``"isotropic"`` or ``"dipole"``.
    extra_gain_db : float or array, optional
        How much the real antenna's gain towards the source exceeds the gain of ``antenna``, in dB.

    Returns
    -------
    float or array
        The rms field at the receiver, in dB(µV/m).

    Examples
    --------
    >>> from handbook_core.companions import p372
    >>> from handbook_core.sm1879 import protection_criteria
    >>> (criterion,) = protection_criteria(7.1e6, "amateur")
    >>> noise_db = p372.noise_figure(7.1e6, "residential")
    >>> round(allowed_field(criterion, 7.1e6, 9e3, noise_db), 1)
    0.8
    """
    frequency, bandwidth = positive("frequency_hz", frequency_hz), positive("bandwidth_hz", bandwidth_hz)
    gain_db = finite("extra_gain_db", extra_gain_db)
    one_of("antenna", antenna, p372.RECEIVING_GAINS_DBI)
    if criterion.value is None:
        raise HandbookError(f"SM.1879 gives no number here ({criterion}).", "criterion")
    if criterion.measure is Measure.FIELD:
        field = criterion.value + 10 * np.log10(bandwidth / (criterion.bandwidth_hz or 1))
        return unwrap(field + np.zeros(np.broadcast(frequency, gain_db).shape))
    above_thermal_db = _allowed_above_thermal(criterion, criterion.value, noise_figure_db)
    return unwrap(p372.noise_field(above_thermal_db - gain_db, frequency, bandwidth, antenna))


@cites(CRITERIA_SOURCE)
def allowed_interference_to_noise(criterion: Criterion) -> float | None:
    """The I/N that a criterion allows.

    Parameters
    ----------
    criterion : Criterion
        A criterion that `protection_criteria` returns.

    Returns
    -------
    float or None
        I/N in dB, or None for a criterion that is not relative to the noise.
    """
    if criterion.value is None or criterion.measure not in (Measure.NOISE_RISE, Measure.NOISE_SHARE):
        return None
    if criterion.measure is Measure.NOISE_RISE:
        return interference_to_noise_from_rise(criterion.value)
    return interference_to_noise_from_percent(criterion.value)


@cites(CRITERIA_SOURCE)
def aggregate_field(field_dbuv_per_m: Values, sources: Values) -> Values:
    """The field in dB(µV/m) of several uncorrelated sources that each give this field: E + 10·log n.

    Parameters
    ----------
    field_dbuv_per_m : float or array
        The field of one source, in dB(µV/m).
    sources : float or array
        The number of sources n: a whole number, 1 or more.

    Returns
    -------
    float or array
        Their combined field, in dB(µV/m).

    Examples
    --------
    >>> aggregate_field(20, sources=100)
    40.0
    """
    return unwrap(finite("field_dbuv_per_m", field_dbuv_per_m) + 10 * np.log10(whole("sources", sources)))


@cites(CRITERIA_SOURCE)
def separation_distance(
    field_dbuv_per_m: Values,
    distance_m: Values,
    allowed_dbuv_per_m: Values,
    db_per_decade: Values | float = 20.0,
    sources: Values | float = 1,
) -> Values:
    """The distance, in metres, at which the combined field of equal sources falls to the allowed field.

    d = d₀·10^((E + 10·log n − A) / slope), where A is the allowed field and the slope is ``db_per_decade``.

    Parameters
    ----------
    field_dbuv_per_m : float or array
        The field E of one source in dB(µV/m), for the same bandwidth and detector as the allowed field.
    distance_m : float or array
        The distance d₀ at which it gives that field, in metres, above 0.
    allowed_dbuv_per_m : float or array
        The allowed field, in dB(µV/m).
    db_per_decade : float or array, optional
        How fast the field falls, in dB per decade of distance, above 0.
    sources : float or array, optional
        The number of sources n: a whole number, 1 or more.

    Returns
    -------
    float or array
        The distance, in metres.

    Examples
    --------
    >>> separation_distance(40, distance_m=3, allowed_dbuv_per_m=0, db_per_decade=40)
    30.0
    """
    joint = aggregate_field(finite("field_dbuv_per_m", field_dbuv_per_m), whole("sources", sources))
    excess_db = joint - finite("allowed_dbuv_per_m", allowed_dbuv_per_m)
    decades = excess_db / positive("db_per_decade", db_per_decade)
    return unwrap(positive("distance_m", distance_m) * 10**decades)


def _allowed_above_thermal(criterion: Criterion, value: float, noise_figure_db: object) -> float | FloatArray:
    ratio_db = allowed_interference_to_noise(criterion)
    if ratio_db is None:
        return value - 10 * math.log10(criterion.bandwidth_hz or 1) - p372.THERMAL_DBM_PER_HZ
    if noise_figure_db is None:
        raise HandbookError(
            f"“{criterion}” is relative to the noise; give noise_figure_db, from P.372 or a measurement.",
            "noise_figure_db",
        )
    return finite("noise_figure_db", noise_figure_db) + ratio_db
