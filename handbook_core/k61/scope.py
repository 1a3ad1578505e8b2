"""The frequencies that K.61 covers, and their wavelengths."""

from handbook_core.basics.checks import FloatArray, Values, positive, unwrap, within
from handbook_core.basics.citations import K61, Citation, cites
from handbook_core.basics.constants import SPEED_OF_LIGHT_M_PER_S

LOWEST_HZ = 9e3
HIGHEST_HZ = 300e9
WAVELENGTH = Citation(K61, "§ 3.6")


def in_scope(frequency_hz: object, argument: str = "frequency_hz") -> FloatArray:
    return within(argument, frequency_hz, LOWEST_HZ, HIGHEST_HZ, "Hz")


@cites(Citation(K61, "§ 1"), WAVELENGTH)
def wavelength(frequency_hz: Values, speed_m_per_s: Values | float = SPEED_OF_LIGHT_M_PER_S) -> Values:
    """The wavelength: λ = v / f.

    Parameters
    ----------
    frequency_hz : float or array
        The frequency in Hz, from 9 kHz to 300 GHz.
    speed_m_per_s : float or array, optional
        The wave's speed v in m/s, above 0. By default that of light.

    Returns
    -------
    float or array
        The wavelength, in metres.

    Examples
    --------
    >>> round(wavelength(900e6), 3)
    0.333
    """
    return unwrap(positive("speed_m_per_s", speed_m_per_s) / in_scope(frequency_hz))
