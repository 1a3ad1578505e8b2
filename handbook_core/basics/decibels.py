"""Ratios and their decibels."""

import numpy as np

from handbook_core.basics.checks import Values, finite, non_negative, unwrap


def db_from_power_ratio(ratio: Values) -> Values:
    """Convert a ratio of powers to decibels: 10·log₁₀ of the ratio.

    Parameters
    ----------
    ratio : float or array
        The ratio, 0 or more.

    Returns
    -------
    float or array
        The ratio in dB. A ratio of 0 gives −∞.

    Examples
    --------
    >>> db_from_power_ratio(100)
    20.0
    """
    with np.errstate(divide="ignore"):
        return unwrap(10 * np.log10(non_negative("ratio", ratio)))


def db_from_field_ratio(ratio: Values) -> Values:
    """Convert a ratio of fields, voltages or currents to decibels: 20·log₁₀ of the ratio.

    Parameters
    ----------
    ratio : float or array
        The ratio, 0 or more.

    Returns
    -------
    float or array
        The ratio in dB. A ratio of 0 gives −∞.

    Examples
    --------
    >>> db_from_field_ratio(100)
    40.0
    """
    return unwrap(2 * db_from_power_ratio(ratio))


def power_ratio_from_db(level_db: Values) -> Values:
    """Convert decibels to a ratio of powers.

    Parameters
    ----------
    level_db : float or array
        The ratio in dB.

    Returns
    -------
    float or array
        The plain ratio, 10^(level / 10).

    Examples
    --------
    >>> power_ratio_from_db(20)
    100.0
    """
    return unwrap(10 ** (finite("level_db", level_db) / 10))


def field_ratio_from_db(level_db: Values) -> Values:
    """Convert decibels to a ratio of fields, voltages or currents.

    Parameters
    ----------
    level_db : float or array
        The ratio in dB.

    Returns
    -------
    float or array
        The plain ratio, 10^(level / 20).

    Examples
    --------
    >>> field_ratio_from_db(20)
    10.0
    """
    return unwrap(10 ** (finite("level_db", level_db) / 20))
