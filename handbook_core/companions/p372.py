"""Recommendation ITU-R P.372: the background radio noise that a receiving antenna receives."""

import math
from typing import NamedTuple

import numpy as np

from handbook_core.basics.checks import Values, finite, one_of, positive, unwrap, within
from handbook_core.basics.citations import Citation, Sourcing, cites
from handbook_core.basics.constants import (
    BOLTZMANN_J_PER_K,
    DIPOLE_GAIN_DBI,
    FREE_SPACE_IMPEDANCE_OHM,
    SPEED_OF_LIGHT_M_PER_S,
)
from handbook_core.basics.table import Table

__all__ = ["field_constant", "noise_field", "noise_figure", "noise_table"]

NOISE_SOURCE = Citation("ITU-R P.372", "man-made and galactic noise", Sourcing.SECONDARY)
FIELD_SOURCE = Citation(
    "ITU-R P.372", "noise field, with a constant that the handbook calculates", Sourcing.SECONDARY
)

LOWEST_HZ, HIGHEST_HZ = 0.3e6, 250e6
REFERENCE_TEMPERATURE_K = 290.0
THERMAL_DBM_PER_HZ = 10 * math.log10(BOLTZMANN_J_PER_K * REFERENCE_TEMPERATURE_K) + 30
# Over perfect ground a short monopole's aperture is 3λ²/16π, three quarters of an isotropic antenna's.
RECEIVING_GAINS_DBI = {"monopole": 10 * math.log10(0.75), "isotropic": 0.0, "dipole": DIPOLE_GAIN_DBI}
# The field in dB(µV/m) that delivers 0 dBm to an isotropic antenna at 1 MHz: E² = 4π·Z₀·P / λ².
FIELD_OF_0_DBM_DB = 90 + 10 * math.log10(
    4 * math.pi * FREE_SPACE_IMPEDANCE_OHM * (1e6 / SPEED_OF_LIGHT_M_PER_S) ** 2
)


class _Curve(NamedTuple):
    at_1_mhz_db: float
    db_per_decade: float
    upper_decile_db: float | None
    lower_decile_db: float | None


ENVIRONMENTS = {
    "city": _Curve(76.8, 27.7, 11.0, 6.7),
    "residential": _Curve(72.5, 27.7, 10.6, 5.3),
    "rural": _Curve(67.2, 27.7, 9.2, 4.6),
    "quiet-rural": _Curve(53.6, 28.6, None, None),
    "galactic": _Curve(52.0, 23.0, 2.0, 2.0),
}


@cites(NOISE_SOURCE)
def noise_figure(frequency_hz: Values, environment: str) -> Values:
    """The median external noise figure: Fa = c − d·log f, with f in MHz.

    `noise_table` lists c and d for each environment. Galactic noise reaches the ground only above the
    ionosphere's critical frequency. Atmospheric noise from lightning is not included.

    Parameters
    ----------
    frequency_hz : float or array
        The frequency in Hz, from 300 kHz to 250 MHz.
    environment : str
        ``"city"``, ``"residential"``, ``"rural"``, ``"quiet-rural"`` or ``"galactic"``.

    Returns
    -------
    float or array
        Fa, in dB above kT₀b, which is the thermal noise power at 290 K in the bandwidth b.

    Examples
    --------
    >>> round(noise_figure(10e6, "residential"), 1)
    44.8
    """
    curve = ENVIRONMENTS[one_of("environment", environment, ENVIRONMENTS)]
    frequency = within("frequency_hz", frequency_hz, LOWEST_HZ, HIGHEST_HZ, "Hz")
    return unwrap(curve.at_1_mhz_db - curve.db_per_decade * np.log10(frequency / 1e6))


@cites(FIELD_SOURCE)
def field_constant(antenna: str) -> float:
    """The constant K in the formula of :func:`noise_field`, in dB.

    It is calculated from the thermal noise density kT₀ and the antenna's effective aperture.

    Parameters
    ----------
    antenna : str
        The receiving antenna: ``"monopole"`` (a short monopole above perfectly conducting ground),
        ``"isotropic"`` or ``"dipole"`` (a half-wave dipole).

    Returns
    -------
    float
        K, in dB.

    Examples
    --------
    >>> round(field_constant("monopole"), 1)
    95.5
    """
    gain_dbi = RECEIVING_GAINS_DBI[one_of("antenna", antenna, RECEIVING_GAINS_DBI)]
    return gain_dbi - THERMAL_DBM_PER_HZ - FIELD_OF_0_DBM_DB


@cites(FIELD_SOURCE)
def noise_field(
    noise_figure_db: Values, frequency_hz: Values, bandwidth_hz: Values, antenna: str = "monopole"
) -> Values:
    """The rms noise field in dB(µV/m): En = Fa + 20·log f + 10·log b − K, with f in MHz and b in Hz.

    Parameters
    ----------
    noise_figure_db : float or array
        The external noise figure Fa, in dB above kT₀b.
    frequency_hz : float or array
        The frequency in Hz, above 0.
    bandwidth_hz : float or array
        The receiver's bandwidth b in Hz, above 0.
    antenna : str, optional
        The receiving antenna: ``"monopole"`` (a short monopole above perfectly conducting ground),
        ``"isotropic"`` or ``"dipole"`` (a half-wave dipole).

    Returns
    -------
    float or array
        The rms noise field, in dB(µV/m).

    Examples
    --------
    >>> round(noise_field(44.8, frequency_hz=10e6, bandwidth_hz=10e3), 1)
    9.3
    """
    return unwrap(
        finite("noise_figure_db", noise_figure_db)
        + 20 * np.log10(positive("frequency_hz", frequency_hz) / 1e6)
        + 10 * np.log10(positive("bandwidth_hz", bandwidth_hz))
        - field_constant(antenna)
    )


@cites(NOISE_SOURCE)
def noise_table() -> Table:
    """The constants c and d of `noise_figure` for each environment, with the upper and lower deciles.

    For 10 % of the time, the noise is above its median by more than the upper decile. For another 10 %, it is
    below its median by more than the lower decile.

    Returns
    -------
    Table
        A row for each environment, in dB.
    """
    rows = [(name.replace("-", " ").capitalize(), *curve) for name, curve in ENVIRONMENTS.items()]
    columns = ["Environment", "c, dB", "d, dB", "Upper decile, dB", "Lower decile, dB"]
    return Table("Median noise, Fa = c − d log f", columns, rows, NOISE_SOURCE)
