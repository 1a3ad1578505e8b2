"""Two textbook sources that show why K.61 draws its boundaries where it does. K.61 prints neither."""

import math

import numpy as np

from handbook_core.basics.checks import FloatArray, Values, one_of, positive, unwrap, within
from handbook_core.basics.citations import K61, Citation, Sourcing, cites
from handbook_core.basics.constants import FREE_SPACE_IMPEDANCE_OHM
from handbook_core.k61.scope import wavelength

NEAR_FIELD_MODELS = Citation(K61, "§ 6.3", Sourcing.INFERRED)
SHORTEST_LINE_WAVELENGTHS = 2
# Beyond this the Fresnel integral's asymptotic series is good to one part in 10⁵.
_SERIES_FROM = 5.0
_QUADRATURE_POINTS = 40


@cites(NEAR_FIELD_MODELS)
def wave_impedance(distance_m: Values, frequency_hz: Values | float, source: str = "dipole") -> Values:
    """The wave impedance |E/H| near a very short dipole or a very small loop, in ohms.

    The point is in a direction perpendicular to the dipole, or in the plane of the loop. With x = 2πr/λ and
    the impedance of free space Z₀, the dipole gives Z = Z₀·|1 + 1/(jx) − 1/x²| / |1 + 1/(jx)|. The loop gives
    Z₀²/Z.

    Parameters
    ----------
    distance_m : float or array
        The distance r from the antenna, in metres, above 0.
    frequency_hz : float or array
        The frequency in Hz, from 9 kHz to 300 GHz.
    source : str, optional
        ``"dipole"`` or ``"loop"``.

    Returns
    -------
    float or array
        The wave impedance, in ohms.

    Examples
    --------
    >>> round(wave_impedance(0.1, 27e6)), round(wave_impedance(0.1, 27e6, "loop"))
    (6641, 21)
    """
    phase = 2 * math.pi * positive("distance_m", distance_m) / np.asarray(wavelength(frequency_hz))
    relative = np.hypot(1 - 1 / phase**2, 1 / phase) / np.hypot(1, 1 / phase)
    is_dipole = one_of("source", source, ("dipole", "loop")) == "dipole"
    return unwrap(FREE_SPACE_IMPEDANCE_OHM * (relative if is_dipole else 1 / relative))


@cites(NEAR_FIELD_MODELS, Citation(K61, "Appendix I, § I.4", Sourcing.INFERRED))
def near_field_gain_factor(
    distance_m: Values, frequency_hz: Values | float, antenna_size_m: Values | float
) -> Values:
    """The gain of a uniformly fed line antenna at a distance, as a fraction of its far-field gain.

    The result applies on the axis of the main beam, at more than 3λ from the antenna. It is (C(w)² + S(w)²) /
    w², where C and S are the Fresnel integrals and w = D/√(2λr).

    Parameters
    ----------
    distance_m : float or array
        The distance r from the antenna, in metres, above 0.
    frequency_hz : float or array
        The frequency in Hz, from 9 kHz to 300 GHz.
    antenna_size_m : float or array
        The line's length D, in metres, above 0.

    Returns
    -------
    float or array
        The fraction of the far-field power gain, from 0 to 1.

    Examples
    --------
    >>> round(near_field_gain_factor(24.02, 900e6, antenna_size_m=2), 3)
    0.986
    """
    spread = np.sqrt(2 * np.asarray(wavelength(frequency_hz)) * positive("distance_m", distance_m))
    argument = np.asarray(positive("antenna_size_m", antenna_size_m) / spread)
    near = _by_series(np.maximum(argument, _SERIES_FROM))
    return unwrap(np.where(argument > _SERIES_FROM, near, _by_quadrature(np.minimum(argument, _SERIES_FROM))))


@cites(NEAR_FIELD_MODELS)
def line_antenna_gain(
    frequency_hz: Values | float, antenna_size_m: Values, beamwidth_deg: Values | float = 360.0
) -> Values:
    """The gain of a uniformly fed line antenna, as a ratio: G = 2D/λ × 360°/δ.

    A reflector concentrates the power into a horizontal sector of width δ. An antenna that is shorter than
    two wavelengths has more gain than this formula gives.

    Parameters
    ----------
    frequency_hz : float or array
        The frequency in Hz, from 9 kHz to 300 GHz.
    antenna_size_m : float or array
        The line's length D, in metres, above 0.
    beamwidth_deg : float or array, optional
        The width δ of the sector, above 0° and up to 360°.

    Returns
    -------
    float or array
        The power gain relative to an isotropic antenna, as a ratio.

    Examples
    --------
    >>> round(line_antenna_gain(299_792_458, antenna_size_m=4, beamwidth_deg=90), 3)
    32.0
    """
    sector_deg = within("beamwidth_deg", positive("beamwidth_deg", beamwidth_deg), 0, 360)
    all_round = 2 * positive("antenna_size_m", antenna_size_m) / np.asarray(wavelength(frequency_hz))
    return unwrap(all_round * 360 / sector_deg)


def _by_quadrature(argument: FloatArray) -> FloatArray:
    nodes, weights = np.polynomial.legendre.leggauss(_QUADRATURE_POINTS)
    phase = math.pi / 2 * np.multiply.outer(argument, (nodes + 1) / 2) ** 2
    return np.asarray(abs(np.exp(1j * phase) @ weights / 2) ** 2)


def _by_series(argument: FloatArray) -> FloatArray:
    phase = math.pi * argument**2
    tail = np.exp(0.5j * phase) * (1j + 1 / phase - 3j / phase**2) / (math.pi * argument)
    return np.asarray(abs((1 + 1j) / 2 - tail) ** 2 / argument**2)
