"""Recommendation ITU-R RA.769-2: how the interference thresholds for radio astronomy are calculated."""

import math
from typing import NamedTuple

import numpy as np

from handbook_core.basics.checks import Values, one_of, positive, unwrap
from handbook_core.basics.citations import Citation, Sourcing, cites
from handbook_core.basics.constants import BOLTZMANN_J_PER_K, SPEED_OF_LIGHT_M_PER_S

__all__ = [
    "ReferenceTelescope",
    "harmful_pfd",
    "harmful_power",
    "noise_fluctuation",
    "reference_telescopes",
]

METHOD = Citation("ITU-R RA.769-2", "Annex 1", Sourcing.SECONDARY)
INTEGRATION_S = 2000.0
HARMFUL_SHARE = 0.1

# Frequency in MHz, bandwidth in MHz, then the antenna's and the receiver's noise in K.
_TELESCOPES = {
    "continuum": (
        (13.385, 0.05, 50_000, 60),
        (25.61, 0.12, 15_000, 60),
        (73.8, 1.6, 750, 60),
        (151.525, 2.95, 150, 60),
        (325.3, 6.6, 40, 60),
        (408.05, 3.9, 25, 60),
        (611, 6, 20, 60),
        (1413.5, 27, 12, 10),
        (1665, 10, 12, 10),
        (2695, 10, 12, 10),
        (4995, 10, 12, 10),
        (10_650, 100, 12, 10),
        (15_375, 50, 15, 15),
        (22_355, 290, 35, 30),
        (23_800, 400, 15, 30),
        (31_550, 500, 18, 65),
        (43_000, 1000, 25, 65),
        (89_000, 8000, 12, 30),
        (150_000, 8000, 14, 30),
        (224_000, 8000, 20, 43),
        (270_000, 8000, 25, 50),
    ),
    "spectral-line": (
        (327, 0.01, 40, 60),
        (1420, 0.02, 12, 10),
        (1612, 0.02, 12, 10),
        (1665, 0.02, 12, 10),
        (4830, 0.05, 12, 10),
        (14_488, 0.15, 15, 15),
        (22_200, 0.25, 35, 30),
        (23_700, 0.25, 35, 30),
        (43_000, 0.5, 25, 65),
        (48_000, 0.5, 30, 65),
        (88_600, 1, 12, 30),
        (150_000, 1, 14, 30),
        (220_000, 1, 20, 43),
        (265_000, 1, 25, 50),
    ),
}


@cites(METHOD)
class ReferenceTelescope(NamedTuple):
    """The receiver that RA.769-2 assumes in one band.

    Attributes
    ----------
    frequency_hz : float
        The band's centre, in Hz.
    bandwidth_hz : float
        The bandwidth of the observation, in Hz.
    antenna_temperature_k : float
        The antenna's noise temperature, in kelvin.
    receiver_temperature_k : float
        The receiver's noise temperature, in kelvin.
    """

    frequency_hz: float
    bandwidth_hz: float
    antenna_temperature_k: float
    receiver_temperature_k: float

    @property
    def system_temperature_k(self) -> float:
        """The sum of the antenna's and the receiver's noise temperatures, in kelvin."""
        return self.antenna_temperature_k + self.receiver_temperature_k


@cites(METHOD)
def reference_telescopes(observation: str = "continuum") -> tuple[ReferenceTelescope, ...]:
    """The receivers that RA.769-2 assumes.

    Parameters
    ----------
    observation : str, optional
        ``"continuum"`` or ``"spectral-line"``.

    Returns
    -------
    tuple of ReferenceTelescope
        One for each band, in rising order of frequency.
    """
    rows = _TELESCOPES[one_of("observation", observation, _TELESCOPES)]
    return tuple(
        ReferenceTelescope(float(round(centre * 1e6)), float(round(width * 1e6)), antenna_k, receiver_k)
        for centre, width, antenna_k, receiver_k in rows
    )


@cites(METHOD)
def noise_fluctuation(
    system_temperature_k: Values, bandwidth_hz: Values, integration_s: Values | float = INTEGRATION_S
) -> Values:
    """The rms fluctuation of the noise temperature after integration, in kelvin: ΔT = T / √(Δf·t).

    Parameters
    ----------
    system_temperature_k : float or array
        The noise temperature T of the antenna and the receiver together, in kelvin, above 0.
    bandwidth_hz : float or array
        The bandwidth Δf in Hz, above 0.
    integration_s : float or array, optional
        The integration time t in seconds, above 0. RA.769-2 assumes 2000 s.

    Returns
    -------
    float or array
        ΔT, in kelvin.

    Examples
    --------
    >>> noise_fluctuation(20, bandwidth_hz=20e3, integration_s=5000)
    0.002
    """
    samples = positive("bandwidth_hz", bandwidth_hz) * positive("integration_s", integration_s)
    return unwrap(positive("system_temperature_k", system_temperature_k) / np.sqrt(samples))


@cites(METHOD)
def harmful_power(
    system_temperature_k: Values, bandwidth_hz: Values, integration_s: Values | float = INTEGRATION_S
) -> Values:
    """The threshold of harmful interference power: ΔP = 0.1·k·ΔT·Δf.

    It is one tenth of the power of the `noise_fluctuation` ΔT. k is Boltzmann's constant.

    Parameters
    ----------
    system_temperature_k : float or array
        The noise temperature T of the antenna and the receiver together, in kelvin, above 0.
    bandwidth_hz : float or array
        The bandwidth Δf in Hz, above 0.
    integration_s : float or array, optional
        The integration time t in seconds, above 0. RA.769-2 assumes 2000 s.

    Returns
    -------
    float or array
        The power at the receiver, in watts.
    """
    fluctuation_k = np.asarray(noise_fluctuation(system_temperature_k, bandwidth_hz, integration_s))
    return unwrap(HARMFUL_SHARE * BOLTZMANN_J_PER_K * fluctuation_k * positive("bandwidth_hz", bandwidth_hz))


@cites(METHOD)
def harmful_pfd(
    frequency_hz: Values,
    system_temperature_k: Values,
    bandwidth_hz: Values,
    integration_s: Values | float = INTEGRATION_S,
) -> Values:
    """The threshold of harmful power flux density, in dB(W/m²): 10·log(ΔP·4πf²/c²).

    This flux density gives the power ΔP of `harmful_power` when it is received in a side lobe with a gain of
    0 dBi.

    Parameters
    ----------
    frequency_hz : float or array
        The frequency in Hz, above 0.
    system_temperature_k : float or array
        The noise temperature T of the antenna and the receiver together, in kelvin, above 0.
    bandwidth_hz : float or array
        The bandwidth Δf in Hz, above 0.
    integration_s : float or array, optional
        The integration time t in seconds, above 0. RA.769-2 assumes 2000 s.

    Returns
    -------
    float or array
        The power flux density in the whole bandwidth, in dB(W/m²).

    Examples
    --------
    >>> round(harmful_pfd(1413.5e6, system_temperature_k=22, bandwidth_hz=27e6))
    -180
    """
    area_m2 = (SPEED_OF_LIGHT_M_PER_S / positive("frequency_hz", frequency_hz)) ** 2 / (4 * math.pi)
    power_w = np.asarray(harmful_power(system_temperature_k, bandwidth_hz, integration_s))
    return unwrap(10 * np.log10(power_w / area_m2))
