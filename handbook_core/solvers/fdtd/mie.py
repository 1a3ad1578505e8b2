"""The exact absorption of a sphere, against which a grid can be judged."""

import math

from handbook_core.basics.arrays import for_each
from handbook_core.basics.checks import Values, positive, unwrap
from handbook_core.basics.citations import Citation, Sourcing, cites
from handbook_core.basics.errors import HandbookError
from handbook_core.solvers.fdtd.solids import Material
from handbook_core.solvers.fdtd.sources import PlaneWave, wavenumber

MIE_SERIES = Citation("Mie (1908)", "scattering by a sphere", Sourcing.SECONDARY)

_SMALLEST, _LARGEST = 1e-3, 1e5


@cites(MIE_SERIES)
def mie_absorption_cross_section(
    frequency_hz: Values, radius_m: Values | float, material: Material
) -> Values:
    """The absorption cross-section of a uniform sphere, in m², from the exact Mie series.

    It is the absorbed power divided by the power density of the incident plane wave:

    C = (2π/k²) Σ (2n + 1) (Re aₙ − |aₙ|² + Re bₙ − |bₙ|²), with Mie's coefficients aₙ and bₙ.

    Parameters
    ----------
    frequency_hz : float or array
        The frequency in Hz, above 0.
    radius_m : float or array
        The sphere's radius a, in metres, above 0. With the wavenumber k and the complex relative permittivity
        ε, ka must be at least 0.001 and ka·|√ε| at most 100 000.
    material : Material
        What the sphere is made of. A perfect conductor absorbs nothing.

    Returns
    -------
    float or array
        The absorption cross-section, in m².

    Examples
    --------
    >>> round(mie_absorption_cross_section(900e6, 0.05, Material(41.5, 0.97)), 6)
    0.009227
    """
    spheres = positive("frequency_hz", frequency_hz), positive("radius_m", radius_m)
    return unwrap(for_each(lambda hertz, metres: _cross_section(hertz, metres, material), *spheres))


@cites(MIE_SERIES)
def mie_absorbed_power(
    frequency_hz: Values, radius_m: Values | float, material: Material, wave: PlaneWave
) -> Values:
    """The power that a uniform sphere absorbs from a plane wave, in watts, from the exact Mie series.

    It is `mie_absorption_cross_section` multiplied by the wave's power density.

    Parameters
    ----------
    frequency_hz : float or array
        The frequency in Hz, above 0.
    radius_m : float or array
        The sphere's radius a, in metres, above 0. With the wavenumber k and the complex relative permittivity
        ε, ka must be at least 0.001 and ka·|√ε| at most 100 000.
    material : Material
        What the sphere is made of. A perfect conductor absorbs nothing.
    wave : PlaneWave
        The incident plane wave.

    Returns
    -------
    float or array
        The absorbed power, in watts.
    """
    return unwrap(
        wave.power_density_w_per_m2 * mie_absorption_cross_section(frequency_hz, radius_m, material)
    )


def _cross_section(frequency_hz: float, radius_m: float, material: Material) -> float:
    k = wavenumber(frequency_hz)
    size = k * radius_m
    if material.is_metal:
        return 0.0
    # The series is usually written for exp(−iωt).
    index = material.complex_permittivity(frequency_hz).conjugate() ** 0.5
    inner = index * size
    if size < _SMALLEST or abs(inner) > _LARGEST:
        raise HandbookError(
            f"radius_m is {radius_m:g}; the series is summed for {_SMALLEST / k:.3g} to "
            f"{_LARGEST / abs(index * k):.3g} m in this material at this frequency.",
            "radius_m",
        )
    terms = int(size + 4 * size ** (1 / 3) + 2)
    # The logarithmic derivative of ψₙ inside the sphere is stable only when found downwards.
    slopes = [0j] * (int(1.1 * max(terms, abs(inner))) + 20)
    for n in range(len(slopes) - 1, 0, -1):
        slopes[n - 1] = n / inner - 1 / (slopes[n] + n / inner)
    # ξₙ = ψₙ − iχₙ, from ξ₋₁ and ξ₀.
    below, xi = complex(math.cos(size), math.sin(size)), complex(math.sin(size), -math.cos(size))
    total = 0.0
    for n in range(1, terms + 1):
        below, xi = xi, (2 * n - 1) / size * xi - below
        for factor in (slopes[n] / index + n / size, slopes[n] * index + n / size):
            coefficient = (factor * xi.real - below.real) / (factor * xi - below)
            total += (2 * n + 1) * (coefficient.real - abs(coefficient) ** 2)
    return max(2 * math.pi / k**2 * total, 0.0)
